type 'a t = 'a lazy_t

exception Undefined = CamlinternalLazy.Undefined

let force = __force
let force_val = __force
let is_val (suspension : 'a t) = (_magic suspension)._is_forced
let from_fun f = lazy (f ())
let from_val (x : 'a) : 'a t = _magic { _is_forced = true; _thunk = (fun () -> x) }
let map f suspension = lazy (f (force suspension))
let map_val f suspension = if is_val suspension then from_val (f (force suspension)) else map f suspension
let lazy_from_fun = from_fun
let lazy_from_val = from_val
let lazy_is_val = is_val
