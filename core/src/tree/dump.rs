//! Trees as RON. The nodes form a flat list, children first, so depth is no obstacle.

use super::{Name, Node};
use crate::language::Element;
use crate::{Program, Symbol, deep, fault};
use ron::value::RawValue;
use rustc_hash::FxHashMap;
use serde::Serialize;
use std::collections::BTreeMap;

/// Raised whenever a dump changes in a way that a reader must know about.
const VERSION: u32 = 1;

#[derive(Serialize)]
struct Dump<'a> {
    format: &'static str,
    version: u32,
    language: &'a str,
    sources: Vec<Source<'a>>,
    names: Vec<&'static str>,
    root: Node,
    nodes: Vec<Record>,
}

#[derive(Serialize)]
struct Source<'a> {
    name: &'a str,
    start: u32,
    text: &'a str,
}

#[derive(Serialize)]
struct Record {
    id: Node,
    class: String,
    span: (u32, u32),
    fields: BTreeMap<&'static str, Value>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    extensions: BTreeMap<&'static str, Box<RawValue>>,
}

#[derive(Serialize)]
enum Value {
    Node(Node),
    Name(usize),
    Integer(i64),
    Boolean(bool),
    Text(&'static str),
    List(Vec<Value>),
}

/// Numbers the reachable nodes and names from zero.
struct Dumper<'a> {
    program: &'a Program,
    nodes: Vec<Record>,
    names: Vec<&'static str>,
    node_numbers: FxHashMap<Node, Node>,
    name_numbers: FxHashMap<Name, usize>,
}

impl Program {
    /// The tree in RON, with its spans and the extension objects that its language sees.
    pub fn to_ron(&self) -> String {
        let mut dumper = Dumper {
            program: self,
            nodes: Vec::new(),
            names: Vec::new(),
            node_numbers: FxHashMap::default(),
            name_numbers: FxHashMap::default(),
        };
        let root = dumper.node(self.root);
        let files = self.sources().files.iter();
        let dump = Dump {
            format: "nanoc-tree",
            version: VERSION,
            language: self.language().name(),
            sources: files
                .map(|it| Source { name: &it.name, start: it.start, text: &it.text })
                .collect(),
            names: dumper.names,
            root,
            nodes: dumper.nodes,
        };
        let one_node_a_line = ron::ser::PrettyConfig::new().depth_limit(2).new_line("\n");
        ron::ser::to_string_pretty(&dump, one_node_a_line)
            .unwrap_or_else(|error| fault(error.to_string()))
            + "\n"
    }
}

impl Dumper<'_> {
    fn node(&mut self, node: Node) -> Node {
        if let Some(&number) = self.node_numbers.get(&node) {
            return number;
        }
        let program = self.program;
        let class = program.class(node);
        let mut fields = BTreeMap::new();
        for (index, field) in class.fields.iter().enumerate() {
            let words = &program.words[program.elements(node, index)];
            let mut values: Vec<_> =
                words.iter().map(|&it| self.value(field.element, it)).collect();
            fields.insert(
                field.name,
                if field.many { Value::List(values) } else { values.remove(0) },
            );
        }
        let mut extensions = BTreeMap::new();
        for column in program.columns.iter().filter(|it| program.language().includes(it.layer)) {
            if let Some(mut object) = column.get(node).map(dyn_clone::clone_box) {
                object.referenced().into_iter().for_each(|node| *node = self.node(*node));
                extensions.insert(column.layer, object.serialise());
            }
        }
        let (id, span) = (Node(self.nodes.len() as u32), program.span(node));
        let class = format!("{}.{}", class.layer(), class.name());
        self.nodes.push(Record { id, class, span: (span.start, span.end), fields, extensions });
        self.node_numbers.insert(node, id);
        id
    }

    fn value(&mut self, element: Element, word: u32) -> Value {
        match element {
            Element::Child(_) => Value::Node(deep(|| self.node(Node(word)))),
            Element::Integer => Value::Integer(self.program.integers[word as usize]),
            Element::Boolean => Value::Boolean(word != 0),
            Element::Symbol => Value::Text(Symbol(word).as_str()),
            Element::Binder | Element::Name => {
                Value::Name(*self.name_numbers.entry(Name(word)).or_insert_with(|| {
                    self.names.push(self.program.spelling(Name(word)).as_str());
                    self.names.len() - 1
                }))
            }
        }
    }
}
