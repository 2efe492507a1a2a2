//! Chooses among the functions of the library by the type at which one is used. In the copy of a
//! functor, the types of the argument are known too.

use super::*;
use graph::Owner;
use nanoc_languages::external::{Alternative, ByType};
use nanoc_languages::ml::Named;
use nanoc_languages::pattern::{Constructors, Fields, Storage};
use nanoc_languages::typed::{Placeholder, Unknown};

/// What the values of a type are at run time.
#[derive(Clone, Copy, PartialEq)]
enum Class {
    /// Integers or characters.
    Int,
    Float,
    Text,
    /// An `int32`, an `int64` or a `nativeint`.
    Wide,
    /// A suspension, which may be its result instead, unless that is a float.
    Lazy,
    /// Something else that is no float.
    Boxed,
    Any,
}

impl Class {
    fn is_described_by(self, word: &str) -> bool {
        match word {
            "int" => self == Class::Int,
            "float" => self == Class::Float,
            "string" => self == Class::Text,
            "wide" => self == Class::Wide,
            "number" => matches!(self, Class::Float | Class::Wide),
            "strict" => !matches!(self, Class::Lazy | Class::Any),
            "boxed" => !matches!(self, Class::Float | Class::Any),
            _ => true,
        }
    }
}

impl Flattener<'_> {
    pub(super) fn choose(&mut self, item: Node, usage: Option<(Node, Frame)>) -> Name {
        let ByType { stated, alternatives, .. } = self.read(item);
        let subject = usage.and_then(|(found, frame)| Some((self.subject(stated, found)?, frame)));
        let class = subject.map_or(Class::Any, |(subject, frame)| self.classify(subject, frame));
        let all: List<Alternative> = alternatives.iter().map(|&it| self.read(it)).collect();
        let fits = |it: &&Alternative| class.is_described_by(it.word.as_str().trim_matches('"'));
        all.iter().find(fits).unwrap_or(&all[all.len() - 1]).function
    }

    /// What stands in `found` where `stated` has its first type variable.
    fn subject(&mut self, stated: Node, found: Node) -> Option<Node> {
        if self.is::<Placeholder>(stated) {
            return Some(found);
        }
        let found = self.program.find(found);
        let mut parts = self.children(stated).into_iter().zip(self.children(found));
        parts.find_map(|(stated, found)| self.subject(stated, found))
    }

    fn classify(&mut self, its_type: Node, frame: Frame) -> Class {
        let found = self.program.find(its_type);
        let Some(Named { name, .. }) = self.get(found) else {
            return match self.is::<Int>(found) {
                true => Class::Int,
                false if self.is::<Unknown>(found) || self.uses(found).len() == 1 => Class::Any,
                false => Class::Boxed,
            };
        };
        if Declarations::find(self, self.spelling(name).as_str()) == Some(name)
            && self.is_predefined(name)
        {
            return match self.text(name) {
                "char" => Class::Int,
                "float" => Class::Float,
                "string" => Class::Text,
                "int32" | "int64" | "nativeint" => Class::Wide,
                "lazy_t" => Class::Lazy,
                _ => Class::Boxed,
            };
        } else if self.program.declaration(name).kind.is_some() {
            return if self.may_be_unboxed(name) { Class::Any } else { Class::Boxed };
        } else if self.known.has_casts && !self.is_of_unit(name) {
            return Class::Any;
        }
        let Some((frame, defined)) = self.implementation(frame, name) else { return Class::Any };
        let count = self.program.declaration(defined).parameters.len();
        let arguments: List<Node> = (0..count).map(|_| self.program.unknown()).collect();
        let implementation = self.program.applied(defined, &arguments);
        deep(|| self.classify(implementation, frame))
    }

    fn may_be_unboxed(&mut self, its_type: Name) -> bool {
        let [only] = self.program.declaration(its_type).members[..] else { return false };
        self.program.variable(only);
        match self.namespace(only) {
            FIELDS => Fields::get(self, only).storage == Storage::Unboxed,
            _ => Constructors::find(self, only).is_some_and(|it| it.is_transparent),
        }
    }

    fn is_of_unit(&self, its_type: Name) -> bool {
        let owner = graph::owner(self, its_type);
        matches!(owner, Some(Owner::Member(module, _)) if graph::is_unit(self, module))
    }

    fn is_predefined(&mut self, its_type: Name) -> bool {
        let Some(Owner::Member(module, _)) = graph::owner(self, its_type) else { return false };
        graph::is_unit(self, module)
            && graph::unit(self, module).is_some_and(|it| it.role == graph::Role::Predefined)
    }

    /// The type that a module has for an abstract one, if the module is known here.
    fn implementation(&mut self, frame: Frame, its_type: Name) -> Option<(Frame, Name)> {
        let (module, key) =
            match (self.known.environment.get(frame, its_type), graph::owner(self, its_type)?) {
                (Some(Entity::Included(module)), _) => {
                    (module, Key::Visible(self.spelling(its_type)))
                }
                // What is behind an interface of the library is known before the module is linked.
                (_, Owner::Member(whole, Key::Visible(spelling)))
                    if graph::is_unit(self, whole) =>
                {
                    let (hidden, _) = graph::unit(self, whole)?.implementation?;
                    return Some((Frame::TOP, graph::member(self, hidden, spelling)?));
                }
                (_, Owner::Member(whole, key)) => (self.known_module(frame, whole)?, key),
                _ => return None,
            };
        self.static_member(module, key).filter(|it| it.1 != its_type)
    }

    /// A type may mention a module that is never evaluated, such as `F (X)`. None is linked for this.
    fn known_module(&mut self, frame: Frame, name: Name) -> Option<ModuleId> {
        match (self.known.environment.get(frame, name), graph::owner(self, name)) {
            (Some(Entity::Module(module)), _) => Some(module),
            (None, Some(Owner::Member(whole, key))) => {
                let outer = deep(|| self.known_module(frame, whole))?;
                let (frame, inner) = self.static_member(outer, key).filter(|it| it.1 != name)?;
                deep(|| self.known_module(frame, inner))
            }
            _ => None,
        }
    }
}
