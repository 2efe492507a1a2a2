//! `nanoc explore`: every stage of one compilation as one page.

mod data;

use crate::arguments::Build;
use crate::console::{Console, Exit};
use crate::files;
use crate::input::Input;
use crate::pipeline::Plan;
use nanoc_backends::Output;
use std::path::Path;

const SCRIPTS: [&str; 5] = [
    include_str!("stages.js"),
    include_str!("diff.js"),
    include_str!("graph.js"),
    include_str!("pane.js"),
    include_str!("page.js"),
];

pub fn explore(build: &Build, path: Option<&Path>, console: &mut Console) -> Result<(), Exit> {
    let path = super::output_path(build, path).map_err(|error| console.usage(error))?;
    let input = Input::new(&build.source, console)?;
    let plan = Plan::new(input.language, &build.route).map_err(|error| console.usage(error))?;
    let mut inspector = plan.inspector(&build.inspection, console)?;
    inspector.kept = Some(Vec::new());
    plan.build(&input, build, Output::UserAssembly, &mut inspector, console)?;
    let title =
        build.source.files.first().and_then(|it| it.file_name()).unwrap_or("program".as_ref());
    let data = data::json(&title.to_string_lossy(), &plan, &inspector.kept.unwrap_or_default());
    // The data goes in last, so that nothing in it is taken for a hole. Without `<` it cannot end its element.
    let page = include_str!("page.html")
        .replace("/* STYLE */", include_str!("page.css"))
        .replace("/* SCRIPT */", &SCRIPTS.concat())
        .replace("/* DATA */", &data.replace('<', "\\u003c"));
    match path {
        Some(path) => files::write(path, page.as_bytes(), false, console),
        None => console.print(page),
    }
}
