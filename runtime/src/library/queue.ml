type 'a _cell = { _item : 'a; mutable _next : 'a _cell option }
type 'a t = { mutable _front : 'a _cell option; mutable _back : 'a _cell option; mutable _count : int }

exception Empty

let create () = { _front = None; _back = None; _count = 0 }
let clear q = q._front <- None; q._back <- None; q._count <- 0
let length q = q._count
let is_empty q = q._count = 0

let _append q front back count =
  (match q._back with None -> q._front <- front | Some last -> last._next <- front);
  q._back <- back;
  q._count <- q._count + count

let add x q = let cell = Some { _item = x; _next = None } in _append q cell cell 1
let push = add
let transfer source target = if source._count > 0 then begin _append target source._front source._back source._count; clear source end
let peek q = match q._front with None -> raise Empty | Some cell -> cell._item
let top = peek

let take q =
  match q._front with
  | None -> raise Empty
  | Some { _item; _next = None } -> clear q; _item
  | Some { _item; _next } -> q._front <- _next; q._count <- q._count - 1; _item

let pop = take
let peek_opt q = if is_empty q then None else Some (peek q)
let take_opt q = if is_empty q then None else Some (take q)
let to_seq q = Seq.unfold (function None -> None | Some cell -> Some (cell._item, cell._next)) q._front

let fold f total q =
  let rec from total = function None -> total | Some { _item; _next } -> from (f total _item) _next in
  from total q._front

let iter f q = fold (fun () x -> f x) () q
let add_seq q items = Seq.iter (fun x -> add x q) items
let of_seq items = let q = create () in add_seq q items; q
let copy q = of_seq (to_seq q)
