//! Mini-Caml's library against OCaml's: its behaviour, its signatures and its reference page.
//!
//! `tests/library/NAME.out` is what OCaml makes of `NAME.ml`, given `NAME.in` if there is one.
//! With `NANOC_UPDATE` set, the tests write those files and `docs/library.md` anew.

use crate::tools::{STRESS, TARGETS, needing, programs, succeed};
use libtest_mimic::{Failed, Trial};
use nanoc::framework::support::inventory;
use nanoc::framework::{Language, Program, Route};
use nanoc::languages::module::LibrarySource;
use nanoc::languages::module::elaboration::{LibraryModule, Role, check_library};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const OCAML: &[&str] = &["ocamlc"];
const ARGUMENTS: [&str; 4] = ["one", "two words", "", "-x"];
const REGENERATE: &str = "NANOC_UPDATE=1 cargo test --test programs library";

/// How far a number on a line that starts with `~` may be from OCaml's. It is the bits of a float.
const ULPS: u64 = 2;

/// The modules whose signatures are checked. A functor is applied to a module of [`KEYS`].
const MODULES: &str = "Stdlib LargeFile Array Array.Floatarray Bool Buffer Bytes Char Either Float \
    Float.Array Fun Gc Hashtbl Hashtbl.Make(Key) Hashtbl.MakeSeeded(Seeded) Int Int32 Int64 Lazy \
    List Map Map.Make(Key) Option Printexc Printf Queue Random Random.State Result Scanf \
    Scanf.Scanning Seq Set Set.Make(Key) Stack String Sys Uchar";

/// The longest line that a source of the run-time system or of the library may have.
const COLUMNS: usize = 100;

const KEYS: &str = "module Key = struct type t = K let compare = compare let equal = ( = ) \
    let hash (_ : t) = 0 end\nmodule Seeded = struct include Key let hash (_ : int) = hash end\n";

/// What OCaml has and the library does not, by reason. A final `*` stands for any ending.
const LEFT_OUT: [(&str, &str); 7] = [
    ("Forms that the compiler expands", "Stdlib.__*"),
    ("Marshalling", "Stdlib.output_value Stdlib.input_value"),
    ("Deprecated in favour of `Printf`", "Int32.format Int64.format"),
    (
        "The contents of backtraces",
        "Printexc.backtrace_slot* Printexc.raw_backtrace_entr* Printexc.raw_backtrace_slot \
        Printexc.get_raw_backtrace_* Printexc.convert_raw_backtrace_slot Printexc.location",
    ),
    (
        "Folders, processes and signals",
        "Sys.rename Sys.chdir Sys.mkdir Sys.rmdir Sys.getcwd Sys.readdir Sys.command Sys.sig* \
        Sys.set_signal Sys.catch_break",
    ),
    ("Finalisers and alarms", "Gc.finalise* Gc.alarm Gc.create_alarm Gc.delete_alarm"),
    (
        "The workings of OCaml's run-time system",
        "Sys.runtime_* Sys.enable_runtime_warnings Gc.print_stat Gc.get_* Gc.huge_fallback_count \
        Gc.eventlog_*",
    ),
];

