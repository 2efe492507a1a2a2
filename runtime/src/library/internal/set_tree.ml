(* The trees of sets, with all that needs no order of the elements. The heights of the two sides of
   a fork differ by two at most. A program can see a tree through "compare" or Marshal, so the
   fields and the shapes are those that OCaml gives. Map_tree is the same, with values. *)

(* The last field is the height. *)
type 'a t = Leaf | Fork of 'a t * 'a * 'a t * int

let height = function Leaf -> 0 | Fork (_, _, _, height) -> height
let singleton x = Fork (Leaf, x, Leaf, 1)

let fork left x right =
  let a = height left and b = height right in
  Fork (left, x, right, if a >= b then a + 1 else b + 1)

let rotate_right left x right =
  match left with
  | Fork (outer, y, Fork (a, z, b, inner), _) when inner > height outer ->
    fork (fork outer y a) z (fork b x right)
  | Fork (outer, y, inner, _) -> fork outer y (fork inner x right)
  | Leaf -> fork left x right

let rotate_left left x right =
  match right with
  | Fork (Fork (a, z, b, inner), y, outer, _) when inner > height outer ->
    fork (fork left x a) z (fork b y outer)
  | Fork (inner, y, outer, _) -> fork (fork left x inner) y outer
  | Leaf -> fork left x right

(* The heights differ by three at most. *)
let balance left x right =
  let a = height left and b = height right in
  if a > b + 2 then rotate_right left x right
  else if b > a + 2 then rotate_left left x right
  else Fork (left, x, right, if a >= b then a + 1 else b + 1)

(* The sides may have any heights. Beside an empty one, the element goes all the way down. *)
let rec link left x right =
  match (left, right) with
  | Fork (a, y, b, h), _ when right == Leaf || h > height right + 2 -> balance a y (link b x right)
  | _, Fork (a, y, b, h) when left == Leaf || h > height left + 2 -> balance (link left x a) y b
  | _ -> fork left x right

(* The two ends *)

let rec first = function
  | Leaf -> raise Not_found
  | Fork (left, x, _, _) -> if left == Leaf then x else first left

let rec last = function
  | Leaf -> raise Not_found
  | Fork (_, x, right, _) -> if right == Leaf then x else last right

let first_opt tree = if tree == Leaf then None else Some (first tree)
let last_opt tree = if tree == Leaf then None else Some (last tree)

let rec without_first = function
  | Leaf -> Leaf
  | Fork (left, x, right, _) -> if left == Leaf then right else balance (without_first left) x right

(* Puts two trees together, with the first element of the second between them. *)
let glue between left right =
  if left == Leaf then right
  else if right == Leaf then left
  else between left (first right) (without_first right)

let link_if is_kept left x right = if is_kept then link left x right else glue link left right

(* The fork with the first or the last element that passes a monotonic test. *)
let rec search towards_first test best = function
  | Leaf -> best
  | Fork (left, x, right, _) as tree ->
    let passes = test x in
    search towards_first test
      (if passes then tree else best)
      (if passes == towards_first then left else right)

let root = function Leaf -> raise Not_found | Fork (_, x, _, _) -> x
let root_opt = function Leaf -> None | Fork (_, x, _, _) -> Some x

(* Whole trees *)

let rec cardinal = function
  | Leaf -> 0
  | Fork (left, _, right, _) -> cardinal left + 1 + cardinal right

let rec iter (f : 'a -> unit) = function
  | Leaf -> ()
  | Fork (left, x, right, _) -> iter f left; f x; iter f right

let rec fold f tree total =
  match tree with
  | Leaf -> total
  | Fork (left, x, right, _) -> fold f right (f x (fold f left total))

let rec for_all test = function
  | Leaf -> true
  | Fork (left, x, right, _) -> test x && for_all test left && for_all test right

let rec exists test = function
  | Leaf -> false
  | Fork (left, x, right, _) -> test x || exists test left || exists test right

let rec filter test = function
  | Leaf -> Leaf
  | Fork (left, x, right, _) as tree ->
    let below = filter test left in
    let is_kept = test x in
    let above = filter test right in
    if is_kept && below == left && above == right then tree else link_if is_kept below x above

let rec partition test = function
  | Leaf -> (Leaf, Leaf)
  | Fork (left, x, right, _) ->
    let kept_below, others_below = partition test left in
    let is_kept = test x in
    let kept_above, others_above = partition test right in
    (link_if is_kept kept_below x kept_above, link_if (not is_kept) others_below x others_above)

let rec onto rest = function
  | Leaf -> rest
  | Fork (left, x, right, _) -> onto (x :: onto rest right) left

let of_sorted list =
  let unread = ref list in
  let rec build count =
    if count = 0 then Leaf
    else
      let left = build (count / 2) in
      let x = List.hd !unread in
      unread := List.tl !unread;
      fork left x (build ((count - 1) / 2))
  in
  build (List.length list)

(* Walks *)

(* What is still to come: an element, the tree after it, and the rest. *)
type 'a walk = Done | Next of 'a * 'a t * 'a walk

let rec forwards tree rest =
  match tree with
  | Leaf -> rest
  | Fork (left, x, right, _) -> forwards left (Next (x, right, rest))

let rec backwards tree rest =
  match tree with
  | Leaf -> rest
  | Fork (left, x, right, _) -> backwards right (Next (x, left, rest))

let rec sequence enter walk () =
  match walk with
  | Done -> Seq.Nil
  | Next (x, tree, rest) -> Seq.Cons (x, sequence enter (enter tree rest))
