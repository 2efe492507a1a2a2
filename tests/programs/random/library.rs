//! A form for each value of the library, made from its type in `docs/library.md`, which a test
//! keeps current. `library.txt` has the exceptions.

use super::forms::{Form, SECTIONS, logical_lines};
use super::types::Type;
use std::collections::HashMap;
use std::sync::LazyLock;

pub static RULES: LazyLock<Vec<Rule>> = LazyLock::new(|| {
    let groups = include_str!("library.txt").split("\n= ").skip(1);
    groups.flat_map(|it| logical_lines(it).into_iter().skip(1)).map(Rule::parse).collect()
});

pub static VALUES: LazyLock<Vec<Value>> = LazyLock::new(|| {
    let sections = include_str!("../../../docs/library.md").split("\n##");
    sections.flat_map(values_in).collect()
});

/// Every call that can be drawn.
pub static CALLS: LazyLock<Vec<Call>> =
    LazyLock::new(|| VALUES.iter().flat_map(Value::calls).collect());

/// The calls by the constructor of their result, with those that return a variable under nothing.
pub static BY_RESULT: LazyLock<HashMap<Option<&str>, Vec<&Call>>> = LazyLock::new(|| {
    let mut calls: HashMap<_, Vec<_>> = HashMap::new();
    for call in CALLS.iter() {
        calls.entry(call.form.makes.head()).or_default().push(call);
    }
    calls
});

pub struct Rule {
    pub names: Vec<&'static str>,
    treatment: Treatment,
}

enum Treatment {
    Exclude,
    /// A form, with the type that it makes if that is not the function's own result.
    Call(Option<Type>, &'static str),
    AnyInteger,
    MayRaise,
    /// The module of the prelude that has a signature, and the type of its keys.
    Instance(&'static str, Type),
}

impl Rule {
    fn parse(line: &'static str) -> Rule {
        let (names, treatment) = line.split_once(" => ").unwrap_or((line, ""));
        let treatment = match treatment.split_once(' ').unwrap_or((treatment, "")) {
            ("never", "") => Treatment::Exclude,
            ("any", "integer") => Treatment::AnyInteger,
            ("may", "raise") => Treatment::MayRaise,
            ("call", form) => match form.rsplit_once(" :: type ") {
                Some((form, makes)) => Treatment::Call(Some(Type::parse(makes)), form),
                None => Treatment::Call(None, form),
            },
            ("module", rest) => {
                let (module, key) = rest.split_once(" of ").unwrap();
                Treatment::Instance(module, Type::parse(key))
            }
            _ => panic!("library.txt: `{line}` means nothing"),
        };
        Rule { names: names.split_whitespace().collect(), treatment }
    }
}

/// Whether a pattern of `library.txt` stands for a name.
pub fn covers(pattern: &str, name: &str) -> bool {
    match pattern.split_once('*').filter(|_| !pattern.ends_with(')')) {
        None => pattern == name,
        Some((start, rest)) => name
            .strip_prefix(start)
            .is_some_and(|name| (0..=name.len()).any(|skipped| covers(rest, &name[skipped..]))),
    }
}

fn treatments(name: &str) -> impl Iterator<Item = &'static Treatment> {
    let rules = RULES.iter().filter(move |rule| rule.names.iter().any(|it| covers(it, name)));
    rules.map(|it| &it.treatment)
}

pub struct Value {
    /// As in `library.txt`: `succ`, `(+)`, `List.map` or `Map.S.add`.
    pub name: String,
    /// As in a program.
    spelling: String,
    its_type: Type,
}

pub struct Call {
    pub name: &'static str,
    pub form: Form,
    /// Whether it often raises an exception when it is given arguments at random.
    pub may_raise: bool,
    /// Whether its result can be longer than each of its arguments.
    pub may_grow: bool,
}

/// The values under one heading of the reference.
fn values_in(section: &'static str) -> Vec<Value> {
    let Some((heading, code)) = section.split_once("\n\n```ocaml\n") else { return Vec::new() };
    let path = heading.rsplit(' ').next().unwrap();
    let prefix = if path == "Stdlib" { String::new() } else { format!("{path}.") };
    let mut values = Vec::new();
    for line in code.lines().filter(|it| !it.starts_with("module ")) {
        let Some((names, its_type)) = line.split_once(" : ") else { continue };
        for own_name in names.split(", ") {
            let name = format!("{prefix}{}", own_name.replace(' ', ""));
            let (mut spelling, mut its_type) =
                (format!("{prefix}{own_name}"), Type::parse(its_type));
            for treatment in treatments(&name) {
                if let Treatment::Instance(module, key) = treatment {
                    spelling = format!("{module}.{own_name}");
                    its_type = in_instance(&its_type, module, key);
                }
            }
            values.push(Value { name, spelling, its_type });
        }
    }
    values
}

/// A type of a signature, as it is seen from outside a module that has the signature.
fn in_instance(its_type: &Type, module: &str, key: &Type) -> Type {
    its_type.replace(&|part| match part {
        Type::Named("key" | "elt", _) => Some(key.clone()),
        Type::Named("t", arguments) => {
            Some(Type::Named(format!("{module}.t").leak(), arguments.clone()))
        }
        _ => None,
    })
}

impl Value {
    pub fn is_excluded(&self) -> bool {
        treatments(&self.name).any(|it| matches!(it, Treatment::Exclude))
    }

