//! Code that makes, tests and takes apart values.

use super::layout::{TAG_MASK, tag};
use super::wide::Unboxed;
use super::{Unit, low};
use crate::mir::Operand::{Address, Constant};
use crate::mir::{Arithmetic, Builder, Class, Condition, Operand, Value, Width};
use nanoc_core::{List, Position};
use nanoc_languages::base::{BOOLEAN, FLOAT, FUNCTION, INTEGER, Kind, Meaning, Primitive, Sort};
use nanoc_languages::base::{UNIT, tags};
use nanoc_languages::primitive::{DISGUISE, GLOBAL, SET_GLOBAL};
use rustc_hash::FxHashMap;

/// The most fields in a mutable block that is static. Every collection looks at them all.
const LARGEST_STATIC: usize = 16;

/// A function that is being built.
pub struct Emitter<'a, 'u> {
    pub unit: &'a mut Unit<'u>,
    pub builder: Builder,
    /// The wide integers that have no box, by their low words.
    pub wides: FxHashMap<Value, Unboxed>,
}

impl Emitter<'_, '_> {
    pub fn runtime(&mut self, name: &str, arguments: &[Operand]) -> Operand {
        let routine = self.unit.runtime.routine(name);
        low::invoke(self.unit, &mut self.builder, routine, arguments)
    }

    pub fn immediate(&self, kind: &Kind, payload: i64) -> Operand {
        Constant(self.unit.convention.immediate(kind, payload))
    }

    pub fn address(&mut self, block: Operand, index: i32) -> Operand {
        self.builder.binary(
            Arithmetic::Add,
            block,
            Constant((self.unit.machine.bytes(1) * index).into()),
        )
    }

    pub fn field(&mut self, block: Operand, index: i32) -> Operand {
        let address = self.address(block, index);
        self.builder.load(Width::Word, address)
    }

    pub fn write(&mut self, block: Operand, index: i32, value: Operand) {
        let address = self.address(block, index);
        self.builder.store(Width::Word, address, value)
    }

    /// Changes a field of a block that may be old, so through the write barrier.
    fn set_field(&mut self, block: Operand, index: usize, value: Operand) -> Operand {
        let slot = self.address(block, index as i32);
        self.runtime("assign", &[block, slot, value]);
        self.immediate(&UNIT, 0)
    }

    pub fn boxed(&mut self, value: Operand) -> Operand {
        match self.builder.class(value) {
            Class::Float => self.boxed_float(value),
            Class::Wide => self.boxed_wide(value),
            _ => value,
        }
    }

    fn boxed_float(&mut self, value: Operand) -> Operand {
        let block = self.allocate(Constant(tag(&FLOAT)), &[8 / self.unit.machine.word as usize])[0];
        self.builder.store(Width::Float, block, value);
        block
    }

    pub fn unboxed(&mut self, float: Operand) -> Operand {
        if self.builder.class(float) == Class::Float {
            float
        } else {
            let block = self.boxed(float);
            self.builder.load(Width::Float, block)
        }
    }

