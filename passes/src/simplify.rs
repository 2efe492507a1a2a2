//! Shrinking reductions, after Appel and Jim. Each makes the program smaller, so none can go wrong.
//!
//! `let fun f(x) -> r = let y = %add(x, 1) in jump r(y) in f(41) -> k` becomes `jump k(42)`.
//!
//! A round counts the uses of each variable, then rebuilds the program. A definition is rebuilt
//! after its scope, and only if the rebuilt scope still mentions it.

use nanoc_languages::base::{BOOLEAN, FUNCTION, INTEGER, Meaning, WellTyped, wrap};
use nanoc_languages::cps::{Function, Functions};
use nanoc_languages::flow::{
    Branch, Call, Compute, Continuation, Jump, Main, Table, sort_of_constant,
};
use nanoc_languages::prelude::*;

/// Later rounds find little, and a bound keeps the time linear.
const ROUNDS: usize = 6;

/// Where the target is not known, only what is right on the narrowest one is folded.
const NARROWEST: u32 = 31;

/// Inlines what is used once, folds constants and drops what is unused.
#[pass(cps, level = 1)]
pub fn simplify(program: &mut Program) -> Result<(), Diagnostic> {
    for _ in 0..ROUNDS {
        let mut facts = vec![Facts::default(); program.name_count()];
        for name in program.descendants(program.root).flat_map(|node| program.uses(node)) {
            facts[name.index()].uses += 1;
        }
        let Main { exits, body } = program.read(program.root);
        let typed = program.fact::<WellTyped>().is_some();
        let mut cx = Simplifier { program, facts, needed: Vec::new(), typed, changed: false };
        let body = cx.term(body);
        if !cx.changed {
            break;
        }
        program.root = program.add(Main { exits, body });
    }
    Ok(())
}

#[derive(Clone, Copy)]
enum Operand {
    Name(Name),
    Constant(Node),
}

#[derive(Clone, Copy, Default)]
struct Facts {
    /// Never less than the number of uses.
    uses: u32,
    /// Whether the rebuilt program mentions it.
    mentioned: bool,
    definition: Known,
}

#[derive(Clone, Copy, Default)]
enum Known {
    #[default]
    Nothing,
    Alias(Operand),
    Result(Node, &'static Primitive),
    /// With the index in `needed` of its group.
    Function(Node, usize),
    Continuation(Node),
}

struct Simplifier<'a> {
    program: &'a mut Program,
    facts: Vec<Facts>,
    /// For each enclosing group, the functions that are mentioned and not yet rebuilt.
    needed: Vec<Vec<Node>>,
    typed: bool,
    changed: bool,
}

