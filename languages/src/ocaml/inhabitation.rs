//! Exhaustiveness by type. The check of matches finds values by the patterns alone, and this layer tries
//! each against the type that is matched, after Garrigue and Le Normand.

use crate::matching::example::{Example, HasRefinedTypes, REALISE};
use crate::ml::{CONSTRUCTORS, FIELDS, Named, Row};
use crate::pattern::{Constructors, Head};
use crate::prelude::*;
use crate::typedpair::Product;

layer! {
    /// A match need not cover the values that their types rule out.
    language inhabitation: minicaml;
}

type Listing = fn(&mut Checker, Node) -> Option<Vec<Head>>;
type Splitting = fn(&mut Checker, Node, &Head) -> Option<List<Node>>;

/// All the heads that the values of a type can have, if they are few. By default they are not.
pub static HEADS: Operator<Listing> =
    Operator::<Listing>::new("heads", "inhabitation", Type::class).with_default(|_, _| None);

/// The types of the parts of a value that has some head, or nothing if the type has no such value. Parts
/// that are left out can be anything, as all are by default.
pub static PARTS: Operator<Splitting> =
    Operator::<Splitting>::new("parts", "inhabitation", Type::class)
        .with_default(|_, _, _| Some(List::new()));

/// How deep a value is built, to see whether there is any.
const DEPTH: usize = 3;
/// After so many tries, a value is taken to exist.
const MOST_TRIES: usize = 2000;

/// Has the matches of the program checked by type.
pub(crate) fn refine_matches(program: &mut Program) {
    if program.fact::<HasRefinedTypes>().is_none() {
        program.record(HasRefinedTypes);
    }
}

#[cases(REALISE, inhabitation)]
fn realise(cx: &mut Program, node: Node, example: Example) -> Option<Example> {
    match node {
        Pattern {} if cx.fact::<HasRefinedTypes>().is_some() => {
            let mut cx = Checker::new(cx);
            let Some(matched) = cx.type_found(node) else { return Some(example.with_heads(&cx)) };
            let mut search = Search { tries: 0, chosen: Vec::new() };
            let mut is_possible = false;
            // Every type is in scope here, and nothing that is learnt stays.
            cx.level = u32::MAX / 2;
            cx.types.equations = cx.types.equations_before.get(&node).cloned().unwrap_or_default();
            cx.types.equations.iter_mut().for_each(|it| it.level = 0);
            cx.attempt(|cx| {
                let mut holes = Vec::new();
                is_possible = fits(cx, &example, matched, &mut holes) && {
                    holes.sort_by_key(|it| it.excluded.is_none());
                    search.fill(cx, holes.into_iter().rev().collect())
                };
                false
            });
            cx.types.equations.clear();
            search.chosen.reverse();
            is_possible.then(|| with_choices(example, &mut search.chosen).with_heads(&cx))
        }
    }
}

/// A part of an example that is still to be chosen.
#[derive(Clone)]
struct Hole {
    its_type: Node,
    /// The heads that it may not have, if it is an [`Example::Other`].
    excluded: Option<Vec<Head>>,
    depth: usize,
}

fn parts(cx: &mut Checker, its_type: Node, head: &Head) -> Option<List<Node>> {
    let found = cx.find(its_type);
    PARTS.case(cx, found)(cx, found, head)
}

/// Whether the heads that an example has already can be those of one value.
fn fits(cx: &mut Checker, example: &Example, its_type: Node, holes: &mut Vec<Hole>) -> bool {
    let excluded = match example {
        Example::Any => None,
        Example::Other(present) => Some(present.clone()),
        Example::Of(head, inner) => {
            let Some(mut types) = parts(cx, its_type, head) else { return false };
            types.resize_with(inner.len(), || cx.unknown());
            return inner
                .iter()
                .zip(types)
                .all(|(part, its_type)| deep(|| fits(cx, part, its_type, holes)));
        }
    };
    holes.push(Hole { its_type, excluded, depth: 0 });
    true
}

struct Search {
    tries: usize,
    /// For each [`Example::Other`] in order, what stands for it if a head has been chosen.
    chosen: Vec<Option<Example>>,
}

