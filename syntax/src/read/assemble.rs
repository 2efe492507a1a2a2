//! From the names in a file to the symbols and productions of a grammar.

use super::declarations::{Class, Written};
use super::rules::{Alternative, Part};
use super::{Declared, Dialect, Problem, Rule, Specification, Text, useless};
use crate::{Grammar, Hints, Nonterminal, Production, Symbol, Terminal};
use rustc_hash::{FxHashMap, FxHashSet};

struct Assembler<'w, 'a> {
    written: &'w Written<'a>,
    file: Specification<'a>,
    problems: Vec<Problem>,
    undefined: FxHashSet<&'a str>,
    middle_actions: usize,
}

pub(super) fn assemble(written: Written, dialect: Dialect) -> Result<Specification, Vec<Problem>> {
    let file = Specification {
        grammar: Grammar::default(),
        start: Nonterminal(0),
        expected_shift_reduce: written.expected[0],
        expected_reduce_reduce: written.expected[1],
        hints: Hints::default(),
        warnings: written.warnings.clone(),
        dialect,
        rules: Vec::new(),
        declared: FxHashMap::default(),
        code: written.code.clone(),
        spellings: FxHashMap::default(),
    };
    let mut assembler = Assembler {
        written: &written,
        file,
        problems: vec![],
        undefined: FxHashSet::default(),
        middle_actions: 0,
    };
    assembler.tokens();
    assembler.nonterminals();
    let actions = written.alternatives.iter().flat_map(|it| it.parts.iter().rev().skip(1));
    let symbols = assembler.file.grammar.symbol_count() + actions.filter(|it| it.is_action).count();
    if symbols > Specification::MOST_SYMBOLS {
        return Err(vec![Problem::new(
            0..0,
            "the grammar is too large: it has more than 20,000 symbols",
        )]);
    }
    assembler.levels();
    written.alternatives.iter().for_each(|it| assembler.production(it));
    assembler.start();
    assembler.hints();
    let Assembler { mut file, mut problems, .. } = assembler;
    if problems.is_empty() {
        let ranking = written.alternatives.iter().filter_map(|it| it.precedence);
        let ranking = ranking.filter_map(|it| file.spellings.get(it.text).copied()).collect();
        problems.extend(useless::warn(&mut file, ranking).err());
    }
    problems.sort_by_key(|it| it.place.start);
    file.warnings.sort_by_key(|it| it.place.start);
    if problems.is_empty() { Ok(file) } else { Err(problems) }
}

