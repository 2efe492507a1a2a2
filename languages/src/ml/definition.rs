//! `let` as OCaml has it: several patterns at once, recursive values, and the value restriction.

use crate::lc::Fun;
use crate::ml::{
    BLOCK_SHAPE, DECLARE, FULL_PATTERN, IS_VALUE, Item, LOCAL_ITEM, Local, Part, are_values,
};
use crate::operator::OPERATOR_NAME;
use crate::prelude::*;
use crate::typed::{Ascription, annotate};
use nanoc_core::{RESOLVE, Resolver};
use rustc_hash::FxHashSet;

layer! {
    /// `let p = a and q = b`, and `let rec` for functions and for cyclic data.
    partial language definition: operator;

    class Values: Item { export bindings: [Binding] }
    class Recursive: Item { export bindings: [Binding] in bindings }
    class Binding: Part { export pattern: Pattern, value: Expr }

    withdraw "let";
    category BINDING: Node as "a pattern";

    syntax LOCAL_ITEM = "let" bindings:[BINDING ! "and"]+ => Values | "let" "rec" bindings:[BINDING ! "and"]+ => Recursive;
    syntax BINDING = pattern:FULL_PATTERN "=" > value:EXPRESSION => Binding
        | pattern:PATTERN ":" stated:crate::ml::SCHEME "=" value:EXPRESSION => {
            annotate(cx, pattern, Ascription { stated });
            cx.add(Binding { pattern, value })
        }
        | name:NAME parameter:PATTERN body:DEFINITION => { function(cx, name, Fun { parameter, body }) }
        | name:OPERATOR_NAME parameter:PATTERN body:DEFINITION => { function(cx, name, Fun { parameter, body }) };
}

fn function(program: &mut Program, name: Name, function: Fun) -> Node {
    let binding = Binding { pattern: program.add(Bind { name }), value: program.add(function) };
    program.add(binding)
}

#[cases(RESOLVE, definition)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        Values { bindings } => {
            let names = cx.exports(node);
            bindings.into_iter().for_each(|binding| cx.resolve_definition(binding, &names));
            cx.bind_all(&names)
        }
        Recursive { bindings } => {
            cx.bind_all(&cx.exports(node));
            bindings.into_iter().for_each(|binding| cx.resolve(binding))
        }
    }
}

#[cases(DECLARE, definition)]
fn declare(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    match node {
        Values { bindings } => check(cx, node, &bindings),
        Recursive { bindings } => {
            check(cx, node, &bindings).and_then(|()| check_recursion(cx, node, &bindings))
        }
    }
}

impl Checker<'_> {
    /// Checks a value against a type that may be explicitly polymorphic.
    pub(crate) fn expect_generally(&mut self, value: Node, scheme: Node) -> Result<(), Diagnostic> {
        if !self.is_polymorphic(scheme) {
            return self.expect(value, scheme).map(drop);
        }
        let check = |cx: &mut Self, instance| {
            cx.expect(value, instance)
                .map(|_| (!are_values(cx, &[value])).then(|| cx.restrict(instance)))
                .map(drop)
        };
        if self.holds_generally(scheme, check)? {
            return Ok(());
        }
        let wanted = self.describe(scheme);
        Err(self.error(value, format!("this is less general than `{wanted}`")))
    }
}

fn check(cx: &mut Checker, node: Node, bindings: &[Node]) -> Result<(), Diagnostic> {
    let bindings: List<Binding> = bindings.iter().map(|&it| cx.read(it)).collect();
    cx.definitions(node, |cx| {
        let types: List<Node> =
            bindings.iter().map(|it| cx.infer(it.pattern)).collect::<Result<_, _>>()?;
        for (binding, &wanted) in bindings.iter().zip(&types) {
            cx.expect_generally(binding.value, wanted)?;
        }
        for (binding, &found) in bindings.iter().zip(&types) {
            if !are_values(cx, &[binding.value]) {
                cx.restrict(found);
            }
        }
        Ok(types)
    })
}

/// Whether a node mentions any of some variables.
pub fn mentions(program: &Program, node: Node, names: &FxHashSet<Name>) -> bool {
    program.descendants(node).any(|it| program.uses(it).iter().any(|name| names.contains(name)))
}

/// What is being defined may be stored, or used later by a function. It may not be looked at.
fn check_recursion(program: &Program, node: Node, bindings: &[Node]) -> Result<(), Diagnostic> {
    let mut names: FxHashSet<Name> = program.exports(node).into_iter().collect();
    for Binding { pattern, value } in bindings.iter().map(|&it| program.read(it)) {
        if !program.is::<Bind>(pattern) {
            return Err(program.error(pattern, "`let rec` defines variables only"));
        }
        // A function may come after definitions. Those that hold what is being defined count as it.
        let (mut items, mut last) = (Vec::new(), value);
        while let Some(Local { item, body }) = program.get(last) {
            items.push(item);
            last = body;
        }
        if !program.is::<Fun>(last) {
            check_storing(program, value, value, &names)?;
            continue;
        }
        for item in items {
            check_storing(program, value, item, &names)?;
            names.extend(
                mentions(program, item, &names)
                    .then(|| program.exports(item))
                    .into_iter()
                    .flatten(),
            );
        }
    }
    Ok(())
}

fn check_storing(
    program: &Program,
    whole: Node,
    start: Node,
    names: &FxHashSet<Name>,
) -> Result<(), Diagnostic> {
    let mut pending = vec![start];
    while let Some(part) = pending.pop() {
        if program.is::<Part>(part)
            || program.is::<Expr>(part) && BLOCK_SHAPE.case(program, part)(program, part).is_some()
        {
            pending.extend(program.children(part));
        } else if !(program.is::<Fun>(part) || part != whole && program.is::<Variable>(part))
            && mentions(program, part, names)
        {
            let error =
                program.error(part, "this needs a value that its own `let rec` is still defining");
            return Err(error.note("the right side must be a function, or a constructor, a tuple or a record that only stores such values"));
        }
    }
    Ok(())
}

#[cases(IS_VALUE, definition)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Values { bindings } | Recursive { bindings } => are_values(cx, &bindings),
        Binding { value, .. } => are_values(cx, &[value]),
    }
}
