(* Reads by a format, with one character of look-ahead. *)

module Scanning = struct
  type in_channel = { _next : unit -> char; _close : unit -> unit; mutable _ahead : int; mutable _count : int }
  type scanbuf = in_channel
  type file_name = string

  (* The look-ahead is a character, or one of these. *)
  let _nothing = -2
  let _end = -1

  let from_function next = { _next = next; _close = ignore; _ahead = _nothing; _count = 0 }

  let from_string s =
    let i = ref (-1) in
    from_function (fun () -> incr i; if !i < String.length s then s.[!i] else raise End_of_file)

  let _on channel = { (from_function (fun () -> input_char channel)) with _close = (fun () -> close_in channel) }
  let _known = ref []

  (* A channel has one look-ahead, however often it is scanned. *)
  let from_channel channel =
    if not (List.mem_assq channel !_known) then _known := (channel, _on channel) :: !_known;
    List.assq channel !_known

  let open_in name = _on (open_in name)
  let open_in_bin = open_in
  let from_file = open_in
  let from_file_bin = open_in
  let close_in source = source._close ()
  let stdin = from_channel stdin
  let stdib = stdin

  let _peek source =
    if source._ahead = _nothing then source._ahead <- (try int_of_char (source._next ()) with End_of_file -> _end);
    source._ahead

  let end_of_input source = _peek source = _end
  let beginning_of_input source = source._count = 0
end

open Scanning

type ('a, 'b, 'c, 'd) scanner = ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd, 'd) format6 -> 'c

exception Scan_failure of string

let _bad source problem =
  raise (Scan_failure (Printf.sprintf "scanf: bad input at char number %d: %s" source.Scanning._count problem))

let _peek source = if Scanning.end_of_input source then raise End_of_file else _chr source._ahead
let _take source = let c = _peek source in source._ahead <- Scanning._nothing; source._count <- source._count + 1; c
let _sees source test = not (Scanning.end_of_input source) && test (_peek source)
let _is_blank = function ' ' | '\t' | '\n' | '\r' -> true | _ -> false

let _expect source c =
  if c = '\n' && _peek source = '\r' then ignore (_take source);
  if _peek source = c then ignore (_take source) else _bad source (Printf.sprintf "looking for %C, found %C" c (_peek source))

(* The byte that the text after a backslash stands for. *)
let _escape source =
  let code prefix = _chr (int_of_string (prefix ^ String.init 2 (fun _ -> _take source)) land 255) in
  match _take source with
  | 'n' -> '\n' | 't' -> '\t' | 'r' -> '\r' | 'b' -> '\b'
  | 'x' -> code "0x"
  | '0' .. '9' as first -> code (String.make 1 first)
  | c -> c

(* One token of at most so many characters. "stop" is the character that "@" names, if any. *)
let _token source width style in_set stop =
  let token = Buffer.create 16 in
  let one test = Buffer.length token < width && _sees source test && (Buffer.add_char token (_take source); true) in
  let many test = while one test do () done in
  let among characters = one (String.contains characters) in
  let digits base = many (fun c -> _digit_value c < base || c = '_') in
  let some_digits base name =
    if _digit_value (_peek source) >= base then _bad source (Printf.sprintf "character %C is not %s digit" (_peek source) name);
    digits base in
  let until test = many (fun c -> test c && Some c <> stop); if _sees source (fun c -> Some c = stop) then ignore (_take source) in
  let quoted () = let c = _take source in if c = '\\' then _escape source else c in
  (match style with
   | 'd' | 'u' -> ignore (among "+-"); some_digits 10 "a decimal"
   | 'x' | 'X' -> some_digits 16 "an hexadecimal"
   | 'o' -> some_digits 8 "an octal"
   | 'i' -> ignore (among "+-"); if not (among "0") then some_digits 10 "a decimal" else if among "xX" then digits 16 else (ignore (among "ob"); digits 10)
   | 's' -> until (fun c -> stop <> None || not (_is_blank c))
   | '[' -> until in_set
   | 'c' -> Buffer.add_char token (if width = 0 then _peek source else _take source)
   | 'C' -> _expect source '\''; Buffer.add_char token (quoted ()); _expect source '\''
   | 'S' -> _expect source '"'; while _peek source <> '"' do Buffer.add_char token (quoted ()) done; _expect source '"'
   | 'b' | 'B' -> String.iter (fun c -> ignore (one (( = ) c))) (if _peek source = 't' then "true" else "false")
   | _ ->
     ignore (_peek source, among "+-");
     digits 10;
     if among "." then digits 10;
     if among "eE" then begin ignore (among "+-"); digits 10 end);
  Buffer.contents token

