(* Strings and bytes look alike at run time, so most of this module is String under other types. *)

type t = bytes

external length : t -> int = "%length"
external unsafe_get : t -> int -> char = "%byte"
external unsafe_set : t -> int -> char -> unit = "%set_byte"
external unsafe_blit : t -> int -> t -> int -> int -> unit = "%blit_bytes"
external unsafe_blit_string : string -> int -> t -> int -> int -> unit = "%blit_bytes"
external unsafe_to_string : t -> string = "%identity"
external unsafe_of_string : string -> t = "%identity"

let empty = unsafe_of_string ""
let get bytes i = String.get (unsafe_to_string bytes) i
let set = String.set
let create n : t = Raw_bytes.create n
let of_string = String.to_bytes
let to_string = String.of_bytes
let fill = String.fill
let unsafe_fill = String.unsafe_fill
let blit_string = String.blit
let sub_string bytes start count = String.sub (unsafe_to_string bytes) start count
let fold_left f total bytes = String.fold_left f total (unsafe_to_string bytes)
let fold_right f bytes last = String.fold_right f (unsafe_to_string bytes) last

let blit source start target place count =
  if Bounds.spans (length source) start count && Bounds.spans (length target) place count then
    unsafe_blit source start target place count
  else invalid_arg "Bytes.blit"

let extend bytes left right =
  let checked_sum m n =
    if (m < 0) = (n < 0) && (m + n < 0) <> (m < 0) then invalid_arg "Bytes.extend" else m + n
  in
  let longer = create (checked_sum (checked_sum (length bytes) left) right) in
  let start = max 0 (-left) and place = max 0 left in
  let count = min (length bytes - start) (length longer - place) in
  if count > 0 then unsafe_blit bytes start longer place count;
  longer

(* Integers in binary. Nothing is written unless all fits. *)

let set_uint8 bytes i n = set bytes i (Raw.char (n land 255))

let set_two bytes i first second =
  ignore (get bytes i);
  set_uint8 bytes (i + 1) second;
  set_uint8 bytes i first

let set_uint16_be bytes i n = set_two bytes i (n asr 8) n
let set_uint16_le bytes i n = set_two bytes i n (n asr 8)

let set_uint16_ne bytes i n =
  if Raw.is_big_endian () then set_uint16_be bytes i n else set_uint16_le bytes i n

let set_int8 = set_uint8
let set_int16_be = set_uint16_be
let set_int16_le = set_uint16_le
let set_int16_ne = set_uint16_ne

(* Writes two parts of 16 bits. *)
let set_pair bytes i is_big_endian upper lower =
  if is_big_endian then (set_uint16_be bytes i upper; set_uint16_be bytes (i + 2) lower)
  else (set_uint16_le bytes i lower; set_uint16_le bytes (i + 2) upper)

let set_int32 bytes i is_big_endian n =
  let { Wide.low; bottom; _ } = Wide.parts (Wide.of_int32 n) in
  if not (Bounds.spans (length bytes) i 4) then Bounds.fail ();
  set_pair bytes i is_big_endian low bottom

let set_int64 bytes i is_big_endian n =
  let { Wide.top; high; low; bottom } = Wide.parts n in
  if not (Bounds.spans (length bytes) i 8) then Bounds.fail ();
  set_pair bytes (if is_big_endian then i else i + 4) is_big_endian top high;
  set_pair bytes (if is_big_endian then i + 4 else i) is_big_endian low bottom

let set_int32_be bytes i n = set_int32 bytes i true n
let set_int32_le bytes i n = set_int32 bytes i false n
let set_int32_ne bytes i n = set_int32 bytes i (Raw.is_big_endian ()) n
let set_int64_be bytes i n = set_int64 bytes i true n
let set_int64_le bytes i n = set_int64 bytes i false n
let set_int64_ne bytes i n = set_int64 bytes i (Raw.is_big_endian ()) n

(* Unicode *)

let set_utf_8_uchar = Utf.set_8
let set_utf_16be_uchar bytes i scalar = Utf.set_16 set_uint16_be bytes i scalar
let set_utf_16le_uchar bytes i scalar = Utf.set_16 set_uint16_le bytes i scalar

(* Where String may return what it was given, these make a copy. *)

let apart f bytes =
  let made = unsafe_of_string (f (unsafe_to_string bytes)) in
  if made == bytes then of_string (unsafe_to_string made) else made

let trim bytes = apart String.trim bytes
let escaped bytes = apart String.escaped bytes

