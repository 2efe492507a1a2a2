(* What OCaml 4.14 and 5 added to Seq, against lists. *)

let count = ref 0
let ( === ) items list = assert (List.of_seq items = list)
let refuses f = match f () with _ -> false | exception Invalid_argument _ -> true
let upto n = Seq.init n (fun i -> incr count; i)
let is_even n = n mod 2 = 0
let some_odd i x = if is_even x then None else Some (i + x)

(* How many elements are computed. *)
let cost f = count := 0; ignore (f ()); !count

let () =
  for n = 0 to 4 do
    let items = upto n and list = List.init n Fun.id in
    items === list;
    assert (Seq.is_empty items = (n = 0) && Seq.length items = n);
    assert (Option.map fst (Seq.uncons items) = List.nth_opt list 0);
    Seq.iteri (fun i x -> assert (i = x)) items;
    assert (Seq.fold_lefti (fun sum i x -> sum + i + x) 0 items = n * (n - 1));
    assert (Seq.for_all is_even items = (n < 2) && Seq.exists is_even items = (n > 0));
    assert (Seq.find (( < ) 1) items = List.find_opt (( < ) 1) list);
    assert (Seq.find_index (( < ) 1) items = List.find_opt (( < ) 1) list);
    assert (Seq.find_map (some_odd 5) items = List.find_map (some_odd 5) list);
    assert (Seq.find_mapi some_odd items = List.find_map (some_odd 1) list);
    Seq.mapi ( + ) items === List.mapi ( + ) list;
    Seq.scan ( + ) 0 items === List.init (n + 1) (fun i -> i * (i - 1) / 2);
    Seq.take 2 items === List.filter (( > ) 2) list;
    Seq.drop 2 items === List.filter (( <= ) 2) list;
    Seq.take_while is_even items === List.filter (( > ) 1) list;
    Seq.drop_while is_even items === List.filter (( <= ) 1) list;
    Seq.take 5 (Seq.cycle items) === if n = 0 then [] else List.init 5 (fun i -> i mod n);
    Seq.of_dispenser (Seq.to_dispenser items) === list;
    let evens, odds = Seq.partition is_even items in
    assert ((List.of_seq evens, List.of_seq odds) = List.partition is_even list);
    Seq.interleave evens odds === list;
    Seq.sorted_merge compare odds evens === list;
    for m = 0 to 3 do
      let other = List.init m Fun.id and shorter = List.init (min m n) Fun.id in
      Seq.zip items (upto m) === List.combine shorter shorter;
      Seq.map2 ( + ) items (upto m) === List.map (( * ) 2) shorter;
      snd (Seq.unzip (Seq.zip items (upto m))) === shorter;
      assert (Seq.fold_left2 (fun k _ _ -> k + 1) 0 items (upto m) = min m n);
      assert (Seq.for_all2 ( = ) items (upto m) && not (Seq.exists2 ( < ) items (upto m)));
      assert (Seq.equal ( = ) items (upto m) = (m = n));
      assert (Seq.compare compare items (upto m) = compare n m);
      let pairs = List.concat_map (fun x -> List.map (fun y -> (x, y)) other) list in
      assert (List.sort compare (List.of_seq (Seq.product items (upto m))) = pairs)
    done
  done

let () =
  Seq.take 3 (Seq.ints 4) === [ 4; 5; 6 ];
  Seq.take 2 (Seq.repeat 'a') === [ 'a'; 'a' ];
  Seq.take 2 (Seq.forever (fun () -> 1)) === [ 1; 1 ];
  Seq.take 4 (Seq.iterate (( * ) 2) 1) === [ 1; 2; 4; 8 ];
  Seq.map List.of_seq (Seq.group ( = ) (List.to_seq [ 1; 1; 2; 1 ])) === [ [ 1; 1 ]; [ 2 ]; [ 1 ] ];
  Seq.map List.of_seq (Seq.transpose (Seq.map upto (List.to_seq [ 2; 0; 3 ]))) === [ [ 0; 0 ]; [ 1; 1 ]; [ 2 ] ];
  assert (Seq.exists (( = ) (3, 4)) (Seq.product (Seq.ints 0) (Seq.ints 0)));
  Seq.product (Seq.ints 0) Seq.empty === [];
  Seq.product Seq.empty (Seq.ints 0) === [];
  fst (Seq.partition_map (fun n -> if is_even n then Either.Left n else Either.Right ()) (upto 3)) === [ 0; 2 ];
  assert (refuses (fun () -> upto (-1)) && refuses (fun () -> Seq.take (-1) Seq.empty));
  assert (refuses (fun () -> Seq.drop (-1) Seq.empty));
  assert (cost (fun () -> Seq.length (Seq.take 2 (upto 9))) = 2);
  assert (cost (fun () -> Seq.drop 2 (upto 9)) = 0);
  assert (cost (fun () -> Seq.iter2 (fun _ _ -> ()) Seq.empty (upto 9)) = 0);
  let remembered = Seq.memoize (upto 3) and single = Seq.once (upto 3) in
  assert (cost (fun () -> Seq.length remembered + Seq.length remembered) = 3);
  single === [ 0; 1; 2 ];
  assert (match single () with _ -> false | exception Seq.Forced_twice -> true)
