//! Any set of layers either works or is refused with a reason.

use crate::output;
use nanoc::capture;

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
    for (index, first) in layers.iter().enumerate() {
        for second in &layers[..index] {
            let composes = works(&format!("{first}+{second}"));
            assert!(
                composes || !over_expressions(first) || !over_expressions(second),
                "{first}+{second}"
            );
        }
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
