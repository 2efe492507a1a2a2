(* A Unicode scalar value is its number. Those from 0xd800 to 0xdfff are surrogates, and no
   values. *)

type t = int

let min = 0
let max = 0x10ffff
let bom = 0xfeff
let rep = 0xfffd
let is_valid n = (n >= 0 && n < 0xd800) || (n > 0xdfff && n <= max)

external to_int : t -> int = "%identity"
external unsafe_of_int : int -> t = "%identity"

let hexadecimal width n =
  let digits = String.uppercase_ascii (Integer_printing.unsigned 16 n) in
  String.make (Stdlib.max 0 (width - String.length digits)) '0' ^ digits

let of_int n =
  if is_valid n then n else invalid_arg (hexadecimal 1 n ^ " is not an Unicode scalar value")

let of_char = int_of_char
let is_char scalar = scalar < 256
let unsafe_to_char = Raw.char

let to_char scalar =
  if is_char scalar then unsafe_to_char scalar
  else invalid_arg ("U+" ^ hexadecimal 4 scalar ^ " is not a latin1 character")

let succ = function
  | 0x10ffff -> invalid_arg "U+10FFFF has no successor"
  | 0xd7ff -> 0xe000
  | n -> n + 1

let pred = function
  | 0 -> invalid_arg "U+0000 has no predecessor"
  | 0xe000 -> 0xd7ff
  | n -> n - 1

let equal (a : t) b = a = b
let compare = Comparison.compare_ints
let hash = to_int
let seeded_hash seed (scalar : t) = Hashtbl.seeded_hash seed scalar

(* What a decoder found: a scalar in 24 bits, a length in three, and whether it is valid. *)

type utf_decode = int

let utf_decode count scalar = (1 lsl 27) lor (count lsl 24) lor scalar
let utf_decode_invalid count = (count lsl 24) lor rep
let utf_decode_is_valid found = found lsr 27 = 1
let utf_decode_length found = (found lsr 24) land 7
let utf_decode_uchar found = found land 0xffffff
let utf_16_byte_length scalar = if scalar < 0x10000 then 2 else 4

let utf_8_byte_length scalar =
  if scalar < 0x80 then 1 else if scalar < 0x800 then 2 else if scalar < 0x10000 then 3 else 4
