//! Attributes. The lexer skips them, so they cost nothing unless a layer asks for them.

use super::lexical::attribute;
use crate::atom::lexical::comment;
use crate::prelude::*;
use nanoc_core::Span;

/// `[@name payload]` after an expression, a pattern or a type, or `[@@name payload]` after a
/// declaration.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Attribute {
    /// Such as `deriving` or `ocaml.warning`.
    pub name: String,
    /// The text after the name. [`Program::parse_as`] can read it.
    pub payload: String,
    /// Whether it has two signs, and so belongs to the whole of a declaration.
    pub is_of_declaration: bool,
    /// All of it.
    pub span: Span,
}

/// Those that are written right after a node. Nodes that end at one place have the same ones.
pub fn attributes(program: &Program, node: Node) -> Vec<Attribute> {
    let (mut found, mut at) = (Vec::new(), 0);
    let Some((text, span)) = program.sources().after(program.span(node)) else { return found };
    loop {
        at = text.len() - text[at..].trim_start().len();
        let rest = &text[at..];
        let signs =
            rest.strip_prefix('[').map_or(0, |it| it.len() - it.trim_start_matches('@').len());
        let length = match signs {
            0 if rest.starts_with("(*") => comment(rest),
            1 | 2 => attribute(rest),
            _ => return found,
        };
        let Ok(length) = length else { return found };
        if signs > 0 {
            let inside = rest[1 + signs..length - 1].trim();
            let is_in_name = |it: char| it.is_alphanumeric() || "_.'".contains(it);
            let (name, payload) =
                inside.split_at(inside.find(|it| !is_in_name(it)).unwrap_or(inside.len()));
            found.push(Attribute {
                name: name.to_owned(),
                payload: payload.trim().to_owned(),
                is_of_declaration: signs == 2,
                span: span.part(at..at + length),
            });
        }
        at += length;
    }
}
