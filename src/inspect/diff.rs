//! What a pass did, as a unified diff. A line that only moved sideways counts as the same.

use imara_diff::Algorithm;
use imara_diff::intern::InternedInput;
use std::ops::Range;

const CONTEXT: usize = 2;

pub fn unified(before: &str, after: &str, is_coloured: bool) -> String {
    let (old, new): (Vec<&str>, Vec<&str>) = (before.lines().collect(), after.lines().collect());
    let (mut input, mut changes) = (InternedInput::default(), Vec::new());
    input.update_before(old.iter().map(|line| line.trim_start()));
    input.update_after(new.iter().map(|line| line.trim_start()));
    let wide = |range: Range<u32>| range.start as usize..range.end as usize;
    imara_diff::diff(Algorithm::Histogram, &input, |removed, added| {
        changes.push((wide(removed), wide(added)))
    });

    let show = |lines: &[&str], sign: char, colour: u8| -> String {
        let (on, off) =
            if is_coloured { (format!("\x1b[{colour}m"), "\x1b[0m") } else { (String::new(), "") };
        lines.iter().map(|line| format!("{on}{sign}{line}{off}\n")).collect()
    };
    let mut text = String::new();
    for hunk in changes.chunk_by(|earlier, later| later.1.start - earlier.1.end <= 2 * CONTEXT) {
        let ((first_old, first_new), (last_old, last_new)) = (&hunk[0], &hunk[hunk.len() - 1]);
        let (lead, trail) = (CONTEXT.min(first_new.start), CONTEXT.min(new.len() - last_new.end));
        let extent = |start: usize, end: usize| {
            format!("{},{}", start - lead + 1, end + trail + lead - start)
        };
        let heading = format!(
            "@ -{} +{} @@",
            extent(first_old.start, last_old.end),
            extent(first_new.start, last_new.end)
        );
        text += &show(&[&heading], '@', 36);
        let mut shown = first_new.start - lead;
        for (removed, added) in hunk {
            text += &show(&new[shown..added.start], ' ', 0);
            text += &show(&old[removed.clone()], '-', 31);
            text += &show(&new[added.clone()], '+', 32);
            shown = added.end;
        }
        text += &show(&new[shown..shown + trail], ' ', 0);
    }
    text
}
