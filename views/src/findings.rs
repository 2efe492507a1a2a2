//! Leaves on each term what solving it needs of its type. So the copies that a signature or a
//! functor makes can be solved too.

use crate::syntax::*;
use crate::typing::{Findings, equality};
use nanoc_languages::ml::{Declarations, is_of_library};
use nanoc_languages::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, Default, serde::Serialize)]
pub struct Finding {
    /// For a term or a formal, whether it is an integer. For a function of the library, whether it
    /// takes integers or characters.
    pub is_integer: bool,
    /// The number of the view that compares its values, or the two sides of an equation.
    pub equality: Option<i64>,
    /// Whether that takes the right side first.
    pub is_swapped: bool,
}

impl Extension for Finding {
    const LAYER: &'static str = "view-terms";
}

pub fn finding(cx: &Program, node: Node) -> Finding {
    cx.extension(node).copied().unwrap_or_default()
}

/// The library's `=` of a clause, and its views by their numbers.
pub fn equalities(cx: &Program, clause: Node) -> (Option<Name>, FxHashMap<i64, Name>) {
    let equal = cx.read::<Clause>(clause).equal;
    let (structural, views) = match cx.get(equal) {
        Some(Equalities { structural, numbers, views }) => {
            (structural, numbers.into_iter().zip(views).collect())
        }
        None => (equal, FxHashMap::default()),
    };
    (cx.get(structural).map(|Variable { name }| name), views)
}

/// The fact of the views that have been declared so far. A term uses no later equality.
#[derive(Clone, Default)]
struct Declared(FxHashSet<Name>);

/// The nodes come with parents first.
pub fn record(program: &mut Program, nodes: &[Node]) {
    let (mut cx, mut numbered) = (Checker::new(program), FxHashMap::default());
    for &node in nodes {
        if cx.is::<Views>(node) {
            let names = cx.exports(node);
            cx.fact_mut::<Declared>().0.extend(names);
        } else if let Some(Variable { name }) = cx.get(node) {
            let its_type = cx.type_found(node).filter(|_| is_of_library(&cx, name));
            if its_type.is_some_and(|it| takes_integers(&mut cx, it)) {
                cx.extension_mut::<Finding>(node).is_integer = true;
            }
        } else if let Some((view, is_swapped)) = record_term(&mut cx, node) {
            let number = view.index() as i64;
            numbered.insert(number, view);
            let finding: &mut Finding = cx.extension_mut(node);
            (finding.equality, finding.is_swapped) = (Some(number), is_swapped);
        }
    }
    if !numbered.is_empty() {
        list_equalities(&mut cx, nodes, &numbered);
    }
}

fn takes_integers(cx: &mut Checker, function: Node) -> bool {
    let function = cx.find(function);
    let Some(Arrow { from, .. }) = cx.get(function) else { return false };
    let from = cx.find(from);
    cx.is::<Int>(from) || cx.head(from) == Some(Declarations::predefined_type(cx, "char"))
}

/// Returns the equality that a node needs, if any.
fn record_term(cx: &mut Checker, node: Node) -> Option<(Name, bool)> {
    let findings = cx.fact::<Findings>()?;
    if let Some(&bridge) = findings.bridges.get(&node) {
        return Some(bridge);
    }
    let its_type = *findings.types.get(&node)?;
    let its_type = cx.find(its_type);
    if cx.is::<Int>(its_type) {
        cx.extension_mut::<Finding>(node).is_integer = true;
    }
    let name = cx.head(its_type)?;
    let view = equality(cx, [name; 2])?;
    let original = cx.original(view);
    cx.fact_mut::<Declared>().0.contains(&original).then_some((view, false))
}

/// Each clause names the views that its terms and the formals around it need.
fn list_equalities(cx: &mut Program, nodes: &[Node], numbered: &FxHashMap<i64, Name>) {
    let mut formals: FxHashMap<Node, Vec<Node>> = FxHashMap::default();
    for &node in nodes {
        if cx.is::<Head>(node) || cx.is::<Invariant>(node) {
            let own: Vec<Node> =
                cx.children(node).into_iter().filter(|&it| cx.is::<Formal>(it)).collect();
            let clauses = cx.descendants(node).filter(|&it| cx.is::<Clause>(it));
            formals.extend(clauses.map(|clause| (clause, own.clone())));
        }
        let Some(clause @ Clause { term, equal: structural, .. }) = cx.get(node) else { continue };
        let around = formals.remove(&node).unwrap_or_default();
        let used = cx.descendants(term).chain(around).filter_map(|it| finding(cx, it).equality);
        let mut numbers: List<i64> = used.collect();
        numbers.sort_unstable();
        numbers.dedup();
        let views = numbers.iter().map(|it| numbered[it]).collect();
        let equal = cx.add(Equalities { structural, numbers, views });
        cx.overwrite(node, Clause { equal, ..clause });
    }
}
