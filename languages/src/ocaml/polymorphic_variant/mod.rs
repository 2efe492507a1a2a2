//! Tags that need no declaration: `` `Leaf `` and `` `Node (l, r) ``, with types that list them.
//!
//! A tag is the hash of its name, or else a block of that and its argument, as in OCaml.

mod closing;
mod row;
mod subtype;
mod typing;
mod unify;
mod written;

use crate::atom::CAPITALISED;
use crate::ml::{APPLIED_PATTERN, BLOCK_SHAPE, CONSTRUCTORS, Composite, Former, TYPE_NAME};
use crate::pattern::{Constructors, Head, SHAPE, Shape};
use crate::prelude::*;
use crate::typed::{Covariant, SIMPLE_TYPE};
use rustc_hash::FxHashMap;

layer! {
    /// Polymorphic variants, their types with bounds, and `#t` patterns.
    language polymorphic-variant: private-row + inhabitation;

    class Tag: Former { label: Symbol }
    class TagPattern: Composite { label: Symbol, export argument: Pattern? }
    /// `#t`, which becomes the tags of `t` when it is checked.
    class TagsOf: Composite { name: Name }

    /// A type as it is written. `present` is there if it has an upper bound, and is then its lower
    /// one.
    class Bounded: Type { entries: [Type], is_open: bool, present: Listed? }
    /// `` `A of t & u ``. It is constant too if there is nothing, or `&`, before the first type.
    class Entry: Type { label: Symbol, is_constant: bool, arguments: [Type] }
    class Listed: Type { labels: [Symbol] }

    /// Some tags of a type, as the checker has it. `rest` is unknown, or more tags, or [`NoMore`].
    class Tags: Covariant { is_closed: bool, fields: [Field], rest: Type }
    class Field: Covariant { label: Symbol, presence: Type }
    class NoMore: Type {}
    /// The presence of a tag that a value may have.
    class Present: Covariant { argument: Type? }
    class Absent: Type {}
    /// The presence of a tag that is allowed so far. `decision` is unknown, or what became of it.
    class Allowed: Covariant { is_constant: bool, arguments: [Type], decision: Type }

    category TAG: Symbol as "a tag";
    category TAG_ENTRY: Node as "a tag";
    category TAG_ENTRIES: List<Node>;
    category EXACT_ENTRIES: List<Node>;
    category OWN_ENTRY: Node as "a tag";
    category LOWER_BOUND: Node;

    syntax TAG = "`" word:CAPITALISED => { word } | "`" word:NAME => { cx.spelling(word) };
    syntax OPERAND = label:TAG => Tag;
    syntax PATTERN = label:TAG => { cx.add(TagPattern { label, argument: None }) }
        | "#" name:TYPE_NAME => TagsOf;
    syntax APPLIED_PATTERN =
        label:TAG it:APPLIED_PATTERN => { cx.add(TagPattern { label, argument: Some(it) }) };

    syntax SIMPLE_TYPE =
        "[" entries:EXACT_ENTRIES "]" => {
            cx.add(Bounded { entries, is_open: false, present: None })
        }
        | "[>" "]" => { cx.add(Bounded { entries: List::new(), is_open: true, present: None }) }
        | "[>" entries:TAG_ENTRIES "]" => {
            cx.add(Bounded { entries, is_open: true, present: None })
        }
        | "[<" entries:TAG_ENTRIES it:LOWER_BOUND "]" => {
            cx.add(Bounded { entries, is_open: false, present: Some(it) })
        };
    syntax LOWER_BOUND = => { cx.add(Listed { labels: List::new() }) }
        | ">" labels:[TAG]+ => Listed;
    syntax TAG_ENTRIES = all:[TAG_ENTRY "|"]+ => { all } | "|" all:[TAG_ENTRY "|"]+ => { all };
    // As in OCaml, `[ t ]` is no type: it starts a class type.
    syntax EXACT_ENTRIES = only:OWN_ENTRY => { List::from_elem(only, 1) }
        | "|" all:[TAG_ENTRY "|"]+ => { all }
        | first:TAG_ENTRY "|" rest:[TAG_ENTRY "|"]+ => {
            [first].into_iter().chain(rest).collect()
        };
    syntax TAG_ENTRY = inherited:TYPE => { inherited } | own:OWN_ENTRY => { own };
    syntax OWN_ENTRY =
        label:TAG => { cx.add(Entry { label, is_constant: true, arguments: List::new() }) }
        | label:TAG "of" arguments:[TYPE "&"]+ => Entry { is_constant: false }
        | label:TAG "of" "&" arguments:[TYPE "&"]+ => Entry { is_constant: true };
}

/// The number of a tag. It is OCaml's, and fits in 31 bits.
fn hash(label: Symbol) -> i64 {
    let sum = label
        .as_str()
        .bytes()
        .fold(0i64, |sum, byte| sum.wrapping_mul(223).wrapping_add(byte.into()));
    crate::base::wrap(sum, 31)
}

/// The fact of the constructor that stands for each tag, with an argument or without.
#[derive(Clone, Default)]
struct Known(FxHashMap<(Symbol, bool), Name>);

/// The constructor that stands for a tag in matches and in code.
pub fn constructor(program: &mut Program, label: Symbol, has_argument: bool) -> Name {
    if let Some(&known) = program.fact_mut::<Known>().0.get(&(label, has_argument)) {
        return known;
    }
    let name = program.fresh(CONSTRUCTORS.spell(&format!("`{label}")));
    Constructors::declare_hashed(program, name, has_argument.into(), hash(label));
    program.fact_mut::<Known>().0.insert((label, has_argument), name);
    name
}

#[cases(SHAPE, polymorphic-variant)]
fn shape(cx: &Program, node: Node) -> Shape {
    match node {
        TagPattern { label, argument } => {
            let known = cx.fact::<Known>().and_then(|it| it.0.get(&(label, argument.is_some())));
            let name = *known.unwrap_or_else(|| fault("a tag was not checked"));
            Shape::of(Head::Constructor(name), argument.as_slice())
        }
        TagsOf { .. } => fault("a pattern was not checked"),
    }
}

#[cases(BLOCK_SHAPE, polymorphic-variant)]
fn block_shape(cx: &Program, node: Node) -> Option<(i64, usize)> {
    match node {
        Tag { .. } => Some((0, 2)),
    }
}
