//! Chooses and orders the translators that remove from one language what another lacks.
//!
//! Searching the sets of layers themselves would take exponential time. Instead each feature gets
//! its cheapest translator, and the chosen ones are sorted by what they need of each other.

use super::translation::{Features, Graph, Translation};
use crate::language::Element;
use crate::{Class, Diagnostic, Language};
use fixedbitset::FixedBitSet;

/// Why there is no route.
pub(super) enum Obstacle {
    /// Nothing leads there. Holds a feature that nothing removes, if that is the reason.
    Unreachable(Option<usize>),
    /// The layers disagree about the way.
    Clash(Diagnostic),
}

const FALLBACK_COST: u32 = 1000;

impl Graph {
    /// The translators from `from` to `to`, none of them strict.
    pub fn eliminate(
        &self,
        from: &'static Language,
        to: &'static Language,
    ) -> Result<Vec<&Translation>, Obstacle> {
        let allowed = self.features(to);
        let has_library = from.library().is_some();
        let is_usable = |it: &&Translation| {
            keeps_promises(it, to) && (has_library || !it.pass.leans_on_library())
        };
        let usable: Vec<&Translation> = self.translations.iter().filter(is_usable).collect();
        let costs = costs(&usable, &allowed);
        let mut chosen: Vec<&Translation> = Vec::new();
        let mut pending: Vec<usize> = self.features(from).difference(&allowed).collect();
        pending.reverse();
        while let Some(feature) = pending.pop() {
            let mut removers: Vec<(u32, &Translation)> = (usable.iter().zip(&costs))
                .filter_map(|(it, cost)| {
                    cost.filter(|_| it.removes.contains(feature)).zip(Some(*it))
                })
                .collect();
            removers.sort_by_key(|&(cost, _)| cost);
            match removers[..] {
                [] => return Err(Obstacle::Unreachable(Some(feature))),
                [(cost, a), (same, b), ..] if cost == same => {
                    return Err(self.rivals(feature, a, b));
                }
                [(_, best), ..] if chosen.iter().any(|it| std::ptr::eq(*it, best)) => {}
                [(_, best), ..] => {
                    pending.extend(best.introduces.difference(&allowed));
                    chosen.push(best);
                }
            }
        }
        let ordered = self.order(from, chosen)?;
        let reached = ordered.iter().fold(from, |language, it| it.apply(language));
        let start = |language: &Language| language.start().ok().flatten().map(std::ptr::from_ref);
        let starts = [(reached, to), (to, reached)]
            .map(|(it, other)| start(self.without_notations(it, other)));
        let fits = starts[0] == starts[1] && to.invariants().all(|it| reached.layers.contains(it));
        if fits { Ok(ordered) } else { Err(Obstacle::Unreachable(None)) }
    }

