//! Quotation: the text of a template and the fillings of its holes make a tree.

use super::category::Categories;
use super::reader::{Occurrence, Parsed, Reader};
use super::{Hole, hygiene};
use crate::syntax::{CategoryInfo, Flaw, Fragment, Gap};
use crate::tree::Substitution;
use crate::{
    Class, Diagnostic, Identifier, Language, Name, Namespace, Node, Program, Severity, Site,
};
use nanoc_notation::Piece;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::sync::Arc;

/// The text of a `quote!`, of a declared rule or of a type.
pub struct Template {
    /// As written.
    pub source: &'static str,
    /// What it is a phrase of, if it says.
    pub category: Option<&'static CategoryInfo>,
    /// Where it is written.
    pub site: Site,
}

impl Template {
    pub(super) fn pieces(&self) -> Vec<Piece<'static>> {
        // The notation has refused the texts that have none.
        nanoc_notation::pieces(self.source).unwrap_or_default()
    }

    /// Its holes in order, each with whether it is said to be a name.
    pub(super) fn holes(&self) -> Vec<(&'static str, bool)> {
        nanoc_notation::holes(&self.pieces())
    }

    /// An error about it that shows only once it has been read.
    #[doc(hidden)]
    pub fn blame(&self, what: &str, error: &Diagnostic) -> Diagnostic {
        self.mistake(what, &Flaw::of(error, true))
    }

    /// `what` says what it is for.
    pub(super) fn mistake(&self, what: &str, flaw: &Flaw) -> Diagnostic {
        let Template { source, site, .. } = self;
        let message = match site.is_in_file() {
            true => format!("this {what} is wrong: {}", flaw.message),
            false => format!("the {what} `{source}` ({site}) is wrong: {}", flaw.message),
        };
        Diagnostic::new(Severity::Bug, message).in_file(site.within(source, flaw.at.clone()))
    }
}

/// A template, and all about the fillings that bears on how it is read.
type Key = SmallVec<[usize; 8]>;

/// For each fragment that is a hole: which one, and which element of it.
type Places = Vec<(usize, usize)>;

/// Makes trees from the templates of one translator.
#[derive(Clone)]
pub(super) struct Quoter {
    pub reader: Reader,
    /// It has all the classes that fillings can have.
    language: &'static Language,
    /// Whether a phrase that is used twice is copied here, rather than by the caller.
    copies: bool,
    /// By class: the categories that it is written in.
    categories: Vec<Option<Categories>>,
    known: FxHashMap<Key, Arc<(Parsed, Places)>>,
}

/// One use of a template.
pub(super) struct Instance {
    pub root: Node,
    /// The phrases that stand in its holes, if they are copied.
    pub parts: FxHashSet<Node>,
}

impl Quoter {
    pub fn new(reader: Reader, current: &'static Language, copies: bool) -> Quoter {
        let language = current.with(reader.languages[0]);
        Quoter { reader, language, copies, categories: Vec::new(), known: FxHashMap::default() }
    }

    /// The tree for a template that takes the place of a phrase of class `replaced`.
    pub fn instantiate(
        &mut self,
        program: &mut Program,
        template: &'static Template,
        fillings: &[Hole],
        replaced: &Class,
    ) -> Result<Instance, Diagnostic> {
        let known = self.parse(program, template, fillings, replaced)?;
        let (parsed, places) = &*known;
        let (span, is_in_place) = (Some(program.origin), !parsed.is_reusable);
        let mut substitution = Substitution { span, is_in_place, ..Default::default() };
        let mut parts = FxHashSet::default();
        for occurrence in &parsed.occurrences {
            let (hole, element) = places[occurrence.fragment];
            let filling = &fillings[hole].elements()[element];
            match (filling, occurrence.name.zip(filling.as_name(program))) {
                (&Hole::Node(mut node), _) if takes_whole(program, occurrence, node) => {
                    if self.copies && !parts.insert(node) {
                        node = program.copy(node);
                        parts.insert(node);
                    }
                    substitution.nodes.insert(occurrence.holder, node);
                }
                (_, Some((variable, name))) => _ = substitution.names.insert(variable, name),
                (_, None) => {
                    let holder = program.class(occurrence.holder);
                    let message = format!("{holder} needs a `Name` here, not a `Node`");
                    let error = Diagnostic::error(message).at(program.span(occurrence.holder));
                    return Err(template.mistake("template", &Flaw::of(&error, true)));
                }
            }
        }
        let own = (!program.is_resolved).then(|| own_binders(program, parsed));
        let root = program.copy_with(parsed.root, &mut substitution);
        for binder in own.into_iter().flatten() {
            let name = substitution.names.get(&binder).copied().unwrap_or(binder);
            let is_hole = parsed.occurrences.iter().any(|it| it.name == Some(binder));
            // What fills a hole is the program's, unless the rule has made it fresh.
            if !is_hole || program.names[name.index()].bound {
                hygiene::mask(program, name);
            }
        }
        Ok(Instance { root, parts })
    }

