type colour = Red | Mixed of { first : colour; mutable share : int }
type point = { x : int; y : int }
type place = { x : float; name : string }
exception Red of string
module Draw : sig
  val line : ?width:int -> from:point -> colour -> string
  val at : place -> float
  val format : (int -> string, unit, string) format
end = struct
  let line ?(width = 1) ~from (c : colour) =
    match c with Red -> string_of_int (width + from.y) | Mixed m -> string_of_int m.share
  let at (p : place) = p.x
  let format : (int -> string, unit, string) format = "<%d>"
end
let rec even ?(step : int = 1) n = n = 0 || odd ~step (n - step)
and odd ?(step : int = 1) n = n <> 0 && even (n - step)
let draw : colour -> string = Draw.line ~width:2 ~from:{ x = 1; y = 2 }
(* uses *)
let () = print_string (draw Red ^ Printf.sprintf Draw.format 3 ^ string_of_bool (even 4))
let () = print_float (Draw.at { x = 1.5; name = "here" })
