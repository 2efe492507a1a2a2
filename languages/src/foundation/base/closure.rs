//! Flat closures. Functions that refer to each other share one, so no closure holds a cycle.

use super::value::Content;
use super::{Abstraction, Evaluator, FUNCTION, Value};
use nanoc_core::{Name, Node};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// One of several functions that are made together.
pub struct Member {
    /// What the others call it.
    pub name: Option<Name>,
    pub function: Node,
    /// The variables that its body needs: what it calls each, and what each is called outside.
    pub needs: Vec<(Name, Name)>,
}

/// The shape of the closures that one node makes.
pub(super) struct Group {
    captured: Vec<Name>,
    members: Vec<(Node, Vec<(Name, Source)>)>,
}

#[derive(Clone, Copy)]
enum Source {
    Captured(usize),
    Member(u32),
}

impl Group {
    fn new(members: Vec<Member>) -> Group {
        let named = (0..).zip(&members).filter_map(|(at, it)| Some((it.name?, Source::Member(at))));
        let mut sources: FxHashMap<Name, Source> = named.collect();
        let mut captured = Vec::new();
        let mut locate = |(inside, outside)| {
            let source = sources.entry(outside).or_insert_with(|| {
                captured.push(outside);
                Source::Captured(captured.len() - 1)
            });
            (inside, *source)
        };
        let lay_out = |it: Member| (it.function, it.needs.into_iter().map(&mut locate).collect());
        let members = members.into_iter().map(lay_out).collect();
        Group { captured, members }
    }
}

impl Evaluator<'_> {
    /// The function that an [`Abstraction`] stands for here.
    pub fn close(&mut self, function: Node) -> Value {
        self.closure(function, |cx| vec![cx.member(None, function)])
    }

    /// Binds each name to its function, in the scope of them all. `node` is what defines them.
    pub fn bind_recursive(&mut self, node: Node, functions: &[(Name, Node)]) {
        let members =
            |cx: &mut Self| functions.iter().map(|it| cx.member(Some(it.0), it.1)).collect();
        self.bind_group(node, functions.iter().map(|it| it.0), members);
    }

    pub(crate) fn bind_group(
        &mut self,
        node: Node,
        names: impl Iterator<Item = Name>,
        members: impl FnOnce(&mut Self) -> Vec<Member>,
    ) {
        let closure = self.closure(node, members);
        for (index, name) in (0..).zip(names) {
            self.bind(name, member_of(&closure, index));
        }
    }

    fn member(&mut self, name: Option<Name>, function: Node) -> Member {
        self.store.free.analyse::<Abstraction>(self.program, function);
        let needs = self.store.free.get(function).iter().map(|&name| (name, name)).collect();
        Member { name, function, needs }
    }

    fn closure(&mut self, node: Node, members: impl FnOnce(&mut Self) -> Vec<Member>) -> Value {
        let group = self.store.groups.get(&node).cloned().unwrap_or_else(|| {
            let group = Rc::new(Group::new(members(self)));
            self.store.groups.insert(node, group.clone());
            group
        });
        Value::block(
            &FUNCTION,
            Content::Closure(group.clone()),
            group.captured.iter().map(|&name| self.lookup(name)),
        )
    }

    /// Binds what a function's body needs, and returns its abstraction.
    pub(super) fn open(&mut self, function: &Value, member: u32) -> Node {
        let block = function.as_block();
        let group = match &block.content {
            Content::Closure(group) => group,
            Content::Sibling(position) => return self.open(&function.field(0), *position),
            _ => nanoc_core::fault("what is called is no function"),
        };
        let ((abstraction, needs), captured) =
            (&group.members[member as usize], block.fields.borrow());
        for &(name, source) in needs {
            let value = match source {
                Source::Captured(index) => captured[index].clone(),
                Source::Member(other) => member_of(function, other),
            };
            self.bind(name, value);
        }
        *abstraction
    }
}

fn member_of(first: &Value, position: u32) -> Value {
    if position == 0 {
        first.clone()
    } else {
        Value::block(&FUNCTION, Content::Sibling(position), [first.clone()])
    }
}