    pub fn parse(
        &mut self,
        program: &mut Program,
        template: &'static Template,
        fillings: &[Hole],
        replaced: &Class,
    ) -> Result<Arc<(Parsed, Places)>, Diagnostic> {
        let mut key = Key::from_slice(&[std::ptr::from_ref(template).addr(), self.mark(replaced)]);
        fillings.iter().for_each(|filling| self.describe(program, filling, &mut key));
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let read = self.fragments(program, template, fillings).and_then(|(fragments, places)| {
            let likely = (&self.categories_of(replaced).clone(), !self.copies);
            Ok(Arc::new((self.reader.read(program, template, &fragments, likely)?, places)))
        });
        let read = read.map_err(|flaw| self.explain(template, &flaw))?;
        if read.0.is_reusable {
            self.known.insert(key, read.clone());
        }
        Ok(read)
    }

    fn explain(&self, template: &Template, flaw: &Flaw) -> Diagnostic {
        let target = self.reader.languages[0];
        let is_unbound = flaw.message.starts_with("unbound")
            && !flaw.message.contains("belongs to")
            && target.library().is_none();
        let library = if is_unbound { ", which has no library" } else { "" };
        let advice =
            format!("a template is written in the translator's target, here `{target}`{library}");
        template.mistake("template", flaw).note(advice)
    }

    fn categories_of(&mut self, class: &Class) -> &Categories {
        if self.categories.len() <= class.id() {
            self.categories.resize(class.id() + 1, None);
        }
        self.categories[class.id()].get_or_insert_with(|| self.language.categories_of(class))
    }

    /// A number that classes share if they are written in the same categories.
    fn mark(&mut self, class: &Class) -> usize {
        let addresses = self.categories_of(class).iter().map(|&it| std::ptr::from_ref(it).addr());
        addresses.fold(0, |mark: usize, address| mark.rotate_left(21) ^ address)
    }

    fn describe(&mut self, program: &Program, filling: &Hole, key: &mut Key) {
        match *filling {
            Hole::Node(node) => key.extend([0, self.mark(program.class(node))]),
            Hole::Name(name) => {
                key.extend([1, sample(program, name).map_or(0, |it| it.as_ptr().addr())])
            }
            Hole::Integer(value) => key.extend([2, value as u32 as usize, (value >> 32) as usize]),
            Hole::Boolean(value) => key.extend([3, value.into()]),
            Hole::Text(text) => key.extend([4, text.0 as usize]),
            Hole::List(ref elements) => {
                key.extend([5, elements.len()]);
                elements.iter().for_each(|element| self.describe(program, element, key));
            }
        }
    }

