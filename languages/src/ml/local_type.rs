//! `fun (type a) -> e` declares `a` as an abstract type within `e`. Outside, any type can take its place.

use crate::datatype::{Declaration, Types};
use crate::definition::{BINDING, Binding};
use crate::ml::{Local, Named, Scheme, TYPES, TypeInfo, names};
use crate::prelude::*;
use crate::typed::{Placeholder, Unknown, ascribe};

layer! {
    /// `fun (type a) -> e` and `let f : type a. t = e`.
    language local-type: datatype + definition;

    category LOCAL_TYPES: List<Name>;
    syntax LOCAL_TYPES = "(" "type" names:[NAME]+ ")" => { names };
    syntax OPERATION = "fun" names:LOCAL_TYPES body:ARROW => { declared(cx, &names, body) };
    syntax ARROW = names:LOCAL_TYPES body:ARROW => { declared(cx, &names, body) };
    syntax DEFINITION = names:LOCAL_TYPES body:DEFINITION => { declared(cx, &names, body) };
    syntax BINDING = name:NAME names:LOCAL_TYPES body:DEFINITION => {
            let (pattern, value) = (cx.add(Bind { name }), declared(cx, &names, body));
            cx.add(Binding { pattern, value })
        }
        | pattern:PATTERN ":" "type" names:[NAME]+ "." stated:TYPE "=" body:EXPRESSION => {
            let scheme = quantified(cx, &names, stated);
            ascribe(cx, pattern, scheme);
            ascribe(cx, body, stated);
            let value = declared(cx, &names, body);
            cx.add(Binding { pattern, value })
        };
}

/// In the tree, a local type is one that equals an unknown.
pub(crate) fn declared(cx: &mut Program, names: &[Name], body: Node) -> Node {
    names.iter().rfold(body, |body, &name| {
        let (name, manifest) = (names::qualified(cx, TYPES, "", name), Some(cx.add(Unknown {})));
        let declaration =
            Declaration { parameters: List::new(), name, manifest, representation: None };
        let declarations = List::from_elem(cx.add(declaration), 1);
        let item = cx.add(Types { declarations });
        cx.add(Local { item, body })
    })
}

/// `'a. 'a list` for `a` and `a list`.
pub(crate) fn quantified(cx: &mut Program, names: &[Name], stated: Node) -> Node {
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

#[cases(TYPE_OF, local-type)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Local { item: Types { declarations: [only] }, body } if is_local(cx, only) => {
            let (name, outer) = (cx.read::<Declaration>(only).name, cx.level);
            cx.level += 1;
            cx.declare_type(
                name,
                TypeInfo { scope: cx.level, is_local: true, ..TypeInfo::default() },
            );
            let found = cx.infer(body);
            cx.level = outer;
            let (found, any) = (found?, cx.unknown());
            let result = cx.replacing(found, |cx, part| {
                let is_own = cx.get::<Named>(part).is_some_and(|it| it.name == name);
                if is_own { Some(any) } else { (cx.level_of(part) <= outer).then_some(part) }
            });
            // The unknowns from within belong to the enclosing definition now.
            let outside = cx.unknown();
            cx.agree(body, result, outside).and(Ok(result))
        }
    }
}

fn is_local(cx: &Program, declaration: Node) -> bool {
    cx.read::<Declaration>(declaration).manifest.is_some_and(|it| cx.is::<Unknown>(it))
}
