//! Child processes and folders of programs that run within nanoc, with streams that are given.

use super::WITHIN_NANOC;
use crate::tools::expect;
use libtest_mimic::{Failed, Trial};
use std::fs;

pub fn trials() -> Vec<Trial> {
    vec![
        Trial::test("systems::children_share_given_streams", children_share_given_streams),
        Trial::test("systems::a_program_has_its_own_folder", a_program_has_its_own_folder),
    ]
}

/// Checks the output and the errors, in the evaluator and in the simulator.
fn gives(source: &str, input: &str, output: &str, errors: &str) -> Result<(), Failed> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("program.ml");
    fs::write(&path, source)?;
    for (_, flags) in WITHIN_NANOC {
        let done = nanoc::capture(&[&["run", path.to_str().unwrap()], flags].concat(), input);
        expect(&done.errors, errors)?;
        expect(&done.output, output)?;
    }
    Ok(())
}

fn children_share_given_streams() -> Result<(), Failed> {
    let source = r#"let () = print_endline "first";
        ignore (Sys.command "read line; echo $line; echo oops >&2");
        print_endline (read_line ())"#;
    gives(source, "second\nthird\n", "first\nsecond\nthird\n", "oops\n")
}

fn a_program_has_its_own_folder() -> Result<(), Failed> {
    let before = std::env::current_dir()?;
    gives(r#"let () = Sys.chdir "/"; ignore (Sys.command "pwd")"#, "", "/\n", "")?;
    if std::env::current_dir()? == before { Ok(()) } else { Err("nanoc has moved".into()) }
}
