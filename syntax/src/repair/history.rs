//! Parses that can be taken up again at any earlier point. Their stacks are linked, and share.

use crate::lr::Stack;
use crate::{ProductionId, Table, Terminal};

/// A stack, by its top cell.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Point(u32);

#[derive(Clone, Copy, Default)]
struct Cell {
    state: u32,
    below: Point,
    /// The last token that the stack stands for, and the stack before that token.
    token: u32,
    earlier: Point,
    /// Where in the input the next token is.
    next: u32,
}

pub(super) struct History<'t> {
    pub table: &'t Table,
    cells: Vec<Cell>,
}

/// A parse that goes on from a point and leaves no trace.
pub(super) struct Trial<'h> {
    history: &'h History<'h>,
    pub base: Point,
    pub pushed: Vec<u32>,
}

impl Stack for Trial<'_> {
    fn top(&self) -> u32 {
        self.pushed.last().copied().unwrap_or(self.history.cell(self.base).state)
    }

    fn push(&mut self, state: u32) {
        self.pushed.push(state);
    }

    fn pop(&mut self, _: ProductionId, count: usize) -> bool {
        let old = count.saturating_sub(self.pushed.len());
        self.pushed.truncate(self.pushed.len().saturating_sub(count));
        (0..old).for_each(|_| self.base = self.history.cell(self.base).below);
        old > 0
    }
}

impl Trial<'_> {
    pub fn takes(&mut self, token: Terminal) -> bool {
        self.history.table.step(self, token)
    }

    /// As `takes`, for the token at a position or for the end.
    pub fn takes_at(&mut self, tokens: &[Terminal], position: usize) -> bool {
        if let Some(&token) = tokens.get(position) {
            return self.takes(token);
        }
        let last = self.history.table.last;
        let mut states =
            (0..Table::ENDS).map_while(|_| self.takes(Terminal::END).then(|| self.top()));
        states.any(|state| state == last)
    }
}

impl<'t> History<'t> {
    pub fn new(table: &'t Table) -> Self {
        History { table, cells: vec![Cell::default()] }
    }

    fn cell(&self, point: Point) -> Cell {
        self.cells[point.0 as usize]
    }

    pub fn trial(&self, base: Point) -> Trial<'_> {
        Trial { history: self, base, pushed: Vec::new() }
    }

    /// The stack after a token, which is followed by the input from `next` on.
    pub fn read(&mut self, point: Point, token: Terminal, next: usize) -> Option<Point> {
        let mut trial = self.trial(point);
        trial.takes(token).then_some(())?;
        let (Trial { mut base, pushed, .. }, before) = (trial, self.cell(point));
        let after = Cell { token: token.0 as u32, earlier: point, next: next as u32, ..before };
        for (count, &state) in (1..).zip(&pushed) {
            self.cells.push(Cell {
                state,
                below: base,
                ..if count == pushed.len() { after } else { before }
            });
            base = Point(self.cells.len() as u32 - 1);
        }
        Some(base)
    }

    /// Reads up to a wrong token, and returns its position; or to the end, and returns one more.
    pub fn read_on(
        &mut self,
        mut point: Point,
        tokens: &[Terminal],
        from: usize,
    ) -> (Point, usize) {
        for (position, &token) in tokens.iter().enumerate().skip(from) {
            let Some(next) = self.read(point, token, position + 1) else {
                return (point, position);
            };
            point = next;
        }
        (point, tokens.len() + usize::from(self.trial(point).takes_at(tokens, tokens.len())))
    }

    pub fn expected(&self, point: Point) -> impl Iterator<Item = Terminal> {
        (0..self.table.terminal_count)
            .map(Terminal)
            .filter(move |&token| self.trial(point).takes(token))
    }

    /// The stack, and those before each of its tokens.
    pub fn earlier(&self, point: Point) -> impl Iterator<Item = Point> {
        std::iter::successors(Some(point), |&it| {
            (self.cell(it).token != 0).then(|| self.cell(it).earlier)
        })
    }

    /// The stack and each that popping leads to, with the position where what is popped starts.
    pub fn popped(&self, point: Point) -> impl Iterator<Item = (Point, usize)> {
        let points =
            std::iter::successors(Some(point), |&it| (it.0 != 0).then(|| self.cell(it).below));
        points.map(|it| (it, self.cell(it).next as usize))
    }

    pub fn tokens(&self, point: Point) -> Vec<Terminal> {
        let tokens = self.earlier(point).map(|it| Terminal(self.cell(it).token as usize));
        let mut tokens: Vec<Terminal> = tokens.filter(|&it| it != Terminal::END).collect();
        tokens.reverse();
        tokens
    }
}
