(* The elements of big arrays, by position. Floats of either precision and the parts of complex
   numbers are in a flat array, and all else is in bytes, but for whole "int"s. No position is
   checked here. *)

type kind =
  | Float32
  | Float64
  | Int8_signed
  | Int8_unsigned
  | Int16_signed
  | Int16_unsigned
  | Int32
  | Int64
  | Int
  | Nativeint
  | Complex32
  | Complex64
  | Char

type t

external bytes : t -> bytes = "%identity"
external floats : t -> float array = "%identity"
external ints : t -> int array = "%identity"

let size_in_bytes = function
  | Int8_signed | Int8_unsigned | Char -> 1
  | Int16_signed | Int16_unsigned -> 2
  | Float32 | Int32 -> 4
  | Float64 | Int64 | Complex32 -> 8
  | Complex64 -> 16
  | Int | Nativeint -> Raw.word_size / 8

(* What holds the elements of a kind, and how many of its cells each takes. *)
type cells = Floats | Ints | Bytes

let cells = function
  | Float32 | Float64 -> (Floats, 1)
  | Complex32 | Complex64 -> (Floats, 2)
  | Int -> (Ints, 1)
  | Nativeint -> (Bytes, 8)
  | kind -> (Bytes, size_in_bytes kind)

let create kind count : t =
  let cells, width = cells kind in
  let within most = if count > most / width then raise Out_of_memory else count * width in
  match cells with
  | Floats -> Raw.cast (Array.make (within Bounds.most_floats) 0.)
  | Ints -> Raw.cast (Array.make (within Bounds.most_words) 0)
  | Bytes -> Raw.cast (Bytes.make (within Bounds.most_bytes) '\000')

let blit kind source start target place count =
  let cells, width = cells kind in
  let start = start * width and place = place * width and count = count * width in
  match cells with
  | Floats -> Array.blit (floats source) start (floats target) place count
  | Ints -> Array.blit (ints source) start (ints target) place count
  | Bytes -> Bytes.blit (bytes source) start (bytes target) place count

(* Floats *)

(* The nearest float of single precision. Veltkamp's splitting keeps 24 bits, and a sum with a large
   number keeps the multiples of 2^-149. *)
let single x =
  let size = abs_float x in
  if size < 0x1p-126 then copysign (size +. 0x1p-97 -. 0x1p-97) x
  else if size < 0x1.ffffffp127 then
    let scaled = x *. 0x1.00000008p29 in
    scaled -. (scaled -. x)
  else x *. infinity

let get_float store i : 'a = Raw.flat_get store i

let set_float kind store i (x : 'a) =
  let x : float = Raw.cast x in
  Array.unsafe_set (floats store) i (if kind == Float32 || kind == Complex32 then single x else x)

(* Integers and characters *)

let byte store i = int_of_char (Raw_bytes.get store i)
let set_byte store i n = Raw_bytes.set store i (Raw.char (n land 255))
let pair store i = byte store (2 * i) lor (byte store ((2 * i) + 1) lsl 8)

let get_int kind store i : 'a =
  Raw.cast
    (match kind with
     | Int -> Array.unsafe_get (ints store) i
     | Int8_signed -> (byte store i lxor 0x80) - 0x80
     | Int16_signed -> (pair store i lxor 0x8000) - 0x8000
     | Int16_unsigned -> pair store i
     | _ -> byte store i)

let set_int kind store i (n : 'a) =
  let n : int = Raw.cast n in
  match kind with
  | Int -> Array.unsafe_set (ints store) i n
  | Int16_signed | Int16_unsigned ->
    set_byte store (2 * i) n;
    set_byte store ((2 * i) + 1) (n asr 8)
  | _ -> set_byte store i n

(* Any kind *)

let get kind store i : 'a =
  match kind with
  | Float32 | Float64 -> get_float store i
  | Complex32 | Complex64 ->
    Raw.cast { Complex.re = get_float store (2 * i); im = get_float store ((2 * i) + 1) }
  | Int32 -> Raw.cast (Bytes.get_int32_ne (bytes store) (4 * i))
  | Int64 -> Raw.cast (Bytes.get_int64_ne (bytes store) (8 * i))
  | Nativeint -> Raw.cast (Int64.to_nativeint (Bytes.get_int64_ne (bytes store) (8 * i)))
  | _ -> get_int kind store i

let set kind store i (x : 'a) =
  match kind with
  | Float32 | Float64 -> set_float kind store i x
  | Complex32 | Complex64 ->
    let { Complex.re; im } = Raw.cast x in
    set_float kind store (2 * i) re;
    set_float kind store ((2 * i) + 1) im
  | Int32 -> Bytes.set_int32_ne (bytes store) (4 * i) (Raw.cast x)
  | Int64 -> Bytes.set_int64_ne (bytes store) (8 * i) (Raw.cast x)
  | Nativeint -> Bytes.set_int64_ne (bytes store) (8 * i) (Int64.of_nativeint (Raw.cast x))
  | _ -> set_int kind store i x
