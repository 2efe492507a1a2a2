//! Finds how each type of a group depends on its parameters, and checks what it says of them.

use super::declare::Pending;
use super::{Declaration, Marks};
use crate::ml::names::EXTENSIONS;
use crate::ml::{TypeInfo, keeps};
use crate::prelude::*;
use crate::typed::{Unknown, Variance};
use rustc_hash::FxHashMap;

/// A parameter with the signs that stand before it.
pub(crate) fn signed(cx: &Program, signs: &[Symbol], word: Symbol) -> Result<Symbol, Diagnostic> {
    let signs: String = signs.iter().map(|it| it.as_str()).collect();
    if ["+", "-", "!", "+!", "-!", "!+", "!-"].contains(&signs.as_str()) {
        return Ok(format!("{signs}{word}").as_str().into());
    }
    Err(Diagnostic::error("a parameter may have `+` or `-`, and `!`").at(cx.origin))
}

/// Starts from parameters that do not occur, and goes on until nothing changes.
pub(super) fn infer(cx: &mut Checker, group: &mut [Pending]) -> Result<(), Diagnostic> {
    let mut group: Vec<&mut Pending> =
        group.iter_mut().filter(|it| !it.info.parameters.is_empty()).collect();
    for pending in &mut group {
        let nothing = List::from_elem(Variance::default(), pending.info.parameters.len());
        update(cx, pending, nothing);
    }
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for pending in &mut group {
            let pairs = pending.info.variances.clone().into_iter().zip(shown(cx, pending));
            let variances: List<Variance> = pairs.map(|(old, new)| old.union(new)).collect();
            if variances != pending.info.variances {
                update(cx, pending, variances);
                has_changed = true;
            }
        }
    }
    group.into_iter().try_for_each(|pending| check(cx, pending))
}

fn update(cx: &mut Checker, pending: &mut Pending, variances: List<Variance>) {
    pending.info.variances = variances;
    cx.declare_type(pending.name, TypeInfo { manifest: None, ..pending.info.clone() });
}

/// What a declaration says of a parameter. Without a sign, that is nothing.
pub(crate) fn said(cx: &Program, declaration: Node, index: usize) -> Variance {
    let marks = cx.extension::<Marks>(declaration).cloned().unwrap_or_default();
    let has = |flags: &[bool]| flags.get(index) == Some(&true);
    Variance::new(!has(&marks.contravariant), !has(&marks.covariant), has(&marks.injective))
}

/// How the parameters occur in the definition.
fn computed(cx: &mut Checker, pending: &Pending) -> List<Variance> {
    let found = cx.occurrences(parts(pending));
    let at = |&it: &Node| found.get(&cx.representative(it)).copied().unwrap_or_default();
    pending.info.parameters.iter().map(at).collect()
}

fn parts(pending: &Pending) -> Vec<(Node, Variance)> {
    let of_part = |is_mutable| if is_mutable { Variance::INVARIANT } else { Variance::COVARIANT };
    pending.parts.iter().map(|it| (it.0, of_part(it.1))).collect()
}

/// Whether a constraint has made a parameter more than a variable. It then has the variance that it is
/// said to have, and the variables in it must agree with that.
fn is_compound(cx: &mut Checker, pending: &Pending, index: usize) -> bool {
    let parameter = cx.representative(pending.info.parameters[index]);
    !cx.is::<Unknown>(parameter)
}

/// The arguments of [`Checker::check_deducible`].
type Deduction = (Node, Vec<(Node, Variance)>, Vec<(Node, Variance)>);

/// The fact of the deductions that wait for the variances of the group that is being declared.
#[derive(Clone, Default)]
struct Waiting(Option<Vec<Deduction>>);

/// Runs `define`, and returns the deductions that it has asked for, unchecked.
pub(super) fn deferring(
    cx: &mut Checker,
    define: impl FnOnce(&mut Checker) -> Result<(), Diagnostic>,
) -> Result<Vec<Deduction>, Diagnostic> {
    let outer = std::mem::replace(cx.fact_mut(), Waiting(Some(Vec::new())));
    let defined = define(cx);
    let Waiting(all) = std::mem::replace(cx.fact_mut(), outer);
    defined.and(Ok(all.unwrap_or_default()))
}

