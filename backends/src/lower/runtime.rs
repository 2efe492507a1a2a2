//! Reads the run-time system, and keeps track of the parts of it that are needed.
//!
//! Its files refer to each other by spellings, so one that few programs need is read only when a
//! program reaches it. They are all read and checked together if an extension adds to them.

use super::statics::Pool;
use crate::mir::Operand;
use crate::object::Label;
use nanoc_core::{
    Diagnostic, ErrorFormat, Language, List, Node, Program, Route, Severity, Symbol, fault,
};
use nanoc_languages::base::Primitive;
use nanoc_languages::low::{Item, Unit};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::OnceLock;

/// A file of the run-time system, in the language `low`. All registered files share one scope. If
/// one defines a name that nanoc's own files have too, they each keep their own.
///
/// The machine form of a primitive `%name` is the routine `primitive_name`. It gets the operands,
/// which have been checked, and after them a site to blame if the primitive is partial. Floats come and
/// go unboxed, so a routine that has any must be `inline`.
pub struct RuntimeSource {
    /// What messages call it.
    pub name: &'static str,
    /// Its text.
    pub text: &'static str,
}

inventory::collect!(RuntimeSource);

/// One of nanoc's own files.
#[doc(hidden)]
pub struct OwnSource(pub RuntimeSource);

inventory::collect!(OwnSource);

/// One of nanoc's own files that few programs need. Each of its definitions starts a line.
#[doc(hidden)]
pub struct RareSource(pub RuntimeSource);

inventory::collect!(RareSource);

/// A definition at the top level of a file.
#[derive(Clone, Copy)]
pub struct Definition {
    pub program: &'static Program,
    pub node: Node,
}

impl Definition {
    pub fn spelling(self) -> Symbol {
        self.program.spelling(self.program.read::<Item>(self.node).name)
    }
}

/// Some files that have been read.
pub struct Part {
    program: Program,
    items: FxHashMap<Symbol, Node>,
}

impl Part {
    fn new(mut program: Program, items: &[Node]) -> Result<Part, Diagnostic> {
        if program.has_errors() {
            let first = program.take_diagnostics().remove(0);
            let first = first.render(program.sources(), ErrorFormat::Short);
            let message = format!("the run-time system is wrong: {first}");
            return Err(Diagnostic::new(Severity::Bug, message));
        }
        let spelling = |&node: &Node| program.spelling(program.read::<Item>(node).name);
        let items = items.iter().map(|node| (spelling(node), *node)).collect();
        Ok(Part { program, items })
    }

    fn read<'a>(sources: impl Iterator<Item = &'a RuntimeSource>) -> Result<Part, Diagnostic> {
        let mut program = Program::new(Language::named("nanoc.low")?);
        let items = read(&mut program, sources);
        Part::new(program, &items)
    }

    fn find(&'static self, spelling: Symbol) -> Option<Definition> {
        self.items.get(&spelling).map(|&node| Definition { program: &self.program, node })
    }
}

/// The run-time system.
pub struct Source {
    common: Part,
    rare: Vec<(&'static RuntimeSource, OnceLock<Part>)>,
    /// For each name that a rare file defines, the position of that file.
    homes: FxHashMap<&'static str, usize>,
}

impl Source {
    fn find(&'static self, spelling: Symbol) -> Option<Definition> {
        self.common.find(spelling).or_else(|| {
            let (source, part) = &self.rare[*self.homes.get(spelling.as_str())?];
            let read = || Part::read([*source].into_iter());
            part.get_or_init(|| read().unwrap_or_else(|it| fault(it.to_string()))).find(spelling)
        })
    }
}

/// The run-time system, whose common part is read once.
pub fn source() -> Result<&'static Source, Diagnostic> {
    static SOURCE: OnceLock<Result<Source, Diagnostic>> = OnceLock::new();
    SOURCE.get_or_init(open).as_ref().map_err(Diagnostic::clone)
}

fn open() -> Result<Source, Diagnostic> {
    let own = inventory::iter::<OwnSource>.into_iter().map(|it| &it.0);
    let rare = inventory::iter::<RareSource>.into_iter().map(|it| &it.0);
    if inventory::iter::<RuntimeSource>.into_iter().next().is_some() {
        let common = with_extensions(own.chain(rare))?;
        return Ok(Source { common, rare: Vec::new(), homes: FxHashMap::default() });
    }
    let rare: Vec<_> = rare.map(|source| (source, OnceLock::new())).collect();
    let mut homes = FxHashMap::default();
    for (position, (source, _)) in rare.iter().enumerate() {
        homes.extend(source.text.lines().filter_map(defined_by).map(|name| (name, position)));
    }
    Ok(Source { common: Part::read(own)?, rare, homes })
}

