type t = bytes

external length : t -> int = "%length"
external unsafe_get : t -> int -> char = "%byte"
external unsafe_set : t -> int -> char -> unit = "%set_byte"
external unsafe_blit : t -> int -> t -> int -> int -> unit = "%blit_bytes"
external unsafe_blit_string : string -> int -> t -> int -> int -> unit = "%blit_bytes"
external unsafe_to_string : t -> string = "%identity"
external unsafe_of_string : string -> t = "%identity"

let empty = unsafe_of_string ""
let get b i = String.get (unsafe_to_string b) i
let set = String.set
let create n : t = _create n
let of_string = String.to_bytes
let to_string = String.of_bytes
let fill = String.fill
let unsafe_fill = String.unsafe_fill
let blit_string = String.blit
let sub_string b start count = String.sub (unsafe_to_string b) start count
let fold_left f total b = String.fold_left f total (unsafe_to_string b)
let fold_right f b last = String.fold_right f (unsafe_to_string b) last

let blit source start target place count =
  if _spans (length source) start count && _spans (length target) place count then
    unsafe_blit source start target place count
  else invalid_arg "Bytes.blit"

let extend b left right =
  let plus m n = if (m < 0) = (n < 0) && (m + n < 0) <> (m < 0) then invalid_arg "Bytes.extend" else m + n in
  let longer = create (plus (plus (length b) left) right) and start = max 0 (-left) and place = max 0 left in
  let count = min (length b - start) (length longer - place) in
  if count > 0 then unsafe_blit b start longer place count;
  longer

let set_uint8 b i n = set b i (_chr (n land 255))
let set_int8 = set_uint8
let _set_two b i first second = ignore (get b i); set_uint8 b (i + 1) second; set_uint8 b i first
let set_uint16_be b i n = _set_two b i (n asr 8) n
let set_uint16_le b i n = _set_two b i n (n asr 8)
let set_uint16_ne b i n = if String._is_big_endian () then set_uint16_be b i n else set_uint16_le b i n
let set_int16_be = set_uint16_be
let set_int16_le = set_uint16_le
let set_int16_ne = set_uint16_ne

(* Nothing is written unless all fits. *)
let _set_parts b i is_big parts =
  let count = List.length parts in
  if not (_spans (length b) i (2 * count)) then _out_of_bounds ();
  List.iteri (fun k part -> if is_big then set_uint16_be b (i + 2 * k) part else set_uint16_le b (i + 2 * (count - 1 - k)) part) parts

let _set_int32 b i is_big (n : int32) = let n = _magic n in _set_parts b i is_big [ n._c; n._d ]
let _set_int64 b i is_big n = _set_parts b i is_big [ n._a; n._b; n._c; n._d ]
let set_int32_be b i n = _set_int32 b i true n
let set_int32_le b i n = _set_int32 b i false n
let set_int32_ne b i n = _set_int32 b i (String._is_big_endian ()) n
let set_int64_be b i n = _set_int64 b i true n
let set_int64_le b i n = _set_int64 b i false n
let set_int64_ne b i n = _set_int64 b i (String._is_big_endian ()) n

(* None of these returns a string that it was given, so their results can be changed. *)
let make : int -> char -> t = _magic String.make
let init : int -> (int -> char) -> t = _magic String.init
let copy : t -> t = _magic String.copy
let sub : t -> int -> int -> t = _magic String.sub
let concat : t -> t list -> t = _magic String.concat
let cat : t -> t -> t = _magic String.cat
let compare : t -> t -> int = _magic String.compare
let equal : t -> t -> bool = _magic String.equal
let iter : (char -> unit) -> t -> unit = _magic String.iter
let iteri : (int -> char -> unit) -> t -> unit = _magic String.iteri
let map : (char -> char) -> t -> t = _magic String.map
let mapi : (int -> char -> char) -> t -> t = _magic String.mapi
let for_all : (char -> bool) -> t -> bool = _magic String.for_all
let exists : (char -> bool) -> t -> bool = _magic String.exists
let trim : t -> t = _magic String.trim
let escaped : t -> t = _magic String.escaped
let index : t -> char -> int = _magic String.index
let index_opt : t -> char -> int option = _magic String.index_opt
let rindex : t -> char -> int = _magic String.rindex
let rindex_opt : t -> char -> int option = _magic String.rindex_opt
let index_from : t -> int -> char -> int = _magic String.index_from
let index_from_opt : t -> int -> char -> int option = _magic String.index_from_opt
let rindex_from : t -> int -> char -> int = _magic String.rindex_from
let rindex_from_opt : t -> int -> char -> int option = _magic String.rindex_from_opt
let contains : t -> char -> bool = _magic String.contains
let contains_from : t -> int -> char -> bool = _magic String.contains_from
let rcontains_from : t -> int -> char -> bool = _magic String.rcontains_from
let split_on_char : char -> t -> t list = _magic String.split_on_char
let uppercase : t -> t = _magic String.uppercase
let lowercase : t -> t = _magic String.lowercase
let capitalize : t -> t = _magic String.capitalize
let uncapitalize : t -> t = _magic String.uncapitalize
let uppercase_ascii : t -> t = _magic String.uppercase_ascii
let lowercase_ascii : t -> t = _magic String.lowercase_ascii
let capitalize_ascii : t -> t = _magic String.capitalize_ascii
let uncapitalize_ascii : t -> t = _magic String.uncapitalize_ascii
let to_seq : t -> char Seq.t = _magic String.to_seq
let to_seqi : t -> (int * char) Seq.t = _magic String.to_seqi
let of_seq : char Seq.t -> t = _magic String.of_seq
let get_uint8 : t -> int -> int = _magic String.get_uint8
let get_int8 : t -> int -> int = _magic String.get_int8
let get_uint16_be : t -> int -> int = _magic String.get_uint16_be
let get_uint16_le : t -> int -> int = _magic String.get_uint16_le
let get_uint16_ne : t -> int -> int = _magic String.get_uint16_ne
let get_int16_be : t -> int -> int = _magic String.get_int16_be
let get_int16_le : t -> int -> int = _magic String.get_int16_le
let get_int16_ne : t -> int -> int = _magic String.get_int16_ne
let get_int32_be : t -> int -> int32 = _magic String.get_int32_be
let get_int32_le : t -> int -> int32 = _magic String.get_int32_le
let get_int32_ne : t -> int -> int32 = _magic String.get_int32_ne
let get_int64_be : t -> int -> int64 = _magic String.get_int64_be
let get_int64_le : t -> int -> int64 = _magic String.get_int64_le
let get_int64_ne : t -> int -> int64 = _magic String.get_int64_ne
let starts_with : prefix:t -> t -> bool = _magic String.starts_with
let ends_with : suffix:t -> t -> bool = _magic String.ends_with