pub fn trials() -> Vec<Trial> {
    let mut trials = vec![
        needing(OCAML, "library::has_what_ocaml_has".into(), has_what_ocaml_has),
        needing(OCAML, "library::has_no_more_than_ocaml".into(), has_no_more_than_ocaml),
        Trial::test("library::meets_its_interfaces", meets_its_interfaces),
        Trial::test("library::lines_are_short", lines_are_short),
        Trial::test("library::the_reference_is_current", the_reference_is_current),
        Trial::test("library::released_dumps_find_their_names", released_dumps_find_their_names),
        Trial::test("library::extensions_add_modules", extensions_add_modules),
        Trial::test("library::abstract_types_are_no_slower", abstract_types_are_no_slower),
        Trial::test("library::bad_formats_are_refused", bad_formats_are_refused),
    ];
    let all = programs(in_project("tests/library").to_str().unwrap());
    for program in all.into_iter().filter(|it| *it != support()) {
        let name = |way| format!("library::{}::{way}", program.file_stem().unwrap().display());
        let own = program.clone();
        trials.push(needing(OCAML, name("ocaml"), move || in_ocaml(&own)));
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
    succeed(ocamlc(folder.path()).args(names).args(["-o", "program"]))?;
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
        ("%(%r%)", "`%r` within"),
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
    let language = Language::named("minicaml")?;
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

/// The public modules with the texts of their interfaces, `Stdlib` first.
fn interfaces() -> Vec<(&'static str, &'static str)> {
    let public = inventory::iter::<LibraryModule>.into_iter().filter(|it| it.role == Role::Public);
    let mut all: Vec<_> = public.filter_map(|it| Some((it.name, it.interface?.1))).collect();
    all.sort_by_key(|&(name, _)| (name != "Stdlib", name));
    all
}

// Signatures

/// The items of a signature as `ocamlc -i` prints it, each on one line.
fn items(signature: &str) -> Vec<String> {
    let joined = signature.replace("\n ", " ").replace("\nand ", " and ").replace("\n}", " }");
    joined.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

/// The name that a value, a type or an exception declares.
fn declared(item: &str) -> &str {
    let head = item.split(" : ").next().unwrap_or(item);
    match head.split_once(' ') {
        Some(("type", _)) => head.split(" = ").next().and_then(|it| it.rsplit(' ').next()).unwrap(),
        Some((_, rest)) => rest.split(" of ").next().unwrap(),
        None => head,
    }
}

/// An item of OCaml's as Mini-Caml can state it, unless it is a module, which has its own check.
fn specification(item: &str) -> Option<String> {
    if item.starts_with("module ") && !item.starts_with("module type ") {
        return None;
    }
    let mut item = item.to_owned();
    if let Some(rest) = item.strip_prefix("external ") {
        item = format!("val {}", rest.rsplit_once(" = ")?.0);
    }
    let respelt = [
        ("(int32 [@unboxed])", "int32"),
        ("(int64 [@unboxed])", "int64"),
        ("(float [@unboxed])", "float"),
        ("(int [@untagged])", "int"),
        ("CamlinternalFormatBasics.", ""),
        ("CamlinternalLazy.t", "lazy_t"),
        (" = false | true", ""),
        (" = ..", ""),
    ];
    let item = respelt.iter().fold(item, |item, (ocaml, own)| item.replace(ocaml, own));
    match item.strip_prefix("type ").and_then(|it| it.split_once(" = ")) {
        // The types of Stdlib are printed without a path, as if each stood for itself.
        Some((head, body)) if body.split(" = ").next() == Some(head) => {
            Some(format!("type nonrec {head} = {body}"))
        }
        // Mini-Caml has no paths such as `Set.Make(Key).t`.
        Some((head, body)) if body.ends_with(").t") => Some(format!("type {head}")),
        _ => Some(item),
    }
}

/// Each module fits OCaml's signature for it, less what is left out.
fn has_what_ocaml_has() -> Result<(), Failed> {
    let folder = tempfile::tempdir()?;
    let mut unused: Vec<&str> = LEFT_OUT.iter().flat_map(|it| it.1.split(' ')).collect();
    let (patterns, mut problems) = (unused.clone(), String::new());
    for module in MODULES.split(' ') {
        let (prelude, path) = match module.contains('(') {
            true => (format!("{KEYS}module Made = {module}\n"), "Made"),
            false => (String::new(), module),
        };
        fs::write(folder.path().join("keys.ml"), &prelude)?;
        fs::write(folder.path().join("asked.ml"), format!("open Keys include {path}"))?;
        succeed(ocamlc(folder.path()).args(["-c", "keys.ml"]))?;
        let signature = succeed(ocamlc(folder.path()).args(["-i", "asked.ml"]))?;
        let is_wanted = |item: &String| {
            let name = format!("{module}.{}", declared(item));
            let covers =
                |it: &str| it.strip_suffix('*').map_or(name == it, |it| name.starts_with(it));
            unused.retain(|it| !covers(it));
            !patterns.iter().any(|it| covers(it))
        };
        let wanted = items(&signature.replace("Keys.", "")).into_iter().filter(is_wanted);
        let wanted: Vec<String> = wanted.filter_map(|it| specification(&it)).collect();
        let (outer, wanted) = (path.split('.').next().unwrap(), wanted.join("\n"));
        let source = format!(
            "{prelude}module Own = {path} open {outer}\nmodule Fit : sig\n{wanted}\nend = Own"
        );
        let done = nanoc::capture(&["check", "--lang", "minicaml"], &source);
        if done.status != 0 || wanted.is_empty() {
            problems += &format!("In {module}:\n{}", done.errors);
        }
    }
    problems.extend(unused.iter().map(|it| format!("OCaml has no `{it}` to leave out\n")));
    if problems.is_empty() { Ok(()) } else { Err(problems.into()) }
}

/// OCaml's own module fits each interface, so no value is new or more general than it is there.
fn has_no_more_than_ocaml() -> Result<(), Failed> {
    let (folder, mut source) = (tempfile::tempdir()?, String::new());
    for (module, interface) in interfaces() {
        source += &format!("module _ : sig\n{interface}end = {module}\n");
    }
    fs::write(folder.path().join("listed.ml"), source)?;
    succeed(ocamlc(folder.path()).args(["-c", "listed.ml"])).map(drop)
}

// The reference page

/// The items of a module or of a signature, each on one line.
struct Section {
    path: String,
    is_signature: bool,
    items: Vec<String>,
}

/// Reads the interfaces by their layout: an item starts a line, and a nested signature is indented.
fn sections() -> Vec<Section> {
    let mut sections = Vec::new();
    for (module, interface) in interfaces() {
        let mut lines = interface.lines();
        let (mut own, mut nested) = (String::new(), Vec::new());
        if module == "Stdlib" {
            own += predefined();
        }
        while let Some(line) = lines.next() {
            let (name, is_signature) = match line.split(' ').collect::<Vec<_>>()[..] {
                ["module", "type", name, "=", "sig"] => (name, true),
                ["module", name, ":", "sig"] => (name, false),
                _ => {
                    own += &format!("{line}\n");
                    continue;
                }
            };
            let body = lines.by_ref().take_while(|it| *it != "end");
            let body: Vec<&str> = body.filter_map(|it| it.strip_prefix("  ")).collect();
            let (path, items) = (format!("{module}.{name}"), items(&body.join("\n")));
            nested.push(Section { path, is_signature, items });
        }
        sections.push(Section { path: module.to_owned(), is_signature: false, items: items(&own) });
        sections.extend(nested);
    }
    sections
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
    let done = nanoc::capture(&["check", "--types", "--lang", "minicaml"], &source);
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
fn the_reference_is_current() -> Result<(), Failed> {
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
