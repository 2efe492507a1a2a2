//! The type checker: one traversal, with unification for whatever is not stated.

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
///
/// A class with a `typing` declaration needs no case, and nor does one that a declared translator
/// expands.
pub static TYPE_OF: Operator<Rule> = Operator::<Rule>::new("type-of", "typed", Typed::class)
    .or_as_declared(declared::type_of)
    .taking_typings();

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

impl Subject {
    /// The node.
    pub fn node(self) -> Node {
        self.node
    }

    /// Whether it has none of its annotations.
    pub fn is_bare(self) -> bool {
        self.annotations == 0
    }
}

/// The context of the typing operators.
pub struct Checker<'a> {
    pub(super) program: &'a mut Program,
    pub(crate) types: Types,
    /// That of new unknowns. Each construct that generalises, or declares a type, raises it.
    pub(crate) level: u32,
    /// The names of types in scope, innermost last.
    pub(crate) named: Vec<(Symbol, Node)>,
    pub(crate) placeholders: FxHashMap<Symbol, Node>,
    /// The level of the unknown types that placeholders stand for.
    pub(crate) placeholder_level: u32,
    /// While a written type is elaborated, the placeholders that mean nothing outside it.
    pub(crate) own_placeholders: Option<Vec<Symbol>>,
    expected: Option<Node>,
    /// The expansions that the current node is a part of, innermost last.
    pub(super) within: Vec<expansion::Frame>,
    pub(crate) patterns: patterns::Patterns,
    /// Instances of polymorphic types can double with each definition, so their nodes have a limit.
    most_nodes: usize,
    pub(super) has_forgotten: bool,
}

const TYPES_FOR_EACH_NODE: usize = 20;

holds_program!(mut Checker<'_>);

/// Checks and infers types.
#[pass(typed, check, after = "resolve-names")]
fn check_types(program: &mut Program) -> Result<(), Diagnostic> {
    let mut cx = Checker::new(program);
    cx.types.result = Some(cx.infer(cx.root)?);
    cx.types.top_level = cx.level;
    if cx.language().has_extensions() {
        unchecked::find(&cx)?;
        cx.expand_all();
    }
    cx.record(WellTyped);
    Ok(())
}

/// What the checker found goes back into the program.
impl Drop for Checker<'_> {
    fn drop(&mut self) {
        *self.program.fact_mut() = std::mem::take(&mut self.types);
    }
}

impl<'a> Checker<'a> {
    /// A checker that goes on from what earlier ones found, for a later pass with questions about types.
    pub fn new(program: &'a mut Program) -> Self {
        let types: Types = std::mem::take(program.fact_mut());
        let level = types.top_level.max(1);
        let is_definition = matches!(program.fact(), Some(Defining(true)));
        Checker {
            most_nodes: 2_000_000 + TYPES_FOR_EACH_NODE * program.node_count(),
            placeholder_level: level + u32::from(is_definition),
            program,
            types,
            level,
            named: Vec::new(),
            placeholders: FxHashMap::default(),
            own_placeholders: None,
            expected: None,
            within: Vec::new(),
            patterns: Default::default(),
            has_forgotten: false,
        }
    }

    /// Runs `check` as a phrase of its own, in which each `'a` is a new type and nothing is expected.
    pub(crate) fn phrase<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let placeholders = std::mem::take(&mut self.placeholders);
        let level = std::mem::replace(&mut self.placeholder_level, self.level + 1);
        let (expected, patterns) = (self.expected.take(), std::mem::take(&mut self.patterns));
        let own_placeholders = self.own_placeholders.take();
        let result = check(self);
        (self.patterns, self.own_placeholders) = (patterns, own_placeholders);
        (self.placeholders, self.placeholder_level, self.expected) =
            (placeholders, level, expected);
        result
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
            None if self.infers(node) => Ok(self.unknown()),
            None => Err(self
                .error(node, "this needs a type annotation")
                .help(format!("write it as in `{example}`"))),
        }
    }

    /// A template has no annotations, so types are always inferred in it.
    pub(super) fn infers(&self, node: Node) -> bool {
        !self.within.is_empty() || INFERS.case(self, node)(self, node)
    }

    /// What the context demands of the current node, if anything.
    pub fn expected(&mut self) -> Option<Node> {
        self.expected.map(|expected| self.find(expected))
    }

    /// The same as it is written, if it is an abbreviation.
    pub(crate) fn demanded(&self) -> Option<Node> {
        self.expected
    }

    /// Makes a type the expected one if it can be, so that the parts of a node know what is wanted
    /// of them. If it cannot, that is reported once they are checked.
    pub fn anticipate(&mut self, found: Node) -> Node {
        if let Some(expected) = self.expected {
            self.knowingly(|cx| cx.unify(found, expected));
        }
        found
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
        let scheme = self.scheme(name);
        self.instance(scheme)
    }

    /// The type of a variable, as general as it was declared.
    pub(crate) fn scheme(&mut self, name: Name) -> Node {
        if let Some(declared) = self.types.declared(name) {
            return declared;
        }
        self.ask_for(name);
        let undeclared = || fault(format!("no typing rule declared `{}`", self.spelling(name)));
        self.types.declared(name).unwrap_or_else(undeclared)
    }

    /// Has a name declared whose declaration is only worked out when it is needed.
    pub(crate) fn ask_for(&mut self, name: Name) {
        if let Some(supply) = self.types.supplier {
            self.apart(|cx| deep(|| supply(cx, name)));
        }
    }

    /// The type that a written type means.
    pub fn elaborate(&mut self, written: Node) -> Typing {
        let is_whole = self.own_placeholders.is_none();
        self.own_placeholders.get_or_insert_default();
        let meant = deep(|| ELABORATE.case(self, written)(self, written));
        for spelling in self.own_placeholders.take_if(|_| is_whole).into_iter().flatten() {
            self.placeholders.remove(&spelling);
        }
        meant
    }

    fn subject(&self, node: Node) -> Subject {
        Subject { node, annotations: annotations(self, node).len() }
    }

    fn visit(
        &mut self,
        Subject { node, annotations: count }: Subject,
        expected: Option<Node>,
    ) -> Typing {
        if self.is_outside_expansion(node) {
            // Where nothing is inferred, a variable would have to state its type.
            let expected =
                expected.or_else(|| (!self.exports(node).is_empty()).then(|| self.unknown()));
            return self
                .outside_expansion(|cx| cx.visit(Subject { node, annotations: count }, expected));
        }
        if !self.patterns.are_open && self.is::<Receiver>(node) {
            return self
                .together(&[node], |cx| cx.visit(Subject { node, annotations: count }, expected));
        }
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
        if let Ok(its_type) = found {
            self.types.note(node, its_type);
        }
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
