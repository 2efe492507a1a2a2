(* The error function and its complement. A pair of floats stands for its sum. *)

open Series

let pair high low =
  let sum = high +. low in
  (sum, high -. sum +. low)

let plus (a, a_low) (b, b_low) =
  let sum = a +. b in
  pair sum (lost a b sum +. a_low +. b_low)

let times (a, a_low) (b, b_low) =
  let product = a *. b in
  pair product (fma a b (-.product) +. (a *. b_low) +. (a_low *. b))

let over (a, a_low) b =
  let ratio = a /. b in
  pair ratio ((fma (-.ratio) b a +. a_low) /. b)

(* The Taylor series, for an argument below three. Its terms cancel, hence the pairs. *)
let erf_series x =
  let step = times (x, 0.) (-.x, 0.) in
  let rec sum total power n =
    if abs_float (fst power) <= 1e-24 *. abs_float x then total
    else
      let total = plus total (over power ((2. *. n) +. 1.)) in
      sum total (over (times power step) (n +. 1.)) (n +. 1.)
  in
  times (sum (0., 0.) (x, 0.) 0.) (1.1283791670955126, 1.533545961316588e-17)

(* Laplace's continued fraction, from three on. The logarithm of the root of pi joins the
   exponent. *)
let erfc_fraction x =
  let rec divisor n tail =
    if n = 0 then tail else divisor (n - 1) (x +. (0.5 *. float n /. tail))
  in
  if x > 28. then 0.
  else
    let high, low = plus (times (x, 0.) (-.x, 0.)) (-0.5723649429247001, -5.132975581353913e-18) in
    Exponential.exp_of_sum high low /. divisor 48 x

let erf x =
  if abs_float x < 1e-200 then 1.1283791670955126 *. x
  else if abs_float x < 3. then fst (erf_series x)
  else if x <> x then x
  else copysign (1. -. erfc_fraction (abs_float x)) x

let erfc x =
  if abs_float x < 1e-200 then 1.
  else if abs_float x < 3. then fst (plus (1., 0.) (erf_series (-.x)))
  else if x < 0. then 2. -. erfc_fraction (-.x)
  else erfc_fraction x
