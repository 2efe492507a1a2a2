module Count : sig
  type t [@@immediate]
  type wrapped = Wrapped of int [@@unboxed]
  type sign = Plus | Minus [@@immediate]
  val zero : t
end = struct
  type t = int
  type wrapped = Wrapped of int [@@unboxed]
  type sign = Plus | Minus
  let zero = 0
end
type alias = Count.t [@@immediate]
type name = { text : string } [@@unboxed]
type node = { label : int; next : node array; weight : float }
type pair = { left : string; right : string }
let rec ring = [| first |]
and first = let label = 1 in { label; next = ring; weight = 0.5 }
let rec both = { left = word; right = word } and word = "word"
let rec cell = ref words and words = [ word ]
(* uses *)
let () = print_int first.next.(0).label; print_string both.left
