//! Chooses among cases by the head of a value.

use super::rows::Compiler;
use super::*;
use crate::ml::build::{identity, number_of, real, text};

/// From this many numbers on, a table is better than a search, if at least a quarter are cases.
const SHORTEST_TABLE: usize = 5;

/// The first and the last of some numbers in a row that lead to the same code.
type Run = (i64, i64, Node);

impl Compiler<'_> {
    pub fn switch(&mut self, subject: Name, cases: Vec<(Head, Node)>, fail: Name) -> Node {
        let (mut numbers, mut blocks, mut others) = (Vec::new(), Vec::new(), Vec::new());
        let Some(model) = cases.first().map(|it| it.0.clone()) else {
            return self.goto(fail, List::new());
        };
        if self.kind_of(&model).is_some() {
            return self.kinds(subject, cases, fail);
        }
        for (head, body) in cases {
            match head {
                Head::Tuple | Head::Lazy | Head::Record(_) => return body,
                Head::Integer(number) | Head::Character(number) => numbers.push((number, body)),
                Head::Array(length) => numbers.push((length as i64, body)),
                Head::Boolean(value) => numbers.push((value.into(), body)),
                Head::Constructor(name) if Constructors::get(self, name).has_identity => {
                    others.push((head, body))
                }
                Head::Constructor(name) => match Constructors::get(self, name).form {
                    Form::Constant(number) => numbers.push((number, body)),
                    Form::Tagged(number) | Form::Numbered(number) => blocks.push((number, body)),
                    Form::Fresh(_) => others.push((head, body)),
                },
                Head::Text(_) | Head::Float(_) => others.push((head, body)),
            }
        }
        let value = variable(self, subject);
        match model {
            Head::Constructor(name) => {
                let known = self.constructors(subject, name, [numbers, blocks], fail);
                others.into_iter().fold(known, |no, (head, yes)| {
                    let Head::Constructor(exception) = head else { return no };
                    let condition = self.is_exception(subject, exception);
                    self.add(If { condition, yes, no })
                })
            }
            Head::Boolean(_) => {
                let [no, yes] = [0, 1].map(|wanted| {
                    numbers
                        .iter()
                        .find(|it| it.0 == wanted)
                        .map_or_else(|| self.goto(fail, List::new()), |it| it.1)
                });
                self.add(If { condition: value, yes, no })
            }
            Head::Array(_) => {
                let length = call(self, "__array_length", &[value]);
                self.numbers(length, numbers, (0, i64::MAX), fail)
            }
            Head::Character(_) if has_library(self) => self.numbers(value, numbers, (0, 255), fail),
            Head::Character(_) => {
                let code = perform(self, "character_code", &[value]);
                self.numbers(code, numbers, (0, 255), fail)
            }
            Head::Integer(_) => self.numbers(value, numbers, (i64::MIN, i64::MAX), fail),
            _ => {
                others.sort_by_key(|it| {
                    if let Head::Text(bytes) = &it.0 { bytes.clone() } else { Vec::new() }
                });
                self.constants(subject, &others, fail)
            }
        }
    }

    fn is_exception(&mut self, subject: Name, exception: Name) -> Node {
        let info = Constructors::get(self, exception);
        let (has_identity, arity, whole) = (info.has_identity, info.arity, variable(self, subject));
        if !has_identity {
            let operands = [field(self, whole, 0, false), number_of(self, exception)];
            return perform(self, "int_equal", &operands);
        }
        let found = if arity == 0 { whole } else { field(self, whole, 0, false) };
        let wanted = identity(self, exception);
        perform(self, "same", &[found, wanted])
    }

    /// The first test checks the family, so the last of several that cover it needs none.
    fn kinds(&mut self, subject: Name, mut cases: Vec<(Head, Node)>, fail: Name) -> Node {
        let is_complete = cases.len() > 1 && cases[0].0.siblings(self) == Some(cases.len());
        let last =
            cases.pop_if(|_| is_complete).map_or_else(|| self.goto(fail, List::new()), |it| it.1);
        cases.into_iter().rfold(last, |no, (head, yes)| {
            let test = format!("is_{}", self.kind_of(&head).map_or("", |it| it.name));
            let value = variable(self, subject);
            let condition = perform(self, &test, &[value]);
            self.add(If { condition, yes, no })
        })
    }

    fn constructors(
        &mut self,
        subject: Name,
        model: Name,
        [constants, blocks]: [Vec<(i64, Node)>; 2],
        fail: Name,
    ) -> Node {
        if Constructors::get(self, model).is_hashed {
            let ([first, second, third], any) =
                ([(); 3].map(|()| variable(self, subject)), (i64::MIN, i64::MAX));
            let (hash, condition) =
                (field(self, second, 0, false), perform(self, "is_immediate", &[third]));
            let (yes, no) =
                (self.numbers(first, constants, any, fail), self.numbers(hash, blocks, any, fail));
            return self.add(If { condition, yes, no });
        }
        let family = Constructors::get(self, model).family.clone();
        let forms: Vec<Form> = family
            .iter()
            .flat_map(|it| it.iter())
            .map(|&it| Constructors::get(self, it).form)
            .collect();
        let immediate = forms.iter().filter(|it| matches!(it, Form::Constant(_))).count() as i64;
        // The number of an exception may be negative.
        let bounds = match family {
            Some(_) => (0, forms.len() as i64 - immediate - 1),
            None => (i64::MIN, i64::MAX),
        };
        let [first, second, third] = [(); 3].map(|()| variable(self, subject));
        let number = match forms.iter().any(|it| matches!(it, Form::Tagged(_))) {
            true => perform(self, "tag", &[second]),
            false => field(self, second, 0, false),
        };
        let yes = (immediate > 0).then(|| self.numbers(first, constants, (0, immediate - 1), fail));
        let no = (bounds.1 >= 0).then(|| self.numbers(number, blocks, bounds, fail));
        let Some((yes, no)) = yes.zip(no) else { return yes.or(no).unwrap_or(third) };
        let condition = perform(self, "is_immediate", &[third]);
        self.add(If { condition, yes, no })
    }

    /// A switch on an integer that is known to be within bounds.
    fn numbers(
        &mut self,
        value: Node,
        mut cases: Vec<(i64, Node)>,
        bounds: (i64, i64),
        fail: Name,
    ) -> Node {
        cases.sort_unstable();
        let mut runs: Vec<Run> = Vec::new();
        for (number, body) in cases {
            let goto = self.get::<Goto>(body).filter(|it| it.arguments.is_empty());
            match runs.last_mut() {
                Some(run) if run.1 + 1 == number && goto.is_some() && self.get(run.2) == goto => {
                    run.1 = number
                }
                _ => runs.push((number, number, body)),
            }
        }
        let key = self.fresh("key");
        let search = self.search(key, &runs, bounds, fail);
        if runs.is_empty() || bounds.0 == bounds.1 {
            search
        } else {
            define(self, key, value, search)
        }
    }

    fn test(&mut self, primitive: &str, key: Name, number: i64, yes: Node, no: Node) -> Node {
        let operands = [variable(self, key), integer(self, number)];
        let condition = perform(self, primitive, &operands);
        self.add(If { condition, yes, no })
    }

    fn search(&mut self, key: Name, cases: &[Run], (low, high): (i64, i64), fail: Name) -> Node {
        match *cases {
            [] => self.goto(fail, List::new()),
            [(first, last, only)] if (first, last) == (low, high) => only,
            [(first, last, only)] if first == last => {
                let otherwise = self.goto(fail, List::new());
                self.test("int_equal", key, first, only, otherwise)
            }
            [(first, last, only)] => {
                let (operands, no) =
                    ([variable(self, key), integer(self, first)], self.goto(fail, List::new()));
                let operands =
                    [perform(self, "subtract", &operands), integer(self, last - first + 1)];
                let condition = perform(self, "below", &operands);
                self.add(If { condition, yes: only, no })
            }
            [(first, ..), .., (_, last, _)]
                if cases.len() >= SHORTEST_TABLE
                    && last.abs_diff(first) < 4 * cases.len() as u64 =>
            {
                let mut arms = List::new();
                for &(start, end, body) in cases {
                    arms.extend(
                        (first + arms.len() as i64..start).map(|_| self.goto(fail, List::new())),
                    );
                    arms.extend((start..end).map(|_| self.copy(body)));
                    arms.push(body);
                }
                let operands = [variable(self, key), integer(self, first)];
                let index =
                    if first == 0 { operands[0] } else { perform(self, "subtract", &operands) };
                let mut table = nanoc_languages::join::Switch { index, arms };
                // The last arm is for every other number.
                if (first, last) != (low, high) {
                    table.arms.push(self.goto(fail, List::new()));
                }
                self.add(table)
            }
            _ => {
                let (below, above) = cases.split_at(cases.len() / 2);
                let pivot = above[0].0;
                let (yes, no) = (
                    self.search(key, below, (low, pivot - 1), fail),
                    self.search(key, above, (pivot, high), fail),
                );
                self.test("int_less", key, pivot, yes, no)
            }
        }
    }

    /// A binary search among strings, or a linear one among floats.
    fn constants(&mut self, subject: Name, cases: &[(Head, Node)], fail: Name) -> Node {
        let value = variable(self, subject);
        match (cases, cases.get(cases.len() / 2)) {
            ([(Head::Float(bits), yes), rest @ ..], _) => {
                let (constant, no) =
                    (real(self, *bits), deep(|| self.constants(subject, rest, fail)));
                let condition = perform(self, "float_equal", &[value, constant]);
                self.add(If { condition, yes: *yes, no })
            }
            (_, Some((Head::Text(bytes), same))) => {
                let (order, constant, middle) =
                    (self.fresh("order"), text(self, bytes), cases.len() / 2);
                let mut other = self.constants(subject, &cases[..middle], fail);
                if cases.len() > 1 {
                    let above = self.constants(subject, &cases[middle + 1..], fail);
                    other = self.test("int_less", order, 0, other, above);
                }
                let (compared, choice) = (
                    perform(self, "compare_bytes", &[value, constant]),
                    self.test("int_equal", order, 0, *same, other),
                );
                define(self, order, compared, choice)
            }
            _ => self.goto(fail, List::new()),
        }
    }
}
