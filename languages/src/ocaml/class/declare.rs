//! Checks a group of classes. Within it, the type of each one's objects is an open row, and each
//! class is monomorphic. That row is then unified with the type of self, closed.

use super::*;
use crate::coercion::Coercion;
use crate::definition::Binding;
use crate::definition::mentions;
use crate::ml::{DECLARE, IS_VALUE, TypeInfo, are_values, keeps};
use crate::object::NoMethods;
use crate::object::members::Members;
use crate::object::row::Row;
use crate::typed::{ANNOTATED, Subject, Unknown, Variance};
use rustc_hash::FxHashMap;

type Checked = Result<(), Diagnostic>;

/// A class that is being defined.
#[derive(Clone)]
pub(super) struct Pending {
    node: Node,
    /// That of the type of its objects comes first, and then that of its class type.
    names: List<Name>,
    pub is_virtual: bool,
    parameters: List<Node>,
    placeholders: FxHashMap<Symbol, Node>,
    objects: Node,
    /// The type of `new`.
    pub constructor: Node,
    /// Its definition, and the type of that once it `is_checked`.
    body: Node,
    pub is_checked: bool,
    /// That of its definition.
    level: u32,
}

/// The fact of the classes that are being defined.
#[derive(Clone, Default)]
struct Defining {
    classes: Vec<Pending>,
    /// The names of self in the class that is being checked.
    selves: List<Name>,
    /// The coercions of self to one of them, which wait until its methods are known. Each has the
    /// type that it was taken to give.
    coercions: Vec<(Node, Subject, Node)>,
    /// Each `#c` that came before the end of `c`, with the open row that it was taken to be.
    heirs: Vec<(Node, Name, Node)>,
}

pub(super) fn pending(program: &Program, name: Name) -> Option<&Pending> {
    program.fact::<Defining>()?.classes.iter().find(|it| it.names.contains(&name))
}

impl Pending {
    /// Its [`ClassType`] for a later class of the group. Only the type of self is new each time.
    pub fn instance(&self, cx: &mut Checker) -> Option<Node> {
        let Pending { is_virtual, objects, body, .. } = *self;
        let blueprint = self.is_checked.then(|| split(cx, body).1)?;
        let own = cx.read::<Blueprint>(blueprint).own;
        let pair = (Row::read(cx, own).rest, cx.unknown());
        let parameters = self.parameters.clone();
        let whole = cx.add(ClassType { is_virtual, parameters, objects, body });
        cx.is::<Unknown>(pair.0).then(|| cx.substituted(whole, &[pair]))
    }
}

/// `#c` for a class whose methods are not known yet.
pub(super) fn early_heirs(cx: &mut Checker, node: Node, name: Name, arguments: &[Node]) -> Typing {
    let class = pending(cx, name).cloned().unwrap_or_else(|| fault("a class is not pending"));
    super::typing::give_arguments(cx, node, &class.parameters, arguments)?;
    let row = Row { methods: Vec::new(), rest: cx.unknown_at(class.level) }.node(cx);
    cx.fact_mut::<Defining>().heirs.push((node, name, row));
    Ok(row)
}

fn complete_heirs(cx: &mut Checker) -> Checked {
    for (node, name, row) in std::mem::take(&mut cx.fact_mut::<Defining>().heirs) {
        let whole = pending(cx, name).cloned().and_then(|it| it.instance(cx));
        let whole =
            whole.ok_or_else(|| cx.error(node, "this class is not completely defined yet"))?;
        let blueprint = split(cx, cx.read::<ClassType>(whole).body).1;
        cx.agree(node, row, cx.read::<Blueprint>(blueprint).own)?;
    }
    Ok(())
}

/// The parameters and the type of the objects of a pending class, if it has parameters.
pub(super) fn pending_objects(program: &Program, name: Name) -> Option<(List<Node>, Node)> {
    let class = pending(program, name).filter(|it| !it.parameters.is_empty())?;
    Some((class.parameters.clone(), class.objects))
}

