//! An object becomes code that fills its slots, by the library's `internal/objects.ml`.
//!
//! ```text
//! object val x = 1 method m = x end
//! ```
//!
//! becomes
//!
//! ```text
//! Objects.immediate 0 (fun layout made ->
//!   let x = Objects.slot layout 0 and m = Objects.slot layout 1 in
//!   Objects.set made x 1; Objects.set made m (fun self -> Objects.get self x))
//! ```
//!
//! Each label has a number for the whole program, so `e#m` indexes a table.

use crate::ml::build::{apply, integer, text, variable};
use nanoc_languages::definition::{Binding, Values};
use nanoc_languages::lc::{Apply, Fun};
use nanoc_languages::ml::Local;
use nanoc_languages::module::elaboration::library_value;
use nanoc_languages::object::{Change, Duplicate, Inherit, Initializer, Invoke, Member, Method};
use nanoc_languages::object::{Object, State, Store};
use nanoc_languages::prelude::*;
use nanoc_languages::unit::Unit;
use rustc_hash::FxHashMap;

/// A label, and whether it is that of a variable.
type Key = (Symbol, bool);

/// The fact of the numbers that have been given out. A session goes on with them.
#[derive(Clone, Default)]
struct Numbers {
    labels: FxHashMap<Key, i64>,
    sites: i64,
}

/// An object whose components are being lowered.
#[derive(Default)]
struct Frame {
    selves: List<Name>,
    variables: Vec<Name>,
    ancestors: Vec<Name>,
    /// The variable that holds the position of each member that is used.
    slots: Vec<(Key, Name)>,
    /// Self, within a method.
    receiver: Option<Name>,
}

struct Lowering<'a> {
    program: &'a mut Program,
    frames: Vec<Frame>,
}

/// Makes objects arrays of closures and variables, which have no types.
#[pass(object -> lc + unit, before = "flatten-modules")]
fn lower_objects(program: &mut Program) -> Result<(), Diagnostic> {
    let is_own = |it| program.is::<Object>(it) || program.is::<Invoke>(it);
    if program.descendants(program.root).any(is_own) {
        let root = program.root;
        Lowering { program, frames: Vec::new() }.visit(root);
    }
    Ok(())
}

pub(super) fn library_call(program: &mut Program, function: &str, arguments: &[Node]) -> Node {
    let origin = program.origin;
    let name = library_value(program, "Objects", function);
    program.origin = origin;
    let function = variable(program, name);
    apply(program, function, arguments)
}

/// Puts a call or a `let` in the place of a node, which keeps what the checker has found for it.
pub(super) fn replace(program: &mut Program, node: Node, new: Node) {
    match program.get::<Apply>(new) {
        Some(call) => program.overwrite(node, call),
        None => {
            let local: Local = program.read(new);
            program.overwrite(node, local)
        }
    }
}

fn define(program: &mut Program, name: Name, value: Node, body: Node) -> Node {
    let pattern = program.add(Bind { name });
    let bindings = List::from_elem(program.add(Binding { pattern, value }), 1);
    let item = program.add(Values { bindings });
    program.add(Local { item, body })
}

fn function(program: &mut Program, name: Name, body: Node) -> Node {
    let parameter = program.add(Bind { name });
    program.add(Fun { parameter, body })
}

fn number(program: &mut Program, key: Key) -> i64 {
    let labels = &mut program.fact_mut::<Numbers>().labels;
    let next = labels.len() as i64;
    *labels.entry(key).or_insert(next)
}

fn new_site(program: &mut Program) -> Node {
    let numbers: &mut Numbers = program.fact_mut();
    numbers.sites += 1;
    let site = numbers.sites - 1;
    integer(program, site)
}

