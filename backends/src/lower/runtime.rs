//! Reads the run-time system, and keeps track of the parts of it that are needed.

use super::statics::Pool;
use crate::mir::Operand;
use crate::object::Label;
use nanoc_core::{
    Diagnostic, ErrorFormat, Language, List, Name, Node, Program, Route, Severity, Symbol, fault,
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

/// The run-time system, which is read once.
pub fn source() -> Result<&'static Program, Diagnostic> {
    static SOURCE: OnceLock<Result<Program, Diagnostic>> = OnceLock::new();
    SOURCE.get_or_init(parse).as_ref().map_err(Diagnostic::clone)
}

fn parse() -> Result<Program, Diagnostic> {
    let low = Language::named("nanoc.low")?;
    let mut program = Program::new(low);
    let mut items = read(&mut program, inventory::iter::<OwnSource>.into_iter().map(|it| &it.0));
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
    program.root = program.add(Unit { items });
    if !program.has_errors()
        && Route::new(low, &[], 0)?.steps().iter().all(|step| step.run(&mut program, false))
    {
        return Ok(program);
    }
    let first = program.take_diagnostics().remove(0).render(program.sources(), ErrorFormat::Short);
    Err(Diagnostic::new(Severity::Bug, format!("the run-time system is wrong: {first}")))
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

pub struct Runtime<'a> {
    pub program: &'a Program,
    pub items: FxHashMap<Name, Node>,
    by_spelling: FxHashMap<&'static str, Node>,
    labels: FxHashMap<Node, Label>,
    primitives: FxHashMap<*const Primitive, Node>,
    /// The routines that have a label and no code yet.
    pub pending: Vec<(Node, Label)>,
    /// The values of the constants, and the addresses of the variables and buffers, met so far.
    pub globals: FxHashMap<Name, Operand>,
}

impl<'a> Runtime<'a> {
    pub fn new(program: &'a Program, pool: &mut Pool) -> Runtime<'a> {
        let items = program.read::<Unit>(program.root).items.into_iter();
        let items: FxHashMap<Name, Node> =
            items.map(|node| (program.read::<Item>(node).name, node)).collect();
        let by_spelling =
            items.iter().map(|(&name, &node)| (program.spelling(name).as_str(), node)).collect();
        let (labels, primitives, pending, globals) = Default::default();
        let mut runtime =
            Runtime { program, items, by_spelling, labels, primitives, pending, globals };
        let anchors = pool.anchors;
        for (name, label) in [
            ("stack_overflow", anchors.stack_overflow),
            ("allocate", anchors.allocate),
            ("collect", anchors.collect),
            ("remember", anchors.remember),
            ("start", anchors.start),
        ] {
            let routine = runtime.routine(name);
            runtime.labels.insert(routine, label);
            runtime.pending.push((routine, label));
        }
        runtime
    }

    pub fn routine(&self, name: &str) -> Node {
        self.by_spelling.get(name).copied().unwrap_or_else(|| {
            fault(format!(
                "the run-time system has no routine `{name}`; register a `RuntimeSource` with it"
            ))
        })
    }

    pub fn primitive(&mut self, primitive: &Primitive) -> Node {
        let known = self.primitives.get(&std::ptr::from_ref(primitive)).copied();
        known.unwrap_or_else(|| {
            let routine = self.routine(&format!("primitive_{}", primitive.name));
            *self.primitives.entry(primitive).or_insert(routine)
        })
    }

    /// The label of a routine, which will get code.
    pub fn label(&mut self, pool: &mut Pool, routine: Node) -> Label {
        *self.labels.entry(routine).or_insert_with(|| {
            let name = self.program.spelling(self.program.read::<Item>(routine).name);
            let label = pool.labels.named(&format!("runtime.{name}"));
            self.pending.push((routine, label));
            label
        })
    }
}