    /// The text with its repetitions written out.
    fn fragments(
        &mut self,
        program: &Program,
        template: &'static Template,
        fillings: &[Hole],
    ) -> Result<(Vec<Fragment>, Places), Flaw> {
        let names = template.holes();
        let number = |name: &str| names.iter().position(|it| it.0 == name).unwrap_or_default();
        let flaw = |message: String, at| Flaw { message, at, is_parsed: false };
        let mut flat: Vec<(Piece, Option<usize>)> = Vec::new();
        for piece in template.pieces() {
            let Piece::Repeated { pieces, separator } = piece else {
                flat.push((piece, None));
                continue;
            };
            let holes =
                nanoc_notation::holes(&pieces).into_iter().map(|it| &fillings[number(it.0)]);
            let lengths: Vec<usize> = holes
                .filter(|it| matches!(it, Hole::List(_)))
                .map(|it| it.elements().len())
                .collect();
            let Some(&length) =
                lengths.first().filter(|first| lengths.iter().all(|it| it == *first))
            else {
                let message =
                    "a repetition needs a hole that is a list, and all its lists have one length";
                return Err(flaw(message.to_owned(), separator.start - 1..separator.end + 1));
            };
            for element in 0..length {
                flat.extend((element > 0).then(|| (Piece::Text(separator.clone()), None)));
                flat.extend(pieces.iter().map(|piece| (piece.clone(), Some(element))));
            }
        }
        let mut all = (Vec::new(), Vec::new());
        for (piece, element) in flat {
            match piece {
                Piece::Hole { name, at, .. } => {
                    let (filling, spelling, element) = match (&fillings[number(name)], element) {
                        (Hole::List(all), Some(at)) => (&all[at], format!("${name}#{at}"), at),
                        (single, _) => (single, format!("${name}"), 0),
                    };
                    let advice =
                        || format!("`{name}` is a list or an option: write `$( ${name} )*`");
                    let gap = self
                        .gap(program, filling, &spelling)
                        .ok_or_else(|| flaw(advice(), at.clone()))?;
                    all.extend([(Fragment { gap, at }, (number(name), element))]);
                }
                Piece::Text(at) => all.extend([(
                    Fragment { gap: Gap::None(&template.source[at.clone()]), at },
                    (0, 0),
                )]),
                Piece::Repeated { .. } => {}
            }
        }
        Ok(all)
    }

    fn gap(&mut self, program: &Program, filling: &Hole, spelling: &str) -> Option<Gap> {
        Some(match *filling {
            Hole::Node(node) => {
                Gap::Phrase(spelling.into(), self.categories_of(program.class(node)).clone())
            }
            Hole::Name(name) => Gap::Name(spelling.into(), sample(program, name)),
            Hole::Integer(value) => Gap::Integer(value),
            Hole::Boolean(value) => Gap::Token(if value { "true" } else { "false" }),
            Hole::Text(text) => Gap::Token(text.as_str()),
            Hole::List(_) => return None,
        })
    }
}

/// A name that is no variable may be another kind of token, as a constructor is.
fn sample(program: &Program, name: Name) -> Option<&'static str> {
    let last = Identifier::of(Identifier::last(program.spelling(name)));
    (last.namespace != Namespace::VARIABLE).then_some(last.text)
}

/// A pattern that is a variable gives only its name where the template uses a variable.
fn takes_whole(program: &Program, occurrence: &Occurrence, node: Node) -> bool {
    let is_mention = || {
        occurrence.name.is_some()
            && program.binders(occurrence.holder).is_empty()
            && program.class(node).fields.len() == 1
            && !program.binders(node).is_empty()
    };
    occurrence.is_phrase(program) && !is_mention()
}

fn own_binders(program: &Program, parsed: &Parsed) -> Vec<Name> {
    program.descendants(parsed.root).flat_map(|node| program.binders(node)).collect()
}

impl Program {
    /// Reads the type of a `typing` rule, which has no holes.
    #[doc(hidden)]
    pub fn read_template(
        &mut self,
        template: &'static Template,
        category: &'static crate::Category<Node>,
        language: &'static Language,
    ) -> Result<Node, Diagnostic> {
        let reader = Reader { languages: vec![language], owner: language, is_numbered: false };
        let whole = [Fragment { gap: Gap::None(template.source), at: 0..template.source.len() }];
        let likely = (&Categories::from_elem(category.erased(), 1), false);
        let parsed = reader.read(self, template, &whole, likely);
        parsed.map(|it| it.root).map_err(|flaw| template.mistake("type", &flaw))
    }
}
