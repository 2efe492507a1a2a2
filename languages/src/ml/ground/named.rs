//! Types that have names. An abbreviation is replaced by what it stands for as it is read.

use super::*;
use crate::typed::{ELABORATE, PRODUCT_TYPE, Placeholder};
use crate::typedpair::Product;
use nanoc_core::count;
use rustc_hash::FxHashMap;

/// The fact of what has been declared.
#[derive(Clone, Default)]
pub struct Declarations {
    pub(crate) types: FxHashMap<Name, TypeInfo>,
    /// The first name that the library gives each spelling.
    pub(crate) predefined: FxHashMap<Symbol, Name>,
    /// For each type of a signature, the one that implements it, and the seal that hides that, if any.
    pub(crate) implementations: FxHashMap<Name, (Name, Option<i64>)>,
    /// For each type that a repeated application of a functor declares, that of the first.
    pub(crate) repeats: FxHashMap<Name, Name>,
    /// The seal whose two sides are being compared, so that it hides nothing.
    pub(crate) revealed: Option<i64>,
    /// How messages call the types and the exceptions of modules.
    pub(crate) paths: FxHashMap<Name, String>,
}

#[derive(Clone)]
pub struct TypeInfo {
    pub parameters: List<Symbol>,
    /// What it abbreviates, as written.
    pub manifest: Option<Node>,
    /// What it abbreviates in private.
    pub hidden: Option<Node>,
    /// For each parameter, whether values of it can be put in as well as taken out.
    pub is_input: List<bool>,
    pub is_expanding: bool,
    /// Its constructors or fields.
    pub members: List<Name>,
}

impl Declarations {
    /// A type or an exception of a module, with the name of that module.
    pub fn path(&self, name: Name) -> Option<&str> {
        self.paths.get(&name).map(String::as_str)
    }

    /// Whether a type is what it seems, rather than a name behind which a module hides another.
    pub(crate) fn is_manifest(program: &Program, name: Name) -> bool {
        let is_opaque = |it: &Declarations| {
            it.types.get(&name).is_none_or(|info| {
                info.members.is_empty()
                    && (info.hidden.is_some() || it.implementations.contains_key(&name))
            })
        };
        !program.fact().is_none_or(is_opaque)
    }

    /// The library's own `type string`, `constructor Match_failure`, `__array` and so on.
    pub fn predefined(program: &Program, spelling: &str) -> Name {
        let found =
            program.fact::<Declarations>().and_then(|it| it.predefined.get(&spelling.into()));
        found.copied().unwrap_or_else(|| fault(format!("the library does not define `{spelling}`")))
    }
}

pub fn written(program: &mut Program, name: Name, arguments: &[Node]) -> Node {
    match program.text(name) {
        "_" => program.add(Placeholder { spelling: "_".into() }),
        _ => program.add(Named { name, arguments: arguments.into() }),
    }
}

