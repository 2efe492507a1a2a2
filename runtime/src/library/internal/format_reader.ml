(* Reads the parts of a format for Format_tree, and refuses what OCaml refuses, in its words. *)

(* What is left of a format, or of one within it. A strict reader refuses what has no effect. *)
type t = { text : string; is_strict : bool; mutable next : int; stop : int }

type amount = Absent | Starred | Given of int

type directive = {
  percent : int;
  flags : string;
  width : amount;
  precision : amount;
  is_precision_negative : bool;
  style : char;
  after_style : int;
}

let quoted text = "\"" ^ String.escaped text ^ "\""
let shown character = "'" ^ Char.escaped character ^ "'"
let fail reader problem = failwith ("invalid format " ^ quoted reader.text ^ ": " ^ problem)
let fail_at reader place problem = Directive.malformed reader.text place problem
let cut_short reader = fail_at reader reader.stop "unexpected end of format"
let is_over reader = reader.next >= reader.stop
let peek reader = if is_over reader then None else Some reader.text.[reader.next]
let advance reader = reader.next <- reader.next + 1
let since reader start = String.sub reader.text start (reader.next - start)
let eat reader wanted = peek reader = Some wanted && (advance reader; true)
let current reader = if is_over reader then cut_short reader else reader.text.[reader.next]

let take reader =
  let character = current reader in
  advance reader;
  character

let is_at_digit reader = match peek reader with Some '0' .. '9' -> true | _ -> false

let natural reader =
  let rec read n =
    match current reader with
    | '0' .. '9' as digit ->
      let n = (10 * n) + Char.code digit - Char.code '0' in
      if n > Sys.max_string_length then
        fail reader
          ("integer " ^ string_of_int n ^ " is greater than the limit "
          ^ string_of_int Sys.max_string_length);
      advance reader;
      read n
    | _ -> n
  in
  read 0

(* Directives *)

let has directive flag = String.contains directive.flags flag

let clash reader directive option other =
  let { percent; after_style; _ } = directive in
  let whole = String.sub reader.text percent (after_style - percent) in
  fail_at reader percent
    (option ^ " is incompatible with " ^ shown other ^ " in sub-format " ^ quoted whole)

let flags reader =
  let start = reader.next in
  ignore (eat reader '_');
  while String.contains "0-+# " (current reader) do
    let flag = current reader in
    if reader.is_strict && String.contains (since reader start) flag then
      fail_at reader reader.next ("duplicate flag " ^ shown flag);
    advance reader
  done;
  since reader start

let amount reader =
  if eat reader '*' then Starred else if is_at_digit reader then Given (natural reader) else Absent

(* With whether it has a minus sign. *)
let precision reader =
  let point = reader.next in
  if not (eat reader '.') then (Absent, false)
  else
    match current reader with
    | '0' .. '9' | '*' -> (amount reader, false)
    | _ when reader.is_strict -> fail_at reader point "'.' without precision"
    | ('+' | '-') as sign ->
      advance reader;
      (Given (natural reader), sign = '-')
    | _ -> (Given 0, false)

(* From a percent sign to the letter of its style. *)
let directive reader =
  let percent = reader.next in
  advance reader;
  let flags = flags reader in
  let is_left = String.contains flags '-' and is_zeroed = String.contains flags '0' in
  if reader.is_strict && is_left && is_zeroed then
    fail_at reader percent
      ("0 is incompatible with '-' in sub-format " ^ quoted (since reader percent));
  let width =
    match amount reader with
    | Absent when is_left && reader.is_strict ->
      fail_at reader (reader.next - 1) "'-' without padding"
    | Absent when is_zeroed && not is_left -> Given 0
    | width -> width
  in
  let precision, is_precision_negative = precision reader in
  let style = take reader in
  { percent; flags; width; precision; is_precision_negative; style; after_style = reader.next }

(* A bit for each character of the set whose opening bracket has been read. *)
let character_set reader =
  let bits = Bytes.make 32 '\000' in
  let add low high =
    for code = Char.code low to Char.code high do
      let byte = Bytes.get_uint8 bits (code / 8) in
      Bytes.set_uint8 bits (code / 8) (byte lor (1 lsl (code mod 8)))
    done
  in
  let lone_percent place =
    fail reader
      ("'%' alone is not accepted in character sets, use %% instead at position "
      ^ string_of_int place ^ ".")
  in
  let rec members () =
    match take reader with
    | ']' -> ()
    | '-' -> add '-' '-'; members ()
    | first -> after first
  and after first =
    match take reader with
    | ']' -> add first first
    | '-' -> range first
    | ('%' | '@') as escaped when first = '%' -> add escaped escaped; members ()
    | _ when first = '%' -> lone_percent (reader.next - 1)
    | second -> add first first; after second
  and range first =
    match take reader with
    | ']' -> add first first; add '-' '-'
    | '%' -> (
      match take reader with
      | ('%' | '@') as last -> add first last; members ()
      | _ -> lone_percent (reader.next - 2))
    | last -> add first last; members ()
  in
  let is_complement = eat reader '^' in
  after (take reader);
  let flipped byte = Char.chr (Char.code byte lxor 255) in
  Bytes.to_string (if is_complement then Bytes.map flipped bits else bits)

(* A reader of what comes before a percent sign and "closer". This one moves past them. *)
let rec nested reader closer =
  let start = reader.next in
  let rec search () =
    if is_over reader then
      fail reader
        ("unclosed sub-format, expected \"%" ^ String.make 1 closer ^ "\" at character number "
        ^ string_of_int reader.stop)
    else if take reader <> '%' then search ()
    else
      let is_skipped = eat reader '_' in
      match take reader with
      | '(' -> ignore (nested reader ')'); search ()
      | '{' -> ignore (nested reader '}'); search ()
      | (')' | '}') as found when not is_skipped ->
        if found <> closer then
          fail_at reader (reader.next - 1)
            ("character " ^ shown closer ^ " expected, read " ^ shown found)
      | _ -> search ()
  in
  search ();
  { reader with next = start; stop = reader.next - 2 }

(* Annotations *)

(* The numbers between angle brackets. If there are none or too many, the reader stays. *)
let bracketed_numbers reader ~most =
  let start = reader.next in
  let rec read found =
    while eat reader ' ' do () done;
    if found <> [] && eat reader '>' then List.rev found
    else
      let sign = if eat reader '-' then -1 else 1 in
      if List.length found < most && is_at_digit reader then read ((sign * natural reader) :: found)
      else []
  in
  let numbers = try if eat reader '<' then read [] else [] with Failure _ -> [] in
  if numbers = [] then reader.next <- start;
  numbers

(* A reader of the angle brackets that come next, with what they hold. This one moves past them. *)
let bracketed reader =
  match String.index_from_opt reader.text reader.next '>' with
  | Some last when peek reader = Some '<' && last < reader.stop ->
    let inner = { reader with stop = last + 1 } in
    reader.next <- inner.stop;
    Some inner
  | _ -> None
