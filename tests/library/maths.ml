(* A line that starts with "~" holds the bits of floats, which may differ from OCaml's by two ulps. *)

open Check

let near name results =
  print_endline (String.concat " " ("~" :: name :: List.map (fun x -> if x <> x then "nan" else Printf.sprintf "%Lx" (Int64.bits_of_float x)) results))

(* A float whose exponent is within bounds, and one of either sign. *)
let positive low high () =
  let fraction = Int64.(float_of_bits (logor (shift_right_logical (bits ()) 12) 0x3ff0_0000_0000_0000L)) in
  ldexp fraction (low + below (high - low + 1))

let signed low high () = let x = positive low high () in if below 2 = 0 then x else -.x
let near_one () = 1. +. signed (-40) (-2) ()
let limits = [ nan; infinity; neg_infinity; 0.; -0. ]
let special = limits @ [ 1.; -1.; 0.5; -2.; 3.; -2.5; 0x1p-1074; max_float ]

let () =
  let check name f draws =
    each name float f limits;
    near name (List.map f [ 1.; -1.; 2.; 0x1p-1074; min_float; max_float; -.max_float; 709.7; 710.4; -745.; Float.pi ]);
    List.iter (fun draw -> near name (times 8 (fun _ -> f (draw ())))) draws in
  let growing = [ signed (-60) (-3); signed (-2) 2; signed 2 9 ] and angles = [ signed (-30) 0; signed 0 8; signed 8 30; signed 30 1023 ] in
  let logarithmic = [ near_one; positive (-3) 3; positive (-1074) 1023 ] and wide = [ signed (-4) 4; signed (-1074) 1023 ] in
  let unit_interval = [ signed (-40) (-1); signed (-2) (-1); (fun () -> 1. -. positive (-50) (-2) ()) ] in
  check "exp" exp growing; check "exp2" Float.exp2 growing; check "expm1" expm1 growing;
  check "sinh" sinh growing; check "cosh" cosh growing; check "tanh" tanh growing;
  check "log" log logarithmic; check "log10" log10 logarithmic; check "log2" Float.log2 logarithmic;
  check "log1p" log1p [ signed (-60) (-1); positive (-2) 60 ];
  check "sin" sin angles; check "cos" cos angles; check "tan" tan angles;
  check "asin" asin unit_interval; check "acos" acos unit_interval; check "atanh" atanh unit_interval;
  check "atan" atan wide; check "asinh" asinh wide; check "cbrt" Float.cbrt wide;
  check "acosh" acosh [ near_one; positive 0 4; positive 0 1023 ];
  check "erf" Float.erf [ signed (-60) (-1); signed (-1) 2 ];
  check "erfc" Float.erfc [ signed (-60) (-1); signed (-1) 2; positive 1 4 ]

let () =
  let check name f draws =
    List.iter (fun x -> near name (List.map (f x) special)) special;
    List.iter (fun (first, second) -> near name (times 12 (fun _ -> let x = first () in f x (second ())))) draws in
  check "pow" ( ** ) [ (positive (-4) 4, signed (-3) 6); (near_one, signed 0 20); (positive (-1074) 1023, signed (-8) (-1)) ];
  check "atan2" atan2 [ (signed (-3) 3, signed (-3) 3); (signed (-1074) 1023, signed (-1074) 1023); (signed (-1074) (-1000), signed (-1074) (-1000)) ];
  check "hypot" hypot [ (signed (-3) 3, signed (-3) 3); (signed (-1074) 1023, signed (-1074) 1023) ]

(* Results that can be exact are. *)
let () =
  each "powers of ten" float (fun n -> 10. ** float_of_int n) (List.init 23 Fun.id);
  each2 "whole powers" float ( ** ) [ 2.; -3.; 7.; 0.25 ] [ -2.; 0.5; 3.; 17. ];
  each "whole logarithms" float Fun.id
    [ log 1.; log10 1000.; log10 1e22; log10 0.001; Float.log2 1024.; Float.log2 0x1p-1074; Float.exp2 10.; Float.cbrt (-8.);
      hypot 3. 4.; exp 1.; log (exp 1.); 4. *. atan 1.; acos (-1.); asin 1.; sin Float.pi; cos Float.pi; log 8. /. log 2. ]

let () =
  let open Float in
  let samples = special @ [ 0.49999999999999994; -0.5; 1.5; 4503599627370495.5; 0x1p52; -0.3 ] in
  let unary name printer f =
    each name printer f samples;
    line name [ digest (times 20 (fun i -> printer (f (if i land 1 = 0 then signed (-4) 54 () else signed (-1074) 1023 ())))) ] in
  List.iter (fun (name, f) -> unary name float f)
    [ ("sqrt", sqrt); ("floor", floor); ("ceil", ceil); ("trunc", trunc); ("round", round); ("succ", succ); ("pred", pred); ("abs", abs); ("neg", neg) ];
  unary "frexp" (pair float int) frexp;
  unary "modf" (pair float float) modf;
  unary "ldexp" float (fun x -> ldexp x (below 2400 - 1200));
  each "tests" (fun l -> String.concat "" (List.map (fun b -> if b then "y" else "n") l))
    (fun x -> [ is_finite x; is_infinite x; is_nan x; is_integer x; sign_bit x ]) samples;
  each "classify_float" Fun.id
    (fun x -> match classify_float x with FP_normal -> "normal" | FP_subnormal -> "subnormal" | FP_zero -> "zero" | FP_infinite -> "infinite" | FP_nan -> "nan")
    special;
  let few = [ nan; infinity; 0.; -0.; -2.5; 7. ] in
  List.iter (fun (name, f) -> each2 name float f few few)
    [ ("add", add); ("sub", sub); ("mul", mul); ("div", div); ("rem", rem); ("copy_sign", copy_sign); ("next_after", next_after);
      ("min", min); ("max", max); ("min_num", min_num); ("max_num", max_num) ];
  each2 "min_max" (pair float float) min_max few few;
  each2 "min_max_num" (pair float float) min_max_num few few;
  each2 "compare" (pair int bool) (fun x y -> (compare x y, equal x y)) few few;
  line "rem" [ digest (times 20 (fun _ -> let x = signed (-1074) 1023 () in float (rem x (signed (-1074) 1023 ())))) ];
  each "constants" float Fun.id [ zero; one; minus_one; pi; epsilon; max_float; min_float; fma 0.1 10. (-1.); of_int 3; of_string "1.5" ];
  show "the bits of nan" Int64.to_string (fun () -> Int64.bits_of_float nan);
  show "hash" (list bool) (fun () -> [ hash 0. = hash (-0.); hash nan = hash (-.nan); hash 1.5 = Hashtbl.hash 1.5 ])
