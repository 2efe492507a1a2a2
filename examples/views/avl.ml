(* AVL trees, whose rebalancing sees only a signature. *)

module type TREE = sig
  type t

  view Height (tree : t) : int returns (result) matches (true) ensures (result >= 0)
  view Leaf : t matches ensures (Height result = 0)
  view Branch (left : t, key : int, right : t) : t
    matches (Height result > 0)
    ensures (Height result = 1 + max (Height left) (Height right))

  invariant (tree : t) = tree = (Leaf | Branch _)
end

module Tree : TREE = struct
  type t = Empty | Node of t * int * t * int

  view Height (tree : t) : int returns (result) =
    | 0 where tree = Empty
    | height where tree = Node (_, _, _, height)

  invariant (tree : t) =
    | tree = Empty
    | tree = Node (left, _, right, height) && height = 1 + max (Height left) (Height right) && height > 0

  view Leaf : t = Empty
  view Branch (left : t, key : int, right : t) : t =
    Node (left, key, right, 1 + max (Height left) (Height right))
end

open Tree

(* The four rotations have one result. It is verified that they leave no case out. *)
view Balanced (l : t, v : int, r : t) : t returns (result) matches (true) =
  | Branch (l, v, r) where abs (Height l - Height r) <= 1
  | Branch (a, x, Branch (b, v, r))
    where Height l > Height r + 1 && l = Branch (a, x, b) && Height a >= Height b
  | Branch (Branch (l, v, a), x, b)
    where Height r > Height l + 1 && r = Branch (a, x, b) && Height b >= Height a
  | Branch (Branch (a, x, b), y, Branch (c, z, d))
    where Height l > Height r + 1 && (z, d) = (v, r)
          && l = Branch (a, x, Branch (b, y, c) as middle) && Height a < Height middle
       || Height r > Height l + 1 && (a, x) = (l, v)
          && r = Branch (Branch (b, y, c) as middle, z, d) && Height d < Height middle

let rec add key = function
  | Leaf -> Branch (Leaf, key, Leaf)
  | Branch (left, here, right) when key < here -> Balanced (add key left, here, right)
  | Branch (left, here, right) when key > here -> Balanced (left, here, add key right)
  | Branch (_, here, _) as tree when key = here -> tree

let rec show = function
  | Leaf -> "."
  | Branch (Leaf, key, Leaf) -> string_of_int key
  | Branch (left, key, right) -> Printf.sprintf "(%s %d %s)" (show left) key (show right)

let () =
  let of_list keys = List.fold_left (fun tree key -> add key tree) Leaf keys in
  List.iter
    (fun keys -> print_endline (show (of_list keys)))
    [ [ 1; 2; 3 ]; [ 3; 2; 1 ]; [ 1; 3; 2 ]; [ 3; 1; 2; 3 ]; [ 1; 2; 3; 4; 5; 6; 7 ] ];
  Printf.printf "1023 keys in order: height %d\n" (Height (of_list (List.init 1023 succ)))
