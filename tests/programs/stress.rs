//! `--stress` does what it says. Programs damage their own heaps here, with unsafe primitives.

use crate::tools::{TARGETS, Target, expect, needing};
use libtest_mimic::{Failed, Trial};
use nanoc::{Captured, capture};

const PRELUDE: &str = r#"
external magic : 'a -> 'b = "%identity"
external set_field : 'a -> int -> 'b -> unit = "%set_field"
external set_byte : 'a -> int -> int -> unit = "%set_byte"
external field : 'a -> int -> 'b = "%mutable_field"
let hide = Sys.opaque_identity
let word = Sys.word_size / 8
let churn () = for i = 1 to 3000 do ignore (hide (i, i)) done
"#;

/// A program, and what is found wrong with its heap.
const DAMAGE: [(&str, &str, &str); 5] = [
    (
        "padding",
        "let s = hide (Bytes.make 1 'a') let () = set_byte s 2 7; churn (); ignore (hide s)",
        "the padding of a string is not zero",
    ),
    (
        "header",
        "let a = Array.make (hide 2) 0 let () = set_field a (-1) 0; churn (); ignore (hide a)",
        "a block has no header",
    ),
    (
        "interior_pointer",
        "let a = Array.make (hide 3) 0 \
         let b = Array.make 1 (hide a) \
         let () = set_field b 0 (hide ((magic a : int) + word / 2)); churn (); ignore (hide b)",
        "points to no block",
    ),
    (
        // Floats are stored without the write barrier.
        "missed_barrier",
        "external floats_get : 'a -> int -> float = \"%floats_get\" \
         external floats_set : 'a -> int -> float -> unit = \"%floats_set\" \
         let old = Array.make (hide 2) [] let () = churn (); \
         let young = Array.make (hide 2) (List.init (hide 1) Fun.id) in \
         floats_set old 0 (floats_get young 0); churn (); ignore (hide old)",
        "a field points to no block",
    ),
    (
        "poison",
        // What lies before the newest block is free.
        "let () = churn (); let a = Array.make (hide 1) 0 in let free = hide (field a (-2)) in \
         churn (); ignore (hide free)",
        "points to no block",
    ),
];

pub fn trials() -> Vec<Trial> {
    let mut trials = vec![Trial::test("stress::intervals_follow_the_seed", intervals)];
    for target in &TARGETS {
        for (name, source, problem) in DAMAGE {
            let name = format!("stress::finds_{name}::{}", target.name);
            trials.push(needing(target.runner(), name, move || finds(target, source, problem)));
        }
    }
    trials
}

fn run(flags: &[&str], source: &str) -> Captured {
    capture(&[&["run", "--lang", "minicaml"], flags].concat(), &format!("{PRELUDE}{source}"))
}

fn finds(target: &Target, source: &str, problem: &str) -> Result<(), Failed> {
    let done = run(&["--to", target.name, "--stress", "1"], source);
    if done.status == 70 && done.errors.contains(problem) {
        Ok(())
    } else {
        Err(format!("expected `{problem}`, found {done:?}").into())
    }
}

/// The count of instructions shows how many collections there were.
fn intervals() -> Result<(), Failed> {
    let count = |flags: &[&str]| -> Result<u64, Failed> {
        let done = run(&[&["--to", "ppc", "--stats"], flags].concat(), "let () = churn ()");
        expect(&done.status.to_string(), "0")?;
        Ok(done.errors.trim_start_matches("instructions:").trim().parse()?)
    };
    let [plain, first, again, second, always] = [
        count(&[])?,
        count(&["--stress", "1"])?,
        count(&["--stress", "1"])?,
        count(&["--stress", "2"])?,
        count(&["--stress", "1", "--nursery", "0"])?,
    ];
    assert!(first == again && first != second, "{first}, {again} and {second}");
    assert!(2 * plain < first && 2 * first < always, "{plain}, {first} and {always}");
    Ok(())
}
