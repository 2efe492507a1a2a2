//! A directly executable LR parser in Rust, by recursive ascent.
//!
//! Each state is a function, and each semantic value is a typed local of the function that read it.
//! So the parser's stack is the machine's, and its shape is checked by the Rust compiler: there is
//! no union of values, and no case that cannot happen. A state returns which item of its kernel is
//! being reduced, with the values after the dot.

mod actions;
mod names;
mod states;

use crate::graph::cycles;
use crate::{Automaton, Dialect, Method, Nonterminal, Problem, Specification, Symbol, Terminal};
use actions::Action;
use std::error::Error;
use std::path::Path;

/// Generates `NAME.rs` in `OUT_DIR` from the grammar `NAME.y`. It is for build scripts.
///
/// ```no_run
/// nanoc_syntax::build("src/calculator.y").unwrap_or_else(|error| panic!("{error}"));
/// ```
///
/// The crate then has `include!(concat!(env!("OUT_DIR"), "/calculator.rs"));` in a module.
pub fn build(grammar: impl AsRef<Path>) -> Result<(), Box<dyn Error>> {
    let (path, name) = (grammar.as_ref(), grammar.as_ref().display());
    println!("cargo::rerun-if-changed={name}");
    let text =
        std::fs::read_to_string(path).map_err(|why| format!("cannot read `{name}`: {why}"))?;
    let show = |problem: &Problem| {
        let line = 1 + text[..problem.place.start].matches('\n').count();
        format!("{name}:{line}: {problem}")
    };
    let show_all = |all: Vec<Problem>| all.iter().map(show).collect::<Vec<_>>().join("\n");
    let file = Specification::read(&text, Dialect::of(path)).map_err(show_all)?;
    file.warnings.iter().for_each(|warning| println!("cargo::warning={}", show(warning)));
    let parser = file.generate(Method::Lalr).map_err(show_all)?;
    let folder =
        std::env::var_os("OUT_DIR").ok_or("`OUT_DIR` is not set: this is no build script")?;
    let output = Path::new(&folder).join(path.file_name().unwrap_or_default()).with_extension("rs");
    Ok(std::fs::write(output, parser)?)
}

struct Generator<'g, 'a> {
    file: &'g Specification<'a>,
    automaton: &'g Automaton,
    /// By production.
    actions: Vec<Action>,
    /// By terminal: its variant of `Token`, unless it has none.
    variants: Vec<Option<String>>,
    /// The `%parse-param`s as they are declared, and as they are passed on.
    parameters: String,
    arguments: String,
}

impl Specification<'_> {
    /// The source of a parser in Rust. The grammar's actions must be Rust, and it may have no more
    /// conflicts than it expects.
    pub fn generate(&self, method: Method) -> Result<String, Vec<Problem>> {
        let whole = |message: String| vec![Problem::new(0..0, message)];
        if self.dialect != Dialect::Yacc {
            return Err(whole(
                "a parser is generated from a `.y` file, with actions in Rust".to_owned(),
            ));
        }
        let automaton = Automaton::new(&self.grammar, self.start, method)
            .map_err(|it| whole(it.to_string()))?;
        self.check_for_generation(&automaton).map_err(|problem| vec![problem])?;
        let (mut parameters, mut arguments) = (String::new(), String::new());
        for parameter in &self.code.parameters {
            let Some((name, _)) = parameter.text.split_once(':') else {
                return Err(vec![parameter.problem("expected a parameter in Rust: `name: Type`")]);
            };
            parameters += &format!("{}, ", parameter.text.trim());
            arguments += &format!("{}, ", name.trim());
        }
        let (actions, variants) = (actions::translate(self)?, names::variants(self));
        let generator = Generator {
            file: self,
            automaton: &automaton,
            actions,
            variants,
            parameters,
            arguments,
        };
        generator.module().map_err(|problem| vec![problem])
    }

    fn check_for_generation(&self, automaton: &Automaton) -> Result<(), Problem> {
        for (shifts, expected) in
            [(true, self.expected_shift_reduce), (false, self.expected_reduce_reduce)]
        {
            if let Some(conflict) =
                automaton.conflicts().filter(|it| it.rival_shifts == shifts).nth(expected)
            {
                let message = "this rule has a conflict that `%expect` does not allow; `nanoc grammar check` explains it";
                return Err(Problem::new(self.place(conflict.reduce), message));
            }
        }
        let (grammar, nullable) = (&automaton.grammar, automaton.grammar.nullable());
        let mut becomes = vec![Vec::new(); grammar.nonterminal_count()];
        for (id, production) in grammar.live() {
            if grammar.name(production.left) == "$start" && production.right[0].terminal().is_some()
            {
                return Err(Problem::new(
                    self.place(id),
                    "a generated parser has one start symbol",
                ));
            }
            let solid: Vec<Symbol> =
                production.right.iter().copied().filter(|&it| !nullable.holds(it)).collect();
            let alone = [&production.right[..], &solid, &[]][solid.len().min(2)];
            becomes[production.left.0]
                .extend(alone.iter().filter_map(|it| Some(it.nonterminal()?.0)));
        }
        cycles(&becomes).next().map_or(Ok(()), |cycle| {
            let name = self.declared[&Nonterminal(cycle[0]).into()].name;
            Err(name
                .problem(format!("`{}` derives itself, so its parser might never end", name.text)))
        })
    }

    fn tag(&self, symbol: impl Into<Symbol>) -> Option<&str> {
        self.declared.get(&symbol.into())?.tag
    }
}

