(* A program has no C code, so nothing ever asks for what is registered. *)

let register _ _ = ()
let register_exception = register
