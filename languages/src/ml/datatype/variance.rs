//! Finds how each type of a group depends on its parameters, and checks what it says of them.

use super::declare::Pending;
use super::{Declaration, Marks};
use crate::ml::names::EXTENSIONS;
use crate::ml::{TypeInfo, keeps};
use crate::prelude::*;
use crate::typed::{Unknown, Variance};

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
fn said(cx: &Checker, declaration: Node, index: usize) -> Variance {
    let marks = cx.extension::<Marks>(declaration).cloned().unwrap_or_default();
    let has = |flags: &[bool]| flags.get(index) == Some(&true);
    Variance::new(!has(&marks.contravariant), !has(&marks.covariant), has(&marks.injective))
}

/// How the parameters occur in the definition.
fn computed(cx: &mut Checker, pending: &Pending) -> List<Variance> {
    let of_part = |is_mutable| if is_mutable { Variance::INVARIANT } else { Variance::COVARIANT };
    let found = cx.occurrences(pending.parts.iter().map(|it| (it.0, of_part(it.1))).collect());
    let mut of = |&parameter: &Node| {
        // A constraint may have made it a type with variables, which then count for it.
        let inner = cx.occurrences(vec![(parameter, Variance::COVARIANT)]);
        let parts = inner.into_iter().filter(|it| cx.is::<Unknown>(it.0));
        let each =
            parts.map(|(part, within)| within.then(found.get(&part).copied().unwrap_or_default()));
        let whole = each.fold(Variance::default(), Variance::union);
        let own = cx.representative(parameter);
        if cx.is::<Unknown>(own) { found.get(&own).copied().unwrap_or_default() } else { whole }
    };
    pending.info.parameters.iter().map(&mut of).collect()
}

/// What the rest of the program may rely on.
fn shown(cx: &mut Checker, pending: &Pending) -> List<Variance> {
    let TypeInfo { manifest, kind, is_private, .. } = pending.info;
    let mut variances = computed(cx, pending);
    for (index, variance) in variances.iter_mut().enumerate() {
        if is_private || kind == Some(EXTENSIONS) || manifest.is_none() && kind.is_none() {
            // It may be more than it shows, so only its signs can be trusted.
            let said = said(cx, pending.node, index);
            let is_injective = said.is_injective || variance.is_injective && manifest.is_none();
            *variance = variance.union(said);
            variance.is_injective = is_injective;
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
    if pending.info.manifest.is_none() && pending.info.kind.is_none() {
        return Ok(());
    }
    for (index, mut own) in computed(cx, pending).into_iter().enumerate() {
        own.is_injective |= pending.info.kind.is_some();
        let said = said(cx, pending.node, index);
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
