(* Finalisers and alarms. *)

external register : ('a -> unit) -> 'b -> bool -> unit = "%add_finaliser"
external is_due : unit -> bool = "%is_finaliser_due"

(* A function, and the next time its argument. *)
external take_due : unit -> 'a = "%take_due"

(* One finaliser waits for the end of another, unless that has released it. *)
let is_running = ref false

let release () =
  is_running := false;
  if is_due () then Event.set_event true

let rec call_due () =
  if (not !is_running) && is_due () then begin
    let finaliser : unit -> unit = take_due () in
    let argument = take_due () in
    is_running := true;
    (try finaliser argument with failure -> release (); raise failure);
    is_running := false;
    call_due ()
  end

let () = Event.call_finalisers := call_due

let check value =
  let is_empty () = (not (Raw.is_string value)) && Raw.size value = 0 in
  if Raw.is_immediate value || Raw.is_float value || is_empty () then invalid_arg "Gc.finalise"

let at_first_death (finaliser : 'a -> unit) (value : 'a) =
  check value;
  register finaliser value false

let at_last_death (finaliser : unit -> unit) value =
  check value;
  register finaliser value true

(* Each major collection finds a block dead that nothing but its finaliser knows of. *)
let rec ring_while is_active action =
  let ring _ =
    if !is_active then begin
      ring_while is_active action;
      action ()
    end
  in
  register ring (ref 0) false
