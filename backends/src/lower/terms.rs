//! From `checked` terms to the machine IR. A continuation or a loop becomes a block, and an exit a
//! return or a raise.

use super::layout::{Convention, tag};
use super::values::Emitter;
use super::{Unit, calls, unboxing};
use crate::mir::Operand::{Address, Constant};
use crate::mir::{Arithmetic, BlockId, Callee, Class, Condition, Function, Operand, Operation};
use crate::object::Label;
use nanoc_core::Position;
use nanoc_languages::base::{BOOLEAN, FLOAT, FUNCTION, Meaning};
use nanoc_languages::closed::{Closure, Closures, Code, Module, callees};
use nanoc_languages::flow::{Branch, Compute, Continuation, Jump, Loop, Main, Table, Term};
use nanoc_languages::prelude::*;
use nanoc_languages::primitive::{LIKE_OCAML, ON_UNCAUGHT, SET_ANY_FIELD, SET_GLOBAL, parse_float};
use nanoc_languages::{checked::Expect, string::Text};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy)]
pub enum Target {
    Block(BlockId),
    Return,
    Raise,
}

/// What the names of the whole program stand for.
#[derive(Default)]
pub struct Names {
    values: Vec<Option<Operand>>,
    unboxed: FxHashMap<Name, &'static Kind>,
    pub uses: Vec<u32>,
    pub targets: FxHashMap<Name, Target>,
    pub callees: FxHashMap<Name, Node>,
    /// For each code, its label and whether it takes a closure.
    pub codes: FxHashMap<Node, (Label, bool)>,
    /// The codes that are put in closures, and the most arguments that an unknown one is given.
    pub escaping: FxHashSet<Node>,
    pub widest_call: usize,
}

pub struct Lowering<'a, 'u> {
    pub program: &'a Program,
    pub names: &'a mut Names,
    pub out: Emitter<'a, 'u>,
}

/// Returns the user's functions.
pub fn lower(unit: &mut Unit, program: &Program) -> Vec<Function> {
    let Module { codes, main } = program.read(program.root);
    let (mut terms, mut uses) = (Vec::new(), vec![0; program.name_count()]);
    for node in program.descendants(program.root) {
        program.each_use(node, |name| uses[name.index()] += 1);
        terms.extend((program.is::<Term>(node) || program.is::<Code>(node)).then_some(node));
    }
    let set_global = Symbol::from(SET_GLOBAL.name);
    for compute in terms.iter().filter_map(|&it| program.get::<Compute>(it)) {
        unit.primitives.insert(compute.primitive);
        if compute.primitive == set_global {
            unit.pool.expect_write(program.read::<Integer>(compute.operands[0]).value);
        }
    }
    unit.convention =
        if unit.uses(LIKE_OCAML.name) { Convention::Ocaml } else { Convention::Kinds };
    unit.changes_constants = unit.uses(SET_ANY_FIELD.name);
    unit.sees_deaths = unit.uses("make_weak") || unit.uses("add_finaliser");
    unit.places = unit.uses("mark_raise").then(|| unit.pool.labels.named("runtime.places"));
    let (values, callees) = (vec![None; program.name_count()], callees(program));
    let unboxed = unboxing::parameters(program, &terms, unit.machine);
    let mut names = Names { values, callees, unboxed, uses, ..Names::default() };
    for &node in &codes {
        let Code { name, this, .. } = program.read(node);
        names.codes.insert(
            node,
            (unit.pool.labels.named(&format!("user.{}", program.text(name))), this.is_some()),
        );
    }
    let (Main { exits, body }, label) =
        (program.read(main), unit.pool.labels.named("user.program"));
    define(unit, program, &mut names, label, 0, |it, _| {
        it.out.builder.runs_once = true;
        it.bind_exits(&exits);
        it.term(body)
    });
    for &node in &codes {
        let (code, (label, takes_closure)): (Code, _) = (program.read(node), names.codes[&node]);
        define(
            unit,
            program,
            &mut names,
            label,
            code.parameters.len() + usize::from(takes_closure),
            |it, arguments| {
                it.out.builder.origin = program.span(node);
                it.receive(&code, arguments);
                it.term(code.body)
            },
        );
    }
    calls::add_entries(unit, program, &mut names, &codes);
    let has_hook = unit.uses(ON_UNCAUGHT.name);
    let endings = [
        Some("finish").filter(|_| names.uses[exits[0].index()] > 0),
        exits.get(1).map(|_| if has_hook { "hand_over" } else { "uncaught" }),
    ];
    let user = std::mem::take(&mut unit.functions);
    outermost(unit, label, endings);
    user
}

