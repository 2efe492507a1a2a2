//! `nanoc new`.

use crate::console::{Console, Exit, REJECTED, reason};
use nanoc_core::{Diagnostic, Language};
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

const FILES: [(&str, &str); 6] = [
    ("Cargo.toml", include_str!("../../templates/Cargo.toml.in")),
    (".gitignore", "/target\n"),
    ("README.md", include_str!("../../templates/README.md.in")),
    ("src/lib.rs", include_str!("../../templates/lib.rs.in")),
    ("src/main.rs", include_str!("../../templates/main.rs.in")),
    ("tests/layer.rs", include_str!("../../templates/test.rs.in")),
];

const LAYER_FILE: &str = include_str!("../../templates/layer.in");

/// Names that Rust or Cargo will not have for a crate.
const RESERVED: &str = "abstract alloc as async await become box break const continue core crate do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut nanoc override priv pub ref return \
    self static std struct super test trait true try type typeof unsafe unsized use virtual where while yield";

/// Where this command was built from. It may be gone by now.
const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");

pub fn new(folder: &Path, nanoc: Option<&str>, console: &mut Console) -> Result<(), Exit> {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    if let Some(name) = name.strip_suffix(".layer") {
        return layer_file(folder, name, console);
    }
    let dependency = check(&name, RESERVED)
        .and_then(|()| dependency(nanoc))
        .map_err(|error| console.usage(error))?;
    let fill = |template: &str| {
        template
            .replace("{{name}}", &name)
            .replace("{{crate}}", &name.replace('-', "_"))
            .replace("{{nanoc}}", &dependency)
    };
    let made = fs::create_dir_all(folder.parent().unwrap_or(folder))
        .and_then(|()| fs::create_dir(folder))
        .and_then(|()| {
            ["src", "tests"].iter().try_for_each(|inner| fs::create_dir(folder.join(inner)))?;
            FILES
                .iter()
                .try_for_each(|(file, template)| fs::write(folder.join(file), fill(template)))
        });
    made.map_err(|error| cannot_make(folder, &error, console))?;
    // With nanoc's own lock file, the crate builds from the versions that are already downloaded.
    _ = fs::copy(Path::new(CHECKOUT).join("Cargo.lock"), folder.join("Cargo.lock"));
    let shown = folder.display();
    console.print(format!("Made {shown}/src/lib.rs. Try it:\n  cd {shown}\n  cargo run -- run --lang lc+{name} -e 'max 1 2'\n"))
}

fn layer_file(path: &Path, name: &str, console: &mut Console) -> Result<(), Exit> {
    check(name, "").map_err(|error| console.usage(error))?;
    let text = LAYER_FILE.replace("{{name}}", name).replace("{{crate}}", &name.replace('-', "_"));
    let written = fs::File::create_new(path).and_then(|mut file| file.write_all(text.as_bytes()));
    written.map_err(|error| cannot_make(path, &error, console))?;
    let shown = Path::new(".").join(path);
    let shown = if path.starts_with(".") { path.display() } else { shown.display() };
    console.print(format!("Made {shown}. Try it:\n  nanoc run --lang lc+{shown} -e 'max 1 2'\n"))
}

fn cannot_make(path: &Path, error: &std::io::Error, console: &mut Console) -> Exit {
    console.fail(
        REJECTED,
        Diagnostic::error(format!("cannot make `{}`: {}", path.display(), reason(error))),
    )
}

fn check(name: &str, reserved: &str) -> Result<(), Diagnostic> {
    let is_word = |word: &str| {
        word.starts_with(|c: char| c.is_ascii_lowercase())
            && word.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '_')
    };
    let problem = if !name.split('-').all(is_word) {
        "a name is lower-case words that start with a letter, joined by `-`"
    } else if Language::named(name).is_ok() {
        "there is a language of that name already"
    } else if reserved.split_whitespace().any(|word| word == name) {
        "a Rust crate cannot have that name"
    } else {
        return Ok(());
    };
    Err(Diagnostic::error(format!("`{name}` cannot name an extension: {problem}")))
}

/// The fields of the dependency on nanoc, in TOML.
fn dependency(given: Option<&str>) -> Result<String, Diagnostic> {
    let quoted = |text: &str| format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""));
    let installed = installed_from().unwrap_or_default();
    let git = installed.strip_prefix("git+").and_then(|source| source.rsplit_once('#'));
    let checkout = match (given, git) {
        (Some(url), _) if url.contains("://") => return Ok(format!("git = {}", quoted(url))),
        (Some(path), _) => fs::canonicalize(path).unwrap_or(path.into()),
        (None, Some((url, commit))) => {
            return Ok(format!(
                "git = {}, rev = {}",
                quoted(url.split('?').next().unwrap_or(url)),
                quoted(commit)
            ));
        }
        (None, None) if installed.starts_with("registry+") => {
            return Ok(format!("version = {}", quoted(env!("CARGO_PKG_VERSION"))));
        }
        (None, None) => PathBuf::from(CHECKOUT),
    };
    if checkout.join("Cargo.toml").is_file() {
        return Ok(format!("path = {}", quoted(&checkout.to_string_lossy())));
    }
    let error =
        Diagnostic::error(format!("the sources of nanoc are not in `{}`", checkout.display()));
    Err(error.help("say where they are, with `--nanoc PATH` or `--nanoc GIT-URL`"))
}

/// What `cargo install` recorded, in a line such as `"nanoc 1.0.0 (git+URL#COMMIT)" = ["nanoc"]`.
fn installed_from() -> Option<String> {
    let record =
        fs::read_to_string(std::env::current_exe().ok()?.parent()?.parent()?.join(".crates.toml"))
            .ok()?;
    let line = record.lines().find(|line| line.starts_with("\"nanoc "))?;
    Some(line.split_once('(')?.1.rsplit_once(')')?.0.to_owned())
}
