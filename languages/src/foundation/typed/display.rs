//! Types in messages. They share their parts, so printing one in full could take for ever.

use super::unify::Clash;
use super::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// How many parts of a type a message shows, and how many an answer to a question does.
const IN_MESSAGE: usize = 80;
const IN_ANSWER: usize = 10_000;

type Outlining = fn(&mut Checker, Node, Option<Symbol>) -> Node;
type Opening = fn(&mut Checker, Node) -> Option<Node>;

/// A type in the form in which it is written, with the same parts. If it is a long row, only the labels
/// near the given one need be there. By default it is the type itself.
pub static OUTLINE: Operator<Outlining> =
    Operator::<Outlining>::new("outline", "typed", Type::class).with_default(|_, node, _| node);

/// What stands for the labels that a type may still gain or lose, if it is such a row. Two types with
/// the same one are the same. By default there is none.
pub static ROW_VARIABLE: Operator<Opening> =
    Operator::<Opening>::new("row-variable", "typed", Type::class).with_default(|_, _| None);

/// The state of one text, which may have several types.
#[derive(Default)]
struct Naming {
    /// The unknowns and the aliases, in the order of their names.
    named: Vec<Node>,
    /// The types that need an alias.
    repeated: FxHashSet<Node>,
    /// Those of them that have been written out.
    written: FxHashSet<Node>,
    focus: Option<Symbol>,
}

impl Naming {
    fn spelling(&mut self, node: Node) -> Symbol {
        let number = self.named.iter().position(|&it| it == node).unwrap_or(self.named.len());
        self.named.extend((number == self.named.len()).then_some(node));
        let round = if number < 26 { String::new() } else { (number / 26).to_string() };
        format!("'{}{round}", char::from(b'a' + (number % 26) as u8)).as_str().into()
    }
}

impl Checker<'_> {
    /// Unifies the type found for a node with the expected one, or says why not.
    pub fn agree(&mut self, node: Node, found: Node, expected: Node) -> Result<(), Diagnostic> {
        if self.unify(found, expected) {
            return Ok(());
        }
        let clash = self.types.clash.take();
        let [is_function, wants_function] = [found, expected].map(|it| {
            let it = self.find(it);
            self.is::<Arrow>(it)
        });
        let focus = if let Some(Clash::Said(_, label)) = clash { label } else { None };
        let mut unknowns = Naming { focus, ..Naming::default() };
        let texts = [found, expected].map(|it| self.text(it, &mut unknowns, IN_MESSAGE));
        let message = format!("this has type `{}`, but `{}` is expected", texts[0], texts[1]);
        let mut error = self.error(node, message);
        match clash {
            Some(Clash::Circular) => error = error.note("a type cannot contain itself"),
            Some(Clash::Said(reason, _)) => error = error.note(reason.as_str()),
            Some(Clash::Escape(inner)) => {
                let inner = self.text(inner, &mut unknowns, IN_MESSAGE);
                error = error.note(format!("the type `{inner}` would leave its scope"));
            }
            Some(Clash::Difference(parts)) => {
                // Abbreviations, or the limit on its length, may keep a text from showing them.
                let [one, other] = parts.map(|it| self.text(it, &mut unknowns, IN_MESSAGE));
                if !texts[0].contains(&one) || !texts[1].contains(&other) {
                    error = error.note(format!("they differ in `{one}` and `{other}`"));
                }
                if is_function && !wants_function {
                    error = error.help("this is a function: is an argument missing?");
                }
            }
            None => {}
        }
        Err(error)
    }

    /// A type as a message shows it.
    pub fn describe(&mut self, node: Node) -> String {
        self.text(node, &mut Naming::default(), IN_MESSAGE)
    }

    /// Several types for one message, in which each unknown has one name.
    pub(crate) fn describe_all(&mut self, nodes: &[Node]) -> Vec<String> {
        let mut unknowns = Naming::default();
        nodes.iter().map(|&it| self.text(it, &mut unknowns, IN_MESSAGE)).collect()
    }

    /// The type of a variable. What was not generalised in it is shown as in OCaml.
    pub(crate) fn scheme_text(&mut self, node: Node) -> String {
        // The unknowns of a row are not written.
        let (mut count, mut hidden) = (0, FxHashSet::default());
        self.each_part(node, |cx, part| {
            let is_row = GUARDS.case(cx, part)(cx, part);
            hidden.extend(
                cx.children(part).last().filter(|_| is_row).map(|&it| cx.representative(it)),
            );
            true
        });
        let marked = self.replacing(node, |cx, part| {
            (cx.is::<Unknown>(part) && !cx.is_polymorphic(part) && !hidden.contains(&part)).then(
                || {
                    count += 1;
                    cx.add(Placeholder { spelling: format!("'_weak{count}").as_str().into() })
                },
            )
        });
        self.text(marked, &mut Naming::default(), IN_ANSWER)
    }

    fn text(&mut self, node: Node, unknowns: &mut Naming, mut budget: usize) -> String {
        self.find_repeated(node, &mut Default::default(), &mut unknowns.repeated);
        let written = self.write_out(node, unknowns, &mut budget);
        let language = self.language();
        self.set_language(language.in_usual_syntax());
        let text = self.excerpt(written, &TYPE, 100 * IN_ANSWER);
        self.set_language(language);
        text
    }

    /// What tells a type from others: for a row, its variable.
    fn identity(&mut self, node: Node) -> (Node, bool) {
        let variable = ROW_VARIABLE.case(self, node)(self, node);
        (variable.unwrap_or(node), variable.is_some())
    }

    /// Finds the types that contain themselves, and the open rows that occur twice. `seen` says of
    /// each whether it has been left.
    fn find_repeated(
        &mut self,
        node: Node,
        seen: &mut FxHashMap<Node, bool>,
        repeated: &mut FxHashSet<Node>,
    ) {
        let node = self.representative(node);
        let (key, is_open) = self.identity(node);
        match seen.get(&key) {
            Some(&is_left) => repeated.extend((is_open || !is_left).then_some(key)),
            None => {
                seen.insert(key, false);
                let outline = OUTLINE.case(self, node)(self, node, None);
                self.children(outline)
                    .into_iter()
                    .for_each(|it| deep(|| self.find_repeated(it, seen, repeated)));
                seen.insert(key, true);
            }
        }
    }

    fn write_out(&mut self, node: Node, naming: &mut Naming, budget: &mut usize) -> Node {
        let node = self.representative(node);
        let (key, _) = self.identity(node);
        let is_variable = self.is::<Unknown>(node)
            || naming.repeated.contains(&node) && self.children(node).is_empty();
        if *budget == 0 {
            return self.add(Placeholder { spelling: "...".into() });
        } else if is_variable || naming.written.contains(&key) {
            return self.add(Placeholder { spelling: naming.spelling(key) });
        }
        *budget -= 1;
        let alias = naming.repeated.contains(&key).then(|| naming.spelling(key));
        naming.written.extend(alias.map(|_| key));
        let outline = OUTLINE.case(self, node)(self, node, naming.focus);
        let inner = Program::map_children(self, outline, |cx, part| {
            deep(|| cx.write_out(part, naming, budget))
        });
        alias.map_or(inner, |spelling| self.add(Aliased { inner, spelling }))
    }
}

