(* The representation is in internal/suspension.ml, since a "lazy" pattern needs it too. *)

type 'a t = 'a lazy_t

exception Undefined = CamlinternalLazy.Undefined

let force = Suspension.force
let force_val = Suspension.force
let is_val suspension = (Suspension.of_lazy suspension).Suspension.is_forced
let from_fun f = lazy (f ())
let from_val x = Suspension.to_lazy { Suspension.is_forced = true; thunk = (fun () -> x) }
let map f suspension = lazy (f (force suspension))

let map_val f suspension =
  if is_val suspension then from_val (f (force suspension)) else map f suspension

let lazy_from_fun = from_fun
let lazy_from_val = from_val
let lazy_is_val = is_val
