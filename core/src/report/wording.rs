//! Phrases that many messages share.

/// `a`, `a or b`, `a, b or c`, with the given conjunction.
pub fn join_words(words: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut words: Vec<String> = words.into_iter().collect();
    match words.pop() {
        Some(last) if !words.is_empty() => format!("{} {conjunction} {last}", words.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// `1 argument`, `2 arguments`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub(crate) fn quoted(text: impl std::fmt::Display) -> String {
    format!("`{text}`")
}

/// A question that suggests the candidate closest to `written`, if one is close enough.
pub fn did_you_mean<'a>(
    written: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    // The distance takes quadratic time, and a typo in a longer word is not worth it.
    const LONGEST: usize = 64;
    let tolerance = (written.len() / 3).min(3);
    let plausible =
        |word: &&str| written.len() <= LONGEST && word.len().abs_diff(written.len()) <= tolerance;
    let scored = candidates.into_iter().filter(plausible);
    let (distance, word) = scored.map(|word| (strsim::osa_distance(written, word), word)).min()?;
    (distance <= tolerance).then(|| format!("did you mean `{word}`?"))
}
