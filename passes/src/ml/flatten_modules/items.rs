//! Flattens items, and the expressions within them.

use super::*;
use nanoc_languages::datatype::{Nonrecursive, Types};
use nanoc_languages::definition::{Binding, Recursive, Values};
use nanoc_languages::external::{ByType, External, Externals};
use nanoc_languages::label::Arrangement;
use nanoc_languages::ml::{Evaluation, Local, SIGNATURES, flattened};
use nanoc_languages::module::{Define, Include, Knot, Open, Opened, Reified};
use nanoc_languages::string::Text;
use nanoc_languages::typed::Annotations;
use nanoc_languages::variant::{Exception, Renamed};

impl Flattener<'_> {
    pub(super) fn items(&mut self, items: &[Node], place: Place) {
        let mut effects = Vec::new();
        for item in flattened(self, items) {
            if !graph::is_postponed(self, item) {
                self.item(item, place);
                continue;
            }
            let mut names = self.exports(item);
            names.retain(|&mut name| self.text(name) != "_");
            effects.extend(names.is_empty().then_some(item));
            for name in names {
                self.known.environment.bind(place.frame, name, Entity::Postponed(item, place));
            }
        }
        effects.into_iter().for_each(|item| self.force(item, place));
    }

    /// Checks an item of the library, and flattens it.
    pub(super) fn force(&mut self, item: Node, place: Place) {
        graph::force(&mut self.program, item);
        match self.alias(item) {
            Some((name, target)) => {
                let entity = self.entity(place.frame, target);
                self.known.environment.bind(place.frame, name, entity);
            }
            None => self.item(item, place),
        }
    }

    /// The two names of `let x = y`. In the library, that costs nothing.
    fn alias(&self, item: Node) -> Option<(Name, Name)> {
        let [binding] = self.get::<Values>(item)?.bindings[..] else { return None };
        let Binding { pattern, value } = self.read(binding);
        let (Bind { name }, Variable { name: target }) = (self.get(pattern)?, self.get(value)?);
        // A stated type may choose among the functions of the library.
        let is_bare =
            [pattern, value].iter().all(|&it| self.extension::<Annotations>(it).is_none());
        (is_bare && self.is_member(target)).then_some((name, target))
    }

    fn item(&mut self, item: Node, place: Place) {
        self.origin = self.span(item);
        if let Some(Define { name, body }) = self.get(item) {
            self.define_module(name, body, place);
        } else if self.is::<Knot>(item) {
            self.tie(item, place);
        } else if let Some(Open { module }) = self.get(item) {
            if !self.is::<nanoc_languages::module::ModulePath>(module) {
                self.evaluate(module, place);
            }
        } else if let Some(Include { module }) = self.get(item) {
            self.include(item, module, place);
        } else if let Some(Exception { constructor }) = self.get(item) {
            self.declare_exception(constructor, place);
        } else if let Some(Renamed { name, original }) = self.get(item) {
            let entity = self.entity(place.frame, original);
            self.known.environment.bind(place.frame, name, entity);
        } else if let Some(ByType { name, .. }) = self.get(item) {
            self.set_member(name, true);
            self.known.environment.bind(place.frame, name, Entity::Choice(item, place.frame));
        } else if self.is::<External>(item) {
            self.external(item, place);
        } else if !self.is::<Types>(item) && !self.is::<Nonrecursive>(item) {
            self.definition(item, place);
        }
    }

    fn define_module(&mut self, name: Name, body: Node, place: Place) {
        if self.namespace(name) == SIGNATURES {
            return;
        } else if graph::canonical(self, name) != name {
            let target = graph::canonical(self, name);
            // A name for a module of the library does not link it.
            if !self.is_in_library(target) || place.is_on_demand {
                let entity = self.entity(place.frame, target);
                self.known.environment.bind(place.frame, name, entity);
            }
            return;
        }
        let text = Some(self.text(name)).filter(|&it| it != "_");
        let path = place.path.zip(text).map(|(outer, text)| self.path_to_member(outer, text));
        let module = self.evaluate(body, Place { path, ..place });
        self.known.environment.bind(place.frame, name, Entity::Module(module));
    }

    fn include(&mut self, item: Node, node: Node, place: Place) {
        let module = self.evaluate(node, Place { path: None, ..place });
        let is_announced = is_interactive(self) && place.frame == Frame::TOP && !place.is_on_demand;
        for name in graph::included(self, item) {
            self.known.environment.bind(place.frame, name, Entity::Included(module));
            // A session shows their values.
            if is_announced && self.namespace(name) == Namespace::VARIABLE {
                let flat = self.flat(place.frame, name, None);
                let value = variable(self, flat);
                self.emit_value(place.sink, name, value);
            }
        }
    }

    fn external(&mut self, item: Node, place: Place) {
        let External { name, primitive, .. } = self.read(item);
        // Its uses are looked up, even if it is in no module.
        self.set_member(name, true);
        if let Some(function) = Externals::function(self, name) {
            let entity = self.entity(Frame::TOP, function);
            self.known.environment.bind(place.frame, name, entity);
            return;
        }
        let is_flag = Externals::meaning(self, name).is_some_and(|it| it.0 == "formats_floats");
        let name = self.bind_flat(place.frame, name);
        self.origin = self.span(item);
        if is_flag {
            let value = self.program.add(Boolean { value: self.formats_floats });
            let flag = self.fresh_like(name);
            self.known.environment.bind(place.frame, name, Entity::Flat(flag));
            return self.emit_value(place.sink, flag, value);
        }
        let stated = self.add(Int {});
        let external = self.add(External { name, stated, primitive });
        Externals::declare(self, external).unwrap_or_else(|error| fault(error.to_string()));
        self.known.output.push(place.sink, external);
    }

    /// Any other item stays what it is, with the names of the flat program in it.
    fn definition(&mut self, item: Node, place: Place) {
        let item = if place.is_shared { self.copy_item(item) } else { item };
        for name in self.exports(item) {
            if self.is_member(name) {
                self.bind_flat(place.frame, name);
            }
        }
        let mut item = self.walk_within(item, Place { is_shared: false, ..place });
        if let Some(Evaluation { name, mut value, is_answer }) = self.get(item) {
            self.origin = self.span(item);
            if is_answer {
                value = self.print_answer(item, value);
            }
            let pattern = self.add(Bind { name });
            let bindings = List::from_elem(self.add(Binding { pattern, value }), 1);
            item = self.add(Values { bindings });
        }
        self.known.output.push(place.sink, item);
    }

    pub(super) fn walk(&mut self, node: Node, place: Place) -> Node {
        deep(|| match self.get::<Local>(node) {
            Some(Local { item, body })
                if !self.is::<Values>(item) && !self.is::<Recursive>(item) =>
            {
                self.local(node, item, body, place)
            }
            None if self.is::<Reified>(node) => self.reified(node, place),
            _ => match self.get(node) {
                Some(Opened { pattern, .. }) => self.walk(pattern, place),
                None => self.walk_within(node, place),
            },
        })
    }

    fn walk_within(&mut self, node: Node, place: Place) -> Node {
        let mut names = self.uses(node);
        names.extend(self.binders(node));
        names.retain(|&mut name| {
            self.is_member(name) || self.namespace(name) != Namespace::VARIABLE
        });
        if !names.is_empty() {
            let flat: List<Name> = names.iter().map(|&it| self.flat_at(node, it, place)).collect();
            let position = |name| names.iter().position(|&it| it == name);
            self.set_names(node, |name| position(name).map_or(name, |at| flat[at]));
            if self.is::<Variable>(node) {
                self.read_latest(node, flat[0]);
                return self.hide_primitive(node, names[0], flat[0]);
            }
        }
        Program::map_children(self, node, |cx, child| cx.walk(child, place))
    }

    fn flat_at(&mut self, node: Node, name: Name, place: Place) -> Name {
        match self.namespace(name) {
            // An extension's construct may hold a type, whose declaration is gone.
            TYPES => {
                self.set_member(name, true);
                name
            }
            FIELDS => self.field(name),
            _ if !self.is_member(name)
                && self.known.environment.get(place.frame, name).is_none() =>
            {
                self.representative(name).unwrap_or(name)
            }
            _ => {
                let its_type = self.program.type_found(node);
                self.flat(place.frame, name, its_type)
            }
        }
    }

    /// A signature that calls `&&` a plain value makes it evaluate both its arguments.
    fn hide_primitive(&mut self, node: Node, written: Name, flat: Name) -> Node {
        if !self.is_short_circuit(flat) || self.is_short_circuit(written) {
            return node;
        }
        self.origin = self.span(node);
        let name = self.fresh("operator");
        let body = variable(self, name);
        crate::ml::build::define(self, name, node, body)
    }

    pub(super) fn is_short_circuit(&self, name: Name) -> bool {
        matches!(Externals::meaning(self, name), Some(("sequand" | "sequor", _)))
    }

    /// `let module`, `let open`, `let exception` and their like.
    fn local(&mut self, node: Node, item: Node, body: Node, outer: Place) -> Node {
        let sink = self.known.output.open();
        let place = Place { sink, path: None, is_once: false, is_on_demand: false, ..outer };
        self.items(&[item], place);
        let body = self.walk(body, outer);
        let result = self.close(sink, body);
        if let Some(erased) = self.extension::<Arrangement>(node).map(|it| it.erased) {
            self.extension_mut::<Arrangement>(result).erased += erased;
        }
        result
    }
}

/// Whether a string of the program could be a format with a float. If none could, the library needs
/// no code that writes floats.
pub fn may_format_floats(program: &Program, items: &[Node]) -> bool {
    let is_float = |directive: &[u8]| {
        let style = directive.iter().find(|it| !b"_-+ #.*0123456789".contains(it));
        style.is_some_and(|it| b"fFeEgGhH".contains(it))
    };
    let nodes = items.iter().flat_map(|&item| program.descendants(item));
    let mut texts = nodes.filter_map(|node| program.get::<Text>(node));
    is_interactive(program)
        || program.language().has_extensions()
        || texts.any(|text| text.bytes().split(|&it| it == b'%').skip(1).any(is_float))
}
