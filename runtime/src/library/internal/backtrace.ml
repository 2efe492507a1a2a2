(* Backtraces, as backtrace.low records them. With -g a program begins with "start". *)

(* An entry is odd if the code at its place raises. *)
type t = int array

(* backends/src/lower/backtraces.rs makes these. *)
type place = { definition : string; file : string; line : int; first : int; last : int }

external record : bool -> unit = "%record_traces"
external length : unit -> int = "%trace_length"
external entry : int -> int = "%trace_entry"
external restart : exn -> unit = "%restart_trace"
external extend : int -> unit = "%extend_trace"
external list_calls : t -> int = "%list_calls"
external place : int -> place = "%place_of_entry"

(* Recording *)

(* The options are letters with perhaps a number, as in "b", "b=1" and "s=4k,b". *)
let is_asked_for () =
  let options =
    match Sys.getenv_opt "OCAMLRUNPARAM" with None -> Sys.getenv_opt "CAMLRUNPARAM" | some -> some
  in
  let heed so_far option =
    if option = "" || option.[0] <> 'b' then so_far else option <> "b=0" && option <> "b=0x0"
  in
  List.fold_left heed false (String.split_on_char ',' (Option.value options ~default:""))

let is_recording = ref (is_asked_for ())

let set_recording wanted =
  if wanted <> !is_recording then restart Exit;
  is_recording := wanted;
  record wanted

let current () : t = Array.init (length ()) entry

let raise_with failure (trace : t) =
  restart failure;
  for i = 0 to Array.length trace - 1 do extend trace.(i) done;
  try raise_notrace failure with again -> raise again

let call_stack most : t =
  let rec with_room room =
    let calls = Array.make room 0 in
    let count = list_calls calls in
    if count < room || room = most then Array.sub calls 0 count else with_room (min most (2 * room))
  in
  if most <= 0 then [||] else with_room (min most 64)

(* Text *)

let is_raise entry = entry land 1 = 1

let describe position entry =
  let { definition; file; line; first; last } = place entry in
  let what =
    match (is_raise entry, position) with
    | true, 0 -> "Raised at "
    | true, _ -> "Re-raised at "
    | false, 0 -> "Raised by primitive operation at "
    | false, _ -> "Called from "
  in
  what ^ definition ^ " in file \"" ^ file ^ "\", line " ^ string_of_int line ^ ", characters "
  ^ string_of_int first ^ "-" ^ string_of_int last

let to_string (trace : t) =
  String.concat "" (Array.to_list (Array.mapi (fun i entry -> describe i entry ^ "\n") trace))

(* Uncaught exceptions *)

let of_uncaught : t ref = ref [||]

(* A handler that the program has set prints the backtrace itself, if it wants to. *)
let has_own_handler = ref false

let start () =
  record !is_recording;
  Termination.on_uncaught (fun failure ->
      (* The functions of "at_exit" may raise, so this comes before them. *)
      let trace = current () and handler = !Termination.uncaught_handler in
      of_uncaught := trace;
      if not !has_own_handler then
        Termination.uncaught_handler :=
          (fun failure ->
            handler failure;
            prerr_string (to_string trace));
      Termination.give_up failure)
