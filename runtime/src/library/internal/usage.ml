(* Processor time, in seconds. *)

external milliseconds : unit -> int = "%milliseconds"

(* A "struct timeval". *)
let interval record offset =
  let word = Kernel.word () in
  Kernel.get_float record offset word +. (Kernel.get_float record (offset + word) word /. 1e6)

let own = 0
let of_children = -1

(* That in the program, and that in the kernel. *)
let times whose =
  let usage = Kernel.blank 144 in
  if Kernel.(call2 getrusage (int whose) (address usage)) < 0 && whose = own then
    (float (milliseconds ()) /. 1000., 0.)
  else (interval usage 0, interval usage (2 * Kernel.word ()))
