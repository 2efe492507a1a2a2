//! OCaml's types, as the forms and the library's reference spell them.

use std::fmt;

const ARROW: &str = "->";
const TUPLE: &str = "*";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Variable(&'static str),
    /// A constructor with its arguments. Those of functions and tuples are `->` and `*`.
    Named(&'static str, Vec<Type>),
    /// The type of a parameter, after a label such as `key` or `?key`.
    Labelled(&'static str, Box<Type>),
}

/// What the variables of a type stand for.
pub type Bindings = Vec<(&'static str, Type)>;

impl Type {
    pub fn parse(text: &'static str) -> Type {
        let mut parser = Parser { rest: text };
        let parsed = parser.function();
        assert!(parser.rest.trim().is_empty(), "the type `{text}` cannot be read");
        parsed
    }

    pub fn named(name: &'static str) -> Type {
        Type::Named(name, Vec::new())
    }

    /// The outermost constructor.
    pub fn head(&self) -> Option<&'static str> {
        if let Type::Named(name, _) = self { Some(name) } else { None }
    }

    pub fn arguments(&self) -> &[Type] {
        match self {
            Type::Variable(_) => &[],
            Type::Named(_, arguments) => arguments,
            Type::Labelled(_, inner) => std::slice::from_ref(inner),
        }
    }

    pub fn is_function(&self) -> bool {
        self.head() == Some(ARROW)
    }

    /// All the parameters of a curried function, and what it returns once it has them.
    pub fn signature(&self) -> (Vec<&Type>, &Type) {
        let (mut parameters, mut result) = (Vec::new(), self);
        while result.is_function() {
            parameters.push(&result.arguments()[0]);
            result = &result.arguments()[1];
        }
        (parameters, result)
    }

    /// How many of its parts pass a test, itself among them.
    pub fn count(&self, test: &impl Fn(&Type) -> bool) -> usize {
        usize::from(test(self)) + self.arguments().iter().map(|it| it.count(test)).sum::<usize>()
    }

    pub fn first_variable(&self) -> Option<&'static str> {
        match self {
            Type::Variable(name) => Some(name),
            _ => self.arguments().iter().find_map(Type::first_variable),
        }
    }

    /// Adds the bindings that make this type equal to one without variables, if there are any.
    /// A variable never stands for a labelled parameter.
    pub fn matches(&self, wanted: &Type, bindings: &mut Bindings) -> bool {
        let fits_outside = match (self, wanted) {
            (Type::Variable(_), Type::Labelled(..)) => false,
            (Type::Variable(name), _) => {
                if let Some((_, bound)) = bindings.iter().find(|it| it.0 == *name) {
                    return bound == wanted;
                }
                bindings.push((name, wanted.clone()));
                return true;
            }
            (Type::Named(own, _), Type::Named(other, _)) => own == other,
            (Type::Labelled(own, _), Type::Labelled(other, _)) => own == other,
            _ => false,
        };
        let (own, others) = (self.arguments(), wanted.arguments());
        fits_outside
            && own.len() == others.len()
            && own.iter().zip(others).all(|(own, other)| own.matches(other, bindings))
    }

    /// Replaces the outermost parts for which `replacement` has an answer.
    pub fn replace(&self, replacement: &impl Fn(&Type) -> Option<Type>) -> Type {
        replacement(self).unwrap_or_else(|| match self {
            Type::Variable(_) => self.clone(),
            Type::Named(name, arguments) => {
                Type::Named(name, arguments.iter().map(|it| it.replace(replacement)).collect())
            }
            Type::Labelled(label, inner) => {
                Type::Labelled(label, Box::new(inner.replace(replacement)))
            }
        })
    }

    pub fn with(&self, bindings: &Bindings) -> Type {
        self.replace(&|part| {
            let Type::Variable(name) = part else { return None };
            bindings.iter().find(|it| it.0 == *name).map(|it| it.1.clone())
        })
    }
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bracketed = |part: &Type| match part.head() {
            Some(ARROW | TUPLE) => format!("({part})"),
            _ => part.to_string(),
        };
        let parts: Vec<String> = self.arguments().iter().map(bracketed).collect();
        match (self, &parts[..]) {
            (Type::Variable(name) | Type::Named(name, _), []) => out.write_str(name),
            (Type::Labelled(label, _), _) => write!(out, "{label}:{}", parts[0]),
            (Type::Named(ARROW, both), _) => write!(out, "{} -> {}", parts[0], both[1]),
            (Type::Named(TUPLE, _), _) => out.write_str(&parts.join(" * ")),
            (Type::Named(name, _), [only]) => write!(out, "{only} {name}"),
            (Type::Variable(name) | Type::Named(name, _), _) => {
                write!(out, "({}) {name}", parts.join(", "))
            }
        }
    }
}

struct Parser {
    rest: &'static str,
}

impl Parser {
    fn skip(&mut self, token: &str) -> bool {
        let after = self.rest.trim_start().strip_prefix(token);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn word(&mut self) -> Option<&'static str> {
        let text = self.rest.trim_start();
        let end = text.find(|it: char| !it.is_alphanumeric() && !"_.'?".contains(it));
        let word;
        (word, self.rest) = text.split_at(end.unwrap_or(text.len()));
        Some(word).filter(|it| !it.is_empty())
    }

    fn label(&mut self) -> Option<&'static str> {
        let before = self.rest;
        let label = self.word().filter(|_| self.skip(":"));
        if label.is_none() {
            self.rest = before;
        }
        label
    }

    fn function(&mut self) -> Type {
        let first = match self.label() {
            Some(label) => Type::Labelled(label, Box::new(self.tuple())),
            None => self.tuple(),
        };
        if self.skip(ARROW) { Type::Named(ARROW, vec![first, self.function()]) } else { first }
    }

    fn tuple(&mut self) -> Type {
        let mut parts = vec![self.application()];
        while self.skip(TUPLE) {
            parts.push(self.application());
        }
        if parts.len() == 1 { parts.remove(0) } else { Type::Named(TUPLE, parts) }
    }

    fn application(&mut self) -> Type {
        let mut arguments = Vec::new();
        if self.skip("(") {
            while arguments.is_empty() || self.skip(",") {
                arguments.push(self.function());
            }
            assert!(self.skip(")"), "a bracket is missing before `{}`", self.rest);
        }
        while let Some(word) = self.word() {
            let is_variable = word.starts_with('\'');
            arguments =
                vec![if is_variable { Type::Variable(word) } else { Type::Named(word, arguments) }];
        }
        arguments.pop().unwrap_or_else(|| panic!("a type is missing before `{}`", self.rest))
    }
}
