//! Mini-Caml's expressions and patterns as terms and formulas.

use super::logic::{Atom, Formula, Function, Term};
use super::problem::Problem;
use crate::solve::plan::{Callee, Operation};
use crate::syntax::{Embedded, Holds, Viewed, Viewing};
use nanoc_languages::matching::{Head, Shape, shape};
use nanoc_languages::prelude::*;
use nanoc_languages::variant::{Constructor, Constructors, spread};
use nanoc_languages::{
    character::Character, ml::spine, module::is_of_library, string::Text, tuple::components,
};

impl Problem<'_> {
    /// The library's functions of integers and booleans are understood. Others are only taken to give
    /// the same result for the same arguments.
    pub fn call(&mut self, callee: Callee, arguments: &[Term]) -> Term {
        use Operation::*;
        let Callee { name: function, is_on_integers } = callee;
        let text = if is_of_library(self.cx, function) { self.cx.text(function) } else { "" };
        let arithmetic =
            |cx: &mut Self, operation, a, b| cx.apply(Function::Arithmetic(operation), &[a, b]);
        let less = |a, b, holds| Formula::Is(Atom::Less(a, b), holds);
        let formula = match (text, arguments) {
            ("+", &[a, b]) => return arithmetic(self, Add, a, b),
            ("-", &[a, b]) => return arithmetic(self, Subtract, a, b),
            ("*", &[a, b]) => return arithmetic(self, Multiply, a, b),
            ("/", &[a, b]) => return arithmetic(self, Quotient, a, b),
            ("mod", &[a, b]) => {
                let quotient = arithmetic(self, Quotient, a, b);
                let multiple = arithmetic(self, Multiply, quotient, b);
                return arithmetic(self, Subtract, a, multiple);
            }
            ("~-" | "abs", &[a]) => {
                let zero = self.terms.constant(Head::Integer(0));
                let negative = arithmetic(self, Subtract, zero, a);
                return if text == "abs" {
                    self.apply(Function::Maximum, &[a, negative])
                } else {
                    negative
                };
            }
            ("max", &[a, b]) if is_on_integers => return self.apply(Function::Maximum, &[a, b]),
            ("min", &[a, b]) if is_on_integers => {
                let (sum, larger) =
                    (arithmetic(self, Add, a, b), self.apply(Function::Maximum, &[a, b]));
                return arithmetic(self, Subtract, sum, larger);
            }
            ("<", &[a, b]) | (">", &[b, a]) if is_on_integers => less(a, b, true),
            (">=", &[a, b]) | ("<=", &[b, a]) if is_on_integers => less(a, b, false),
            ("=", &[a, b]) if is_on_integers => self.equal(a, b),
            ("<>", &[a, b]) if is_on_integers => self.equal(a, b).negated(),
            ("not", &[a]) => self.truth(a).negated(),
            ("&&", &[a, b]) => Formula::all([self.truth(a), self.truth(b)]),
            ("||", &[a, b]) => Formula::any([self.truth(a), self.truth(b)]),
            (_, []) if self.variables.contains_key(&function) => return self.variables[&function],
            _ => return self.apply(Function::Opaque(self.revealed(function)), arguments),
        };
        self.boolean(formula)
    }

    pub fn expression(&mut self, node: Node) -> Term {
        let (cx, (head, arguments)) = (self.cx, spine(self.cx, node));
        let all = |problem: &mut Self, nodes: &[Node]| -> Vec<Term> {
            nodes.iter().map(|&it| deep(|| problem.expression(it))).collect()
        };
        let constant = (cx.get(node).map(|Integer { value }| Head::Integer(value)))
            .or(cx.get(node).map(|Boolean { value }| Head::Boolean(value)))
            .or(cx.get(node).map(|Character { code }| Head::Character(code)))
            .or(cx.get::<Text>(node).map(|it| Head::Text(it.bytes())));
        if let Some(head) = constant {
            self.terms.constant(head)
        } else if let Some(parts) = components(cx, node) {
            let parts = all(self, &parts);
            self.built(Head::Tuple, &parts)
        } else if let Some(Constructor { name }) = cx.get(head) {
            let parts = all(
                self,
                &spread(cx, Constructors::get(cx, name).arity, arguments.first().copied()),
            );
            self.built(Head::Constructor(name), &parts)
        } else if let Some(Viewing { name, argument }) = cx.get(node) {
            let view = &self.catalogue.views[&name];
            let knowns =
                all(self, &spread(cx, view.formals.len() - usize::from(view.has_result), argument));
            let (succeeds, values) = self.instance(name, view.forwards(), &knowns);
            if view.has_result { values[knowns.len()] } else { self.boolean(succeeds) }
        } else if cx.is::<Holds>(node) {
            let formula =
                self.run(&self.catalogue.plans[&node], &[], false, &|_, _| Formula::constant(true));
            self.boolean(formula)
        } else if let Some(Variable { name }) = cx.get(head) {
            let arguments = all(self, &arguments);
            self.call(Callee::of(cx, head, name), &arguments)
        } else {
            self.terms.fresh()
        }
    }

    /// That a value fits some patterns, and then `then` holds.
    pub fn fits(
        &mut self,
        pending: &[(Node, Term)],
        then: &dyn Fn(&mut Self) -> Formula,
    ) -> Formula {
        let (cx, catalogue) = (self.cx, self.catalogue);
        let (Some((&(node, value), rest)), 1..) = (pending.split_first(), self.fuel) else {
            return then(self);
        };
        self.fuel -= 1;
        let onwards =
            |problem: &mut Self, condition: Formula, parts: Vec<(Node, Term)>| {
                condition.and(problem.under(condition.clone(), |it| {
                    deep(|| it.fits(&[&parts, rest].concat(), then))
                }))
            };
        if let Some(Viewed { name, argument }) = cx.get(node) {
            let (succeeds, values) =
                self.instance(name, catalogue.views[&name].backwards(), &[value]);
            return onwards(
                self,
                succeeds,
                spread(cx, values.len() - 1, argument).into_iter().zip(values).collect(),
            );
        } else if cx.is::<Embedded>(node) {
            let plan = &catalogue.plans[&node];
            return self.run(plan, &[(0, value)], false, &|problem, slots| {
                problem
                    .variables
                    .extend(plan.unknowns.iter().map(|&(name, slot)| (name, slots[slot])));
                problem.fits(rest, then)
            });
        }
        match shape(cx, node) {
            Shape::Alias(name, inner) => {
                self.variables.extend(name.zip(Some(value)));
                onwards(self, Formula::constant(true), inner.zip(Some(value)).into_iter().collect())
            }
            Shape::Either(left, right) => {
                let is_left = self.fits(&[(left, value)], &|_| Formula::constant(true));
                let first = onwards(self, Formula::constant(true), vec![(left, value)]);
                let second = self.fits(&[(right, value)], &|problem| {
                    for (own, other) in cx
                        .exports(left)
                        .into_iter()
                        .flat_map(|own| cx.exports(right).into_iter().map(move |it| (own, it)))
                    {
                        let term = problem
                            .variables
                            .get(&other)
                            .copied()
                            .filter(|_| cx.spelling(own) == cx.spelling(other));
                        problem.variables.extend(Some(own).zip(term));
                    }
                    problem.fits(rest, then)
                });
                Formula::any([first, is_left.negated().and(second)])
            }
            Shape::Test(heads, parts) => {
                let (cases, values): (Vec<_>, Vec<_>) =
                    heads.into_iter().map(|it| self.has_head(value, it, parts.len())).unzip();
                let parts = parts
                    .into_iter()
                    .zip(values.concat())
                    .filter_map(|(part, value)| Some((part?, value)));
                onwards(self, Formula::any(cases), parts.collect())
            }
        }
    }
}
