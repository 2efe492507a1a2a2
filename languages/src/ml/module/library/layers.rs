//! The `definitions` of layers. Each layer has a module of its own, which no path leads to. It is
//! open in the templates and the definitions of that layer and of those that extend it. A program
//! sees what is exported, if its language has the layer.

use super::surroundings::Surroundings;
use super::*;
use nanoc_core::support::{Layer, Librarian};
use nanoc_core::{Directory, Fault};
use std::sync::Arc;

#[derive(Clone)]
pub(super) struct Addition {
    layer: &'static Layer,
    module: Name,
    exported: Vec<Name>,
}

/// The fact of what was wrong, when the library turns out to be broken.
#[derive(Clone)]
pub(super) struct Mistake(pub Diagnostic);

/// The library, with some more names before it.
#[derive(Debug)]
struct Extended {
    /// The latest first.
    added: Vec<Name>,
    reach: Reach,
}

inventory::submit!(Librarian(around_templates));

fn around_templates(program: &mut Program, owner: &'static Language) -> Option<Arc<dyn Directory>> {
    program.language().includes("module").then_some(())?;
    if program.fact::<Library>().is_none() {
        open(program);
    }
    let modules = additions(program, owner).into_iter().map(|it| it.module);
    let added =
        modules.collect::<Vec<_>>().into_iter().flat_map(|it| structure::contents(program, it));
    Some(Arc::new(Extended {
        added: added.collect::<Vec<_>>().into_iter().rev().collect(),
        reach: Reach::Extension,
    }))
}

pub fn around_program(program: &mut Program) -> Arc<dyn Directory> {
    let exported = additions(program, program.language()).into_iter().flat_map(|it| it.exported);
    Arc::new(Extended { added: exported.rev().collect(), reach: Reach::Program })
}

/// Those of the layers of a language, ancestors first.
fn additions(program: &mut Program, language: &'static Language) -> Vec<Addition> {
    let layers = language.active_layers().into_iter().filter(|it| !it.definitions.is_empty());
    layers.map(|layer| addition(program, layer)).collect()
}

fn addition(program: &mut Program, layer: &'static Layer) -> Addition {
    if let Some(known) = library(program).layers.iter().find(|it| std::ptr::eq(it.layer, layer)) {
        return known.clone();
    }
    let parents =
        Language::named(&layer.parents.join("+")).map(|it| it.active_layers()).unwrap_or_default();
    let ancestors =
        parents.into_iter().filter(|&it| !it.definitions.is_empty() && !std::ptr::eq(it, layer));
    let opened: Vec<Name> = ancestors.map(|it| addition(program, it).module).collect();
    let (mut items, mut exported) = (Vec::new(), Vec::new());
    for definitions in layer.definitions {
        let own = read(program, &[(&source_name(definitions.site), definitions.text)]);
        exported.extend(
            own.iter().flat_map(|&it| program.exports(it)).filter(|_| definitions.is_public),
        );
        items.extend(own);
    }
    let origin = std::mem::take(&mut program.origin);
    let module = program.fresh(MODULES.spell(&module_of(&layer.name.replace('-', "_"))));
    program.origin = origin;
    program.set_member(module, true);
    library_mut(program).units.insert(
        module,
        Unit { role: Role::Layer, own: None, items: items.clone(), implementation: None },
    );
    postponed::read_unit(
        program,
        Builder::new(module),
        &[(&items, Side::Module)],
        (Reach::Extension, &opened),
    );
    let addition = Addition { layer, module, exported };
    library_mut(program).layers.push(addition.clone());
    addition
}

fn source_name(site: nanoc_core::Site) -> String {
    format!("the definitions at {site}")
}

impl Extended {
    fn own(&self, program: &Program, module: Option<Name>, spelling: Symbol) -> List<Name> {
        self.added
            .iter()
            .copied()
            .filter(|&it| module.is_none() && program.spelling(it) == spelling)
            .collect()
    }
}

impl Directory for Extended {
    fn find(&self, program: &mut Program, module: Option<Name>, spelling: Symbol) -> List<Name> {
        let mut found = self.own(program, module, spelling);
        found.extend(match module {
            None => Surroundings(None).find_around(program, spelling, self.reach),
            Some(_) => Surroundings(None).find(program, module, spelling),
        });
        found
    }

    fn peek(&self, program: &Program, module: Option<Name>, spelling: Symbol) -> Option<Name> {
        let own = self.own(program, module, spelling).first().copied();
        own.or_else(|| Surroundings(None).peek(program, module, spelling))
    }

    fn spellings(&self, program: &mut Program, module: Option<Name>) -> Vec<Symbol> {
        let mut all = Surroundings(None).spellings(program, module);
        all.extend(self.added.iter().filter(|_| module.is_none()).map(|&it| program.spelling(it)));
        all
    }

    fn obstacle(&self, program: &mut Program, module: Name) -> Option<&'static str> {
        Surroundings(None).obstacle(program, module)
    }

    fn refusal(
        &self,
        program: &mut Program,
        module: Option<Name>,
        in_scope: &[Name],
        spelling: Symbol,
    ) -> Option<Diagnostic> {
        absent_member(program, module, in_scope, spelling)
    }
}

/// Checks all the definitions of a layer, which a compilation does only as it needs them.
pub fn try_definitions(layer: &'static Layer) -> Result<(), Diagnostic> {
    let (language, Some(first)) = (Language::named(layer.name)?, layer.definitions.first()) else {
        return Ok(());
    };
    if language.library().is_none() {
        let error =
            Diagnostic::error("definitions are for a library, and this layer's language has none");
        return Err(error.help("make `minicaml` a parent").in_file(first.site));
    }
    let mut program = Program::new(language.linked());
    let outcome = Fault::catch(|| {
        open(&mut program);
        let module = addition(&mut program, layer).module;
        let (items, mut cx) =
            (library(&program).units[&module].items.clone(), Checker::new(&mut program));
        items
            .into_iter()
            .try_for_each(|item| if check_item(&mut cx, item) { Ok(()) } else { cx.items(&[item]) })
    });
    let recorded =
        |Fault(why)| program.fact::<Mistake>().map_or(Diagnostic::error(why), |it| it.0.clone());
    outcome.map_err(recorded).and_then(|it| it).map_err(|error| {
        let (sources, span) = (program.sources(), error.span());
        let file = sources.position(span).map(|it| it.file);
        let own = layer
            .definitions
            .iter()
            .find(|it| Some(source_name(it.site).as_str()) == file)
            .unwrap_or(first);
        let end = own.text.len().saturating_sub(sources.after(span).map_or(0, |it| it.0.len()));
        let bytes = end.saturating_sub(span.range().len())..end;
        error.at(Default::default()).in_file(own.site.within(own.text, bytes))
    })
}
