//! Comments that mean something in a file of the library. Being comments, they leave it a file that
//! OCaml can read. Each starts a line.
//!
//! | Comment | Meaning |
//! |---|---|
//! | `(* Since OCaml 4.14 *)` | The rest of the signature is newer than OCaml 4.13. |
//! | `(* The implementation has no labels *)` | It is checked against the rest without them. |
//! | `(* Not supported: a Inner.b *)` | OCaml has these members. `, as REASON` may precede `:`. |
//! | `(* With layer gadt *)` | What comes before the next mark needs that layer. |
//! | `(* Without it *)` | It may hold lines for other languages, then `*)` on its own line. |

use std::borrow::Cow;

const NEWER: &str = "(* Since OCaml 4.14 *)";
const UNLABELLED: &str = "(* The implementation has no labels *)";
const ABSENT: &str = "(* Not supported";
const WITH: &str = "(* With layer ";
const WITHOUT: &str = "(* Without it";
const CLOSE: &str = "*)";

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

/// Whether the item on a line of an interface, counted from one, has been added to a signature that
/// OCaml 4.13 has too. That is not so where the mark comes before all the items.
pub(super) fn is_newer(text: &str, line: usize) -> bool {
    let lines: Vec<&str> = text.lines().take(line).filter(|it| !it.is_empty()).collect();
    let depth = lines.last().map_or(0, |it| indentation(it));
    let signature = lines.iter().rev().take_while(|it| indentation(it) >= depth);
    let siblings = signature.filter(|it| indentation(it) == depth).map(|it| it.trim());
    siblings.skip_while(|&it| it != NEWER).any(|it| !it.starts_with("(*"))
}

/// An interface as its implementation has to meet it. Optional labels stay, since they change what
/// is passed. A label is the only word that a colon follows without a space.
pub(super) fn as_implemented(text: &str) -> String {
    let (mut kept, mut marked_at) = (String::new(), None);
    for line in text.split_inclusive('\n') {
        marked_at = marked_at.filter(|&least| indentation(line) >= least || line.trim().is_empty());
        if line.trim() == UNLABELLED {
            marked_at = Some(indentation(line));
        }
        for piece in line.split_inclusive(':') {
            let word = piece.strip_suffix(':').filter(|_| marked_at.is_some()).unwrap_or_default();
            let before = word.trim_end_matches(|it: char| it.is_ascii_alphanumeric() || it == '_');
            let is_label = before.len() < word.len() && !before.ends_with('?');
            kept += if is_label { before } else { piece };
        }
    }
    kept
}

/// If an interface lists a path as not supported, the reason that it gives, which may be empty.
pub(super) fn absence(text: &str, path: &str) -> Option<String> {
    text.split(ABSENT).skip(1).find_map(|rest| {
        let (reason, names) = rest.split(CLOSE).next()?.rsplit_once(':')?;
        let words: Vec<&str> = reason.trim_start_matches(", as").split_whitespace().collect();
        names.split_whitespace().any(|it| it == path).then(|| words.join(" "))
    })
}

/// A file with only the alternatives that a language has the layers for. No line moves.
pub(super) fn chosen<'a>(text: &'a str, mut has_layer: impl FnMut(&str) -> bool) -> Cow<'a, str> {
    if !text.contains(WITH) {
        return Cow::Borrowed(text);
    }
    enum Part {
        Kept,
        Dropped,
        Uncommented,
    }
    let (mut kept, mut part) = (String::new(), Part::Kept);
    for line in text.lines() {
        let layer = line.trim().strip_prefix(WITH).and_then(|it| it.split(' ').next());
        match part {
            Part::Kept if layer.is_some_and(|it| !has_layer(it)) => part = Part::Dropped,
            Part::Dropped if line.trim() == WITHOUT => part = Part::Uncommented,
            Part::Dropped if line.trim().starts_with(WITHOUT) => part = Part::Kept,
            Part::Dropped => {}
            Part::Uncommented if line.trim() == CLOSE => part = Part::Kept,
            Part::Kept | Part::Uncommented => kept += line,
        }
        kept.push('\n');
    }
    Cow::Owned(kept)
}
