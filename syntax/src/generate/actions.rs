//! Actions as functions.

use super::{ALLOW, Generator};
use crate::read::{Rule, Text, code};
use crate::{Dialect, Problem, Production, Specification, Symbol};
use std::collections::BTreeSet;

pub(super) struct Action {
    body: String,
    /// For an action in the middle of a rule, the values that it borrows: how far down the stack
    /// each is, from 1, and its symbol.
    pub borrowed: BTreeSet<(usize, Symbol)>,
}

pub(super) fn translate(file: &Specification) -> Result<Vec<Action>, Vec<Problem>> {
    let mut problems = Vec::new();
    let rules = file.grammar.productions().map(|it| it.1).zip(&file.rules);
    let actions = rules.filter_map(|(production, rule)| {
        let action = match rule.action {
            Some(code) => written(file, production, rule, code),
            None => default(file, production, rule),
        };
        action.map_err(|problem| problems.push(problem)).ok()
    });
    let actions = actions.collect();
    if problems.is_empty() { Ok(actions) } else { Err(problems) }
}

fn default(file: &Specification, production: &Production, rule: &Rule) -> Result<Action, Problem> {
    let body = match file.tag(production.left) {
        None => "",
        tag if production.right.first().is_some_and(|&first| file.tag(first) == tag) => "yy1",
        Some(tag) => {
            return Err(Problem::new(
                rule.place.clone(),
                format!("this rule needs an action that makes its `{tag}`"),
            ));
        }
    };
    Ok(Action { body: body.to_owned(), borrowed: BTreeSet::new() })
}

/// What follows a `$`: `$`, a number, a name or `[name]`, perhaps after a `<type>`. Returns it and
/// its length.
fn reference(text: &str) -> (&str, usize) {
    let tag = if text.starts_with('<') { text.find('>').map_or(0, |it| it + 1) } else { 0 };
    let rest = &text[tag..];
    let word =
        rest.len() - rest.trim_start_matches(|it: char| it.is_alphanumeric() || it == '_').len();
    match rest.strip_prefix('[').and_then(|it| it.split_once(']')) {
        Some((name, _)) => (name, tag + name.len() + 2),
        None if rest.starts_with('$') => ("$", tag + 1),
        None => (&rest[..word], tag + word),
    }
}

fn written(
    file: &Specification,
    production: &Production,
    rule: &Rule,
    code: Text,
) -> Result<Action, Problem> {
    let symbols = rule.before.as_deref().unwrap_or(&production.right);
    let (mut body, mut borrowed, mut assigns) = (String::new(), BTreeSet::new(), false);
    let (text, mut copied, mut at) = (code.text, 0, 0);
    while at < text.len() {
        if text.as_bytes()[at] != b'$' {
            at = code::opaque(text, at, Dialect::Yacc).ok().flatten().unwrap_or(at + 1);
            continue;
        }
        let (name, length) = reference(&text[at + 1..]);
        let place = Text { text: &text[at..at + 1 + length], start: code.start + at };
        let named: Vec<usize> = (0..rule.labels.len())
            .filter(|&it| rule.labels[it] == name && !name.is_empty())
            .collect();
        let position = match (name.parse(), &named[..]) {
            _ if name == "$" => 0,
            (Ok(position), _) if (1..=symbols.len()).contains(&position) => position,
            (_, &[position]) => position,
            (_, []) => {
                return Err(
                    place.problem(format!("`{}` is no symbol before this action", place.text))
                );
            }
            _ => return Err(place.problem(format!("`{}` could be several symbols", place.text))),
        };
        let symbol = position.checked_sub(1).map_or(production.left.into(), |it| symbols[it]);
        if file.tag(symbol).is_none() {
            let name = file.grammar.name(symbol);
            return Err(place.problem(format!(
                "`{}` has no value, because {name} has no `<type>`",
                place.text
            )));
        }
        body += &text[copied..at];
        assigns |= position == 0;
        if position > 0 && rule.before.is_some() {
            borrowed.insert((symbols.len() + 1 - position, symbol));
            body += &format!("(*yy_below{})", symbols.len() + 1 - position);
        } else {
            body += &format!("yy{position}");
        }
        at += 1 + length;
        copied = at;
    }
    body += &text[copied..];
    let body = match file.tag(production.left) {
        Some(tag) if assigns => format!("let mut yy0: {tag};\n    {{{body}\n    }};\n    yy0"),
        Some(_) => body.trim().to_owned(),
        None => format!("{{{body}\n    }};"),
    };
    Ok(Action { body, borrowed })
}

impl Generator<'_, '_> {
    pub(super) fn borrowed_parameters(&self, borrowed: &BTreeSet<(usize, Symbol)>) -> String {
        borrowed
            .iter()
            .map(|&(depth, it)| format!("yy_below{depth}: &mut {}, ", self.type_of(it)))
            .collect()
    }

    pub(super) fn action_functions(&self) -> String {
        let grammar = &self.file.grammar;
        let function = |((id, production), action): ((_, &Production), &Action)| {
            let value = |(position, &it): (usize, &Symbol)| {
                format!("mut yy{position}: {}, ", self.type_of(it))
            };
            let values: String = (1..).zip(&production.right).map(value).collect();
            let (borrowed, result) =
                (self.borrowed_parameters(&action.borrowed), self.type_of(production.left));
            format!(
                "\n// {}\n{ALLOW}\n#[inline]\nfn yy_action{}<'input>({}{borrowed}{values}) -> {result} {{\n    {}\n}}\n",
                super::states::comment(&grammar.describe(id)),
                id.0,
                self.parameters,
                action.body
            )
        };
        grammar.productions().zip(&self.actions).map(function).collect()
    }
}