    /// Allocates blocks with so many fields all at once, so that they can point to each other.
    pub fn allocate(&mut self, tag: Operand, sizes: &[usize]) -> List<Operand> {
        let bytes = self.unit.machine.bytes(sizes.len() + sizes.iter().sum::<usize>());
        let (first, mut offset) = (self.builder.allocate(bytes as u32), 0);
        let carve = |&size: &usize| {
            let (block, header) = (self.address(first, offset), self.header(tag, size));
            offset += size as i32 + 1;
            self.write(block, -1, header);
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
        let is_single =
            self.builder.runs_once && fields.len() <= LARGEST_STATIC && !self.unit.sees_deaths;
        let is_root = if mutable { is_single } else { self.is_changing_constant(tag, fields) };
        if is_root && !fields.is_empty() && header.variable().is_none() {
            let block = Address(
                self.unit.pool.mutable(&[&[header], fields].concat()),
                self.unit.machine.bytes(1),
            );
            (0..)
                .zip(fields)
                .filter(|it| it.1.variable().is_some())
                .for_each(|(index, &field)| self.write(block, index, field));
            return block;
        }
        let constant =
            (!mutable || fields.is_empty()).then(|| self.unit.pool.block(header, fields));
        constant.flatten().unwrap_or_else(|| {
            let block = self.allocate(tag, &[fields.len()])[0];
            self.initialise(block, fields);
            block
        })
    }

    /// A closure and the constructor of an exception never change, and the second must be unique.
    fn is_changing_constant(&self, its_tag: Operand, fields: &[Operand]) -> bool {
        self.unit.changes_constants
            && fields.iter().all(|it| it.variable().is_none())
            && ![tag(&FUNCTION), 4 * tags::OBJECT].map(Constant).contains(&its_tag)
    }

    pub fn initialise(&mut self, block: Operand, fields: &[Operand]) {
        (0..).zip(fields).for_each(|(index, &field)| self.write(block, index, field));
    }

    /// Reads a global, or writes it if a value is given.
    fn global(&mut self, number: Operand, value: Option<Operand>) -> Operand {
        let Constant(number) = number else {
            nanoc_core::fault("the number of a global is not a constant")
        };
        match (self.unit.pool.global(number >> 1, value.filter(|_| self.builder.runs_once)), value)
        {
            (Ok(constant), None) => return constant,
            (Err(label), None) => return self.field(Address(label, 0), 0),
            (Err(label), Some(value)) => self.write(Address(label, 0), 0, value),
            (Ok(_), Some(_)) => {}
        }
        self.immediate(&UNIT, 0)
    }

    pub fn primitive(
        &mut self,
        primitive: &Primitive,
        mut operands: List<Operand>,
        position: Option<Position>,
    ) -> Operand {
        if std::ptr::eq(primitive, &DISGUISE) {
            return operands[0];
        } else if let Some(result) = self.wide_primitive(primitive, &operands) {
            return result;
        }
        let convention = self.unit.convention;
        let wants_float = |index| {
            matches!(primitive.meaning, Meaning::Pure(_) | Meaning::Query(_) | Meaning::Effect(_))
                && primitive.sets.is_none()
                && primitive.operands.get(index) == Some(&Sort::Only(&FLOAT))
        };
        for (index, operand) in operands.iter_mut().enumerate() {
            *operand =
                if wants_float(index) { self.unboxed(*operand) } else { self.boxed(*operand) };
        }
        if let Some(index) = primitive.sets {
            return self.set_field(operands[0], index, operands[1]);
        }
        let class = self.result_class(primitive, &operands);
        let result = match primitive.meaning {
            _ if std::ptr::eq(primitive, &GLOBAL) || std::ptr::eq(primitive, &SET_GLOBAL) => {
                self.global(operands[0], operands.get(1).copied())
            }
            Meaning::Build(kind) if !kind.is_block() => self.immediate(kind, 0),
            Meaning::Build(kind) => {
                self.block(Constant(convention.tag(kind)), &operands, kind.mutable)
            }
            Meaning::Block { mutable } => {
                let tag = self.runtime("constructor_tag", &operands[..1]);
                self.block(tag, &operands[1..], mutable)
            }
            Meaning::Select(_, index) => self.field(operands[0], index as i32),
            Meaning::Test(kind) => {
                let (found, wanted) = match kind.is_block() {
                    true => (self.tag_of(operands[0], Sort::Like(kind)), convention.tag(kind)),
                    false => (operands[0], convention.immediate(kind, 0)),
                };
                let truth = self.builder.compare(Condition::Equal, found, Constant(wanted));
                self.runtime("boolean", &[truth])
            }
            _ => {
                operands.extend(primitive.partial.then(|| self.unit.pool.site(position, "")));
                let routine = self.unit.runtime.primitive(primitive);
                low::invoke(self.unit, &mut self.builder, routine, &operands)
            }
        };
        self.builder.declare(result, class)
    }

    fn result_class(&self, primitive: &Primitive, operands: &[Operand]) -> Class {
        // Code that cannot run may do arithmetic on other values, and that yields no integer.
        let fits = |(&operand, &sort): (&Operand, &Sort)| match operand {
            _ if sort != Sort::Only(&INTEGER) => true,
            Constant(word) => word & 1 == 1,
            _ => matches!(self.builder.class(operand), Class::Root | Class::Integer),
        };
        match primitive.result {
            Sort::Only(kind) if *kind == INTEGER => {
                match operands.iter().zip(primitive.operands).all(fits) {
                    true => Class::Integer,
                    false => Class::Immediate,
                }
            }
            Sort::Only(kind) if !kind.is_block() => Class::Immediate,
            Sort::Like(_) if !primitive.result.kinds().any(Kind::is_block) => Class::Immediate,
            _ => Class::Root,
        }
    }

    /// One if a boolean is true, and otherwise zero.
    pub fn truth(&mut self, boolean: Operand) -> Operand {
        self.builder.compare(Condition::NotEqual, boolean, self.immediate(&BOOLEAN, 0))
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
        let convention = self.unit.convention;
        let fits = match kinds[..] {
            [only] if *only == INTEGER || convention.numbers(only) => {
                self.masked(value, 1, Condition::NotEqual, 0)
            }
            [only] if !only.is_block() => {
                self.masked(value, TAG_MASK | 3, Condition::Equal, convention.immediate(only, 0))
            }
            _ => {
                if kinds.iter().all(|kind| kind.is_block()) {
                    let is_pointer = self.masked(value, 3, Condition::Equal, 0);
                    self.builder.guard(is_pointer, failure, &blame);
                }
                let found = self.tag_of(value, sort);
                let mut wanted: List<i64> = kinds.iter().map(|it| convention.tag(it)).collect();
                wanted.dedup();
                let tests = wanted
                    .into_iter()
                    .map(|tag| self.builder.compare(Condition::Equal, found, Constant(tag)));
                let tests: List<Operand> = tests.collect();
                tests
                    .into_iter()
                    .fold(Constant(0), |any, test| self.builder.binary(Arithmetic::Or, any, test))
            }
        };
        self.builder.guard(fits, failure, &blame);
    }
}
