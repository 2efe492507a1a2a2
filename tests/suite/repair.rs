//! The benchmark of error repair: one token of a good program is damaged, and one error should show.
//! `cargo test --test suite repair -- --nocapture` prints the figure.

use nanoc::framework::{Language, Program};
use std::ops::Range;

const TOKEN: &str = r#"\(\*|\*\)|"([^"\\]|\\(?s:.))*"|'([^'\\]|\\[^']+|\\')'|[A-Za-z_][A-Za-z0-9_']*|[0-9][0-9A-Za-z_.]*|\[\||\|\]|;;|[-+*/<>=@^|&:.!~?]+|[!-~]"#;

fn tokens(text: &str) -> Vec<Range<usize>> {
    let mut depth = 0;
    let is_code = |token: &regex::Match| {
        depth += i32::from(token.as_str() == "(*") - i32::from(token.as_str() == "*)");
        depth == 0 && token.as_str() != "*)"
    };
    regex::Regex::new(TOKEN).unwrap().find_iter(text).filter(is_code).map(|it| it.range()).collect()
}

fn errors(text: &str) -> usize {
    let mut program = Program::new(Language::named("minicaml").unwrap());
    program.parse("damaged", text).unwrap_or_else(|error| program.report(error));
    program.take_diagnostics().len()
}

#[test]
fn one_damaged_token_gives_one_error() {
    let (mut damaged, mut single) = (0, 0);
    let files = ["core", "modules"]
        .iter()
        .flat_map(|it| std::fs::read_dir(format!("tests/minicaml/{it}")).unwrap());
    for path in files.map(|it| it.unwrap().path()).filter(|it| it.extension().unwrap() == "ml") {
        let text = std::fs::read_to_string(&path).unwrap();
        let (tokens, mut random) = (tokens(&text), fastrand::Rng::with_seed(text.len() as u64));
        assert_eq!(errors(&text), 0);
        for seed in crate::seeds() {
            let [place, other] = [(); 2].map(|()| random.choice(&tokens).unwrap().clone());
            let (end, new) =
                [(place.end, ""), (place.start, &text[other.clone()]), (place.end, &text[other])]
                    [seed as usize % 3];
            let count = errors(&format!("{} {new} {}", &text[..place.start], &text[end..]));
            if count > 1 {
                println!(
                    "{}:{}: {count} errors with `{new}` for `{}`",
                    path.display(),
                    text[..end].lines().count(),
                    &text[place.start..end]
                );
            }
            damaged += usize::from(count > 0);
            single += usize::from(count == 1);
        }
    }
    println!("{single} of {damaged} programs with a syntax error get exactly one");
    assert!(damaged > 500 && single * 100 >= damaged * 98);
}