impl Types {
    /// What `nanoc check --types` prints, if the program has been checked.
    pub fn summary(program: &mut Program) -> Option<String> {
        let mut cx = Checker::new(program);
        let Some(names) = cx.types.signature.take() else {
            return Some(format!(
                "- : {}\n",
                cx.text(cx.types.result?, &mut Naming::default(), IN_ANSWER)
            ));
        };
        let line = |name| {
            let (text, its_type) = (cx.program.text(name), cx.scheme(name));
            let text = Types::variable_text(text);
            format!("val {text} : {}\n", cx.scheme_text(its_type))
        };
        Some(names.into_iter().map(line).collect())
    }

    /// An operator is in brackets.
    pub(crate) fn variable_text(text: &str) -> String {
        let is_word = text.chars().all(|it| it.is_alphanumeric() || "_'".contains(it));
        let is_infix = ["mod", "land", "lor", "lxor", "lsl", "lsr", "asr", "or"].contains(&text);
        if is_word && !is_infix { text.to_owned() } else { format!("( {text} )") }
    }

    /// The type of a variable, or with none that of the whole program, if it has been checked.
    /// The program must still be in its typed language.
    pub fn describe(program: &mut Program, variable: Option<Name>) -> Option<String> {
        let mut cx = Checker::new(program);
        variable.filter(|&it| cx.types.declared(it).is_none()).inspect(|&it| cx.ask_for(it));
        let found = variable.map_or(cx.types.result, |name| cx.types.declared(name))?;
        Some(if variable.is_some() {
            cx.scheme_text(found)
        } else {
            cx.text(found, &mut Naming::default(), IN_ANSWER)
        })
    }
}

#[cases(PRINT, typed)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        Placeholder { spelling } => {
            cx.phrase(&SIMPLE_TYPE, slot, &mut |cx| cx.token(spelling.as_str()))
        }
        Aliased { inner, spelling } => cx.phrase(&SIMPLE_TYPE, slot, &mut |cx| {
            cx.token("(");
            cx.print(inner, cx.slot(&TYPE));
            ["as", spelling.as_str(), ")"].into_iter().for_each(|it| cx.token(it));
        }),
    }
}
