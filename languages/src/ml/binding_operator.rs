//! `let* p = a and* q = b in e` is `( let* ) (( and* ) a b) (fun (p, q) -> e)`, but `a` is
//! evaluated before `b`.

use crate::atom::Atom;
use crate::definition::{BINDING, Binding, Values};
use crate::ml::{Former, Local, OPERATOR, call, variable};
use crate::prelude::*;
use crate::{lc::Fun, tuple::TuplePattern};

layer! {
    /// `let*`, `and*` and their like.
    language binding-operator: definition + typedtuple;

    token LET_OPERATOR: Symbol as "an operator" = r"let[$&*+\-/<=>@^|][!$%&*+\-/:=>?@^|]*";
    token AND_OPERATOR: Symbol as "an operator" = r"and[$&*+\-/<=>@^|][!$%&*+\-/:=>?@^|]*";
    category COMBINED: Node;

    syntax OPERATOR = it:LET_OPERATOR => it | it:AND_OPERATOR => it;
    category OPERATED: Node as "a pattern";
    syntax OPERATED = only:BINDING => only
        | name:NAME => {
            let (pattern, value) = (cx.add(Bind { name }), variable(cx, cx.text(name)));
            cx.add(Binding { pattern, value })
        };
    syntax COMBINED = only:OPERATED => only
        | most:COMBINED operator:AND_OPERATOR last:OPERATED => {
            let (most, last): (Binding, Binding) = (cx.read(most), cx.read(last));
            let parts = List::from_slice(&[most.pattern, last.pattern]);
            let pattern = cx.add(TuplePattern { parts });
            let value = combined(cx, operator, most.value, last.value);
            cx.add(Binding { pattern, value })
        };
    syntax OPERATION = operator:LET_OPERATOR binding:COMBINED "in" body:EXPRESSION => {
        let Binding { pattern: parameter, value } = cx.read(binding);
        let rest = cx.add(Fun { parameter, body });
        call(cx, operator.as_str(), &[value, rest])
    };
}

/// `let left = a and right = b in operator left right`. Neither name is in scope in `a` or `b`.
fn combined(cx: &mut Program, operator: Symbol, left: Node, right: Node) -> Node {
    // The order then does not matter, and the type of the operator can choose a constructor.
    if [left, right].iter().any(|&it| is_constant(cx, it)) {
        return call(cx, operator.as_str(), &[left, right]);
    }
    let (whole, mut bindings, mut arguments) = (cx.origin, List::new(), Vec::new());
    for (spelling, value) in [("left", left), ("right", right)] {
        // A type error about the variable is then shown at its value.
        cx.origin = cx.span(value);
        let name = cx.unresolved(spelling);
        let pattern = cx.add(Bind { name });
        bindings.push(cx.add(Binding { pattern, value }));
        arguments.push(variable(cx, spelling));
    }
    cx.origin = whole;
    let (item, body) = (cx.add(Values { bindings }), call(cx, operator.as_str(), &arguments));
    cx.add(Local { item, body })
}

fn is_constant(program: &Program, node: Node) -> bool {
    program.is::<Atom>(node) || program.is::<Former>(node)
}
