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
