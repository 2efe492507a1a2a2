(* Without Printexc, an uncaught exception is printed more plainly. *)

exception Problem of int * string * float * bool * int list

let () =
  at_exit (fun () -> print_string "at_exit\n");
  raise (Problem (-1, "a \"quoted\" text", 1.5, true, [ 1 ]))
