//! Handlers of signals run at safe points, on every machine. The evaluator and the simulator refuse
//! them.

use crate::tools::{STRESS, TARGETS, Target, expect, needing, succeed};
use libtest_mimic::{Failed, Trial};
use std::process::Command;

const SOURCE: &str = r#"
let send signal = Unix.kill (Unix.getpid ()) signal
let soon every =
  ignore (Unix.setitimer ITIMER_REAL { it_value = 0.01; it_interval = every })
let stop () = ignore (Unix.setitimer ITIMER_REAL { it_value = 0.; it_interval = 0. })
let count = ref 0

(* A signal waits for the end of its own handler. *)
let () =
  let handler signal =
    Printf.printf "(%b" (signal = Sys.sigusr1);
    incr count;
    if !count = 1 then send signal;
    print_string ")"
  in
  assert (Sys.signal Sys.sigusr1 (Signal_handle handler) = Signal_default);
  send Sys.sigusr1;
  (match Sys.signal Sys.sigusr1 Signal_ignore with
   | Signal_handle former -> assert (former == handler)
   | _ -> assert false);
  send Sys.sigusr1;
  assert (Sys.signal Sys.sigusr1 Signal_default = Signal_ignore);
  (try Sys.set_signal Sys.sigkill Signal_ignore with Sys_error why -> print_string (" " ^ why));
  try Sys.set_signal 65 Signal_ignore with Invalid_argument _ -> print_string " unavailable"

let () =
  Sys.catch_break true;
  try send Sys.sigint with Sys.Break -> print_string " break"

(* The exception finds the handler and the variables of a loop that makes no call. *)
let () =
  Sys.set_signal Sys.sigalrm (Signal_handle (fun _ -> raise Exit));
  let turns = ref 0 and sum = ref 0. in
  try
    soon 0.;
    while true do
      turns := (!turns + 1) land 0xffff;
      sum := float !turns *. 2.
    done
  with Exit -> Printf.printf " %b" (!sum = float (2 * !turns))

(* A call that waits is interrupted. *)
let () =
  let source, _ = Unix.pipe () in
  try
    soon 0.;
    ignore (input_char (Unix.in_channel_of_descr source))
  with Exit -> print_string " interrupted"

(* Signals come during collections and raises, and their handlers allocate. *)
let () =
  let seen = ref [] in
  Sys.set_signal Sys.sigalrm (Signal_handle (fun _ -> seen := string_of_int 1 :: !seen));
  soon 0.001;
  while List.length !seen < 30 do
    let caught i = try if i land 1 = 0 then raise Exit else i with Exit -> i in
    let numbers = List.init 50 caught in
    assert (List.fold_left ( + ) 0 numbers = 1225)
  done;
  stop ();
  print_string " done"
"#;

const EXPECTED: &str = "(true)(true) Invalid argument unavailable break true interrupted done";

pub fn trials() -> Vec<Trial> {
    let trial = |target: &'static Target| {
        needing(target.runner(), format!("signals::{}", target.name), || on_machine(target))
    };
    let mut trials: Vec<Trial> = TARGETS.iter().map(trial).collect();
    trials.push(Trial::test("signals::are_refused_elsewhere", are_refused_elsewhere));
    trials
}

fn on_machine(target: &Target) -> Result<(), Failed> {
    [&["-O0"][..], STRESS[1]].iter().try_for_each(|way| {
        let executable = target.build(&[&["--lang", "minicaml"], *way].concat(), SOURCE)?;
        let words = [target.emulator, &[executable.to_str().unwrap()]].concat();
        expect(&succeed(Command::new(words[0]).args(&words[1..]))?, EXPECTED)
    })
}

fn are_refused_elsewhere() -> Result<(), Failed> {
    let ways: [&[&str]; 2] = [&["--to", "minicaml"], &["--to", "ppc", "--engine", "sim"]];
    ways.iter().try_for_each(|way| {
        let flags = [&["run", "--lang", "minicaml"], *way].concat();
        let errors = nanoc::capture(&flags, "let () = Sys.catch_break true").errors;
        if errors.contains("have no signals") { Ok(()) } else { Err(errors.into()) }
    })
}
