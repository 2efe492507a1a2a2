//! `--to js`: JavaScript for node, from the language `checked`.
//!
//! There all code is at the top level and each dynamic check is spelt out. JavaScript lacks tail
//! calls and has a small stack, so each code becomes a generator that hands its calls to the loop
//! `run` in `runtime.js`. A continuation is what follows a labelled block:
//!
//! `do f(x) -> k where k(v) = g(v) -> return` becomes
//! `let v; k: { v = yield new Call(f, [x]); break k; } return new Call(g, [v]);`.

use nanoc::TextBackend;
use nanoc::framework::Listing;
use nanoc::languages::base::{Meaning, Style, wrap};
use nanoc::languages::checked::Expect;
use nanoc::languages::closed::{Closure, Closures, Code, Module};
use nanoc::languages::flow::{Branch, Call, Compute, Continuation, Jump, Loop, Main, Table};
use nanoc::languages::string::Text;
use nanoc::prelude::*;
use std::collections::HashMap;

const RUNTIME: &str = include_str!("runtime.js");
const INTEGER_BITS: u32 = 32;

nanoc_support::inventory::submit! {
    TextBackend::new("js", "Writes JavaScript for node.", "checked", write)
        .integer_bits(INTEGER_BITS)
        .extension("cjs")
        .runner(&["node"])
}

fn write(program: &Program, out: &mut Listing) -> Result<(), Diagnostic> {
    out.text += RUNTIME;
    let mut writer = Writer { program, out, depth: 0, targets: HashMap::new() };
    writer.kinds();
    let Module { codes, main } = program.read(program.root);
    for code in codes {
        let Code { name, parameters, exits, body, this, captured } = program.read(code);
        let (name, captured) = (writer.name(name), writer.names(&captured));
        let this = this.map_or("_".to_owned(), |this| writer.name(this));
        let parameters = writer.names(&parameters);
        writer.open(&format!("\nconst {name} = closure(function* ({this}, [{parameters}]) {{"));
        if !captured.is_empty() {
            writer.line(&format!("const [{captured}] = {this}.captured;"));
        }
        writer.body(&exits, body)?;
    }
    let Main { exits, body } = program.read(main);
    writer.open("\nrun(function* () {");
    writer.body(&exits, body)
}

/// What a jump to a name does.
enum Target {
    Return,
    Raise,
    /// Leaves a labelled block, once these parameters are assigned.
    Break(List<Name>),
    /// Starts a labelled loop again, once these parameters are assigned.
    Continue(List<Name>),
}

struct Writer<'a> {
    program: &'a Program,
    out: &'a mut Listing,
    depth: usize,
    targets: HashMap<Name, Target>,
}

