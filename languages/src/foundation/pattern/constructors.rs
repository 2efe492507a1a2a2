//! How the values of each constructor look.

use crate::base::{LikeOcaml, MOST_TAGS, tags};
use crate::prelude::*;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The spelling of a constructor, its arity, and whether it is its own argument.
type CaseLayout = (Symbol, usize, bool);

/// The fact of what is known of each constructor.
#[derive(Clone, Default)]
pub struct Constructors {
    by_name: FxHashMap<Name, ConstructorInfo>,
    /// The first family with these spellings and arities, of which the same are transparent.
    by_layout: FxHashMap<Vec<CaseLayout>, Arc<[Name]>>,
    by_kind: FxHashMap<&'static str, Name>,
}

/// What is known of one constructor.
#[derive(Clone)]
#[non_exhaustive]
pub struct ConstructorInfo {
    /// How many arguments it takes.
    pub arity: usize,
    /// How its values look.
    pub form: Form,
    /// All the constructors of its type, unless it is an exception.
    pub family: Option<Arc<[Name]>>,
    /// The constructor that declared it, if it is another name for an exception.
    pub original: Name,
    /// The literal for its name, if it is an exception.
    pub shown: Option<Symbol>,
    /// The variable that holds its name, if it is an exception that is known only at run time.
    pub shown_by: Option<Name>,
    /// The one that stands for all those that look the same, in patterns and in code.
    pub representative: Name,
    /// The kind of its values, if they are not integers and blocks.
    pub kind: Option<&'static Kind>,
    /// Whether any type may have it. Its number is then a hash, and its block holds no name.
    pub is_hashed: bool,
    /// Whether it is an exception as in OCaml. Its *identity* is a block of its name and its
    /// number. That is its value if it takes nothing, and otherwise the field before its arguments.
    pub has_identity: bool,
    /// Whether its value is its argument: an inline record, which has its tag, or what is unboxed.
    pub is_transparent: bool,
}

impl ConstructorInfo {
    /// How many fields of its block come before the arguments.
    pub fn first_argument(&self) -> usize {
        match self.form {
            Form::Constant(_) | Form::Tagged(_) => 0,
            Form::Numbered(_) | Form::Fresh(_) => {
                2 - usize::from(self.is_hashed || self.has_identity)
            }
        }
    }
}

/// How the values of a constructor look.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// This integer.
    Constant(i64),
    /// A block with this tag.
    Tagged(i64),
    /// An exception with this number. In a type with more constructors than there are tags, it is a
    /// block of the number, an empty name and then the arguments.
    Numbered(i64),
    /// An exception that each evaluation declares anew, with the variable that identifies it.
    Fresh(Name),
}

impl Constructors {
    /// Declares a constructor that has no family.
    #[doc(hidden)]
    pub fn declare(
        program: &mut Program,
        name: Name,
        arity: usize,
        form: Form,
    ) -> &mut ConstructorInfo {
        let info = ConstructorInfo {
            arity,
            form,
            family: None,
            original: name,
            shown: None,
            shown_by: None,
            representative: name,
            kind: None,
            is_hashed: false,
            has_identity: program.fact::<LikeOcaml>().is_some(),
            is_transparent: false,
        };
        program.fact_mut::<Constructors>().by_name.entry(name).insert_entry(info).into_mut()
    }

    /// Declares a constructor that is known by a hash.
    pub(crate) fn declare_hashed(program: &mut Program, name: Name, arity: usize, hash: i64) {
        let form = if arity == 0 { Form::Constant(hash) } else { Form::Numbered(hash) };
        let info = Constructors::declare(program, name, arity, form);
        (info.is_hashed, info.has_identity) = (true, false);
    }

    /// Declares the constructors of one type, each with its arity.
    pub(crate) fn declare_family(program: &mut Program, cases: &[(Name, usize)]) {
        let family: Arc<[Name]> = cases.iter().map(|it| it.0).collect();
        let blocks = cases.iter().filter(|it| it.1 > 0).count();
        let most = program.fact::<LikeOcaml>().map_or(MOST_TAGS, |_| tags::LAZY as usize);
        let block = if blocks > most { Form::Numbered } else { Form::Tagged };
        let mut counts = [0; 2];
        for &(name, arity) in cases {
            let number = &mut counts[usize::from(arity > 0)];
            let form = if arity > 0 { block(*number) } else { Form::Constant(*number) };
            *number += 1;
            let info = Constructors::declare(program, name, arity, form);
            (info.family, info.has_identity) = (Some(family.clone()), false);
        }
        Constructors::choose_representatives(program, family);
    }

