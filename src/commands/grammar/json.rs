//! Conflicts as JSON, one on each line, written as they are explained.

use crate::console::{Console, Exit};
use nanoc_syntax::{Automaton, Derivation, Explainer, Grammar, Overlap, Symbol, Verdict};
use serde_json::Value;

fn name(grammar: &Grammar, symbol: impl Into<Symbol>) -> Value {
    grammar.name(symbol).into()
}

fn tree(grammar: &Grammar, root: &Derivation) -> String {
    let (mut text, mut open) = (String::new(), 0);
    for (depth, node) in root.nodes() {
        text += &"]}".repeat(open - depth);
        text += if text.is_empty() || text.ends_with('[') { "" } else { ", " };
        text += &format!("{{\"symbol\": {}", name(grammar, node.symbol));
        text.extend(node.dot.map(|dot| format!(", \"dot\": {dot}")));
        text += if node.production.is_some() { ", \"children\": [" } else { "}" };
        open = depth + usize::from(node.production.is_some());
    }
    text + &"]}".repeat(open)
}

fn list(
    grammar: &Grammar,
    head: String,
    entries: impl Iterator<Item = (String, [Derivation; 2])>,
    console: &mut Console,
) -> Result<(), Exit> {
    console.print(format!("{{{head}, \"conflicts\": ["))?;
    for (index, (fields, [first, second])) in entries.enumerate() {
        let (joint, first, second) =
            (if index == 0 { "" } else { "," }, tree(grammar, &first), tree(grammar, &second));
        console.print(format!("{joint}\n {{{fields}, \"derivations\": [{first}, {second}]}}"))?;
        console.output.flush().map_err(|error| console.output_failed(&error))?;
    }
    console.print("]}\n")
}

pub(super) fn conflicts(
    grammar: &Grammar,
    automaton: &Automaton,
    counts: [usize; 2],
    mut explainer: Explainer,
    console: &mut Console,
) -> Result<(), Exit> {
    let head = format!(
        "\"states\": {}, \"shift_reduce\": {}, \"reduce_reduce\": {}",
        automaton.state_count(),
        counts[0],
        counts[1]
    );
    let entries = automaton.conflicts().map(|conflict| {
        let explanation = explainer.explain(conflict);
        let kind = if conflict.rival_shifts { "shift/reduce" } else { "reduce/reduce" };
        let (state, token, verdict) = (conflict.state, name(grammar, conflict.token), explanation.verdict);
        let (unifying, verdict) = (verdict == Verdict::Ambiguous, format!("{verdict:?}").to_lowercase());
        let fields = format!(r#""state": {state}, "kind": "{kind}", "token": {token}, "unifying": {unifying}, "verdict": "{verdict}""#);
        (fields, explanation.derivations)
    });
    list(grammar, head, entries, console)
}

pub(super) fn overlaps(
    grammar: &Grammar,
    k: usize,
    overlaps: &[Overlap],
    console: &mut Console,
) -> Result<(), Exit> {
    let entries = overlaps.iter().map(|overlap| {
        let phrase = name(grammar, grammar.production(overlap.productions[0]).left);
        let tokens: Value = overlap.tokens.iter().map(|&it| name(grammar, it)).collect();
        (format!(r#""kind": "predict", "nonterminal": {phrase}, "tokens": {tokens}, "unifying": false"#), overlap.derivations.clone())
    });
    list(grammar, format!("\"k\": {k}"), entries, console)
}
