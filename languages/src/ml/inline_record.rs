//! `C of { x : int }` takes one argument, of a record type that is named after `C`.

use crate::datatype::{Declaration, Types};
use crate::ml::{Named, spelled};
use crate::module::Group;
use crate::prelude::*;
use crate::record::{BRACED, Labels};
use crate::typed::Placeholder;
use crate::variant::{Exception, VARIANT, VARIANT_NAME, Variant};
use nanoc_core::{RESOLVE, Resolver};

layer! {
    /// Records as the arguments of constructors.
    partial language inline-record: module;

    syntax VARIANT = name:VARIANT_NAME "of" labels:BRACED => { cx.add(Variant { name, arguments: List::from_elem(labels, 1) }) };
}

/// Declares the inline records within `node`, and puts their names in their places.
fn extract(cx: &mut Program, node: Node, parameters: &List<Symbol>) -> List<Node> {
    let is_inline =
        |&it: &Node| cx.is::<Variant>(it) && cx.children(it).iter().any(|&it| cx.is::<Labels>(it));
    let variants: List<Node> = cx.descendants(node).filter(is_inline).collect();
    let declare = |variant| {
        let Variant { name: constructor, arguments } = cx.read(variant);
        cx.origin = cx.span(variant);
        let [name, mention] = [(); 2].map(|()| spelled(cx, "type", cx.text(constructor)));
        let own = Named {
            name: mention,
            arguments: parameters
                .iter()
                .map(|&spelling| cx.add(Placeholder { spelling }))
                .collect(),
        };
        let named = Variant { name: constructor, arguments: List::from_elem(cx.add(own), 1) };
        cx.overwrite(variant, named);
        cx.add(Declaration {
            parameters: parameters.clone(),
            name,
            manifest: None,
            representation: Some(arguments[0]),
        })
    };
    variants.into_iter().map(declare).collect()
}

#[cases(RESOLVE, inline-record)]
fn resolve(cx: &mut Resolver, node: Node) {
    match node {
        Types { declarations } => {
            let extracted = |&it: &Node| {
                let Declaration { parameters, .. } = cx.read(it);
                extract(cx, it, &parameters)
            };
            let inline: List<Node> = declarations.iter().flat_map(extracted).collect();
            cx.overwrite(
                node,
                Types { declarations: inline.into_iter().chain(declarations).collect() },
            );
            next!()
        }
        Exception { constructor } => match extract(cx, node, &List::new()) {
            declarations if declarations.is_empty() => next!(),
            declarations => {
                let items = List::from_slice(&[
                    cx.add(Types { declarations }),
                    cx.add(Exception { constructor }),
                ]);
                cx.overwrite(node, Group { items });
                cx.resolve(node)
            }
        },
    }
}
