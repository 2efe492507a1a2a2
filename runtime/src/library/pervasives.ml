(* The name that Stdlib had before OCaml 4.07. *)

include Stdlib
