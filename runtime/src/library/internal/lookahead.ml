(* The measuring half of Format, after Derek Oppen, "Prettyprinting" (TOPLAS 2, 1980).

   The size of a box is the length of all that it holds, and that of a break is the length from it
   to the next break of its box. Tokens wait in a queue until their size is known, or until more
   text waits than the line has room for, and then any large size will do. So the queue never holds
   much more than a line. *)

type token =
  | Text of string
  | Open of Page.kind * int
  | Close
  | Break of Page.gap * Page.gap
  | Tabulate of (unit -> unit) (* It is measured as a break is, but finds its own column *)
  | If_newline
  | Action of (unit -> unit)

(* "position" is the length of all tokens up to and with this one. A size that is not yet known is
   negative: it lacks the length of all tokens so far. *)
type entry = { token : token; length : int; position : int; mutable size : int }

type t = {
  page : Page.t;
  waiting : entry Queue.t;
  mutable unmeasured : entry list; (* Open boxes, each under its latest break *)
  mutable received : int;
  mutable written : int;
  mutable depth : int;
  mutable max_depth : int;
  mutable ellipsis : string;
}

(* It is an integer on every machine. *)
let endless = 1_000_000_010

(* Leaving the queue *)

let drop_next state =
  if not (Queue.is_empty state.waiting) then begin
    let { size; length; _ } = Queue.take state.waiting in
    state.written <- state.written - length;
    state.page.room <- state.page.room + size
  end

let write state size token =
  let page = state.page in
  match token with
  | Text text -> Page.write_text page size text
  | Open (kind, indent) -> Page.open_box page size kind indent
  | Close -> Page.close_box page
  | Break (fits, breaks) -> Page.break page size fits breaks
  | If_newline -> if page.indent <> Page.column page then drop_next state
  | Tabulate act | Action act -> act ()

let rec write_ready state =
  if not (Queue.is_empty state.waiting) then begin
    let { token; length; size; _ } = Queue.peek state.waiting in
    if size >= 0 || state.received - state.written >= state.page.room then begin
      ignore (Queue.take state.waiting);
      write state (if size >= 0 then size else endless) token;
      state.written <- state.written + length;
      write_ready state
    end
  end

(* Entering the queue *)

let entered state token length size =
  state.received <- state.received + length;
  let entry = { token; length; position = state.received; size } in
  Queue.add entry state.waiting;
  entry

let add state token length = ignore (entered state token length length)

let add_and_write state token length =
  add state token length;
  write_ready state

(* Settles the size of the latest unmeasured token, if it is of the sort that ends here. Once that
   token has been written, so have all before it. *)
let measure state ~is_box =
  match state.unmeasured with
  | [] -> ()
  | latest :: _ when latest.position < state.written -> state.unmeasured <- []
  | latest :: earlier ->
    if is_box = (match latest.token with Open _ -> true | _ -> false) then begin
      latest.size <- latest.size + state.received;
      state.unmeasured <- earlier
    end

let is_shown state = state.depth < state.max_depth
let add_shown state token length = if is_shown state then add_and_write state token length

let add_break state token length =
  if is_shown state then begin
    let entry = entered state token length (-state.received) in
    measure state ~is_box:false;
    state.unmeasured <- entry :: state.unmeasured
  end

let open_box state kind indent =
  state.depth <- state.depth + 1;
  if is_shown state then
    state.unmeasured <- entered state (Open (kind, indent)) 0 (-state.received) :: state.unmeasured
  else if state.depth = state.max_depth then
    add_and_write state (Text state.ellipsis) (String.length state.ellipsis)

(* The outermost box is not the program's to close. *)
let close_box state =
  if state.depth > 1 then begin
    if is_shown state then begin
      add state Close 0;
      measure state ~is_box:false;
      measure state ~is_box:true
    end;
    state.depth <- state.depth - 1
  end

(* The start and the end *)

(* What waits is lost. The counts start at one, so that an unknown size is never zero. *)
let restart state =
  Queue.clear state.waiting;
  state.unmeasured <- [];
  state.received <- 1;
  state.written <- 1;
  state.depth <- 0;
  Page.restart state.page;
  open_box state Page.Filling 0

let make page =
  let state =
    { page; waiting = Queue.create (); unmeasured = []; received = 1; written = 1; depth = 0;
      max_depth = max_int; ellipsis = "." }
  in
  restart state;
  state

let write_all state =
  while state.depth > 1 do close_box state done;
  state.received <- endless;
  write_ready state
