(* The text that one directive of Scanf reads. *)

open Scan_source

let fail problem = raise (Scanf.Scan_failure problem)
let shown = Conversion.quoted_char
let digit_value = Integer_parsing.digit_value
let is_blank = function ' ' | '\t' | '\n' | '\r' -> true | _ -> false
let mismatch wanted found = fail ("looking for " ^ shown wanted ^ ", found " ^ shown found)

(* A space stands for any blanks, and a newline may have a carriage return before it. *)
let expect source c =
  if c = ' ' then while sees source is_blank do skip source done
  else begin
    if c = '\n' && peek source = '\r' then skip source;
    if peek source = c then skip source else mismatch c (peek source)
  end

(* A token so far, and how many more characters it may take. *)
type t = { source : in_channel; text : Buffer.t; mutable room : int }

let start source room = { source; text = Buffer.create 16; room }
let contents token = Buffer.contents token.text

let drop token =
  skip token.source;
  token.room <- token.room - 1

let keep_as token c =
  Buffer.add_char token.text c;
  drop token

let keep token = keep_as token (peek token.source)
let offers token test = token.room <> 0 && sees token.source test

(* Keeps the next character if it is one of these, and tells whether it was. *)
let accept token characters = offers token (String.contains characters) && (keep token; true)

(* The next character, which must be there. *)
let needed token what =
  let fail why = fail ("scanning of " ^ what ^ " failed: " ^ why) in
  if token.room = 0 then fail "the specified length was too short for token"
  else if end_of_input token.source then fail "premature end of file occurred before end of token"
  else peek token.source

let keep_while token test stop =
  while offers token (fun c -> test c && Some c <> stop) do keep token done

(* Integers *)

let digits token base =
  while offers token (fun c -> digit_value c < base || c = '_') do
    if peek token.source = '_' then drop token else keep token
  done

let some_digits token base =
  if token.room = 0 then ignore (needed token (if base = 10 then "decimal digits" else "digits"));
  let c = peek token.source in
  if digit_value c >= base then begin
    let wanted =
      match base with
      | 2 -> "valid binary digit"
      | 8 -> "valid octal digit"
      | 10 -> "decimal digit"
      | _ -> "valid hexadecimal digit"
    in
    fail ("character " ^ shown c ^ " is not a " ^ wanted)
  end;
  digits token base

let sign token = match peek token.source with '+' | '-' -> keep token | _ -> ()

let numeral token = function
  | 'd' -> sign token; some_digits token 10
  | 'u' -> some_digits token 10
  | 'o' -> some_digits token 8
  | 'x' | 'X' -> some_digits token 16
  | _ ->
    sign token;
    if peek token.source <> '0' then some_digits token 10
    else begin
      keep token;
      if accept token "xX" then some_digits token 16
      else if accept token "o" then some_digits token 8
      else if accept token "b" then some_digits token 2
      else digits token 10
    end

(* Floats *)

let require_more token problem = if not (offers token (fun _ -> true)) then fail problem
let bad_hexadecimal = "not a valid float in hexadecimal notation"

let exponent token base =
  let is_there = accept token (if base = 16 then "pP" else "eE") in
  if is_there then begin
    if base = 16 then require_more token bad_hexadecimal;
    numeral token 'd'
  end;
  is_there

(* The precision limits its digits, so the rest of the room is put aside meanwhile. *)
let fraction token base precision =
  let is_there = accept token "." in
  if is_there then begin
    let spare = max 0 (token.room - precision) in
    token.room <- token.room - spare;
    if base = 10 then (if offers token (fun c -> c <> '_') then digits token 10)
    else if offers token (fun c -> Raw_bytes.lowercase c <> 'p') then some_digits token 16;
    token.room <- token.room + spare
  end;
  is_there

(* Reads what follows the whole part, and tells whether there was a point or an exponent. *)
let tail token base precision =
  let has_point = fraction token base precision in
  exponent token base || has_point

let decimal_float token precision =
  sign token;
  digits token 10;
  ignore (tail token 10 precision)

let hexadecimal_float token precision =
  let letter wanted =
    if offers token (fun c -> Raw_bytes.lowercase c = wanted) then keep token
    else fail bad_hexadecimal
  in
  let spell word = String.iter letter word in
  require_more token bad_hexadecimal;
  sign token;
  require_more token bad_hexadecimal;
  match Raw_bytes.lowercase (peek token.source) with
  | 'n' -> spell "nan"
  | 'i' -> spell "infinity"
  | _ ->
    spell "0x";
    if offers token (fun c -> not (String.contains ".pP" c)) then some_digits token 16;
    ignore (tail token 16 precision)

(* As in a program, where a float needs a point or an exponent. *)
let float_literal token precision =
  let problem = "no dot or exponent part found in float token" in
  require_more token problem;
  sign token;
  if not (offers token (fun c -> digit_value c < 10)) then fail problem;
  let base = if accept token "0" && accept token "xX" then 16 else 10 in
  if base = 16 then begin
    require_more token problem;
    some_digits token 16
  end
  else digits token 10;
  if not (tail token base precision) then fail problem

(* Characters, strings and booleans *)

(* Keeps the byte that the text after a backslash stands for. *)
let escape token =
  let illegal text = fail ("illegal escape character " ^ text) in
  let digit base =
    skip token.source;
    let c = if end_of_input token.source then '\000' else peek token.source in
    if digit_value c < base then digit_value c else illegal (shown c)
  in
  match needed token "a Char" with
  | ('\\' | '\'' | '"') as c -> keep_as token c
  | 'n' -> keep_as token '\n'
  | 't' -> keep_as token '\t'
  | 'r' -> keep_as token '\r'
  | 'b' -> keep_as token '\b'
  | 'x' ->
    let high = digit 16 in
    let code = (16 * high) + digit 16 in
    token.room <- token.room - 2;
    keep_as token (Raw.char code)
  | '0' .. '9' as first ->
    let tens = (10 * digit_value first) + digit 10 in
    let code = (10 * tens) + digit 10 in
    if code > 255 then fail ("bad character decimal encoding \\" ^ string_of_int code);
    token.room <- token.room - 2;
    keep_as token (Raw.char code)
  | c -> illegal (shown c)

let quote token wanted found = if found = wanted then drop token else mismatch wanted found

let char_literal token =
  quote token '\'' (peek token.source);
  if needed token "a Char" = '\\' then begin
    drop token;
    escape token
  end
  else keep token;
  quote token '\'' (needed token "a Char")

let string_literal token =
  let next () = needed token "a String" in
  let drop_line_break () =
    drop token;
    while next () = ' ' do drop token done
  in
  quote token '"' (peek token.source);
  while next () <> '"' do
    if next () <> '\\' then keep token
    else begin
      drop token;
      match next () with
      | '\n' -> drop_line_break ()
      | '\r' ->
        drop token;
        if next () = '\n' then drop_line_break () else keep_as token '\r'
      | _ -> escape token
    end
  done;
  drop token

let boolean token =
  token.room <-
    (match peek token.source with
     | 't' -> 4
     | 'f' -> 5
     | c -> fail ("the character " ^ shown c ^ " cannot start a boolean"));
  keep_while token (fun c -> not (is_blank c)) None
