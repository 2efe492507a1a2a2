//! For the tests of each architecture: an instruction is encoded as GNU `as` encodes its printed text.

use crate::mir::Named;
use crate::object::{Label, Labels};
use crate::{Architecture, Machine};
use ::object::{Object, ObjectSection};
use std::io::Write;
use std::process::Command;

const START: u64 = 0x1000_0000;

/// Addresses whose low halves are on both sides of the sign bit.
const FAR: [u64; 3] = [0x1234_7ff8, 0x1234_8000, 0x7000_fff8];

/// `forms` gets labels for data, and one for the instruction itself.
pub fn compare<A: Architecture>(
    machine: &Machine,
    prefix: &str,
    flags: &[&str],
    forms: impl Fn(&[Label], Label) -> Vec<A>,
) {
    let [assembler, linker] = ["as", "ld"].map(|tool| format!("{prefix}-linux-gnu-{tool}"));
    if Command::new(&assembler).arg("--version").output().is_err() {
        assert!(std::env::var_os("CI").is_none(), "{assembler} is missing");
        return writeln!(std::io::stderr(), "SKIPPED a test of encodings: needs {assembler}")
            .unwrap();
    }
    let mut labels = Labels::default();
    let (far, start) = (FAR.map(|_| labels.named("far")), labels.named("_start"));
    let (forms, addresses) = (forms(&far, start), [&FAR[..], &[START]].concat());
    let print = |form: &A| {
        let mut line = String::new();
        form.print(&labels, &mut line).map(|()| line).unwrap()
    };
    let lines: Vec<String> = forms.iter().map(print).collect();

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("a.s"),
        format!("{}.globl _start\n_start:\n{}\n", machine.directives, lines.join("\n")),
    )
    .unwrap();
    let run =
        |command: &mut Command| assert!(command.current_dir(&folder).status().unwrap().success());
    run(Command::new(assembler).args(flags).args(["a.s", "-o", "a.o"]));
    let symbols = far
        .iter()
        .zip(FAR)
        .map(|(&label, address)| format!("--defsym={}={address:#x}", Named(label, &labels)));
    run(Command::new(linker).args(symbols).args([&format!("-Ttext={START:#x}"), "a.o", "-o", "a"]));

    let bytes = std::fs::read(folder.path().join("a")).unwrap();
    let file = ::object::File::parse(&*bytes).unwrap();
    let (theirs, mut ours) = (file.section_by_name(".text").unwrap().data().unwrap(), Vec::new());
    for (form, line) in forms.iter().zip(lines) {
        let at = ours.len();
        form.encode(machine, START + at as u64, &|label| addresses[label.0 as usize], &mut ours);
        assert_eq!(Some(&ours[at..]), theirs.get(at..at + form.size() as usize), "{line}");
    }
    assert_eq!(ours.len(), theirs.len());
}
