//! `type t = ..` and `type t += A of int`. Such a constructor is an exception of another type, so the
//! tree holds it as one, and it needs no lowering of its own.

use crate::datatype::{Declaration, HEAD, Members, REPRESENT, REPRESENTATION, Unbounded};
use crate::ml::names::EXTENSIONS;
use crate::ml::{ADDING, CONSTRUCT, CONSTRUCTOR, Comparison, DECLARE, Declarations, Group, ITEM};
use crate::ml::{MEETS, Mismatch, Named, SPECIFICATION, keeps};
use crate::pattern::{Constructors, Form};
use crate::prelude::*;
use crate::typed::{Placeholder, Variance};
use crate::variant::typing::{merge_with_record, schemes_of};
use crate::variant::{
    Constructor, DECLARE_CONSTRUCTOR, Exception, Renamed, VARIANT, VARIANT_NAME, Variant,
};
use nanoc_core::{RESOLVE, Resolver};
use rustc_hash::FxHashSet;

layer! {
    /// Variant types that gain constructors later.
    language extensible-variant: minicaml;

    annotation class Extensible: Unbounded {}

    category EXTENSION: Node;
    category ADDED: Node as "a constructor";

    syntax REPRESENTATION = ".." => Extensible;
    syntax ITEM = item:EXTENSION => item;
    syntax SPECIFICATION = item:EXTENSION => item;
    syntax EXTENSION = "type" head:HEAD sign:ADDING is_private:PRIVACY "|" all:[ADDED "|"]+ => {
            extension(cx, head, sign, is_private, all)?
        }
        | "type" head:HEAD sign:ADDING is_private:PRIVACY all:[ADDED "|"]+ => {
            extension(cx, head, sign, is_private, all)?
        };
    category PRIVACY: bool;
    syntax PRIVACY = => { false } | "private" => { true };
    syntax ADDED = constructor:VARIANT => { cx.add(Exception { constructor }) }
        | name:VARIANT_NAME "=" original:CONSTRUCTOR => { cx.add(Renamed { name, original }) };
}

/// The type that an exception really belongs to, with placeholders for its arguments.
#[derive(Clone, Default, serde::Serialize, serde::Deserialize)]
struct Extends {
    extended: Option<Node>,
    is_private: bool,
    /// Whether it is in a signature, which may say what constructors a private type has.
    #[serde(skip)]
    is_specified: bool,
    /// For each parameter, whether its sign lets values of it come out, and go in.
    #[serde(default)]
    signs: Vec<(bool, bool)>,
}

readable!(Extends);

impl Extension for Extends {
    const LAYER: &'static str = "extensible-variant";

    fn nodes(&mut self) -> Vec<&mut Node> {
        self.extended.iter_mut().collect()
    }
}

/// The fact of the constructors that can only be matched.
#[derive(Clone, Default)]
struct Private(FxHashSet<Name>);

fn extension(
    cx: &mut Program,
    head: Node,
    sign: Symbol,
    is_private: bool,
    items: List<Node>,
) -> Result<Node, Diagnostic> {
    if sign.as_str() != "+=" {
        return Err(cx.error(
            head,
            format!("syntax error: expected `=` or `+=` after this, found `{sign}`"),
        ));
    }
    let Declaration { parameters, name, .. } = cx.read(head);
    let said = (0..parameters.len()).map(|it| crate::datatype::variance::said(cx, head, it));
    let signs: Vec<(bool, bool)> = said.map(|it| (it.is_positive, it.is_negative)).collect();
    for &item in &items {
        let signs = signs.clone();
        let arguments =
            parameters.iter().map(|&spelling| cx.add(Placeholder { spelling })).collect();
        let extended = Some(cx.add(Named { name, arguments }));
        *cx.extension_mut(item) = Extends { extended, is_private, is_specified: false, signs };
    }
    Ok(cx.add(Group { items }))
}

fn extended(program: &Program, item: Node) -> Option<Node> {
    program.extension::<Extends>(item)?.extended
}

fn is_private(program: &Program, constructor: Name) -> bool {
    program.fact::<Private>().is_some_and(|it| it.0.contains(&program.original(constructor)))
}

#[cases(RESOLVE, extensible-variant)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        Exception { .. } | Renamed { .. } => {
            if let Some(its_type) = extended(cx, node) {
                cx.extension_mut::<Extends>(node).is_specified = crate::module::is_in_signature(cx);
                cx.resolve(its_type);
            }
            next!()
        }
    }
}

#[cases(REPRESENT, extensible-variant)]
fn represent(cx: &mut Checker, node: Node, own: Node) -> Result<Members, Diagnostic> {
    match node {
        Extensible {} => Ok(Members::default()),
    }
}

