(* Regular expressions: searching, replacing and splitting. *)

type regexp = Regexp_program.t

let string_before text stop = String.sub text 0 stop
let string_after text start = String.sub text start (String.length text - start)
let first_chars = string_before
let last_chars text count = String.sub text (String.length text - count) count
let between text start stop = String.sub text start (stop - start)

(* Expressions *)

let regexp text = Regexp_program.compile (Regexp_syntax.parse ~ignores_case:false text)
let regexp_case_fold text = Regexp_program.compile (Regexp_syntax.parse ~ignores_case:true text)
let regexp_string text = Regexp_program.compile (Regexp_syntax.literal ~ignores_case:false text)

let regexp_string_case_fold text =
  Regexp_program.compile (Regexp_syntax.literal ~ignores_case:true text)

let quote text =
  let quoted = Buffer.create (String.length text) in
  let add c =
    if String.contains "[]*.\\?+^$" c then Buffer.add_char quoted '\\';
    Buffer.add_char quoted c
  in
  String.iter add text;
  Buffer.contents quoted

(* The latest match *)

(* The start and the end of each group. It is empty after a failure. *)
let latest : int array ref = ref [||]
let has_group number = Bounds.is_below number (Array.length !latest / 2)

let group_edge caller number side =
  if not (has_group number) then invalid_arg caller;
  let place = !latest.((2 * number) + side) in
  if place = Regexp_matcher.unset then raise Not_found else place

let group_beginning number = group_edge "Str.group_beginning" number 0
let group_end number = group_edge "Str.group_end" number 1
let match_beginning () = group_beginning 0
let match_end () = group_end 0

let matched_group number text =
  let start = group_edge "Str.matched_group" number 0 in
  between text start (group_end number)

let matched_string text = matched_group 0 text

(* Matching and searching *)

let check_start caller text start =
  if start < 0 || start > String.length text then invalid_arg caller

let succeeds groups =
  latest := groups;
  Array.length groups > 0

let string_match regexp text start =
  check_start "Str.string_match" text start;
  succeeds (Regexp_matcher.match_at regexp ~is_partial:false text start)

let string_partial_match regexp text start =
  check_start "Str.string_partial_match" text start;
  succeeds (Regexp_matcher.match_at regexp ~is_partial:true text start)

let finds regexp text start = succeeds (Regexp_matcher.search regexp text start 1)

let search_forward regexp text start =
  check_start "Str.search_forward" text start;
  if finds regexp text start then match_beginning () else raise Not_found

let search_backward regexp text start =
  check_start "Str.search_backward" text start;
  if succeeds (Regexp_matcher.search regexp text start (-1)) then match_beginning ()
  else raise Not_found

(* Replacing *)

let replace_matched template text =
  let result = Buffer.create (String.length template) in
  let add_escaped = function
    | '\\' -> Buffer.add_char result '\\'
    | '0' .. '9' as digit ->
      let number = Char.code digit - Char.code '0' in
      if has_group number && !latest.(2 * number) <> Regexp_matcher.unset then
        Buffer.add_string result (matched_group number text)
      else failwith "Str.replace: reference to unmatched group"
    | other ->
      Buffer.add_char result '\\';
      Buffer.add_char result other
  in
  let rec from i =
    if i = String.length template then Buffer.contents result
    else if template.[i] <> '\\' then (Buffer.add_char result template.[i]; from (i + 1))
    else if i + 1 < String.length template then (add_escaped template.[i + 1]; from (i + 2))
    else failwith "Str.replace: illegal backslash sequence"
  in
  from 0

(* A replacement may match other expressions, so the edges are read before it is asked for. *)

let substitute_first regexp replacement text =
  if finds regexp text 0 then
    let before = string_before text (match_beginning ()) in
    let after = string_after text (match_end ()) in
    try String.concat "" [ before; replacement text; after ] with Not_found -> text
  else text

let global_substitute regexp replacement text =
  let result = Buffer.create (String.length text) in
  let rec from copied start =
    if start <= String.length text && finds regexp text start then begin
      let first = match_beginning () and last = match_end () in
      Buffer.add_substring result text copied (first - copied);
      Buffer.add_string result (replacement text);
      from last (if last = first then last + 1 else last)
    end
    else Buffer.add_substring result text copied (String.length text - copied)
  in
  from 0 0;
  Buffer.contents result

let replace_first regexp template text = substitute_first regexp (replace_matched template) text
let global_replace regexp template text = global_substitute regexp (replace_matched template) text

(* Splitting *)

type split_result = Text of string | Delim of string

(* An empty delimiter at the very start of a field would never let it end. *)
let finds_delimiter regexp text start =
  finds regexp text start
  && (match_end () > start || (start < String.length text && finds regexp text (start + 1)))

(* Gives "add" each field from "start" on, and whether a delimiter has just been matched after it.
   No field starts at "limit" or later, and the one that makes "most" takes all the rest. *)
let fields regexp text ~start ~limit ~most add =
  let rec from start most found =
    if start >= limit then found
    else if most <> 1 && finds_delimiter regexp text start then
      from (match_end ()) (most - 1) (add (between text start (match_beginning ())) true found)
    else add (string_after text start) false found
  in
  List.rev (from start most [])

let only_field field _ found = field :: found

let bounded_split regexp text most =
  let start = if string_match regexp text 0 then match_end () else 0 in
  fields regexp text ~start ~limit:(String.length text) ~most only_field

let bounded_split_delim regexp text most =
  if text = "" then []
  else fields regexp text ~start:0 ~limit:(String.length text + 1) ~most only_field

let bounded_full_split regexp text most =
  fields regexp text ~start:0 ~limit:(String.length text) ~most (fun field is_delimited found ->
      let found = if field = "" then found else Text field :: found in
      if is_delimited then Delim (matched_string text) :: found else found)

let split regexp text = bounded_split regexp text 0
let split_delim regexp text = bounded_split_delim regexp text 0
let full_split regexp text = bounded_full_split regexp text 0
