(* Bytes is made of these, since strings and bytes look alike. *)

type t = string

external length : string -> int = "%length"
external unsafe_get : string -> int -> char = "%byte"
external unsafe_set : bytes -> int -> char -> unit = "%set_byte"
external unsafe_blit : string -> int -> bytes -> int -> int -> unit = "%blit_bytes"

let get s i = if _below i (length s) then unsafe_get s i else _out_of_bounds ()
let set s i c = if _below i (_length s) then unsafe_set s i c else _out_of_bounds ()
let empty = ""
let create n : bytes = if _below _most_bytes n then invalid_arg "String.create" else _create n
let make n c : string = _repeat n c
let copy s : string = _sub s 0 (length s)
let of_bytes (b : bytes) : string = _sub b 0 (_length b)
let to_bytes s : bytes = _sub s 0 (length s)
let cat = ( ^ )
let compare (a : t) b = _compare_strings a b
let equal (a : t) b = a = b

let init n f : string =
  let s = _create n in
  for i = 0 to n - 1 do _set_byte s i (f i) done;
  s

let sub s start count : string =
  if _spans (length s) start count then _sub s start count else invalid_arg "String.sub / Bytes.sub"

let unsafe_fill b start count c = for i = start to start + count - 1 do unsafe_set b i c done

let fill b start count c =
  if _spans (_length b) start count then unsafe_fill b start count c else invalid_arg "String.fill / Bytes.fill"

let blit s start b place count =
  if _spans (length s) start count && _spans (_length b) place count then unsafe_blit s start b place count
  else invalid_arg "String.blit / Bytes.blit_string"

let concat separator pieces : string =
  match pieces with
  | [] -> ""
  | first :: rest ->
    let all = _create (List.fold_left (fun n piece -> n + length separator + length piece) (length first) rest) in
    let put place piece = _blit piece 0 all place (length piece); place + length piece in
    ignore (List.fold_left (fun place piece -> put (put place separator) piece) (put 0 first) rest);
    all

let iteri (f : int -> char -> unit) s = for i = 0 to length s - 1 do f i (unsafe_get s i) done
let iter (f : char -> unit) s = for i = 0 to length s - 1 do f (unsafe_get s i) done
let mapi f s = init (length s) (fun i -> f i (unsafe_get s i))
let map f s = init (length s) (fun i -> f (unsafe_get s i))

let fold_left f total s =
  let rec from i total = if i = length s then total else from (i + 1) (f total (unsafe_get s i)) in
  from 0 total

let fold_right f s last =
  let rec from i total = if i < 0 then total else from (i - 1) (f (unsafe_get s i) total) in
  from (length s - 1) last

(* The first index from i on, in steps, that passes a test or is outside the string. *)
let rec _scan s step i test = if _below i (length s) && not (test (unsafe_get s i)) then _scan s step (i + step) test else i

let exists test s = _scan s 1 0 test < length s
let for_all test s = not (exists (fun c -> not (test c)) s)
let _index s step i (c : char) = let i = _scan s step i (fun d -> d = c) in if _below i (length s) then Some i else None
let _names name = "String." ^ name ^ " / Bytes." ^ name
let _forwards name s i c = if _below i (length s + 1) then _index s 1 i c else invalid_arg (_names name)
let _backwards name s i c = if _below (i + 1) (length s + 1) then _index s (-1) i c else invalid_arg (_names name)
let index_opt s c = _index s 1 0 c
let rindex_opt s c = _index s (-1) (length s - 1) c
let index_from_opt s i c = _forwards "index_from_opt" s i c
let rindex_from_opt s i c = _backwards "rindex_from_opt" s i c
let index s c = List._found (index_opt s c)
let rindex s c = List._found (rindex_opt s c)
let index_from s i c = List._found (_forwards "index_from" s i c)
let rindex_from s i c = List._found (_backwards "rindex_from" s i c)
let contains s c = index_opt s c != None
let contains_from s i c = _forwards "contains_from" s i c != None
let rcontains_from s i c = _backwards "rcontains_from" s (if i < 0 then -2 else i) c != None

