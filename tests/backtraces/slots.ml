(* The parts of backtraces, the stack of calls, and a handler for uncaught exceptions. *)

open Printexc

let describe position slot =
  let { filename; line_number; start_char; end_char } = Option.get (Slot.location slot) in
  Printf.printf "%s %s:%d:%d-%d %b %b\n%s\n" (Option.get (Slot.name slot)) filename line_number
    start_char end_char (Slot.is_raise slot) (Slot.is_inline slot)
    (Option.get (Slot.format position slot))

let rec descend n most = if n = 0 then [ get_callstack most ] else descend (n - 1) most @ []
let rec fail n = if n = 0 then raise Not_found else 1 + fail (n - 1)

let () =
  List.iter (print_raw_backtrace stdout) (descend 2 100);
  let length depth most = raw_backtrace_length (List.hd (descend depth most)) in
  Printf.printf "%d %d %d\n" (length 5 0) (length 5 3) (length 300 200);
  (try ignore (fail 2000) with _ -> print_int (raw_backtrace_length (get_raw_backtrace ())));
  print_newline ();
  try ignore (fail 1)
  with _ ->
    let trace = get_raw_backtrace () in
    Array.iteri describe (Option.get (backtrace_slots trace));
    let slot = get_raw_backtrace_slot trace 1 in
    describe 1 (convert_raw_backtrace_slot slot);
    assert (get_raw_backtrace_next_slot slot = None);
    let entry = (raw_backtrace_entries trace).(0) in
    Array.iter (describe 5) (Option.get (backtrace_slots_of_raw_entry entry))

let () =
  let first_lines trace = List.init 3 (fun i -> get_raw_backtrace_slot trace i) in
  try
    try ignore (fail 1)
    with failure ->
      let trace = get_raw_backtrace () in
      (try raise Exit with _ -> ());
      raise_with_backtrace failure trace
  with _ ->
    let slots = first_lines (get_raw_backtrace ()) in
    List.iteri (fun i slot -> describe i (convert_raw_backtrace_slot slot)) slots

let () =
  set_uncaught_exception_handler (fun failure trace ->
      Printf.printf "handled %s\n%s%!" (exn_slot_name failure) (raw_backtrace_to_string trace));
  print_int (fail 0)
