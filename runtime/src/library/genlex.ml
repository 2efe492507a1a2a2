(* A lexer for tokens much like OCaml's. *)

type token =
  | Kwd of string
  | Ident of string
  | Int of int
  | Float of float
  | String of string
  | Char of char

let is_digit c = '0' <= c && c <= '9'
let is_letter = function 'A' .. 'Z' | 'a' .. 'z' | '_' | '\192' .. '\255' -> true | _ -> false
let is_in_word c = is_letter c || is_digit c || c = '\''
let is_in_operator c = String.contains "!%&$#+-/:<=>?@\\~^|*" c
let malformed () = raise (Stream.Error "")

let sees input test = match Stream.peek input with Some c -> test c | None -> false
let skips input (wanted : char) = sees input (fun c -> c = wanted) && (Stream.junk input; true)

(* These add what they read to "text". *)

let keeps input text test = sees input test && (Buffer.add_char text (Stream.next input); true)
let keep_while input text test = while keeps input text test do () done

let number input text =
  let keeps_one_of characters = keeps input text (String.contains characters) in
  keep_while input text is_digit;
  let has_point = keeps_one_of "." in
  keep_while input text is_digit;
  let has_exponent = keeps_one_of "eE" in
  if has_exponent then begin
    ignore (keeps_one_of "+-");
    keep_while input text is_digit
  end;
  let numeral = Buffer.contents text in
  if has_point || has_exponent then Float (float_of_string numeral) else Int (int_of_string numeral)

(* Characters and strings *)

let escape input =
  let value digit = Char.code digit - Char.code '0' in
  let next_digit () = if sees input is_digit then value (Stream.next input) else malformed () in
  match Stream.next input with
  | exception Stream.Failure -> malformed ()
  | 'n' -> '\n'
  | 'r' -> '\r'
  | 't' -> '\t'
  | '0' .. '9' as first ->
    let tens = (10 * value first) + next_digit () in
    Char.chr ((10 * tens) + next_digit ())
  | other -> other

let character input =
  match Stream.next input with
  | '\\' -> escape input
  | c -> c

let character_literal input =
  let c = try character input with Stream.Failure -> malformed () in
  if skips input '\'' then Char c else malformed ()

let string_literal input =
  let text = Buffer.create 16 in
  while not (skips input '"') do Buffer.add_char text (character input) done;
  String (Buffer.contents text)

let rec skip_comments input depth =
  if depth > 0 then
    match Stream.next input with
    | '(' when skips input '*' -> skip_comments input (depth + 1)
    | '*' when skips input ')' -> skip_comments input (depth - 1)
    | _ -> skip_comments input depth

(* Tokens *)

module Keywords = Set.Make (String)

let rec next_token keywords input =
  match Stream.peek input with
  | None -> None
  | Some first -> (
    Stream.junk input;
    match first with
    | ' ' | '\t' | '\n' | '\r' | '\012' | '\026' -> next_token keywords input
    | '(' when skips input '*' ->
      skip_comments input 1;
      next_token keywords input
    | '\'' -> Some (character_literal input)
    | '"' -> Some (string_literal input)
    | _ -> Some (word keywords input first))

and word keywords input first =
  let text = Buffer.create 16 in
  let name test =
    keep_while input text test;
    let name = Buffer.contents text in
    if Keywords.mem name keywords then Kwd name else Ident name
  in
  Buffer.add_char text first;
  if is_digit first || (first = '-' && sees input is_digit) then number input text
  else if is_letter first then name is_in_word
  else if is_in_operator first then name is_in_operator
  else
    let sign = Buffer.contents text in
    if Keywords.mem sign keywords then Kwd sign
    else raise (Stream.Error ("Illegal character " ^ sign))

let make_lexer keywords =
  let keywords = Keywords.of_list keywords in
  fun input -> Stream.from (fun _ -> next_token keywords input)
