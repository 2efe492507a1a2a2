(* A label costs nothing at run time, so these are the very functions of Bytes. *)

include Bytes

let starts_with prefix text = starts_with ~prefix text
let ends_with suffix text = ends_with ~suffix text
