/* Each action is one call, so that the benchmark can make a grammar for Bison from this one. */
%{
/// Mixes the values of a rule, so that every reduction counts for the result.
#[inline]
pub fn mix(rule: u64, first: u64, second: u64) -> u64 {
    (first.rotate_left(5) ^ second).wrapping_add(rule)
}
%}
%define api.token.derive {Clone, Copy, Debug}
%token <u64> NUMBER NAME
%token IF ELSE WHILE RETURN
%type <u64> statements statement block value sum product unary postfix atom arguments
%%
statements: statement | statements statement { $$ = mix(1, $1, $2); }
statement: NAME '=' value ';' { $$ = mix(2, $1, $3); }
  | IF value block { $$ = mix(3, $2, $3); }
  | IF value block ELSE block { $$ = mix($2, $3, $5); }
  | WHILE value block { $$ = mix(4, $2, $3); }
  | RETURN value ';' { $$ = mix(5, $2, 0); }
block: '{' statements '}' { $$ = $2; }
value: sum | sum '<' sum { $$ = mix(6, $1, $3); }
sum: product | sum '+' product { $$ = mix(7, $1, $3); } | sum '-' product { $$ = mix(8, $1, $3); }
product: unary | product '*' unary { $$ = mix(9, $1, $3); }
unary: postfix | '-' unary { $$ = mix(10, $2, 0); }
postfix: atom | postfix '(' arguments ')' { $$ = mix(11, $1, $3); }
atom: NUMBER | NAME | '(' value ')' { $$ = $2; }
arguments: value | arguments ',' value { $$ = mix(12, $1, $3); }
