//! System F. Type abstraction and application are annotations, so they cost nothing at run time.

use crate::polytype::Forall;
use crate::prelude::*;
use crate::typed::{ANNOTATED, Annotation, RESTRICTS, SIMPLE_TYPE, Subject, annotate, are_values};
use crate::typedexpr::{Inner, WRITE};

layer! {
    /// Explicit polymorphism: `fun (type a) -> e` and `e @t`.
    language polystlc = polytype + stlc;

    class Generalise: Annotation { variable: Symbol }
    class Instantiate: Annotation { argument: Type }

    category TYPE_PARAMETER: Symbol;
    syntax TYPE_PARAMETER = "(" "type" name:NAME ")" => { cx.spelling(name) };
    syntax OPERATION = "fun" variable:TYPE_PARAMETER body:ARROW => {
        annotate(cx, body, Generalise { variable })
    };
    syntax ARROW = variable:TYPE_PARAMETER body:ARROW => {
        annotate(cx, body, Generalise { variable })
    };
    syntax DEFINITION = variable:TYPE_PARAMETER body:DEFINITION => {
        annotate(cx, body, Generalise { variable })
    };
    syntax APPLICATION = inner:APPLICATION "@" argument:SIMPLE_TYPE => {
        annotate(cx, inner, Instantiate { argument })
    };
}

#[cases(ANNOTATED, polystlc)]
fn annotated(cx: &mut Checker, node: Node, subject: Subject) -> Typing {
    match node {
        Generalise { variable } => {
            let (name, body) = (cx.unresolved(variable), subject.node());
            let found = cx.quantify(name, |cx| cx.infer_subject(subject))?;
            // The body is evaluated only once, whatever types it is then used at.
            if RESTRICTS.case(cx, body)(cx, body) && !are_values(cx, &[body]) {
                return Err(cx.error(body, "with a store, only a value can take a type argument"));
            }
            Ok(found)
        }
        Instantiate { argument } => {
            let found = cx.infer_subject(subject)?;
            let (found, argument) = (cx.find(found), cx.elaborate(argument)?);
            let Some(Forall { name, body }) = cx.get(found) else {
                let found = cx.describe(found);
                return Err(
                    cx.error(node, format!("a value of type `{found}` takes no type argument"))
                );
            };
            Ok(cx.substitute(body, name, argument))
        }
    }
}

#[cases(WRITE, polystlc)]
fn write(cx: &mut Printer, node: Node, slot: Slot, inner: Inner) {
    match node {
        Generalise { variable } => {
            cx.token(&format!("fun (type {variable}) ->"));
            inner(cx, slot)
        }
        Instantiate { argument } => {
            inner(cx, cx.slot(&APPLICATION));
            cx.token("@");
            cx.print(argument, cx.slot(&SIMPLE_TYPE))
        }
    }
}