#[cases(DECLARE, class)]
fn declare(cx: &mut Checker, node: Node) -> Checked {
    match node {
        Classes { definitions } => {
            let scope = cx.new_scope(cx.exports(node)[0]);
            let outer = std::mem::take(cx.fact_mut::<Defining>());
            let known = outer.classes.len();
            cx.fact_mut::<Defining>().classes.clone_from(&outer.classes);
            let checked = cx.definitions(node, |cx| {
                definitions.iter().try_for_each(|&it| announce(cx, it, scope))?;
                define_all(cx, known..known + definitions.len())
            });
            let group = std::mem::replace(cx.fact_mut(), outer).classes.split_off(known);
            checked?;
            group.iter().try_for_each(|it| check_self(cx, it, &group))?;
            group.iter().try_for_each(|it| publish(cx, it, scope))
        }
    }
}

/// The signs before a parameter, and its name.
fn signs(parameter: Symbol) -> (&'static str, &'static str) {
    parameter.as_str().split_at(parameter.as_str().find('\'').unwrap_or(0))
}

fn announce(cx: &mut Checker, node: Node, scope: u32) -> Checked {
    let ClassDefinition { is_virtual, parameters: written, body, .. } = cx.read(node);
    let parameters: List<Node> = written.iter().map(|_| cx.unknown()).collect();
    let spellings = written.iter().map(|&it| Symbol::from(signs(it).1));
    let placeholders: FxHashMap<Symbol, Node> = spellings.zip(parameters.clone()).collect();
    if placeholders.len() != parameters.len() {
        return Err(cx.error(node, "a type parameter is declared twice here"));
    }
    let (names, objects) = (cx.exports(node), Row::at_least(cx, Vec::new()));
    let variances = List::from_elem(Variance::INVARIANT, parameters.len());
    let info = TypeInfo { parameters: parameters.clone(), variances, scope, ..TypeInfo::default() };
    cx.declare_type(names[0], TypeInfo { manifest: Some(objects), ..info });
    let constructor = if cx.is::<Expr>(body) { cx.approximate(body)? } else { cx.unknown() };
    let class = Pending {
        node,
        names,
        is_virtual,
        parameters,
        placeholders,
        objects,
        constructor,
        body,
        is_checked: false,
        level: cx.level,
    };
    cx.fact_mut::<Defining>().classes.push(class);
    Ok(())
}

/// Returns the types to generalise.
fn define_all(cx: &mut Checker, group: std::ops::Range<usize>) -> Result<List<Node>, Diagnostic> {
    let mut types = List::new();
    cx.placeholder_level = cx.level;
    for position in group {
        let mut class = cx.fact_mut::<Defining>().classes[position].clone();
        std::mem::swap(&mut cx.placeholders, &mut class.placeholders);
        cx.fact_mut::<Defining>().selves = selves(cx, class.body);
        let defined = define(cx, &mut class);
        std::mem::swap(&mut cx.placeholders, &mut class.placeholders);
        defined?;
        types.extend(class.parameters.iter().copied().chain([class.body, class.objects]));
        cx.fact_mut::<Defining>().classes[position] = class;
    }
    cx.fact_mut::<Defining>().selves.clear();
    complete_heirs(cx)?;
    for (annotation, subject, given) in std::mem::take(&mut cx.fact_mut::<Defining>().coercions) {
        let placeholders = std::mem::take(&mut cx.placeholders);
        let found = ANNOTATED.case(cx, annotation)(cx, annotation, subject);
        cx.placeholders = placeholders;
        cx.agree(annotation, found?, given)?;
    }
    Ok(types)
}

/// A class, and each one within it on the way to its object.
fn nested(program: &Program, class: Node) -> impl Iterator<Item = Node> {
    let inner = move |&it: &Node| match program.get(it) {
        Some(Narrowed { body, .. }) => Some(body),
        None if program.is::<Fun>(it) || program.is::<Local>(it) => program.children(it).pop(),
        None => None,
    };
    std::iter::successors(Some(class), inner)
}

/// What they bind is part of each object, where a type that a pattern brings would have no scope.
fn parameters_and_definitions(program: &Program, class: Node) -> Vec<Node> {
    let mut all = Vec::new();
    for node in nested(program, class) {
        all.extend(program.get::<Fun>(node).map(|it| it.parameter));
        if let Some(Local { item, .. }) = program.get(node) {
            let bindings = program.children(item).into_iter();
            all.extend(bindings.filter_map(|it| Some(program.get::<Binding>(it)?.pattern)));
            all.push(item);
        }
    }
    all
}

