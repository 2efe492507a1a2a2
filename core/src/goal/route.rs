//! Finds the translations between two languages, through strict translators where it must.

use super::choose::Obstacle;
use super::translation::{Graph, Translation};
use crate::{Diagnostic, Language};

/// A translation, and the language that the program is in afterwards.
pub(super) type Leg<'a> = (&'a Translation, &'static Language);

impl Graph {
    pub fn legs(
        &self,
        from: &'static Language,
        to: &'static Language,
    ) -> Result<Vec<Leg<'_>>, Diagnostic> {
        if to.library().is_some() && !is_written_within(from, to) {
            return Err(self.no_route(from, to, None));
        }
        let translations =
            self.search(from.linked(), to.linked(), &[]).map_err(|obstacle| match obstacle {
                Obstacle::Clash(clash) => clash,
                Obstacle::Unreachable(feature) => self.no_route(from, to, feature),
            })?;
        let (from, to) = (from.linked(), to.linked());
        let mut legs: Vec<Leg> = Vec::new();
        for translation in translations {
            translation.check_rules(self)?;
            legs.push((translation, translation.apply(legs.last().map_or(from, |leg| leg.1))));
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
        let layer = self.registry.layers[self.layer(feature)].name;
        let what = self.class(feature).map_or(format!("layer `{layer}`"), ToString::to_string);
        if self.translations.iter().any(|it| it.removes.contains(feature)) {
            error.note(format!("no translator that leads there removes {what}"))
        } else {
            error
                .note(format!("no translator removes {what}"))
                .help(format!("write a `#[translator({layer} -> ...)]`"))
        }
    }
}

/// Whether `to` can write what `from` takes from the language of its library. Nothing translates
/// that away while the library is still to be linked.
fn is_written_within(from: &'static Language, to: &'static Language) -> bool {
    let start = |language: &Language| language.start().ok().flatten().map(std::ptr::from_ref);
    let mut shared = from.layers.intersection(&to.linked().layers);
    start(from) == start(to) && shared.all(|layer| to.layers[layer])
}
