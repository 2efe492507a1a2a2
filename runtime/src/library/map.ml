(* What needs the order of the keys. The trees are in internal/map_tree.ml. Each operation asks the
   same questions as OCaml's, in the same order, and keeps the same one of two equal keys. *)

open Map_tree

(* The signatures are written once, in the interface. *)
module type OrderedType = Map.OrderedType
module type S = Map.S

module Make (Key : OrderedType) = struct
  type key = Key.t
  type 'a t = (key, 'a) Map_tree.t

  let empty = Leaf
  let is_empty tree = tree == Leaf
  let singleton = singleton
  let cardinal = cardinal
  let iter = iter
  let fold = fold
  let for_all = for_all
  let exists = exists
  let map = map
  let mapi = mapi
  let filter = filter
  let filter_map = filter_map
  let partition = partition
  let bindings tree = onto [] tree
  let min_binding tree = binding (first tree)
  let min_binding_opt tree = binding_opt (first tree)
  let max_binding tree = binding (last tree)
  let max_binding_opt tree = binding_opt (last tree)
  let choose = min_binding
  let choose_opt = min_binding_opt
  let find_first test tree = binding (search true test Leaf tree)
  let find_first_opt test tree = binding_opt (search true test Leaf tree)
  let find_last test tree = binding (search false test Leaf tree)
  let find_last_opt test tree = binding_opt (search false test Leaf tree)

  (* One key. A map that does not change is returned as it is. *)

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

  let rec update key f = function
    | Leaf -> (match f None with None -> Leaf | Some value -> singleton key value)
    | Fork (left, k, v, right, height) as tree -> (
      let order = Key.compare key k in
      if order < 0 then
        let changed = update key f left in
        if changed == left then tree else balance changed k v right
      else if order > 0 then
        let changed = update key f right in
        if changed == right then tree else balance left k v changed
      else
        match f (Some v) with
        | Some value -> if value == v then tree else Fork (left, key, value, right, height)
        | None -> glue balance left right)

  let rec add key value = function
    | Leaf -> singleton key value
    | Fork (left, k, v, right, height) as tree ->
      let order = Key.compare key k in
      if order < 0 then
        let changed = add key value left in
        if changed == left then tree else balance changed k v right
      else if order > 0 then
        let changed = add key value right in
        if changed == right then tree else balance left k v changed
      else if value == v then tree
      else Fork (left, key, value, right, height)

  let remove key tree = update key (fun _ -> None) tree

  let add_to_list key x tree =
    update key (function None -> Some [ x ] | Some earlier -> Some (x :: earlier)) tree

  let rec split key = function
    | Leaf -> (Leaf, None, Leaf)
    | Fork (left, k, v, right, _) ->
      let order = Key.compare key k in
      if order < 0 then
        let below, found, above = split key left in
        (below, found, link above k v right)
      else if order > 0 then
        let below, found, above = split key right in
        (link left k v below, found, above)
      else (left, Some v, right)

  (* Two maps. The root of the taller splits the other. *)

  let rec merge f a b =
    let parts key (a_below, x, a_above) (b_below, y, b_above) =
      let above = merge f a_above b_above in
      let value = f key x y in
      link_some (merge f a_below b_below) key value above
    in
    match (a, b) with
    | Fork (left, k, v, right, tall), _ when tall >= height b ->
      parts k (left, Some v, right) (split k b)
    | _, Fork (left, k, v, right, _) -> parts k (split k a) (left, Some v, right)
    | _, Leaf -> Leaf

  let rec union f a b =
    let parts key (a_below, x, a_above) (b_below, y, b_above) =
      let below = union f a_below b_below in
      let above = union f a_above b_above in
      match (x, y) with
      | Some x, Some y -> link_some below key (f key x y) above
      | None, value | value, None -> link_some below key value above
    in
    match (a, b) with
    | Leaf, tree | tree, Leaf -> tree
    | Fork (left, k, v, right, tall), _ when tall >= height b ->
      parts k (left, Some v, right) (split k b)
    | _, Fork (left, k, v, right, _) -> parts k (split k a) (left, Some v, right)

  let compare order a b =
    let rec from a b =
      match (a, b) with
      | Next (k, v, after, a), Next (k', v', after', b) ->
        let decided = match Key.compare k k' with 0 -> order v v' | decided -> decided in
        if decided = 0 then from (forwards after a) (forwards after' b) else decided
      | Next _, Done -> 1
      | Done, _ -> if b == Done then 0 else -1
    in
    from (forwards a Done) (forwards b Done)

  let equal same a b = compare (fun v v' -> if same v v' then 0 else 1) a b = 0

  (* Lists and sequences *)

  let to_list = bindings
  let of_list pairs = List.fold_left (fun tree (k, v) -> add k v tree) Leaf pairs
  let to_seq tree = sequence forwards (forwards tree Done)
  let to_rev_seq tree = sequence backwards (backwards tree Done)

  let to_seq_from least tree =
    let rec from rest = function
      | Leaf -> rest
      | Fork (left, k, v, right, _) ->
        let order = Key.compare k least in
        if order < 0 then from rest right
        else from (Next (k, v, right, rest)) (if order = 0 then Leaf else left)
    in
    sequence forwards (from Done tree)

  let add_seq pairs tree = Seq.fold_left (fun tree (k, v) -> add k v tree) tree pairs
  let of_seq pairs = add_seq pairs Leaf
end
