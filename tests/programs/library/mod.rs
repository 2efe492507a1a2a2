//! Mini-Caml's library against OCaml's: its behaviour, its signatures and its reference page.
//!
//! `tests/library/NAME.out` is what OCaml makes of `NAME.ml`, given `NAME.in` if there is one.
//! With `NANOC_UPDATE` set, the tests write those files and `docs/library.md` anew.

mod reference;
mod signatures;

use crate::tools::{STRESS, TARGETS, needing, programs, succeed};
use libtest_mimic::{Failed, Trial};
use nanoc::framework::support::inventory;
use nanoc::framework::{Language, Program, Route};
use nanoc::languages::module::LibrarySource;
use nanoc::languages::module::elaboration::check_library;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const OCAML: &[&str] = &["ocamlc"];
const ARGUMENTS: [&str; 4] = ["one", "two words", "", "-x"];
const REGENERATE: &str = "NANOC_UPDATE=1 cargo test --test programs library";

/// How far a number on a line that starts with `~` may be from OCaml's. It is the bits of a float.
const ULPS: u64 = 2;

/// The longest line that a source of the run-time system or of the library may have.
const COLUMNS: usize = 100;

pub fn trials() -> Vec<Trial> {
    let mut trials = vec![
        needing(OCAML, "library::has_what_ocaml_has".into(), signatures::has_what_ocaml_has),
        needing(
            OCAML,
            "library::has_no_more_than_ocaml".into(),
            signatures::has_no_more_than_ocaml,
        ),
        Trial::test("library::meets_its_interfaces", meets_its_interfaces),
        Trial::test("library::lines_are_short", lines_are_short),
        Trial::test("library::flags_name_primitives", flags_name_primitives),
        Trial::test("library::the_reference_is_current", reference::is_current),
        Trial::test("library::released_dumps_find_their_names", released_dumps_find_their_names),
        Trial::test("library::extensions_add_modules", extensions_add_modules),
        Trial::test("library::abstract_types_are_no_slower", abstract_types_are_no_slower),
        Trial::test("library::bad_formats_are_refused", bad_formats_are_refused),
    ];
    let all = programs(in_project("tests/library").to_str().unwrap());
    // OCaml 4.13 cannot run these. They print nothing.
    let newer = programs(in_project("tests/library/newer").to_str().unwrap());
    for program in all.iter().chain(&newer).filter(|&it| *it != support()) {
        let name = |way| format!("library::{}::{way}", program.file_stem().unwrap().display());
        let own = program.clone();
        if !newer.contains(program) {
            trials.push(needing(OCAML, name("ocaml"), move || in_ocaml(&own)));
        }
        let machines = TARGETS.iter().map(|it| (it.name, it.runner()));
        for (target, tools) in machines.chain([("minicaml", &[][..])]).filter(|_| !is_updating()) {
            let own = program.clone();
            trials.push(needing(tools, name(target), move || in_nanoc(&own, target)));
        }
    }
    trials
}

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The module that is linked into the programs that open it.
fn support() -> PathBuf {
    in_project("tests/library/check.ml")
}

fn is_updating() -> bool {
    std::env::var_os("NANOC_UPDATE").is_some()
}

// Behaviour

/// A folder with the sources of a program in it, and their names there.
fn staged(program: &Path) -> Result<(tempfile::TempDir, Vec<PathBuf>), Failed> {
    let (folder, mut names) = (tempfile::tempdir()?, Vec::new());
    let support = fs::read_to_string(program)?.contains("open Check").then(support);
    for source in support.as_deref().into_iter().chain([program]) {
        names.push(source.file_name().unwrap().into());
        fs::copy(source, folder.path().join(source.file_name().unwrap()))?;
    }
    Ok((folder, names))
}

/// The output of a run, followed by its errors and its status if there is anything to them.
fn transcript(command: &mut Command, program: &Path, folder: &Path) -> Result<String, Failed> {
    let input = fs::File::open(program.with_extension("in")).map_or(Stdio::null(), Stdio::from);
    command.args(ARGUMENTS).env("LIBRARY_TEST", "a=b").env_remove("OCAMLRUNPARAM");
    let done = command.stdin(input).current_dir(folder).output()?;
    let mut text = String::from_utf8(done.stdout)?;
    if !done.stderr.is_empty() {
        text += &format!("--- errors\n{}", String::from_utf8(done.stderr)?);
    }
    if !done.status.success() {
        text += &format!("--- {}\n", done.status);
    }
    Ok(text)
}

