//! An outside solver, over SMT-LIB. It is started when it is first needed, and at most once.
//!
//! Every value is an integer to it. A constructor is an unknown function with a tag and its selectors.

use super::logic::{Atom, Formula, Function, Term, Terms};
use crate::solve::plan::Operation;
use nanoc_languages::matching::Head;
use nanoc_languages::prelude::deep;
use rustc_hash::FxHashMap;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(10);

/// Follows each answer, so that its end is known.
const END: &str = "nanoc-end";

struct Process {
    child: Child,
    questions: Sender<String>,
    answers: Receiver<String>,
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

#[derive(Default)]
pub struct Solver(Option<Result<Process, String>>);

pub enum Answer {
    Unsatisfiable,
    /// The value of each term.
    Model(Vec<i128>),
    Unknown,
}

fn start() -> Result<Process, String> {
    let chosen = std::env::var("NANOC_SOLVER").ok().filter(|it| !it.trim().is_empty());
    let commands =
        chosen.as_deref().map_or(vec!["z3 -in", "cvc5 --incremental --lang smt2"], |it| vec![it]);
    let spawn = |command: &str| {
        let mut words = command.split_whitespace();
        let mut command = Command::new(words.next()?);
        command
            .args(words)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .ok()
    };
    let missing = if chosen.is_some() {
        "the solver of `NANOC_SOLVER` could not be started"
    } else {
        "no solver is installed"
    };
    let mut child = commands.into_iter().find_map(spawn).ok_or(missing)?;
    let ((mut input, output), (questions, asked), (answering, answers)) = (
        child.stdin.take().zip(child.stdout.take()).ok_or(missing)?,
        channel::<String>(),
        channel(),
    );
    // Neither pipe may hold up the compiler.
    std::thread::spawn(move || asked.iter().try_for_each(|text| input.write_all(text.as_bytes())));
    std::thread::spawn(move || {
        BufReader::new(output).lines().map_while(Result::ok).try_for_each(|it| answering.send(it))
    });
    Ok(Process { child, questions, answers })
}

impl Solver {
    /// An error says why there is no solver, from then on.
    pub fn check(&mut self, terms: &Terms, formula: &Formula) -> Result<Answer, String> {
        let answer = self.solve(script(terms, formula), terms.all.len());
        answer.inspect_err(|why| self.0 = Some(Err(why.clone())))
    }

    /// A model of the last formula in which these terms are small, and so easier to read.
    pub fn smaller(&mut self, terms: &Terms, numbers: &[Term]) -> Option<Vec<i128>> {
        let bounds: String =
            numbers.iter().map(|it| format!("(assert (<= (- 9) t{it} 9))\n")).collect();
        match self
            .solve(bounds + "(check-sat)", terms.all.len())
            .inspect_err(|why| self.0 = Some(Err(why.clone())))
        {
            Ok(Answer::Model(values)) => Some(values),
            _ => None,
        }
    }

    fn solve(&mut self, question: String, term_count: usize) -> Result<Answer, String> {
        let garbled = || "the solver gave an answer that makes no sense".to_owned();
        match self.ask(question)?.trim() {
            "unsat" => return Ok(Answer::Unsatisfiable),
            "unknown" => return Ok(Answer::Unknown),
            "sat" => {}
            _ => return Err(garbled()),
        }
        let names: String = (0..term_count).map(|it| format!(" t{it}")).collect();
        let answer = self
            .ask(format!("(get-value (0{names}))"))?
            .replace("(- ", "-")
            .replace(['(', ')'], " ");
        let values: Result<Vec<i128>, _> =
            answer.split_whitespace().skip(3).step_by(2).map(str::parse).collect();
        values.ok().filter(|it| it.len() == term_count).map(Answer::Model).ok_or_else(garbled)
    }

    fn ask(&mut self, question: String) -> Result<String, String> {
        let Process { questions, answers, .. } =
            self.0.get_or_insert_with(start).as_ref().map_err(String::clone)?;
        _ = questions.send(format!("{question}\n(echo \"{END}\")\n"));
        let (deadline, mut answer) = (Instant::now() + PATIENCE, String::new());
        loop {
            match answers.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(line) if line.contains(END) => return Ok(answer),
                Ok(line) if answer.len() < 1 << 24 => answer += &(line + "\n"),
                Ok(_) | Err(RecvTimeoutError::Timeout) => {
                    return Err("the solver gave no answer within ten seconds".to_owned());
                }
                Err(RecvTimeoutError::Disconnected) => {
                    return Err("the solver has stopped".to_owned());
                }
            }
        }
    }
}

fn script(terms: &Terms, formula: &Formula) -> String {
    let mut text = "(reset)\n(set-option :produce-models true)\n(set-logic ALL)\n(declare-fun tag (Int) Int)\n".to_owned();
    let mut numbers: FxHashMap<(Function, usize), usize> = FxHashMap::default();
    let mut declared = |text: &mut String, function: Function, arity: usize| {
        let fresh = numbers.len();
        *numbers.entry((function, arity)).or_insert_with(|| {
            *text += &format!("(declare-fun f{fresh} ({}) Int)\n", " Int".repeat(arity));
            fresh
        })
    };
    for (term, (function, arguments)) in terms.all.iter().enumerate() {
        let all: String = arguments.iter().map(|it| format!(" t{it}")).collect();
        let (mut tag, pair) = (None, || (arguments[0], arguments[1]));
        let value = match function {
            Function::Constructor(Head::Integer(value @ ..0)) => {
                format!("(- {})", value.unsigned_abs())
            }
            Function::Constructor(Head::Integer(value)) => value.to_string(),
            Function::Arithmetic(Operation::Add) => format!("(+{all})"),
            Function::Arithmetic(Operation::Subtract) => format!("(-{all})"),
            Function::Arithmetic(Operation::Multiply) => format!("(*{all})"),
            Function::Arithmetic(Operation::Quotient) => {
                format!("(ite (>= t{0} 0) (div{all}) (- (div (- t{0}) t{1})))", pair().0, pair().1)
            }
            Function::Maximum => format!("(ite (>={all}){all})"),
            _ => {
                let number = *tag.insert(declared(&mut text, function.clone(), arguments.len()));
                if arguments.is_empty() {
                    format!("f{number}")
                } else {
                    format!("(f{number}{all})")
                }
            }
        };
        text += &format!("(define-fun t{term} () Int {value})\n");
        if let Some((head, tag)) = terms.head(term).zip(tag) {
            text += &format!("(assert (= (tag t{term}) {tag}))\n");
            for (index, part) in arguments.iter().enumerate() {
                let selector = declared(&mut text, Function::Part(head.clone(), index), 1);
                text += &format!("(assert (= (f{selector} t{term}) t{part}))\n");
            }
        }
    }
    text += "(assert ";
    write(formula, &mut text);
    text + ")\n(check-sat)"
}

fn write(formula: &Formula, text: &mut String) {
    let atom = |sign: &str, left: &Term, right: &Term| format!("({sign} t{left} t{right})");
    let (opening, parts) = match formula {
        Formula::Is(Atom::Equal(left, right), holds) => {
            return *text += &atom(if *holds { "=" } else { "distinct" }, left, right);
        }
        Formula::Is(Atom::Less(left, right), holds) => {
            return *text += &atom(if *holds { "<" } else { ">=" }, left, right);
        }
        Formula::All(parts) => ("(and true true", parts),
        Formula::Any(parts) => ("(or false false", parts),
    };
    *text += opening;
    for part in parts.iter() {
        text.push(' ');
        deep(|| write(part, text));
    }
    text.push(')');
}
