//! Breaks printed text into lines: a group stays on one line if it fits, and otherwise breaks at
//! all its own breaks.
//!
//! The widths of all groups are measured in one sweep. Measuring each on demand, as the `pretty`
//! crate does, takes quadratic time on a long sum, whose groups all start at the same place.

use crate::{Listing, Span};

const WIDTH: usize = 80;

/// Deeper nesting is not indented further, or deep terms would print in quadratic space.
const DEEPEST: usize = 48;

#[derive(Clone, Copy)]
pub(super) enum Mark {
    Open,
    Close,
    Indent(u8),
    Dedent(u8),
    Break,
    Newline,
    /// The source of what follows.
    Origin(Span),
}

#[derive(Default)]
pub(super) struct Layout {
    text: String,
    /// Each with its offset in `text`. A break stands before a space.
    marks: Vec<(Mark, usize)>,
    glued: bool,
}

impl Layout {
    /// Adds a token, after a space unless punctuation or a hint says otherwise.
    pub fn token(&mut self, token: &str) {
        let symbolic = |c: char| "!$%&*+-./:<=>?@^|~".contains(c);
        let would_fuse = self.text.ends_with(symbolic) && token.starts_with(symbolic)
            || self.text.ends_with('(') && token.starts_with('*');
        let closes = matches!(token, ")" | "]" | "," | ";") && !self.text.ends_with('*');
        let spaced = self.text.is_empty() || self.text.ends_with(' ');
        if !spaced && (would_fuse || !self.glued && !closes) {
            self.text.push(' ');
        }
        self.text.push_str(token);
        self.glued = matches!(token, "(" | "[");
    }

    pub fn glue(&mut self) {
        self.glued = true;
    }

    pub fn mark(&mut self, mark: Mark) {
        let is_break = matches!(mark, Mark::Break | Mark::Newline);
        if !is_break || !self.text.is_empty() && !self.text.ends_with(' ') {
            self.marks.push((mark, self.text.len()));
            self.text.extend(is_break.then_some(' '));
        }
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }

    pub fn into_one_line(self) -> String {
        self.text
    }

    pub fn into_lines(self) -> Listing {
        let mut widths = self.group_widths();
        let mut listing = Listing::default();
        let (mut copied, mut line_start, mut indent, mut fits) = (0, 0, 0, Vec::new());
        for &(mark, offset) in &self.marks {
            let lines = &mut listing.text;
            lines.push_str(&self.text[copied.min(offset)..offset]);
            copied = copied.max(offset);
            match mark {
                Mark::Open => {
                    let room = WIDTH.saturating_sub(lines.len() - line_start);
                    fits.push(widths.pop().is_some_and(|width| width <= room));
                }
                Mark::Close => drop(fits.pop()),
                Mark::Origin(span) => listing.mark(span),
                Mark::Indent(by) => indent += usize::from(by),
                Mark::Dedent(by) => indent -= usize::from(by),
                Mark::Break if fits.last() == Some(&true) => {}
                Mark::Break | Mark::Newline => {
                    lines.push('\n');
                    line_start = lines.len();
                    lines.extend(std::iter::repeat_n(' ', indent.min(DEEPEST)));
                    copied += 1;
                }
            }
        }
        listing.text.push_str(&self.text[copied..]);
        listing.text.push('\n');
        listing
    }

    /// For each group, last first, its width up to the first break after it.
    fn group_widths(&self) -> Vec<usize> {
        let (mut widths, mut ends) = (Vec::new(), Vec::new());
        let (mut next_break, mut newlines) = (self.text.len(), 0);
        for &(mark, offset) in self.marks.iter().rev() {
            match mark {
                Mark::Close => ends.push((next_break, newlines)),
                Mark::Open => widths.push(match ends.pop() {
                    Some((end, later)) if later == newlines => end - offset,
                    _ => usize::MAX,
                }),
                Mark::Break => next_break = offset,
                Mark::Newline => (next_break, newlines) = (offset, newlines + 1),
                Mark::Indent(_) | Mark::Dedent(_) | Mark::Origin(_) => {}
            }
        }
        widths
    }
}
