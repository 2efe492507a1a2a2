//! From a tree to text that parses back to it.

use super::compose::Syntax;
use super::layout::{Layout, Mark};
use super::unparse::{Rule, Unparser};
use super::{Category, CategoryInfo, Count, Item, Token};
use crate::language::Element;
use crate::{Construct, Listing, Name, Node, Operator, Phrase, Program, Span, Spellings, Symbol};
use crate::{deep, fault, holds_program};
use nanoc_syntax::{Level, Nonterminal};
use rustc_hash::FxHashMap;

/// Prints a node. The default uses the production of its class, so few layers need a case.
pub static PRINT: Operator<fn(&mut Printer, Node, Slot)> =
    Operator::<fn(&mut Printer, Node, Slot)>::new("print", "base", Phrase::class)
        .with_default(by_grammar)
        .of_syntax();

/// A place in printed text: what the grammar expects there, and what stands on either side.
#[derive(Clone, Copy, Debug, Default)]
pub struct Slot {
    pub(super) category: Option<Nonterminal>,
    /// The precedence of the unfinished production on the left.
    pub(super) left: Option<Level>,
    /// The precedence of the token on the right.
    pub(super) follow: Option<Level>,
}

/// The context of [`PRINT`].
pub struct Printer<'a> {
    program: &'a Program,
    syntax: &'static Syntax,
    unparser: Unparser,
    spellings: &'a Spellings,
    alike: FxHashMap<Name, Name>,
    /// The source of the node that is being printed.
    origin: Span,
    layout: Layout,
    /// Past this many bytes, the rest of the tree is left out.
    limit: usize,
}

