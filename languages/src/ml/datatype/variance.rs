//! Finds how each type of a group depends on its parameters, and checks what it says of them.

use super::declare::Pending;
use super::{Declaration, Marks};
use crate::ml::names::EXTENSIONS;
use crate::ml::{TypeInfo, keeps};
use crate::prelude::*;
use crate::typed::{Copies, Unknown, Variance};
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
fn said(cx: &Checker, declaration: Node, index: usize) -> Variance {
    let marks = cx.extension::<Marks>(declaration).cloned().unwrap_or_default();
    let has = |flags: &[bool]| flags.get(index) == Some(&true);
    Variance::new(!has(&marks.contravariant), !has(&marks.covariant), has(&marks.injective))
}

/// How the parameters occur in the definition.
fn computed(cx: &mut Checker, pending: &Pending) -> List<Variance> {
    let (found, stand_ins) = occurrences(cx, pending);
    let at = |part: Node| found.get(&part).copied().unwrap_or_default();
    let mut variances = List::new();
    for (&parameter, stand_in) in pending.info.parameters.iter().zip(stand_ins) {
        // A constraint may have made it a type with variables, which then count for it too.
        let inner = cx.occurrences(vec![(parameter, Variance::COVARIANT)]);
        let variables = inner.into_iter().filter(|it| cx.is::<Unknown>(it.0));
        variances.push(
            variables.fold(at(stand_in), |all, (part, within)| all.union(within.then(at(part)))),
        );
    }
    variances
}

/// How the parts of a definition occur in it, and what stands there for each whole parameter.
fn occurrences(cx: &mut Checker, pending: &Pending) -> (FxHashMap<Node, Variance>, List<Node>) {
    let of_part = |is_mutable| if is_mutable { Variance::INVARIANT } else { Variance::COVARIANT };
    let mut parts: Vec<(Node, Variance)> =
        pending.parts.iter().map(|it| (it.0, of_part(it.1))).collect();
    let mut stand_ins: List<Node> =
        pending.info.parameters.iter().map(|&it| cx.representative(it)).collect();
    if cx.is_constrained(&pending.info) {
        let mut pairs = FxHashMap::default();
        for whole in stand_ins.iter_mut().filter(|it| !cx.is::<Unknown>(**it)).collect::<Vec<_>>() {
            *whole = *pairs.entry(*whole).or_insert_with(|| cx.unknown());
        }
        let mut copies = Copies::of(pairs);
        parts
            .iter_mut()
            .for_each(|it| it.0 = cx.rebuild(it.0, &mut copies, &mut |_: &mut Checker, _| None));
    }
    (cx.occurrences(parts), stand_ins)
}

impl Checker<'_> {
    /// Refuses a variable that is `used`, and that some types have only where it can be forgotten.
    pub(crate) fn check_deducible(
        &mut self,
        node: Node,
        wholes: &[Node],
        used: &FxHashMap<Node, Variance>,
    ) -> Result<(), Diagnostic> {
        let shown = self.occurrences(wholes.iter().map(|&it| (it, Variance::COVARIANT)).collect());
        let variables: Vec<Node> = wholes.iter().flat_map(|&it| self.unknowns_in(it)).collect();
        let is_used = |it: &&Node| used.get(it).is_some_and(|it| it.is_positive || it.is_negative);
        if variables
            .iter()
            .filter(is_used)
            .all(|it| shown.get(it).is_some_and(|it| it.is_injective))
        {
            return Ok(());
        }
        Err(self
            .error(node, "a type variable here cannot be deduced from the parameters of the type"))
    }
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
    if cx.is_constrained(&pending.info) {
        let (used, _) = occurrences(cx, pending);
        cx.check_deducible(pending.node, &pending.info.parameters, &used)?;
    }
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
