//! Values in the syntax of their types, as a session prints them.

use crate::base::{FUNCTION, Value, tags};
use crate::ml::{Declarations, FIELDS, HASHED_CASES, HashedCase, Named, Row};
use crate::pattern::{Constructors, Fields, Form, Storage};
use crate::prelude::*;
use crate::typed::Unknown;

/// A value may be huge or cyclic, so only so many parts are shown.
const MOST_PARTS: usize = 300;

struct Shower<'a> {
    cx: Checker<'a>,
    parts_left: usize,
}

pub(super) fn variable(program: &mut Program, name: Name, value: &Value) -> String {
    let mut cx = Checker::new(program);
    let its_type = cx.variable(name);
    Shower { cx, parts_left: MOST_PARTS }.show(its_type, value, false)
}

/// An exception in Mini-Caml's syntax. The program must be in its typed language.
pub fn exception(program: &mut Program, value: &Value) -> String {
    let mut cx = Checker::new(program);
    let its_type = cx.named("exn", &[]);
    Shower { cx, parts_left: MOST_PARTS }.show(its_type, value, false)
}

fn float(value: f64) -> String {
    match value {
        f64::INFINITY => "infinity".to_owned(),
        f64::NEG_INFINITY => "neg_infinity".to_owned(),
        _ => {
            let text = format!("{value:?}").to_lowercase();
            text.strip_suffix(".0").map_or(text.clone(), |whole| format!("{whole}."))
        }
    }
}

fn fields(value: &Value, first: usize) -> impl Iterator<Item = Value> {
    (first..value.size() as usize).map(|index| value.field(index))
}

