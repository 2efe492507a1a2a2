(* Reads by a format. The receiver is called only when all of the format has matched. *)

open Directive
open Scan_source
module Scanning = Scan_source
module Token = Scan_token

type ('a, 'b, 'c, 'd) scanner = ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd, 'd) format6 -> 'c

type ('a, 'b, 'c, 'd) scanner_opt =
  ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd option, 'd) format6 -> 'c

exception Scan_failure of string

let at = Raw_bytes.peek

(* Whether a character is in the set that is written between the brackets of "%[...]". *)
let is_in set c =
  let first = if set.[0] = '^' then 1 else 0 in
  let rec has i =
    if i >= String.length set then false
    else if set.[i] = '%' && (at set (i + 1) = '%' || at set (i + 1) = '@') then
      set.[i + 1] = c || has (i + 2)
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
  let is_zero = has_flag directive '0' && directive.width = absent in
  let token = Token.start source (if is_zero then 0 else bound directive.width) in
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
  | 'c' when is_zero -> Raw.cast (peek source)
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

let rec past_seams text i =
  if at text i = '%' && at text (i + 1) = ',' then past_seams text (i + 2) else i

(* Whether a format has an "@" and a character here. A percent sign is written twice. As in OCaml,
   the signs that open a box and a tag end no set. *)
let has_stop style text i =
  at text i = '@' && i + 1 < String.length text
  && match text.[i + 1] with
     | '%' -> at text (i + 2) = '%'
     | '[' | '{' -> style = 's'
     | _ -> true

(* The values that a format reads, the last first. *)
let rec scan source readers text i values =
  if i = String.length text then values
  else if text.[i] <> '%' then begin
    Token.expect source text.[i];
    scan source readers text (i + 1) values
  end
  else
    let directive = parse text (i + 1) in
    let i = past_seams text directive.after in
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
    | ('s' | '[') when has_stop directive.style text i ->
      let value = read_value source directive (Some text.[i + 1]) in
      scan source readers text (if text.[i + 1] = '%' then i + 3 else i + 2) (kept value)
    | _ -> scan source readers text i (kept (read_value source directive None))

let rec count_readers text i count =
  let percent = next_percent text i in
  if percent = String.length text then count
  else
    match parse text (percent + 1) with
    | { style = 'r'; after; _ } -> count_readers text after (count + 1)
    | { style = '('; inner; after; _ } -> count_readers text after (count_readers inner 0 count)
    | { after; _ } -> count_readers text after count

let scan_with succeeded source failed format =
  let text = string_of_format format in
  let run readers receiver =
    match scan source readers text 0 [] with
    | values -> succeeded receiver values
    | exception ((Scan_failure _ | Failure _ | End_of_file) as failure) ->
      Raw.cast (failed source failure)
    | exception Invalid_argument problem ->
      invalid_arg (problem ^ " in format \"" ^ String.escaped text ^ "\"")
  in
  (* Each "%r" takes its reader before the receiver comes. *)
  let rec take_readers readers count =
    if count = 0 then Raw.cast (run (List.rev readers))
    else Raw.cast (fun reader -> take_readers (reader :: readers) (count - 1))
  in
  take_readers [] (count_readers text 0 0)

(* The receiver is called last, so that it can scan again without using the stack. *)
let receive receiver = function
  | [] -> Raw.cast receiver
  | last :: earlier ->
    Raw.cast (List.fold_right (fun value f -> Raw.cast f value) earlier receiver) last

let kscanf source failed format = scan_with receive source failed format

let with_position source = function
  | Scan_failure problem | Failure problem ->
    let place = string_of_int (position source) in
    Token.fail ("scanf: bad input at char number " ^ place ^ ": " ^ problem)
  | failure -> raise failure

let ksscanf text failed format = kscanf (from_string text) failed format
let bscanf source format = kscanf source with_position format
let sscanf text format = bscanf (from_string text) format
let scanf format = bscanf Scanning.stdin format

let bscanf_opt source format =
  scan_with (fun receiver values -> Some (receive receiver values)) source (fun _ _ -> None) format

let sscanf_opt text format = bscanf_opt (from_string text) format
let scanf_opt format = bscanf_opt Scanning.stdin format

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