/// The names of self in the object that a class ends in.
fn selves(program: &Program, class: Node) -> List<Name> {
    let own = nested(program, class).last().and_then(|it| program.get::<Object>(it)?.own);
    own.map(|it| program.exports(it)).unwrap_or_default()
}

fn define(cx: &mut Checker, class: &mut Pending) -> Checked {
    let (node, written) = (class.node, class.body);
    let barren = parameters_and_definitions(cx, written);
    let outer = std::mem::replace(&mut cx.patterns.barren, barren);
    let found = if cx.is::<Expr>(written) { cx.infer(written) } else { cx.elaborate(written) };
    cx.patterns.barren = outer;
    class.body = found?;
    restrict(cx, written)?;
    let (arrows, blueprint) = split(cx, class.body);
    let members = Members::of(cx, blueprint).ok_or_else(|| cx.error(node, "this is no class"))?;
    let rest = open_rest(cx, node, members.own)?;
    let (whole, end) = (ending_in(cx, &arrows, members.own), cx.add(NoMethods {}));
    let whole = cx.substituted(whole, &[(rest, end)]);
    let (arrows, closed) = split(cx, whole);
    let is_used = |it: Diagnostic| it.note("that is how the class is used within its definition");
    cx.agree(node, closed, class.objects).map_err(is_used)?;
    (class.objects, class.is_checked) = (closed, true);
    let named = if class.parameters.is_empty() { cx.applied(class.names[0], &[]) } else { closed };
    let constructor = ending_in(cx, &arrows, named);
    cx.agree(node, constructor, class.constructor).map_err(is_used)
}

/// The definitions that a class starts with run only once, before any class of the group exists. So
/// what they store has one type, and only their functions can use those classes.
fn restrict(cx: &mut Checker, mut class: Node) -> Checked {
    let group = cx.fact_mut::<Defining>().classes.iter().flat_map(|it| it.names.get(2));
    let mut unfinished = group.copied().collect();
    loop {
        if let Some(Narrowed { body, .. }) = cx.get(class) {
            class = body;
            continue;
        }
        let Some(Local { item, body }) = cx.get(class) else { return Ok(()) };
        let (is_early, is_value) = (mentions(cx, item, &unfinished), are_values(cx, &[item]));
        if is_early && !is_value {
            return Err(cx.error(item, "this needs a class that is not completely defined yet"));
        } else if is_early {
            unfinished.extend(cx.exports(item));
        } else if !is_value {
            weaken(cx, item);
        }
        class = body;
    }
}

fn weaken(cx: &mut Checker, item: Node) {
    let binders: Vec<Name> = cx.descendants(item).flat_map(|it| cx.binders(it)).collect();
    let types: Vec<Node> = binders.into_iter().filter_map(|it| cx.types.declared(it)).collect();
    let outer = cx.level - 1;
    for its_type in types {
        for unknown in cx.unknowns_in(its_type) {
            if !cx.is_polymorphic(unknown) && cx.level_of(unknown) > outer {
                cx.weaken(unknown, outer);
            }
        }
    }
}

/// What stands for the methods that heirs add to the type of self.
fn open_rest(cx: &mut Checker, node: Node, own: Node) -> Typing {
    let rest = Row::read(cx, own).rest;
    cx.is::<Unknown>(rest).then_some(rest).ok_or_else(|| {
        cx.error(node, "self is used here as an object with exactly some methods")
            .help("an heir may have more, so coerce it, as in `(self :> c)`")
    })
}

/// Checks that a class is as general as it must be, and declares its names.
fn publish(cx: &mut Checker, class: &Pending, scope: u32) -> Checked {
    let Pending { node, is_virtual, body, .. } = *class;
    check_generality(cx, class)?;
    let wholes = class.parameters.iter().map(|&it| (it, Variance::INVARIANT)).collect();
    cx.check_deducible(node, wholes, vec![(body, Variance::COVARIANT)])?;
    let (parameters, variances) = (class.parameters.clone(), variances(cx, class)?);
    let info = TypeInfo { scope, ..TypeInfo::default() };
    let own = TypeInfo { parameters: parameters.clone(), variances, ..info.clone() };
    cx.declare_type(class.names[0], TypeInfo { manifest: Some(class.objects), ..own });
    let objects = cx.applied(class.names[0], &parameters);
    let whole = cx.add(ClassType { is_virtual, parameters, objects, body });
    cx.declare_type(class.names[1], TypeInfo { manifest: Some(whole), ..info });
    cx.read::<ClassDefinition>(node).name.into_iter().for_each(|name| cx.declare(name, whole));
    Ok(())
}

