//! Type declarations: abstract types, abbreviations, and the frame for variants and records.

use crate::letpoly::PLACEHOLDER;
use crate::ml::{DECLARE, Declarations, ITEM, Item, Named, Part, TypeInfo, spelled};
use crate::prelude::*;

layer! {
    /// `type ('a, 'b) t = ... and ...`.
    partial language datatype: operator;

    class Types: Item { export declarations: [Declaration] in declarations }
    class Nonrecursive: Item { export types: Types }
    class Declaration: Part { parameters: [Symbol], export name: Binder, manifest: Type?, export representation: Representation? }
    /// The constructors or the fields of a type.
    abstract class Representation: Part {}

    /// What is left of a declaration once types are checked. Only `explicit` has a syntax for it.
    abstract class Layout: Item {}
    class Cases: Layout { export cases: [Case] }
    class Case: Part { export name: Binder, arity: i64 }
    /// An exception: a block of its number, the string `shown` and its arguments.
    class Exceptional: Layout { export name: Binder, arity: i64, number: crate::atom::Atom, shown: Symbol }
    abstract class Fields: Layout { export fields: [Field] }
    class BoxedRecord: Fields;
    class FlatRecord: Fields;
    abstract class Field: Part { export name: Binder }
    class FixedField: Field;
    class MutableField: Field;

    category DECLARATION: Node as "a name";
    category PARAMETERS: List<Symbol>;
    category PARAMETER: Symbol as "a type variable";
    category DECLARED: Name as "a name";
    category REPRESENTATION: Node;

    category TYPES: Node;
    syntax ITEM = item:TYPES => item;
    syntax TYPES = "type" declarations:[DECLARATION ! "and"]+ => Types
        | "type" "nonrec" declarations:[DECLARATION ! "and"]+ => { let types = cx.add(Types { declarations }); cx.add(Nonrecursive { types }) };
    syntax DECLARATION = parameters:PARAMETERS name:DECLARED => { declaration(cx, &parameters, name, None, None) }
        | parameters:PARAMETERS name:DECLARED "=" it:TYPE => { declaration(cx, &parameters, name, Some(it), None) }
        | parameters:PARAMETERS name:DECLARED "=" "private" it:TYPE => { let it = private(cx, it); declaration(cx, &parameters, name, it, None) }
        | parameters:PARAMETERS name:DECLARED "=" same:TYPE "=" it:REPRESENTATION => { declaration(cx, &parameters, name, Some(same), Some(it)) }
        | parameters:PARAMETERS name:DECLARED "=" same:TYPE "=" "private" it:REPRESENTATION => { let it = private(cx, it); declaration(cx, &parameters, name, Some(same), it) }
        | parameters:PARAMETERS name:DECLARED "=" "private" it:REPRESENTATION => { let it = private(cx, it); declaration(cx, &parameters, name, None, it) }
        | parameters:PARAMETERS name:DECLARED "=" it:REPRESENTATION => { declaration(cx, &parameters, name, None, Some(it)) };
    syntax PARAMETERS = => { List::new() } | only:PARAMETER => { List::from_elem(only, 1) } | "(" all:[PARAMETER ","]+ ")" => { all };
    // A parameter that is said to be covariant keeps its sign until it is in a declaration.
    syntax PARAMETER = it:PLACEHOLDER => it
        | "+" it:PLACEHOLDER => { format!("+{it}").as_str().into() }
        | "-" it:PLACEHOLDER => it
        | sign:crate::operator::PREFIX it:PLACEHOLDER => { if sign.as_str().contains('+') { format!("+{it}").as_str().into() } else { it } };
    syntax DECLARED = name:NAME => { spelled(cx, "type", cx.text(name)) };
}

pub(crate) fn declaration(
    cx: &mut Program,
    parameters: &[Symbol],
    name: Name,
    manifest: Option<Node>,
    representation: Option<Node>,
) -> Node {
    let covariant: Vec<bool> = parameters.iter().map(|it| it.as_str().starts_with('+')).collect();
    let parameters =
        parameters.iter().map(|it| it.as_str().trim_start_matches('+').into()).collect();
    let node = cx.add(Declaration { parameters, name, manifest, representation });
    if covariant.contains(&true) {
        cx.extension_mut::<Marks>(node).covariant = covariant;
    }
    node
}

fn private(cx: &mut Program, node: Node) -> Option<Node> {
    cx.extension_mut::<Marks>(node).is_private = true;
    Some(node)
}

/// The types that a representation is made of, each with whether it can be changed, and the types
/// to generalise.
pub type Members = (Vec<(Node, bool)>, List<Node>);

type Representing = fn(&mut Checker, Node, Node) -> Result<Members, Diagnostic>;

/// Declares the constructors or the fields of a [`Representation`], given its type.
pub static REPRESENT: Operator<Representing> =
    Operator::<Representing>::new("represent", "datatype", Representation::class);

