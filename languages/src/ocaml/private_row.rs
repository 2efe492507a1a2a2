//! `` type t = private [> `A ] `` is an abbreviation whose row variable is abstract. It is named after
//! the type, so a signature can give it away or keep it together with the type.

use crate::datatype::{Declaration, HIDE_PART};
use crate::ml::{LOOSEN, Named};
use crate::prelude::*;
use crate::type_alias::QUANTIFY_ROW;
use crate::typed::Aliased;
use crate::typed::{GENERIC, ROW_VARIABLE, UNIFY, Unknown, VARIANCES, Variance};

layer! {
    /// Private row types.
    language private-row: type-alias;

    /// What the row of `owner` has besides that which is written. It may hold the `arguments`.
    class Remainder: Type { owner: Type, arguments: [Type] }
}

fn owner(cx: &mut Checker, part: Node) -> Option<(Name, Node)> {
    let whole = cx.get::<Remainder>(part)?.owner;
    let whole = cx.representative(whole);
    Some((cx.get::<Named>(whole)?.name, whole))
}

/// If a row ends in the remainder of a type that has since been given a definition, that type.
pub(crate) fn revealed(cx: &mut Checker, rest: Node) -> Option<Node> {
    let (name, whole) = owner(cx, rest)?;
    let info = cx.declaration(name);
    (!info.has_hidden_part && info.manifest.is_some()).then_some(whole)
}

type Test = fn(&Program, Node) -> bool;

/// Whether a written type has the form of a row that is not complete. By default it has not.
pub(crate) static LOOKS_OPEN: Operator<Test> =
    Operator::<Test>::new("looks-open", "private-row", Type::class).with_default(|_, _| false);

#[cases(LOOKS_OPEN, private-row)]
fn looks_open(cx: &Program, node: Node) -> bool {
    match node {
        Aliased { inner, .. } => deep(|| LOOKS_OPEN.case(cx, inner)(cx, inner)),
    }
}

#[cases(HIDE_PART, private-row)]
fn hide(cx: &mut Checker, node: Node, manifest: Node, own: Node) -> Result<bool, Diagnostic> {
    match node {
        Declaration { manifest: written, .. } => {
            let row = cx.representative(manifest);
            let variable = ROW_VARIABLE.case(cx, row)(cx, row).filter(|&it| cx.is::<Unknown>(it));
            let Some(variable) = variable.filter(|it| !cx.unknowns_in(own).contains(it)) else {
                return match written.is_some_and(|it| LOOKS_OPEN.case(cx, it)(cx, it)) {
                    true => Err(cx.error(node, "this private row has nothing left to hide")),
                    false => Ok(false),
                };
            };
            let mut make = |cx: &mut Checker| {
                let arguments = cx.children(own);
                cx.add(Remainder { owner: own, arguments })
            };
            QUANTIFY_ROW.case(cx, row)(cx, row, &mut make);
            let remainder = make(cx);
            Ok(cx.unify(remainder, variable))
        }
    }
}

#[cases(UNIFY, private-row)]
fn unify(cx: &mut Checker, node: Node, other: Node) -> bool {
    match node {
        Remainder { arguments, .. } => {
            let [own, others] = [node, other].map(|it| owner(cx, it).map(|it| it.0));
            let pairs = arguments.into_iter().zip(cx.read::<Remainder>(other).arguments);
            if own != others {
                return cx.refuse("each has a private row of its own", None);
            }
            pairs.collect::<Vec<_>>().into_iter().all(|it| cx.unify(it.0, it.1))
        }
    }
}

/// The module's type may be any instance of the row.
#[cases(LOOSEN, private-row)]
fn loosen(cx: &mut Checker, node: Node, declared: Name) -> Node {
    match node {
        Type {} if cx.declaration(declared).has_hidden_part => cx.replacing(node, |cx, part| {
            let is_own = owner(cx, part).is_some_and(|it| it.0 == declared);
            is_own.then(|| cx.unknown_at(GENERIC - 1))
        }),
    }
}

/// The hidden methods or tags use the arguments as the owner says.
#[cases(VARIANCES, private-row)]
fn variances(cx: &mut Checker, node: Node) -> List<Variance> {
    match node {
        Remainder { owner, arguments } => {
            let owner = cx.representative(owner);
            let said = cx.variances(owner).into_iter().chain(std::iter::repeat(Variance::UNKNOWN));
            [Variance::COVARIANT].into_iter().chain(said.take(arguments.len())).collect()
        }
    }
}
