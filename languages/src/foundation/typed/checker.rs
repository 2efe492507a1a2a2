//! The type checker: one traversal, with unification for whatever is not stated.

use super::unify::{Facts, GENERIC};
use super::*;
use crate::base::{Defining, WellTyped};
use nanoc_core::Concrete;
use rustc_hash::FxHashMap;

/// A type, or the error that shows that there is none.
pub type Typing = Result<Node, Diagnostic>;

type Rule = fn(&mut Checker, Node) -> Typing;
type Wrapper = fn(&mut Checker, Node, Subject) -> Typing;
type Policy = fn(&Checker, Node) -> bool;

/// The typing rule of an expression or a pattern.
pub static TYPE_OF: Operator<Rule> = Operator::<Rule>::new("type-of", "typed", Typed::class);

/// The type of a [`Subject`] with an [`Annotation`] around it.
pub static ANNOTATED: Operator<Wrapper> =
    Operator::<Wrapper>::new("annotated", "typed", Annotation::class);

/// The type that a written type means. By default that is itself, with its parts elaborated.
pub static ELABORATE: Operator<Rule> =
    Operator::<Rule>::new("elaborate", "typed", Type::class).with_default(by_parts);

/// Whether types that a node leaves unstated are inferred and generalised. By default they are not.
pub static INFERS: Operator<Policy> =
    Operator::<Policy>::new("infers", "typed", Typed::class).with_default(|_, _| false);

/// A node with some of its annotations, from the innermost on.
#[derive(Clone, Copy)]
pub struct Subject {
    node: Node,
    annotations: usize,
}

/// What the checker found. It is recorded as a fact of the program.
#[derive(Clone, Default)]
pub struct Types {
    pub(super) facts: Vec<Facts>,
    pub(super) variables: FxHashMap<Name, Node>,
    pub(super) result: Option<Node>,
    /// The variables that the program defines, if it is a series of definitions.
    pub(crate) signature: Option<Vec<Name>>,
    /// Tells the current traversal of a type from earlier ones.
    pub(super) stamp: u32,
}

/// The context of the typing operators.
pub struct Checker<'a> {
    pub(super) program: &'a mut Program,
    pub(crate) types: Types,
    /// How many generalising constructs enclose the current node, plus one.
    pub(crate) level: u32,
    /// The names of types in scope, innermost last.
    pub(crate) named: Vec<(Symbol, Node)>,
    pub(crate) placeholders: FxHashMap<Symbol, Node>,
    /// The level of the unknown types that placeholders stand for.
    pub(crate) placeholder_level: u32,
    expected: Option<Node>,
    /// Instances of polymorphic types can double with each definition, so their nodes have a limit.
    most_nodes: usize,
}

const TYPES_FOR_EACH_NODE: usize = 20;

