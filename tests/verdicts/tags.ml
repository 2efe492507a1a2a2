type basic = [ `Red | `Grey of int ]
type 'a tree = [ `Leaf | `Node of 'a tree * 'a ]
type wider = [ basic | `Named of string ]

module type PAINT = sig
  type t = [ `Red | `Grey of int ]
  val level : [< `Red | `Grey of int ] -> int
  val default : [> `Grey of int ]
  val size : int tree -> int
end

module Paint : PAINT = struct
  type t = basic
  let level = function `Red -> 1 | `Grey n -> n + 1
  let default = `Grey 2
  let rec size = function `Leaf -> 0 | `Node (rest, n) -> n + size rest
end

let describe : wider -> string = function
  | #basic as it -> string_of_int (Paint.level it)
  | `Named text -> text ^ "!"

let widen (all : Paint.t list) = (all :> wider list)
(* uses *)
let () = List.iter (fun it -> print_string (describe it)) (`Named "a" :: widen [ Paint.default; `Red ])
let () = print_int (Paint.size (`Node (`Node (`Leaf, 1), 2)))
