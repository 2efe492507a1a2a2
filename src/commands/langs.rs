//! `nanoc langs`.

use crate::arguments::{Drawing, Without};
use crate::console::{Console, Exit};
use crate::pipeline::targets;
use nanoc_core::{Diagnostic, Language};

pub fn langs(
    name: Option<&str>,
    without: &Without,
    drawing: Option<Drawing>,
    console: &mut Console,
) -> Result<(), Exit> {
    let name = match name {
        _ if without.is_empty() => name,
        Some(name) => Some(without.language(name).map_err(|error| console.usage(error))?.name()),
        None => return Err(console.usage(Diagnostic::error("`--without` needs a language"))),
    };
    let lines = drawing.map_or_else(
        || name.map_or_else(list, describe),
        |format| super::graph::draw(name, format),
    );
    let lines = lines.map_err(|error| console.usage(error))?;
    console.print(lines.join("\n") + "\n")
}

fn list() -> Result<Vec<String>, Diagnostic> {
    Ok(Language::catalogue()?
        .iter()
        .map(|entry| format!("{:<17} {}", entry.name, entry.summary))
        .collect())
}

fn describe(name: &str) -> Result<Vec<String>, Diagnostic> {
    let (language, catalogue) = (Language::named(name)?, Language::catalogue()?);
    language.check()?;
    let (title, parents) = match catalogue
        .iter()
        .find(|entry| entry.name == name || name.ends_with(".layer") && entry.language == language)
    {
        Some(entry) => (format!("{}: {}", entry.name, entry.summary), entry.parents.to_vec()),
        None => (language.name().to_owned(), Language::parts(name)),
    };
    let listed =
        |names: Vec<&str>| if names.is_empty() { "none".to_owned() } else { names.join(", ") };
    let mut lines =
        vec![title, format!("\nParents: {}", listed(parents)), "\nConstructs:".to_owned()];
    for entry in &catalogue {
        let own: Vec<&str> = language
            .constructs()
            .filter(|it| it.layer() == entry.name)
            .map(|it| it.name())
            .collect();
        lines.extend((!own.is_empty()).then(|| format!("  {:<12} {}", entry.name, listed(own))));
    }
    lines.push("\nGrammar:".to_owned());
    lines.extend(
        language
            .grammar()?
            .into_iter()
            .map(|(production, layer)| format!("  {layer:<12} {production}")),
    );
    lines.push(format!(
        "\nTargets: {}",
        listed(if language.has_programs() { targets(language)? } else { Vec::new() })
    ));
    Ok(lines)
}
