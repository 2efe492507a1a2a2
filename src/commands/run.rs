//! `nanoc run`.

use crate::arguments::{Engine, Run};
use crate::backend::{Backend, TextBackend};
use crate::console::{Console, Exit, REJECTED, RUN_TIME_ERROR, reason};
use crate::input::Input;
use crate::launch::{self, Launch, Script};
use crate::pipeline::Plan;
use crate::system::Host;
use nanoc_backends::{Backend as Machine, Output};
use nanoc_core::{Diagnostic, Language, Program};
use nanoc_languages::base::{Evaluator, Reason, Store, UNIT};
use std::io::ErrorKind;
use std::process::ExitStatus;

pub fn run(arguments: &Run, console: &mut Console) -> Result<(), Exit> {
    let (build, input) = (&arguments.build, Input::new(&arguments.build.source, console)?);
    let plan = plan(input.language, arguments).map_err(|error| console.usage(error))?;
    let mut inspector = plan.inspector(&build.inspection, console)?;
    inspector.watcher.iter_mut().for_each(|it| it.arguments = command_line(arguments));
    let backend = match plan.backend {
        Some(Backend::Machine(machine)) => machine,
        Some(Backend::Text(backend)) => {
            let text = plan.build(&input, build, Output::Assembly, &mut inspector, console)?;
            return Err(Exit(hand_to_runner(backend, &text, arguments, console)?));
        }
        None => {
            let program = plan.translate(&input, &mut inspector, console)?;
            return evaluate(&program, arguments, console);
        }
    };
    let engine = engine(backend, arguments).map_err(|error| console.usage(error))?;
    let executable = plan.build(&input, build, Output::Executable, &mut inspector, console)?;
    let status = match engine {
        None => execute(&[], &executable, arguments, console)?,
        Some(Engine::Qemu) => execute(backend.emulator, &executable, arguments, console)?,
        Some(Engine::Sim) => {
            let ended =
                backend.simulate(&executable, &mut Host::new(console, command_line(arguments)));
            let ended = ended.map_err(|crash| console.fail(0, crash))?;
            if arguments.stats {
                console.remark(format_args!("instructions: {}", ended.instructions));
            }
            ended.status
        }
    };
    Err(Exit(status))
}

fn plan(source: &'static Language, arguments: &Run) -> Result<Plan, Diagnostic> {
    let route = &arguments.build.route;
    // A language that reaches no machine is evaluated even where code could run natively.
    let host = Machine::all().into_iter().find(|it| {
        route.to.is_none() && it.is_native() && arguments.engine.is_none() && !arguments.stats
    });
    let native =
        host.and_then(|it| Plan::with_backend(source, route, Some(Backend::Machine(it))).ok());
    let plan = native.map_or_else(|| Plan::unpruned(source, route), Ok)?;
    match plan.backend {
        Some(Backend::Machine(_)) => Ok(plan),
        _ if arguments.engine.is_some() || arguments.stats => {
            Err(Diagnostic::error("`--engine` and `--stats` are for machine code")
                .help("add `--to ppc`"))
        }
        Some(Backend::Text(_)) => Ok(plan),
        None => plan.for_evaluation(route.level),
    }
    .and_then(|plan| plan.skipping(&route.skip))
}

/// What the program sees as its name and its arguments.
fn command_line(run: &Run) -> Vec<Vec<u8>> {
    let name = run.build.source.files.first().map_or("program".as_ref(), |path| path.as_os_str());
    std::iter::once(name)
        .chain(run.arguments.iter().map(AsRef::as_ref))
        .map(|it| it.as_encoded_bytes().to_vec())
        .collect()
}

fn evaluate(program: &Program, run: &Run, console: &mut Console) -> Result<(), Exit> {
    console.progress.end();
    let outcome =
        Evaluator::new(program, Store::default(), &mut Host::new(console, command_line(run))).map(
            |mut evaluator| {
                let shown = evaluator.evaluate_program().and_then(|result| {
                    if *result.kind() == UNIT { Ok(result) } else { evaluator.print_line(result) }
                });
                shown.map_err(|stop| evaluator.reason(stop))
            },
        );
    outcome.map_err(|error| console.usage(error))?.map(drop).map_err(|stop| stopped(stop, console))
}

