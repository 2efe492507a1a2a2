//! The members of a structure or a signature, by their spellings.

use super::ModuleExpr;
use super::graph::{self, Key, Owner, Shape, component};
use crate::ml::flattened;
use crate::ml::{CONSTRUCTORS, FIELDS, Singular, TYPES};
use crate::prelude::*;
use nanoc_core::{Identifier, Namespace};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// The spellings in a structure. All its instances share them.
#[derive(Clone, Default)]
pub struct Table {
    /// In the order of their declarations.
    rows: Vec<Row>,
    by_spelling: FxHashMap<Symbol, List<usize>>,
    /// Whether a type or a module of it cannot be named.
    pub(super) has_hidden: bool,
}

#[derive(Clone, Copy, PartialEq)]
struct Row {
    spelling: Symbol,
    /// The spelling of its type, if it is a constructor or a field.
    of_type: Option<Symbol>,
}

/// A structure whose items are being read.
pub(super) struct Builder {
    pub module: Name,
    pub table: Table,
    /// The spellings that may not come again.
    taken: FxHashSet<Symbol>,
}

impl Builder {
    pub fn new(module: Name) -> Builder {
        Builder { module, table: Table::default(), taken: FxHashSet::default() }
    }

    /// Adds a member, and returns whether it may have that spelling.
    pub fn add(&mut self, program: &mut Program, name: Name, item: Option<Node>) -> bool {
        let (spelling, owner) = (program.spelling(name), graph::owner(program, name));
        let of_type = match owner {
            Some(Owner::Member(whole, _)) if program.namespace(whole) == TYPES => {
                Some(program.spelling(whole))
            }
            _ => None,
        };
        self.table.by_spelling.entry(spelling).or_default().push(self.table.rows.len());
        self.table.rows.push(Row { spelling, of_type });
        if of_type.is_some() {
            return true;
        }
        let key = Key::Visible(spelling);
        if let Some(earlier) = graph::link(program, self.module, key, name)
            && matches!(graph::owner(program, earlier), Some(Owner::Member(it, _)) if it == self.module)
        {
            self.hide(program, earlier);
        }
        if owner.is_none() {
            graph::attach(program, self.module, key, name);
        }
        let is_singular = |&item: &Node| {
            flattened(program, &[item]).first().is_some_and(|&it| program.is::<Singular>(it))
        };
        let is_free = !self.taken.contains(&spelling);
        self.taken.extend(item.filter(is_singular).and(Some(spelling)));
        is_free
    }

    /// Keeps a name as a member that no path leads to.
    pub fn hide(&mut self, program: &mut Program, name: Name) {
        graph::attach(program, self.module, Key::Hidden(name), name);
        self.table.has_hidden |= [TYPES, Namespace::MODULE].contains(&program.namespace(name));
    }

    pub fn finish(self, program: &mut Program) {
        graph::entry(program, self.module).shape = Some(Shape::Structure(Arc::new(self.table)));
    }
}

/// Notes the names that an item of a structure declares, and returns them. A constructor or a field
/// belongs to the type that it is declared within, and an inline record to its constructor.
pub(super) fn enrol(program: &mut Program, item: Node) -> List<Name> {
    let mut names = program.exports(item);
    for &name in &names {
        program.set_member(name, true);
        graph::entry(program, name).declarer = Some(item);
    }
    if names.iter().any(|&it| [TYPES, CONSTRUCTORS].contains(&program.namespace(it))) {
        names.clear();
        enrol_within(program, item, None, &mut names);
    }
    names
}

fn enrol_within(program: &mut Program, node: Node, whole: Option<Name>, names: &mut List<Name>) {
    let own =
        program.binders(node).into_iter().find(|&it| program.namespace(it) != Namespace::VARIABLE);
    if let Some(name) = own {
        program.set_member(name, true);
        graph::entry(program, name).declarer = Some(node);
        if let Some(whole) = whole {
            graph::attach(program, whole, Key::Visible(program.spelling(name)), name);
        }
        names.push(name);
    }
    for child in program.children(node) {
        if !program.is::<Expr>(child) && !program.is::<ModuleExpr>(child) {
            deep(|| enrol_within(program, child, own.or(whole), names));
        }
    }
}

