(* Interprets a format, whose directives the type checker has matched with the arguments. Nothing
   is written until the last argument has come. *)

(* Nothing here names its values. Opening it makes them ready for the pass that compiles the common
   formats, in just the programs that use this module. *)
open Printf_support
open Directive

(* Where the text goes. *)
type sink = {
  write : string -> int -> int -> unit;
  run : (unit -> unit) -> unit; (* Runs a printer of "%a" or "%t" *)
  flush : unit -> unit;
}

(* Takes the arguments of a format one by one, and then gives "finish" what to do with a sink. The
   type of each step depends on the text of the format, hence the casts. *)
let interpret finish format =
  let rec from text i earlier =
    let percent = next_percent text i in
    let earlier =
      if percent = i then earlier else fun sink -> earlier sink; sink.write text i (percent - i)
    in
    if percent = String.length text then Raw.cast (finish earlier)
    else take text (parse text (percent + 1)) earlier
  and take text directive earlier =
    let next step = from text directive.after (fun sink -> earlier sink; step sink) in
    let written piece = next (fun sink -> sink.write piece 0 (String.length piece)) in
    match directive.style with
    | '(' when has_flag directive '_' ->
      from ("%_d" ^ directive.inner ^ Raw_bytes.from text directive.after) 0 earlier
    | _ when has_flag directive '_' -> next (fun _ -> invalid_arg "Printf: bad conversion %_")
    | _ when directive.width = starred ->
      Raw.cast (fun n -> take text { directive with width = given n } earlier)
    | _ when directive.precision = starred ->
      Raw.cast (fun n -> take text { directive with precision = given n } earlier)
    | '%' | '@' -> written (String.make 1 directive.style)
    | ',' -> from text directive.after earlier
    | '!' -> next (fun sink -> sink.flush ())
    | 't' -> Raw.cast (fun printer -> next (fun sink -> sink.run printer))
    | 'a' ->
      Raw.cast (fun printer value -> next (fun sink -> sink.run (fun out -> printer out value)))
    | '(' -> Raw.cast (fun inner -> from (inner ^ Raw_bytes.from text directive.after) 0 earlier)
    | '[' -> Raw.cast (fun _ -> next (fun _ -> invalid_arg "Printf: bad conversion %["))
    | _ -> Raw.cast (fun value -> written (Conversion.any directive value))
  in
  Raw.cast (from (string_of_format format) 0 ignore)

let kfprintf next out format =
  let run printer = printer (Raw.cast out) in
  let sink = { write = output_substring out; run; flush = (fun () -> flush out) } in
  interpret (fun write -> write sink; next out) format

let kbprintf next buffer format =
  let run printer = printer (Raw.cast buffer) in
  let sink = { write = Buffer.add_substring buffer; run; flush = ignore } in
  interpret (fun write -> write sink; next buffer) format

let ksprintf next format =
  let finish write =
    let buffer = Buffer.create 32 in
    let run printer = Buffer.add_string buffer (Raw.cast (printer ())) in
    write { write = Buffer.add_substring buffer; run; flush = ignore };
    next (Buffer.contents buffer)
  in
  interpret finish format

let kprintf = ksprintf
let ikfprintf next out format = interpret (fun _ -> next out) format
let ikbprintf = ikfprintf

(* passes/src/ml/expand_formats.rs knows these five by their names, so none may be an alias. *)
let fprintf out format = kfprintf ignore out format
let printf format = fprintf stdout format
let eprintf format = fprintf stderr format
let bprintf buffer format = kbprintf ignore buffer format
let sprintf format = ksprintf (fun text -> text) format

let ifprintf out format = ikfprintf ignore out format
let ibprintf = ifprintf
