(* Square roots, correctly rounded. *)

open Series

(* Newton's method, and a last step on the exact residue, which rounds correctly. *)
let by_iteration x =
  if x > 0. && x < infinity then begin
    let rest = ref x and scale = ref 1. in
    while !rest >= 0x1p7 do rest := !rest *. 0x1p-8; scale := !scale *. 0x1p4 done;
    while !rest < 0x1p-7 do rest := !rest *. 0x1p8; scale := !scale *. 0x1p-4 done;
    while !rest >= 2. do rest := !rest *. 0.25; scale := !scale *. 2. done;
    while !rest < 0.5 do rest := !rest *. 4.; scale := !scale *. 0.5 done;
    let a = !rest in
    let y = 0.485 +. (0.485 *. a) in
    let y = 0.5 *. (y +. (a /. y)) in
    let y = 0.5 *. (y +. (a /. y)) in
    let y = 0.5 *. (y +. (a /. y)) in
    let y = 0.5 *. (y +. (a /. y)) in
    (* The root is above a midpoint just if the argument is above the product of its neighbours. *)
    let up = y +. if y < 1. then 0x1p-53 else 0x1p-52 in
    let down = y -. if y > 1. then 0x1p-52 else 0x1p-53 in
    let y = if fma y up (-.a) < 0. then up else if fma y down (-.a) >= 0. then down else y in
    y *. !scale
  end
  else if x < 0. then nan
  else x

(* A G3 has no instruction for it. *)
external by_instruction : float -> float = "%float_square_root"

let sqrt x = if Raw.word_size = 64 then by_instruction x else by_iteration x

(* Scaling keeps the squares from overflowing. *)
let hypot x y =
  let x = abs_float x and y = abs_float y in
  if Float_bits.is_signalling x || Float_bits.is_signalling y then x +. y
  else if x = infinity || y = infinity then infinity
  else if not (x > 0. && y > 0.) then x +. y
  else
    let scale = snd (frexp (if x > y then x else y)) in
    let x = ldexp x (-scale) and y = ldexp y (-scale) in
    ldexp (sqrt (if x > y then fma x x (y *. y) else fma y y (x *. x))) scale
