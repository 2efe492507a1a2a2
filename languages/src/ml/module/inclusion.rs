//! Whether a module meets a signature, by OCaml's rules. Each path of the signature is read as the
//! same path of the module, and then their members are compared one by one.

use super::derive::substitute;
use super::graph::{self, Key, Shape, canonical, component, instance};
use super::substitution::{Substitution, SubstitutionId, rename};
use super::{MODULES, library, structure};
use crate::ml::{Comparison, MEETS, Mismatch, SIGNATURES, TYPES};
use crate::prelude::*;
use nanoc_core::{Namespace, Span};

/// Modules that share their parts can have exponentially many members. This many are compared.
const MOST_MEMBERS: usize = 2_000_000;

/// One comparison of a module with a signature.
#[derive(Clone)]
#[non_exhaustive]
pub struct Sealing {
    /// Where the module is written.
    pub span: Span,
    /// A new name for each member of the signature, with what the module has for it.
    pub members: Vec<(Name, Name)>,
}

/// The fact of the comparisons that were made: where, the module, and the signature.
#[derive(Clone, Default)]
struct Comparisons(Vec<(Span, Name, Name)>);

/// The comparisons since this was last called, for a layer whose specifications say more than types.
pub fn sealings(program: &mut Program) -> Vec<Sealing> {
    let Comparisons(all) = std::mem::take(program.fact_mut());
    let sealing = |(span, module, signature)| {
        let mut members = Vec::new();
        let mut pending = vec![(instance(program, signature, Substitution::default()), module)];
        while let Some((signature, module)) = pending.pop().filter(|_| members.len() < MOST_MEMBERS)
        {
            for wanted in structure::components(program, signature) {
                let found = structure::member(program, module, program.spelling(wanted));
                match program.namespace(wanted) {
                    MODULES if canonical(program, wanted) == wanted => {
                        pending.extend(Some(wanted).zip(found))
                    }
                    MODULES | SIGNATURES => {}
                    _ => members.extend(Some(wanted).zip(found)),
                }
            }
        }
        Sealing { span, members }
    };
    all.into_iter().map(sealing).collect()
}

/// Checks that a module meets a signature. `blamed` is where the module is written.
pub(crate) fn check(
    cx: &mut Checker,
    blamed: Span,
    module: Name,
    signature: Name,
) -> Result<(), Diagnostic> {
    if let Some(deferred) = cx.fact_mut::<Deferred>().0.as_mut() {
        deferred.push((blamed, module, signature));
        return Ok(());
    }
    Inclusion::new(cx, blamed).includes(module, signature)
}

/// The fact of the comparisons that must wait, while some signatures are only partly known.
#[derive(Clone, Default)]
struct Deferred(Option<Vec<(Span, Name, Name)>>);

/// Runs `body`, and makes the comparisons that it asks for only after it.
pub(crate) fn deferring(cx: &mut Checker, body: impl FnOnce(&mut Checker) -> Verdict) -> Verdict {
    let outer = std::mem::replace(cx.fact_mut(), Deferred(Some(Vec::new())));
    let verdict = body(cx);
    let Deferred(all) = std::mem::replace(cx.fact_mut(), outer);
    verdict?;
    all.into_iter().flatten().try_for_each(|(span, found, wanted)| check(cx, span, found, wanted))
}

/// Checks that a signature can be the definition of one that is a member of another.
pub(crate) fn check_definition(
    cx: &mut Checker,
    blamed: Span,
    [found, wanted]: [Name; 2],
    substitution: SubstitutionId,
) -> Verdict {
    Inclusion::new(cx, blamed).signatures(found, wanted, substitution)
}

/// Whether two signatures have the same members in the same order.
pub(crate) fn are_equivalent(cx: &mut Checker, one: Name, other: Name) -> bool {
    let mut inclusion = Inclusion::new(cx, Span::default());
    (inclusion.is_recorded, inclusion.is_exact) = (false, true);
    inclusion.includes(one, other).and_then(|()| inclusion.includes(other, one)).is_ok()
}

/// Whether a module meets a signature, and its record is one of that signature as it stands.
pub(crate) fn fits_as_record(cx: &mut Checker, module: Name, signature: Name) -> bool {
    let mut inclusion = Inclusion::new(cx, Span::default());
    (inclusion.is_recorded, inclusion.is_record) = (false, true);
    inclusion.includes(module, signature).is_ok()
}

struct Inclusion<'a, 'b> {
    cx: &'a mut Checker<'b>,
    blamed: Span,
    /// The modules and signatures that lead to the members at hand.
    path: Vec<&'static str>,
    budget: usize,
    is_recorded: bool,
    /// Whether two signatures are compared as definitions, which must have one order at run time.
    is_exact: bool,
    /// Whether the module may have no other fields at run time than the signature.
    is_record: bool,
}

type Verdict = Result<(), Diagnostic>;

