(* Interprets a format, whose directives the type checker has matched with the arguments. Nothing
   is written until the last argument has come. *)

(* Where the text goes: how to write part of a string, how to run a printer of "%a" or "%t", and how to flush. *)
type _sink = { _write : string -> int -> int -> unit; _run : (unit -> unit) -> unit; _flush : unit -> unit }

(* Takes the arguments of a format one by one, and then gives "finish" what to do with a sink. *)
let _interpret finish format =
  let rec from text i earlier =
    let percent = _next_percent text i in
    let earlier = if percent = i then earlier else fun sink -> earlier sink; sink._write text i (percent - i) in
    if percent = String.length text then _magic (finish earlier) else take text (_directive text (percent + 1)) earlier
  and take text d earlier =
    let next step = from text d._after (fun sink -> earlier sink; step sink) in
    let written piece = next (fun sink -> sink._write piece 0 (String.length piece)) in
    match d._style with
    | '(' when _has d '_' -> from ("%_d" ^ d._inner ^ _from text d._after) 0 earlier
    | _ when _has d '_' -> next (fun _ -> invalid_arg "Printf: bad conversion %_")
    | _ when d._width = _starred -> _magic (fun n -> take text { d with _width = _given n } earlier)
    | _ when d._precision = _starred -> _magic (fun n -> take text { d with _precision = _given n } earlier)
    | '%' | '@' -> written (String.make 1 d._style)
    | ',' -> from text d._after earlier
    | '!' -> next (fun sink -> sink._flush ())
    | 't' -> _magic (fun printer -> next (fun sink -> sink._run printer))
    | 'a' -> _magic (fun printer value -> next (fun sink -> sink._run (fun out -> printer out value)))
    | '(' -> _magic (fun inner -> from (inner ^ _from text d._after) 0 earlier)
    | '[' -> _magic (fun _ -> next (fun _ -> invalid_arg "Printf: bad conversion %["))
    | _ -> _magic (fun value -> written (_converted d value)) in
  _magic (from (string_of_format format) 0 ignore)

let kfprintf (next : out_channel -> 'd) out (format : ('b, out_channel, unit, 'd) format4) : 'b =
  let sink = { _write = output_substring out; _run = (fun printer -> printer (_magic out)); _flush = (fun () -> flush out) } in
  _interpret (fun write -> write sink; next out) format

let kbprintf (next : Buffer.t -> 'd) b (format : ('b, Buffer.t, unit, 'd) format4) : 'b =
  let sink = { _write = Buffer.add_substring b; _run = (fun printer -> printer (_magic b)); _flush = ignore } in
  _interpret (fun write -> write sink; next b) format

let ksprintf (next : string -> 'd) (format : ('b, unit, string, 'd) format4) : 'b =
  let finish write =
    let b = Buffer.create 32 in
    write { _write = Buffer.add_substring b; _run = (fun printer -> Buffer.add_string b (_magic (printer ()))); _flush = ignore };
    next (Buffer.contents b) in
  _interpret finish format

let ikfprintf (next : 'b -> 'd) (out : 'b) (format : ('a, 'b, 'c, 'd) format4) : 'a = _interpret (fun _ -> next out) format
let ikbprintf (next : Buffer.t -> 'd) b (format : ('b, Buffer.t, unit, 'd) format4) : 'b = ikfprintf next b format
let fprintf out format = kfprintf ignore out format
let printf format = fprintf stdout format
let eprintf format = fprintf stderr format
let bprintf b format = kbprintf ignore b format
let sprintf format = ksprintf (fun text -> text) format
let ifprintf out format = ikfprintf ignore out format
let ibprintf b format = ikbprintf ignore b format
let kprintf = ksprintf
