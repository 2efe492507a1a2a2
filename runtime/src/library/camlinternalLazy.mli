(* The home of the exception that Lazy re-exports. An exception is named after the module that
   defines it, and programs print this one's name. *)

exception Undefined
