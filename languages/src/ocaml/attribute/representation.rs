//! What a declaration says of how its values are stored. That is checked as OCaml does, so that the
//! same programs are accepted. An unboxed constructor or record is its one part at run time.

use crate::datatype::{Declaration, Members, REPRESENT, Types};
use crate::inline_record::InlineRecord;
use crate::ml::attributes;
use crate::ml::{CONSTRUCTORS, Comparison, DECLARE, HASHED_CASES, MEETS, Mismatch, Named};
use crate::module::is_predefined;
use crate::pattern::{Fields, Storage};
use crate::prelude::*;
use crate::record::{Label, Labels};
use crate::variant::{Constructors, Variant, Variants};
use rustc_hash::FxHashMap;

/// On which machines the values of a type are no pointers.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
enum Immediacy {
    #[default]
    Unknown,
    With64Bits,
    Always,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Claim {
    immediacy: Immediacy,
    is_unboxed: bool,
}

/// The fact of the types that have such attributes.
#[derive(Clone, Default)]
struct Claims(FxHashMap<Name, Claim>);

fn claim(program: &Program, name: Name) -> Claim {
    let known = program.fact::<Claims>().and_then(|it| it.0.get(&program.original(name)));
    known.copied().unwrap_or_default()
}

#[cases(DECLARE, attribute)]
fn declare(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    match node {
        Types { declarations } => {
            let claimed = declarations.iter().try_for_each(|&it| record_claim(cx, it));
            next!().and(claimed)?;
            if cx.fact::<Claims>().is_some() {
                for declaration in declarations {
                    check_immediacy(cx, declaration)?;
                    check_unboxing(cx, declaration)?;
                }
            }
            Ok(())
        }
    }
}

#[cases(REPRESENT, attribute)]
fn represent(cx: &mut Checker, node: Node, own: Node) -> Result<Members, Diagnostic> {
    match node {
        Variants { .. } | Labels { .. } => {
            let members = next!()?;
            if cx.get::<Named>(own).is_some_and(|it| is_unboxed(cx, it.name)) {
                unbox(cx, node);
            }
            Ok(members)
        }
    }
}

fn unbox(cx: &mut Checker, representation: Node) {
    let only = cx.children(representation)[0];
    let Some(Variant { name, arguments }) = cx.get(only) else {
        let Label { name, .. } = cx.read(only);
        return Fields::store(cx, name, Storage::Unboxed);
    };
    Constructors::make_transparent(cx, &[name]);
    if let Some(InlineRecord { labels, .. }) = cx.get(arguments[0]) {
        unbox(cx, labels);
    }
}

#[cases(MEETS, attribute)]
fn meets(cx: &mut Checker, node: Node, both: &Comparison) -> Result<(), Mismatch> {
    match node {
        Declaration { representation, .. } if cx.fact::<Claims>().is_some() => {
            next!()?;
            let wanted = claim(cx, both.wanted);
            let is_alike =
                representation.is_none() || is_unboxed(cx, both.found) == wanted.is_unboxed;
            Mismatch::unless(is_alike, "only one of them is `[@@unboxed]`")?;
            let is_immediate = immediacy(cx, both.found, &mut Vec::new()) >= wanted.immediacy;
            Mismatch::unless(is_immediate, "the signature asks for an immediate type")
        }
    }
}

pub(super) fn is_unboxed(cx: &Program, name: Name) -> bool {
    claim(cx, name).is_unboxed
}

pub(super) fn is_said_immediate(cx: &Program, name: Name) -> bool {
    claim(cx, name).immediacy != Immediacy::Unknown
}

fn record_claim(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    let Declaration { name, representation, .. } = cx.read(node);
    let written = attributes(cx, node);
    let words = written.iter().filter(|it| it.is_of_declaration);
    let has = |word| words.clone().any(|it| it.name.trim_start_matches("ocaml.") == word);
    let immediacy = match (has("immediate"), has("immediate64")) {
        (true, _) => Immediacy::Always,
        (_, true) => Immediacy::With64Bits,
        _ => Immediacy::Unknown,
    };
    let claim = Claim { immediacy, is_unboxed: has("unboxed") };
    if claim.is_unboxed && has("boxed") {
        return Err(cx.error(node, "a type cannot be both boxed and unboxed"));
    } else if claim.is_unboxed && !representation.is_some_and(|it| has_one_part(cx, it)) {
        let rule = "it must have one constructor with one argument, or one immutable field";
        return Err(cx.error(node, "this type cannot be unboxed").note(rule));
    } else if claim != Claim::default() {
        cx.fact_mut::<Claims>().0.insert(name, claim);
    }
    Ok(())
}

fn has_one_part(cx: &Program, representation: Node) -> bool {
    let [only] = cx.children(representation)[..] else { return false };
    if cx.is::<Labels>(representation) {
        return !cx.read::<Label>(only).mutable;
    }
    let arguments = cx.get::<Variant>(only).filter(|_| cx.is::<Variants>(representation));
    let Some(&[argument]) = arguments.as_ref().map(|it| &it.arguments[..]) else { return false };
    cx.get::<InlineRecord>(argument).is_none_or(|it| has_one_part(cx, it.labels))
}

fn check_unboxing(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    let Declaration { name, .. } = cx.read(node);
    let info = cx.declaration(name);
    let repeated = info.manifest.filter(|_| info.kind.is_some()).and_then(|it| cx.head(it));
    if repeated.is_some_and(|it| is_unboxed(cx, it) != is_unboxed(cx, name)) {
        let error = cx.error(node, "this definition is not that of the type that it equals");
        return Err(error.note("only one of them is `[@@unboxed]`"));
    }
    super::separability::check(cx, node, name)
}

fn check_immediacy(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    let Declaration { name, manifest, representation, .. } = cx.read(node);
    let claimed = claim(cx, name).immediacy;
    if claimed == Immediacy::Unknown
        || manifest.or(representation).is_none()
        || by_definition(cx, name, &mut vec![name]) >= claimed
    {
        return Ok(());
    }
    let rule = "that is so of `int`, `char`, `bool`, and variants whose constructors take nothing";
    Err(cx.error(node, "this type is said to be immediate, but is not known to be").note(rule))
}

/// `seen` has the types that are being looked into, since an unboxed one may hold itself.
fn immediacy(cx: &mut Checker, name: Name, seen: &mut Vec<Name>) -> Immediacy {
    if seen.contains(&name) {
        return Immediacy::Unknown;
    }
    seen.push(name);
    // A constraint can give a definition to a type that a signature has made a claim for.
    let info = cx.declaration(name);
    let is_abstract = info.manifest.is_none() && info.kind.is_none();
    match claim(cx, name).immediacy {
        claimed if is_abstract && claimed != Immediacy::Unknown => claimed,
        _ => deep(|| by_definition(cx, name, seen)),
    }
}

fn by_definition(cx: &mut Checker, name: Name, seen: &mut Vec<Name>) -> Immediacy {
    let info = cx.declaration(name);
    if let Some(&only) = info.members.first().filter(|_| is_unboxed(cx, name) || info.is_inline) {
        let scheme = cx.scheme(only);
        let whole = cx.representative(scheme);
        let part = cx.children(whole).get(1).copied();
        part.map_or(Immediacy::Unknown, |it| of_type(cx, it, seen))
    } else if info.kind == Some(CONSTRUCTORS) {
        always_if(info.members.iter().all(|&member| {
            cx.scheme(member);
            Constructors::get(cx, member).arity == 0
        }))
    } else if let Some(manifest) = info.manifest {
        of_type(cx, manifest, seen)
    } else {
        always_if(
            is_predefined(cx, name) && ["int", "bool", "char", "unit"].contains(&cx.text(name)),
        )
    }
}

fn of_type(cx: &mut Checker, its_type: Node, seen: &mut Vec<Name>) -> Immediacy {
    let found = cx.find(its_type);
    if let Some(Named { name, .. }) = cx.get(found) {
        return immediacy(cx, name, seen);
    }
    let tags = HASHED_CASES.case(cx, found)(cx, found);
    let are_constant = tags.is_some_and(|all| all.iter().all(|it| it.2.is_none()));
    always_if(are_constant || cx.is::<Int>(found) || cx.is::<Bool>(found))
}

fn always_if(holds: bool) -> Immediacy {
    if holds { Immediacy::Always } else { Immediacy::Unknown }
}
