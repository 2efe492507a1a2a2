//! Checks each structure, signature and functor once, where it is written.

use super::graph::{self, Key, Shape};
use super::resolve::{included, meaning, reach};
use super::*;
use crate::datatype::Types;
use crate::typed::{SCOPE, WIDEN};

type Checked = Result<(), Diagnostic>;

/// The fact of whether the innermost functor gives the same types each time that it is applied.
#[derive(Clone, Copy, Default)]
struct Applicative(bool);

type Checking = fn(&mut Checker, Node) -> Checked;

/// Checks a module or a signature that another layer adds. By default there is nothing to check.
pub(crate) static CHECK: Operator<Checking> =
    Operator::<Checking>::new("check-module", "module", ModuleExpr::class)
        .with_default(|_, _| Ok(()));

/// Checks what has come of putting one module in the place of another, before anything expands its
/// types. By default there is nothing to check.
pub(crate) static CHECK_INSTANCE: Operator<Checking> =
    Operator::<Checking>::new("check-instance", "module", ModuleExpr::class)
        .with_default(|_, _| Ok(()));

/// Whether the current module is in the body of a functor that must give the same types each time.
pub(crate) fn is_in_applicative(program: &Program) -> bool {
    program.fact::<Applicative>().is_some_and(|it| it.0)
}

/// Runs `check` on what is no part of the result of any functor.
pub(crate) fn outside_functors<T>(cx: &mut Checker, check: impl FnOnce(&mut Checker) -> T) -> T {
    let outer = std::mem::take(cx.fact_mut::<Applicative>());
    let result = check(cx);
    cx.record(outer);
    result
}

#[cases(DECLARE, module)]
fn declare(cx: &mut Checker, node: Node) -> Checked {
    match node {
        Define { name, body } if cx.namespace(name) == SIGNATURES => {
            open_scope(cx, name);
            cx.unlisted(|cx| check(cx, body))
        }
        Define { name, body } => cx.confining(|cx| {
            open_scope(cx, name);
            check(cx, body)
        }),
        Open { module } => check(cx, module),
        Include { module } => {
            check(cx, module)?;
            cx.level += 1;
            let scope = cx.level;
            included(cx, node).into_iter().for_each(|it| graph::entry(cx, it).scope = Some(scope));
            Ok(())
        }
        Value { name, stated } => cx.specify(node, name, stated),
        Trial { .. } | Revealed { .. } | Knot { .. } => fault("no program holds such an item"),
    }
}

/// No unknown that exists already can stand for a type of this module.
pub(crate) fn open_scope(cx: &mut Checker, module: Name) {
    let scope = cx.new_scope(module);
    graph::entry(cx, module).scope = Some(scope);
}

pub(crate) fn check(cx: &mut Checker, node: Node) -> Checked {
    let module = meaning(cx, node);
    let is_applied = matches!(graph::owner(cx, module), Some(graph::Owner::Application(_)));
    let is_new = graph::known(cx, module).is_none_or(|it| it.scope.is_none());
    if is_new && !is_applied && !cx.is::<ModulePath>(node) {
        open_scope(cx, module);
    }
    deep(|| {
        if let Some(Struct { items }) = cx.get(node) {
            check_structure(cx, node, &items)
        } else if let Some(Functor { parameter, signature, body }) = cx.get(node) {
            open_scope(cx, parameter);
            let is_applicative = Applicative(!resolve::is_generative(cx, node));
            let outer = std::mem::replace(cx.fact_mut(), is_applicative);
            let checked = cx.unlisted(|cx| check(cx, signature).and_then(|()| check(cx, body)));
            cx.record(outer);
            checked
        } else if let Some(Sealed { body, signature }) = cx.get(node) {
            check(cx, body)?;
            cx.unlisted(|cx| check(cx, signature))?;
            inclusion::check(cx, cx.span(body), meaning(cx, body), module)
        } else if cx.is::<Application>(node) {
            check_application(cx, node)
        } else if cx.is::<With>(node) {
            check_constraint(cx, node)
        } else {
            CHECK.case(cx, node)(cx, node)?;
            CHECK_INSTANCE.case(cx, node)(cx, node)
        }
    })
}

