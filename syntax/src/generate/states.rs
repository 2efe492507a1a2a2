//! States as functions.
//!
//! A function reads a token and calls the next state. When a phrase that starts here is finished, it
//! jumps to the code for that nonterminal, which calls the state after it. The nonterminals are in
//! nested labelled blocks, each after those that can begin it, so the jump is a `break` with the
//! value. Only nonterminals that can begin each other need an enum, to share one loop.

use super::{ALLOW, Generator, generics};
use crate::graph::components;
use crate::lr::{Action, Item, State};
use crate::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

/// The values below a state that actions in the middle of rules borrow, as in `Action::borrowed`.
type Borrowed = BTreeSet<(usize, Symbol)>;

pub(super) fn comment(text: &str) -> String {
    text.replace(|it: char| !it.is_ascii_graphic() && it != '•', " ")
}

impl Generator<'_, '_> {
    pub(super) fn states(&self) -> String {
        let borrowed = self.borrowed();
        let (mut types, mut functions) = (String::new(), String::new());
        for (number, state) in self.automaton.reachable() {
            let writer = Writer::new(self, &borrowed, number, state);
            types += &writer.types();
            functions += &writer.functions();
        }
        let tags = (0..self.variants.len()).filter(|&it| self.variants[it].is_some());
        let token = generics(&tags.map(|it| self.type_of(Terminal(it))).collect::<String>());
        format!(
            "{types}\n{ALLOW}\nimpl<'input, YyTokens: Iterator<Item = Token{token}>, YyReport: FnMut(ParseError)> YyParser<'input, YyTokens, YyReport> {{{functions}}}\n"
        )
    }

    fn borrowed(&self) -> Vec<Borrowed> {
        let (states, predecessors) = (&self.automaton.states, self.automaton.predecessors());
        let (mut borrowed, mut pending) = (vec![Borrowed::new(); states.len()], Vec::new());
        for (number, state) in states.iter().enumerate() {
            let wanted = state.reductions.iter().flat_map(|it| &self.actions[it.0.0].borrowed);
            pending.extend(wanted.map(|&it| (number, it)));
        }
        while let Some((state, (depth, symbol))) = pending.pop() {
            if borrowed[state].insert((depth, symbol)) && depth > 1 {
                pending.extend(predecessors[state].iter().map(|&it| (it, (depth - 1, symbol))));
            }
        }
        borrowed
    }
}

struct Writer<'w> {
    generator: &'w Generator<'w, 'w>,
    grammar: &'w Grammar,
    borrowed: &'w [Borrowed],
    number: usize,
    state: &'w State,
    /// The nonterminals that can start here, from the innermost block outwards.
    blocks: Vec<Vec<Nonterminal>>,
    block_of: FxHashMap<Nonterminal, usize>,
}

impl<'w> Writer<'w> {
    fn new(
        generator: &'w Generator,
        borrowed: &'w [Borrowed],
        number: usize,
        state: &'w State,
    ) -> Self {
        let grammar = &generator.automaton.grammar;
        let phrases: Vec<Nonterminal> =
            state.transitions.iter().filter_map(|it| it.0.nonterminal()).collect();
        let index = |phrase: Nonterminal| phrases.partition_point(|&it| it < phrase);
        let mut begins = vec![Vec::new(); phrases.len()];
        for item in &state.items[state.kernel_size..] {
            if let Some(Symbol::Nonterminal(first)) = item.next(grammar) {
                begins[index(first)].push(index(item.left(grammar)));
            }
        }
        let named = |block: Vec<usize>| block.into_iter().map(|it| phrases[it]).collect();
        let blocks: Vec<Vec<Nonterminal>> = components(&begins).into_iter().map(named).collect();
        let block_of = (0..)
            .zip(&blocks)
            .flat_map(|(block, all)| all.iter().map(move |&it| (it, block)))
            .collect();
        Writer { generator, grammar, borrowed, number, state, blocks, block_of }
    }

    fn exit_variants(&self) -> String {
        let variant = |(index, item): (usize, &Item)| {
            let types: Vec<&str> =
                item.rest(self.grammar).iter().map(|&it| self.generator.type_of(it)).collect();
            format!(
                "    Item{index}({}), // {}\n",
                types.join(", "),
                comment(&item.describe(self.grammar))
            )
        };
        self.state.kernel().iter().enumerate().map(variant).collect()
    }

