(* A program has one thread, and nothing here allocates between a read and a write. *)

type 'a t = { mutable held : 'a }

let make held = { held }
let make_contended = make
let get cell = cell.held
let set cell value = cell.held <- value

let exchange cell value =
  let earlier = cell.held in
  cell.held <- value;
  earlier

let compare_and_set cell expected value = cell.held == expected && (cell.held <- value; true)
let fetch_and_add cell n = exchange cell (cell.held + n)
let incr cell = cell.held <- cell.held + 1
let decr cell = cell.held <- cell.held - 1
