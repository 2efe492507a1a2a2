type 'a t = { mutable _items : 'a list; mutable _count : int }

exception Empty

let create () = { _items = []; _count = 0 }
let clear s = s._items <- []; s._count <- 0
let copy s = { s with _count = s._count }
let length s = s._count
let is_empty s = s._count = 0
let push x s = s._items <- x :: s._items; s._count <- s._count + 1
let top s = match s._items with [] -> raise Empty | x :: _ -> x
let pop s = match s._items with [] -> raise Empty | x :: rest -> s._items <- rest; s._count <- s._count - 1; x
let top_opt s = if is_empty s then None else Some (top s)
let pop_opt s = if is_empty s then None else Some (pop s)
let iter f s = List.iter f s._items
let fold f total s = List.fold_left f total s._items
let to_seq s = List.to_seq s._items
let add_seq s items = Seq.iter (fun x -> push x s) items
let of_seq items = let s = create () in add_seq s items; s
