//! Grammar files in their dialects.

use crate::{automaton, seeds};
use nanoc_syntax::*;

const BISON: &str = r#"
%{ const char *s = "%}"; %}
%union { int n; /* } */ }
%define api.value.type {std::map<int, char>}
%left "+" '-'
%precedence NEG
%token <std::vector<int>> NUM 300 _("number") PLUS "+" END 0;
%expect 1
%%
sum[result]: sum[left] "+" sum { $result = '}' + "\"}"; // }
  }
  | '-' { begin(); } <int>{ $$ = 1; } sum %prec NEG
  | "number" | %empty ; | error
%start whole;
whole: sum END
%% int main() { "
"#;

const OCAMLYACC: &str = r#"
%{ let f x' = '"' (* %} *) %}
%token <int -> [> `A ] list> INT
%token EOF /* the end */ (* (* nested *) *)
%start one two
%type <'a> one two
%%
one: | INT list' EOF { {|}|} ^ "}" ^ String.make 1 '}' (* } *) }
list': { [] } | list' INT { fun (x : 'a) -> { r with x } };
two: error { () }
"#;

const ML_YACC: &str = r#"
(* %% *) val x = "%%"
%%
%name Toy %pos int * int %arg (file) : string
%header (functor F (structure Token : TOKEN))
%term ID of string | REC of {a: int, b: (int -> int) list} | IN | SEMI | EOF
%nonterm start of A.t | exp'
%eop EOF SEMI %noshift EOF %keyword IN %prefer SEMI %subst IN for ID
%change -> IN ID | ID SEMI -> IN %value ID ("x)") %left IN
%%
start: exp' (#")" (* ) *))
exp': ID () | exp' IN exp' %prec IN (f (x)) | REC SEMI ID ()
"#;

fn rules(file: &Specification) -> Vec<String> {
    file.grammar.productions().map(|it| file.grammar.describe(it.0)).collect()
}

#[test]
fn bison() {
    let file = crate::read(BISON);
    let expected = [
        r#"sum: sum "+" sum"#,
        "$@1: %empty",
        "$@2: %empty",
        "sum: '-' $@1 $@2 sum",
        r#"sum: "number""#,
        "sum: %empty",
        "sum: error",
        "whole: sum END",
    ];
    assert_eq!(rules(&file), expected);
    assert_eq!((file.token("END"), file.token("+")), (Some(Terminal::END), file.token("PLUS")));
    assert_eq!((file.expected_shift_reduce, &file.warnings[..]), (1, &[][..]));
    let table = automaton(&file, Method::Lalr).table();
    assert!(table.parse(&file.grammar, &crate::tokens(&file, "NUM + number")).is_ok());
}

#[test]
fn ocamlyacc() {
    let file = Specification::read(OCAMLYACC, Dialect::OcamlYacc).unwrap();
    let expected = [
        "one: INT list' EOF",
        "list': %empty",
        "list': list' INT",
        "two: error",
        "$start: $one one",
        "$start: $two two",
    ];
    assert_eq!(rules(&file), expected);
}

#[test]
fn ml_yacc() {
    let file = Specification::read(ML_YACC, Dialect::MlYacc).unwrap();
    let expected = [
        "start: exp'",
        "exp': ID",
        "exp': exp' IN exp'",
        "exp': REC SEMI ID",
        "$start: start",
        "$start: start SEMI",
    ];
    assert_eq!(rules(&file), expected);
    let spell = |tokens: &Vec<Terminal>| file.grammar.spell(tokens.clone());
    let changes: Vec<String> = file
        .hints
        .changes
        .iter()
        .map(|(old, new)| format!("{}>{}", spell(old), spell(new)))
        .collect();
    assert_eq!(changes, [">SEMI", "ID>IN", ">IN ID", "ID SEMI>IN"]);
    assert_eq!([&file.hints.keywords, &file.hints.never_inserted].map(spell), ["IN", "EOF REC"]);
    assert_eq!(automaton(&file, Method::Lalr).conflicts().count(), 0);
}

#[test]
fn damaged_files_get_problems_and_no_panic() {
    let (mut refused, mut taken) = (0, 0);
    for seed in seeds(6000) {
        let mut random = fastrand::Rng::with_seed(seed);
        let (text, dialect) = random
            .choice([
                (BISON, Dialect::Yacc),
                (OCAMLYACC, Dialect::OcamlYacc),
                (ML_YACC, Dialect::MlYacc),
            ])
            .unwrap();
        let mut text: Vec<char> = text.chars().collect();
        for _ in 0..random.usize(1..4) {
            let (at, from) = (random.usize(..text.len() - 20), random.usize(..text.len() - 20));
            let mut new = text[from..from + random.usize(..12)].to_vec();
            new.extend(
                random
                    .choice("é€$'\\<[".chars().map(Some).chain([None; 20]).collect::<Vec<_>>())
                    .unwrap(),
            );
            text.splice(at..at + random.usize(..12), new);
        }
        let text: String = text.into_iter().collect();
        let problems = Specification::read(&text, dialect).and_then(|file| {
            taken += 1;
            assert!(automaton(&file, Method::Lalr).report().contains("accept"));
            file.generate(Method::Lalr)
        });
        refused += problems
            .err()
            .iter()
            .flatten()
            .inspect(|it| assert!(text.get(it.place.clone()).is_some(), "{text}"))
            .count();
    }
    assert!(refused > 1000 && taken > 500);
}
