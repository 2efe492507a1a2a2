//! A derivation as its leaves, with a bracket under each phrase:
//!
//! ```text
//! e '+' e • '+' e
//! └─────┘          e (reduce)
//! └─────────────┘  e
//! ```

use crate::{Derivation, Grammar};
use std::ops::Range;

/// Past this many brackets, only the one of the conflict and the outermost are drawn.
const MOST_ROWS: usize = 40;

struct Row<'a> {
    columns: Range<usize>,
    /// A phrase and those around it that have no other part.
    names: Vec<&'a str>,
    has_dot: bool,
}

#[derive(Default)]
struct Layout<'a> {
    line: String,
    width: usize,
    rows: Vec<Row<'a>>,
}

impl<'a> Layout<'a> {
    /// `empty` stands for a phrase without parts; if it is `None`, only for that of the conflict.
    fn new(grammar: &'a Grammar, tree: &Derivation, empty: Option<&str>) -> Self {
        let mut layout = Layout::default();
        let mut path: Vec<(&Derivation, usize, Option<Range<usize>>)> = vec![(tree, 0, None)];
        while let Some((node, next, mut columns)) = path.pop() {
            if node.production.is_none() {
                columns = Some(layout.word(grammar.name(node.symbol)));
            } else if node.children.is_empty() && node.dot.is_some() {
                columns = empty.map(|word| layout.word(word));
            }
            if node.dot == Some(next) {
                layout.word("•");
            }
            if let Some(child) = node.children.get(next) {
                path.extend([(node, next + 1, columns), (child, 0, None)]);
                continue;
            }
            let Some(columns) = columns else { continue };
            if let Some((_, _, outer)) = path.last_mut() {
                *outer = Some(outer.as_ref().map_or(columns.start, |it| it.start)..columns.end);
            }
            let (name, has_dot) = (grammar.name(node.symbol), node.dot.is_some());
            match layout.rows.last_mut() {
                _ if node.production.is_none() => {}
                Some(row) if row.columns == columns && !has_dot => row.names.push(name),
                _ => layout.rows.push(Row { columns, names: vec![name], has_dot }),
            }
        }
        layout
    }

    fn word(&mut self, word: &str) -> Range<usize> {
        let start = if self.line.is_empty() { 0 } else { self.width + 1 };
        self.line.push_str(if start == 0 { "" } else { " " });
        self.line.push_str(word);
        self.width = start + word.chars().count();
        start..self.width
    }
}

/// The leaves, with a dot at the conflict.
pub(super) fn example(grammar: &Grammar, tree: &Derivation) -> String {
    Layout::new(grammar, tree, None).line
}

/// `action` labels the phrase that the conflict is about.
pub(crate) fn draw(grammar: &Grammar, tree: &Derivation, action: &str) -> String {
    let Layout { mut line, width, rows } = Layout::new(grammar, tree, Some("ε"));
    for (index, Row { columns, names, has_dot }) in rows.iter().enumerate() {
        if rows.len() > MOST_ROWS && !has_dot && index + 1 < rows.len() {
            continue;
        }
        let bracket = match columns.len() {
            0 | 1 => "╵".to_owned(),
            length => format!("└{}┘", "─".repeat(length - 2)),
        };
        let mut label =
            names[0].to_owned() + &if *has_dot { format!(" ({action})") } else { String::new() };
        match names[1..] {
            [] => {}
            [outer] => label += &format!(", as {outer}"),
            [next, .., outer] => label += &format!(", as {next} up to {outer}"),
        }
        let (before, after) = (" ".repeat(columns.start), " ".repeat(width - columns.end));
        line += &format!("\n{before}{bracket}{after}  {label}");
    }
    line
}

/// Leaves out the roots that two separate derivations share, as long as the token stays in sight.
pub(super) fn essence(mut trees: [&Derivation; 2], is_unifying: bool) -> [&Derivation; 2] {
    // The children on the way to the conflict, as far down as a leaf follows it.
    let ways = trees.map(|tree| {
        let (mut way, mut dot_way): (Vec<usize>, Option<Vec<usize>>) = (Vec::new(), None);
        for (depth, node) in tree.nodes() {
            let position = way.get(depth).map_or(0, |it| it + 1);
            way.truncate(depth);
            way.push(position);
            match (&dot_way, node.dot) {
                (None, Some(dot)) if dot < node.children.len() => return way,
                (None, Some(_)) => dot_way = Some(way.clone()),
                (Some(dot_way), _) if node.production.is_none() && !way.starts_with(dot_way) => {
                    return dot_way
                        .iter()
                        .zip(&way)
                        .take_while(|it| it.0 == it.1)
                        .map(|it| *it.0)
                        .collect();
                }
                _ => {}
            }
        }
        Vec::new()
    });
    for (&first, &second) in ways[0].iter().zip(&ways[1]).skip(1) {
        if is_unifying || first != second || trees[0].production != trees[1].production {
            break;
        }
        trees = trees.map(|tree| &tree.children[first]);
    }
    trees
}
