//! Rust names for tokens.

use crate::{Specification, Terminal};
use rustc_hash::FxHashSet;

const SIGNS: &str = "+PLUS -MINUS *STAR /SLASH %PERCENT ^CARET &AMPERSAND |BAR ~TILDE !BANG =EQUAL <LESS
    >GREATER (LPAREN )RPAREN [LBRACKET ]RBRACKET {LBRACE }RBRACE ,COMMA ;SEMICOLON :COLON .DOT ?QUESTION
    @AT #HASH $DOLLAR 'QUOTE \"DQUOTE `BACKQUOTE \\BACKSLASH _UNDERSCORE";

const KEYWORDS: &str = "_ Self abstract as async await become box break const continue crate do dyn else
    enum extern false final fn for gen if impl in let loop macro match mod move mut name override priv pub
    ref return self static struct super trait true try type typeof unsafe unsized use virtual where while yield";

/// `NUM` stays as it is, `'+'` becomes `PLUS`, `"<="` becomes `LESS_EQUAL` and `"if"` becomes `IF`.
fn identifier(name: &str) -> String {
    let Some(inner) = name.strip_prefix(['\'', '"']).map(|it| &it[..it.len() - 1]) else {
        return name.replace(|it: char| !it.is_ascii_alphanumeric(), "_");
    };
    let inner = inner.replace("\\n", " NEWLINE ").replace("\\t", " TAB ");
    let mut words = String::new();
    let mut characters = inner.chars();
    while let Some(character) = characters.next() {
        let character =
            if character == '\\' { characters.next().unwrap_or('\\') } else { character };
        match SIGNS.split_whitespace().find_map(|it| it.strip_prefix(character)) {
            Some(sign) => words += &format!(" {sign} "),
            None if character.is_ascii_alphanumeric() || character == ' ' => words.push(character),
            None => words += &format!(" U{:04X} ", u32::from(character)),
        }
    }
    let name = words.split_whitespace().collect::<Vec<_>>().join("_").to_uppercase();
    if name.starts_with(char::is_alphabetic) { name } else { format!("T{name}") }
}

/// The end of the input and `error` are never read, and have no name.
pub(super) fn variants(file: &Specification) -> Vec<Option<String>> {
    let mut taken: FxHashSet<String> = KEYWORDS.split_whitespace().map(str::to_owned).collect();
    let variant = |token: Terminal| {
        let is_read = token != Terminal::END && Some(token) != file.hints.error;
        let mut name = identifier(file.declared.get(&token.into()).filter(|_| is_read)?.name.text);
        while !taken.insert(name.clone()) {
            name.push('_');
        }
        Some(name)
    };
    (0..file.grammar.terminal_count()).map(Terminal).map(variant).collect()
}
