(* The directives of a format, for printing and for scanning. A format is its text. *)

type _directive = {
  _flags : string;
  _width : int;
  _precision : int;
  _size_mark : char; (* 'l' for an int32, 'L' for an int64, 'n' for a nativeint, and otherwise a space *)
  _style : char;
  _inner : string; (* What is between the brackets of a set or of a nested format *)
  _after : int;
}

(* A width or a precision is a number, or one of these. *)
let _absent = min_int
let _starred = min_int + 1
let _given n = max n (_starred + 1)

let _has { _flags; _ } flag =
  let rec from i = i < _length _flags && (_byte _flags i = flag || from (i + 1)) in
  from 0

let rec _next_percent text i = if i < _length text && _byte text i <> '%' then _next_percent text (i + 1) else i
let rec _past_flags text i = match _at text i with '_' | '-' | '+' | ' ' | '#' | '0' -> _past_flags text (i + 1) | _ -> i
let rec _past_digits text i = match _at text i with '0' .. '9' -> _past_digits text (i + 1) | _ -> i
let _past_number text i = if _at text i = '*' then i + 1 else _past_digits text i

let _number text first stop =
  let rec read n i = if i = stop then n else read (10 * n + int_of_char (_byte text i) - 48) (i + 1) in
  if _at text first = '*' then _starred else read 0 first

(* Only a format that was read at run time can be malformed. *)
let _malformed text place problem =
  failwith ("invalid format \"" ^ String.escaped text ^ "\": at character number " ^ string_of_int place ^ ", " ^ problem)

let _cut_short text = _malformed text (_length text) "unexpected end of format"

(* The directive whose percent sign is just before "start". *)
let rec _directive text start =
  let width = _past_flags text start in
  let point = _past_number text width in
  let size = if _at text point = '.' then _past_number text (point + 1) else point in
  let is_sized =
    match (_at text size, _at text (size + 1)) with
    | ('l' | 'L' | 'n'), ('d' | 'i' | 'u' | 'x' | 'X' | 'o') -> true
    | _ -> false in
  let style = if is_sized then size + 1 else size in
  if style >= _length text then _cut_short text;
  let inner_end, after =
    match _byte text style with
    | '[' -> let stop = _set_end text (if _at text (style + 1) = '^' then style + 3 else style + 2) in (stop, stop + 1)
    | '(' -> let stop = _nested_end text ')' (style + 1) in (stop, stop + 2)
    | '{' -> let stop = _nested_end text '}' (style + 1) in (stop, stop + 2)
    | _ -> (style + 1, style + 1) in
  { _flags = (if width = start then "" else _sub text start (width - start));
    _width = (if point = width then _absent else _number text width point);
    _precision = (if size = point then _absent else _number text (point + 1) size);
    _size_mark = (if is_sized then _byte text size else ' ');
    _style = _byte text style;
    _inner = (if inner_end = style + 1 then "" else _sub text (style + 1) (inner_end - style - 1));
    _after = after }

and _set_end text i = if i >= _length text then _cut_short text else if _byte text i = ']' then i else _set_end text (i + 1)

and _nested_end text closer i =
  let percent = _next_percent text i in
  if percent = _length text then _cut_short text
  else if _at text (percent + 1) = closer then percent
  else _nested_end text closer (_directive text (percent + 1))._after

(* The plainest format of the same type, such as "%i%s" for "%5d items of %S". *)
let rec _outline text =
  let star number = if number = _starred then "%i" else "" in
  let one d =
    match d._style with
    | _ when _has d '_' && d._style <> 'r' && d._style <> '(' -> ""
    | 'd' | 'i' | 'u' | 'x' | 'X' | 'o' | 'l' | 'L' | 'n' | 'N' ->
      if d._size_mark = ' ' then "%i" else "%" ^ String.make 1 d._size_mark ^ "i"
    | 's' | 'S' | '[' -> "%s"
    | 'c' | 'C' -> "%c"
    | 'f' | 'F' | 'e' | 'E' | 'g' | 'G' | 'h' | 'H' -> "%f"
    | 'b' | 'B' -> "%B"
    | 'a' -> "%a"
    | 't' -> "%t"
    | 'r' -> if _has d '_' then "%_r" else "%r"
    | '(' -> if _has d '_' then _outline d._inner else "%(" ^ _outline d._inner ^ "%)"
    | '{' -> "%{" ^ _outline d._inner ^ "%}"
    | '%' | '@' | '!' | ',' -> ""
    | other -> _malformed text (d._after - 1) ("invalid conversion \"%" ^ String.make 1 other ^ "\"") in
  let rec from i outline =
    let percent = _next_percent text i in
    if percent = _length text then outline
    else
      let d = _directive text (percent + 1) in
      from d._after (outline ^ star d._width ^ star d._precision ^ one d) in
  from 0 ""
