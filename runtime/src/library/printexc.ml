(* Compiled programs keep no backtraces. *)

let _printers = ref []
let register_printer (printer : exn -> string option) = _printers := printer :: !_printers
let use_printers failure = List.find_map (fun printer -> try printer failure with _ -> None) !_printers
let exn_slot_name (failure : exn) : string = _field failure 1

let to_string_default failure =
  let at (file, line, column) width what =
    Printf.sprintf "File \"%s\", line %d, characters %d-%d: %s" file line column (column + width) what in
  let text value = if _is_float value then string_of_float (_magic value) else "\"" ^ String.escaped (_magic value) ^ "\"" in
  match failure with
  | Out_of_memory -> "Out of memory"
  | Stack_overflow -> "Stack overflow"
  | Match_failure place -> at place 5 "Pattern matching failed"
  | Assert_failure place -> at place 6 "Assertion failed"
  | _ -> _describe text failure

let to_string failure = match use_printers failure with Some text -> text | None -> to_string_default failure

let print f x =
  try f x with failure -> prerr_endline ("Uncaught exception: " ^ to_string failure); raise failure

let catch f x =
  try f x with failure -> flush stdout; prerr_endline ("Uncaught exception: " ^ to_string failure); exit 2

let _is_recording = ref false
let record_backtrace wanted = _is_recording := wanted
let backtrace_status () = !_is_recording
let get_backtrace () = ""
let print_backtrace (_ : out_channel) = ()
