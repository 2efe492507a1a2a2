(* Sources of characters, with one character of look-ahead. *)

module Scanning = struct
  (* The counts are of what has been read, the look-ahead included. *)
  type in_channel = {
    _name : string;
    _next : unit -> char;
    _close : unit -> unit;
    mutable _ahead : int;
    mutable _characters : int;
    mutable _lines : int;
    mutable _tokens : int;
  }

  type scanbuf = in_channel
  type file_name = string

  (* The look-ahead is a character, or one of these. *)
  let _nothing = -2
  let _end = -1
  let _source _name _next _close = { _name; _next; _close; _ahead = _nothing; _characters = 0; _lines = 0; _tokens = 0 }
  let from_function next = _source "unnamed function" next ignore

  let from_string s =
    let i = ref (-1) in
    _source "unnamed character string" (fun () -> incr i; if !i < String.length s then s.[!i] else raise End_of_file) ignore

  let _on name channel = _source name (fun () -> input_char channel) (fun () -> close_in channel)
  let from_channel channel = _on "unnamed Stdlib input channel" channel
  let stdin = _on "-" stdin
  let stdib = stdin
  let open_in name = if name = "-" then stdin else _on name (open_in name)
  let open_in_bin = open_in
  let from_file = open_in
  let from_file_bin = open_in
  let close_in source = source._close ()
  let name_of_input source = source._name

  let _look source =
    if source._ahead = _nothing then begin
      match source._next () with
      | exception End_of_file -> source._ahead <- _end
      | c ->
        source._ahead <- int_of_char c;
        source._characters <- source._characters + 1;
        if c = '\n' then source._lines <- source._lines + 1
    end;
    source._ahead

  let end_of_input source = _look source = _end
  let beginning_of_input source = source._characters = 0
  let _peek source = if end_of_input source then raise End_of_file else _chr source._ahead
  let _skip source = source._ahead <- _nothing
  let _position source = if source._ahead >= 0 then source._characters - 1 else source._characters
end