impl<'a, 'b> Inclusion<'a, 'b> {
    fn new(cx: &'a mut Checker<'b>, blamed: Span) -> Self {
        let (is_recorded, path) = (cx.language().has_extensions(), Vec::new());
        Inclusion {
            cx,
            blamed,
            path,
            budget: MOST_MEMBERS,
            is_recorded,
            is_exact: false,
            is_record: false,
        }
    }

    fn includes(&mut self, found: Name, wanted: Name) -> Verdict {
        let (found, wanted) = (canonical(self.cx, found), canonical(self.cx, wanted));
        if self.is_recorded {
            self.cx.fact_mut::<Comparisons>().0.push((self.blamed, found, wanted));
        }
        let mut substitution = Substitution::default();
        // An abstract signature has no paths of its own to be read as the module's.
        if !matches!(graph::shape(self.cx, wanted), Shape::Abstract(own) if own == wanted) {
            substitution.names.insert(wanted, found);
        }
        let substitution = substitution.register(self.cx);
        self.modules(found, wanted, substitution)
    }

    fn modules(&mut self, found: Name, wanted: Name, substitution: SubstitutionId) -> Verdict {
        let found = canonical(self.cx, found);
        if self.have_one_signature(found, wanted, substitution) {
            return Ok(());
        }
        match (graph::shape(self.cx, found), graph::shape(self.cx, wanted)) {
            (_, Shape::Alias(target)) => {
                let target = self.renamed(target, substitution);
                self.require(target == found, "is not the module that its signature names")
            }
            (own, Shape::Abstract(signature)) => {
                let signature = self.renamed(signature, substitution);
                if !matches!(graph::shape(self.cx, signature), Shape::Abstract(_)) {
                    return self.includes(found, signature);
                }
                let is_same = matches!(own, Shape::Abstract(it) if it == signature);
                self.require(is_same, "does not have the abstract signature that is required")
            }
            (Shape::Structure(_), Shape::Structure(_)) => {
                self.structures(found, wanted, substitution)
            }
            (Shape::Functor { is_generative: own }, Shape::Functor { is_generative }) => {
                self.require(own == is_generative, "and its signature differ in taking `()`")?;
                let wanted = self.own_instance(wanted, substitution);
                self.functors(found, wanted, is_generative)
            }
            (Shape::Functor { .. }, _) => {
                self.require(false, "is a functor, but its signature is not")
            }
            (_, Shape::Functor { .. }) => {
                self.require(false, "is no functor, but its signature is")
            }
            _ => self.require(false, "has an abstract signature, and so no members"),
        }
    }

    /// Then there is nothing to compare, however large that is.
    fn have_one_signature(
        &mut self,
        found: Name,
        wanted: Name,
        substitution: SubstitutionId,
    ) -> bool {
        let named = match self.cx.namespace(wanted) {
            SIGNATURES => Some(wanted),
            _ if graph::source(self.cx, wanted).is_some_and(|it| it.is_strengthened) => None,
            _ => graph::signature_of(self.cx, wanted).map(|it| self.renamed(it, substitution)),
        };
        let is_alias = matches!(graph::shape(self.cx, wanted), Shape::Alias(_));
        !is_alias && named.is_some() && named == graph::signature_of(self.cx, found)
    }

    fn renamed(&mut self, name: Name, substitution: SubstitutionId) -> Name {
        let image = rename(self.cx, substitution, name);
        canonical(self.cx, image)
    }

    /// A functor or a signature within a signature, whose own members are not read as the module's.
    fn own_instance(&mut self, wanted: Name, substitution: SubstitutionId) -> Name {
        let name = instance(self.cx, wanted, Substitution::within(Some(substitution)));
        graph::entry(self.cx, name).scope = Some(self.cx.level + 1);
        name
    }

    fn functors(&mut self, found: Name, wanted: Name, is_generative: bool) -> Verdict {
        let mut part = |functor, key| {
            component(self.cx, functor, key).unwrap_or_else(|| fault("a functor lacks a part"))
        };
        let (given, taken) = (part(wanted, Key::Parameter), part(found, Key::Parameter));
        let promised = part(wanted, Key::Result);
        let in_parameter =
            "that is about a functor's parameter, which asks for more than its signature";
        self.includes(given, taken).map_err(|error| error.note(in_parameter))?;
        let result = match is_generative {
            true => component(self.cx, found, Key::Result).unwrap_or(found),
            false => graph::applied(self.cx, found, given),
        };
        self.includes(result, promised)
    }

