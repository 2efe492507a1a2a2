//! Warnings for missing and unused cases, after Maranget: a row of patterns is *useful* below
//! others if some value fits it and none of them.

use super::example::{Example, HasRefinedTypes, REALISE, Step};
use super::*;
use nanoc_core::Span;
use rustc_hash::FxHashMap;

/// The question is NP-complete, so each match gets this many rows to look at.
const BUDGET: usize = 20_000_000;

/// The patterns still to match, the first last.
type Row = Vec<Option<Node>>;

/// The heads that a pattern takes, and its parts.
type Alternative = (List<Head>, List<Option<Node>>);

struct TooHard;

struct Search<'a> {
    program: &'a mut Program,
    /// The first pattern of the match, which has the type of all.
    first: Node,
    /// The value that is being tried, as far as it is chosen.
    steps: Vec<Step>,
    budget: usize,
}

type Silencing = fn(&Program, Node, &Diagnostic) -> bool;

/// Whether a whole program asks not to be given a warning. By default it gets all.
pub static IS_SILENCED: Operator<Silencing> =
    Operator::<Silencing>::new("is-silenced", "matching", Phrase::class)
        .with_default(|_, _, _| false);

/// Warns of values that no case matches, and of cases that no value reaches.
#[pass(matching, check, after = "resolve-names", after = "check-types")]
fn check_matches(program: &mut Program) -> Result<(), Diagnostic> {
    if program.language().has_extensions() {
        crate::pattern::expand_patterns(program, program.root)?;
    }
    let (mut warnings, is_typed) = (Vec::new(), program.fact::<WellTyped>().is_some());
    let matches =
        program.descendants(program.root).filter_map(|it| Some((it, Cases::of(program, it)?)));
    for (node, Cases { span, values, exceptions, must_cover }) in matches.collect::<Vec<_>>() {
        if !is_typed {
            kinship::check(program, &values).and_then(|()| kinship::check(program, &exceptions))?;
        }
        let is_single = program.is::<Destructuring>(node);
        let mut search = Search { program, first: node, steps: Vec::new(), budget: BUDGET };
        if must_cover && search.missing(span, &values, &mut warnings).is_err() {
            let message = "this match is too intricate to check for missing cases";
            warnings.push(Diagnostic::warning(message).at(program.span(node)));
        } else if !is_single {
            _ = [values, exceptions].iter().try_for_each(|it| search.unused(it, &mut warnings));
        }
    }
    warnings.retain(|it| !IS_SILENCED.case(program, program.root)(program, program.root, it));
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
        self.first = arms.first().map_or(self.first, |arm| arm.pattern);
        if let Some(example) = self.useful(rows.collect(), vec![None])? {
            let example = example.text(self.program, false);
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
        self.first = arms.first().map_or(self.first, |arm| arm.pattern);
        for arm in arms {
            let mut reaching = None;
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
                let example = self.useful(rows, vec![Some(pattern)])?;
                idle.extend(example.is_none().then_some(pattern));
                reaching = reaching.or(example);
                earlier.entry(head.clone()).or_default().push(pattern);
                own.push(head);
            }
            let warn = |node, text| Diagnostic::warning(text).at(self.program.span(node));
            match idle.len() == own.len() {
                _ if self.program.is::<Unreachable>(arm.body) => {
                    warnings.extend(reaching.map(|it| {
                        let message = format!(
                            "this case is said to be impossible, but `{}` reaches it",
                            it.text(self.program, false)
                        );
                        self.program.error(arm.pattern, message)
                    }))
                }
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

    /// A value that fits `wanted` and none of the rows.
    fn useful(&mut self, rows: Vec<Row>, mut wanted: Row) -> Result<Option<Example>, TooHard> {
        self.budget = self
            .budget
            .checked_sub(rows.iter().map(|row| 1 + row.len() / 4).sum::<usize>() + 1)
            .ok_or(TooHard)?;
        if rows.iter().any(|row| row.iter().all(Option::is_none)) {
            return Ok(None);
        }
        let Some(first) = wanted.pop() else {
            let example = Example::from_steps(&mut self.steps.iter().cloned());
            self.budget = self.budget.saturating_sub(100);
            return Ok(REALISE.case(self.program, self.first)(self.program, self.first, example));
        };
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
                    let present: Vec<Head> = order.iter().map(|it| it.0.clone()).collect();
                    let other =
                        if present.is_empty() { Example::Any } else { Example::Other(present) };
                    let is_covered = others.iter().any(|row| row.iter().all(Option::is_none));
                    match self.after(Step(other, 0), others.clone(), wanted.clone())? {
                        // Types may rule the other heads out, and leave only these.
                        None if !is_covered && self.program.fact::<HasRefinedTypes>().is_some() => {
                            order.clone()
                        }
                        None => continue,
                        found => return Ok(found),
                    }
                }
            };
            for (head, parts) in tests {
                let widened = others
                    .iter()
                    .map(|row| row.iter().copied().chain(parts.iter().map(|_| None)).collect());
                let rows =
                    by_head.get(&head).into_iter().flatten().cloned().chain(widened).collect();
                let wanted = wanted.iter().chain(parts.iter().rev()).copied().collect();
                if let found @ Some(_) =
                    self.after(Step(Example::Of(head, Vec::new()), parts.len()), rows, wanted)?
                {
                    return Ok(found);
                }
            }
        }
        Ok(None)
    }

    fn after(
        &mut self,
        step: Step,
        rows: Vec<Row>,
        wanted: Row,
    ) -> Result<Option<Example>, TooHard> {
        self.steps.push(step);
        let found = deep(|| self.useful(rows, wanted));
        self.steps.pop();
        found
    }
}