#[cases(DECLARE, extensible-variant)]
fn declare(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    match node {
        Exception { constructor } if extended(cx, node).is_some() => {
            let Variant { name, arguments } = cx.read(constructor);
            Constructors::declare(cx, name, arguments.len(), Form::Fresh(name));
            cx.definitions(node, |cx| {
                let (own, parameters) = own_type(cx, node, name)?;
                let mut members = Members::default();
                let declare = |cx: &mut Checker| {
                    DECLARE_CONSTRUCTOR.case(cx, constructor)(cx, constructor, own, &mut members)
                };
                cx.with_parameters(node, parameters, declare)?;
                merge_with_record(cx, name);
                check_variances(cx, node, own, &members).map(|()| schemes_of(cx, name))
            })
        }
        Renamed { name, original } => {
            next!()?;
            let own = match extended(cx, node) {
                Some(_) => own_type(cx, node, name)?.0,
                None => cx.named("exn", &[]),
            };
            let theirs = cx.owner(original);
            if cx.head(theirs) != cx.head(own) {
                let [text, wanted] = [cx.text(original).to_owned(), cx.describe(own)];
                return Err(cx.error(node, format!("`{text}` is no constructor of `{wanted}`")));
            } else if is_private(cx, original) && !is_private(cx, name) {
                return Err(cx.error(node, format!("`{}` is private", cx.text(original))));
            }
            Ok(())
        }
    }
}

type Parameters = Vec<(Symbol, Node)>;

/// The type that an item extends, with new unknowns for its parameters.
fn own_type(
    cx: &mut Checker,
    item: Node,
    constructor: Name,
) -> Result<(Node, Parameters), Diagnostic> {
    let Extends { extended, is_private, is_specified, signs } =
        cx.extension::<Extends>(item).cloned().unwrap_or_default();
    let Named { name, arguments } = cx.read(extended.unwrap_or(item));
    let (info, text) = (cx.declaration(name), cx.text(name));
    let problem =
        if info.kind != Some(EXTENSIONS) && name != Declarations::predefined_type(cx, "exn") {
            format!("the type `{text}` is not extensible")
        } else if info.parameters.len() != arguments.len() {
            format!(
                "the type `{text}` takes {}",
                nanoc_core::count(info.parameters.len(), "argument")
            )
        } else if !info.variances.iter().zip(signs).all(|(&own, (comes_out, goes_in))| {
            keeps(own, Variance::new(comes_out, goes_in, false))
        }) {
            format!("the parameters of the type `{text}` have other variances")
        } else if info.is_private && !is_specified && cx.is::<Exception>(item) {
            format!("the type `{text}` is private, so it cannot be extended")
        } else {
            cx.fact_mut::<Private>().0.extend(is_private.then_some(constructor));
            let parameters: Parameters =
                arguments.iter().map(|&it| (cx.symbols(it)[0], cx.unknown())).collect();
            let unknowns: List<Node> = parameters.iter().map(|it| it.1).collect();
            cx.meet_constraints(item, &info, &unknowns)?;
            return Ok((cx.applied(name, &unknowns), parameters));
        };
    Err(cx.error(item, problem))
}

/// A constructor must keep what its type has promised of the parameters.
fn check_variances(
    cx: &mut Checker,
    item: Node,
    own: Node,
    (parts, _): &Members,
) -> Result<(), Diagnostic> {
    let of_part = |is_mutable| if is_mutable { Variance::INVARIANT } else { Variance::COVARIANT };
    let found = cx.occurrences(parts.iter().map(|it| (it.0, of_part(it.1))).collect());
    for (parameter, said) in cx.children(own).into_iter().zip(cx.variances(own)) {
        let mut variance = found.get(&cx.representative(parameter)).copied().unwrap_or_default();
        variance.is_injective = true;
        if !keeps(variance, said) {
            return Err(cx.error(item, "this constructor breaks the variance of its type"));
        }
    }
    Ok(())
}

#[cases(MEETS, extensible-variant)]
fn meets(cx: &mut Checker, node: Node, both: &Comparison) -> Result<(), Mismatch> {
    match node {
        Variant { .. } | Renamed { .. } if cx.fact::<Private>().is_some() => {
            let is_revealed = is_private(cx, both.found) && !is_private(cx, both.wanted);
            Mismatch::unless(!is_revealed, "a private constructor would be revealed")
                .and_then(|()| next!())
        }
    }
}

#[cases(CONSTRUCT, extensible-variant)]
fn construct(cx: &mut Checker, node: Node, whole: Node, argument: Option<Node>) -> Typing {
    match node {
        Constructor { .. } if cx.fact::<Private>().is_some() => {
            let (found, name) = (next!()?, cx.read::<Constructor>(node).name);
            match is_private(cx, name) {
                true => Err(cx.error(
                    whole,
                    format!("`{}` is private, so it can only be matched", cx.text(name)),
                )),
                false => Ok(found),
            }
        }
    }
}
