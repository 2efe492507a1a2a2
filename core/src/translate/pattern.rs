//! The patterns of declared rules, and quoted syntax as a pattern.

use super::reader::{Occurrence, Reader};
use super::{Hole, Template};
use crate::language::{ClassOf, Element};
use crate::syntax::{Flaw, Fragment, Gap};
use crate::tree::Constant;
use crate::{Class, Construct, Diagnostic, Language, List, Name, Node, Phrase, Program, deep};
use nanoc_notation::Piece;
use rustc_hash::FxHashMap;

/// What a rule matches.
pub enum Pattern {
    /// Anything.
    Any,
    /// What another pattern matches, which gets a name.
    Bind(&'static str, &'static Pattern),
    /// A node of a class, some of whose fields match.
    Class(ClassOf, &'static [(&'static str, Pattern)]),
    /// The first elements of a list or an option, and a pattern for the rest if there may be more.
    List(&'static [Pattern], Option<&'static Pattern>),
    /// This value.
    Constant(Constant),
    /// The phrases of this form.
    Quoted(Template),
}

/// What the variables of a pattern stand for.
pub(super) type Bindings = Vec<(&'static str, Hole)>;

impl Pattern {
    /// Whether one of its class patterns takes a node of this class.
    pub(super) fn mentions(&self, language: &Language, class: &Class) -> bool {
        let within = |inner: &Pattern| inner.mentions(language, class);
        match *self {
            Pattern::Any | Pattern::Constant(_) => false,
            Pattern::Quoted(_) => true,
            Pattern::Bind(_, inner) => within(inner),
            Pattern::Class(own, fields) => {
                language.is_subclass(class, own()) || fields.iter().any(|it| within(&it.1))
            }
            Pattern::List(first, rest) => first.iter().chain(rest).any(within),
        }
    }

    /// Whether a value matches. A quoted pattern is matched by its [`Form`] instead.
    pub(super) fn fits(&self, program: &Program, value: &Hole, bindings: &mut Bindings) -> bool {
        match (self, value) {
            (Pattern::Any, _) => true,
            (&Pattern::Bind(name, inner), _) => {
                bindings.push((name, value.clone()));
                inner.fits(program, value, bindings)
            }
            (&Pattern::Class(class, fields), &Hole::Node(node)) => {
                let mut fits = |(name, inner): &(&str, Pattern)| {
                    let value = class().field(name).map(|index| program.field(node, index));
                    value.is_some_and(|value| inner.fits(program, &value, bindings))
                };
                program.language().is_subclass(program.class(node), class())
                    && fields.iter().all(&mut fits)
            }
            (&Pattern::List(first, rest), Hole::List(all)) if first.len() <= all.len() => {
                let later = &all[first.len()..];
                first.iter().zip(all).all(|(inner, value)| inner.fits(program, value, bindings))
                    && rest.map_or(later.is_empty(), |it| {
                        it.fits(program, &Hole::List(later.to_vec()), bindings)
                    })
            }
            (Pattern::Constant(Constant::Integer(own)), Hole::Integer(value)) => own == value,
            (Pattern::Constant(Constant::Boolean(own)), Hole::Boolean(value)) => own == value,
            (Pattern::Constant(Constant::Text(own)), Hole::Text(value)) => *own == value.as_str(),
            _ => false,
        }
    }

    /// Binds its variables to some value of the right kind, to try a template with.
    pub(super) fn sample(&self, program: &mut Program, value: Hole, bindings: &mut Bindings) {
        match *self {
            Pattern::Bind(name, inner) => {
                bindings.push((name, value.clone()));
                inner.sample(program, value, bindings)
            }
            Pattern::Class(class, fields) => {
                for (name, inner) in fields {
                    let Some(field) = class().field(name).map(|it| &class().fields[it]) else {
                        continue;
                    };
                    let one = sample_of(program, field.element);
                    inner.sample(
                        program,
                        if field.many { Hole::List(vec![one]) } else { one },
                        bindings,
                    );
                }
            }
            Pattern::List(first, rest) => {
                first
                    .iter()
                    .for_each(|it| it.sample(program, value.elements()[0].clone(), bindings));
                rest.into_iter().for_each(|it| it.sample(program, value.clone(), bindings));
            }
            Pattern::Any | Pattern::Constant(_) | Pattern::Quoted(_) => {}
        }
    }
}

/// A node of it has a class and nothing else.
fn sample_of(program: &mut Program, element: Element) -> Hole {
    match element {
        Element::Child(class) => {
            Hole::Node(program.add_words(class().id(), &[], Default::default()))
        }
        Element::Binder | Element::Name => Hole::Name(program.fresh("x")),
        Element::Integer => Hole::Integer(0),
        Element::Boolean => Hole::Boolean(true),
        Element::Symbol => Hole::Text("".into()),
    }
}

/// A quoted pattern as a tree.
#[derive(Clone)]
pub(super) struct Form {
    pub root: Node,
    /// In the order of the template's holes.
    names: Vec<&'static str>,
    /// The nodes and the names that stand for holes, each with its number.
    phrases: FxHashMap<Node, usize>,
    variables: FxHashMap<Name, usize>,
}

impl Form {
    pub fn read(
        program: &mut Program,
        reader: &Reader,
        template: &'static Template,
    ) -> Result<Form, Diagnostic> {
        let (holes, mut fragments, mut numbers) = (template.holes(), Vec::new(), Vec::new());
        for piece in template.pieces() {
            let (gap, at, number) = match piece {
                Piece::Text(at) => (Gap::None(&template.source[at.clone()]), at, 0),
                Piece::Hole { name, at, .. } => {
                    let number = holes.iter().position(|it| it.0 == name).unwrap_or_default();
                    let spelling = format!("${name}").as_str().into();
                    let is_name = holes[number].1;
                    (
                        if is_name {
                            Gap::Name(spelling, None)
                        } else {
                            Gap::Phrase(spelling, List::new())
                        },
                        at,
                        number,
                    )
                }
                Piece::Repeated { separator, .. } => {
                    let message =
                        "it has a repetition; a pattern of a class can match a list".to_owned();
                    return Err(template
                        .mistake("pattern", &Flaw { message, at: separator, is_parsed: false }));
                }
            };
            fragments.push(Fragment { gap, at });
            numbers.push(number);
        }
        let parsed =
            reader.read(program, template, &fragments, (&List::new(), true)).map_err(|flaw| {
                let advice = format!(
                    "a pattern is written in the translator's source, here `{}`",
                    reader.languages[0]
                );
                template.mistake("pattern", &flaw).note(advice)
            })?;
        let names = holes.iter().map(|it| it.0).collect();
        let mut form = Form {
            root: parsed.root,
            names,
            phrases: Default::default(),
            variables: Default::default(),
        };
        for occurrence @ &Occurrence { fragment, holder, name } in &parsed.occurrences {
            let number = numbers[fragment];
            match name.filter(|_| holes[number].1 || !occurrence.is_phrase(program)) {
                Some(name) => form.variables.insert(name, number),
                None => form.phrases.insert(holder, number),
            };
        }
        Ok(form)
    }

    /// The class of all that it matches.
    pub fn class(&self, program: &Program) -> &'static Class {
        if self.phrases.contains_key(&self.root) {
            Phrase::class()
        } else {
            program.class(self.root)
        }
    }

    /// What its holes stand for in a node, if that has the form.
    pub fn fits(&self, program: &Program, node: Node) -> Option<Bindings> {
        if program.class_id(node) != program.class_id(self.root)
            && !self.phrases.contains_key(&self.root)
        {
            return None;
        }
        let found = vec![None; self.names.len()];
        let mut comparison =
            Comparison { program, form: Some(self), found, twins: Default::default() };
        comparison.nodes(self.root, node).then_some(())?;
        self.names.iter().zip(comparison.found).map(|(&name, found)| Some((name, found?))).collect()
    }

    /// The same as [`Pattern::sample`].
    pub fn sample(&self, program: &mut Program) -> Bindings {
        let mut elements = vec![Element::Child(&Phrase::class); self.names.len()];
        for node in program.descendants(self.root) {
            for (index, field) in program.class(node).fields.iter().enumerate() {
                for value in program.field(node, index).elements() {
                    let number = match value {
                        Hole::Node(part) => self.phrases.get(part),
                        Hole::Name(name) => self.variables.get(name),
                        _ => None,
                    };
                    number.into_iter().for_each(|&it| elements[it] = field.element);
                }
            }
        }
        self.names.iter().zip(elements).map(|(&name, it)| (name, sample_of(program, it))).collect()
    }
}

