//! Plans as formulas.

use super::logic::{Atom, Formula, Function, Term};
use super::problem::Problem;
use crate::solve::plan::{Form, Plan, Step, Value};
use nanoc_languages::matching::Head;
use nanoc_languages::prelude::*;
use nanoc_languages::variant::Constructors;

/// What must hold once a plan has found these values for its slots.
pub type Then<'t, 'a> = &'t dyn Fn(&mut Problem<'a>, &[Term]) -> Formula;

/// Sees each `|`: its node, and that both its alternatives succeed.
type Overlaps<'o> = Option<&'o std::cell::RefCell<Vec<(Node, Formula)>>>;

#[derive(Clone, Copy)]
struct Manner<'o> {
    is_exclusive: bool,
    overlaps: Overlaps<'o>,
}

impl<'a> Problem<'a> {
    /// That a plan has a solution for which `then` holds.
    pub fn run(
        &mut self,
        plan: &Plan,
        knowns: &[(usize, Term)],
        is_exclusive: bool,
        then: Then<'_, 'a>,
    ) -> Formula {
        self.start(plan, knowns, Manner { is_exclusive, overlaps: None }, then)
    }

    /// For each `|` of a plan, that the plan comes there and both alternatives succeed.
    pub fn overlaps(&mut self, plan: &Plan, knowns: &[(usize, Term)]) -> Vec<(Node, Formula)> {
        let found = std::cell::RefCell::default();
        self.start(
            plan,
            knowns,
            Manner { is_exclusive: false, overlaps: Some(&found) },
            &|_, _| Formula::constant(true),
        );
        found.into_inner()
    }

    fn start(
        &mut self,
        plan: &Plan,
        knowns: &[(usize, Term)],
        manner: Manner,
        then: Then<'_, 'a>,
    ) -> Formula {
        let mut slots = vec![self.terms.constant(Head::Boolean(true)); plan.slot_count];
        knowns.iter().for_each(|&(slot, term)| slots[slot] = term);
        self.steps(&plan.steps, slots, manner, then)
    }

    fn steps(
        &mut self,
        steps: &[Step],
        mut slots: Vec<Term>,
        manner: Manner,
        then: Then<'_, 'a>,
    ) -> Formula {
        let (Some((step, rest)), 1..) = (steps.split_first(), self.fuel) else {
            return if steps.is_empty() { then(self, &slots) } else { Formula::constant(true) };
        };
        self.fuel -= 1;
        let succeeding = |cx: &mut Self, steps: &[Step], slots: &[Term]| {
            cx.steps(steps, slots.to_vec(), Manner { overlaps: None, ..manner }, &|_, _| {
                Formula::constant(true)
            })
        };
        let condition = match step {
            Step::Set(slot, value) => {
                slots[*slot] = self.value(value, &slots);
                return deep(|| self.steps(rest, slots, manner, then));
            }
            Step::Compare { slots: [left, right], .. } => self.equal(slots[*left], slots[*right]),
            Step::Test(slot) => self.truth(slots[*slot]),
            Step::Unpack(slot, form, parts) => {
                let (condition, values) = self.has_head(slots[*slot], head_of(*form), parts.len());
                parts.iter().zip(values).for_each(|(&part, value)| slots[part] = value);
                condition
            }
            Step::Invoke { view, mode, slots: formals } => {
                let knowns: Vec<Term> =
                    mode.split(formals)[0].iter().map(|&it| slots[it]).collect();
                let (succeeds, values) = self.instance(*view, *mode, &knowns);
                formals.iter().zip(values).for_each(|(&slot, value)| slots[slot] = value);
                succeeds
            }
            Step::Not(inner) => succeeding(self, inner, &slots).negated(),
            Step::Fail => return Formula::constant(false),
            Step::Either(either) => {
                let [first, second] =
                    either.branches.each_ref().map(|it| succeeding(self, it, &slots));
                // Where both are taken, they overlap only in a solution that they share.
                let overlap = if either.takes_both && either.claim.is_some() {
                    let plain = Manner { overlaps: None, ..manner };
                    self.steps(&either.branches[0], slots.clone(), plain, &|cx, one| {
                        cx.steps(&either.branches[1], slots.clone(), plain, &|cx, other| {
                            Formula::all(
                                either.solved.iter().map(|&it| cx.equal(one[it], other[it])),
                            )
                        })
                    })
                } else {
                    first.and(second.clone())
                };
                if let Some((overlaps, node)) = manner.overlaps.zip(either.claim) {
                    overlaps.borrow_mut().push((node, self.context.path.and(overlap.clone())));
                }
                let claim =
                    (manner.is_exclusive && either.claim.is_some()).then(|| overlap.negated());
                if either.solved.is_empty() && manner.overlaps.is_none() {
                    Formula::all(claim.into_iter().chain([Formula::any([first, second])]))
                } else {
                    let onwards = |cx: &mut Self, slots: &[Term]| {
                        cx.steps(rest, slots.to_vec(), manner, then)
                    };
                    let one =
                        deep(|| self.steps(&either.branches[0], slots.clone(), manner, &onwards));
                    let is_tried =
                        if either.takes_both { Formula::constant(true) } else { first.negated() };
                    let other = deep(|| self.steps(&either.branches[1], slots, manner, &onwards));
                    return Formula::all(
                        claim.into_iter().chain([Formula::any([one, is_tried.and(other)])]),
                    );
                }
            }
        };
        condition
            .and(self.under(condition.clone(), |cx| deep(|| cx.steps(rest, slots, manner, then))))
    }

