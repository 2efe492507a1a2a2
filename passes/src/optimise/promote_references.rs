//! A small mutable block that is only read and written, and only by the function that makes it,
//! becomes variables. A continuation or a loop gets a parameter for each field that may have changed.
//!
//! `let r = %mutable_block(0, 1) in let _ = %set_field(r, 0, x) in let y = %mutable_field(r, 0) in jump k(y)`
//! becomes `jump k(x)`.

use nanoc_languages::base::WellTyped;
use nanoc_languages::cps::Function;
use nanoc_languages::flow::{Call, Compute, Continuation, Jump, Loop};
use nanoc_languages::prelude::*;
use rustc_hash::FxHashMap;

const MOST_FIELDS: usize = 8;

/// A block and the index of a field.
type Cell = (Name, usize);

enum Access {
    /// With the atoms that the fields start as. Floats start as none.
    Make(List<Option<Node>>),
    Read(Cell),
    Write(Cell, Node),
}

fn access(program: &Program, Compute { primitive, operands, .. }: &Compute) -> Option<Access> {
    let number =
        |index: usize| usize::try_from(program.get::<Integer>(*operands.get(index)?)?.value).ok();
    let cell = || Some((program.get::<Variable>(operands[0])?.name, number(1)?));
    match primitive.as_str() {
        "mutable_block" if operands.len() <= 1 + MOST_FIELDS => {
            Some(Access::Make(operands[1..].iter().copied().map(Some).collect()))
        }
        "allocate_floats" => number(0)
            .filter(|&it| it <= MOST_FIELDS)
            .map(|size| Access::Make(List::from_elem(None, size))),
        "field" | "mutable_field" | "floats_get" => cell().map(Access::Read),
        "set_field" | "floats_set" => cell().map(|cell| Access::Write(cell, operands[2])),
        _ => None,
    }
}

/// Keeps local references and records in variables.
#[pass(cps, level = 2, after = "inline")]
fn promote_references(program: &mut Program) -> Result<(), Diagnostic> {
    let (root, (homes, writes, changed, current, trail, read)) = (program.root, Default::default());
    let mut cx = Promoter { program, homes, writes, changed, current, trail, read };
    if cx.fact::<WellTyped>().is_some() {
        cx.survey(root, root);
    }
    if !cx.homes.is_empty() {
        cx.root = cx.visit(root);
    }
    Ok(())
}

struct Promoter<'a> {
    program: &'a mut Program,
    /// The blocks that do not escape, each with its function and its size.
    homes: FxHashMap<Name, (Node, usize)>,
    /// The writes that have been met, and for each continuation or loop those that can come before a jump to it.
    writes: Vec<Cell>,
    changed: FxHashMap<Name, Vec<Cell>>,
    /// The atom that each cell holds here, and what cells held before.
    current: FxHashMap<Cell, Node>,
    trail: Vec<(Cell, Option<Node>)>,
    /// The atoms that reads gave.
    read: FxHashMap<Name, Node>,
}

