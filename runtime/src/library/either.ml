(* Values of one of two types. *)

type ('a, 'b) t = Left of 'a | Right of 'b

let left x = Left x
let right x = Right x
let fold ~left ~right = function Left x -> left x | Right y -> right y
let is_left = function Left _ -> true | Right _ -> false
let is_right either = not (is_left either)
let find_left = function Left x -> Some x | Right _ -> None
let find_right = function Left _ -> None | Right y -> Some y
let map ~left ~right = function Left x -> Left (left x) | Right y -> Right (right y)
let map_left f = function Left x -> Left (f x) | Right _ as same -> same
let map_right f = function Left _ as same -> same | Right y -> Right (f y)
let iter = fold
let for_all = fold

let equal ~left ~right a b =
  match (a, b) with
  | Left x, Left y -> left x y
  | Right x, Right y -> right x y
  | _ -> false

let compare ~left ~right a b =
  match (a, b) with
  | Left x, Left y -> left x y
  | Right x, Right y -> right x y
  | Left _, _ -> -1
  | _ -> 1
