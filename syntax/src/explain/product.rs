//! The search for an ambiguity: two parsers that part at the conflict and read the same symbols.
//!
//! Both trees grow outwards from the conflict. To the left they share the parser's stack, so only a
//! count of symbols is kept. To the right each is a left-corner parser: the two agree on a symbol
//! that can begin what each expects, and then each climbs from it to its own goal. That needs no
//! guess at the depth of left recursion. The search is best-first, by the length of the example.

use super::context::{Context, Contexts};
use super::facts::Facts;
use crate::lr::Item;
use crate::{Symbol, Terminal};
use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// A step of one parser, or with `Leaf` of both.
#[derive(Clone, Copy, Debug)]
pub(super) enum Move {
    /// Starts from this pair of items.
    Begin(u32),
    /// Allows a leaf that is smaller than it need be.
    Descend,
    /// Takes the symbol with this index as the next leaf.
    Leaf(u32),
    /// Derives nothing from the next symbol.
    Skip(u8),
    /// Takes the finished phrase as the symbol that was expected.
    Fit(u8),
    /// Takes the finished phrase as the next symbol of a new item.
    Climb(u8, Item),
    /// Puts an item around all that there is.
    Enclose(u8, Item),
}

/// An unfinished production. In all but the top one, the next symbol is the goal of those above.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Frame {
    item: Item,
    /// Whether it contains the point of conflict.
    is_spine: bool,
    below: u32,
}

