//! Links `runtime/src/multiply_add.low` into the programs that may need it.

use super::Unit;
use crate::mir::Operand::Address;
use crate::object::{Label, Substitute};

/// Called for each fused multiply-add in the program.
pub fn provide_substitute(unit: &mut Unit) {
    if !unit.machine.may_lack_multiply_add || unit.pool.anchors.multiply_add.is_some() {
        return;
    }
    let routine = unit.runtime.routine("multiply_add");
    unit.pool.anchors.multiply_add = Some(Substitute {
        routine: unit.runtime.label(&mut unit.pool, routine),
        stub: unit.pool.labels.named("runtime.multiply_add_stub"),
        operands: words(unit, "runtime.multiply_add_operands", 3),
        is_needless: words(unit, "runtime.has_multiply_add", 1),
        decided: unit.pool.labels.local(),
    });
}

fn words(unit: &mut Unit, name: &str, count: u32) -> Label {
    match unit.pool.zeroed(name, count * unit.machine.word) {
        Address(label, _) => label,
        _ => nanoc_core::fault("a zeroed area has no address"),
    }
}
