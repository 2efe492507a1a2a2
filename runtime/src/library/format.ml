(* Pretty-printing. Lookahead measures boxes and breaks, Page lays them out, and Indication reads
   formats. Tabulation and tags are actions that take their turn among the text. *)

type tag = string

(* With layer extensible-variant *)
type stag = ..
type stag += String_tag of tag
(* Without it
type stag = String_tag of tag
*)

type formatter_stag_functions = {
  mark_open_stag : stag -> string;
  mark_close_stag : stag -> string;
  print_open_stag : stag -> unit;
  print_close_stag : stag -> unit;
}

(* A tag is printed when the program opens it, and marked when the text before it is written. So
   each has its own stack. *)
type formatter = {
  queue : Lookahead.t;
  page : Page.t;
  mutable least_room : int; (* What the latest limit of indentation left of the margin *)
  mutable tab_stops : int list list; (* In order, for each tabulation box *)
  mutable prints_tags : bool;
  mutable marks_tags : bool;
  mutable printed_tags : stag list;
  mutable marked_tags : stag list;
  mutable tag_functions : formatter_stag_functions;
}

(* Text *)

let pp_print_as formatter size text = Lookahead.add_shown formatter.queue (Text text) size
let pp_print_string formatter text = pp_print_as formatter (String.length text) text
let pp_print_bytes formatter bytes = pp_print_string formatter (Bytes.to_string bytes)
let pp_print_int formatter n = pp_print_string formatter (string_of_int n)
let pp_print_float formatter x = pp_print_string formatter (string_of_float x)
let pp_print_bool formatter truth = pp_print_string formatter (string_of_bool truth)
let pp_print_char formatter c = pp_print_string formatter (Raw_bytes.repeat 1 c)
let pp_print_nothing _ () = ()

let pp_print_substring_as ~pos ~len formatter size text =
  pp_print_as formatter size (String.sub text pos len)

let pp_print_substring ~pos ~len formatter text = pp_print_substring_as ~pos ~len formatter len text

(* Boxes *)

let pp_open_box formatter indent = Lookahead.open_box formatter.queue Structural indent
let pp_open_hbox formatter () = Lookahead.open_box formatter.queue Horizontal 0
let pp_open_vbox formatter indent = Lookahead.open_box formatter.queue Vertical indent
let pp_open_hvbox formatter indent = Lookahead.open_box formatter.queue Consistent indent
let pp_open_hovbox formatter indent = Lookahead.open_box formatter.queue Filling indent
let pp_close_box formatter () = Lookahead.close_box formatter.queue

let pp_set_max_boxes formatter most = if most > 1 then formatter.queue.max_depth <- most
let pp_get_max_boxes formatter () = formatter.queue.max_depth
let pp_over_max_boxes formatter () = formatter.queue.depth = formatter.queue.max_depth
let pp_set_ellipsis_text formatter text = formatter.queue.ellipsis <- text
let pp_get_ellipsis_text formatter () = formatter.queue.ellipsis

(* Breaks *)

let pp_print_custom_break formatter ~fits ~breaks =
  let before, spaces, after = fits in
  let length = String.length before + spaces + String.length after in
  Lookahead.add_break formatter.queue (Break (fits, breaks)) length

let pp_print_break formatter spaces offset =
  Lookahead.add_break formatter.queue (Break (("", spaces, ""), ("", offset, ""))) spaces

let space = Lookahead.Break (("", 1, ""), Page.no_gap)
let cut = Lookahead.Break (Page.no_gap, Page.no_gap)
let pp_print_space formatter () = Lookahead.add_break formatter.queue space 1
let pp_print_cut formatter () = Lookahead.add_break formatter.queue cut 0
let pp_print_if_newline formatter () = Lookahead.add_shown formatter.queue If_newline 0
let in_its_turn formatter act = Lookahead.add_shown formatter.queue (Action act) 0
let pp_force_newline formatter () = in_its_turn formatter (fun () -> Page.new_line formatter.page)

(* Tabulation *)

let pp_open_tbox formatter () =
  formatter.queue.depth <- formatter.queue.depth + 1;
  in_its_turn formatter (fun () -> formatter.tab_stops <- [] :: formatter.tab_stops)

let pp_close_tbox ({ queue; _ } as formatter) () =
  if queue.depth > 1 && Lookahead.is_shown queue then begin
    in_its_turn formatter (fun () ->
        match formatter.tab_stops with
        | [] -> ()
        | _ :: outer -> formatter.tab_stops <- outer);
    queue.depth <- queue.depth - 1
  end

