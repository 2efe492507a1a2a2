//! The syntax that `layer!` registers.

use crate::language::ClassOf;
use crate::tree::{Constant, Content, Field};
use crate::{Diagnostic, List, Name, Program, Site, Symbol, Tree};
use nanoc_syntax::Associativity;
use std::fmt;
use std::marker::PhantomData;

/// A token or a nonterminal whose phrases have values of type `T`.
pub struct Category<T> {
    info: CategoryInfo,
    value: PhantomData<fn() -> T>,
}

/// A category apart from its type. Its address is its identity.
pub struct CategoryInfo {
    pub(crate) name: &'static str,
    /// How messages call it, or empty if they do not mention it.
    pub(crate) description: &'static str,
    pub(crate) token: Option<Token>,
    pub(crate) content: Content,
}

/// What makes a category a token.
pub struct Token {
    /// A regular expression.
    pub pattern: &'static str,
    /// Given the rest of the source from the match on, finds the real length.
    pub scan: Option<Scan>,
    /// Makes the value from the text.
    pub read: fn(&mut Program, &str) -> Result<u32, String>,
    /// Makes the text from the value, where that differs from the value's usual form.
    pub write: Option<fn(&Program, u32) -> String>,
}

/// Text between tokens.
pub struct Skip {
    /// A regular expression.
    pub pattern: &'static str,
    /// Given the rest of the source from the match on, finds how much to skip.
    pub scan: Option<Scan>,
}

type Scan = fn(&str) -> Result<usize, String>;

/// What to say instead of a syntax error, if these are the last tokens read.
pub struct Refusal {
    /// Literals and tokens, the unexpected one last.
    pub items: &'static [Item],
    /// A layer that gives those tokens a meaning.
    pub unless: Option<&'static str>,
    /// The message.
    pub message: &'static str,
}

/// A precedence level, placed relative to others by their names.
pub struct Level {
    /// What productions and other levels call it.
    pub name: &'static str,
    /// How its operators group.
    pub associativity: Associativity,
    /// Levels that bind less tightly.
    pub above: &'static [&'static str],
    /// Levels that bind more tightly.
    pub below: &'static [&'static str],
    /// Its tokens, besides the infix operators of its productions.
    pub tokens: &'static [&'static str],
}

/// One way to write a phrase.
pub struct Production {
    /// The category of the phrase.
    pub left: &'static CategoryInfo,
    /// Its parts, with hints for laying them out.
    pub items: &'static [Item],
    /// The name of its precedence level.
    pub level: Option<&'static str>,
    /// What it means.
    pub yields: Yields,
    /// Where it is written.
    pub site: Site,
    /// Makes the value of the phrase. One from a layer file has none, and is made as `yields` says.
    pub action: Option<Action>,
}

/// Takes the values of the symbols.
type Action = fn(&mut Program, &[u32]) -> Result<u32, Diagnostic>;

/// The meaning of a production. The first two kinds also serve for printing.
pub enum Yields {
    /// A node of this class, whose fields are the labelled parts and these constants.
    Class(ClassOf, &'static [(&'static str, Constant)]),
    /// The one labelled part.
    Part,
    /// Whatever its action computes.
    Sugar,
}

/// An element of a production.
pub enum Item {
    /// A keyword or a piece of punctuation.
    Literal(&'static str),
    /// Phrases whose value the action gets.
    Part {
        /// The name of the value.
        label: &'static str,
        /// What each phrase is.
        category: &'static CategoryInfo,
        /// How many there are.
        count: Count,
    },
    /// `_`: a line may end here.
    Break,
    /// `>`: a line may end here, and the next item is then indented.
    IndentedBreak,
    /// `!`: a line ends here.
    Newline,
    /// `~`: no space here.
    Glue,
}

/// How many phrases a part has.
pub enum Count {
    /// Exactly one.
    One,
    /// One or none.
    Optional,
    /// A list.
    Many {
        /// Whether it needs an element.
        nonempty: bool,
        /// What stands between elements.
        separator: &'static [Item],
    },
}

impl Item {
    pub(super) fn is_symbol(&self) -> bool {
        matches!(self, Item::Literal(_) | Item::Part { .. })
    }

    pub(super) fn literal(&self) -> Option<&'static str> {
        if let Item::Literal(text) = *self { Some(text) } else { None }
    }
}

