//! `nanoc passes`.

use crate::arguments::{Route, Without};
use crate::console::{Console, Exit};
use crate::pipeline::Plan;

pub fn passes(
    language: &str,
    without: &Without,
    route: &Route,
    console: &mut Console,
) -> Result<(), Exit> {
    let source =
        route.to.as_ref().ok_or_else(super::no_target).and_then(|_| without.language(language));
    let plan =
        source.and_then(|source| Plan::new(source, route)).map_err(|error| console.usage(error))?;
    plan.passes()
        .try_for_each(|(name, summary, _)| console.print(format!("{name:<21} {summary}\n")))
}