    fn order<'a>(
        &self,
        from: &Language,
        mut left: Vec<&'a Translation>,
    ) -> Result<Vec<&'a Translation>, Obstacle> {
        // The library can be named only until it is linked in.
        left.sort_by_cached_key(|it| (!it.pass.leans_on_library(), it.pass.name));
        let blockers = self.blockers(from, &left);
        let mut waiting: FixedBitSet = (0..left.len()).collect();
        let mut ordered = Vec::new();
        while let Some(first) = waiting.minimum() {
            let blocker = |later: usize| blockers[later].intersection(&waiting).next();
            let Some(ready) = waiting.ones().find(|&it| blocker(it).is_none()) else {
                // Following blockers as many times as there are passes ends inside the cycle.
                let back = |it: usize| blocker(it).unwrap_or(it);
                let within = (0..left.len()).fold(first, |it, _| back(it));
                return Err(cycle(left[within], left[back(within)]));
            };
            waiting.remove(ready);
            ordered.push(left[ready]);
        }
        Ok(ordered)
    }

    /// For each translator, the positions of those that must come before it.
    ///
    /// One that is not written for an invariant waits until that is lifted, unless the lifting has
    /// to wait for it.
    fn blockers(&self, from: &Language, all: &[&Translation]) -> Vec<FixedBitSet> {
        let positions = || 0..all.len();
        let of = |later: usize| {
            positions().filter(move |&it| it != later && self.must_precede(all[it], all[later]))
        };
        let mut blockers: Vec<FixedBitSet> = positions().map(|it| of(it).collect()).collect();
        let mut earlier = blockers.clone();
        for middle in positions() {
            let before_middle = earlier[middle].clone();
            for set in earlier.iter_mut().filter(|it| it.contains(middle)) {
                set.union_with(&before_middle);
            }
        }
        for later in positions().filter(|&it| !self.is_view(all[it])) {
            for invariant in from.invariants_unknown_to(all[later].source) {
                let lifting = positions().filter(|&it| all[it].dropped.contains(invariant));
                blockers[later].extend(lifting.filter(|&it| it != later && !earlier[it][later]));
            }
        }
        blockers
    }

    fn must_precede(&self, first: &Translation, later: &Translation) -> bool {
        let feeds = !first.introduces.is_disjoint(&later.removes);
        let builds_on = first.dropped.ones().any(|layer| {
            later.dropped.ones().any(|ancestor| self.registry.extends(layer, ancestor))
        });
        feeds || builds_on || first.pass.precedes(later.pass) || self.holds_binders_of(first, later)
    }

    /// Whether an extension's construct can hold a phrase that binds, such as a pattern, of a class
    /// which a built-in pass removes. That pass knows such phrases only in the constructs of nanoc.
    fn holds_binders_of(&self, first: &Translation, later: &Translation) -> bool {
        let is_placed = !first.pass.after.is_empty() || first.pass.site.is_built_in();
        let classes = |it: &Translation| {
            it.removes.ones().filter_map(|it| self.class(it)).collect::<Vec<_>>()
        };
        let can_hold = |holder: &Class, class: &Class| {
            let scopes = holder.fields.iter().flat_map(|field| field.scopes);
            scopes.map(|&it| holder.fields[it].element).any(|it| {
                matches!(it, Element::Child(expected) if later.source.is_subclass(class, expected()))
            })
        };
        !is_placed
            && later.pass.site.is_built_in()
            && classes(first)
                .iter()
                .any(|holder| classes(later).iter().any(|it| can_hold(holder, it)))
    }

    /// Whether a pass changes only the language that a tree is seen in.
    fn is_view(&self, translation: &Translation) -> bool {
        let removes_classes = translation.removes.ones().any(|it| self.class(it).is_some());
        !removes_classes && translation.pass.rules.is_none()
    }

    fn rivals(&self, feature: usize, first: &Translation, second: &Translation) -> Obstacle {
        let layer = self.registry.layers[self.layer(feature)].name;
        let message =
            format!("{} are equally good ways to remove layer `{layer}`", both(first, second));
        Obstacle::Clash(
            Diagnostic::error(message)
                .note(describe(first))
                .note(describe(second))
                .help("mark one of them `fallback`, or choose with `--via`")
                .in_file(second.pass.site),
        )
    }
}

/// A translator that was not written for an invariant cannot be used on the way to a language
/// that has it.
fn keeps_promises(translation: &Translation, to: &Language) -> bool {
    !translation.pass.strict
        && to.invariants_unknown_to(translation.source).is_empty()
        && to.invariants_unknown_to(translation.target).is_empty()
}

/// For each translator, the length of the longest chain of translators that it starts.
fn costs(usable: &[&Translation], allowed: &Features) -> Vec<Option<u32>> {
    let mut costs: Vec<Option<u32>> = vec![None; usable.len()];
    let mut removal: Vec<Option<u32>> = vec![None; allowed.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (translation, known) in usable.iter().zip(&mut costs) {
            let mut needs = translation.introduces.difference(allowed);
            let Some(rest) = needs.try_fold(0, |most, feature| Some(removal[feature]?.max(most)))
            else {
                continue;
            };
            let cost = rest + if translation.pass.fallback { FALLBACK_COST } else { 1 };
            if known.is_none_or(|known| cost < known) {
                (*known, changed) = (Some(cost), true);
                for feature in translation.removes.ones() {
                    removal[feature] = Some(removal[feature].map_or(cost, |old| old.min(cost)));
                }
            }
        }
    }
    costs
}

fn both(first: &Translation, second: &Translation) -> String {
    format!("passes `{}` and `{}`", first.pass.name, second.pass.name)
}

fn describe(Translation { pass, .. }: &Translation) -> String {
    let (source, target) = (pass.source.join("+"), pass.target.join("+"));
    format!("`{}` ({}) translates `{source}` to `{target}`", pass.name, pass.site)
}

fn cycle(first: &Translation, second: &Translation) -> Obstacle {
    let (a, b) = (first.pass.source.join("+"), second.pass.source.join("+"));
    let message =
        format!("layers `{a}` and `{b}` clash: {} each have to come first", both(first, second));
    Obstacle::Clash(
        Diagnostic::error(message)
            .note(describe(first))
            .note(describe(second))
            .help("give one a target without the other's layer, or drop an `after` or `before`")
            .in_file(first.pass.site)
            .in_file(second.pass.site),
    )
}
