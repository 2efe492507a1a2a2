(* Unicode scalar values. *)

type t

let is_valid n = (n >= 0 && n < 0xd800) || (n > 0xdfff && n <= 0x10ffff)
let to_int (u : t) : int = _magic u
let unsafe_of_int (n : int) : t = _magic n
let _hexadecimal digits n = let text = String.uppercase_ascii (_unsigned 16 n) in String.make (max 0 (digits - _length text)) '0' ^ text
let of_int n = if is_valid n then unsafe_of_int n else invalid_arg (_hexadecimal 1 n ^ " is not an Unicode scalar value")
let of_char byte = unsafe_of_int (int_of_char byte)
let is_char u = to_int u < 256
let unsafe_to_char u = _chr (to_int u)
let to_char u = if is_char u then unsafe_to_char u else invalid_arg ("U+" ^ _hexadecimal 4 (to_int u) ^ " is not a latin1 character")
let min = unsafe_of_int 0
let max = unsafe_of_int 0x10ffff
let bom = unsafe_of_int 0xfeff
let rep = unsafe_of_int 0xfffd
let succ u = unsafe_of_int (match to_int u with 0x10ffff -> invalid_arg "U+10FFFF has no successor" | 0xd7ff -> 0xe000 | n -> n + 1)
let pred u = unsafe_of_int (match to_int u with 0 -> invalid_arg "U+0000 has no predecessor" | 0xe000 -> 0xd7ff | n -> n - 1)
let equal a b = to_int a = to_int b
let compare a b = _compare_ints (to_int a) (to_int b)
let hash = to_int
