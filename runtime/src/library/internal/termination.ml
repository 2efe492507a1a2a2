(* How a program ends, by "exit" or by an exception that nothing catches. *)

external exit_process : int -> 'a = "%exit"
external on_overflow : exn -> unit = "%on_overflow"
external on_uncaught : (exn -> unit) -> unit = "%on_uncaught"

let last_wishes : (unit -> unit) list ref = ref []
let at_exit wish = last_wishes := wish :: !last_wishes

let rec do_at_exit () =
  match !last_wishes with
  | [] -> flush_all ()
  | wish :: rest ->
    last_wishes := rest;
    wish ();
    do_at_exit ()

(* The loop shows that nothing comes after, so no code is needed to print a result. *)
let rec leave status = exit_process status; leave status
let exit status = do_at_exit (); leave status
let report_fatal text = prerr_string ("Fatal error: exception " ^ text ^ "\n")

(* Printexc replaces this, so a program that uses that module gets its wording, as in OCaml. *)
let uncaught_handler =
  let show value = if Raw.is_string value then "\"" ^ Raw.cast value ^ "\"" else "_" in
  ref (fun failure -> report_fatal (Exception.describe show failure))

let give_up uncaught =
  (try do_at_exit () with _ -> ());
  (try flush_all (); !uncaught_handler uncaught; flush_all () with _ -> ());
  leave 2

let install_handlers () =
  on_overflow Stack_overflow;
  on_uncaught give_up
