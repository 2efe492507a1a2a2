//! What variables stand for, and which of them the rebuilt program mentions.

use super::*;
use nanoc_languages::flow::sort_of_constant;

#[derive(Clone, Copy)]
pub enum Operand {
    Name(Name),
    Constant(Node),
}

/// A primitive with one or two variables or integers.
pub type Test = (*const Primitive, [Option<Result<Name, i64>>; 2]);

#[derive(Clone, Copy, Default)]
pub struct Facts {
    /// Never less than the number of uses.
    pub(super) uses: u32,
    /// How many of those only read a block, if it matters. The rest are never too few.
    pub(super) reads: u32,
    pub(super) mentioned: bool,
    pub(super) definition: Known,
}

#[derive(Clone, Copy, Default)]
pub enum Known {
    #[default]
    Nothing,
    Alias(Operand),
    Result(Node, &'static Primitive),
    /// With the index in `needed` of its group, and whether it is within another function.
    Function(Node, u32, bool),
    /// With the number of loops around it, and whether it is within a function.
    Continuation(Node, u32, bool),
    /// A continuation that only goes to one of two others, by its parameter.
    Fork(Name, Name),
}

impl Simplifier<'_> {
    pub(super) fn known(&self, name: Name) -> Known {
        self.facts[name.index()].definition
    }

    pub(super) fn define(&mut self, name: Name, definition: Known) {
        self.facts[name.index()].definition = definition;
        self.touched.extend((self.facts[name.index()].uses == 0).then_some(name));
    }

    pub(super) fn alias(&mut self, name: Name, operand: Operand) {
        if let Operand::Name(other) = operand {
            self.facts[other.index()].uses += self.facts[name.index()].uses;
            self.facts[other.index()].reads += self.facts[name.index()].reads;
        }
        self.define(name, Known::Alias(operand));
        self.changes += 1;
    }

    /// An alias that takes the place of one use of `operand`.
    pub(super) fn substitute(&mut self, name: Name, operand: Operand) {
        self.alias(name, operand);
        if let Operand::Name(other) = operand {
            self.facts[other.index()].uses -= 1;
        }
    }

    pub(super) fn operand(&self, atom: Node) -> Operand {
        match self.get(atom).map(|Variable { name }| (name, self.known(name))) {
            Some((_, Known::Alias(operand))) => operand,
            Some((name, _)) => Operand::Name(name),
            None => Operand::Constant(atom),
        }
    }

    pub(super) fn target(&self, name: Name) -> Name {
        if let Known::Alias(Operand::Name(other)) = self.known(name) { other } else { name }
    }

    /// The primitive that an operand is the result of, with the atoms that it was given.
    pub(super) fn source(&self, operand: Operand) -> Option<(&'static Primitive, List<Node>)> {
        let Operand::Name(name) = operand else { return None };
        let Known::Result(node, primitive) = self.known(name) else { return None };
        Some((primitive, self.read::<Compute>(node).operands))
    }

    pub(super) fn constant(&self, operand: Operand) -> Option<Value> {
        let Operand::Constant(node) = operand else { return None };
        let integer = self.get(node).map(|Integer { value }| value.into());
        integer.or(self.get(node).map(|Boolean { value }| value.into()))
    }

    pub(super) fn sort(&self, operand: Operand) -> Sort {
        match operand {
            Operand::Constant(node) => sort_of_constant(self, node),
            Operand::Name(name) => match self.known(name) {
                Known::Result(_, primitive) => primitive.result,
                Known::Function(..) => Sort::Only(&FUNCTION),
                _ => Sort::Any,
            },
        }
    }

    /// What to remember the outcome of a primitive by, if it always comes out the same.
    pub(super) fn test(&self, primitive: &Primitive, operands: &[Operand]) -> Option<Test> {
        let is_test = matches!(primitive.meaning, Meaning::Pure(_))
            && !primitive.partial
            && primitive.result == Sort::Only(&BOOLEAN);
        let mut keys = Some([None; 2]).filter(|_| is_test && self.typed && operands.len() <= 2)?;
        for (key, operand) in keys.iter_mut().zip(operands) {
            *key = Some(match *operand {
                Operand::Name(name) => Ok(name),
                Operand::Constant(node) => Err(self.get::<Integer>(node)?.value),
            });
        }
        Some((primitive, keys))
    }

    pub(super) fn mention(&mut self, name: Name) -> Name {
        let mentioned = std::mem::replace(&mut self.facts[name.index()].mentioned, true);
        if let (false, Known::Function(function, group, _)) = (mentioned, self.known(name)) {
            self.needed[group as usize].push(function);
        }
        name
    }

    /// The atoms for the new form of `node`.
    pub(super) fn mention_all(&mut self, node: Node, atoms: &[Node]) -> List<Node> {
        self.origin = self.span(node);
        let rebuild = |&atom| match self.operand(atom) {
            Operand::Constant(constant) if constant == atom => atom,
            Operand::Constant(constant) => self.copy(constant),
            Operand::Name(name) => {
                let name = self.mention(name);
                if self.get(atom) == Some(Variable { name }) {
                    atom
                } else {
                    self.add(Variable { name })
                }
            }
        };
        atoms.iter().map(rebuild).collect()
    }
}
