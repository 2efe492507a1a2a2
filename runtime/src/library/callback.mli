(* Names for values, by which C code could find them. *)

val register : string -> 'a -> unit
val register_exception : string -> exn -> unit
