//! Runs the grammar backwards: which production writes a node in a given place, and when brackets
//! are needed.

use super::compose::Syntax;
use super::{Count, Item, Production, Slot, Yields};
use crate::{Class, Node, Tree};
use nanoc_syntax::{Level, Nonterminal, Resolution};
use rustc_hash::FxHashMap;

pub(super) struct Unparser {
    syntax: &'static Syntax,
    rules: Vec<Rule>,
    /// For each nonterminal, itself and those that stand for it with no token added, nearest first.
    chains: Vec<Vec<Nonterminal>>,
    writers: FxHashMap<(Nonterminal, usize), Option<Rule>>,
}

#[derive(Clone, Copy)]
pub(super) struct Rule {
    pub written: &'static Production,
    left: Nonterminal,
    pub level: Option<Level>,
    /// Whether it ends in a phrase that can swallow what follows.
    pub open_ended: bool,
    /// For a rule that only brackets or introduces its one part, the category of that part.
    inner: Option<Nonterminal>,
}

impl Unparser {
    pub fn new(syntax: &'static Syntax) -> Unparser {
        let category = |item: &Item| match item {
            Item::Part { category, .. } => syntax.nonterminal(category),
            _ => None,
        };
        let count = syntax.grammar.nonterminal_count();
        let (mut units, mut endings) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        let mut rules = Vec::new();
        for written in syntax.written().map(|rule| rule.written) {
            let Some(left) = syntax.nonterminal(written.left) else { continue };
            let is_single = |item: &&Item| matches!(item, Item::Part { count: Count::One, .. });
            let inner = written.symbols().find(is_single).and_then(category);
            let inner = inner.filter(|_| matches!(written.yields, Yields::Part));
            let last = written.symbols().next_back().and_then(category);
            endings[left.0].extend(last);
            match inner {
                Some(inner) if written.symbols().count() == 1 => units[left.0].push(inner),
                _ => {
                    let level = written.level.map(|name| syntax.levels[name].0);
                    rules.push((Rule { written, left, level, open_ended: false, inner }, last));
                }
            }
        }
        let complete = |(rule, last): (Rule, Option<Nonterminal>)| {
            let open_ended =
                last.is_some_and(|last| reachable(&endings, last).contains(&rule.left));
            Rule { open_ended, ..rule }
        };
        Unparser {
            syntax,
            rules: rules.into_iter().map(complete).collect(),
            chains: (0..count).map(|from| reachable(&units, Nonterminal(from))).collect(),
            writers: FxHashMap::default(),
        }
    }

    pub fn token_level(&self, literal: &str) -> Option<Level> {
        self.syntax.grammar.level(*self.syntax.literals.get(literal)?)
    }

    /// The rule that writes a `class` in `slot` with no brackets, if there is one.
    fn writer(&mut self, class: &Class, slot: Slot) -> Option<Rule> {
        let key = (slot.category?, class.id());
        if !self.writers.contains_key(&key) {
            self.writers.insert(key, self.find(key.0, |rule| rule.writes(class)));
        }
        self.writers[&key].filter(|rule| self.survives(rule, slot))
    }

    /// The same for a node, which a rule with constants writes only if it has those.
    pub fn writer_of(&mut self, tree: &Tree, node: Node, slot: Slot) -> Option<Rule> {
        let class = tree.class(node);
        let first = self.writer(class, slot)?;
        if first.fits(tree, node) {
            return Some(first);
        }
        let other = self.find(slot.category?, |rule| rule.writes(class) && rule.fits(tree, node));
        other.filter(|rule| self.survives(rule, slot))
    }

    /// Whether the parser would give the rule its own operands, among the neighbours of `slot`.
    fn survives(&self, rule: &Rule, slot: Slot) -> bool {
        let resolve = |production: Option<Level>, token: Option<Level>| {
            self.syntax.grammar.precedences.resolve(production?, token?)
        };
        let operator = rule.written.infix().and_then(|operator| self.token_level(operator));
        let loses_left = slot.left.is_some()
            && operator.is_some()
            && resolve(slot.left, operator) != Some(Resolution::Shift);
        let takes_right = slot.follow.is_some()
            && rule.open_ended
            && resolve(rule.level, slot.follow) != Some(Resolution::Reduce);
        !loses_left && !takes_right
    }

    /// Whether a phrase of category `inner` can stand where an `outer` is expected.
    pub fn admits(&self, outer: Nonterminal, inner: Nonterminal) -> bool {
        self.chains[outer.0].contains(&inner)
    }

    /// The first bracket on a shortest way from `outer` to a category that `fits`.
    pub fn bracket(&self, outer: Nonterminal, fits: impl Fn(Nonterminal) -> bool) -> Option<Rule> {
        let mut ways: Vec<(Nonterminal, Option<Rule>)> = vec![(outer, None)];
        for index in 0.. {
            let (category, first) = *ways.get(index)?;
            if first.is_some() && fits(category) {
                return first;
            }
            for rule in self.rules_for(category) {
                let known = |inner| ways[1..].iter().any(|&(other, _)| other == inner);
                if let Some(inner) = rule.inner.filter(|&inner| !known(inner)) {
                    ways.push((inner, first.or(Some(*rule))));
                }
            }
        }
        None
    }

    pub fn can_write(&self, category: Nonterminal, tree: &Tree, node: Node) -> bool {
        self.find(category, |rule| rule.writes(tree.class(node)) && rule.fits(tree, node)).is_some()
    }

    /// The category of the first rule for a class.
    pub fn home(&self, class: &Class) -> Option<Nonterminal> {
        self.rules.iter().find(|rule| rule.writes(class)).map(|rule| rule.left)
    }

    fn find(&self, category: Nonterminal, wanted: impl Fn(&Rule) -> bool) -> Option<Rule> {
        self.rules_for(category).copied().find(wanted)
    }

    fn rules_for(&self, category: Nonterminal) -> impl Iterator<Item = &Rule> {
        let of = |&left: &Nonterminal| self.rules.iter().filter(move |rule| rule.left == left);
        self.chains[category.0].iter().flat_map(of)
    }
}

impl Rule {
    fn writes(&self, class: &Class) -> bool {
        self.written.class().is_some_and(|own| own.id() == class.id())
    }

    fn fits(&self, tree: &Tree, node: Node) -> bool {
        let Yields::Class(class, constants) = self.written.yields else { return true };
        let word = |field| tree.words[tree.first_field(node) + field];
        constants
            .iter()
            .all(|(name, it)| class().field(name).is_some_and(|at| it.is_in(tree, word(at))))
    }
}

fn reachable(edges: &[Vec<Nonterminal>], from: Nonterminal) -> Vec<Nonterminal> {
    let mut found = vec![from];
    let mut index = 0;
    while let Some(&next) = found.get(index) {
        for successor in &edges[next.0] {
            if !found.contains(successor) {
                found.push(*successor);
            }
        }
        index += 1;
    }
    found
}
