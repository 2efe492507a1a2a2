//! The declarations of a layer file, as a [`Layer`].

use super::names::Names;
use super::{File, class, keep, leak, production, rules, words};
use crate::language::{ClassOf, Definitions, Layer, Registry, TypingRule, Withdrawal};
use crate::syntax::{CategoryInfo, FromText, Level, Production, Refusal, Skip, Token};
use crate::tree::{Content, Field};
use crate::{Diagnostic, Language, Name, Program, Symbol};
use nanoc_notation::{self as notation, Declaration, LitStr};
use nanoc_syntax::{Associativity, Lexer, LexerError};

/// Its parents are in the registry.
pub(super) fn declare(
    registry: &'static Registry,
    file: &File,
) -> Result<&'static Layer, Diagnostic> {
    let File { source, written } = file;
    let parents = written.parents.iter().filter_map(|it| registry.find(&it.text));
    let mut names = Names::new(*source, Language::of(registry, parents));
    let mut layer = Layer::empty(
        source.name,
        words(written.parents.iter().map(|it| &it.text)),
        source.site(written.name.span),
    );
    layer.summary = leak(written.notes.summary.as_deref().unwrap_or_default());
    (layer.automatic, layer.invariant, layer.partial) =
        (written.is_automatic, written.is_invariant, written.is_partial);
    if written.parents.is_empty() {
        return Err(
            source.error(written.name.span, "a layer needs a parent, as in `language name: expr;`")
        );
    }

    let (mut classes, mut levels) = (Vec::new(), Vec::new());
    for declaration in &written.declarations {
        match declaration {
            Declaration::Class(it) => classes.push(it),
            Declaration::Category(it) => names.categories.push(category(&names, it)?),
            Declaration::Level(it) => levels.push(level(it)),
            _ => {}
        }
    }
    layer.levels = levels.leak();
    layer.categories = names.categories.clone().leak();
    layer.classes = class::declare(&mut names, &classes)?;
    let mut lists = Lists::default();
    written.declarations.iter().try_for_each(|it| lists.add(&names, &mut layer, it))?;
    layer.extensions = lists.extensions.leak();
    layer.withdrawals = lists.withdrawals.leak();
    layer.skips = lists.skips.leak();
    layer.productions = lists.productions.leak();
    layer.refusals = lists.refusals.leak();
    layer.quotations = lists.quotations.leak();
    layer.definitions = lists.definitions.leak();
    layer.typings = lists.typings.leak();
    Ok(keep(layer))
}

