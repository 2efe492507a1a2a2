(* Numbers as text. A float is converted exactly, through all its decimal digits. *)

let string_of_bool truth = if truth then "true" else "false"
let bool_of_string_opt = function "true" -> Some true | "false" -> Some false | _ -> None
let bool_of_string text = match bool_of_string_opt text with Some truth -> truth | None -> invalid_arg "bool_of_string"

let _digit value = _byte "0123456789abcdef" value
let _from (text : string) start : string = _sub text start (_length text - start)
let _at (text : string) i = if _below i (_length text) then _byte text i else '\000'
let _lower byte = if byte >= 'A' && byte <= 'Z' then _chr (int_of_char byte + 32) else byte

let _digit_value byte =
  match _lower byte with
  | '0' .. '9' as digit -> int_of_char digit - 48
  | 'a' .. 'f' as digit -> int_of_char digit - 87
  | _ -> 99

(* The base is even, so halving first keeps the sign bit out of the division. *)
let _unsigned_quotient n base = (n lsr 1) / (base lsr 1)

let _unsigned base n =
  let digits = _create _word_size in
  let rec fill i n =
    let rest = _unsigned_quotient n base in
    _set_byte digits i (_digit (n - rest * base));
    if rest = 0 then _from digits i else fill (i - 1) rest in
  fill (_word_size - 1) n

let string_of_int n =
  let rec width count n = if n > -10 && n < 10 then count else width (count + 1) (n / 10) in
  let text : string = _new_bytes (width (if n < 0 then 2 else 1) n) in
  let rec fill i n = _set_byte text i (_chr (48 + abs (n mod 10))); if n / 10 <> 0 then fill (i - 1) (n / 10) in
  _set_byte text 0 '-';
  fill (_length text - 1) n;
  text

(* The base of a numeral, where its digits start, whether it is negative and whether it must fit with a sign. *)
let _integer_form text =
  let sign = match _at text 0 with '-' | '+' -> 1 | _ -> 0 in
  let base, start =
    match if _at text sign = '0' then _lower (_at text (sign + 1)) else ' ' with
    | 'x' -> (16, sign + 2) | 'o' -> (8, sign + 2) | 'b' -> (2, sign + 2) | 'u' -> (10, sign + 2)
    | _ -> (10, sign) in
  (base, start, _at text 0 = '-', start = sign)

let int_of_string_opt text =
  let base, start, is_negative, is_signed = _integer_form text in
  let rec read i n =
    if i = _length text then
      if is_signed && n < 0 && not (is_negative && n = min_int) then None
      else Some (if is_negative then -n else n)
    else if _byte text i = '_' then read (i + 1) n
    else
      let digit = _digit_value (_byte text i) in
      if digit >= base || _below (_unsigned_quotient (-1) base) n || _below (n * base + digit) digit then None
      else read (i + 1) (n * base + digit) in
  if _digit_value (_at text start) < base then read start 0 else None

let int_of_string text = match int_of_string_opt text with Some n -> n | None -> failwith "int_of_string"

(* A decimal is (digits, point), and means 0.digits * 10^point. Its digits start and end with no zero. *)
let _decimal digits point =
  let rec first i = if _at digits i = '0' then first (i + 1) else i in
  let rec last i = if _at digits (i - 1) = '0' then last (i - 1) else i in
  let start = first 0 in
  if start = _length digits then ("", 0) else (_sub digits start (last (_length digits) - start), point - start)

(* Multiplies and adds to a number in base 10,000, lowest digit first. All fits in 31 bits. *)
let rec _scaled factor carry = function
  | [] -> if carry = 0 then [] else carry mod 10_000 :: _scaled factor (carry / 10_000) []
  | digit :: rest ->
    let sum = digit * factor + carry in
    sum mod 10_000 :: _scaled factor (sum / 10_000) rest

