(* Weight-balanced trees: no side of a node is more than three times the size of the other. *)

module type OrderedType = sig
  type t
  val compare : t -> t -> int
end

module type S = sig
  type key
  type 'a t
  val empty : 'a t
  val is_empty : 'a t -> bool
  val mem : key -> 'a t -> bool
  val add : key -> 'a -> 'a t -> 'a t
  val update : key -> ('a option -> 'a option) -> 'a t -> 'a t
  val singleton : key -> 'a -> 'a t
  val remove : key -> 'a t -> 'a t
  val merge : (key -> 'a option -> 'b option -> 'c option) -> 'a t -> 'b t -> 'c t
  val union : (key -> 'a -> 'a -> 'a option) -> 'a t -> 'a t -> 'a t
  val compare : ('a -> 'a -> int) -> 'a t -> 'a t -> int
  val equal : ('a -> 'a -> bool) -> 'a t -> 'a t -> bool
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
  val for_all : (key -> 'a -> bool) -> 'a t -> bool
  val exists : (key -> 'a -> bool) -> 'a t -> bool
  val filter : (key -> 'a -> bool) -> 'a t -> 'a t
  val filter_map : (key -> 'a -> 'b option) -> 'a t -> 'b t
  val partition : (key -> 'a -> bool) -> 'a t -> 'a t * 'a t
  val cardinal : 'a t -> int
  val bindings : 'a t -> (key * 'a) list
  val min_binding : 'a t -> key * 'a
  val min_binding_opt : 'a t -> (key * 'a) option
  val max_binding : 'a t -> key * 'a
  val max_binding_opt : 'a t -> (key * 'a) option
  val choose : 'a t -> key * 'a
  val choose_opt : 'a t -> (key * 'a) option
  val split : key -> 'a t -> 'a t * 'a option * 'a t
  val find : key -> 'a t -> 'a
  val find_opt : key -> 'a t -> 'a option
  val find_first : (key -> bool) -> 'a t -> key * 'a
  val find_first_opt : (key -> bool) -> 'a t -> (key * 'a) option
  val find_last : (key -> bool) -> 'a t -> key * 'a
  val find_last_opt : (key -> bool) -> 'a t -> (key * 'a) option
  val map : ('a -> 'b) -> 'a t -> 'b t
  val mapi : (key -> 'a -> 'b) -> 'a t -> 'b t
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_rev_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_from : key -> 'a t -> (key * 'a) Seq.t
  val add_seq : (key * 'a) Seq.t -> 'a t -> 'a t
  val of_seq : (key * 'a) Seq.t -> 'a t
end

module Make (Key : OrderedType) : S with type key = Key.t = struct
  type key = Key.t
  type 'a t = Leaf | Fork of 'a t * key * 'a * 'a t * int

  let empty = Leaf
  let is_empty t = t == Leaf
  let cardinal = function Leaf -> 0 | Fork (_, _, _, _, size) -> size
  let weight t = cardinal t + 1
  let fork left key value right = Fork (left, key, value, right, cardinal left + weight right)
  let singleton key value = Fork (Leaf, key, value, Leaf, 1)

  (* One side has changed by a little. *)
  let balance left key value right =
    match (left, right) with
    | _, Fork (inner, k, v, outer, _) when weight right > 3 * weight left -> (
      match inner with
      | Fork (a, k', v', b, _) when weight inner >= 2 * weight outer -> fork (fork left key value a) k' v' (fork b k v outer)
      | _ -> fork (fork left key value inner) k v outer)
    | Fork (outer, k, v, inner, _), _ when weight left > 3 * weight right -> (
      match inner with
      | Fork (a, k', v', b, _) when weight inner >= 2 * weight outer -> fork (fork outer k v a) k' v' (fork b key value right)
      | _ -> fork outer k v (fork inner key value right))
    | _ -> fork left key value right

  (* The sides may have any sizes. *)
  let rec link left key value right =
    match (left, right) with
    | _, Fork (a, k, v, b, _) when weight right > 3 * weight left -> balance (link left key value a) k v b
    | Fork (a, k, v, b, _), _ when weight left > 3 * weight right -> balance a k v (link b key value right)
    | _ -> fork left key value right

  let rec without_first = function
    | Leaf -> Leaf
    | Fork (Leaf, _, _, right, _) -> right
    | Fork (left, k, v, right, _) -> balance (without_first left) k v right

  let rec search towards_first test best = function
    | Leaf -> best
    | Fork (left, k, v, right, _) ->
      let passes = test k in
      search towards_first test (if passes then Some (k, v) else best) (if passes == towards_first then left else right)

  let find_first_opt test t = search true test None t
  let find_last_opt test t = search false test None t
  let find_first test t = List._found (find_first_opt test t)
  let find_last test t = List._found (find_last_opt test t)
  let min_binding_opt t = find_first_opt (fun _ -> true) t
  let max_binding_opt t = find_last_opt (fun _ -> true) t
  let min_binding t = List._found (min_binding_opt t)
  let max_binding t = List._found (max_binding_opt t)
  let choose = min_binding
  let choose_opt = min_binding_opt

  let link_some left key value right =
    match (value, if value == None then min_binding_opt right else None) with
    | Some value, _ -> link left key value right
    | None, Some (k, v) -> link left k v (without_first right)
    | None, None -> left

  let rec locate key = function
    | Leaf -> Leaf
    | Fork (left, k, _, right, _) as t ->
      let order = Key.compare key k in
      if order = 0 then t else locate key (if order < 0 then left else right)

  let mem key t = locate key t != Leaf
  let find key t = match locate key t with Leaf -> raise Not_found | Fork (_, _, v, _, _) -> v
  let find_opt key t = match locate key t with Leaf -> None | Fork (_, _, v, _, _) -> Some v

  (* A map that does not change is returned as it is. *)
  let rec update key f = function
    | Leaf -> (match f None with None -> Leaf | Some v -> singleton key v)
    | Fork (left, k, v, right, _) as t ->
      let order = Key.compare key k in
      if order < 0 then let changed = update key f left in if changed == left then t else balance changed k v right
      else if order > 0 then let changed = update key f right in if changed == right then t else balance left k v changed
      else match f (Some v) with Some same when same == v -> t | value -> link_some left key value right

  let rec add key value = function
    | Leaf -> singleton key value
    | Fork (left, k, v, right, size) as t ->
      let order = Key.compare key k in
      if order < 0 then let changed = add key value left in if changed == left then t else balance changed k v right
      else if order > 0 then let changed = add key value right in if changed == right then t else balance left k v changed
      else if value == v then t
      else Fork (left, key, value, right, size)

  let remove key t = update key (fun _ -> None) t

  let rec split key = function
    | Leaf -> (Leaf, None, Leaf)
    | Fork (left, k, v, right, _) ->
      let order = Key.compare key k in
      if order = 0 then (left, Some v, right)
      else if order < 0 then let below, found, above = split key left in (below, found, link above k v right)
      else let below, found, above = split key right in (link left k v below, found, above)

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

  let map f t = mapi (fun _ v -> f v) t

  let filter test t =
    let kept = filter_map (fun k v -> if test k v then Some v else None) t in
    if cardinal kept = cardinal t then t else kept

  let partition test t =
    let marked = mapi (fun k v -> (test k v, v)) t in
    let side wanted = filter_map (fun _ (mark, v) -> if mark == wanted then Some v else None) marked in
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
    | Leaf, t | t, Leaf -> t
    | Fork (left, k, v, right, _), _ ->
      let below, found, above = split k b in
      let left = union f left below in
      let value = match found with None -> Some v | Some other -> f k v other in
      link_some left k value (union f right above)

  let rec fold f t total = match t with Leaf -> total | Fork (left, k, v, right, _) -> fold f right (f k v (fold f left total))
  let iter f t = fold (fun k v () -> f k v) t ()
  let rec exists test = function Leaf -> false | Fork (left, k, v, right, _) -> exists test left || test k v || exists test right
  let for_all test t = not (exists (fun k v -> not (test k v)) t)
  let bindings t = List.rev (fold (fun k v rest -> (k, v) :: rest) t [])

  let rec walk forwards t rest () =
    match t with
    | Leaf -> rest ()
    | Fork (left, k, v, right, _) ->
      let first, second = if forwards then (left, right) else (right, left) in
      walk forwards first (fun () -> Seq.Cons ((k, v), walk forwards second rest)) ()

  let to_seq t = walk true t Seq.empty
  let to_rev_seq t = walk false t Seq.empty

  let to_seq_from key t =
    let rec from rest = function
      | Leaf -> rest
      | Fork (left, k, v, right, _) ->
        if Key.compare k key < 0 then from rest right else from (Seq.cons (k, v) (walk true right rest)) left in
    from Seq.empty t

  let add_seq pairs t = Seq.fold_left (fun t (k, v) -> add k v t) t pairs
  let of_seq pairs = add_seq pairs Leaf

  let compare order a b =
    let rec from a b =
      match (a (), b ()) with
      | Seq.Cons ((k, v), a), Seq.Cons ((k', v'), b) ->
        let decided = match Key.compare k k' with 0 -> order v v' | decided -> decided in
        if decided = 0 then from a b else decided
      | Seq.Nil, Seq.Nil -> 0
      | Seq.Nil, _ -> -1
      | _ -> 1 in
    from (to_seq a) (to_seq b)

  let equal same a b = compare (fun v v' -> if same v v' then 0 else 1) a b = 0
end
