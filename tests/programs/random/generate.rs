//! Well-typed programs that end. An expression is drawn by its type and a size: from the forms of
//! that type, from those of every type, from the library, or as a call of a function in scope.

use super::forms::{self, Class, Form, Piece, SECTIONS, can_make, is_mutable, sections_of};
use super::library::{self, Call};
use super::tree::Tree;
use super::types::{Bindings, Type};
use fastrand::Rng;

/// Around the limits of the machines' immediate operands. All fit in 31 bits.
const LITERALS: [i32; 24] = [
    0,
    1,
    2,
    3,
    4,
    5,
    7,
    8,
    10,
    16,
    -1,
    -2,
    -4,
    -7,
    127,
    255,
    1000,
    16383,
    32767,
    -32769,
    65535,
    65536,
    (1 << 30) - 1,
    1 - (1 << 30),
];

/// The sizes of the expressions of one item.
const GLOBAL_SIZE: usize = 3;
const FUNCTION_SIZES: [usize; 4] = [4, 10, 20, 30];
const STEP_SIZE: usize = 22;

/// The most constructors in a type that a variable stands for.
const LARGEST_TYPE: usize = 5;

/// How often a form is drawn before something simpler has to do.
const ATTEMPTS: usize = 12;

/// Some data, some functions that are each called in two ways, and statements that use them.
pub fn program(seed: u64) -> Tree {
    let mut generator = Generator::new(seed);
    let mut items = Vec::new();
    for _ in 0..generator.random.usize(2..=4) {
        items.push(generator.item("global", GLOBAL_SIZE));
    }
    let globals = generator.scope.clone();
    for _ in 0..generator.random.usize(2..=3) {
        let size = generator.random.choice(FUNCTION_SIZES).unwrap();
        items.push(generator.item("definition", size));
    }
    for function in &generator.scope.clone()[globals.len()..] {
        let calls = [Arguments::Constant, Arguments::Unknown]
            .map(|arguments| generator.observed_call(function, arguments));
        items.push(generator.step(sequence(calls.into())));
    }
    for _ in 0..2 {
        // As a `unit` it can be shrunk to one of its own statements.
        let parts = generator.whole("statement", STEP_SIZE).parts().to_vec();
        items.push(generator.step(Tree::Expression(Type::named("unit"), parts)));
    }
    let globals = globals.iter().filter(|it| !it.name.starts_with('!'));
    let observations = globals.map(|it| generator.observed(&it.its_type, text(&it.name))).collect();
    items.push(generator.step(sequence(observations)));
    Tree::Program(items)
}

/// One call of the library, or nothing if its arguments cannot be made or its result observed.
pub fn step_that_calls(call: &Call, seed: u64) -> Option<Tree> {
    let mut generator = Generator::new(seed);
    let statement = (0..10 * ATTEMPTS).find_map(|_| generator.observed_library_call(call, 6))?;
    Some(generator.step(statement))
}

/// The first of the simplest expressions of a type.
pub fn simplest(wanted: &Type) -> Tree {
    Generator { takes_first: true, ..Generator::new(0) }.constant(wanted)
}

#[derive(Clone)]
struct Variable {
    name: String,
    its_type: Type,
}

/// What a function in scope is given.
#[derive(Clone, Copy)]
enum Arguments {
    Constant,
    /// Values that the optimiser cannot see.
    Unknown,
    OfSize(usize),
}

struct Generator {
    random: Rng,
    scope: Vec<Variable>,
    names: usize,
    takes_first: bool,
}

impl Generator {
    fn new(seed: u64) -> Generator {
        Generator { random: Rng::with_seed(seed), scope: Vec::new(), names: 0, takes_first: false }
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.random.u8(..100) < percent
    }

    fn weighted<T: Copy>(&mut self, choices: &[T], weight: fn(T) -> usize) -> Option<T> {
        let total: usize = choices.iter().map(|&it| weight(it)).sum();
        let (drawn, mut passed) = (self.random.usize(..total.max(1)), 0);
        choices.iter().copied().find(|&it| {
            passed += weight(it);
            passed > drawn
        })
    }

    /// One of the variables that pass a test, and more often a recent one.
    fn variable(&mut self, test: impl Fn(&Type) -> bool) -> Option<Variable> {
        let fitting: Vec<_> = self.scope.iter().filter(|it| test(&it.its_type)).collect();
        let mut draw = || self.random.usize(..fitting.len().max(1));
        fitting.get(draw().max(draw())).copied().cloned()
    }

