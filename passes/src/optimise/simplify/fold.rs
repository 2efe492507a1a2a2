//! The results of primitives that are known before the program runs.

use super::*;

/// Where the target is not known, only what is right on the narrowest one is folded.
pub const NARROWEST: u32 = 31;

/// Whether a primitive yields a float that was not there before.
pub fn makes_float(primitive: &Primitive) -> bool {
    primitive.result == Sort::Only(&FLOAT) && !matches!(primitive.meaning, Meaning::Query(_))
}

impl Simplifier<'_> {
    pub(super) fn fold(&mut self, primitive: &Primitive, operands: &[Operand]) -> Option<Operand> {
        let value = match (primitive.meaning, operands) {
            (Meaning::Select(kind, index), &[block]) if !kind.mutable => {
                let (_, fields) =
                    self.source(block).filter(|it| matches!(it.0.meaning, Meaning::Build(_)))?;
                return Some(self.operand(fields[index]));
            }
            (Meaning::Field, &[block, index]) => {
                let (maker, fields) = self.source(block).filter(|it| {
                    matches!(it.0.meaning, Meaning::Build(_) | Meaning::Block { .. })
                })?;
                let index = usize::try_from(self.constant(index)?.number()).ok()?
                    + usize::from(matches!(maker.meaning, Meaning::Block { .. }));
                return Some(self.operand(*fields.get(index)?));
            }
            (Meaning::Test(kind), &[tested]) => match self.sort(tested) {
                Sort::Only(known) => Value::from(known == kind),
                _ => return None,
            },
            (Meaning::Pure(_) | Meaning::Query(_), _) => match (primitive.name, operands) {
                ("tag", &[block]) => {
                    let (_, fields) = self
                        .source(block)
                        .filter(|it| matches!(it.0.meaning, Meaning::Block { .. }))?;
                    return Some(self.operand(fields[0]));
                }
                ("rank", &[value]) if self.sort(value) == Sort::Only(&INTEGER) => {
                    return Some(value);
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