holds_program!(mut Simplifier<'_>);

impl Simplifier<'_> {
    fn term(&mut self, node: Node) -> Node {
        deep(|| {
            if let Some(compute) = self.get(node) {
                self.compute(node, compute)
            } else if let Some(functions) = self.get(node) {
                self.functions(node, functions)
            } else if let Some(continuation) = self.get(node) {
                self.continuation(node, continuation)
            } else if let Some(jump) = self.get(node) {
                self.jump(node, jump)
            } else if let Some(table) = self.get(node) {
                self.table(node, table)
            } else if let Some(call) = self.get(node) {
                self.call(node, call)
            } else {
                self.branch(node, self.read(node))
            }
        })
    }

    fn compute(
        &mut self,
        node: Node,
        Compute { name, primitive, operands, body }: Compute,
    ) -> Node {
        let operation = Primitive::named(primitive);
        let values: List<Operand> = operands.iter().map(|&it| self.operand(it)).collect();
        let fitting =
            values.iter().zip(operation.operands).all(|(&it, sort)| sort.includes(self.sort(it)));
        if let Some(result) = fitting.then(|| self.fold(operation, &values)).flatten() {
            self.alias(name, result);
            return self.term(body);
        }
        self.facts[name.index()].definition = Known::Result(node, operation);
        let body = self.term(body);
        let harmless = (fitting || self.typed)
            && !operation.partial
            && !matches!(operation.meaning, Meaning::Effect(_));
        if harmless && !self.facts[name.index()].mentioned {
            return self.dropped(body);
        }
        let operands = self.mention_all(node, &operands);
        self.add(Compute { name, primitive, operands, body })
    }

    fn fold(&mut self, primitive: &Primitive, operands: &[Operand]) -> Option<Operand> {
        let bits = self.settings.integer_bits.unwrap_or(NARROWEST);
        let fits = |value: &Value| wrap(value.number(), bits) == value.number();
        let value = match (primitive.meaning, operands) {
            (Meaning::Select(kind, index), &[Operand::Name(block)]) if !kind.mutable => {
                let Known::Result(node, Primitive { meaning: Meaning::Build(_), .. }) =
                    self.known(block)
                else {
                    return None;
                };
                return Some(self.operand(self.read::<Compute>(node).operands[index]));
            }
            (Meaning::Field, &[Operand::Name(block), index]) => {
                let Known::Result(
                    node,
                    Primitive {
                        meaning: meaning @ (Meaning::Build(_) | Meaning::Block { .. }),
                        ..
                    },
                ) = self.known(block)
                else {
                    return None;
                };
                let index = usize::try_from(self.constant(index)?.number()).ok()?
                    + usize::from(matches!(meaning, Meaning::Block { .. }));
                return Some(self.operand(*self.read::<Compute>(node).operands.get(index)?));
            }
            (Meaning::Test(kind), &[tested]) => match self.sort(tested) {
                Sort::Only(known) => Value::from(known == kind),
                _ => return None,
            },
            (Meaning::Pure(compute), _) => {
                let values = operands.iter().map(|&it| self.constant(it).filter(fits));
                compute(&values.collect::<Option<List<_>>>()?).ok().filter(fits)?
            }
            _ => return None,
        };
        let integer =
            (*value.kind() == INTEGER).then(|| self.add(Integer { value: value.number() }));
        let boolean =
            (*value.kind() == BOOLEAN).then(|| self.add(Boolean { value: value.number() != 0 }));
        integer.or(boolean).map(Operand::Constant)
    }

    fn functions(&mut self, node: Node, Functions { functions: all, body }: Functions) -> Node {
        let group = self.needed.len();
        self.needed.push(Vec::new());
        for &function in &all {
            let name = self.read::<Function>(function).name;
            self.facts[name.index()].definition = Known::Function(function, group);
        }
        let body = self.term(body);
        let mut kept = Vec::new();
        while let Some(old) = self.needed[group].pop() {
            let function: Function = self.read(old);
            let body = self.term(function.body);
            self.origin = self.span(old);
            kept.push((function.name, self.add(Function { body, ..function })));
        }
        self.needed.pop();
        self.changed |= kept.len() < all.len();
        kept.sort_unstable();
        self.origin = self.span(node);
        let functions: List<Node> = kept.into_iter().map(|(_, function)| function).collect();
        if functions.is_empty() { body } else { self.add(Functions { functions, body }) }
    }

    fn continuation(
        &mut self,
        node: Node,
        Continuation { name, parameters, scope, body }: Continuation,
    ) -> Node {
        if let Some(Jump { target, arguments }) = self.get(body)
            && arguments
                .iter()
                .map(|&it| self.get(it))
                .eq(parameters.iter().map(|&name| Some(Variable { name })))
        {
            self.substitute(name, Operand::Name(self.target(target)));
            return self.term(scope);
        }
        self.facts[name.index()].definition = Known::Continuation(node);
        let scope = self.term(scope);
        if !self.facts[name.index()].mentioned {
            return self.dropped(scope);
        }
        let body = self.term(body);
        self.origin = self.span(node);
        self.add(Continuation { name, parameters, scope, body })
    }

    fn jump(&mut self, node: Node, Jump { target, arguments }: Jump) -> Node {
        let target = self.target(target);
        if let Facts { uses: 1, definition: Known::Continuation(only), .. } =
            self.facts[target.index()]
        {
            let Continuation { parameters, body, .. } = self.read(only);
            return self.inline(&parameters, &arguments, body);
        }
        let jump =
            Jump { target: self.mention(target), arguments: self.mention_all(node, &arguments) };
        self.add(jump)
    }

    fn call(&mut self, node: Node, Call { function, arguments, exits }: Call) -> Node {
        let exits: List<Name> = exits.into_iter().map(|exit| self.target(exit)).collect();
        if let Operand::Name(callee) = self.operand(function)
            && let Facts { uses: 1, definition: Known::Function(only, _), .. } =
                self.facts[callee.index()]
        {
            let Function { parameters, exits: own, body, .. } = self.read(only);
            own.into_iter()
                .zip(exits)
                .for_each(|(own, given)| self.substitute(own, Operand::Name(given)));
            return self.inline(&parameters, &arguments, body);
        }
        let (function, arguments) =
            (self.mention_all(node, &[function])[0], self.mention_all(node, &arguments));
        let exits = exits.into_iter().map(|exit| self.mention(exit)).collect();
        self.add(Call { function, arguments, exits })
    }

    fn branch(&mut self, node: Node, Branch { condition, yes, no }: Branch) -> Node {
        if let Some(value) =
            self.constant(self.operand(condition)).filter(|it| *it.kind() == BOOLEAN)
        {
            let taken = self.term(if value.number() != 0 { yes } else { no });
            return self.dropped(taken);
        }
        let (yes, no) = (self.term(yes), self.term(no));
        let condition = self.mention_all(node, &[condition])[0];
        self.add(Branch { condition, yes, no })
    }

    fn table(&mut self, node: Node, Table { index, arms }: Table) -> Node {
        if let Some(value) = self
            .constant(self.operand(index))
            .filter(|it| *it.kind() == INTEGER && wrap(it.number(), NARROWEST) == it.number())
        {
            let taken = self.term(arms[(value.number() as usize).min(arms.len() - 1)]);
            return self.dropped(taken);
        }
        let arms = arms.into_iter().map(|arm| self.term(arm)).collect();
        let index = self.mention_all(node, &[index])[0];
        self.add(Table { index, arms })
    }

    fn inline(&mut self, parameters: &[Name], arguments: &[Node], body: Node) -> Node {
        parameters
            .iter()
            .zip(arguments)
            .for_each(|(&name, &atom)| self.substitute(name, self.operand(atom)));
        self.term(body)
    }

    fn dropped(&mut self, rest: Node) -> Node {
        self.changed = true;
        rest
    }
}

