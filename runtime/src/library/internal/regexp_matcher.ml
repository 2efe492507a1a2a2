(* Runs the program of a regular expression. What is left to try is a list in the heap, so the
   length of the text is no matter for the stack. *)

open Regexp_syntax
open Regexp_program

type attempts =
  | Exhausted
  | Resume of { address : int; place : int; older : attempts }
  | Shorten of { address : int; place : int; least : int; older : attempts }
  | Restore of { cell : int; place : int; older : attempts }

(* A match that fails leaves its cells as they were. A partial one succeeds where the text ends. *)
type matcher = { code : instruction array; text : string; cells : int array; is_partial : bool }

let unset = -1

let make (program : Regexp_program.t) ~is_partial text =
  { code = program.code; text; cells = Array.make program.cells unset; is_partial }

let holds anchor (text : string) place =
  let before = Raw_bytes.peek text (place - 1) and after = Raw_bytes.peek text place in
  match anchor with
  | Line_start -> place = 0 || before = '\n'
  | Line_end -> place = Raw_bytes.length text || after = '\n'
  | Word_boundary -> is_in_word before <> is_in_word after

let rec span_end set (text : string) stop place =
  if place < stop && has set (Raw_bytes.get text place) then span_end set text stop (place + 1)
  else place

(* Each of these returns where the match ends, or "unset". "stop" is the length of the text. *)
let rec run matcher stop address place attempts =
  let text = matcher.text and next = address + 1 in
  match matcher.code.(address) with
  | Expect c ->
    if place < stop && Raw_bytes.get text place = c then run matcher stop next (place + 1) attempts
    else mismatch matcher stop place attempts
  | Expect_one_of set ->
    if place < stop && has set (Raw_bytes.get text place) then
      run matcher stop next (place + 1) attempts
    else mismatch matcher stop place attempts
  | Span set ->
    let last = span_end set text stop place in
    if last = stop && matcher.is_partial then stop
    else after_span matcher stop next last place attempts
  | Take (set, most) ->
    let limit = if most < stop - place then place + most else stop in
    run matcher stop next (span_end set text limit place) attempts
  | Check Word_boundary when stop = 0 -> mismatch matcher stop place attempts
  | Check anchor ->
    if holds anchor text place then run matcher stop next place attempts
    else back matcher stop attempts
  | Expect_group number ->
    let first = matcher.cells.(2 * number) and last = matcher.cells.((2 * number) + 1) in
    if first = unset || last = unset then back matcher stop attempts
    else repeat_group matcher stop next place first last attempts
  | Note cell ->
    let attempts = Restore { cell; place = matcher.cells.(cell); older = attempts } in
    matcher.cells.(cell) <- place;
    run matcher stop next place attempts
  | Check_progress cell ->
    if matcher.cells.(cell) = place then back matcher stop attempts
    else run matcher stop next place attempts
  | Fork address -> run matcher stop next place (Resume { address; place; older = attempts })
  | Jump address -> run matcher stop address place attempts
  | Accept -> place

and after_span matcher stop address place least older =
  let attempts = if place > least then Shorten { address; place; least; older } else older in
  run matcher stop address place attempts

and repeat_group matcher stop address place first last attempts =
  if first >= last then run matcher stop address place attempts
  else if place < stop && matcher.text.[place] = matcher.text.[first] then
    repeat_group matcher stop address (place + 1) (first + 1) last attempts
  else mismatch matcher stop place attempts

and mismatch matcher stop place attempts =
  if place = stop && matcher.is_partial then stop else back matcher stop attempts

and back matcher stop = function
  | Exhausted -> unset
  | Resume { address; place; older } -> run matcher stop address place older
  | Shorten { address; place; least; older } ->
    after_span matcher stop address (place - 1) least older
  | Restore { cell; place; older } ->
    matcher.cells.(cell) <- place;
    back matcher stop older

(* These return the start and the end of each group, or nothing if there is no match. *)

let groups (program : Regexp_program.t) matcher start stop =
  let places = Array.make (2 * program.groups) unset in
  places.(0) <- start;
  places.(1) <- stop;
  for number = 1 to program.groups - 1 do
    let first = matcher.cells.(2 * number) and last = matcher.cells.((2 * number) + 1) in
    if first <> unset && last <> unset then begin
      places.(2 * number) <- first;
      places.((2 * number) + 1) <- last
    end
  done;
  places

let match_at program ~is_partial text start =
  let matcher = make program ~is_partial text in
  let stop = run matcher (String.length text) 0 start Exhausted in
  if stop = unset then [||] else groups program matcher start stop

(* Tries each place from "start" on, in steps. *)
let search program text start step =
  let matcher = make program ~is_partial:false text and length = String.length text in
  let rec from start =
    if start < 0 || start > length then [||]
    else if program.may_be_empty || has program.starters (Raw_bytes.peek text start) then
      let stop = run matcher length 0 start Exhausted in
      if stop = unset then from (start + step) else groups program matcher start stop
    else from (start + step)
  in
  from start
