%token <f64> NUMBER
%type <f64> sum
%left '+' '-'
%left '*' '/'
%%
sum: sum '+' sum { $1 + $3 }
   | sum '-' sum { $1 - $3 }
   | sum '*' sum { $1 * $3 }
   | sum '/' sum { $1 / $3 }
   | '(' sum ')' { $2 }
   | NUMBER
