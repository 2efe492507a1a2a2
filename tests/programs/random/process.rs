//! Runs programs that may be wrong: one that never ends or never stops printing is cut short.

use std::ffi::OsStr;
use std::io::{Read, Seek};
use std::process::{Command, Stdio};

/// Processor time, so a busy machine makes no difference, and blocks of output.
const LIMITED: &str = "ulimit -t 20; ulimit -f 65536; ulimit -c 0; exec \"$@\"";

/// How the shell says that a file is still open for writing, as it is for a moment in a process
/// that another thread is starting.
const BUSY: &str = "Text file busy";

/// What a command prints, or else that with the way in which it failed.
pub fn output_of(words: &[impl AsRef<OsStr>]) -> Result<String, String> {
    loop {
        let mut file = tempfile::tempfile().unwrap();
        let mut command = Command::new("sh");
        command.args(["-c", LIMITED, "sh"]).args(words);
        // OCaml's compiler is faster if it collects less.
        command.env("OCAMLRUNPARAM", "s=1M,o=1000");
        let done = command.stdin(Stdio::null()).stdout(file.try_clone().unwrap()).output().unwrap();
        let mut bytes = Vec::new();
        file.rewind().and_then(|()| file.read_to_end(&mut bytes)).unwrap();
        let output = String::from_utf8_lossy(&bytes).into_owned();
        let errors = String::from_utf8_lossy(&done.stderr);
        if done.status.success() {
            return Ok(output);
        } else if !errors.contains(BUSY) {
            return Err(format!("{output}[{}] {errors}", done.status));
        }
    }
}
