(* The engines of lexers as OCaml's C functions are: they leave the positions alone. *)

let without_positions engine tables state (input : Lexing.lexbuf) =
  let start = input.lex_start_p and current = input.lex_curr_p in
  let action : int = engine tables state input in
  if input.lex_curr_p != current then begin
    input.lex_start_p <- start;
    input.lex_curr_p <- current
  end;
  action

let engine tables state input = without_positions Lexing.engine tables state input
let new_engine tables state input = without_positions Lexing.new_engine tables state input