/// The name of the definition that starts a line.
fn defined_by(line: &str) -> Option<&str> {
    const KEYWORDS: [&str; 6] =
        ["function", "inline", "constant", "variable", "buffer", "external"];
    let mut words = line.split([' ', '(']);
    words.next().filter(|first| KEYWORDS.contains(first)).and_then(|_| words.next())
}

fn with_extensions<'a>(own: impl Iterator<Item = &'a RuntimeSource>) -> Result<Part, Diagnostic> {
    let low = Language::named("nanoc.low")?;
    let mut program = Program::new(low);
    let mut items = read(&mut program, own);
    let first_name = program.name_count();
    let added = read(&mut program, inventory::iter::<RuntimeSource>.into_iter());
    let defined = |items: &[Node]| -> FxHashSet<Symbol> {
        items.iter().map(|&it| program.spelling(program.read::<Item>(it).name)).collect()
    };
    let clashing = &defined(&items) & &defined(&added);
    for name in program.names_from(first_name) {
        let spelling = program.spelling(name);
        if clashing.contains(&spelling) {
            program.respell(name, format!("extension.{spelling}").as_str());
        }
    }
    items.extend(added);
    program.root = program.add(Unit { items: items.clone() });
    if !program.has_errors() {
        _ = Route::new(low, &[], 0)?.steps().iter().all(|step| step.run(&mut program, false));
    }
    Part::new(program, &items)
}

/// The items of some files.
fn read<'a>(program: &mut Program, sources: impl Iterator<Item = &'a RuntimeSource>) -> List<Node> {
    let mut sources: Vec<&RuntimeSource> = sources.collect();
    sources.sort_by_key(|source| (source.name, source.text));
    let mut items = List::new();
    for source in sources {
        match program.parse(source.name, source.text) {
            Ok(()) => items.extend(program.read::<Unit>(program.root).items),
            Err(error) => program.report(error),
        }
    }
    items
}

pub struct Runtime {
    source: &'static Source,
    labels: FxHashMap<Symbol, Label>,
    routines: FxHashMap<&'static str, Definition>,
    primitives: FxHashMap<*const Primitive, Definition>,
    /// The routines that have a label and no code yet.
    pub pending: Vec<(Definition, Label)>,
    /// The values of the constants, and the addresses of the variables and buffers, met so far.
    pub globals: FxHashMap<Symbol, Operand>,
}

impl Runtime {
    pub fn new(source: &'static Source, pool: &mut Pool) -> Runtime {
        let (labels, routines, primitives, pending, globals) = Default::default();
        let mut runtime = Runtime { source, labels, routines, primitives, pending, globals };
        let anchors = pool.anchors;
        for (name, label) in [
            ("stack_overflow", anchors.stack_overflow),
            ("allocate", anchors.allocate),
            ("collect", anchors.collect),
            ("remember", anchors.remember),
            ("start", anchors.start),
        ] {
            let routine = runtime.routine(name);
            runtime.labels.insert(routine.spelling(), label);
            runtime.pending.push((routine, label));
        }
        runtime
    }

    pub fn definition(&self, name: Symbol) -> Definition {
        self.source.find(name).unwrap_or_else(|| {
            fault(format!(
                "the run-time system has no routine `{name}`; register a `RuntimeSource` with it"
            ))
        })
    }

    pub fn routine(&mut self, name: &str) -> Definition {
        self.routines.get(name).copied().unwrap_or_else(|| {
            let routine = self.definition(name.into());
            *self.routines.entry(routine.spelling().as_str()).or_insert(routine)
        })
    }

    pub fn primitive(&mut self, primitive: &Primitive) -> Definition {
        let known = self.primitives.get(&std::ptr::from_ref(primitive)).copied();
        known.unwrap_or_else(|| {
            let routine = self.routine(&format!("primitive_{}", primitive.name));
            *self.primitives.entry(primitive).or_insert(routine)
        })
    }

    /// The label of a routine, which will get code.
    pub fn label(&mut self, pool: &mut Pool, routine: Definition) -> Label {
        *self.labels.entry(routine.spelling()).or_insert_with_key(|name| {
            let label = pool.labels.named(&format!("runtime.{name}"));
            self.pending.push((routine, label));
            label
        })
    }
}
