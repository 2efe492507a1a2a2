(* A buffer is the start of a sequence of bytes, which doubles when it is full. Printf needs
   the functions that add text, so they do without Bytes: see internal/printf_support.ml. *)

(* "initial" is kept for "reset". *)
type t = { mutable bytes : bytes; mutable used : int; initial : bytes }

let create n =
  let bytes = Raw_bytes.create (max 1 (min n Bounds.most_bytes)) in
  { bytes; used = 0; initial = bytes }

let length buffer = buffer.used
let contents buffer : string = Raw_bytes.sub buffer.bytes 0 buffer.used
let to_bytes buffer : bytes = Raw_bytes.sub buffer.bytes 0 buffer.used
let output_buffer out buffer = output out buffer.bytes 0 buffer.used
let clear buffer = buffer.used <- 0

let reset buffer =
  buffer.used <- 0;
  buffer.bytes <- buffer.initial

let truncate buffer n =
  if Bounds.is_below n (buffer.used + 1) then buffer.used <- n else invalid_arg "Buffer.truncate"

let nth buffer i =
  if Bounds.is_below i buffer.used then Bytes.unsafe_get buffer.bytes i
  else invalid_arg "Buffer.nth"

let sub buffer start count =
  if Bounds.spans buffer.used start count then Bytes.sub_string buffer.bytes start count
  else invalid_arg "Buffer.sub"

let blit buffer start target place count =
  if Bounds.spans buffer.used start count && Bounds.spans (Bytes.length target) place count then
    Bytes.unsafe_blit buffer.bytes start target place count
  else invalid_arg "Buffer.blit"

(* Adding text *)

let grow buffer more =
  if buffer.used + more > Bounds.most_bytes then failwith "Buffer.add: cannot grow buffer";
  let larger = Raw_bytes.create (min Bounds.most_bytes (2 * (buffer.used + more))) in
  Raw_bytes.blit buffer.bytes 0 larger 0 buffer.used;
  buffer.bytes <- larger

let add_char buffer c =
  if buffer.used = Raw_bytes.length buffer.bytes then grow buffer 1;
  Raw_bytes.set buffer.bytes buffer.used c;
  buffer.used <- buffer.used + 1

let add_substring buffer text start count =
  if not (Bounds.spans (String.length text) start count) then
    invalid_arg "Buffer.add_substring/add_subbytes";
  if buffer.used + count > Raw_bytes.length buffer.bytes then grow buffer count;
  Raw_bytes.blit text start buffer.bytes buffer.used count;
  buffer.used <- buffer.used + count

let add_string buffer text = add_substring buffer text 0 (String.length text)
let add_bytes buffer bytes = add_string buffer (Bytes.unsafe_to_string bytes)

let add_subbytes buffer bytes start count =
  add_substring buffer (Bytes.unsafe_to_string bytes) start count

let add_buffer buffer other = add_subbytes buffer other.bytes 0 other.used

let add_channel buffer channel count =
  if count < 0 || count > Bounds.most_bytes then invalid_arg "Buffer.add_channel";
  for _ = 1 to count do add_char buffer (input_char channel) done

(* Replaces $name, $(name) and ${name}, but not \$. *)
let add_substitute buffer value text =
  let is_outside = function 'a' .. 'z' | 'A' .. 'Z' | '0' .. '9' | '_' -> false | _ -> true in
  let rec closing opener closer depth i =
    if i = String.length text then raise Not_found
    else if text.[i] = closer && depth = 0 then i
    else
      let change = if text.[i] = opener then 1 else if text.[i] = closer then -1 else 0 in
      closing opener closer (depth + change) (i + 1)
  in
  let rec from i =
    let replace first stop next =
      add_string buffer (value (String.sub text first (stop - first)));
      from next
    in
    let enclosed opener closer =
      let stop = closing opener closer 0 (i + 2) in
      replace (i + 2) stop (stop + 1)
    in
    if i < String.length text then
      match (text.[i], Raw_bytes.peek text (i + 1)) with
      | '\\', '$' -> add_char buffer '$'; from (i + 2)
      | '\\', '\\' -> add_string buffer "\\\\"; from (i + 2)
      | '$', '(' -> enclosed '(' ')'
      | '$', '{' -> enclosed '{' '}'
      | '$', _ when i + 1 = String.length text -> raise Not_found
      | '$', _ ->
        let stop = Search.in_string text 1 (i + 2) is_outside in
        replace (i + 1) stop stop
      | c, _ -> add_char buffer c; from (i + 1)
  in
  from 0

(* Integers in binary *)

let add_uint8 buffer n = add_char buffer (Raw.char (n land 255))
let add_uint16_be buffer n = add_uint8 buffer (n asr 8); add_uint8 buffer n
let add_uint16_le buffer n = add_uint8 buffer n; add_uint8 buffer (n asr 8)

let add_uint16_ne buffer n =
  if Raw.is_big_endian () then add_uint16_be buffer n else add_uint16_le buffer n

let add_int8 = add_uint8
let add_int16_be = add_uint16_be
let add_int16_le = add_uint16_le
let add_int16_ne = add_uint16_ne

let add_encoded count set buffer n =
  let bytes = Bytes.create count in
  set bytes 0 n;
  add_bytes buffer bytes

let add_int32_be buffer n = add_encoded 4 Bytes.set_int32_be buffer n
let add_int32_le buffer n = add_encoded 4 Bytes.set_int32_le buffer n
let add_int32_ne buffer n = add_encoded 4 Bytes.set_int32_ne buffer n
let add_int64_be buffer n = add_encoded 8 Bytes.set_int64_be buffer n
let add_int64_le buffer n = add_encoded 8 Bytes.set_int64_le buffer n
let add_int64_ne buffer n = add_encoded 8 Bytes.set_int64_ne buffer n

(* Unicode *)

let add_utf_8_uchar buffer scalar =
  let n = Uchar.to_int scalar in
  let later, mark =
    if n < 0x80 then (0, 0)
    else if n < 0x800 then (1, 0xc0)
    else if n < 0x10000 then (2, 0xe0)
    else (3, 0xf0)
  in
  add_uint8 buffer (mark lor (n lsr (6 * later)));
  for i = later - 1 downto 0 do add_uint8 buffer (0x80 lor ((n lsr (6 * i)) land 63)) done

let add_utf_16 add scalar =
  let n = Uchar.to_int scalar - 0x10000 in
  if n < 0 then add (Uchar.to_int scalar)
  else begin
    add (0xd800 lor (n lsr 10));
    add (0xdc00 lor (n land 0x3ff))
  end

let add_utf_16be_uchar buffer scalar = add_utf_16 (add_uint16_be buffer) scalar
let add_utf_16le_uchar buffer scalar = add_utf_16 (add_uint16_le buffer) scalar

(* Sequences *)

let to_seq buffer = Indexed.to_seq (fun () -> buffer.used) (nth buffer) 0
let to_seqi buffer = Indexed.to_seq (fun () -> buffer.used) (fun i -> (i, nth buffer i)) 0
let add_seq buffer chars = Seq.iter (add_char buffer) chars

let of_seq chars =
  let buffer = create 32 in
  add_seq buffer chars;
  buffer
