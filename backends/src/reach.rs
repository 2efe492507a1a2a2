//! Which static cells a program can still reach, so that a top-level value is freed like any other.
//! The idea is that of GHC's static reference tables.
//!
//! A cell is a global or a static block that can change. Code reaches the addresses that it mentions,
//! and a constant block those that it holds. This graph is cut down to what leads to a cell, and each
//! point where code may collect gets the node for the code after it. `runtime/src/statics.low`
//! follows the graph in a major collection, and empties the cells that it does not reach.
//!
//! | What | Its words |
//! |---|---|
//! | The node of a cell | A mark, zero, the cell's start and its end |
//! | Any other node | A mark, a count, and that many nodes |
//! | `cells` | A count, and the nodes of all cells, in place |
//! | `static_values` | A count, and pairs of a block or code and its node, in the order of addresses |

use crate::Machine;
use crate::mir::{Callee, Operand};
use crate::object::{Datum, Label, Labels, Statics, Word};
use crate::regalloc::{Allocated, Step};
use fixedbitset::FixedBitSet;
use nanoc_core::{List, deep};
use rustc_hash::FxHashMap;

/// A label, by its number, or a stretch of code.
type Vertex = u32;

/// The mark of a node that no collection has reached.
const UNMARKED: Word = Word::Constant(1);

/// Writes the tables, and gives the roots in `functions` their nodes. They are in the order of their
/// addresses.
pub fn trace(functions: &mut [&mut Allocated], statics: &mut Statics, machine: &Machine) {
    let mut graph = Graph::new(statics.labels.names.len());
    let cells = graph.add_data(statics);
    let points: Vec<Vertex> = functions.iter().flat_map(|it| graph.add_code(it)).collect();
    let code = functions.iter().map(|it| it.label).filter(|it| graph.taken[it.0 as usize]);
    let values: Vec<(Label, i32)> = code
        .map(|label| (label, 0))
        .chain(labels_of(statics).map(|label| (label, machine.bytes(1))))
        .collect();

    let mut nodes = Nodes::new(&graph, &mut statics.labels);
    nodes.data.extend([Datum::Label(statics.anchors.cells), count(cells.len())]);
    cells.into_iter().for_each(|(cell, words)| nodes.add_cell(cell, machine.bytes(words)));
    let mut points = points.into_iter();
    for step in functions.iter_mut().flat_map(|it| &mut it.stretches).flat_map(|it| &mut it.steps) {
        if let Step::Do(instruction, roots) = step
            && instruction.operation.may_collect()
        {
            roots.statics = points.next().and_then(|point| nodes.of(point));
        }
    }
    let mut table = Vec::new();
    for (label, offset) in values {
        if let Some(node) = nodes.of(label.0) {
            table.extend([Word::Address(label, offset), Word::Address(node, 0)].map(Datum::Word));
        }
    }
    let data = &mut statics.data.runtime;
    data.append(&mut nodes.data);
    data.extend([Datum::Label(statics.anchors.static_values), count(table.len() / 2)]);
    data.append(&mut table);
}

fn count(number: usize) -> Datum {
    Datum::Word(Word::Constant(number as i64))
}

fn labels_of(statics: &Statics) -> impl Iterator<Item = Label> {
    statics.data.all().filter_map(|it| if let Datum::Label(it) = it { Some(*it) } else { None })
}

struct Graph {
    edges: Vec<List<Vertex>>,
    /// The labels whose address may be in a value.
    taken: FixedBitSet,
}

impl Graph {
    fn new(labels: usize) -> Graph {
        Graph { edges: vec![List::new(); labels], taken: FixedBitSet::with_capacity(labels) }
    }

    fn vertex(&mut self) -> Vertex {
        self.edges.push(List::new());
        self.edges.len() as Vertex - 1
    }

    fn link(&mut self, from: Vertex, to: Vertex) {
        self.edges[from as usize].push(to);
    }

    fn mention<V>(&mut self, from: Vertex, operand: Operand<V>) {
        if let Operand::Address(label, _) = operand {
            self.taken.insert(label.0 as usize);
            self.link(from, label.0);
        }
    }

    /// Returns the cells with their numbers of words. What a cell holds is looked at when it runs.
    fn add_data(&mut self, statics: &Statics) -> Vec<(Label, usize)> {
        let [first, end] = statics.anchors.globals;
        let (mut cells, mut owner, mut is_among_cells) = (Vec::new(), first, false);
        for datum in statics.data.all() {
            match *datum {
                Datum::Label(label) if label == first || label == end => {
                    (owner, is_among_cells) = (label, label == first)
                }
                Datum::Label(label) => {
                    owner = label;
                    cells.extend(is_among_cells.then_some((label, 0)));
                }
                Datum::Word(word) => match cells.last_mut() {
                    Some((cell, words)) if *cell == owner => *words += 1,
                    _ => self.mention(owner.0, word),
                },
                Datum::Bytes(_) => {}
            }
        }
        cells
    }

