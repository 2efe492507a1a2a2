//! The names that the resolver does not keep itself: the members of modules, `Stdlib` around every
//! program, and the earlier items around each item of the library.

use super::*;
use nanoc_core::{Directory, Scope};
use std::sync::Arc;

/// A point in a structure of the library.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    frame: usize,
    /// How many names and opened modules come before it.
    position: usize,
}

/// How much of the library some code can name.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Reach {
    #[default]
    Program,
    /// Also the names that extensions hide by an underscore.
    Extension,
    /// Also the internal modules.
    Internal,
}

/// The fact of what each structure of the library brings into scope, and where.
#[derive(Clone, Default)]
pub(super) struct Frames(Vec<Frame>);

#[derive(Clone, Default)]
struct Frame {
    outer: Option<Place>,
    reach: Reach,
    bound: FxHashMap<Symbol, List<(usize, Name)>>,
    opened: Vec<(usize, Name)>,
    length: usize,
}

impl Frames {
    /// The frame of a whole module of the library.
    pub fn outermost(program: &mut Program, reach: Reach) -> usize {
        let Frames(all) = program.fact_mut();
        all.push(Frame { reach, ..Frame::default() });
        all.len() - 1
    }

    pub fn add(
        program: &mut Program,
        outer: Option<Place>,
        parameters: Vec<(Symbol, Name)>,
    ) -> usize {
        let Frames(all) = program.fact_mut();
        let reach = outer.map_or(Reach::Program, |it| all[it.frame].reach);
        all.push(Frame { outer, reach, ..Frame::default() });
        let frame = all.len() - 1;
        parameters.into_iter().for_each(|(_, name)| Frames::bind(program, frame, name));
        frame
    }

    pub fn end(program: &mut Program, frame: usize) -> Place {
        Place { frame, position: program.fact_mut::<Frames>().0[frame].length }
    }

    pub fn bind(program: &mut Program, frame: usize, name: Name) {
        let spelling = program.spelling(name);
        let frame = &mut program.fact_mut::<Frames>().0[frame];
        frame.bound.entry(spelling).or_default().push((frame.length, name));
        frame.length += 1;
    }

    pub fn open(program: &mut Program, frame: usize, module: Name) {
        let frame = &mut program.fact_mut::<Frames>().0[frame];
        frame.opened.push((frame.length, module));
        frame.length += 1;
    }
}

/// Where a spelling may be found.
enum Candidate {
    Bound(Name),
    Opened(Name),
}

/// From the innermost on.
fn candidates(program: &Program, mut next: Option<Place>, spelling: Symbol) -> Vec<Candidate> {
    let mut all = Vec::new();
    while let Some((Frames(frames), Place { frame, position })) = program.fact().zip(next) {
        let Frame { outer, bound, opened, .. } = &frames[frame];
        let bound =
            bound.get(&spelling).into_iter().flatten().map(|it| (it.0, Candidate::Bound(it.1)));
        let opened = opened.iter().map(|it| (it.0, Candidate::Opened(it.1)));
        let mut here: Vec<_> = bound.chain(opened).filter(|it| it.0 < position).collect();
        here.sort_by_key(|it| it.0);
        all.extend(here.into_iter().rev().map(|it| it.1));
        next = *outer;
    }
    all
}

/// Those of a place in the library, or else of the program.
#[derive(Debug)]
pub(super) struct Surroundings(pub Option<Place>);

pub(super) fn scope_at(place: Place) -> Scope {
    Scope::within(Arc::new(Surroundings(Some(place))))
}

/// The library's own modules, and the names for the whole of it.
fn outermost(program: &Program, spelling: Symbol, reach: Reach) -> Option<Name> {
    let Library { stdlib, whole, by_spelling, .. } = library(program);
    let named = [*stdlib, *whole].into_iter().find(|&it| program.spelling(it) == spelling);
    let is_reached = |&module: &Name| match reach {
        Reach::Program => false,
        Reach::Extension => is_public(program, module),
        Reach::Internal => true,
    };
    named.or_else(|| by_spelling.get(&spelling).copied().filter(is_reached))
}

impl Surroundings {
    pub fn find_around(&self, program: &mut Program, spelling: Symbol, reach: Reach) -> List<Name> {
        let may_be_several = [CONSTRUCTORS, FIELDS].contains(&Identifier::of(spelling).namespace);
        let mut found = List::new();
        for candidate in candidates(program, self.0, spelling) {
            match candidate {
                Candidate::Bound(name) => found.push(name),
                Candidate::Opened(module) => {
                    found.extend(structure::namesakes(program, module, spelling))
                }
            }
            if !may_be_several && !found.is_empty() {
                return found;
            }
        }
        found.extend(outermost(program, spelling, reach));
        let standard = structure::namesakes(program, library(program).stdlib, spelling);
        let is_reached = |&name: &Name| reach != Reach::Program || !is_private(program, name);
        found.extend(standard.into_iter().filter(is_reached));
        found
    }
}

fn members(program: &mut Program, module: Name, spelling: Symbol) -> List<Name> {
    let module = graph::canonical(program, module);
    match graph::shape(program, module) {
        // Whatever is asked of it would only echo the mistake.
        Shape::Unknown => List::from_elem(program.fresh(spelling), 1),
        _ => structure::namesakes(program, module, spelling),
    }
}

impl Directory for Surroundings {
    fn find(&self, program: &mut Program, module: Option<Name>, spelling: Symbol) -> List<Name> {
        let frame = program.fact().zip(self.0).map(|(Frames(all), it)| &all[it.frame]);
        let is_whole = module == Some(library(program).whole);
        let reach =
            if is_whole { Reach::Internal } else { frame.map_or(Reach::Program, |it| it.reach) };
        let mut found = match module {
            Some(_) if is_whole => Surroundings(None).find_around(program, spelling, reach),
            Some(module) => members(program, module, spelling),
            None => self.find_around(program, spelling, reach),
        };
        if reach == Reach::Internal {
            found.iter_mut().for_each(|name| *name = unhidden(program, *name));
        }
        found
    }

    fn peek(&self, program: &Program, module: Option<Name>, spelling: Symbol) -> Option<Name> {
        let Library { stdlib, whole, .. } = *library(program);
        if let Some(module) = module.filter(|&it| it != whole) {
            return structure::peek(program, module, spelling);
        }
        let within = |candidate| match candidate {
            Candidate::Bound(name) => Some(name),
            Candidate::Opened(module) => structure::peek(program, module, spelling),
        };
        (candidates(program, self.0, spelling).into_iter().find_map(within))
            .or_else(|| outermost(program, spelling, Reach::Program))
            .or_else(|| structure::peek(program, stdlib, spelling))
    }

    fn spellings(&self, program: &mut Program, module: Option<Name>) -> Vec<Symbol> {
        let mut all = structure::spellings(program, module.unwrap_or(library(program).stdlib));
        all.retain(|&it| !Identifier::of(it).text.starts_with('_'));
        all
    }

    fn obstacle(&self, program: &mut Program, module: Name) -> Option<&'static str> {
        let module = graph::canonical(program, module);
        match graph::shape(program, module) {
            Shape::Functor { .. } => Some("is a functor, so it has no members until it is applied"),
            Shape::Abstract(_) => Some("has an abstract signature, and so no members"),
            _ => None,
        }
    }

    fn refusal(
        &self,
        program: &mut Program,
        module: Option<Name>,
        in_scope: &[Name],
        spelling: Symbol,
    ) -> Option<Diagnostic> {
        absent_member(program, module, in_scope, spelling)
    }
}
