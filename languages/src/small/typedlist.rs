//! The types of lists.

use crate::list::{Cons, Literal};
use crate::prelude::*;
use crate::typed::{Covariant, IS_VALUE, SIMPLE_TYPE, are_values};

layer! {
    /// Lists and their types, `t list`.
    language typedlist = typedexpr + list;

    class ListType: Covariant { element: Type }

    syntax SIMPLE_TYPE = element:SIMPLE_TYPE "list" => ListType;
}

#[cases(TYPE_OF, typedlist)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Literal { elements: [] } => {
            let stated = cx.stated(node, "([] : int list)")?;
            let list = cx.list_of(&[], None)?;
            cx.unify(list, stated);
            Ok(list)
        }
        Literal { elements } => cx.list_of(&elements, None),
        Cons { head, tail } => cx.list_of(&[head], Some(tail)),
    }
}

impl Checker<'_> {
    /// The type of a list with these elements, which perhaps goes on as another.
    pub(crate) fn list_of(&mut self, elements: &[Node], tail: Option<Node>) -> Typing {
        let element = self.unknown();
        let list = self.add(ListType { element });
        self.anticipate(list);
        let reason = |_: &mut Checker| "the elements of a list have one type".to_owned();
        for &each in elements {
            self.expect_because(each, element, reason)?;
        }
        tail.map_or(Ok(list), |tail| self.expect_because(tail, list, reason))
    }
}

#[cases(IS_VALUE, typedlist)]
fn is_value(cx: &Program, node: Node) -> bool {
    match node {
        Literal { .. } | Cons { .. } => are_values(cx, &cx.children(node)),
    }
}
