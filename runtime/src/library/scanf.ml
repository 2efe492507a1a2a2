(* Reads by a format. The receiver is called only when all of the format has matched. *)

open Directive
open Scan_source
module Scanning = Scan_source
module Token = Scan_token

type ('a, 'b, 'c, 'd) scanner = ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd, 'd) format6 -> 'c

exception Scan_failure of string

let at = Raw_bytes.peek

(* Whether a character is in the set that is written between the brackets of "%[...]". *)
let is_in set c =
  let first = if set.[0] = '^' then 1 else 0 in
  let rec has i =
    if i >= String.length set then false
    else if set.[i] = '%' && (at set (i + 1) = '%' || at set (i + 1) = '@') then has (i + 1)
    else if at set (i + 1) = '-' && i + 2 < String.length set then
      (set.[i] <= c && c <= set.[i + 2]) || has (i + 3)
    else set.[i] = c || has (i + 1)
  in
  has first <> (first = 1)

let checked_format text model =
  let wanted = outline model in
  if outline text = wanted then Raw.cast text
  else
    failwith
      ("bad input: format type mismatch between " ^ Conversion.quoted_string text ^ " and "
     ^ Conversion.quoted_string model)

(* The value of a directive. "stop" is the character that an "@" after it names, if any. *)
let read_value source directive stop =
  let bound n = if n = absent then max_int else n in
  let token = Token.start source (bound directive.width) in
  let finish () =
    source.tokens <- source.tokens + 1;
    Token.contents token
  in
  let float read =
    read token (bound directive.precision);
    Raw.cast (float_of_string (finish ()))
  in
  let word test =
    Token.keep_while token test stop;
    (match stop with
     | Some c when directive.style = '[' && not (end_of_input source) ->
       if peek source = c then skip source else Token.mismatch c (peek source)
     | Some c -> if Token.offers token (fun found -> found = c) then Token.drop token
     | None -> ());
    Raw.cast (finish ())
  in
  match directive.style with
  | 'n' -> Raw.cast (position source)
  | 'l' -> Raw.cast source.lines
  | 'N' | 'L' -> Raw.cast source.tokens
  | 's' -> word (fun c -> stop <> None || not (Token.is_blank c))
  | '[' -> word (is_in directive.inner)
  | 'S' -> Token.string_literal token; Raw.cast (finish ())
  | 'c' when has_flag directive '0' && directive.width = absent -> Raw.cast (peek source)
  | 'c' -> Token.keep token; Raw.cast (finish ()).[0]
  | 'C' -> Token.char_literal token; Raw.cast (finish ()).[0]
  | 'b' | 'B' -> (
    Token.boolean token;
    match finish () with
    | "true" -> Raw.cast true
    | "false" -> Raw.cast false
    | other -> Token.fail ("invalid boolean '" ^ other ^ "'"))
  | 'F' -> float Token.float_literal
  | 'h' | 'H' -> float Token.hexadecimal_float
  | 'f' | 'e' | 'E' | 'g' | 'G' -> float Token.decimal_float
  | '(' | '{' -> (
    Token.string_literal token;
    try checked_format (finish ()) (outline directive.inner)
    with Failure problem -> Token.fail problem)
  | ('d' | 'i' | 'u' | 'x' | 'X' | 'o') as style -> (
    Token.numeral token style;
    let prefix = match style with 'x' | 'X' -> "0x" | 'o' -> "0o" | 'u' -> "0u" | _ -> "" in
    let text = prefix ^ finish () in
    match directive.size_mark with
    | 'L' -> Raw.cast (Int64.of_string text)
    | 'l' -> Raw.cast (Int32.of_string text)
    | 'n' -> Raw.cast (Nativeint.of_string text)
    | _ -> Raw.cast (int_of_string text))
  | style -> invalid_arg ("scanf: bad conversion \"%" ^ String.make 1 style ^ "\"")

(* Whether a format has an "@" and a character here. A percent sign is written twice. *)
let has_stop text i =
  at text i = '@' && i + 1 < String.length text && (text.[i + 1] <> '%' || at text (i + 2) = '%')

(* The values that a format reads, the last first. *)
let rec scan source readers text i values =
  if i = String.length text then values
  else if text.[i] <> '%' then begin
    Token.expect source text.[i];
    scan source readers text (i + 1) values
  end
  else
    let directive = parse text (i + 1) in
    let i = directive.after in
    let kept value = if has_flag directive '_' then values else value :: values in
    match directive.style with
    | _ when directive.width = starred || directive.precision = starred ->
      invalid_arg "scanf: bad conversion \"%*\""
    | ('%' | '@') as c ->
      Token.expect source c;
      scan source readers text i values
    | ',' -> scan source readers text i values
    | '!' ->
      if end_of_input source then scan source readers text i values
      else Token.fail "end of input not found"
    | 'r' -> scan source (List.tl readers) text i (kept (List.hd readers source))
    | '(' ->
      let inner = read_value source directive None in
      scan source readers (Raw.cast inner ^ Raw_bytes.from text i) 0 (kept inner)
    | ('s' | '[') when has_stop text i ->
      let value = read_value source directive (Some text.[i + 1]) in
      scan source readers text (if text.[i + 1] = '%' then i + 3 else i + 2) (kept value)
    | _ -> scan source readers text i (kept (read_value source directive None))

let kscanf source failed format =
  let text = string_of_format format in
  let run readers receiver =
    match scan source readers text 0 [] with
    | values -> List.fold_right (fun value f -> Raw.cast f value) values receiver
    | exception ((Scan_failure _ | Failure _ | End_of_file) as failure) ->
      Raw.cast (failed source failure)
    | exception Invalid_argument problem ->
      invalid_arg (problem ^ " in format \"" ^ String.escaped text ^ "\"")
  in
  (* Each "%r" takes its reader before the receiver comes. *)
  let rec take_readers readers i =
    let percent = next_percent text i in
    if percent = String.length text then Raw.cast (run (List.rev readers))
    else
      let { style; after; _ } = parse text (percent + 1) in
      if style = 'r' then Raw.cast (fun reader -> take_readers (reader :: readers) after)
      else take_readers readers after
  in
  take_readers [] 0

let with_position source = function
  | Scan_failure problem | Failure problem ->
    let place = string_of_int (position source) in
    Token.fail ("scanf: bad input at char number " ^ place ^ ": " ^ problem)
  | failure -> raise failure

let ksscanf text failed format = kscanf (from_string text) failed format
let bscanf source format = kscanf source with_position format
let sscanf text format = bscanf (from_string text) format
let scanf format = bscanf Scanning.stdin format

(* A channel has one look-ahead, however often it is scanned. *)
let sources : (Stdlib.in_channel * Scanning.in_channel) list ref = ref []

let kfscanf channel failed format =
  if not (List.mem_assq channel !sources) then
    sources := (channel, from_channel channel) :: !sources;
  kscanf (List.assq channel !sources) failed format

let fscanf channel format = kfscanf channel with_position format

(* Reading formats *)

let format_from_string text model =
  try checked_format text (string_of_format model) with Failure problem -> Token.fail problem

let bscanf_format source model receiver =
  let token = Token.start source max_int in
  Token.string_literal token;
  receiver (format_from_string (Token.contents token) model)

let sscanf_format text model receiver = bscanf_format (from_string text) model receiver
let unescaped text = Scanf.sscanf ("\"" ^ text ^ "\"") "%S%!" (fun unescaped -> unescaped)
