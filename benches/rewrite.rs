//! One rewriting pass over a million nodes, as a translator and by hand over boxed enums.
//!
//! The pass turns `double e` into `e * 2`, and one node in fifty is a `double`.

use nanoc::framework::{Language, Route};
use nanoc::languages::{expr, lc};
use nanoc::prelude::*;
use std::hint::black_box;
use std::time::Instant;

layer! {
    /// `double e`.
    language double: lc;

    class Double: Expr { operand: Expr }
}

/// The pass as its author would write it.
#[translator(double -> lc)]
fn expand_double(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Double { operand } => quote!(cx, "$operand * 2"),
    }
}

/// Each node has a span, as those of the framework have.
#[derive(Clone, PartialEq)]
struct Boxed(Form, (u32, u32));

#[derive(Clone, PartialEq)]
enum Form {
    Integer(i64),
    Negate(Box<Boxed>),
    Double(Box<Boxed>),
    Add(Box<Boxed>, Box<Boxed>),
    Multiply(Box<Boxed>, Box<Boxed>),
    Apply(Box<Boxed>, Box<Boxed>),
}

/// The usual way: a function from the old tree to a new one.
fn rebuild(Boxed(form, span): &Boxed) -> Box<Boxed> {
    let form = match form {
        Form::Integer(value) => Form::Integer(*value),
        Form::Negate(operand) => Form::Negate(rebuild(operand)),
        Form::Double(operand) => {
            Form::Multiply(rebuild(operand), Box::new(Boxed(Form::Integer(2), *span)))
        }
        Form::Add(left, right) => Form::Add(rebuild(left), rebuild(right)),
        Form::Multiply(left, right) => Form::Multiply(rebuild(left), rebuild(right)),
        Form::Apply(left, right) => Form::Apply(rebuild(left), rebuild(right)),
    };
    Box::new(Boxed(form, *span))
}

/// The least that a pass can do: it changes the tree in place, so the old one is lost.
fn mutate(Boxed(form, span): &mut Boxed) {
    match form {
        Form::Integer(_) => {}
        Form::Negate(operand) => mutate(operand),
        Form::Add(left, right) | Form::Multiply(left, right) | Form::Apply(left, right) => {
            mutate(left);
            mutate(right);
        }
        Form::Double(operand) => {
            mutate(operand);
            if let Form::Double(operand) = std::mem::replace(form, Form::Integer(0)) {
                *form = Form::Multiply(operand, Box::new(Boxed(Form::Integer(2), *span)));
            }
        }
    }
}

fn generate(random: &mut fastrand::Rng, nodes: usize) -> Box<Boxed> {
    let form = match (nodes, random.u32(..100)) {
        (1, choice) => Form::Integer(choice.into()),
        (_, 0..4) => Form::Double(generate(random, nodes - 1)),
        (2, _) => Form::Negate(generate(random, 1)),
        (_, choice) => {
            let left = random.usize(1..nodes - 1);
            [Form::Add, Form::Multiply, Form::Apply][choice as usize % 3](
                generate(random, left),
                generate(random, nodes - 1 - left),
            )
        }
    };
    Box::new(Boxed(form, (0, 0)))
}

fn convert(program: &mut Program, Boxed(form, _): &Boxed) -> Node {
    let mut both = |left, right| (convert(program, left), convert(program, right));
    match form {
        Form::Integer(value) => program.add(Integer { value: *value }),
        Form::Negate(operand) | Form::Double(operand) => {
            let operand = convert(program, operand);
            if let Form::Negate(_) = form {
                program.add(expr::Negate { operand })
            } else {
                program.add(Double { operand })
            }
        }
        Form::Add(left, right) => {
            let (left, right) = both(left, right);
            program.add(expr::Add { left, right })
        }
        Form::Multiply(left, right) => {
            let (left, right) = both(left, right);
            program.add(expr::Multiply { left, right })
        }
        Form::Apply(function, argument) => {
            let (function, argument) = both(function, argument);
            program.add(lc::Apply { function, argument })
        }
    }
}

fn program(language: &str, tree: &Boxed) -> Program {
    let mut program = Program::new(Language::named(language).unwrap());
    program.root = convert(&mut program, tree);
    program
}

fn main() {
    let route =
        Route::new(Language::named("double").unwrap(), &[Language::named("lc").unwrap()], 0)
            .unwrap();
    let step = route.steps().last().unwrap();
    println!(
        "{:>10} {:>12} {:>12} {:>12} {:>18}",
        "nodes", "translator", "rebuilt", "in place", "translator/rebuilt"
    );
    for nodes in [1_000_000, 10_000_000] {
        let tree = generate(&mut fastrand::Rng::with_seed(1), nodes);
        let mut times: [Vec<f64>; 3] = Default::default();
        for round in 0..9 {
            let (mut ours, mut copy) = (program("double", &tree), tree.clone());
            let mut time = |which: usize, start: Instant| {
                times[which].push(start.elapsed().as_secs_f64() * 1e9 / nodes as f64)
            };
            let start = Instant::now();
            assert!(step.run(&mut ours, false));
            time(0, start);
            let start = Instant::now();
            let rebuilt = black_box(rebuild(&tree));
            time(1, start);
            let start = Instant::now();
            mutate(black_box(&mut copy));
            time(2, start);
            assert!(
                round > 0 || rebuilt == copy && ours.to_text() == program("lc", &rebuilt).to_text()
            );
        }
        let [ours, rebuilt, in_place] = times.map(|mut times| {
            times.sort_by(f64::total_cmp);
            times[times.len() / 2]
        });
        println!(
            "{nodes:>10} {ours:>9.1} ns {rebuilt:>9.1} ns {in_place:>9.1} ns {:>18.2}",
            ours / rebuilt
        );
    }
}