/// Calls the program, and passes its result or its exception to a routine, if it can have one.
fn outermost(unit: &mut Unit, program: Label, endings: [Option<&str>; 2]) {
    let (mut builder, _) = unit.start_function(unit.pool.anchors.main, 0, Class::Root);
    let blocks = [(); 2].map(|()| builder.block([Class::Root]));
    builder.perform(Operation::Invoke(Callee::Direct(program), blocks[0], blocks[1]), &[]);
    for (block, ending) in blocks.into_iter().zip(endings) {
        let (value, routine) = (
            builder.begin(block).unwrap_or_default(),
            unit.runtime.routine(ending.unwrap_or("exit")),
        );
        builder.tail_call(Callee::Direct(unit.runtime.label(&mut unit.pool, routine)), &value);
    }
    unit.end_function(builder);
}

pub fn define(
    unit: &mut Unit,
    program: &Program,
    names: &mut Names,
    label: Label,
    arity: usize,
    body: impl FnOnce(&mut Lowering, &[Operand]),
) {
    let (builder, arguments) = unit.start_function(label, arity, Class::Root);
    let out = Emitter { unit, builder, wides: FxHashMap::default() };
    let mut lowering = Lowering { program, names, out };
    body(&mut lowering, &arguments);
    let builder = lowering.out.builder;
    unit.end_function(builder);
}