    fn calls(&'static self) -> Vec<Call> {
        if self.is_excluded() {
            return Vec::new();
        }
        let (parameters, result) = self.its_type.signature();
        let has = |test: fn(&Treatment) -> bool| treatments(&self.name).any(test);
        let takes_any_integer = has(|it| matches!(it, Treatment::AnyInteger));
        let arguments: Vec<String> =
            parameters.iter().map(|it| argument(it, takes_any_integer)).collect();

        let mut forms = Vec::new();
        for treatment in treatments(&self.name) {
            if let Treatment::Call(makes, form) = treatment {
                forms.push((makes.as_ref().unwrap_or(result), *form));
            }
        }
        if forms.is_empty() {
            forms.push((result, if arguments.is_empty() { "NAME" } else { "NAME ARGUMENTS" }));
        }

        let takes_index = !takes_any_integer && parameters.contains(&&Type::named("int"));
        let may_raise = takes_index || has(|it| matches!(it, Treatment::MayRaise));
        let may_grow = parameters.iter().map(|it| it.count(&has_length)).sum::<usize>() > 1;
        let call = |(makes, form): (&Type, &str)| {
            let form = Form::parse(makes.clone(), self.written_out(form, &arguments).leak());
            Call { name: &self.name, form, may_raise, may_grow }
        };
        forms.into_iter().map(call).collect()
    }

    /// Puts its name and its arguments into a form of `library.txt`.
    fn written_out(&self, form: &str, arguments: &[String]) -> String {
        let mut form = form.replace("ARGUMENTS", &arguments.join(" "));
        for (number, argument) in (1..).zip(arguments) {
            form = form.replace(&format!("${number}"), argument);
        }
        form.replace("NAME", &self.spelling.replace('@', "\\@"))
    }
}

fn has_length(its_type: &Type) -> bool {
    SECTIONS.iter().any(|it| it.limit.is_some() && it.makes.head() == its_type.head())
}

/// An integer is taken for a size or an index, unless a rule says otherwise.
fn argument(parameter: &Type, takes_any_integer: bool) -> String {
    match parameter {
        Type::Labelled(label, inner) if label.starts_with('?') => {
            format!("{label}:${{({inner}) option}}")
        }
        Type::Labelled(label, inner) => format!("~{label}:{}", argument(inner, takes_any_integer)),
        Type::Named("int", _) if !takes_any_integer => "${small}".to_owned(),
        _ => format!("${{{parameter}}}"),
    }
}
