//! An object as GNU assembly. No text of the user's gets in but as an escaped string or a cleaned
//! label.

use crate::mir::{Named, Operand};
use crate::object::{Datum, Label, Labels, Line, Note, Object, Origins};
use crate::{Architecture, Machine};
use nanoc_core::{Listing, Span};
use std::fmt::{self, Write};

pub fn print<A: Architecture>(
    object: &Object<A>,
    machine: &Machine,
    origins: Origins,
    with_runtime: bool,
    listing: &mut Listing,
) -> fmt::Result {
    let (statics, labels) = (&object.statics, &object.statics.labels);
    let text =
        || object.text.user.iter().chain(object.text.runtime.iter().filter(|_| with_runtime));
    let data =
        || statics.data.user.iter().chain(statics.data.runtime.iter().filter(|_| with_runtime));
    let in_text = text()
        .flat_map(|line| if let Line::Instruction(it) = line { it.mentions() } else { [None; 2] })
        .flatten();
    let in_data = data().filter_map(|datum| {
        if let Datum::Word(Operand::Address(label, _)) = datum { Some(*label) } else { None }
    });
    let mut shown: Vec<bool> = labels.names.iter().map(Option::is_some).collect();
    in_text.chain(in_data).for_each(|label| shown[label.0 as usize] = true);
    let define = |out: &mut String, label: Label| match shown[label.0 as usize] {
        true => writeln!(
            out,
            "{}{}:",
            if labels.names[label.0 as usize].is_some() { "\n" } else { "" },
            Named(label, labels)
        ),
        false => Ok(()),
    };

    writeln!(listing, "{}        .text", machine.directives)?;
    let mut notes =
        Notes { machine, labels, origins, files: Vec::new(), place: None, is_wanted: false };
    let mut origin = Span::default();
    for line in text() {
        origin = match line {
            Line::Note(Note::Origin(span)) => *span,
            Line::Align => Span::default(),
            _ => origin,
        };
        listing.mark(if matches!(line, Line::Instruction(_)) { origin } else { Span::default() });
        let out = &mut listing.text;
        match line {
            Line::Label(label) => define(out, *label)?,
            Line::Align if machine.code_alignment > 4 => {
                writeln!(out, "        .balign {}", machine.code_alignment)?
            }
            Line::Align => {}
            Line::Note(note) => notes.print(*note, out)?,
            Line::Instruction(instruction) => {
                out.push_str("        ");
                instruction.print(labels, out)?;
                out.push('\n');
            }
        }
    }
    listing.mark(Span::default());
    let out = &mut listing.text;
    let (word, align) = (machine.word, format!("        .balign {}\n", machine.word));
    if data().next().is_some() {
        write!(out, "\n        .data\n{align}")?;
    }
    for datum in data() {
        match datum {
            Datum::Label(label) => define(out, *label)?,
            Datum::Word(value) => writeln!(out, "        .{word}byte  {}", Named(*value, labels))?,
            Datum::Bytes(bytes) => {
                bytes
                    .chunks(64)
                    .try_for_each(|chunk| writeln!(out, "        .ascii  {}", quoted(chunk)))?;
                out.push_str(&align);
            }
        }
    }
    if with_runtime {
        write!(out, "\n        .bss\n{align}")?;
        for &(label, bytes) in &statics.zeroed {
            writeln!(out, "{}:\n        .zero   {}", Named(label, labels), bytes)?;
        }
        writeln!(out, "\n        .globl  {}", Named(statics.anchors.entry, labels))?;
        out.push_str("        .section .note.GNU-stack, \"\", @progbits\n");
    }
    Ok(())
}

/// Turns notes into the directives from which the assembler makes the tables for debuggers.
struct Notes<'a> {
    machine: &'a Machine,
    labels: &'a Labels,
    origins: Origins<'a>,
    files: Vec<&'a str>,
    place: Option<(usize, usize)>,
    /// Without `-g`, no function has a beginning, and origins are only for listings.
    is_wanted: bool,
}

impl Notes<'_> {
    fn print(&mut self, note: Note, out: &mut String) -> fmt::Result {
        let mut line = |text: String| writeln!(out, "        {text}");
        let (name, link) = (|label| Named(label, self.labels), self.machine.dwarf_registers[1]);
        match note {
            Note::Begin(label) => {
                self.is_wanted = true;
                line(format!(".type   {}, @function\n        .cfi_startproc", name(label)))
            }
            Note::End(label) => {
                line(format!(".cfi_endproc\n        .size   {0}, .-{0}", name(label)))
            }
            Note::Frame(0) => line(format!(".cfi_def_cfa_offset 0\n        .cfi_restore {link}")),
            Note::Frame(size) => line(format!(
                ".cfi_def_cfa_offset {size}\n        .cfi_offset {link}, -{}",
                self.machine.word
            )),
            Note::Origin(span) => {
                let Some(position) = self.origins.sources.position(span).filter(|_| self.is_wanted)
                else {
                    return Ok(());
                };
                let file = 1 + self
                    .files
                    .iter()
                    .position(|&it| it == position.file)
                    .unwrap_or(self.files.len());
                if file > self.files.len() {
                    self.files.push(position.file);
                    // The assembler would note the folder that it is run in.
                    let path = self.origins.folder.join(position.file);
                    line(format!(
                        ".file   {file} {}",
                        quoted(path.as_os_str().as_encoded_bytes())
                    ))?;
                }
                let is_new = self.place.replace((file, position.line)) != self.place;
                if is_new { line(format!(".loc    {file} {}", position.line)) } else { Ok(()) }
            }
        }
    }
}

fn quoted(bytes: &[u8]) -> String {
    let escaped = |&byte: &u8| match byte {
        b' '..=b'~' if byte != b'"' && byte != b'\\' => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", bytes.iter().map(escaped).collect::<String>())
}