    fn value(&mut self, value: &Value, slots: &[Term]) -> Term {
        let operands: Vec<Term> = value.slots().into_iter().map(|it| slots[it]).collect();
        match value {
            Value::Copy(_) => operands[0],
            Value::Call(function, _) => self.call(*function, &operands),
            Value::Apply(..) => self.apply(Function::Part(Head::Lazy, 1), &operands),
            Value::Build(form, _) => self.built(head_of(*form), &operands),
            Value::Arithmetic(operation, ..) => {
                self.apply(Function::Arithmetic(*operation), &operands)
            }
            Value::Expression(node, used) => {
                self.variables.extend(used.iter().map(|it| it.0).zip(operands));
                self.expression(*node)
            }
        }
    }

    /// A signature repeats the constructors of its module under other names.
    fn canonical(&mut self, head: Head) -> Head {
        let Head::Constructor(name) = head else { return head };
        let info = Constructors::get(self.cx, name);
        let key = (self.cx.text(info.original), info.form, info.family.as_ref().map(|it| it.len()));
        Head::Constructor(*self.constructors.entry(key).or_insert(name))
    }

    pub fn built(&mut self, head: Head, parts: &[Term]) -> Term {
        let head = self.canonical(head);
        self.apply(Function::Constructor(head), parts)
    }

    /// That a value has a head, and its parts if so.
    pub fn has_head(&mut self, value: Term, head: Head, arity: usize) -> (Formula, Vec<Term>) {
        let head = self.canonical(head);
        if self.terms.head(value) == Some(&head) {
            return (Formula::constant(true), self.terms.all[value].1.clone());
        }
        let siblings: Vec<(Head, usize)> = match &head {
            Head::Tuple | Head::Lazy | Head::Record(_) => vec![(head.clone(), arity)],
            Head::Boolean(_) => vec![(Head::Boolean(false), 0), (Head::Boolean(true), 0)],
            Head::Constructor(name) => {
                let family =
                    Constructors::get(self.cx, *name).family.iter().flat_map(|it| it.iter());
                family
                    .map(|&it| (Head::Constructor(it), Constructors::get(self.cx, it).arity))
                    .collect()
            }
            _ => Vec::new(),
        };
        if !siblings.is_empty() && self.covered.insert(value) {
            let cases = Formula::any(
                siblings.into_iter().map(|(head, arity)| self.has_head(value, head, arity).0),
            );
            self.axioms.push(cases);
        }
        let parts: Vec<Term> =
            (0..arity).map(|it| self.apply(Function::Part(head.clone(), it), &[value])).collect();
        let whole = self.built(head, &parts);
        (self.equal(value, whole), parts)
    }

    pub fn apply(&mut self, function: Function, arguments: &[Term]) -> Term {
        arguments.iter().for_each(|&it| self.define(it));
        self.terms.make(function, arguments)
    }

    pub fn equal(&mut self, left: Term, right: Term) -> Formula {
        [left, right].into_iter().for_each(|it| self.define(it));
        Formula::Is(Atom::Equal(left, right), true)
    }

    /// A boolean that is only tested needs no term, so one gets its axiom only when it is used otherwise.
    fn define(&mut self, term: Term) {
        if let Some((formula, is_defined @ false)) = self.truths.get_mut(&term) {
            *is_defined = true;
            let cases = [(formula.negated(), false), (formula.clone(), true)];
            let cases = cases.map(|(case, value)| {
                case.and(Formula::Is(
                    Atom::Equal(term, self.terms.constant(Head::Boolean(value))),
                    true,
                ))
            });
            self.axioms.push(Formula::any(cases));
        }
    }

    pub fn boolean(&mut self, formula: Formula) -> Term {
        let term = self.terms.fresh();
        self.truths.insert(term, (formula, false));
        term
    }

    pub fn truth(&mut self, term: Term) -> Formula {
        self.truths
            .get(&term)
            .map(|it| it.0.clone())
            .unwrap_or_else(|| self.has_head(term, Head::Boolean(true), 0).0)
    }
}

fn head_of(form: Form) -> Head {
    form.map_or(Head::Tuple, Head::Constructor)
}
