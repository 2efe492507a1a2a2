(* Reads a value in OCaml's format. Whatever the bytes are, the result is a well-formed value that
   takes room in proportion to them, or else an exception. *)

open Marshal_code

(* Any value. *)
type value

type t = {
  text : bytes;
  mutable next : int;
  stop : int;
  (* The blocks that have been read, unless the text has no sharing. *)
  blocks : value;
  mutable count : int;
  (* How many fields are still to be read. Each takes at least a byte. *)
  mutable owed : int;
}

(* The blocks whose fields are not all read, each with the next of those. *)
type pending = Nothing | Fields of value * int * pending

let fail problem = failwith ("input_value: " ^ problem)
let ill_formed () = fail "ill-formed message"
let truncated () = fail "truncated object"

(* Bytes *)

let source text next stop blocks = { text; next; stop; blocks; count = 0; owed = 0 }

let byte source =
  if source.next >= source.stop then truncated ();
  source.next <- source.next + 1;
  int_of_char (Raw_bytes.get source.text (source.next - 1))

let signed_byte source = (byte source lxor 0x80) - 0x80

(* Appends so many bytes to a number. *)
let rec number source too_large n count =
  if count = 0 then n
  else if (n lsl 8) asr 8 <> n then fail too_large
  else number source too_large ((n lsl 8) lor byte source) (count - 1)

let unsigned source count = number source "data block too large" 0 count
let signed source count = number source "integer too large" (signed_byte source) (count - 1)

let wide source count =
  let n = ref (Int64.of_int (signed_byte source)) in
  for _ = 2 to count do n := Int64.logor (Int64.shift_left !n 8) (Int64.of_int (byte source)) done;
  !n

let float source is_big =
  let bits = wide source 8 in
  Int64.float_of_bits (if is_big then bits else Builtin.swap_64 bits)

let bytes_left source = source.stop - source.next - source.owed

(* Checks a length against what the text can still hold, and against what a block can. *)
let expect (length : int) possible allowed =
  if length > possible then truncated ();
  if length > allowed then fail "data block too large"

(* Items *)

let recorded source (block : value) =
  if Raw.size source.blocks > 0 then begin
    if source.count = Raw.size source.blocks then ill_formed ();
    Raw.set_field source.blocks source.count block;
    source.count <- source.count + 1
  end;
  block

let shared source age : value =
  if age < 1 || age > source.count then ill_formed ();
  Raw.field source.blocks (source.count - age)

let string source length =
  expect length (bytes_left source) Bounds.most_bytes;
  source.next <- source.next + length;
  recorded source (Raw_bytes.sub source.text (source.next - length) length)

let floats source is_big length =
  expect length (bytes_left source / 8) Bounds.most_floats;
  let array = if length = 0 then Raw.cast [||] else Raw.new_flat length in
  for i = 0 to length - 1 do Raw.flat_set array i (float source is_big) done;
  recorded source array

let is_plausible tag size =
  tag < Raw.lazy_tag || (tag = Raw.object_tag && size >= 2) || (tag = Raw.forward_tag && size = 1)

(* Its fields are still to be read. *)
let block source tag size : value =
  if size = 0 && (tag = 0 || tag = Raw.flat_tag) then Raw.cast [||]
  else if not (is_plausible tag size) then ill_formed ()
  else if size = 0 then Raw.new_block tag 0
  else begin
    expect size (bytes_left source) Bounds.most_words;
    source.owed <- source.owed + size;
    recorded source (Raw.new_block tag size)
  end

(* A header has the size, two bits that do not count, and the tag. *)
let long_block source bytes =
  let upper = unsigned source (bytes - 2) in
  let size = number source "data block too large" upper 1 lsr 2 in
  block source (byte source) size

let native source =
  match byte source with
  | 1 -> Int64.to_nativeint (wide source 4)
  | 2 when Raw.word_size = 64 -> Int64.to_nativeint (wide source 8)
  | 2 -> fail "native integer value too large"
  | _ -> fail "ill-formed native integer"

let custom source ~has_sizes =
  let unknown () = fail "unknown custom block identifier" in
  if byte source <> int_of_char '_' then unknown ();
  let letter = Raw.char (byte source) in
  let rest = if letter = 'b' then Raw_bytes.from Big_marshal.identifier 2 else "\000" in
  String.iter (fun c -> if byte source <> int_of_char c then unknown ()) rest;
  if has_sizes then for _ = 1 to 12 do ignore (byte source) done;
  match letter with
  | 'i' -> recorded source (Raw.cast (Int64.to_int32 (wide source 4)))
  | 'j' -> recorded source (Raw.cast (wide source 8))
  | 'n' -> recorded source (Raw.cast (native source))
  | 'b' -> recorded source (Raw.cast (Big_marshal.read (wide source) (bytes_left source)))
  | _ -> unknown ()

