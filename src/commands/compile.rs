//! `nanoc --to T`.

use crate::arguments::Compile;
use crate::backend::Backend;
use crate::console::{Console, Exit};
use crate::files;
use crate::input::Input;
use crate::pipeline::Plan;
use nanoc_backends::Output;
use nanoc_core::Diagnostic;

pub fn compile(arguments: &Compile, console: &mut Console) -> Result<(), Exit> {
    let (build, path) = (&arguments.build, arguments.output.as_deref());
    let path = super::output_path(build, path).map_err(|error| console.usage(error))?;
    let input = Input::new(&build.source, console)?;
    let (plan, output) = plan(&input, arguments, path).map_err(|error| console.usage(error))?;
    let bytes = plan.build(
        &input,
        build,
        output,
        &mut plan.inspector(&build.inspection, console)?,
        console,
    )?;
    match path {
        Some(path) => files::write(path, &bytes, output == Output::Executable, console),
        None => console.print(bytes),
    }
}

fn plan(
    input: &Input,
    Compile { build, no_runtime, .. }: &Compile,
    path: Option<&std::path::Path>,
) -> Result<(Plan, Output), Diagnostic> {
    let plan = Plan::new(input.language, &build.route)?.for_text()?;
    let is_text = !matches!(plan.backend, Some(Backend::Machine(_)))
        || path.is_none_or(|path| path.extension().is_some_and(|it| it == "s"));
    let output = match (is_text, no_runtime) {
        (true, false) => Output::Assembly,
        (true, true) => Output::UserAssembly,
        (false, false) => Output::Executable,
        (false, true) => {
            let error = Diagnostic::error("an executable needs the run-time system");
            return Err(
                error.help("drop `--no-runtime`, or write assembly to a file that ends in `.s`")
            );
        }
    };
    Ok((plan, output))
}
