(* Map and Set, by example and against sorted lists. *)

open Check
module M = Map.Make (Int)
module S = Set.Make (Int)

let binding = pair int int
let map m = list binding (M.bindings m)
let set s = ints (S.elements s)
let even = noted int (fun n -> n mod 2 = 0)
let keys = [ []; [ 2 ]; [ 5; 1; 4; 2; 3 ]; [ 4; 6; 2 ] ]

let () =
  let open M in
  let some = List.map (fun l -> of_seq (Seq.map (fun k -> (k, 10 * k)) (List.to_seq l))) keys in
  let on name printer f = each ("Map." ^ name) printer f some and on2 name printer f = each2 ("Map." ^ name) printer f some some in
  let shown m = list binding (bindings m) and entry f = noted2 int int f in
  on "is_empty" bool is_empty; on "mem" bool (mem 1); on "cardinal" int cardinal;
  on "add" shown (add 4 0); on "remove" shown (remove 4);
  on "update" shown (update 4 (noted (option int) (function None -> Some 0 | Some _ -> None)));
  show "Map.singleton" shown (fun () -> singleton 1 2);
  on2 "merge" shown (merge (fun k a b -> note (int k); if a = b then None else Some (Option.value a ~default:0)));
  on2 "union" shown (fun a b -> union (fun k x y -> if k = 2 then None else Some (x - y)) a (map succ b));
  on2 "compare" int (compare (entry ( - ))); on2 "equal" bool (equal (entry ( = )));
  on "iter" unit (iter (entry (fun _ _ -> ())));
  on "fold" ints (fun m -> fold (fun k v rest -> k :: v :: rest) m []);
  on "for_all" bool (for_all (fun k _ -> k < 5)); on "exists" bool (exists (fun _ v -> v = 40));
  on "filter" shown (filter (fun k _ -> even k));
  on "filter_map" shown (filter_map (fun k v -> if even k then Some (-v) else None));
  on "partition" (pair shown shown) (partition (fun k _ -> even k));
  List.iter (on "an end" binding) [ min_binding; max_binding; choose; find_first (( < ) 3); find_last (( > ) 3) ];
  List.iter (on "an optional end" (option binding)) [ min_binding_opt; max_binding_opt; choose_opt; find_first_opt (( < ) 3); find_last_opt (( > ) 3) ];
  on "split" (fun (a, v, b) -> shown a ^ option int v ^ shown b) (split 4);
  on "find" int (find 4); on "find_opt" (option int) (find_opt 4);
  on "map" shown (map (noted int succ)); on "mapi" shown (mapi (entry ( + )));
  List.iter (on "sequences" (seq binding)) [ to_seq; to_rev_seq; to_seq_from 3 ];
  on "add_seq" shown (add_seq (List.to_seq [ (2, 0); (7, 0); (2, 1) ]));
  on "unchanged" (list bool) (fun m -> [ add 2 20 m == m; remove 9 m == m; update 2 Fun.id m == m; filter (fun _ _ -> true) m == m ])

let () =
  let open S in
  let some = List.map of_list keys in
  let on name printer f = each ("Set." ^ name) printer f some and on2 name printer f = each2 ("Set." ^ name) printer f some some in
  on "is_empty" bool is_empty; on "mem" bool (mem 1); on "cardinal" int cardinal;
  on "add" set (add 4); on "remove" set (remove 4);
  on2 "union" set union; on2 "inter" set inter; on2 "diff" set diff;
  on2 "disjoint" bool disjoint; on2 "subset" bool subset; on2 "equal" bool equal; on2 "compare" int compare;
  on "iter" unit (iter (noted int ignore)); on "fold" ints (fun s -> fold List.cons s []);
  on "map" set (map (noted int (fun n -> -n / 2)));
  on "for_all" bool (for_all (( > ) 5)); on "exists" bool (exists (( = ) 4));
  on "filter" set (filter even); on "partition" (pair set set) (partition even);
  on "filter_map" set (filter_map (fun n -> if even n then Some (-n) else None));
  List.iter (on "an element" int) [ min_elt; max_elt; choose; find 4; find_first (( < ) 3); find_last (( > ) 3) ];
  List.iter (on "an optional element" (option int)) [ min_elt_opt; max_elt_opt; choose_opt; find_opt 4; find_first_opt (( < ) 3); find_last_opt (( > ) 3) ];
  on "split" (fun (a, found, b) -> set a ^ bool found ^ set b) (split 4);
  List.iter (on "sequences" (seq int)) [ to_seq; to_rev_seq; to_seq_from 3 ];
  on "add_seq" set (fun s -> add_seq (to_seq (singleton 7)) (of_seq (to_seq s)));
  on "unchanged" (list bool) (fun s -> [ add 2 s == s; remove 9 s == s; map Fun.id s == s; filter (fun _ -> true) s == s; filter_map Option.some s == s ])

(* Of two keys that are equal but can be told apart, a map keeps the later and a set the earlier. *)
let () =
  let module Tens = struct type t = int let compare a b = (a / 10) - (b / 10) end in
  let module M = Map.Make (Tens) in
  let module S = Set.Make (Tens) in
  show "equal keys" (list binding) (fun () -> M.(empty |> add 11 0 |> add 12 1 |> add 21 0 |> update 22 (fun _ -> Some 1) |> bindings));
  show "equal elements" ints (fun () -> let s = S.(empty |> add 11 |> add 12) in S.[ find 13 s; choose (inter s (singleton 14)) ])

let () =
  let step (m, s, model) _ =
    let k = below 60 in
    let other = List.sort_uniq compare (List.init (below 12) (fun _ -> below 60)) in
    let others = S.of_list other and bound = M.of_seq (Seq.map (fun k -> (k, -k)) (List.to_seq other)) in
    let without l = List.filter (fun k -> not (List.mem k l)) model and with_all l = List.sort_uniq compare (l @ model) in
    let ((m, s, model) as next) =
      match below 7 with
      | 0 | 1 -> (M.add k (-k) m, S.add k s, with_all [ k ])
      | 2 -> (M.remove k m, S.remove k s, without [ k ])
      | 3 -> (M.union (fun _ v _ -> Some v) m bound, S.union others s, with_all other)
      | 4 -> (M.merge (fun _ a b -> if b = None then a else None) m bound, S.diff s others, without other)
      | 5 ->
        let (low, _, high), (small, _, large) = (M.split k m, S.split k s) in
        (M.union (fun _ _ _ -> None) high low, S.union small large, without [ k ])
      | _ -> (M.filter (fun k _ -> not (S.mem k others)) m, S.diff s (S.inter others s), without other) in
    assert (M.bindings m = List.map (fun k -> (k, -k)) model && S.elements s = model && S.cardinal s = List.length model);
    next in
  show "against a list" ints (fun () -> let _, _, model = List.fold_left step (M.empty, S.empty, []) (times 150 Fun.id) in model)

(* Rising keys would make a list of a tree that is not kept in balance. *)
let () =
  let asked = ref 0 in
  let module S = Set.Make (struct type t = int let compare a b = incr asked; a - b end) in
  let depth s = S.fold (fun n most -> asked := 0; ignore (S.mem n s); max most !asked) s 0 in
  let s = S.of_seq (List.to_seq (List.init 500 Fun.id)) in
  each "balance" bool (fun s -> depth s <= 20) [ s; S.filter (fun n -> n < 100 || n land 15 = 0) s; S.union s (S.map (( + ) 500) s) ]
