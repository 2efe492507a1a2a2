//! Universal types.

use crate::prelude::*;
use crate::typed::{Covariant, ELABORATE, SIMPLE_TYPE, UNIFY};
use nanoc_core::did_you_mean;

layer! {
    /// Type variables and `forall a. t`.
    language polytype: typedexpr;

    class TypeVariable: Type { name: Name }
    class Forall: Covariant { name: Binder, body: Type in name }

    syntax TYPE = "forall" name:NAME ~ "." body:TYPE => Forall;
    syntax SIMPLE_TYPE = name:NAME => TypeVariable;
}

impl Checker<'_> {
    /// The `forall` of the type that `body` finds while `name` stands for a type of its own.
    pub(crate) fn quantify(
        &mut self,
        name: Name,
        body: impl FnOnce(&mut Self) -> Typing,
    ) -> Typing {
        self.level += 1;
        let rigid = self.rigid_like(name);
        let spelling = self.spelling(name);
        self.named.push((spelling, rigid));
        let body = body(self);
        self.named.pop();
        self.level -= 1;
        let (inside, name) = (self.read::<TypeVariable>(rigid).name, self.fresh_like(name));
        let bound = self.add(TypeVariable { name });
        let body = self.substitute(body?, inside, bound);
        Ok(self.add(Forall { name, body }))
    }

    /// A new type variable, which no unknown from further out can hold.
    fn rigid_like(&mut self, like: Name) -> Node {
        let name = self.fresh_like(like);
        let rigid = self.add(TypeVariable { name });
        self.set_level(rigid, self.level);
        rigid
    }

    pub(crate) fn substitute(&mut self, body: Node, variable: Name, replacement: Node) -> Node {
        self.replacing(body, |cx, part| {
            let hidden = cx.binders(part).contains(&variable).then_some(part);
            hidden.or(cx.uses(part).contains(&variable).then_some(replacement))
        })
    }
}

#[cases(ELABORATE, polytype)]
fn elaborate(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Forall { name, body } => cx.quantify(name, |cx| cx.elaborate(body)),
        TypeVariable { name } => {
            let spelling = cx.spelling(name);
            cx.named.iter().rfind(|it| it.0 == spelling).map(|it| it.1).ok_or_else(|| {
                let known = cx.named.iter().map(|it| it.0.as_str()).chain(["int", "bool"]);
                cx.error(node, format!("unbound type `{spelling}`"))
                    .maybe_help(did_you_mean(spelling.as_str(), known))
            })
        }
    }
}

#[cases(UNIFY, polytype)]
fn unify(cx: &mut Checker, node: Node, other: Node) -> bool {
    match node {
        Forall { name, body } => {
            let (other, rigid): (Forall, _) = (cx.read(other), cx.rigid_like(name));
            cx.set_level(rigid, u32::MAX - 1);
            let left = cx.substitute(body, name, rigid);
            let right = cx.substitute(other.body, other.name, rigid);
            cx.unify(left, right)
        }
    }
}
