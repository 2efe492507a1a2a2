(* A handler for uncaught exceptions, which itself fails. *)

let () =
  Printexc.set_uncaught_exception_handler (fun failure _ -> print_endline ("handling " ^ Printexc.to_string failure); raise Exit);
  failwith "lost"
