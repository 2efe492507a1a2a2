//! What each name stands for in the flat program.
//!
//! A name that a structure binds is looked up in the frames. Any other is a member of a module, and
//! is found by asking what that module is.

use super::*;
use graph::{Owner, Role};

/// One copy of the body of a functor. All that is outside functors shares the top frame.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Frame(Option<usize>);

impl Frame {
    pub const TOP: Frame = Frame(None);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ModuleId(usize);

#[derive(Clone, Copy)]
pub enum Entity {
    /// A variable or a constructor of the flat program.
    Flat(Name),
    /// One of the functions of this [`ByType`](nanoc_languages::external::ByType).
    Choice(Node, Frame),
    Module(ModuleId),
    /// What an `include` took from a module.
    Included(ModuleId),
    /// It is declared by this item of the library, which nothing has needed yet.
    Postponed(Node, Place),
}

#[derive(Clone, Copy)]
pub enum Module {
    /// The members of `identity` are bound in the frame.
    Structure { identity: Name, frame: Frame },
    /// A module of the library. Extensions add their members to the interface.
    Library { interface: Name, implementation: Name },
    /// A functor as it is written, with the place where it is.
    Closure(Node, Place),
    /// A record or a function at run time, with the shape of `layout`. Its members are defined in
    /// the sink.
    Dynamic { value: Name, layout: Name, sink: Sink },
}

#[derive(Clone, Default)]
pub struct Environment {
    entities: FxHashMap<(Frame, Name), Entity>,
    /// For each frame but the top one, the frame in which its functor is written.
    parents: Vec<Frame>,
    modules: Vec<Module>,
    /// The members of [`Module::Dynamic`]s that have been taken out.
    pub taken: FxHashMap<(ModuleId, Symbol), Entity>,
}

impl Environment {
    pub fn frame_within(&mut self, parent: Frame) -> Frame {
        self.parents.push(parent);
        Frame(Some(self.parents.len() - 1))
    }

    pub fn add(&mut self, module: Module) -> ModuleId {
        self.modules.push(module);
        ModuleId(self.modules.len() - 1)
    }

    pub fn module(&self, ModuleId(index): ModuleId) -> Module {
        self.modules[index]
    }

    pub fn bind(&mut self, frame: Frame, name: Name, entity: Entity) -> Option<Entity> {
        self.entities.insert((frame, name), entity)
    }

    pub fn get(&self, frame: Frame, name: Name) -> Option<Entity> {
        let mut frames = std::iter::successors(Some(frame), |it| Some(self.parents[it.0?]));
        frames.find_map(|frame| self.entities.get(&(frame, name)).copied())
    }
}

impl Flattener<'_> {
    /// Gives a name that a definition binds its place in the flat program. It keeps itself where it can.
    pub(super) fn bind_flat(&mut self, frame: Frame, name: Name) -> Name {
        let earlier = self.known.environment.bind(frame, name, Entity::Flat(name));
        let is_first = matches!(earlier, None | Some(Entity::Postponed(..)));
        if frame == Frame::TOP && is_first && self.original(name) == name {
            self.bound.push(name);
            return name;
        }
        self.origin = self.name_span(name);
        let flat = self.fresh_like(name);
        self.known.environment.bind(frame, name, Entity::Flat(flat));
        flat
    }

    /// What a name is in the flat program, where it is used at a type.
    pub(super) fn flat(&mut self, frame: Frame, name: Name, its_type: Option<Node>) -> Name {
        let entity = self.entity(frame, name);
        self.flat_of(entity, its_type.map(|it| (it, frame)))
    }

    pub(super) fn flat_of(&mut self, entity: Entity, usage: Option<(Node, Frame)>) -> Name {
        match entity {
            Entity::Flat(flat) => flat,
            Entity::Choice(item, frame) => {
                let function = self.choose(item, usage);
                self.flat(frame, function, None)
            }
            _ => fault("a module is used as a value"),
        }
    }

