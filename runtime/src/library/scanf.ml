(* Reads by a format. The receiver is called only when all of the format has matched. *)

open Printf
open Scanning

type ('a, 'b, 'c, 'd) scanner = ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd, 'd) format6 -> 'c

(* Whether a character is in the set that is written between the brackets of "%[...]". *)
let _is_in set c =
  let first = if set.[0] = '^' then 1 else 0 in
  let rec has i =
    i < String.length set
    && if (set.[i] = '%' && (_at set (i + 1) = '%' || _at set (i + 1) = '@')) then has (i + 1)
       else if _at set (i + 1) = '-' && i + 2 < String.length set then set.[i] <= c && c <= set.[i + 2] || has (i + 3)
       else set.[i] = c || has (i + 1) in
  has first <> (first = 1)

let _checked_format text model =
  let wanted = _outline model in
  if _outline text = wanted then _magic text
  else failwith (sprintf "bad input: format type mismatch between %S and %S" text model)

(* The value of a directive. "stop" is the character that an "@" after it names, if any. *)
let _value source d stop =
  let bound n = if n = _absent then max_int else n in
  let t = { _source = source; _text = Buffer.create 16; _room = bound d._width } in
  let token () = source._tokens <- source._tokens + 1; Buffer.contents t._text in
  let real read = read t (bound d._precision); _magic (float_of_string (token ())) in
  let word test =
    _until t test stop;
    (match stop with
     | Some c when d._style = '[' && not (end_of_input source) ->
       if _peek source = c then _skip source else _mismatch c (_peek source)
     | Some c -> if _offers t (fun found -> found = c) then _drop t
     | None -> ());
    _magic (token ()) in
  match d._style with
  | 'n' -> _magic (_position source)
  | 'l' -> _magic source._lines
  | 'N' | 'L' -> _magic source._tokens
  | 's' -> word (fun c -> stop <> None || not (_is_blank c))
  | '[' -> word (_is_in d._inner)
  | 'S' -> _string_literal t; _magic (token ())
  | 'c' when _has d '0' && d._width = _absent -> _magic (_peek source)
  | 'c' -> _keep t; _magic (token ()).[0]
  | 'C' -> _char_literal t; _magic (token ()).[0]
  | 'b' | 'B' -> (
    _boolean t;
    match token () with "true" -> _magic true | "false" -> _magic false | other -> _bad ("invalid boolean '" ^ other ^ "'"))
  | 'F' -> real _float_literal
  | 'h' | 'H' -> real _hexadecimal_float
  | 'f' | 'e' | 'E' | 'g' | 'G' -> real _decimal_float
  | '(' | '{' -> _string_literal t; (try _checked_format (token ()) (_outline d._inner) with Failure problem -> _bad problem)
  | 'd' | 'i' | 'u' | 'x' | 'X' | 'o' -> (
    _numeral t d._style;
    let text = (match d._style with 'x' | 'X' -> "0x" | 'o' -> "0o" | 'u' -> "0u" | _ -> "") ^ token () in
    match d._size_mark with
    | 'L' -> _magic (Int64.of_string text)
    | 'l' -> _magic (Int32.of_string text)
    | _ -> _magic (int_of_string text))
  | style -> invalid_arg ("scanf: bad conversion \"%" ^ String.make 1 style ^ "\"")

(* The values that a format reads, the last first. *)
let rec _scan source readers text i values =
  if i = String.length text then values
  else if text.[i] <> '%' then begin _expect source text.[i]; _scan source readers text (i + 1) values end
  else
    let d = _directive text (i + 1) in
    let i = d._after and kept value = if _has d '_' then values else value :: values in
    match d._style with
    | _ when d._width = _starred || d._precision = _starred -> invalid_arg "scanf: bad conversion \"%*\""
    | ('%' | '@') as c -> _expect source c; _scan source readers text i values
    | ',' -> _scan source readers text i values
    | '!' -> if end_of_input source then _scan source readers text i values else _bad "end of input not found"
    | 'r' -> _scan source (List.tl readers) text i (kept (List.hd readers source))
    | '(' -> let inner = _value source d None in _scan source readers (_magic inner ^ _from text i) 0 (kept inner)
    | ('s' | '[') when _at text i = '@' && i + 1 < String.length text && (text.[i + 1] <> '%' || _at text (i + 2) = '%') ->
      let value = _value source d (Some text.[i + 1]) in
      _scan source readers text (if text.[i + 1] = '%' then i + 3 else i + 2) (kept value)
    | _ -> _scan source readers text i (kept (_value source d None))

let kscanf source (failed : Scanning.in_channel -> exn -> 'd) : ('a, 'b, 'c, 'd) scanner =
 fun format ->
  let text = string_of_format format in
  let run readers receiver =
    match _scan source readers text 0 [] with
    | values -> List.fold_right (fun value f -> _magic f value) values receiver
    | exception ((Scan_failure _ | Failure _ | End_of_file) as failure) -> _magic (failed source failure)
    | exception Invalid_argument problem -> invalid_arg (problem ^ " in format \"" ^ String.escaped text ^ "\"") in
  (* Each "%r" takes its reader before the receiver comes. *)
  let rec take_readers readers i =
    let percent = _next_percent text i in
    if percent = String.length text then _magic (run (List.rev readers))
    else
      let d = _directive text (percent + 1) in
      if d._style = 'r' then _magic (fun reader -> take_readers (reader :: readers) d._after) else take_readers readers d._after in
  take_readers [] 0

let _with_position source = function
  | Scan_failure problem | Failure problem ->
    _bad ("scanf: bad input at char number " ^ string_of_int (_position source) ^ ": " ^ problem)
  | failure -> raise failure

let ksscanf text failed format = kscanf (from_string text) failed format
let bscanf source format = kscanf source _with_position format
let sscanf text format = bscanf (from_string text) format
let scanf format = bscanf Scanning.stdin format

(* A channel has one look-ahead, however often it is scanned. *)
let _known = ref []

let kfscanf channel failed format =
  if not (List.mem_assq channel !_known) then _known := (channel, from_channel channel) :: !_known;
  kscanf (List.assq channel !_known) failed format

let fscanf channel format = kfscanf channel _with_position format

let format_from_string text (model : ('a, 'b, 'c, 'd, 'e, 'f) format6) : ('a, 'b, 'c, 'd, 'e, 'f) format6 =
  try _checked_format text (string_of_format model) with Failure problem -> _bad problem

let bscanf_format source model receiver =
  let t = { _source = source; _text = Buffer.create 16; _room = max_int } in
  _string_literal t;
  receiver (format_from_string (Buffer.contents t._text) model)

let sscanf_format text model receiver = bscanf_format (from_string text) model receiver
let unescaped text = sscanf ("\"" ^ text ^ "\"") "%S%!" (fun s -> s)
