//! Code that makes, tests and takes apart values.

use super::layout::{TAG_MASK, immediate, tag};
use super::{Unit, low};
use crate::mir::Operand::Constant;
use crate::mir::{Arithmetic, Builder, Condition, Operand, Operation, Width};
use nanoc_core::{List, Position};
use nanoc_languages::base::{BOOLEAN, FLOAT, INTEGER, Kind, Meaning, Primitive, Sort};

/// A function that is being built.
pub struct Emitter<'a, 'u> {
    pub unit: &'a mut Unit<'u>,
    pub builder: Builder,
}

impl Emitter<'_, '_> {
    pub fn runtime(&mut self, name: &str, arguments: &[Operand]) -> Operand {
        let routine = self.unit.runtime.routine(name);
        low::invoke(self.unit, &mut self.builder, routine, arguments)
    }

    pub fn field(&mut self, block: Operand, index: i32) -> Operand {
        self.builder
            .compute(Operation::Load(Width::Word, self.unit.machine.bytes(1) * index), &[block])
    }

    /// Allocates blocks with so many fields all at once, so that they can point to each other.
    pub fn allocate(&mut self, tag: Operand, sizes: &[usize]) -> List<Operand> {
        let machine = self.unit.machine;
        let bytes = machine.bytes(sizes.len() + sizes.iter().sum::<usize>()) as u32;
        self.unit.largest_allocation = self.unit.largest_allocation.max(bytes);
        let (first, mut offset) = (self.builder.compute(Operation::Allocate(bytes), &[]), 0);
        let carve = |&size: &usize| {
            let block = self.builder.binary(Arithmetic::Add, first, Constant(offset));
            offset += i64::from(machine.bytes(size + 1));
            let header = self.header(tag, size);
            self.builder
                .perform(Operation::Store(Width::Word, -machine.bytes(1)), &[block, header]);
            self.builder.root(block)
        };
        sizes.iter().map(carve).collect()
    }

    pub fn header(&mut self, tag: Operand, size: usize) -> Operand {
        self.builder.binary(Arithmetic::Add, tag, self.builder.constant((size as i64) << 10 | 2))
    }

    /// A constant block if it can be one, and otherwise a new one.
    pub fn block(&mut self, tag: Operand, fields: &[Operand], mutable: bool) -> Operand {
        let header = self.header(tag, fields.len());
        let constant =
            (!mutable || fields.is_empty()).then(|| self.unit.pool.block(header, fields));
        constant.flatten().unwrap_or_else(|| {
            let block = self.allocate(tag, &[fields.len()])[0];
            self.initialise(block, fields);
            block
        })
    }

    pub fn initialise(&mut self, block: Operand, fields: &[Operand]) {
        for (index, &field) in fields.iter().enumerate() {
            self.builder.perform(
                Operation::Store(Width::Word, self.unit.machine.bytes(index)),
                &[block, field],
            );
        }
    }

    pub fn primitive(
        &mut self,
        primitive: &Primitive,
        mut operands: List<Operand>,
        position: Option<Position>,
    ) -> Operand {
        let result = match primitive.meaning {
            Meaning::Build(kind) if !kind.is_block() => Constant(immediate(kind, 0)),
            Meaning::Build(kind) => self.block(Constant(tag(kind)), &operands, kind.mutable),
            Meaning::Block { mutable } => {
                let tag = self.runtime("constructor_tag", &operands[..1]);
                self.block(tag, &operands[1..], mutable)
            }
            Meaning::Select(_, index) => self.field(operands[0], index as i32),
            Meaning::Test(kind) => {
                let (found, wanted) = match kind.is_block() {
                    true => (self.tag_of(operands[0], Sort::Like(kind)), tag(kind)),
                    false => (operands[0], immediate(kind, 0)),
                };
                let truth = self.builder.compare(Condition::Equal, found, Constant(wanted));
                self.runtime("boolean", &[truth])
            }
            _ => {
                operands.extend(primitive.partial.then(|| self.unit.pool.site(position, "")));
                if primitive.result == Sort::Only(&FLOAT) {
                    let float = self
                        .allocate(Constant(tag(&FLOAT)), &[8 / self.unit.machine.word as usize])[0];
                    operands.insert(0, float);
                    self.runtime(&format!("primitive_{}", primitive.name), &operands);
                    return float;
                }
                self.runtime(&format!("primitive_{}", primitive.name), &operands)
            }
        };
        if primitive.result.kinds().any(Kind::is_block) {
            self.builder.root(result)
        } else {
            result
        }
    }

    /// One if a boolean is true, and otherwise zero.
    pub fn truth(&mut self, boolean: Operand) -> Operand {
        self.builder.compare(Condition::NotEqual, boolean, Constant(immediate(&BOOLEAN, 0)))
    }

    /// The tag of a value that is known to be of a sort.
    fn tag_of(&mut self, value: Operand, sort: Sort) -> Operand {
        if sort.kinds().all(|kind| kind.is_block() && *kind != nanoc_languages::base::BLOCK) {
            let header = self.field(value, -1);
            self.builder.binary(Arithmetic::And, header, Constant(TAG_MASK))
        } else {
            self.runtime("tag_of", &[value])
        }
    }

    fn masked(&mut self, value: Operand, mask: i64, condition: Condition, wanted: i64) -> Operand {
        let bits = self.builder.binary(Arithmetic::And, value, Constant(mask));
        self.builder.compare(condition, bits, Constant(wanted))
    }

    /// Stops the program unless a value is of a sort.
    pub fn expect(&mut self, value: Operand, sort: Sort, position: Option<Position>) {
        let routine = self.unit.runtime.routine("mismatch");
        let failure = self.unit.runtime.label(&mut self.unit.pool, routine);
        let blame = [value, self.unit.pool.site(position, sort.description())];
        let kinds: List<&Kind> = sort.kinds().collect();
        let fits = match kinds[..] {
            [only] if *only == INTEGER => self.masked(value, 1, Condition::NotEqual, 0),
            [only] if !only.is_block() => {
                self.masked(value, TAG_MASK | 3, Condition::Equal, immediate(only, 0))
            }
            _ => {
                if kinds.iter().all(|kind| kind.is_block()) {
                    let is_pointer = self.masked(value, 3, Condition::Equal, 0);
                    self.builder.guard(is_pointer, failure, &blame);
                }
                let found = self.tag_of(value, sort);
                let tests = kinds
                    .iter()
                    .map(|kind| self.builder.compare(Condition::Equal, found, Constant(tag(kind))));
                let tests: List<Operand> = tests.collect();
                tests
                    .into_iter()
                    .fold(Constant(0), |any, test| self.builder.binary(Arithmetic::Or, any, test))
            }
        };
        self.builder.guard(fits, failure, &blame);
    }
}
