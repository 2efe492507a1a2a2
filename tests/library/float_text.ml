(* Floats are printed and parsed exactly. *)

open Check

let edges =
  [ 0.; -0.; 1.; 0.1; 0.5; 1.5; 2.5; 0.125; 1e-5; 0.0001; 999999.5; 1e11; 1e12; 1e15; 1e22; 1e23; 123456789012.5; 0.9999999999995;
    min_float; 0x1p-1074; epsilon_float; max_float; infinity; neg_infinity; nan ]

let () =
  each "string_of_float" Fun.id string_of_float edges;
  List.iter (fun format -> each (string_of_format format) Fun.id (Printf.sprintf format) edges)
    [ "%.0f"; "%.2f"; "%e"; "%.0e"; "%g"; "%.0g"; "%.17g"; "%F"; "%h"; "%.0h"; "%.3h"; "%.15H" ];
  show "all digits" Fun.id (fun () -> Printf.sprintf "%.1080f" 0x1p-1074);
  each "valid_float_lexem" Fun.id valid_float_lexem [ ""; "-1"; "1e5"; "inf" ];
  each "malformed" float float_of_string
    [ ""; "."; "-"; "e5"; "1e"; "1e+"; "1 "; "1.2.3"; "0x"; "0x."; "0xp1"; "0x1p"; "1f"; "in"; "infinit"; "--1"; "- 1"; "1\000"; "0b1"; "_"; "nan(" ];
  each "unusual" (option float) float_of_string_opt
    [ " 1"; "\t\n1"; "+.5"; "5."; "1_0._1e_1"; "_1"; "1E2"; "-0"; "0e999999999999"; "1e999999999999"; "1e-999999999999"; "INF"; "-Infinity";
      "NaN"; "nan(1a)"; "0X1.8P+1"; "0x.8"; "-0xAp-1"; "0x1e3"; " 0x10"; "0x0p0"; "000.001e3" ];
  each "near a midpoint" float float_of_string
    [ "9007199254740993"; "9007199254740993.0000000000000000000001"; "9007199254740995"; "1e23"; "8.5e22";
      "2.2250738585072011e-308"; "2.4703282292062327e-324"; "2.4703282292062328e-324"; "1.7976931348623158e308"; "1.7976931348623159e308";
      "0x1.00000000000008"; "0x1.000000000000080000000000000000001"; "0x1.00000000000018"; "0x1.00000000000007ffffffffffffffff";
      "0x1.fffffffffffff8p1023"; "0x1p-1075"; "0x1.8p-1074"; "0x0.00000000000000000000001p100" ]

let any () = let x = Int64.float_of_bits (bits ()) in if Float.is_finite x then x else 1.
let moderate () = let x = Int64.to_float (bits ()) in ldexp x (below 80 - 100)
let short () = let n = below 100_000 in float_of_int n /. 10. ** 3.

let () =
  let printed x =
    let places = below 20 in
    Printf.sprintf "%.*f %.*e %.*g %.*h %s" places x places x places x places x (string_of_float x) in
  let sweep name count draw =
    let samples = times count (fun _ -> draw ()) in
    line name [ printed (List.hd samples); digest (List.map printed samples) ];
    show name (list float) (fun () ->
        List.filter (fun x -> float_of_string (Printf.sprintf "%.17g" x) <> x || float_of_string (float x) <> x) samples) in
  sweep "any float" 20 any;
  sweep "moderate floats" 60 moderate;
  sweep "short decimals" 60 short;
  let numeral reach _ =
    let digits = String.init (1 + below 25) (fun _ -> Char.chr (48 + below 10)) in
    float (float_of_string ("0." ^ digits ^ "e" ^ int (below (2 * reach) - reach))) in
  line "random numerals" [ digest (times 100 (numeral 30)) ];
  line "extreme numerals" [ digest (times 20 (numeral 330)) ]
