(* Objects are in internal/objects.ml. *)

let copy (self : 'a) : 'a = Raw.cast (Objects.copy (Raw.cast self))
let id self = (Raw.cast self : Objects.t).identity