impl Search {
    /// Whether all the holes can be filled at once. The last is tried first.
    fn fill(&mut self, cx: &mut Checker, mut holes: Vec<Hole>) -> bool {
        let Some(Hole { its_type, excluded, depth }) = holes.pop() else { return true };
        let (found, known) = (cx.find(its_type), self.chosen.len());
        self.tries += 1;
        let is_worth_it = depth < DEPTH && self.tries < MOST_TRIES;
        let Some(heads) = is_worth_it.then(|| HEADS.case(cx, found)(cx, found)).flatten() else {
            self.chosen.extend(excluded.map(|_| None));
            return deep(|| self.fill(cx, holes));
        };
        heads.into_iter().filter(|it| !excluded.iter().flatten().any(|other| other == it)).any(
            |head| {
                let equations = cx.types.equations.len();
                self.chosen.truncate(known);
                let is_filled = cx.attempt(|cx| {
                    let Some(types) = parts(cx, found, &head) else { return false };
                    let example = Example::Of(head, vec![Example::Any; types.len()]);
                    self.chosen.extend(excluded.as_ref().map(|_| Some(example)));
                    // The parts come after the other holes, whose heads may tell more of their types.
                    let inner = types.into_iter().map(|its_type| Hole {
                        its_type,
                        excluded: None,
                        depth: depth + 1,
                    });
                    deep(|| self.fill(cx, inner.chain(holes.iter().cloned()).collect()))
                });
                cx.types.equations.truncate(equations);
                is_filled
            },
        )
    }
}

/// `chosen` has the last first.
fn with_choices(example: Example, chosen: &mut Vec<Option<Example>>) -> Example {
    match example {
        Example::Any => example,
        Example::Of(head, parts) => Example::Of(
            head,
            parts.into_iter().map(|it| deep(|| with_choices(it, chosen))).collect(),
        ),
        Example::Other(_) => chosen.pop().flatten().unwrap_or(example),
    }
}

#[cases(HEADS, inhabitation)]
fn heads(cx: &mut Checker, node: Node) -> Option<Vec<Head>> {
    match node {
        Product { .. } | Row { .. } => Some(vec![Head::Tuple]),
        Named { name, .. } => {
            let info = cx.declaration(name);
            info.members.iter().for_each(|&it| _ = cx.scheme(it));
            let head = |&it: &Name| Head::Constructor(Constructors::get(cx, it).representative);
            match info.kind? {
                CONSTRUCTORS => Some(info.members.iter().map(head).collect()),
                FIELDS => Some(vec![Head::Record(info.members[0])]),
                _ => None,
            }
        }
    }
}

/// An instance of the result and the arguments of the constructor that a head means in some type.
pub(crate) fn constructor_of(
    cx: &mut Checker,
    its_type: Name,
    head: &Head,
) -> Option<(Name, List<Node>)> {
    let &Head::Constructor(like) = head else { return None };
    let members = cx.declaration(its_type).members.clone();
    let own = members.into_iter().find(|&it| cx.spelling(it) == cx.spelling(like));
    let name = own.or(Some(like).filter(|&it| {
        Constructors::get(cx, it).family.is_none() && cx.types.declared(it).is_some()
    }))?;
    let instance = cx.variable(name);
    let instance = cx.representative(instance);
    Some((name, cx.children(instance)))
}

#[cases(PARTS, inhabitation)]
fn parts_of(cx: &mut Checker, node: Node, head: &Head) -> Option<List<Node>> {
    match node {
        Product { .. } | Row { .. } => Some(cx.children(node)),
        Named { name, arguments } => Some(match head {
            // A suspension of any type exists, and may never return.
            Head::Lazy => List::new(),
            Head::Array(length) => arguments.iter().flat_map(|&it| vec![it; *length]).collect(),
            Head::Record(_) => {
                let fields = cx.declaration(name).members.clone();
                fields.into_iter().map(|field| field_type(cx, node, field)).collect()
            }
            _ => constructor_of(cx, name, head).map_or(List::new(), |(_, types)| {
                cx.unify(node, types[0]);
                types[1..].into()
            }),
        }),
    }
}

fn field_type(cx: &mut Checker, record: Node, field: Name) -> Node {
    let instance = cx.variable(field);
    let instance = cx.representative(instance);
    let Arrow { from, to } = cx.read(instance);
    cx.unify(record, from);
    cx.opened(to).0
}
