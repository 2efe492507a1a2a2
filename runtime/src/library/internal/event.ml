(* What happens at a safe point, once a signal has come or a finaliser is due. The compiler puts
   safe points in a program that reaches this module: see passes/src/cps/safe_points.rs. *)

external on_event : (unit -> unit) -> unit = "%on_event"
external set_event : bool -> unit = "%set_event"

let handle_signals : (unit -> unit) ref = ref ignore
let call_finalisers : (unit -> unit) ref = ref ignore

(* After an exception, what is left is for the next safe point. *)
let attend () =
  set_event false;
  try
    !handle_signals ();
    !call_finalisers ()
  with failure ->
    set_event true;
    raise failure

let () = on_event attend