impl Checker<'_> {
    /// A type of the library, such as `string` or `list`.
    pub fn named(&mut self, text: &str, arguments: &[Node]) -> Node {
        let name = Declarations::predefined(self, &format!("type {text}"));
        self.add(Named { name, arguments: arguments.into() })
    }

    /// Runs `body` with exactly these placeholders, and refuses any other.
    pub(crate) fn with_parameters<T>(
        &mut self,
        node: Node,
        parameters: impl IntoIterator<Item = (Symbol, Node)>,
        body: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let given: FxHashMap<Symbol, Node> = parameters.into_iter().collect();
        let outer = std::mem::replace(&mut self.placeholders, given.clone());
        let result = body(self);
        let inner = std::mem::replace(&mut self.placeholders, outer);
        match inner.keys().filter(|it| !given.contains_key(it)).map(|it| it.as_str()).min() {
            Some(stray) => Err(self.error(
                node,
                format!("the type variable `{stray}` is not a parameter of this declaration"),
            )),
            None => result,
        }
    }

    pub(crate) fn type_info(&mut self, name: Name) -> &mut TypeInfo {
        self.fact_mut::<Declarations>()
            .types
            .get_mut(&name)
            .unwrap_or_else(|| fault("a type is used before it is declared"))
    }

    pub(crate) fn expand(&mut self, node: Node, name: Name, arguments: List<Node>) -> Typing {
        let (TypeInfo { parameters, manifest, is_expanding, .. }, text) =
            (self.type_info(name).clone(), self.text(name));
        if parameters.len() != arguments.len() {
            return Err(self.error(
                node,
                format!(
                    "the type `{text}` takes {}, not {}",
                    count(parameters.len(), "argument"),
                    arguments.len()
                ),
            ));
        } else if is_expanding {
            return Err(self.error(node, format!("the abbreviation `{text}` stands for itself")));
        }
        let Declarations { implementations, revealed, .. } = &*self.fact_mut::<Declarations>();
        if let Some(&(original, _)) =
            implementations.get(&name).filter(|it| it.1.is_none() || it.1 == *revealed)
        {
            return self.expand(node, original, arguments);
        }
        let is_basic = |spelling| {
            self.spelling(name).as_str() == spelling
                && name == Declarations::predefined(self, spelling)
        };
        match manifest {
            None if is_basic("type int") => Ok(self.add(Int {})),
            None if is_basic("type bool") => Ok(self.add(Bool {})),
            None => {
                let Declarations { repeats, types, .. } = &*self.fact_mut::<Declarations>();
                let name =
                    repeats.get(&name).copied().filter(|it| types.contains_key(it)).unwrap_or(name);
                Ok(self.add(Named { name, arguments }))
            }
            Some(manifest) => {
                self.type_info(name).is_expanding = true;
                let expanded =
                    self.with_parameters(manifest, parameters.into_iter().zip(arguments), |cx| {
                        cx.elaborate(manifest)
                    });
                self.type_info(name).is_expanding = false;
                expanded
            }
        }
    }
}

#[cases(ELABORATE, ml)]
fn elaborate(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Placeholder { spelling } if spelling.as_str() == "_" => Ok(cx.unknown()),
        Scheme { variables, body } => {
            let mut scheme = body;
            cx.definitions(node, |cx| {
                let inner: List<_> = variables.iter().map(|&it| (it, cx.unknown())).collect();
                let hidden: List<_> = inner
                    .into_iter()
                    .map(|(it, unknown)| (it, cx.placeholders.insert(it, unknown)))
                    .collect();
                scheme = cx.elaborate(body)?;
                for (variable, outer) in hidden {
                    cx.placeholders.remove(&variable);
                    cx.placeholders.extend(Some(variable).zip(outer));
                }
                Ok(List::from_elem(scheme, 1))
            })
            .map(|()| scheme)
        }
        Named { name, arguments: [Placeholder { spelling }] } if spelling.as_str() == "_" => {
            let arguments =
                (0..cx.type_info(name).parameters.len().max(1)).map(|_| cx.unknown()).collect();
            cx.expand(node, name, arguments)
        }
        Named { name, arguments } => {
            let arguments =
                arguments.into_iter().map(|it| cx.elaborate(it)).collect::<Result<_, _>>()?;
            cx.expand(node, name, arguments)
        }
    }
}

fn print_product(cx: &mut Printer, parts: &[Node], slot: Slot) {
    cx.phrase(&PRODUCT_TYPE, slot, &mut |cx| {
        for (index, &part) in parts.iter().enumerate() {
            (index > 0).then(|| cx.token("*"));
            cx.print(part, cx.slot(&SIMPLE_TYPE));
        }
    });
}

#[cases(PRINT, ml)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        Int {} => cx.phrase(&SIMPLE_TYPE, slot, &mut |cx| cx.token("int")),
        Bool {} => cx.phrase(&SIMPLE_TYPE, slot, &mut |cx| cx.token("bool")),
        Product { first, second } => print_product(cx, &[first, second], slot),
        Row { parts } => print_product(cx, &parts, slot),
        Named { name, arguments } => cx.phrase(&SIMPLE_TYPE, slot, &mut |cx| {
            match arguments[..] {
                [] => {}
                [only] => cx.print(only, cx.slot(&SIMPLE_TYPE)),
                _ => cx.list(["(", ",", ")"], &arguments, cx.slot(&TYPE)),
            }
            match cx.fact::<Declarations>().and_then(|it| it.paths.get(&name)).cloned() {
                Some(path) => cx.token(&path),
                None => cx.name(name),
            }
        }),
    }
}