let rare_item source code =
  if code = float_little || code = float_big then
    recorded source (Raw.cast (float source (code = float_big)))
  else if code = floats_8_little then floats source false (byte source)
  else if code = floats_32_little then floats source false (unsigned source 4)
  else if code = floats_64_little then floats source false (unsigned source 8)
  else if code = floats_8_big then floats source true (byte source)
  else if code = floats_32_big then floats source true (unsigned source 4)
  else if code = floats_64_big then floats source true (unsigned source 8)
  else if code = custom_fixed || code = custom_old then custom source ~has_sizes:false
  else if code = custom_sized then custom source ~has_sizes:true
  else if code = int_64 then Raw.cast (signed source 8)
  else if code = string_32 then string source (unsigned source 4)
  else if code = string_64 then string source (unsigned source 8)
  else if code = shared_64 then shared source (unsigned source 8)
  else if code = block_64 then long_block source 8
  else if code = code_pointer then fail "functional value"
  else ill_formed ()

let item source =
  let code = byte source in
  if code >= small_block then block source (code land 15) ((code lsr 4) land 7)
  else if code >= small_int then Raw.cast (code - small_int)
  else if code >= small_string then string source (code - small_string)
  else if code = int_8 then Raw.cast (signed_byte source)
  else if code = int_16 then Raw.cast (signed source 2)
  else if code = int_32 then Raw.cast (signed source 4)
  else if code = shared_8 then shared source (byte source)
  else if code = shared_16 then shared source (unsigned source 2)
  else if code = shared_32 then shared source (unsigned source 4)
  else if code = block_32 then long_block source 4
  else if code = string_8 then string source (byte source)
  else rare_item source code

(* Values *)

(* An object or an exception that has been read is another one, unless OCaml itself defines it. *)
let renumbered block i (value : value) =
  if i <> 1 || Raw.tag block <> Raw.object_tag then value
  else if not (Raw.is_immediate value) then ill_formed ()
  else if Raw.ordinal value < 0 then value
  else Raw.cast (Exception.new_number ())

let rec fill source block i pending =
  let owed = source.owed - 1 in
  source.owed <- owed;
  let value = item source and is_last = i + 1 = Raw.size block in
  Raw.set_field block i (renumbered block i value);
  if source.owed > owed then
    fill source value 0 (if is_last then pending else Fields (block, i + 1, pending))
  else if not is_last then fill source block (i + 1) pending
  else
    match pending with
    | Nothing -> ()
    | Fields (block, i, pending) -> fill source block i pending

(* The data between two positions, of which the header has said that it has so many blocks. *)
let value text start stop count =
  if count > stop - start then ill_formed ();
  if count > Bounds.most_words then fail "data block too large";
  let source = source text start stop (Raw.new_block 0 count) and root = Raw.new_block 0 1 in
  source.owed <- 1;
  fill source root 0 Nothing;
  if source.next < stop then ill_formed ();
  Raw.field root 0

(* Headers *)

(* The length of the header that starts at a position, from which there are at least 20 bytes. *)
let header_length caller text start =
  let mark = int_of_char (Raw_bytes.get text (start + 3)) in
  if Raw_bytes.sub text start 3 <> magic || (mark <> short_mark && mark <> long_mark) then
    failwith (caller ^ ": bad object");
  if mark = short_mark then short_header else long_header

(* The first or the second number in a header of some length. *)
let header_number index text start length =
  let width = if length = short_header then 4 else 8 in
  let first = start + ((index + 1) * width) in
  unsigned (source text first (first + width) (Raw.cast [||])) width

let data_length text start length = header_number 0 text start length
let block_count text start length = header_number 1 text start length

(* Channels *)

(* Reads on until there are so many bytes. A damaged length may be huge, so the room doubles. *)
let rec extended channel text wanted =
  let length = Raw_bytes.length text in
  if length >= wanted then text
  else begin
    let more = min (wanted - length) (max length 0x100000) in
    if length + more > Bounds.most_bytes then fail "data block too large";
    let longer = Raw_bytes.allocate (length + more) in
    Raw_bytes.blit text 0 longer 0 length;
    (try Input.really_input channel longer length more with End_of_file -> truncated ());
    extended channel longer wanted
  end

let input_value channel =
  let start = extended channel (Raw_bytes.repeat 1 (Input.input_char channel)) short_header in
  let length = header_length "input_value" start 0 in
  let header = extended channel start length in
  let data = extended channel (Raw_bytes.allocate 0) (data_length header 0 length) in
  value data 0 (Raw_bytes.length data) (block_count header 0 length)
