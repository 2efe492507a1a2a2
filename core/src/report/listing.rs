//! Text that knows which source each part of it stands for.

use super::{Sources, Span};
use std::fmt;

/// A stage of a compilation as text.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Listing {
    /// The text.
    pub text: String,
    /// Rising offsets in it, each with the source of the text from there on.
    pub origins: Vec<(usize, Span)>,
}

impl Listing {
    /// Says where the text that follows comes from.
    pub fn mark(&mut self, origin: Span) {
        self.origins.pop_if(|last| last.0 == self.text.len());
        if self.origins.last().map_or(Span::default(), |last| last.1) != origin {
            self.origins.push((self.text.len(), origin));
        }
    }

    /// Leaves out the paragraphs that come from the library alone.
    #[must_use]
    pub fn without_library(&self, sources: &Sources) -> Listing {
        let (mut kept, mut start, mut rest) = (Listing::default(), 0, &self.origins[..]);
        for paragraph in self.text.split_inclusive("\n\n") {
            let origins;
            (origins, rest) =
                rest.split_at(rest.partition_point(|it| it.0 < start + paragraph.len()));
            let mut known = origins.iter().filter(|it| !it.1.is_empty());
            if known.clone().next().is_none() || known.any(|it| sources.is_own(it.1)) {
                kept.mark(Span::default());
                let shift = start - kept.text.len();
                kept.origins
                    .extend(origins.iter().map(|&(offset, origin)| (offset - shift, origin)));
                kept.text.push_str(paragraph);
            }
            start += paragraph.len();
        }
        kept
    }
}

impl fmt::Write for Listing {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.text.write_str(text)
    }
}
