//! The documentation is true: its commands print what it shows, and its sizes are those of the files.

use std::fs;
use std::path::PathBuf;

fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let docs = fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path());
    let paths = docs.filter(|it| it.extension().unwrap() == "md").chain(["README.md".into()]);
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
}

/// Splits at spaces outside single quotes.
fn words(command: &str) -> Vec<&str> {
    let parts = command.split('\'').enumerate();
    parts
        .flat_map(
            |(index, part)| {
                if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
            },
        )
        .collect()
}

fn printed(command: &str) -> String {
    let arguments =
        command.strip_prefix("nanoc ").or(command.strip_prefix("cargo run --release -- "));
    let done = nanoc::capture(&words(arguments.unwrap()), "");
    (done.errors + &done.output).trim_end().to_owned()
}

/// `NANOC_UPDATE=1` writes what they print into the pages.
#[test]
fn console_examples_print_what_they_show() {
    let mut count = 0;
    for (path, page) in pages() {
        let block = |block: &str| match block.split_once('\n') {
            Some(("console", body)) => {
                let commands =
                    body.lines().filter_map(|it| it.strip_prefix("$ ")).inspect(|_| count += 1);
                format!(
                    "console\n{}",
                    commands.map(|it| format!("$ {it}\n{}\n", printed(it))).collect::<String>()
                )
            }
            Some(("mermaid", body)) => {
                let command = body.lines().next().unwrap();
                format!("mermaid\n{command}\n{}\n", printed(command.trim_start_matches("%% ")))
            }
            _ => block.to_owned(),
        };
        let current = page.split("```").map(block).collect::<Vec<_>>().join("```");
        if std::env::var_os("NANOC_UPDATE").is_some() {
            fs::write(&path, &current).unwrap();
        } else if let Some((shown, now)) = page.lines().zip(current.lines()).find(|it| it.0 != it.1)
        {
            panic!("{} shows\n{shown}\nwhere nanoc prints\n{now}", path.display());
        }
    }
    assert!(count >= 10);
}

#[test]
fn grammars_that_are_shown_are_files_that_the_tests_use() {
    let page = fs::read_to_string("docs/grammars.md").unwrap();
    assert!(page.contains(&fs::read_to_string("syntax/generated/grammars/calculator.y").unwrap()));
}

#[test]
fn layers_that_are_shown_are_files_that_the_tests_use() {
    let files = fs::read_dir("examples/layers").unwrap().map(|it| it.unwrap().path());
    let texts: Vec<String> = files.map(|it| fs::read_to_string(it).unwrap()).collect();
    for (path, page) in pages() {
        for shown in page.split("```").filter_map(|it| it.strip_prefix("layer\n")) {
            assert!(texts.iter().any(|it| it == shown), "{}:\n{shown}", path.display());
        }
    }
}

#[test]
fn the_table_of_sizes_is_current() {
    let page = fs::read_to_string("docs/extending.md").unwrap();
    let table = page.split("## Sizes").nth(1).unwrap();
    let rows: Vec<&str> =
        table.lines().filter(|line| line.starts_with('|') && line.contains(".rs")).collect();
    assert!(rows.len() >= 7);
    for row in rows {
        let cells: Vec<&str> = row.split('|').map(str::trim).collect();
        let lines = |path| {
            fs::read_to_string(path).unwrap().lines().filter(|line| !line.trim().is_empty()).count()
        };
        assert_eq!(
            cells[3].split('`').skip(1).step_by(2).map(lines).sum::<usize>().to_string(),
            cells[2],
            "{row}"
        );
    }
}

#[test]
fn each_example_prints_what_its_first_line_says() {
    for path in fs::read_dir("examples").unwrap().map(|entry| entry.unwrap().path()) {
        // These have tests of their own.
        if ["views", "layers", "README.md"].iter().any(|it| path.ends_with(it))
            || path.join("Cargo.toml").exists()
        {
            continue;
        }
        // A folder is one program, whose promise is in `main.ml`.
        let files: Vec<_> = fs::read_dir(&path)
            .map_or(vec![path.clone()], |all| all.map(|it| it.unwrap().path()).collect());
        let files: Vec<&str> = files.iter().map(|it| it.to_str().unwrap()).collect();
        let text = fs::read_to_string(&path).or(fs::read_to_string(path.join("main.ml"))).unwrap();
        let promised =
            text.lines().next().unwrap().split_once("Prints ").unwrap().1.trim_end_matches(" *)");
        for target in [&[][..], &["--to", "ppc"]] {
            assert_eq!(
                crate::output(&[&["run"], &files[..], target].concat(), "").trim_end(),
                promised
            );
        }
    }
}

#[test]
fn the_manual_page_is_current() {
    let page = crate::output(&["man"], "");
    if std::env::var_os("NANOC_UPDATE").is_some() {
        fs::write("docs/nanoc.1", &page).unwrap();
    }
    assert!(
        page.contains(".SS \"nanoc grammar check\"")
            && page == fs::read_to_string("docs/nanoc.1").unwrap()
    );
}
