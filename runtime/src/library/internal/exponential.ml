(* Exponentials, logarithms, powers and the hyperbolic functions, by the method in series.ml. *)

open Float_bits
open Series

let exp_series = [
  1.1470745597729725e-11; 1.6059043836821613e-10; 2.08767569878681e-09; 2.505210838544172e-08;
  2.755731922398589e-07; 2.7557319223985893e-06; 2.48015873015873e-05; 0.0001984126984126984;
  0.001388888888888889; 0.008333333333333333; 0.041666666666666664; 0.16666666666666666;
]

(* e to the power of high + low is (1 + r + rest) * 2^k. *)
let exp_parts high low =
  let k = nearest (high *. 1.4426950408889634) in
  let r = fma (-.k) 0.6931471805599453 high and low = fma (-.k) 2.3190468138462996e-17 low in
  let rest = r *. r *. fma r (horner r 0. exp_series) 0.5 in
  (r, fma low (1. +. r +. rest) rest, truncate k)

let exp_of_sum high low =
  if high > 710. then infinity
  else if high < -746. then 0.
  else if high <> high then high
  else
    let r, rest, k = exp_parts high low in
    let sum = 1. +. r in
    ldexp (sum +. (1. -. sum +. r +. rest)) k

let exp x = exp_of_sum x 0.

let expm1 x =
  if not (abs_float x < 40.) then exp x -. 1.
  else if x = 0. then x
  else
    let r, rest, k = exp_parts x 0. in
    let whole = ldexp 1. k -. 1. and r = ldexp r k in
    let sum = whole +. r in
    sum +. (lost whole r sum +. ldexp rest k)

let log_series = [
  0.06896551724137931; 0.07407407407407407; 0.08; 0.08695652173913043;
  0.09523809523809523; 0.10526315789473684; 0.11764705882352941; 0.13333333333333333;
  0.15384615384615385; 0.18181818181818182; 0.2222222222222222; 0.2857142857142857;
  0.4;
]

(* For m near one, log m is twice s + s^3 / 3 + ..., where s is (m - 1) / (m + 1). *)
let log_parts x =
  let fraction, exponent = frexp x in
  let m, k =
    if fraction < 0.7071 then (fraction +. fraction, float (exponent - 1))
    else (fraction, float exponent)
  in
  let above = m +. 1. in
  let s = (m -. 1.) /. above in
  let s_low = (fma (-.s) above (m -. 1.) -. (s *. lost m 1. above)) /. above in
  let square = s *. s in
  let cube = square *. s in
  let cube_low = fma square s (-.cube) +. (s *. fma s s (-.square)) +. (3. *. square *. s_low) in
  let third = 0.6666666666666666 *. cube in
  let third_low =
    fma 0.6666666666666666 cube (-.third)
    +. (3.700743415417188e-17 *. cube)
    +. (0.6666666666666666 *. cube_low)
  in
  let whole = k *. 0.6931471805599453 in
  let whole_low = fma k 0.6931471805599453 (-.whole) +. (k *. 2.3190468138462996e-17) in
  let first = whole +. (s +. s) in
  let second = first +. third in
  let tail = cube *. square *. horner square 0. log_series in
  let low =
    whole_low +. third_low +. (s_low +. s_low)
    +. lost whole (s +. s) first
    +. lost first third second
    +. tail
  in
  let high = second +. low in
  (high, second -. high +. low)

(* Gives "finish" both parts of the logarithm, if that is finite. *)
let with_log x finish =
  if x > 0. && x < infinity then
    let high, low = log_parts x in
    finish high low
  else if x = 0. then neg_infinity
  else if x < 0. then nan
  else x

let log x = with_log x (fun high _ -> high)

let log2 x =
  with_log x (fun high low ->
      fma high 1.4426950408889634 ((high *. 2.0355273740931033e-17) +. (low *. 1.4426950408889634)))

let log10 x =
  with_log x (fun high low ->
      fma high 0.4342944819032518 ((high *. 1.098319650216765e-17) +. (low *. 0.4342944819032518)))

let log1p x =
  let sum = 1. +. x in
  if sum = 1. then x else with_log sum (fun high low -> high +. (low +. (lost 1. x sum /. sum)))

let rec power x y =
  if (y = 0. && not (is_signalling x)) || (x = 1. && not (is_signalling y)) then 1.
  else if x <> x || y <> y then x +. y
  else if is_negative x then
    if nearest y <> y && x < 0. && x > neg_infinity then nan
    else if nearest y = y && nearest (0.5 *. y) <> 0.5 *. y then -.power (-.x) y
    else power (-.x) y
  else if y = 2. then x *. x
  else if x = 0. || x = infinity || abs_float y > 1e300 then
    if (x > 1.) = (y > 0.) then infinity else 0.
  else
    let high, low = log_parts x in
    let product = y *. high in
    exp_of_sum product (fma y high (-.product) +. (y *. low))

(* Near the limit, the exponential overflows although its half does not. *)
let cosh x =
  if abs_float x < 700. then
    let e = exp (abs_float x) in
    (0.5 *. e) +. (0.5 /. e)
  else
    let less = abs_float x -. 0.6931471805599453 in
    exp_of_sum less (abs_float x -. less -. 0.6931471805599453 -. 2.3190468138462996e-17)

let sinh x =
  if abs_float x < 40. then
    let e = expm1 (abs_float x) in
    copysign (0.5 *. (e +. (e /. (e +. 1.)))) x
  else copysign (cosh x) x

let tanh x =
  if abs_float x > 20. then copysign 1. x
  else
    let e = expm1 (2. *. abs_float x) in
    copysign (e /. (e +. 2.)) x

let asinh x =
  let a = abs_float x in
  let size =
    if a > 1e9 then log a +. 0.6931471805599453
    else log1p (a +. (a *. a /. (1. +. sqrt (fma a a 1.))))
  in
  copysign size x

let acosh x =
  if x > 1e9 then log x +. 0.6931471805599453
  else if x < 1. then nan
  else
    let t = x -. 1. in
    log1p (t +. sqrt (fma t t (t +. t)))

let atanh x =
  let a = abs_float x in
  copysign (0.5 *. log1p ((a +. a) /. (1. -. a))) x