impl<'a> Lowering<'a, '_> {
    pub fn receive(&mut self, code: &Code, arguments: &[Operand]) {
        self.bind(code.parameters.iter().copied().chain(code.this), arguments);
        for (index, name) in (1..).zip(&code.captured) {
            let value = self.out.field(arguments[arguments.len() - 1], index);
            self.names.values[name.index()] = Some(self.out.builder.root(value));
        }
        self.bind_exits(&code.exits);
    }

    pub fn bind_exits(&mut self, exits: &[Name]) {
        self.names.targets.extend(exits.iter().copied().zip([Target::Return, Target::Raise]));
    }

    pub fn bind(&mut self, names: impl IntoIterator<Item = Name>, values: &[Operand]) {
        names
            .into_iter()
            .zip(values)
            .for_each(|(name, &value)| self.names.values[name.index()] = Some(value));
    }

    fn position(&self, node: Node) -> Option<Position<'a>> {
        self.program.sources().position(self.program.span(node))
    }

    fn classes(&self, parameters: &[Name]) -> List<Class> {
        let class = |name| match self.names.unboxed.get(name) {
            Some(&kind) if *kind == FLOAT => Class::Float,
            Some(_) => Class::Wide,
            None => Class::Root,
        };
        parameters.iter().map(class).collect()
    }

    /// Binds the parameters of a continuation or a loop.
    fn bind_parameters(&mut self, parameters: &[Name], values: &[Operand]) {
        for (name, &value) in parameters.iter().zip(values) {
            let wide = self.names.unboxed.get(name).filter(|&&it| *it != FLOAT);
            let value = wide.map_or(value, |kind| self.out.wide_of_word(kind, value));
            self.names.values[name.index()] = Some(value);
        }
    }

    pub fn term(&mut self, node: Node) {
        let mut next = Some(node);
        while let Some(node) = next {
            self.out.builder.origin = self.program.span(node);
            next = self.step(node);
        }
    }

    /// Lowers all of a term but its last part, which is returned if it can be reached.
    fn step(&mut self, node: Node) -> Option<Node> {
        let program = self.program;
        if let Some(Compute { name, primitive, operands, body }) = program.get(node) {
            let primitive = Primitive::named(primitive);
            self.names.values[name.index()] = Some(if let Meaning::Float = primitive.meaning {
                self.out.unit.pool.float(parse_float(&program.read::<Text>(operands[0]).bytes()))
            } else {
                let (operands, position) =
                    (self.operands(&operands), primitive.partial.then(|| self.position(node)));
                self.out.primitive(primitive, operands, position.flatten())
            });
            Some(body)
        } else if let Some(Jump { target, arguments }) = program.get(node) {
            let arguments = self.operands(&arguments);
            self.jump(target, &arguments);
            None
        } else if let Some(term) = program.get::<Continuation>(node) {
            match self.chained_call(term.clone()) {
                None => self.continuation(&term, |it| deep(|| it.term(term.scope))),
                Some((call, Some(rest))) => self.continuation(&rest, |it| it.call(call)),
                Some((call, None)) => {
                    self.call(call);
                    None
                }
            }
        } else if let Some(Branch { condition, yes, no }) = program.get(node) {
            let (condition, out) = (self.atom(condition), &mut self.out);
            let (truth, blocks) =
                (out.truth(condition), [out.builder.block([]), out.builder.block([])]);
            out.builder.branch(truth, blocks[0], blocks[1]);
            if out.builder.begin(blocks[0]).is_some() {
                deep(|| self.term(yes));
            }
            self.out.builder.begin(blocks[1]).and(Some(no))
        } else if let Some(expect) = program.get::<Expect>(node) {
            let (value, position) = (self.atom(expect.value), self.position(node));
            expect.sort().into_iter().for_each(|sort| self.out.expect(value, sort, position));
            Some(expect.body)
        } else if let Some(Closures { closures, body }) = program.get(node) {
            self.closures(closures.iter().map(|&it| program.read(it)).collect());
            Some(body)
        } else if let Some(Loop { name, parameters, arguments, body }) = program.get(node) {
            let (head, arguments) =
                (self.out.builder.head(self.classes(&parameters)), self.operands(&arguments));
            self.names.targets.insert(name, Target::Block(head));
            self.jump(name, &arguments);
            let (values, ran_once) =
                (self.out.builder.begin(head)?, std::mem::take(&mut self.out.builder.runs_once));
            self.bind_parameters(&parameters, &values);
            deep(|| self.term(body));
            self.out.builder.runs_once = ran_once;
            None
        } else if let Some(Table { index, arms }) = program.get(node) {
            let index = self.atom(index);
            self.table(index, &arms)
        } else {
            self.call(program.read(node));
            None
        }
    }

    fn continuation(&mut self, term: &Continuation, scope: impl FnOnce(&mut Self)) -> Option<Node> {
        let block = self.out.builder.block(self.classes(&term.parameters));
        self.names.targets.insert(term.name, Target::Block(block));
        scope(self);
        let values = self.out.builder.begin(block)?;
        self.bind_parameters(&term.parameters, &values);
        Some(term.body)
    }

    fn table(&mut self, index: Operand, arms: &[Node]) -> Option<Node> {
        let (builder, (&last, listed)) = (&mut self.out.builder, arms.split_last()?);
        let position = builder.binary(Arithmetic::ShiftRightSigned, index, Constant(1));
        let is_listed = builder.compare(Condition::Below, position, Constant(listed.len() as i64));
        let (inside, outside) = (builder.block([]), builder.block([]));
        builder.branch(if listed.is_empty() { Constant(0) } else { is_listed }, inside, outside);
        if builder.begin(inside).is_some() {
            let blocks: Vec<BlockId> = listed.iter().map(|_| builder.block([])).collect();
            builder.perform(Operation::Table(blocks[0], blocks.len() as u32), &[position]);
            for (block, &arm) in blocks.into_iter().zip(listed) {
                self.out.builder.begin(block);
                deep(|| self.term(arm));
            }
        }
        self.out.builder.begin(outside).map(|_| last)
    }

    pub fn jump(&mut self, target: Name, arguments: &[Operand]) {
        let operation = match self.names.targets[&target] {
            Target::Block(block) => Operation::Jump(block),
            Target::Return => Operation::Return,
            Target::Raise => Operation::Raise,
        };
        if operation == Operation::Raise && self.out.unit.places.is_some() {
            self.out.runtime("unwind", &[]);
        }
        let convert = |(index, &argument)| {
            let Operation::Jump(block) = operation else { return self.out.boxed(argument) };
            match self.out.builder.parameter_class(block, index) {
                Class::Float => self.out.unboxed(argument),
                Class::Wide => self.out.word_of_wide(argument),
                _ => self.out.boxed(argument),
            }
        };
        let arguments: List<Operand> = arguments.iter().enumerate().map(convert).collect();
        self.out.builder.perform(operation, &arguments);
    }

    fn closures(&mut self, closures: List<Closure>) {
        // Numbers are boxed first, since nothing may collect while the closures are blank.
        closures.iter().for_each(|it| self.names.values[it.name.index()] = None);
        let numbers = closures
            .iter()
            .flat_map(|it| &it.captured)
            .filter_map(|it| Some((*it, self.names.values[it.index()]?)));
        let is_unboxed =
            |value| matches!(self.out.builder.class(value), Class::Float | Class::Wide);
        let numbers: List<_> = numbers.filter(|it| is_unboxed(it.1)).collect();
        numbers.iter().for_each(|&(name, value)| {
            self.names.values[name.index()] = Some(self.out.boxed(value))
        });

        let sizes: List<usize> =
            closures.iter().map(|closure| 1 + closure.captured.len()).collect();
        let blocks = self.out.allocate(Constant(tag(&FUNCTION)), &sizes);
        self.bind(closures.iter().map(|closure| closure.name), &blocks);
        for (Closure { code, captured, .. }, block) in closures.iter().zip(blocks) {
            let mut fields = vec![self.address(*code)];
            fields.extend(captured.iter().map(|&name| self.variable(name)));
            self.out.initialise(block, &fields);
        }
        numbers.into_iter().for_each(|(name, value)| self.names.values[name.index()] = Some(value));
    }

    fn address(&mut self, code: Name) -> Operand {
        let node = self.names.callees[&code];
        self.names.escaping.insert(node);
        Address(self.names.codes[&node].0, 0)
    }

    /// A variable without a value is code that captures nothing, so its closure is a constant.
    pub fn variable(&mut self, name: Name) -> Operand {
        self.names.values[name.index()].unwrap_or_else(|| {
            let address = self.address(name);
            self.out.block(Constant(tag(&FUNCTION)), &[address], false)
        })
    }

    /// An atom as it is at hand, which for a float or a wide integer may be unboxed.
    fn operand(&mut self, node: Node) -> Operand {
        if let Some(Variable { name }) = self.program.get(node) {
            self.variable(name)
        } else if let Some(Integer { value }) = self.program.get(node) {
            self.out.builder.constant(value << 1 | 1)
        } else if let Some(Boolean { value }) = self.program.get(node) {
            self.out.immediate(&BOOLEAN, value.into())
        } else {
            self.out.unit.pool.literal(self.program, node)
        }
    }

    fn operands(&mut self, nodes: &[Node]) -> List<Operand> {
        nodes.iter().map(|&node| self.operand(node)).collect()
    }

    pub fn atom(&mut self, node: Node) -> Operand {
        let operand = self.operand(node);
        self.out.boxed(operand)
    }

    pub fn atoms(&mut self, nodes: &[Node]) -> List<Operand> {
        nodes.iter().map(|&node| self.atom(node)).collect()
    }
}
