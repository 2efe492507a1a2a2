//! The declarations of the members of instances. Each is its model's, under the substitution.

use super::graph::{self, Key, Owner, Source};
use super::substitution::{SubstitutionId, private_copy, rename};
use super::{SignatureType, escape, library};
use crate::ml::{Declarations, Named, SIGNATURES, TYPES, TypeInfo};
use crate::prelude::*;
use crate::typed::{Change, Copies, Unknown};

/// A path in a message has at most this many modules.
const LONGEST_PATH: usize = 8;

/// Declares a name that no typing rule has declared.
pub(crate) fn supply(cx: &mut Checker, name: Name) {
    match graph::source(cx, name) {
        None => library::force_name(cx, name),
        Some(source) if cx.namespace(name) == TYPES => derive_type(cx, name, source),
        Some(Source { model, substitution, .. }) => {
            let scheme = cx.scheme(model);
            let scheme = substitute(cx, substitution, scheme);
            cx.declare(name, scheme);
        }
    }
}

fn derive_type(cx: &mut Checker, name: Name, source: Source) {
    let model = cx.declaration(source.model);
    let member = |&it: &Name| {
        let key = Key::Visible(cx.spelling(it));
        graph::component(cx, name, key).unwrap_or_else(|| fault("a type lost a member"))
    };
    let members = model.members.iter().map(member).collect();
    let scope = graph::scope(cx, name);
    let mut info = TypeInfo { members, scope, manifest: None, ..TypeInfo::clone(&model) };
    note_path(cx, name);
    // Its own definition may mention it.
    cx.declare_type(name, info.clone());
    info.parameters =
        model.parameters.iter().map(|&it| substitute(cx, source.substitution, it)).collect();
    info.manifest = model.manifest.map(|it| substitute(cx, source.substitution, it));
    let substitution = source.substitution.get(cx);
    let (refined, eliminated) = (substitution.refined, substitution.eliminated);
    if let Some((_, constraint)) = refined.filter(|it| it.0 == source.model) {
        refine(&mut info, &cx.declaration(constraint));
        if info.has_hidden_part {
            info.manifest = info.manifest.map(|it| with_owner(cx, it, constraint, name));
        }
    }
    if source.is_strengthened && (info.abbreviated().is_none() || info.has_hidden_part) {
        info.has_hidden_part = false;
        info.manifest = Some(cx.applied(source.model, &info.parameters));
        info.is_private &= info.kind.is_some();
    }
    // What equals a type of an argument without a name becomes abstract, where that only hides.
    if let Some((argument, manifest)) = eliminated.zip(info.manifest)
        && escape::is_given_out(cx, name)
        && escape::mention(cx, manifest, &|cx, it| escape::is_within(cx, it, argument)).is_some()
    {
        info.manifest = None;
        info.is_private &= info.kind.is_some();
    }
    cx.declare_type(name, info);
}

/// What a constraint hides of a type is the secret of each module that has the signature.
fn with_owner(cx: &mut Checker, manifest: Node, old: Name, new: Name) -> Node {
    cx.replacing(manifest, |cx, part| match cx.get::<Named>(part) {
        Some(Named { name, arguments }) if name == old => Some(cx.applied(new, &arguments)),
        _ => cx.is::<Unknown>(part).then_some(part),
    })
}

/// A variant or a record keeps its definition.
fn refine(info: &mut TypeInfo, constraint: &TypeInfo) {
    (info.parameters, info.manifest) = (constraint.parameters.clone(), constraint.manifest);
    info.has_hidden_part = constraint.has_hidden_part;
    if info.kind.is_none() || info.variances.len() != constraint.variances.len() {
        (info.is_private, info.variances) = (constraint.is_private, constraint.variances.clone());
    } else {
        info.is_private |= constraint.is_private;
    }
}

/// A type with each path renamed. An abbreviation that has no path any more is expanded.
pub(super) fn substitute(cx: &mut Checker, substitution: SubstitutionId, its_type: Node) -> Node {
    cx.rebuild(its_type, &mut Copies::default(), &mut Renaming(substitution))
}

struct Renaming(SubstitutionId);

impl Change for Renaming {
    fn replace(&mut self, cx: &mut Checker, part: Node) -> Option<Node> {
        cx.is::<Unknown>(part).then_some(part)
    }

    fn finish(&mut self, cx: &mut Checker, copy: Node) -> Node {
        if let Some(SignatureType { name }) = cx.get(copy) {
            let image = rename(cx, self.0, name);
            let image = graph::canonical(cx, image);
            return if image == name { copy } else { cx.add(SignatureType { name: image }) };
        }
        let Some(Named { name, arguments }) = cx.get(copy) else { return copy };
        // Another module may have a hidden type of that name, but no signature compares the two.
        let image = match is_hidden_abbreviation(cx, name) {
            true => private_copy(cx, self.0, name),
            false => rename(cx, self.0, name),
        };
        if image == name {
            return copy;
        }
        let renamed = cx.applied(image, &arguments);
        let expansion = is_hidden_abbreviation(cx, image).then(|| cx.expansion(renamed));
        expansion.flatten().unwrap_or(renamed)
    }
}

fn is_hidden_abbreviation(cx: &mut Checker, name: Name) -> bool {
    let is_included = |module| graph::known(cx, module).is_some_and(|it| it.is_included);
    graph::ancestry(cx, name).any(|it| matches!(it.2, Key::Hidden(_)) && !is_included(it.0))
        && cx.declaration(name).abbreviated().is_some()
}

/// Has messages call a type by the modules that it is in.
pub(super) fn note_path(program: &mut Program, name: Name) {
    if graph::owner(program, name).is_some() {
        let path = path_text(program, name, LONGEST_PATH);
        program.fact_mut::<Declarations>().paths.insert(name, path);
    }
}

/// The name of a signature, after the modules that it is in.
pub(super) fn signature_text(program: &Program, name: Name) -> String {
    let outer = graph::ancestry(program, name).next();
    match outer.map(|it| path_text(program, it.1, LONGEST_PATH)).filter(|it| !it.is_empty()) {
        Some(path) => format!("{path}.{}", program.text(name)),
        None => program.text(name).to_owned(),
    }
}

/// A path as it can be written. Modules without names, and those that are always open, are left out.
pub(super) fn path_text(program: &Program, name: Name, room: usize) -> String {
    let is_shown = program.text(name) != "_"
        && program.namespace(name) != SIGNATURES
        && !library::is_always_open(program, name);
    let own = if is_shown { program.text(name) } else { "" };
    let prefix = match graph::owner(program, name) {
        Some(_) if room == 0 => return "...".to_owned(),
        Some(Owner::Application(both)) => {
            let [functor, argument] = both.map(|it| path_text(program, it, room / 2));
            return format!("{functor}({})", if argument.is_empty() { "..." } else { &argument });
        }
        Some(Owner::Member(whole, Key::Visible(_))) if program.namespace(name) != SIGNATURES => {
            path_text(program, whole, room - 1)
        }
        _ => String::new(),
    };
    [prefix.as_str(), own].into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>().join(".")
}
