//! A model as values in the syntax of the source.

use super::logic::{Atom, Formula, Term};
use super::problem::Problem;
use super::tableau::Branch;
use nanoc_languages::matching::Head;
use nanoc_languages::record::Fields;
use rustc_hash::FxHashMap;

pub struct Example<'p> {
    problem: &'p Problem<'p>,
    branch: Branch<'p>,
    /// By class.
    integers: FxHashMap<Term, i128>,
}

impl<'p> Example<'p> {
    pub fn of_branch(problem: &'p Problem, branch: Branch<'p>) -> Self {
        Example { problem, branch, integers: FxHashMap::default() }
    }

    /// To the solver every value is an integer, so the equations that hold tell the structure.
    pub fn of_values(problem: &'p Problem, formula: &Formula, values: &[i128]) -> Self {
        let (terms, mut branch) = (&problem.terms, Branch::new(&problem.terms));
        formula.each_atom(&mut |atom| match atom {
            Atom::Equal(left, right) if values[left] == values[right] => {
                _ = branch.merge(left, right)
            }
            _ => {}
        });
        branch.close();
        let integers = terms
            .numbers_in(formula)
            .into_iter()
            .map(|it| (branch.class(it), values[it]))
            .collect();
        Example { problem, branch, integers }
    }

    pub fn show(&self, term: Term) -> String {
        self.write(term, &[], false)
    }

    /// A model may be cyclic, so `around` has the classes that are being written.
    fn write(&self, term: Term, around: &[Term], is_argument: bool) -> String {
        let (Problem { cx, terms, catalogue, .. }, class) = (self.problem, self.branch.class(term));
        let all = |parts: &[Term], is_argument| {
            parts
                .iter()
                .map(|&it| self.write(it, &[around, &[class]].concat(), is_argument))
                .collect::<Vec<_>>()
        };
        let enclosed = |text: String, is_loose: bool| {
            if is_argument && is_loose { format!("({text})") } else { text }
        };
        let applied = |name: &str, parts: &[Term]| match parts {
            [] => name.to_owned(),
            [_] => enclosed(format!("{name} {}", all(parts, true)[0]), true),
            _ if name == "::" => {
                enclosed(format!("{} :: {}", all(parts, true)[0], all(parts, false)[1]), true)
            }
            _ => enclosed(format!("{name} ({})", all(parts, false).join(", ")), true),
        };
        let built =
            self.branch.built(term).and_then(|it| Some((terms.head(it)?, &terms.all[it].1)));
        let viewed = self.problem.instances.iter().find(|it| {
            let view = &catalogue.views[&it.view];
            view.has_result
                && it.mode == view.backwards()
                && self.branch.class(it.values[it.values.len() - 1]) == class
                && self.branch.truth(&it.succeeds) == Some(true)
        });
        match (built, self.integers.get(&class), viewed) {
            _ if around.len() > 8 || around.contains(&class) => "_".to_owned(),
            (Some((Head::Integer(value), _)), ..) => enclosed(value.to_string(), *value < 0),
            (_, Some(value), _) => enclosed(value.to_string(), *value < 0),
            (Some((head, parts)), ..) => match head {
                Head::Constructor(name) => applied(cx.text(*name), parts),
                Head::Lazy => applied("lazy", parts),
                Head::Array(_) => format!("[|{}|]", all(parts, false).join("; ")),
                Head::Record(field) => {
                    let entries = Fields::get(cx, *field).all.iter().zip(all(parts, false));
                    format!(
                        "{{ {} }}",
                        entries
                            .map(|(it, value)| format!("{} = {value}", cx.text(it.0)))
                            .collect::<Vec<_>>()
                            .join("; ")
                    )
                }
                Head::Boolean(value) => value.to_string(),
                Head::Character(code) => format!("'{}'", (*code as u8).escape_ascii()),
                Head::Text(bytes) => format!("\"{}\"", bytes.escape_ascii()),
                Head::Float(bits) => format!("{:?}", f64::from_bits(*bits as u64)),
                _ => format!("({})", all(parts, false).join(", ")),
            },
            (.., Some(instance)) => {
                applied(cx.text(instance.view), &instance.values[..instance.values.len() - 1])
            }
            _ => "_".to_owned(),
        }
    }
}
