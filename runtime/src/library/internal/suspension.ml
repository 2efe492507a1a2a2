(* What "lazy" makes. Forcing replaces the thunk by one that repeats its outcome. *)

type 'a t = { mutable is_forced : bool; mutable thunk : unit -> 'a }

external of_lazy : 'a lazy_t -> 'a t = "%identity"
external to_lazy : 'a t -> 'a lazy_t = "%identity"

let force lazy_value =
  let suspension = of_lazy lazy_value in
  let thunk = suspension.thunk in
  if suspension.is_forced then thunk ()
  else begin
    suspension.thunk <- (fun () -> raise CamlinternalLazy.Undefined);
    let value =
      try thunk ()
      with failure ->
        suspension.thunk <- (fun () -> raise failure);
        raise failure
    in
    suspension.thunk <- (fun () -> value);
    suspension.is_forced <- true;
    value
  end