    fn layout(program: &Program, family: &[Name]) -> Vec<(Symbol, usize, bool)> {
        let case = |&name: &Name| {
            let info = Constructors::get(program, name);
            (program.spelling(name), info.arity, info.is_transparent)
        };
        family.iter().map(case).collect()
    }

    fn choose_representatives(program: &mut Program, family: Arc<[Name]>) {
        let layout = Constructors::layout(program, &family);
        let Constructors { by_name, by_layout, .. } = program.fact_mut();
        let representatives = by_layout.entry(layout).or_insert(family.clone());
        for (&name, &representative) in family.iter().zip(&**representatives) {
            by_name.entry(name).and_modify(|it| it.representative = representative);
        }
    }

    /// Makes an exception transparent, or some constructors of the type that was declared last.
    #[doc(hidden)]
    pub fn make_transparent(program: &mut Program, names: &[Name]) {
        let Some(first) = names.first().map(|&it| Constructors::get(program, it).clone()) else {
            return;
        };
        if program.fact::<LikeOcaml>().is_none()
            || !first.has_identity && !matches!(first.form, Form::Tagged(_))
        {
            return;
        }
        let layout = Constructors::layout(program, first.family.as_deref().unwrap_or_default());
        let Constructors { by_name, by_layout, .. } = program.fact_mut();
        if by_layout.get(&layout) == first.family.as_ref() {
            by_layout.remove(&layout);
        }
        for &name in names {
            by_name.entry(name).and_modify(|it| it.is_transparent = true);
        }
        first.family.into_iter().for_each(|it| Constructors::choose_representatives(program, it));
    }

    /// Gives each kind of a family a constructor with a spelling, unless it has one.
    pub(crate) fn declare_kinds(program: &mut Program, kinds: &[(&'static Kind, &str)]) {
        if program.fact_mut::<Constructors>().by_kind.contains_key(kinds[0].0.name) {
            return;
        }
        let case = |&(kind, spelling): &(&Kind, &str)| (program.fresh(spelling), kind.fields.len());
        let cases: Vec<(Name, usize)> = kinds.iter().map(case).collect();
        Constructors::declare_family(program, &cases);
        let Constructors { by_name, by_kind, .. } = program.fact_mut();
        for (&(kind, _), (name, _)) in kinds.iter().zip(cases) {
            by_kind.insert(kind.name, name);
            by_name.entry(name).and_modify(|it| it.kind = Some(kind));
        }
    }

    pub(crate) fn of_kind(program: &Program, kind: &Kind) -> Name {
        let found = program.fact::<Constructors>().and_then(|it| it.by_kind.get(kind.name));
        *found.unwrap_or_else(|| fault("a kind has no constructor"))
    }

    /// Makes a constructor the same exception as another.
    pub(crate) fn identify(program: &mut Program, name: Name, original: Name) {
        let info = Constructors::get(program, original).clone();
        program.fact_mut::<Constructors>().by_name.insert(name, info);
    }

    /// The exception that was given a form when it was compiled.
    pub(crate) fn exception(&self, form: Form) -> Option<Name> {
        let exceptions = self.by_name.values().filter(|it| it.shown.is_some() && it.form == form);
        exceptions.map(|it| it.original).min()
    }

    /// What is known of a name, if it is a constructor.
    pub fn find(program: &Program, name: Name) -> Option<&ConstructorInfo> {
        let by_name = &program.fact::<Constructors>()?.by_name;
        by_name.get(&name).or_else(|| by_name.get(&program.original(name)))
    }

    /// What is known of a constructor, once types are checked.
    pub fn get(program: &Program, name: Name) -> &ConstructorInfo {
        Constructors::find(program, name).unwrap_or_else(|| fault("a constructor was not declared"))
    }
}
