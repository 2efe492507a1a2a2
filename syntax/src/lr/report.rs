//! The states as text, after the model of ML-Yacc's `.desc` files.

use super::{Action, Automaton, Conflict};
use crate::{ProductionId, Symbol, Terminal};
use fixedbitset::FixedBitSet;
use std::fmt::{self, Write};

impl Automaton {
    /// The conflicts, the numbered rules, and each state with its items and actions.
    pub fn report(&self) -> String {
        let mut text = String::new();
        _ = self.write_report(&mut text);
        text
    }

    /// The useful productions that no state reduces by, because they lose every conflict.
    pub fn never_reduced(&self) -> Vec<ProductionId> {
        let mut reduced = FixedBitSet::with_capacity(self.accept.0 + 1);
        reduced.insert(self.accept.0);
        for action in self.reachable().flat_map(|(_, state)| state.actions().into_values()) {
            if let Action::Reduce(production) = action {
                reduced.insert(production.0);
            }
        }
        self.grammar.live().map(|it| it.0).filter(|it| !reduced[it.0]).collect()
    }

    fn write_conflict(&self, out: &mut String, conflict: Conflict) -> fmt::Result {
        let (state, token) = (conflict.state, self.grammar.name(conflict.token));
        let (reduce, rival) = (conflict.reduce.0 + 1, conflict.rival.0 + 1);
        match conflict.rival_shifts {
            true => writeln!(
                out,
                "conflict in state {state} on {token}: shift, or reduce by rule {reduce}"
            ),
            false => writeln!(
                out,
                "conflict in state {state} on {token}: reduce by rule {reduce}, or by rule {rival}"
            ),
        }
    }

    fn write_report(&self, out: &mut String) -> fmt::Result {
        let grammar = &self.grammar;
        self.conflicts().try_for_each(|conflict| self.write_conflict(out, conflict))?;
        out.push_str(if out.is_empty() { "" } else { "\n" });
        for (id, _) in grammar.productions().filter(|it| it.0 != self.accept) {
            writeln!(out, "rule {}: {}", id.0 + 1, grammar.describe(id))?;
        }
        let number = |state: usize| self.states[state].number.unwrap_or(state);
        for (index, state) in self.reachable() {
            writeln!(out, "\nstate {}", number(index))?;
            self.conflicts_in(index).into_iter().try_for_each(|it| self.write_conflict(out, it))?;
            let predicted = &state.items[state.kernel_size..];
            let empty = predicted.iter().filter(|item| item.next(grammar).is_none());
            for item in state.kernel().iter().chain(empty) {
                writeln!(out, "    {}", item.describe(grammar))?;
            }
            let mut rows: Vec<(Symbol, String)> = Vec::new();
            for (token, action) in state.actions() {
                let text = match action {
                    Action::Reject => "error, by precedence".to_owned(),
                    Action::Shift(next) => format!("shift {}", number(next)),
                    Action::Reduce(production) => format!("reduce by rule {}", production.0 + 1),
                };
                rows.push((token.into(), text));
            }
            let gotos = state.moves().filter(|it| it.0.nonterminal().is_some());
            rows.extend(gotos.map(|(symbol, next)| (symbol, format!("go to {}", number(next)))));
            if state.items[0].production() == self.accept && state.items[0].dot() == 2 {
                rows.push((Terminal::END.into(), "accept".to_owned()));
            }
            let width = rows.iter().map(|it| grammar.name(it.0).chars().count()).max().unwrap_or(0);
            writeln!(out)?;
            for (symbol, text) in rows {
                writeln!(
                    out,
                    "    {:width$}  {text}",
                    grammar.name(symbol),
                    width = width.min(40)
                )?;
            }
        }
        Ok(())
    }
}
