(* Floats from text, correctly rounded. *)

open Raw_bytes

let digit_value = Integer_parsing.digit_value

(* Up to the 22nd, a power of ten is exact. *)
let rec times_ten x n =
  let rec power n = if n = 0 then 1. else 10. *. power (n - 1) in
  if n > 22 then times_ten (x *. 1e22) (n - 22)
  else if n < -22 then times_ten (x /. 1e22) (n + 22)
  else if n < 0 then x /. power (-n)
  else x *. power n

(* Starts near, and steps until the decimal is between the midpoints on either side. *)
let of_decimal (digits, point) =
  let used = if length digits < 18 then length digits else 18 in
  let rec leading i x =
    if i = used then x else leading (i + 1) ((10. *. x) +. float (digit_value (get digits i)))
  in
  let is_beyond x =
    let middle, middle_point = Decimal.of_float x true in
    let order = if point <> middle_point then point - middle_point else compare digits middle in
    order > 0 || (order = 0 && Float_bits.part x 3 land 1 = 1)
  in
  let rec settle x =
    if x < infinity && is_beyond x then settle (Float_bits.step x 1)
    else if x > 0. && not (is_beyond (Float_bits.step x (-1))) then settle (Float_bits.step x (-1))
    else x
  in
  if used = 0 || point < -330 then 0.
  else if point > 310 then infinity
  else
    let near = times_ten (leading 0 0.) (point - used) in
    if used <= 15 && abs (point - used) <= 22 then near else settle near

(* The same in base 16, times a power of two. Both sums are exact, so adding them rounds once.
   Of the digits after the twentieth, it matters only that there are some. *)
let of_hexadecimal (digits, point) exponent =
  let rec sum i stop x =
    if i = stop then x
    else
      let digit = if i < length digits then float (digit_value (get digits i)) else 0. in
      sum (i + 1) stop ((16. *. x) +. digit)
  in
  let low = sum 10 20 0. +. if length digits > 20 then 0.5 else 0. in
  ldexp ((sum 0 10 0. *. 0x1p40) +. low) (exponent + (4 * (point - 20)))

(* In lower case, without underscores or leading blanks. *)
let normalised (written : string) : string =
  let text = create (length written) and used = ref 0 in
  for i = 0 to length written - 1 do
    match get written i with
    | '_' -> ()
    | (' ' | '\t' .. '\r') when !used = 0 -> ()
    | byte ->
      set text !used (lowercase byte);
      incr used
  done;
  sub text 0 !used

let float_of_string_opt written =
  let text = normalised written in
  let body = match peek text 0 with '-' | '+' -> from text 1 | _ -> text in
  let base, start, mark =
    if peek body 0 = '0' && peek body 1 = 'x' then (16, 2, 'p') else (10, 0, 'e')
  in
  let rec skip base i = if digit_value (peek body i) < base then skip base (i + 1) else i in
  let point = skip base start in
  let fraction = if peek body point = '.' then point + 1 else point in
  let finish = skip base fraction in
  let digits = sub body start (point - start) ^ sub body fraction (finish - fraction) in
  let power = match peek body (finish + 1) with '-' | '+' -> finish + 2 | _ -> finish + 1 in
  let has_exponent =
    peek body finish = mark && power < length body && skip 10 power = length body
  in
  (* It stops before it overflows, and long after the float has. *)
  let rec size i n =
    if i >= length body || n > 10_000_000 then n
    else size (i + 1) ((10 * n) + digit_value (get body i))
  in
  let exponent =
    if not has_exponent then 0
    else if peek body (finish + 1) = '-' then -size power 0
    else size power 0
  in
  let quiet_nan = Float_bits.of_parts 0x7ff8 0 0 0 in
  let rec is_payload i =
    match peek body i with
    | 'a' .. 'z' | '0' .. '9' -> is_payload (i + 1)
    | last -> last = ')' && i + 1 = length body
  in
  let signed x = Some (if peek text 0 = '-' then -.x else x) in
  match body with
  | "inf" | "infinity" -> signed infinity
  | "nan" -> signed quiet_nan
  | _ when length body > 4 && sub body 0 4 = "nan(" && is_payload 4 -> signed quiet_nan
  | _ when length digits = 0 || not (has_exponent || finish = length body) -> None
  | _ when base = 16 -> signed (of_hexadecimal (Decimal.make digits (point - start)) exponent)
  | _ -> signed (of_decimal (Decimal.make digits (point - start + exponent)))

let float_of_string text =
  match float_of_string_opt text with
  | Some x -> x
  | None -> failwith "float_of_string"