(* The magnitude of a finite float, or the midpoint between that and the next float. *)
let _exact x midpoint =
  let biased = _biased_exponent x in
  let top = _scaled 1 ((_part x 0 land 15) + if biased = 0 then 0 else 16) [] in
  let whole = _scaled 65536 (_part x 3) (_scaled 65536 (_part x 2) (_scaled 65536 (_part x 1) top)) in
  let exponent = (if biased = 0 then 1 else biased) - 1076 in
  let rec power number n =
    if n >= 16 then power (_scaled 65536 0 number) (n - 16)
    else if n >= 0 then _scaled (1 lsl n) 0 number
    else if n <= -7 then power (_scaled 78125 0 number) (n + 7)
    else power (_scaled 5 0 number) (n + 1) in
  let number = power (_scaled 2 (if midpoint then 1 else 0) whole) exponent in
  let rec count total = function [] -> total | _ :: rest -> count (total + 4) rest in
  let digits = _create (count 0 number) in
  let rec fill i group rest =
    if i >= 0 then
      match rest with
      | next :: rest when i land 3 = 3 -> _set_byte digits i (_digit (next mod 10)); fill (i - 1) (next / 10) rest
      | _ -> _set_byte digits i (_digit (group mod 10)); fill (i - 1) (group / 10) rest in
  fill (_length digits - 1) 0 number;
  _decimal digits (_length digits + if exponent < 0 then exponent else 0)

(* Keeps so many digits. A tie goes to the even neighbour. *)
let _rounded (digits, point) keep =
  let next = _at digits keep and is_odd = int_of_char (_at digits (keep - 1)) land 1 = 1 in
  if keep >= _length digits then (digits, point)
  else if keep < 0 then ("", 0)
  else begin
    let kept = "0" ^ _sub digits 0 keep in
    let rec carry i =
      if _byte kept i = '9' then begin _set_byte kept i '0'; carry (i - 1) end
      else _set_byte kept i (_chr (int_of_char (_byte kept i) + 1)) in
    if next > '5' || next = '5' && (is_odd || keep + 1 < _length digits) then carry keep;
    _decimal kept (point + 1)
  end

let _digits_from digits start count : string =
  let text = _repeat count '0' in
  for i = 0 to count - 1 do
    if _below (start + i) (_length digits) then _set_byte text i (_byte digits (start + i))
  done;
  text

let _with_point (digits, point) places =
  (if point > 0 then _digits_from digits 0 point else "0") ^ if places > 0 then "." ^ _digits_from digits point places else ""

let _with_exponent (digits, point) places =
  let exponent = if _length digits = 0 then 0 else point - 1 in
  _with_point (digits, 1) places ^ (if exponent < 0 then "e-" else "e+")
  ^ (if abs exponent < 10 then "0" else "") ^ string_of_int (abs exponent)

(* The magnitude of a float as C prints it for 'f', 'e' or 'g'. *)
let _float_text style precision x =
  if x <> x then "nan"
  else if not (_is_finite x) then "inf"
  else
    let exact = _exact x false in
    match style with
    | 'f' -> _with_point (_rounded exact (snd exact + precision)) precision
    | 'e' -> _with_exponent (_rounded exact (precision + 1)) precision
    | _ ->
      let precision = if precision = 0 then 1 else precision in
      let (digits, point) as rounded = _rounded exact precision in
      if point < -3 || point > precision then _with_exponent rounded (_length digits - 1)
      else _with_point rounded (_length digits - point)

let valid_float_lexem text =
  let rec check i =
    match _at text i with '0' .. '9' | '-' -> check (i + 1) | _ -> if i = _length text then text ^ "." else text in
  check 0

let string_of_float x = valid_float_lexem ((if _is_negative x then "-" else "") ^ _float_text 'g' 12 x)

(* The neighbour of a float that is not negative. *)
let _step x by =
  let d = _part x 3 + by in
  let c = _part x 2 + (d asr 16) in
  let b = _part x 1 + (c asr 16) in
  _of_parts (_part x 0 + (b asr 16)) (b land 0xffff) (c land 0xffff) (d land 0xffff)

