//! Loads the layer files that a command line mentions.

use crate::arguments::{Arguments, Build, Command, Route, Source};
use crate::console::{Console, Exit, REJECTED, reason};
use crate::files;
use nanoc_core::{Language, LayerFiles};
use std::fs::File;

pub fn load(arguments: &Arguments, console: &mut Console) -> Result<(), Exit> {
    let built = |build: &Build| [of_source(&build.source), of_route(&build.route)].concat();
    let languages: Vec<String> = match &arguments.command {
        None => built(&arguments.compile.build),
        Some(Command::Run(run)) => built(&run.build),
        Some(Command::Explore { build, .. }) => built(build),
        Some(Command::Check { source, .. }) => of_source(source),
        Some(Command::Repl { lang, .. }) => vec![lang.clone()],
        Some(Command::Langs { language, .. }) => language.iter().cloned().collect(),
        Some(Command::Passes { lang, route, .. }) => [vec![lang.clone()], of_route(route)].concat(),
        Some(_) => Vec::new(),
    };
    let mut read = |path: &str| {
        let text = File::open(path).and_then(|file| files::text_of(file, LayerFiles::LIMIT));
        text.map_err(|error| reason(&error))
    };
    let loaded = LayerFiles::load(languages.iter().map(String::as_str), &mut read);
    loaded
        .and_then(|()| nanoc_languages::try_layer_files())
        .map_err(|error| console.fail(REJECTED, error))
}

fn of_route(route: &Route) -> Vec<String> {
    route.to.iter().chain(&route.via).cloned().collect()
}

/// Without `--lang`, a part of the file's extension that is no layer is a layer file beside it.
fn of_source(source: &Source) -> Vec<String> {
    let (None, Some(path)) = (&source.lang, source.files.first()) else {
        return source.lang.iter().cloned().collect();
    };
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    let unknown = extension.split('+').filter(|part| Language::named(part).is_err());
    let beside = unknown.map(|part| path.with_file_name(format!("{part}.layer")));
    beside.filter(|it| it.is_file()).map(|it| it.to_string_lossy().into_owned()).collect()
}
