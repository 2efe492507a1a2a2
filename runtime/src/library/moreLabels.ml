(* A label costs nothing at run time, so these are the very modules of Stdlib. *)

module Hashtbl = Hashtbl
module Map = Map
module Set = Set
