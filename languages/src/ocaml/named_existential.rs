//! `Pack (type a) (x : a)` gives a name to a type that the constructor hides.

use crate::local_type::LOCAL_TYPES;
use crate::ml::{APPLIED_PATTERN, CONSTRUCTOR, Composite, Named, TYPES, TypeInfo, names};
use crate::pattern::{SHAPE, Shape};
use crate::prelude::*;
use crate::typed::annotations;
use crate::variant::Tagged;
use nanoc_core::{RESOLVE, Resolver};

layer! {
    /// `C (type a) (p : t)`.
    language named-existential: gadt;

    class Naming: Composite { export names: [Binder], export pattern: Pattern }

    syntax APPLIED_PATTERN = name:CONSTRUCTOR words:LOCAL_TYPES argument:PATTERN => {
        naming(cx, name, &words, argument)?
    };
}

fn naming(cx: &mut Program, name: Name, words: &[Name], argument: Node) -> Typing {
    if annotations(cx, argument).is_empty() {
        let error = cx.error(argument, "this needs a type that shows what the names stand for");
        return Err(error.help("write it as in `C (type a) (x : a)`"));
    }
    let names = words.iter().map(|&it| names::qualified(cx, TYPES, "", it)).collect();
    let pattern = cx.add(Tagged { name, argument: Some(argument) });
    Ok(cx.add(Naming { names, pattern }))
}

#[cases(RESOLVE, named-existential)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        Naming { names, pattern } => {
            crate::ml::resolve_annotations(cx, node);
            cx.scoped(|cx| {
                cx.bind_all(&names);
                cx.resolve(pattern)
            })
        }
    }
}

/// Each name is an abbreviation for an unknown, which the annotation settles.
#[cases(TYPE_OF, named-existential)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Naming { names, pattern } => {
            let first_name = cx.name_count();
            for &name in &names {
                let (manifest, scope) = (Some(cx.unknown()), cx.level);
                cx.declare_type(name, TypeInfo { manifest, scope, ..TypeInfo::default() });
            }
            let (found, mut hidden) = (cx.result(pattern)?, Vec::new());
            for name in names {
                let named = cx.applied(name, &[]);
                let meant = cx.unabbreviated(named);
                let own = cx.get::<Named>(meant).map(|it| it.name);
                let is_new = |it: &Name| it.index() >= first_name && !hidden.contains(it);
                let Some(own) = own.filter(is_new).filter(|&it| cx.declaration(it).is_local) else {
                    let text = cx.text(name);
                    let message = format!("`{text}` is no type that this constructor hides");
                    return Err(cx.error(node, message));
                };
                hidden.push(own);
            }
            Ok(found)
        }
    }
}

#[cases(SHAPE, named-existential)]
fn shape(cx: &Program, node: Node) -> Shape {
    match node {
        Naming { pattern, .. } => Shape::Alias(None, Some(pattern)),
    }
}
