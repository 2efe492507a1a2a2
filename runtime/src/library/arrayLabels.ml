(* A label costs nothing at run time, so these are the very functions of Array. *)

include Array

let shuffle rand a = shuffle ~rand a
