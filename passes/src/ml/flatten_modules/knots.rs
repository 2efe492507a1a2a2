//! Recursive modules. Each is a record. One that may be used before it is evaluated starts as a
//! record of functions that call what a cell holds: first one that fails, and later the real one.
//! Code within the group reads such a member from a second cell, so it then gets the real one too.

use super::*;
use crate::ml::build::{apply, block, failure, field, perform};
use nanoc_languages::cond::If;
use nanoc_languages::lazy::Suspension;
use nanoc_languages::lc::Fun;
use nanoc_languages::module::{Define, Sealed};
use nanoc_languages::primitive::Perform;

/// What is to be filled in for a member, once its module is evaluated.
enum Hole {
    Cell { cell: Name, forwarder: Name, latest: Name },
    Module(Holes),
}

type Holes = Vec<(Symbol, Hole)>;

impl Flattener<'_> {
    /// Evaluates the modules of a [`Knot`](nanoc_languages::module::Knot).
    pub(super) fn tie(&mut self, item: Node, place: Place) {
        let (mut strict, mut forwarded) = (Vec::new(), Vec::new());
        for definition in self.children(item) {
            let Define { name, body } = self.read(definition);
            let Sealed { body, .. } = self.read(body);
            self.require_record(definition, name);
            if !graph::is_forwarded(self, name) {
                strict.push((name, body));
                continue;
            }
            self.origin = self.span(body);
            let (record, holes) = self.forwarders(name, place.sink);
            let module = self.bind_record(name, record, place);
            self.note_cells(module, &holes);
            forwarded.push((name, body, holes));
        }
        for (name, body) in strict {
            let module = self.evaluate_named(name, body, place);
            let record = self.reify(module, name);
            self.bind_record(name, record, place);
        }
        for (name, body, holes) in forwarded {
            let module = self.evaluate_named(name, body, place);
            self.fill(module, &holes, place.sink);
            // What comes later need not go through the cells.
            let record = self.reify(module, name);
            self.bind_record(name, record, place);
        }
    }

    fn evaluate_named(&mut self, name: Name, body: Node, place: Place) -> ModuleId {
        let path = place.path.map(|outer| self.path_to_member(outer, self.text(name)));
        let module = self.evaluate(body, Place { path, ..place });
        self.origin = self.span(body);
        module
    }

    fn bind_record(&mut self, name: Name, record: Node, place: Place) -> ModuleId {
        let module = self.held(record, name, place);
        self.known.environment.bind(place.frame, name, Entity::Module(module));
        module
    }

    fn note_cells(&mut self, module: ModuleId, holes: &Holes) {
        for (spelling, hole) in holes {
            match (self.member(module, Key::Visible(*spelling)), hole) {
                (Entity::Module(inner), Hole::Module(holes)) => {
                    deep(|| self.note_cells(inner, holes))
                }
                (Entity::Flat(flat), &Hole::Cell { latest, .. }) => {
                    self.known.latest.insert(flat, latest);
                }
                _ => fault("a value is used as a module"),
            }
        }
    }

    /// Makes a variable that means a forwarder read what its member is by then.
    pub(super) fn read_latest(&mut self, node: Node, flat: Name) {
        if let Some(&latest) = self.known.latest.get(&flat) {
            self.origin = self.span(node);
            let cell = variable(self, latest);
            let content = field(self, cell, 0, true);
            let content: Perform = self.read(content);
            self.overwrite(node, content);
        }
    }

    fn forwarders(&mut self, signature: Name, sink: Sink) -> (Node, Holes) {
        let (mut fields, mut holes) = (Vec::new(), Holes::new());
        for member in self.stored_members(signature) {
            let (value, hole) = if self.namespace(member) == Namespace::MODULE {
                let (record, inner) = deep(|| self.forwarders(member, sink));
                (record, Hole::Module(inner))
            } else {
                let (cell, forwarder) = (self.fresh("cell"), self.fresh("forwarder"));
                let value = self.forwarder(member, cell, sink);
                self.emit_value(sink, forwarder, value);
                let (latest, first) = (self.fresh("latest"), variable(self, forwarder));
                let first = block(self, 0, &[first], true);
                self.emit_value(sink, latest, first);
                (variable(self, forwarder), Hole::Cell { cell, forwarder, latest })
            };
            fields.push(value);
            holes.push((self.spelling(member), hole));
        }
        let record =
            if fields.is_empty() { integer(self, 0) } else { block(self, 0, &fields, false) };
        (record, holes)
    }

    /// Defines the cell of a function or a lazy value, and returns what stands for that.
    fn forwarder(&mut self, member: Name, cell: Name, sink: Sink) -> Node {
        let its_type = self.program.variable(member);
        let is_lazy = self.program.head(its_type).is_some();
        let undefined = failure(self, "Undefined_recursive_module", "a module is not defined yet");
        let ignored = self.fresh("_");
        let first = self.delayed(ignored, undefined, is_lazy);
        let first = block(self, 0, &[first], true);
        self.emit_value(sink, cell, first);
        let (argument, origin) = (self.fresh("argument"), self.origin);
        let cell = variable(self, cell);
        let content = field(self, cell, 0, true);
        let (function, operand) = if is_lazy {
            let force = graph::library_value(self, "Suspension", "force");
            let force = self.flat(Frame::TOP, force, None);
            self.origin = origin;
            (variable(self, force), content)
        } else {
            (content, variable(self, argument))
        };
        let call = apply(self, function, &[operand]);
        self.delayed(argument, call, is_lazy)
    }

    fn delayed(&mut self, name: Name, body: Node, is_lazy: bool) -> Node {
        let parameter = self.add(Bind { name });
        let thunk = self.add(Fun { parameter, body });
        if is_lazy { self.add(Suspension { thunk }) } else { thunk }
    }

    fn fill(&mut self, module: ModuleId, holes: &Holes, sink: Sink) {
        let origin = self.origin;
        for (spelling, hole) in holes {
            match (self.member(module, Key::Visible(*spelling)), hole) {
                (Entity::Module(inner), Hole::Module(holes)) => {
                    deep(|| self.fill(inner, holes, sink))
                }
                (entity, &Hole::Cell { cell, forwarder, latest }) => {
                    let value = self.flat_of(entity, None);
                    self.origin = origin;
                    for cell in [cell, latest] {
                        let (store, ignored) =
                            (self.store(cell, value, forwarder), self.fresh("_"));
                        self.emit_value(sink, ignored, store);
                    }
                }
                _ => fault("a value is used as a module"),
            }
        }
    }

    /// A member that is defined as itself stays undefined.
    fn store(&mut self, cell: Name, value: Name, forwarder: Name) -> Node {
        let both = [value, forwarder].map(|it| variable(self, it));
        let operands = [variable(self, cell), integer(self, 0), variable(self, value)];
        let (condition, yes) = (perform(self, "same", &both), self.add(Unit {}));
        let no = perform(self, "set_field", &operands);
        self.add(If { condition, yes, no })
    }
}
