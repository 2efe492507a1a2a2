//! A layer uses only the layers that it extends. This reads their sources to see it.

use nanoc::framework::Language;
use regex::Regex;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// The code of one layer, without comments, strings and re-exports.
struct Layer {
    name: String,
    /// The Rust module that holds it.
    module: String,
    code: String,
}

fn files(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|it| files(&it.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

fn pattern(text: &str) -> Regex {
    Regex::new(&format!("(?-u){text}")).unwrap()
}

fn code_of(path: &Path) -> String {
    let text: String = files(path).iter().map(|it| std::fs::read_to_string(it).unwrap()).collect();
    let lines = text.lines().filter(|it| !it.trim_start().starts_with("//") && it.is_ascii());
    lines.collect::<Vec<_>>().join("\n")
}

/// Each file or folder in a family that declares one layer. A file of compositions has no code.
fn layers() -> Vec<Layer> {
    let families = Path::new("languages/src").read_dir().unwrap().map(|it| it.unwrap().path());
    let paths = families.filter_map(|it| it.read_dir().ok()).flatten().map(|it| it.unwrap().path());
    let header = pattern("language ([a-z-]+)[:; ]");
    let layer = |path: PathBuf| {
        let code = code_of(&path);
        let [name] = &header.captures_iter(&code).collect::<Vec<_>>()[..] else { return None };
        let name = name[1].to_owned();
        Some(Layer { module: name.replace('-', "_"), name, code })
    };
    paths.filter_map(layer).collect()
}

fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|it| !it.is_empty())
}

/// For each item that the prelude or a layer passes on from a layer, the module of that.
fn homes(layers: &[Layer]) -> BTreeMap<String, String> {
    let prelude = code_of(Path::new("languages/src/lib.rs"));
    let (export, mut homes) =
        (pattern(r"pub(?:\(crate\))? use crate::([a-z_]+)::([ -:<-~\n]+);"), BTreeMap::new());
    for code in layers.iter().map(|it| &it.code).chain([&prelude]) {
        for found in export.captures_iter(code) {
            let names = words(&found[2]).filter(|it| it.starts_with(char::is_uppercase));
            homes.extend(names.map(|it| (it.to_owned(), found[1].to_owned())));
        }
    }
    homes
}

/// What a layer takes from layers that it does not extend.
fn trespasses(layer: &Layer, layers: &[Layer], homes: &BTreeMap<String, String>) -> Vec<String> {
    let language = Language::named(&layer.name).unwrap();
    let is_ancestor = |it: &&Layer| language.includes(&it.name);
    let is_stranger =
        |module: &str| layers.iter().any(|it| it.module == module && !is_ancestor(&it));
    let code = pattern(r#"pub use [ -:<-~\n]+;|"(?:[ !#-\[\]-~\n]|\\[ -~\n])*"|'"'"#)
        .replace_all(&layer.code, "");
    let mut found = Vec::new();
    for path in pattern(r"crate::(\{[ -:<-~\n]+|[a-z_#]+)").captures_iter(&code) {
        let modules = path[1]
            .split(['{', ','])
            .filter_map(|it| words(it.trim().trim_start_matches("r#")).next());
        found.extend(modules.filter(|it| is_stranger(it)).map(str::to_owned));
    }
    // A variant or an item of an ancestor may have the name of a stranger's.
    let is_known = |word: &str| {
        let declaration = pattern(&format!(
            r"(class|struct|enum|type|category|const|static) {word}\b|\n    {word}[,( ]"
        ));
        layers.iter().filter(is_ancestor).any(|it| declaration.is_match(&it.code))
    };
    let mentioned: Vec<&str> = words(&code).collect();
    let foreign =
        homes.iter().filter(|(word, home)| is_stranger(home) && mentioned.contains(&word.as_str()));
    found
        .extend(foreign.filter(|it| !is_known(it.0)).map(|(word, home)| format!("{home}::{word}")));
    found
}

#[test]
fn no_layer_uses_one_that_it_does_not_extend() {
    let layers = layers();
    assert!(layers.len() > 60);
    let homes = homes(&layers);
    let all = layers.iter().map(|it| (&it.name, trespasses(it, &layers, &homes)));
    let wrong: Vec<_> = all.filter(|it| !it.1.is_empty()).collect();
    assert!(wrong.is_empty(), "{wrong:?}");
}

#[test]
fn such_a_use_is_found() {
    let (layers, code) =
        (layers(), "use crate::{cond::If, lc::Fun}; fn f(_: &Checker) {}".to_owned());
    let pair = Layer { name: "lcpair".to_owned(), module: "lcpair".to_owned(), code };
    assert_eq!(trespasses(&pair, &layers, &homes(&layers)), ["cond", "typed::Checker"]);
}

#[test]
fn declarations_fit_in_100_columns() {
    let sources =
        ["languages/src", "views/src", "examples", "templates"].map(|it| files(Path::new(it)));
    let mut wide = Vec::new();
    for path in sources.concat().iter().filter(|it| it.to_string_lossy().contains(".rs")) {
        let text = std::fs::read_to_string(path).unwrap();
        let declarations = text.split("layer! {").skip(1).filter_map(|it| it.split("\n}").next());
        let lines = declarations.flat_map(str::lines).filter(|it| it.chars().count() > 100);
        wide.extend(lines.map(|line| format!("{}: {line}", path.display())));
    }
    assert!(wide.is_empty(), "{}", wide.join("\n"));
}
