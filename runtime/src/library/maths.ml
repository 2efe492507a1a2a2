(* Floats and their functions, from additions, multiplications and divisions alone.

   Each function reduces its argument and sums a Taylor series. Where that needs more precision, a
   number is a pair whose sum it is. The results are within two units in the last place. *)

external ( ~-. ) : float -> float = "%float_negate"
external ( ~+. ) : float -> float = "%identity"
external ( +. ) : float -> float -> float = "%float_add"
external ( -. ) : float -> float -> float = "%float_subtract"
external ( *. ) : float -> float -> float = "%float_multiply"
external ( /. ) : float -> float -> float = "%float_divide"
external abs_float : float -> float = "%float_absolute"
external float : int -> float = "%float_of_int"
external float_of_int : int -> float = "%float_of_int"
external truncate : float -> int = "%float_truncate"
external int_of_float : float -> int = "%float_truncate"

(* a * b + c, rounded once. *)
external _fma : float -> float -> float -> float = "%float_multiply_add"

(* The four parts of 16 bits, the sign and the exponent being in the first. *)
external _part : float -> int -> int = "%float_part"
external _of_parts : int -> int -> int -> int -> float = "%float_of_parts"

let infinity = 1e999
let neg_infinity = -1e999
let nan = _of_parts 0x7ff0 0 0 1
let max_float = 0x1.fffffffffffffp1023
let min_float = 0x1p-1022
let epsilon_float = 0x1p-52

type fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

let _is_negative x = _part x 0 > 0x7fff
let _is_finite x = abs_float x < 1e999
let _biased_exponent x = (_part x 0 lsr 4) land 0x7ff

(* As in OCaml, "nan" is a signalling one, which spoils even the results that ignore a quiet one. *)
let _is_signalling x = x <> x && _part x 0 land 8 = 0

let copysign x sign = if _is_negative sign then -.abs_float x else abs_float x

let classify_float x =
  if x <> x then FP_nan
  else if not (_is_finite x) then FP_infinite
  else if x = 0. then FP_zero
  else if abs_float x < min_float then FP_subnormal
  else FP_normal

(* The steps down stop short of the subnormal numbers, so that only the last one rounds. *)
let rec ldexp x n =
  if n > 2200 then ldexp x 2200
  else if n < -2200 then ldexp x (-2200)
  else if n > 1023 then ldexp (x *. 0x1p1023) (n - 1023)
  else if n < -1022 then ldexp (x *. 0x1p-969) (n + 969)
  else x *. _of_parts ((n + 1023) lsl 4) 0 0 0

let rec frexp x =
  if x = 0. || not (_is_finite x) then (x, 0)
  else if abs_float x < min_float then
    let fraction, exponent = frexp (x *. 0x1p64) in
    (fraction, exponent - 64)
  else
    let first = (_part x 0 land 0x800f) lor 0x3fe0 in
    (_of_parts first (_part x 1) (_part x 2) (_part x 3), _biased_exponent x - 1022)

let _nearest x = if abs_float x < 0x1p52 then copysign (abs_float x +. 0x1p52 -. 0x1p52) x else x
let floor x = let near = _nearest x in if near > x then near -. 1. else near
let ceil x = -.floor (-.x)

let modf x =
  let whole = copysign (floor (abs_float x)) x in
  (copysign (if abs_float x = infinity then 0. else x -. whole) x, whole)

(* Long division in base two, in which every subtraction is exact. *)
let mod_float x y =
  let y = abs_float y in
  let rec reduce rest step =
    if step < y || rest < y then rest else reduce (if rest >= step then rest -. step else rest) (step *. 0.5) in
  if not (_is_finite x && y > 0.) then nan
  else if abs_float x < y then x
  else copysign (reduce (abs_float x) (ldexp y (snd (frexp x) - snd (frexp y)))) x

