//! The methods and variables of an object or a class, as they are gathered.
//!
//! Invariant: the type of self has each public method. A private one is only listed, and becomes
//! public if that type gains it.

use super::row::{Row, unify_methods};
use super::*;

type Checked = Result<(), Diagnostic>;

#[derive(Clone)]
pub(crate) struct Members {
    /// The type of self.
    pub own: Node,
    pub all: Vec<Member>,
}

impl Member {
    pub(crate) fn its_type(&self) -> Node {
        self.inner.unwrap_or_else(|| fault("a member has no type"))
    }

    pub(crate) fn is_public(&self) -> bool {
        !self.is_variable && !self.is_private
    }

    /// What a message calls it.
    pub(crate) fn text(&self) -> String {
        format!("{} `{}`", if self.is_variable { "variable" } else { "method" }, self.label)
    }
}

impl Members {
    pub fn new(cx: &mut Checker) -> Members {
        Members { own: Row::at_least(cx, Vec::new()), all: Vec::new() }
    }

    /// Those of a type, if it is a [`Blueprint`].
    pub fn of(cx: &mut Checker, its_type: Node) -> Option<Members> {
        let found = cx.find(its_type);
        let Blueprint { own, members } = cx.get(found)?;
        Some(Members { own, all: members.into_iter().map(|it| cx.read(it)).collect() })
    }

    pub fn node(self, cx: &mut Checker) -> Node {
        let members = self.all.into_iter().map(|it| cx.add(it)).collect();
        cx.add(Blueprint { own: self.own, members })
    }

    pub fn get(&self, label: Symbol, is_variable: bool) -> Option<&Member> {
        self.all.iter().find(|it| it.label == label && it.is_variable == is_variable)
    }

    /// Adds a [`Member`] as it is written, and returns its type.
    pub fn declare(&mut self, cx: &mut Checker, node: Node, written: Node) -> Typing {
        let member: Member = cx.read(written);
        let known = self.get(member.label, member.is_variable).map(Member::its_type);
        let stated = member.inner.map(|it| cx.elaborate(it)).transpose()?;
        let public = Row::read(cx, self.own).get(member.label).filter(|_| !member.is_variable);
        let inner = stated.or(known).or(public).unwrap_or_else(|| cx.unknown());
        self.add(cx, node, Member { inner: Some(inner), ..member }).and(Ok(inner))
    }

    pub fn add(&mut self, cx: &mut Checker, node: Node, new: Member) -> Checked {
        if new.is_public() {
            let known = Row::read(cx, self.own).get(new.label);
            known.map_or(Ok(()), |known| agree(cx, node, &new, known))?;
            let having = Row::at_least(cx, vec![(new.label, new.its_type())]);
            cx.agree(node, having, self.own)?;
        }
        let is_same = |it: &&mut Member| it.label == new.label && it.is_variable == new.is_variable;
        let Some(old) = self.all.iter_mut().find(is_same) else {
            self.all.push(new);
            return Ok(());
        };
        if old.is_mutable != new.is_mutable {
            let was = if old.is_mutable { "mutable" } else { "immutable" };
            return Err(cx.error(node, format!("the {} is {was}, and must stay so", new.text())));
        }
        old.is_private &= new.is_private;
        old.is_virtual &= new.is_virtual;
        agree(cx, node, &new, old.its_type())
    }

    /// Adds all those of a class, and returns them.
    pub fn inherit(
        &mut self,
        cx: &mut Checker,
        node: Node,
        class: Node,
    ) -> Result<Self, Diagnostic> {
        let parent = Members::of(cx, class).ok_or_else(|| {
            cx.error(node, "this class needs more arguments before it can be inherited")
        })?;
        parent.all.iter().try_for_each(|it| self.add(cx, node, it.clone()))?;
        cx.agree(node, parent.own, self.own).and(Ok(parent))
    }

    /// Lists the methods that the type of self has gained. One that nothing defines is virtual.
    pub fn complete(&mut self, cx: &mut Checker, node: Node) -> Checked {
        // Making a private method public may add others.
        loop {
            let mut gained = Row::read(cx, self.own).methods;
            gained.retain(|it| !self.get(it.0, false).is_some_and(Member::is_public));
            if gained.is_empty() {
                return Ok(());
            }
            for (label, inner) in gained {
                let (is_variable, is_mutable, is_private) = (false, false, false);
                let (is_virtual, inner) = (true, Some(inner));
                let new = Member { label, is_variable, is_mutable, is_private, is_virtual, inner };
                self.add(cx, node, new)?;
            }
        }
    }

    /// Refuses a virtual member. `whole` is what a message calls their owner.
    pub fn require_definitions(&self, cx: &Checker, node: Node, whole: &str) -> Checked {
        self.all.iter().find(|it| it.is_virtual).map_or(Ok(()), |member| {
            Err(cx.error(node, format!("{whole} does not define its {}", member.text())))
        })
    }
}

/// Makes the type of a member the one that it is known to have.
fn agree(cx: &mut Checker, node: Node, member: &Member, known: Node) -> Checked {
    if unify_methods(cx, member.its_type(), known) {
        return Ok(());
    }
    let (name, texts) = (member.text(), cx.describe_all(&[member.its_type(), known]));
    Err(cx
        .error(node, format!("the {name} has type `{}`, but `{}` is expected", texts[0], texts[1])))
}