const EMPTY: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Side {
    stack: u32,
    /// The index of a finished phrase that has no place yet, and whether it contains the conflict.
    finished: Option<(u32, bool)>,
    /// How many symbols of the outermost item lie left of what both sides have taken.
    behind: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Configuration {
    sides: [Side; 2],
    context: Context,
    /// Whether the token of the conflict has been read.
    has_started: bool,
    descends: bool,
}

struct Node {
    configuration: Configuration,
    cost: u32,
    parent: u32,
    last: Move,
}

const LEAF: u32 = 8;
const DESCENT: u32 = 16;

struct Search<'s, 'a> {
    facts: &'s Facts<'a>,
    contexts: &'s mut Contexts,
    token: Terminal,
    /// Stacks are shared. Each frame comes with the number of leaves that it and those below need
    /// after their next symbols.
    frames: Vec<(Frame, u32)>,
    stacks: FxHashMap<Frame, u32>,
    corners: FxHashMap<([usize; 2], bool), Rc<[usize]>>,
    nodes: Vec<Node>,
    seen: FxHashSet<Configuration>,
    queue: BinaryHeap<Reverse<(u32, u32)>>,
    current: u32,
    spent: usize,
}

/// The items that an ambiguity starts from, and the moves that make it.
type Found = ([Item; 2], Vec<Move>);

/// Also returns how much of the budget was spent.
pub(super) fn search(
    facts: &Facts,
    contexts: &mut Contexts,
    state: usize,
    token: Terminal,
    pairs: &[[Item; 2]],
    budget: usize,
) -> (Option<Found>, usize) {
    let context = contexts.of(&[state]);
    let mut search = Search {
        facts,
        contexts,
        token,
        frames: Vec::new(),
        stacks: FxHashMap::default(),
        corners: FxHashMap::default(),
        nodes: Vec::new(),
        seen: FxHashSet::default(),
        queue: BinaryHeap::new(),
        current: EMPTY,
        spent: 0,
    };
    for (number, pair) in (0..).zip(pairs) {
        let sides = pair.map(|item| search.enter(EMPTY, item, true, item.dot() as u32));
        let start = Configuration { sides, context, has_started: false, descends: false };
        search.offer(start, Move::Begin(number), 0);
    }
    while search.spent < budget
        && let Some(Reverse((_, index))) = search.queue.pop()
    {
        let here = search.nodes[index as usize].configuration;
        let [first, second] = here.sides;
        if first == second && first.stack == EMPTY && first.behind == 0 {
            let node = |index: u32| search.nodes.get(index as usize);
            let path = std::iter::successors(node(index), |it| node(it.parent));
            let mut moves: Vec<Move> = path.map(|it| it.last).collect();
            moves.reverse();
            let pair = if let Move::Begin(number) = moves[0] { number } else { 0 };
            return (Some((pairs[pair as usize], moves)), search.spent);
        }
        search.current = index;
        search.expand(here);
    }
    (None, search.spent)
}

impl Search<'_, '_> {
    fn top(&self, side: Side) -> Option<Frame> {
        self.frames.get(side.stack as usize).map(|it| it.0)
    }

    fn push(&mut self, frame: Frame) -> u32 {
        *self.stacks.entry(frame).or_insert_with(|| {
            let below = self.frames.get(frame.below as usize).map_or(0, |it| it.1);
            self.frames.push((frame, below + self.facts.owed(frame.item.advanced())));
            self.frames.len() as u32 - 1
        })
    }

    /// A side with an item on top of a stack. If the item is complete, its phrase is finished.
    fn enter(&mut self, below: u32, item: Item, is_spine: bool, behind: u32) -> Side {
        let grammar = self.facts.grammar;
        if item.next(grammar).is_some() {
            return Side {
                stack: self.push(Frame { item, is_spine, below }),
                finished: None,
                behind,
            };
        }
        let phrase = grammar.index(item.left(grammar)) as u32;
        Side { stack: below, finished: Some((phrase, is_spine)), behind }
    }

    fn advance(&mut self, side: Side, top: Frame) -> Side {
        self.enter(top.below, top.item.advanced(), top.is_spine, side.behind)
    }

    fn goal(&self, frame: Frame) -> Symbol {
        frame.item.rest(self.facts.grammar)[0]
    }

    fn expected(&self, side: Side) -> &FixedBitSet {
        match side.finished {
            Some((phrase, _)) => &self.facts.sets.follow[phrase as usize],
            None => self.facts.ahead(self.frames[side.stack as usize].0.item),
        }
    }

    /// A lower bound on the leaves that a side still needs.
    fn owed(&self, side: Side) -> u32 {
        self.frames.get(side.stack as usize).map_or(0, |&(top, later)| {
            let is_solid = !self.facts.sets.nullable.holds(self.goal(top));
            later + u32::from(side.finished.is_none() && is_solid)
        })
    }

    fn offer(&mut self, mut next: Configuration, last: Move, price: u32) {
        let [first, second] = next.sides.map(|side| self.expected(side));
        let can_go_on = match next.has_started {
            true => !first.is_disjoint(second),
            false => first[self.token.0] && second[self.token.0],
        };
        if !can_go_on {
            return;
        }
        let shared = next.sides[0].behind.min(next.sides[1].behind);
        next.sides.iter_mut().for_each(|side| side.behind -= shared);
        (0..shared).for_each(|_| next.context = self.contexts.before(self.facts, next.context));
        if self.seen.insert(next) {
            self.spent += 1;
            let so_far = self.nodes.get(self.current as usize).map_or(0, |it| it.cost);
            let cost = so_far + price + LEAF * shared;
            let [first, second] = next.sides;
            let owed = self.owed(first).max(self.owed(second)) + first.behind + second.behind;
            self.queue.push(Reverse((cost + LEAF * owed, self.nodes.len() as u32)));
            self.nodes.push(Node { configuration: next, cost, parent: self.current, last });
        }
    }

    fn change(
        &mut self,
        mut here: Configuration,
        which: usize,
        side: Side,
        last: Move,
        price: u32,
    ) {
        here.sides[which] = side;
        self.offer(here, last, price);
    }

    fn expand(&mut self, here: Configuration) {
        let tops = here.sides.map(|side| self.top(side));
        for (which, top) in tops.into_iter().enumerate() {
            if let (Some(finished), Some(top)) = (here.sides[which].finished, top) {
                return self.climb_to_goal(here, which, finished, top);
            }
        }
        for (which, side) in here.sides.into_iter().enumerate().filter(|_| !here.descends) {
            if let Some(top) = tops[which]
                && self.facts.erasure(self.goal(top)).is_some()
            {
                let side = self.advance(side, top);
                self.change(here, which, side, Move::Skip(which as u8), 1);
            }
            match side.finished {
                Some((phrase, _)) if side.behind == 0 => self.climb_outwards(here, which, phrase),
                Some(_) if tops[1 - which].is_some() => self.enclose(here, 1 - which),
                _ => {}
            }
        }
        if let [Some(first), Some(second)] = tops {
            self.take_leaf(here, [first, second]);
        }
    }

    fn climb_to_goal(
        &mut self,
        here: Configuration,
        which: usize,
        finished: (u32, bool),
        top: Frame,
    ) {
        let (facts, side, (phrase, is_spine)) = (self.facts, here.sides[which], finished);
        let goal = facts.grammar.index(self.goal(top));
        if phrase as usize == goal {
            let side = self.advance(side, top);
            self.change(here, which, side, Move::Fit(which as u8), 0);
        }
        // A phrase that vanished before the conflict would be on the stack, and change the state.
        let corners = if is_spine { &facts.direct_corners[goal] } else { &facts.corners[goal] };
        for &item in facts.climbs[phrase as usize].iter().filter(|it| !is_spine || it.dot() == 0) {
            if corners[facts.grammar.index(item.left(facts.grammar))] {
                let side = self.enter(side.stack, item.advanced(), is_spine, side.behind);
                self.change(here, which, side, Move::Climb(which as u8, item), 0);
            }
        }
    }

    fn climb_outwards(&mut self, here: Configuration, which: usize, phrase: u32) {
        let phrase = self.facts.grammar.symbol(phrase as usize);
        for &(item, context) in self.contexts.items(self.facts, here.context, Some(phrase)).iter() {
            let side = self.enter(EMPTY, item.advanced(), true, item.dot() as u32);
            let last = Move::Climb(which as u8, item);
            self.change(Configuration { context, ..here }, which, side, last, 1);
        }
    }

    /// The other side waits to go left, so this one needs an item that has read something.
    fn enclose(&mut self, here: Configuration, which: usize) {
        let (facts, side) = (self.facts, here.sides[which]);
        let below = |it: &Frame| self.frames.get(it.below as usize).map(|it| it.0);
        let frames: Vec<Frame> = std::iter::successors(self.top(side), below).collect();
        let root = facts.grammar.index(frames[frames.len() - 1].item.left(facts.grammar));
        for &(item, context) in self.contexts.items(facts, here.context, None).iter() {
            let goal = item.next(facts.grammar).map(|it| facts.grammar.index(it));
            if goal.is_some_and(|goal| facts.direct_corners[goal][root]) {
                self.spent += frames.len() / 2;
                let bottom = self.push(Frame { item, is_spine: true, below: EMPTY });
                let stack =
                    frames.iter().rfold(bottom, |below, &it| self.push(Frame { below, ..it }));
                let side = Side { stack, behind: item.dot() as u32, ..side };
                let last = Move::Enclose(which as u8, item);
                self.change(Configuration { context, ..here }, which, side, last, 1);
            }
        }
    }

    fn take_leaf(&mut self, here: Configuration, tops: [Frame; 2]) {
        let goals = tops.map(|top| self.facts.grammar.index(self.goal(top)));
        let leaves = match here.has_started {
            true => self.common_corners(goals, here.descends),
            false if goals.iter().all(|&it| self.facts.corners[it][self.token.0]) => {
                Rc::from([self.token.0])
            }
            false => return,
        };
        for &leaf in leaves.iter() {
            let sides =
                here.sides.map(|side| Side { finished: Some((leaf as u32, false)), ..side });
            let next = Configuration { sides, has_started: true, descends: false, ..here };
            self.offer(next, Move::Leaf(leaf as u32), LEAF);
        }
        if here.has_started && !here.descends && !self.common_corners(goals, true).is_empty() {
            self.offer(Configuration { descends: true, ..here }, Move::Descend, DESCENT);
        }
    }

    /// The symbols that can begin both goals: those that begin no other of them, or the rest.
    fn common_corners(&mut self, goals: [usize; 2], lesser: bool) -> Rc<[usize]> {
        let corners = &self.facts.corners;
        let found = self.corners.entry((goals, lesser)).or_insert_with(|| {
            let common: Vec<usize> = corners[goals[0]].intersection(&corners[goals[1]]).collect();
            let has_goal = goals.iter().any(|goal| common.contains(goal));
            let is_lesser = |&symbol: &usize| match has_goal {
                true => !goals.contains(&symbol),
                false => common.iter().any(|&it| corners[it][symbol] && !corners[symbol][it]),
            };
            common.iter().copied().filter(|symbol| is_lesser(symbol) == lesser).collect()
        });
        found.clone()
    }
}
