(* The pushdown automaton that runs the tables of ocamlyacc, with the error recovery of yacc.

   Actions ask for positions without naming their parser, so all parsers share one stack. One that
   is called from an action works above its caller. *)

exception Parse_error
exception YYexit of Obj.t

(* The arrays are the columns of the stack. That of values is never one of floats. *)
type parser_env = {
  mutable states : int array;
  mutable values : Obj.t array;
  mutable starts : Lexing.position array;
  mutable ends : Lexing.position array;
  mutable top : int;
  mutable rule_top : int; (* Where the last symbol of the rule that is being reduced is *)
  mutable rule_length : int;
  mutable token_start : Lexing.position;
  mutable token_end : Lexing.position;
}

type parse_tables = {
  actions : (parser_env -> Obj.t) array;
  transl_const : int array;
  transl_block : int array;
  lhs : string;
  len : string;
  defred : string;
  dgoto : string;
  sindex : string;
  rindex : string;
  gindex : string;
  tablesize : int;
  table : string;
  check : string;
  error_function : string -> unit;
  names_const : string;
  names_block : string;
}

(* The stack *)

let no_value = Obj.repr ()

let stack =
  let size = 100 and nowhere = Lexing.dummy_pos in
  { states = Array.make size 0; values = Array.make size no_value; starts = Array.make size nowhere;
    ends = Array.make size nowhere; top = 0; rule_top = 0; rule_length = 0; token_start = nowhere;
    token_end = nowhere }

let grow () =
  let size = Array.length stack.states in
  let doubled column filler =
    let larger = Array.make (2 * size) filler in
    for i = 0 to size - 1 do Raw.set_field larger i (Raw.field column i) done;
    larger
  in
  stack.states <- doubled stack.states 0;
  stack.values <- doubled stack.values no_value;
  stack.starts <- doubled stack.starts Lexing.dummy_pos;
  stack.ends <- doubled stack.ends Lexing.dummy_pos

let move_top top =
  if top >= Array.length stack.states then grow ();
  stack.top <- top

let set_top state value =
  stack.states.(stack.top) <- state;
  stack.values.(stack.top) <- value

let clear_parser () =
  for i = 0 to Array.length stack.values - 1 do stack.values.(i) <- no_value done

(* What actions see *)

let peek_val stack depth = Obj.obj stack.values.(stack.rule_top - depth)
let rhs_start_pos n = stack.starts.(stack.rule_top - stack.rule_length + n)
let rhs_end_pos n = stack.ends.(stack.rule_top - stack.rule_length + n)
let symbol_end_pos () = stack.ends.(stack.rule_top)

(* Symbols that matched no text do not count. *)
let symbol_start_pos () =
  let is_empty n =
    let (a : Lexing.position) = rhs_start_pos n and b = rhs_end_pos n in
    a.pos_cnum = b.pos_cnum && a.pos_bol = b.pos_bol && a.pos_lnum = b.pos_lnum
    && a.pos_fname = b.pos_fname
  in
  let rec from n =
    if n > stack.rule_length then symbol_end_pos ()
    else if is_empty n then from (n + 1)
    else rhs_start_pos n
  in
  from 1

let symbol_start () = (symbol_start_pos ()).pos_cnum
let symbol_end () = (symbol_end_pos ()).pos_cnum
let rhs_start n = (rhs_start_pos n).pos_cnum
let rhs_end n = (rhs_end_pos n).pos_cnum
let parse_error _ = ()

(* Only a program that asks for a trace has the code that writes one. *)
let tracer : (int -> Parser_trace.event -> unit) option ref = ref None
let is_tracing () = !tracer != None
let trace state event = match !tracer with None -> () | Some report -> report state event

let set_trace wanted =
  let was_tracing = is_tracing () in
  tracer := if wanted then Some Parser_trace.report else None;
  was_tracing

(* The tables *)

let entry = Generated_table.get
let end_of_input = 0
let error_symbol = 256
let nothing = -1

(* The rows of shifts, reductions and gotos all overlap in one table. "rows" says where each starts,
   and an entry is in a row only if "check" has its column. *)
let look_up tables rows row column =
  let start = entry rows row in
  let place = start + column in
  if start <> 0 && place >= 0 && place <= tables.tablesize && entry tables.check place = column then
    entry tables.table place
  else nothing

