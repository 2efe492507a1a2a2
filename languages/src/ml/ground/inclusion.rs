//! Whether one declaration meets another. One routine serves signatures, `with` constraints, and
//! types that repeat the definition of another.

use super::*;
use crate::pattern::Fields;
use crate::typed::{Copies, Variance};

/// A declaration, and the one that it must meet.
#[non_exhaustive]
pub struct Comparison<'a> {
    /// What the module has.
    pub found: Name,
    /// What the signature has.
    pub wanted: Name,
    /// Puts the types of the module in the place of those of the signature.
    pub(crate) translate: &'a dyn Fn(&mut Checker, Node) -> Node,
}

/// Why a declaration does not meet another, if showing both does not say it all.
#[derive(Default)]
#[non_exhaustive]
pub struct Mismatch(pub Option<String>);

impl Mismatch {
    /// With a reason.
    pub fn because(reason: impl Into<String>) -> Mismatch {
        Mismatch(Some(reason.into()))
    }

    pub(crate) fn unless(holds: bool, reason: &str) -> Result<(), Mismatch> {
        if holds { Ok(()) } else { Err(Mismatch::because(reason)) }
    }
}

type Meeting = for<'a> fn(&mut Checker, Node, &Comparison<'a>) -> Result<(), Mismatch>;

/// Compares what a node of a signature declares with what a module has. By default the module's must
/// have a type that is at least as general.
pub static MEETS: Operator<Meeting> = Operator::<Meeting>::new("meets", "ml", Phrase::class)
    .with_default(|cx, _, both| {
        let (found, wanted) = (cx.scheme(both.found), cx.scheme(both.wanted));
        let wanted = (both.translate)(cx, wanted);
        if cx.is_more_general(found, wanted) { Ok(()) } else { Err(Mismatch::default()) }
    });

type Loosening = fn(&mut Checker, Node, Name) -> Node;

/// What the manifest of a signature's type demands of the module's. By default that is the manifest.
pub static LOOSEN: Operator<Loosening> =
    Operator::<Loosening>::new("loosen", "ml", Type::class).with_default(|_, manifest, _| manifest);

