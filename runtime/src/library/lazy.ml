(* The representation is in internal/suspension.ml, since a "lazy" pattern needs it too. *)

type 'a t = 'a lazy_t

exception Undefined = CamlinternalLazy.Undefined

let force = Suspension.force
let force_val suspension = Suspension.force_by Suspension.run_once suspension
let is_val suspension = Raw.is_immediate suspension || Raw.tag suspension != Raw.lazy_tag
let from_fun f = lazy (f ())
let from_val x = if Suspension.is_ambiguous x then Suspension.forward x else Raw.cast x
let map f suspension = lazy (f (force suspension))

let map_val f suspension =
  if is_val suspension then from_val (f (force suspension)) else map f suspension

let lazy_from_fun = from_fun
let lazy_from_val = from_val
let lazy_is_val = is_val
