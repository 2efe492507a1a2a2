(* Interprets a format, whose directives the type checker has matched with the arguments. Nothing
   is written until the last argument has come. *)

(* Nothing here names its values. Opening it makes them ready for the pass that compiles the common
   formats, in just the programs that use this module. *)
open Printf_support
open Directive

(* Where the text goes. *)
type sink = {
  write : string -> int -> int -> unit;
  run : Format_arguments.t -> char -> unit; (* Runs the printer of a "%a" or a "%t" *)
  flush : unit -> unit;
}

let rec print_from sink arguments text i =
  let percent = next_percent text i in
  if percent > i then sink.write text i (percent - i);
  if percent < String.length text then begin
    let directive = parse text (percent + 1) in
    (match directive.style with
     | ',' -> ()
     | '!' -> sink.flush ()
     | 'a' | 't' -> sink.run arguments directive.style
     | '(' when not (has_flag directive '_') ->
       print_from sink arguments (Format_arguments.next arguments) 0
     | _ ->
       let piece = Format_arguments.converted arguments directive in
       sink.write piece 0 (String.length piece));
    print_from sink arguments text directive.after
  end

let print sink text rest = print_from sink { Format_arguments.rest } text 0

let kfprintf next out format =
  let run arguments style = Format_arguments.printed arguments style out in
  let sink = { write = output_substring out; run; flush = (fun () -> flush out) } in
  Format_arguments.take (fun text arguments -> print sink text arguments; next out) format

let kbprintf next buffer format =
  let run arguments style = Format_arguments.printed arguments style buffer in
  let sink = { write = Buffer.add_substring buffer; run; flush = ignore } in
  Format_arguments.take (fun text arguments -> print sink text arguments; next buffer) format

let ksprintf next format =
  let finish text arguments =
    let buffer = Buffer.create 32 in
    let run arguments style =
      Buffer.add_string buffer (Format_arguments.printed arguments style ())
    in
    print { write = Buffer.add_substring buffer; run; flush = ignore } text arguments;
    next (Buffer.contents buffer)
  in
  Format_arguments.take finish format

let kprintf = ksprintf
let ikfprintf next out format = Format_arguments.skip (fun () -> next out) format
let ikbprintf = ikfprintf

(* passes/src/ml/expand_formats.rs knows these five by their names, so none may be an alias. *)
let fprintf out format = kfprintf ignore out format
let printf format = fprintf stdout format
let eprintf format = fprintf stderr format
let bprintf buffer format = kbprintf ignore buffer format
let sprintf format = ksprintf (fun text -> text) format

let ifprintf out format = ikfprintf ignore out format
let ibprintf = ifprintf
