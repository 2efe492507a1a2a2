(* Compiles a regular expression for the backtracking matcher. A program has no cycles and no
   functions in it, so that it can be compared, hashed and marshalled.

   The matcher has numbered cells, which hold places in the text. Each group has two, for its start
   and its end. After those, each loop whose body may match nothing has one, so that it can stop. *)

open Regexp_syntax

type instruction =
  | Expect of char
  | Expect_one_of of set
  | Span of set (* As many members as there are, and then ever fewer *)
  | Take of set * int (* As many members as there are, up to a limit, and never fewer *)
  | Check of anchor
  | Expect_group of int
  | Note of int
  | Check_progress of int (* Fails unless the place differs from that in a cell *)
  | Fork of int (* Goes on, and to this address if that fails *)
  | Jump of int
  | Accept

(* A match that is not empty starts with a member of "starters". *)
type t = {
  code : instruction array;
  groups : int;
  cells : int;
  starters : set;
  may_be_empty : bool;
}

(* What a tree can match *)

let rec may_be_empty = function
  | Byte _ | One_of _ -> false
  | Anchor _ | Optional _ | Any_number _ | Same_as_group _ -> true
  | Sequence parts -> List.for_all may_be_empty parts
  | Choice branches -> List.exists may_be_empty branches
  | At_least_one inner | Group (_, inner) -> may_be_empty inner

let rec count_groups = function
  | Byte _ | One_of _ | Anchor _ -> 1
  | Same_as_group number -> number + 1
  | Group (number, inner) -> max (number + 1) (count_groups inner)
  | Optional inner | Any_number inner | At_least_one inner -> count_groups inner
  | Sequence parts | Choice parts ->
    List.fold_left (fun most part -> max most (count_groups part)) 1 parts

let starters tree : set =
  let found = Bytes.make 256 '\000' in
  let add c = Bytes.set found (int_of_char c) '\001' in
  let rec visit = function
    | Byte c -> add c
    | One_of set -> for code = 0 to 255 do if has set (Raw.char code) then add (Raw.char code) done
    | Same_as_group _ -> Bytes.fill found 0 256 '\001'
    | Anchor _ | Sequence [] -> ()
    | Sequence (first :: rest) ->
      visit first;
      if may_be_empty first then visit (Sequence rest)
    | Choice branches -> List.iter visit branches
    | Optional inner | Any_number inner | At_least_one inner | Group (_, inner) -> visit inner
  in
  visit tree;
  Bytes.unsafe_to_string found

(* Writing code *)

type writer = { mutable written : instruction array; mutable size : int; mutable used_cells : int }

let emit writer instruction =
  if writer.size = Array.length writer.written then
    writer.written <- Array.append writer.written writer.written;
  writer.written.(writer.size) <- instruction;
  writer.size <- writer.size + 1

(* Leaves room for an instruction, and returns what makes it lead to the end of the code so far. *)
let forward writer instruction =
  let address = writer.size in
  emit writer Accept;
  fun () -> writer.written.(address) <- instruction writer.size

let fork writer = forward writer (fun address -> Fork address)
let jump writer = forward writer (fun address -> Jump address)

let progress_cell writer body =
  if may_be_empty body then begin
    writer.used_cells <- writer.used_cells + 1;
    Some (writer.used_cells - 1)
  end
  else None

let as_set = function
  | Byte c -> Some (set_of (fun it -> it = c))
  | One_of set -> Some set
  | _ -> None

(* The characters that a repetition takes, unless what follows could use one of them. *)
let kept_set body rest =
  match as_set body with
  | Some set when not (may_be_empty (Sequence rest)) ->
    let following = starters (Sequence rest) in
    let rec is_shared code =
      let c = Raw.char (code land 255) in
      code < 256 && ((has set c && has following c) || is_shared (code + 1))
    in
    if is_shared 0 then None else Some set
  | _ -> None

let rec write writer = function
  | Byte c -> emit writer (Expect c)
  | One_of set -> emit writer (Expect_one_of set)
  | Anchor anchor -> emit writer (Check anchor)
  | Same_as_group number -> emit writer (Expect_group number)
  | Sequence parts -> write_sequence writer parts
  | Choice branches -> write_choice writer [] branches
  | Optional inner -> write_choice writer [] [ inner; Sequence [] ]
  | Group (number, inner) ->
    emit writer (Note (2 * number));
    write writer inner;
    emit writer (Note ((2 * number) + 1))
  | Any_number body -> (
    match as_set body with
    | Some set -> emit writer (Span set)
    | None -> write_any_number writer body)
  | At_least_one body -> (
    match as_set body with
    | Some set -> write writer body; emit writer (Span set)
    | None -> write_at_least_one writer body)

and write_sequence writer = function
  | [] -> ()
  | first :: rest ->
    let kept =
      match first with
      | Optional body | Any_number body | At_least_one body -> kept_set body rest
      | _ -> None
    in
    (match (first, kept) with
     | _, None -> write writer first
     | Optional _, Some set -> emit writer (Take (set, 1))
     | At_least_one body, Some set -> write writer body; emit writer (Take (set, max_int))
     | _, Some set -> emit writer (Take (set, max_int)));
    write_sequence writer rest

and write_choice writer exits = function
  | [] -> List.iter (fun arrive -> arrive ()) exits
  | [ last ] ->
    write writer last;
    write_choice writer exits []
  | branch :: others ->
    let start_others = fork writer in
    write writer branch;
    let exit = jump writer in
    start_others ();
    write_choice writer (exit :: exits) others

and write_any_number writer body =
  let start = writer.size and cell = progress_cell writer body in
  let leave = fork writer in
  Option.iter (fun cell -> emit writer (Note cell)) cell;
  write writer body;
  Option.iter (fun cell -> emit writer (Check_progress cell)) cell;
  emit writer (Jump start);
  leave ()

(* The first round may match nothing. *)
and write_at_least_one writer body =
  let start = writer.size and cell = progress_cell writer body in
  write writer body;
  Option.iter (fun cell -> emit writer (Check_progress cell)) cell;
  let leave = fork writer in
  Option.iter (fun cell -> emit writer (Note cell)) cell;
  emit writer (Jump start);
  leave ()

let compile tree =
  let groups = count_groups tree in
  let writer = { written = Array.make 8 Accept; size = 0; used_cells = 2 * groups } in
  write writer tree;
  emit writer Accept;
  { code = Array.sub writer.written 0 writer.size; groups; cells = writer.used_cells;
    starters = starters tree; may_be_empty = may_be_empty tree }
