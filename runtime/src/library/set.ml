(* What needs the order of the elements. The trees are in internal/set_tree.ml. Each operation asks
   the same questions as OCaml's, in the same order, and keeps the same of two equal elements. *)

open Set_tree

(* The signatures are written once, in the interface. *)
module type OrderedType = Set.OrderedType
module type S = Set.S

module Make (Element : OrderedType) = struct
  type elt = Element.t
  type t = elt Set_tree.t

  let empty = Leaf
  let is_empty set = set == Leaf
  let singleton = singleton
  let cardinal = cardinal
  let iter = iter
  let fold = fold
  let for_all = for_all
  let exists = exists
  let filter = filter
  let partition = partition
  let min_elt = first
  let min_elt_opt = first_opt
  let max_elt = last
  let max_elt_opt = last_opt
  let choose = first
  let choose_opt = first_opt
  let elements set = onto [] set
  let to_list = elements
  let find_first test set = root (search true test Leaf set)
  let find_first_opt test set = root_opt (search true test Leaf set)
  let find_last test set = root (search false test Leaf set)
  let find_last_opt test set = root_opt (search false test Leaf set)

  (* One element. A set that does not change is returned as it is. *)

  let rec locate x = function
    | Leaf -> Leaf
    | Fork (left, y, right, _) as set ->
      let order = Element.compare x y in
      if order = 0 then set else locate x (if order < 0 then left else right)

  let mem x set = locate x set != Leaf
  let find x set = root (locate x set)
  let find_opt x set = root_opt (locate x set)

  let rec add x = function
    | Leaf -> singleton x
    | Fork (left, y, right, _) as set ->
      let order = Element.compare x y in
      if order < 0 then
        let changed = add x left in
        if changed == left then set else balance changed y right
      else if order > 0 then
        let changed = add x right in
        if changed == right then set else balance left y changed
      else set

  let rec remove x = function
    | Leaf -> Leaf
    | Fork (left, y, right, _) as set ->
      let order = Element.compare x y in
      if order < 0 then
        let changed = remove x left in
        if changed == left then set else balance changed y right
      else if order > 0 then
        let changed = remove x right in
        if changed == right then set else balance left y changed
      else glue balance left right

  let rec split x = function
    | Leaf -> (Leaf, false, Leaf)
    | Fork (left, y, right, _) ->
      let order = Element.compare x y in
      if order < 0 then
        let below, is_found, above = split x left in
        (below, is_found, link above y right)
      else if order > 0 then
        let below, is_found, above = split x right in
        (link left y below, is_found, above)
      else (left, true, right)

  (* Two sets. The root of one splits the other, and the upper parts go first. *)

  let rec union a b =
    match (a, b) with
    | Leaf, set | set, Leaf -> set
    | _, Fork (_, y, _, 1) -> add y a
    | Fork (_, x, _, 1), _ -> add x b
    | Fork (left, x, right, tall), _ when tall >= height b ->
      let below, _, above = split x b in
      unite left below x right above
    | _, Fork (left, y, right, _) ->
      let below, _, above = split y a in
      unite below left y above right

  and unite a_below b_below x a_above b_above =
    let above = union a_above b_above in
    link (union a_below b_below) x above

  (* The elements of the first set that are in the second, or those that are not. *)
  let rec select wanted a b =
    match a with
    | Leaf -> Leaf
    | _ when b == Leaf -> if wanted then Leaf else a
    | Fork (left, x, right, _) ->
      let below, is_found, above = split x b in
      let above = select wanted right above in
      link_if (is_found == wanted) (select wanted left below) x above

  let inter a b = select true a b
  let diff a b = select false a b

  let rec disjoint a b =
    match a with
    | Leaf -> true
    | _ when b == Leaf || b == a -> b == Leaf
    | Fork (left, x, right, _) ->
      let below, is_found, above = split x b in
      (not is_found) && disjoint left below && disjoint right above

  (* The trees that are made on the way need no balance. *)
  let rec subset a b =
    match (a, b) with
    | Fork (left, x, right, _), Fork (below, y, above, _) ->
      let order = Element.compare x y in
      if order < 0 then subset (fork left x Leaf) below && subset right b
      else if order > 0 then subset (fork Leaf x right) above && subset left b
      else subset left below && subset right above
    | _ -> a == Leaf

  let compare a b =
    let rec from a b =
      match (a, b) with
      | Next (x, after_x, a), Next (y, after_y, b) ->
        let order = Element.compare x y in
        if order = 0 then from (forwards after_x a) (forwards after_y b) else order
      | Next _, Done -> 1
      | Done, _ -> if b == Done then 0 else -1
    in
    from (forwards a Done) (forwards b Done)

  let equal a b = compare a b = 0

  (* Images, which need not be in order *)

  let gather left x right =
    if (left == Leaf || Element.compare (last left) x < 0)
       && (right == Leaf || Element.compare x (first right) < 0)
    then link left x right
    else union left (add x right)

  let rec filter_map f = function
    | Leaf -> Leaf
    | Fork (left, x, right, _) as set -> (
      let below = filter_map f left in
      let image = f x in
      let above = filter_map f right in
      match image with
      | Some y when y == x && below == left && above == right -> set
      | Some y -> gather below y above
      | None -> glue gather below above)

  let map f set = filter_map (fun x -> Some (f x)) set

  (* Lists and sequences *)

  let of_list list =
    if List.compare_length_with list 5 <= 0 then List.fold_left (fun set x -> add x set) Leaf list
    else of_sorted (List.sort_uniq Element.compare list)

  let to_seq set = sequence forwards (forwards set Done)
  let to_rev_seq set = sequence backwards (backwards set Done)

  let to_seq_from least set =
    let rec from rest = function
      | Leaf -> rest
      | Fork (left, x, right, _) ->
        let order = Element.compare x least in
        if order < 0 then from rest right
        else from (Next (x, right, rest)) (if order = 0 then Leaf else left)
    in
    sequence forwards (from Done set)

  let add_seq items set = Seq.fold_left (fun set x -> add x set) set items
  let of_seq items = add_seq items Leaf
end
