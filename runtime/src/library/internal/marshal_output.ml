(* Writes a value in OCaml's format, depth first. The text is kept in pieces, since it may be longer
   than a string can be. *)

open Marshal_code

(* Any value. *)
type value

type t = {
  (* The pieces that are full, the last one first, each with its length. *)
  mutable pieces : (bytes * int) list;
  mutable length : int;
  mutable chunk : bytes;
  mutable used : int;
  (* The room that the value takes in OCaml's heap, in words of 32 and of 64 bits. *)
  mutable words_32 : int;
  mutable words_64 : int;
  numbering : Numbering.t option;
  is_for_32_bits : bool;
}

(* The blocks whose fields are not all written, each with the next of those. *)
type pending = Nothing | Fields of value * int * pending

(* Bytes *)

let longest_chunk = 0x10000

let add_piece out piece length =
  out.pieces <- (piece, length) :: out.pieces;
  out.length <- out.length + length

let next_chunk out size =
  add_piece out out.chunk out.used;
  out.chunk <- Raw_bytes.allocate size;
  out.used <- 0

let reserve out count =
  if out.used + count > Raw_bytes.length out.chunk then
    next_chunk out (max count (min longest_chunk (4 * Raw_bytes.length out.chunk)))

(* This is room for any item but a string or an array of floats. *)
let longest_item = 16

let put out byte =
  Raw_bytes.set out.chunk out.used (Raw.char (byte land 255));
  out.used <- out.used + 1

let put_16 out n = put out (n asr 8); put out n
let put_32 out n = put_16 out (n asr 16); put_16 out n
let upper_half n = (n asr 16) asr 16
let put_64 out n = put_32 out (upper_half n); put_32 out n

let put_text out text =
  let length = Raw_bytes.length text in
  if length > longest_chunk then begin
    next_chunk out longest_item;
    add_piece out text length
  end else begin
    reserve out length;
    Raw_bytes.blit text 0 out.chunk out.used length;
    out.used <- out.used + length
  end

(* The last parts of 16 bits of a wide integer. *)
let put_wide out parts n =
  for i = parts - 1 downto 0 do put_16 out (Wide.to_int (Wide.shift_right n (16 * i))) done

(* Floats are little-endian on every target. OCaml reads both orders. *)
let put_float out x =
  let bits = Int64.bits_of_float x in
  reserve out 8;
  for i = 0 to 7 do put out (Int64.to_int (Int64.shift_right bits (8 * i))) done

let put_length out code_8 code_32 code_64 n =
  if n < 0x100 then (put out code_8; put out n)
  else if upper_half n = 0 then (put out code_32; put_32 out n)
  else (put out code_64; put_64 out n)

(* Items *)

let count_words out words_32 words_64 =
  out.words_32 <- out.words_32 + 1 + words_32;
  out.words_64 <- out.words_64 + 1 + words_64

let require_64_bits out what =
  if out.is_for_32_bits then
    failwith ("output_value: " ^ what ^ " cannot be read back on 32-bit platform")

let write_int out n =
  if n >= 0 && n < 0x40 then put out (small_int + n)
  else if n >= -0x80 && n < 0x80 then (put out int_8; put out n)
  else if n >= -0x8000 && n < 0x8000 then (put out int_16; put_16 out n)
  else if n >= -0x40000000 && n <= 0x3fffffff then (put out int_32; put_32 out n)
  else begin
    require_64_bits out "integer";
    put out int_64;
    put_64 out n
  end

let write_shared out age =
  if age >= 0x100 && age < 0x10000 then (put out shared_16; put_16 out age)
  else put_length out shared_8 shared_32 shared_64 age

let write_header out tag size =
  if tag < 16 && size < 8 then put out (small_block + tag + (size lsl 4))
  else if size < 0x400000 then begin
    put out block_32;
    put_16 out (size lsr 6);
    put_16 out ((size lsl 10) + tag)
  end else begin
    require_64_bits out "array";
    put out block_64;
    put_64 out ((size lsl 10) + tag)
  end

let write_string out text =
  let length = Raw_bytes.length text in
  if length > 0xfffffb then require_64_bits out "string";
  if length < 0x20 then put out (small_string + length)
  else put_length out string_8 string_32 string_64 length;
  put_text out text;
  count_words out ((length / 4) + 1) ((length / 8) + 1)

let write_floats out array =
  let length = Raw.flat_length array in
  if length > 0x1fffff then require_64_bits out "float array";
  put_length out floats_8_little floats_32_little floats_64_little length;
  for i = 0 to length - 1 do put_float out (Raw.flat_get array i) done;
  count_words out (2 * length) length

let write_wide out n =
  let start name =
    put out custom_fixed;
    put out (int_of_char '_');
    put out (int_of_char name);
    put out 0
  in
  match Wide.variety n with
  | Wide.Short -> start 'i'; put_wide out 2 n; count_words out 2 2
  | Wide.Long -> start 'j'; put_wide out 4 n; count_words out 3 2
  | Wide.Native ->
    let halves = if Wide.equal (Wide.to_int32 n) n then 1 else 2 in
    start 'n';
    put out halves;
    put_wide out (2 * halves) n;
    count_words out 2 2

let write_big_array out array =
  let words = Big_marshal.words array in
  put out custom_sized;
  put_text out (Raw.cast Big_marshal.identifier);
  reserve out longest_item;
  put_32 out (4 * words);
  put_64 out (8 * words);
  Big_marshal.write (fun byte -> reserve out 1; put out byte) array;
  count_words out (words + 1) (words + 1)

let write_raw out (value : value) =
  if Raw.is_string value then write_string out (Raw.cast value)
  else if Raw.is_float value then begin
    put out float_little;
    put_float out (Raw.cast value);
    count_words out 2 1
  end
  else if Raw.is_flat value then write_floats out value
  else if Raw.tag value = Raw.wide_tag then write_wide out value
  else if Raw.is_big_array value then write_big_array out (Raw.cast value)
  else if Raw.is_function value then invalid_arg "output_value: functional value"
  else invalid_arg "output_value: abstract value (Abstract)"

(* Values *)

let holds_values tag = tag < Raw.closure_tag || tag = Raw.object_tag || tag = Raw.forward_tag

let age out value =
  match out.numbering with
  | Some numbering -> Numbering.age numbering value
  | None -> 0

let rec write out (value : value) pending =
  reserve out longest_item;
  if Raw.is_immediate value then begin
    write_int out (Raw.ordinal value);
    resume out pending
  end
  else
    let tag = Raw.tag value in
    if (holds_values tag || tag = Raw.flat_tag) && Raw.size value = 0 then begin
      write_header out tag 0;
      resume out pending
    end
    else if tag = Raw.forward_tag && not (Suspension.is_ambiguous (Raw.field value 0 : value)) then
      write out (Raw.field value 0) pending
    else write_block out value tag pending

and write_block out block tag pending =
  let age = age out block in
  if age > 0 then (write_shared out age; resume out pending)
  else if not (holds_values tag) then (write_raw out block; resume out pending)
  else begin
    write_header out tag (Raw.size block);
    count_words out (Raw.size block) (Raw.size block);
    write_fields out block 0 pending
  end

and write_fields out block i pending =
  let is_last = i + 1 = Raw.size block in
  write out (Raw.field block i) (if is_last then pending else Fields (block, i + 1, pending))

and resume out = function
  | Nothing -> ()
  | Fields (block, i, pending) -> write_fields out block i pending

let create numbering is_for_32_bits size =
  let chunk = Raw_bytes.allocate size in
  { pieces = []; length = 0; chunk; used = 0; words_32 = 0; words_64 = 0; numbering;
    is_for_32_bits }

let header_of body =
  let out = create None false long_header in
  let count = match body.numbering with Some { Numbering.count; _ } -> count | None -> 0 in
  put_text out (Raw.cast magic);
  if upper_half (body.length lor body.words_32 lor body.words_64) = 0 then begin
    put out short_mark;
    List.iter (put_32 out) [ body.length; count; body.words_32; body.words_64 ]
  end else begin
    if body.is_for_32_bits then
      failwith "output_value: object too big to be read back on 32-bit platform";
    put out long_mark;
    put_32 out 0;
    List.iter (put_64 out) [ body.length; count; body.words_64 ]
  end;
  (out.chunk, out.used)

(* The pieces of the text, each with its length. *)
let pieces ~has_sharing ~is_for_32_bits value =
  let out = create (if has_sharing then Some (Numbering.create ()) else None) is_for_32_bits 128 in
  write out (Raw.cast value) Nothing;
  add_piece out out.chunk out.used;
  header_of out :: List.rev out.pieces

let output_value channel value =
  let send (piece, length) = Output.output channel piece 0 length in
  List.iter send (pieces ~has_sharing:true ~is_for_32_bits:false value)
