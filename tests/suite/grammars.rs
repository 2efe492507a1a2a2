//! `nanoc grammar`, as its users see it.

use crate::diagnostics::transcript;

const SUMS: &str = "%token NUM\n%%\ne: e '+' e\n | e '*' e\n | NUM";
const LIST: &str = "%token ID\n%%\nlist: list ',' item | item\nitem: ID | ID '(' list ')'";

#[test]
fn conflicts() {
    transcript(
        "conflicts",
        &[
            ("grammar check -", SUMS),
            ("grammar check - --error-format short", &format!("%expect 5\n{SUMS}")),
            ("grammar check -", &format!("%expect 4\n{SUMS}")),
            ("grammar check - --format json", "%% s: a | b; a: 'x'; b: 'x'"),
            (
                "grammar check -",
                "%%\ns: '1' a 'x' | '1' b 'y' | '2' a 'y' | '2' b 'x'\na: 'c'\nb: 'c'",
            ),
            ("grammar check - --method lr1", "%%\ns: { f(); } 'a' 'b' | 'a' 'c'"),
            ("grammar check - --method slr --report", "%% s: s | 'x'"),
            ("grammar check - -k 2", LIST),
            ("grammar check - --method ll --format json", "%% s: 'a' | 'a' 'b'"),
        ],
    );
}

#[test]
fn mistakes() {
    transcript(
        "grammar_mistakes",
        &[
            (
                "grammar check - --error-format short",
                "%token A B\n%frob\n%%\ns: A | loop\nloop: loop A\nlost: A",
            ),
            ("grammar check - --error-format short", "%token A\n%%\ns: A b | c %prec s\nA: s"),
            ("grammar check -", "%%\ns: 'a' { if (x) {\n}"),
            ("grammar check -", "%%\ns: \u{2018}a\u{2019}"),
            ("grammar check -", "%% s: s 'a'"),
            ("grammar check -", ""),
            ("grammar generate - --error-format short", SUMS),
            (
                "grammar generate - --error-format short",
                "%type <u8> s\n%%\ns: 'a' { $2 } | 'b' { $1 } | 'c'",
            ),
            ("grammar parse - ID , IDD", LIST),
            ("grammar check - -k 2 --method slr", LIST),
        ],
    );
}

#[test]
fn parsing_and_transforming() {
    transcript(
        "grammar_uses",
        &[
            ("grammar parse - ID , ID", LIST),
            ("grammar parse - --top-down ID , ID", LIST),
            ("grammar parse - --top-down ID , ,", LIST),
            ("grammar parse - ID ( ID", LIST),
            (
                "grammar parse - --dialect ocamlyacc --start b B",
                "%token A B\n%start a b\n%%\na: A {} b: B {}",
            ),
            ("grammar transform -", LIST),
            ("grammar transform - --by left-corner", "%% s: e s 'x' | 'y'; e: %empty"),
        ],
    );
}

#[test]
fn large_grammars_are_checked_or_refused() {
    let chain: String = (0..3000).map(|it| format!("n{it}: 'a' n{} | 'b';\n", it + 1)).collect();
    assert_eq!(
        crate::output(&["grammar", "check", "-"], &format!("%%\n{chain}n3000: ;")),
        "LALR(1): 9003 states, no conflicts\n"
    );
    // A parser must remember which of the last twenty tokens were `a`.
    let tail: String = (0..20).map(|it| format!("t{it}: 'a' t{0} | 'b' t{0};", it + 1)).collect();
    let done = nanoc::capture(
        &["grammar", "check", "-"],
        &format!("%% s: 'a' s | 'b' s | 'a' t0; {tail} t20: 'c'"),
    );
    assert!(done.status == 1 && done.errors.contains("too large"), "{done:?}");
}
