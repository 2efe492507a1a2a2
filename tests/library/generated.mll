let digits = ['0'-'9']+

rule token = parse
  | ' '+ { token lexbuf }
  | '\n' { Lexing.new_line lexbuf; token lexbuf }
  | digits as n { INT (String.length n - 1) }
  | (digits as whole) '.' (['0'-'9'] as tenth)? "f" { note (whole ^ option char tenth); FLOAT 0.5 }
  | (['a'-'c']+ as name) ('.' (['a'-'c']+ as field))? { NAME (name, field) }
  | '<' { QUOTED (quoted lexbuf) }
  | '+' { PLUS }
  | '*' { TIMES }
  | '(' { OPEN }
  | ')' { CLOSE }
  | ';' { SEMICOLON }
  | eof { EOF }

and quoted = shortest
  | _* ('>' | eof) { String.map (function '>' -> ' ' | c -> c) (Lexing.lexeme lexbuf) }

{
let pick items = List.nth items (below (List.length items))

(* It gives a few characters at a time. *)
let trickling text most =
  let place = ref 0 in
  Lexing.from_function (fun bytes room ->
      let count = min (min room most) (String.length text - !place) in
      Bytes.blit_string text !place bytes 0 count;
      place := !place + count;
      count)

let () =
  parse_quoted := fun text -> try whole token (Lexing.from_string text) with Parsing.Parse_error -> "<>"

let rec sound depth =
  match below (if depth = 0 then 1 else 5) with
  | 0 -> pick [ "12"; "12"; "1"; "1.f 22.5f"; "ab"; "a.bc"; "<12+a>"; "<+>" ]
  | 1 -> "(" ^ sound (depth - 1) ^ ")"
  | _ ->
    let left = sound (depth - 1) in
    let sign = pick [ "+"; " * "; "\n+"; "+"; "*"; pick [ " "; ";"; ")"; "("; "++"; "." ] ] in
    left ^ sign ^ sound (depth - 1)

let case _ =
  let text = String.concat "" (List.init (below 4) (fun _ -> sound 2 ^ ";")) in
  let input =
    match below 4 with
    | 0 -> Lexing.from_string text
    | 1 -> Lexing.from_string ~with_positions:false text
    | _ -> trickling text (1 + below 4)
  in
  let result = outcome string (phrases token) input in
  String.concat " "
    [ string text; result; int (Lexing.lexeme_start input); place input.lex_curr_p;
      bool (Parsing.is_current_lookahead EOF); bool (Parsing.is_current_lookahead (INT 1)) ]

let () =
  let cases = times 15 case in
  if Sys.getenv_opt "SWEEP" <> None then List.iter print_endline cases;
  line "random" [ List.hd cases; digest cases ];
  let deep = String.make 110 '(' ^ String.make 700 ' ' ^ "a." ^ String.make 1100 'b' ^ String.make 110 ')' in
  let input = trickling deep 500 in
  let result = whole token input in
  line "long" [ digest [ result ]; int input.lex_abs_pos; int (Bytes.length input.lex_buffer) ];
  Parsing.clear_parser ();
  let input = Lexing.from_string "ab 12" in
  Lexing.set_filename input "name";
  Lexing.set_position input { pos_fname = "other"; pos_lnum = 3; pos_bol = 10; pos_cnum = 12 };
  ignore (token input);
  line "moved" [ input.lex_curr_p.pos_fname; place (Lexing.lexeme_end_p input); char (Lexing.lexeme_char input 1) ];
  Lexing.flush_input input;
  line "flushed" [ place input.lex_curr_p; bool (token input = EOF); bool (Lexing.with_positions input) ];
  show "traced" string (fun () ->
      ignore (Parsing.set_trace true);
      whole token (Lexing.from_string "(1.f + + a) * <12> 12"))
}
