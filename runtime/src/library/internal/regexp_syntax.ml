(* The regular expressions of Str, as trees. Letters are those of Latin-1. *)

(* It has a byte for each character, which is not zero for a member. *)
type set = string

type anchor = Line_start | Line_end | Word_boundary

type t =
  | Byte of char
  | One_of of set
  | Anchor of anchor
  | Sequence of t list
  | Choice of t list
  | Optional of t
  | Any_number of t
  | At_least_one of t
  | Group of int * t
  | Same_as_group of int

(* Sets *)

let has (set : set) c = Raw_bytes.get set (int_of_char c) <> '\000'
let set_of test : set = String.init 256 (fun code -> Raw.char (Bool.to_int (test (Raw.char code))))
let all_but_newline = set_of (fun c -> c <> '\n')

let other_case c =
  match c with
  | '\215' | '\247' -> c
  | 'A' .. 'Z' | 'a' .. 'z' | '\192' .. '\222' | '\224' .. '\254' ->
    Raw.char (int_of_char c lxor 32)
  | _ -> c

let is_in_word = function
  | '\215' | '\247' -> false
  | '0' .. '9' | 'A' .. 'Z' | 'a' .. 'z' | '_' | '\192' .. '\255' -> true
  | _ -> false

let byte ~ignores_case c =
  let other = other_case c in
  if ignores_case && other <> c then One_of (set_of (fun it -> it = c || it = other)) else Byte c

let literal ~ignores_case text =
  Sequence (List.init (String.length text) (fun i -> byte ~ignores_case text.[i]))

(* Parsing *)

(* "groups" counts those that have been opened, and the whole expression as the first. *)
type reader = { text : string; ignores_case : bool; mutable place : int; mutable groups : int }

let is_at_end reader = reader.place >= String.length reader.text
let ahead reader distance = Raw_bytes.peek reader.text (reader.place + distance)
let advance reader count = reader.place <- reader.place + count
let sees_escaped reader c = ahead reader 0 = '\\' && ahead reader 1 = c
let skips reader c = ahead reader 0 = c && (advance reader 1; true)
let skips_escaped reader c = sees_escaped reader c && (advance reader 2; true)

let next reader =
  advance reader 1;
  ahead reader (-1)

(* The first member may be a closing bracket. *)
let bracketed_set reader =
  let is_complement = skips reader '^' and members = Array.make 256 false in
  let rec read_members () =
    if is_at_end reader then failwith "[ class not closed by ]";
    let first = next reader in
    let is_range = ahead reader 0 = '-' && ahead reader 1 <> ']' in
    let last = if is_range then (advance reader 1; next reader) else first in
    for code = int_of_char first to int_of_char last do members.(code) <- true done;
    if not (skips reader ']') then read_members ()
  in
  read_members ();
  let is_listed c = members.(int_of_char c) in
  let is_meant c = is_listed c || (reader.ignores_case && is_listed (other_case c)) in
  set_of (fun c -> is_meant c <> is_complement)

let rec repeated reader operand =
  if skips reader '*' then repeated reader (Any_number operand)
  else if skips reader '+' then repeated reader (At_least_one operand)
  else if skips reader '?' then repeated reader (Optional operand)
  else operand

let rec choice reader =
  let rec branches earlier =
    let all = sequence reader [] :: earlier in
    if skips_escaped reader '|' then branches all else List.rev all
  in
  match branches [] with
  | [ only ] -> only
  | several -> Choice several

and sequence reader earlier =
  if is_at_end reader || sees_escaped reader '|' || sees_escaped reader ')' then
    Sequence (List.rev earlier)
  else sequence reader (repeated reader (atom reader) :: earlier)

and atom reader =
  match next reader with
  | '.' -> One_of all_but_newline
  | '^' -> Anchor Line_start
  | '$' -> Anchor Line_end
  | '[' -> One_of (bracketed_set reader)
  | '\\' when not (is_at_end reader) -> escape reader
  | c -> byte ~ignores_case:reader.ignores_case c

and escape reader =
  match next reader with
  | 'b' -> Anchor Word_boundary
  | '1' .. '9' as digit -> Same_as_group (int_of_char digit - int_of_char '0')
  | '(' ->
    let number = reader.groups in
    reader.groups <- number + 1;
    let inner = choice reader in
    if skips_escaped reader ')' then Group (number, inner)
    else failwith "\\( group not closed by \\)"
  | c -> byte ~ignores_case:reader.ignores_case c

let parse ~ignores_case text =
  let reader = { text; ignores_case; place = 0; groups = 1 } in
  let whole = choice reader in
  if is_at_end reader then whole else failwith "spurious \\) in regular expression"