let pp_set_tab formatter () =
  in_its_turn formatter (fun () ->
      match formatter.tab_stops with
      | [] -> ()
      | stops :: outer ->
        formatter.tab_stops <- List.merge compare stops [ Page.column formatter.page ] :: outer)

let tabulate page stops spaces offset =
  let column = Page.column page in
  match (List.find_opt (fun stop -> stop >= column) stops, stops) with
  | Some stop, _ -> Page.stay page ("", stop - column + spaces, "")
  | None, [] -> Page.stay page ("", spaces, "")
  | None, first :: _ -> Page.split page page.margin ("", first + offset, "")

let pp_print_tbreak formatter spaces offset =
  let act () =
    match formatter.tab_stops with
    | [] -> ()
    | stops :: _ -> tabulate formatter.page stops spaces offset
  in
  Lookahead.add_break formatter.queue (Tabulate act) spaces

let pp_print_tab formatter () = pp_print_tbreak formatter 0 0

(* Tags *)

let mark_opening formatter tag =
  Page.write_unmeasured formatter.page (formatter.tag_functions.mark_open_stag tag);
  formatter.marked_tags <- tag :: formatter.marked_tags

let mark_closing formatter =
  match formatter.marked_tags with
  | [] -> ()
  | tag :: outer ->
    formatter.marked_tags <- outer;
    Page.write_unmeasured formatter.page (formatter.tag_functions.mark_close_stag tag)

let pp_open_stag formatter tag =
  if formatter.prints_tags then begin
    formatter.printed_tags <- tag :: formatter.printed_tags;
    formatter.tag_functions.print_open_stag tag
  end;
  if formatter.marks_tags then
    Lookahead.add formatter.queue (Action (fun () -> mark_opening formatter tag)) 0

let pp_close_stag formatter () =
  if formatter.marks_tags then
    Lookahead.add formatter.queue (Action (fun () -> mark_closing formatter)) 0;
  match formatter.printed_tags with
  | tag :: outer when formatter.prints_tags ->
    formatter.printed_tags <- outer;
    formatter.tag_functions.print_close_stag tag
  | _ -> ()

let pp_set_print_tags formatter wanted = formatter.prints_tags <- wanted
let pp_set_mark_tags formatter wanted = formatter.marks_tags <- wanted
let pp_get_print_tags formatter () = formatter.prints_tags
let pp_get_mark_tags formatter () = formatter.marks_tags

let pp_set_tags formatter wanted =
  pp_set_print_tags formatter wanted;
  pp_set_mark_tags formatter wanted

let pp_set_formatter_stag_functions formatter functions = formatter.tag_functions <- functions
let pp_get_formatter_stag_functions formatter () = formatter.tag_functions

(* Tags that are strings *)

type formatter_tag_functions = {
  mark_open_tag : tag -> string;
  mark_close_tag : tag -> string;
  print_open_tag : tag -> unit;
  print_close_tag : tag -> unit;
}

let for_any_tag functions =
  let on_strings f otherwise = function String_tag name -> f name | _ -> otherwise in
  { mark_open_stag = on_strings functions.mark_open_tag "";
    mark_close_stag = on_strings functions.mark_close_tag "";
    print_open_stag = on_strings functions.print_open_tag ();
    print_close_stag = on_strings functions.print_close_tag () }

let markup =
  for_any_tag
    { mark_open_tag = (fun name -> "<" ^ name ^ ">");
      mark_close_tag = (fun name -> "</" ^ name ^ ">");
      print_open_tag = ignore;
      print_close_tag = ignore }

let pp_open_tag formatter name = pp_open_stag formatter (String_tag name)
let pp_close_tag = pp_close_stag

let pp_set_formatter_tag_functions formatter functions =
  formatter.tag_functions <- for_any_tag functions

let pp_get_formatter_tag_functions { tag_functions = functions; _ } () =
  let by_name f name = f (String_tag name) in
  { mark_open_tag = by_name functions.mark_open_stag;
    mark_close_tag = by_name functions.mark_close_stag;
    print_open_tag = by_name functions.print_open_stag;
    print_close_tag = by_name functions.print_close_stag }

(* Flushing *)

let restart formatter =
  formatter.tab_stops <- [];
  formatter.printed_tags <- [];
  formatter.marked_tags <- [];
  Lookahead.restart formatter.queue