fn check_structure(cx: &mut Checker, node: Node, items: &[Node]) -> Checked {
    for item in flattened(cx, items) {
        let mut types = cx.exports(item);
        types.retain(|it| cx.namespace(*it) == TYPES);
        types.iter().for_each(|&it| derive::note_path(cx, it));
        if !library::check_item(cx, item) {
            cx.items(&[item])?;
        }
        types.into_iter().for_each(|it| identify_with_anchor(cx, it));
    }
    let module = meaning(cx, node);
    if !matches!(graph::shape(cx, module), Shape::Structure(table) if table.has_hidden) {
        return Ok(());
    }
    let is_hidden = |cx: &Program, name| {
        graph::ancestry(cx, name).any(|it| it.1 == module && matches!(it.2, Key::Hidden(_)))
    };
    let advice = "give that type a name of its own, or hide what uses it";
    escape::find(cx, module, &is_hidden)
        .map_or(Ok(()), |it| Err(escapes(cx, node, it).help(advice)))
}

/// Within a recursive module, a new type is the one that the others know it by.
fn identify_with_anchor(cx: &mut Checker, name: Name) {
    let Some(anchor) = graph::known(cx, name).and_then(|it| it.anchor) else { return };
    let (own, said) = (cx.declaration(name), cx.declaration(anchor));
    // A recursive module within another may say that its type is that of the outer one.
    let outer = graph::known(cx, anchor).and_then(|it| it.anchor);
    let is_outer = outer.is_some() && said.parameters.is_empty() && {
        let said = cx.applied(anchor, &[]);
        cx.head(said) == outer
    };
    let are_new = own.manifest.is_none() && (said.manifest.is_none() || is_outer);
    if are_new && own.parameters.len() == said.parameters.len() {
        let manifest = Some(cx.applied(anchor, &own.parameters));
        let is_private = own.is_private && own.kind.is_some();
        cx.declare_type(name, TypeInfo { manifest, is_private, ..TypeInfo::clone(&own) });
    }
}

fn escapes(cx: &Checker, node: Node, (member, gone): (Name, Name)) -> Diagnostic {
    let (member, gone) = (cx.text(member), cx.text(gone));
    cx.error(
        node,
        format!("`{member}` of this module needs a type `{gone}` that has no name outside"),
    )
}

fn check_application(cx: &mut Checker, node: Node) -> Checked {
    let Application { functor, argument } = cx.read(node);
    check(cx, functor).and_then(|()| check(cx, argument))?;
    let [function, given, result] = [functor, argument, node].map(|it| meaning(cx, it));
    let parameter = graph::component(cx, function, Key::Parameter);
    let parameter = parameter.unwrap_or_else(|| fault("what is applied is no functor"));
    inclusion::check(cx, cx.span(argument), given, parameter)?;
    CHECK_INSTANCE.case(cx, node)(cx, node)?;
    let is_generative =
        matches!(graph::shape(cx, function), Shape::Functor { is_generative: true });
    if is_generative && cx.fact_mut::<Applicative>().0 && escape::has_new_types(cx, result) {
        let error =
            cx.error(node, "this makes new types, in a functor that must give the same each time");
        return Err(error.help("give the enclosing functor a last parameter `()`"));
    }
    let eliminated = graph::source(cx, result).and_then(|it| it.substitution.get(cx).eliminated);
    if eliminated.is_none() || !escape::has_new_types(cx, given) {
        return Ok(());
    }
    let found = escape::find(cx, result, &|cx, name| escape::is_within(cx, name, given));
    found.map_or(Ok(()), |it| Err(escapes(cx, node, it).help("give the argument a name first")))
}

