//! An object as GNU assembly. No text of the user's gets in but as an escaped string or a cleaned
//! label.

use crate::mir::{Named, Operand};
use crate::object::{Datum, Label, Line, Object};
use crate::{Architecture, Machine};
use std::fmt::{self, Write};

pub fn print<A: Architecture>(
    object: &Object<A::Instruction>,
    machine: &Machine,
    with_runtime: bool,
    out: &mut String,
) -> fmt::Result {
    let (statics, labels) = (&object.statics, &object.statics.labels);
    let text =
        || object.text.user.iter().chain(object.text.runtime.iter().filter(|_| with_runtime));
    let data =
        || statics.data.user.iter().chain(statics.data.runtime.iter().filter(|_| with_runtime));
    let in_text = text()
        .filter_map(|line| if let Line::Instruction(it) = line { A::mentions(it) } else { None });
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

    out.push_str("        .text\n");
    for line in text() {
        match line {
            Line::Label(label) => define(out, *label)?,
            Line::Instruction(instruction) => {
                out.push_str("        ");
                A::print(instruction, labels, out)?;
                out.push('\n');
            }
        }
    }
    let (word, align) = (machine.word, format!("        .balign {}\n", machine.word));
    if data().next().is_some() {
        write!(out, "\n        .data\n{align}")?;
    }
    for datum in data() {
        match datum {
            Datum::Label(label) => define(out, *label)?,
            Datum::Word(value) => writeln!(out, "        .{word}byte  {}", Named(*value, labels))?,
            Datum::Bytes(bytes) => {
                bytes.chunks(64).try_for_each(|chunk| ascii(out, chunk))?;
                out.push_str(&align);
            }
        }
    }
    if with_runtime {
        write!(out, "\n        .bss\n{align}")?;
        for &(label, bytes) in &statics.zeroed {
            writeln!(out, "{}:\n        .zero   {}", Named(label, labels), bytes.max(word))?;
        }
        writeln!(out, "\n        .globl  {}", Named(statics.anchors.entry, labels))?;
        out.push_str("        .section .note.GNU-stack, \"\", @progbits\n");
    }
    Ok(())
}

fn ascii(out: &mut String, bytes: &[u8]) -> fmt::Result {
    out.push_str("        .ascii  \"");
    for &byte in bytes {
        match byte {
            b' '..=b'~' if byte != b'"' && byte != b'\\' => out.push(byte.into()),
            _ => write!(out, "\\{byte:03o}")?,
        }
    }
    out.write_str("\"\n")
}
