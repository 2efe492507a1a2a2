//! Warnings for missing and unused cases, after Maranget: a row of patterns is *useful* below
//! others if some value fits it and none of them.

use super::*;
use crate::base::Value;
use crate::pattern::Fields;
use nanoc_core::Span;
use rustc_hash::{FxHashMap, FxHashSet};

/// The question is NP-complete, so each match gets this many rows to look at.
const BUDGET: usize = 20_000_000;

/// The patterns still to match, the first last.
type Row = Vec<Option<Node>>;

/// A value that no row matches. `None` is any.
#[derive(Clone)]
struct Example(Option<(Head, Vec<Example>)>);

/// The heads that a pattern takes, and its parts.
type Alternative = (List<Head>, List<Option<Node>>);

struct TooHard;

struct Search<'a> {
    program: &'a Program,
    budget: usize,
}

/// Warns of values that no case matches, and of cases that no value reaches.
#[pass(matching, check, after = "resolve-names", after = "check-types")]
fn check_matches(program: &mut Program) -> Result<(), Diagnostic> {
    if program.language().has_extensions() {
        crate::pattern::expand_patterns(program, program.root)?;
    }
    let (mut warnings, is_typed) = (Vec::new(), program.fact::<WellTyped>().is_some());
    for node in program.descendants(program.root) {
        let Some(Cases { span, values, exceptions, must_cover }) = Cases::of(program, node) else {
            continue;
        };
        if !is_typed {
            kinship::check(program, &values).and_then(|()| kinship::check(program, &exceptions))?;
        }
        let mut search = Search { program, budget: BUDGET };
        if must_cover && search.missing(span, &values, &mut warnings).is_err() {
            let message = "this match is too intricate to check for missing cases";
            warnings.push(Diagnostic::warning(message).at(program.span(node)));
        } else if !program.is::<Destructuring>(node) {
            _ = [values, exceptions].iter().try_for_each(|it| search.unused(it, &mut warnings));
        }
    }
    warnings.into_iter().for_each(|warning| program.report(warning));
    Ok(())
}

/// The cases of a match, a handler, a function or a definition.
struct Cases {
    span: Span,
    values: Vec<Arm>,
    exceptions: Vec<Arm>,
    must_cover: bool,
}

impl Cases {
    fn of(program: &Program, node: Node) -> Option<Cases> {
        if program.is::<Destructuring>(node) {
            let pattern = Some(program.children(node)[0]).filter(|&it| !program.is::<Bind>(it))?;
            let (span, values) =
                (program.span(pattern), vec![Arm { pattern, guard: None, body: node }]);
            return Some(Cases { span, values, exceptions: Vec::new(), must_cover: true });
        }
        let must_cover = program.is::<Match>(node);
        (must_cover || program.is::<Handle>(node)).then(|| {
            let [values, exceptions] = split_arms(program, &program.children(node)[1..]);
            Cases { span: program.span(node), values, exceptions, must_cover }
        })
    }
}

