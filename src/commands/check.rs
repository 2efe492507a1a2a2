//! `nanoc check`.

use crate::arguments::{Inspection, Route, Source};
use crate::console::{Console, Exit};
use crate::input::Input;
use crate::pipeline::Plan;
use nanoc_core::Diagnostic;
use nanoc_languages::typed::Types;

pub fn check(source: &Source, types: bool, console: &mut Console) -> Result<(), Exit> {
    let input = Input::new(source, console)?;
    let plan = Plan::new(input.language, &Route::default());
    let (plan, nothing) = (plan.map_err(|error| console.usage(error))?, Inspection::default());
    let mut program = plan.translate(&input, &mut plan.inspector(&nothing, console)?, console)?;
    if !types {
        return Ok(());
    }
    match Types::summary(&mut program) {
        Some(found) => console.print(found),
        None => {
            program.report(Diagnostic::warning(format!("`{}` has no types to print", plan.source)));
            console.report(&mut program)
        }
    }
}