impl Lowering<'_> {
    fn visit(&mut self, node: Node) {
        if self.program.is::<Object>(node) {
            let new = deep(|| self.object(node));
            return replace(self.program, node, new);
        } else if let Some(new) = self.own_call(node) {
            return replace(self.program, node, new);
        }
        self.program.children(node).into_iter().for_each(|it| deep(|| self.visit(it)));
        self.program.origin = self.program.span(node);
        if let Some(Variable { name }) = self.program.get(node) {
            self.variable(node, name);
        } else if let Some(Store { name, value }) = self.program.get(node) {
            let frame = self.frame(|it| it.variables.contains(&name));
            let frame = frame.unwrap_or_else(|| fault("a variable has no object"));
            let key = (self.program.spelling(name), true);
            let arguments = [self.receiver(frame), self.slot(frame, key), value];
            let call = library_call(self.program, "set", &arguments);
            replace(self.program, node, call);
        } else if let Some(Invoke { receiver, label }) = self.program.get(node) {
            let call = self.public_call(receiver, label);
            replace(self.program, node, call);
        } else if let Some(Duplicate { changes }) = self.program.get(node) {
            let copy = self.duplicate(&changes);
            replace(self.program, node, copy);
        }
    }

    /// The position of the innermost object that passes a test.
    fn frame(&self, test: impl Fn(&Frame) -> bool) -> Option<usize> {
        self.frames.iter().rposition(test)
    }

    fn receiver_name(&self, frame: usize) -> Name {
        self.frames[frame].receiver.unwrap_or_else(|| fault("self is used outside a method"))
    }

    fn receiver(&mut self, frame: usize) -> Node {
        let name = self.receiver_name(frame);
        variable(self.program, name)
    }

    fn slot(&mut self, frame: usize, key: Key) -> Node {
        let slots = &mut self.frames[frame].slots;
        let name = slots.iter().find(|it| it.0 == key).map(|it| it.1).unwrap_or_else(|| {
            let name = self.program.fresh(format!("slot_{}", key.0).as_str());
            slots.push((key, name));
            name
        });
        variable(self.program, name)
    }

    fn variable(&mut self, node: Node, name: Name) {
        if let Some(frame) = self.frame(|it| it.selves.contains(&name)) {
            let name = self.receiver_name(frame);
            self.program.overwrite(node, Variable { name });
        } else if let Some(frame) = self.frame(|it| it.variables.contains(&name)) {
            let key = (self.program.spelling(name), true);
            let arguments = [self.receiver(frame), self.slot(frame, key)];
            let call = library_call(self.program, "get", &arguments);
            replace(self.program, node, call);
        }
    }

    /// A call of a method of self or of an ancestor, which may be private.
    fn own_call(&mut self, node: Node) -> Option<Node> {
        let Invoke { receiver, label } = self.program.get(node)?;
        let Variable { name } = self.program.get(receiver)?;
        let frame = self.frame(|it| it.selves.contains(&name) || it.ancestors.contains(&name))?;
        self.program.origin = self.program.span(node);
        let is_ancestor = self.frames[frame].ancestors.contains(&name);
        let holder = if is_ancestor { variable(self.program, name) } else { self.receiver(frame) };
        let arguments = [holder, self.slot(frame, (label, false)), self.receiver(frame)];
        Some(library_call(self.program, if is_ancestor { "inherited" } else { "get" }, &arguments))
    }

    fn public_call(&mut self, receiver: Node, label: Symbol) -> Node {
        let cx = &mut *self.program;
        let known = cx.get::<Variable>(receiver).map(|it| it.name);
        let (name, label) =
            (known.unwrap_or_else(|| cx.fresh("receiver")), number(cx, (label, false)));
        let arguments = [variable(cx, name), integer(cx, label), variable(cx, name)];
        let call = library_call(cx, "find", &arguments);
        if known.is_some() { call } else { define(cx, name, receiver, call) }
    }

    fn duplicate(&mut self, changes: &[Node]) -> Node {
        let frame = self.frame(|it| it.receiver.is_some());
        let frame = frame.unwrap_or_else(|| fault("a copy has no object"));
        let copy = self.program.fresh("copy");
        let mut body = variable(self.program, copy);
        for &change in changes.iter().rev() {
            let Change { label, value } = self.program.read(change);
            let (ignored, step) = self.set(frame, copy, (label, true), value);
            body = define(self.program, ignored, step, body);
        }
        let original = self.receiver(frame);
        let value = library_call(self.program, "copy", &[original]);
        define(self.program, copy, value, body)
    }

    /// A step that fills a slot, with a name for its result.
    fn set(&mut self, frame: usize, object: Name, key: Key, value: Node) -> (Name, Node) {
        let arguments = [variable(self.program, object), self.slot(frame, key), value];
        (self.program.fresh("_"), library_call(self.program, "set", &arguments))
    }

    fn object(&mut self, node: Node) -> Node {
        let Object { is_class, own, components } = self.program.read(node);
        let selves = own.map(|it| self.program.exports(it)).unwrap_or_default();
        self.frames.push(Frame { selves, ..Frame::default() });
        let (layout, made) = (self.program.fresh("layout"), self.program.fresh("made"));
        let steps: Vec<(Name, Node)> =
            components.into_iter().flat_map(|it| self.component(it, layout, made)).collect();
        let (slots, cx) = (self.frames.pop().unwrap_or_default().slots, &mut *self.program);
        cx.origin = cx.span(node);
        let end = cx.add(Unit {});
        let mut body =
            steps.into_iter().rfold(end, |body, (name, step)| define(cx, name, step, body));
        for (key, name) in slots {
            let label = number(cx, key);
            let arguments = [variable(cx, layout), integer(cx, label)];
            let position = library_call(cx, "slot", &arguments);
            body = define(cx, name, position, body);
        }
        let inner = function(cx, made, body);
        let arguments = [new_site(cx), function(cx, layout, inner)];
        library_call(cx, if is_class { "blueprint" } else { "immediate" }, &arguments)
    }

    /// The steps by which a component builds its part of an object.
    fn component(&mut self, node: Node, layout: Name, made: Name) -> Vec<(Name, Node)> {
        let frame = self.frames.len() - 1;
        if let Some(State { name, value, .. }) = self.program.get(node) {
            self.frames[frame].variables.push(name);
            let Some(value) = value else { return Vec::new() };
            self.visit(value);
            let key = (self.program.spelling(name), true);
            vec![self.set(frame, made, key, value)]
        } else if let Some(Method { stated, body: Some(body), .. }) = self.program.get(node) {
            let (label, code) = (self.program.read::<Member>(stated).label, self.code(body));
            vec![self.set(frame, made, (label, false), code)]
        } else if let Some(Initializer { body }) = self.program.get(node) {
            let arguments = [self.code(body), variable(self.program, made)];
            vec![(self.program.fresh("_"), library_call(self.program, "postpone", &arguments))]
        } else if self.program.is::<Inherit>(node) {
            self.inherit(node, layout, made)
        } else {
            Vec::new()
        }
    }

    /// A function of self.
    fn code(&mut self, body: Node) -> Node {
        let (frame, receiver) = (self.frames.len() - 1, self.program.fresh("self"));
        self.frames[frame].receiver = Some(receiver);
        self.visit(body);
        self.frames[frame].receiver = None;
        function(self.program, receiver, body)
    }

    fn inherit(&mut self, node: Node, layout: Name, made: Name) -> Vec<(Name, Node)> {
        let Inherit { parent, variables, ancestor, methods } = self.program.read(node);
        self.visit(parent);
        let (frame, cx) = (self.frames.len() - 1, &mut *self.program);
        self.frames[frame].variables.extend(&variables);
        self.frames[frame].ancestors.extend(ancestor);
        let mut keys: Vec<Key> = variables.iter().map(|&it| (cx.spelling(it), true)).collect();
        keys.extend(methods.iter().map(|&it| (it, false)));
        let mut shown = Vec::new();
        for key in keys {
            shown.extend(&number(cx, key).to_le_bytes()[..3]);
        }
        let arguments =
            [parent, new_site(cx), text(cx, &shown), variable(cx, layout), variable(cx, made)];
        let mut steps = vec![(cx.fresh("_"), library_call(cx, "extend", &arguments))];
        if let Some(ancestor) = ancestor {
            let so_far = variable(cx, made);
            steps.push((ancestor, library_call(cx, "ancestor", &[so_far])));
        }
        steps
    }
}
