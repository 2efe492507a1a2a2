//! From RON to a tree. Nothing in the text is trusted.

use super::Node;
use super::extension::Revival;
use super::record::{Dump, FORMAT, Record, VERSION, Value};
use crate::binding::verify;
use crate::language::Element;
use crate::{Class, Diagnostic, Language, Program, Span, Symbol};
use rustc_hash::FxHashMap;

/// What is read first, so that another format or version gets its own message.
#[derive(serde::Deserialize)]
struct Heading {
    format: String,
    version: u32,
}

impl Program {
    /// Reads what [`Program::to_ron`] wrote. `name` is what messages call the text.
    pub fn from_ron(name: &str, text: &str) -> Result<Program, Diagnostic> {
        let damaged = |why: String| Diagnostic::error(format!("{name}:{why}"));
        let unreadable = |error: ron::error::SpannedError| {
            let start = error.span.start;
            damaged(format!("{}:{}: the dump is damaged: {}", start.line, start.col, error.code))
        };
        let dump = ron::from_str::<Dump>(text);
        let heading =
            dump.as_ref().map(|it| Heading { format: it.format.clone(), version: it.version });
        match heading.or_else(|_| ron::from_str(text)) {
            Ok(Heading { format, .. }) if format != FORMAT => {
                return Err(damaged(format!(
                    " this is a `{format}`, and only a `{FORMAT}` is a program"
                )));
            }
            Ok(Heading { version, .. }) if version != VERSION => {
                return Err(damaged(format!(
                    " this dump has version {version}, and this nanoc reads only version {VERSION}"
                )));
            }
            _ => {}
        }
        let dump = dump.map_err(unreadable)?;
        crate::load::stored(&dump.layers)?;
        let mut program = Program::new(Language::named(&dump.language)?);
        program.load(dump).map_err(|(node, why)| {
            let offset = node.and_then(|it| text.find(&format!("(id: {},", it.0)));
            let line = offset
                .map_or(String::new(), |it| format!("{}:", 1 + text[..it].matches('\n').count()));
            damaged(format!("{line} the dump is damaged: {why}"))
        })?;
        Ok(program)
    }

    fn load(&mut self, dump: Dump) -> Result<(), (Option<Node>, String)> {
        for source in &dump.sources {
            self.sources.reads_library = source.library;
            if self.sources.add(&source.name, &source.text).map(|it| it.start) != Some(source.start)
            {
                return Err((
                    None,
                    format!(
                        "the source `{}` does not start where the one before it ends",
                        source.name
                    ),
                ));
            }
        }
        self.end_library();
        for (spelling, start, end) in &dump.names {
            self.origin = self.checked_span((*start, *end)).map_err(|why| (None, why))?;
            let name = self.fresh(spelling.as_str());
            self.names[name.index()].bound = dump.resolved;
        }
        let classes =
            self.language.constructs().map(|it| (format!("{}.{}", it.layer(), it.name()), it));
        let classes: FxHashMap<String, &Class> = classes.collect();
        for record in dump.nodes {
            let id = record.id;
            self.load_node(record, &classes)
                .map_err(|why| (Some(id), format!("node {}: {why}", id.0)))?;
        }
        (self.root, self.is_resolved, self.origin) = (dump.root, dump.resolved, Span::default());
        if dump.root.index() >= self.node_count() {
            return Err((None, "its root is not among its nodes".to_owned()));
        }
        verify(self)
            .map_err(|it| (Some(it.node), format!("node {}: {}", it.node.0, it.describe(self))))
    }

    fn checked_span(&self, (start, end): (u32, u32)) -> Result<Span, String> {
        let span = Span { start, end };
        let is_text = |(source, _): (&crate::report::Source, _)| {
            source
                .text
                .get((start - source.start) as usize..(end - source.start) as usize)
                .is_some()
        };
        match start <= end && (start == 0 || self.sources.locate(span).is_some_and(is_text)) {
            true => Ok(span),
            false => Err(format!("the span ({start}, {end}) is no part of a source")),
        }
    }

    fn load_node(
        &mut self,
        mut record: Record,
        classes: &FxHashMap<String, &Class>,
    ) -> Result<(), String> {
        if record.id.index() != self.node_count() {
            return Err(format!("it stands where node {} should", self.node_count()));
        }
        let lacking = || format!("`{}` has no class `{}`", self.language, record.class);
        let class = classes.get(&record.class).copied().or_else(|| self.moved_class(&record));
        let (class, mut words) = (class.ok_or_else(lacking)?, Vec::new());
        for field in class.fields {
            let word = match (record.fields.remove(field.name), field.many) {
                (None, _) => return Err(format!("it lacks the field `{}`", field.name)),
                (Some(Value::List(values)), true) => {
                    let elements: Option<Vec<u32>> =
                        values.into_iter().map(|it| self.load_value(field.element, it)).collect();
                    elements.map(|it| self.add_list(&it))
                }
                (Some(value), many) => self.load_value(field.element, value).filter(|_| !many),
            };
            words.push(word.ok_or_else(|| format!("its field `{}` holds the wrong kind of value, or a node or name that is not yet listed", field.name))?);
        }
        if let Some(stray) = record.fields.keys().next() {
            return Err(format!("{class} has no field `{stray}`"));
        }
        let span = self.checked_span(record.span)?;
        let node = self.add_words(class.id(), &words, span);
        for (layer, text) in &record.extensions {
            let revival = inventory::iter::<Revival>.into_iter().find(|it| it.layer == layer);
            let revival = revival.ok_or_else(|| {
                format!("no `readable!` extension object belongs to layer `{layer}`")
            })?;
            let mut object =
                (revival.read)(text).map_err(|why| format!("its object for `{layer}`: {why}"))?;
            if object.referenced().iter().any(|it| **it >= node) {
                return Err(format!(
                    "its object for `{layer}` holds a node that is not yet listed"
                ));
            }
            *self.column(revival.layer).entry(node) = Some(object);
        }
        Ok(())
    }

    /// A class that is in another layer than when the dump was made is known by its name and fields.
    fn moved_class(&self, record: &Record) -> Option<&'static Class> {
        let (layer, name) = record.class.split_once('.')?;
        let has_fields =
            |class: &Class| class.fields.iter().all(|it| record.fields.contains_key(it.name));
        let mut alike = self.language.constructs().filter(|it| it.name() == name && has_fields(it));
        alike.next().filter(|_| self.language.includes(layer) && alike.next().is_none())
    }

    fn load_value(&mut self, element: Element, value: Value) -> Option<u32> {
        match (element, value) {
            (Element::Child(_), Value::Node(node)) if node.index() < self.node_count() => {
                Some(node.0)
            }
            (Element::Binder | Element::Name, Value::Name(name)) if name < self.name_count() => {
                Some(name as u32)
            }
            (Element::Integer, Value::Integer(value)) => Some(super::Field::write(value, self)),
            (Element::Boolean, Value::Boolean(value)) => Some(value.into()),
            (Element::Symbol, Value::Text(text)) => Some(Symbol::from(text.as_str()).0),
            _ => None,
        }
    }
}