holds_program!(mut Promoter<'_>);

impl Promoter<'_> {
    fn survey(&mut self, node: Node, owner: Node) {
        let (mut children, owner) =
            (self.children(node), if self.is::<Function>(node) { node } else { owner });
        if let Some(Variable { name }) = self.get(node) {
            self.homes.remove(&name);
        } else if let Some(compute) = self.get::<Compute>(node) {
            match access(self, &compute) {
                Some(Access::Make(fields)) => {
                    _ = self.homes.insert(compute.name, (owner, fields.len()))
                }
                Some(ref it @ (Access::Read(cell) | Access::Write(cell, _)))
                    if self.homes.get(&cell.0).is_some_and(|it| it.0 == owner && cell.1 < it.1) =>
                {
                    self.writes.extend(matches!(it, Access::Write(..)).then_some(cell));
                    children.remove(0);
                }
                _ => {}
            }
        }
        let label = self
            .get::<Continuation>(node)
            .map(|it| (it.name, it.scope))
            .or(self.get::<Loop>(node).map(|it| (it.name, it.body)));
        for child in children {
            let mark = self.writes.len();
            deep(|| self.survey(child, owner));
            if let Some((name, _)) = label.filter(|it| it.1 == child && mark < self.writes.len()) {
                let mut cells = self.writes.split_off(mark);
                cells.sort_unstable();
                cells.dedup();
                self.writes.extend(&cells);
                self.changed.insert(name, cells);
            }
        }
        // Its block is out of scope from here on.
        if let Some(Compute { name, .. }) = self.get(node)
            && self.homes.contains_key(&name)
        {
            self.writes.retain(|it| it.0 != name);
        }
    }

    fn hold(&mut self, cell: Cell, atom: Node) {
        let old = self.current.insert(cell, atom);
        self.trail.push((cell, old));
    }

    /// Visits a term, and then puts the cells back as they were.
    fn visit(&mut self, node: Node) -> Node {
        let (mark, result) = (self.trail.len(), deep(|| self.rewrite(node)));
        for (cell, old) in self.trail.drain(mark..).rev() {
            if let Some(old) = old {
                self.current.insert(cell, old)
            } else {
                self.current.remove(&cell)
            };
        }
        result
    }

    fn rewrite(&mut self, node: Node) -> Node {
        self.origin = self.span(node);
        if let Some(&atom) = self.get::<Variable>(node).and_then(|it| self.read.get(&it.name)) {
            self.copy(atom)
        } else if let Some(result) = self.get(node).and_then(|compute| self.compute(compute)) {
            result
        } else if let Some(mut term) =
            self.get::<Continuation>(node).filter(|it| self.carries(it.name))
        {
            term.scope = self.visit(term.scope);
            term.parameters.extend(self.receive(term.name));
            term.body = self.visit(term.body);
            self.overwrite(node, term);
            node
        } else if let Some(mut term) = self.get::<Loop>(node).filter(|it| self.carries(it.name)) {
            term.arguments = self.send(term.name, &term.arguments);
            term.parameters.extend(self.receive(term.name));
            term.body = self.visit(term.body);
            self.overwrite(node, term);
            node
        } else if let Some(Jump { target, arguments }) =
            self.get::<Jump>(node).filter(|it| self.carries(it.target))
        {
            let arguments = self.send(target, &arguments);
            self.add(Jump { target, arguments })
        } else {
            let node = Program::map_children(self, node, Self::visit);
            self.get(node).map_or(node, |call| self.call(node, call))
        }
    }

    fn compute(&mut self, compute: Compute) -> Option<Node> {
        match access(self, &compute)? {
            Access::Make(fields) if self.homes.contains_key(&compute.name) => {
                for (index, field) in fields.into_iter().enumerate() {
                    let atom = field.unwrap_or_else(|| self.add(Integer { value: 0 }));
                    let atom = self.visit(atom);
                    self.hold((compute.name, index), atom);
                }
            }
            Access::Read(cell) => _ = self.read.insert(compute.name, *self.current.get(&cell)?),
            Access::Write(cell, value) if self.current.contains_key(&cell) => {
                let (atom, origin) = (self.visit(value), self.origin);
                self.hold(cell, atom);
                let body = self.visit(compute.body);
                self.origin = origin;
                return Some(self.add(Compute {
                    primitive: "unit".into(),
                    operands: List::new(),
                    body,
                    ..compute
                }));
            }
            _ => return None,
        }
        Some(self.visit(compute.body))
    }

    /// Whether a jump to a label passes any cell along.
    fn carries(&mut self, label: Name) -> bool {
        let Some(cells) = self.changed.get_mut(&label) else { return false };
        cells.retain(|cell| self.homes.contains_key(&cell.0));
        !cells.is_empty()
    }

    fn send(&mut self, label: Name, arguments: &[Node]) -> List<Node> {
        let held: List<Node> = self.changed[&label].iter().map(|cell| self.current[cell]).collect();
        let given: List<Node> = arguments.iter().map(|&it| self.visit(it)).collect();
        given.into_iter().chain(held.into_iter().map(|atom| self.copy(atom))).collect()
    }

    fn receive(&mut self, label: Name) -> List<Name> {
        let parameter = |cell: Cell| {
            let name = self.program.fresh_like(cell.0);
            let atom = self.program.add(Variable { name });
            self.trail.push((cell, self.current.insert(cell, atom)));
            name
        };
        self.changed[&label].iter().copied().map(parameter).collect()
    }

    /// An exit takes one argument, so a continuation of its own passes the cells on.
    fn call(&mut self, node: Node, mut call: Call) -> Node {
        let mut relays = Vec::new();
        for exit in &mut call.exits {
            if self.carries(*exit) {
                let (name, result) = (self.fresh_like(*exit), self.fresh("v"));
                let value = self.add(Variable { name: result });
                let arguments = self.send(*exit, &[value]);
                relays.push((
                    name,
                    result,
                    self.add(Jump { target: std::mem::replace(exit, name), arguments }),
                ));
            }
        }
        if !relays.is_empty() {
            self.overwrite(node, call);
        }
        relays.into_iter().fold(node, |scope, (name, result, body)| {
            self.add(Continuation { name, parameters: List::from_elem(result, 1), scope, body })
        })
    }
}
