(* A label costs nothing at run time, so these are the very functions of String. *)

include String

let starts_with prefix text = starts_with ~prefix text
let ends_with suffix text = ends_with ~suffix text
