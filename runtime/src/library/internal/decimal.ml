(* Exact decimal numbers, through which floats are printed and parsed.

   A decimal is (digits, point), and means 0.digits * 10^point. Its digits neither start nor end
   with a zero. *)

open Raw_bytes

let make digits point =
  let rec first i = if peek digits i = '0' then first (i + 1) else i in
  let rec last i = if peek digits (i - 1) = '0' then last (i - 1) else i in
  let start = first 0 in
  if start = length digits then ("", 0)
  else (sub digits start (last (length digits) - start), point - start)

(* Multiplies and adds to a number in base 10,000, lowest digit first. All fits in 31 bits. *)
let rec scaled factor carry = function
  | [] -> if carry = 0 then [] else (carry mod 10_000) :: scaled factor (carry / 10_000) []
  | digit :: rest ->
    let sum = (digit * factor) + carry in
    (sum mod 10_000) :: scaled factor (sum / 10_000) rest

(* The magnitude of a finite float, or the midpoint between that and the next float. *)
let of_float x is_midpoint =
  let open Float_bits in
  let biased = biased_exponent x in
  let top = scaled 1 ((part x 0 land 15) + if biased = 0 then 0 else 16) [] in
  let whole = scaled 65536 (part x 3) (scaled 65536 (part x 2) (scaled 65536 (part x 1) top)) in
  let exponent = (if biased = 0 then 1 else biased) - 1076 in
  (* Halving is multiplying by five and moving the point. *)
  let rec power number n =
    if n >= 16 then power (scaled 65536 0 number) (n - 16)
    else if n >= 0 then scaled (1 lsl n) 0 number
    else if n <= -7 then power (scaled 78125 0 number) (n + 7)
    else power (scaled 5 0 number) (n + 1)
  in
  let number = power (scaled 2 (if is_midpoint then 1 else 0) whole) exponent in
  let rec count total = function [] -> total | _ :: rest -> count (total + 4) rest in
  let digits = create (count 0 number) in
  let rec fill i group rest =
    if i >= 0 then
      match rest with
      | next :: rest when i land 3 = 3 ->
        set digits i (Integer_printing.digit (next mod 10));
        fill (i - 1) (next / 10) rest
      | _ ->
        set digits i (Integer_printing.digit (group mod 10));
        fill (i - 1) (group / 10) rest
  in
  fill (length digits - 1) 0 number;
  make digits (length digits + if exponent < 0 then exponent else 0)

(* Keeps so many digits. A tie goes to the even neighbour. *)
let rounded (digits, point) keep =
  let next = peek digits keep and is_odd = int_of_char (peek digits (keep - 1)) land 1 = 1 in
  if keep >= length digits then (digits, point)
  else if keep < 0 then ("", 0)
  else begin
    let kept = "0" ^ sub digits 0 keep in
    let rec carry i =
      if get kept i = '9' then begin
        set kept i '0';
        carry (i - 1)
      end
      else set kept i (Raw.char (int_of_char (get kept i) + 1))
    in
    if next > '5' || (next = '5' && (is_odd || keep + 1 < length digits)) then carry keep;
    make kept (point + 1)
  end
