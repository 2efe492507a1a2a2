(* The circular functions and their inverses, by the method in series.ml. *)

open Float_bits
open Series

let half_pi = 1.5707963267948966
let half_pi_low = 6.123233995736766e-17

(* The bits of 2 / pi, 24 at a time. *)
let quarter_turns = [
  0xA2F983; 0x6E4E44; 0x1529FC; 0x2757D1; 0xF534DD; 0xC0DB62; 0x95993C; 0x439041; 0xFE5163;
  0xABDEBB; 0xC561B7; 0x246E3A; 0x424DD2; 0xE00649; 0x2EEA09; 0xD1921C; 0xFE1DEB; 0x1CB129;
  0xA73EE8; 0x8235F5; 0x2EBB44; 0x84E99C; 0x7026B4; 0x5F7E41; 0x3991D6; 0x398353; 0x39F49C;
  0x845F8B; 0xBDF928; 0x3B1FF8; 0x97FFDE; 0x05980F; 0xEF2F11; 0x8B5A0A; 0x6D1F6D; 0x367ECF;
  0x27CB09; 0xB74F46; 0x3F669E; 0x5FEA2D; 0x7527BA; 0xC7EBE5; 0xF17B3D; 0x0739F7; 0x8A5292;
  0xEA6BFB; 0x5FB11F; 0x8D5D08; 0x560330; 0x46FC7B;
]

(* Both halves of x times 24 bits are exact, and so is dropping whole turns from those products. *)
let reduce_huge x =
  let top = of_parts (part x 0) (part x 1) (part x 2 land 0xf800) 0 in
  let high = ref 0. and low = ref 0. in
  let add term =
    let term = term -. (4. *. nearest (0.25 *. term)) in
    let sum = !high +. term in
    low := !low +. lost !high term sum;
    high := sum -. (4. *. nearest (0.25 *. sum))
  in
  let rec each shift = function
    | [] -> ()
    | bits :: rest ->
      add (ldexp top shift *. float bits);
      add (ldexp (x -. top) shift *. float bits);
      each (shift - 24) rest
  in
  each (-24) quarter_turns;
  let quarter = nearest !high in
  let turn = !high -. quarter +. !low in
  let turn_low = lost (!high -. quarter) !low turn and angle = turn *. half_pi in
  let angle_low = fma turn half_pi (-.angle) +. (turn *. half_pi_low) +. (turn_low *. half_pi) in
  (truncate quarter, angle, angle_low)

(* x is so many quarter turns, and a small angle in two parts. *)
let reduce x =
  if abs_float x < 0.785 then (0, x, 0.)
  else if abs_float x > 1e8 then reduce_huge x
  else
    let n = nearest (x *. 0.6366197723675814) in
    let rest = fma (-.n) half_pi x and next = -.n *. half_pi_low in
    let angle = rest +. next in
    let low = lost rest next angle -. fma n half_pi_low next -. (n *. -1.4973849048591698e-33) in
    (truncate n, angle, low)

let sine_series = [
  -8.22063524662433e-18; 2.8114572543455206e-15; -7.647163731819816e-13; 1.6059043836821613e-10;
  -2.505210838544172e-08; 2.7557319223985893e-06; -0.0001984126984126984; 0.008333333333333333;
  -0.16666666666666666;
]

let cosine_series = [
  -1.5619206968586225e-16; 4.779477332387385e-14; -1.1470745597729725e-11; 2.08767569878681e-09;
  -2.755731922398589e-07; 2.48015873015873e-05; -0.001388888888888889; 0.041666666666666664;
]

(* The sine of so many quarter turns and an angle, in two parts. *)
let sine quarters x low =
  let square = x *. x and sign = if quarters land 2 = 0 then 1. else -1. in
  if quarters land 1 = 0 then
    let rest = fma (square *. x) (horner square 0. sine_series) (low *. (1. -. (0.5 *. square))) in
    (sign *. x, sign *. rest)
  else
    let first = 1. -. (0.5 *. square) in
    let lost = 1. -. first -. (0.5 *. square) -. (0.5 *. fma x x (-.square)) -. (x *. low) in
    (sign *. first, sign *. fma (square *. square) (horner square 0. cosine_series) lost)

let shifted_sine shift x =
  if not (is_finite x) then nan
  else
    let quarters, angle, low = reduce x in
    let high, low = sine (quarters + shift) angle low in
    high +. low

let sin x = if x = 0. then x else shifted_sine 0 x
let cos x = shifted_sine 1 x

let tan x =
  if x = 0. then x
  else if not (is_finite x) then nan
  else
    let quarters, angle, low = reduce x in
    let s, s_low = sine quarters angle low and c, c_low = sine (quarters + 1) angle low in
    let ratio = (s +. s_low) /. (c +. c_low) in
    ratio +. ((fma (-.ratio) c s +. s_low -. (ratio *. c_low)) /. (c +. c_low))

let arctangent_series = [
  0.058823529411764705; -0.06666666666666667; 0.07692307692307693; -0.09090909090909091;
  0.1111111111111111; -0.14285714285714285; 0.2; -0.3333333333333333;
]

let arctangent_of_eighths = function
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
let gentle_angle y x =
  let slope = y /. x in
  let slope_low = if x < infinity && y > 1e-290 then fma (-.slope) x y /. x else 0. in
  let eighths = nearest (8. *. slope) in
  let high, low = arctangent_of_eighths (truncate eighths) and near = 0.125 *. eighths in
  let divisor = fma slope near 1. in
  let t = (slope -. near) /. divisor in
  let sum = high +. t and rest = t *. t *. t *. horner (t *. t) 0. arctangent_series in
  let t_low = (fma (-.t) divisor (slope -. near) +. slope_low) /. divisor in
  (sum, lost high t sum +. low +. rest +. t_low)

let rec atan2 y x =
  let a = abs_float y and b = abs_float x in
  if x <> x || y <> y then x +. y
  else if a = infinity && b = infinity then atan2 (copysign 1. y) (copysign 1. x)
  else
    let high, low =
      if a = 0. then (0., 0.) else if a <= b then gentle_angle a b else gentle_angle b a
    in
    let quarters = if a > b then 1. else if is_negative x then 2. else 0. in
    let sign = if (a > b) = is_negative x then 1. else -1. in
    let sum = (quarters *. half_pi) +. (sign *. high) in
    let sum_low =
      lost (quarters *. half_pi) (sign *. high) sum +. (quarters *. half_pi_low) +. (sign *. low)
    in
    copysign (sum +. sum_low) y

let atan x = atan2 x 1.
let asin x = atan2 x (sqrt (fma (-.x) x 1.))
let acos x = atan2 (sqrt (fma (-.x) x 1.)) x