let starts_with ~prefix s = length prefix <= length s && equal prefix (sub s 0 (length prefix))
let ends_with ~suffix s = length suffix <= length s && equal suffix (_from s (length s - length suffix))

let split_on_char separator s =
  let rec before stop pieces =
    let i = _scan s (-1) (stop - 1) (fun c -> c = separator) in
    let pieces = sub s (i + 1) (stop - i - 1) :: pieces in
    if i < 0 then pieces else before i pieces in
  before (length s) []

let trim s =
  let is_solid = function ' ' | '\t' | '\n' | '\012' | '\r' -> false | _ -> true in
  let first = _scan s 1 0 is_solid in
  if first = length s then "" else sub s first (_scan s (-1) (length s - 1) is_solid + 1 - first)

let escaped s =
  let is_plain = function '"' | '\\' -> false | c -> c >= ' ' && c <= '~' in
  let escape c rest = (match c with '"' -> "\\\"" | '\'' -> "'" | _ -> Char.escaped c) :: rest in
  if for_all is_plain s then copy s else concat "" (fold_right escape s [])

let _first f s = mapi (fun i c -> if i = 0 then f c else c) s
let uppercase_ascii s = map Char.uppercase_ascii s
let lowercase_ascii s = map Char.lowercase_ascii s
let capitalize_ascii s = _first Char.uppercase_ascii s
let uncapitalize_ascii s = _first Char.lowercase_ascii s
let uppercase s = map Char.uppercase s
let lowercase s = map Char.lowercase s
let capitalize s = _first Char.uppercase s
let uncapitalize s = _first Char.lowercase s

let to_seq s = Seq._indexed (fun () -> length s) (unsafe_get s) 0
let to_seqi s = Seq._indexed (fun () -> length s) (fun i -> (i, unsafe_get s i)) 0

let of_seq chars =
  let rec fill s i = function [] -> s | c :: earlier -> _set_byte s i c; fill s (i - 1) earlier in
  let reversed = Seq.fold_left (fun earlier c -> c :: earlier) [] chars in
  let count = List.length reversed in
  fill (_create count : string) (count - 1) reversed

external _is_big_endian : unit -> bool = "%is_big_endian"

let get_uint8 s i = int_of_char (get s i)
let get_int8 s i = (get_uint8 s i lxor 0x80) - 0x80
let get_uint16_be s i = (get_uint8 s i lsl 8) lor get_uint8 s (i + 1)
let get_uint16_le s i = get_uint8 s i lor (get_uint8 s (i + 1) lsl 8)
let get_uint16_ne s i = if _is_big_endian () then get_uint16_be s i else get_uint16_le s i
let _signed n = (n lxor 0x8000) - 0x8000
let get_int16_be s i = _signed (get_uint16_be s i)
let get_int16_le s i = _signed (get_uint16_le s i)
let get_int16_ne s i = _signed (get_uint16_ne s i)

let get_int32_be s i = _int32 (get_uint16_be s i) (get_uint16_be s (i + 2))
let get_int32_le s i = _int32 (get_uint16_le s (i + 2)) (get_uint16_le s i)
let get_int32_ne s i = if _is_big_endian () then get_int32_be s i else get_int32_le s i
let get_int64_be s i = _wide (get_uint16_be s i) (get_uint16_be s (i + 2)) (get_uint16_be s (i + 4)) (get_uint16_be s (i + 6))
let get_int64_le s i = _wide (get_uint16_le s (i + 6)) (get_uint16_le s (i + 4)) (get_uint16_le s (i + 2)) (get_uint16_le s i)
let get_int64_ne s i = if _is_big_endian () then get_int64_be s i else get_int64_le s i
