(* Raised by forcing a suspension from within its own computation. *)

exception Undefined
