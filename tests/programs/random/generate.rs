//! Well-typed programs that end, from the forms of `forms.txt`.

use fastrand::Rng;
use std::collections::HashMap;
use std::fmt;
use std::sync::LazyLock;

const LITERALS: [i32; 14] =
    [2, 3, 7, 8, 10, -1, -4, -7, 255, 1000, 32767, -32769, 65536, (1 << 30) - 1];

/// For each type's letter, its simplest forms and its others.
static FORMS: LazyLock<HashMap<char, [Vec<&str>; 2]>> = LazyLock::new(|| {
    let section = |text: &'static str| {
        let mut lines = text[1..].lines();
        let simplest = lines.next().unwrap().split(" ; ").collect();
        (text.chars().next().unwrap(), [simplest, lines.filter(|it| !it.is_empty()).collect()])
    };
    include_str!("forms.txt").split("\n= ").skip(1).map(section).collect()
});

#[derive(Clone)]
pub enum Tree {
    Text(String),
    /// An expression, with the letter of its type.
    Typed(char, Vec<Tree>),
    Program(Vec<Tree>),
}

impl fmt::Display for Tree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (open, parts, close) = match self {
            Tree::Text(text) => return out.write_str(text),
            Tree::Typed(_, parts) => ("(", parts, ")"),
            Tree::Program(parts) => (include_str!("prelude.ml"), parts, ""),
        };
        out.write_str(open)?;
        parts.iter().try_for_each(|it| it.fmt(out))?;
        out.write_str(close)
    }
}

impl Tree {
    pub fn simplest(kind: char) -> Tree {
        Tree::Typed(kind, vec![Tree::Text(FORMS[&kind][0][0].trim().to_owned())])
    }
}

struct Generator {
    random: Rng,
    scope: Vec<(char, String)>,
    names: usize,
}

impl Generator {
    fn expression(&mut self, kind: char, depth: usize) -> Tree {
        let known: Vec<_> = self.scope.iter().rev().filter(|it| it.0 == kind).take(5).collect();
        let is_leaf = depth == 0 || self.random.u8(..8) == 0;
        if is_leaf && !known.is_empty() && self.random.u8(..8) > 0 {
            return Tree::Typed(
                kind,
                vec![Tree::Text(self.random.choice(known).unwrap().1.clone())],
            );
        }
        let forms = &FORMS[if !is_leaf && self.random.u8(..3) == 0 { &'*' } else { &kind }];
        let form = *self.random.choice(&forms[usize::from(!is_leaf)]).unwrap();
        Tree::Typed(kind, self.fill(form, kind, depth.saturating_sub(1)))
    }

    fn fill(&mut self, form: &str, own: char, depth: usize) -> Vec<Tree> {
        let (mut parts, mut waiting, mut marks) = (Vec::new(), Vec::new(), Vec::new());
        let mut rest = form.chars().peekable();
        while let Some(next) = rest.next() {
            let text = match next {
                '$' | '`' => {
                    let kind = rest.next().filter(|&it| it != '*').unwrap_or(own);
                    parts.push(self.expression(kind, if next == '$' { depth } else { 0 }));
                    continue;
                }
                '@' => {
                    self.names += 1;
                    waiting.push((rest.next().unwrap(), format!("v{}", self.names)));
                    format!("v{}", self.names)
                }
                '<' if rest.next_if_eq(&'<').is_some() => {
                    marks.push(self.scope.len());
                    self.scope.append(&mut waiting);
                    continue;
                }
                '>' if rest.next_if_eq(&'>').is_some() => {
                    self.scope.truncate(marks.pop().unwrap());
                    continue;
                }
                '#' => format!("({})", self.random.choice(LITERALS).unwrap()),
                other => other.to_string(),
            };
            match parts.last_mut() {
                Some(Tree::Text(last)) => *last += &text,
                _ => parts.push(Tree::Text(text)),
            }
        }
        parts
    }
}

/// Recursion is on counters, and the top-level functions share some fuel.
pub fn program(seed: u64) -> Tree {
    let (mut cx, mut parts) =
        (Generator { random: Rng::with_seed(seed), scope: vec![], names: 0 }, Vec::new());
    for (number, kind) in "IFLaArvghjgh".chars().enumerate() {
        let parameters = match kind {
            'g' => "@i",
            'h' => "@i @f",
            'j' => "?d:(@i = 2) ~k:@i @i",
            _ => "",
        };
        parts.extend(match parameters {
            "" => cx.fill(&format!("let top{number} = ${kind}\n"), kind, 0),
            _ => cx.fill(
                &format!(
                    "let top{number} {parameters} = <<decr fuel; if !fuel < 0 then 1 else $i>>\n"
                ),
                kind,
                3,
            ),
        });
        cx.scope.push((kind, format!("top{number}")));
    }
    for _ in 0..4 {
        let step = "let () = try $u; print_int $i; print_endline (show $f) with e -> print_endline (name e)\n";
        parts.extend(cx.fill(step, 'u', 4));
    }
    Tree::Program(parts)
}
