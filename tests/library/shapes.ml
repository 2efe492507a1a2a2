(* Seeded random use of the containers. It shows their fields, what they share with their arguments,
   and each call of an order, a hash function or an iterator's function. *)

open Check

(* Each step is shown in full if TRACE is set. *)
let trace = ref 0
let is_traced = Sys.getenv_opt "TRACE" <> None

let see n =
  if is_traced then Printf.printf "%d " n;
  trace := ((!trace * 31) + n) land 0x3fffffff

let see_bool truth = see (Bool.to_int truth)
let seen x = see x; x
let see_option = function None -> see (-1) | Some x -> see x
let see_found f = see (try f () with Not_found -> -1)

let rec see_fields value =
  if Obj.is_int value then see (Obj.obj value)
  else begin
    see (-Obj.size value);
    for i = 0 to Obj.size value - 1 do see_fields (Obj.field value i) done
  end

let sweep name count step =
  let one _ = step (); if is_traced then print_newline () in
  ignore (times count one);
  line name [ int !trace ]

(* Keys that differ in their last bit are equal. *)
module Key = struct
  type t = int

  let compare a b = see a; see b; (a / 2) - (b / 2)
  let equal a b = compare a b = 0
  let hash key = see key; key / 2 * 7
end

let key () = below 120
let keys () = List.init (below (1 + below 40)) (fun _ -> key ())
let pick pool = pool.(below (Array.length pool))

let test () =
  let divisor = 1 + below 12 in
  fun x -> seen x mod divisor > 0

let keep pool a made =
  see_bool (made == a);
  see_fields (Obj.repr made);
  pool.(below (Array.length pool)) <- made

let () =
  let module S = Set.Make (Key) in
  let pool = Array.init 5 (fun _ -> S.of_list (keys ())) in
  sweep "sets" 150 (fun () ->
      let a = pick pool in
      let b = pick pool in
      let x = key () in
      let keep = keep pool a and test = test () in
      match seen (below 20) with
      | 0 -> keep (S.add x a)
      | 1 -> keep (S.remove x a)
      | 2 | 3 -> keep (S.union a b)
      | 4 -> keep (S.inter a b)
      | 5 -> keep (S.diff a b)
      | 6 -> keep (S.filter test a)
      | 7 -> let yes, no = S.partition test a in keep no; keep yes
      | 8 -> let less, is_found, more = S.split x a in see_bool is_found; keep less; keep more
      | 9 -> keep (S.map (fun y -> if test y then y else x) a)
      | 10 -> keep (S.filter_map (fun y -> if test y then Some (y * x mod 120) else None) a)
      | 11 | 12 -> keep (S.of_list (keys ()))
      | 13 | 14 -> keep (S.add_seq (List.to_seq (keys ())) a)
      | 15 -> see (S.compare a b); see_bool (S.equal a b); see_bool (S.disjoint a b)
      | 16 -> see_bool (S.subset a b); see_bool (S.subset (S.filter test a) a)
      | 17 -> see_bool (S.for_all test a); see_bool (S.exists (Fun.negate test) a)
      | 18 ->
        see_option (S.find_first_opt (fun y -> seen y > x) a);
        see_found (fun () -> S.find_last (fun y -> seen y < x) a);
        see_option (S.find_opt x a);
        see_option (S.choose_opt a)
      | _ -> Seq.iter see (S.to_seq_from x a); Seq.iter see (S.to_rev_seq b))

let () =
  let module M = Map.Make (Key) in
  let pairs () = List.to_seq (List.map (fun k -> (k, k mod 3)) (keys ())) in
  let pool = Array.init 5 (fun _ -> M.of_seq (pairs ())) in
  let see_pair (k, v) = see k; see v in
  sweep "maps" 120 (fun () ->
      let a = pick pool in
      let b = pick pool in
      let x = key () in
      let keep = keep pool a and test = test () in
      let some k v = if test k then Some v else None in
      match seen (below 18) with
      | 0 -> keep (M.add x 1 a)
      | 1 -> keep (M.remove x a)
      | 2 -> keep (M.update x (fun v -> see_option v; some x 1) a)
      | 3 | 4 -> keep (M.union (fun k v w -> some k (v - w)) a b)
      | 5 | 6 -> keep (M.merge (fun k v w -> see_option v; see_option w; some k 2) a b)
      | 7 -> keep (M.filter (fun k _ -> test k) a)
      | 8 -> let yes, no = M.partition (fun k _ -> test k) a in keep no; keep yes
      | 9 -> let less, found, more = M.split x a in see_option found; keep less; keep more
      | 10 -> keep (M.map seen a); keep (M.mapi (fun k _ -> seen k mod 2) a)
      | 11 -> keep (M.filter_map some a)
      | 12 | 13 -> keep (M.add_seq (pairs ()) a)
      | 14 -> see (M.compare Key.compare a b); see_bool (M.equal Key.equal a b)
      | 15 ->
        see_bool (M.for_all (fun k _ -> test k) a);
        see_bool (M.exists (fun k _ -> not (test k)) a)
      | 16 ->
        Option.iter see_pair (M.find_first_opt (fun y -> seen y > x) a);
        Option.iter see_pair (M.find_last_opt (fun y -> seen y < x) a);
        see_found (fun () -> M.find x a)
      | _ -> Seq.iter see_pair (M.to_seq_from x a); Seq.iter see_pair (M.to_rev_seq b))

let () =
  let module H = Hashtbl.Make (Key) in
  let pool = Array.init 3 (fun size -> H.create (size * 12)) in
  let see_pair k v = see k; see v in
  sweep "tables" 120 (fun () ->
      let table = pick pool in
      let x = key () in
      let test = test () in
      let change k = if k mod 3 = 0 then H.remove table (key ()) else H.add table (key ()) k in
      let meddle k = if H.length table < 140 then change k in
      match seen (below 16) with
      | 0 | 1 -> List.iter (fun k -> H.add table k x) (keys ())
      | 2 | 3 -> List.iter (fun k -> H.replace table k x) (keys ())
      | 4 -> List.iter (H.remove table) (keys ())
      | 5 ->
        see_found (fun () -> H.find table x);
        see_option (H.find_opt table x);
        see_bool (H.mem table x);
        List.iter see (H.find_all table x)
      | 6 -> H.iter see_pair table
      | 7 -> H.iter (fun k v -> see_pair k v; meddle k) table
      | 8 -> see_found (fun () -> H.fold (fun k _ n -> if test k then n + 1 else raise Not_found) table 0)
      | 9 -> H.filter_map_inplace (fun k v -> if test k then Some (v + 1) else None) table
      | 10 -> pool.(below 3) <- H.copy table
      | 11 -> if x < 60 then H.reset table else if x < 80 then H.clear table
      | 12 -> Seq.iter (fun (k, v) -> see_pair k v; if k < 9 then H.remove table (key ())) (H.to_seq table)
      | 13 -> see_fields (Obj.repr (H.stats table))
      | 14 -> pool.(below 3) <- H.of_seq (H.to_seq table)
      | _ -> see_fields (Obj.repr table))

let () =
  let table = ref (Hashtbl.create 0) in
  let structured k = (string_of_int k, if k mod 2 = 0 then None else Some [ k; -k ]) in
  let see_key (text, _) = see (int_of_string text) in
  sweep "structural tables" 30 (fun () ->
      let x = key () in
      let some = List.map structured (keys ()) in
      match seen (below 8) with
      | 0 | 1 -> List.iter (fun k -> Hashtbl.add !table k x) some
      | 2 -> Hashtbl.replace_seq !table (Seq.map (fun k -> (k, x)) (List.to_seq some))
      | 3 -> List.iter (Hashtbl.remove !table) some
      | 4 -> table := Hashtbl.rebuild ~random:false !table
      | 5 -> if x < 40 then Hashtbl.reset !table else see_fields (Obj.repr (Hashtbl.stats !table))
      | _ -> Hashtbl.iter (fun k v -> see_key k; see v) !table);
  let randomised = Hashtbl.rebuild ~random:true !table in
  let is_kept k _ = Hashtbl.find_all randomised k = Hashtbl.find_all !table k in
  line "randomised" [ bool (Hashtbl.fold (fun k v all -> all && is_kept k v) !table true) ]

let () =
  sweep "sorts" 12 (fun () ->
      let list = List.map (fun k -> k / 6) (keys ()) in
      let sorted sort = let a = Array.of_list list in sort Key.compare a; Array.iter see a in
      List.iter see (List.stable_sort Key.compare list);
      List.iter see (List.sort_uniq Key.compare list);
      see_bool (List.sort Key.compare list == list);
      sorted Array.sort;
      sorted Array.stable_sort)

let () =
  let queue = Queue.create () and stack = Stack.create () and buffer = Buffer.create 3 in
  sweep "others" 20 (fun () ->
      let x = key () in
      if x < 80 then Queue.add x queue else see_option (Queue.take_opt queue);
      if x < 80 then Stack.push x stack else see_option (Stack.pop_opt stack);
      if x < 100 then Buffer.add_string buffer (String.make (x / 9) 'x') else Buffer.reset buffer;
      Buffer.add_int32_le buffer 1l;
      see_fields (Obj.repr (Queue.copy queue, stack));
      see_fields (Obj.field (Obj.repr buffer) 2));
  see_fields (Obj.repr (Random.get_state ()));
  line "random state" [ int !trace ]

let () =
  let is_same f x = bool (f x == x) in
  let texts = [ String.make 0 ' '; "plain"; " a\n" ] in
  line "strings" (List.concat_map (fun f -> List.map (is_same f) texts)
    String.[ trim; escaped; uppercase_ascii; capitalize_ascii; cat ""; (fun s -> concat "" [ s ]) ]);
  line "bytes" (List.map (fun f -> is_same f (Bytes.of_string "plain")) Bytes.[ trim; escaped ]);
  line "results" [ is_same (Result.map succ) (Error (key ())); is_same (Result.map_error succ) (Ok (key ())) ];
  line "either" [ is_same (Either.map_left succ) (Either.Right (key ())) ]
