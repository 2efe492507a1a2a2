(* Integers of the three kinds, and comparison. *)

open Check

let numerals =
  [ ""; "-"; "+"; "0"; "-0"; "+7"; "007"; "1_000_"; "_1"; " 1"; "1 "; "1a"; "--1"; "0x"; "0xfF"; "-0X1f"; "0x_1"; "0o17"; "0O8";
    "0b101"; "0B2"; "0u12"; "0U"; "1.0"; "1\000"; "99999999999999999999"; "0x10000000000000000" ]

let () =
  let small = [ -7; -1; 0; 2; 7 ] in
  List.iter (fun (name, f) -> each2 name int f small small)
    Int.[ ("add", add); ("sub", sub); ("mul", mul); ("div", div); ("rem", rem); ("logand", logand); ("logor", logor);
          ("logxor", logxor); ("compare", compare); ("min", min); ("max", max) ];
  each2 "unary" int ( @@ ) Int.[ neg; succ; pred; abs; lognot; lnot; ( ~+ ) ] small;
  each2 "shifts" int (fun f n -> f n 2) Int.[ shift_left; shift_right ] small;
  each "limits" bool Fun.id
    Int.[ max_int + one = min_int; abs min_int = min_int; min_int / minus_one = min_int; min_int mod minus_one = zero;
          shift_right_logical (-1) 1 = max_int; 1 lsl (Sys.int_size - 1) = min_int; equal max_int Stdlib.max_int;
          int_of_string (to_string min_int) = min_int; int_of_string (to_string max_int) = max_int;
          int_of_string_opt (Printf.sprintf "%u" min_int) = None; int_of_string (Printf.sprintf "0x%x" (-1)) = -1;
          int_of_string (Printf.sprintf "0u%u" (-2)) = -2; int_of_string (Printf.sprintf "-0o%o" (-3)) = 3;
          int_of_string_opt (Printf.sprintf "0x%x0" max_int) = None; compare min_int max_int = -1 ];
  each "of_float" int Int.of_float [ -1.9; -0.; 0.9; 1e9 ];
  each "to_float" float Int.to_float [ -1; 0; 1_000_000_007 ];
  each "int_of_string" int int_of_string numerals;
  each "int_of_string_opt" (option int) int_of_string_opt [ "12"; "x" ]

type shape = Dot | Other_dot | Line of int | Box of int * float

let () =
  let order a b = String.concat "" (int (compare a b) :: List.map (fun f -> if f a b then "y" else "n") [ ( = ); ( <> ); ( < ); ( <= ); ( > ); ( >= ) ]) in
  let all name values = each2 ("compare " ^ name) Fun.id order values values in
  all "floats" [ nan; neg_infinity; -0.; 0. ];
  all "strings" [ ""; "a"; "ab"; "b" ];
  all "variants" [ Dot; Other_dot; Line 5; Box (1, nan); Box (2, 0.) ];
  all "lists" [ []; [ 1; 2 ]; [ 2 ] ];
  all "arrays" [ [||]; [| 1; 2 |]; [| 2 |] ];
  all "wide integers" [ (-1L, 0l); (1L, -1l); (1L, 1l); (Int64.min_int, 0l) ];
  all "options" [ None; Some false; Some true ];
  each "functions" bool (fun f -> f ()) [ (fun () -> succ = pred); (fun () -> compare (1, succ) (2, succ) < 0) ];
  each2 "min and max" (pair float float) (fun a b -> (min a b, max a b)) [ nan; 0. ] [ nan; -0.; 1. ];
  each "exceptions" bool Fun.id [ Exit = Exit; Exit = Not_found; Failure "a" = Failure "a"; Failure "a" < Failure "b" ]

