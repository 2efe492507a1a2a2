//! `nanoc grammar parse`.

use super::{Input, Loaded, Lr};
use crate::console::{Console, Exit, REJECTED};
use crate::files;
use clap::Args;
use nanoc_core::{Diagnostic, Sources, Span, did_you_mean, join_words};
use nanoc_syntax::typed::TopDown;
use nanoc_syntax::{Derivation, Edit, Grammar, Repair, Terminal};

#[derive(Args)]
pub struct Parse {
    #[command(flatten)]
    pub(super) input: Input,
    /// Names or aliases of tokens, with or without quotes [default: from standard input]
    #[arg(value_name = "TOKEN")]
    tokens: Vec<String>,
    /// Which of several start symbols to parse [default: the first]
    #[arg(long, value_name = "NAME")]
    start: Option<String>,
    /// How the parser's states are built
    #[arg(long, value_enum, default_value_t)]
    method: Lr,
    /// Transform the grammar and parse top-down, without precedences and repairs
    #[arg(long, conflicts_with = "method")]
    top_down: bool,
}

/// The tokens to parse, and where each is written. The last place is that of the end.
struct Sentence<'a> {
    grammar: &'a Grammar,
    tokens: Vec<Terminal>,
    places: Vec<Span>,
    sources: Sources,
}

pub(super) fn parse(loaded: &Loaded, options: &Parse, console: &mut Console) -> Result<(), Exit> {
    let (file, sentence) = (&loaded.file, Sentence::read(loaded, options, console)?);
    if options.top_down {
        loaded.warn_of_precedences(console);
        let (typed, start) = file.grammar.typed(file.start);
        let parser = TopDown::new(typed, start).map_err(|why| loaded.refuse(why, console))?;
        return match parser.parse(&sentence.tokens) {
            Ok(tree) => print(&file.grammar, &tree, console),
            Err(wrong) => Err(sentence.fail(
                wrong,
                format!("syntax error: unexpected {}", sentence.shown(wrong)),
                console,
            )),
        };
    }
    let table = loaded.automaton(options.method.into(), console)?.table();
    let repaired = table.repair(&sentence.tokens, &file.hints, &|_| 0);
    repaired
        .repairs
        .iter()
        .for_each(|it| _ = console.show(sentence.explain(it), &sentence.sources));
    if let Some(tree) = repaired.tokens.and_then(|tokens| table.parse(&file.grammar, &tokens).ok())
    {
        print(&file.grammar, &tree, console)?;
    }
    if repaired.repairs.is_empty() { Ok(()) } else { Err(Exit(REJECTED)) }
}

fn print(grammar: &Grammar, tree: &Derivation, console: &mut Console) -> Result<(), Exit> {
    // A long list is a deep tree, whose indentation would take quadratic room.
    const DEEPEST: usize = 40;
    tree.nodes().try_for_each(|(depth, node)| {
        let level = if depth > DEEPEST { format!("[{depth}] ") } else { String::new() };
        let empty =
            if node.production.is_some() && node.children.is_empty() { " (empty)" } else { "" };
        console.print(format!(
            "{}{level}{}{empty}\n",
            "  ".repeat(depth.min(DEEPEST)),
            grammar.name(node.symbol)
        ))
    })
}

impl<'a> Sentence<'a> {
    fn read(loaded: &'a Loaded, options: &Parse, console: &mut Console) -> Result<Self, Exit> {
        let (name, text) = match &options.tokens[..] {
            [] => files::read_one("-".as_ref(), Sources::LIMIT, console)?,
            words => ("<command line>".to_owned(), words.join(" ")),
        };
        let grammar = &loaded.file.grammar;
        let mut sentence =
            Sentence { grammar, tokens: vec![], places: vec![], sources: Sources::default() };
        let whole = sentence.sources.add(&name, &text).unwrap_or_default();
        let all = || (1..grammar.terminal_count()).map(Terminal);
        let mut markers = all().filter_map(|it| Some((it, grammar.name(it).strip_prefix('$')?)));
        match (
            markers.find(|it| options.start.as_ref().is_none_or(|name| name == it.1)),
            &options.start,
        ) {
            (Some((marker, _)), _) => sentence.push(marker, whole.part(0..0)),
            (None, Some(name)) if name != grammar.name(loaded.file.start) => {
                return Err(console.usage(Diagnostic::error(format!(
                    "`{name}` is no start symbol of the grammar"
                ))));
            }
            _ => {}
        }
        let (mut words, mut end) = (text.split_whitespace().peekable(), 0);
        while let Some(word) = words.next() {
            end += text[end..].find(word).unwrap_or(0) + word.len();
            let place = whole.part(end - word.len()..end);
            let error = match loaded.file.token(word) {
                Some(Terminal::END) if words.peek().is_none() => break,
                Some(Terminal::END) => {
                    Diagnostic::error(format!("`{word}` ends the input, but more follows"))
                }
                Some(token) => {
                    sentence.push(token, place);
                    continue;
                }
                None => Diagnostic::error(format!("`{word}` is no token of the grammar"))
                    .maybe_help(did_you_mean(word, all().map(|it| grammar.name(it)))),
            };
            return Err(Exit(console.show(error.at(place), &sentence.sources)));
        }
        sentence.places.push(whole.part(end..end));
        Ok(sentence)
    }

    fn push(&mut self, token: Terminal, place: Span) {
        self.tokens.push(token);
        self.places.push(place);
    }

    fn fail(&self, position: usize, message: String, console: &mut Console) -> Exit {
        Exit(console.show(Diagnostic::error(message).at(self.places[position]), &self.sources))
    }

    fn shown(&self, position: usize) -> &str {
        self.tokens.get(position).map_or("end of the input", |&it| self.grammar.name(it))
    }

    fn explain(&self, Repair { detected, expected, edit, .. }: &Repair) -> Diagnostic {
        let spell = |tokens: &[Terminal]| self.grammar.spell(tokens.iter().copied());
        let Some(Edit { removed, inserted, .. }) = edit else {
            let expected = join_words(expected.iter().map(|&it| spell(&[it])), "or");
            let message = format!(
                "syntax error: unexpected {}, and no repair was found",
                self.shown(*detected)
            );
            return Diagnostic::error(message)
                .at(self.places[*detected])
                .note(format!("expected {expected}"));
        };
        let old = match &self.tokens[removed.clone()] {
            many if many.len() > 8 => format!("{} tokens", many.len()),
            few => spell(few),
        };
        let message = match (&old[..], &spell(inserted)[..]) {
            ("", new) => format!("syntax error: expected {new} here; it is inserted"),
            (old, "") => format!("syntax error: unexpected {old}; it is deleted"),
            (old, new) => format!("syntax error: {old} is replaced with {new}"),
        };
        Diagnostic::error(message).at(self.places[removed.start])
    }
}
