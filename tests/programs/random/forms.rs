//! Reads `forms.txt`, whose opening explains the notation.

use super::types::{Bindings, Type};
use std::sync::LazyLock;

const TEXT: &str = include_str!("forms.txt");

pub static SECTIONS: LazyLock<Vec<Section>> =
    LazyLock::new(|| TEXT.split("\n= ").skip(1).map(Section::parse).collect());

/// The types that have a letter for short.
static LETTERS: LazyLock<Vec<(char, Type)>> = LazyLock::new(|| {
    let letter = |section: &'static str| {
        let letter = section.split_once("\n: letter ")?.1.chars().next()?;
        Some((letter, Type::parse(section.lines().next()?)))
    };
    TEXT.split("\n= ").skip(1).filter_map(letter).collect()
});

/// What may be done with the values of a type. Each class is a part of the next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    /// They never change, and those that are equal cannot be told apart.
    Key,
    /// `compare` takes them.
    Data,
    /// They can be bound, passed and observed.
    Any,
}

impl Class {
    pub fn of_variable(name: &str) -> Class {
        match name {
            "'k" => Class::Key,
            "'x" | "'y" | "'z" => Class::Any,
            _ => Class::Data,
        }
    }

    /// Nothing for a type that no variable may stand for.
    fn of(wanted: &Type) -> Option<Class> {
        let own = sections_of(wanted).find_map(|it| it.class)?;
        wanted.arguments().iter().try_fold(own, |most, it| Some(most.max(Class::of(it)?)))
    }
}

/// Whether a type has values that are changed in place.
pub fn is_mutable(its_type: &Type) -> bool {
    sections_of(its_type).any(|it| it.is_mutable)
}

/// Whether each variable stands for a type of its class.
pub fn are_allowed(bindings: &Bindings) -> bool {
    let is_allowed =
        |name, bound| Class::of(bound).is_some_and(|it| it <= Class::of_variable(name));
    bindings.iter().all(|(name, bound)| is_allowed(name, bound))
}

/// The sections whose forms make a type.
pub fn sections_of(wanted: &Type) -> impl Iterator<Item = &'static Section> {
    SECTIONS.iter().filter(|it| it.makes.head() == wanted.head()).filter(|section| {
        let mut bindings = Bindings::new();
        section.makes.matches(wanted, &mut bindings) && are_allowed(&bindings)
    })
}

/// The type of the functions that fold a value into the checksum.
pub fn observer(observed: Type) -> Type {
    Type::Named("observer", vec![observed])
}

/// Whether there is an expression of a type, whatever is in scope.
pub fn can_make(wanted: &Type) -> bool {
    match wanted {
        Type::Named("observer", observed) => Class::of(&observed[0]).is_some(),
        _ => {
            sections_of(wanted).any(|it| !it.simplest.is_empty())
                && (wanted.arguments().iter())
                    .all(|it| matches!(it, Type::Labelled(..)) || can_make(it))
        }
    }
}

pub struct Section {
    pub makes: Type,
    pub class: Option<Class>,
    is_mutable: bool,
    /// How often its type is drawn for a variable.
    pub weight: usize,
    /// The function that shortens a value, if values have a length.
    pub limit: Option<&'static str>,
    pub observer: Option<Form>,
    pub simplest: Vec<Form>,
    pub others: Vec<Form>,
}

impl Section {
    fn parse(text: &'static str) -> Section {
        let mut lines = logical_lines(text).into_iter();
        let makes = Type::parse(lines.next().unwrap());
        let mut section = Section {
            makes: makes.clone(),
            class: None,
            is_mutable: false,
            weight: 0,
            limit: None,
            observer: None,
            simplest: Vec::new(),
            others: Vec::new(),
        };
        for line in lines.filter(|it| !it.starts_with("-- ")) {
            match line.strip_prefix(": ").and_then(|it| it.split_once(' ')) {
                None => section.others.push(Form::parse(makes.clone(), line)),
                Some(("letter", _)) => {}
                Some(("class", "key")) => section.class = Some(Class::Key),
                Some(("class", "data")) => section.class = Some(Class::Data),
                Some(("class", "any")) => section.class = Some(Class::Any),
                Some(("is", "mutable")) => section.is_mutable = true,
                Some(("weight", weight)) => section.weight = weight.parse().unwrap(),
                Some(("limit", function)) => section.limit = Some(function),
                Some(("observer", form)) => {
                    section.observer = Some(Form::parse(observer(makes.clone()), form));
                }
                Some(("simplest", forms)) => {
                    let forms = forms.split(" ; ").map(|it| Form::parse(makes.clone(), it));
                    section.simplest.extend(forms);
                }
                Some(_) => panic!("forms.txt: `{line}` means nothing"),
            }
        }
        section
    }
}

