(* A queue is a linked list, with a pointer to its last cell for adding. The fields are those of
   OCaml's queues, which Marshal shows. *)

type 'a cells = End | Cell of { item : 'a; mutable next : 'a cells }
type 'a t = { mutable count : int; mutable front : 'a cells; mutable back : 'a cells }

exception Empty

let create () = { count = 0; front = End; back = End }
let length queue = queue.count
let is_empty queue = queue.count = 0

let clear queue =
  queue.count <- 0;
  queue.front <- End;
  queue.back <- End

let append_cells queue front back count =
  (match queue.back with
   | End -> queue.front <- front
   | Cell last -> last.next <- front);
  queue.back <- back;
  queue.count <- queue.count + count

let add item queue =
  let cell = Cell { item; next = End } in
  append_cells queue cell cell 1

let transfer source target =
  if source.count > 0 then begin
    append_cells target source.front source.back source.count;
    clear source
  end

let peek queue =
  match queue.front with
  | End -> raise Empty
  | Cell { item; _ } -> item

let take queue =
  match queue.front with
  | End -> raise Empty
  | Cell { item; next = End } ->
    clear queue;
    item
  | Cell { item; next } ->
    queue.front <- next;
    queue.count <- queue.count - 1;
    item

let drop queue = ignore (take queue)
let push = add
let top = peek
let pop = take
let peek_opt queue = if is_empty queue then None else Some (peek queue)
let take_opt queue = if is_empty queue then None else Some (take queue)

let fold f total queue =
  let rec from total = function
    | End -> total
    | Cell { item; next } -> from (f total item) next
  in
  from total queue.front

let iter f queue = fold (fun () item -> f item) () queue

let to_seq queue =
  Seq.unfold (function End -> None | Cell { item; next } -> Some (item, next)) queue.front

let add_seq queue items = Seq.iter (fun item -> add item queue) items

let of_seq items =
  let queue = create () in
  add_seq queue items;
  queue

let copy queue =
  let twin = create () in
  iter (fun item -> add item twin) queue;
  twin
