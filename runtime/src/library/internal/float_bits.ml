(* The representation of a float, and the operations whose results are exact. *)

(* The four parts of 16 bits, the sign and the exponent being in the first. *)
external part : float -> int -> int = "%float_part"
external of_parts : int -> int -> int -> int -> float = "%float_of_parts"

let is_negative x = part x 0 > 0x7fff
let is_finite x = abs_float x < 1e999
let biased_exponent x = (part x 0 lsr 4) land 0x7ff

(* As in OCaml, "nan" is a signalling one, which spoils even the results that ignore a quiet one. *)
let is_signalling x = x <> x && part x 0 land 8 = 0
let copysign x sign = if is_negative sign then -.abs_float x else abs_float x

(* The neighbour of a float that is not negative. *)
let step x by =
  let bottom = part x 3 + by in
  let low = part x 2 + (bottom asr 16) in
  let high = part x 1 + (low asr 16) in
  of_parts (part x 0 + (high asr 16)) (high land 0xffff) (low land 0xffff) (bottom land 0xffff)

(* The steps down stop short of the subnormal numbers, so that only the last one rounds. *)
let rec ldexp x n =
  if n > 2200 then ldexp x 2200
  else if n < -2200 then ldexp x (-2200)
  else if n > 1023 then ldexp (x *. 0x1p1023) (n - 1023)
  else if n < -1022 then ldexp (x *. 0x1p-969) (n + 969)
  else x *. of_parts ((n + 1023) lsl 4) 0 0 0

let rec frexp x =
  if x = 0. || not (is_finite x) then (x, 0)
  else if abs_float x < min_float then
    let fraction, exponent = frexp (x *. 0x1p64) in
    (fraction, exponent - 64)
  else
    let first = (part x 0 land 0x800f) lor 0x3fe0 in
    (of_parts first (part x 1) (part x 2) (part x 3), biased_exponent x - 1022)

(* The nearest whole number, and of two the even one. From 2^52 on there are no fractions. *)
let nearest x = if abs_float x < 0x1p52 then copysign (abs_float x +. 0x1p52 -. 0x1p52) x else x

let floor x =
  let near = nearest x in
  if near > x then near -. 1. else near

let ceil x = -.floor (-.x)

let modf x =
  let whole = copysign (floor (abs_float x)) x in
  (copysign (if abs_float x = infinity then 0. else x -. whole) x, whole)

(* Long division in base two, in which every subtraction is exact. *)
let mod_float x y =
  let y = abs_float y in
  let rec reduce rest step =
    if step < y || rest < y then rest
    else reduce (if rest >= step then rest -. step else rest) (step *. 0.5)
  in
  if not (is_finite x && y > 0.) then nan
  else if abs_float x < y then x
  else copysign (reduce (abs_float x) (ldexp y (snd (frexp x) - snd (frexp y)))) x