module type Wide = sig
  type t
  val name : string
  val width : int
  val of_int64 : int64 -> t
  val zero : t val one : t val minus_one : t val min_int : t val max_int : t
  val neg : t -> t val succ : t -> t val pred : t -> t val abs : t -> t val lognot : t -> t
  val add : t -> t -> t val sub : t -> t -> t val mul : t -> t -> t
  val div : t -> t -> t val rem : t -> t -> t val unsigned_div : t -> t -> t val unsigned_rem : t -> t -> t
  val logand : t -> t -> t val logor : t -> t -> t val logxor : t -> t -> t val min : t -> t -> t val max : t -> t -> t
  val shift_left : t -> int -> t val shift_right : t -> int -> t val shift_right_logical : t -> int -> t
  val of_int : int -> t val to_int : t -> int val unsigned_to_int : t -> int option
  val of_float : float -> t val to_float : t -> float val bits_of_float : float -> t val float_of_bits : t -> float
  val of_string : string -> t val of_string_opt : string -> t option val to_string : t -> string
  val compare : t -> t -> int val unsigned_compare : t -> t -> int val equal : t -> t -> bool
end

module Test (W : Wide) = struct
  open W

  let edges = [ min_int; minus_one; zero; one; of_int 65536; max_int ]
  let random _ = let n = of_int64 (bits ()) in shift_right n (below width)
  let samples = times 40 (fun _ -> let x = random () in (x, random ()))

  let binary name printer f =
    each2 name printer f edges edges;
    line name [ digest (List.map (outcome printer (fun (x, y) -> f x y)) samples) ]

  let unary name printer f =
    line name (List.map (outcome printer f) edges @ [ digest (List.map (fun (x, _) -> outcome printer f x) samples) ])

  let () =
    print_endline name;
    List.iter (fun (name, f) -> binary name to_string f)
      [ ("add", add); ("sub", sub); ("mul", mul); ("div", div); ("rem", rem); ("unsigned_div", unsigned_div);
        ("unsigned_rem", unsigned_rem); ("logand", logand); ("logor", logor); ("logxor", logxor); ("min", min); ("max", max) ];
    binary "compare" int compare;
    binary "unsigned_compare" int unsigned_compare;
    binary "equal" bool equal;
    List.iter (fun (name, f) -> unary name to_string f) [ ("neg", neg); ("succ", succ); ("pred", pred); ("abs", abs); ("lognot", lognot) ];
    each "shifts" digest (fun f -> times width (fun n -> to_string (f (of_int64 (bits ())) (n mod width))))
      [ shift_left; shift_right; shift_right_logical ];
    unary "to_int" int (fun x -> to_int x land 0x3fffffff);
    each "of_int" to_string of_int [ -0x40000000; -1; 0; 0x3fffffff ];
    each "unsigned_to_int" (option int) unsigned_to_int [ zero; of_int 0x3fffffff ];
    unary "to_float" float to_float;
    unary "of_float" to_string (fun x -> of_float (to_float x *. 0.7));
    unary "float_of_bits" float float_of_bits;
    unary "bits_of_float" to_string (fun x -> bits_of_float (ldexp (to_float x) ((to_int x land 255) - 170)));
    each "bits_of_float" to_string bits_of_float
      [ -0.; infinity; neg_infinity; 0.1; 0x1.000001p0; 0x1.000003p0; 0x1.ffffffp127; 0x1.fffffefp127; 0x1p-150; 0x1.8p-150; 0x1.fffffffp-127 ];
    unary "of_string" bool (fun x -> of_string (to_string x) = x);
    each "of_string" to_string of_string numerals;
    each "of_string_opt" (option to_string) of_string_opt
      [ "2147483647"; "2147483648"; "-2147483648"; "-2147483649"; "0xffffffff"; "-0xffffffff"; "0x100000000"; "0u4294967295";
        "9223372036854775807"; "9223372036854775808"; "-9223372036854775808"; "-9223372036854775809";
        "0xffffffffffffffff"; "0u18446744073709551615"; "0u18446744073709551616" ]
end

module Long = Test (struct include Int64 let name = "Int64" let width = 64 let of_int64 n = n end)
module Short = Test (struct include Int32 let name = "Int32" let width = 32 let of_int64 = Int64.to_int32 end)

let () =
  each "of_int32" Int64.to_string Int64.of_int32 [ Int32.min_int; -1l; Int32.max_int ];
  each "too large for an int" (option int) Int64.unsigned_to_int [ -1L; Int64.max_int ]