impl Checker<'_> {
    /// Whether a definition, whose parts occur as `found`, determines all of a parameter.
    pub(crate) fn is_determined(
        &mut self,
        parameter: Node,
        found: &FxHashMap<Node, Variance>,
    ) -> bool {
        let within = self.occurrences(vec![(parameter, Variance::COVARIANT)]);
        let mut is_determined = true;
        self.each_part(parameter, |cx, part| {
            let is_dropped = within.get(&part).is_none_or(|&it| it == Variance::default());
            let is_settled = is_dropped || found.get(&part).is_some_and(|it| it.is_injective);
            is_determined &= is_settled || !cx.is::<Unknown>(part);
            !is_settled
        });
        is_determined
    }

    /// Refuses a variable of some `wholes` that is used in a way for which they do not answer, as
    /// when they have it only where it can be forgotten.
    pub(crate) fn check_deducible(
        &mut self,
        node: Node,
        wholes: Vec<(Node, Variance)>,
        parts: Vec<(Node, Variance)>,
    ) -> Result<(), Diagnostic> {
        if let Waiting(Some(waiting)) = self.fact_mut() {
            waiting.push((node, wholes, parts));
            return Ok(());
        }
        let plain: Vec<Node> = wholes.iter().map(|it| self.representative(it.0)).collect();
        let mut variables: Vec<Node> = plain.iter().flat_map(|&it| self.unknowns_in(it)).collect();
        variables.retain(|it| !plain.contains(it));
        if variables.is_empty() {
            return Ok(());
        }
        let (shown, used) = (self.occurrences(wholes), self.occurrences(parts.clone()));
        let mut is_deducible = true;
        for (whole, _) in parts {
            self.each_part(whole, |cx, part| {
                let needed = used.get(&part).copied().unwrap_or_default();
                let is_answered = answers(cx, &shown, part, needed);
                is_deducible &= is_answered || !variables.contains(&part);
                !is_answered
            });
        }
        let message = "a type variable here cannot be deduced from the parameters of the type";
        if is_deducible { Ok(()) } else { Err(self.error(node, message)) }
    }
}

/// Whether a type surely occurs among some others in each way that is `needed`.
fn answers(
    cx: &mut Checker,
    shown: &FxHashMap<Node, Variance>,
    part: Node,
    needed: Variance,
) -> bool {
    let mut sure = Variance::default();
    for (&other, &variance) in shown.iter().filter(|it| it.1.is_injective) {
        let is_alike = !cx.is::<Unknown>(part) && std::ptr::eq(cx.class(other), cx.class(part));
        if other == part || is_alike && cx.are_equal(other, part) {
            sure = sure.union(variance);
        }
    }
    (sure.is_positive || !needed.is_positive) && (sure.is_negative || !needed.is_negative)
}

/// What the rest of the program may rely on.
fn shown(cx: &mut Checker, pending: &Pending) -> List<Variance> {
    let TypeInfo { manifest, kind, is_private, has_hidden_part, .. } = pending.info;
    let mut variances = computed(cx, pending);
    for (index, variance) in variances.iter_mut().enumerate() {
        if is_private || kind == Some(EXTENSIONS) || manifest.is_none() && kind.is_none() {
            // It may be more than it shows, so only its signs can be trusted.
            let said = said(cx, pending.node, index);
            let is_injective = said.is_injective || variance.is_injective && manifest.is_none();
            *variance = variance.union(said);
            variance.is_injective = is_injective;
        } else if is_compound(cx, pending, index) {
            *variance = variance.union(said(cx, pending.node, index));
            variance.is_injective |= is_determined(cx, pending, index);
        } else if has_hidden_part {
            *variance = variance.union(said(cx, pending.node, index));
        }
        if kind.is_some() {
            if variance.is_injective && variance.is_positive && variance.is_negative {
                *variance = Variance::INVARIANT;
            }
            (variance.is_injective, variance.is_weak) = (true, variance.is_negative);
        }
    }
    variances
}

fn check(cx: &mut Checker, pending: &Pending) -> Result<(), Diagnostic> {
    let as_said = |(index, &parameter): (usize, &Node)| match said(cx, pending.node, index) {
        Variance { is_positive: false, .. } => (parameter, Variance::CONTRAVARIANT),
        Variance { is_negative: false, .. } => (parameter, Variance::COVARIANT),
        _ => (parameter, Variance::INVARIANT),
    };
    let wholes = pending.info.parameters.iter().enumerate().map(as_said).collect();
    cx.check_deducible(pending.node, wholes, parts(pending))?;
    if pending.info.manifest.is_none() && pending.info.kind.is_none() {
        return Ok(());
    }
    for (index, mut own) in computed(cx, pending).into_iter().enumerate() {
        own.is_injective |= pending.info.kind.is_some();
        let said = said(cx, pending.node, index);
        if is_compound(cx, pending, index) {
            own =
                Variance::new(false, false, own.is_injective || is_determined(cx, pending, index));
        }
        if !keeps(own, said) {
            let parameter = cx.read::<Declaration>(pending.node).parameters[index];
            let (claim, fact) = match (own.is_negative && !said.is_negative, said.is_positive) {
                (true, _) => ("covariant", "values of it can be put in"),
                (false, false) if own.is_positive => {
                    ("contravariant", "values of it can be taken out")
                }
                _ => ("injective", "the type does not determine it"),
            };
            let message = format!("`{parameter}` is said to be {claim}, but {fact}");
            return Err(cx.error(pending.node, message));
        }
    }
    Ok(())
}

fn is_determined(cx: &mut Checker, pending: &Pending, index: usize) -> bool {
    let found = cx.occurrences(parts(pending));
    cx.is_determined(pending.info.parameters[index], &found)
}
