//! A program that is no file prints the value of its last expression. Its type says how: each type
//! becomes a printer, made of those in the library's `internal/answer.ml`.

use super::*;
use crate::ml::build::{apply, block, text};
use nanoc_languages::definition::{Binding, Recursive};
use nanoc_languages::lc::Fun;
use nanoc_languages::ml::{Evaluation, Local, Named, Row};
use nanoc_languages::pattern::{Constructors, Fields, Storage};
use nanoc_languages::typed::Unknown;
use nanoc_languages::typedpair::Product;

#[derive(Default)]
struct Printers {
    /// For each variant and record, the function from the printers of its arguments to its own.
    functions: FxHashMap<Name, Name>,
    unwritten: Vec<(Name, Name)>,
    parameters: FxHashMap<Node, Name>,
    /// Types that share their parts can be exponentially large.
    size: usize,
}

const LARGEST: usize = 100_000;

impl Flattener<'_> {
    pub(super) fn print_answer(&mut self, item: Node, value: Node) -> Node {
        let Evaluation { name, .. } = self.read(item);
        let (its_type, mut printers) = (self.program.variable(name), Printers::default());
        let printer = self.printer(its_type, &mut printers);
        let body = self.library_call("print", &[printer, value]);
        let mut bindings = List::new();
        while let Some((its_type, name)) = printers.unwritten.pop() {
            let (pattern, value) =
                (self.add(Bind { name }), self.declared_printer(its_type, &mut printers));
            bindings.push(self.add(Binding { pattern, value }));
        }
        if bindings.is_empty() {
            return body;
        }
        let item = self.add(Recursive { bindings });
        self.add(Local { item, body })
    }

    fn library_call(&mut self, function: &str, arguments: &[Node]) -> Node {
        let name = graph::library_value(self, "Answer", function);
        let flat = self.flat(Frame::TOP, name, None);
        let function = variable(self, flat);
        apply(self, function, arguments)
    }

    fn list(&mut self, elements: Vec<Node>) -> Node {
        let end = integer(self, 0);
        elements.into_iter().rfold(end, |tail, head| block(self, 0, &[head, tail], false))
    }

    fn opaque(&mut self, shown: &str) -> Node {
        let shown = text(self, shown.as_bytes());
        self.library_call("opaque", &[shown])
    }

    fn printers(&mut self, types: &[Node], printers: &mut Printers) -> Vec<Node> {
        types.iter().map(|&it| deep(|| self.printer(it, printers))).collect()
    }

    fn printer(&mut self, its_type: Node, printers: &mut Printers) -> Node {
        let found = self.program.find(its_type);
        printers.size += 1;
        if printers.size > LARGEST {
            self.opaque("...")
        } else if let Some(Named { name, arguments }) = self.get(found) {
            self.named_printer(name, &arguments, printers)
        } else if self.is::<Product>(found) || self.is::<Row>(found) {
            let parts = self.printers(&self.children(found), printers);
            let parts = self.list(parts);
            self.library_call("tuple", &[parts])
        } else if self.is::<Int>(found) {
            self.library_call("int", &[])
        } else if self.is::<Bool>(found) {
            self.library_call("bool", &[])
        } else if let Some(&parameter) = printers.parameters.get(&found) {
            variable(self, parameter)
        } else {
            let is_function = !self.is::<Unknown>(found) && self.children(found).len() == 2;
            self.opaque(if is_function { "<fun>" } else { "<poly>" })
        }
    }

    fn named_printer(&mut self, name: Name, arguments: &[Node], printers: &mut Printers) -> Node {
        const KNOWN: [&str; 10] = [
            "unit",
            "char",
            "string",
            "float",
            "int32",
            "int64",
            "nativeint",
            "exn",
            "list",
            "array",
        ];
        let (text, arguments) = (self.text(name), self.printers(arguments, printers));
        if KNOWN.contains(&text) && Declarations::predefined_type(self, text) == name {
            return self.library_call(text, &arguments);
        } else if self.program.declaration(name).kind.is_none() {
            return self.opaque("<abstr>");
        }
        let function = *printers.functions.entry(name).or_insert_with(|| {
            let function = self.fresh("print");
            printers.unwritten.push((name, function));
            function
        });
        let function = variable(self, function);
        apply(self, function, &arguments)
    }

    /// It waits for its value, so that a recursive type does not make printers for ever.
    fn declared_printer(&mut self, its_type: Name, printers: &mut Printers) -> Node {
        let info = self.program.declaration(its_type);
        let mut parameters: Vec<Name> =
            info.parameters.iter().map(|_| self.fresh("print")).collect();
        let mut cases = Vec::new();
        for &member in &info.members {
            let instance = self.program.variable(member);
            let instance = self.program.find(instance);
            let types = self.children(instance);
            let whole = self.program.find(types[0]);
            for (argument, &parameter) in self.children(whole).into_iter().zip(&parameters) {
                printers.parameters.insert(self.program.find(argument), parameter);
            }
            let (name, parts) = (self.text(member), self.printers(&types[1..], printers));
            let name = text(self, name.as_bytes());
            let parts = self.list(parts);
            let value = Constructors::find(self, member).is_some_and(|it| it.is_transparent);
            let is_transparent = self.add(Boolean { value });
            cases.push(block(self, 0, &[name, parts, is_transparent], false));
        }
        let function = match info.members.first() {
            Some(&first) if info.kind == Some(FIELDS) => match Fields::get(self, first).storage {
                Storage::Flat => "flat_record",
                Storage::Unboxed => "unboxed_record",
                _ => "record",
            },
            _ => "variant",
        };
        let (cases, place) = (self.list(cases), self.fresh("place"));
        let argument = variable(self, place);
        let body = self.library_call(function, &[cases, argument]);
        parameters.push(place);
        parameters.into_iter().rfold(body, |body, name| {
            let parameter = self.add(Bind { name });
            self.add(Fun { parameter, body })
        })
    }
}
