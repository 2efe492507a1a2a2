(* Prints a format on a formatter, with its indications: all that starts with "@".

   One that is malformed is printed as it stands, since any text may follow an "@". *)

open Raw_bytes

type run = {
  formatter : Format.formatter;
  arguments : Format_arguments.t;
  printers_give_text : bool;
  mutable size : int option; (* What an "@<n>" has said of the very next item *)
}

(* Reading *)

let past test text i = Search.in_string text 1 i (fun c -> not (test c))
let past_spaces text i = past (fun c -> c = ' ') text i
let is_numeral c = c = '-' || ('0' <= c && c <= '9')

(* The integer here, and where the blanks around it end. *)
let integer text i =
  let first = past_spaces text i in
  let digits = if peek text first = '-' then first + 1 else first in
  let stop = Directive.past_digits text digits in
  if stop = digits then None
  else
    let n = Directive.number text digits stop in
    Some ((if digits > first then -n else n), past_spaces text stop)

(* The integers between angle brackets here, and where those end. *)
let bracketed_integers text i =
  let rec from i found =
    match integer text i with
    | None -> None
    | Some (n, i) -> if peek text i = '>' then Some (n :: found, i + 1) else from i (n :: found)
  in
  if peek text i = '<' then from (i + 1) [] else None

(* Where the angle bracket here is closed. A "%," is the seam of two formats that "^^" has joined,
   and no indication reaches across that. *)
let closing_bracket text i =
  let rec from i =
    if i = length text then None
    else
      match (get text i, peek text (i + 1)) with
      | '>', _ -> Some i
      | '%', ',' -> None
      | '%', '%' -> from (i + 2)
      | _ -> from (i + 1)
  in
  if peek text i = '<' then from i else None

let open_box formatter (description : string) =
  let refuse () = failwith ("invalid box description " ^ Conversion.quoted_string description) in
  let past_blanks i = past (fun c -> c = ' ' || c = '\t') description i in
  let name = past_blanks 0 in
  let name_end = past (fun c -> 'a' <= c && c <= 'z') description name in
  let number = past_blanks name_end in
  let number_end = past is_numeral description number in
  let indent =
    if number = number_end then 0
    else
      match int_of_string_opt (sub description number (number_end - number)) with
      | Some indent -> indent
      | None -> refuse ()
  in
  if past_blanks number_end < length description then refuse ()
  else
    match (sub description name (name_end - name) : string) with
    | "" | "b" -> Format.pp_open_box formatter indent
    | "h" -> Format.pp_open_hbox formatter ()
    | "v" -> Format.pp_open_vbox formatter indent
    | "hv" -> Format.pp_open_hvbox formatter indent
    | "hov" -> Format.pp_open_hovbox formatter indent
    | _ -> refuse ()

(* Printing. Each step returns the place where the format goes on. *)

let print_text run text =
  match run.size with
  | None -> Format.pp_print_string run.formatter text
  | Some size ->
    run.size <- None;
    Format.pp_print_as run.formatter size text

let rec plain_end text i =
  if i < length text && get text i <> '%' && get text i <> '@' then plain_end text (i + 1) else i

let rec print_from run (text : string) i =
  if i < length text then
    print_from run text
      (match (get text i, peek text (i + 1)) with
       | '%', _ -> print_directive run text (i + 1)
       | '@', next when i + 1 = length text || (next = '%' && peek text (i + 2) <> '%') ->
         print_text run "@";
         i + 1
       | '@', next ->
         run.size <- None;
         print_indication run text next (i + 2)
       | _ ->
         let stop = plain_end text i in
         print_text run (sub text i (stop - i));
         stop)

and print_directive run text i =
  let directive = Directive.parse text i in
  (match directive.style with
   | ',' -> ()
   | 'a' | 't' -> call_printer run directive.style
   | '!' ->
     run.size <- None;
     Format.pp_print_flush run.formatter ()
   | '(' when not (Directive.has_flag directive '_') ->
     print_from run (Format_arguments.next run.arguments) 0
   | _ -> print_text run (Format_arguments.converted run.arguments directive));
  directive.after

and call_printer run style =
  if run.printers_give_text then print_text run (Format_arguments.printed run.arguments style ())
  else begin
    run.size <- None;
    Format_arguments.printed run.arguments style run.formatter
  end

(* "i" is just past the letter. *)
and print_indication run text letter i =
  let formatter = run.formatter in
  let as_it_stands () =
    Format.pp_print_char formatter '@';
    Format.pp_print_char formatter letter
  in
  match letter with
  | '[' ->
    let description, after = parameter run text i in
    open_box formatter description;
    after
  | '{' ->
    let name, after = parameter run text i in
    Format.pp_open_stag formatter (Format.String_tag name);
    after
  | ';' -> (
    match bracketed_integers text i with
    | Some ([ spaces ], after) -> Format.pp_print_break formatter spaces 0; after
    | Some ([ offset; spaces ], after) -> Format.pp_print_break formatter spaces offset; after
    | _ -> Format.pp_print_space formatter (); i)
  | '<' -> (
    match bracketed_integers text (i - 1) with
    | Some ([ size ], after) -> run.size <- Some size; after
    | _ -> as_it_stands (); i)
  | ']' -> Format.pp_close_box formatter (); i
  | '}' -> Format.pp_close_stag formatter (); i
  | ' ' -> Format.pp_print_space formatter (); i
  | ',' -> Format.pp_print_cut formatter (); i
  | '\n' -> Format.pp_force_newline formatter (); i
  | '.' -> Format.pp_print_newline formatter (); i
  | '?' -> Format.pp_print_flush formatter (); i
  | '@' -> Format.pp_print_string formatter "@"; i
  | '%' -> Format.pp_print_string formatter "%"; i + 1
  | _ -> as_it_stands (); i

(* What angle brackets say of a box or a tag. That is a format too, with its brackets. *)
and parameter run text i : string * int =
  match closing_bracket text i with
  | None -> ("", i)
  | Some last when plain_end text i > last -> (sub text (i + 1) (last - i - 1), last + 1)
  | Some last ->
    let buffer = Buffer.create 16 in
    let formatter = Format.formatter_of_buffer buffer in
    print_from { run with formatter } (sub text i (last + 1 - i)) 0;
    Format.pp_print_flush formatter ();
    let whole = Buffer.contents buffer in
    ((if length whole < 2 then whole else sub whole 1 (length whole - 2)), last + 1)

(* Format calls this with its own view of a formatter, which is abstract here. *)
let print ~printers_give_text formatter text arguments =
  let formatter : Format.formatter = Raw.cast formatter in
  let arguments = { Format_arguments.rest = arguments } in
  print_from { formatter; arguments; printers_give_text; size = None } text 0
