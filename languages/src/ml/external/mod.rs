//! Primitives under a name and a type. The declaration is trusted, as in OCaml.

mod names;

pub use crate::ml::VALUE_NAME as EXTERNAL_NAME;

use crate::base::Meaning;
use crate::ml::{Comparison, DECLARE, ITEM, Item, MEETS, Mismatch, PRIMITIVE_OF, Part};
use crate::ml::{SPECIFICATION, VALUE_NAME, in_library};
use crate::prelude::*;
use crate::string::STRING;
use crate::typed::Variance;
use names::{function_name, primitive_name};
use nanoc_core::{RESOLVE, Resolver};
use rustc_hash::FxHashMap;

layer! {
    /// `external name : type = "%primitive"`.
    language external: ml;

    class External: Item { export name: Binder, stated: Type, primitive: Symbol }
    /// The library's `external f : t = match "float" g | "any" h`. A use of `f` is the first
    /// function whose word describes what the first type variable of `t` stands for there.
    class ByType: Item { export name: Binder, stated: Type, alternatives: [Alternative] }
    class Alternative: Part { word: Symbol, function: Name }

    category EXTERNAL: Node;
    category ALTERNATIVE: Node;
    syntax ITEM = item:EXTERNAL => item
        | "external" name:VALUE_NAME ":" stated:TYPE "=" "match" alternatives:[ALTERNATIVE "|"]+
            => ByType;
    syntax SPECIFICATION = item:EXTERNAL => item;
    syntax EXTERNAL = "external" name:VALUE_NAME ":" stated:TYPE "=" all:[STRING]+ => {
        cx.add(External { name, stated, primitive: all[0] })
    };
    syntax ALTERNATIVE = word:STRING function:NAME => Alternative;
}

/// What are no primitives of the run-time system, with their arities.
const SPECIAL: [(&str, usize); 8] = [
    ("identity", 1),
    ("raise", 1),
    ("raise_notrace", 1),
    ("sequand", 2),
    ("sequor", 2),
    ("apply", 2),
    ("revapply", 2),
    ("formats_floats", 0),
];

/// The fact of what the externals are.
#[derive(Clone, Default)]
pub struct Externals {
    primitives: FxHashMap<Name, (&'static str, usize)>,
    /// As they are written.
    literals: FxHashMap<Name, Symbol>,
    /// For one that is a function of the library, its name.
    functions: FxHashMap<Name, Name>,
}

fn arity(name: &str) -> Option<usize> {
    let special = SPECIAL.iter().find(|it| it.0 == name).map(|it| it.1);
    let ordinary =
        || Primitive::find(name.into()).filter(|it| !matches!(it.meaning, Meaning::Float));
    special.or_else(|| ordinary().map(|it| it.operands.len()))
}

/// The primitive that an [`External`] names, with its arity.
fn primitive(cx: &Program, node: Node) -> Result<(&'static str, usize), Diagnostic> {
    let name = primitive_name(cx.read::<External>(node).primitive);
    let name = name.ok_or_else(|| cx.error(node, "C bindings are not supported"))?;
    let unknown = || cx.error(node, format!("the primitive `%{name}` is not supported"));
    Ok((name, arity(name).ok_or_else(unknown)?))
}

impl Externals {
    /// Learns what an [`External`] stands for. That is `foreign` if nanoc has no such thing.
    #[doc(hidden)]
    pub fn declare(cx: &mut Program, node: Node) -> Result<(), Diagnostic> {
        let External { name, .. } = cx.read(node);
        let meaning =
            if Externals::is_foreign(cx, node) { ("foreign", 1) } else { primitive(cx, node)? };
        cx.fact_mut::<Externals>().primitives.insert(name, meaning);
        Ok(())
    }

    /// Whether an [`External`] is a C binding, or a primitive that nanoc lacks.
    pub fn is_foreign(program: &Program, node: Node) -> bool {
        program.get::<External>(node).is_some_and(|External { primitive, .. }| {
            function_name(primitive).is_none()
                && primitive_name(primitive).and_then(arity).is_none()
        })
    }