impl Writer<'_> {
    /// Describes every kind, those of other extensions too, for printing and comparison.
    fn kinds(&mut self) {
        self.open("\nconst kinds = {");
        for (rank, kind) in Kind::all().iter().enumerate() {
            let [name, description, family] =
                [kind.name, kind.description, kind.family].map(string);
            let template = match kind.style {
                Style::Template(template) => string(template),
                _ => "null".to_owned(),
            };
            self.line(&format!("{name}: new Kind({rank}, {description}, {family}, {template}),"));
        }
        self.close("};");
    }

    fn body(&mut self, exits: &[Name], body: Node) -> Result<(), Diagnostic> {
        self.targets.extend(exits.iter().copied().zip([Target::Return, Target::Raise]));
        self.term(body)?;
        self.close("});");
        Ok(())
    }

    fn term(&mut self, node: Node) -> Result<(), Diagnostic> {
        let mut next = Some(node);
        while let Some(node) = next {
            self.out.mark(self.program.span(node));
            next = deep(|| self.statement(node))?;
        }
        Ok(())
    }

    /// Writes the start of a term, and returns the term that follows it, if any.
    fn statement(&mut self, node: Node) -> Result<Option<Node>, Diagnostic> {
        let program = self.program;
        if let Some(Compute { name, primitive, operands, body }) = program.get(node) {
            let value = self.primitive(node, Primitive::named(primitive), &operands)?;
            self.line(&format!("const {} = {value};", self.name(name)));
            return Ok(Some(body));
        } else if let Some(expect) = program.get::<Expect>(node) {
            let sort = string(expect.sort().unwrap_or(Sort::Any).description());
            self.line(&format!(
                "expect({}, {sort}, {});",
                self.atom(expect.value),
                self.site(node)
            ));
            return Ok(Some(expect.body));
        } else if let Some(Closures { closures, body }) = program.get(node) {
            self.closures(&closures);
            return Ok(Some(body));
        } else if let Some(Continuation { scope, name, parameters, body }) = program.get(node) {
            if !parameters.is_empty() {
                self.line(&format!("let {};", self.names(&parameters)));
            }
            self.targets.insert(name, Target::Break(parameters));
            self.block(&format!("{}: {{", self.name(name)), scope)?;
            return Ok(Some(body));
        } else if let Some(Branch { condition, yes, no }) = program.get(node) {
            self.block(&format!("if ({}) {{", self.atom(condition)), yes)?;
            return Ok(Some(no));
        } else if let Some(Table { index, mut arms }) = program.get(node) {
            let last = arms.pop();
            for (position, arm) in arms.into_iter().enumerate() {
                self.block(&format!("if ({} === {position}) {{", self.atom(index)), arm)?;
            }
            return Ok(last);
        } else if let Some(Loop { name, parameters, arguments, body }) = program.get(node) {
            self.line(&format!(
                "let [{}] = [{}];",
                self.names(&parameters),
                self.atoms(&arguments)
            ));
            self.targets.insert(name, Target::Continue(parameters));
            self.block(&format!("{}: for (;;) {{", self.name(name)), body)?;
        } else if let Some(Jump { target, arguments }) = program.get(node) {
            self.line(&self.jump(target, &self.atoms(&arguments)));
        } else {
            self.call(program.read(node));
        }
        Ok(None)
    }

    /// The closures of a group may capture each other, so all are made before any is filled.
    fn closures(&mut self, group: &[Node]) {
        let group: Vec<Closure> = group.iter().map(|&it| self.program.read(it)).collect();
        for Closure { name, code, .. } in &group {
            self.line(&format!("const {} = closure({}.code);", self.name(*name), self.name(*code)));
        }
        for Closure { name, captured, .. } in &group {
            self.line(&format!("{}.captured = [{}];", self.name(*name), self.names(captured)));
        }
    }

    fn call(&mut self, Call { function, arguments, exits }: Call) {
        let call = format!("new Call({}, [{}])", self.atom(function), self.atoms(&arguments));
        let targets: Vec<&Target> = exits.iter().map(|exit| &self.targets[exit]).collect();
        if let [Target::Return] | [Target::Return, Target::Raise] = targets[..] {
            return self.line(&format!("return {call};"));
        }
        self.line(&format!("const result = yield {call};"));
        if let Some(&handler) = exits.get(1) {
            let jump = self.jump(handler, "result.exception");
            self.line(&format!("if (result instanceof Raised) {{ {jump} }}"));
        }
        self.line(&self.jump(exits[0], "result"));
    }

    fn jump(&self, target: Name, values: &str) -> String {
        let (keyword, parameters) = match &self.targets[&target] {
            Target::Return => return format!("return {values};"),
            Target::Raise => return format!("return new Raised({values});"),
            Target::Break(parameters) => ("break", parameters),
            Target::Continue(parameters) => ("continue", parameters),
        };
        let (label, names) = (self.name(target), self.names(parameters));
        match parameters.len() {
            0 => format!("{keyword} {label};"),
            1 => format!("{names} = {values}; {keyword} {label};"),
            _ => format!("[{names}] = [{values}]; {keyword} {label};"),
        }
    }

    /// What a kind brings is written in place. Any other `%name` is `$name` in `runtime.js`.
    fn primitive(
        &self,
        node: Node,
        primitive: &Primitive,
        operands: &[Node],
    ) -> Result<String, Diagnostic> {
        let (name, all) = (primitive.name, self.atoms(operands));
        Ok(match (primitive.meaning, primitive.sets) {
            (Meaning::Build(kind), _) => format!("data(kinds[{}], [{all}])", string(kind.name)),
            (Meaning::Test(kind), _) => format!("kindOf({all}) === kinds[{}]", string(kind.name)),
            (Meaning::Select(_, index), _) => format!("field({index}, {all})"),
            (_, Some(index)) => format!("setField({index}, {all})"),
            _ if !RUNTIME.contains(&format!("const ${name} =")) => {
                let message = format!("the JavaScript back end has no primitive `%{name}`");
                let note = "it is for the small languages, not for Mini-Caml or its library";
                return Err(self.program.error(node, message).note(note));
            }
            _ if primitive.partial => format!("${name}({all}, {})", self.site(node)),
            _ => format!("${name}({all})"),
        })
    }

    fn atom(&self, node: Node) -> String {
        if let Some(Variable { name }) = self.program.get(node) {
            self.name(name)
        } else if let Some(Integer { value }) = self.program.get(node) {
            wrap(value, INTEGER_BITS).to_string()
        } else if let Some(Boolean { value }) = self.program.get(node) {
            value.to_string()
        } else {
            string(self.program.read::<Text>(node).bytes())
        }
    }

    fn atoms(&self, nodes: &[Node]) -> String {
        nodes.iter().map(|&node| self.atom(node)).collect::<Vec<_>>().join(", ")
    }

    /// The number keeps a name apart from all others, from keywords and from those of `runtime.js`.
    fn name(&self, name: Name) -> String {
        let spelling = self.program.spelling(name).as_str();
        let letters: String = spelling.chars().filter(char::is_ascii_alphabetic).collect();
        format!("{letters}_{}", name.index())
    }

    fn names(&self, names: &[Name]) -> String {
        names.iter().map(|&name| self.name(name)).collect::<Vec<_>>().join(", ")
    }

    /// What a run-time error at a node starts with.
    fn site(&self, node: Node) -> String {
        let position = self.program.sources().position(self.program.span(node));
        string(position.map(|it| format!("{it}: ")).unwrap_or_default())
    }

    fn block(&mut self, heading: &str, term: Node) -> Result<(), Diagnostic> {
        self.open(heading);
        self.term(term)?;
        self.close("}");
        Ok(())
    }

    fn open(&mut self, text: &str) {
        self.line(text);
        self.depth += 1;
    }

    fn close(&mut self, text: &str) {
        self.depth -= 1;
        self.line(text);
    }

    fn line(&mut self, text: &str) {
        self.out.text += &format!("{}{text}\n", "  ".repeat(self.depth));
    }
}

/// A literal with one character for each byte. Nothing in it can end it, or be read as code.
fn string(bytes: impl AsRef<[u8]>) -> String {
    format!("\"{}\"", bytes.as_ref().escape_ascii())
}
