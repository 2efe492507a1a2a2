(* UTF-8 and UTF-16. A decoder that meets an error skips the longest start of a valid sequence, or
   one unit if there is none, as the Unicode standard recommends in its section 3.9. *)

let decoded count n = Uchar.utf_decode count (Uchar.unsafe_of_int n)

let is_valid get text =
  let rec from i =
    i >= String.length text
    ||
    let found = get text i in
    Uchar.utf_decode_is_valid found && from (i + Uchar.utf_decode_length found)
  in
  from 0

(* UTF-8 *)

(* The bounds of the second byte keep out surrogates, and sequences that are too long. *)
let get_8 text i =
  let rec continue count read n least greatest =
    if read = count then decoded count n
    else
      let next = int_of_char (Raw_bytes.peek text (i + read)) in
      if next < least || next > greatest then Uchar.utf_decode_invalid read
      else continue count (read + 1) ((n lsl 6) lor (next land 63)) 0x80 0xbf
  in
  let first = String.get_uint8 text i in
  let start count least greatest = continue count 1 (first land (0x7f lsr count)) least greatest in
  if first < 0x80 then decoded 1 first
  else if first < 0xc2 || first > 0xf4 then Uchar.utf_decode_invalid 1
  else if first < 0xe0 then start 2 0x80 0xbf
  else if first < 0xf0 then
    start 3 (if first = 0xe0 then 0xa0 else 0x80) (if first = 0xed then 0x9f else 0xbf)
  else start 4 (if first = 0xf0 then 0x90 else 0x80) (if first = 0xf4 then 0x8f else 0xbf)

let set_8 bytes i scalar =
  let count = Uchar.utf_8_byte_length scalar and n = Uchar.to_int scalar in
  ignore (Bytes.get bytes i);
  if count > Bytes.length bytes - i then 0
  else begin
    let mark = if count = 1 then 0 else 0xff00 lsr count in
    Bytes.set_uint8 bytes i (mark lor (n lsr (6 * (count - 1))));
    for k = 1 to count - 1 do
      Bytes.set_uint8 bytes (i + k) (0x80 lor ((n lsr (6 * (count - 1 - k))) land 63))
    done;
    count
  end

(* UTF-16, given how to read or write one unit *)

let get_16 get_unit text i =
  ignore (String.get text i);
  let left = String.length text - i in
  if left = 1 then Uchar.utf_decode_invalid 1
  else
    let first = get_unit text i in
    if first < 0xd800 || first > 0xdfff then decoded 2 first
    else if first > 0xdbff then Uchar.utf_decode_invalid 2
    else if left < 4 then Uchar.utf_decode_invalid left
    else
      let second = get_unit text (i + 2) in
      if second < 0xdc00 || second > 0xdfff then Uchar.utf_decode_invalid 2
      else decoded 4 (0x10000 + ((first - 0xd800) lsl 10) + (second - 0xdc00))

let set_16 set_unit bytes i scalar =
  let count = Uchar.utf_16_byte_length scalar and n = Uchar.to_int scalar in
  ignore (Bytes.get bytes i);
  if count > Bytes.length bytes - i then 0
  else begin
    if count = 2 then set_unit bytes i n
    else begin
      set_unit bytes i (0xd800 + ((n - 0x10000) lsr 10));
      set_unit bytes (i + 2) (0xdc00 + (n land 0x3ff))
    end;
    count
  end
