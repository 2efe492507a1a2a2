//! How much an expression needs of each variable, after Reynaud, Scherer and Yallop, "A practical
//! mode system for recursive definitions" (2021). A scope is visited before its definitions, so
//! that a definition is needed as much as its variables are.

use super::*;
use crate::cond::If;
use crate::label::Argument;
use crate::lazy::Suspension;
use crate::matching::{Arm, Handle, Match, Raised, Shape, shape};
use crate::ml::{Evaluation, Group, Named, Universal, spine};
use crate::module::elaboration::{Owner, meaning, owner};
use crate::module::{Define, Functor, ModulePath, Open, Struct, is_predefined};
use crate::record::{Entry, is_flat};
use crate::typed::Unknown;

/// From the least demanding.
#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
pub(super) enum Mode {
    /// In a function or a suspension.
    Delayed,
    /// In a new block, or thrown away.
    Stored,
    Returned,
    Inspected,
}

use Mode::{Delayed, Inspected, Returned, Stored};

impl Mode {
    /// That of a part which has the mode `inner` within an expression that has this one.
    fn around(self, inner: Mode) -> Mode {
        match (self, inner) {
            (Inspected | Delayed, _) | (Stored, Returned) => self,
            _ => inner,
        }
    }
}

/// What an expression does with variables.
#[derive(Default)]
pub(super) struct Uses {
    strongest: FxHashMap<Name, (Mode, Node)>,
    /// The mode that each definition has been visited in.
    visited: FxHashMap<Node, Mode>,
}

impl Uses {
    pub fn of(cx: &mut Checker, value: Node) -> Uses {
        let mut uses = Uses::default();
        uses.visit(cx, value, Returned);
        uses
    }

    /// The most demanding use of a variable, and where it is.
    pub fn strongest(&self, name: Name) -> Option<(Mode, Node)> {
        self.strongest.get(&name).copied()
    }

    fn visit(&mut self, cx: &mut Checker, node: Node, mode: Mode) {
        deep(|| match UNWRAPPED.case(cx, node)(cx, node) {
            Some(inner) => self.visit(cx, inner, mode),
            None => VISIT.case(cx, node)(cx, node, self, mode),
        })
    }

    fn visit_all(&mut self, cx: &mut Checker, nodes: &[Node], mode: Mode) {
        nodes.iter().for_each(|&node| self.visit(cx, node, mode))
    }

    /// To name a member is to look into the modules around it.
    fn note(&mut self, cx: &Program, name: Name, mention: Node, mode: Mode) {
        if self.strongest(name).is_none_or(|known| known.0 < mode) {
            self.strongest.insert(name, (mode, mention));
        }
        if let Some(Owner::Member(module, _)) = owner(cx, name) {
            deep(|| self.note(cx, module, mention, mode.around(Inspected)));
        }
    }

    /// What is needed of a value that has these names. It is computed even if they are not used.
    fn of_names(&self, names: &[Name]) -> Mode {
        names.iter().filter_map(|&it| self.strongest(it)).map(|it| it.0).fold(Stored, Mode::max)
    }

    fn of_pattern(&self, cx: &Program, pattern: Node) -> Mode {
        if takes_apart(cx, pattern) { Inspected } else { self.of_names(&cx.exports(pattern)) }
    }

    /// Returns whether a definition is needed more than was known.
    fn visit_binding(&mut self, cx: &mut Checker, binding: Node, outer: Mode) -> bool {
        let Binding { pattern, value } = cx.read(binding);
        let mode = outer.around(self.of_pattern(cx, pattern));
        let is_news = self.visited.get(&binding).is_none_or(|&known| known < mode);
        if is_news {
            self.visited.insert(binding, mode);
            self.visit(cx, value, mode);
        }
        is_news
    }
}

type Visiting = fn(&mut Checker, Node, &mut Uses, Mode);

/// Notes the uses within a node that is used in some mode. By default it may look at all its parts.
static VISIT: Operator<Visiting> =
    Operator::<Visiting>::new("visit-uses", "recursive-value", Phrase::class).with_default(
        |cx, node, uses, mode| {
            let is_block = cx.is::<Expr>(node) && BLOCK_SHAPE.case(cx, node)(cx, node).is_some();
            let mode = mode.around(if is_block { Stored } else { Inspected });
            cx.uses(node).into_iter().for_each(|name| uses.note(cx, name, node, mode));
            let parts = cx.children(node);
            uses.visit_all(cx, &parts, mode)
        },
    );

