//! `nanoc man`: one manual page for all the commands.

use crate::arguments::Arguments;
use clap::{Command, CommandFactory};
use clap_mangen::Man;
use std::io::{self, Write};

const ENDING: &str = r".SH ENVIRONMENT
.TP
NO_COLOR
Turns colour off.
.TP
NANOC_SOLVER
The SMT\-LIB solver of the layer views, with its arguments.
.SH EXIT STATUS
.TP
0
Done, with or without warnings.
.TP
1
The input was rejected, or a file could not be read or written.
.TP
2
Wrong usage; from a program, a run\-time error.
.TP
70
A bug in nanoc or in an extension.
";

pub fn page() -> io::Result<Vec<u8>> {
    let (mut command, mut page) = (Arguments::command().disable_help_subcommand(true), Vec::new());
    command.build();
    let man = Man::new(command.clone());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_options_section(&mut page)?;
    man.render_extra_section(&mut page)?;
    writeln!(page, ".SH COMMANDS")?;
    command.get_subcommands().try_for_each(|it| describe(it, &mut page))?;
    page.write_all(ENDING.as_bytes())?;
    let text = String::from_utf8_lossy(&page)
        .replace(".SH EXTRA\nExamples:\n", ".SH EXAMPLES\n.nf\n")
        .replace(".SH COMMANDS", ".fi\n.SH COMMANDS");
    // Each section comes with the same two lines, which define an apostrophe.
    let is_repeated = |&(index, line): &(usize, &str)| {
        index > 1 && (line.starts_with(".ie ") || line.starts_with(".el "))
    };
    Ok(text
        .split_inclusive('\n')
        .enumerate()
        .filter(|it| !is_repeated(it))
        .flat_map(|it| it.1.bytes())
        .collect())
}

/// A command's own options: those that it shares with compiling have been described.
fn describe(command: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    if command.has_subcommands() {
        return command.get_subcommands().try_for_each(|it| describe(it, page));
    }
    let (shared, mut sections) = (Arguments::command(), Vec::new());
    let is_shared = |own: &clap::Arg| {
        own.get_id() == "help" || shared.get_arguments().any(|it| it.get_help() == own.get_help())
    };
    let man = Man::new(command.clone());
    man.render_description_section(&mut sections)?;
    writeln!(sections, ".PP")?;
    man.render_synopsis_section(&mut sections)?;
    Man::new(command.clone().mut_args(|it| if is_shared(&it) { it.hide(true) } else { it }))
        .render_options_section(&mut sections)?;
    writeln!(page, ".SS \"{}\"", command.get_bin_name().unwrap_or_default())?;
    let text = String::from_utf8_lossy(&sections);
    text.lines().filter(|it| !it.starts_with(".SH")).try_for_each(|it| writeln!(page, "{it}"))
}
