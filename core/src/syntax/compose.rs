//! The union of the layers' syntax, as a lexer and a grammar.

use super::{CategoryInfo, Count, Item, Production, Skip, Token, clash};
use crate::language::{Layer, Withdrawal};
use crate::{Diagnostic, Language, Severity, Symbol, did_you_mean};
use nanoc_syntax::{
    self as lr, Automaton, Grammar, Lexer, Method, Nonterminal, Pattern, Table, Terminal,
};
use rustc_hash::FxHashMap;
use std::sync::OnceLock;

/// What to do with a match of one of the lexer's patterns.
#[derive(Clone, Copy)]
pub(super) enum Lexeme {
    Skip(&'static Skip),
    Literal(&'static str, Terminal),
    Token(&'static Token, Terminal),
}

/// What to do on reducing one of the grammar's productions.
#[derive(Clone, Copy)]
pub(super) enum Reduction {
    Written,
    FirstElement,
    NextElement,
    EndOfList,
    /// A list of all the symbols: an empty list or an option.
    Collect,
}

/// One of the grammar's productions, and the written one that it is or serves.
pub(super) struct Rule {
    pub reduction: Reduction,
    pub written: &'static Production,
    pub layer: &'static Layer,
}

/// A list or an option is shared by all productions that mention the same one. Otherwise two
/// productions with a common beginning would conflict.
#[derive(PartialEq, Eq, Hash)]
enum Derived {
    Option(lr::Symbol),
    Elements(lr::Symbol, Vec<lr::Symbol>),
    List(lr::Symbol, bool),
}

pub(crate) struct Syntax {
    pub(super) language: &'static Language,
    pub(super) grammar: Grammar,
    pub(super) rules: Vec<Rule>,
    pub(super) lexemes: Vec<(Lexeme, &'static Layer)>,
    pub(super) categories: Vec<(&'static CategoryInfo, lr::Symbol)>,
    pub(super) literals: FxHashMap<&'static str, Terminal>,
    pub(super) levels: FxHashMap<&'static str, (lr::Level, &'static Layer)>,
    pub(super) refusals: Vec<(Vec<Terminal>, &'static str)>,
    derived: FxHashMap<Derived, lr::Symbol>,
    /// The lexer and the table for each start symbol are made when first used. A language that is
    /// only passed through needs neither.
    lexer: OnceLock<Result<Lexer, Diagnostic>>,
    tables: Vec<OnceLock<Result<Table, Diagnostic>>>,
    /// By nonterminal: the tokens that it can start with.
    pub(super) first_sets: OnceLock<Vec<Vec<Terminal>>>,
}

impl Language {
    pub(crate) fn syntax(&'static self) -> Result<&'static Syntax, Diagnostic> {
        self.syntax.get_or_init(|| Syntax::new(self)).as_ref().map_err(Diagnostic::clone)
    }

    /// The category of whole programs: the one that the most specific layer names.
    pub(crate) fn start(&self) -> Result<Option<&'static CategoryInfo>, Diagnostic> {
        let starts = || self.active().filter(|(_, layer)| layer.start.is_some());
        let has_own = starts().any(|(id, _)| !self.muted[id]);
        let naming = || starts().filter(|&(id, _)| !has_own || !self.muted[id]);
        let overridden = |id| naming().any(|(other, _)| self.registry.extends(other, id));
        let mut deciding = naming().filter(|&(id, _)| !overridden(id)).map(|(_, layer)| layer);
        let Some(first) = deciding.next() else { return Ok(None) };
        let address = |layer: &Layer| layer.start.map(std::ptr::from_ref);
        match deciding.find(|other| address(other) != address(first)) {
            Some(other) => Err(clash::of_starts(first, other)),
            None => Ok(first.start),
        }
    }

    /// Whether the language has whole programs, rather than only parts for other languages.
    pub fn has_programs(&self) -> bool {
        let completed = |part| {
            self.declarations().any(|(id, it)| !it.partial && self.registry.extends(id, part))
        };
        matches!(self.start(), Ok(Some(_)))
            && self.declarations().all(|(id, layer)| !layer.partial || completed(id))
    }

    /// Whether it has phrases of a category.
    pub fn has_category(&'static self, category: &super::Category<crate::Node>) -> bool {
        self.syntax().is_ok_and(|syntax| {
            syntax
                .nonterminal(category.erased())
                .is_some_and(|it| !syntax.grammar.alternatives(it).is_empty())
        })
    }

    /// Its productions, each as text and with the layer that contributes it.
    pub fn grammar(&'static self) -> Result<Vec<(String, &'static str)>, Diagnostic> {
        let mut rules: Vec<&Rule> = self.syntax()?.written().collect();
        rules.sort_by_key(|rule| rule.written.left.name);
        Ok(rules.iter().map(|rule| (rule.written.to_string(), rule.layer.name)).collect())
    }

    /// Whether the syntax of a layer counts.
    fn is_heard(&self, layer: usize) -> bool {
        !self.silenced[layer] && !self.muted[layer]
    }

    fn heard(&self) -> impl Iterator<Item = &'static Layer> + use<'_> {
        self.declarations().filter(|&(id, _)| self.is_heard(id)).map(|(_, layer)| layer)
    }

    fn withdraws(&self, layer: usize, production: &Production) -> bool {
        let class = production.class();
        let later = self.active().filter(|&(other, _)| self.registry.extends(other, layer));
        class.is_some_and(|class| !self.has(class))
            || later.flat_map(|(_, later)| later.withdrawals).any(|it| match *it {
                Withdrawal::Class(_) | Withdrawal::Layer(_) | Withdrawal::AllSyntax => false,
                Withdrawal::Syntax(of) => class.is_some_and(|class| self.is_subclass(class, of())),
                Withdrawal::Keyword(text) => {
                    production.symbols().any(|it| it.literal() == Some(text))
                }
            })
    }
}

impl Syntax {
    fn new(language: &'static Language) -> Result<Syntax, Diagnostic> {
        let mut syntax = Syntax {
            language,
            grammar: Grammar::default(),
            rules: Vec::new(),
            lexemes: Vec::new(),
            categories: Vec::new(),
            literals: FxHashMap::default(),
            levels: FxHashMap::default(),
            refusals: Vec::new(),
            derived: FxHashMap::default(),
            lexer: OnceLock::new(),
            tables: Vec::new(),
            first_sets: OnceLock::new(),
        };
        // Ancestors first, so that the printer prefers the most basic way to write a thing.
        let mut layers: Vec<(usize, &Layer)> = language.declarations().collect();
        layers.sort_by_key(|&(id, _)| language.registry.ancestors[id].count_ones(..));
        layers.iter().try_for_each(|(_, layer)| syntax.declare(layer))?;
        layers.iter().try_for_each(|(_, layer)| syntax.order_levels(layer))?;
        syntax.part_strangers();
        layers.retain(|&(id, _)| language.is_heard(id));
        for &(id, layer) in &layers {
            let mut kept = layer.productions.iter().filter(|it| !language.withdraws(id, it));
            kept.try_for_each(|production| syntax.add_written(layer, production))?;
        }
        for &(_, layer) in &layers {
            for refusal in layer
                .refusals
                .iter()
                .filter(|it| !it.unless.is_some_and(|it| language.includes(it)))
            {
                let tokens =
                    refusal.items.iter().filter_map(|item| syntax.terminal(layer, item)).collect();
                syntax.refusals.push((tokens, refusal.message));
            }
        }
        syntax.drop_silenced_tokens();
        syntax.rank_tokens()?;
        syntax.tables.resize_with(syntax.grammar.nonterminal_count(), OnceLock::new);
        Ok(syntax)
    }

    fn declare(&mut self, layer: &'static Layer) -> Result<(), Diagnostic> {
        self.lexemes.extend(layer.skips.iter().map(|skip| (Lexeme::Skip(skip), layer)));
        for &category in layer.categories {
            let symbol = match &category.token {
                None => lr::Symbol::Nonterminal(self.grammar.add_nonterminal(category.name)),
                Some(token) => {
                    let terminal = self.grammar.add_terminal(category.name);
                    self.lexemes.push((Lexeme::Token(token, terminal), layer));
                    lr::Symbol::Terminal(terminal)
                }
            };
            self.categories.push((category, symbol));
        }
        for level in layer.levels {
            let added = self.grammar.precedences.add(level.associativity);
            if let Some((_, other)) = self.levels.insert(level.name, (added, layer)) {
                return Err(clash::of_level_names(other, layer, level.name));
            }
        }
        Ok(())
    }

    fn level(&self, layer: &Layer, name: &str) -> Result<lr::Level, Diagnostic> {
        self.levels.get(name).map(|&(level, _)| level).ok_or_else(|| {
            let mut known: Vec<&str> = self.levels.keys().copied().collect();
            known.sort_unstable();
            let message = format!("layer `{}` uses an unknown precedence `{name}`", layer.name);
            Diagnostic::new(Severity::Bug, message)
                .note(format!("the levels are {}", known.join(", ")))
                .maybe_help(did_you_mean(name, known))
                .in_file(layer.site)
        })
    }

    fn order_levels(&mut self, layer: &Layer) -> Result<(), Diagnostic> {
        for level in layer.levels {
            let above = level.above.iter().map(|&loose| (level.name, loose));
            for (tight, loose) in above.chain(level.below.iter().map(|&tight| (tight, level.name)))
            {
                let (higher, lower) = (self.level(layer, tight)?, self.level(layer, loose)?);
                if !self.grammar.precedences.order(higher, lower) {
                    return Err(clash::of_order(self, tight, loose));
                }
            }
        }
        Ok(())
    }

    /// An extension cannot place its levels against those of built-in layers that it does not
    /// extend. Where that leaves two operators unordered, a program has to use brackets.
    fn part_strangers(&mut self) {
        let registry = self.language.registry;
        let id = |layer: &Layer| registry.find_from(layer.site, layer.name).unwrap_or_default();
        for &(level, layer) in self.levels.values().filter(|it| !it.1.site.is_built_in()) {
            for &(other, owner) in self.levels.values().filter(|it| it.1.site.is_built_in()) {
                if !registry.extends(id(layer), id(owner)) {
                    self.grammar.precedences.keep_apart(level, other);
                }
            }
        }
    }

    /// Of a withdrawn layer, only the tokens that another one uses are read.
    fn drop_silenced_tokens(&mut self) {
        let Syntax { language, grammar, lexemes, .. } = self;
        let is_used =
            |token: Terminal| grammar.productions().any(|it| it.1.right.contains(&token.into()));
        if language.withdraws_layers() || !language.muted.is_clear() {
            lexemes.retain(|&(lexeme, layer)| {
                language.heard().any(|it| std::ptr::eq(it, layer))
                    || matches!(lexeme, Lexeme::Token(_, it) if is_used(it))
            });
        }
    }

    fn rank_tokens(&mut self) -> Result<(), Diagnostic> {
        let mut ranks: Vec<(&str, &str, &Layer)> = Vec::new();
        let levels = || self.language.heard().flat_map(|layer| layer.levels);
        // In `a.(i) <- v` the level is that of the arrow, and the dot has one of its own.
        let is_listed = |it: &Production| {
            it.symbols().count() > 3
                && levels().any(|level| it.infix().is_some_and(|text| level.tokens.contains(&text)))
        };
        for Rule { written, layer, .. } in self.written().filter(|rule| !is_listed(rule.written)) {
            ranks.extend(
                written.infix().zip(written.level).map(|(text, name)| (text, name, *layer)),
            );
        }
        for layer in self.language.heard() {
            for level in layer.levels {
                ranks.extend(level.tokens.iter().map(|&text| (text, level.name, layer)));
            }
        }
        let mut first: FxHashMap<&str, (&str, &Layer)> = FxHashMap::default();
        for (text, name, layer) in ranks {
            let earlier = *first.entry(text).or_insert((name, layer));
            if earlier.0 != name {
                return Err(clash::of_ranks(text, earlier, (name, layer)));
            } else if let Some(&terminal) = self.literals.get(text) {
                self.grammar.set_level(terminal, self.levels[name].0);
            }
        }
        Ok(())
    }

    fn add_written(
        &mut self,
        layer: &'static Layer,
        written: &'static Production,
    ) -> Result<(), Diagnostic> {
        let lr::Symbol::Nonterminal(left) = self.category(layer, written, written.left)? else {
            return Err(clash::misuse(layer, written, "its left side is a token"));
        };
        let right = self.symbols(layer, written, written.items)?;
        let level = written.level.map(|name| self.level(layer, name)).transpose()?;
        // An infix operator that is a whole class of tokens. Literal ones are ranked together later.
        if let (
            Some(level),
            None,
            &[lr::Symbol::Nonterminal(_), lr::Symbol::Terminal(operator), _],
        ) = (level, written.infix(), &right[..])
        {
            self.grammar.set_level(operator, level);
        }
        self.grammar.add_production(lr::Production { left, right, level });
        self.rules.push(Rule { reduction: Reduction::Written, written, layer });
        Ok(())
    }

    fn category(
        &self,
        layer: &Layer,
        written: &Production,
        category: &CategoryInfo,
    ) -> Result<lr::Symbol, Diagnostic> {
        self.symbol(category).ok_or_else(|| {
            let problem = format!("`{}` belongs to a layer that it does not extend", category.name);
            clash::misuse(layer, written, &problem)
        })
    }

    fn symbols(
        &mut self,
        layer: &'static Layer,
        written: &'static Production,
        items: &[Item],
    ) -> Result<Vec<lr::Symbol>, Diagnostic> {
        let mut symbols = Vec::new();
        for item in items {
            match *item {
                Item::Literal(_) => {
                    symbols.extend(self.terminal(layer, item).map(lr::Symbol::Terminal))
                }
                Item::Part { category, ref count, .. } => {
                    let element = self.category(layer, written, category)?;
                    let derived = match *count {
                        Count::One => None,
                        Count::Optional => Some(Derived::Option(element)),
                        Count::Many { nonempty, separator } => {
                            let elements = Derived::Elements(
                                element,
                                self.symbols(layer, written, separator)?,
                            );
                            Some(Derived::List(
                                self.derive(layer, written, item, elements),
                                nonempty,
                            ))
                        }
                    };
                    symbols
                        .push(derived.map_or(element, |it| self.derive(layer, written, item, it)));
                }
                _ => {}
            }
        }
        Ok(symbols)
    }

    fn terminal(&mut self, layer: &'static Layer, item: &Item) -> Option<Terminal> {
        match *item {
            Item::Literal(text) => Some(*self.literals.entry(text).or_insert_with(|| {
                let terminal = self.grammar.add_terminal(format!("{text:?}"));
                self.lexemes.push((Lexeme::Literal(text, terminal), layer));
                terminal
            })),
            Item::Part { category, .. } => match self.symbol(category)? {
                lr::Symbol::Terminal(terminal) => Some(terminal),
                lr::Symbol::Nonterminal(_) => None,
            },
            _ => None,
        }
    }

    fn derive(
        &mut self,
        layer: &'static Layer,
        written: &'static Production,
        item: &Item,
        derived: Derived,
    ) -> lr::Symbol {
        if let Some(&known) = self.derived.get(&derived) {
            return known;
        }
        let left = self.grammar.add_nonterminal(item.to_string().trim());
        let symbol = lr::Symbol::Nonterminal(left);
        let nothing = (Reduction::Collect, Vec::new());
        let alternatives = match derived {
            Derived::Option(element) => vec![nothing, (Reduction::Collect, vec![element])],
            Derived::List(elements, true) => vec![(Reduction::EndOfList, vec![elements])],
            Derived::List(elements, false) => vec![nothing, (Reduction::EndOfList, vec![elements])],
            Derived::Elements(element, ref separator) => vec![
                (Reduction::FirstElement, vec![element]),
                (Reduction::NextElement, [&[symbol], &separator[..], &[element]].concat()),
            ],
        };
        for (reduction, right) in alternatives {
            // With a precedence, a list that ends its production can yield to its own separator.
            let level = written.level.filter(|_| matches!(reduction, Reduction::EndOfList));
            let level = level.and_then(|name| self.levels.get(name)).map(|it| it.0);
            self.grammar.add_production(lr::Production { left, right, level });
            self.rules.push(Rule { reduction, written, layer });
        }
        self.derived.insert(derived, symbol);
        symbol
    }

    pub(super) fn written(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().filter(|rule| matches!(rule.reduction, Reduction::Written))
    }

    pub(super) fn symbol(&self, category: &CategoryInfo) -> Option<lr::Symbol> {
        let found = self.categories.iter().find(|(known, _)| std::ptr::eq(*known, category));
        found.map(|&(_, symbol)| symbol)
    }

    pub(super) fn nonterminal(&self, category: &CategoryInfo) -> Option<Nonterminal> {
        match self.symbol(category)? {
            lr::Symbol::Nonterminal(nonterminal) => Some(nonterminal),
            lr::Symbol::Terminal(_) => None,
        }
    }

    pub(crate) fn keywords(&self) -> impl Iterator<Item = Symbol> {
        self.literals.keys().map(|&text| text.into())
    }

    pub(crate) fn lexer(&self) -> Result<&Lexer, Diagnostic> {
        let pattern = |&(lexeme, _): &(Lexeme, _)| match lexeme {
            Lexeme::Literal(text, _) => Pattern::Literal(text),
            Lexeme::Skip(Skip { pattern, .. }) | Lexeme::Token(Token { pattern, .. }, _) => {
                Pattern::Regex(pattern)
            }
        };
        let lexer = self.lexer.get_or_init(|| {
            let patterns: Vec<Pattern> = self.lexemes.iter().map(pattern).collect();
            Lexer::new(&patterns).map_err(|error| clash::of_tokens(self, error))
        });
        lexer.as_ref().map_err(Diagnostic::clone)
    }

    pub(super) fn table(&self, start: &CategoryInfo) -> Result<&Table, Diagnostic> {
        let start = self.nonterminal(start).ok_or_else(|| {
            Diagnostic::error(format!("`{}` has no category `{}`", self.language, start.name))
        })?;
        let table = self.tables[start.0].get_or_init(|| {
            let automaton = Automaton::new(&self.grammar, start, Method::Lalr)
                .map_err(|why| Diagnostic::error(why.to_string()))?;
            clash::of_rules(self, &automaton, start).map_or_else(|| Ok(automaton.table()), Err)
        });
        table.as_ref().map_err(Diagnostic::clone)
    }

    pub(crate) fn check(&self) -> Result<(), Diagnostic> {
        let start = self.language.start()?;
        self.lexer()?;
        start.map_or(Ok(()), |start| self.table(start).map(drop))
    }
}
