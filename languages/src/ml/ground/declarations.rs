//! What is known of each named type, and of the names that the library has for the compiler.

use super::*;
use crate::typed::Variance;
use nanoc_core::{Identifier, Namespace};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The fact of what has been declared.
#[derive(Clone, Default)]
pub struct Declarations {
    types: FxHashMap<Name, Arc<TypeInfo>>,
    /// The first name that the library gives each spelling.
    predefined: FxHashMap<&'static str, Name>,
    /// The same for types, by their texts.
    predefined_types: FxHashMap<&'static str, Name>,
    /// How messages call the types of modules.
    pub(crate) paths: FxHashMap<Name, String>,
    /// What each abbreviation stands for with some arguments, so that equal uses share it.
    pub(super) expansions: FxHashMap<(Name, List<Node>), Node>,
}

/// The declaration of a type.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct TypeInfo {
    /// Its parameters, as generalised unknowns.
    pub parameters: List<Node>,
    /// How it depends on each.
    pub variances: List<Variance>,
    /// The type that it equals, in terms of those.
    pub manifest: Option<Node>,
    /// Whether its members, or else its manifest, serve only to take values apart.
    pub is_private: bool,
    /// The namespace of its members, if it is a variant or a record.
    pub kind: Option<Namespace>,
    /// Its constructors or fields. The type of each has this type as its first child, and then those
    /// of the member's own parts.
    pub members: Vec<Name>,
    /// Whether it is the record of a constructor.
    pub is_inline: bool,
    /// Whether its manifest has a part that only this type's own name stands for.
    pub(crate) has_hidden_part: bool,
    /// Whether it stands for a type that a caller or a value has chosen.
    pub(crate) is_local: bool,
    /// Whether its group is still being read, so that it looks abstract.
    pub(crate) is_pending: bool,
    /// The level at which it was declared.
    pub(crate) scope: u32,
}

impl TypeInfo {
    /// What it can be replaced by.
    pub(crate) fn abbreviated(&self) -> Option<Node> {
        self.manifest.filter(|_| !self.is_private || self.kind.is_some())
    }
}

impl Declarations {
    /// A type of a module, with the name of that module.
    pub fn path(&self, name: Name) -> Option<&str> {
        self.paths.get(&name).map(String::as_str)
    }

    /// The declaration of a type that [`Types`](crate::typed::Types) has given, in any pass.
    pub fn of(program: &Program, its_type: Node) -> Option<(Name, &TypeInfo)> {
        let Named { name, .. } =
            program.get(program.fact::<crate::typed::Types>()?.resolved(its_type))?;
        Some((name, program.fact::<Declarations>()?.types.get(&name)?))
    }

    /// The library's own `type string`, `constructor Match_failure`, `__array` and so on.
    pub fn predefined(program: &Program, spelling: &str) -> Name {
        let found = Declarations::find(program, spelling);
        found.unwrap_or_else(|| fault(format!("the library does not define `{spelling}`")))
    }

    /// The same, if the program has a library and that has it.
    pub fn find(program: &Program, spelling: &str) -> Option<Name> {
        program.fact::<Declarations>()?.predefined.get(spelling).copied()
    }

    /// The library's type with this text, such as `string`.
    pub fn predefined_type(program: &Program, text: &str) -> Name {
        let found = program.fact::<Declarations>().and_then(|it| it.predefined_types.get(text));
        *found.unwrap_or_else(|| fault(format!("the library does not define the type `{text}`")))
    }

    /// Says what the library means by a spelling.
    #[doc(hidden)]
    pub fn predefine(program: &mut Program, spelling: Symbol, name: Name) {
        let Identifier { namespace, text, .. } = Identifier::of(spelling);
        if text == "__like_ocaml" {
            program.record(crate::base::LikeOcaml);
        }
        let declarations: &mut Declarations = program.fact_mut();
        declarations.predefined.insert(spelling.as_str(), name);
        if namespace == TYPES {
            declarations.predefined_types.insert(text, name);
        }
    }
}

impl Checker<'_> {
    /// The declaration of a type.
    pub fn declaration(&mut self, name: Name) -> Arc<TypeInfo> {
        let known = |cx: &Self| cx.fact::<Declarations>()?.types.get(&name).cloned();
        known(self).unwrap_or_else(|| {
            self.ask_for(name);
            known(self).unwrap_or_else(|| fault("a type is used before it is declared"))
        })
    }

    pub(crate) fn declare_type(&mut self, name: Name, info: TypeInfo) {
        self.fact_mut::<Declarations>().types.insert(name, Arc::new(info));
    }

    /// The scope of something that is declared now. No unknown that exists already can stand for it.
    pub(crate) fn new_scope(&mut self, name: Name) -> u32 {
        // The library is checked piece by piece, and comes before all of the program.
        if is_of_library(self, name) && self.original(name) == name {
            return 0;
        }
        self.level += 1;
        self.level
    }

    /// The name at the head of a type, once abbreviations are expanded.
    pub fn head(&mut self, its_type: Node) -> Option<Name> {
        let found = self.find(its_type);
        self.get::<Named>(found).map(|it| it.name)
    }

    /// The type that a constructor or a field belongs to.
    pub(crate) fn owner(&mut self, member: Name) -> Node {
        let scheme = self.scheme(member);
        let whole = self.representative(scheme);
        let first = self.children(whole)[0];
        self.representative(first)
    }

    /// Whether a constructor or a field belongs to a private type.
    pub(crate) fn is_private(&mut self, member: Name) -> bool {
        let owner = self.owner(member);
        self.get::<Named>(owner).is_some_and(|it| {
            let info = self.declaration(it.name);
            info.is_private && info.kind != Some(names::EXTENSIONS)
        })
    }

    /// The declaration of a type that is the record of a constructor.
    pub(crate) fn inline_record(&mut self, its_type: Node) -> Option<Arc<TypeInfo>> {
        let found = self.representative(its_type);
        let name = self.get::<Named>(found)?.name;
        Some(self.declaration(name)).filter(|info| info.is_inline)
    }
}
