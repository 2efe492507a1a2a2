(* How a program starts and ends. *)

external _exit : int -> 'a = "%exit"
external _on_overflow : exn -> unit = "%on_overflow"
external _set_last_resort : (exn -> unit) -> unit = "%on_uncaught"

let _last_wishes = ref []
let at_exit (wish : unit -> unit) = _last_wishes := wish :: !_last_wishes

let rec do_at_exit () =
  match !_last_wishes with
  | [] -> flush_all ()
  | wish :: rest -> _last_wishes := rest; wish (); do_at_exit ()

(* The loop shows that nothing comes after, so no code is needed to print a result. *)
let rec _leave status = _exit status; _leave status
let exit status = do_at_exit (); _leave status

(* An exception is its number, its name and its arguments. Their types are not known here. *)
let _exception_name : exn -> string = function
  | CamlinternalLazy.Undefined -> "CamlinternalLazy.Undefined"
  | failure -> _field failure 1

let _describe text failure =
  let argument value =
    if _is_immediate value then string_of_int (_ordinal value) else if _is_string value || _is_float value then text value else "_" in
  let rec arguments block i before =
    if i = _size block then ")" else before ^ argument (_field block i) ^ arguments block (i + 1) ", " in
  let name = _exception_name failure in
  match failure with
  | Match_failure place | Assert_failure place | Undefined_recursive_module place -> name ^ arguments (_magic place) 0 "("
  | _ -> if _size failure = 2 then name else name ^ arguments (_magic failure) 2 "("

let _report_fatal text = prerr_string ("Fatal error: exception " ^ text ^ "\n")

(* Printexc replaces this, so a program that uses that module gets its wording, as in OCaml. *)
let _on_uncaught =
  let text value = if _is_string value then "\"" ^ _magic value ^ "\"" else "_" in
  ref (fun failure -> _report_fatal (_describe text failure))

let __start () =
  _on_overflow Stack_overflow;
  _set_last_resort (fun uncaught ->
      (try do_at_exit () with _ -> ());
      (try flush_all (); !_on_uncaught uncaught; flush_all () with _ -> ());
      _leave 2)

let __finish () : unit = exit 0
let __pause () = flush_all ()
