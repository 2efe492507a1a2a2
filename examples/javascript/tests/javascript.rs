//! Programs do under node what they do in the evaluator. Without node these tests are listed as
//! ignored, except in CI, where they fail.

use libtest_mimic::{Arguments, Trial};
use nanoc::Captured;
use {nanoc_effects as _, nanoc_javascript as _};

const TABLES: [(&str, &str); 2] = [
    ("conformance", include_str!("../../../tests/cases/conformance.tsv")),
    ("layers", include_str!("../../../tests/cases/layers.tsv")),
];

/// The languages of those tables that come with Mini-Caml's library.
const WITH_LIBRARY: [&str; 2] = ["record+variant+float", "array+definition"];

/// A name, a language, a program and what it prints.
const PROGRAMS: [[&str; 4]; 7] = [
    [
        "sample",
        "lcpair+let+cond+letrec",
        include_str!("../collatz.lcpair+let+cond+letrec"),
        "(6171, 261)",
    ],
    [
        "another_extension",
        "effects+letrec+let+cond+pairsum",
        include_str!("../../effects/generator.effects+letrec+let+cond+pairsum"),
        "(true, false)",
    ],
    [
        "integers_have_32_bits",
        "pair",
        "(2147483647 + 1, (65537 * 65537, (-2147483647 - 1) / -1))",
        "(-2147483648, (131073, -2147483648))",
    ],
    [
        "strings_stay_text",
        "minicaml-dyn",
        r#"let main () = print_string "\"); fail(); //\\ `${1}` é\226\128\168\n'\0001""#,
        "\"); fail(); //\\ `${1}` é\u{2028}\n'\u{0}1",
    ],
    [
        "names_stay_apart",
        "lclet",
        "let run yield x' x = yield + x' * x in let result = run 1 in result 2 3",
        "7",
    ],
    [
        "a_loop_swaps_its_variables",
        "letpoly+letrec+cond+pair",
        "let rec f n a b = if n = 0 then (a, b) else f (n - 1) b a in f 3 1 2",
        "(2, 1)",
    ],
    [
        "a_match_has_a_table",
        "lcpair+let+matching",
        "let f n = match n with 1 -> 5 | 2 -> 6 | 3 -> 7 | 4 -> 8 | _ -> 9 in (f 3, (f 0, f 5))",
        "(7, (9, 9))",
    ],
];

fn main() {
    let mut trials = vec![Trial::test("an_unsupported_primitive_is_refused", || {
        let done = nanoc::capture(&["--lang", "primitive", "--to", "js", "-O0"], "%land(1, 2)");
        assert!(done.status == 1 && done.errors.contains("no primitive `%land`"), "{done:?}");
        Ok(())
    })];
    for [name, language, source, output] in PROGRAMS {
        trials.push(needing_node(name.to_owned(), move || check(language, source, 0, output)));
    }
    for (table, text) in TABLES {
        for (number, line) in (1..).zip(text.lines()).skip(1) {
            let [language, source, status, output] = line.split('\t').collect::<Vec<_>>()[..]
            else {
                panic!("{table}:{number} is malformed")
            };
            // A program with status 1 is rejected before it reaches a back end.
            if status != "1" && !WITH_LIBRARY.contains(&language) {
                let test = move || check(language, source, status.parse().unwrap(), output);
                trials.push(needing_node(format!("{table}:{number}"), test));
            }
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn needing_node(name: String, test: impl FnOnce() + Send + 'static) -> Trial {
    let path = std::env::var_os("PATH").unwrap_or_default();
    if !std::env::split_paths(&path).any(|folder| folder.join("node").is_file()) {
        return Trial::test(format!("{name} (needs node)"), || Err("needs node".into()))
            .with_ignored_flag(std::env::var_os("CI").is_none());
    }
    Trial::test(name, || {
        test();
        Ok(())
    })
}

fn check(language: &str, source: &str, status: u8, output: &str) {
    let run = |to, level| nanoc::capture(&["run", "--lang", language, "--to", to, level], source);
    let errors = if status == 0 { String::new() } else { run("cps", "-O0").errors };
    // Unoptimised, a hundred million calls would take longer than all the other tests.
    let levels = if source.contains("99999999") { &["-O2"][..] } else { &["-O0", "-O2"] };
    for &level in levels {
        let Captured { status: ended, output: printed, errors: reported, .. } = run("js", level);
        assert_eq!((ended, printed.trim_end(), &reported), (status, output, &errors), "{level}");
    }
}