    fn structures(&mut self, found: Name, wanted: Name, substitution: SubstitutionId) -> Verdict {
        let mut pairs = Vec::new();
        for wanted in structure::components(self.cx, wanted) {
            let spelling = self.cx.spelling(wanted);
            let own = structure::member(self.cx, found, spelling);
            pairs.push((own.ok_or_else(|| self.lacks(found, wanted))?, wanted));
        }
        self.budget = self.budget.checked_sub(pairs.len()).ok_or_else(|| {
            Diagnostic::error("this module has millions of members to compare").at(self.blamed)
        })?;
        if self.is_record {
            let has_same_fields = self.fields(found) == self.fields(wanted);
            self.require(has_same_fields, "has other members at run time")?;
        }
        if self.is_exact {
            let mut own = structure::components(self.cx, found);
            own.retain(|&member| self.has_place(member));
            let said: Vec<Name> =
                pairs.iter().filter(|it| self.has_place(it.1)).map(|it| it.0).collect();
            self.require(
                own.len() != said.len() || own == said,
                "has its members in another order",
            )?;
        }
        for (found, wanted) in pairs {
            let namespace = self.cx.namespace(wanted);
            if ![MODULES, SIGNATURES].contains(&namespace) {
                self.declarations(found, wanted, substitution)?;
                continue;
            }
            // `Stdlib` holds the other modules of the library, which know only its interface.
            if found == wanted && library::is_unit(self.cx, wanted) {
                continue;
            }
            self.path.push(self.cx.text(wanted));
            deep(|| match namespace {
                MODULES => self.modules(found, wanted, substitution),
                _ => self.signatures(found, wanted, substitution),
            })?;
            self.path.pop();
        }
        Ok(())
    }

    /// The values, exceptions and modules of a structure, each with whether it is no alias.
    fn fields(&mut self, module: Name) -> Vec<(Symbol, bool)> {
        let mut members = structure::components(self.cx, module);
        members.retain(|&it| ![TYPES, SIGNATURES].contains(&self.cx.namespace(it)));
        members.into_iter().map(|it| (self.cx.spelling(it), self.has_place(it))).collect()
    }

    /// Whether a member is there at run time.
    fn has_place(&mut self, member: Name) -> bool {
        match self.cx.namespace(member) {
            MODULES => canonical(self.cx, member) == member,
            other => ![TYPES, SIGNATURES].contains(&other),
        }
    }

    /// Any signature meets an abstract one. Otherwise each must meet the other.
    fn signatures(&mut self, found: Name, wanted: Name, substitution: SubstitutionId) -> Verdict {
        let wanted = match graph::shape(self.cx, wanted) {
            Shape::Abstract(own) if own == wanted => return Ok(()),
            Shape::Alias(target) => self.renamed(target, substitution),
            _ => self.own_instance(wanted, substitution),
        };
        if canonical(self.cx, found) == wanted {
            return Ok(());
        }
        let before = (self.is_recorded, self.is_exact);
        (self.is_recorded, self.is_exact) = (false, true);
        let verdict = self.includes(found, wanted).and_then(|()| self.includes(wanted, found));
        (self.is_recorded, self.is_exact) = before;
        verdict.map_err(|error| error.note("two definitions of a signature must be equivalent"))
    }

    fn declarations(&mut self, found: Name, wanted: Name, substitution: SubstitutionId) -> Verdict {
        let translate = |cx: &mut Checker, its_type| substitute(cx, substitution, its_type);
        let Err(Mismatch(reason)) =
            meets(self.cx, &Comparison { found, wanted, translate: &translate })
        else {
            return Ok(());
        };
        let own = self.cx.declaration_text(found, &|_, it| it);
        let said = self.cx.declaration_text(wanted, &translate);
        let message = format!("`{}` of this module does not fit its signature", self.text(wanted));
        let error = Diagnostic::error(message)
            .at(self.blamed)
            .note(format!("the module has `{own}`"))
            .note(format!("the signature has `{said}`"));
        Err(reason.into_iter().fold(error, Diagnostic::note))
    }

    fn text(&self, member: Name) -> String {
        [&self.path[..], &[self.cx.text(member)]].concat().join(".")
    }

    fn lacks(&mut self, module: Name, wanted: Name) -> Diagnostic {
        let spelling = self.cx.spelling(wanted);
        if let Some(refusal) = library::absent_member(self.cx, Some(module), &[], spelling) {
            return refusal.at(self.blamed);
        }
        let kind = match self.cx.namespace(wanted) {
            Namespace::VARIABLE => "value".to_owned(),
            other => other.to_string(),
        };
        let text = self.text(wanted);
        let message =
            format!("this module lacks the {kind} `{text}`, which its signature requires");
        Diagnostic::error(message).at(self.blamed)
    }

    fn require(&self, holds: bool, problem: &str) -> Verdict {
        let subject = match &self.path[..] {
            _ if holds => return Ok(()),
            [] => "this module".to_owned(),
            path => format!("`{}` of this module", path.join(".")),
        };
        Err(Diagnostic::error(format!("{subject} {problem}")).at(self.blamed))
    }
}

/// Compares two declarations by the rule for the node that declares the wanted one.
pub(super) fn meets(cx: &mut Checker, both: &Comparison) -> Result<(), Mismatch> {
    let declarer = graph::declarer(cx, both.wanted);
    let declarer = declarer.unwrap_or_else(|| fault("a member of a signature has no declaration"));
    MEETS.case(cx, declarer)(cx, declarer, both)
}
