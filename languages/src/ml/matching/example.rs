//! The values that show what a match leaves out.

use super::*;
use crate::base::Value;
use crate::pattern::Fields;
use rustc_hash::FxHashSet;

/// Some values.
#[derive(Clone)]
pub(crate) enum Example {
    Any,
    Of(Head, Vec<Example>),
    /// Those with any head but these.
    Other(Vec<Head>),
}

type Realising = fn(&mut Program, Node, Example) -> Option<Example>;

/// One of the values of an example that the first pattern of a match can meet, if types allow any. By
/// default they allow all.
pub(crate) static REALISE: Operator<Realising> =
    Operator::<Realising>::new("realise", "matching", Pattern::class)
        .with_default(|cx, _, example| Some(example.with_heads(cx)));

/// The fact that [`REALISE`] may rule values out in this program.
#[derive(Clone)]
pub(crate) struct HasRefinedTypes;

/// One node of an example, and how many parts follow it.
#[derive(Clone)]
pub(super) struct Step(pub Example, pub usize);

impl Example {
    /// From its nodes, each before its parts. Any that are missing take anything.
    pub(super) fn from_steps(steps: &mut impl Iterator<Item = Step>) -> Example {
        match steps.next() {
            Some(Step(Example::Of(head, _), count)) => {
                Example::Of(head, (0..count).map(|_| deep(|| Example::from_steps(steps))).collect())
            }
            other => other.map_or(Example::Any, |it| it.0),
        }
    }

    /// The same with some head in place of each [`Example::Other`].
    pub(crate) fn with_heads(self, program: &Program) -> Example {
        match self {
            Example::Any => self,
            Example::Of(head, parts) => Example::Of(
                head,
                parts.into_iter().map(|it| deep(|| it.with_heads(program))).collect(),
            ),
            Example::Other(present) => absent(program, &present),
        }
    }
}

/// A value whose head is like those that are `present`, and not among them.
fn absent(program: &Program, present: &[Head]) -> Example {
    let (model, present): (_, FxHashSet<&Head>) = (present.first(), present.iter().collect());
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
    (0..).map_while(candidate).find(|head| !present.contains(head)).map_or(Example::Any, |head| {
        let arity = match head {
            Head::Constructor(name) => Constructors::get(program, name).arity,
            Head::Array(length) => length,
            _ => 0,
        };
        Example::Of(head, vec![Example::Any; arity])
    })
}

impl Example {
    pub(super) fn text(&self, program: &Program, is_argument: bool) -> String {
        let Example::Of(head, parts) = self else { return "_".to_owned() };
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
