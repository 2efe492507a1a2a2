(* Booleans. *)

type t = bool

val not : bool -> bool

external ( && ) : bool -> bool -> bool = "%sequand"
external ( || ) : bool -> bool -> bool = "%sequor"

val equal : bool -> bool -> bool
val compare : bool -> bool -> int
val to_int : bool -> int
val to_float : bool -> float
val to_string : bool -> string

(* Since OCaml 4.14 *)

val hash : t -> int
val seeded_hash : int -> t -> int
