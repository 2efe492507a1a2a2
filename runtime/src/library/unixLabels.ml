(* A label costs nothing at run time, so these are the very functions of Unix. *)

include Unix