fn in_ocaml(program: &Path) -> Result<(), Failed> {
    let (folder, names) = staged(program)?;
    // Linking `Unix` would change how an uncaught exception is printed.
    let source = fs::read_to_string(program)?;
    let needed = [("Unix", "unix.cma"), ("Str", "str.cma")].into_iter();
    let archives = needed.filter(|it| source.contains(it.0)).map(|it| it.1);
    succeed(ocamlc(folder.path()).args(archives).args(names).args(["-o", "program"]))?;
    let found =
        transcript(&mut Command::new(folder.path().join("program")), program, folder.path())?;
    compare_or_update(&program.with_extension("out"), &found)
}

fn in_nanoc(program: &Path, target: &str) -> Result<(), Failed> {
    // Stress means nothing to the evaluator.
    let ways: &[&[&str]] = if target == "minicaml" { &[&[]] } else { &STRESS };
    ways.iter().try_for_each(|way| {
        let (folder, names) = staged(program)?;
        let mut command = Command::new(env!("CARGO_BIN_EXE_nanoc"));
        command.args(["run", "--to", target]).args(*way).args(names).arg("--");
        compare(&program.with_extension("out"), &transcript(&mut command, program, folder.path())?)
    })
}

fn ocamlc(folder: &Path) -> Command {
    let mut command = Command::new(OCAML[0]);
    command.args(["-w", "-a", "-alert", "-all"]).current_dir(folder);
    command
}

fn compare_or_update(path: &Path, found: &str) -> Result<(), Failed> {
    if is_updating() {
        return Ok(fs::write(path, found)?);
    }
    compare(path, found).map_err(|failed| {
        format!("{}\nIt is stale. Run: {REGENERATE}", failed.message().unwrap_or_default()).into()
    })
}

fn compare(path: &Path, found: &str) -> Result<(), Failed> {
    let expected = fs::read_to_string(path).unwrap_or_default();
    let (mut expected, mut found) = (expected.split('\n'), found.split('\n'));
    let differences: Vec<String> = (1..)
        .map(|number| (number, expected.next(), found.next()))
        .take_while(|(_, expected, found)| expected.or(*found).is_some())
        .filter(|(_, expected, found)| !expected.zip(*found).is_some_and(|(a, b)| agree(a, b)))
        .take(10)
        .map(|(number, expected, found)| {
            let [expected, found] = [expected, found].map(|it| it.unwrap_or("(the end)"));
            format!("{}:{number}\n  expected {expected}\n  found    {found}", path.display())
        })
        .collect();
    if differences.is_empty() { Ok(()) } else { Err(differences.join("\n").into()) }
}

fn agree(expected: &str, found: &str) -> bool {
    let is_near = |(a, b): (&&str, &&str)| match [a, b].map(|it| u64::from_str_radix(it, 16)) {
        [Ok(a), Ok(b)] => a.abs_diff(b) <= ULPS,
        _ => a == b,
    };
    let [a, b] = [expected, found].map(|it| it.split(' ').collect::<Vec<_>>());
    expected == found || a[0] == "~" && a.len() == b.len() && a.iter().zip(&b).all(is_near)
}

fn bad_formats_are_refused() -> Result<(), Failed> {
    let cases = [
        ("100%", "ends within a directive"),
        ("%y", "`%y` is not a directive"),
        ("%5-d", "`%-` is not a directive"),
        ("%[^]", "never closed"),
        ("%(%d", "lacks its `%)`"),
        ("%{%d%)", "`%)` is not a directive"),
        ("%*c", "cannot take a `*`"),
        ("%_a", "reads nothing"),
        ("%nd", "belongs to layer `nativeint`"),
    ];
    for (format, complaint) in cases {
        let source = format!("let f = format_of_string \"{format}\"");
        let errors = nanoc::capture(&["check", "--lang", "minicaml"], &source).errors;
        if !errors.contains(complaint) {
            return Err(format!("`{format}` gave:\n{errors}").into());
        }
    }
    Ok(())
}