let symbol_of tables token =
  if Raw.is_immediate token then tables.transl_const.(Raw.cast token)
  else tables.transl_block.(Raw.tag token)

(* The automaton *)

(* One call of a parser. *)
type run = {
  tables : parse_tables;
  lexer : Lexing.lexbuf -> Obj.t;
  input : Lexing.lexbuf;
  bottom : int;
  mutable ahead : int; (* The symbol of the next token, or nothing *)
  mutable value : Obj.t;
  mutable quiet_for : int; (* So many more tokens are shifted before an error is reported again *)
}

let quiet_after_error = 3

let read run state =
  let token = run.lexer run.input in
  stack.token_start <- run.input.lex_start_p;
  stack.token_end <- run.input.lex_curr_p;
  run.ahead <- symbol_of run.tables token;
  run.value <- (if Raw.is_immediate token then no_value else Raw.field token 0);
  if is_tracing () then trace state (Read (Raw.cast run.tables, token))

let rec step run state =
  let tables = run.tables in
  let only_rule = entry tables.defred state in
  if only_rule <> 0 then reduce run state only_rule
  else begin
    if run.ahead = nothing then read run state;
    let next = look_up tables tables.sindex state run.ahead in
    if next <> nothing then begin
      run.ahead <- nothing;
      if run.quiet_for > 0 then run.quiet_for <- run.quiet_for - 1;
      shift run state next
    end
    else
      let rule = look_up tables tables.rindex state run.ahead in
      if rule <> nothing then reduce run state rule
      else begin
        if run.quiet_for = 0 then tables.error_function "syntax error";
        recover run state
      end
  end

and shift run state next =
  if is_tracing () then trace state (Shift next);
  move_top (stack.top + 1);
  set_top next run.value;
  stack.starts.(stack.top) <- stack.token_start;
  stack.ends.(stack.top) <- stack.token_end;
  step run next

and reduce run state rule =
  if is_tracing () then trace state (Reduce rule);
  let tables = run.tables and last = stack.top in
  stack.rule_top <- last;
  stack.rule_length <- entry tables.len rule;
  let first = last - stack.rule_length + 1 and symbol = entry tables.lhs rule in
  move_top first;
  let next = look_up tables tables.gindex symbol stack.states.(first - 1) in
  let next = if next <> nothing then next else entry tables.dgoto symbol in
  match tables.actions.(rule) stack with
  | exception Parse_error -> recover run next
  | value ->
    set_top next value;
    stack.ends.(first) <- stack.ends.(last);
    if first > last then stack.starts.(first) <- stack.ends.(last);
    step run next

and recover run state =
  if run.quiet_for < quiet_after_error then begin
    run.quiet_for <- quiet_after_error;
    shift_error run state
  end
  else if run.ahead = end_of_input then raise Parse_error
  else begin
    trace state Discard_token;
    run.ahead <- nothing;
    step run state
  end

and shift_error run failed =
  let state = stack.states.(stack.top) in
  let next = look_up run.tables run.tables.sindex state error_symbol in
  if next <> nothing then begin
    trace state Recover;
    shift run failed next
  end
  else begin
    trace state Discard_state;
    if stack.top <= run.bottom then begin
      trace state Give_up;
      raise Parse_error
    end;
    stack.top <- stack.top - 1;
    shift_error run failed
  end

(* The tables of the latest run that failed, and the symbol that it stopped at. *)
let last_failure = ref None

let is_current_lookahead token =
  match !last_failure with
  | None -> false
  | Some (tables, ahead) -> symbol_of tables token = ahead

(* The entry point is a symbol, which is read before the first token. *)
let yyparse tables entry_point lexer (input : Lexing.lexbuf) =
  let { top; rule_top; _ } = stack in
  let run =
    { tables; lexer = Raw.cast lexer; input; bottom = top + 1; ahead = entry_point;
      value = no_value; quiet_for = 0 }
  in
  stack.token_end <- input.lex_curr_p;
  try step run 0
  with ending -> (
    stack.top <- top;
    stack.rule_top <- rule_top;
    match ending with
    | YYexit result -> Obj.obj result
    | _ ->
      last_failure := Some (tables, run.ahead);
      raise ending)