/// Compares two trees up to the names of their variables. The first may be that of a form.
struct Comparison<'a> {
    program: &'a Program,
    form: Option<&'a Form>,
    /// By hole.
    found: Vec<Option<Hole>>,
    /// The variables that are bound at the same places.
    twins: FxHashMap<Name, Name>,
}

impl Comparison<'_> {
    fn nodes(&mut self, model: Node, node: Node) -> bool {
        if let Some(&hole) = self.form.and_then(|it| it.phrases.get(&model)) {
            return self.fill(hole, Hole::Node(node));
        }
        let (program, fields) = (self.program, self.program.class(model).fields);
        // Whatever binds comes first, wherever it stands.
        let mut order: List<usize> = (0..fields.len()).collect();
        order.sort_by_key(|&index| {
            (!matches!(fields[index].element, Element::Binder), fields[index].scopes.len())
        });
        program.class_id(model) == program.class_id(node)
            && order.into_iter().all(|index| {
                let is_binder = matches!(fields[index].element, Element::Binder);
                self.values(&program.field(model, index), &program.field(node, index), is_binder)
            })
    }

    fn values(&mut self, model: &Hole, value: &Hole, is_binder: bool) -> bool {
        match (model, value) {
            (&Hole::Node(model), &Hole::Node(node)) => deep(|| self.nodes(model, node)),
            (Hole::List(models), Hole::List(values)) => {
                models.len() == values.len()
                    && models
                        .iter()
                        .zip(values)
                        .all(|(model, value)| self.values(model, value, is_binder))
            }
            (Hole::Name(model), &Hole::Name(name)) => {
                match self.form.and_then(|it| it.variables.get(model)) {
                    Some(&hole) => self.fill(hole, Hole::Name(name)),
                    None if is_binder => *self.twins.entry(*model).or_insert(name) == name,
                    None => *self.twins.get(model).unwrap_or(model) == name,
                }
            }
            _ => model == value,
        }
    }

    /// A hole that is written twice stands for equal phrases, or for one variable.
    fn fill(&mut self, hole: usize, value: Hole) -> bool {
        let (program, Some(earlier)) = (self.program, &self.found[hole]) else {
            self.found[hole] = Some(value);
            return true;
        };
        match earlier.as_name(program).zip(value.as_name(program)) {
            Some((first, second)) => first == second,
            None => {
                let mut plain = Comparison {
                    program,
                    form: None,
                    found: Vec::new(),
                    twins: Default::default(),
                };
                plain.values(earlier, &value, false)
            }
        }
    }
}
