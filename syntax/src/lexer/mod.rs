//! A longest-match lexer whose automaton is built from derivatives.

mod regex;

use regex::{Bytes, NOTHING, Regex, Regexes};
use rustc_hash::FxHashMap;

/// What one token looks like.
#[derive(Clone, Copy, Debug)]
pub enum Pattern<'a> {
    /// Exactly this text. It wins over a regular expression that matches the same text.
    Literal(&'a str),
    /// A regular expression in the syntax of the `regex` crate, without anchors.
    Regex(&'a str),
}

/// Why a set of patterns makes no lexer. Patterns are known by their position.
#[derive(Debug, PartialEq, Eq)]
pub enum LexerError {
    /// A pattern is malformed or matches the empty string.
    Invalid(usize, String),
    /// Two patterns both match this text, and nothing says which is meant.
    Overlap(usize, usize, String),
}

/// Finds the longest token at the start of a text.
#[derive(Debug)]
pub struct Lexer {
    byte_classes: [u8; 256],
    class_count: usize,
    transitions: Vec<u32>,
    accepted: Vec<Option<usize>>,
    /// Literals that a regular expression matches too. Keeping them out of the automaton keeps
    /// it to a few dozen states.
    keywords: FxHashMap<Box<str>, usize>,
    has_keywords: Vec<bool>,
}

/// The patterns still alive, each with what remains of it.
type State = Vec<(usize, Regex)>;

const DEAD: usize = 0;
const START: usize = 1;

impl Lexer {
    /// Builds the automaton for `patterns`.
    pub fn new(patterns: &[Pattern<'_>]) -> Result<Lexer, LexerError> {
        let mut regexes = Regexes::new();
        let mut lexer = Lexer {
            byte_classes: [0; 256],
            class_count: 0,
            transitions: Vec::new(),
            accepted: Vec::new(),
            keywords: FxHashMap::default(),
            has_keywords: vec![false; patterns.len()],
        };
        let mut start = State::new();
        for (index, pattern) in patterns.iter().enumerate() {
            if let Pattern::Regex(text) = pattern {
                let regex = regexes.parse(text).map_err(|why| LexerError::Invalid(index, why))?;
                start.push((index, regex));
            }
        }
        let general = start.len();
        for (index, pattern) in patterns.iter().enumerate() {
            let Pattern::Literal(text) = *pattern else { continue };
            match start[..general].iter().find(|(_, regex)| regexes.matches(*regex, text)) {
                None => start.push((index, regexes.literal(text.as_bytes()))),
                Some(&(host, _)) => {
                    lexer.has_keywords[host] = true;
                    if let Some(other) = lexer.keywords.insert(text.into(), index) {
                        return Err(LexerError::Overlap(other, index, text.to_owned()));
                    }
                }
            }
        }
        if let Some(&(index, _)) = start.iter().find(|(_, regex)| regexes.matches_empty(*regex)) {
            return Err(LexerError::Invalid(index, "it matches the empty string".to_owned()));
        }
        lexer.explore(&mut regexes, start)?;
        Ok(lexer)
    }

    /// Numbers the states breadth first, so that an overlap is shown by a shortest example.
    fn explore(&mut self, regexes: &mut Regexes, start: State) -> Result<(), LexerError> {
        let boundaries = regexes.boundaries();
        self.class_count = boundaries.len();
        for (class, &first) in boundaries.iter().enumerate() {
            self.byte_classes[usize::from(first)..].fill(class as u8);
        }
        let mut numbers = FxHashMap::from_iter([(start.clone(), START), (State::new(), DEAD)]);
        let mut states = vec![(State::new(), Vec::new()), (start, Vec::new())];
        while let Some((state, example)) = states.get(self.accepted.len()).cloned() {
            let mut complete = state.iter().filter(|(_, regex)| regexes.matches_empty(*regex));
            let accepted = complete.next().map(|&(pattern, _)| pattern);
            if let (Some(first), Some(&(second, _))) = (accepted, complete.next()) {
                let example = String::from_utf8_lossy(&example).into_owned();
                return Err(LexerError::Overlap(first, second, example));
            }
            self.accepted.push(accepted);
            let changes = state.iter().map(|it| regexes.changes(it.1));
            let changes = changes.fold(Bytes::default(), Bytes::union);
            let mut number = DEAD;
            for &byte in &boundaries {
                if !changes.contains(byte) {
                    self.transitions.push(number as u32);
                    continue;
                }
                let next: State = state
                    .iter()
                    .map(|&(pattern, regex)| (pattern, regexes.derivative(regex, byte)))
                    .filter(|&(_, regex)| regex != NOTHING)
                    .collect();
                number = *numbers.entry(next).or_insert_with_key(|next| {
                    states.push((next.clone(), [&example[..], &[byte]].concat()));
                    states.len() - 1
                });
                self.transitions.push(number as u32);
            }
        }
        Ok(())
    }

    /// The pattern that matches the longest prefix of `text`, and that prefix's length in bytes.
    pub fn longest_match(&self, text: &str) -> Option<(usize, usize)> {
        let mut state = START;
        let mut longest = None;
        for (offset, byte) in text.bytes().enumerate() {
            let class = usize::from(self.byte_classes[usize::from(byte)]);
            state = self.transitions[state * self.class_count + class] as usize;
            if state == DEAD {
                break;
            }
            if let Some(pattern) = self.accepted[state] {
                longest = Some((pattern, offset + 1));
            }
        }
        let (pattern, length) = longest?;
        let keyword = self.has_keywords[pattern].then(|| self.keywords.get(&text[..length]));
        Some((keyword.flatten().map_or(pattern, |&keyword| keyword), length))
    }
}
