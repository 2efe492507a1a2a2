//! A program starts with those definitions of `prelude.ml` that it names, which keeps it quick to
//! compile and short once it is shrunk.

use std::collections::HashSet;
use std::sync::LazyLock;

static DEFINITIONS: LazyLock<Vec<Definition>> = LazyLock::new(|| {
    let mut texts: Vec<String> = Vec::new();
    for line in include_str!("prelude.ml").split_inclusive('\n') {
        match texts.last_mut() {
            _ if line.trim().is_empty() || line.starts_with("(*") => {}
            Some(last) if line.starts_with(' ') => *last += line,
            _ => texts.push(line.to_owned()),
        }
    }
    texts.into_iter().map(|it| Definition::new(it.leak())).collect()
});

struct Definition {
    text: &'static str,
    /// Nothing for a type, which is used without being named and so is always there.
    name: Option<&'static str>,
}

impl Definition {
    fn new(text: &'static str) -> Definition {
        let before_name = ["let", "rec", "external", "exception", "module", "class", "type", "("];
        let name = text.split(' ').find(|it| !before_name.contains(it));
        Definition { text, name: name.filter(|_| !text.starts_with("type ")) }
    }
}

fn is_in_word(it: char) -> bool {
    it.is_alphanumeric() || it == '_'
}

/// A program, after the definitions that it needs.
pub fn before(program: &str) -> String {
    let mut words: HashSet<&str> = program.split(|it| !is_in_word(it)).collect();
    let mut needed = Vec::new();
    // A definition names only those before it.
    for Definition { text, name } in DEFINITIONS.iter().rev() {
        let is_needed = match name {
            None => true,
            Some(word) if word.chars().all(is_in_word) => words.contains(word),
            Some(operator) => program.contains(operator.trim_end_matches(')')),
        };
        if is_needed {
            words.extend(text.split(|it| !is_in_word(it)));
            needed.push(*text);
        }
    }
    needed.into_iter().rev().chain([program]).collect()
}