let rec close_tags formatter = function
  | [] -> ()
  | _ :: outer ->
    pp_close_stag formatter ();
    close_tags formatter outer

let write_all formatter =
  close_tags formatter formatter.printed_tags;
  Lookahead.write_all formatter.queue

let finish formatter =
  write_all formatter;
  restart formatter

let pp_print_flush formatter () =
  finish formatter;
  formatter.page.flush ()

let pp_print_newline formatter () =
  write_all formatter;
  formatter.page.write_newline ();
  restart formatter;
  formatter.page.flush ()

(* Geometry *)

type geometry = { max_indent : int; margin : int }

let pp_infinity = Lookahead.endless
let pp_get_margin formatter () = formatter.page.margin
let pp_get_max_indent formatter () = formatter.page.max_indent

let pp_set_max_indent ({ page; _ } as formatter) limit =
  if 1 < limit && limit < page.margin then begin
    formatter.least_room <- page.margin - limit;
    page.max_indent <- limit;
    restart formatter
  end

let pp_set_margin ({ page; _ } as formatter) margin =
  if margin >= 1 then begin
    let margin = min margin (pp_infinity - 1) in
    page.margin <- margin;
    pp_set_max_indent formatter
      (if page.max_indent <= margin then page.max_indent
       else max (margin - formatter.least_room) (margin / 2))
  end

let check_geometry { max_indent; margin } = 1 < max_indent && max_indent < margin

let pp_get_geometry formatter () =
  { max_indent = formatter.page.max_indent; margin = formatter.page.margin }

let set_unchecked_geometry formatter { max_indent; margin } =
  pp_set_margin formatter margin;
  pp_set_max_indent formatter max_indent

let pp_set_geometry formatter ~max_indent ~margin =
  if max_indent < 2 then invalid_arg "Format.pp_set_geometry: max_indent < 2";
  if margin <= max_indent then invalid_arg "Format.pp_set_geometry: margin <= max_indent";
  set_unchecked_geometry formatter { max_indent; margin }

let pp_safe_set_geometry formatter ~max_indent ~margin =
  let geometry = { max_indent; margin } in
  if check_geometry geometry then set_unchecked_geometry formatter geometry

let pp_update_geometry formatter change =
  set_unchecked_geometry formatter (change (pp_get_geometry formatter ()))

(* Where the text goes *)

type formatter_out_functions = {
  out_string : string -> int -> int -> unit;
  out_flush : unit -> unit;
  out_newline : unit -> unit;
  out_spaces : int -> unit;
  out_indent : int -> unit;
}

let pp_set_formatter_output_functions { page; _ } write flush =
  page.write <- write;
  page.flush <- flush

let pp_get_formatter_output_functions { page; _ } () = (page.write, page.flush)

let pp_set_all_formatter_output_functions formatter ~out ~flush ~newline ~spaces =
  pp_set_formatter_output_functions formatter out flush;
  formatter.page.write_newline <- newline;
  formatter.page.write_spaces <- spaces

let pp_get_all_formatter_output_functions { page; _ } () =
  (page.write, page.flush, page.write_newline, page.write_spaces)

let pp_set_formatter_out_functions formatter functions =
  pp_set_all_formatter_output_functions formatter ~out:functions.out_string
    ~flush:functions.out_flush ~newline:functions.out_newline ~spaces:functions.out_spaces;
  formatter.page.write_indent <- functions.out_indent

let pp_get_formatter_out_functions { page; _ } () =
  { out_string = page.write;
    out_flush = page.flush;
    out_newline = page.write_newline;
    out_spaces = page.write_spaces;
    out_indent = page.write_indent }

let pp_set_formatter_out_channel formatter channel =
  pp_set_formatter_output_functions formatter (output_substring channel) (fun () -> flush channel);
  Page.write_plain_space formatter.page

(* Making formatters *)

let make_formatter write flush =
  let page = Page.make write flush in
  { queue = Lookahead.make page; page; least_room = page.margin - page.max_indent; tab_stops = [];
    prints_tags = false; marks_tags = false; printed_tags = []; marked_tags = [];
    tag_functions = markup }

let formatter_of_out_functions functions =
  let formatter = make_formatter functions.out_string functions.out_flush in
  pp_set_formatter_out_functions formatter functions;
  formatter

let formatter_of_out_channel channel =
  make_formatter (output_substring channel) (fun () -> flush channel)

let formatter_of_buffer buffer = make_formatter (Buffer.add_substring buffer) ignore

