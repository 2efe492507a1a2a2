//! Types in messages. They share their parts, so printing one in full could take for ever.

use super::unify::Clash;
use super::*;

/// How many parts of a type a message shows, and how many an answer to a question does.
const IN_MESSAGE: usize = 80;
const IN_ANSWER: usize = 10_000;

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
        let mut unknowns = Vec::new();
        let texts = [found, expected].map(|it| self.text(it, &mut unknowns, IN_MESSAGE));
        let message = format!("this has type `{}`, but `{}` is expected", texts[0], texts[1]);
        let mut error = self.error(node, message);
        match clash {
            Some(Clash::Circular) => error = error.note("a type cannot contain itself"),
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
        self.text(node, &mut Vec::new(), IN_MESSAGE)
    }

    /// Several types for one message, in which each unknown has one name.
    pub(crate) fn describe_all(&mut self, nodes: &[Node]) -> Vec<String> {
        let mut unknowns = Vec::new();
        nodes.iter().map(|&it| self.text(it, &mut unknowns, IN_MESSAGE)).collect()
    }

    /// The type of a variable. What was not generalised in it is shown as in OCaml.
    pub(crate) fn scheme_text(&mut self, node: Node) -> String {
        let mut count = 0;
        let marked = self.replacing(node, |cx, part| {
            (cx.is::<Unknown>(part) && !cx.is_polymorphic(part)).then(|| {
                count += 1;
                cx.add(Placeholder { spelling: format!("'_weak{count}").as_str().into() })
            })
        });
        self.text(marked, &mut Vec::new(), IN_ANSWER)
    }

    fn text(&mut self, node: Node, unknowns: &mut Vec<Node>, mut budget: usize) -> String {
        let written = self.write_out(node, unknowns, &mut budget);
        let language = self.language();
        self.set_language(language.in_usual_syntax());
        let text = self.excerpt(written, &TYPE, 100 * IN_ANSWER);
        self.set_language(language);
        text
    }

    fn write_out(&mut self, node: Node, unknowns: &mut Vec<Node>, budget: &mut usize) -> Node {
        let node = self.representative(node);
        let spelling = if *budget == 0 {
            "...".to_owned()
        } else if self.is::<Unknown>(node) {
            let number = unknowns.iter().position(|&it| it == node).unwrap_or(unknowns.len());
            unknowns.extend((number == unknowns.len()).then_some(node));
            let round = if number < 26 { String::new() } else { (number / 26).to_string() };
            format!("'{}{round}", char::from(b'a' + (number % 26) as u8))
        } else {
            *budget -= 1;
            return Program::map_children(self, node, |cx, part| {
                deep(|| cx.write_out(part, unknowns, budget))
            });
        };
        self.add(Placeholder { spelling: spelling.as_str().into() })
    }
}

impl Types {
    /// What `nanoc check --types` prints, if the program has been checked.
    pub fn summary(program: &mut Program) -> Option<String> {
        let mut cx = Checker::new(program);
        let Some(names) = cx.types.signature.take() else {
            return Some(format!(
                "- : {}\n",
                cx.text(cx.types.result?, &mut Vec::new(), IN_ANSWER)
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
            cx.text(found, &mut Vec::new(), IN_ANSWER)
        })
    }
}

#[cases(PRINT, typed)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        Placeholder { spelling } => {
            cx.phrase(&SIMPLE_TYPE, slot, &mut |cx| cx.token(spelling.as_str()))
        }
    }
}