impl Shower<'_> {
    fn show(&mut self, its_type: Node, value: &Value, is_argument: bool) -> String {
        let Some(left) = self.parts_left.checked_sub(1) else { return "...".to_owned() };
        self.parts_left = left;
        let its_type = self.cx.find(its_type);
        let hashed = HASHED_CASES.case(&self.cx, its_type)(&mut self.cx, its_type);
        let (text, is_applied) = match self.cx.get(its_type) {
            None if hashed.is_some() => self.hashed(hashed.unwrap_or_default(), value),
            Some(Named { name, arguments }) => self.named(its_type, name, &arguments, value),
            None if self.cx.is::<Int>(its_type) => (value.number().to_string(), false),
            None if self.cx.is::<Bool>(its_type) => ((value.number() != 0).to_string(), false),
            None if self.cx.is::<Arrow>(its_type) || *value.kind() == FUNCTION => {
                ("<fun>".to_owned(), false)
            }
            None if self.cx.is::<Row>(its_type)
                || self.cx.is::<crate::typedpair::Product>(its_type) =>
            {
                (
                    format!(
                        "({})",
                        self.all(
                            self.cx.children(its_type).into_iter().zip(fields(value, 0)),
                            ", "
                        )
                    ),
                    false,
                )
            }
            None if self.cx.is::<Unknown>(its_type) => ("<poly>".to_owned(), false),
            None => ("<abstr>".to_owned(), false),
        };
        if is_argument && (is_applied || text.starts_with('-')) {
            format!("({text})")
        } else {
            text
        }
    }

    fn hashed(&mut self, cases: Vec<HashedCase>, value: &Value) -> (String, bool) {
        let hash = fields(value, 0).next().unwrap_or(value.clone()).number();
        match cases.into_iter().find(|it| it.1 == hash) {
            Some((text, _, Some(inner))) => {
                (format!("{text} {}", self.show(inner, &value.field(1), true)), true)
            }
            Some((text, ..)) => (text, false),
            None => ("<variant>".to_owned(), false),
        }
    }

    fn all(&mut self, parts: impl Iterator<Item = (Node, Value)>, separator: &str) -> String {
        let mut texts = Vec::new();
        for (its_type, value) in parts {
            if texts.last().is_some_and(|it| it == "...") {
                break;
            }
            texts.push(self.show(its_type, &value, false));
        }
        texts.join(separator)
    }

    /// The text, and whether it needs brackets as an argument.
    fn named(
        &mut self,
        whole: Node,
        name: Name,
        arguments: &[Node],
        value: &Value,
    ) -> (String, bool) {
        let is_library = crate::ml::is_of_library(&self.cx, name);
        let is_predefined =
            Declarations::find(&self.cx, self.cx.spelling(name).as_str()) == Some(name);
        let element = |it| (arguments[0], it);
        let is_extensible = self.cx.declaration(name).kind == Some(crate::ml::names::EXTENSIONS);
        let word = if is_predefined { self.cx.text(name) } else { "" };
        let text = match if is_extensible { "exn" } else { word } {
            "unit" => "()".to_owned(),
            "char" => Value::character(value.number()).to_string(),
            "string" => value.to_string(),
            "bytes" => return (format!("Bytes.of_string {value}"), true),
            "float" => float(value.float()),
            "int32" => format!("{}l", value.wide_number()),
            "int64" => format!("{}L", value.wide_number()),
            "nativeint" => format!("{}n", value.wide_number()),
            "lazy_t" => "<lazy>".to_owned(),
            "array" => format!("[|{}|]", self.all(fields(value, 0).map(element), "; ")),
            "list" => {
                let cells = std::iter::successors(Some(value.clone()), |it| fields(it, 1).next());
                format!(
                    "[{}]",
                    self.all(cells.filter_map(|it| fields(&it, 0).next()).map(element), "; ")
                )
            }
            "exn" => {
                let identity =
                    if value.tag() == tags::OBJECT { value.clone() } else { value.field(0) };
                let form = Form::Numbered(identity.field(1).number());
                let (text, known) = (
                    String::from_utf8_lossy(&identity.field(0).bytes()).into_owned(),
                    self.cx.fact::<Constructors>().and_then(|it| it.exception(form)),
                );
                let text = text.strip_prefix("Stdlib.").unwrap_or(&text);
                return known.map_or((text.to_owned(), false), |it| {
                    self.constructed(whole, it, text, value)
                });
            }
            _ => {
                let info = self.cx.declaration(name);
                // The files that extensions add to the library hide a name by an underscore.
                let is_hidden = |&it: &Name| is_library && self.cx.text(it).starts_with('_');
                match info.kind.filter(|_| !info.members.iter().any(is_hidden)) {
                    Some(FIELDS) => self.record(whole, &info.members, value),
                    Some(_) => return self.variant(whole, &info.members, value),
                    None => match self.cx.revealed(whole) {
                        Some(inner) => self.show(inner, value, false),
                        None => "<abstr>".to_owned(),
                    },
                }
            }
        };
        (text, false)
    }

    fn record(&mut self, whole: Node, members: &[Name], value: &Value) -> String {
        let entry = |&field: &Name| {
            let instance = self.cx.variable(field);
            let instance = self.cx.representative(instance);
            let (Arrow { from, to }, info) = (self.cx.read(instance), Fields::get(&self.cx, field));
            let content = match info.storage {
                Storage::Unboxed => value.clone(),
                _ => value.field(info.position()),
            };
            self.cx.unify(from, whole);
            format!("{} = {}", self.cx.text(field), self.show(to, &content, false))
        };
        format!("{{{}}}", members.iter().map(entry).collect::<Vec<_>>().join("; "))
    }

    fn variant(&mut self, whole: Node, members: &[Name], value: &Value) -> (String, bool) {
        let fits =
            |&&it: &&Name| match (Constructors::get(&self.cx, it).form, fields(value, 0).next()) {
                (Form::Constant(number), None) => number == value.number(),
                (Form::Tagged(tag), Some(_)) => tag == value.tag(),
                (Form::Numbered(number), Some(first)) => number == first.number(),
                _ => false,
            };
        let found = if let [only] = members { Some(only) } else { members.iter().find(fits) };
        let Some(&name) = found else { return ("<abstr>".to_owned(), false) };
        self.constructed(whole, name, self.cx.text(name), value)
    }

    fn constructed(
        &mut self,
        whole: Node,
        name: Name,
        text: &str,
        value: &Value,
    ) -> (String, bool) {
        let instance = self.cx.variable(name);
        let instance = self.cx.representative(instance);
        let types = self.cx.children(instance);
        self.cx.unify(types[0], whole);
        let info = Constructors::get(&self.cx, name);
        let (first, is_transparent) = (info.first_argument(), info.is_transparent);
        match types[1..] {
            [] => (text.to_owned(), false),
            [only] if is_transparent => (format!("{text} {}", self.show(only, value, true)), true),
            [only] => (format!("{text} {}", self.show(only, &value.field(first), true)), true),
            _ => (
                format!(
                    "{text} ({})",
                    self.all(types[1..].iter().copied().zip(fields(value, first)), ", ")
                ),
                true,
            ),
        }
    }
}