    fn exit_generics(&self) -> &'static str {
        let symbols = self.state.kernel().iter().flat_map(|item| item.rest(self.grammar));
        generics(&symbols.map(|&it| self.generator.type_of(it)).collect::<String>())
    }

    fn types(&self) -> String {
        let number = self.number;
        let mut types = format!(
            "\n{ALLOW}\nenum YyExit{number}{} {{\n{}}}\n",
            self.exit_generics(),
            self.exit_variants()
        );
        for (block, phrases) in self.blocks.iter().enumerate().filter(|it| it.1.len() > 1) {
            let variant = |&it: &Nonterminal| {
                format!("    Phrase{}({}),\n", it.0, self.generator.type_of(it))
            };
            let variants: String = phrases.iter().map(variant).collect();
            types += &format!(
                "\n{ALLOW}\nenum YyNext{number}_{block}{} {{\n{variants}}}\n",
                generics(&variants)
            );
        }
        types
    }

    fn functions(&self) -> String {
        let (Generator { parameters, arguments, .. }, number) = (self.generator, self.number);
        let borrowed = self.generator.borrowed_parameters(&self.borrowed[number]);
        let result =
            format!("::core::result::Result<YyExit{number}{}, YyStop>", self.exit_generics());
        let head = |name: &str, more: &str| {
            format!(
                "\n    fn {name}{number}(&mut self, yy_depth: u32, {parameters}{borrowed}{more}) -> {result} {{\n"
            )
        };
        let body = self.body();
        if self.recovery().is_none() {
            return format!("{}{body}    }}\n", head("state", ""));
        }
        let lent: String =
            self.borrowed[number].iter().map(|it| format!("yy_below{}, ", it.0)).collect();
        format!(
            "{}        let mut yy_recovers = false;
        loop {{
            match self.attempt{number}(yy_depth, {arguments}{lent}yy_recovers) {{
                Err(YyStop::Syntax) => (yy_recovers, self.quiet) = (true, 3),
                outcome => return outcome,
            }}
        }}
    }}\n{}{body}    }}\n",
            head("state", ""),
            head("attempt", "yy_recovers: bool")
        )
    }

    /// The state after `error`.
    fn recovery(&self) -> Option<usize> {
        let error = self.generator.file.hints.error?;
        self.state.moves().find(|it| it.0 == error.into()).map(|it| it.1)
    }

    fn body(&self) -> String {
        let mut lines = Vec::new();
        if !self.state.transitions.is_empty() {
            lines.push("let yy_depth = self.deeper(yy_depth)?;".to_owned());
        }
        for (block, phrases) in self.blocks.iter().enumerate().rev() {
            lines.push(match phrases[..] {
                [phrase] => format!(
                    "let mut yy_value: {} = 'phrase{block}: {{",
                    self.generator.type_of(phrase)
                ),
                _ => format!("let mut yy_next: YyNext{}_{block} = 'phrase{block}: {{", self.number),
            });
        }
        if let Some(next) = self.recovery() {
            lines.push(format!(
                "if yy_recovers {{ let mut yy_value = (); {} }}",
                self.call(next, None)
            ));
        }
        self.dispatch(&mut lines);
        for (block, phrases) in self.blocks.iter().enumerate() {
            let call =
                |&phrase: &Nonterminal| self.call(self.state.successor(phrase.into()), Some(block));
            let arm = |it: &Nonterminal| {
                format!(
                    "YyNext{}_{block}::Phrase{}(mut yy_value) => {},",
                    self.number,
                    it.0,
                    call(it)
                )
            };
            lines.push(match &phrases[..] {
                [phrase] => format!("}};\nloop {{ {} }}", call(phrase)),
                _ => format!(
                    "}};\nloop {{ match yy_next {{\n{}\n}} }}",
                    phrases.iter().map(arm).collect::<Vec<_>>().join("\n")
                ),
            });
        }
        lines.join("\n").lines().map(|line| format!("        {line}\n")).collect()
    }

    /// Shifts or reduces, by the token ahead.
    fn dispatch(&self, lines: &mut Vec<String>) {
        let (generator, mut actions) = (self.generator, self.state.actions());
        if self.state.items[0] == Item::new(self.generator.automaton.accept, 2) {
            return lines.push(format!("return Ok(YyExit{}::Item0());", self.number));
        }
        actions.retain(|&token, _| Some(token) != generator.file.hints.error);
        let mut groups: BTreeMap<Option<ProductionId>, Vec<String>> = BTreeMap::new();
        let (mut shifts, mut takes_value) = (Vec::new(), false);
        for (&token, &action) in &actions {
            let (pattern, has_value) =
                (generator.pattern(token, "mut yy_value"), generator.file.tag(token).is_some());
            match action {
                Action::Shift(next) => {
                    let read =
                        if token == Terminal::END { "self.end()?;" } else { "self.shift();" };
                    let value = if has_value { "" } else { " let mut yy_value = ();" };
                    shifts.push(format!(
                        "{pattern} => {{ {read}{value} {} }}",
                        self.call(next, None)
                    ));
                    takes_value |= has_value;
                }
                Action::Reduce(id) => {
                    groups.entry(Some(id)).or_default().push(generator.pattern(token, "_"))
                }
                Action::Reject => {
                    groups.entry(None).or_default().push(generator.pattern(token, "_"))
                }
            }
        }
        match shifts.join("\n") {
            shifts if takes_value => lines.push(format!(
                "match self.ahead.take() {{\n{shifts}\nyy_other => self.ahead = yy_other,\n}}"
            )),
            shifts if !shifts.is_empty() => {
                lines.push(format!("match self.ahead {{\n{shifts}\n_ => {{}}\n}}"))
            }
            _ => {}
        }
        // As in Yacc, the commonest reduction is made on a wrong token too, unless `error` fits here.
        let only_on_error = self.state.reductions.iter().find(|it| !it.1.is_clear()).map(|it| it.0);
        let commonest = groups
            .iter()
            .filter_map(|(&id, tokens)| Some((tokens.len(), id?)))
            .max()
            .map(|it| it.1);
        let usual = commonest.or(only_on_error).filter(|_| self.recovery().is_none());
        let fitting = actions.iter().filter(|it| *it.1 != Action::Reject);
        let expected: Vec<&str> = fitting.map(|(&token, _)| self.grammar.name(token)).collect();
        let act = |production: Option<ProductionId>| match production {
            Some(id) => {
                self.proceed(Item::new(id, self.grammar.production(id).right.len()), "", None)
            }
            None => format!("return Err(self.fail(&{expected:?}))"),
        };
        groups.remove(&usual);
        let arms =
            groups.iter().map(|(&id, tokens)| format!("{} => {},\n", tokens.join(" | "), act(id)));
        lines.push(match arms.collect::<String>() {
            arms if arms.is_empty() => format!("{};", act(usual)),
            arms => format!("match self.ahead {{\n{arms}_ => {},\n}}", act(usual)),
        });
    }

    /// Calls the state after `yy_value`, and goes on with the item that it returns.
    fn call(&self, next: usize, block: Option<usize>) -> String {
        let lend = |&(depth, _): &(usize, Symbol)| match depth {
            1 => "&mut yy_value, ".to_owned(),
            _ => format!("yy_below{}, ", depth - 1),
        };
        let lent: String = self.borrowed[next].iter().map(lend).collect();
        let arm = |(index, item): (usize, &Item)| {
            let values: String =
                (0..item.rest(self.grammar).len()).map(|it| format!("yy{it}, ")).collect();
            let then = self.proceed(item.retreated(), &format!("yy_value, {values}"), block);
            format!("    YyExit{next}::Item{index}({values}) => {then},\n")
        };
        let arms: String =
            self.generator.automaton.states[next].kernel().iter().enumerate().map(arm).collect();
        format!(
            "match self.state{next}(yy_depth, {}{lent})? {{\n{arms}}}",
            self.generator.arguments
        )
    }

    /// Goes on with an item of this state that is being reduced, given the values after its dot.
    fn proceed(&self, item: Item, values: &str, current: Option<usize>) -> String {
        if let Ok(index) = self.state.kernel().binary_search(&item) {
            return format!("return Ok(YyExit{}::Item{index}({values}))", self.number);
        }
        let (production, phrase) = (item.production().0, item.left(self.grammar));
        let borrowed = self.generator.actions[production].borrowed.iter();
        let lent: String = borrowed.map(|it| format!("yy_below{}, ", it.0)).collect();
        let (block, value) = (
            self.block_of[&phrase],
            format!("yy_action{production}({}{lent}{values})", self.generator.arguments),
        );
        let (variable, value) = match self.blocks[block].len() {
            1 => ("yy_value", value),
            _ => ("yy_next", format!("YyNext{}_{block}::Phrase{}({value})", self.number, phrase.0)),
        };
        if current == Some(block) {
            format!("{variable} = {value}")
        } else {
            format!("break 'phrase{block} {value}")
        }
    }
}