    /// Returns the vertex for what follows each step that may collect.
    fn add_code(&mut self, function: &Allocated) -> Vec<Vertex> {
        let blocks: Vec<Vertex> = (0..function.blocks).map(|_| self.vertex()).collect();
        self.link(function.label.0, blocks[0]);
        function.entries.iter().for_each(|entry| self.link(function.label.0, entry.0));
        let mut points = Vec::new();
        for stretch in &function.stretches {
            let mut here = blocks[stretch.block.index()];
            for step in &stretch.steps {
                let instruction = match step {
                    Step::Do(instruction, _) => instruction,
                    Step::Move(step) => {
                        self.mention(here, step.from);
                        continue;
                    }
                    Step::Enter | Step::Leave => continue,
                };
                instruction.operands.iter().for_each(|&operand| self.mention(here, operand));
                if let Some(Callee::Direct(callee)) = instruction.operation.callee() {
                    self.link(here, callee.0);
                }
                if instruction.operation.may_collect() {
                    let after = self.vertex();
                    self.link(here, after);
                    points.push(after);
                    here = after;
                }
            }
            for next in stretch.exit().successors() {
                self.link(here, blocks[next.index()]);
            }
        }
        points
    }
}

#[derive(Clone, Copy)]
enum Progress {
    Unvisited,
    /// It is at this position of the stack.
    Open(usize),
    /// Its node, if it leads to a cell.
    Done(Option<Label>),
}

/// Makes one node for each strongly connected component, by Tarjan's method. A component that leads
/// to one node is that node, and those that lead to the same nodes share one.
struct Nodes<'a> {
    graph: &'a Graph,
    labels: &'a mut Labels,
    progress: Vec<Progress>,
    stack: Vec<Vertex>,
    shared: FxHashMap<Vec<Label>, Label>,
    data: Vec<Datum>,
}

impl<'a> Nodes<'a> {
    fn new(graph: &'a Graph, labels: &'a mut Labels) -> Nodes<'a> {
        Nodes {
            graph,
            labels,
            progress: vec![Progress::Unvisited; graph.edges.len()],
            stack: Vec::new(),
            shared: FxHashMap::default(),
            data: Vec::new(),
        }
    }

    fn add_cell(&mut self, cell: Label, bytes: i32) {
        let node = self.labels.local();
        let words =
            [UNMARKED, Word::Constant(0), Word::Address(cell, 0), Word::Address(cell, bytes)];
        self.data.push(Datum::Label(node));
        self.data.extend(words.map(Datum::Word));
        self.progress[cell.0 as usize] = Progress::Done(Some(node));
    }

    fn of(&mut self, vertex: Vertex) -> Option<Label> {
        self.visit(vertex);
        self.finished(vertex)
    }

    fn finished(&self, vertex: Vertex) -> Option<Label> {
        if let Progress::Done(node) = self.progress[vertex as usize] { node } else { None }
    }

    /// The lowest position in the stack that a vertex leads to.
    fn visit(&mut self, vertex: Vertex) -> usize {
        let position = match self.progress[vertex as usize] {
            Progress::Done(_) => return usize::MAX,
            Progress::Open(position) => return position,
            Progress::Unvisited => self.stack.len(),
        };
        self.progress[vertex as usize] = Progress::Open(position);
        self.stack.push(vertex);
        let mut lowest = position;
        for &next in &self.graph.edges[vertex as usize] {
            lowest = lowest.min(deep(|| self.visit(next)));
        }
        if lowest == position {
            let node = self.join(position);
            for member in self.stack.drain(position..) {
                self.progress[member as usize] = Progress::Done(node);
            }
        }
        lowest
    }

    /// The node of the component that is on the stack from a position on.
    fn join(&mut self, position: usize) -> Option<Label> {
        let edges = self.stack[position..].iter().flat_map(|&it| &self.graph.edges[it as usize]);
        let mut children: List<Label> = edges.filter_map(|&it| self.finished(it)).collect();
        children.sort_unstable_by_key(|it| it.0);
        children.dedup();
        if children.len() < 2 {
            return children.pop();
        }
        Some(*self.shared.entry(children.into_vec()).or_insert_with_key(|children| {
            let node = self.labels.local();
            self.data.extend([Datum::Label(node), Datum::Word(UNMARKED), count(children.len())]);
            self.data.extend(children.iter().map(|&it| Datum::Word(Word::Address(it, 0))));
            node
        }))
    }
}
