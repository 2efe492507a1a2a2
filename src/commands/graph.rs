//! `nanoc langs --draw`: the layers, what each extends, and the translators between them.

use crate::arguments::Drawing;
use nanoc_core::{Diagnostic, Language, Pass};

/// With a language, only its own layers and those that they are translated to.
pub fn draw(only: Option<&str>, format: Drawing) -> Result<Vec<String>, Diagnostic> {
    let (chosen, mut layers) = (only.map(Language::named).transpose()?, Language::catalogue()?);
    let is_own = |name: &str| chosen.is_none_or(|it| it.includes(name));
    let mut translations = Vec::new();
    for pass in Pass::all()? {
        let [sources, targets] = pass.layers();
        if sources.iter().all(|it| is_own(it)) {
            // A translator to `base` only removes something.
            let targets = targets.iter().filter(|&&it| it != "base");
            translations.extend(targets.map(|&target| (sources[0], target, pass.name)));
        }
    }
    layers.retain(|layer| is_own(layer.name) || translations.iter().any(|it| it.1 == layer.name));
    let is_shown = |name: &str| layers.iter().any(|it| it.name == name);
    let parents =
        layers.iter().flat_map(|layer| layer.parents.iter().map(|&parent| (layer.name, parent)));
    let parents = parents.filter(|it| is_shown(it.1));
    let mut lines = Vec::new();
    match format {
        Drawing::Dot => {
            lines.extend(
                ["digraph languages {", "  rankdir = BT", "  node [shape = box, style = rounded]"]
                    .map(String::from),
            );
            lines.extend(
                layers.iter().map(|it| format!("  {:?} [tooltip = {:?}]", it.name, it.summary)),
            );
            lines.extend(
                parents.map(|(layer, parent)| {
                    format!("  {layer:?} -> {parent:?} [arrowhead = empty]")
                }),
            );
            let style = "style = dashed, color = blue, fontcolor = blue, constraint = false";
            lines.extend(translations.iter().map(|(from, to, pass)| {
                format!("  {from:?} -> {to:?} [label = {pass:?}, {style}]")
            }));
            lines.push("}".to_owned());
        }
        Drawing::Mermaid => {
            // Some names of layers are words of Mermaid's own.
            let id = |name: &str| format!("_{}", name.replace('-', "_"));
            lines.push("flowchart BT".to_owned());
            lines.extend(layers.iter().map(|it| format!("  {}[{:?}]", id(it.name), it.name)));
            lines.extend(
                parents.map(|(layer, parent)| format!("  {} --> {}", id(layer), id(parent))),
            );
            lines.extend(
                translations
                    .iter()
                    .map(|(from, to, pass)| format!("  {} -. {pass:?} .-> {}", id(from), id(to))),
            );
        }
    }
    Ok(lines)
}
