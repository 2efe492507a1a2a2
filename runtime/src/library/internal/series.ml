(* What the maths functions are made of, besides the four operations.

   Each function reduces its argument and sums a Taylor series. Where that needs more precision, a
   number is a pair whose sum it is. The results are within two units in the last place. *)

(* a * b + c, rounded once. *)
external fma : float -> float -> float -> float = "%float_multiply_add"

(* The coefficients start with that of the highest power. *)
let rec horner x sum = function
  | [] -> sum
  | next :: rest -> horner x (fma sum x next) rest

(* What is lost in rounding a + b to sum. *)
let lost a b sum =
  let kept = sum -. a in
  a -. (sum -. kept) +. (b -. kept)
