(* Each function of at_exit runs once, the latest first, even if one of them exits. *)

let () =
  at_exit (fun () -> print_string "first registered\n");
  at_exit (fun () -> print_string "exits again\n"; exit 4);
  at_exit (fun () -> print_string "last registered\n");
  prerr_string "unflushed\n";
  try exit 3 with _ -> print_string "exit raises nothing\n"
