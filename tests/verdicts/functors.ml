module type ORDER = sig
  type t
  val compare : t -> t -> int
  val show : t -> string
end
module type SET = sig
  type element
  type t
  exception Empty of string
  val empty : t
  val add : element -> t -> t
  val least : t -> string
end
module Make (O : ORDER) : SET with type element = O.t = struct
  type element = O.t
  type t = element list
  exception Empty of string
  let empty = []
  let add x l = List.sort O.compare (x :: l)
  let least = function [] -> raise (Empty "none") | x :: _ -> O.show x
end
module I = struct
  type t = int
  let compare (a : t) b = a - b
  let show : t -> string = string_of_int
end
module J = I
module A = Make (I)
module B = Make (J)
module C = Make (struct
  type t = string
  let compare = compare
  let show (s : t) = s
end)
let both : B.t = A.add 2 B.empty
(* uses *)
let () = print_string (B.least (B.add 1 both) ^ C.least (C.add "c" C.empty))
let () = try print_string (A.least A.empty) with B.Empty _ -> () | A.Empty s -> print_string s
