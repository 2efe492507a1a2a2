(* What "lazy" makes: a block of a thunk, which forcing turns into a block of the result. As in
   OCaml, a value that could not be taken for either may also stand for itself. *)

let forward (value : 'a) : 'a lazy_t =
  let block = Raw.new_block Raw.forward_tag 1 in
  Raw.set_field block 0 value;
  block

(* Whether a value needs "forward" in order to count as a forced suspension. A float does, since an
   array of suspensions must not be flat. *)
let is_ambiguous value =
  (not (Raw.is_immediate value))
  &&
  let tag = Raw.tag value in
  tag == Raw.lazy_tag || tag == Raw.forward_tag || tag == Raw.float_tag

(* If the thunk fails, the suspension raises "Undefined" from then on. *)
let run_once (suspension : 'a lazy_t) : 'a =
  let thunk : unit -> 'a = Raw.field suspension 0 in
  Raw.set_field suspension 0 (fun () -> raise CamlinternalLazy.Undefined);
  let value = thunk () in
  Raw.set_field suspension 0 value;
  Raw.set_tag suspension Raw.forward_tag;
  value

let run suspension =
  try run_once suspension
  with failure ->
    Raw.set_field suspension 0 (fun () -> raise failure);
    raise failure

let force_by run (suspension : 'a lazy_t) : 'a =
  if Raw.is_immediate suspension then Raw.cast suspension
  else
    let tag = Raw.tag suspension in
    if tag == Raw.forward_tag then Raw.field suspension 0
    else if tag == Raw.lazy_tag then run suspension
    else Raw.cast suspension

let force suspension = force_by run suspension
