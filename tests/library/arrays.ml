open Check

let row = array int
let some = [ [||]; [| 1 |]; [| 3; 1; 2 |]; [| 2; 4; 2; 5 |] ]
let few = [ [||]; [| 1; 2 |]; [| 1; 3 |] ]
let even = noted int (fun n -> n mod 2 = 0)
let double = noted int (fun n -> 2 * n)
let minus = noted2 int int ( - )
let changed f = let a = [| 0; 1; 2; 3 |] in f a; a
let places = [ -1; 0; 2; 4; 5; max_int ]

let () =
  each "length" int Array.length some;
  each "get" int (Array.get [| 5; 6; 7 |]) places;
  each "set" row (fun i -> changed (fun a -> a.(i) <- 9)) places;
  show "unsafe" row (fun () -> changed (fun a -> Array.unsafe_set a 0 (Array.unsafe_get a 3)));
  each "make" row (fun n -> Array.make n 7) [ -1; 0; 2; max_int ];
  each "create" row (fun n -> Array.create n 7) [ -1; 2 ];
  each "create_float" int (fun n -> Array.length (Array.create_float n)) [ -1; 0; 3; max_int ];
  each "make_float" int (fun n -> Array.length (Array.make_float n)) [ 3 ];
  each "init" row (fun n -> Array.init n double) [ -1; 0; 3; max_int ];
  each2 "make_matrix" (array row) (fun m n -> Array.make_matrix m n 1) [ -1; 0; 2 ] [ -1; 0; 2 ];
  show "create_matrix" (array row) (fun () -> let m = Array.create_matrix 2 2 0 in m.(0).(1) <- 1; m);
  each2 "append" row Array.append few few;
  each "concat" row Array.concat [ []; [ [||] ]; some ];
  each2 "sub" row (Array.sub [| 0; 1; 2; 3 |]) places places;
  show "copy" row (fun () -> changed (fun a -> (Array.copy a).(0) <- 9; (Array.append a [||]).(1) <- 9));
  each2 "fill" row (fun i n -> changed (fun a -> Array.fill a i n 9)) places [ -1; 0; 2 ];
  each2 "blit" row (fun i j -> changed (fun a -> Array.blit a i a j 3)) [ -1; 0; 1; 2 ] [ -1; 0; 1; 2 ];
  each "to_list" ints Array.to_list some;
  each "of_list" row Array.of_list [ []; [ 1; 2; 3 ] ];
  each "iter" unit (Array.iter (noted int ignore)) some;
  each "iteri" unit (Array.iteri (fun i x -> ignore (minus i x))) some;
  each "map" row (Array.map double) some;
  each "mapi" row (Array.mapi minus) some;
  each "fold_left" int (Array.fold_left minus 0) some;
  each "fold_left_map" (pair int row) (Array.fold_left_map (fun a x -> (minus a x, a)) 0) some;
  each "fold_right" int (fun a -> Array.fold_right minus a 0) some;
  each2 "iter2" unit (Array.iter2 (fun a b -> ignore (minus a b))) few few;
  each2 "map2" row (Array.map2 minus) few few;
  each "for_all" bool (Array.for_all even) some;
  each "exists" bool (Array.exists even) some;
  each2 "for_all2" bool (Array.for_all2 (noted2 int int ( = ))) few few;
  each2 "exists2" bool (Array.exists2 (noted2 int int ( < ))) few few;
  each "mem" bool (Array.mem 2) some;
  each "memq" bool (Array.memq 2) some;
  each "find_opt" (option int) (Array.find_opt even) some;
  each "find_map" (option int) (Array.find_map (fun n -> if even n then Some (-n) else None)) some;
  each "split" (pair row (array float)) Array.split [ [||]; [| (1, 2.); (3, 4.) |] ];
  each2 "combine" (array (pair int int)) Array.combine few few;
  each "to_seq" (seq int) Array.to_seq some;
  each "to_seqi" (seq (pair int int)) Array.to_seqi some;
  show "to_seq is lazy" (seq int) (fun () -> let a = [| 1; 2 |] in let s = Array.to_seq a in a.(1) <- 9; s);
  each "of_seq" row (fun a -> Array.of_seq (Array.to_seq a)) some

