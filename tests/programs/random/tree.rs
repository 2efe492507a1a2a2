//! A random program, with the types of its expressions, and its text.

use super::prelude;
use super::types::Type;

const WIDTH: usize = 100;

#[derive(Clone)]
pub enum Tree {
    Text(String),
    Expression(Type, Vec<Tree>),
    /// A definition at the top of the program.
    Item(Vec<Tree>),
    Program(Vec<Tree>),
}

impl Tree {
    pub fn parts(&self) -> &[Tree] {
        match self {
            Tree::Text(_) => &[],
            Tree::Expression(_, parts) | Tree::Item(parts) | Tree::Program(parts) => parts,
        }
    }

    /// The program, after what it needs of the prelude.
    pub fn source(&self) -> String {
        prelude::before(&self.text())
    }

    pub fn text(&self) -> String {
        let mut out = String::new();
        self.write(0, &mut out);
        out
    }

    /// Its length on one line.
    pub fn length(&self) -> usize {
        match self {
            Tree::Text(text) => text.len(),
            _ => {
                let brackets = if self.needs_brackets() { 2 } else { 0 };
                brackets + self.parts().iter().map(Tree::length).sum::<usize>()
            }
        }
    }

    fn needs_brackets(&self) -> bool {
        let is_in_word = |it: char| it.is_alphanumeric() || "_\"'.!".contains(it);
        let Tree::Expression(_, parts) = self else { return false };
        match &parts[..] {
            [Tree::Text(text)] if text.starts_with("(-") => false,
            [Tree::Text(text)] => !["()", "[]"].contains(&&**text) && !text.chars().all(is_in_word),
            [Tree::Text(first), .., Tree::Text(last)] => {
                !(first.starts_with(['[', '{']) && last.ends_with([']', '}']))
            }
            _ => true,
        }
    }

    fn write(&self, depth: usize, out: &mut String) {
        match self {
            Tree::Text(text) => out.push_str(text),
            Tree::Program(items) => items.iter().for_each(|it| it.write(0, out)),
            Tree::Item(parts) => {
                parts.iter().for_each(|it| it.write(1, out));
                out.push('\n');
            }
            Tree::Expression(_, parts) => {
                let column = out.len() - out.rfind('\n').map_or(0, |it| it + 1);
                let is_far_in = column > 2 * depth + WIDTH / 3;
                if is_far_in && column + self.length() > WIDTH && out.ends_with(' ') {
                    out.pop();
                    out.push('\n');
                    out.push_str(&"  ".repeat(depth));
                }
                let (open, close) = if self.needs_brackets() { ("(", ")") } else { ("", "") };
                out.push_str(open);
                parts.iter().for_each(|it| it.write(depth + 1, out));
                out.push_str(close);
            }
        }
    }
}
