(* Exceptions as text, and an uncaught one that has a printer. *)

open Check

exception Plain
exception Many of int * string * float * char * bool * unit * int list * int option * int64
exception Boxed of (int * int)
exception Own of int
module Inner = struct exception Nested of string end
exception Alias = Inner.Nested

let () =
  let exception Local of int in
  List.iter (fun failure -> line (Printexc.exn_slot_name failure) [ Printexc.to_string failure ])
    [ Plain; Many (-1, "a\"\n", 1.5, 'a', true, (), [], Some 1, 1L); Boxed (1, 2); Alias "s"; Local 1;
      Exit; Not_found; Failure "f"; Invalid_argument "i"; End_of_file; Division_by_zero; Sys_error "s"; Sys_blocked_io; Out_of_memory;
      Stack_overflow; Match_failure ("f", 1, 2); Assert_failure ("f", 1, 2); Undefined_recursive_module ("f", 1, 2); Queue.Empty;
      Stack.Empty; Lazy.Undefined; Sys.Break; Scanf.Scan_failure "s"; Fun.Finally_raised Exit ]

let () =
  let open Printexc in
  each "raising" unit (fun f -> f ())
    [ (fun () -> failwith "a"); (fun () -> invalid_arg "b"); (fun () -> raise_notrace Exit); (fun () -> assert false);
      (fun () -> raise_with_backtrace Plain (get_raw_backtrace ())); (fun () -> print raise Plain); print ignore; catch ignore ];
  each "exn_slot_id" bool Fun.id [ exn_slot_id (Own 1) = exn_slot_id (Own 2); exn_slot_id Plain = exn_slot_id Exit ];
  show "backtraces" (list string) (fun () ->
      print_backtrace stdout;
      print_raw_backtrace stdout (get_callstack 0);
      [ get_backtrace (); raw_backtrace_to_string (get_callstack 0); int (raw_backtrace_length (get_callstack 0)) ]);
  each "record_backtrace" bool (fun wanted -> record_backtrace wanted; backtrace_status ()) [ true; false ];
  register_printer (function Own n -> Some ("own " ^ int n) | _ -> None);
  register_printer (function Own 1 -> Some "the later printer" | Own 2 -> raise Exit | _ -> None);
  each "printers" (list Fun.id) (fun e -> [ to_string e; to_string_default e; option Fun.id (use_printers e) ]) [ Own 1; Own 2; Plain ];
  at_exit (fun () -> prerr_endline "at_exit comes first");
  print_string "unflushed\n";
  raise (Own 3)
