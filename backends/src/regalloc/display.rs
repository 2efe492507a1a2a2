//! Allocated functions as text.

use super::{Allocated, Move, Place, Register, Step};
use crate::mir::Named;
use crate::object::Labels;
use nanoc_core::{Listing, Span};
use std::fmt::{self, Display, Formatter, Write};

impl Display for Register {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}", if self.is_float() { 'f' } else { 'r' }, self.0 % 32)
    }
}

impl Display for Place {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Place::Register(register) => register.fmt(out),
            Place::Slot(slot) => write!(out, "slot{slot}"),
            Place::FloatSlot(slot) => write!(out, "float_slot{slot}"),
        }
    }
}

impl Allocated {
    pub fn list(&self, labels: &Labels, out: &mut Listing) -> fmt::Result {
        let function = self;
        writeln!(out, "function {}", Named(function.label, labels))?;
        for (index, stretch, step) in function
            .stretches
            .iter()
            .flat_map(|it| (0..).zip(&it.steps).map(move |(index, step)| (index, it, step)))
        {
            if index == 0 {
                writeln!(out, "{}:", stretch.block)?;
            }
            match step {
                Step::Enter => write!(out, "  enter")?,
                Step::Leave => write!(out, "  leave")?,
                Step::Move(Move { to, from }) => write!(out, "  {to} = {}", Named(*from, labels))?,
                Step::Do(instruction, roots) => {
                    out.mark(instruction.origin);
                    write!(out, "  {}", Named(instruction, labels))?;
                    let registers = (0..32).filter(|number| roots.registers >> number & 1 == 1);
                    let places = registers
                        .map(Register)
                        .map(Place::Register)
                        .chain(roots.slots.ones().map(|it| Place::Slot(it as u32)));
                    for (index, place) in places.enumerate() {
                        write!(out, "{} {place}", if index == 0 { "  roots" } else { "," })?;
                    }
                }
            }
            out.mark(Span::default());
            writeln!(out)?;
        }
        writeln!(out)
    }
}
