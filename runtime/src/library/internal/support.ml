(* What passes put calls of into any program. Each value is compiled for every program, and a pass
   names it with two underscores in front. *)

(* It comes first. The passes lay out values as OCaml does in a program that has it. *)
let like_ocaml = Raw.like_ocaml ()

let array_length = Raw.array_length
let array_get = Raw.array_get

(* Completes an array literal, which is not empty. *)
let array boxed =
  if Raw.is_float (Raw.field boxed 0) then begin
    let flat = Raw.new_flat (Raw.size boxed) in
    for i = 0 to Raw.size boxed - 1 do Raw.flat_set flat i (Raw.field boxed i) done;
    flat
  end
  else boxed

let new_exception = Exception.new_identity
let force = Suspension.force

(* Completes a value of a "let rec". *)
let overwrite blank model =
  Raw.set_tag blank (Raw.tag model);
  for i = 0 to Raw.size model - 1 do Raw.set_field blank i (Raw.field model i) done

let start = Termination.install_handlers
let finish () : unit = exit 0

(* Ends a phrase of a session. *)
let pause () = flush_all ()