    pub(super) fn module(&mut self, frame: Frame, name: Name) -> ModuleId {
        match self.entity(frame, name) {
            Entity::Module(module) => module,
            _ => fault("a value is used as a module"),
        }
    }

    /// It is never [`Entity::Included`] or [`Entity::Postponed`].
    pub(super) fn entity(&mut self, frame: Frame, name: Name) -> Entity {
        if let Some(representative) = self.representative(name) {
            return Entity::Flat(representative);
        }
        deep(|| match self.known.environment.get(frame, name) {
            Some(Entity::Included(module)) => {
                self.member(module, Key::Visible(self.spelling(name)))
            }
            Some(Entity::Postponed(item, place)) => {
                let origin = self.origin;
                self.force(item, place);
                self.origin = origin;
                self.entity(frame, name)
            }
            Some(entity) => entity,
            None => self.by_path(frame, name),
        })
    }

    fn by_path(&mut self, frame: Frame, name: Name) -> Entity {
        if self.namespace(name) == Namespace::MODULE {
            let target = graph::canonical(self, name);
            if target != name {
                return self.entity(frame, target);
            } else if let Some(module) = self.enter_library(name) {
                return Entity::Module(module);
            }
        }
        let Some(Owner::Member(whole, key)) = graph::owner(self, name) else {
            fault(format!("`{}` is defined nowhere", self.spelling(name)))
        };
        let module = self.module(frame, whole);
        // Entering a module of the library binds its names.
        match self.known.environment.get(frame, name) {
            Some(_) => self.entity(frame, name),
            None => self.member(module, key),
        }
    }

    pub(super) fn member(&mut self, module: ModuleId, key: Key) -> Entity {
        if let Module::Dynamic { .. } = self.known.environment.module(module) {
            return self.take_member(module, key);
        }
        let found = self.static_member(module, key);
        let (frame, name) = found.unwrap_or_else(|| fault("a module lacks a member"));
        self.entity(frame, name)
    }

    /// The name that a structure has for a key, and the frame in which that is bound.
    pub(super) fn static_member(&mut self, module: ModuleId, key: Key) -> Option<(Frame, Name)> {
        match (self.known.environment.module(module), key) {
            (Module::Structure { frame, .. }, Key::Hidden(name)) => Some((frame, name)),
            (Module::Structure { identity, frame }, Key::Visible(spelling)) => {
                Some((frame, graph::member(self, identity, spelling)?))
            }
            (Module::Library { interface, implementation }, Key::Visible(spelling)) => {
                let listed = graph::member(self, interface, spelling)?;
                let is_added = self.known.environment.get(Frame::TOP, listed).is_some();
                let own = graph::member(self, implementation, spelling).filter(|_| !is_added);
                Some((Frame::TOP, own.unwrap_or(listed)))
            }
            _ => None,
        }
    }

    /// Binds the names of a module of the library, if this is one.
    fn enter_library(&mut self, name: Name) -> Option<ModuleId> {
        let unit = graph::unit(self, name)?;
        let (implementation, hidden) = unit.implementation.unwrap_or((name, Vec::new()));
        let module =
            self.known.environment.add(Module::Library { interface: name, implementation });
        for each in [name, implementation] {
            self.known.environment.bind(Frame::TOP, each, Entity::Module(module));
        }
        let path = match (unit.role, self.text(name)) {
            (Role::Predefined, _) => None,
            (Role::Public, text) if text != "Stdlib" && !text.starts_with("Camlinternal") => {
                Some(self.path(None, format!("Stdlib.{text}")))
            }
            (_, text) => Some(self.path(None, text.to_owned())),
        };
        let origin = self.origin;
        self.items(
            &[hidden, unit.items].concat(),
            Place { path, ..Place::outermost(Sink::LIBRARY) },
        );
        self.define_hooks();
        self.origin = origin;
        Some(module)
    }
}
