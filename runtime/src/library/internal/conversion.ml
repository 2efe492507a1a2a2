(* The text of one value under a directive. *)

open Directive

(* It is false if no string of the program could be a format with a float, so that the code for
   those is left out. *)
external formats_floats : bool = "%formats_floats"

(* Zeros go after a sign, or else after "0x". *)
let padded directive is_number text =
  let room = abs directive.width - String.length text in
  if directive.width = absent || room <= 0 then text
  else if directive.width < 0 || has_flag directive '-' then text ^ String.make room ' '
  else if is_number && has_flag directive '0' then
    let lead =
      match (Raw_bytes.peek text 0, Raw_bytes.peek text 1) with
      | ('+' | '-' | ' '), _ -> 1
      | '0', ('x' | 'X') -> 2
      | _ -> 0
    in
    String.sub text 0 lead ^ String.make room '0' ^ Raw_bytes.from text lead
  else String.make room ' ' ^ text

let sign directive is_negative =
  if is_negative then "-"
  else if has_flag directive '+' then "+"
  else if has_flag directive ' ' then " "
  else ""

(* Integers *)

let rec grouped digits =
  let n = String.length digits in
  if n <= 3 then digits
  else grouped (String.sub digits 0 (n - 3)) ^ "_" ^ String.sub digits (n - 3) 3

(* "digits" gives those of the number without sign, or of its negation, in a base. *)
let integer directive is_negative digits =
  let is_signed = directive.style = 'd' || directive.style = 'i' in
  let is_marked = has_flag directive '#' && digits false 10 <> "0" in
  let prefix, digits =
    match directive.style with
    | 'x' -> ((if is_marked then "0x" else ""), digits false 16)
    | 'X' -> ((if is_marked then "0X" else ""), String.uppercase_ascii (digits false 16))
    | 'o' -> ("", if is_marked then "0" ^ digits false 8 else digits false 8)
    | _ ->
      let digits = digits (is_signed && is_negative) 10 in
      ( (if is_signed then sign directive is_negative else ""),
        if is_marked && sign directive false = "" then grouped digits else digits )
  in
  if directive.precision = absent then
    padded directive true (if String.length prefix = 0 then digits else prefix ^ digits)
  else
    let zeros = String.make (max 0 (abs directive.precision - String.length digits)) '0' in
    padded directive false (prefix ^ zeros ^ digits)

let int directive n =
  integer directive (n < 0) (fun is_negated base ->
      Integer_printing.unsigned base (if is_negated then -n else n))

(* Floats *)

(* With a negative precision, as many digits as it takes. *)
let hexadecimal precision x =
  let exponent = if x = 0. then 0 else max 1 (Float_bits.biased_exponent x) - 1023 in
  let scaled = ldexp (abs_float x) (-exponent) in
  let scaled =
    if Bounds.is_below precision 13 then
      ldexp (Float_bits.nearest (ldexp scaled (4 * precision))) (-4 * precision)
    else scaled
  in
  let rec digits rest count =
    if count = precision || (precision < 0 && rest = 0.) then ""
    else
      let digit = truncate (16. *. rest) in
      String.make 1 (Integer_printing.digit digit)
      ^ digits ((16. *. rest) -. float digit) (count + 1)
  in
  let fraction = digits (scaled -. floor scaled) 0 in
  "0x"
  ^ string_of_int (truncate scaled)
  ^ (if fraction = "" then "" else "." ^ fraction)
  ^ (if exponent < 0 then "p" else "p+")
  ^ string_of_int exponent

let float directive x =
  let { style; precision; _ } = directive in
  let places = if precision <> absent then abs precision else if style = 'F' then 12 else 6 in
  let sign = sign directive (Float_bits.is_negative x) in
  let text =
    match style with
    | 'F' when not (Float_bits.is_finite x) ->
      if x <> x then "nan" else if x < 0. then "neg_infinity" else "infinity"
    | 'F' when has_flag directive '#' -> sign ^ hexadecimal precision x
    | 'F' -> sign ^ valid_float_lexem (Float_printing.magnitude 'g' places x)
    | 'h' | 'H' ->
      sign
      ^ if Float_bits.is_finite x then hexadecimal precision x
        else if x <> x then "nan"
        else "infinity"
    | _ -> sign ^ Float_printing.magnitude (Raw_bytes.lowercase style) places x
  in
  padded directive true
    (match style with 'E' | 'G' | 'H' -> String.uppercase_ascii text | _ -> text)

(* The other types *)

(* Where a precision makes no sense, it stands in for a missing width. A lone zero is a width. *)
let string directive text =
  let is_zero = has_flag directive '0' && not (has_flag directive '-') in
  let has_width = directive.width <> absent || is_zero in
  let width = if has_width then directive.width else directive.precision in
  padded { directive with width } false text

let quoted_string text = "\"" ^ String.escaped text ^ "\""
let quoted_char byte = "'" ^ Char.escaped byte ^ "'"

(* The type checker has made sure that the value has the type that the directive calls for. *)
let any directive value =
  match directive.style with
  | 's' when is_bare directive -> Raw.cast value
  | 'd' when is_bare directive -> string_of_int (Raw.cast value)
  | 's' -> string directive (Raw.cast value)
  | 'S' -> string directive (quoted_string (Raw.cast value))
  | 'c' -> String.make 1 (Raw.cast value)
  | 'C' -> quoted_char (Raw.cast value)
  | 'b' | 'B' -> string directive (string_of_bool (Raw.cast value))
  | 'f' | 'F' | 'e' | 'E' | 'g' | 'G' | 'h' | 'H' ->
    if formats_floats then float directive (Raw.cast value) else ""
  | 'l' | 'L' | 'n' | 'N' -> Integer_printing.unsigned 10 (Raw.cast value)
  | '{' -> outline directive.inner
  | _ when directive.size_mark = ' ' -> int directive (Raw.cast value)
  | _ ->
    let n = Raw.cast value in
    let is_short = directive.size_mark = 'l' || (directive.size_mark = 'n' && Raw.word_size = 32) in
    let bits = if is_short then Wide.lower_half n else n in
    integer directive (Wide.is_negative n) (fun is_negated base ->
        Wide.digits base (if is_negated then Wide.negate n else bits))