/// An heir must be able to give self any further methods.
fn check_self(cx: &mut Checker, class: &Pending, group: &[Pending]) -> Checked {
    let blueprint = split(cx, class.body).1;
    let rest = open_rest(cx, class.node, cx.read::<Blueprint>(blueprint).own)?;
    let mut others = group.iter().filter(|it| it.node != class.node);
    if !cx.is_polymorphic(rest) || others.any(|it| cx.unknowns_in(it.body).contains(&rest)) {
        return Err(cx.error(class.node, "the type of self would leave this class"));
    }
    Ok(())
}

fn check_generality(cx: &mut Checker, class: &Pending) -> Checked {
    let (node, (_, blueprint)) = (class.node, split(cx, class.body));
    let members = Members::of(cx, blueprint).unwrap_or_else(|| fault("a class lost its type"));
    let rest = Row::read(cx, members.own).rest;
    let mut bound: Vec<Node> = class.parameters.iter().flat_map(|&it| cx.unknowns_in(it)).collect();
    if !bound.iter().all(|&it| cx.is_polymorphic(it)) {
        return Err(cx.error(node, "a type parameter of this class cannot be generalised"));
    } else if !class.is_virtual {
        let help = |it: Diagnostic| it.help("if that is meant, declare the class `virtual`");
        members.require_definitions(cx, node, "this class").map_err(help)?;
    }
    bound.push(rest);
    let mut methods = Row::read(cx, members.own).methods;
    // One that mentions self has the unknowns of all.
    methods.sort_by_cached_key(|it| cx.unknowns_in(it.1).contains(&rest));
    for (label, inner) in methods {
        if !members.get(label, false).is_some_and(Member::is_public) {
            return Err(cx.error(node, format!("this class has no public method `{label}`")));
        } else if cx.unknowns_in(inner).iter().any(|it| !bound.contains(it)) {
            let text = cx.describe(inner);
            let message =
                format!("the method `{label}` has type `{text}`, with an unbound variable");
            let help = "state its type, or give the class a type parameter";
            return Err(cx.error(node, message).help(help));
        }
    }
    Ok(())
}

fn variances(cx: &mut Checker, class: &Pending) -> Result<List<Variance>, Diagnostic> {
    let found = cx.occurrences(vec![(class.objects, Variance::COVARIANT)]);
    let written = cx.read::<ClassDefinition>(class.node).parameters;
    let is_constrained = cx
        .is_constrained(&TypeInfo { parameters: class.parameters.clone(), ..TypeInfo::default() });
    let mut all = List::new();
    for (&parameter, spelling) in class.parameters.iter().zip(written) {
        let own = found.get(&cx.representative(parameter)).copied().unwrap_or_default();
        let (signs, name) = signs(spelling);
        let said = Variance::new(!signs.contains('-'), !signs.contains('+'), signs.contains('!'));
        if !keeps(own, said) {
            return Err(
                cx.error(class.node, format!("`{name}` does not have the variance `{signs}`"))
            );
        }
        let is_injective = cx.is_determined(parameter, &found);
        all.push(if is_constrained { Variance::new(true, true, is_injective) } else { own });
    }
    Ok(all)
}

/// Whether a coercion takes self to a class that is being defined.
fn must_wait(cx: &Checker, subject: Subject, stated: Node) -> bool {
    let is_self =
        |own: Variable| cx.fact::<Defining>().is_some_and(|it| it.selves.contains(&own.name));
    subject.is_bare()
        && cx.uses(stated).first().is_some_and(|&it| pending(cx, it).is_some())
        && cx.get(subject.node()).is_some_and(is_self)
}

#[cases(ANNOTATED, class)]
fn annotated(cx: &mut Checker, node: Node, subject: Subject) -> Typing {
    match node {
        Coercion { stated } if must_wait(cx, subject, stated) => {
            let wanted = cx.elaborate(stated)?;
            cx.fact_mut::<Defining>().coercions.push((node, subject, wanted));
            Ok(wanted)
        }
    }
}

#[cases(IS_VALUE, class)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Classes { definitions } => {
            definitions.iter().all(|&it| cx.read::<ClassDefinition>(it).name.is_none())
        }
    }
}
