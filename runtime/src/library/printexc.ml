(* Exceptions as text. Programs keep no backtraces, so every backtrace is empty. *)

type t = exn

let _printers = ref []
let register_printer (printer : exn -> string option) = _printers := printer :: !_printers
let exn_slot_name = _exception_name
let exn_slot_id (failure : exn) : int = _field failure 0

let to_string_default failure =
  let at (file, line, column) width what =
    "File \"" ^ file ^ "\", line " ^ string_of_int line ^ ", characters " ^ string_of_int column ^ "-"
    ^ string_of_int (column + width) ^ ": " ^ what in
  let text value = if _is_float value then string_of_float (_magic value) else "\"" ^ String.escaped (_magic value) ^ "\"" in
  match failure with
  | Out_of_memory -> "Out of memory"
  | Stack_overflow -> "Stack overflow"
  | Match_failure place -> at place 5 "Pattern matching failed"
  | Assert_failure place -> at place 6 "Assertion failed"
  | Undefined_recursive_module place -> at place 6 "Undefined recursive module"
  | _ -> _describe text failure

let rec use_printers failure =
  match (List.find_map (fun printer -> try printer failure with _ -> None) !_printers, failure) with
  | None, Fun.Finally_raised cause -> Some ("Fun.Finally_raised: " ^ to_string cause)
  | text, _ -> text

and to_string failure = match use_printers failure with Some text -> text | None -> to_string_default failure

let print f x =
  try f x with failure -> prerr_endline ("Uncaught exception: " ^ to_string failure); raise failure

let catch f x =
  try f x with failure -> flush stdout; prerr_endline ("Uncaught exception: " ^ to_string failure); exit 2

let _is_recording = ref false
let record_backtrace wanted = _is_recording := wanted
let backtrace_status () = !_is_recording
let get_backtrace () = ""
let print_backtrace (_ : out_channel) = ()

type raw_backtrace

let get_raw_backtrace () : raw_backtrace = _magic ()
let get_callstack (_ : int) = get_raw_backtrace ()
let raw_backtrace_length (_ : raw_backtrace) = 0
let raw_backtrace_to_string (_ : raw_backtrace) = ""
let print_raw_backtrace (_ : out_channel) (_ : raw_backtrace) = ()
let raise_with_backtrace failure (_ : raw_backtrace) = raise failure
let default_uncaught_exception_handler failure (_ : raw_backtrace) = _report_fatal (to_string failure); flush stderr

let set_uncaught_exception_handler handler =
  _on_uncaught := fun failure ->
    try handler failure (get_raw_backtrace ()) with second ->
      _report_fatal (to_string failure);
      prerr_endline ("Fatal error in uncaught exception handler: exception " ^ to_string second)

let () = set_uncaught_exception_handler default_uncaught_exception_handler