/// The lists of a [`Layer`], while they grow.
#[derive(Default)]
struct Lists {
    extensions: Vec<(ClassOf, ClassOf)>,
    withdrawals: Vec<Withdrawal>,
    skips: Vec<Skip>,
    productions: Vec<Production>,
    refusals: Vec<Refusal>,
    quotations: Vec<(ClassOf, &'static CategoryInfo)>,
    definitions: Vec<Definitions>,
    typings: Vec<TypingRule>,
}

impl Lists {
    fn add(
        &mut self,
        names: &Names,
        layer: &mut Layer,
        written: &Declaration,
    ) -> Result<(), Diagnostic> {
        let file = names.file;
        match written {
            Declaration::Class(_) | Declaration::Category(_) | Declaration::Translator(_) => {}
            Declaration::Level(level) => level
                .above
                .iter()
                .chain(&level.below)
                .try_for_each(|it| production::level(names, layer, it).map(drop))?,
            Declaration::Extend(own, parents) => {
                for parent in parents {
                    self.extensions.push((names.class(own)?, class::parent(names, parent)?));
                }
            }
            Declaration::Withdraw(all) => all
                .iter()
                .try_for_each(|it| withdrawal(names, it).map(|it| self.withdrawals.push(it)))?,
            Declaration::Skip(_, Some(scan)) => return Err(file.needs_rust(scan.span())),
            Declaration::Skip(text, None) => {
                self.skips.push(Skip { pattern: pattern(names, text)?, scan: None })
            }
            Declaration::Syntax(left, all) => {
                for written in all {
                    self.productions.push(production::declare(names, layer, left, written)?);
                }
            }
            Declaration::Refuse(sequences, unless, message) => {
                for items in sequences {
                    self.refusals.push(Refusal {
                        items: production::items(names, items)?,
                        unless: unless.as_ref().map(|it| leak(&it.text)),
                        message: leak(message.value()),
                    });
                }
            }
            Declaration::Start(path) => layer.start = Some(production::phrases(names, path)?),
            Declaration::Quote(class, path) => {
                self.quotations.push((names.class(class)?, production::phrases(names, path)?))
            }
            Declaration::Library(name) => layer.library = Some(leak(&name.text)),
            Declaration::Definitions { is_public, span, text } => {
                let text = notation::string(text).ok_or_else(|| file.needs_rust(*span))?;
                self.definitions.push(Definitions {
                    is_public: *is_public,
                    text: leak(text),
                    site: file.site(*span),
                });
            }
            Declaration::Typing(typing) => self.typings.push(rules::typing(names, typing)?),
        }
        Ok(())
    }
}

fn withdrawal(names: &Names, written: &notation::Withdrawal) -> Result<Withdrawal, Diagnostic> {
    Ok(match written {
        notation::Withdrawal::Class(path) => Withdrawal::Class(names.class(path)?),
        notation::Withdrawal::Syntax(path) => Withdrawal::Syntax(names.class(path)?),
        notation::Withdrawal::AllSyntax => Withdrawal::AllSyntax,
        notation::Withdrawal::Keyword(text) => Withdrawal::Keyword(leak(text.value())),
        notation::Withdrawal::Layer(name) => Withdrawal::Layer(leak(&name.text)),
    })
}

fn level(written: &notation::Level) -> Level {
    let associativity = match written.associativity {
        notation::Associativity::Left => Associativity::Left,
        notation::Associativity::Right => Associativity::Right,
        notation::Associativity::None => Associativity::None,
    };
    let (above, below) = (words(&written.above), words(&written.below));
    Level {
        name: leak(&written.name),
        associativity,
        above,
        below,
        tokens: words(written.tokens.iter().map(LitStr::value)),
    }
}

fn category(
    names: &Names,
    written: &notation::Category,
) -> Result<&'static CategoryInfo, Diagnostic> {
    let (file, span) = (names.file, written.name.span());
    if names.categories.iter().any(|it| written.name == it.name) {
        return Err(file.error(span, "this file has such a category already"));
    }
    let (content, read): (Content, Option<Read>) =
        match written.value.to_string().as_str() {
            "Node" => (Content::Node, None),
            "bool" => (Content::Boolean, None),
            "Name" => (Content::Name, Some(read::<Name>)),
            "Symbol" => (Content::Symbol, Some(read::<Symbol>)),
            "i64" => (Content::Integer, Some(read::<i64>)),
            _ => return Err(file.error(
                span,
                "the value of a category is a `Node`, a `Name`, a `Symbol`, an `i64` or a `bool`",
            )),
        };
    let token = written.token.as_ref().map(|token| {
        if let Some(function) = token.scan.as_ref().or(token.read.as_ref()) {
            return Err(file.needs_rust(function.span()));
        }
        let read = read.ok_or_else(|| {
            file.error(span, "the value of a token is a `Name`, a `Symbol` or an `i64`")
        })?;
        Ok(Token { pattern: pattern(names, &token.pattern)?, scan: None, read, write: None })
    });
    let (name, description) = (leak(&written.name), leak(&written.description));
    Ok(keep(CategoryInfo { name, description, token: token.transpose()?, content }))
}

type Read = fn(&mut Program, &str) -> Result<u32, String>;

fn read<T: FromText + Field>(program: &mut Program, text: &str) -> Result<u32, String> {
    T::from_text(program, text).map(|value| value.write(program))
}

fn pattern(names: &Names, written: &LitStr) -> Result<&'static str, Diagnostic> {
    let text = leak(written.value());
    match Lexer::new(&[nanoc_syntax::Pattern::Regex(text)]) {
        Err(LexerError::Invalid(_, why)) => {
            Err(names.file.error(written.span(), format!("this pattern is wrong: {why}")))
        }
        _ => Ok(text),
    }
}