/// Says why an evaluation has no value.
pub fn stopped(stop: Reason, console: &mut Console) -> Exit {
    match stop {
        Reason::Output(error) => return console.output_failed(&error),
        Reason::Exit(status) => return Exit(status),
        other => console.remark(other),
    }
    Exit(RUN_TIME_ERROR)
}

/// Nothing if the host runs the program itself.
fn engine(backend: &Machine, arguments: &Run) -> Result<Option<Engine>, Diagnostic> {
    let (emulator, path) = (backend.emulator[0], std::env::var_os("PATH").unwrap_or_default());
    let installed = std::env::split_paths(&path).any(|folder| folder.join(emulator).is_file());
    let chosen = match arguments.engine {
        None if arguments.stats => Engine::Sim,
        None if backend.is_native() => return Ok(None),
        None if !(installed && launch::suits_qemu()) && backend.is_simulated() => Engine::Sim,
        given => given.unwrap_or(Engine::Qemu),
    };
    match chosen {
        Engine::Qemu if arguments.stats => {
            Err(Diagnostic::error("only `--engine sim` counts instructions"))
        }
        Engine::Qemu if !installed => {
            Err(Diagnostic::error(format!("`{emulator}` is not on the PATH"))
                .help("install it (on Debian, the package qemu-user)"))
        }
        Engine::Sim if !backend.is_simulated() => {
            Err(Diagnostic::error(format!("there is no simulator for {}", backend.name)))
        }
        _ => Ok(Some(chosen)),
    }
}

fn execute(
    emulator: &[&str],
    executable: &[u8],
    arguments: &Run,
    console: &mut Console,
) -> Result<u8, Exit> {
    _ = console.output.flush();
    let (command_line, input) = (command_line(arguments), console.given_input);
    let ended = Launch { emulator, executable, command_line, input }.run().map_err(|error| {
        let help = (error.kind() == ErrorKind::PermissionDenied)
            .then(|| "set TMPDIR to a folder whose files may be executed".to_owned());
        let message = format!("cannot run the program: {}", reason(&error));
        console.fail(REJECTED, Diagnostic::error(message).maybe_help(help))
    })?;
    pass_on(ended, console)
}

fn hand_to_runner(
    backend: &TextBackend,
    text: &[u8],
    run: &Run,
    console: &mut Console,
) -> Result<u8, Exit> {
    let name = backend.name;
    let help = format!("`nanoc --to {name} -o program.{}` writes the program", backend.extension);
    let [runner, options @ ..] = backend.runner else {
        let error = Diagnostic::error(format!("the back end for {name} names no runner"));
        return Err(console.usage(error.help(help)));
    };
    let script = Script::new(text, backend.extension).map_err(|error| {
        let message = format!("cannot write a temporary file: {}", reason(&error));
        console.fail(REJECTED, Diagnostic::error(message))
    })?;
    _ = console.output.flush();
    match script.run(runner, options, &run.arguments, console.given_input) {
        Ok(ended) => pass_on(ended, console),
        Err(error) if error.kind() == ErrorKind::NotFound => {
            let error = Diagnostic::error(format!("`{runner}` is not on the PATH"));
            Err(console.usage(error.note(format!("it runs the programs for {name}")).help(help)))
        }
        Err(error) => {
            let message = format!("cannot run `{runner}`: {}", reason(&error));
            Err(console.fail(REJECTED, Diagnostic::error(message)))
        }
    }
}

/// Shows whatever was collected from a process, and returns its status.
fn pass_on(ended: std::process::Output, console: &mut Console) -> Result<u8, Exit> {
    console.print(ended.stdout)?;
    _ = console.errors.write_all(&ended.stderr);
    Ok(as_a_shell_sees(ended.status))
}

fn as_a_shell_sees(status: ExitStatus) -> u8 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return 128 + signal as u8;
    }
    status.code().unwrap_or(1) as u8
}
