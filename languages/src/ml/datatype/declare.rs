//! Checks a group of type declarations. Its types are abstract while their definitions are read, so
//! no abbreviation is expanded before it is known to end.

use super::*;
use crate::ml::{Comparison, DECLARE, MEETS, Mismatch, Named, TypeInfo};
use crate::typed::Variance;

/// The types that a representation is made of, each with whether it can be changed, and the types
/// to generalise.
pub type Members = (Vec<(Node, bool)>, List<Node>);

type Representing = fn(&mut Checker, Node, Node) -> Result<Members, Diagnostic>;

/// Declares the constructors or the fields of a [`Representation`], given its type.
pub static REPRESENT: Operator<Representing> =
    Operator::<Representing>::new("represent", "datatype", Representation::class);

type Constraining = fn(&mut Checker, Node) -> Result<(), Diagnostic>;

/// Narrows the parameters of a [`Declaration`], before its definition is read. By default they stay free.
pub static CONSTRAIN: Operator<Constraining> =
    Operator::<Constraining>::new("constrain", "datatype", Declaration::class)
        .with_default(|_, _| Ok(()));

type Hiding = fn(&mut Checker, Node, Node, Node) -> Result<bool, Diagnostic>;

/// Given the manifest of a private [`Declaration`] and its own type, makes only a part of that
/// abstract, and returns whether it has. The rest is then public. By default the whole stays private.
pub static HIDE_PART: Operator<Hiding> =
    Operator::<Hiding>::new("hide-part", "datatype", Declaration::class)
        .with_default(|_, _, _, _| Ok(false));

/// A type of the group that is being declared.
pub(super) struct Pending {
    pub node: Node,
    pub name: Name,
    pub info: TypeInfo,
    /// The types that it is made of, each with whether it can be changed.
    pub parts: Vec<(Node, bool)>,
}

#[cases(DECLARE, datatype)]
fn declare(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    match node {
        Layout {} => Ok(()),
        Nonrecursive { types } => cx.item(types),
        Types { declarations } => {
            let scope = cx.new_scope(cx.read::<Declaration>(declarations[0]).name);
            let mut group = Vec::new();
            let deductions = variance::deferring(cx, |cx| {
                cx.definitions(node, |cx| define_all(cx, &declarations, scope, &mut group))
            })?;
            cycles::check(cx, &group)?;
            regular::check_mutual_constraints(cx, &group)?;
            variance::infer(cx, &mut group)?;
            for Pending { name, info, .. } in &group {
                cx.declare_type(*name, info.clone());
            }
            for (blamed, wholes, parts) in deductions {
                cx.check_deducible(blamed, wholes, parts)?;
            }
            regular::check_constraints(cx, &group)?;
            group.iter().try_for_each(|it| cx.check_repetition(it.node, it.name))
        }
    }
}

/// Reads the definitions of a group, and returns what is to be generalised in them.
fn define_all(
    cx: &mut Checker,
    declarations: &[Node],
    scope: u32,
    group: &mut Vec<Pending>,
) -> Result<List<Node>, Diagnostic> {
    for &declaration in declarations {
        group.push(announce(cx, declaration, scope)?);
    }
    let mut schemes = List::new();
    for pending in group.iter_mut() {
        schemes.extend(define(cx, pending)?);
    }
    regular::check_regular(cx, group).and(Ok(schemes))
}

/// Declares a type as an abstract one.
fn announce(cx: &mut Checker, node: Node, scope: u32) -> Result<Pending, Diagnostic> {
    let Declaration { parameters, name, manifest, representation } = cx.read(node);
    let is_repeated =
        |&(index, it): &(usize, &Symbol)| it.as_str() != "_" && parameters[..index].contains(it);
    if let Some((_, repeated)) = parameters.iter().enumerate().find(is_repeated) {
        return Err(cx.error(node, format!("the parameter `{repeated}` is declared twice here")));
    }
    let members = representation.map(|it| cx.exports(it).to_vec()).unwrap_or_default();
    let first_kind = members.first().map(|&it| cx.namespace(it));
    let info = TypeInfo {
        variances: List::from_elem(
            Variance::new(true, true, representation.is_some()),
            parameters.len(),
        ),
        parameters: parameters.iter().map(|_| cx.unknown()).collect(),
        is_private: representation.or(manifest).is_some_and(|it| is_private(cx, it)),
        kind: representation.map(|it| match cx.is::<Unbounded>(it) {
            true => names::EXTENSIONS,
            false => first_kind.unwrap_or(ml::CONSTRUCTORS),
        }),
        members,
        scope,
        ..TypeInfo::default()
    };
    cx.declare_type(name, TypeInfo { is_pending: true, ..info.clone() });
    Ok(Pending { node, name, info, parts: Vec::new() })
}

/// Reads the definition of a type, and returns what is to be generalised in it.
fn define(cx: &mut Checker, pending: &mut Pending) -> Result<List<Node>, Diagnostic> {
    let Declaration { parameters, name, manifest, representation } = cx.read(pending.node);
    let (node, info) = (pending.node, &mut pending.info);
    let own = cx.applied(name, &info.parameters);
    let named = parameters.into_iter().zip(info.parameters.clone());
    let (parts, mut schemes) = cx.with_parameters(pending.node, named, |cx| {
        CONSTRAIN.case(cx, node)(cx, node)?;
        info.manifest = manifest.map(|it| cx.elaborate(it)).transpose()?;
        if let Some(manifest) =
            info.manifest.filter(|_| info.is_private && representation.is_none())
        {
            info.has_hidden_part = HIDE_PART.case(cx, node)(cx, node, manifest, own)?;
            info.is_private = !info.has_hidden_part;
        }
        representation.map_or(Ok(Members::default()), |it| REPRESENT.case(cx, it)(cx, it, own))
    })?;
    pending.parts = parts;
    pending.parts.extend(info.manifest.zip(Some(false)));
    schemes.extend(info.parameters.iter().copied().chain(info.manifest));
    Ok(schemes)
}

impl Checker<'_> {
    /// A variant or a record that equals another type must have that type's very definition.
    pub(crate) fn check_repetition(&mut self, node: Node, name: Name) -> Result<(), Diagnostic> {
        let info = self.declaration(name);
        let (Some(manifest), Some(_)) = (info.manifest, info.kind) else { return Ok(()) };
        let manifest = self.representative(manifest);
        let compared = match self.get(manifest) {
            Some(Named { name: found, arguments }) => {
                let arguments: List<Node> = arguments.iter().map(|&it| self.find(it)).collect();
                let parameters: List<Node> =
                    info.parameters.iter().map(|&it| self.find(it)).collect();
                Mismatch::unless(arguments == parameters, "their parameters differ").and_then(
                    |()| {
                        self.compare_definitions(&Comparison {
                            found,
                            wanted: name,
                            translate: &|_, it| it,
                        })
                    },
                )
            }
            None => Err(Mismatch::because("that type has no constructors or fields")),
        };
        compared.map_err(|Mismatch(reason)| {
            let error = self.error(node, "this definition is not that of the type that it equals");
            reason.into_iter().fold(error, Diagnostic::note)
        })
    }
}

#[cases(MEETS, datatype)]
fn meets(cx: &mut Checker, node: Node, both: &Comparison) -> Result<(), Mismatch> {
    match node {
        Declaration { .. } => cx.compare_types(both),
    }
}
