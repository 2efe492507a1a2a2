(* The text of one value under a directive. *)

external _formats_floats : bool = "%formats_floats"

(* Zeros go after a sign, or else after "0x". *)
let _padded d is_number text =
  let room = abs d._width - String.length text in
  if d._width = _absent || room <= 0 then text
  else if d._width < 0 || _has d '-' then text ^ String.make room ' '
  else if is_number && _has d '0' then
    let lead = match (_at text 0, _at text 1) with ('+' | '-' | ' '), _ -> 1 | '0', ('x' | 'X') -> 2 | _ -> 0 in
    String.sub text 0 lead ^ String.make room '0' ^ _from text lead
  else String.make room ' ' ^ text

let _sign d is_negative = if is_negative then "-" else if _has d '+' then "+" else if _has d ' ' then " " else ""

let rec _grouped digits =
  let n = String.length digits in
  if n <= 3 then digits else _grouped (String.sub digits 0 (n - 3)) ^ "_" ^ String.sub digits (n - 3) 3

(* "digits" gives those of the number without sign, or of its negation, in a base. *)
let _integer d is_negative digits =
  let is_signed = d._style = 'd' || d._style = 'i' in
  let is_marked = _has d '#' && digits false 10 <> "0" in
  let prefix, digits =
    match d._style with
    | 'x' -> ((if is_marked then "0x" else ""), digits false 16)
    | 'X' -> ((if is_marked then "0X" else ""), String.uppercase_ascii (digits false 16))
    | 'o' -> ("", if is_marked then "0" ^ digits false 8 else digits false 8)
    | _ ->
      let digits = digits (is_signed && is_negative) 10 in
      ((if is_signed then _sign d is_negative else ""), if is_marked then _grouped digits else digits) in
  if d._precision = _absent then _padded d true (if _length prefix = 0 then digits else prefix ^ digits)
  else _padded d false (prefix ^ String.make (max 0 (abs d._precision - String.length digits)) '0' ^ digits)

(* With a negative precision, as many digits as it takes. *)
let _hexadecimal precision x =
  let exponent = if x = 0. then 0 else max 1 (_biased_exponent x) - 1023 in
  let scaled = ldexp (abs_float x) (-exponent) in
  let scaled = if _below precision 13 then ldexp (_nearest (ldexp scaled (4 * precision))) (-4 * precision) else scaled in
  let rec digits rest count =
    if count = precision || precision < 0 && rest = 0. then ""
    else
      let digit = truncate (16. *. rest) in
      String.make 1 (_digit digit) ^ digits (16. *. rest -. float digit) (count + 1) in
  let fraction = digits (scaled -. floor scaled) 0 in
  "0x" ^ string_of_int (truncate scaled) ^ (if fraction = "" then "" else "." ^ fraction)
  ^ (if exponent < 0 then "p" else "p+") ^ string_of_int exponent

let _real d x =
  let places = if d._precision <> _absent then abs d._precision else if d._style = 'F' then 12 else 6 in
  let sign = _sign d (_is_negative x) in
  let text =
    match d._style with
    | 'F' when not (_is_finite x) -> if x <> x then "nan" else if x < 0. then "neg_infinity" else "infinity"
    | 'F' when _has d '#' -> sign ^ _hexadecimal d._precision x
    | 'F' -> sign ^ valid_float_lexem (_float_text 'g' places x)
    | 'h' | 'H' -> sign ^ if _is_finite x then _hexadecimal d._precision x else if x <> x then "nan" else "infinity"
    | style -> sign ^ _float_text (_lower style) places x in
  _padded d true (match d._style with 'E' | 'G' | 'H' -> String.uppercase_ascii text | _ -> text)

(* Where a precision makes no sense, it stands in for a missing width. *)
let _word d text = _padded (if d._width = _absent then { d with _width = d._precision } else d) false text

let _converted d value =
  match d._style with
  | 's' -> _word d (_magic value)
  | 'S' -> _word d ("\"" ^ String.escaped (_magic value) ^ "\"")
  | 'c' -> String.make 1 (_magic value)
  | 'C' -> "'" ^ Char.escaped (_magic value) ^ "'"
  | 'b' | 'B' -> _word d (string_of_bool (_magic value))
  | 'f' | 'F' | 'e' | 'E' | 'g' | 'G' | 'h' | 'H' -> if _formats_floats then _real d (_magic value) else ""
  | 'l' | 'L' | 'n' | 'N' -> _unsigned 10 (_magic value)
  | '{' -> _outline d._inner
  | _ when d._size_mark = ' ' ->
    let n = _magic value in
    _integer d (n < 0) (fun negated base -> _unsigned base (if negated then -n else n))
  | _ ->
    let n = _magic value in
    let bits = if d._size_mark = 'l' then _low_half n else n in
    _integer d (n._a < 0) (fun negated base -> _wide_digits base (if negated then _wide_negate n else bits))
