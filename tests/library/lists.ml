open Check

let some = [ []; [ 1 ]; [ 3; 1; 2 ]; [ 2; 4; 2; 5 ] ]
let few = [ []; [ 1; 2 ]; [ 1; 3; 2 ] ]
let even = noted int (fun n -> n mod 2 = 0)
let double = noted int (fun n -> 2 * n)
let halved = noted int (fun n -> if n mod 2 = 0 then Some (n / 2) else None)
let minus = noted2 int int ( - )
let pairs = list (pair int int)
let table = [ (1, 10); (2, 20); (1, 30) ]

let () =
  each "length" int List.length some;
  each2 "compare_lengths" int List.compare_lengths few few;
  each2 "compare_length_with" int List.compare_length_with few [ -1; 0; 2; 3; max_int ];
  each "cons" ints (List.cons 0) some;
  each "hd" int List.hd some;
  each "tl" ints List.tl some;
  each2 "nth" int List.nth few [ -1; 0; 2 ];
  each2 "nth_opt" (option int) List.nth_opt few [ -1; 0; 2 ];
  each "rev" ints List.rev some;
  each "init" ints (fun n -> List.init n double) [ -1; 0; 3 ];
  each2 "append" ints List.append few few;
  each2 "rev_append" ints List.rev_append few few;
  each "concat" ints List.concat [ []; some ];
  each "flatten" ints List.flatten [ [ [] ]; few ];
  each2 "equal" bool (List.equal (noted2 int int ( = ))) few few;
  each2 "compare" int (List.compare minus) few ([ 1 ] :: [ 7 ] :: few);
  each "iter" unit (List.iter (noted int ignore)) some;
  each "iteri" unit (List.iteri (noted2 int int (fun _ _ -> ()))) some;
  each "map" ints (List.map double) some;
  each "mapi" ints (List.mapi minus) some;
  each "rev_map" ints (List.rev_map double) some;
  each "filter_map" ints (List.filter_map halved) some;
  each "concat_map" ints (List.concat_map (noted int (fun n -> [ n; -n ]))) some;
  each "fold_left_map" (pair int ints) (List.fold_left_map (fun a x -> (minus a x, a)) 0) some;
  each "fold_left" int (List.fold_left minus 0) some;
  each "fold_right" int (fun l -> List.fold_right minus l 0) some;
  each2 "iter2" unit (List.iter2 (fun a b -> ignore (minus a b))) few few;
  each2 "map2" ints (List.map2 minus) few few;
  each2 "rev_map2" ints (List.rev_map2 minus) few few;
  each2 "fold_left2" int (List.fold_left2 (fun t a b -> minus t (a * b)) 0) few few;
  each2 "fold_right2" int (fun a b -> List.fold_right2 (fun a b t -> minus t (a * b)) a b 0) few few;
  each "for_all" bool (List.for_all even) some;
  each "exists" bool (List.exists even) some;
  each2 "for_all2" bool (List.for_all2 (noted2 int int ( = ))) few few;
  each2 "exists2" bool (List.exists2 (noted2 int int ( < ))) few few;
  each "mem" bool (List.mem 2) some;
  show "mem nan" bool (fun () -> List.mem nan [ 1.; nan ]);
  each "memq" bool (fun x -> List.memq x some) [ List.nth some 1; List.map Fun.id [ 1 ] ];
  each "find" int (List.find even) some;
  each "find_opt" (option int) (List.find_opt even) some;
  each "find_map" (option int) (List.find_map halved) some;
  each "filter" ints (List.filter even) some;
  each "find_all" ints (List.find_all even) some;
  each "filteri" ints (List.filteri (noted2 int int ( < ))) some;
  each "partition" (pair ints ints) (List.partition even) some;
  each "partition_map" (pair ints ints) (List.partition_map (fun n -> if even n then Either.Left n else Either.Right (-n))) some;
  each "assoc" int (fun k -> List.assoc k table) [ 1; 2; 3 ];
  each "assoc_opt" (option int) (fun k -> List.assoc_opt k table) [ 1; 3 ];
  each "assq" int (fun k -> List.assq k table) [ 1; 3 ];
  each "assq_opt" (option int) (fun k -> List.assq_opt k table) [ 1; 3 ];
  each "mem_assoc" bool (fun k -> List.mem_assoc k table) [ 1; 3 ];
  each "mem_assq" bool (fun k -> List.mem_assq k table) [ 1; 3 ];
  each "remove_assoc" pairs (fun k -> List.remove_assoc k table) [ 1; 2; 3 ];
  each "remove_assq" pairs (fun k -> List.remove_assq k table) [ 1; 2; 3 ];
  each "split" (pair ints ints) List.split [ []; table ];
  each2 "combine" pairs List.combine few few;
  each2 "merge" ints (List.merge minus) few few;
  each "to_seq" (seq int) List.to_seq some;
  each "of_seq" ints (fun l -> List.of_seq (Seq.map double (List.to_seq l))) some

(* Keys repeat, so both the questions asked and the order of equal elements show. *)
let () =
  let order = noted2 int int (fun a b -> (a / 10) - (b / 10)) in
  let samples = times 40 (fun n -> List.init (n mod 20) (fun _ -> below 60)) in
  let small = List.init 27 (fun n -> [ n / 9 * 10; (n / 3 mod 3 * 10) + 1; (n mod 3 * 10) + 2 ]) in
  let check name sort =
    each name ints (sort order) [ []; [ 31; 10; 32; 20; 11; 5; 33 ] ];
    line name [ digest (List.map (outcome ints (sort order)) (small @ samples)) ] in
  check "sort" List.sort;
  check "stable_sort" List.stable_sort;
  check "fast_sort" List.fast_sort;
  check "sort_uniq" List.sort_uniq
