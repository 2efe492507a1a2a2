module type ITEM = sig
  type t
  val make : int -> t
  val show : t -> string
end
module type BOX = sig
  module Item : ITEM
  val first : Item.t
end
module Number = struct
  type t = int
  let make n = n + 1
  let show = string_of_int
end
module Box : BOX with module Item = Number = struct
  module Item = Number
  let first = 3
end
module Copy : module type of Number = Number
let number = (module Number : ITEM with type t = int)
let hidden = (module Copy : ITEM)
let make (type a) (module M : ITEM with type t = a) n : a = M.make n
let show (module M : ITEM) n = M.show (M.make n)
module Opened = (val hidden : ITEM)
module rec Tree : sig
  type t = Leaf of int | Node of Forest.t
  val size : t -> int
end = struct
  type t = Leaf of int | Node of Forest.t
  let size = function Leaf n -> n | Node all -> Forest.size all
end
and Forest : sig
  type t = Tree.t list
  val size : t -> int
end = struct
  type t = Tree.t list
  let size all = List.fold_left (fun n tree -> n + Tree.size tree) 0 all
end
(* uses *)
let () = print_endline (show hidden (make number Box.first))
let () = print_endline (Opened.show (Opened.make (Copy.make 1)))
let () = print_int (Tree.size (Tree.Node [ Tree.Leaf 1; Tree.Leaf 2 ]))