(* One definition makes both, so that only a program that uses one has to flush them. *)
let std_formatter, err_formatter =
  let output = formatter_of_out_channel stdout and errors = formatter_of_out_channel stderr in
  at_exit (fun () -> pp_print_flush output (); pp_print_flush errors ());
  (output, errors)

let stdbuf = Buffer.create 512
let str_formatter = formatter_of_buffer stdbuf

let flush_str_formatter () =
  finish str_formatter;
  let text = Buffer.contents stdbuf in
  Buffer.reset stdbuf;
  text

let get_std_formatter () = std_formatter
let get_err_formatter () = err_formatter
let get_str_formatter () = str_formatter
let get_stdbuf () = stdbuf

(* Symbolic output *)

type symbolic_output_item =
  | Output_flush
  | Output_newline
  | Output_string of string
  | Output_spaces of int
  | Output_indent of int

type symbolic_output_buffer = { mutable latest_first : symbolic_output_item list }

let make_symbolic_output_buffer () = { latest_first = [] }
let clear_symbolic_output_buffer buffer = buffer.latest_first <- []
let get_symbolic_output_buffer buffer = List.rev buffer.latest_first
let add_symbolic_output_item buffer item = buffer.latest_first <- item :: buffer.latest_first

let flush_symbolic_output_buffer buffer =
  let items = get_symbolic_output_buffer buffer in
  clear_symbolic_output_buffer buffer;
  items

let formatter_of_symbolic_output_buffer buffer =
  let add = add_symbolic_output_item buffer in
  formatter_of_out_functions
    { out_string = (fun text start count -> add (Output_string (String.sub text start count)));
      out_flush = (fun () -> add Output_flush);
      out_newline = (fun () -> add Output_newline);
      out_spaces = (fun count -> add (Output_spaces count));
      out_indent = (fun count -> add (Output_indent count)) }

(* Printers of data *)

let pp_print_iter ?(pp_sep = pp_print_cut) iterate print formatter items =
  let is_first = ref true in
  let print_next item =
    if !is_first then is_first := false else pp_sep formatter ();
    print formatter item
  in
  iterate print_next items

let pp_print_list ?pp_sep print formatter items =
  pp_print_iter ?pp_sep List.iter print formatter items

let pp_print_array ?pp_sep print formatter items =
  pp_print_iter ?pp_sep Array.iter print formatter items

let pp_print_seq ?pp_sep print formatter items =
  pp_print_iter ?pp_sep Seq.iter print formatter items

let pp_print_text formatter text =
  let rec from start =
    let stop = Search.in_string text 1 start (fun c -> c = ' ' || c = '\n') in
    if start < String.length text then
      pp_print_string formatter (Raw_bytes.sub text start (stop - start));
    if stop < String.length text then begin
      if text.[stop] = ' ' then pp_print_space formatter () else pp_force_newline formatter ();
      from (stop + 1)
    end
  in
  from 0

let pp_print_option ?(none = pp_print_nothing) print formatter = function
  | None -> none formatter ()
  | Some value -> print formatter value

let pp_print_result ~ok ~error formatter = function
  | Ok value -> ok formatter value
  | Error value -> error formatter value

let pp_print_either ~left ~right formatter = function
  | Either.Left value -> left formatter value
  | Either.Right value -> right formatter value

(* Formats *)

let print_format formatter text arguments =
  Indication.print ~printers_give_text:false formatter text arguments

let kfprintf next formatter format =
  let print text arguments = print_format formatter text arguments; next formatter in
  Format_arguments.take print format

let kdprintf next format =
  let delay text arguments = next (fun formatter -> print_format formatter text arguments) in
  Format_arguments.take delay format

let into_string ~printers_give_text next format =
  let print text arguments =
    let buffer = Buffer.create 64 in
    let formatter = formatter_of_buffer buffer in
    Indication.print ~printers_give_text formatter text arguments;
    finish formatter;
    next (Buffer.contents buffer)
  in
  Format_arguments.take print format

let ksprintf next format = into_string ~printers_give_text:true next format
let kasprintf next format = into_string ~printers_give_text:false next format
let ikfprintf next formatter format = Format_arguments.skip (fun () -> next formatter) format
let fprintf formatter format = kfprintf ignore formatter format
let printf format = fprintf std_formatter format
let eprintf format = fprintf err_formatter format
let sprintf format = ksprintf (fun text -> text) format
let asprintf format = kasprintf (fun text -> text) format
let dprintf format = kdprintf (fun print -> print) format
let ifprintf formatter format = ikfprintf ignore formatter format
let bprintf buffer format = kfprintf finish (formatter_of_buffer buffer) format
let kprintf = ksprintf