    fn has_variable(&self, wanted: &Type) -> bool {
        self.scope.iter().any(|it| it.its_type == *wanted)
    }

    // Items

    /// One of the forms of a section, with nothing around it.
    fn whole(&mut self, section: &'static str, size: usize) -> Tree {
        loop {
            if let Some(tree) = self.own_form(&Type::named(section), size) {
                return tree;
            }
        }
    }

    fn item(&mut self, section: &'static str, size: usize) -> Tree {
        Tree::Item(self.whole(section, size).parts().to_vec())
    }

    /// Runs a statement and prints the checksum. Code at the top is compiled otherwise than a
    /// function is, so it is sometimes the one and sometimes the other.
    fn step(&mut self, statement: Tree) -> Tree {
        let (before, after) = match self.chance(50) {
            true => ("let () = step (fun () -> ", ")"),
            false => ("let () = report (try ", " with e -> see_exception e)"),
        };
        Tree::Item(vec![text(before), statement, text(after)])
    }

    // Expressions

    fn expression(&mut self, wanted: &Type, size: usize) -> Tree {
        if size == 0 || self.has_variable(wanted) && is_mutable(wanted) && self.chance(50) {
            return self.leaf(wanted);
        }
        let drawn = (0..ATTEMPTS).find_map(|_| self.compound(wanted, size));
        drawn.unwrap_or_else(|| self.leaf(wanted))
    }

    fn compound(&mut self, wanted: &Type, size: usize) -> Option<Tree> {
        match (self.random.u8(..100), wanted.head()) {
            (0..12, _) => {
                let function =
                    self.variable(|it| it.is_function() && it.signature().1 == wanted)?;
                let arguments = match self.random.u8(..5) {
                    0 => Arguments::Constant,
                    1 => Arguments::Unknown,
                    _ => Arguments::OfSize(size - 1),
                };
                Some(self.call(&function, arguments))
            }
            (12..28, Some("unit")) => {
                let call = self.random.choice(library::CALLS.iter())?;
                self.observed_library_call(call, size)
            }
            (12..36, _) => {
                let head = wanted.head().filter(|_| self.chance(75));
                let call = *self.random.choice(library::BY_RESULT.get(&head)?)?;
                let bindings = self.instantiate(&call.form, Some(wanted))?;
                Some(self.library_call(call, &bindings, size))
            }
            (36..54, _) if size > 2 && (!wanted.is_function() || self.chance(20)) => {
                let general = SECTIONS.iter().filter(|it| it.makes.head().is_none());
                let forms: Vec<&Form> = general.flat_map(|it| &it.others).collect();
                let form = self.weighted(&forms, |it| it.weight)?;
                let bindings = self.instantiate(form, None)?;
                Some(self.fill(form, wanted, &bindings, size))
            }
            _ => self.own_form(wanted, size),
        }
    }

    fn own_form(&mut self, wanted: &Type, size: usize) -> Option<Tree> {
        let forms: Vec<&Form> = sections_of(wanted).flat_map(|it| &it.others).collect();
        let form = self.weighted(&forms, |it| it.weight)?;
        let bindings = self.instantiate(form, Some(wanted))?;
        if wanted.head() == Some("unit")
            && self.changes_nameless(form, &bindings)
            && self.chance(90)
        {
            return None;
        }
        Some(self.fill(form, wanted, &bindings, size))
    }

    /// Whether a statement would change a value that nothing else can see.
    fn changes_nameless(&self, statement: &Form, bindings: &Bindings) -> bool {
        statement.pieces.iter().any(|piece| {
            let Piece::Leaf(Some(open)) = piece else { return false };
            let its_type = open.with(bindings);
            is_mutable(&its_type) && !self.has_variable(&its_type)
        })
    }

    fn leaf(&mut self, wanted: &Type) -> Tree {
        match self.variable(|it| it == wanted).filter(|_| self.chance(80)) {
            Some(variable) => Tree::Expression(wanted.clone(), vec![Tree::Text(variable.name)]),
            None => self.simple(wanted),
        }
    }

    /// One of the simplest forms, whose own parts may be variables.
    fn simple(&mut self, wanted: &Type) -> Tree {
        let forms: Vec<&Form> = match wanted {
            Type::Named("observer", observed) => {
                sections_of(&observed[0]).filter_map(|it| it.observer.as_ref()).collect()
            }
            _ => sections_of(wanted).flat_map(|it| &it.simplest).collect(),
        };
        let form = if self.takes_first { forms.first() } else { self.random.choice(&forms) };
        let form = *form.unwrap_or_else(|| panic!("forms.txt has no simplest `{wanted}`"));
        let mut bindings = Bindings::new();
        form.makes.matches(wanted, &mut bindings);
        self.fill(form, wanted, &bindings, 0)
    }