impl<'a> Assembler<'_, 'a> {
    fn introduce(&mut self, name: Text<'a>, symbol: Symbol) {
        self.file.spellings.insert(name.text, symbol);
        self.file.declared.entry(symbol).or_insert(Declared { name, tag: None });
    }

    fn tokens(&mut self) {
        let written = self.written;
        let parts =
            || written.alternatives.iter().flat_map(|it| &it.parts).filter(|it| !it.is_action);
        let used: FxHashSet<&str> = parts().map(|it| it.text.text).collect();
        let declared = || written.declarations.iter().filter(|it| it.class == Class::Token);
        let enders = written.enders.iter().filter(|it| !used.contains(it.text)).copied();
        for name in declared().filter(|it| it.is_end).map(|it| it.name).chain(enders) {
            self.file.grammar.rename(Terminal::END, name.text);
            self.introduce(name, Terminal::END.into());
        }
        // Aliases come first, since one may be used before it is declared.
        for (name, alias) in declared().filter_map(|it| Some((it.name, it.alias?))) {
            let token = self.add_token(name);
            if self
                .file
                .spellings
                .insert(alias.text, token.into())
                .is_some_and(|it| it != token.into())
            {
                self.problems
                    .push(alias.problem(format!("{} is the alias of two tokens", alias.text)));
            } else if used.contains(alias.text) && !used.contains(name.text) {
                self.file.grammar.rename(token, alias.text);
            }
        }
        let defined: FxHashSet<&str> =
            written.alternatives.iter().map(|it| it.left.text.text).collect();
        let is_implicit = |it: &Text| {
            it.text.starts_with(['\'', '"'])
                || matches!(it.text, "error" | "YYEOF") && !defined.contains(it.text)
        };
        let ranking = written.alternatives.iter().filter_map(|it| it.precedence);
        let ranking = ranking.filter(|it| !defined.contains(it.text));
        for name in declared()
            .map(|it| it.name)
            .chain(parts().map(|it| it.text).filter(is_implicit))
            .chain(ranking)
        {
            self.add_token(name);
        }
    }

    fn add_token(&mut self, name: Text<'a>) -> Terminal {
        self.file.spellings.get(name.text).and_then(|it| it.terminal()).unwrap_or_else(|| {
            let token = if name.text == "YYEOF" {
                Terminal::END
            } else {
                self.file.grammar.add_terminal("")
            };
            self.file.grammar.rename(token, name.text);
            self.introduce(name, token.into());
            token
        })
    }

    fn nonterminals(&mut self) {
        let written = self.written;
        let declared = written.declarations.iter().filter(|it| it.class == Class::Nonterminal);
        for name in
            written.alternatives.iter().map(|it| it.left.text).chain(declared.map(|it| it.name))
        {
            match self.file.spellings.get(name.text) {
                None => {
                    let nonterminal = self.file.grammar.add_nonterminal(name.text);
                    self.introduce(name, nonterminal.into());
                }
                Some(Symbol::Terminal(_)) if self.undefined.insert(name.text) => {
                    self.problems.push(
                        name.problem(format!(
                            "`{}` is a token, so it cannot have rules",
                            name.text
                        )),
                    );
                }
                Some(_) => {}
            }
        }
        for declaration in written.declarations.iter().filter(|it| it.tag.is_some()) {
            let symbol = self.file.spellings.get(declaration.name.text);
            if let Some(declared) = symbol.and_then(|it| self.file.declared.get_mut(it)) {
                declared.tag = declaration.tag;
            }
        }
    }

    fn symbol(&mut self, name: Text<'a>) -> Option<Symbol> {
        let symbol = self.file.spellings.get(name.text).copied();
        if symbol.is_none() && self.undefined.insert(name.text) {
            self.problems.push(
                name.problem(format!(
                    "`{}` is not declared as a token, and has no rules",
                    name.text
                )),
            );
        }
        symbol
    }

    fn token(&mut self, name: Text<'a>) -> Option<Terminal> {
        let token = self.symbol(name)?.terminal();
        self.problems.extend(
            token.is_none().then(|| name.problem(format!("`{}` is not a token", name.text))),
        );
        token
    }

    fn all_tokens(&mut self, names: &[Text<'a>]) -> Vec<Terminal> {
        names.iter().filter_map(|&name| self.token(name)).collect()
    }

    fn levels(&mut self) {
        let mut looser = None;
        for (associativity, names) in self.written.levels.iter().filter(|it| !it.1.is_empty()) {
            let level = self.file.grammar.precedences.add(*associativity);
            if let Some(looser) = looser.replace(level) {
                _ = self.file.grammar.precedences.order(level, looser);
            }
            for &name in names {
                let Some(token) = self.token(name) else { continue };
                if self.file.grammar.level(token).is_some_and(|it| it != level) {
                    return self
                        .problems
                        .push(name.problem(format!("`{}` has a precedence already", name.text)));
                }
                self.file.grammar.set_level(token, level);
            }
        }
    }

    fn add(&mut self, production: Production, rule: Rule<'a>) {
        self.file.grammar.add_production(production);
        self.file.rules.push(rule);
    }

    fn production(&mut self, written: &Alternative<'a>) {
        let (action, parts) = match written.parts.split_last() {
            Some((last, parts)) if last.is_action => (Some(last.text), parts),
            _ => (None, &written.parts[..]),
        };
        let (mut right, mut labels) = (Vec::new(), vec![written.left.label]);
        for part in parts {
            let symbol = if part.is_action {
                self.middle(part, &right, &labels)
            } else {
                self.symbol(part.text)
            };
            right.extend(symbol);
            labels.push(part.label);
        }
        let ranking = match written.precedence {
            Some(name) => self.token(name),
            None if self.written.has_no_default_precedence => None,
            None => right.iter().rev().find_map(|it| it.terminal()),
        };
        let level = ranking.and_then(|token| self.file.grammar.level(token));
        if let Some(Symbol::Nonterminal(left)) = self.symbol(written.left.text) {
            let rule = Rule { place: written.place.clone(), action, labels, before: None };
            self.add(Production { left, right, level }, rule);
        }
    }

    fn middle(
        &mut self,
        action: &Part<'a>,
        before: &[Symbol],
        labels: &[&'a str],
    ) -> Option<Symbol> {
        if before.len() > 1000 {
            self.problems.push(
                action.text.problem("an action may follow at most 1,000 symbols of its rule"),
            );
            return None;
        }
        self.middle_actions += 1;
        let left = self.file.grammar.add_nonterminal(format!("$@{}", self.middle_actions));
        self.file.declared.insert(left.into(), Declared { name: action.text, tag: action.tag });
        let (place, labels) = (action.text.place(), [&[action.label], &labels[1..]].concat());
        let place = place.start - 1..place.end + 1;
        let rule = Rule { place, action: Some(action.text), labels, before: Some(before.to_vec()) };
        self.add(Production { left, right: Vec::new(), level: None }, rule);
        Some(left.into())
    }

    /// Several start symbols are told apart by a first token, as in ocamlyacc and Bison.
    fn start(&mut self) {
        let first = self.written.alternatives.first().map(|it| it.left.text);
        let mut starts: Vec<(Text, Nonterminal)> = Vec::new();
        for &name in
            if self.written.starts.is_empty() { first.as_slice() } else { &self.written.starts }
        {
            match self.symbol(name) {
                Some(Symbol::Nonterminal(start)) if starts.iter().all(|it| it.1 != start) => {
                    starts.push((name, start))
                }
                Some(Symbol::Terminal(_)) => {
                    self.problems.push(name.problem("the start symbol cannot be a token"))
                }
                _ => {}
            }
        }
        let mut enders = self.all_tokens(&self.written.enders);
        enders.push(Terminal::END);
        enders.sort_unstable();
        enders.dedup();
        match (&starts[..], enders.len()) {
            ([], _) => return,
            ([(_, start)], 1) => return self.file.start = *start,
            _ => self.file.start = self.file.grammar.add_nonterminal("$start"),
        }
        self.file.declared.insert(self.file.start.into(), self.file.declared[&starts[0].1.into()]);
        for &(name, start) in &starts {
            let marker = (starts.len() > 1)
                .then(|| self.file.grammar.add_terminal(format!("${}", name.text)));
            self.file.hints.never_inserted.extend(marker);
            for &ender in &enders {
                let ender = (ender != Terminal::END).then_some(ender.into());
                let right = [marker.map(Symbol::from), Some(start.into()), ender]
                    .into_iter()
                    .flatten()
                    .collect();
                let rule = Rule { place: name.place(), ..Rule::default() };
                self.add(Production { left: self.file.start, right, level: None }, rule);
            }
        }
    }

    fn hints(&mut self) {
        let written = self.written;
        self.file.hints.keywords = self.all_tokens(&written.keywords);
        self.file.hints.changes = written
            .changes
            .iter()
            .map(|(old, new)| (self.all_tokens(old), self.all_tokens(new)))
            .collect();
        let (mut never, valued) =
            (self.all_tokens(&written.unshiftable), self.all_tokens(&written.valued));
        if self.file.dialect == Dialect::MlYacc {
            let has_value = |it: &Terminal| {
                self.file.declared.get(&(*it).into()).is_some_and(|it| it.tag.is_some())
            };
            let tokens = (0..self.file.grammar.terminal_count()).map(Terminal);
            never.extend(tokens.filter(has_value).filter(|it| !valued.contains(it)));
        }
        self.file.hints.never_inserted.extend(never);
        self.file.hints.error = self.file.spellings.get("error").and_then(|it| it.terminal());
    }
}
