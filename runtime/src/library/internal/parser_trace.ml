(* What a parser says of its steps after Parsing.set_trace. *)

type event =
  | Read of Parsing.parse_tables * Obj.t
  | Shift of int
  | Reduce of int
  | Recover
  | Discard_state
  | Discard_token
  | Give_up

(* Each name ends with a null character, and so does a string in a trace. *)
let name names i =
  match List.nth_opt (String.split_on_char '\000' names) i with
  | None | Some "" -> "<unknown token>"
  | Some name -> name

let value_text value =
  if Raw.is_immediate value then string_of_int (Raw.ordinal value)
  else if Raw.is_string value then List.hd (String.split_on_char '\000' (Raw.cast value))
  else if Raw.is_float value then
    let x = Raw.cast value in
    (if Float_bits.is_negative x then "-" else "") ^ Float_printing.magnitude 'g' 6 x
  else "_"

let token_text (tables : Parsing.parse_tables) token =
  if Raw.is_immediate token then name tables.names_const (Raw.cast token)
  else name tables.names_block (Raw.tag token) ^ "(" ^ value_text (Raw.field token 0) ^ ")"

let report state event =
  let state = string_of_int state in
  prerr_endline
    (match event with
     | Read (tables, token) -> "State " ^ state ^ ": read token " ^ token_text tables token
     | Shift next -> "State " ^ state ^ ": shift to state " ^ string_of_int next
     | Reduce rule -> "State " ^ state ^ ": reduce by rule " ^ string_of_int rule
     | Recover -> "Recovering in state " ^ state
     | Discard_state -> "Discarding state " ^ state
     | Discard_token -> "Discarding last token read"
     | Give_up -> "No more states to discard")
