(* Recursive modules: their types, the order of their evaluation, and uses that come too early. *)

module rec Even : sig val test : int -> bool end = struct
  let () = print_endline "even"
  let test n = n = 0 || Odd.test (n - 1)
end
and Odd : sig val test : int -> bool val limit : int end = struct
  let () = print_endline "odd"
  let test n = n <> 0 && Even.test (n - 1)
  let limit = 1001
end

let () = Printf.printf "%b %b\n" (Even.test Odd.limit) (Odd.test Odd.limit)

module rec Tree : sig
  type t = Leaf of int | Node of Forest.t
  val compare : t -> t -> int
  val sum : t -> int
end = struct
  type t = Leaf of int | Node of Forest.t
  let compare a b = match a, b with
    | Leaf a, Leaf b -> a - b
    | Leaf _, Node _ -> -1
    | Node _, Leaf _ -> 1
    | Node a, Node b -> Forest.compare a b
  let rec sum = function Leaf n -> n | Node all -> Forest.fold (fun t n -> sum t + n) all 0
end
and Forest : Set.S with type elt = Tree.t = Set.Make (Tree)

let () =
  let node all = Tree.Node (Forest.of_list all) in
  print_int (Tree.sum (node [ Leaf 1; Leaf 1; node [ Leaf 2; Leaf 3 ] ]));
  print_newline ()

module rec Types : sig type 'a t = Nil | Cons of 'a * 'a Types.t end = Types
let rec length : 'a Types.t -> int = function Nil -> 0 | Cons (_, rest) -> 1 + length rest
let () = print_int (length (Cons (1, Cons (2, Nil)))); print_newline ()

module Counter (Step : sig val step : int end) = struct
  module rec Up : sig
    val count : from:int -> int -> int
    module Later : sig val total : int Lazy.t end
  end = struct
    let count ~from n = if n = 0 then from else Down.count (from + Step.step) n
    module Later = struct let total = lazy (Up.count ~from:0 5) end
  end
  and Down : sig val count : int -> int -> int val total : unit -> int end = struct
    let count from n = Up.count ~from (n - 1)
    let total () = Lazy.force Up.Later.total
  end
end
module Two = Counter (struct let step = 2 end)
module Three = Counter (struct let step = 3 end)
let () = Printf.printf "%d %d\n" (Two.Down.total ()) (Three.Down.total ())

let () =
  try
    let module Early = struct
      module rec A : sig val f : int -> int end = struct let f n = n + B.n end
      and B : sig val n : int end = struct let n = A.f 1 end
    end in
    print_int Early.B.n
  with Undefined_recursive_module (_, line, column) -> Printf.printf "%d %d\n" line column

module rec Empty : sig val f : int -> int end = Empty
let () = try print_int (Empty.f 0) with Undefined_recursive_module _ -> print_endline "undefined"