let () =
  let order = noted2 int int (fun a b -> (a / 10) - (b / 10)) in
  let samples = times 40 (fun n -> List.init (n mod 25) (fun _ -> below 60)) in
  let check name sort =
    let sorted list = let a = Array.of_list list in sort order a; a in
    each name row sorted [ []; [ 31; 10; 32; 20; 11; 5; 33 ] ];
    line name [ digest (List.map (fun list -> outcome row sorted list) samples) ] in
  check "sort" Array.sort;
  check "stable_sort" Array.stable_sort;
  check "fast_sort" Array.fast_sort

(* Arrays of floats are flat. *)
let () =
  let reals = array float and a = [| 2.5; nan; -1. |] in
  show "floats" (list reals) (fun () ->
      [ Array.make 2 0.5; Array.map float_of_int [| 1; 2 |]; Array.append [||] a; Array.concat [ a; [||]; a ];
        Array.sub a 1 2; Array.of_list [ 1.; 2. ]; (let b = Array.copy a in Array.sort compare b; b);
        (let b = Array.copy a in Array.stable_sort compare b; Array.fill b 2 1 7.; b) ]);
  show "from floats" row (fun () -> Array.map truncate [| 1.5; -2.5 |]);
  show "comparing floats" (list bool) (fun () -> [ a = a; compare a a = 0; Array.mem nan a; [||] < a; [| 3. |] < a ])

let () =
  let module F = Float.Array in
  let reals a = list float (F.to_list a) and a = F.of_list [ 3.; 1.; nan ] and empty = F.create 0 in
  let changed f = let b = F.copy a in f b; b and minus = noted2 float float ( -. ) in
  each "F.get" float (F.get a) [ -1; 0; 3 ];
  each "F.set" reals (fun i -> changed (fun b -> F.set b i 9.)) [ -1; 0; 3 ];
  show "F.unsafe" reals (fun () -> changed (fun b -> F.unsafe_set b 0 (F.unsafe_get b 1)));
  each "F.make" reals (fun n -> F.make n 1.) [ -1; 0; 2 ];
  each "F.create" int (fun n -> F.length (F.create n)) [ -1; 0; 2; max_int ];
  each "F.init" reals (fun n -> F.init n (noted int float_of_int)) [ -1; 0; 2 ];
  each2 "F.append" reals F.append [ empty; a ] [ empty; a ];
  each "F.concat" reals F.concat [ []; [ a; empty; a ] ];
  each2 "F.sub" reals (F.sub a) [ -1; 1 ] [ 0; 2; 3 ];
  each "F.fill" reals (fun n -> changed (fun b -> F.fill b 1 n 0.)) [ -1; 2; 3 ];
  each "F.blit" reals (fun n -> changed (fun b -> F.blit b 0 b 1 n)) [ -1; 2; 3 ];
  show "F.iter" unit (fun () -> F.iter (noted float ignore) a; F.iteri (noted2 int float (fun _ _ -> ())) a);
  show "F.map" (list reals) (fun () -> [ F.map sqrt a; F.mapi (fun i x -> float_of_int i +. x) a ]);
  show "F.fold_left" float (fun () -> F.fold_left minus 0. a);
  show "F.fold_right" float (fun () -> F.fold_right minus a 0.);
  each "F.iter2" unit (F.iter2 (fun x y -> ignore (minus x y)) a) [ empty; a ];
  each "F.map2" reals (F.map2 minus a) [ empty; a ];
  show "F.tests" (list bool) (fun () -> [ F.for_all Float.is_nan a; F.exists Float.is_nan a; F.mem nan a; F.mem_ieee nan a ]);
  each "F.sort" reals (fun sort -> changed (sort compare)) [ F.sort; F.stable_sort; F.fast_sort ];
  show "F.seq" (pair reals (seq (pair int float))) (fun () -> (F.of_seq (F.to_seq a), F.to_seqi a));
  show "F.arrays" reals (fun () -> F.map_from_array float_of_string (F.map_to_array string_of_float a))