    fn constant(&mut self, wanted: &Type) -> Tree {
        let scope = std::mem::take(&mut self.scope);
        let constant = self.simple(wanted);
        self.scope = scope;
        constant
    }

    /// A statement that folds a value into the checksum.
    fn observed(&mut self, its_type: &Type, value: Tree) -> Tree {
        let observer = self.simple(&forms::observer(its_type.clone()));
        Tree::Expression(Type::named("unit"), vec![observer, text(" "), value])
    }

    // Calls

    fn call(&mut self, function: &Variable, arguments: Arguments) -> Tree {
        let (parameters, result) = function.its_type.signature();
        let mut parts = vec![text(&function.name)];
        for parameter in &parameters {
            let (label, wanted) = match parameter {
                Type::Labelled(label, _) if label.starts_with('?') && self.chance(50) => continue,
                Type::Labelled(label, inner) => {
                    (format!(" ~{}:", label.trim_start_matches('?')), &**inner)
                }
                _ => (" ".to_owned(), *parameter),
            };
            let argument = match arguments {
                Arguments::Constant => self.constant(wanted),
                Arguments::Unknown => {
                    let hidden = vec![text("Sys.opaque_identity "), self.leaf(wanted)];
                    Tree::Expression(wanted.clone(), hidden)
                }
                Arguments::OfSize(size) => self.expression(wanted, size / parameters.len()),
            };
            parts.extend([Tree::Text(label), argument]);
        }
        Tree::Expression(result.clone(), parts)
    }

    fn observed_call(&mut self, function: &Variable, arguments: Arguments) -> Tree {
        let call = self.call(function, arguments);
        self.observed(function.its_type.signature().1, call)
    }

    fn library_call(&mut self, call: &Call, bindings: &Bindings, size: usize) -> Tree {
        let result = call.form.makes.with(bindings);
        let mut tree = self.fill(&call.form, &result, bindings, size);
        if let Some(limit) = sections_of(&result).find_map(|it| it.limit).filter(|_| call.may_grow)
        {
            tree = Tree::Expression(result.clone(), vec![text(limit), text(" "), tree]);
        }
        // An exception that is not handled here skips the rest of the step.
        if call.may_raise && self.chance(85) {
            let handler = text(" with e -> see_exception e; ");
            let parts = vec![text("try "), tree, handler, self.leaf(&result)];
            tree = Tree::Expression(result, parts);
        }
        tree
    }

    fn observed_library_call(&mut self, call: &Call, size: usize) -> Option<Tree> {
        let bindings = self.instantiate(&call.form, None)?;
        let bindings = self.complete(&call.form.makes, bindings);
        let result = call.form.makes.with(&bindings);
        can_make(&forms::observer(result.clone())).then(|| {
            let value = self.library_call(call, &bindings, size);
            self.observed(&result, value)
        })
    }

    // Types

    /// Chooses types for the variables of a form, so that it makes what is wanted.
    fn instantiate(&mut self, form: &Form, wanted: Option<&Type>) -> Option<Bindings> {
        let mut bindings = Bindings::new();
        if wanted.is_some_and(|it| !form.makes.matches(it, &mut bindings)) {
            return None;
        }
        // The last argument is most often the data, which should be some that the program has.
        let types: Vec<&Type> = form.types().collect();
        for open in types.iter().rev() {
            // A bare variable fits anything, and would nearly always get the counter of a loop.
            let percent = if open.head().is_some() { 70 } else { 15 };
            if open.with(&bindings).first_variable().is_some() && self.chance(percent) {
                let fits = |its_type: &Type| {
                    let mut more = bindings.clone();
                    open.matches(its_type, &mut more) && forms::are_allowed(&more)
                };
                if let Some(variable) = self.variable(fits) {
                    open.matches(&variable.its_type, &mut bindings);
                }
            }
        }
        for open in &types {
            bindings = self.complete(open, bindings);
        }
        let is_usable = bindings.iter().all(|it| it.1.count(&|_| true) <= LARGEST_TYPE)
            && forms::are_allowed(&bindings)
            && types.iter().all(|it| can_make(&it.with(&bindings)));
        is_usable.then_some(bindings)
    }

    /// Draws a type for each variable that has none yet.
    fn complete(&mut self, open: &Type, mut bindings: Bindings) -> Bindings {
        while let Some(name) = open.with(&bindings).first_variable() {
            bindings.push((name, self.some_type(Class::of_variable(name), 2)));
        }
        bindings
    }

