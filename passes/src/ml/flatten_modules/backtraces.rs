//! Links the library's backtraces into a program that is to keep them, and notes what they need to
//! know of its source while that is still in the tree.

use super::*;
use crate::cps::kept_frames::KeepsFrames;
use crate::ml::build::apply;
use nanoc_core::Span;
use nanoc_languages::class::ClassDefinition;
use nanoc_languages::definition::Binding;
use nanoc_languages::lc::Fun;
use nanoc_languages::module::Define;
use nanoc_languages::object::{Member, Method};
use nanoc_languages::primitive::{Definition, Traced};

impl Flattener<'_> {
    /// What the program does first, given what any program does.
    pub(super) fn with_backtraces(&mut self, start: Node) -> Node {
        if !self.settings.is_traced {
            return start;
        }
        let name = graph::library_value(self, "Backtrace", "start");
        let name = self.flat(Frame::TOP, name, None);
        self.origin = Default::default();
        let (function, unit) = (variable(self, name), self.add(Unit {}));
        let call = apply(self, function, &[unit]);
        let frames = KeepsFrames::new(self);
        let traced = Traced { loops: frames.loops.clone(), ..survey(self) };
        self.record(frames);
        self.record(traced);
        self.sequence(start, call)
    }
}

/// The library's definitions are in no one tree, so this goes through all nodes.
fn survey(program: &Program) -> Traced {
    let mut traced = Traced::default();
    let (mut functions, mut named) = (Vec::new(), FxHashSet::default());
    for node in (0..program.node_count()).map(|index| program.node(index)) {
        let span = program.span(node);
        if let Some(Define { name, .. }) = program.get(node) {
            traced.definitions.push((span, Definition::Module(program.text(name))));
        } else if let Some(Binding { pattern, value }) = program.get(node) {
            let name = program.get::<Bind>(pattern).map(|it| it.name);
            // A pass has made it.
            if name.is_some_and(|it| !is_written(program, it)) {
                continue;
            }
            let text = name.map(|it| program.text(it)).filter(|&it| it != "_");
            let definition = match text {
                Some(text) if program.is::<Fun>(value) => {
                    named.insert(program.span(value));
                    Definition::Function(text)
                }
                _ => Definition::Value(text),
            };
            traced.definitions.push((span, definition));
        } else if let Some(Fun { body, .. }) = program.get(node) {
            functions.push(span);
            if program.is::<Fun>(body) && program.span(body) != span {
                named.insert(program.span(body));
            }
        } else if let Some(ClassDefinition { objects, .. }) = program.get(node) {
            let class = program.text(program.binders(objects)[0]);
            traced.definitions.push((span, Definition::Class(class)));
        } else if let Some(Method { stated, body, .. }) = program.get(node) {
            let method =
                program.get::<Member>(stated).map(|it| Definition::Method(it.label.as_str()));
            traced.definitions.extend(method.map(|it| (span, it)));
            named.extend(body.map(|it| program.span(it)));
        }
    }
    functions.retain(|&span| !named.contains(&span) && is_written_as_function(program, span));
    traced.definitions.extend(functions.into_iter().map(|span| (span, Definition::Anonymous)));
    traced
}

/// The source from the start of a span on.
fn text_from(program: &Program, span: Span) -> &str {
    program.sources().after(span.part(0..0)).map_or("", |it| it.0)
}

fn is_written(program: &Program, name: Name) -> bool {
    let text = text_from(program, program.name_span(name));
    text.trim_start_matches(['(', ' ']).starts_with(program.text(name))
}

/// Passes make functions too, of `lazy` for one.
fn is_written_as_function(program: &Program, span: Span) -> bool {
    let text = text_from(program, span);
    text.starts_with("fun") && !text.starts_with("functor")
}
