//! `(e :> t)`: a value of a subtype is taken for one of its supertype. A private abbreviation is a
//! subtype of what it stands for.

use crate::definition::{BINDING, Binding};
use crate::ml::{Named, Quantified};
use crate::prelude::*;
use crate::typed::GUARDS;
use crate::typed::{ANNOTATED, Annotation, Ascription, Subject, Unknown, annotate, annotations};
use crate::typedexpr::{Inner, WRITE};
use rustc_hash::FxHashSet;

layer! {
    /// `(e :> t)` and `(e : s :> t)`.
    language coercion: definition;

    class Coercion: Annotation { stated: Type }

    syntax OPERAND = "(" inner:EXPRESSION ":>" to:TYPE ")" => { coerced(cx, inner, None, to) }
        | "(" inner:EXPRESSION ":" from:TYPE ":>" to:TYPE ")" => {
            coerced(cx, inner, Some(from), to)
        };
    syntax DEFINITION = ":>" to:TYPE "=" value:EXPRESSION => { coerced(cx, value, None, to) }
        | ":" from:TYPE ":>" to:TYPE "=" value:EXPRESSION => { coerced(cx, value, Some(from), to) };
    syntax BINDING = pattern:PATTERN ":>" to:TYPE "=" value:EXPRESSION => {
            coerced(cx, value, None, to);
            cx.add(Binding { pattern, value })
        }
        | pattern:PATTERN ":" from:TYPE ":>" to:TYPE "=" value:EXPRESSION => {
            coerced(cx, value, Some(from), to);
            cx.add(Binding { pattern, value })
        };
}

fn coerced(program: &mut Program, node: Node, from: Option<Node>, to: Node) -> Node {
    if let Some(stated) = from {
        annotate(program, node, Ascription { stated });
    }
    annotate(program, node, Coercion { stated: to })
}

/// One question of subtyping.
#[derive(Default)]
pub struct Subtyping {
    /// The pairs that have been met, and are taken to hold.
    assumed: FxHashSet<[Node; 2]>,
    /// The pairs that hold only if they are equal. They are unified last, so that no unknown is
    /// settled before all of both types has been seen.
    equations: Vec<[Node; 2]>,
    /// Why the answer is no, if that is known already.
    obstacle: Option<String>,
}

type Relating = fn(&mut Checker, Node, Node, &mut Subtyping);

/// Relates a type to a supertype of its own class. By default their children are related as their
/// variances say.
pub static SUBTYPE: Operator<Relating> =
    Operator::<Relating>::new("subtype", "coercion", Type::class).with_default(by_variance);

fn by_variance(cx: &mut Checker, lower: Node, upper: Node, question: &mut Subtyping) {
    let (lowers, uppers) = (cx.children(lower), cx.children(upper));
    let fields = [lower, upper].map(|it| cx.symbols(it));
    if cx.uses(lower) != cx.uses(upper) || lowers.len() != uppers.len() || fields[0] != fields[1] {
        return question.equate(lower, upper);
    }
    for ((lower, upper), variance) in lowers.into_iter().zip(uppers).zip(cx.variances(lower)) {
        match (variance.is_positive, variance.is_negative) {
            (true, true) => question.equate(lower, upper),
            (true, false) => question.relate(cx, lower, upper),
            (false, true) => question.relate(cx, upper, lower),
            (false, false) => {}
        }
    }
}

type Enlarging = fn(&mut Checker, Node, bool, &mut Enlargement) -> Node;

/// A type whose instances are subtypes of a given one, or if the flag is false supertypes. It is what a
/// coercion expects when it is not told. By default only the children change, as their variances allow.
pub static ENLARGE: Operator<Enlarging> =
    Operator::<Enlarging>::new("enlarge", "coercion", Type::class).with_default(enlarge_parts);

/// The types that are being enlarged, from the outermost on.
#[derive(Default)]
pub struct Enlargement {
    around: Vec<Node>,
    /// How many of those are rows with a name.
    named_rows: usize,
    steps: usize,
}

impl Enlargement {
    const MOST_STEPS: usize = 1000;
    /// OCaml enlarges this many named rows within each other, so those may take far more steps.
    const SURE_ROWS: usize = 2;
    const MOST_SURE_STEPS: usize = 100_000;