fn table(program: &mut Program, module: Name) -> Option<Arc<Table>> {
    let module = graph::canonical(program, module);
    super::awaited::refuse(program, module);
    match graph::shape(program, module) {
        Shape::Structure(table) => Some(table),
        _ => None,
    }
}

fn name_in(program: &mut Program, module: Name, Row { spelling, of_type }: Row) -> Option<Name> {
    let whole = of_type.map_or(Some(module), |it| component(program, module, Key::Visible(it)))?;
    component(program, whole, Key::Visible(spelling))
}

/// The members of a module that have a spelling, the latest first. Only constructors and fields can
/// be several.
pub(super) fn namesakes(program: &mut Program, module: Name, spelling: Symbol) -> List<Name> {
    if ![CONSTRUCTORS, FIELDS].contains(&Identifier::of(spelling).namespace)
        || super::awaited::is_awaited(program, module)
    {
        return component(program, module, Key::Visible(spelling)).into_iter().collect();
    }
    let Some(table) = table(program, module) else { return List::new() };
    let positions = table.by_spelling.get(&spelling).into_iter().flatten().rev();
    positions.filter_map(|&at| name_in(program, module, table.rows[at])).collect()
}

/// The latest of those, if its name has been made.
pub(super) fn peek(program: &Program, mut module: Name, spelling: Symbol) -> Option<Name> {
    loop {
        match graph::known(program, module)?.shape.as_ref()? {
            Shape::Alias(target) => module = *target,
            Shape::Structure(table) => {
                let row = table.rows[*table.by_spelling.get(&spelling)?.last()?];
                let within = |whole, spelling| graph::made(program, whole, Key::Visible(spelling));
                return within(
                    row.of_type.map_or(Some(module), |it| within(module, it))?,
                    spelling,
                );
            }
            _ => return None,
        }
    }
}

/// What a module has for a member of a signature. A constructor can stand for a member of its own.
pub fn member(program: &mut Program, module: Name, spelling: Symbol) -> Option<Name> {
    let own = component(program, module, Key::Visible(spelling));
    own.or_else(|| namesakes(program, module, spelling).first().copied())
}

/// The member with a spelling of the module that a type belongs to.
pub fn sibling(program: &mut Program, its_type: Name, spelling: Symbol) -> Option<Name> {
    let (_, module, _) = graph::ancestry(program, its_type).next()?;
    member(program, module, spelling)
}

/// All that a module brings into scope when it is opened, in order.
pub(super) fn contents(program: &mut Program, module: Name) -> Vec<Name> {
    listed(program, module, |_| true)
}

/// The same without the constructors and fields of its types.
pub fn components(program: &mut Program, module: Name) -> Vec<Name> {
    listed(program, module, |row| row.of_type.is_none())
}

fn listed(program: &mut Program, module: Name, is_wanted: fn(Row) -> bool) -> Vec<Name> {
    let Some(table) = table(program, module) else { return Vec::new() };
    let is_last = |at: usize, row: Row| {
        let mut later = table.by_spelling[&row.spelling].iter().rev().take_while(|&&it| it > at);
        later.all(|&it| table.rows[it] != row)
    };
    let rows =
        table.rows.iter().enumerate().filter(|&(at, &row)| is_wanted(row) && is_last(at, row));
    rows.filter_map(|(_, &row)| name_in(program, module, row)).collect()
}

pub(super) fn spellings(program: &mut Program, module: Name) -> Vec<Symbol> {
    table(program, module).iter().flat_map(|it| it.by_spelling.keys()).copied().collect()
}
