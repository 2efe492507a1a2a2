(* The operators are primitives here too, so that they skip their second operand. *)

type t = bool

external not : bool -> bool = "%not"
external ( && ) : bool -> bool -> bool = "%sequand"
external ( || ) : bool -> bool -> bool = "%sequor"

let equal (a : t) b = a == b
let to_int truth = if truth then 1 else 0
let compare a b = to_int a - to_int b
let to_float truth = if truth then 1. else 0.
let to_string = string_of_bool
let hash (truth : t) = Hashtbl.hash truth
let seeded_hash seed (truth : t) = Hashtbl.seeded_hash seed truth