(* None of these returns a string that it was given, so their results can be changed. *)
let make : int -> char -> t = Raw.cast String.make
let init : int -> (int -> char) -> t = Raw.cast String.init
let copy : t -> t = Raw.cast String.copy
let sub : t -> int -> int -> t = Raw.cast String.sub
let concat : t -> t list -> t = Raw.cast String.concat
let cat : t -> t -> t = Raw.cast String.cat
let compare : t -> t -> int = Raw.cast String.compare
let equal : t -> t -> bool = Raw.cast String.equal
let iter : (char -> unit) -> t -> unit = Raw.cast String.iter
let iteri : (int -> char -> unit) -> t -> unit = Raw.cast String.iteri
let map : (char -> char) -> t -> t = Raw.cast String.map
let mapi : (int -> char -> char) -> t -> t = Raw.cast String.mapi
let for_all : (char -> bool) -> t -> bool = Raw.cast String.for_all
let exists : (char -> bool) -> t -> bool = Raw.cast String.exists
let index : t -> char -> int = Raw.cast String.index
let index_opt : t -> char -> int option = Raw.cast String.index_opt
let rindex : t -> char -> int = Raw.cast String.rindex
let rindex_opt : t -> char -> int option = Raw.cast String.rindex_opt
let index_from : t -> int -> char -> int = Raw.cast String.index_from
let index_from_opt : t -> int -> char -> int option = Raw.cast String.index_from_opt
let rindex_from : t -> int -> char -> int = Raw.cast String.rindex_from
let rindex_from_opt : t -> int -> char -> int option = Raw.cast String.rindex_from_opt
let contains : t -> char -> bool = Raw.cast String.contains
let contains_from : t -> int -> char -> bool = Raw.cast String.contains_from
let rcontains_from : t -> int -> char -> bool = Raw.cast String.rcontains_from
let split_on_char : char -> t -> t list = Raw.cast String.split_on_char
let uppercase : t -> t = Raw.cast String.uppercase
let lowercase : t -> t = Raw.cast String.lowercase
let capitalize : t -> t = Raw.cast String.capitalize
let uncapitalize : t -> t = Raw.cast String.uncapitalize
let uppercase_ascii : t -> t = Raw.cast String.uppercase_ascii
let lowercase_ascii : t -> t = Raw.cast String.lowercase_ascii
let capitalize_ascii : t -> t = Raw.cast String.capitalize_ascii
let uncapitalize_ascii : t -> t = Raw.cast String.uncapitalize_ascii
let to_seq : t -> char Seq.t = Raw.cast String.to_seq
let to_seqi : t -> (int * char) Seq.t = Raw.cast String.to_seqi
let of_seq : char Seq.t -> t = Raw.cast String.of_seq
let get_uint8 : t -> int -> int = Raw.cast String.get_uint8
let get_int8 : t -> int -> int = Raw.cast String.get_int8
let get_uint16_be : t -> int -> int = Raw.cast String.get_uint16_be
let get_uint16_le : t -> int -> int = Raw.cast String.get_uint16_le
let get_uint16_ne : t -> int -> int = Raw.cast String.get_uint16_ne
let get_int16_be : t -> int -> int = Raw.cast String.get_int16_be
let get_int16_le : t -> int -> int = Raw.cast String.get_int16_le
let get_int16_ne : t -> int -> int = Raw.cast String.get_int16_ne
let get_int32_be : t -> int -> int32 = Raw.cast String.get_int32_be
let get_int32_le : t -> int -> int32 = Raw.cast String.get_int32_le
let get_int32_ne : t -> int -> int32 = Raw.cast String.get_int32_ne
let get_int64_be : t -> int -> int64 = Raw.cast String.get_int64_be
let get_int64_le : t -> int -> int64 = Raw.cast String.get_int64_le
let get_int64_ne : t -> int -> int64 = Raw.cast String.get_int64_ne
let starts_with : prefix:t -> t -> bool = Raw.cast String.starts_with
let ends_with : suffix:t -> t -> bool = Raw.cast String.ends_with
let get_utf_8_uchar : t -> int -> Uchar.utf_decode = Raw.cast String.get_utf_8_uchar
let is_valid_utf_8 : t -> bool = Raw.cast String.is_valid_utf_8
let get_utf_16be_uchar : t -> int -> Uchar.utf_decode = Raw.cast String.get_utf_16be_uchar
let is_valid_utf_16be : t -> bool = Raw.cast String.is_valid_utf_16be
let get_utf_16le_uchar : t -> int -> Uchar.utf_decode = Raw.cast String.get_utf_16le_uchar
let is_valid_utf_16le : t -> bool = Raw.cast String.is_valid_utf_16le
