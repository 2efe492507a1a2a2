(* Exceptions as text. Programs keep no backtraces, so every backtrace is empty. *)

type t = exn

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

(* Backtraces *)

type raw_backtrace = unit

let is_recording = ref false
let record_backtrace wanted = is_recording := wanted
let backtrace_status () = !is_recording
let get_backtrace () = ""
let print_backtrace _ = ()
let get_raw_backtrace () = ()
let get_callstack _ = ()
let raw_backtrace_length _ = 0
let raw_backtrace_to_string _ = ""
let print_raw_backtrace _ _ = ()
let raise_with_backtrace failure _ = raise failure

(* Uncaught exceptions *)

let default_uncaught_exception_handler failure _ =
  Termination.report_fatal (to_string failure);
  flush stderr

let set_uncaught_exception_handler handler =
  Termination.uncaught_handler :=
    fun failure ->
      try handler failure (get_raw_backtrace ())
      with second ->
        Termination.report_fatal (to_string failure);
        prerr_endline ("Fatal error in uncaught exception handler: exception " ^ to_string second)

let () = set_uncaught_exception_handler default_uncaught_exception_handler
