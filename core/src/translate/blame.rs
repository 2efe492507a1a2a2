//! Finds the rule behind a malformed tree.

use super::Rule;
use crate::binding::{Problem, Violation};
use crate::{Node, Program, Span};
use std::ops::Range;

/// One use of a rule: what it replaced, and what was made while it ran.
#[derive(Clone)]
pub(super) struct Firing {
    pub rule: &'static Rule,
    pub source: Node,
    pub nodes: Range<usize>,
    pub names: Range<usize>,
}

/// The firings of the latest translator in the order in which they ended, so inner ones first.
#[derive(Clone, Default)]
pub(crate) struct Firings(Vec<Firing>);

impl Firings {
    pub(super) fn push(&mut self, firing: Firing) {
        self.0.push(firing);
    }

    /// The rule that replaced the smallest phrase around a piece of source.
    pub fn around(&self, program: &Program, piece: Span) -> Option<&'static Rule> {
        let spans = self.0.iter().map(|firing| (program.span(firing.source), firing.rule));
        let around = spans.filter(|(span, _)| span.start <= piece.start && piece.end <= span.end);
        around.min_by_key(|(span, _)| span.range().len()).map(|(_, rule)| rule)
    }

    pub fn blame(&self, program: &Program, violation: &Violation) -> Option<&'static Rule> {
        let find = |guilty: &dyn Fn(&Firing) -> bool| self.0.iter().find(|it| guilty(it));
        let by_name = match violation.problem {
            Problem::OutOfScope(name) | Problem::BoundTwice(name) => find(&|firing| {
                let mut children = program.children(firing.source).into_iter();
                firing.names.contains(&name.index())
                    || program.binders(firing.source).contains(&name)
                    || children.any(|child| program.exports(child).contains(&name))
            }),
            _ => None,
        };
        let by_node = || find(&|firing| firing.nodes.contains(&violation.node.index()));
        // A carried-over parent is wrong when a rule replaced its child by something unfit.
        let by_child = || {
            let children = program.children(violation.node);
            let spans: Vec<_> = children.iter().map(|&child| program.span(child)).collect();
            let is_misfit = matches!(violation.problem, Problem::WrongField { .. });
            find(&|it| {
                is_misfit
                    && (spans.contains(&program.span(it.source))
                        || program.children(it.source).iter().any(|part| children.contains(part)))
            })
        };
        by_name.or_else(by_node).or_else(by_child).map(|firing| firing.rule)
    }
}
