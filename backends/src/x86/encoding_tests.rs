//! Every form of instruction, with every register in each of its places.

use super::instruction::Instruction::*;
use super::instruction::*;
use crate::object::Label;
use crate::regalloc::Register;

fn all_forms(far: &[Label], start: Label) -> Vec<Instruction> {
    let conditions = || (0..16).map(Flags);
    let mut forms: Vec<Instruction> =
        conditions().map(Some).chain([None]).map(|it| Jump(it, start, Reach::Near)).collect();
    let mut constants: Vec<Immediate> =
        [0, 1, -1, 127, 128, -128, -129, i32::MAX, i32::MIN].map(|it| Immediate(None, it)).into();
    constants.extend(far.iter().map(|&label| Immediate(Some(label), -8)));
    for number in 0..16 {
        let [a, b, c] = [number, (number * 5 + 3) % 16, 15 - number].map(Register);
        let [x, y, z] = [a, b, c].map(|it| Register(it.0 + 32));
        let index = (c != super::STACK).then_some((c, number % 4));
        let mut memories = Vec::new();
        for &value in &constants {
            let parts = [(Some(b), None), (Some(b), index), (None, index), (None, None)];
            memories.extend(parts.map(|(base, index)| {
                Location::Memory(Memory { displacement: value, base, index })
            }));
            forms.extend(ARITHMETIC.iter().map(|&code| ArithmeticImmediate(code, a, value)));
            forms.extend([
                SetLow(a, value),
                Constant(SET, Location::Register(a), value),
                MultiplyImmediate(a, b, value.1),
            ]);
        }
        for &memory in &memories {
            forms.extend(LOADS.iter().chain(FROM_FLOATS).map(|&code| Load(code, a, memory)));
            forms.extend(STORES.iter().map(|&code| Store(code, memory, a)));
            forms.extend(FLOATS.iter().map(|&code| Load(code, x, memory)));
            forms.extend(FLOAT_STORES.iter().map(|&code| Store(code, memory, x)));
            forms
                .extend(CONSTANTS.iter().map(|&code| Constant(code, memory, Immediate(None, 200))));
            forms.extend(INDIRECT.iter().map(|&code| Unary(code, memory)));
        }
        let (whole, float) = (Location::Register(b), Location::Register(y));
        forms.extend(ARITHMETIC.iter().map(|&code| Arithmetic(code, a, b)));
        forms.extend(
            SHIFTS.iter().flat_map(|&code| [None, Some(1), Some(63)].map(|by| Shift(code, a, by))),
        );
        forms.extend(UNARY.iter().chain(INDIRECT).map(|&code| Unary(code, whole)));
        forms.extend(FLOATS.iter().map(|&code| Load(code, x, float)));
        forms.extend(TO_FLOATS.iter().map(|&code| Load(code, x, whole)));
        forms.extend(FROM_FLOATS.iter().map(|&code| Load(code, a, float)));
        forms.extend(conditions().map(|it| MoveIf(it, a, b)));
        forms.extend([
            Load(IMUL, a, whole),
            Store(MOVE, whole, a),
            Store(TEST, whole, a),
            Constant(TEST_BYTE, whole, Immediate(None, 3)),
        ]);
        forms.extend([SetWide(a, -0x1234_5678_9abc), MultiplyAdd(x, y, z)]);
    }
    forms.extend(conditions().map(Some).chain([None]).map(|it| Jump(it, start, Reach::Far)));
    forms.extend(FIXED.iter().map(|&code| Fixed(code)).chain([Call(start)]));
    forms.insert(0, Jump(None, start, Reach::Fixed));
    forms
}

#[test]
fn every_form_matches_binutils() {
    crate::binutils::compare(&super::MACHINE, "x86_64", &[], all_forms);
}
