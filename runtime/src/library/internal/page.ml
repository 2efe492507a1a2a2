(* The writing half of Format: where the text stands on its line, and the boxes around it. Whoever
   calls these knows by now how long a box is, or the text that follows a break. *)

type kind =
  | Horizontal
  | Vertical
  | Consistent (* Horizontal if all of it fits, and otherwise vertical *)
  | Filling
  | Structural (* Filling, but it also splits a line if the next would start further left *)

(* "width" is the room on a line that starts at the indentation of the box. *)
type box = { kind : kind; width : int }

(* Some text, a number of blanks, and more text. *)
type gap = string * int * string

type t = {
  mutable margin : int;
  mutable max_indent : int;
  mutable room : int;
  mutable indent : int;
  mutable is_line_empty : bool;
  mutable boxes : box list;
  mutable write : string -> int -> int -> unit;
  mutable write_newline : unit -> unit;
  mutable write_spaces : int -> unit;
  mutable write_indent : int -> unit;
  mutable flush : unit -> unit;
}

let blanks = "                                                                                "

let rec write_blanks page count =
  let most = String.length blanks in
  if count > 0 then begin
    page.write blanks 0 (if count < most then count else most);
    write_blanks page (count - most)
  end

(* White space goes through whatever "write" is at the time. *)
let write_plain_space page =
  let write_blanks count = write_blanks page count in
  page.write_newline <- (fun () -> page.write "\n" 0 1);
  page.write_spaces <- write_blanks;
  page.write_indent <- write_blanks

let make write flush =
  let page =
    { margin = 78; max_indent = 68; room = 78; indent = 0; is_line_empty = true; boxes = [];
      write; write_newline = ignore; write_spaces = ignore; write_indent = ignore; flush }
  in
  write_plain_space page;
  page

let restart page =
  page.boxes <- [];
  page.indent <- 0;
  page.room <- page.margin

let column page = page.margin - page.room

(* Text *)

let write_unmeasured page text = page.write text 0 (String.length text)

let write_text page size text =
  page.room <- page.room - size;
  write_unmeasured page text;
  page.is_line_empty <- false

let write_if_any page text =
  if String.length text > 0 then write_text page (String.length text) text

(* Breaks *)

let stay page ((before, spaces, after) : gap) =
  write_if_any page before;
  page.room <- page.room - spaces;
  page.write_spaces spaces;
  write_if_any page after

let split page width ((before, offset, after) : gap) =
  write_if_any page before;
  page.write_newline ();
  page.is_line_empty <- true;
  page.indent <- min page.max_indent (page.margin - width + offset);
  page.room <- page.margin - page.indent;
  page.write_indent page.indent;
  write_if_any page after

let no_gap = ("", 0, "")

let new_line page =
  match page.boxes with
  | [] -> page.write_newline ()
  | box :: _ -> split page box.width no_gap

let must_split page box size ((before, offset, _) : gap) =
  let overflows = size + String.length before > page.room in
  match box.kind with
  | Horizontal -> false
  | Vertical | Consistent -> true
  | Filling -> overflows
  | Structural ->
    (not page.is_line_empty) && (overflows || page.indent > page.margin - box.width + offset)

let break page size fits breaks =
  match page.boxes with
  | [] -> ()
  | box :: _ ->
    if must_split page box size breaks then split page box.width breaks else stay page fits

(* Boxes *)

let move_left page =
  match page.boxes with
  | { kind; width } :: _ when kind = Horizontal || width <= page.room -> ()
  | _ -> new_line page

let open_box page size kind indent =
  if column page > page.max_indent then move_left page;
  let kind = if kind = Vertical || size > page.room then kind else Horizontal in
  page.boxes <- { kind; width = page.room - indent } :: page.boxes

let close_box page =
  match page.boxes with
  | [] -> ()
  | _ :: outer -> page.boxes <- outer
