//! A generated parser against Bison's C parser and, with `--features lalrpop`, against LALRPOP.
//! All get the same grammar and the same tokens, ready in memory. It needs `bison` and `cc`.

use nanoc_generated::statements::{self, Token};
use std::error::Error;
use std::process::Command;
use std::time::Instant;

#[cfg(feature = "lalrpop")]
lalrpop_util::lalrpop_mod!(table);
#[cfg(feature = "lalrpop")]
lalrpop_util::lalrpop_mod!(ascent);

type Outcome<T> = Result<T, Box<dyn Error>>;

/// Seconds, and the value of the parse.
type Run<'a> = &'a dyn Fn() -> Outcome<(f64, u64)>;

/// Expands `S` and `V` at random, into one letter for each token.
fn expand(form: &str, depth: u32, random: &mut fastrand::Rng, letters: &mut String) {
    for letter in form.chars() {
        let forms: &[&str] = match (letter, depth) {
            ('S', 0) => &["x=1;"],
            ('S', _) => &["x=V;", "x=V;", "rV;", "iV<V{SS}", "iV{S}e{SS}", "wV<V{SSS}"],
            ('V', 0) => &["x", "1"],
            ('V', _) => &["x", "x", "1", "1", "V+V", "V-V", "V*V", "-V", "(V)", "x(V)", "x(V,V)"],
            _ => {
                letters.push(letter);
                continue;
            }
        };
        expand(forms[random.usize(..forms.len())], depth.saturating_sub(1), random, letters);
    }
}

fn token((value, letter): (u64, char)) -> Token {
    use Token::*;
    let plain = [
        IF, ELSE, WHILE, RETURN, EQUAL, SEMICOLON, LBRACE, RBRACE, LESS, PLUS, MINUS, STAR, LPAREN,
        RPAREN, COMMA,
    ];
    let valued = if letter == '1' { NUMBER(value) } else { NAME(value) };
    "iewr=;{}<+-*(),".find(letter).map_or(valued, |it| plain[it])
}

fn command(words: &[&str]) -> Outcome<String> {
    let done = Command::new(words[0])
        .args(&words[1..])
        .output()
        .map_err(|why| format!("{}: {why}", words[0]))?;
    if done.status.success() {
        Ok(String::from_utf8(done.stdout)?)
    } else {
        Err(format!("{done:?}").into())
    }
}

fn timed(parse: impl Fn() -> Option<u64>) -> Outcome<(f64, u64)> {
    let started = Instant::now();
    let value = parse().ok_or("a syntax error")?;
    Ok((started.elapsed().as_secs_f64(), value))
}

fn main() -> Outcome<()> {
    let (mut letters, folder) = (String::new(), tempfile::tempdir()?);
    expand(&"S".repeat(100_000), 6, &mut fastrand::Rng::with_seed(1), &mut letters);
    let tokens: Vec<Token> = (0..).zip(letters.chars()).map(token).collect();
    std::env::set_current_dir(&folder)?;
    let rules = include_str!("../grammars/statements.y").split_once("%%").unwrap_or_default().1;
    let head = "%define api.pure\n%define api.value.type {uint64_t}\n%token NUMBER NAME IF ELSE WHILE RETURN";
    std::fs::write("parser.y", format!("{head}\n%%\nwhole: statements {{ result = $1; }}{rules}"))?;
    std::fs::write("driver.c", include_str!("driver.c"))?;
    std::fs::write("tokens", &letters)?;
    command(&["bison", "-o", "parser.c", "parser.y"])?;
    command(&["cc", "-O2", "-o", "bison", "driver.c"])?;

    let bison = || {
        let printed = command(&["./bison", &tokens.len().to_string()])?;
        let (seconds, value) = printed.split_once(' ').unwrap_or_default();
        Ok((seconds.parse()?, value.parse()?))
    };
    let input = || std::hint::black_box(&tokens).iter().copied();
    let parsers: &[(&str, Run)] = &[
        ("nanoc", &|| timed(|| statements::parse(input()).ok())),
        ("Bison, `cc -O2`", &bison),
        #[cfg(feature = "lalrpop")]
        ("LALRPOP, tables", &|| timed(|| table::StatementsParser::new().parse(input()).ok())),
        #[cfg(feature = "lalrpop")]
        ("LALRPOP, recursive ascent", &|| {
            timed(|| ascent::StatementsParser::new().parse(input()).ok())
        }),
    ];
    let (mut best, expected) = (vec![f64::MAX; parsers.len()], bison()?.1);
    for _ in 0..15 {
        for (best, (name, run)) in best.iter_mut().zip(parsers) {
            let (seconds, value) = run()?;
            if value != expected {
                return Err(format!("{name} computed another value").into());
            }
            *best = best.min(seconds);
        }
    }
    println!("| {} tokens | Time for each | nanoc's share of it |\n|---|---|---|", tokens.len());
    for (seconds, (name, _)) in best.iter().zip(parsers) {
        println!(
            "| {name} | {:.1} ns | {:.2} |",
            seconds * 1e9 / tokens.len() as f64,
            best[0] / seconds
        );
    }
    Ok(())
}
