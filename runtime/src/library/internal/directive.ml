(* The directives of a format, for printing and for scanning. A format is its text. *)

open Raw_bytes

type t = {
  flags : string;
  width : int;
  precision : int;
  size_mark : char; (* 'l' for int32, 'L' for int64, 'n' for nativeint, and otherwise a space *)
  style : char;
  inner : string; (* What is between the brackets of a set or of a nested format *)
  after : int; (* Where the rest of the format starts *)
}

(* A width or a precision is a number, or one of these. *)
let absent = min_int
let starred = min_int + 1

(* The argument of a star must not be taken for either. *)
let given n = max n (starred + 1)

let has_flag { flags; _ } flag =
  let rec search i = i < length flags && (get flags i = flag || search (i + 1)) in
  search 0

let is_bare { flags; width; precision; size_mark; _ } =
  length flags = 0 && width = absent && precision = absent && size_mark = ' '

let rec next_percent text i =
  if i < length text && get text i <> '%' then next_percent text (i + 1) else i

let rec past_flags text i =
  match peek text i with
  | '_' | '-' | '+' | ' ' | '#' | '0' -> past_flags text (i + 1)
  | _ -> i

let rec past_digits text i =
  match peek text i with
  | '0' .. '9' -> past_digits text (i + 1)
  | _ -> i

let past_number text i = if peek text i = '*' then i + 1 else past_digits text i

let number text first stop =
  let rec read n i =
    if i = stop then n else read ((10 * n) + int_of_char (get text i) - 48) (i + 1)
  in
  if peek text first = '*' then starred else read 0 first

(* Only a format that was read at run time can be malformed. *)
let malformed text place problem =
  failwith
    ("invalid format \"" ^ String.escaped text ^ "\": at character number " ^ string_of_int place
   ^ ", " ^ problem)

let cut_short text = malformed text (length text) "unexpected end of format"

(* The directive whose percent sign is just before "start". *)
let rec parse text start =
  match peek text start with
  | ('a' .. 'k' | 'o' .. 'z') as style ->
    { flags = ""; width = absent; precision = absent; size_mark = ' '; style; inner = "";
      after = start + 1 }
  | _ -> parse_in_full text start

and parse_in_full text start =
  let width = past_flags text start in
  let point = past_number text width in
  let sign = if peek text point = '.' then peek text (point + 1) else ' ' in
  let precision = if sign = '-' || sign = '+' then point + 2 else point + 1 in
  let size = if peek text point = '.' then past_number text precision else point in
  let is_sized =
    match (peek text size, peek text (size + 1)) with
    | ('l' | 'L' | 'n'), ('d' | 'i' | 'u' | 'x' | 'X' | 'o') -> true
    | _ -> false
  in
  let style = if is_sized then size + 1 else size in
  if style >= length text then cut_short text;
  let inner_end, after =
    match get text style with
    | '[' ->
      let stop = set_end text (if peek text (style + 1) = '^' then style + 3 else style + 2) in
      (stop, stop + 1)
    | '(' ->
      let stop = nested_end text ')' (style + 1) in
      (stop, stop + 2)
    | '{' ->
      let stop = nested_end text '}' (style + 1) in
      (stop, stop + 2)
    | _ -> (style + 1, style + 1)
  in
  let flags = if width = start then "" else sub text start (width - start) in
  (* The precision may stand in for a missing width, with its sign. *)
  { flags = (if sign = '-' && point = width then flags ^ "-" else flags);
    width = (if point = width then absent else number text width point);
    precision = (if size = point then absent else number text precision size);
    size_mark = (if is_sized then get text size else ' ');
    style = get text style;
    inner = (if inner_end = style + 1 then "" else sub text (style + 1) (inner_end - style - 1));
    after }

and set_end text i =
  if i >= length text then cut_short text else if get text i = ']' then i else set_end text (i + 1)

and nested_end text closer i =
  let percent = next_percent text i in
  if percent = length text then cut_short text
  else if peek text (percent + 1) = closer then percent
  else nested_end text closer (parse text (percent + 1)).after

(* The plainest format of the same type, such as "%i%s" for "%5d items of %S". *)
let rec outline text =
  let star number = if number = starred then "%i" else "" in
  let plainest directive =
    match directive.style with
    | style when has_flag directive '_' && style <> 'r' && style <> '(' -> ""
    | 'd' | 'i' | 'u' | 'x' | 'X' | 'o' | 'l' | 'L' | 'n' | 'N' ->
      if directive.size_mark = ' ' then "%i" else "%" ^ String.make 1 directive.size_mark ^ "i"
    | 's' | 'S' | '[' -> "%s"
    | 'c' | 'C' -> "%c"
    | 'f' | 'F' | 'e' | 'E' | 'g' | 'G' | 'h' | 'H' -> "%f"
    | 'b' | 'B' -> "%B"
    | 'a' -> "%a"
    | 't' -> "%t"
    | 'r' -> if has_flag directive '_' then "%_r" else "%r"
    | '(' ->
      let inner = outline directive.inner in
      if has_flag directive '_' then inner else "%(" ^ inner ^ "%)"
    | '{' -> "%{" ^ outline directive.inner ^ "%}"
    | '%' | '@' | '!' | ',' -> ""
    | other ->
      malformed text (directive.after - 1) ("invalid conversion \"%" ^ String.make 1 other ^ "\"")
  in
  let rec collect i made =
    let percent = next_percent text i in
    if percent = length text then made
    else
      let directive = parse text (percent + 1) in
      collect directive.after
        (made ^ star directive.width ^ star directive.precision ^ plainest directive)
  in
  collect 0 ""
