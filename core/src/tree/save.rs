//! From a tree to RON.

use super::record::{Dump, FORMAT, Record, Source, VERSION, Value};
use super::{Name, Node};
use crate::language::Element;
use crate::{Program, Span, Symbol, deep, fault};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Numbers the reachable nodes from zero.
struct Saver<'a> {
    program: &'a Program,
    nodes: Vec<Record>,
    numbers: FxHashMap<Node, Node>,
}

impl Program {
    /// The tree in RON, with its spans and the extension objects that its language sees.
    pub fn to_ron(&self) -> String {
        let mut saver = Saver { program: self, nodes: Vec::new(), numbers: FxHashMap::default() };
        let root = saver.node(self.root);
        // Names keep their order, since the older one gets the plainer spelling.
        let values = saver.nodes.iter_mut().flat_map(|it| it.fields.values_mut());
        let values = values.flat_map(|it| {
            if let Value::List(all) = it { &mut all[..] } else { std::slice::from_mut(it) }
        });
        let uses: Vec<&mut usize> = values
            .filter_map(|it| if let Value::Name(name) = it { Some(name) } else { None })
            .collect();
        let mut names: Vec<usize> = uses.iter().map(|it| **it).collect();
        names.sort_unstable();
        names.dedup();
        uses.into_iter().for_each(|name| *name = names.partition_point(|it| it < name));
        let name = |index: usize| {
            let (name, Span { start, end }) = (Name(index as u32), self.names[index].span);
            (self.spelling(name).as_str().to_owned(), start, end)
        };
        let source = |it: &crate::report::Source| {
            let library = !self.sources.is_own(Span { start: it.start, end: it.start });
            Source { name: it.name.clone(), start: it.start, library, text: it.text.to_string() }
        };
        let layer_files = self.language.registry.files.iter();
        let dump = Dump {
            format: FORMAT.to_owned(),
            version: VERSION,
            language: self.language().name().to_owned(),
            layers: layer_files.map(|it| (it.path.to_owned(), it.text.to_owned())).collect(),
            resolved: self.is_resolved,
            sources: self.sources.files.iter().map(source).collect(),
            names: names.into_iter().map(name).collect(),
            root,
            nodes: saver.nodes,
        };
        let one_node_a_line = ron::ser::PrettyConfig::new().depth_limit(2).new_line("\n");
        ron::ser::to_string_pretty(&dump, one_node_a_line)
            .unwrap_or_else(|error| fault(error.to_string()))
            + "\n"
    }
}

impl Saver<'_> {
    fn node(&mut self, node: Node) -> Node {
        if let Some(&number) = self.numbers.get(&node) {
            return number;
        }
        let program = self.program;
        let (class, mut fields) = (program.class(node), BTreeMap::new());
        for (index, field) in class.fields.iter().enumerate() {
            let words = &program.words[program.elements(node, index)];
            let mut values: Vec<_> =
                words.iter().map(|&it| self.value(field.element, it)).collect();
            fields.insert(
                field.name.to_owned(),
                if field.many { Value::List(values) } else { values.remove(0) },
            );
        }
        let mut extensions = BTreeMap::new();
        for column in program.columns.iter().filter(|it| program.language().includes(it.layer)) {
            let Some(mut object) = column.get(node).map(dyn_clone::clone_box) else { continue };
            // A layer that has been translated away may have left objects with its nodes.
            let is_known = |it: &&mut Node| {
                program.descendants(**it).all(|it| program.language().has(program.class(it)))
            };
            if object.referenced().iter().all(is_known) {
                object.referenced().into_iter().for_each(|node| *node = deep(|| self.node(*node)));
                extensions.insert(column.layer.to_owned(), object.serialise());
            }
        }
        let (id, span) = (Node(self.nodes.len() as u32), program.span(node));
        let class = format!("{}.{}", class.layer(), class.name());
        self.nodes.push(Record { id, class, span: (span.start, span.end), fields, extensions });
        self.numbers.insert(node, id);
        id
    }

    fn value(&mut self, element: Element, word: u32) -> Value {
        match element {
            Element::Child(_) => Value::Node(deep(|| self.node(Node(word)))),
            Element::Integer => Value::Integer(self.program.integers[word as usize]),
            Element::Boolean => Value::Boolean(word != 0),
            Element::Symbol => Value::Text(Symbol(word).as_str().to_owned()),
            Element::Binder | Element::Name => Value::Name(word as usize),
        }
    }
}
