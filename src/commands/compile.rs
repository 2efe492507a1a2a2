//! `nanoc --to T`.

use crate::arguments::Compile;
use crate::console::{Console, Exit};
use crate::files;
use crate::pipeline::{Plan, source_language};
use nanoc_backends::Output;
use nanoc_core::Diagnostic;

pub fn compile(arguments: &Compile, console: &mut Console) -> Result<(), Exit> {
    let path = arguments.output.as_deref().filter(|path| path.as_os_str() != "-");
    let (plan, output) = plan(arguments, path).map_err(|error| console.usage(error))?;
    let bytes = plan.build(&arguments.build, output, console)?;
    match path {
        Some(path) => files::write(path, &bytes, output == Output::Executable, console),
        None => console.print(bytes),
    }
}

fn plan(
    Compile { build, no_runtime, .. }: &Compile,
    path: Option<&std::path::Path>,
) -> Result<(Plan, Output), Diagnostic> {
    if build.route.to.is_none() {
        return Err(super::no_target());
    } else if let Some(path) =
        path.filter(|path| build.source.files.iter().any(|it| files::is_same(it, path)))
    {
        return Err(Diagnostic::error(format!(
            "the output `{}` would replace the source",
            path.display()
        )));
    }
    let plan = Plan::new(source_language(&build.source)?, &build.route)?;
    let is_text = plan.backend.is_none()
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
