//! `fun (type a) -> e` declares `a` as a name for a type that is yet to be inferred, and then checks
//! that nothing in `e` has settled it.

use crate::datatype::{Declaration, Types};
use crate::definition::{BINDING, Binding};
use crate::ml::{DECLARE, Local, Named, Scheme, spelled};
use crate::prelude::*;
use crate::typed::{Ascription, Placeholder, Unknown, annotate};

layer! {
    /// `fun (type a) -> e` and `let f : type a. t = e`.
    partial language local-type: datatype + definition;

    category LOCAL_TYPES: List<Name>;
    syntax LOCAL_TYPES = "(" "type" names:[NAME]+ ")" => { names };
    syntax OPERATION = "fun" names:LOCAL_TYPES body:ARROW => { declared(cx, &names, body) };
    syntax ARROW = names:LOCAL_TYPES body:ARROW => { declared(cx, &names, body) };
    syntax DEFINITION = names:LOCAL_TYPES body:DEFINITION => { declared(cx, &names, body) };
    syntax BINDING = name:NAME names:LOCAL_TYPES body:DEFINITION => {
            let binding = Binding { pattern: cx.add(Bind { name }), value: declared(cx, &names, body) };
            cx.add(binding)
        }
        | pattern:PATTERN ":" "type" names:[NAME]+ "." stated:TYPE "=" body:EXPRESSION => {
            let scheme = quantified(cx, &names, stated);
            annotate(cx, pattern, Ascription { stated: scheme });
            annotate(cx, body, Ascription { stated });
            let value = declared(cx, &names, body);
            cx.add(Binding { pattern, value })
        };
}

fn declared(cx: &mut Program, names: &[Name], body: Node) -> Node {
    names.iter().rfold(body, |body, &name| {
        let (name, manifest) = (spelled(cx, "type", cx.text(name)), Some(cx.add(Unknown {})));
        let declaration =
            Declaration { parameters: List::new(), name, manifest, representation: None };
        let declarations = List::from_elem(cx.add(declaration), 1);
        let item = cx.add(Types { declarations });
        cx.add(Local { item, body })
    })
}

/// `'a. 'a list` for `a` and `a list`.
fn quantified(cx: &mut Program, names: &[Name], stated: Node) -> Node {
    let placeholder = |cx: &Program, name| Symbol::from(format!("'{}", cx.text(name)).as_str());
    let (variables, body): (List<Symbol>, _) =
        (names.iter().map(|&it| placeholder(cx, it)).collect(), cx.copy(stated));
    for part in cx.descendants(body).collect::<Vec<_>>() {
        let spelling = cx.get::<Named>(part).map(|it| placeholder(cx, it.name));
        if let Some(spelling) = spelling.filter(|it| variables.contains(it)) {
            cx.overwrite(part, Placeholder { spelling });
        }
    }
    cx.add(Scheme { variables, body })
}

#[cases(DECLARE, local-type)]
fn declare(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    match node {
        Types { declarations: [only] } => {
            let unknown = cx.read::<Declaration>(only).manifest.filter(|&it| cx.is::<Unknown>(it));
            unknown.into_iter().for_each(|it| cx.set_level(it, cx.level));
            next!()
        }
    }
}

#[cases(TYPE_OF, local-type)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Local { item: Types { declarations: [only] }, .. } => {
            let (found, Declaration { name, manifest, .. }) = (next!()?, cx.read(only));
            match manifest.filter(|&it| cx.is::<Unknown>(it)).map(|it| cx.find(it)) {
                Some(settled) if !cx.is::<Unknown>(settled) => {
                    let settled = cx.describe(settled);
                    Err(cx.error(
                        node,
                        format!(
                            "`{}` stands for any type, but this needs it to be `{settled}`",
                            cx.text(name)
                        ),
                    ))
                }
                _ => Ok(found),
            }
        }
    }
}
