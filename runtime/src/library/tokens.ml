(* The text that one directive reads. *)

exception Scan_failure of string

let _bad problem = raise (Scan_failure problem)
let _shown c = "'" ^ Char.escaped c ^ "'"
let _is_blank = function ' ' | '\t' | '\n' | '\r' -> true | _ -> false
let _sees source test = let ahead = Scanning._look source in ahead >= 0 && test (_chr ahead)
let _mismatch wanted found = _bad ("looking for " ^ _shown wanted ^ ", found " ^ _shown found)

(* A space stands for any blanks, and a newline may have a carriage return before it. *)
let _expect source c =
  if c = ' ' then while _sees source _is_blank do Scanning._skip source done
  else begin
    if c = '\n' && Scanning._peek source = '\r' then Scanning._skip source;
    if Scanning._peek source = c then Scanning._skip source else _mismatch c (Scanning._peek source)
  end

(* A token so far, and how many more characters it may take. *)
type _token = { _source : Scanning.in_channel; _text : Buffer.t; mutable _room : int }

let _drop t = Scanning._skip t._source; t._room <- t._room - 1
let _keep_as t c = Buffer.add_char t._text c; _drop t
let _keep t = _keep_as t (Scanning._peek t._source)
let _offers t test = t._room <> 0 && _sees t._source test
let _among t characters = _offers t (String.contains characters) && (_keep t; true)

(* The next character, which must be there. *)
let _needed t what =
  let fail why = _bad ("scanning of " ^ what ^ " failed: " ^ why) in
  if t._room = 0 then fail "the specified length was too short for token"
  else if Scanning.end_of_input t._source then fail "premature end of file occurred before end of token"
  else Scanning._peek t._source

let _until t test stop =
  while _offers t (fun c -> test c && Some c <> stop) do _keep t done

(* Integers *)

let _digits t base =
  while _offers t (fun c -> _digit_value c < base || c = '_') do
    if Scanning._peek t._source = '_' then _drop t else _keep t
  done

let _some_digits t base =
  if t._room = 0 then ignore (_needed t (if base = 10 then "decimal digits" else "digits"));
  let c = Scanning._peek t._source in
  if _digit_value c >= base then
    _bad ("character " ^ _shown c ^ " is not a "
          ^ match base with 2 -> "valid binary digit" | 8 -> "valid octal digit" | 10 -> "decimal digit" | _ -> "valid hexadecimal digit");
  _digits t base

let _sign t = match Scanning._peek t._source with '+' | '-' -> _keep t | _ -> ()

let _numeral t = function
  | 'd' -> _sign t; _some_digits t 10
  | 'u' -> _some_digits t 10
  | 'o' -> _some_digits t 8
  | 'x' | 'X' -> _some_digits t 16
  | _ ->
    _sign t;
    if Scanning._peek t._source <> '0' then _some_digits t 10
    else begin
      _keep t;
      if _among t "xX" then _some_digits t 16
      else if _among t "o" then _some_digits t 8
      else if _among t "b" then _some_digits t 2
      else _digits t 10
    end

(* Floats *)

let _require t problem = if not (_offers t (fun _ -> true)) then _bad problem
let _bad_hexadecimal = "not a valid float in hexadecimal notation"

let _exponent t base =
  _among t (if base = 16 then "pP" else "eE") && begin if base = 16 then _require t _bad_hexadecimal; _numeral t 'd'; true end

let _fraction t base precision =
  _among t "."
  && begin
    let spare = max 0 (t._room - precision) in
    t._room <- t._room - spare;
    if base = 10 then (if _offers t (fun c -> c <> '_') then _digits t 10)
    else if _offers t (fun c -> _lower c <> 'p') then _some_digits t 16;
    t._room <- t._room + spare;
    true
  end

(* Whether a point or an exponent follows the whole part. *)
let _has_tail t base precision =
  let has_point = _fraction t base precision in
  _exponent t base || has_point

let _decimal_float t precision = _sign t; _digits t 10; ignore (_has_tail t 10 precision)

let _hexadecimal_float t precision =
  let problem = _bad_hexadecimal in
  let spell word = String.iter (fun c -> if _offers t (fun d -> _lower d = c) then _keep t else _bad problem) word in
  _require t problem;
  _sign t;
  _require t problem;
  match _lower (Scanning._peek t._source) with
  | 'n' -> spell "nan"
  | 'i' -> spell "infinity"
  | _ ->
    spell "0x";
    if _offers t (fun c -> not (String.contains ".pP" c)) then _some_digits t 16;
    ignore (_has_tail t 16 precision)

(* As in a program, where a float needs a point or an exponent. *)
let _float_literal t precision =
  let problem = "no dot or exponent part found in float token" in
  _require t problem;
  _sign t;
  if not (_offers t (fun c -> _digit_value c < 10)) then _bad problem;
  let base = if _among t "0" && _among t "xX" then 16 else 10 in
  if base = 16 then begin _require t problem; _some_digits t 16 end else _digits t 10;
  if not (_has_tail t base precision) then _bad problem

(* Characters and strings *)

(* Keeps the byte that the text after a backslash stands for. *)
let _escape t =
  let illegal text = _bad ("illegal escape character " ^ text) in
  let digit base =
    Scanning._skip t._source;
    let c = if Scanning.end_of_input t._source then '\000' else Scanning._peek t._source in
    if _digit_value c < base then _digit_value c else illegal (_shown c) in
  match _needed t "a Char" with
  | ('\\' | '\'' | '"') as c -> _keep_as t c
  | 'n' -> _keep_as t '\n'
  | 't' -> _keep_as t '\t'
  | 'r' -> _keep_as t '\r'
  | 'b' -> _keep_as t '\b'
  | 'x' -> let high = digit 16 in let code = 16 * high + digit 16 in t._room <- t._room - 2; _keep_as t (_chr code)
  | '0' .. '9' as first ->
    let tens = 10 * _digit_value first + digit 10 in
    let code = 10 * tens + digit 10 in
    if code > 255 then _bad ("bad character decimal encoding \\" ^ string_of_int code);
    t._room <- t._room - 2;
    _keep_as t (_chr code)
  | c -> illegal (_shown c)

let _quote t wanted found = if found = wanted then _drop t else _mismatch wanted found

let _char_literal t =
  _quote t '\'' (Scanning._peek t._source);
  if _needed t "a Char" = '\\' then begin _drop t; _escape t end else _keep t;
  _quote t '\'' (_needed t "a Char")

let _string_literal t =
  let next () = _needed t "a String" in
  let indentation () = while next () = ' ' do _drop t done in
  _quote t '"' (Scanning._peek t._source);
  while next () <> '"' do
    if next () <> '\\' then _keep t
    else begin
      _drop t;
      match next () with
      | '\n' -> _drop t; indentation ()
      | '\r' -> _drop t; if next () = '\n' then begin _drop t; indentation () end else _keep_as t '\r'
      | _ -> _escape t
    end
  done;
  _drop t

let _boolean t =
  t._room <- (match Scanning._peek t._source with
      | 't' -> 4
      | 'f' -> 5
      | c -> _bad ("the character " ^ _shown c ^ " cannot start a boolean"));
  _until t (fun c -> not (_is_blank c)) None
