(* Integers from text, in the syntax of literals. *)

open Raw_bytes

(* What is no digit is too large for any base. *)
let digit_value byte =
  match lowercase byte with
  | '0' .. '9' as digit -> int_of_char digit - 48
  | 'a' .. 'f' as digit -> int_of_char digit - 87
  | _ -> 99

(* The base of a numeral, where its digits start, whether it is negative, and whether it must fit
   with a sign. *)
let form text =
  let sign = match peek text 0 with '-' | '+' -> 1 | _ -> 0 in
  let base, start =
    match if peek text sign = '0' then lowercase (peek text (sign + 1)) else ' ' with
    | 'x' -> (16, sign + 2)
    | 'o' -> (8, sign + 2)
    | 'b' -> (2, sign + 2)
    | 'u' -> (10, sign + 2)
    | _ -> (10, sign)
  in
  (base, start, peek text 0 = '-', start = sign)

let int_of_string_opt text =
  let base, start, is_negative, is_signed = form text in
  let rec read i n =
    if i = length text then
      if is_signed && n < 0 && not (is_negative && n = min_int) then None
      else Some (if is_negative then -n else n)
    else if get text i = '_' then read (i + 1) n
    else
      let digit = digit_value (get text i) in
      if digit >= base
         || Bounds.is_below (Integer_printing.unsigned_quotient (-1) base) n
         || Bounds.is_below ((n * base) + digit) digit
      then None
      else read (i + 1) ((n * base) + digit)
  in
  if digit_value (peek text start) < base then read start 0 else None

let int_of_string text =
  match int_of_string_opt text with
  | Some n -> n
  | None -> failwith "int_of_string"

(* A decimal has a sign, and the other bases may spell out all the bits of "most". *)
let wide most text =
  let open Int64 in
  let base, start, is_negative, is_signed = form text in
  let limit =
    if is_signed then add (shift_right_logical most 1) (if is_negative then one else zero) else most
  in
  let rec read i n =
    if i = length text then Some (if is_negative then neg n else n)
    else if get text i = '_' then read (i + 1) n
    else
      let digit = digit_value (get text i) in
      if digit >= base
         || unsigned_compare n (unsigned_div (sub limit (of_int digit)) (of_int base)) > 0
      then None
      else read (i + 1) (add (Wide.times n base) (of_int digit))
  in
  if digit_value (peek text start) < base then read start zero else None
