(* Buffers of input, and the automaton that runs the tables of ocamllex on them. *)

type position = { pos_fname : string; pos_lnum : int; pos_bol : int; pos_cnum : int }

(* A buffer that keeps no positions has this very record in their place. *)
let dummy_pos = { pos_fname = ""; pos_lnum = 0; pos_bol = 0; pos_cnum = -1 }
let start_of pos_fname = { pos_fname; pos_lnum = 1; pos_bol = 0; pos_cnum = 0 }

type lexbuf = {
  refill_buff : lexbuf -> unit;
  mutable lex_buffer : bytes;
  mutable lex_buffer_len : int;
  mutable lex_abs_pos : int;
  mutable lex_start_pos : int;
  mutable lex_curr_pos : int;
  mutable lex_last_pos : int;
  mutable lex_last_action : int;
  mutable lex_eof_reached : bool;
  mutable lex_mem : int array;
  mutable lex_start_p : position;
  mutable lex_curr_p : position;
}

(* Buffers *)

let make with_positions refill_buff lex_buffer =
  let position = if with_positions then start_of "" else dummy_pos in
  { refill_buff; lex_buffer; lex_buffer_len = 0; lex_abs_pos = 0; lex_start_pos = 0;
    lex_curr_pos = 0; lex_last_pos = 0; lex_last_action = 0; lex_eof_reached = false;
    lex_mem = [||]; lex_start_p = position; lex_curr_p = position }

(* Drops all that is before the current token, and takes a larger buffer if that is not enough. *)
let make_room input wanted =
  let dropped = input.lex_start_pos and size = Bytes.length input.lex_buffer in
  let kept = input.lex_buffer_len - dropped in
  if kept + wanted > Bounds.most_bytes then failwith "Lexing.lex_refill: cannot grow buffer";
  let target =
    if kept + wanted <= size then input.lex_buffer
    else Bytes.create (min (2 * size) Bounds.most_bytes)
  in
  Bytes.blit input.lex_buffer dropped target 0 kept;
  input.lex_buffer <- target;
  input.lex_buffer_len <- kept;
  input.lex_abs_pos <- input.lex_abs_pos + dropped;
  input.lex_start_pos <- 0;
  input.lex_curr_pos <- input.lex_curr_pos - dropped;
  input.lex_last_pos <- input.lex_last_pos - dropped;
  let memory = input.lex_mem in
  for i = 0 to Array.length memory - 1 do
    if memory.(i) >= 0 then memory.(i) <- memory.(i) - dropped
  done

let from_function ?(with_positions = true) read =
  let portion = Bytes.create 512 in
  let refill input =
    let count = read portion (Bytes.length portion) in
    if count <= 0 then input.lex_eof_reached <- true
    else begin
      if input.lex_buffer_len + count > Bytes.length input.lex_buffer then make_room input count;
      Bytes.blit portion 0 input.lex_buffer input.lex_buffer_len count;
      input.lex_buffer_len <- input.lex_buffer_len + count
    end
  in
  make with_positions refill (Bytes.create 1024)

let from_channel ?with_positions channel =
  from_function ?with_positions (fun bytes count -> input channel bytes 0 count)

let from_string ?(with_positions = true) text =
  let refill input = input.lex_eof_reached <- true in
  let input = make with_positions refill (Bytes.of_string text) in
  input.lex_buffer_len <- String.length text;
  input.lex_eof_reached <- true;
  input

(* Positions *)

let with_positions input = input.lex_curr_p != dummy_pos
let lexeme_start_p input = input.lex_start_p
let lexeme_end_p input = input.lex_curr_p
let lexeme_start input = input.lex_start_p.pos_cnum
let lexeme_end input = input.lex_curr_p.pos_cnum
let set_filename input pos_fname = input.lex_curr_p <- { input.lex_curr_p with pos_fname }

let set_position input position =
  input.lex_curr_p <- { position with pos_fname = input.lex_curr_p.pos_fname };
  input.lex_abs_pos <- position.pos_cnum

let new_line input =
  let here = input.lex_curr_p in
  if with_positions input then
    input.lex_curr_p <- { here with pos_lnum = here.pos_lnum + 1; pos_bol = here.pos_cnum }

let flush_input input =
  input.lex_buffer_len <- 0;
  input.lex_abs_pos <- 0;
  input.lex_curr_pos <- 0;
  if with_positions input then input.lex_curr_p <- start_of input.lex_curr_p.pos_fname

