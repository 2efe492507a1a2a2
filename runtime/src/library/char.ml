(* A character is its code. The functions without "ascii" in their names are for Latin-1. *)

type t = char

external code : char -> int = "%identity"
external unsafe_chr : int -> char = "%identity"

let chr n = if Bounds.is_below n 256 then unsafe_chr n else invalid_arg "Char.chr"
let compare a b = code a - code b
let equal (a : t) b = a = b
let lowercase_ascii = Raw_bytes.lowercase
let uppercase_ascii c = match c with 'a' .. 'z' -> unsafe_chr (code c - 32) | _ -> c

let lowercase c =
  match c with
  | '\192' .. '\214' | '\216' .. '\222' -> unsafe_chr (code c + 32)
  | _ -> lowercase_ascii c

let uppercase c =
  match c with
  | '\224' .. '\246' | '\248' .. '\254' -> unsafe_chr (code c - 32)
  | _ -> uppercase_ascii c

let escaped : t -> string = function
  | '\'' -> "\\'"
  | '\\' -> "\\\\"
  | '\n' -> "\\n"
  | '\t' -> "\\t"
  | '\r' -> "\\r"
  | '\b' -> "\\b"
  | ' ' .. '~' as c -> Raw_bytes.repeat 1 c
  | c -> "\\" ^ Raw_bytes.from (string_of_int (1000 + code c)) 1

let hash (c : t) = Hashtbl.hash c
let seeded_hash seed (c : t) = Hashtbl.seeded_hash seed c
