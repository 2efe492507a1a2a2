//! To OCaml, the type of formats is whatever `CamlinternalFormatBasics.format6` is. Where a program
//! has its own module of that name, as OCaml's compiler may, a literal stands for its constructors:
//! `"%d!"` is `Format (Int (Int_d, No_padding, No_precision, Char_literal ('!', ...)), "%d!")`.

use crate::character::Character;
use crate::lc::Apply;
use crate::ml::{CONSTRUCT, CONSTRUCTORS, Declarations};
use crate::prelude::*;
use crate::string::Text;
use crate::tuple::tuple;
use crate::variant::Constructor;
use rustc_hash::{FxHashMap, FxHashSet};

layer! {
    /// Plain format literals at a program's own `CamlinternalFormatBasics.format6`.
    language redefined-format: minicaml;
}

/// The directives without options, each with its constructor and the constants that this takes.
const DIRECTIVES: [(u8, &str, &[&str]); 9] = [
    (b'c', "Char", &[]),
    (b'C', "Caml_char", &[]),
    (b's', "String", &["No_padding"]),
    (b'S', "Caml_string", &["No_padding"]),
    (b'd', "Int", &["Int_d", "No_padding", "No_precision"]),
    (b'B', "Bool", &["No_padding"]),
    (b'a', "Alpha", &[]),
    (b't', "Theta", &[]),
    (b'!', "Flush", &[]),
];

#[cases(TYPE_OF, redefined-format)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Text { literal } if own_format(cx).is_some() => {
            let constructors = Constructors::reachable(cx, node);
            let tree = constructors.tree(cx, &Text { literal }.bytes())?;
            let text = cx.add(Text { literal });
            let argument = tuple(cx, List::from_slice(&[tree, text]));
            let function = constructors.named(cx, "Format")?;
            cx.overwrite(node, Apply { function, argument });
            CONSTRUCT.case(cx, function)(cx, function, node, Some(argument))
        }
    }
}

fn own_format(cx: &mut Checker) -> Option<Name> {
    let head = cx.demanded().and_then(|it| cx.head(it))?;
    let path = cx.fact::<Declarations>()?.path(head)?;
    (path == "CamlinternalFormatBasics.format6").then_some(head)
}

struct Constructors {
    literal: Node,
    by_text: FxHashMap<&'static str, Name>,
}

impl Constructors {
    /// Those of the expected type, and of the types of their arguments in turn.
    fn reachable(cx: &mut Checker, literal: Node) -> Constructors {
        let mut pending = Vec::from_iter(own_format(cx));
        let (mut seen, mut by_text) = (FxHashSet::default(), FxHashMap::default());
        while let Some(next) = pending.pop() {
            let info = cx.declaration(next);
            if info.kind != Some(CONSTRUCTORS) || !seen.insert(next) {
                continue;
            }
            for &member in &info.members {
                by_text.entry(cx.text(member)).or_insert(member);
                let scheme = cx.scheme(member);
                let whole = cx.representative(scheme);
                pending.extend(cx.children(whole).into_iter().filter_map(|it| cx.head(it)));
            }
        }
        Constructors { literal, by_text }
    }

    fn named(&self, cx: &mut Checker, text: &str) -> Result<Node, Diagnostic> {
        let Some(&name) = self.by_text.get(text) else {
            return Err(cx.error(self.literal, format!("this format needs a constructor `{text}`")));
        };
        cx.origin = cx.span(self.literal);
        Ok(cx.add(Constructor { name }))
    }

    fn tree(&self, cx: &mut Checker, mut text: &[u8]) -> Result<Node, Diagnostic> {
        let mut pieces = Vec::new();
        while !text.is_empty() {
            pieces.push(self.piece(cx, &mut text)?);
        }
        let mut rest = self.named(cx, "End_of_format")?;
        for (constructor, mut arguments) in pieces.into_iter().rev() {
            arguments.push(rest);
            let argument = if arguments.len() == 1 { rest } else { tuple(cx, arguments) };
            let function = self.named(cx, constructor)?;
            rest = cx.add(Apply { function, argument });
        }
        Ok(rest)
    }

    /// Reads a directive or a run of text, as a constructor and its arguments but for the last.
    fn piece(
        &self,
        cx: &mut Checker,
        text: &mut &[u8],
    ) -> Result<(&'static str, List<Node>), Diagnostic> {
        let plain = text.iter().take_while(|byte| !b"%@".contains(byte)).count();
        let (piece, rest) = text.split_at(if plain > 0 { plain } else { text.len().min(2) });
        *text = rest;
        let directive = DIRECTIVES.iter().find(|it| piece == [b'%', it.0]);
        if let Some(&(_, constructor, constants)) = directive {
            let constants: Result<_, _> = constants.iter().map(|it| self.named(cx, it)).collect();
            Ok((constructor, constants?))
        } else if plain == 1 || piece == b"%%" {
            Ok(("Char_literal", List::from_elem(cx.add(Character { code: piece[0].into() }), 1)))
        } else if plain > 1 {
            Ok(("String_literal", List::from_elem(cx.add(Text::of(piece)), 1)))
        } else {
            let shown = piece.escape_ascii();
            let message = format!("`{shown}` is not supported in a program's own type of formats");
            Err(cx.error(self.literal, message))
        }
    }
}
