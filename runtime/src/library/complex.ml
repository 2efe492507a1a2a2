(* Quotients, norms and roots go through the ratio of the smaller part to the larger, so that no
   square overflows (Smith, 1962). *)

type t = Complex.t = { re : float; im : float }

let zero = { re = 0.; im = 0. }
let one = { re = 1.; im = 0. }
let i = { re = 0.; im = 1. }
let neg z = { re = -.z.re; im = -.z.im }
let conj z = { z with im = -.z.im }
let add a b = { re = a.re +. b.re; im = a.im +. b.im }
let sub a b = { re = a.re -. b.re; im = a.im -. b.im }
let mul a b = { re = (a.re *. b.re) -. (a.im *. b.im); im = (a.re *. b.im) +. (a.im *. b.re) }
let is_mostly_real z = abs_float z.re >= abs_float z.im

let div a b =
  if is_mostly_real b then
    let ratio = b.im /. b.re in
    let scale = b.re +. (ratio *. b.im) in
    { re = (a.re +. (ratio *. a.im)) /. scale; im = (a.im -. (ratio *. a.re)) /. scale }
  else
    let ratio = b.re /. b.im in
    let scale = b.im +. (ratio *. b.re) in
    { re = ((ratio *. a.re) +. a.im) /. scale; im = ((ratio *. a.im) -. a.re) /. scale }

let inv z = div one z
let norm2 z = (z.re *. z.re) +. (z.im *. z.im)
let larger_part z = abs_float (if is_mostly_real z then z.re else z.im)
let ratio z = abs_float (if is_mostly_real z then z.im else z.re) /. larger_part z

(* The norm, as a multiple of the larger part. *)
let stretch z = sqrt (1. +. (ratio z *. ratio z))

let norm z =
  if z.re = 0. then abs_float z.im
  else if z.im = 0. then abs_float z.re
  else larger_part z *. stretch z

let sqrt z =
  if z.re = 0. && z.im = 0. then zero
  else
    let real_share = if is_mostly_real z then 1. else ratio z in
    let larger = sqrt (larger_part z) *. sqrt (0.5 *. (real_share +. stretch z)) in
    if z.re >= 0. then { re = larger; im = 0.5 *. z.im /. larger }
    else { re = 0.5 *. abs_float z.im /. larger; im = (if z.im >= 0. then larger else -.larger) }

let arg z = atan2 z.im z.re
let polar norm angle = { re = norm *. cos angle; im = norm *. sin angle }
let exp z = polar (exp z.re) z.im
let log z = { re = log (norm z); im = arg z }
let pow base exponent = exp (mul exponent (log base))
