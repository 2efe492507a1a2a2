//! The places of calls, as constants for `runtime/src/library/internal/backtrace.ml`.

use super::Unit;
use super::statics::Pool;
use super::terms::Lowering;
use crate::mir::Function;
use crate::mir::Operand::{Address, Constant};
use crate::object::Word;
use crate::places::{Atlas, Place, Places};
use nanoc_languages::closed::Code;
use nanoc_languages::flow::Call;
use nanoc_languages::prelude::*;
use nanoc_languages::primitive::Traced;
use rustc_hash::FxHashMap;

/// Makes a block for the place of each call, if the program keeps backtraces.
pub fn describe_calls(unit: &mut Unit, program: &Program, user: &[Function]) -> Option<Places> {
    let (label, unknown) = (unit.places?, Traced::default());
    let atlas = Atlas::new(program.sources(), program.fact().unwrap_or(&unknown));
    let mut blocks = FxHashMap::default();
    let instructions = user.iter().flat_map(Function::ordered).flat_map(|it| &it.1.instructions);
    for call in instructions.filter(|it| it.operation.is_call()) {
        let make = || atlas.place(call.origin).and_then(|place| block(&mut unit.pool, &place));
        blocks.entry(call.origin).or_insert_with(make);
    }
    Some(Places::new(label, blocks))
}

fn block(pool: &mut Pool, place: &Place) -> Option<Word> {
    let texts = [&place.definition, place.file].map(|it| pool.string(it.as_bytes()));
    let numbers = [place.line, place.first, place.last].map(|it| Constant(2 * it as i64 + 1));
    let fields = [&texts[..], &numbers].concat();
    let record_header = Constant((fields.len() as i64) << 10 | 2);
    match pool.block(record_header, &fields)? {
        Address(label, offset) => Some(Word::Address(label, offset)),
        _ => None,
    }
}

impl Lowering<'_, '_> {
    /// Whether a function is known never to return. A tail call of it would save nothing, and take
    /// the most telling line out of the backtrace.
    pub(super) fn only_raises(&self, function: Node) -> bool {
        /// How many tail calls are followed.
        const DEEPEST: usize = 3;
        let code_of = |function| {
            let node = self.names.callees.get(&self.program.get::<Variable>(function)?.name)?;
            self.program.get::<Code>(*node)
        };
        let next = |code: &Code| code_of(self.program.get::<Call>(code.body)?.function);
        let mut codes = std::iter::successors(code_of(function), next).take(DEEPEST);
        codes.any(|code| self.names.uses[code.exits[0].index()] == 0 && !self.is_own(code.body))
    }

    fn is_own(&self, node: Node) -> bool {
        self.program.sources().is_own(self.program.span(node))
    }
}