#[cases(VISIT, recursive-value)]
fn visit(cx: &mut Checker, node: Node, uses: &mut Uses, mode: Mode) {
    match node {
        Variable { name } | ModulePath { name } => uses.note(cx, name, node, mode),
        Fun { parameter, body } => uses.visit_all(cx, &[parameter, body], mode.around(Delayed)),
        // OCaml does not suspend a variable.
        Suspension { thunk: Fun { body: body @ Variable { .. }, .. } } => {
            uses.visit(cx, body, mode)
        }
        Apply { function, argument } if is_ref(cx, function) => {
            uses.visit(cx, argument, mode.around(Stored))
        }
        Apply { .. } if is_postponed_call(cx, node) => {
            let (function, arguments) = spine(cx, node);
            let passed = cx.extension::<Arrangement>(node).map_or(0, |it| {
                let is_given =
                    |it: &&Passing| matches!(it, Passing::Given(_) | Passing::Wrapped(_));
                it.parameters.iter().filter(is_given).count()
            });
            // Any others are those of an inner call, which is made at once.
            let (earlier, own) = arguments.split_at(arguments.len().saturating_sub(passed));
            uses.visit(
                cx,
                function,
                mode.around(if earlier.is_empty() { Stored } else { Inspected }),
            );
            uses.visit_all(cx, earlier, mode.around(Inspected));
            uses.visit_all(cx, own, mode.around(Stored))
        }
        Argument { value, .. } | Entry { value, .. } => uses.visit(cx, value, mode),
        Array { elements } => {
            let inner = if may_hold_floats(cx, node) { Inspected } else { Stored };
            uses.visit_all(cx, &elements, mode.around(inner))
        }
        Record { base, entries } => {
            let inner = if is_flat(cx, &entries) { Inspected } else { Stored };
            uses.visit_all(cx, base.as_slice(), mode.around(Inspected));
            uses.visit_all(cx, &entries, mode.around(inner))
        }
        If { condition, yes, no } => {
            uses.visit(cx, condition, mode.around(Inspected));
            uses.visit_all(cx, &[yes, no], mode)
        }
        Sequence { first, second } => {
            uses.visit(cx, first, mode.around(Stored));
            uses.visit(cx, second, mode)
        }
        WhileLoop { condition, body } => {
            uses.visit(cx, condition, mode.around(Inspected));
            uses.visit(cx, body, mode.around(Stored))
        }
        ForLoop { first, last, body, .. } => {
            uses.visit_all(cx, &[first, last], mode.around(Inspected));
            uses.visit(cx, body, mode.around(Stored))
        }
        Match { subject, arms } => {
            uses.visit_all(cx, &arms, mode);
            let patterns = arms.iter().map(|&it| cx.read::<Arm>(it).pattern);
            let inner = patterns.map(|it| uses.of_pattern(cx, it)).fold(Stored, Mode::max);
            uses.visit(cx, subject, mode.around(inner))
        }
        Handle { body, arms } => {
            uses.visit(cx, body, mode);
            uses.visit_all(cx, &arms, mode)
        }
        Arm { guard, body, .. } => {
            uses.visit_all(cx, guard.as_slice(), mode.around(Inspected));
            uses.visit(cx, body, mode)
        }
        Local { item, body } => uses.visit_all(cx, &[body, item], mode),
        Values { bindings } | Recursive { bindings } => {
            let mut has_changed = true;
            while std::mem::take(&mut has_changed) {
                for &binding in &bindings {
                    has_changed |= uses.visit_binding(cx, binding, mode);
                }
            }
        }
        Evaluation { value, .. } => uses.visit(cx, value, mode.around(Stored)),
        Struct { items } | Group { items } => {
            items.into_iter().rev().for_each(|item| uses.visit(cx, item, mode))
        }
        Functor { body, .. } => uses.visit(cx, body, mode.around(Delayed)),
        Define { name, body } => {
            let inner = uses.of_names(&[name]);
            uses.visit(cx, body, mode.around(inner))
        }
        Open { module } => {
            let inner = uses.of_names(&[meaning(cx, module)]);
            uses.visit(cx, module, mode.around(inner))
        }
    }
}

fn takes_apart(cx: &Program, pattern: Node) -> bool {
    let within = |part| deep(|| takes_apart(cx, part));
    !cx.is::<Raised>(pattern)
        && match shape(cx, pattern) {
            Shape::Alias(_, inner) => inner.is_some_and(within),
            Shape::Either(left, right) => within(left) || within(right),
            _ => true,
        }
}

/// An array of floats holds them without their boxes, so it is made by looking at its elements.
fn may_hold_floats(cx: &mut Checker, array: Node) -> bool {
    let whole = cx.type_found(array).map(|it| cx.find(it));
    let Some(mut element) = whole.and_then(|it| cx.children(it).first().copied()) else {
        return true;
    };
    while let Some(revealed) = cx.revealed(element) {
        element = revealed;
    }
    let element = cx.find(element);
    match cx.get(element) {
        Some(Named { name, .. }) if is_predefined(cx, name) => cx.text(name) == "float",
        Some(Named { name, .. }) => cx.declaration(name).kind.is_none(),
        None => cx.is::<Unknown>(element) || cx.is::<Universal>(element),
    }
}
