//! From a term to goals, each of which relates only variables: `r = Some (n + 1)` becomes
//! `r = Some a`, `a = n + b` and `b = 1`.

use super::Catalogue;
use super::plan::{Callee, Form, Slot, Value};
use crate::findings::finding;
use crate::syntax::*;
use crate::typing::arguments;
use nanoc_languages::prelude::*;
use nanoc_languages::variant::Constructors;
use rustc_hash::FxHashMap;

pub enum Goal {
    Same(Slot, Slot),
    /// A value that can only be computed forwards.
    Is(Slot, Value),
    True(Slot),
    Shape(Slot, Form, Vec<Slot>),
    /// The first is made of the other two.
    Sum([Slot; 3]),
    Product([Slot; 3]),
    Relate(Name, Vec<Slot>),
    /// With the node of the operator.
    Choice([Vec<Goal>; 2], Node),
    Not(Vec<Goal>),
    NotAll(Vec<Slot>),
}

impl Value {
    pub fn slots(&self) -> Vec<Slot> {
        match self {
            Value::Copy(slot) => vec![*slot],
            Value::Expression(_, used) => used.iter().map(|it| it.1).collect(),
            Value::Call(_, slots) | Value::Build(_, slots) => slots.clone(),
            Value::Arithmetic(_, left, right) => vec![*left, *right],
            Value::Apply(function, slots) => [&[*function], &slots[..]].concat(),
        }
    }
}

