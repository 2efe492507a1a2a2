//! Evaluates the program after each pass, to find the first that changes what it does.

use crate::console::{Console, Exit};
use crate::pipeline::{Plan, has_evaluator};
use crate::system::Host;
use nanoc_core::{Diagnostic, Fault, Program, Severity, Step};
use nanoc_languages::base::{Evaluator, Reason, Store, UNIT};
use std::io::{IsTerminal, Read};
use std::sync::mpsc;
use std::time::{Duration, Instant};

#[derive(Clone)]
struct Behaviour {
    output: String,
    /// Its value, its exit status, or that it failed.
    ending: String,
}

pub struct Watcher {
    /// The plan, and whatever it takes after that to reach an evaluator.
    steps: Vec<Step>,
    pub arguments: Vec<Vec<u8>>,
    /// The first behaviour, and how long a later stage may take before it counts as endless.
    first: Option<(Behaviour, Duration)>,
}

impl Watcher {
    pub fn new(plan: &Plan) -> Result<Watcher, Diagnostic> {
        Ok(Watcher {
            steps: plan.clone().for_evaluation(0)?.steps,
            arguments: vec![b"program".to_vec()],
            first: None,
        })
    }

    pub fn check(
        &mut self,
        done: usize,
        program: &Program,
        console: &mut Console,
    ) -> Result<(), Exit> {
        let (pass, later) = (self.steps[done].pass, &self.steps[done + 1..]);
        if later.iter().any(|step| step.pass.is_check()) {
            return Ok(());
        }
        let mut copy = program.clone();
        for step in later.iter().filter(|step| !step.pass.is_optional()) {
            // A pass that fails here fails again when its turn comes, and is reported then.
            if has_evaluator(step.input).is_ok() {
                break;
            } else if !step.run(&mut copy, true) {
                return Ok(());
            }
        }
        let (input, arguments, started) =
            (replayable_input(console), self.arguments.clone(), Instant::now());
        let (sender, receiver) = mpsc::channel();
        std::thread::spawn(move || sender.send(Fault::catch(|| observe(&copy, &input, arguments))));
        let now = match receiver.recv_timeout(self.first.as_ref().map_or(Duration::MAX, |it| it.1))
        {
            Ok(Ok(behaviour)) => behaviour,
            Ok(Err(Fault(why))) => {
                Behaviour { output: String::new(), ending: format!("breaks the evaluator ({why})") }
            }
            Err(_) => Behaviour { output: String::new(), ending: "does not end".to_owned() },
        };
        let (before, _) = self
            .first
            .get_or_insert((now.clone(), Duration::from_secs(5) + 50 * started.elapsed()));
        // An encoding may turn a pair into a function.
        let is_encoded = before.ending.starts_with("gives") && now.ending.contains("<fun>");
        let difference =
            match before.output.lines().zip(now.output.lines()).position(|(old, new)| old != new) {
                _ if before.ending != now.ending && !is_encoded => format!(
                    "before it the program {}, and after it the program {}",
                    before.ending, now.ending
                ),
                _ if before.output == now.output => return Ok(()),
                line => {
                    let line = line
                        .unwrap_or(before.output.lines().count().min(now.output.lines().count()));
                    let [old, new] =
                        [&*before, &now].map(|it| it.output.lines().nth(line).unwrap_or_default());
                    format!("line {} of the output was {old:?}, and is now {new:?}", line + 1)
                }
            };
        let message =
            format!("pass `{}` ({}) changed the program's behaviour", pass.name, pass.site);
        Err(console.fail(0, Diagnostic::new(Severity::Bug, message).note(difference)))
    }
}

/// All the standard input. It is kept for the next evaluation, and for the real run.
fn replayable_input(console: &mut Console) -> Vec<u8> {
    if console.given_input.is_none() && !std::io::stdin().is_terminal() {
        let mut bytes = Vec::new();
        _ = std::io::stdin().read_to_end(&mut bytes);
        console.given_input = Some(bytes.leak());
    }
    console.given_input.unwrap_or_default().to_vec()
}

fn observe(program: &Program, input: &[u8], arguments: Vec<Vec<u8>>) -> Behaviour {
    let (mut output, mut errors) = (Vec::new(), std::io::sink());
    let mut console = Console::new(None, &mut output, &mut errors);
    console.given_input = Some(input);
    let ending = Evaluator::new(program, Store::default(), &mut Host::new(&mut console, arguments))
        .map(|mut evaluator| {
            match evaluator.evaluate_program().map_err(|stop| evaluator.reason(stop)) {
                Ok(value) if *value.kind() != UNIT => format!("gives {value}"),
                Ok(_) | Err(Reason::Exit(0)) => "ends".to_owned(),
                Err(Reason::Exit(status)) => format!("exits with {status}"),
                Err(_) => "fails".to_owned(),
            }
        });
    let ending = ending.unwrap_or_else(|why| format!("cannot be evaluated ({why})"));
    Behaviour { output: String::from_utf8_lossy(&output).into_owned(), ending }
}
