//! Modules at run time. A structure is a block with a field for each value, each module and each
//! exception of its signature. A functor is a function.

use super::*;
use crate::ml::build::{block, field};
use graph::{Owner, Shape};
use nanoc_languages::ml::SIGNATURES;
use nanoc_languages::module::Reified;
use nanoc_languages::variant::Constructors;
use std::sync::Arc;

/// Signatures that share their parts can have exponentially many members.
const MOST_MEMBERS: usize = 20_000;

#[derive(Clone, Default)]
pub struct Layouts {
    fields: FxHashMap<Name, Arc<Layout>>,
    are_reifiable: FxHashMap<Name, bool>,
}

#[derive(Default)]
struct Layout {
    members: Vec<Name>,
    /// Each member, and the position of its field.
    by_spelling: FxHashMap<Symbol, (Name, usize)>,
}

impl Flattener<'_> {
    fn layout(&mut self, signature: Name) -> Arc<Layout> {
        if let Some(known) = self.known.layouts.fields.get(&signature) {
            return known.clone();
        }
        let mut layout = Layout::default();
        let mut members = graph::components(self, signature);
        // Two signatures are the same wherever they have their aliases.
        members.sort_by_cached_key(|&it| {
            let is_alias =
                self.namespace(it) == Namespace::MODULE && graph::canonical(self, it) != it;
            is_alias.then(|| self.text(it))
        });
        for member in members {
            match self.namespace(member) {
                TYPES | SIGNATURES => continue,
                Namespace::MODULE if self.is_library_alias(member) => continue,
                _ => {}
            }
            layout.by_spelling.insert(self.spelling(member), (member, layout.members.len()));
            layout.members.push(member);
        }
        self.known.layouts.fields.entry(signature).or_insert(Arc::new(layout)).clone()
    }

    fn is_library_alias(&mut self, module: Name) -> bool {
        let target = graph::canonical(self, module);
        target != module && self.is_in_library(target)
    }

    /// Whether a module is the same wherever it is named.
    pub(super) fn is_in_library(&mut self, mut module: Name) -> bool {
        while let Some(Owner::Member(whole, Key::Visible(_))) = graph::owner(self, module) {
            module = whole;
        }
        graph::is_unit(self, module)
    }

    /// Whether all that a module or a signature has can be a field.
    pub(super) fn is_reifiable(&mut self, module: Name) -> bool {
        if let Some(&known) = self.known.layouts.are_reifiable.get(&module) {
            return known;
        }
        let (mut pending, mut count) = (vec![module], 0);
        let mut answer = true;
        while let Some(next) = pending.pop().filter(|_| answer) {
            count += 1;
            answer = count < MOST_MEMBERS && self.is_plain_member(next, &mut pending);
        }
        self.known.layouts.are_reifiable.insert(module, answer);
        answer
    }

    /// Adds what a member holds to `pending`.
    fn is_plain_member(&mut self, member: Name, pending: &mut Vec<Name>) -> bool {
        match self.namespace(member) {
            Namespace::VARIABLE => !self.is_short_circuit(member),
            CONSTRUCTORS => {
                self.program.variable(member);
                Constructors::find(self, member).is_some()
            }
            Namespace::MODULE => match graph::shape(self, member) {
                Shape::Structure(_) => {
                    pending.extend(&self.layout(member).members);
                    true
                }
                Shape::Functor { .. } => {
                    pending.extend(self.parts_of_functor(member));
                    true
                }
                // A path through this name goes on from the target, and no record has what is hidden.
                Shape::Alias(target) => {
                    pending.push(target);
                    !self.is_hidden(target)
                }
                Shape::Abstract(_) | Shape::Unknown => false,
            },
            _ => false,
        }
    }

    fn is_hidden(&self, name: Name) -> bool {
        match graph::owner(self, name) {
            Some(Owner::Member(_, Key::Hidden(_))) => true,
            Some(Owner::Member(whole, _)) => deep(|| self.is_hidden(whole)),
            _ => false,
        }
    }

    /// The members of a signature that have fields, in order.
    pub(super) fn stored_members(&mut self, signature: Name) -> Vec<Name> {
        self.layout(signature).members.clone()
    }

    /// Ends the pass unless the module at a node can be a record.
    pub(super) fn require_record(&mut self, node: Node, layout: Name) {
        if !self.is_reifiable(layout) {
            let error = self.error(node, "a module of this signature is not supported as a value");
            let reason = "it has a module with an abstract signature, or very many members";
            functors::give_up(error.note(reason));
        }
    }

    /// The record for a [`Reified`].
    pub(super) fn reified(&mut self, node: Node, outer: Place) -> Node {
        let (Reified { module, layout }, sink) = (self.read(node), self.known.output.open());
        self.require_record(node, layout);
        let place = Place { sink, path: None, is_once: false, is_on_demand: false, ..outer };
        let module = self.evaluate(module, place);
        self.origin = self.span(node);
        let record = self.reify(module, layout);
        self.close(sink, record)
    }

    /// The module at a node, whose record is the value of an expression.
    pub(super) fn computed(&mut self, node: Node, value: Node, place: Place) -> ModuleId {
        let layout = graph::meaning(self, node);
        self.require_record(node, layout);
        let value = if place.is_shared { self.copy_item(value) } else { value };
        let value = self.walk(value, Place { is_shared: false, ..place });
        self.origin = self.span(node);
        self.held(value, layout, place)
    }

    /// The module in a record, from this place on.
    pub(super) fn held(&mut self, record: Node, layout: Name, place: Place) -> ModuleId {
        let name = self.fresh("module_value");
        self.emit_value(place.sink, name, record);
        self.dynamic(name, layout, place)
    }

    /// The module that a variable holds, from this place on.
    pub(super) fn dynamic(&mut self, value: Name, layout: Name, place: Place) -> ModuleId {
        let (layout, sink) = (graph::canonical(self, layout), self.sink_for_later(place));
        self.known.environment.add(Module::Dynamic { value, layout, sink })
    }

    /// An expression for a module at run time, as a signature sees it.
    pub(super) fn reify(&mut self, module: ModuleId, signature: Name) -> Node {
        let signature = graph::canonical(self, signature);
        if let Shape::Functor { .. } = graph::shape(self, signature) {
            return self
                .function(signature, |cx, argument, place| cx.apply(module, argument, place));
        }
        let (mut fields, origin) = (Vec::new(), self.origin);
        for &member in &self.layout(signature).members {
            let entity = self.member(module, Key::Visible(self.spelling(member)));
            self.origin = origin;
            match entity {
                Entity::Module(inner) => fields.push(deep(|| self.reify(inner, member))),
                Entity::Flat(flat) if self.namespace(member) == CONSTRUCTORS => {
                    fields.push(crate::ml::build::identity(self, flat))
                }
                _ => {
                    let flat = self.flat_of(entity, None);
                    fields.push(variable(self, flat));
                }
            }
        }
        if fields.is_empty() { integer(self, 0) } else { block(self, 0, &fields, false) }
    }

    /// Defines a member of a [`Module::Dynamic`], unless that has been done.
    pub(super) fn take_member(&mut self, module: ModuleId, key: Key) -> Entity {
        let (Module::Dynamic { value, layout, sink }, Key::Visible(spelling)) =
            (self.known.environment.module(module), key)
        else {
            fault("a record lacks a member")
        };
        if let Some(&known) = self.known.environment.taken.get(&(module, spelling)) {
            return known;
        }
        let Some(&(member, index)) = self.layout(layout).by_spelling.get(&spelling) else {
            let alias = graph::member(self, layout, spelling);
            let target =
                graph::canonical(self, alias.unwrap_or_else(|| fault("a record lacks a member")));
            return self.entity(Frame::TOP, target);
        };
        let origin = self.origin;
        self.origin = self.name_span(value);
        let take = |cx: &mut Self, index, spelling: Symbol| {
            let (name, record) = (cx.fresh(spelling), variable(cx, value));
            let content = field(cx, record, index, false);
            cx.emit_value(sink, name, content);
            name
        };
        let entity = match self.namespace(member) {
            Namespace::MODULE => {
                let (value, layout) =
                    (take(self, index, "module_value".into()), graph::canonical(self, member));
                Entity::Module(self.known.environment.add(Module::Dynamic { value, layout, sink }))
            }
            CONSTRUCTORS => {
                let identity = take(self, index, "identity".into());
                Entity::Flat(self.receive_exception(member, identity, sink))
            }
            _ => Entity::Flat(take(self, index, spelling)),
        };
        self.origin = origin;
        self.known.environment.taken.insert((module, spelling), entity);
        entity
    }
}