#[cases(DECLARE, datatype)]
fn declare(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    match node {
        Layout {} => Ok(()),
        Types { declarations } => {
            for &each in &declarations {
                let Declaration { parameters, name, manifest, representation } = cx.read(each);
                let is_input = List::from_elem(representation.is_none(), parameters.len());
                let members = representation.map(|it| cx.exports(it)).unwrap_or_default();
                let hidden = manifest.filter(|&it| is_private(cx, it));
                let manifest = manifest.filter(|_| hidden.is_none());
                cx.fact_mut::<Declarations>().types.insert(
                    name,
                    TypeInfo {
                        parameters,
                        manifest,
                        hidden,
                        is_input,
                        is_expanding: false,
                        members,
                    },
                );
            }
            let mut repeated = Vec::new();
            cx.definitions(node, |cx| represent_all(cx, &declarations, &mut repeated))?;
            match repeated.into_iter().find(|(_, name, original)| !cx.same_members(*name, original))
            {
                Some((node, ..)) => {
                    Err(cx.error(node, "this definition is not that of the type that it equals"))
                }
                None => Ok(()),
            }
        }
        Nonrecursive { types } => cx.item(types),
    }
}

fn represent_all(
    cx: &mut Checker,
    declarations: &[Node],
    repeated: &mut Vec<(Node, Name, List<Name>)>,
) -> Result<List<Node>, Diagnostic> {
    let (mut schemes, mut declared) = (List::new(), Vec::new());
    for &node in declarations {
        let Declaration { parameters, name, manifest, representation } = cx.read(node);
        let arguments: List<Node> = parameters.iter().map(|_| cx.unknown()).collect();
        let own = cx.expand(node, name, arguments.clone())?;
        let (members, types) =
            cx.with_parameters(node, parameters.into_iter().zip(arguments.clone()), |cx| {
                manifest.map(|it| cx.elaborate(it)).transpose()?;
                representation
                    .map_or(Ok(Members::default()), |it| REPRESENT.case(cx, it)(cx, it, own))
            })?;
        schemes.extend(types);
        if let (Some(_), Some(_)) = (manifest, representation) {
            let original = cx
                .get::<Named>(own)
                .map(|it| cx.type_info(it.name).members.clone())
                .unwrap_or_default();
            repeated.push((node, name, original));
        }
        declared.push((name, arguments, members));
    }
    // A parameter is an input if it is in one, and that can make others inputs in turn.
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (name, arguments, members) in declared.iter().filter(|it| !it.1.is_empty()) {
            let inputs: Vec<Node> = members
                .iter()
                .flat_map(|&(it, mutable)| if mutable { vec![it] } else { cx.inputs(it) })
                .collect();
            for (index, argument) in arguments.iter().enumerate() {
                let is_input =
                    inputs.iter().any(|&it| cx.descendants(it).any(|part| part == *argument));
                changed |=
                    is_input && !std::mem::replace(&mut cx.type_info(*name).is_input[index], true);
            }
        }
    }
    Ok(schemes)
}

impl Checker<'_> {
    /// Whether two types have the same constructors or fields, in the same order.
    pub(crate) fn same_members(&mut self, name: Name, original: &[Name]) -> bool {
        let own = self.type_info(name).members.clone();
        own.len() == original.len()
            && own.into_iter().zip(original).all(|(own, &original)| {
                let (first, second) = (self.variable(own), self.variable(original));
                crate::record::Fields::identify(self, own, original);
                let mutable = |it| crate::record::Fields::is_mutable(self, it);
                self.spelling(own) == self.spelling(original)
                    && mutable(own) == mutable(original)
                    && self.unify(first, second)
            })
    }
}

/// What a declaration says besides its types.
#[derive(Clone, Default, serde::Serialize, serde::Deserialize)]
pub(crate) struct Marks {
    is_private: bool,
    pub covariant: Vec<bool>,
}

/// Whether the values of a [`Representation`] or an abbreviation can only be taken apart.
pub(crate) fn is_private(program: &Program, node: Node) -> bool {
    program.extension::<Marks>(node).is_some_and(|it| it.is_private)
}

readable!(Marks);

impl Extension for Marks {
    const LAYER: &'static str = "datatype";
}

#[cases(nanoc_core::RESOLVE, datatype)]
fn resolve(cx: &mut nanoc_core::Resolver, node: Node) {
    match node {
        Nonrecursive { types } => {
            cx.children(types).into_iter().for_each(|declaration| cx.resolve(declaration));
            let Types { declarations } = cx.read(types);
            cx.overwrite(node, Types { declarations });
            cx.bind_all(&cx.exports(node))
        }
    }
}

#[cases(PRINT, datatype)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        Declaration { parameters, name, manifest, representation } => {
            if !parameters.is_empty() {
                cx.token(&format!(
                    "({})",
                    parameters.iter().map(|it| it.as_str()).collect::<Vec<_>>().join(", ")
                ));
            }
            cx.name(name);
            for (part, category) in manifest
                .zip(Some(&TYPE))
                .into_iter()
                .chain(representation.zip(Some(&REPRESENTATION)))
            {
                cx.token("=");
                cx.print(part, cx.slot(category));
            }
        }
    }
}