/// The new declaration must meet the one that it replaces.
fn check_constraint(cx: &mut Checker, node: Node) -> Checked {
    let With { signature, declaration, removes } = cx.read(node);
    check(cx, signature)?;
    let item = cx.add(Types { declarations: List::from_elem(declaration, 1) });
    cx.phrase(|cx| cx.item(item))?;
    let (refined, name) = (meaning(cx, declaration), cx.read::<Declaration>(declaration).name);
    let path = cx.spelling(name);
    let ends = [refined, meaning(cx, signature)].map(|it| reach(cx, it, path));
    let ([Some(found), Some(wanted)], Some(source)) = (ends, graph::source(cx, refined)) else {
        fault("a constraint lost its type")
    };
    let translate = |cx: &mut Checker, it| derive::substitute(cx, source.substitution, it);
    // A path through an alias leaves the signature, and nothing there can change.
    let found = if found == wanted { name } else { found };
    let compared = inclusion::meets(cx, &Comparison { found, wanted, translate: &translate });
    if let Err(Mismatch(reason)) = compared {
        let said = cx.declaration_text(wanted, &translate);
        let message = format!("this constraint does not fit `{}` of the signature", cx.text(name));
        let error = cx.error(declaration, message).note(format!("the signature has `{said}`"));
        return Err(reason.into_iter().fold(error, Diagnostic::note));
    }
    if removes {
        check_removable(cx, declaration)?;
    }
    cx.check_repetition(declaration, found)
}

/// A use of a type is replaced by its definition, which would forget the constraints.
pub(crate) fn check_removable(cx: &mut Checker, declaration: Node) -> Checked {
    let info = cx.declaration(cx.read::<Declaration>(declaration).name);
    let Some(manifest) = info.manifest.filter(|_| cx.is_constrained(&info)) else { return Ok(()) };
    let manifest = cx.representative(manifest);
    let [given, own] = [&cx.children(manifest), &info.parameters]
        .map(|all| all.iter().map(|&it| cx.representative(it)).collect::<Vec<_>>());
    if cx.is::<crate::ml::Named>(manifest) && given == own {
        return Ok(());
    }
    Err(cx.error(declaration, "a type with constraints can be replaced only by another name"))
}

#[cases(TYPE_OF, module)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Opened { pattern, .. } => cx.result(pattern),
        Reified { .. } => fault("a module is a record before types are checked"),
        // Each evaluation of an expression has modules of its own.
        Local { item: Define { .. }, .. } | Local { item: Open { .. }, .. } => {
            let outer = std::mem::take(cx.fact_mut::<Applicative>());
            let found = next!();
            cx.record(outer);
            found
        }
    }
}

#[cases(SCOPE, module)]
fn scope(cx: &mut Checker, node: Node) -> u32 {
    match node {
        SignatureType { name } => graph::scope(cx, name),
    }
}

#[cases(PRINT, module)]
fn print(cx: &mut Printer, node: Node, _slot: Slot) {
    match node {
        SignatureType { name } => {
            let text = derive::signature_text(cx, name);
            cx.token(&text)
        }
    }
}

#[cases(WIDEN, module)]
fn widen(cx: &mut Checker, node: Node, known: Node) -> Node {
    match node {
        Opened { pattern, .. } => cx.widen(pattern, known),
    }
}

#[cases(IS_INFERRED, module)]
fn is_inferred_case(cx: &Program, node: Node) -> bool {
    match node {
        Local { item: Open { .. }, body } => is_inferred(cx, body),
    }
}

#[cases(IS_VALUE, module)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Define { name, .. } if cx.namespace(name) == SIGNATURES => true,
        Define { body, .. }
        | Open { module: body }
        | Include { module: body }
        | Sealed { body, .. } => are_values(cx, &[body]),
        ModulePath { .. } | Functor { .. } => true,
        Struct { items } => are_values(cx, &items),
    }
}

impl Checker<'_> {
    /// It is never so: the items of a signature are checked once, and [`MEETS`] compares them.
    pub fn is_comparing(&self) -> bool {
        false
    }
}
