//! The machine IR as text. A value that may point into the heap is `p3`, a float `f3`, and any other `v3`.

use super::*;
use crate::object::Labels;
use nanoc_core::Listing;
use std::fmt::{self, Display, Formatter, Write};

/// Something that can be displayed once labels have names.
pub struct Named<'a, T>(pub T, pub &'a Labels);

impl Display for BlockId {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "b{}", self.0)
    }
}

impl<V: Display> Display for Named<'_, Operand<V>> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Operand::Variable(variable) => variable.fmt(out),
            Operand::Constant(constant) => constant.fmt(out),
            Operand::Address(label, 0) => Named(*label, self.1).fmt(out),
            Operand::Address(label, offset) => write!(out, "{}{offset:+}", Named(*label, self.1)),
        }
    }
}

fn word(name: impl fmt::Debug) -> String {
    let mut text = String::new();
    for character in format!("{name:?}").chars() {
        text.extend((character.is_uppercase() && !text.is_empty()).then_some('_'));
        text.push(character.to_ascii_lowercase());
    }
    text
}

impl<V: Display + Clone> Display for Named<'_, &Instruction<V>> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Named(Instruction { result, operation, operands, .. }, labels) = self;
        let operands: Vec<String> =
            operands.iter().map(|it| Named(it.clone(), labels).to_string()).collect();
        let all = operands.join(", ");
        let test = |condition| format!("{}({})", word(condition), operands[..2].join(", "));
        let call = |callee| match callee {
            Callee::Direct(label) => format!("{}({all})", Named(label, labels)),
            Callee::Closure => format!("closure({all})"),
            Callee::System(Some(number)) => format!("system {number}({all})"),
            Callee::System(None) => format!("system({all})"),
        };
        let address = |first: usize, Mode { offset, shift }| {
            let index = operands.get(first + 1).map(|it| format!("+{it}*{}", 1 << shift));
            format!("[{}{}{offset:+}]", operands[first], index.unwrap_or_default())
        };
        result.iter().try_for_each(|result| write!(out, "{result} = "))?;
        match *operation {
            Operation::Binary(operator) => write!(out, "{} {all}", word(operator)),
            Operation::Choose(condition, yes, no) => {
                write!(out, "if {} then {yes} else {no}", test(condition))
            }
            Operation::Sum(mode) => write!(out, "address {}", address(0, mode)),
            Operation::Load(width, mode) => {
                write!(out, "load_{} {}", word(width), address(0, mode))
            }
            Operation::Store(width, mode) => {
                write!(out, "store_{} {}, {}", word(width), address(1, mode), operands[0])
            }
            Operation::Write(special) => write!(out, "{} = {all}", word(special)),
            Operation::Guard(condition, failure) => {
                write!(
                    out,
                    "guard {} else {}({})",
                    test(condition),
                    Named(failure, labels),
                    operands[2..].join(", ")
                )
            }
            Operation::Float(operator) => write!(out, "float_{} {all}", word(operator)),
            Operation::Allocate(bytes) => write!(out, "allocate {bytes}"),
            Operation::Call(callee) => write!(out, "call {}", call(callee)),
            Operation::Jump(block) => write!(out, "jump {block}({all})"),
            Operation::Branch(condition, yes, no) => {
                write!(out, "if {} then {yes} else {no}", test(condition))
            }
            Operation::Invoke(callee, next, catch) => {
                write!(out, "call {} then {next} catch {catch}", call(callee))
            }
            Operation::Table(first, count) => write!(out, "jump {first} + {all}, of {count}"),
            Operation::TailCall(callee) => write!(out, "tail_call {}", call(callee)),
            Operation::HeapTop => write!(out, "heap_top"),
            Operation::Opaque | Operation::Remember | Operation::Return | Operation::Raise => {
                write!(out, "{} {all}", word(operation))
            }
        }
    }
}

impl Function {
    pub fn name(&self, value: Value) -> String {
        let letter = match self.class(value) {
            Class::Root => 'p',
            Class::Float => 'f',
            Class::Word | Class::Integer | Class::Immediate | Class::Wide => 'v',
        };
        format!("{letter}{}", value.0)
    }

    pub fn list(&self, labels: &Labels, out: &mut Listing) -> fmt::Result {
        let function = self;
        // The builder leaves behind what it has fused into later instructions. Allocation drops that.
        let mut used = vec![false; function.classes.len()];
        let is_needed = |it: &Instruction, used: &[bool]| {
            !it.operation.is_pure() || it.result.is_none_or(|it| used[it.index()])
        };
        for instruction in
            function.order.iter().flat_map(|id| &function.blocks[id.index()].instructions).rev()
        {
            if is_needed(instruction, &used) {
                instruction.uses().for_each(|value| used[value.index()] = true);
            }
        }
        let name = |value| self.name(value);
        writeln!(out, "function {}", Named(function.label, labels))?;
        for &id in &function.order {
            let block = &function.blocks[id.index()];
            writeln!(
                out,
                "{id}({}):",
                block.parameters.iter().map(|&it| name(it)).collect::<Vec<_>>().join(", ")
            )?;
            for Instruction { result, operation, operands, origin } in
                block.instructions.iter().filter(|it| is_needed(it, &used))
            {
                let operands = operands.iter().map(|operand| operand.map(name)).collect();
                let named = Instruction {
                    result: result.map(name),
                    operation: *operation,
                    operands,
                    origin: *origin,
                };
                out.mark(*origin);
                writeln!(out, "  {}", Named(&named, labels))?;
                out.mark(Span::default());
            }
        }
        writeln!(out)
    }
}
