//! Evaluates module expressions. An application is a copy of the functor's body while the budget
//! lasts, so that the optimiser sees through it. After that, and at `-O0`, it is a call.

use super::*;
use crate::ml::build::apply;
use nanoc_languages::lc::Fun;
use nanoc_languages::module::{Application, Computed, Functor, ModulePath, Sealed, Struct};

/// How many nodes have been copied, and how many may be.
pub struct Budget {
    spent: usize,
    /// Beyond this, a functor is copied only if it cannot be a function.
    cheap: usize,
    most: usize,
}

impl Budget {
    pub fn for_program(program: &Program) -> Budget {
        let size = program.node_count();
        let cheap = match program.settings.level {
            _ if is_interactive(program) => usize::MAX,
            0 => 0,
            _ => 100_000 + 4 * size,
        };
        Budget { spent: 0, cheap, most: 1_000_000 + 10 * size }
    }
}

/// Ends the pass at once, from however deep within it.
struct Exhausted(Diagnostic);

/// Ends the pass with an error.
pub fn give_up(error: Diagnostic) -> ! {
    std::panic::resume_unwind(Box::new(Exhausted(error)))
}

pub fn unless_exhausted(flatten: impl FnOnce() -> Node) -> Result<Node, Diagnostic> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(flatten)).map_err(|payload| {
        payload.downcast::<Exhausted>().unwrap_or_else(|other| std::panic::resume_unwind(other)).0
    })
}

/// The functors that have become functions.
#[derive(Clone, Default)]
pub struct Compiled(FxHashMap<ModuleId, ModuleId>);

impl Flattener<'_> {
    /// Emits the definitions of a module, and returns what it is.
    pub(super) fn evaluate(&mut self, node: Node, place: Place) -> ModuleId {
        if let Some(ModulePath { name }) = self.get(node) {
            let module = self.module(place.frame, name);
            return self.name_module(node, module, place);
        }
        let module = deep(|| {
            if let Some(Struct { items }) = self.get(node) {
                let structure =
                    Module::Structure { identity: graph::meaning(self, node), frame: place.frame };
                let module = self.known.environment.add(structure);
                self.name_module(node, module, place);
                self.items(&items, place);
                module
            } else if let Some(Sealed { body, .. }) = self.get(node) {
                self.evaluate(body, place)
            } else if let Some(Application { functor, argument }) = self.get(node) {
                let within = Place { path: None, ..place };
                // As in OCaml, the argument comes first.
                let argument = self.evaluate(argument, within);
                let functor = self.evaluate(functor, within);
                self.origin = self.span(node);
                self.apply(functor, argument, place)
            } else if let Some(Computed { value }) = self.get(node) {
                self.computed(node, value, place)
            } else {
                let sink = self.sink_for_later(place);
                self.known.environment.add(Module::Closure(node, Place { sink, ..place }))
            }
        });
        self.name_module(node, module, place)
    }

    fn name_module(&mut self, node: Node, module: ModuleId, place: Place) -> ModuleId {
        let name = graph::meaning(self, node);
        self.known.environment.bind(place.frame, name, Entity::Module(module));
        module
    }

    /// The library's sink is in the order of demand already.
    pub(super) fn sink_for_later(&mut self, place: Place) -> Sink {
        if place.is_on_demand { place.sink } else { self.known.output.reserve(place.sink) }
    }

    pub(super) fn apply(
        &mut self,
        functor: ModuleId,
        argument: ModuleId,
        place: Place,
    ) -> ModuleId {
        match self.known.environment.module(functor) {
            Module::Closure(node, written) if self.is_to_be_copied(node, written) => {
                self.instantiate(node, written, argument, place)
            }
            Module::Closure(node, written) => {
                let function = self.compile(functor, node, written);
                self.apply(function, argument, place)
            }
            Module::Dynamic { value, layout, .. } => {
                let [parameter, result] = self.parts_of_functor(layout);
                let origin = self.origin;
                let (function, record) = (variable(self, value), self.reify(argument, parameter));
                self.origin = origin;
                let (call, name) = (apply(self, function, &[record]), self.fresh("module_value"));
                self.emit_value(place.sink, name, call);
                self.dynamic(name, result, place)
            }
            _ => fault("what is applied is no functor"),
        }
    }

    /// Of the library's functors only what is used is copied, which is always cheap.
    fn is_to_be_copied(&mut self, functor: Node, written: Place) -> bool {
        let layout = graph::meaning(self, functor);
        written.is_on_demand || self.budget.spent < self.budget.cheap || !self.is_reifiable(layout)
    }

    fn instantiate(
        &mut self,
        functor: Node,
        written: Place,
        argument: ModuleId,
        place: Place,
    ) -> ModuleId {
        let Functor { parameter, body, .. } = self.read(functor);
        self.budget.spent += 1;
        if self.budget.spent > self.budget.most {
            let error = Diagnostic::error("the copies of functors have grown to millions of parts");
            give_up(error.at(self.origin));
        }
        let frame = self.known.environment.frame_within(written.frame);
        self.known.environment.bind(frame, parameter, Entity::Module(argument));
        let path = written.path.filter(|_| !graph::is_generative(self, functor));
        let path = path.map(|outer| self.path(Some(outer), format!("({})", self.text(parameter))));
        let sink = if written.is_on_demand { self.sink_for_later(place) } else { place.sink };
        let is_on_demand = written.is_on_demand || place.is_on_demand;
        self.evaluate(body, Place { frame, sink, path, is_shared: true, is_on_demand, ..place })
    }

    pub(super) fn copy_item(&mut self, item: Node) -> Node {
        let before = self.node_count();
        let copy = self.program.copy_with_types(item);
        self.budget.spent += self.node_count() - before;
        copy
    }

    /// The function for a functor. It is defined where the functor is written.
    fn compile(&mut self, functor: ModuleId, node: Node, written: Place) -> ModuleId {
        if let Some(&known) = self.known.functors.0.get(&functor) {
            return known;
        }
        let (layout, origin) = (graph::meaning(self, node), self.origin);
        self.origin = self.span(node);
        let function = self
            .function(layout, |cx, argument, place| cx.instantiate(node, written, argument, place));
        self.origin = self.span(node);
        let value = self.fresh("functor_value");
        self.emit_value(written.sink, value, function);
        self.origin = origin;
        let compiled =
            self.known.environment.add(Module::Dynamic { value, layout, sink: written.sink });
        self.known.functors.0.insert(functor, compiled);
        compiled
    }

    /// A function with the shape of a functor, whose result `body` makes of its argument.
    pub(super) fn function(
        &mut self,
        layout: Name,
        body: impl FnOnce(&mut Self, ModuleId, Place) -> ModuleId,
    ) -> Node {
        let ([parameter, result], origin) = (self.parts_of_functor(layout), self.origin);
        let (name, sink) = (self.fresh("argument"), self.known.output.open());
        let place = Place { is_once: false, ..Place::outermost(sink) };
        let argument = self.dynamic(name, parameter, place);
        let module = body(self, argument, place);
        self.origin = origin;
        let record = self.reify(module, result);
        let body = self.close(sink, record);
        self.origin = origin;
        let parameter = self.add(Bind { name });
        self.add(Fun { parameter, body })
    }

    pub(super) fn parts_of_functor(&mut self, functor: Name) -> [Name; 2] {
        let part = |key| {
            graph::component(self, functor, key).unwrap_or_else(|| fault("a functor lacks a part"))
        };
        [Key::Parameter, Key::Result].map(part)
    }
}
