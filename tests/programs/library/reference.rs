//! Makes the reference in `docs/library.md` from the interfaces.

use super::signatures::{LEFT_OUT, declared, interfaces, items};
use super::{compare_or_update, in_project};
use libtest_mimic::Failed;
use nanoc::framework::support::inventory;
use nanoc::languages::module::elaboration::{LibraryModule, Role};
use std::fs;

/// The items of a module or of a signature, each on one line.
struct Section {
    path: String,
    is_signature: bool,
    items: Vec<String>,
}

/// Reads the interfaces by their layout: an item starts a line, and a nested signature is indented.
fn sections() -> Vec<Section> {
    let mut sections = Vec::new();
    let is_for_programs = |module: &str| module != "Oo" && !module.starts_with("Camlinternal");
    for (module, interface) in interfaces().into_iter().filter(|it| is_for_programs(it.0)) {
        let interface = without_comments(interface);
        let mut lines = interface.lines().filter(|it| !it.trim().is_empty());
        let (mut own, mut nested) = (String::new(), Vec::new());
        if module == "Stdlib" {
            own += predefined();
        }
        while let Some(line) = lines.next() {
            let (name, is_signature) = match line.split(' ').collect::<Vec<_>>()[..] {
                ["module", "type", name, "=", "sig"] => (name, true),
                ["module", name, ":", "sig"] => (name, false),
                // The result of a functor stays with it, on one line.
                ["end", ..] => {
                    own += &format!(" {line}\n");
                    continue;
                }
                _ => {
                    own += &format!("{line}\n");
                    continue;
                }
            };
            let body = lines.by_ref().take_while(|it| *it != "end");
            let body: Vec<&str> = body.filter_map(|it| it.strip_prefix("  ")).collect();
            let (path, items) =
                (format!("{module}.{name}"), items(&body.join("\n").replace("\nend", " end")));
            nested.push(Section { path, is_signature, items });
        }
        sections.push(Section { path: module.to_owned(), is_signature: false, items: items(&own) });
        sections.extend(nested);
    }
    // These would only repeat others.
    sections.retain(|it| !it.path.contains("Labels"));
    sections
}

fn without_comments(text: &str) -> String {
    let (mut kept, mut depth) = (String::new(), 0);
    for word in text.split_inclusive([' ', '\n']) {
        match word.trim_end() {
            "(*" => depth += 1,
            "*)" if depth > 0 => (depth, kept) = (depth - 1, kept + "\n"),
            _ if depth == 0 => kept += word,
            _ => {}
        }
    }
    kept
}

/// The text of what `Stdlib` has from the language itself.
fn predefined() -> &'static str {
    let mut modules = inventory::iter::<LibraryModule>.into_iter();
    modules.find(|it| it.role == Role::Predefined).unwrap().files[0].1
}

/// The other names that modules have for a type, such as `Int32.t`, each with the name of that type.
fn synonyms(sections: &[Section]) -> Vec<(String, String)> {
    let mut synonyms = Vec::new();
    for Section { path, items, .. } in sections.iter().filter(|it| it.path != "Stdlib") {
        let types = || items.iter().filter(|it| it.starts_with("type "));
        for item in types() {
            let mut sides = item["type ".len()..].split(" = ");
            let (head, body) = (sides.next().unwrap(), sides.next().unwrap_or_default());
            let name = declared(item);
            let other = body.strip_prefix(head.strip_suffix(name).unwrap());
            let Some(other) = other.filter(|it| !it.is_empty() && !it.contains(' ')) else {
                continue;
            };
            let other = match types().any(|it| declared(it) == other) {
                true => format!("{path}.{other}"),
                false => other.trim_start_matches("Stdlib.").to_owned(),
            };
            synonyms.push((format!("{path}.{name}"), other));
        }
    }
    synonyms
}

/// The exceptions, functors and values of a module. The types are spelt as a program spells them,
/// and each has one name, so that the random programs can tell which values fit together.
fn listed(section: &Section, synonyms: &[(String, String)]) -> Result<Vec<String>, Failed> {
    let Section { path, items, .. } = section;
    let starting = |words: [&'static str; 2]| {
        items.iter().filter(move |item| words.iter().any(|it| item.starts_with(it)))
    };
    let names: Vec<&str> = starting(["val ", "external "]).map(|it| declared(it)).collect();
    let source: String = names.iter().map(|it| format!("let {it} = {path}.{it}\n")).collect();
    let done = nanoc::capture(&["check", "--types", "--lang", "ocaml"], &source);
    if done.status != 0 {
        return Err(done.errors.into());
    }
    let respelt = |word: &str| {
        let name = word.trim_end_matches([' ', ')', ',']);
        let bare = name.rsplit(['(', ':']).next().unwrap();
        let found = synonyms.iter().find(|it| it.0 == bare);
        found.map_or(word.to_owned(), |(_, other)| word.replace(bare, other))
    };
    let mut listed: Vec<String> = starting(["exception ", "module "]).cloned().collect();
    for line in done.output.lines() {
        listed.push(line.split_inclusive(' ').map(respelt).collect());
    }
    Ok(listed)
}

/// The page's opening is written by hand, and all from its first generated heading on is not.
pub fn is_current() -> Result<(), Failed> {
    const HEADING: &str = "## Left out\n";
    let path = in_project("docs/library.md");
    let mut page = fs::read_to_string(&path)?.split(HEADING).next().unwrap().to_owned();
    page += &format!("{HEADING}\n| What | Names |\n|---|---|\n");
    for (reason, names) in LEFT_OUT {
        page += &format!("| {reason} | `{}` |\n", names.replace(' ', "`, `"));
    }
    let sections = sections();
    let synonyms = synonyms(&sections);
    for section @ Section { path, is_signature, items } in &sections {
        let items = if *is_signature { items.clone() } else { listed(section, &synonyms)? };
        let heading = match (is_signature, path.contains('.')) {
            (true, _) => "### Signature",
            (_, true) => "###",
            _ => "##",
        };
        page += &format!("\n{heading} {path}\n\n```ocaml\n{}\n```\n", merged(&items).join("\n"));
    }
    compare_or_update(&path, &page)
}

/// Puts the values of one type on one line, where the first of them was.
fn merged(items: &[String]) -> Vec<String> {
    let mut lines: Vec<(String, Option<&str>)> = Vec::new();
    for item in items {
        let Some((name, its_type)) = item.strip_prefix("val ").and_then(|it| it.split_once(" : "))
        else {
            lines.push((item.clone(), None));
            continue;
        };
        let fits = |names: &str| names.len() + name.len() + its_type.len() < 100;
        match lines.iter_mut().find(|(names, other)| *other == Some(its_type) && fits(names)) {
            Some((names, _)) => *names += &format!(", {name}"),
            None => lines.push((name.to_owned(), Some(its_type))),
        }
    }
    (lines.into_iter())
        .map(|(names, its_type)| its_type.map_or(names.clone(), |it| format!("{names} : {it}")))
        .collect()
}
