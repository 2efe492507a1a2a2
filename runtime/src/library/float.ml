(* It starts with other names for what Stdlib has. *)

type t = float
type fpclass = Stdlib.fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

let infinity = infinity
let neg_infinity = neg_infinity
let nan = nan
let max_float = max_float
let min_float = min_float
let classify_float = classify_float
let sqrt = sqrt
let exp = exp
let log = log
let log10 = log10
let expm1 = expm1
let log1p = log1p
let cos = cos
let sin = sin
let tan = tan
let acos = acos
let asin = asin
let atan = atan
let atan2 = atan2
let hypot = hypot
let cosh = cosh
let sinh = sinh
let tanh = tanh
let acosh = acosh
let asinh = asinh
let atanh = atanh
let ceil = ceil
let floor = floor
let frexp = frexp
let ldexp = ldexp
let modf = modf
let signaling_nan = nan
let quiet_nan = Float_bits.of_parts 0x7ff8 0 0 1
let zero = 0.
let one = 1.
let minus_one = -1.
let pi = 3.141592653589793
let epsilon = epsilon_float
let neg = ( ~-. )
let add = ( +. )
let sub = ( -. )
let mul = ( *. )
let div = ( /. )
let pow = ( ** )
let fma = Series.fma
let rem = mod_float
let abs = abs_float
let copy_sign = copysign
let of_int = float_of_int
let to_int = int_of_float
let of_string = float_of_string
let of_string_opt = float_of_string_opt
let to_string = string_of_float

(* Kinds of float, and their neighbours *)

let sign_bit = Float_bits.is_negative
let is_finite = Float_bits.is_finite
let is_infinite x = abs_float x = infinity
let is_nan (x : t) = x <> x
let is_integer x = is_finite x && Float_bits.nearest x = x
let trunc x = snd (modf x)

let round x =
  let fraction, whole = modf x in
  if abs fraction >= 0.5 then whole +. copy_sign 1. x else whole

let succ x =
  if not (x < infinity) then x
  else if x < 0. then -.Float_bits.step (abs x) (-1)
  else Float_bits.step (abs x) 1

let pred x = -.succ (-.x)
let next_after x y = if x < y then succ x else if x > y then pred x else if x = y then y else nan

(* The functions that Stdlib lacks *)

let exp2 x = 2. ** x
let log2 = Exponential.log2
let erf = Error_function.erf
let erfc = Error_function.erfc

(* A third is not exact, so a step of Newton's method follows the power. *)
let cbrt x =
  if x = 0. || not (is_finite x) then x
  else
    let y = abs x ** (1. /. 3.) in
    copy_sign (y -. (fma y y (-.abs x /. y) /. (3. *. y))) x

(* Comparisons *)

let compare = Comparison.compare_floats
let equal a b = compare a b = 0
let hash (x : t) = Hashtbl.hash x
let seeded_hash seed (x : t) = Hashtbl.seeded_hash seed x

(* A negative zero comes before a positive one. *)
let is_before x y = x < y || (x = y && sign_bit x)
let min x y = if is_nan x || is_before x y then x else y
let max x y = if is_nan x || is_before y x then x else y
let min_max x y = (min x y, max x y)
let min_num x y = if is_nan x then y else if is_nan y then x else min x y
let max_num x y = if is_nan x then y else if is_nan y then x else max x y
let min_max_num x y = (min_num x y, max_num x y)

module Array = Float_array

module ArrayLabels = struct
  include Float_array

  let shuffle rand a = shuffle ~rand a
end