impl Search<'_> {
    fn missing(
        &mut self,
        span: Span,
        arms: &[Arm],
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(), TooHard> {
        let rows = arms.iter().filter(|arm| arm.guard.is_none()).map(|arm| vec![Some(arm.pattern)]);
        if let Some(examples) = self.useful(rows.collect(), vec![None])? {
            let example = examples[0].text(self.program, false);
            let warning = Diagnostic::warning(format!(
                "not every value is matched here, for example `{example}`"
            ))
            .at(span);
            let guarded = arms.iter().any(|arm| arm.guard.is_some());
            warnings.push(if guarded {
                warning.note("a case with a guard is not counted")
            } else {
                warning
            });
        }
        Ok(())
    }

    fn unused(&mut self, arms: &[Arm], warnings: &mut Vec<Diagnostic>) -> Result<(), TooHard> {
        // By their heads, so that a long list of distinct constants takes linear time.
        let mut earlier: FxHashMap<Option<Head>, Vec<Node>> = FxHashMap::default();
        for arm in arms {
            let (mut pending, mut own, mut idle) = (vec![arm.pattern], Vec::new(), Vec::new());
            while let Some(pattern) = pending.pop() {
                let head = match shape(self.program, pattern) {
                    Shape::Either(left, right) => {
                        pending.extend([right, left]);
                        continue;
                    }
                    Shape::Test(mut heads, _) if heads.len() == 1 => heads.pop(),
                    _ => None,
                };
                let rivals: Vec<&Vec<Node>> = match head {
                    Some(_) => {
                        [&head, &None].into_iter().filter_map(|it| earlier.get(it)).collect()
                    }
                    None => earlier.values().collect(),
                };
                let rows = rivals.into_iter().flatten().map(|&it| vec![Some(it)]).collect();
                idle.extend(self.useful(rows, vec![Some(pattern)])?.is_none().then_some(pattern));
                earlier.entry(head.clone()).or_default().push(pattern);
                own.push(head);
            }
            let warn = |node, text| Diagnostic::warning(text).at(self.program.span(node));
            match idle.len() == own.len() {
                true => warnings.push(warn(arm.pattern, "this case is never reached")),
                false => warnings.extend(
                    idle.into_iter().map(|it| warn(it, "this alternative is never reached")),
                ),
            }
            own.into_iter()
                .filter(|_| arm.guard.is_some())
                .for_each(|head| _ = earlier.entry(head).or_default().pop());
        }
        Ok(())
    }

    /// The alternatives of a pattern: for each its heads and parts, or `None` if it takes anything.
    fn alternatives(&self, pattern: Option<Node>) -> List<Option<Alternative>> {
        let (mut pending, mut found) = (vec![pattern], List::new());
        while let Some(next) = pending.pop() {
            match next.map(|it| shape(self.program, it)) {
                None => found.push(None),
                Some(Shape::Alias(_, inner)) => pending.push(inner),
                Some(Shape::Either(left, right)) => pending.extend([Some(right), Some(left)]),
                Some(Shape::Test(heads, parts)) => found.push(Some((heads, parts))),
            }
        }
        found
    }

    fn useful(&mut self, rows: Vec<Row>, mut wanted: Row) -> Result<Option<Vec<Example>>, TooHard> {
        self.budget = self
            .budget
            .checked_sub(rows.iter().map(|row| 1 + row.len() / 4).sum::<usize>() + 1)
            .ok_or(TooHard)?;
        if rows.iter().any(|row| row.iter().all(Option::is_none)) {
            return Ok(None);
        }
        let Some(first) = wanted.pop() else { return Ok(Some(Vec::new())) };
        let (mut order, mut by_head, mut others) =
            (Vec::new(), FxHashMap::<Head, Vec<Row>>::default(), Vec::new());
        for mut row in rows {
            for alternative in self.alternatives(row.pop().flatten()) {
                let Some((heads, parts)) = alternative else {
                    others.push(row.clone());
                    continue;
                };
                for head in heads {
                    let same = by_head.entry(head.clone()).or_default();
                    order.extend(
                        same.is_empty().then(|| (head, List::from_elem(None, parts.len()))),
                    );
                    same.push(row.iter().chain(parts.iter().rev()).copied().collect());
                }
            }
        }
        let is_complete =
            order.first().and_then(|it| it.0.siblings(self.program)) == Some(order.len());
        for alternative in self.alternatives(first) {
            let tests: Vec<(Head, List<Option<Node>>)> = match alternative {
                Some((heads, parts)) => {
                    heads.into_iter().map(|head| (head, parts.clone())).collect()
                }
                None if is_complete => order.clone(),
                None => {
                    let Some(mut rest) = deep(|| self.useful(others.clone(), wanted.clone()))?
                    else {
                        continue;
                    };
                    rest.push(absent(
                        self.program,
                        order.iter().map(|it| &it.0).collect(),
                        order.first().map(|it| &it.0),
                    ));
                    return Ok(Some(rest));
                }
            };
            for (head, parts) in tests {
                let widened = others
                    .iter()
                    .map(|row| row.iter().copied().chain(parts.iter().map(|_| None)).collect());
                let rows =
                    by_head.get(&head).into_iter().flatten().cloned().chain(widened).collect();
                if let Some(mut rest) = deep(|| {
                    self.useful(rows, wanted.iter().chain(parts.iter().rev()).copied().collect())
                })? {
                    let inner =
                        rest.split_off(rest.len() - parts.len()).into_iter().rev().collect();
                    rest.push(Example(Some((head, inner))));
                    return Ok(Some(rest));
                }
            }
        }
        Ok(None)
    }
}