(* The same on the standard formatter *)

let print_string text = pp_print_string std_formatter text
let print_bytes bytes = pp_print_bytes std_formatter bytes
let print_as size text = pp_print_as std_formatter size text
let print_int n = pp_print_int std_formatter n
let print_float x = pp_print_float std_formatter x
let print_char c = pp_print_char std_formatter c
let print_bool truth = pp_print_bool std_formatter truth
let print_substring ~pos ~len text = pp_print_substring ~pos ~len std_formatter text
let print_substring_as ~pos ~len size text = pp_print_substring_as ~pos ~len std_formatter size text
let open_box indent = pp_open_box std_formatter indent
let open_hbox () = pp_open_hbox std_formatter ()
let open_vbox indent = pp_open_vbox std_formatter indent
let open_hvbox indent = pp_open_hvbox std_formatter indent
let open_hovbox indent = pp_open_hovbox std_formatter indent
let close_box () = pp_close_box std_formatter ()
let set_max_boxes most = pp_set_max_boxes std_formatter most
let get_max_boxes () = pp_get_max_boxes std_formatter ()
let over_max_boxes () = pp_over_max_boxes std_formatter ()
let set_ellipsis_text text = pp_set_ellipsis_text std_formatter text
let get_ellipsis_text () = pp_get_ellipsis_text std_formatter ()
let print_space () = pp_print_space std_formatter ()
let print_cut () = pp_print_cut std_formatter ()
let print_break spaces offset = pp_print_break std_formatter spaces offset
let force_newline () = pp_force_newline std_formatter ()
let print_if_newline () = pp_print_if_newline std_formatter ()
let print_flush () = pp_print_flush std_formatter ()
let print_newline () = pp_print_newline std_formatter ()
let open_tbox () = pp_open_tbox std_formatter ()
let close_tbox () = pp_close_tbox std_formatter ()
let set_tab () = pp_set_tab std_formatter ()
let print_tab () = pp_print_tab std_formatter ()
let print_tbreak spaces offset = pp_print_tbreak std_formatter spaces offset
let open_stag tag = pp_open_stag std_formatter tag
let close_stag () = pp_close_stag std_formatter ()
let open_tag name = pp_open_tag std_formatter name
let close_tag () = pp_close_tag std_formatter ()
let set_tags wanted = pp_set_tags std_formatter wanted
let set_print_tags wanted = pp_set_print_tags std_formatter wanted
let set_mark_tags wanted = pp_set_mark_tags std_formatter wanted
let get_print_tags () = pp_get_print_tags std_formatter ()
let get_mark_tags () = pp_get_mark_tags std_formatter ()
let set_formatter_stag_functions functions = pp_set_formatter_stag_functions std_formatter functions
let get_formatter_stag_functions () = pp_get_formatter_stag_functions std_formatter ()
let set_formatter_tag_functions functions = pp_set_formatter_tag_functions std_formatter functions
let get_formatter_tag_functions () = pp_get_formatter_tag_functions std_formatter ()
let set_margin margin = pp_set_margin std_formatter margin
let get_margin () = pp_get_margin std_formatter ()
let set_max_indent limit = pp_set_max_indent std_formatter limit
let get_max_indent () = pp_get_max_indent std_formatter ()
let set_geometry ~max_indent ~margin = pp_set_geometry std_formatter ~max_indent ~margin
let safe_set_geometry ~max_indent ~margin = pp_safe_set_geometry std_formatter ~max_indent ~margin
let update_geometry change = pp_update_geometry std_formatter change
let get_geometry () = pp_get_geometry std_formatter ()
let set_formatter_out_channel channel = pp_set_formatter_out_channel std_formatter channel

let set_formatter_output_functions write flush =
  pp_set_formatter_output_functions std_formatter write flush

let get_formatter_output_functions () = pp_get_formatter_output_functions std_formatter ()
let set_formatter_out_functions functions = pp_set_formatter_out_functions std_formatter functions
let get_formatter_out_functions () = pp_get_formatter_out_functions std_formatter ()

let set_all_formatter_output_functions ~out ~flush ~newline ~spaces =
  pp_set_all_formatter_output_functions std_formatter ~out ~flush ~newline ~spaces

let get_all_formatter_output_functions () = pp_get_all_formatter_output_functions std_formatter ()
