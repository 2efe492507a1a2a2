(* Sys.time stands still while the program waits, and goes on while it works. *)

let () =
  let before = Sys.time () in
  ignore (input_line (open_in "fifo"));
  let after = Sys.time () in
  Printf.printf "waiting counts: %b\n" (after -. before > 0.25);
  while Sys.time () = after do () done;
  print_endline "working counts"
