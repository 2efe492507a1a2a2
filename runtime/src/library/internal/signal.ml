(* Signals. Any program may reach this file, so what few need is in others. *)

type behavior = Signal_default | Signal_ignore | Signal_handle of (int -> unit)

external is_quiet : unit -> bool = "%is_quiet"
external event_handler : unit -> unit -> unit = "%event_handler"

(* A safe point: calls the handlers of the signals that have come, and the finalisers that are
   due. *)
let run_pending () = if not (is_quiet ()) then event_handler () ()

let install = Signal_handler.install
let to_system = Signal_number.to_system
let of_system = Signal_number.of_system