    /// Whether a node is an [`External`] that gives a value another type, or reaches into blocks.
    #[doc(hidden)]
    pub fn is_cast(program: &Program, node: Node) -> bool {
        program.get::<External>(node).is_some_and(|it| names::is_cast(it.primitive))
    }

    /// The primitive that a name stands for, with the arity of that.
    pub fn meaning(program: &Program, name: Name) -> Option<(&'static str, usize)> {
        program.fact::<Externals>()?.primitives.get(&program.original(name)).copied()
    }

    /// The function of the library that an external stands for, if it is no primitive here.
    pub fn function(program: &Program, name: Name) -> Option<Name> {
        program.fact::<Externals>()?.functions.get(&name).copied()
    }

    fn literal(program: &Program, name: Name) -> Option<Symbol> {
        program.fact::<Externals>()?.literals.get(&program.original(name)).copied()
    }
}

/// A use of a [`ByType`] gets its function when modules are flattened.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Choice {}

impl Choice {
    /// The variable that a node means, if it is one.
    pub fn variable(program: &Program, node: Node) -> Option<Name> {
        program.get::<Variable>(node).map(|it| it.name)
    }
}

#[cases(RESOLVE, external)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        External { name, primitive, .. } => {
            let text = function_name(primitive).map(|it| in_library(&it));
            if let Some(function) = text.and_then(|it| cx.find(it.as_str().into())) {
                cx.fact_mut::<Externals>().functions.insert(name, function);
            }
            next!()
        }
    }
}

#[cases(DECLARE, external)]
fn declare(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    match node {
        External { name, .. } => {
            if Externals::function(cx, name).is_none() {
                primitive(cx, node).and_then(|_| Externals::declare(cx, node))?;
            }
            specify(cx, node)?;
            check_arity(cx, node)
        }
        ByType { name, stated, .. } => cx.specify(node, name, stated),
    }
}

/// Gives an [`External`] its type, whatever it stands for.
pub(crate) fn specify(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    let External { name, stated, primitive } = cx.read(node);
    cx.fact_mut::<Externals>().literals.insert(name, primitive);
    cx.specify(node, name, stated)
}

/// One of OCaml's primitives is declared with an arrow for each of its operands.
fn check_arity(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    let External { name, primitive, .. } = cx.read(node);
    let written = primitive.as_str().trim_matches(['"', '%']);
    let wanted = match (Externals::function(cx, name), Externals::meaning(cx, name)) {
        (Some(_), _) if !primitive.as_str().contains('%') => return Ok(()),
        (Some(function), _) => arrows(cx, function),
        (_, Some((own, arity))) if own != written || SPECIAL.iter().any(|it| it.0 == own) => arity,
        _ => return Ok(()),
    };
    if arrows(cx, name) == wanted || crate::ml::is_of_library(cx, name) {
        return Ok(());
    }
    Err(cx.error(node, format!("`%{written}` takes {}", nanoc_core::count(wanted, "argument"))))
}

/// Those that are written in the type of a variable, labelled or not.
pub(crate) fn arrows(cx: &mut Checker, name: Name) -> usize {
    let (mut rest, mut count) = (cx.scheme(name), 0);
    loop {
        rest = cx.representative(rest);
        let is_arrow = cx.variances(rest)[..] == [Variance::CONTRAVARIANT, Variance::COVARIANT];
        if !is_arrow || !cx.uses(rest).is_empty() {
            return count;
        }
        (rest, count) = (cx.children(rest)[1], count + 1);
    }
}

#[cases(MEETS, external)]
fn meets(cx: &mut Checker, node: Node, both: &Comparison) -> Result<(), Mismatch> {
    match node {
        External { primitive, .. } => {
            next!()?;
            // Which of the library's values are primitives is not as in OCaml.
            let is_same = crate::ml::is_of_library(cx, both.found)
                || Externals::literal(cx, both.found) == Some(primitive);
            Mismatch::unless(is_same, "the signature asks for that very primitive")
        }
    }
}

#[cases(PRIMITIVE_OF, external)]
fn primitive_of(cx: &Program, node: Node) -> Option<&'static str> {
    match node {
        Variable { name } => Externals::meaning(cx, name).map(|it| it.0),
    }
}
