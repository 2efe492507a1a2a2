(* Scanf.Scanning: sources of characters, with one character of look-ahead. *)

(* The counts are of what has been read, the look-ahead included. *)
type in_channel = {
  name : string;
  next : unit -> char;
  close : unit -> unit;
  mutable ahead : int;
  mutable characters : int;
  mutable lines : int;
  mutable tokens : int;
}

type scanbuf = in_channel
type file_name = string

(* The look-ahead is a character, or one of these. *)
let nothing = -2
let the_end = -1

let make name next close =
  { name; next; close; ahead = nothing; characters = 0; lines = 0; tokens = 0 }

let from_function next = make "unnamed function" next ignore

let from_string text =
  let i = ref (-1) in
  let next () =
    incr i;
    if !i < String.length text then text.[!i] else raise End_of_file
  in
  make "unnamed character string" next ignore

let on_channel name channel = make name (fun () -> input_char channel) (fun () -> close_in channel)
let from_channel channel = on_channel "unnamed Stdlib input channel" channel
let stdin = on_channel "-" stdin
let stdib = stdin
let open_in name = if name = "-" then stdin else on_channel name (open_in name)
let open_in_bin = open_in
let from_file = open_in
let from_file_bin = open_in
let close_in source = source.close ()
let name_of_input source = source.name

let look source =
  if source.ahead = nothing then begin
    match source.next () with
    | exception End_of_file -> source.ahead <- the_end
    | c ->
      source.ahead <- int_of_char c;
      source.characters <- source.characters + 1;
      if c = '\n' then source.lines <- source.lines + 1
  end;
  source.ahead

let end_of_input source = look source = the_end
let beginning_of_input source = source.characters = 0
let peek source = if end_of_input source then raise End_of_file else Raw.char source.ahead
let skip source = source.ahead <- nothing
let position source = if source.ahead >= 0 then source.characters - 1 else source.characters

let sees source test =
  let ahead = look source in
  ahead >= 0 && test (Raw.char ahead)