    /// What [`ENLARGE`] makes of a type. A type that stays as it is keeps its name.
    pub fn of(&mut self, cx: &mut Checker, its_type: Node, is_below: bool) -> Node {
        let found = cx.find(its_type);
        self.steps += 1;
        let is_sure = self.named_rows < Self::SURE_ROWS;
        let most = if is_sure { Self::MOST_SURE_STEPS } else { Self::MOST_STEPS };
        if self.around.contains(&found) || self.steps > most {
            return its_type;
        }
        let is_row = GUARDS.case(cx, found)(cx, found);
        let named = usize::from(is_row && cx.representative(its_type) != found);
        self.around.push(found);
        self.named_rows += named;
        let result = deep(|| ENLARGE.case(cx, found)(cx, found, is_below, self));
        self.named_rows -= named;
        self.around.pop();
        if result == found { its_type } else { result }
    }
}

fn enlarge_parts(cx: &mut Checker, node: Node, is_below: bool, all: &mut Enlargement) -> Node {
    let mut variances = cx.variances(node).into_iter();
    Program::map_children(cx, node, |cx, part| {
        match variances.next().map(|it| (it.is_positive, it.is_negative)) {
            Some((true, false)) => all.of(cx, part, is_below),
            Some((false, true)) => all.of(cx, part, !is_below),
            _ => part,
        }
    })
}

#[cases(ENLARGE, coercion)]
fn enlarge(cx: &mut Checker, node: Node, is_below: bool, all: &mut Enlargement) -> Node {
    match node {
        Quantified { .. } => node,
    }
}

#[cases(SUBTYPE, coercion)]
fn subtype(cx: &mut Checker, node: Node, upper: Node, question: &mut Subtyping) {
    match node {
        Quantified { .. } => question.equate(node, upper),
    }
}

impl Subtyping {
    /// Asks for one type to be a subtype of another.
    pub fn relate(&mut self, cx: &mut Checker, lower: Node, upper: Node) {
        let [lower, upper] = [lower, upper].map(|it| cx.find(it));
        if lower == upper || !self.assumed.insert([lower, upper]) {
            return;
        }
        let have_one_head =
            std::ptr::eq(cx.class(lower), cx.class(upper)) && cx.uses(lower) == cx.uses(upper);
        if cx.is::<Unknown>(lower) || cx.is::<Unknown>(upper) {
            self.equate(lower, upper);
        } else if have_one_head {
            deep(|| SUBTYPE.case(cx, lower)(cx, lower, upper, self));
        } else if let Some(revealed) = cx.get::<Named>(lower).and_then(|_| cx.revealed(lower)) {
            deep(|| self.relate(cx, revealed, upper));
        } else {
            self.equate(lower, upper);
        }
    }

    /// Answers no, with a reason.
    pub fn refuse(&mut self, reason: String) {
        self.obstacle.get_or_insert(reason);
    }

    /// Asks for two types to be equal.
    pub fn equate(&mut self, left: Node, right: Node) {
        self.equations.push([left, right]);
    }
}

#[cases(ANNOTATED, coercion)]
fn annotated(cx: &mut Checker, node: Node, subject: Subject) -> Typing {
    match node {
        Coercion { stated } => {
            let (found, wanted) = (cx.infer_subject(subject)?, cx.elaborate(stated)?);
            let is_part = |&it: &Node| it != node && cx.span(it) == cx.span(node);
            let has_source = annotations(cx, subject.node()).iter().any(is_part);
            // As in OCaml, a subtype is not guessed.
            let is_plain = is_closed(cx, found) && is_closed(cx, wanted);
            if !(has_source || is_plain) {
                let hint = "write both types, as in `(e : s :> t)`";
                let below = Enlargement::default().of(cx, wanted, true);
                return cx.agree(node, found, below).and(Ok(wanted)).map_err(|it| it.help(hint));
            }
            let mut question = Subtyping::default();
            question.relate(cx, found, wanted);
            let texts = cx.describe_all(&[found, wanted]);
            let unequal = question
                .equations
                .into_iter()
                .find_map(|[left, right]| cx.agree(node, left, right).err());
            match question
                .obstacle
                .or(unequal.map(|it| it.to_string().replacen("this has", "a part has", 1)))
            {
                None => Ok(wanted),
                Some(reason) => Err(cx
                    .error(node, format!("`{}` is not a subtype of `{}`", texts[0], texts[1]))
                    .note(reason)),
            }
        }
    }
}

fn is_closed(cx: &mut Checker, its_type: Node) -> bool {
    let mut has_unknowns = false;
    cx.each_part(its_type, |cx, part| {
        has_unknowns |= cx.is::<Unknown>(part);
        !has_unknowns
    });
    !has_unknowns
}

#[cases(WRITE, coercion)]
fn write(cx: &mut Printer, node: Node, slot: Slot, inner: Inner) {
    match node {
        Coercion { stated } => {
            inner(cx, slot);
            cx.token(":>");
            cx.print(stated, cx.slot(&TYPE))
        }
    }
}