let rec _times_ten x n =
  let rec power n = if n = 0 then 1. else 10. *. power (n - 1) in
  if n > 22 then _times_ten (x *. 1e22) (n - 22)
  else if n < -22 then _times_ten (x /. 1e22) (n + 22)
  else if n < 0 then x /. power (-n)
  else x *. power n

(* Starts near, and steps until the decimal is between the midpoints on either side. *)
let _float_of_decimal (digits, point) =
  let used = if _length digits < 18 then _length digits else 18 in
  let rec leading i x = if i = used then x else leading (i + 1) (10. *. x +. float (_digit_value (_byte digits i))) in
  let is_beyond x =
    let middle, middle_point = _exact x true in
    let order = if point <> middle_point then point - middle_point else _compare_strings digits middle in
    order > 0 || order = 0 && _part x 3 land 1 = 1 in
  let rec settle x =
    if x < infinity && is_beyond x then settle (_step x 1)
    else if x > 0. && not (is_beyond (_step x (-1))) then settle (_step x (-1))
    else x in
  if used = 0 || point < -330 then 0.
  else if point > 310 then infinity
  else
    let near = _times_ten (leading 0 0.) (point - used) in
    if used <= 15 && abs (point - used) <= 22 then near else settle near

(* The same in base 16, times a power of two. Both sums are exact, so adding them rounds once.
   Of the digits after the twentieth, it matters only that there are some. *)
let _float_of_hexadecimal (digits, point) exponent =
  let rec sum i stop x =
    if i = stop then x else sum (i + 1) stop (16. *. x +. if i < _length digits then float (_digit_value (_byte digits i)) else 0.) in
  let low = sum 10 20 0. +. if _length digits > 20 then 0.5 else 0. in
  ldexp (sum 0 10 0. *. 0x1p40 +. low) (exponent + 4 * (point - 20))

let float_of_string_opt (written : string) =
  let text = _create (_length written) and length = ref 0 in
  for i = 0 to _length written - 1 do
    match _byte written i with
    | '_' -> ()
    | ' ' | '\t' .. '\r' when !length = 0 -> ()
    | byte -> _set_byte text !length (_lower byte); incr length
  done;
  let text = _sub text 0 !length in
  let body = match _at text 0 with '-' | '+' -> _from text 1 | _ -> text in
  let base, start, mark = if _at body 0 = '0' && _at body 1 = 'x' then (16, 2, 'p') else (10, 0, 'e') in
  let rec skip base i = if _digit_value (_at body i) < base then skip base (i + 1) else i in
  let point = skip base start in
  let fraction = if _at body point = '.' then point + 1 else point in
  let finish = skip base fraction in
  let digits = _sub body start (point - start) ^ _sub body fraction (finish - fraction) in
  let power = match _at body (finish + 1) with '-' | '+' -> finish + 2 | _ -> finish + 1 in
  let has_exponent = _at body finish = mark && power < _length body && skip 10 power = _length body in
  let rec size i n =
    if i >= _length body || n > 10_000_000 then n else size (i + 1) (10 * n + _digit_value (_byte body i)) in
  let exponent = if not has_exponent then 0 else if _at body (finish + 1) = '-' then -size power 0 else size power 0 in
  let quiet_nan = _of_parts 0x7ff8 0 0 0 in
  let rec is_payload i = match _at body i with 'a' .. 'z' | '0' .. '9' -> is_payload (i + 1) | last -> last = ')' && i + 1 = _length body in
  let signed x = Some (if _at text 0 = '-' then -.x else x) in
  match body with
  | "inf" | "infinity" -> signed infinity
  | "nan" -> signed quiet_nan
  | _ when _length body > 4 && _sub body 0 4 = "nan(" && is_payload 4 -> signed quiet_nan
  | _ when _length digits = 0 || not (has_exponent || finish = _length body) -> None
  | _ when base = 16 -> signed (_float_of_hexadecimal (_decimal digits (point - start)) exponent)
  | _ -> signed (_float_of_decimal (_decimal digits (point - start + exponent)))

let float_of_string text = match float_of_string_opt text with Some x -> x | None -> failwith "float_of_string"
