(* Unicode scalar values, as far as Buffer needs them. *)

type t

let is_valid n = (n >= 0 && n < 0xd800) || (n > 0xdfff && n <= 0x10ffff)
let to_int (u : t) : int = _magic u
let of_char (byte : char) : t = _magic byte

let of_int n : t =
  if is_valid n then _magic n
  else invalid_arg (String.uppercase_ascii (_unsigned 16 n) ^ " is not an Unicode scalar value")
