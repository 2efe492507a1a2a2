//! A typed grammar as transformations see it.

use super::Error;
use rustc_hash::{FxHashMap, FxHashSet};
use std::any::TypeId;

/// The type of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Type(TypeId, &'static str);

impl Type {
    pub(super) fn of<T: 'static>() -> Type {
        Type(TypeId::of::<T>(), std::any::type_name::<T>())
    }
}

/// A part of a production. Each takes some values from a stack, or none, and leaves one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// Reads a token.
    Token(usize),
    /// Reads one of [`Rules::phrases`].
    Phrase(usize),
    /// Runs an action.
    Action(usize),
}

/// A nonterminal.
#[derive(Clone, Debug)]
pub struct Phrase {
    name: String,
    takes: Vec<Type>,
    gives: Type,
    /// Its productions.
    pub alternatives: Vec<Vec<Step>>,
}

impl Phrase {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The values that it inherits from what was read before it.
    pub fn takes(&self) -> &[Type] {
        &self.takes
    }

    /// The value that it leaves in their place.
    pub fn gives(&self) -> Type {
        self.gives
    }
}

/// The productions of a [`Typed`](super::Typed) grammar.
#[derive(Clone, Debug, Default)]
pub struct Rules {
    pub(super) tokens: Vec<(String, Type)>,
    pub(super) phrases: Vec<Phrase>,
    pub(super) actions: Vec<(String, Vec<Type>, Type)>,
}

impl Rules {
    /// The nonterminals.
    pub fn phrases(&mut self) -> &mut [Phrase] {
        &mut self.phrases
    }

    /// Adds a nonterminal without productions, and returns its number.
    pub fn add(&mut self, name: &str, takes: Vec<Type>, gives: Type) -> usize {
        self.phrases.push(Phrase { name: name.to_owned(), takes, gives, alternatives: Vec::new() });
        self.phrases.len() - 1
    }

    fn signature(&self, step: Step) -> Option<(&str, &[Type], Type)> {
        match step {
            Step::Token(it) => {
                self.tokens.get(it).map(|(name, gives)| (&name[..], &[][..], *gives))
            }
            Step::Phrase(it) => self.phrases.get(it).map(|it| (it.name(), it.takes(), it.gives)),
            Step::Action(it) => {
                self.actions.get(it).map(|(name, takes, gives)| (&name[..], &takes[..], *gives))
            }
        }
    }

    pub(super) fn name(&self, step: Step) -> &str {
        self.signature(step).expect("the reference belongs to this grammar").0
    }

    /// The types on the stack after the first `steps` of a production of `phrase`.
    pub fn types_after(&self, phrase: usize, steps: &[Step]) -> Result<Vec<Type>, Error> {
        let Phrase { name: within, takes, .. } = &self.phrases[phrase];
        let mut stack = takes.clone();
        for &step in steps {
            let unknown = || Error(format!("a production of `{within}` has the unknown {step:?}"));
            let (name, takes, gives) = self.signature(step).ok_or_else(unknown)?;
            if !stack.ends_with(takes) {
                let (takes, stack) = (show(takes), show(&stack));
                return Err(Error(format!(
                    "in a production of `{within}`, `{name}` takes {takes} but gets {stack}"
                )));
            }
            stack.splice(stack.len() - takes.len().., [gives]);
        }
        Ok(stack)
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        for (number, Phrase { name, gives, alternatives, .. }) in self.phrases.iter().enumerate() {
            for steps in alternatives {
                let left = self.types_after(number, steps)?;
                if left != [*gives] {
                    return Err(Error(format!(
                        "a production of `{name}` leaves {}, not {}",
                        show(&left),
                        show(&[*gives])
                    )));
                }
            }
        }
        Ok(())
    }

    pub(super) fn to_yacc(&self, start: Step) -> String {
        let (mut order, mut seen) = (vec![start], FxHashSet::from_iter([start]));
        let alternatives = |step| {
            if let Step::Phrase(it) = step { &self.phrases[it].alternatives[..] } else { &[] }
        };
        let mut index = 0;
        while let Some(&step) = order.get(index) {
            order.extend(alternatives(step).iter().flatten().filter(|&&it| seen.insert(it)));
            index += 1;
        }
        // The user's own symbols are named first, so that they keep their names.
        let mut named = order.clone();
        named.sort_by_key(|step| if let Step::Phrase(it) = step { it + 1 } else { 0 });
        let mut taken = FxHashSet::default();
        let names: FxHashMap<Step, String> =
            named.into_iter().map(|it| (it, self.spell(it, &mut taken))).collect();
        let tokens =
            order.iter().filter(|it| matches!(it, Step::Token(_))).map(|it| &names[it][..]);
        let tokens: Vec<&str> =
            tokens.filter(|it| !it.starts_with(['\'', '"']) && *it != "error").collect();
        let mut text: String =
            tokens.chunks(8).map(|line| format!("%token {}\n", line.join(" "))).collect();
        text += "%%\n";
        for phrase in order.iter().filter(|it| matches!(it, Step::Phrase(_))) {
            text += &names[phrase];
            for (index, steps) in alternatives(*phrase).iter().enumerate() {
                text += if index == 0 { "\n  :" } else { "\n  |" };
                text += if steps.iter().all(|it| matches!(it, Step::Action(_))) {
                    " %empty"
                } else {
                    ""
                };
                steps.iter().for_each(|step| text += &format!(" {}", names[step]));
            }
            text += "\n  ;\n";
        }
        text
    }

    fn spell(&self, step: Step, taken: &mut FxHashSet<String>) -> String {
        let name = self.name(step);
        let plain = match step {
            Step::Action(_) => return format!("/* {} */", name.replace("*/", "* /")),
            Step::Token(_) if name.starts_with(['\'', '"']) => return name.to_owned(),
            _ => name
                .replace(|it: char| !it.is_ascii_alphanumeric() && !matches!(it, '.' | '-'), "_"),
        };
        let plain = if plain.starts_with(|it: char| it.is_alphabetic() || it == '_') {
            plain
        } else {
            format!("_{plain}")
        };
        let mut candidates =
            std::iter::once(plain.clone()).chain((2..).map(|it| format!("{plain}{it}")));
        candidates.find(|it| taken.insert(it.clone())).unwrap_or_default()
    }
}

fn show(types: &[Type]) -> String {
    format!("({})", types.iter().map(|it| it.1).collect::<Vec<_>>().join(", "))
}
