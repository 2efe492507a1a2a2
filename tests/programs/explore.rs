//! The page of `nanoc explore` in headless Chromium. `explore.js` is added to it and plays the user.

use crate::tools::{needing, succeed};
use libtest_mimic::{Failed, Trial};
use std::process::Command;

pub fn trials() -> Vec<Trial> {
    vec![needing(&["chromium"], "explore::page".to_owned(), page)]
}

fn page() -> Result<(), Failed> {
    let folder = tempfile::tempdir()?;
    let hostile = "</script><img src=x><!-- /* DATA */ é𝒳";
    let functions: String = (0..3000).map(|it| format!("let f{it} x = x + {it}\n")).collect();
    let source = format!(
        "let rec sum = function [] -> 0 | x :: rest -> String.length \"{hostile}\" + x * x + sum rest\n{functions}let () = print_int (sum [f7 (read_int ())])"
    );
    let page = nanoc::capture(&["explore", "--lang", "minicaml", "--to", "ppc"], &source).output;
    let (path, script) = (folder.path().join("page.html"), include_str!("explore.js"));
    std::fs::write(&path, page.replace("</body>", &format!("<script>{script}</script></body>")))?;
    let mut chromium = Command::new("timeout");
    chromium.args([
        "120",
        "chromium",
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
    ]);
    chromium.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--window-size=1400,900",
    ]);
    // As root, Chromium starts only without its sandbox.
    chromium.args((succeed(Command::new("id").arg("-u"))?.trim() == "0").then_some("--no-sandbox"));
    chromium.arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
    let document = succeed(chromium.arg("--dump-dom").arg(format!("file://{}", path.display())))?;
    match document.split_once("<title>").and_then(|it| it.1.split_once("</title>")) {
        Some(("passed", _)) => Ok(()),
        title => Err(format!("the page ended with the title {:?}", title.map(|it| it.0)).into()),
    }
}