let _value source size style token =
  let text = match style with 'x' | 'X' -> "0x" ^ token | 'o' -> "0o" ^ token | 'u' -> "0u" ^ token | _ -> token in
  match style with
  | 's' | 'S' | '[' -> _magic token
  | 'c' | 'C' -> _magic token.[0]
  | 'b' | 'B' -> (match bool_of_string_opt token with Some truth -> _magic truth | None -> _bad source "invalid boolean")
  | 'd' | 'i' | 'u' | 'x' | 'X' | 'o' ->
    if size = 'L' then _magic (Int64.of_string text) else if size = 'l' then _magic (Int32.of_string text) else _magic (int_of_string text)
  | _ -> _magic (float_of_string token)

(* The test that "[...]" at i stands for, and where it ends. *)
let _set text i =
  let first = if text.[i + 1] = '^' then i + 2 else i + 1 in
  let last = String.index_from text (first + 1) ']' in
  let rec has c j =
    j < last && if text.[j + 1] = '-' && j + 2 < last then text.[j] <= c && c <= text.[j + 2] || has c (j + 3) else text.[j] = c || has c (j + 1) in
  ((fun c -> has c first <> (first = i + 2)), last)

(* The values that a format reads, the last first. *)
let rec _scan source text i values =
  if i >= String.length text then values
  else
    match text.[i] with
    | ' ' -> while _sees source _is_blank do ignore (_take source) done; _scan source text (i + 1) values
    | '%' -> _directive source text (i + 1) values
    | c -> _expect source c; _scan source text (i + 1) values

and _directive source text i values =
  let is_skipped = text.[i] = '_' in
  let first = if is_skipped then i + 1 else i in
  let past test i = String._scan text 1 i (fun c -> not (test c)) in
  let digits_end = past (fun c -> _digit_value c < 10) first in
  let width = if digits_end = first then max_int else int_of_string (String.sub text first (digits_end - first)) in
  let size = past (fun c -> _digit_value c < 10 || c = '.') digits_end in
  let i = if String.contains "lL" text.[size] && String.contains "diuxXo" (_at text (size + 1)) then size + 1 else size in
  let next value i = _scan source text (i + 1) (if is_skipped then values else value :: values) in
  match text.[i] with
  | ('%' | '@') as c -> _expect source c; _scan source text (i + 1) values
  | ',' -> _scan source text (i + 1) values
  | '!' -> if Scanning.end_of_input source then _scan source text (i + 1) values else _bad source "end of input not found"
  | 'n' -> next (_magic source.Scanning._count) i
  | style ->
    let in_set, i = if style = '[' then _set text i else ((fun _ -> true), i) in
    let has_stop = (style = 's' || style = '[') && _at text (i + 1) = '@' && i + 2 < String.length text in
    let token = _token source width style in_set (if has_stop then Some text.[i + 2] else None) in
    next (_value source text.[size] style token) (if has_stop then i + 2 else i)

let kscanf source (failed : Scanning.in_channel -> exn -> 'd) : ('a, 'b, 'c, 'd) scanner =
 fun format ->
  _magic (fun receiver ->
      match _scan source (string_of_format format) 0 [] with
      | values -> List.fold_right (fun value f -> _magic f value) values receiver
      | exception failure -> _magic (failed source failure))

let ksscanf text failed format = kscanf (Scanning.from_string text) failed format
let bscanf source format = kscanf source (fun _ failure -> raise failure) format
let sscanf text format = bscanf (Scanning.from_string text) format
let scanf format = bscanf Scanning.stdin format
let fscanf channel format = bscanf (Scanning.from_channel channel) format
let unescaped text = sscanf ("\"" ^ text ^ "\"") "%S%!" (fun s -> s)