impl Checker<'_> {
    /// Whether each instance of `wanted` is one of `found`.
    pub(crate) fn is_more_general(&mut self, found: Node, wanted: Node) -> bool {
        self.level += 1;
        let wanted = self.instance_by(wanted, &mut Copies::default(), &mut |cx| cx.rigid("'a"));
        let found = self.instance(found);
        let fits = self.attempt(|cx| cx.unify(found, wanted));
        self.level -= 1;
        fits
    }

    /// Compares two types.
    pub(crate) fn compare_types(&mut self, both: &Comparison) -> Result<(), Mismatch> {
        let (found, wanted) = (self.declaration(both.found), self.declaration(both.wanted));
        let has_same_arity = found.parameters.len() == wanted.parameters.len();
        Mismatch::unless(has_same_arity, "they have different numbers of parameters")?;
        if self.is_constrained(&found) || self.is_constrained(&wanted) {
            let [own, said] =
                [&found, &wanted].map(|it| self.add(Row { parts: it.parameters.clone() }));
            let said = (both.translate)(self, said);
            let are_alike = self.is_more_general(own, said) && self.is_more_general(said, own);
            Mismatch::unless(are_alike, "their constraints differ")?;
        }
        if let Some(manifest) = wanted.manifest {
            self.compare_manifests(both, &wanted, manifest)?;
        }
        if wanted.kind.is_some() {
            self.compare_definitions(both)?;
        }
        let is_opaque = wanted.is_private
            || wanted.has_hidden_part
            || wanted.kind.is_none() && wanted.manifest.is_none();
        // A constructor that is added through the signature must keep the module's promises too.
        let is_open = wanted.kind == Some(names::EXTENSIONS);
        let signs = |it: Variance| (it.is_positive, it.is_negative);
        let agrees = |(&own, &said)| match is_opaque {
            true => keeps(own, said),
            false => !is_open || signs(own) == signs(said),
        };
        let keeps_promises = found.variances.iter().zip(&wanted.variances).all(agrees);
        Mismatch::unless(keeps_promises, "their parameters have different variances")
    }

    fn compare_manifests(
        &mut self,
        both: &Comparison,
        wanted: &TypeInfo,
        manifest: Node,
    ) -> Result<(), Mismatch> {
        let manifest = self.representative(manifest);
        let manifest = LOOSEN.case(self, manifest)(self, manifest, both.wanted);
        let mut copies = Copies::default();
        let mut rigidly = |part| {
            let part = (both.translate)(self, part);
            self.instance_by(part, &mut copies, &mut |cx| cx.rigid("'a"))
        };
        let arguments: List<Node> = wanted.parameters.iter().map(|&it| rigidly(it)).collect();
        let goal = rigidly(manifest);
        let mut next = Some(self.applied(both.found, &arguments));
        while let Some(own) = next {
            if self.attempt(|cx| cx.unify(own, goal)) {
                return Ok(());
            }
            next = self.revealed(own).filter(|_| wanted.abbreviated().is_none());
        }
        Err(Mismatch::default())
    }

    /// Compares the constructors or the fields of two types.
    pub(crate) fn compare_definitions(&mut self, both: &Comparison) -> Result<(), Mismatch> {
        let (found, wanted) = (self.declaration(both.found), self.declaration(both.wanted));
        let is_exn = self.original(both.found) == Declarations::predefined_type(self, "exn");
        let found_kind = if is_exn { Some(names::EXTENSIONS) } else { found.kind };
        Mismatch::unless(found_kind == wanted.kind, "they are different kinds of type")?;
        Mismatch::unless(
            !found.is_private || wanted.is_private,
            "a private type would be revealed",
        )?;
        let kind = wanted.kind.unwrap_or(CONSTRUCTORS);
        if found.members.len() != wanted.members.len() {
            return Err(Mismatch::because(format!("they have different numbers of {kind}s")));
        }
        for (&found, &wanted) in found.members.iter().zip(&wanted.members) {
            let [own, said] = [found, wanted].map(|it| self.text(it));
            if own != said {
                return Err(Mismatch::because(format!(
                    "the {kind} `{own}` stands where `{said}` should"
                )));
            }
            self.compare_members(&Comparison { found, wanted, ..*both })?;
        }
        Ok(())
    }

    /// Compares two constructors, or two fields. Each must be as general as the other.
    pub(crate) fn compare_members(&mut self, both: &Comparison) -> Result<(), Mismatch> {
        let (found, own_layout) = self.outline(both.found);
        let (wanted, said_layout) = self.outline(both.wanted);
        let wanted = (both.translate)(self, wanted);
        let (kind, text) = (self.namespace(both.wanted), self.text(both.wanted));
        if !(self.is_more_general(found, wanted) && self.is_more_general(wanted, found)) {
            Err(Mismatch::because(format!("the {kind} `{text}` has different types")))
        } else if own_layout != said_layout {
            Err(Mismatch::because(format!("the {kind} `{text}` is stored in different ways")))
        } else {
            Ok(())
        }
    }

    /// One type that holds all those of a member, and how its fields lie in memory.
    fn outline(&mut self, member: Name) -> (Node, Vec<Storage>) {
        let scheme = self.scheme(member);
        let whole = self.representative(scheme);
        let mut parts = self.children(whole);
        let mut fields = Vec::from_iter(Some(member).filter(|&it| self.namespace(it) == FIELDS));
        if let Some(record) = parts.get(1).and_then(|&only| self.inline_record(only)) {
            parts.pop();
            for &field in &record.members {
                let scheme = self.scheme(field);
                let whole = self.representative(scheme);
                parts.push(self.children(whole)[1]);
            }
            fields.extend(&record.members);
        }
        let storage = |field| {
            let info = Fields::get(self, field);
            Storage {
                spelling: self.spelling(field),
                is_mutable: info.is_mutable(),
                is_flat: info.is_flat,
            }
        };
        let layout = fields.into_iter().map(storage).collect();
        let end = self.add(Bool {});
        (parts.into_iter().rfold(end, |to, from| self.add(Arrow { from, to })), layout)
    }
}

#[derive(PartialEq)]
struct Storage {
    spelling: Symbol,
    is_mutable: bool,
    is_flat: bool,
}

/// Whether a parameter does no more than is said of it.
pub(crate) fn keeps(own: Variance, said: Variance) -> bool {
    (!own.is_positive || said.is_positive)
        && (!own.is_negative || said.is_negative)
        && (own.is_injective || !said.is_injective)
}
