module type T = sig
  type t
  val x : t
  val show : t -> string
end
module type F = functor (X : T) -> T with type t = X.t list
module Wrap (X : T) = struct
  type t = X.t list
  let x = [ X.x; X.x ]
  let show l = String.concat ";" (List.map X.show l)
end
module Twice (G : F) (X : T) = G (G (X))
module Fresh () : T = struct
  type t = int
  let x = 7
  let show = string_of_int
end
module P = Fresh ()
module Q = P
module Both = Twice (Wrap) (Q)
module Raises (E : sig exception Stop of int val go : unit -> int end) = struct
  let result = try E.go () with Not_found -> 0 | E.Stop n -> n
end
module R = Raises (struct
  exception Stop of int
  let go () = raise (Stop 5)
end)
let nested : P.t list list = Both.x
(* uses *)
let () = print_string (Both.show nested ^ Q.show P.x); print_int R.result
