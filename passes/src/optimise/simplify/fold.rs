//! The results of primitives that are known before the program runs.

use super::*;
use nanoc_languages::base::TEXT;

/// Where the target is not known, only what is right on the narrowest one is folded.
pub const NARROWEST: u32 = 31;

/// Whether a primitive yields a float that was not there before.
pub fn makes_float(primitive: &Primitive) -> bool {
    primitive.result == Sort::Only(&FLOAT) && !matches!(primitive.meaning, Meaning::Query(_))
}

/// The variable whose block a term reads or tests, and does nothing else with.
pub fn only_read(program: &Program, term: Node) -> Option<Name> {
    let Compute { primitive, operands, .. } = program.get(term)?;
    let readers = ["field", "mutable_field", "tag", "is_immediate", "same"];
    let block = operands.first().filter(|_| readers.contains(&primitive.as_str()))?;
    program.get::<Variable>(*block).map(|it| it.name)
}

impl Simplifier<'_> {
    /// The maker of a block and its operands, if what that made immutable is still the same.
    fn unchanged(&self, block: Operand) -> Option<(Meaning, List<Node>)> {
        let (Operand::Name(name), (maker, operands)) = (block, self.source(block)?) else {
            return None;
        };
        let Facts { uses, reads, .. } = self.facts[name.index()];
        let is_safe =
            !self.blocks_may_change || uses <= reads || self.exception_number(block).is_some();
        is_safe.then_some((maker.meaning, operands))
    }

    /// The number of the exception that a constant block identifies.
    fn exception_number(&self, block: Operand) -> Option<i64> {
        let (_, operands) = self.source(block).filter(|it| it.0.name == "block")?;
        let [tag, _, number] = operands[..] else { return None };
        let value = |atom| self.constant(self.operand(atom)).map(|it| it.number());
        value(number).filter(|_| value(tag) == Some(tags::OBJECT))
    }

    /// Whether two operands are one value, as far as that is known of exceptions.
    fn are_same_exception(&self, [left, right]: [Operand; 2]) -> Option<bool> {
        let wanted = self.exception_number(right)?;
        let is_other_block = || self.source(left).is_some_and(|it| it.0.name == "block");
        let is_other = || is_other_block() || self.sort(left) == Sort::Only(&TEXT);
        self.exception_number(left).map(|it| it == wanted).or(is_other().then_some(false))
    }

    pub(super) fn fold(&mut self, primitive: &Primitive, operands: &[Operand]) -> Option<Operand> {
        let value = match (primitive.meaning, operands) {
            (Meaning::Select(kind, index), &[block]) if !kind.mutable => {
                let (_, fields) =
                    self.source(block).filter(|it| matches!(it.0.meaning, Meaning::Build(_)))?;
                return Some(self.operand(fields[index]));
            }
            (Meaning::Field, &[block, index]) => {
                let (maker, fields) = self
                    .unchanged(block)
                    .filter(|it| matches!(it.0, Meaning::Build(_) | Meaning::Block { .. }))?;
                let index = usize::try_from(self.constant(index)?.number()).ok()?
                    + usize::from(matches!(maker, Meaning::Block { .. }));
                return Some(self.operand(*fields.get(index)?));
            }
            (Meaning::Test(kind), &[tested]) => match self.sort(tested) {
                Sort::Only(known) => Value::from(known == kind),
                _ => return None,
            },
            (Meaning::Pure(_) | Meaning::Query(_), _) => match (primitive.name, operands) {
                ("tag", &[block]) => {
                    let (_, fields) =
                        self.unchanged(block).filter(|it| matches!(it.0, Meaning::Block { .. }))?;
                    return Some(self.operand(fields[0]));
                }
                ("rank", &[value]) if self.sort(value) == Sort::Only(&INTEGER) => {
                    return Some(value);
                }
                // In a program like OCaml's, a boolean is an integer too.
                ("same", &[left, right])
                    if self
                        .constant(left)
                        .zip(self.constant(right))
                        .is_some_and(|(left, right)| left.kind() != right.kind()) =>
                {
                    return None;
                }
                _ => self
                    .inspected(primitive, operands)
                    .map(Value::from)
                    .or_else(|| self.computed(primitive, operands))?,
            },
            _ => return None,
        };
        let integer =
            (*value.kind() == INTEGER).then(|| self.add(Integer { value: value.number() }));
        let boolean =
            (*value.kind() == BOOLEAN).then(|| self.add(Boolean { value: value.number() != 0 }));
        integer.or(boolean).map(Operand::Constant)
    }

    /// The outcome of a test, from the sort of its operand or from the same test on the way here.
    fn inspected(&self, primitive: &Primitive, operands: &[Operand]) -> Option<bool> {
        match (primitive.name, operands.first().map(|&it| self.sort(it))) {
            ("holds_float" | "holds_floats", _) if !self.has_floats => Some(false),
            ("same", _) if self.exception_number(operands[1]).is_some() => {
                self.are_same_exception([operands[0], operands[1]])
            }
            ("is_immediate", Some(Sort::Only(kind))) => Some(!kind.is_block()),
            ("holds_float", Some(Sort::Only(kind))) => Some(*kind == FLOAT),
            ("holds_floats", Some(Sort::Only(kind))) => {
                Some(*kind == nanoc_languages::base::FLOATS)
            }
            _ => self.outcomes.get(&self.test(primitive, operands)?).copied(),
        }
    }

    fn computed(&self, primitive: &Primitive, operands: &[Operand]) -> Option<Value> {
        let target = self.settings.integer_bits;
        let fits =
            |value: &Value| wrap(value.number(), target.unwrap_or(NARROWEST)) == value.number();
        let constant = |(&operand, sort): (&Operand, &Sort)| {
            self.constant(operand).filter(|it| fits(it) && sort.admits(it.kind()))
        };
        let values: List<Value> =
            operands.iter().zip(primitive.operands).map(constant).collect::<Option<_>>()?;
        match (primitive.meaning, &values[..]) {
            (Meaning::Pure(compute), _) => compute(&values).ok().filter(fits),
            (_, [value, by])
                if primitive.name == "lsr" && (1..NARROWEST.into()).contains(&by.number()) =>
            {
                Some(
                    (((value.number() as u64 & u64::MAX >> (64 - target?)) >> by.number()) as i64)
                        .into(),
                )
            }
            _ => None,
        }
    }

    /// For `%int_less(%int_compare(a, b), 0)` and its like, atoms for `a` and `b`.
    pub(super) fn compared(
        &mut self,
        primitive: &Primitive,
        operands: &[Operand],
    ) -> Option<List<Node>> {
        let &[order, zero] = operands else { return None };
        let is_test =
            primitive.name.starts_with("int_") && primitive.result == Sort::Only(&BOOLEAN);
        self.constant(zero).filter(|it| is_test && it.number() == 0)?;
        let (_, atoms) = self.source(order).filter(|it| it.0.name == "int_compare")?;
        for &atom in &atoms {
            if let Operand::Name(name) = self.operand(atom) {
                self.facts[name.index()].uses += 1;
            }
        }
        Some(atoms.into_iter().map(|atom| self.copy(atom)).collect())
    }
}
