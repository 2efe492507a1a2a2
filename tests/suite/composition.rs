//! Any set of layers either works or is refused with a reason.

use crate::output;
use nanoc::capture;
use nanoc::framework::Language;
use std::collections::HashMap;

/// The 35 languages of the specification.
const SMALL: &str = "base expr lc pair sum let cond letrec stmt imp typed typedexpr stlc typedpair typedsum typedlet \
    typedcond typedstmt typedimp polytype polystlc polystlclet letpoly cps closed lcpair lcsum pairsum lcpairsum lclet \
    stlcpair stlcsum typedpairsum stlcpairsum stlclet";

fn layers() -> Vec<String> {
    let all = output(&["langs"], "");
    let names = all.lines().map(|line| line.split(' ').next().unwrap().to_owned());
    names.collect()
}

/// A program that prints 3, in each notion of a whole program.
const PROGRAMS: [&str; 7] = [
    "print_endline \"3\"",
    "3",
    "print 3",
    "let main () = 0 in 3",
    "program -> r = jump r(3)",
    "code f(x) [] -> k = jump k(x) program -> r = f(3) -> r",
    "function f() = 3",
];

/// Whether the composition works. If it does not, the message must say why.
fn works(language: &str) -> bool {
    let planned =
        capture(&["passes", "--lang", language, "--to", "ppc", "--error-format", "short"], "");
    if planned.status != 0 {
        let why = &planned.errors;
        let blames_two = why.matches('`').count() >= 4
            && [" clash: ", " has no case for "].iter().any(|it| why.contains(it));
        let is_a_part = why.contains("has no whole programs")
            || why.contains("there is no route")
                && language.split('+').any(|it| ["low", "flow"].contains(&it));
        assert!(planned.status == 2 && (blames_two || is_a_part), "{language}: {why}");
        return false;
    }
    let accepted = PROGRAMS
        .iter()
        .find(|program| capture(&["check", "--lang", language], program).status == 0);
    let program = accepted.unwrap_or_else(|| panic!("{language} accepts none of the programs"));
    assert_eq!(
        output(&["run", "--lang", language, "--to", language], program),
        "3\n",
        "{language}"
    );
    assert_eq!(
        output(&["run", "--verify", "--lang", language, "--to", "ppc", "--engine", "sim"], program),
        "3\n",
        "{language}"
    );
    true
}

#[test]
fn every_small_language_is_there_and_all_but_two_have_programs() {
    let (small, listed): (Vec<&str>, _) = (SMALL.split_whitespace().collect(), layers());
    assert_eq!(small.len(), 35);
    for name in small {
        assert!(
            listed.contains(&name.to_owned()) && output(&["langs", name], "").starts_with(name)
        );
        assert_eq!(works(name), !["base", "typed"].contains(&name), "{name}");
    }
}

#[test]
fn every_pair_works_or_is_refused() {
    let layers = layers();
    let over_expressions = |name: &str| {
        SMALL.split_whitespace().any(|it| it == name)
            && !["base", "typed", "cps", "closed"].contains(&name)
    };
    let is_of_minicaml = |name: &str| {
        Language::named("minicaml").unwrap().includes(name)
            && !["base", "typed", "atom"].contains(&name)
    };
    // Many pairs are one language.
    let mut known = HashMap::new();
    for (index, first) in layers.iter().enumerate() {
        for second in &layers[..index] {
            let pair = format!("{first}+{second}");
            let language = Language::named(&pair).unwrap().name();
            let composes = *known.entry(language).or_insert_with(|| works(&pair));
            let must_compose = over_expressions(first) && over_expressions(second)
                || is_of_minicaml(first) && is_of_minicaml(second);
            assert!(composes || !must_compose, "{pair}");
        }
    }
}

#[test]
fn minicaml_works_without_any_one_of_its_parts() {
    let catalogue = Language::catalogue().unwrap();
    let parts = catalogue.iter().find(|it| it.name == "minicaml").unwrap().parents;
    for part in parts.iter().map(|it| it.trim_start_matches("typed")) {
        let flags = ["run", "--verify", "--lang", "minicaml", "--without", part];
        assert_eq!(
            output(&flags, "print_endline (String.concat \"\" (List.init 2 string_of_int))"),
            "01\n"
        );
    }
}

#[test]
fn an_absent_construct_names_its_layer() {
    let cases = [
        ("loops", "for i = 1 to 2 do () done"),
        ("module", "module M = struct end"),
        ("record", "type t = { a : int }"),
        ("label", "let f ~x = x"),
        ("float", "1.5"),
        ("wide", "1L"),
        ("tuple", "(1, 2, 3)"),
        ("variant", "Some 1"),
        ("matching", "function x -> 1"),
        ("array", "fun a -> a.(0)"),
        ("operator", "\"a\" ^ \"b\""),
        ("inline-record", "type t = A of { x : int }"),
        ("coercion", "(1 :> int)"),
        ("local-type", "let f (type a) x = x"),
        ("binding-operator", "let* x = 1 in x"),
        ("lazy", "lazy 1"),
        ("location", "__LINE__"),
        ("format", "Printf.printf \"%d\" 1"),
        ("definition", "let x = 1"),
        ("datatype", "type t = int"),
        ("external", "external id : 'a -> 'a = \"%identity\""),
    ];
    for (layer, source) in cases {
        let flags = ["check", "--lang", "minicaml", "--without", layer, "--error-format", "short"];
        let done = capture(&flags, source);
        let is_named = done.errors.contains(&format!("belongs to layer `{layer}`"));
        assert!(
            done.status == 1 && is_named && done.errors.lines().count() == 1,
            "{layer}: {done:?}"
        );
    }
}

#[test]
fn seeded_larger_sets_work_or_are_refused() {
    let (layers, mut random) = (layers(), fastrand::Rng::with_seed(7));
    let mut composes = || {
        let count = random.usize(3..7);
        works(&random.choose_multiple(layers.iter().map(String::as_str), count).join("+"))
    };
    let working = (0..400).filter(|_| composes()).count();
    assert!((20..380).contains(&working), "{working}");
}

#[test]
fn the_order_of_the_parts_does_not_matter() {
    let compile = |language| {
        output(&["--lang", language, "--to", "ppc"], "let f x = (x, 1) in if true then f else f")
    };
    assert_eq!(compile("lcpair+let+cond"), compile("cond+let+pair+lc"));
}

#[test]
fn a_composed_route_is_made_of_the_translators_of_the_parts() {
    let route = |from, to| {
        let listing = output(&["passes", "--lang", from, "--to", to], "");
        listing.lines().map(|line| line.split(' ').next().unwrap()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(route("stlc", "lc"), "resolve-names check-types erase-types");
    assert_eq!(route("lclet", "lc"), "resolve-names expand-let");
    assert_eq!(route("lcpairsum", "lc"), "resolve-names church-pairs church-sums");
    assert_eq!(route("lcpairsum", "lcpair"), "resolve-names church-sums");
    assert_eq!(route("pairsum", "lcsum"), "resolve-names church-pairs");
    assert_eq!(
        route("stlcpairsum+let", "lc"),
        "resolve-names check-types erase-types church-pairs church-sums expand-let"
    );
    assert_eq!(route("lcpair", "kernel"), "resolve-names lower-pairs lower-operators");
}
