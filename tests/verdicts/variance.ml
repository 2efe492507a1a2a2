module Source : sig
  type +'a t
  type -'a sink
  val empty : unit -> 'a t
  val add : 'a -> 'a t -> 'a t
  val first : 'a t -> 'a option
end = struct
  type 'a t = 'a list
  type 'a sink = 'a -> int
  let empty () = []
  let add x l = x :: l
  let first l = List.nth_opt l 0
end
type +'a tree = Leaf | Node of 'a tree * 'a Source.t
type -'a consumer = { feed : 'a Source.sink; size : int }
type !'a named = 'a option
let shared = Source.empty ()
(* uses *)
let () = Option.iter print_int (Source.first (Source.add 1 shared))
let () = Option.iter print_string (Source.first (Source.add "one" shared))
