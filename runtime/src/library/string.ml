(* Bytes is made of these functions, since strings and bytes look alike. So only "trim" and
   "escaped" may return a string that they were given, as OCaml's do, unless that is empty. *)

type t = string

external length : string -> int = "%length"
external unsafe_get : string -> int -> char = "%byte"
external unsafe_set : bytes -> int -> char -> unit = "%set_byte"
external unsafe_blit : string -> int -> bytes -> int -> int -> unit = "%blit_bytes"

let get text i = if Bounds.is_below i (length text) then unsafe_get text i else Bounds.fail ()

let set bytes i c =
  if Bounds.is_below i (Raw_bytes.length bytes) then unsafe_set bytes i c else Bounds.fail ()

let empty = ""

let create n : bytes =
  if Bounds.is_below Bounds.most_bytes n then invalid_arg "String.create" else Raw_bytes.create n

let make n c : string = Raw_bytes.repeat n c
let copy text : string = Raw_bytes.sub text 0 (length text)
let of_bytes (bytes : bytes) : string = Raw_bytes.sub bytes 0 (Raw_bytes.length bytes)
let to_bytes text : bytes = Raw_bytes.sub text 0 (length text)
let cat = ( ^ )
let compare (a : t) b = compare a b
let equal (a : t) b = a = b
let hash (text : t) = Hashtbl.hash text
let seeded_hash seed (text : t) = Hashtbl.seeded_hash seed text

let init n f : string =
  let text = Raw_bytes.create n in
  for i = 0 to n - 1 do Raw_bytes.set text i (f i) done;
  text

let sub text start count : string =
  if Bounds.spans (length text) start count then Raw_bytes.sub text start count
  else invalid_arg "String.sub / Bytes.sub"

let unsafe_fill bytes start count c =
  for i = start to start + count - 1 do unsafe_set bytes i c done

let fill bytes start count c =
  if Bounds.spans (Raw_bytes.length bytes) start count then unsafe_fill bytes start count c
  else invalid_arg "String.fill / Bytes.fill"

let blit text start bytes place count =
  if Bounds.spans (length text) start count && Bounds.spans (Raw_bytes.length bytes) place count
  then unsafe_blit text start bytes place count
  else invalid_arg "String.blit / Bytes.blit_string"

(* Printf needs this, so its loops are its own: see internal/printf_support.ml. *)
let concat separator pieces : string =
  match pieces with
  | [] -> ""
  | first :: rest ->
    let rec measure n = function
      | [] -> n
      | piece :: rest -> measure (n + length separator + length piece) rest
    in
    let all = Raw_bytes.create (measure (length first) rest) in
    let put place piece =
      Raw_bytes.blit piece 0 all place (length piece);
      place + length piece
    in
    let rec put_rest place = function
      | [] -> all
      | piece :: rest -> put_rest (put (put place separator) piece) rest
    in
    put_rest (put 0 first) rest

(* Iterators *)

let iteri f text = for i = 0 to length text - 1 do f i (unsafe_get text i) done
let iter f text = for i = 0 to length text - 1 do f (unsafe_get text i) done

let mapi f text =
  if length text = 0 then text else init (length text) (fun i -> f i (unsafe_get text i))

let map f text = mapi (fun _ c -> f c) text

let fold_left f total text =
  let rec from i total =
    if i = length text then total else from (i + 1) (f total (unsafe_get text i))
  in
  from 0 total

let fold_right f text last =
  let rec from i total = if i < 0 then total else from (i - 1) (f (unsafe_get text i) total) in
  from (length text - 1) last

(* Searching *)

let exists test text = Search.in_string text 1 0 test < length text
let for_all test text = not (exists (fun c -> not (test c)) text)

let search text step i (c : char) =
  let i = Search.in_string text step i (fun other -> other = c) in
  if Bounds.is_below i (length text) then Some i else None

let refuse name = invalid_arg ("String." ^ name ^ " / Bytes." ^ name)

let forwards name text i c =
  if Bounds.is_below i (length text + 1) then search text 1 i c else refuse name

let backwards name text i c =
  if Bounds.is_below (i + 1) (length text + 1) then search text (-1) i c else refuse name

let index_opt text c = search text 1 0 c
let rindex_opt text c = search text (-1) (length text - 1) c
let index_from_opt text i c = forwards "index_from_opt" text i c
let rindex_from_opt text i c = backwards "rindex_from_opt" text i c
let index text c = Search.found (index_opt text c)
let rindex text c = Search.found (rindex_opt text c)
let index_from text i c = Search.found (forwards "index_from" text i c)
let rindex_from text i c = Search.found (backwards "rindex_from" text i c)
let contains text c = index_opt text c != None
let contains_from text i c = forwards "contains_from" text i c != None
let rcontains_from text i c = backwards "rcontains_from" text (if i < 0 then -2 else i) c != None

let rec matches part text place i =
  i = length part
  || (unsafe_get part i = unsafe_get text (place + i) && matches part text place (i + 1))

let starts_with ~prefix text = length prefix <= length text && matches prefix text 0 0

let ends_with ~suffix text =
  length suffix <= length text && matches suffix text (length text - length suffix) 0

(* Transforming *)

let split_on_char separator text =
  let rec before stop pieces =
    let i = Search.in_string text (-1) (stop - 1) (fun c -> c = separator) in
    let pieces = sub text (i + 1) (stop - i - 1) :: pieces in
    if i < 0 then pieces else before i pieces
  in
  before (length text) []

let trim text =
  let is_solid = function ' ' | '\t' | '\n' | '\012' | '\r' -> false | _ -> true in
  let first = Search.in_string text 1 0 is_solid in
  let count = Search.in_string text (-1) (length text - 1) is_solid + 1 - first in
  if count = length text then text else if count <= 0 then empty else sub text first count

let escaped text =
  let is_plain = function '"' | '\\' -> false | c -> c >= ' ' && c <= '~' in
  let escape c rest =
    (match c with '"' -> "\\\"" | '\'' -> "'" | _ -> Char.escaped c) :: rest
  in
  if for_all is_plain text then text else concat "" (fold_right escape text [])

let map_first f text = mapi (fun i c -> if i = 0 then f c else c) text
let uppercase_ascii text = map Char.uppercase_ascii text
let lowercase_ascii text = map Char.lowercase_ascii text
let capitalize_ascii text = map_first Char.uppercase_ascii text
let uncapitalize_ascii text = map_first Char.lowercase_ascii text
let uppercase text = map Char.uppercase text
let lowercase text = map Char.lowercase text
let capitalize text = map_first Char.uppercase text
let uncapitalize text = map_first Char.lowercase text

(* Sequences *)

let to_seq text = Indexed.to_seq (fun () -> length text) (unsafe_get text) 0
let to_seqi text = Indexed.to_seq (fun () -> length text) (fun i -> (i, unsafe_get text i)) 0

let of_seq chars =
  let rec fill text i = function
    | [] -> text
    | c :: earlier ->
      Raw_bytes.set text i c;
      fill text (i - 1) earlier
  in
  let reversed = Seq.fold_left (fun earlier c -> c :: earlier) [] chars in
  let count = List.length reversed in
  fill (Raw_bytes.create count : string) (count - 1) reversed

(* Integers in binary *)

let get_uint8 text i = int_of_char (get text i)
let get_int8 text i = (get_uint8 text i lxor 0x80) - 0x80
let get_uint16_be text i = (get_uint8 text i lsl 8) lor get_uint8 text (i + 1)
let get_uint16_le text i = get_uint8 text i lor (get_uint8 text (i + 1) lsl 8)

let get_uint16_ne text i =
  if Raw.is_big_endian () then get_uint16_be text i else get_uint16_le text i

let signed n = (n lxor 0x8000) - 0x8000
let get_int16_be text i = signed (get_uint16_be text i)
let get_int16_le text i = signed (get_uint16_le text i)
let get_int16_ne text i = signed (get_uint16_ne text i)

let get_int32_be text i = Wide.make_int32 (get_uint16_be text i) (get_uint16_be text (i + 2))
let get_int32_le text i = Wide.make_int32 (get_uint16_le text (i + 2)) (get_uint16_le text i)

let get_int64_be text i =
  Wide.make (get_uint16_be text i) (get_uint16_be text (i + 2))
    (get_uint16_be text (i + 4)) (get_uint16_be text (i + 6))

let get_int64_le text i =
  Wide.make (get_uint16_le text (i + 6)) (get_uint16_le text (i + 4))
    (get_uint16_le text (i + 2)) (get_uint16_le text i)

let get_int32_ne text i = if Raw.is_big_endian () then get_int32_be text i else get_int32_le text i
let get_int64_ne text i = if Raw.is_big_endian () then get_int64_be text i else get_int64_le text i

(* Unicode *)

let get_utf_8_uchar = Utf.get_8
let get_utf_16be_uchar text i = Utf.get_16 get_uint16_be text i
let get_utf_16le_uchar text i = Utf.get_16 get_uint16_le text i
let is_valid_utf_8 text = Utf.is_valid get_utf_8_uchar text
let is_valid_utf_16be text = Utf.is_valid get_utf_16be_uchar text
let is_valid_utf_16le text = Utf.is_valid get_utf_16le_uchar text