/// In the dumps of the first release, an external of `%field0` or `%field1` is a private value.
fn released_dumps_find_their_names() -> Result<(), Failed> {
    let mut program = Program::new(Language::named("minicaml")?);
    program.parse("fields.ml", "let () = print_int (early (1, 2) + 10 * late (1, 2))")?;
    let dump = program.to_ron().replace("\"early\"", "\"Stdlib._field0\"");
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("fields.ron");
    fs::write(&path, dump.replace("\"late\"", "\"Stdlib._field1\""))?;
    let done = nanoc::capture(&["run", path.to_str().unwrap()], "");
    if done.output == "21" { Ok(()) } else { Err(format!("{done:?}").into()) }
}

// An internal module is called `Decimal` too, and `string_of_float` needs that one.
inventory::submit!(LibrarySource {
    module: "Decimal",
    order: 0,
    name: "decimal.ml",
    text: "let _base = 10 let shift n = n * _base",
});
inventory::submit!(LibrarySource {
    module: "Money",
    order: 0,
    name: "money.ml",
    text: "let cents n = Decimal.shift n * Decimal._base",
});

fn extensions_add_modules() -> Result<(), Failed> {
    let run = |source| nanoc::capture(&["run", "--lang", "minicaml"], source);
    let done = run("let () = print_float (float (Money.cents 3 + Decimal.shift 2))");
    assert_eq!(done.output, "320.", "{}", done.errors);
    for hidden in ["open Decimal let _ = _base", "let _ = Decimal.rounded", "let _ = Raw.cast"] {
        assert!(run(hidden).errors.contains("unbound"), "{hidden}");
    }
    Ok(())
}

/// An array of queues is known to hold no floats, even if the program uses no value of `Queue`.
fn abstract_types_are_no_slower() -> Result<(), Failed> {
    let flattened = |element: &str| {
        let source = format!("let first (a : {element} array) = a.(0)");
        let dumping = ["--to", "cps", "--dump-after", "flatten-modules", "--lang", "minicaml"];
        nanoc::capture(&dumping, &source).errors
    };
    assert!(flattened("'a").contains("get_any"));
    assert!(flattened("int Queue.t").contains("get_boxed"));
    Ok(())
}

// The sources

/// A compilation checks only the definitions that it needs, and none against its interface.
fn meets_its_interfaces() -> Result<(), Failed> {
    ["minicaml", "ocaml"].into_iter().try_for_each(meets_its_interfaces_in)
}

/// A file may have alternatives for languages with more layers.
fn meets_its_interfaces_in(language: &str) -> Result<(), Failed> {
    let language = Language::named(language)?;
    let mut program = Program::new(language);
    program.parse("empty.ml", "")?;
    for step in Route::new(language, &[], 0)?.steps() {
        assert!(step.run(&mut program, false), "{} refuses an empty file", step.pass.name);
    }
    check_library(&mut program).map_err(|error| {
        let place = program.sources().position(error.span()).map(|it| format!("{it}: "));
        format!("{}{error}", place.unwrap_or_default()).into()
    })
}

fn lines_are_short() -> Result<(), Failed> {
    let (mut unread, mut problems) = (vec![in_project("runtime/src")], String::new());
    while let Some(path) = unread.pop() {
        if path.is_dir() {
            for entry in fs::read_dir(&path)? {
                unread.push(entry?.path());
            }
            continue;
        }
        for (number, line) in (1..).zip(fs::read_to_string(&path)?.lines()) {
            if line.chars().count() > COLUMNS {
                problems += &format!("{}:{number} is over {COLUMNS} columns\n", path.display());
            }
        }
    }
    if problems.is_empty() { Ok(()) } else { Err(problems.into()) }
}

/// In the run-time system, a flag for a primitive that does not exist would just be false.
fn flags_name_primitives() -> Result<(), Failed> {
    let mut flags = Vec::new();
    for entry in fs::read_dir(in_project("runtime/src"))? {
        let text = fs::read_to_string(entry?.path()).unwrap_or_default();
        let declared = text.lines().filter_map(|it| it.strip_prefix("external uses_"));
        flags.extend(declared.map(str::to_owned));
    }
    assert!(!flags.is_empty());
    flags.retain(|it| nanoc::prelude::Primitive::find(it.as_str().into()).is_none());
    if flags.is_empty() {
        Ok(())
    } else {
        Err(format!("these are no primitives: {flags:?}").into())
    }
}
