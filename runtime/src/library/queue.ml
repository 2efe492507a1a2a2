(* A queue is a linked list, with a pointer to its last cell for adding. *)

type 'a cell = { item : 'a; mutable next : 'a cell option }
type 'a t = { mutable front : 'a cell option; mutable back : 'a cell option; mutable count : int }

exception Empty

let create () = { front = None; back = None; count = 0 }
let length queue = queue.count
let is_empty queue = queue.count = 0

let clear queue =
  queue.front <- None;
  queue.back <- None;
  queue.count <- 0

let append_cells queue front back count =
  (match queue.back with
   | None -> queue.front <- front
   | Some last -> last.next <- front);
  queue.back <- back;
  queue.count <- queue.count + count

let add item queue =
  let cell = Some { item; next = None } in
  append_cells queue cell cell 1

let transfer source target =
  if source.count > 0 then begin
    append_cells target source.front source.back source.count;
    clear source
  end

let peek queue =
  match queue.front with
  | None -> raise Empty
  | Some cell -> cell.item

let take queue =
  match queue.front with
  | None -> raise Empty
  | Some { item; next = None } ->
    clear queue;
    item
  | Some { item; next } ->
    queue.front <- next;
    queue.count <- queue.count - 1;
    item

let push = add
let top = peek
let pop = take
let peek_opt queue = if is_empty queue then None else Some (peek queue)
let take_opt queue = if is_empty queue then None else Some (take queue)

let fold f total queue =
  let rec from total = function
    | None -> total
    | Some { item; next } -> from (f total item) next
  in
  from total queue.front

let iter f queue = fold (fun () item -> f item) () queue

let to_seq queue =
  Seq.unfold (function None -> None | Some cell -> Some (cell.item, cell.next)) queue.front

let add_seq queue items = Seq.iter (fun item -> add item queue) items

let of_seq items =
  let queue = create () in
  add_seq queue items;
  queue

let copy queue = of_seq (to_seq queue)