(* Lexemes. A part that did not match starts at a negative place. *)

let sub_lexeme input start stop = Bytes.sub_string input.lex_buffer start (stop - start)
let sub_lexeme_char input i = Bytes.get input.lex_buffer i
let sub_lexeme_opt input start stop = if start < 0 then None else Some (sub_lexeme input start stop)
let sub_lexeme_char_opt input i = if i < 0 then None else Some (sub_lexeme_char input i)
let lexeme input = sub_lexeme input input.lex_start_pos input.lex_curr_pos
let lexeme_char input i = sub_lexeme_char input (input.lex_start_pos + i)

(* The automaton

   The rows of all states overlap in "lex_trans": that of a state starts at its base, and an entry
   is its own only where "lex_check" names it. A state with a negative base has no row, and stands
   for an action. The tables that end in "_code" are laid out alike, and lead to programs in
   "lex_code", which note places in "lex_mem" for the "as" of a pattern. *)

type lex_tables = {
  lex_base : string;
  lex_backtrk : string;
  lex_default : string;
  lex_trans : string;
  lex_check : string;
  lex_base_code : string;
  lex_backtrk_code : string;
  lex_default_code : string;
  lex_trans_code : string;
  lex_check_code : string;
  lex_code : string;
}

let entry = Generated_table.get
let end_of_input = 256
let no_action = -1

(* A program is pairs of bytes, a cell and the cell to copy into it. This byte ends the program in
   the first place, and stands for the given value in the second. *)
let no_cell = 255

let rec run_program tables input value i =
  let target = int_of_char tables.lex_code.[i] in
  if target <> no_cell then begin
    let source = int_of_char tables.lex_code.[i + 1] in
    input.lex_mem.(target) <- (if source = no_cell then value else input.lex_mem.(source));
    run_program tables input value (i + 2)
  end

let note_match tables input programs state = run_program tables input (-1) (entry programs state)

let note_move tables input state symbol =
  let place = entry tables.lex_base_code state + symbol in
  let program =
    if entry tables.lex_check_code place = state then entry tables.lex_trans_code place
    else entry tables.lex_default_code state
  in
  if program > 0 then run_program tables input input.lex_curr_pos program

let accept input action =
  if with_positions input then begin
    input.lex_start_p <- input.lex_curr_p;
    input.lex_curr_p <- { input.lex_curr_p with pos_cnum = input.lex_abs_pos + input.lex_curr_pos }
  end;
  action

let back_up input =
  input.lex_curr_pos <- input.lex_last_pos;
  if input.lex_last_action = no_action then failwith "lexing: empty token"
  else accept input input.lex_last_action

(* Returns an action, or the complement of the state to go on from after a refill. *)
let rec run tables has_memory input state =
  let base = entry tables.lex_base state in
  if base < 0 then begin
    if has_memory then note_match tables input tables.lex_base_code state;
    accept input (lnot base)
  end
  else begin
    let action = entry tables.lex_backtrk state and here = input.lex_curr_pos in
    if action >= 0 then begin
      if has_memory then note_match tables input tables.lex_backtrk_code state;
      input.lex_last_pos <- here;
      input.lex_last_action <- action
    end;
    let is_drained = here >= input.lex_buffer_len in
    if is_drained && not input.lex_eof_reached then lnot state
    else begin
      let symbol = if is_drained then end_of_input else int_of_char (sub_lexeme_char input here) in
      let place = base + symbol in
      let next =
        if entry tables.lex_check place = state then entry tables.lex_trans place
        else entry tables.lex_default state
      in
      if next < 0 then back_up input
      else begin
        (* Once the end is consumed there may be more, as on a terminal. *)
        if is_drained then input.lex_eof_reached <- false else input.lex_curr_pos <- here + 1;
        if has_memory then note_move tables input state symbol;
        run tables has_memory input next
      end
    end
  end

let start tables has_memory state input =
  if state >= 0 then begin
    input.lex_start_pos <- input.lex_curr_pos;
    input.lex_last_pos <- input.lex_curr_pos;
    input.lex_last_action <- no_action
  end;
  run tables has_memory input (if state >= 0 then state else lnot state)

let engine tables state input = start tables false state input
let new_engine tables state input = start tables true state input
