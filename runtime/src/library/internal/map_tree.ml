(* The trees of maps, with all that needs no order of the keys. They are balanced as those of
   Set_tree are, but share no code with them, since a fork has to be one block of five fields. *)

(* The last field is the height. *)
type ('k, 'v) t = Leaf | Fork of ('k, 'v) t * 'k * 'v * ('k, 'v) t * int

let height = function Leaf -> 0 | Fork (_, _, _, _, height) -> height
let singleton key value = Fork (Leaf, key, value, Leaf, 1)

let fork left key value right =
  let a = height left and b = height right in
  Fork (left, key, value, right, if a >= b then a + 1 else b + 1)

let rotate_right left key value right =
  match left with
  | Fork (outer, k, v, Fork (a, k', v', b, inner), _) when inner > height outer ->
    fork (fork outer k v a) k' v' (fork b key value right)
  | Fork (outer, k, v, inner, _) -> fork outer k v (fork inner key value right)
  | Leaf -> fork left key value right

let rotate_left left key value right =
  match right with
  | Fork (Fork (a, k', v', b, inner), k, v, outer, _) when inner > height outer ->
    fork (fork left key value a) k' v' (fork b k v outer)
  | Fork (inner, k, v, outer, _) -> fork (fork left key value inner) k v outer
  | Leaf -> fork left key value right

(* The heights differ by three at most. *)
let balance left key value right =
  let a = height left and b = height right in
  if a > b + 2 then rotate_right left key value right
  else if b > a + 2 then rotate_left left key value right
  else Fork (left, key, value, right, if a >= b then a + 1 else b + 1)

(* The sides may have any heights. Beside an empty one, the binding goes all the way down. *)
let rec link left key value right =
  match (left, right) with
  | Fork (a, k, v, b, h), _ when right == Leaf || h > height right + 2 ->
    balance a k v (link b key value right)
  | _, Fork (a, k, v, b, h) when left == Leaf || h > height left + 2 ->
    balance (link left key value a) k v b
  | _ -> fork left key value right

(* Searches give the fork that they find, or a leaf. *)

let binding = function Leaf -> raise Not_found | Fork (_, k, v, _, _) -> (k, v)
let binding_opt = function Leaf -> None | Fork (_, k, v, _, _) -> Some (k, v)
let rec first = function Fork ((Fork _ as left), _, _, _, _) -> first left | tree -> tree
let rec last = function Fork (_, _, _, (Fork _ as right), _) -> last right | tree -> tree

(* The first or the last key that passes a monotonic test. *)
let rec search towards_first test best = function
  | Leaf -> best
  | Fork (left, k, _, right, _) as tree ->
    let passes = test k in
    search towards_first test
      (if passes then tree else best)
      (if passes == towards_first then left else right)

let rec without_first = function
  | Leaf -> Leaf
  | Fork (left, k, v, right, _) ->
    if left == Leaf then right else balance (without_first left) k v right

(* Puts two trees together, with the first binding of the second between them. *)
let glue between left right =
  match first right with
  | Leaf -> left
  | Fork (_, k, v, _, _) -> if left == Leaf then right else between left k v (without_first right)

let link_if is_kept left key value right =
  if is_kept then link left key value right else glue link left right

let link_some left key value right =
  match value with
  | Some value -> link left key value right
  | None -> glue link left right

(* Whole trees *)

let rec cardinal = function
  | Leaf -> 0
  | Fork (left, _, _, right, _) -> cardinal left + 1 + cardinal right

let rec iter (f : 'k -> 'v -> unit) = function
  | Leaf -> ()
  | Fork (left, k, v, right, _) -> iter f left; f k v; iter f right

let rec fold f tree total =
  match tree with
  | Leaf -> total
  | Fork (left, k, v, right, _) -> fold f right (f k v (fold f left total))

let rec for_all test = function
  | Leaf -> true
  | Fork (left, k, v, right, _) -> test k v && for_all test left && for_all test right

let rec exists test = function
  | Leaf -> false
  | Fork (left, k, v, right, _) -> test k v || exists test left || exists test right

let rec mapi f = function
  | Leaf -> Leaf
  | Fork (left, k, v, right, height) ->
    let left = mapi f left in
    let value = f k v in
    Fork (left, k, value, mapi f right, height)

let map f tree = mapi (fun _ v -> f v) tree

let rec filter test = function
  | Leaf -> Leaf
  | Fork (left, k, v, right, _) as tree ->
    let below = filter test left in
    let is_kept = test k v in
    let above = filter test right in
    if is_kept && below == left && above == right then tree else link_if is_kept below k v above

let rec filter_map f = function
  | Leaf -> Leaf
  | Fork (left, k, v, right, _) ->
    let left = filter_map f left in
    let value = f k v in
    link_some left k value (filter_map f right)

let rec partition test = function
  | Leaf -> (Leaf, Leaf)
  | Fork (left, k, v, right, _) ->
    let kept_below, others_below = partition test left in
    let is_kept = test k v in
    let kept_above, others_above = partition test right in
    (link_if is_kept kept_below k v kept_above, link_if (not is_kept) others_below k v others_above)

let rec onto rest = function
  | Leaf -> rest
  | Fork (left, k, v, right, _) -> onto ((k, v) :: onto rest right) left

(* Walks *)

(* What is still to come: a binding, the tree after it, and the rest. *)
type ('k, 'v) walk = Done | Next of 'k * 'v * ('k, 'v) t * ('k, 'v) walk

let rec forwards tree rest =
  match tree with
  | Leaf -> rest
  | Fork (left, k, v, right, _) -> forwards left (Next (k, v, right, rest))

let rec backwards tree rest =
  match tree with
  | Leaf -> rest
  | Fork (left, k, v, right, _) -> backwards right (Next (k, v, left, rest))

let rec sequence enter walk () =
  match walk with
  | Done -> Seq.Nil
  | Next (k, v, tree, rest) -> Seq.Cons ((k, v), sequence enter (enter tree rest))