impl Production {
    /// The items without the layout hints.
    pub(super) fn symbols(&self) -> impl DoubleEndedIterator<Item = &'static Item> + use<> {
        self.items.iter().filter(|item| item.is_symbol())
    }

    /// The class that it makes, if that is plain.
    pub(crate) fn class(&self) -> Option<&'static crate::Class> {
        if let Yields::Class(class, _) = self.yields { Some(class()) } else { None }
    }

    /// The category of the part whose value it passes on, if it does.
    pub(crate) fn inner(&self) -> Option<&'static CategoryInfo> {
        self.symbols().find_map(|item| match (item, &self.yields) {
            (Item::Part { category, count: Count::One, .. }, Yields::Part) => Some(*category),
            _ => None,
        })
    }

    /// The value of the phrase, given those of its symbols.
    #[inline]
    pub(super) fn value(&self, program: &mut Program, words: &[u32]) -> Result<u32, Diagnostic> {
        match self.action {
            Some(action) => action(program, words),
            None => Ok(self.as_it_yields(program, words)),
        }
    }

    fn as_it_yields(&self, program: &mut Program, words: &[u32]) -> u32 {
        let parts = self.symbols().zip(words).filter_map(|(item, &word)| match item {
            Item::Part { label, .. } => Some((*label, word)),
            _ => None,
        });
        let mut values: List<(&str, u32)> = parts.collect();
        let Yields::Class(class, constants) = self.yields else { return values[0].1 };
        values.extend(constants.iter().map(|(field, it)| (*field, it.write(program))));
        values.sort_by_key(|(field, _)| class().field(field));
        let (words, origin): (List<u32>, _) =
            (values.iter().map(|it| it.1).collect(), program.origin);
        program.add_words(class().id(), &words, origin).0
    }

    /// The operator of a production that starts with an operand.
    pub(super) fn infix(&self) -> Option<&'static str> {
        let mut symbols = self.symbols();
        symbols.next().filter(|first| first.literal().is_none()).and(symbols.next()?.literal())
    }
}

impl fmt::Display for Item {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Item::Literal(text) => write!(formatter, " {text:?}"),
            Item::Part { category, count, .. } => match count {
                Count::One => write!(formatter, " {}", category.name),
                Count::Optional => write!(formatter, " {}?", category.name),
                Count::Many { nonempty, separator } => {
                    write!(formatter, " [{}", category.name)?;
                    separator.iter().try_for_each(|item| item.fmt(formatter))?;
                    formatter.write_str(if *nonempty { "]+" } else { "]" })
                }
            },
            _ => Ok(()),
        }
    }
}

impl fmt::Display for Production {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} =", self.left.name)?;
        self.items.iter().try_for_each(|item| item.fmt(formatter))?;
        self.level.iter().try_for_each(|level| write!(formatter, " @{level}"))
    }
}

#[doc(hidden)]
impl<T: Field> Category<T> {
    pub const fn new(name: &'static str, description: &'static str, token: Option<Token>) -> Self {
        let info = CategoryInfo { name, description, token, content: T::CONTENT };
        Category { info, value: PhantomData }
    }

    pub const fn erased(&self) -> &CategoryInfo {
        &self.info
    }

    pub fn word(&self, tree: &mut Tree, value: T) -> u32 {
        value.write(tree)
    }

    pub fn value(&self, tree: &Tree, word: u32) -> T {
        T::read(tree, word)
    }

    pub fn option(&self, tree: &Tree, word: u32) -> Option<T> {
        Field::read(tree, word)
    }

    pub fn list(&self, tree: &Tree, word: u32) -> List<T> {
        Field::read(tree, word)
    }
}

/// The types of token that need no function to read them.
#[diagnostic::on_unimplemented(message = "a token of type `{Self}` needs `=> read` to read it")]
pub trait FromText: Sized {
    /// The value of a token.
    fn from_text(program: &mut Program, text: &str) -> Result<Self, String>;
}

impl FromText for Name {
    fn from_text(program: &mut Program, text: &str) -> Result<Name, String> {
        Ok(program.unresolved(text))
    }
}

impl FromText for Symbol {
    fn from_text(_: &mut Program, text: &str) -> Result<Symbol, String> {
        Ok(text.into())
    }
}

impl FromText for i64 {
    fn from_text(_: &mut Program, text: &str) -> Result<i64, String> {
        let is_in_range = |value: &i64| (-(1 << 62)..1 << 62).contains(value);
        let value = text.parse().ok().filter(is_in_range);
        value.ok_or_else(|| "this is no decimal integer that fits in 63 bits".to_owned())
    }
}
