//! Seeded random programs that end. Each is built to a type; a dialect may then spoil some.

use fastrand::Rng;
use std::fmt;

#[derive(Clone, PartialEq)]
enum Type {
    Int,
    Bool,
    Pair(Box<[Type; 2]>),
    Sum(Box<[Type; 2]>),
    Arrow(Box<[Type; 2]>),
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Int => write!(out, "int"),
            Type::Bool => write!(out, "bool"),
            Type::Pair(parts) => write!(out, "({} * {})", parts[0], parts[1]),
            Type::Sum(parts) => write!(out, "({} + {})", parts[0], parts[1]),
            Type::Arrow(parts) => write!(out, "({} -> {})", parts[0], parts[1]),
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Dialect {
    pub annotated: bool,
    /// Now and then an expression has the wrong type, or divides by zero.
    pub faulty: bool,
    /// Printing and exceptions, as in `minicaml-dyn`.
    pub effects: bool,
}

pub struct Generator {
    random: Rng,
    dialect: Dialect,
    scope: Vec<(String, Type)>,
}

impl Generator {
    pub fn new(seed: u64, dialect: Dialect) -> Generator {
        Generator { random: Rng::with_seed(seed), dialect, scope: Vec::new() }
    }

    /// An expression of some type.
    pub fn program(&mut self) -> String {
        let wanted = self.any_type(2);
        self.expression(&wanted, 6)
    }

    /// An expression of type `int`, which Church encodings leave as it is.
    pub fn integer(&mut self) -> String {
        self.expression(&Type::Int, 6)
    }

    /// Statements that print what they compute.
    pub fn block(&mut self, depth: u32) -> String {
        let (mark, mut statements) = (self.scope.len(), Vec::new());
        for _ in 0..self.random.u32(2..6) {
            let (some_type, known) = (self.any_type(2), self.random.choice(self.visible()));
            statements.push(match (self.random.u32(0..if depth == 0 { 3 } else { 5 }), known) {
                (1, Some((name, its_type))) => {
                    format!("{name} := {}", self.expression(&its_type, 3))
                }
                (2, Some((name, _))) => format!("print {name}"),
                (3, _) => format!(
                    "if {} then ({}) else ({})",
                    self.expression(&Type::Bool, 2),
                    self.block(depth - 1),
                    self.block(depth - 1)
                ),
                (4, _) => {
                    format!("var n := 0; while n < 3 do n := n + 1; {} done", self.block(depth - 1))
                }
                _ => {
                    // Plain data only: a function in a variable could be made to call itself.
                    let plain =
                        if some_type.to_string().contains("->") { Type::Int } else { some_type };
                    let (name, value) = (self.name(), self.expression(&plain, 3));
                    self.scope.push((name.clone(), plain));
                    format!("var {name} := {value}; print {name}")
                }
            });
        }
        self.scope.truncate(mark);
        statements.join("; ")
    }

    fn any_type(&mut self, depth: u32) -> Type {
        let choice = self.random.u32(0..if depth == 0 { 3 } else { 7 });
        let mut parts = || Box::new([self.any_type(depth - 1), self.any_type(depth - 1)]);
        match choice {
            0 | 1 => Type::Int,
            2 => Type::Bool,
            3 => Type::Pair(parts()),
            4 => Type::Sum(parts()),
            _ => Type::Arrow(parts()),
        }
    }

    /// Few names, among them those that the passes use, so that shadowing and capture would show.
    fn name(&mut self) -> String {
        ["x", "y", "v", "k", "sum", "select", "x_1", "self", "loop"][self.random.usize(..9)]
            .to_owned()
    }

    fn visible(&self) -> Vec<(String, Type)> {
        let is_hidden =
            |at: usize| self.scope[at + 1..].iter().any(|later| later.0 == self.scope[at].0);
        (0..self.scope.len())
            .filter(|&at| !is_hidden(at))
            .map(|at| self.scope[at].clone())
            .collect()
    }

    fn under(&mut self, name: &str, its_type: &Type, wanted: &Type, depth: u32) -> String {
        self.scope.push((name.to_owned(), its_type.clone()));
        let body = self.expression(wanted, depth);
        self.scope.pop();
        body
    }

    fn typed(&self, text: &str, its_type: &Type) -> String {
        if self.dialect.annotated { format!("({text} : {its_type})") } else { format!("({text})") }
    }

    fn expression(&mut self, wanted: &Type, depth: u32) -> String {
        if self.dialect.faulty && self.random.u32(..150) == 0 {
            return ["0", "true", "(1, 2)", "(inl 1)", "(fun x -> 1)", "(1 / 0)"]
                [self.random.usize(..6)]
            .to_owned();
        }
        let usable = self.visible().into_iter().filter(|(_, its_type)| match its_type {
            Type::Arrow(parts) if depth > 0 => parts[1] == *wanted || its_type == wanted,
            _ => its_type == wanted,
        });
        match self
            .random
            .choice(usable.collect::<Vec<_>>())
            .filter(|_| self.random.u32(..=depth) < 2)
        {
            Some((name, its_type)) if its_type == *wanted => name,
            Some((name, Type::Arrow(parts))) => {
                format!("({name} {})", self.expression(&parts[0], depth - 1))
            }
            _ if depth == 0 || self.random.u32(..3) == 0 => {
                self.introduce(wanted, depth.saturating_sub(1))
            }
            _ => self.eliminate(wanted, depth - 1),
        }
    }

