(* The functions that a program has for signals. *)

external set_signal : int -> int -> int = "%set_signal"
external take_signal : int -> bool = "%take_signal"

let handlers : (int -> unit) array = Array.make (Signal_number.last + 1) ignore

(* A signal waits while its own handler runs. *)
let is_handling = Array.make (Signal_number.last + 1) false

let handle number =
  is_handling.(number) <- true;
  match handlers.(number) (Signal_number.of_system number) with
  | () -> is_handling.(number) <- false
  | exception failure ->
    is_handling.(number) <- false;
    raise failure

let rec handle_from number =
  if number <= Signal_number.last then
    if (not is_handling.(number)) && take_signal number then begin
      handle number;
      handle_from 1
    end
    else handle_from (number + 1)

let () = Event.handle_signals := fun () -> handle_from 1

let not_implemented = -38

let install signal (behavior : Signal.behavior) : Signal.behavior =
  let number = Signal_number.to_system signal in
  if number < 0 || number > Signal_number.last then invalid_arg "Sys.signal: unavailable signal";
  let action =
    match behavior with Signal_default -> 0 | Signal_ignore -> 1 | Signal_handle _ -> 2
  in
  let former : Signal.behavior =
    match set_signal number action with
    | 0 -> Signal_default
    | 1 -> Signal_ignore
    | 2 -> Signal_handle handlers.(number)
    | error when error = not_implemented ->
      invalid_arg "Sys.signal: the evaluator and the simulator have no signals"
    | _ -> raise (Sys_error "Invalid argument")
  in
  (match behavior with Signal_handle handler -> handlers.(number) <- handler | _ -> ());
  Signal.run_pending ();
  former
