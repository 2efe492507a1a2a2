//! Counterexamples are derivations, and show what their verdict says.

use crate::{automaton, checked, random, read, seeds};
use nanoc_syntax::*;

fn verdicts(text: &str, method: Method) -> Vec<Verdict> {
    let automaton = automaton(&read(text), method);
    let mut explainer = Explainer::new(&automaton, 5000);
    automaton.conflicts().map(|it| explainer.explain(it).verdict).collect()
}

#[test]
fn each_verdict_has_its_grammar() {
    assert_eq!(verdicts("%% s: 'i' s | 'i' s 'e' s | 'x'", Method::Lalr), [Verdict::Ambiguous]);
    assert_eq!(
        verdicts("%% s: a 'x' 'y' | b 'x' 'z'; a: 'c'; b: 'c'", Method::Lalr),
        [Verdict::Lookahead]
    );
    assert_eq!(
        verdicts("%% s: 'a' s 'a' | 'b' s 'b' | 'a' 'a'", Method::Lalr),
        [Verdict::Undecided; 2]
    );
    let merged = "%% s: '1' a 'x' | '1' b 'y' | '2' a 'y' | '2' b 'x'; a: 'c'; b: 'c'";
    assert_eq!(verdicts(merged, Method::Lalr), [Verdict::Artefact; 2]);
    assert_eq!(verdicts(merged, Method::Lr1), []);
    assert_eq!(
        verdicts("%% s: l '=' r | r; l: '*' r | 'x'; r: l", Method::Slr),
        [Verdict::Artefact]
    );
}

#[test]
fn random_conflicts_get_true_explanations() {
    let mut seen = [0; 4];
    for seed in seeds(1500) {
        let text = random::grammar(seed);
        let Ok(file) = Specification::read(&text, Dialect::Yacc) else { continue };
        let method = [Method::Lalr, Method::Slr, Method::Lr1][seed as usize % 3];
        let (automaton, mut is_real) = (automaton(&file, method), false);
        let mut explainer = Explainer::new(&automaton, 1000);
        for conflict in automaton.conflicts().take(30) {
            let explanation = explainer.explain(conflict);
            let [first, second] = &explanation.derivations;
            let (one, other) = (checked(&file.grammar, first), checked(&file.grammar, second));
            let is_next = |after: &[Symbol]| {
                *after.first().unwrap_or(&Terminal::END.into()) == conflict.token.into()
            };
            let holds = match explanation.verdict {
                Verdict::Ambiguous => {
                    let shape = |tree: &Derivation| {
                        tree.nodes().map(|it| it.1.production).collect::<Vec<_>>()
                    };
                    (first.symbol, &one) == (second.symbol, &other)
                        && shape(first) != shape(second)
                        && (one.1.is_empty() || is_next(&one.1))
                }
                Verdict::Artefact => {
                    method == Method::Slr
                        || method == Method::Lalr
                            && is_next(&one.1)
                            && is_next(&other.1)
                            && one.0 != other.0
                }
                _ => {
                    one.0 == other.0
                        && is_next(&one.1)
                        && is_next(&other.1)
                        && first.symbol == file.start.into()
                }
            };
            assert!(holds, "{text}{:#?}", explainer.describe(&explanation));
            assert!(explainer.describe(&explanation).1.contains('•'));
            is_real |= explanation.verdict != Verdict::Artefact;
            seen[explanation.verdict as usize] += 1;
        }
        let canonical = crate::automaton(&file, Method::Lr1).conflicts().count();
        assert!(automaton.conflicts().count() > 30 || is_real == (canonical > 0), "{text}");
    }
    assert!(seen.iter().all(|&count| count > 5), "{seen:?}");
}

#[test]
fn a_phrase_that_vanishes_in_exponentially_many_steps_is_left_whole() {
    let doubling: String = (0..80).map(|it| format!("e{it}: e{0} e{0};", it + 1)).collect();
    let text = format!("%% s: a e0 'x' | b e0 'x'; a: 'c'; b: 'c'; {doubling} e80: ;");
    assert_eq!(verdicts(&text, Method::Lalr).len(), 1);
}