    fn some_type(&mut self, class: Class, depth: usize) -> Type {
        let sections: Vec<_> = (SECTIONS.iter())
            .filter(|it| it.class.is_some_and(|own| own <= class))
            .filter(|it| depth > 0 || it.makes.first_variable().is_none())
            .collect();
        let open = &self.weighted(&sections, |it| it.weight).unwrap().makes;
        let mut bindings = Bindings::new();
        while let Some(name) = open.with(&bindings).first_variable() {
            let class = class.min(Class::of_variable(name));
            let depth = if self.chance(25) { depth - 1 } else { 0 };
            bindings.push((name, self.some_type(class, depth)));
        }
        open.with(&bindings)
    }

    // Forms

    fn fill(&mut self, form: &Form, own: &Type, bindings: &Bindings, size: usize) -> Tree {
        let type_of = |it: &Option<Type>| it.as_ref().map_or(own.clone(), |it| it.with(bindings));
        let holes = form.pieces.iter().filter_map(|piece| match piece {
            Piece::Expression(it) => Some(type_of(it)),
            _ => None,
        });
        let mut sizes = self.share(size.saturating_sub(1), holes.collect()).into_iter();

        let mut parts = Vec::new();
        let mut names = Vec::new();
        let mut waiting = Vec::new();
        let mut globals = Vec::new();
        let mut scope_starts = Vec::new();
        for piece in &form.pieces {
            match piece {
                Piece::Text(words) => parts.push(text(words)),
                Piece::Literal => parts.push(match self.random.choice(LITERALS).unwrap() {
                    negative @ ..0 => Tree::Text(format!("({negative})")),
                    other => Tree::Text(other.to_string()),
                }),
                Piece::Expression(it) => {
                    parts.push(self.expression(&type_of(it), sizes.next().unwrap()));
                }
                Piece::Leaf(it) => parts.push(self.leaf(&type_of(it))),
                Piece::Binder(it) | Piece::GlobalBinder(it) => {
                    let variable = self.fresh(it.with(bindings));
                    parts.push(text(&variable.name));
                    names.push(variable.name.clone());
                    let is_global = matches!(piece, Piece::GlobalBinder(_));
                    if is_global { &mut globals } else { &mut waiting }.push(variable);
                }
                Piece::Bound(index) => parts.push(text(&names[*index])),
                Piece::Annotation(it) => parts.push(Tree::Text(it.with(bindings).to_string())),
                Piece::OpenScope => {
                    scope_starts.push(self.scope.len());
                    waiting.drain(..).for_each(|it| self.bind(it));
                }
                Piece::CloseScope => self.scope.truncate(scope_starts.pop().unwrap()),
            }
        }
        globals.into_iter().for_each(|it| self.bind(it));
        Tree::Expression(own.clone(), parts)
    }

    /// Shares a size out at random, with most of it for the bodies of loops and functions.
    fn share(&mut self, size: usize, holes: Vec<Type>) -> Vec<usize> {
        let weight = |hole: &Type| match hole.head() {
            Some("small") => 1,
            Some("unit" | "->") => 12,
            _ => 4,
        };
        let holes: Vec<(usize, usize)> = holes.iter().map(weight).enumerate().collect();
        let mut sizes = vec![0; holes.len()];
        for _ in 0..size {
            if let Some((index, _)) = self.weighted(&holes, |it| it.1) {
                sizes[index] += 1;
            }
        }
        sizes
    }

    fn fresh(&mut self, its_type: Type) -> Variable {
        let stem = match its_type.head().unwrap() {
            "->" => "f".to_owned(),
            "*" => "tuple".to_owned(),
            name => name.trim_end_matches(".t").replace('.', "_").to_lowercase(),
        };
        self.names += 1;
        Variable { name: format!("{stem}_{}", self.names), its_type }
    }

    /// The contents of a reference count as a variable too.
    fn bind(&mut self, variable: Variable) {
        if let Type::Named("ref", contents) = &variable.its_type
            && !contents[0].is_function()
        {
            let name = format!("!{}", variable.name);
            self.scope.push(Variable { name, its_type: contents[0].clone() });
        }
        self.scope.push(variable);
    }
}

fn sequence(statements: Vec<Tree>) -> Tree {
    let parts = statements.into_iter().flat_map(|it| [text("; "), it]).skip(1);
    Tree::Expression(Type::named("unit"), parts.collect())
}

fn text(words: &str) -> Tree {
    Tree::Text(words.to_owned())
}