    fn introduce(&mut self, wanted: &Type, depth: u32) -> String {
        let choice = self.random.usize(..6);
        match wanted {
            Type::Int if depth == 0 => format!("({})", self.random.i32(-20..100)),
            Type::Int => {
                let (left, right) =
                    (self.expression(wanted, depth), self.expression(wanted, depth));
                match ["+", "-", "*", "/", "mod", "+ -"][choice] {
                    // All stays far below 2^30, where the evaluator and the machine part ways.
                    operator @ ("/" | "mod") => format!("({left} {operator} ({right} * 2 + 1))"),
                    operator => format!("(({left} {operator} {right}) mod 10007)"),
                }
            }
            Type::Bool if depth == 0 => self.random.bool().to_string(),
            Type::Bool => {
                let (operand, operator) = match self.random.u32(..4) {
                    0 => (Type::Bool, ["&&", "||", "= not"][choice % 3]),
                    _ => (Type::Int, ["=", "<>", "<", "<=", ">", ">="][choice]),
                };
                format!(
                    "({} {operator} {})",
                    self.expression(&operand, depth),
                    self.expression(&operand, depth)
                )
            }
            Type::Pair(parts) => format!(
                "({}, {})",
                self.expression(&parts[0], depth),
                self.expression(&parts[1], depth)
            ),
            Type::Sum(parts) => {
                let value = self.expression(&parts[choice % 2], depth);
                self.typed(&format!("{} {value}", ["inl", "inr"][choice % 2]), wanted)
            }
            Type::Arrow(parts) => {
                let name = self.name();
                format!(
                    "(fun {} -> {})",
                    self.typed(&name, &parts[0]),
                    self.under(&name, &parts[0], &parts[1], depth)
                )
            }
        }
    }

    fn eliminate(&mut self, wanted: &Type, depth: u32) -> String {
        let (other, name, both) =
            (self.any_type(2), self.name(), |a: &Type, b: &Type| Box::new([a.clone(), b.clone()]));
        match self.random.u32(..if self.dialect.effects { 14 } else { 10 }) {
            0 => format!(
                "({} {})",
                self.expression(&Type::Arrow(both(&other, wanted)), depth),
                self.expression(&other, depth)
            ),
            1 => format!("(fst {})", self.expression(&Type::Pair(both(wanted, &other)), depth)),
            2 => format!("(snd {})", self.expression(&Type::Pair(both(&other, wanted)), depth)),
            3 => format!(
                "(if {} then {} else {})",
                self.expression(&Type::Bool, depth),
                self.expression(wanted, depth),
                self.expression(wanted, depth)
            ),
            4 => {
                let subject = self.expression(&Type::Sum(both(&other, &Type::Int)), depth);
                let (left, right) = (
                    self.under(&name, &other, wanted, depth),
                    self.under(&name, &Type::Int, wanted, depth),
                );
                format!("(case {subject} of inl {name} -> {left} | inr {name} -> {right})")
            }
            5 => self.recursion(wanted, depth),
            6 if depth > 2 => self.crowd(wanted, depth),
            10 | 11 => format!(
                "(print_int {}; {})",
                self.expression(&Type::Int, depth / 2),
                self.expression(wanted, depth)
            ),
            12 => format!(
                "(try {} with {name} -> {})",
                self.expression(wanted, depth),
                self.under(&name, &Type::Int, wanted, depth)
            ),
            13 => format!(
                "(if {} then raise {} else {})",
                self.expression(&Type::Bool, 1),
                self.expression(&Type::Int, 1),
                self.expression(wanted, depth)
            ),
            _ => format!(
                "(let {name} = {} in {})",
                self.expression(&other, depth),
                self.under(&name, &other, wanted, depth)
            ),
        }
    }

    /// Two functions that count down, one by a tail call and the other through a definition.
    fn recursion(&mut self, wanted: &Type, depth: u32) -> String {
        let (count, name) = (self.typed("n", &Type::Int), self.name());
        self.scope.push(("n".to_owned(), Type::Int));
        let (base, step) =
            (self.expression(wanted, depth / 2), self.under(&name, wanted, wanted, depth));
        self.scope.pop();
        let start = if self.random.bool() { "up" } else { "(fst (up, down))" };
        format!(
            "(let rec up {count} = if n < 1 then {base} else down (n - 1) and down {count} = let {name} = up n in {step} in {start} 3)"
        )
    }

    /// More values at once than a machine has registers, all of them needed in the end.
    fn crowd(&mut self, wanted: &Type, depth: u32) -> String {
        let (mut definitions, mut total) = (String::new(), "0".to_owned());
        for index in 0..self.random.u32(15..40) {
            let (value, name) = (self.expression(&Type::Int, 2), format!("c{depth}_{index}"));
            let is_boxed = self.random.bool();
            definitions += &if is_boxed {
                format!("let {name} = ({value}, 0) in ")
            } else {
                format!("let {name} = {value} in ")
            };
            total =
                format!("({total} * 3 + {}{name}) mod 10007", if is_boxed { "fst " } else { "" });
            self.scope.push((
                name,
                if is_boxed { Type::Pair(Box::new([Type::Int, Type::Int])) } else { Type::Int },
            ));
        }
        self.scope.retain(|(name, _)| !name.starts_with(&format!("c{depth}_")));
        let (rest, other) =
            (self.under("total", &Type::Int, wanted, depth - 1), self.expression(wanted, 1));
        format!("({definitions}let total = {total} in if total mod 2 = 0 then {rest} else {other})")
    }
}
