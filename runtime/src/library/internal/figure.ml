(* The figures that the collector keeps, by their numbers in requests.low. *)

external get : int -> int = "%collector_figure"

(* In words. Each of these takes two numbers. *)
let promoted_total = 2
let large_total = 4

let minor_collections = 6
let major_collections = 7
let top_heap_words = 8
let young_words = 9
let nursery_words = 10
let heap_words = 11
let used_words = 12
let used_blocks = 13

(* Both parts are read before a float is made, which could collect. *)
let total number =
  let low = get number in
  let high = get (number + 1) in
  (float high *. 268435456.) +. float low

(* A primitive, so that its result needs no block that it would count. *)
external minor_words : unit -> float = "%minor_words"
