%{
(* Lexing and Parsing, on seeded random text. generated.ml is made by
   ocamlyacc -b p generated.mly && ocamllex -o l.ml generated.mll && cat p.ml l.ml > generated.ml *)

open Check

let place (it : Lexing.position) = int it.pos_lnum ^ ":" ^ int (it.pos_cnum - it.pos_bol)
let spanned text = text ^ "@" ^ place (symbol_start_pos ()) ^ "-" ^ int (symbol_end ())
let parse_error message = note message
let parse_quoted = ref (fun (text : string) -> text)
%}
%token <int> INT
%token <float> FLOAT
%token <string * string option> NAME
%token <string> QUOTED
%token PLUS TIMES OPEN CLOSE SEMICOLON EOF
%left PLUS
%left TIMES
%start phrases whole
%type <string> phrases whole
%type <float> real
%%
phrases: list EOF { spanned $1 };
whole: expression EOF { $1 };
list:
  | { spanned "" }
  | list expression SEMICOLON { $1 ^ $2 ^ ";" ^ int (rhs_start 2) ^ "-" ^ int (rhs_end 3) ^ " " }
  | list error SEMICOLON { $1 ^ spanned "?" ^ int (rhs_start 2) ^ " " };
real: FLOAT { $1 } | real FLOAT { $1 +. $2 };
expression:
  | INT { if $1 = 0 then raise Parse_error else int $1 }
  | real { float $1 }
  | NAME { pair string (option string) $1 }
  | QUOTED { !parse_quoted $1 }
  | expression PLUS expression { spanned ("(" ^ $1 ^ "+" ^ $3 ^ ")") }
  | expression TIMES expression { "(" ^ $1 ^ "*" ^ $3 ^ ")" }
  | OPEN expression CLOSE { $2 }
  | OPEN error CLOSE { spanned "()" };