holds_program!(mut Checker<'_>);

/// Checks and infers types.
#[pass(typed, check, after = "resolve-names")]
fn check_types(program: &mut Program) -> Result<(), Diagnostic> {
    let mut cx = Checker::new(program);
    cx.types.result = Some(cx.infer(cx.root)?);
    let types = cx.types;
    program.record(types);
    program.record(WellTyped);
    Ok(())
}

impl<'a> Checker<'a> {
    pub(crate) fn new(program: &'a mut Program) -> Self {
        let types = program.fact::<Types>().cloned().unwrap_or_default();
        let placeholder_level = if let Some(Defining(true)) = program.fact() { 2 } else { 1 };
        Checker {
            most_nodes: 2_000_000 + TYPES_FOR_EACH_NODE * program.node_count(),
            placeholder_level,
            program,
            types,
            level: 1,
            named: Vec::new(),
            placeholders: FxHashMap::default(),
            expected: None,
        }
    }

    /// The type of a node.
    pub fn infer(&mut self, node: Node) -> Typing {
        self.infer_subject(self.subject(node))
    }

    /// Checks that a node has a type, and returns that.
    pub fn expect(&mut self, node: Node, expected: Node) -> Typing {
        self.expect_subject(self.subject(node), expected)
    }

    /// Checks that a node has a type without parts, such as `Int {}`, and returns that.
    pub fn expect_a(&mut self, node: Node, expected: impl Concrete) -> Typing {
        let expected = self.add(expected);
        self.expect(node, expected)
    }

    /// The two parts of a node's type, which must be one that `shape` makes.
    pub fn infer_as<C: Concrete>(
        &mut self,
        node: Node,
        shape: fn(Node, Node) -> C,
    ) -> Result<C, Diagnostic> {
        let found = self.infer(node)?;
        let found = self.find(found);
        if let Some(parts) = self.get(found) {
            return Ok(parts);
        }
        let parts = shape(self.unknown(), self.unknown());
        let expected = self.add(parts);
        self.agree(node, found, expected).map(|()| self.read(expected))
    }

    /// [`Checker::infer`] for what an annotation is around.
    pub fn infer_subject(&mut self, subject: Subject) -> Typing {
        self.visit(subject, None)
    }

    /// [`Checker::expect`] for what an annotation is around.
    pub fn expect_subject(&mut self, subject: Subject, expected: Node) -> Typing {
        let found = self.visit(subject, Some(expected))?;
        self.agree(subject.node, found, expected).map(|()| expected)
    }

    /// The type that the context demands of the current node, for a node whose type cannot be told
    /// from its parts. Without one it is unknown where types are inferred, and otherwise an error
    /// that shows `example`.
    pub fn stated(&mut self, node: Node, example: &str) -> Typing {
        match self.expected.map(|expected| self.find(expected)) {
            Some(expected) => Ok(expected),
            None if INFERS.case(self, node)(self, node) => Ok(self.unknown()),
            None => Err(self
                .error(node, "this needs a type annotation")
                .help(format!("write it as in `{example}`"))),
        }
    }

    /// What the context demands of the current node, if anything.
    pub fn expected(&mut self) -> Option<Node> {
        self.expected.map(|expected| self.find(expected))
    }

    /// The type of a part whose value is that of the current node.
    pub fn result(&mut self, part: Node) -> Typing {
        match self.expected {
            Some(expected) => self.expect(part, expected),
            None => self.infer(part),
        }
    }

    /// [`Checker::expect`], with the reason for the expectation in case it is not met.
    pub fn expect_because(
        &mut self,
        node: Node,
        expected: Node,
        reason: impl FnOnce(&mut Self) -> String,
    ) -> Typing {
        let is_here = |cx: &Self, error: &Diagnostic| error.span() == cx.span(node);
        self.expect(node, expected)
            .map_err(|error| if is_here(self, &error) { error.note(reason(self)) } else { error })
    }

    /// Gives a variable its type.
    pub fn declare(&mut self, name: Name, its_type: Node) {
        self.types.variables.insert(name, its_type);
    }

    /// The type of one use of a variable.
    pub fn variable(&mut self, name: Name) -> Node {
        let declared = self.types.variables.get(&name).copied();
        let declared = declared
            .unwrap_or_else(|| fault(format!("no typing rule declared `{}`", self.spelling(name))));
        self.instance(declared, &mut Vec::new())
    }

    /// A type with its generalised unknowns made anew. They are added to `made`.
    pub(crate) fn instance(&mut self, scheme: Node, made: &mut Vec<Node>) -> Node {
        self.rebuild(scheme, &mut FxHashMap::default(), &mut |cx, part| match cx.level_of(part) {
            GENERIC => cx.is::<Unknown>(part).then(|| cx.unknown()).inspect(|&it| made.push(it)),
            _ => Some(part),
        })
    }

    /// Runs `check` on an instance of a scheme, and returns whether that left it as general as it was.
    pub(crate) fn holds_generally(
        &mut self,
        scheme: Node,
        check: impl FnOnce(&mut Self, Node) -> Result<(), Diagnostic>,
    ) -> Result<bool, Diagnostic> {
        self.level += 1;
        let mut made = Vec::new();
        let instance = self.instance(scheme, &mut made);
        let checked = check(self, instance);
        self.level -= 1;
        let mut seen = rustc_hash::FxHashSet::default();
        let is_free = |unknown| {
            let found = self.find(unknown);
            self.is::<Unknown>(found) && self.level_of(found) > self.level && seen.insert(found)
        };
        checked.map(|()| made.into_iter().all(is_free))
    }

    /// Runs `check` on the type of one use of a variable, and returns whether that left it as general
    /// as it was declared.
    pub fn holds_for_every_type(
        &mut self,
        name: Name,
        check: impl FnOnce(&mut Self, Node) -> Result<(), Diagnostic>,
    ) -> Result<bool, Diagnostic> {
        let scheme = self.types.declared(name).unwrap_or_else(|| fault("a variable has no type"));
        self.holds_generally(scheme, check)
    }

    /// Checks the definitions of `node`, and generalises the types that `check` returns.
    pub fn definitions(
        &mut self,
        node: Node,
        check: impl FnOnce(&mut Self) -> Result<List<Node>, Diagnostic>,
    ) -> Result<(), Diagnostic> {
        self.level += 1;
        let defined = check(self);
        self.level -= 1;
        for each in defined? {
            if INFERS.case(self, node)(self, node) {
                self.generalise(each);
            }
        }
        Ok(())
    }

    /// The type that a written type means.
    pub fn elaborate(&mut self, written: Node) -> Typing {
        deep(|| ELABORATE.case(self, written)(self, written))
    }

    fn subject(&self, node: Node) -> Subject {
        Subject { node, annotations: annotations(self, node).len() }
    }

    fn visit(
        &mut self,
        Subject { node, annotations: count }: Subject,
        expected: Option<Node>,
    ) -> Typing {
        let outer = std::mem::replace(&mut self.expected, expected);
        let found = deep(|| match count.checked_sub(1) {
            None => TYPE_OF.case(self, node)(self, node),
            Some(rest) => {
                let annotation = annotations(self, node)[rest];
                ANNOTATED.case(self, annotation)(
                    self,
                    annotation,
                    Subject { node, annotations: rest },
                )
            }
        });
        self.expected = outer;
        if found.is_ok() && self.node_count() > self.most_nodes {
            // The definitions after this one are still checked.
            self.most_nodes = self.node_count() + self.most_nodes / TYPES_FOR_EACH_NODE;
            return Err(self.error(node, "the types here have grown to millions of parts"));
        }
        found
    }
}

fn by_parts(cx: &mut Checker, written: Node) -> Typing {
    let mut failure = None;
    let result = Program::map_children(cx, written, |cx, part| {
        cx.elaborate(part).unwrap_or_else(|error| {
            failure.get_or_insert(error);
            part
        })
    });
    failure.map_or(Ok(result), Err)
}

#[cases(ELABORATE, typed)]
fn elaborate(cx: &mut Checker, node: Node) -> Typing {
    match node {
        // As in OCaml, `'a` is one type throughout a top-level phrase.
        Placeholder { spelling } => {
            Ok(cx.placeholders.get(&spelling).copied().unwrap_or_else(|| {
                let unknown = cx.unknown();
                cx.set_level(unknown, cx.placeholder_level);
                cx.placeholders.insert(spelling, unknown);
                unknown
            }))
        }
    }
}

#[cases(ANNOTATED, typed)]
fn annotated(cx: &mut Checker, node: Node, subject: Subject) -> Typing {
    match node {
        Ascription { stated } => {
            let stated = cx.elaborate(stated)?;
            cx.expect_subject(subject, stated)
        }
    }
}
