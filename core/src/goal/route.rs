//! Finds the translations between two languages, through strict translators where it must.

use super::choose::Obstacle;
use super::translation::{Graph, Translation};
use crate::language::Layer;
use crate::{Diagnostic, Language, Pass, Site};

/// A translation, and the language that the program is in afterwards.
pub(super) type Leg = (&'static Pass, &'static Language);

/// The step between two languages that differ in their syntax alone.
pub(super) static CHANGE_SYNTAX: Pass = Pass {
    name: "change-syntax",
    summary: "Takes the same program to be written in another syntax.",
    site: Site { file: file!(), line: line!(), module: module_path!() },
    source: &["base"],
    target: &["base"],
    check: false,
    strict: false,
    fallback: false,
    level: 0,
    when: None,
    after: &[],
    before: &[],
    formerly: &[],
    rules: None,
    run: |_, _| Ok(()),
};

impl Graph {
    pub fn legs(
        &self,
        from: &'static Language,
        to: &'static Language,
    ) -> Result<Vec<Leg>, Diagnostic> {
        if to.library().is_some() && !is_written_within(from, to) {
            return Err(self.no_route(from, to, None));
        }
        let translations =
            self.search(from.linked(), to.linked(), &[]).map_err(|obstacle| match obstacle {
                Obstacle::Clash(clash) => clash,
                Obstacle::Unreachable(feature) => self.no_route(from, to, feature),
            })?;
        let (from, to) = (from.linked(), to.linked());
        let (mut legs, mut language): (Vec<Leg>, _) = (Vec::new(), from);
        for translation in translations.into_iter().map(Some).chain([None]) {
            let plain = self.without_notations(language, to);
            if plain != language || translation.is_none() && self.without_notations(to, plain) != to
            {
                legs.push((&CHANGE_SYNTAX, plain));
            }
            if let Some(translation) = translation {
                translation.check_rules(self)?;
                language = translation.apply(plain);
                legs.push((translation.pass, language));
            }
        }
        if let Some(last) = legs.last_mut() {
            last.1 = to;
        }
        Ok(legs)
    }

    fn search(
        &self,
        from: &'static Language,
        to: &'static Language,
        used: &[&str],
    ) -> Result<Vec<&Translation>, Obstacle> {
        let mut reason = match self.eliminate(from, to) {
            Err(Obstacle::Unreachable(feature)) => feature,
            settled => return settled,
        };
        for bridge in self.translations.iter().filter(|it| !used.contains(&it.pass.name)) {
            let used = [used, &[bridge.pass.name]].concat();
            let halves = if bridge.pass.strict {
                let Ok(rest) = self.search(bridge.target, to, &used) else { continue };
                self.eliminate(from, bridge.source).map(|first| (first, rest))
            } else if let Some(before) = self.before_establishing(bridge, to) {
                self.search(from, before, &used).map(|first| (first, Vec::new()))
            } else {
                continue;
            };
            match halves {
                Ok((first, rest)) => return Ok([first, vec![bridge], rest].concat()),
                Err(Obstacle::Unreachable(feature)) => reason = feature.or(reason),
                Err(clash) => return Err(clash),
            }
        }
        Err(Obstacle::Unreachable(reason))
    }

    /// If `translation` establishes an invariant of `to`, the rest of `to`.
    fn before_establishing(
        &self,
        translation: &Translation,
        to: &Language,
    ) -> Option<&'static Language> {
        let mut established = self.registry.no_layers();
        established.extend(translation.target.invariants_unknown_to(translation.source));
        (!established.is_disjoint(&to.layers)).then(|| to.without(&established))
    }

    fn no_route(&self, from: &Language, to: &Language, feature: Option<usize>) -> Diagnostic {
        let error = Diagnostic::error(format!("there is no route from `{from}` to `{to}`"));
        let Some(feature) = feature else { return error };
        let Layer { name: layer, site, .. } = *self.registry.layers[self.layer(feature)];
        let what = self.class(feature).map_or(format!("layer `{layer}`"), ToString::to_string);
        let mut removers =
            self.translations.iter().filter(|it| it.removes.contains(feature)).peekable();
        if removers.peek().is_none() {
            let form = match site.is_in_file() {
                true => format!("translator name({layer} -> ...) {{ ... }}"),
                false => format!("#[translator({layer} -> ...)]"),
            };
            let error = error.note(format!("no translator removes {what}"));
            return error.help(format!("write a `{form}`")).in_file(site);
        }
        let needs_library =
            removers.find(|it| it.pass.leans_on_library() && from.library().is_none());
        let help = needs_library.map(|it| {
            format!(
                "`{}` is for programs in `{}`: add that to the language",
                it.pass.name, it.target
            )
        });
        error.note(format!("no translator that leads there removes {what}")).maybe_help(help)
    }
}

/// Whether `to` can write what `from` takes from the language of its library. Nothing translates
/// that away while the library is still to be linked.
fn is_written_within(from: &'static Language, to: &'static Language) -> bool {
    let start = |language: &Language| language.start().ok().flatten().map(std::ptr::from_ref);
    let mut shared = from.layers.intersection(&to.linked().layers);
    start(from) == start(to) && shared.all(|layer| to.layers[layer])
}