/// The parameter that a type needs if some of its parts borrow from the input.
fn generics(parts: &str) -> &'static str {
    if parts.contains("'input") { "<'input>" } else { "" }
}

const ALLOW: &str = "#[allow(warnings, clippy::all, clippy::pedantic, clippy::nursery)]";

impl Generator<'_, '_> {
    fn type_of(&self, symbol: impl Into<Symbol>) -> &str {
        self.file.tag(symbol).unwrap_or("()")
    }

    fn limit(&self, name: &str, default: u32) -> Result<String, Problem> {
        let given = self.file.code.definitions.get(name);
        let read = |it: &crate::read::Text| {
            it.text.trim().parse().map_err(|_| it.problem("expected a number"))
        };
        Ok(given.map_or(Ok(default), read)?.to_string())
    }

    /// What matches the token ahead. `value` is the pattern for its value.
    fn pattern(&self, token: Terminal, value: &str) -> String {
        match (&self.variants[token.0], self.file.tag(token)) {
            (None, _) => "None".to_owned(),
            (Some(variant), None) => format!("Some(Token::{variant})"),
            (Some(variant), Some(_)) => format!("Some(Token::{variant}({value}))"),
        }
    }

    fn module(&self) -> Result<String, Problem> {
        let (file, mut variants, mut names) = (self.file, String::new(), String::new());
        for (token, variant) in (0..).map(Terminal).zip(&self.variants) {
            let (Some(variant), name) = (variant, file.grammar.name(token)) else { continue };
            let value = file.tag(token).map_or(String::new(), |tag| format!("({tag})"));
            variants += &format!("    #[doc = {:?}]\n    {variant}{value},\n", format!("`{name}`"));
            names += &format!("            Token::{variant} {{ .. }} => {name:?},\n");
        }
        let derived = file.code.definitions.get("api.token.derive").map_or("", |it| it.text);
        let (recovers, report) = match file.hints.error {
            Some(_) => ("true", "report: impl FnMut(ParseError), "),
            None => ("false", ""),
        };
        let fillings = [
            ("ALLOW", ALLOW),
            ("DERIVED", derived),
            ("GENERICS", generics(&variants)),
            ("VARIANTS", variants.trim_end()),
            ("NAMES", names.trim_end()),
            ("PARAMETERS", &self.parameters),
            ("ARGUMENTS", &self.arguments),
            ("REPORT", report),
            ("REPORTER", if report.is_empty() { "|_| ()" } else { "report" }),
            ("RECOVERS", recovers),
            ("RESULT", self.type_of(file.start)),
            ("DEPTH", &self.limit("parse.depth", 10_000)?),
            ("STACK", &self.limit("parse.stack", 1 << 20)?),
        ];
        let mut module =
            "// Generated by nanoc from a grammar. Change that, not this.\n".to_owned();
        file.code.passages.iter().for_each(|passage| module += &format!("{}\n", passage.trim()));
        // The pieces alternate between text and the names of holes.
        for (index, piece) in include_str!("parser.rs.in").split('@').enumerate() {
            module +=
                fillings.iter().find(|it| index % 2 == 1 && it.0 == piece).map_or(piece, |it| it.1);
        }
        Ok(module + &self.states() + &self.action_functions())
    }
}