/// What variables stand for.
impl Simplifier<'_> {
    fn known(&self, name: Name) -> Known {
        self.facts[name.index()].definition
    }

    fn alias(&mut self, name: Name, operand: Operand) {
        if let Operand::Name(other) = operand {
            self.facts[other.index()].uses += self.facts[name.index()].uses;
        }
        self.facts[name.index()].definition = Known::Alias(operand);
        self.changed = true;
    }

    /// An alias that takes the place of one use of `operand`.
    fn substitute(&mut self, name: Name, operand: Operand) {
        self.alias(name, operand);
        if let Operand::Name(other) = operand {
            self.facts[other.index()].uses -= 1;
        }
    }

    fn operand(&self, atom: Node) -> Operand {
        match self.get(atom).map(|Variable { name }| (name, self.known(name))) {
            Some((_, Known::Alias(operand))) => operand,
            Some((name, _)) => Operand::Name(name),
            None => Operand::Constant(atom),
        }
    }

    fn target(&self, name: Name) -> Name {
        if let Known::Alias(Operand::Name(other)) = self.known(name) { other } else { name }
    }

    fn constant(&self, operand: Operand) -> Option<Value> {
        let Operand::Constant(node) = operand else { return None };
        let integer = self.get(node).map(|Integer { value }| value.into());
        integer.or(self.get(node).map(|Boolean { value }| value.into()))
    }

    fn sort(&self, operand: Operand) -> Sort {
        match operand {
            Operand::Constant(node) => sort_of_constant(self, node),
            Operand::Name(name) => match self.known(name) {
                Known::Result(_, primitive) => primitive.result,
                Known::Function(..) => Sort::Only(&FUNCTION),
                _ => Sort::Any,
            },
        }
    }

    fn mention(&mut self, name: Name) -> Name {
        let mentioned = std::mem::replace(&mut self.facts[name.index()].mentioned, true);
        if let (false, Known::Function(function, group)) = (mentioned, self.known(name)) {
            self.needed[group].push(function);
        }
        name
    }

    /// The atoms for the new form of `node`, whose span the next new node gets.
    fn mention_all(&mut self, node: Node, atoms: &[Node]) -> List<Node> {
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