/// The lines that are not empty, each with the indented ones that continue it.
pub fn logical_lines(text: &str) -> Vec<&'static str> {
    let joined = text.replace("\n  ", " ").leak();
    joined.lines().filter(|it| !it.is_empty()).collect()
}

pub struct Form {
    pub makes: Type,
    pub weight: usize,
    pub pieces: Vec<Piece>,
}

/// Where a piece has a type, nothing stands for the type that is being made.
pub enum Piece {
    Text(String),
    Literal,
    Expression(Option<Type>),
    Leaf(Option<Type>),
    Binder(Type),
    GlobalBinder(Type),
    /// A name that the form has bound, counted from zero.
    Bound(usize),
    Annotation(Type),
    OpenScope,
    CloseScope,
}

impl Form {
    pub fn parse(makes: Type, line: &'static str) -> Form {
        let weighted = line.split_once(": ").and_then(|it| Some((it.0.parse().ok()?, it.1)));
        let (weight, text) = weighted.unwrap_or((1, line));
        let (mut rest, mut pieces): (&str, _) = (repeated(text).leak(), Vec::new());
        while !rest.is_empty() {
            match (piece(&mut rest), pieces.last_mut()) {
                (Piece::Text(text), Some(Piece::Text(last))) => *last += &text,
                (other, _) => pieces.push(other),
            }
        }
        Form { makes, weight, pieces }
    }

    /// The types that its pieces name.
    pub fn types(&self) -> impl Iterator<Item = &Type> {
        self.pieces.iter().filter_map(|piece| match piece {
            Piece::Expression(it) | Piece::Leaf(it) => it.as_ref(),
            Piece::Binder(it) | Piece::GlobalBinder(it) | Piece::Annotation(it) => Some(it),
            _ => None,
        })
    }
}

/// Writes out each `{{count text}}`.
fn repeated(form: &str) -> String {
    let Some((before, rest)) = form.split_once("{{") else { return form.to_owned() };
    let (inside, after) = rest.split_once("}}").expect("a repetition is never closed");
    let (count, text) = inside.split_once(' ').unwrap();
    let copies = (1..=count.parse().unwrap()).map(|it: usize| text.replace("NTH", &it.to_string()));
    format!("{before}{}{}", copies.collect::<String>(), repeated(after))
}

fn piece(rest: &mut &'static str) -> Piece {
    let (length, piece) = match rest.as_bytes() {
        [b'\\', sign @ (b'$' | b'`' | b'@' | b'#'), ..] => {
            (2, Piece::Text(char::from(*sign).into()))
        }
        [b'<', b'<', ..] => (2, Piece::OpenScope),
        [b'>', b'>', ..] => (2, Piece::CloseScope),
        [b'#', ..] => (1, Piece::Literal),
        [b'&', digit @ b'1'..=b'9', ..] => (2, Piece::Bound(usize::from(digit - b'1'))),
        [b'$', ..] => return Piece::Expression(type_after("$", rest)),
        [b'`', ..] => return Piece::Leaf(type_after("`", rest)),
        [b'@', b'@', ..] => return Piece::GlobalBinder(type_after("@@", rest).unwrap()),
        [b'@', ..] => return Piece::Binder(type_after("@", rest).unwrap()),
        [b'^', b'{', ..] => return Piece::Annotation(type_after("^", rest).unwrap()),
        _ => (1, Piece::Text(rest[..1].to_owned())),
    };
    *rest = &rest[length..];
    piece
}

/// Reads a sign, and then a letter, a type in braces or `*`.
fn type_after(sign: &str, rest: &mut &'static str) -> Option<Type> {
    let first;
    (first, *rest) = rest[sign.len()..].split_at(1);
    match first {
        "*" => None,
        "{" => {
            let text;
            (text, *rest) = rest.split_once('}').expect("a type is never closed");
            Some(Type::parse(text))
        }
        letter => match LETTERS.iter().find(|it| letter.starts_with(it.0)) {
            Some((_, its_type)) => Some(its_type.clone()),
            None => panic!("no type has the letter `{letter}`, before `{rest}`"),
        },
    }
}
