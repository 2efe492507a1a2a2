(* A program cannot tell when the collector runs, so asking for a collection does nothing. *)

let minor () = ()
let major () = ()
let full_major () = ()
let compact () = ()
