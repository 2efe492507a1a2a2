(* A buffer is the start of a sequence of bytes, which doubles when it is full. Printf needs
   the functions that add text, so they do without Bytes: see internal/printf_support.ml. *)

(* The fields are those of OCaml's buffers, which Marshal shows. "room" is the length of the bytes,
   and "initial" is kept for "reset". *)
type t = { mutable bytes : bytes; mutable used : int; mutable room : int; initial : bytes }

let create n =
  let room = max 1 (min n Bounds.most_bytes) in
  let bytes = Raw_bytes.create room in
  { bytes; used = 0; room; initial = bytes }

let length buffer = buffer.used
let contents buffer : string = Raw_bytes.sub buffer.bytes 0 buffer.used
let to_bytes buffer : bytes = Raw_bytes.sub buffer.bytes 0 buffer.used
let output_buffer out buffer = output out buffer.bytes 0 buffer.used
let clear buffer = buffer.used <- 0

let reset buffer =
  buffer.used <- 0;
  buffer.bytes <- buffer.initial;
  buffer.room <- Raw_bytes.length buffer.initial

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
  let rec doubled room = if room < buffer.used + more then doubled (2 * room) else room in
  let larger = Raw_bytes.create (min Bounds.most_bytes (doubled buffer.room)) in
  Raw_bytes.blit buffer.bytes 0 larger 0 buffer.used;
  buffer.bytes <- larger;
  buffer.room <- Raw_bytes.length larger

let add_char buffer c =
  if buffer.used = buffer.room then grow buffer 1;
  Raw_bytes.set buffer.bytes buffer.used c;
  buffer.used <- buffer.used + 1

let add_substring buffer text start count =
  if not (Bounds.spans (String.length text) start count) then
    invalid_arg "Buffer.add_substring/add_subbytes";
  if buffer.used + count > buffer.room then grow buffer count;
  Raw_bytes.blit text start buffer.bytes buffer.used count;
  buffer.used <- buffer.used + count

let add_string buffer text = add_substring buffer text 0 (String.length text)
let add_bytes buffer bytes = add_string buffer (Bytes.unsafe_to_string bytes)

let add_subbytes buffer bytes start count =
  add_substring buffer (Bytes.unsafe_to_string bytes) start count

let add_buffer buffer other = add_subbytes buffer other.bytes 0 other.used

let add_channel buffer channel count =
  if count < 0 || count > Bounds.most_bytes then invalid_arg "Buffer.add_channel";
  if buffer.used + count > buffer.room then grow buffer count;
  let stop = buffer.used + count in
  while buffer.used < stop do
    match input channel buffer.bytes buffer.used (stop - buffer.used) with
    | 0 -> raise End_of_file
    | got -> buffer.used <- buffer.used + got
  done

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
  if buffer.used + count > buffer.room then grow buffer count;
  set buffer.bytes buffer.used n;
  buffer.used <- buffer.used + count

let add_int32_be buffer n = add_encoded 4 Bytes.set_int32_be buffer n
let add_int32_le buffer n = add_encoded 4 Bytes.set_int32_le buffer n
let add_int32_ne buffer n = add_encoded 4 Bytes.set_int32_ne buffer n
let add_int64_be buffer n = add_encoded 8 Bytes.set_int64_be buffer n
let add_int64_le buffer n = add_encoded 8 Bytes.set_int64_le buffer n
let add_int64_ne buffer n = add_encoded 8 Bytes.set_int64_ne buffer n

(* Unicode *)

let add_scalar size put buffer scalar =
  let set bytes i scalar = ignore (put bytes i scalar : int) in
  add_encoded (size scalar) set buffer scalar

let add_utf_8_uchar buffer scalar = add_scalar Uchar.utf_8_byte_length Utf.set_8 buffer scalar

let add_utf_16be_uchar buffer scalar =
  add_scalar Uchar.utf_16_byte_length Bytes.set_utf_16be_uchar buffer scalar

let add_utf_16le_uchar buffer scalar =
  add_scalar Uchar.utf_16_byte_length Bytes.set_utf_16le_uchar buffer scalar

(* Sequences *)

let to_seq buffer = Indexed.to_seq (fun () -> buffer.used) (nth buffer) 0
let to_seqi buffer = Indexed.to_seq (fun () -> buffer.used) (fun i -> (i, nth buffer i)) 0
let add_seq buffer chars = Seq.iter (add_char buffer) chars

let of_seq chars =
  let buffer = create 32 in
  add_seq buffer chars;
  buffer