(* Newton's method, and a last step on the exact residue, which rounds correctly. *)
let _root x =
  if x > 0. && x < infinity then begin
    let rest = ref x and scale = ref 1. in
    while !rest >= 0x1p7 do rest := !rest *. 0x1p-8; scale := !scale *. 0x1p4 done;
    while !rest < 0x1p-7 do rest := !rest *. 0x1p8; scale := !scale *. 0x1p-4 done;
    while !rest >= 2. do rest := !rest *. 0.25; scale := !scale *. 2. done;
    while !rest < 0.5 do rest := !rest *. 4.; scale := !scale *. 0.5 done;
    let a = !rest in
    let y = 0.485 +. 0.485 *. a in
    let y = 0.5 *. (y +. a /. y) in
    let y = 0.5 *. (y +. a /. y) in
    let y = 0.5 *. (y +. a /. y) in
    let y = 0.5 *. (y +. a /. y) in
    (* The root is above a midpoint just if the argument is above the product of its neighbours. *)
    let up = y +. (if y < 1. then 0x1p-53 else 0x1p-52) in
    let down = y -. (if y > 1. then 0x1p-52 else 0x1p-53) in
    let y = if _fma y up (-.a) < 0. then up else if _fma y down (-.a) >= 0. then down else y in
    y *. !scale
  end
  else if x < 0. then nan
  else x

(* A G3 has no instruction for it. *)
external _square_root : float -> float = "%float_square_root"

let sqrt x = if _word_size = 64 then _square_root x else _root x

let hypot x y =
  let x = abs_float x and y = abs_float y in
  if _is_signalling x || _is_signalling y then x +. y
  else if x = infinity || y = infinity then infinity
  else if not (x > 0. && y > 0.) then x +. y
  else
    let scale = snd (frexp (if x > y then x else y)) in
    let x = ldexp x (-scale) and y = ldexp y (-scale) in
    ldexp (sqrt (if x > y then _fma x x (y *. y) else _fma y y (x *. x))) scale

(* The coefficients start with that of the highest power. *)
let rec _horner x sum = function [] -> sum | next :: rest -> _horner x (_fma sum x next) rest

(* What is lost in rounding a + b to sum. *)
let _lost a b sum = let kept = sum -. a in (a -. (sum -. kept)) +. (b -. kept)

let _exp_series = [
  1.1470745597729725e-11; 1.6059043836821613e-10; 2.08767569878681e-09; 2.505210838544172e-08;
  2.755731922398589e-07; 2.7557319223985893e-06; 2.48015873015873e-05; 0.0001984126984126984;
  0.001388888888888889; 0.008333333333333333; 0.041666666666666664; 0.16666666666666666;
]

(* e to the power of high + low is (1 + r + rest) * 2^k. *)
let _exp_parts high low =
  let k = _nearest (high *. 1.4426950408889634) in
  let r = _fma (-.k) 0.6931471805599453 high and low = _fma (-.k) 2.3190468138462996e-17 low in
  let rest = r *. r *. _fma r (_horner r 0. _exp_series) 0.5 in
  (r, _fma low (1. +. r +. rest) rest, truncate k)

let _exp_of_sum high low =
  if high > 710. then infinity
  else if high < -746. then 0.
  else if high <> high then high
  else
    let r, rest, k = _exp_parts high low in
    let sum = 1. +. r in
    ldexp (sum +. (1. -. sum +. r +. rest)) k

let exp x = _exp_of_sum x 0.

let expm1 x =
  if not (abs_float x < 40.) then exp x -. 1.
  else if x = 0. then x
  else
    let r, rest, k = _exp_parts x 0. in
    let whole = ldexp 1. k -. 1. and r = ldexp r k in
    let sum = whole +. r in
    sum +. (_lost whole r sum +. ldexp rest k)

let _log_series = [
  0.06896551724137931; 0.07407407407407407; 0.08; 0.08695652173913043;
  0.09523809523809523; 0.10526315789473684; 0.11764705882352941; 0.13333333333333333;
  0.15384615384615385; 0.18181818181818182; 0.2222222222222222; 0.2857142857142857;
  0.4;
]

(* For m near one, log m is twice s + s^3 / 3 + ..., where s is (m - 1) / (m + 1). *)
let _log_parts x =
  let fraction, exponent = frexp x in
  let m, k = if fraction < 0.7071 then (fraction +. fraction, float (exponent - 1)) else (fraction, float exponent) in
  let above = m +. 1. in
  let s = (m -. 1.) /. above in
  let s_low = (_fma (-.s) above (m -. 1.) -. s *. _lost m 1. above) /. above in
  let square = s *. s in
  let cube = square *. s in
  let cube_low = _fma square s (-.cube) +. s *. _fma s s (-.square) +. 3. *. square *. s_low in
  let third = 0.6666666666666666 *. cube in
  let third_low = _fma 0.6666666666666666 cube (-.third) +. 3.700743415417188e-17 *. cube +. 0.6666666666666666 *. cube_low in
  let whole = k *. 0.6931471805599453 in
  let whole_low = _fma k 0.6931471805599453 (-.whole) +. k *. 2.3190468138462996e-17 in
  let first = whole +. (s +. s) in
  let second = first +. third in
  let tail = cube *. square *. _horner square 0. _log_series in
  let low = whole_low +. third_low +. (s_low +. s_low) +. _lost whole (s +. s) first +. _lost first third second +. tail in
  let high = second +. low in
  (high, second -. high +. low)

let _with_log x finish =
  if x > 0. && x < infinity then let high, low = _log_parts x in finish high low
  else if x = 0. then neg_infinity
  else if x < 0. then nan
  else x

let log x = _with_log x (fun high _ -> high)
let log10 x = _with_log x (fun high low -> _fma high 0.4342944819032518 (high *. 1.098319650216765e-17 +. low *. 0.4342944819032518))

let log1p x =
  let sum = 1. +. x in
  if sum = 1. then x else _with_log sum (fun high low -> high +. (low +. _lost 1. x sum /. sum))

let rec ( ** ) x y =
  if y = 0. && not (_is_signalling x) || x = 1. && not (_is_signalling y) then 1.
  else if x <> x || y <> y then x +. y
  else if _is_negative x then
    if _nearest y <> y && x < 0. && x > neg_infinity then nan
    else if _nearest y = y && _nearest (0.5 *. y) <> 0.5 *. y then -.(-.x ** y)
    else -.x ** y
  else if y = 2. then x *. x
  else if x = 0. || x = infinity || abs_float y > 1e300 then if x > 1. = (y > 0.) then infinity else 0.
  else
    let high, low = _log_parts x in
    let product = y *. high in
    _exp_of_sum product (_fma y high (-.product) +. y *. low)

let cosh x =
  if abs_float x < 700. then let e = exp (abs_float x) in 0.5 *. e +. 0.5 /. e
  else
    let less = abs_float x -. 0.6931471805599453 in
    _exp_of_sum less (abs_float x -. less -. 0.6931471805599453 -. 2.3190468138462996e-17)

let sinh x =
  if abs_float x < 40. then let e = expm1 (abs_float x) in copysign (0.5 *. (e +. e /. (e +. 1.))) x
  else copysign (cosh x) x

let tanh x =
  if abs_float x > 20. then copysign 1. x
  else let e = expm1 (2. *. abs_float x) in copysign (e /. (e +. 2.)) x

let asinh x =
  let a = abs_float x in
  copysign (if a > 1e9 then log a +. 0.6931471805599453 else log1p (a +. a *. a /. (1. +. sqrt (_fma a a 1.)))) x

let acosh x =
  if x > 1e9 then log x +. 0.6931471805599453
  else if x < 1. then nan
  else let t = x -. 1. in log1p (t +. sqrt (_fma t t (t +. t)))

let atanh x = let a = abs_float x in copysign (0.5 *. log1p ((a +. a) /. (1. -. a))) x

let _half_pi = 1.5707963267948966
let _half_pi_low = 6.123233995736766e-17

(* The bits of 2 / pi, 24 at a time. *)
let _quarter_turns = [
  0xA2F983; 0x6E4E44; 0x1529FC; 0x2757D1; 0xF534DD; 0xC0DB62; 0x95993C; 0x439041; 0xFE5163;
  0xABDEBB; 0xC561B7; 0x246E3A; 0x424DD2; 0xE00649; 0x2EEA09; 0xD1921C; 0xFE1DEB; 0x1CB129;
  0xA73EE8; 0x8235F5; 0x2EBB44; 0x84E99C; 0x7026B4; 0x5F7E41; 0x3991D6; 0x398353; 0x39F49C;
  0x845F8B; 0xBDF928; 0x3B1FF8; 0x97FFDE; 0x05980F; 0xEF2F11; 0x8B5A0A; 0x6D1F6D; 0x367ECF;
  0x27CB09; 0xB74F46; 0x3F669E; 0x5FEA2D; 0x7527BA; 0xC7EBE5; 0xF17B3D; 0x0739F7; 0x8A5292;
  0xEA6BFB; 0x5FB11F; 0x8D5D08; 0x560330; 0x46FC7B;
]

(* Both halves of x times 24 bits are exact, and so is dropping whole turns from those products. *)
let _reduce_huge x =
  let top = _of_parts (_part x 0) (_part x 1) (_part x 2 land 0xf800) 0 in
  let high = ref 0. and low = ref 0. in
  let add part =
    let part = part -. 4. *. _nearest (0.25 *. part) in
    let sum = !high +. part in
    low := !low +. _lost !high part sum;
    high := sum -. 4. *. _nearest (0.25 *. sum) in
  let rec each shift = function
    | [] -> ()
    | bits :: rest ->
      add (ldexp top shift *. float bits);
      add (ldexp (x -. top) shift *. float bits);
      each (shift - 24) rest in
  each (-24) _quarter_turns;
  let quarter = _nearest !high in
  let turn = !high -. quarter +. !low in
  let turn_low = _lost (!high -. quarter) !low turn and angle = turn *. _half_pi in
  (truncate quarter, angle, _fma turn _half_pi (-.angle) +. turn *. _half_pi_low +. turn_low *. _half_pi)

(* x is so many quarter turns, and a small angle in two parts. *)
let _reduce x =
  if abs_float x < 0.785 then (0, x, 0.)
  else if abs_float x > 1e8 then _reduce_huge x
  else
    let n = _nearest (x *. 0.6366197723675814) in
    let rest = _fma (-.n) _half_pi x and next = -.n *. _half_pi_low in
    let angle = rest +. next in
    (truncate n, angle, _lost rest next angle -. _fma n _half_pi_low next -. n *. -1.4973849048591698e-33)

let _sine_series = [
  -8.22063524662433e-18; 2.8114572543455206e-15; -7.647163731819816e-13; 1.6059043836821613e-10;
  -2.505210838544172e-08; 2.7557319223985893e-06; -0.0001984126984126984; 0.008333333333333333;
  -0.16666666666666666;
]

let _cosine_series = [
  -1.5619206968586225e-16; 4.779477332387385e-14; -1.1470745597729725e-11; 2.08767569878681e-09;
  -2.755731922398589e-07; 2.48015873015873e-05; -0.001388888888888889; 0.041666666666666664;
]

(* The sine of so many quarter turns and an angle, in two parts. *)
let _sine quarters x low =
  let square = x *. x and sign = if quarters land 2 = 0 then 1. else -1. in
  if quarters land 1 = 0 then
    (sign *. x, sign *. _fma (square *. x) (_horner square 0. _sine_series) (low *. (1. -. 0.5 *. square)))
  else
    let first = 1. -. 0.5 *. square in
    let lost = 1. -. first -. 0.5 *. square -. 0.5 *. _fma x x (-.square) -. x *. low in
    (sign *. first, sign *. _fma (square *. square) (_horner square 0. _cosine_series) lost)

let _shifted_sine shift x =
  if not (_is_finite x) then nan
  else
    let quarters, angle, low = _reduce x in
    let high, low = _sine (quarters + shift) angle low in
    high +. low

let sin x = if x = 0. then x else _shifted_sine 0 x
let cos x = _shifted_sine 1 x

let tan x =
  if x = 0. then x
  else if not (_is_finite x) then nan
  else
    let quarters, angle, low = _reduce x in
    let s, s_low = _sine quarters angle low and c, c_low = _sine (quarters + 1) angle low in
    let ratio = (s +. s_low) /. (c +. c_low) in
    ratio +. (_fma (-.ratio) c s +. s_low -. ratio *. c_low) /. (c +. c_low)

let _arctangent_series = [
  0.058823529411764705; -0.06666666666666667; 0.07692307692307693; -0.09090909090909091;
  0.1111111111111111; -0.14285714285714285; 0.2; -0.3333333333333333;
]

let _arctangent_of_eighths = function
  | 0 -> (0.0, 0.0)
  | 1 -> (0.12435499454676144, -3.1253241424539383e-18)
  | 2 -> (0.24497866312686414, 1.0698755618734451e-17)
  | 3 -> (0.35877067027057225, -2.4623815582638635e-17)
  | 4 -> (0.4636476090008061, 2.2698777452961687e-17)
  | 5 -> (0.5585993153435624, -5.4556305485916264e-18)
  | 6 -> (0.6435011087932844, 1.5834785051444286e-17)
  | 7 -> (0.7188299996216245, -2.1478388444456983e-17)
  | _ -> (0.7853981633974483, 3.061616997868383e-17)

(* The angle of a slope y / x between zero and one, in two parts. *)
let _gentle_angle y x =
  let slope = y /. x in
  let slope_low = if x < infinity && y > 1e-290 then _fma (-.slope) x y /. x else 0. in
  let eighths = _nearest (8. *. slope) in
  let high, low = _arctangent_of_eighths (truncate eighths) and near = 0.125 *. eighths in
  let divisor = _fma slope near 1. in
  let t = (slope -. near) /. divisor in
  let sum = high +. t and rest = t *. t *. t *. _horner (t *. t) 0. _arctangent_series in
  (sum, _lost high t sum +. low +. rest +. (_fma (-.t) divisor (slope -. near) +. slope_low) /. divisor)

let rec atan2 y x =
  let a = abs_float y and b = abs_float x in
  if x <> x || y <> y then x +. y
  else if a = infinity && b = infinity then atan2 (copysign 1. y) (copysign 1. x)
  else
    let high, low = if a = 0. then (0., 0.) else if a <= b then _gentle_angle a b else _gentle_angle b a in
    let quarters = if a > b then 1. else if _is_negative x then 2. else 0. in
    let sign = if a > b = _is_negative x then 1. else -1. in
    let sum = quarters *. _half_pi +. sign *. high in
    copysign (sum +. (_lost (quarters *. _half_pi) (sign *. high) sum +. quarters *. _half_pi_low +. sign *. low)) y

let atan x = atan2 x 1.
let asin x = atan2 x (sqrt (_fma (-.x) x 1.))
let acos x = atan2 (sqrt (_fma (-.x) x 1.)) x
