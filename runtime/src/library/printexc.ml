(* Exceptions as text, and backtraces. Those are empty unless the program is compiled with -g. *)

(* With layer extensible-variant *)
type t = exn = ..
(* Without it
type t = exn
*)

let exn_slot_name = Exception.name
let exn_slot_id = Exception.number

let to_string_default failure =
  let at (file, line, column) width what =
    "File \"" ^ file ^ "\", line " ^ string_of_int line ^ ", characters " ^ string_of_int column
    ^ "-" ^ string_of_int (column + width) ^ ": " ^ what
  in
  let show value =
    if Raw.is_float value then string_of_float (Raw.cast value)
    else "\"" ^ String.escaped (Raw.cast value) ^ "\""
  in
  match failure with
  | Out_of_memory -> "Out of memory"
  | Stack_overflow -> "Stack overflow"
  | Match_failure place -> at place 5 "Pattern matching failed"
  | Assert_failure place -> at place 6 "Assertion failed"
  | Undefined_recursive_module place -> at place 6 "Undefined recursive module"
  | _ -> Exception.describe show failure

let printers : (exn -> string option) list ref = ref []
let register_printer printer = printers := printer :: !printers

let rec use_printers failure =
  match (List.find_map (fun printer -> try printer failure with _ -> None) !printers, failure) with
  | None, Fun.Finally_raised cause -> Some ("Fun.Finally_raised: " ^ to_string cause)
  | text, _ -> text

and to_string failure =
  match use_printers failure with
  | Some text -> text
  | None -> to_string_default failure

let print f x =
  try f x
  with failure ->
    prerr_endline ("Uncaught exception: " ^ to_string failure);
    raise failure

let catch f x =
  try f x
  with failure ->
    flush stdout;
    prerr_endline ("Uncaught exception: " ^ to_string failure);
    exit 2

(* Backtraces. An entry, a raw slot and a slot are all one thing, since each entry has one place. *)

type raw_backtrace = Backtrace.t
type raw_backtrace_entry = int
type raw_backtrace_slot = int
type backtrace_slot = int
type location = { filename : string; line_number : int; start_char : int; end_char : int }

let record_backtrace = Backtrace.set_recording
let backtrace_status () = !Backtrace.is_recording
let get_raw_backtrace = Backtrace.current
let get_callstack = Backtrace.call_stack
let raise_with_backtrace = Backtrace.raise_with
let raw_backtrace_to_string = Backtrace.to_string
let print_raw_backtrace channel trace = output_string channel (raw_backtrace_to_string trace)
let get_backtrace () = raw_backtrace_to_string (get_raw_backtrace ())
let print_backtrace channel = output_string channel (get_backtrace ())
let raw_backtrace_entries (trace : raw_backtrace) = Array.copy trace
let raw_backtrace_length (trace : raw_backtrace) = Array.length trace
let backtrace_slots trace = if Array.length trace = 0 then None else Some (Array.copy trace)
let backtrace_slots_of_raw_entry (entry : int) = Some [| entry |]
let convert_raw_backtrace_slot (slot : int) = slot
let get_raw_backtrace_next_slot (_ : int) : int option = None

let get_raw_backtrace_slot (trace : raw_backtrace) i =
  if i < 0 || i >= Array.length trace then
    invalid_arg "Printexc.get_raw_backtrace_slot: index out of bounds";
  trace.(i)

module Slot = struct
  type t = backtrace_slot

  let is_raise = Backtrace.is_raise
  let is_inline (_ : t) = false
  let name slot = Some (Backtrace.place slot).definition
  let format position slot = Some (Backtrace.describe position slot)

  let location slot =
    let { Backtrace.file; line; first; last; _ } = Backtrace.place slot in
    Some { filename = file; line_number = line; start_char = first; end_char = last }
end

(* Uncaught exceptions *)

let default_uncaught_exception_handler failure trace =
  Termination.report_fatal (to_string failure);
  print_raw_backtrace stderr trace;
  flush stderr

let set_uncaught_exception_handler handler =
  Backtrace.has_own_handler := true;
  Termination.uncaught_handler :=
    fun failure ->
      try handler failure !Backtrace.of_uncaught
      with second ->
        let second_trace = get_raw_backtrace () in
        default_uncaught_exception_handler failure !Backtrace.of_uncaught;
        prerr_endline ("Fatal error in uncaught exception handler: exception " ^ to_string second);
        print_raw_backtrace stderr second_trace

let () = Termination.uncaught_handler := fun failure -> Termination.report_fatal (to_string failure)