impl Goal {
    pub fn slots(&self) -> Vec<Slot> {
        match self {
            Goal::Same(left, right) => vec![*left, *right],
            Goal::Is(slot, value) => [vec![*slot], value.slots()].concat(),
            Goal::True(slot) => vec![*slot],
            Goal::Shape(slot, _, parts) => [&[*slot], &parts[..]].concat(),
            Goal::Sum(slots) | Goal::Product(slots) => slots.to_vec(),
            Goal::Relate(_, slots) | Goal::NotAll(slots) => slots.clone(),
            Goal::Choice(branches, _) => {
                branches.iter().flatten().flat_map(|it| deep(|| it.slots())).collect()
            }
            Goal::Not(goals) => goals.iter().flat_map(|it| deep(|| it.slots())).collect(),
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Variable {
    pub name: Option<Name>,
    /// The term or the formal that gives it its type.
    pub typed_as: Option<Node>,
    pub constant: Option<i64>,
}

pub struct Flattener<'a> {
    pub cx: &'a Program,
    pub catalogue: &'a Catalogue,
    pub variables: Vec<Variable>,
    pub slots: FxHashMap<Name, Slot>,
    pub goals: Vec<Goal>,
    pub equalities: FxHashMap<i64, Name>,
}

/// One side of an equation.
#[derive(Clone, Copy)]
pub enum Side {
    Slot(Slot),
    Term(Node),
}

impl Flattener<'_> {
    pub fn add(&mut self, name: Option<Name>, typed_as: Option<Node>) -> Slot {
        self.slots.extend(name.zip(Some(self.variables.len())));
        self.variables.push(Variable { name, typed_as, constant: None });
        self.variables.len() - 1
    }

    fn nested(&mut self, flatten: impl FnOnce(&mut Self)) -> Vec<Goal> {
        let outer = std::mem::take(&mut self.goals);
        deep(|| flatten(self));
        std::mem::replace(&mut self.goals, outer)
    }

    /// Handles the terms that join others, for formulas and for patterns alike.
    fn connect(&mut self, node: Node, each: &dyn Fn(&mut Self, Node)) -> bool {
        let (cx, Some(Joined { left, right })) = (self.cx, self.cx.get(node)) else { return false };
        if cx.is::<AnyOf>(node) || cx.is::<OneOf>(node) {
            let branches = [left, right].map(|side| self.nested(|it| each(it, side)));
            self.goals.push(Goal::Choice(branches, node));
        } else if cx.is::<Where>(node) || cx.is::<Both>(node) {
            deep(|| each(self, left));
            deep(|| if cx.is::<Where>(node) { self.formula(right) } else { each(self, right) });
        } else {
            return false;
        }
        true
    }

    pub fn formula(&mut self, node: Node) {
        let cx = self.cx;
        let relation =
            cx.get::<Built>(node).and_then(|it| Some((self.catalogue.views.get(&it.name)?, it)));
        let found = finding(cx, node);
        let bridge = found.equality.filter(|_| cx.is::<Equals>(node));
        let bridge = bridge.map(|number| (self.equalities[&number], found.is_swapped));
        if self.connect(node, &Self::formula) {
        } else if let (Some(Equals { left, right }), None) = (cx.get(node), bridge) {
            self.equation(Side::Term(left), right);
        } else if let Some((view, is_swapped)) = bridge {
            let mut sides = cx.children(node);
            sides.rotate_left(usize::from(is_swapped));
            self.over(&sides, |slots| Goal::Relate(view, slots));
        } else if let Some(Negation { inner }) = cx.get(node) {
            let goals = self.nested(|it| it.formula(inner));
            self.goals.push(Goal::Not(goals));
        } else if let Some(NotAll { parts }) = cx.get(node) {
            self.over(&parts, Goal::NotAll);
        } else if let Some((view, Built { name, argument })) =
            relation.filter(|it| !it.0.has_result)
        {
            self.over(&self.spread(view.formals.len(), argument), |slots| {
                Goal::Relate(name, slots)
            });
        } else {
            self.over(&[node], |slots| Goal::True(slots[0]));
        }
    }

    /// One `_` stands for all the arguments.
    fn spread(&self, arity: usize, argument: Option<Node>) -> List<Node> {
        let given = arguments(self.cx, arity, argument);
        if given.len() == arity { given } else { List::from_elem(given[0], arity) }
    }

    /// A goal over the values of some terms. It comes before theirs, so matching goes from the top down.
    fn over(&mut self, terms: &[Node], goal: impl FnOnce(Vec<Slot>) -> Goal) {
        let own = |it: &Self, term| {
            it.cx.get::<Mention>(term).and_then(|mention| it.slots.get(&mention.name).copied())
        };
        let slots: Vec<Slot> = terms
            .iter()
            .map(|&term| own(self, term).unwrap_or_else(|| self.add(None, Some(term))))
            .collect();
        self.goals.push(goal(slots.clone()));
        for (&term, slot) in terms.iter().zip(slots) {
            self.variables[slot].typed_as.get_or_insert(term);
            if own(self, term).is_none() {
                deep(|| self.equation(Side::Slot(slot), term));
            }
        }
    }

    pub fn equation(&mut self, left: Side, right: Node) {
        let cx = self.cx;
        let parts = |term| cx.get::<Several>(term).map(|it| it.parts);
        match left {
            // Tuples are compared part by part, so that each side may hold unknowns.
            Side::Term(term)
                if parts(term).is_some()
                    && self.connect(right, &|it, right| it.equation(left, right)) => {}
            Side::Term(term) if parts(term).is_some() && parts(right).is_some() => {
                let pairs =
                    parts(term).into_iter().flatten().zip(parts(right).into_iter().flatten());
                pairs.for_each(|(left, right)| deep(|| self.equation(Side::Term(left), right)));
            }
            Side::Term(term) => {
                let own = cx.get::<Mention>(term).and_then(|it| self.slots.get(&it.name).copied());
                let slot = own.unwrap_or_else(|| self.add(None, Some(term)));
                self.variables[slot].typed_as.get_or_insert(term);
                own.is_none().then(|| self.equation(Side::Slot(slot), term));
                self.equation(Side::Slot(slot), right);
            }
            Side::Slot(_) if self.connect(right, &|it, right| it.equation(left, right)) => {}
            Side::Slot(slot) => self.value(slot, right),
        }
    }

    fn value(&mut self, slot: Slot, node: Node) {
        let cx = self.cx;
        if let Some(Mention { name }) = cx.get(node) {
            let outside = Goal::Is(slot, Value::Call(Callee::of(cx, node, name), Vec::new()));
            self.goals
                .push(self.slots.get(&name).map_or(outside, |&other| Goal::Same(slot, other)));
        } else if let Some(Given { value }) = cx.get(node) {
            let names = cx.descendants(value).flat_map(|it| cx.uses(it));
            let mut used: Vec<(Name, Slot)> =
                names.filter_map(|it| Some((it, *self.slots.get(&it)?))).collect();
            used.sort_unstable();
            used.dedup();
            let is_temporary = self.variables[slot].typed_as == Some(node);
            self.variables[slot].constant =
                cx.get::<Integer>(value).map(|it| it.value).filter(|_| is_temporary);
            self.goals.push(Goal::Is(slot, Value::Expression(value, used)));
        } else if let Some(Built { name, argument }) = cx.get(node) {
            match self.catalogue.views.get(&name) {
                Some(view) => self.over(&self.spread(view.formals.len() - 1, argument), |slots| {
                    Goal::Relate(name, [slots, vec![slot]].concat())
                }),
                None => self
                    .over(&self.spread(Constructors::get(cx, name).arity, argument), |slots| {
                        Goal::Shape(slot, Some(name), slots)
                    }),
            }
        } else if let Some(Several { parts }) = cx.get(node) {
            self.over(&parts, |slots| Goal::Shape(slot, None, slots));
        } else if let Some(Called { function, arguments }) = cx.get(node) {
            let nanoc_languages::atom::Variable { name } = cx.read(function);
            let callee = Callee::of(cx, function, name);
            match self.slots.get(&name).copied() {
                Some(own) => {
                    self.over(&arguments, |slots| Goal::Is(slot, Value::Apply(own, slots)))
                }
                None => self.over(&arguments, |slots| Goal::Is(slot, Value::Call(callee, slots))),
            }
        } else if let Some(Joined { left, right }) = cx.get(node) {
            self.over(&[left, right], |slots| match (cx.is::<Plus>(node), cx.is::<Minus>(node)) {
                (true, _) => Goal::Sum([slot, slots[0], slots[1]]),
                (_, true) => Goal::Sum([slots[0], slot, slots[1]]),
                _ => Goal::Product([slot, slots[0], slots[1]]),
            });
        }
    }
}
