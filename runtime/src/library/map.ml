(* Weight-balanced trees: no side of a node is more than three times the size of the other. *)

(* The signatures are written once, in the interface. *)
module type OrderedType = Map.OrderedType
module type S = Map.S

module Make (Key : OrderedType) = struct
  type key = Key.t

  (* The last field is the number of bindings. *)
  type 'a t = Leaf | Fork of 'a t * key * 'a * 'a t * int

  let empty = Leaf
  let is_empty tree = tree == Leaf
  let cardinal = function Leaf -> 0 | Fork (_, _, _, _, size) -> size
  let weight tree = cardinal tree + 1
  let fork left key value right = Fork (left, key, value, right, cardinal left + weight right)
  let singleton key value = Fork (Leaf, key, value, Leaf, 1)

  (* One side has changed by a little. *)
  let balance left key value right =
    match (left, right) with
    | _, Fork (inner, k, v, outer, _) when weight right > 3 * weight left -> (
      match inner with
      | Fork (a, k', v', b, _) when weight inner >= 2 * weight outer ->
        fork (fork left key value a) k' v' (fork b k v outer)
      | _ -> fork (fork left key value inner) k v outer)
    | Fork (outer, k, v, inner, _), _ when weight left > 3 * weight right -> (
      match inner with
      | Fork (a, k', v', b, _) when weight inner >= 2 * weight outer ->
        fork (fork outer k v a) k' v' (fork b key value right)
      | _ -> fork outer k v (fork inner key value right))
    | _ -> fork left key value right

  (* The sides may have any sizes. *)
  let rec link left key value right =
    match (left, right) with
    | _, Fork (a, k, v, b, _) when weight right > 3 * weight left ->
      balance (link left key value a) k v b
    | Fork (a, k, v, b, _), _ when weight left > 3 * weight right ->
      balance a k v (link b key value right)
    | _ -> fork left key value right

  let rec without_first = function
    | Leaf -> Leaf
    | Fork (Leaf, _, _, right, _) -> right
    | Fork (left, k, v, right, _) -> balance (without_first left) k v right

  (* The first or the last binding whose key passes a monotonic test. *)
  let rec search towards_first test best = function
    | Leaf -> best
    | Fork (left, k, v, right, _) ->
      let passes = test k in
      let best = if passes then Some (k, v) else best in
      search towards_first test best (if passes == towards_first then left else right)

  let find_first_opt test tree = search true test None tree
  let find_last_opt test tree = search false test None tree
  let find_first test tree = Search.found (find_first_opt test tree)
  let find_last test tree = Search.found (find_last_opt test tree)
  let min_binding_opt tree = find_first_opt (fun _ -> true) tree
  let max_binding_opt tree = find_last_opt (fun _ -> true) tree
  let min_binding tree = Search.found (min_binding_opt tree)
  let max_binding tree = Search.found (max_binding_opt tree)
  let choose = min_binding
  let choose_opt = min_binding_opt

  (* Without a value, the key is left out. *)
  let link_some left key value right =
    match (value, if value == None then min_binding_opt right else None) with
    | Some value, _ -> link left key value right
    | None, Some (k, v) -> link left k v (without_first right)
    | None, None -> left

  let rec locate key = function
    | Leaf -> Leaf
    | Fork (left, k, _, right, _) as tree ->
      let order = Key.compare key k in
      if order = 0 then tree else locate key (if order < 0 then left else right)

  let mem key tree = locate key tree != Leaf

  let find key tree =
    match locate key tree with
    | Leaf -> raise Not_found
    | Fork (_, _, v, _, _) -> v

  let find_opt key tree =
    match locate key tree with
    | Leaf -> None
    | Fork (_, _, v, _, _) -> Some v

  (* A map that does not change is returned as it is. *)
  let rec update key f = function
    | Leaf -> (match f None with None -> Leaf | Some v -> singleton key v)
    | Fork (left, k, v, right, _) as tree ->
      let order = Key.compare key k in
      if order < 0 then
        let changed = update key f left in
        if changed == left then tree else balance changed k v right
      else if order > 0 then
        let changed = update key f right in
        if changed == right then tree else balance left k v changed
      else
        match f (Some v) with
        | Some same when same == v -> tree
        | value -> link_some left key value right

  let rec add key value = function
    | Leaf -> singleton key value
    | Fork (left, k, v, right, size) as tree ->
      let order = Key.compare key k in
      if order < 0 then
        let changed = add key value left in
        if changed == left then tree else balance changed k v right
      else if order > 0 then
        let changed = add key value right in
        if changed == right then tree else balance left k v changed
      else if value == v then tree
      else Fork (left, key, value, right, size)

  let remove key tree = update key (fun _ -> None) tree

  let rec split key = function
    | Leaf -> (Leaf, None, Leaf)
    | Fork (left, k, v, right, _) ->
      let order = Key.compare key k in
      if order = 0 then (left, Some v, right)
      else if order < 0 then
        let below, found, above = split key left in
        (below, found, link above k v right)
      else
        let below, found, above = split key right in
        (link left k v below, found, above)

  let rec filter_map f = function
    | Leaf -> Leaf
    | Fork (left, k, v, right, _) ->
      let left = filter_map f left in
      let value = f k v in
      link_some left k value (filter_map f right)

  let rec mapi f = function
    | Leaf -> Leaf
    | Fork (left, k, v, right, size) ->
      let left = mapi f left in
      let value = f k v in
      Fork (left, k, value, mapi f right, size)

  let map f tree = mapi (fun _ v -> f v) tree

  let filter test tree =
    let kept = filter_map (fun k v -> if test k v then Some v else None) tree in
    if cardinal kept = cardinal tree then tree else kept

  let partition test tree =
    let marked = mapi (fun k v -> (test k v, v)) tree in
    let side wanted =
      filter_map (fun _ (mark, v) -> if mark == wanted then Some v else None) marked
    in
    (side true, side false)

  (* From the last key to the first, as in OCaml. *)
  let rec merge f a b =
    match (a, b) with
    | Leaf, Leaf -> Leaf
    | Leaf, Fork (left, k, v, right, _) ->
      let right = merge f a right in
      let value = f k None (Some v) in
      link_some (merge f a left) k value right
    | Fork (left, k, v, right, _), _ ->
      let below, found, above = split k b in
      let right = merge f right above in
      let value = f k (Some v) found in
      link_some (merge f left below) k value right

  let rec union f a b =
    match (a, b) with
    | Leaf, tree | tree, Leaf -> tree
    | Fork (left, k, v, right, _), _ ->
      let below, found, above = split k b in
      let left = union f left below in
      let value = match found with None -> Some v | Some other -> f k v other in
      link_some left k value (union f right above)

  let rec fold f tree total =
    match tree with
    | Leaf -> total
    | Fork (left, k, v, right, _) -> fold f right (f k v (fold f left total))

  let iter f tree = fold (fun k v () -> f k v) tree ()

  let rec exists test = function
    | Leaf -> false
    | Fork (left, k, v, right, _) -> exists test left || test k v || exists test right

  let for_all test tree = not (exists (fun k v -> not (test k v)) tree)
  let bindings tree = List.rev (fold (fun k v rest -> (k, v) :: rest) tree [])

  (* The bindings of a tree in one direction, and then those of "rest". *)
  let rec walk forwards tree rest () =
    match tree with
    | Leaf -> rest ()
    | Fork (left, k, v, right, _) ->
      let first, second = if forwards then (left, right) else (right, left) in
      walk forwards first (fun () -> Seq.Cons ((k, v), walk forwards second rest)) ()

  let to_seq tree = walk true tree Seq.empty
  let to_rev_seq tree = walk false tree Seq.empty

  let to_seq_from key tree =
    let rec from rest = function
      | Leaf -> rest
      | Fork (left, k, v, right, _) ->
        if Key.compare k key < 0 then from rest right
        else from (Seq.cons (k, v) (walk true right rest)) left
    in
    from Seq.empty tree

  let add_seq pairs tree = Seq.fold_left (fun tree (k, v) -> add k v tree) tree pairs
  let of_seq pairs = add_seq pairs Leaf

  let compare order a b =
    let rec from a b =
      match (a (), b ()) with
      | Seq.Cons ((k, v), a), Seq.Cons ((k', v'), b) ->
        let decided = match Key.compare k k' with 0 -> order v v' | decided -> decided in
        if decided = 0 then from a b else decided
      | Seq.Nil, Seq.Nil -> 0
      | Seq.Nil, _ -> -1
      | _ -> 1
    in
    from (to_seq a) (to_seq b)

  let equal same a b = compare (fun v v' -> if same v v' then 0 else 1) a b = 0
end
