//! From the rows of a match to tests.
//!
//! Rows that all test the same column become one switch. Where the next row does not, the rest is
//! a join point that the switch falls back to. So no row is ever copied, and the output is linear.

use super::*;
use crate::ml::build::is_like_ocaml;
use nanoc_languages::wide::WidePattern;

#[derive(Clone)]
struct Row {
    /// One for each column.
    patterns: Vec<Option<Node>>,
    /// The variables of the patterns that are done with, each with the column that it names.
    bindings: Vec<(Name, Name)>,
    action: Action,
}

#[derive(Clone)]
enum Action {
    Arm(Option<Node>, Node),
    /// One side of an or-pattern goes on at a label, with the variables that are spelt like these.
    Alternative(Name, List<Name>),
}

pub struct Compiler<'a> {
    program: &'a mut Program,
    /// The labels that something goes to.
    used: FxHashSet<Name>,
    /// The columns that hold wide integers, whose parts are no fields.
    wide: FxHashSet<Name>,
}

holds_program!(mut Compiler<'_>);

pub fn matching(program: &mut Program, value: Node, arms: Vec<Arm>, is_handler: bool) -> Node {
    let row = |arm: Arm| Row {
        patterns: vec![Some(arm.pattern)],
        bindings: Vec::new(),
        action: Action::Arm(arm.guard, arm.body),
    };
    let mut cx = Compiler { program, used: FxHashSet::default(), wide: FxHashSet::default() };
    let rows = arms.into_iter().map(row).collect();
    let (subject, unmatched) = (cx.fresh("subject"), cx.fresh("unmatched"));
    let mut body = cx.rows(&[subject], rows, unmatched);
    if cx.used.contains(&unmatched) {
        let value = variable(&mut cx, subject);
        let otherwise = if is_handler {
            cx.add(Raise { value })
        } else {
            failure(&mut cx, "Match_failure", "no case matches the value")
        };
        body = cx.add(Join {
            scope: body,
            label: unmatched,
            parameters: List::new(),
            body: otherwise,
        });
    }
    define(&mut cx, subject, value, body)
}

impl Compiler<'_> {
    pub fn goto(&mut self, label: Name, arguments: List<Node>) -> Node {
        self.used.insert(label);
        self.add(Goto { label, arguments })
    }

    /// Tries the rows in turn, and goes to `fail` if none matches.
    fn rows(&mut self, columns: &[Name], rows: Vec<Row>, fail: Name) -> Node {
        let (mut rest, mut groups) = (rows.into_iter().peekable(), Vec::new());
        while rest.peek().is_some() {
            let next = self.fresh("otherwise");
            groups.push((deep(|| self.group(columns, &mut rest, next)), next));
            if !self.used.contains(&next) {
                break;
            }
        }
        let mut result = None;
        for (scope, label) in groups.into_iter().rev() {
            result = Some(match self.used.contains(&label) {
                true => {
                    let body = result.unwrap_or_else(|| self.goto(fail, List::new()));
                    self.add(Join { scope, label, parameters: List::new(), body })
                }
                false => scope,
            });
        }
        result.unwrap_or_else(|| self.goto(fail, List::new()))
    }

    /// Takes the names off the pattern in a column, and returns what is left of it.
    fn uncover(&self, row: &mut Row, columns: &[Name], column: usize) -> Option<Shape> {
        loop {
            match shape(self, row.patterns[column]?) {
                Shape::Alias(name, inner) => {
                    row.bindings.extend(name.map(|name| (name, columns[column])));
                    row.patterns[column] = inner;
                }
                other => return Some(other),
            }
        }
    }

    fn can_fail_besides(&self, row: &mut Row, columns: &[Name], column: usize) -> bool {
        matches!(row.action, Action::Arm(Some(_), _))
            || (0..columns.len())
                .any(|other| other != column && self.uncover(row, columns, other).is_some())
    }

    /// An exception from the argument of a functor may be any other, so it shares no switch.
    fn may_have_other_names(&self, head: &Head) -> bool {
        matches!(head, Head::Constructor(name) if Constructors::get(self, *name).shown_by.is_some())
    }

    fn has_received(&self, pattern: Node) -> bool {
        match shape(self, pattern) {
            Shape::Alias(_, inner) => inner.is_some_and(|it| deep(|| self.has_received(it))),
            Shape::Either(left, right) => {
                [left, right].iter().any(|&it| deep(|| self.has_received(it)))
            }
            Shape::Test(heads, _) => self.may_have_other_names(&heads[0]),
        }
    }

    pub fn kind_of(&self, head: &Head) -> Option<&'static Kind> {
        let Head::Constructor(name) = head else { return None };
        Constructors::get(self, *name).kind
    }

    /// Compiles as many of the next rows as can share one test.
    fn group(
        &mut self,
        columns: &[Name],
        rest: &mut std::iter::Peekable<std::vec::IntoIter<Row>>,
        fail: Name,
    ) -> Node {
        let Some(mut first) = rest.next() else { return self.goto(fail, List::new()) };
        let Some(column) =
            (0..columns.len()).find(|&column| self.uncover(&mut first, columns, column).is_some())
        else {
            return self.act(first, fail);
        };
        let (mut tests, mut joins, mut next) = (Vec::new(), Vec::new(), Some(first));
        let mut sole: Option<(Head, usize)> = None;
        let mut leftover = Vec::new();
        while let Some(mut row) = next.take() {
            let mut is_last = false;
            match self.uncover(&mut row, columns, column) {
                Some(Shape::Test(heads, parts)) if heads.len() == 1 => {
                    is_last = self.may_have_other_names(&heads[0]);
                    sole = (heads[0].siblings(self) == Some(1))
                        .then(|| (heads[0].clone(), parts.len()));
                    tests.push((heads[0].clone(), parts, row));
                }
                None => tests.extend(
                    sole.clone().map(|(head, arity)| (head, List::from_elem(None, arity), row)),
                ),
                // If the rest of the row fails, the later rows of this switch would be skipped.
                Some(_) => {
                    is_last = self.can_fail_besides(&mut row, columns, column)
                        || row.patterns[column].is_some_and(|it| self.has_received(it));
                    joins.push(self.alternatives(row, columns, column, &mut tests, &mut leftover));
                }
            }
            let goes_on = |row: &mut Row| match self.uncover(row, columns, column) {
                Some(Shape::Test(heads, _)) => !self.may_have_other_names(&heads[0]),
                Some(_) => !row.patterns[column].is_some_and(|it| self.has_received(it)),
                None => sole.is_some(),
            };
            if !is_last && leftover.is_empty() && rest.peek_mut().is_some_and(goes_on) {
                next = rest.next();
            }
        }
        let default = if leftover.is_empty() { fail } else { self.fresh("otherwise") };
        let mut result = self.cases(columns, column, tests, default);
        if !leftover.is_empty() {
            let body = self.rows(columns, leftover, fail);
            result =
                self.add(Join { scope: result, label: default, parameters: List::new(), body });
        }
        joins.into_iter().fold(result, |scope, (label, parameters, row)| {
            let body = self.rows(columns, vec![row], fail);
            self.add(Join { scope, label, parameters, body })
        })
    }

    /// Adds a test for each side of an or-pattern, or a leftover row from the first side that
    /// takes anything on. They all go to one join point, for what is left of the row.
    fn alternatives(
        &mut self,
        mut row: Row,
        columns: &[Name],
        column: usize,
        tests: &mut Vec<(Head, List<Option<Node>>, Row)>,
        leftover: &mut Vec<Row>,
    ) -> (Name, List<Name>, Row) {
        let (label, whole) = (self.fresh("either"), row.patterns[column].take());
        let names: List<Name> = whole
            .into_iter()
            .flat_map(|it| self.exports(it))
            .filter(|&it| self.text(it) != "_")
            .collect();
        let parameters: List<Name> = names.iter().map(|&it| self.fresh_like(it)).collect();
        row.bindings.extend(names.iter().copied().zip(parameters.iter().copied()));
        let is_one_by_one = whole.is_some_and(|it| self.has_received(it));
        let mut patterns = vec![None; columns.len()];
        patterns[column] = whole;
        let mut pending =
            vec![Row { patterns, bindings: Vec::new(), action: Action::Alternative(label, names) }];
        while let Some(mut side) = pending.pop() {
            match self.uncover(&mut side, columns, column) {
                Some(Shape::Either(left, right)) => {
                    for pattern in [right, left] {
                        side.patterns[column] = Some(pattern);
                        pending.push(side.clone());
                    }
                }
                Some(Shape::Test(heads, parts)) if tests.is_empty() || !is_one_by_one => {
                    tests.extend(heads.into_iter().map(|head| (head, parts.clone(), side.clone())))
                }
                Some(_) => leftover.push(side),
                None => {
                    leftover.push(side);
                    break;
                }
            }
        }
        (label, parameters, row)
    }

    /// Switches on a column. In each case its parts take its place.
    fn cases(
        &mut self,
        columns: &[Name],
        column: usize,
        tests: Vec<(Head, List<Option<Node>>, Row)>,
        fail: Name,
    ) -> Node {
        let mut exceptions = FxHashMap::default();
        let (mut positions, mut cases) =
            (FxHashMap::<Head, usize>::default(), Vec::<(Head, usize, Vec<Row>)>::new());
        for (head, parts, mut row) in tests {
            if is_like_ocaml(self)
                && row.patterns[column].is_some_and(|it| self.is::<WidePattern>(it))
            {
                self.wide.insert(columns[column]);
            }
            // One exception may have several names.
            let head = match head {
                Head::Constructor(name) if Constructors::get(self, name).family.is_none() => {
                    Head::Constructor(
                        *exceptions.entry(Constructors::get(self, name).form).or_insert(name),
                    )
                }
                other => other,
            };
            let position = *positions.entry(head.clone()).or_insert(cases.len());
            cases.extend((position == cases.len()).then(|| (head, parts.len(), Vec::new())));
            row.patterns.splice(column..=column, parts);
            cases[position].2.push(row);
        }
        let compile = |(head, arity, rows): (Head, usize, Vec<Row>)| {
            // Without types, to take a tuple apart is to check it.
            let is_checked =
                head == Head::Tuple && self.fact::<WellTyped>().is_none() && !has_library(self);
            let is_needed = |index: usize| {
                is_checked || rows.iter().any(|row: &Row| row.patterns[column + index].is_some())
            };
            let parts: Vec<(Name, bool)> =
                (0..arity).map(|index| (self.fresh("part"), is_needed(index))).collect();
            let mut inner = columns.to_vec();
            inner.splice(column..=column, parts.iter().map(|it| it.0));
            let mut body = self.rows(&inner, rows, fail);
            if is_checked && arity == 0 {
                let (ignored, unit) = (self.fresh("_"), variable(self, columns[column]));
                let check = perform(self, "is_unit", &[unit]);
                body = define(self, ignored, check, body);
            }
            let body = parts.into_iter().enumerate().filter(|it| it.1.1).rfold(
                body,
                |body, (index, (name, _))| {
                    let value = self.part(columns[column], &head, index, arity);
                    define(self, name, value, body)
                },
            );
            (head, body)
        };
        let cases = cases.into_iter().map(compile).collect();
        self.switch(columns[column], cases, fail)
    }

    fn part(&mut self, whole: Name, head: &Head, index: usize, arity: usize) -> Node {
        let (is_wide, whole) = (self.wide.contains(&whole), variable(self, whole));
        if is_wide {
            return self.wide_part(whole, index);
        } else if let Some(kind) = self.kind_of(head) {
            return perform(self, kind.fields[index], &[whole]);
        }
        let skipped = match *head {
            Head::Tuple if !has_library(self) => {
                return crate::ml::build::tuple_part(self, whole, index, arity);
            }
            Head::Array(_) => {
                let index = integer(self, index as i64);
                return call(self, "__array_get", &[whole, index]);
            }
            Head::Lazy => return call(self, "__force", &[whole]),
            Head::Record(name) => {
                let name = Fields::get(self, name).all[index].0;
                return crate::ml::build::record_field(self, whole, name);
            }
            Head::Constructor(name) if Constructors::get(self, name).is_transparent => {
                return whole;
            }
            Head::Constructor(name) => Constructors::get(self, name).first_argument(),
            _ => 0,
        };
        field(self, whole, skipped + index, false)
    }

    /// One of four parts of 16 bits, of which the first has the sign.
    fn wide_part(&mut self, whole: Node, index: usize) -> Node {
        let distance = integer(self, 48 - 16 * index as i64);
        let shifted = perform(self, "wide_asr", &[whole, distance]);
        let part = perform(self, "wide_to_int", &[shifted]);
        if index == 0 {
            return part;
        }
        let mask = integer(self, 0xffff);
        perform(self, "land", &[part, mask])
    }

    fn act(&mut self, Row { bindings, action, .. }: Row, fail: Name) -> Node {
        let result = match action {
            Action::Alternative(label, names) => {
                let columns: FxHashMap<Symbol, Name> = bindings
                    .into_iter()
                    .map(|(name, column)| (self.spelling(name), column))
                    .collect();
                let found: List<Name> =
                    names.into_iter().map(|name| columns[&self.spelling(name)]).collect();
                let arguments = found.into_iter().map(|column| variable(self, column)).collect();
                return self.goto(label, arguments);
            }
            Action::Arm(None, body) => body,
            Action::Arm(Some(condition), yes) => {
                let no = self.goto(fail, List::new());
                self.add(If { condition, yes, no })
            }
        };
        bindings.into_iter().rfold(result, |body, (name, column)| {
            let value = variable(self, column);
            define(self, name, value, body)
        })
    }
}
