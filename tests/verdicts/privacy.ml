module Even : sig
  type t = private int
  type sign = private Plus | Minus of int
  type span = private { low : int; mutable high : int }
  val double : int -> t
  val sign : int -> sign
  val span : span
end = struct
  type t = int
  type sign = Plus | Minus of int
  type span = { low : int; mutable high : int }
  let double n = 2 * n
  let sign n = if n < 0 then Minus n else Plus
  let span = { low = 1; high = 2 }
end
module Again : sig
  type u = private int
  type sign = Even.sign = private Plus | Minus of int
end = struct
  type u = Even.t
  type sign = Even.sign = private Plus | Minus of int
end
type all = Even.t list
let numbers : all = [ Even.double 2 ]
(* uses *)
let () = List.iter print_int (numbers :> int list); print_int Even.span.high
let () = match Even.sign (-3) with Again.Minus n -> print_int n | Plus -> ()