holds_program!(Printer<'_>);

impl Program {
    /// The program as source text in its language, with a final newline.
    pub fn to_text(&self) -> String {
        let mut spellings = Spellings::default();
        spellings.avoid(self.language);
        spellings.update(self);
        self.listing(&spellings).text
    }

    /// The same with given spellings, and with the source of each part.
    pub fn listing(&self, spellings: &Spellings) -> Listing {
        let mut printer = Printer::new(self, spellings, usize::MAX);
        let category = self.start().ok().and_then(|start| printer.syntax.nonterminal(start));
        printer.print(self.root, Slot { category, ..Slot::default() });
        printer.layout.into_lines()
    }

    /// A phrase on one line, for a message. It is cut short after about `limit` bytes.
    pub fn excerpt(&self, node: Node, category: &Category<Node>, limit: usize) -> String {
        let as_written = Spellings::default();
        let mut printer = Printer::new(self, &as_written, limit);
        printer.print(node, printer.slot(category));
        printer.layout.into_one_line()
    }
}

impl<'a> Printer<'a> {
    fn new(program: &'a Program, spellings: &'a Spellings, limit: usize) -> Self {
        let syntax = program.language().syntax().unwrap_or_else(|error| fault(error.to_string()));
        let (unparser, layout) = (Unparser::new(syntax), Layout::default());
        let (alike, origin) = (FxHashMap::default(), Span::default());
        Printer { program, syntax, unparser, spellings, alike, origin, layout, limit }
    }

    /// Prints a node in a slot, in brackets if it needs them there.
    pub fn print(&mut self, node: Node, slot: Slot) {
        if self.layout.len() <= self.limit {
            let outer = std::mem::replace(&mut self.origin, self.program.span(node));
            self.layout.mark(Mark::Origin(self.origin));
            deep(|| PRINT.case(self, node)(self, node, slot));
            self.origin = outer;
            self.layout.mark(Mark::Origin(outer));
        } else {
            self.token("...");
        }
    }

    /// Prints one token. Spaces are added between tokens.
    pub fn token(&mut self, text: &str) {
        if self.layout.len() < self.limit.saturating_add(100) {
            self.layout.token(text);
        }
    }

    /// Prints a name.
    pub fn name(&mut self, name: Name) {
        self.token(self.spellings.get(self, *self.alike.get(&name).unwrap_or(&name)));
    }

    /// Prints `name` as `model` from now on, for a construct in which the one stands for the other.
    pub fn spell_alike(&mut self, name: Name, model: Name) {
        self.alike.insert(name, *self.alike.get(&model).unwrap_or(&model));
    }

    /// Prints nodes with a token between them, within two others, on several lines if need be.
    pub fn list(&mut self, [open, between, close]: [&str; 3], parts: &[Node], slot: Slot) {
        let indent = if open == "(" { 1 } else { 2 };
        self.layout.mark(Mark::Open);
        self.token(open);
        self.layout.mark(Mark::Indent(indent));
        for (index, &part) in parts.iter().enumerate() {
            if index > 0 {
                self.token(between);
                self.layout.mark(Mark::Break);
            }
            self.print(part, slot);
        }
        self.token(close);
        [Mark::Dedent(indent), Mark::Close].into_iter().for_each(|it| self.layout.mark(it));
    }

    /// Leaves out the space before the next token.
    pub fn glue(&mut self) {
        self.layout.glue();
    }

    /// Starts a new line.
    pub fn new_line(&mut self) {
        self.layout.mark(Mark::Newline);
    }

    /// A slot for any phrase of a category, as between two brackets.
    pub fn slot(&self, category: &Category<Node>) -> Slot {
        Slot { category: self.syntax.nonterminal(category.erased()), ..Slot::default() }
    }

    /// Has `write` print a self-contained phrase of `category`, and adds whatever tokens that
    /// needs to stand in `slot`.
    pub fn phrase(
        &mut self,
        category: &Category<Node>,
        slot: Slot,
        write: &mut dyn FnMut(&mut Self),
    ) {
        let both = slot.category.zip(self.slot(category).category);
        let misfit = both.filter(|&(outer, inner)| !self.unparser.admits(outer, inner));
        let bracket = misfit.and_then(|(outer, inner)| {
            self.unparser.bracket(outer, |around| self.unparser.admits(around, inner))
        });
        match bracket {
            Some(rule) => {
                self.rule(rule, slot, &mut |cx, _, slot| cx.phrase(category, slot, write))
            }
            None => write(self),
        }
    }

    /// Prints the items of a rule, leaving each labelled one to `part`.
    fn rule(&mut self, rule: Rule, slot: Slot, part: &mut dyn FnMut(&mut Self, &Item, Slot)) {
        let items = rule.written.items;
        let mut brackets = 0;
        self.layout.mark(Mark::Open);
        for (index, item) in items.iter().enumerate() {
            let indented = index > 0 && matches!(items[index - 1], Item::IndentedBreak);
            match item {
                Item::Part { category, .. } => {
                    let is_first = !items[..index].iter().any(Item::is_symbol);
                    let (left, follow) = match items[index + 1..].iter().find(|it| it.is_symbol()) {
                        None => (rule.level.filter(|_| rule.open_ended), slot.follow),
                        Some(next) => (None, self.level_of(next)),
                    };
                    let left = if is_first { slot.left } else { left };
                    part(
                        self,
                        item,
                        Slot { category: self.syntax.nonterminal(category), left, follow },
                    );
                }
                Item::Newline => [Mark::Close, Mark::Newline, Mark::Open]
                    .into_iter()
                    .for_each(|it| self.layout.mark(it)),
                Item::IndentedBreak => {
                    [Mark::Indent(2), Mark::Break].into_iter().for_each(|it| self.layout.mark(it))
                }
                _ => self.unlabelled(item),
            }
            if indented {
                self.layout.mark(Mark::Dedent(2));
            } else if matches!(item, Item::Literal("(" | "[")) {
                self.layout.mark(Mark::Indent(1));
                brackets += 1;
            } else if matches!(item, Item::Literal(")" | "]")) && brackets > 0 {
                self.layout.mark(Mark::Dedent(1));
                brackets -= 1;
            }
        }
        self.layout.mark(Mark::Dedent(brackets));
        self.layout.mark(Mark::Close);
    }

    fn level_of(&self, item: &Item) -> Option<Level> {
        self.unparser.token_level(item.literal()?)
    }

    fn unlabelled(&mut self, item: &Item) {
        match item {
            Item::Literal(text) => self.token(text),
            Item::Glue => self.layout.glue(),
            Item::Newline => self.layout.mark(Mark::Newline),
            _ => self.layout.mark(Mark::Break),
        }
    }

    fn field(&mut self, node: Node, item: &Item, slot: Slot) {
        let Item::Part { label, category, count } = item else { return };
        let fields = self.class(node).fields;
        let Some(index) = fields.iter().position(|field| field.name == *label) else { return };
        let separator = if let Count::Many { separator, .. } = count { *separator } else { &[] };
        let follow = separator.iter().find_map(|item| self.level_of(item));
        let elements = self.elements(node, index);
        for at in elements.clone() {
            let is_last = at + 1 == elements.end;
            let slot = if is_last { slot } else { Slot { follow, ..slot } };
            self.element(fields[index].element, self.words[at], Some(category), slot);
            separator.iter().filter(|_| !is_last).for_each(|item| self.unlabelled(item));
        }
    }

    fn element(
        &mut self,
        element: Element,
        word: u32,
        category: Option<&CategoryInfo>,
        slot: Slot,
    ) {
        if let Some(Token { write: Some(write), .. }) = category.and_then(|it| it.token.as_ref()) {
            return self.token(&write(self, word));
        }
        match element {
            Element::Child(_) => self.print(Node(word), slot),
            Element::Binder | Element::Name => {
                self.name(Name(word));
            }
            Element::Integer => self.token(&self.integers[word as usize].to_string()),
            Element::Boolean => self.token(&(word != 0).to_string()),
            Element::Symbol => self.token(Symbol(word).as_str()),
        }
    }

    /// `Class(field, ...)`, for a class that the grammar cannot write.
    fn without_syntax(&mut self, node: Node) {
        self.token(self.class(node).name());
        self.layout.glue();
        let mut opening = "(";
        for (index, field) in self.class(node).fields.iter().enumerate() {
            for at in self.elements(node, index) {
                self.token(std::mem::replace(&mut opening, ","));
                self.element(field.element, self.words[at], None, Slot::default());
            }
        }
        self.token(if opening == "(" { "()" } else { ")" });
    }
}

fn by_grammar(cx: &mut Printer, node: Node, slot: Slot) {
    let class = cx.class(node);
    let slot = Slot { category: slot.category.or_else(|| cx.unparser.home(class)), ..slot };
    if let Some(rule) = cx.unparser.writer_of(cx.program, node, slot) {
        return cx.rule(rule, slot, &mut |cx, item, slot| cx.field(node, item, slot));
    }
    let unparser = &cx.unparser;
    match slot
        .category
        .and_then(|it| unparser.bracket(it, |inner| unparser.can_write(inner, cx.program, node)))
    {
        Some(rule) => cx.rule(rule, slot, &mut |cx, _, slot| by_grammar(cx, node, slot)),
        None => cx.without_syntax(node),
    }
}
