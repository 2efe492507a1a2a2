type t = { mutable _bytes : bytes; mutable _used : int; _smallest : bytes }

let create n = let bytes = Bytes.create (max 1 (min n _most_bytes)) in { _bytes = bytes; _used = 0; _smallest = bytes }
let length b = b._used
let contents b = Bytes.sub_string b._bytes 0 b._used
let to_bytes b = Bytes.sub b._bytes 0 b._used
let clear b = b._used <- 0
let reset b = b._used <- 0; b._bytes <- b._smallest
let nth b i = if _below i b._used then Bytes.unsafe_get b._bytes i else invalid_arg "Buffer.nth"
let truncate b n = if _below n (b._used + 1) then b._used <- n else invalid_arg "Buffer.truncate"
let output_buffer out b = output out b._bytes 0 b._used

let sub b start count =
  if _spans b._used start count then Bytes.sub_string b._bytes start count else invalid_arg "Buffer.sub"

let blit b start target place count =
  if _spans b._used start count && _spans (Bytes.length target) place count then
    Bytes.unsafe_blit b._bytes start target place count
  else invalid_arg "Buffer.blit"

let _grow b more =
  if b._used + more > _most_bytes then failwith "Buffer.add: cannot grow buffer";
  let larger = Bytes.create (min _most_bytes (2 * (b._used + more))) in
  Bytes.unsafe_blit b._bytes 0 larger 0 b._used;
  b._bytes <- larger

let add_char b c =
  if b._used = Bytes.length b._bytes then _grow b 1;
  Bytes.unsafe_set b._bytes b._used c;
  b._used <- b._used + 1

let add_substring b s start count =
  if not (_spans (String.length s) start count) then invalid_arg "Buffer.add_substring/add_subbytes";
  if b._used + count > Bytes.length b._bytes then _grow b count;
  Bytes.unsafe_blit_string s start b._bytes b._used count;
  b._used <- b._used + count

let add_string b s = add_substring b s 0 (String.length s)
let add_subbytes b bytes start count = add_substring b (Bytes.unsafe_to_string bytes) start count
let add_bytes b bytes = add_string b (Bytes.unsafe_to_string bytes)
let add_buffer b other = add_subbytes b other._bytes 0 other._used

let add_channel b channel count =
  if count < 0 || count > _most_bytes then invalid_arg "Buffer.add_channel";
  for _ = 1 to count do add_char b (input_char channel) done

let add_uint8 b n = add_char b (_chr (n land 255))
let add_int8 = add_uint8
let add_uint16_be b n = add_uint8 b (n asr 8); add_uint8 b n
let add_uint16_le b n = add_uint8 b n; add_uint8 b (n asr 8)
let add_uint16_ne b n = if String._is_big_endian () then add_uint16_be b n else add_uint16_le b n
let add_int16_be = add_uint16_be
let add_int16_le = add_uint16_le
let add_int16_ne = add_uint16_ne
let _add_set count set b n = let bytes = Bytes.create count in set bytes 0 n; add_bytes b bytes
let add_int32_be b n = _add_set 4 Bytes.set_int32_be b n
let add_int32_le b n = _add_set 4 Bytes.set_int32_le b n
let add_int32_ne b n = _add_set 4 Bytes.set_int32_ne b n
let add_int64_be b n = _add_set 8 Bytes.set_int64_be b n
let add_int64_le b n = _add_set 8 Bytes.set_int64_le b n
let add_int64_ne b n = _add_set 8 Bytes.set_int64_ne b n

let add_utf_8_uchar b u =
  let n = Uchar.to_int u in
  let later, mark = if n < 0x80 then (0, 0) else if n < 0x800 then (1, 0xc0) else if n < 0x10000 then (2, 0xe0) else (3, 0xf0) in
  add_uint8 b (mark lor (n lsr (6 * later)));
  for i = later - 1 downto 0 do add_uint8 b (0x80 lor ((n lsr (6 * i)) land 63)) done

let _add_utf_16 add u =
  let n = Uchar.to_int u - 0x10000 in
  if n < 0 then add (Uchar.to_int u) else begin add (0xd800 lor (n lsr 10)); add (0xdc00 lor (n land 0x3ff)) end

let add_utf_16be_uchar b u = _add_utf_16 (add_uint16_be b) u
let add_utf_16le_uchar b u = _add_utf_16 (add_uint16_le b) u

(* Replaces $name, $(name) and ${name}, but not \$. *)
let add_substitute b value s =
  let is_outside = function 'a' .. 'z' | 'A' .. 'Z' | '0' .. '9' | '_' -> false | _ -> true in
  let rec closing opener closer depth i =
    if i = String.length s then raise Not_found
    else if s.[i] = closer && depth = 0 then i
    else closing opener closer (if s.[i] = opener then depth + 1 else if s.[i] = closer then depth - 1 else depth) (i + 1) in
  let rec from i =
    let replace first stop next = add_string b (value (String.sub s first (stop - first))); from next in
    let enclosed opener closer = let stop = closing opener closer 0 (i + 2) in replace (i + 2) stop (stop + 1) in
    if i < String.length s then
      match (s.[i], _at s (i + 1)) with
      | '\\', '$' -> add_char b '$'; from (i + 2)
      | '\\', '\\' -> add_string b "\\\\"; from (i + 2)
      | '$', '(' -> enclosed '(' ')'
      | '$', '{' -> enclosed '{' '}'
      | '$', _ when i + 1 = String.length s -> raise Not_found
      | '$', _ -> let stop = String._scan s 1 (i + 2) is_outside in replace (i + 1) stop stop
      | c, _ -> add_char b c; from (i + 1) in
  from 0

let to_seq b = Seq._indexed (fun () -> b._used) (nth b) 0
let to_seqi b = Seq._indexed (fun () -> b._used) (fun i -> (i, nth b i)) 0
let add_seq b chars = Seq.iter (add_char b) chars
let of_seq chars = let b = create 32 in add_seq b chars; b
