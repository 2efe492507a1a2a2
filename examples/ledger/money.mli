(** Amounts of money, kept in cents so that sums are exact. *)

type t

val zero : t
val add : t -> t -> t
val negate : t -> t
val compare : t -> t -> int

(** Reads an amount such as [12.50]. *)
val parse : string -> t option

val to_string : t -> string