/// A value whose head is like `model` and not among `present`.
fn absent(program: &Program, present: FxHashSet<&Head>, model: Option<&Head>) -> Example {
    let candidate = |number: usize| match model? {
        Head::Constructor(name) => Constructors::get(program, *name)
            .family
            .as_ref()?
            .get(number)
            .copied()
            .map(Head::Constructor),
        Head::Array(_) => Some(Head::Array(number)),
        Head::Integer(_) => Some(Head::Integer(number as i64)),
        Head::Character(_) => Some(Head::Character((number as i64 + 97) % 256)),
        Head::Boolean(_) => Some(Head::Boolean(number > 0)),
        Head::Text(_) => Some(Head::Text(vec![b'*'; number])),
        Head::Float(_) => Some(Head::Float((number as f64).to_bits() as i64)),
        Head::Tuple | Head::Lazy | Head::Record(_) => None,
    };
    Example((0..).map_while(candidate).find(|head| !present.contains(head)).map(|head| {
        let arity = match head {
            Head::Constructor(name) => Constructors::get(program, name).arity,
            Head::Array(length) => length,
            _ => 0,
        };
        (head, vec![Example(None); arity])
    }))
}

impl Example {
    fn text(&self, program: &Program, is_argument: bool) -> String {
        let Some((head, parts)) = &self.0 else { return "_".to_owned() };
        let all = |between| {
            parts
                .iter()
                .map(|it| deep(|| it.text(program, false)))
                .collect::<Vec<_>>()
                .join(between)
        };
        let enclosed = |text: String| if is_argument { format!("({text})") } else { text };
        match (head, &parts[..]) {
            (Head::Tuple, _) => format!("({})", all(", ")),
            (Head::Lazy, _) => enclosed(format!("lazy ({})", all(""))),
            (Head::Array(_), _) => format!("[|{}|]", all("; ")),
            (Head::Record(field), _) => {
                let fields = Fields::get(program, *field).all.iter().zip(parts);
                format!(
                    "{{{}}}",
                    fields
                        .map(|(it, part)| format!(
                            "{} = {}",
                            program.text(it.0),
                            part.text(program, false)
                        ))
                        .collect::<Vec<_>>()
                        .join("; ")
                )
            }
            (Head::Constructor(name), []) => program.text(*name).to_owned(),
            (Head::Constructor(name), [head, tail]) if program.text(*name) == "::" => enclosed(
                format!("{} :: {}", head.text(program, true), deep(|| tail.text(program, false))),
            ),
            (Head::Constructor(name), [only]) => {
                enclosed(format!("{} {}", program.text(*name), only.text(program, true)))
            }
            (Head::Constructor(name), _) => {
                enclosed(format!("{} ({})", program.text(*name), all(", ")))
            }
            (Head::Integer(value), _) => value.to_string(),
            (Head::Character(code), _) => Value::character(*code).to_string(),
            (Head::Boolean(value), _) => value.to_string(),
            (Head::Text(bytes), _) => Value::text(bytes.clone()).to_string(),
            (Head::Float(bits), _) => format!("{:?}", f64::from_bits(*bits as u64)),
        }
    }
}
