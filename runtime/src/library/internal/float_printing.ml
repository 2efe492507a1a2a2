(* Floats as text. Each is rounded once, from all its decimal digits. *)

open Raw_bytes

(* There are zeros before and after the digits. *)
let digits_from digits start count : string =
  let text = repeat count '0' in
  for i = 0 to count - 1 do
    if Bounds.is_below (start + i) (length digits) then set text i (get digits (start + i))
  done;
  text

let with_point (digits, point) places =
  (if point > 0 then digits_from digits 0 point else "0")
  ^ if places > 0 then "." ^ digits_from digits point places else ""

let with_exponent (digits, point) places =
  let exponent = if length digits = 0 then 0 else point - 1 in
  with_point (digits, 1) places
  ^ (if exponent < 0 then "e-" else "e+")
  ^ (if abs exponent < 10 then "0" else "")
  ^ string_of_int (abs exponent)

(* The magnitude of a float as C prints it for 'f', 'e' or 'g'. *)
let magnitude style precision x =
  if x <> x then "nan"
  else if not (Float_bits.is_finite x) then "inf"
  else
    let exact = Decimal.of_float x false in
    match style with
    | 'f' -> with_point (Decimal.rounded exact (snd exact + precision)) precision
    | 'e' -> with_exponent (Decimal.rounded exact (precision + 1)) precision
    | _ ->
      let precision = if precision = 0 then 1 else precision in
      let ((digits, point) as rounded) = Decimal.rounded exact precision in
      if point < -3 || point > precision then with_exponent rounded (length digits - 1)
      else with_point rounded (length digits - point)

(* Adds a point to what would be read as an integer. *)
let valid_float_lexem text =
  let rec check i =
    match peek text i with
    | '0' .. '9' | '-' -> check (i + 1)
    | _ -> if i = length text then text ^ "." else text
  in
  check 0

let string_of_float x =
  valid_float_lexem ((if Float_bits.is_negative x then "-" else "") ^ magnitude 'g' 12 x)
