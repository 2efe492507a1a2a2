//! Matches with views. The arms are tried one after the other, and the ordinary parts of each
//! pattern are left to the match compiler.

use super::*;
use crate::resolve::{has_views, outline};
use nanoc_languages::exception::Raise;
use nanoc_languages::matching::{Alias, Either, Handle, Raised, split_arms};

/// Within an alternative, the variables that stand in for those of the pattern.
type Renaming = FxHashMap<Name, Name>;

impl Lowerer<'_> {
    pub(super) fn matching(&mut self, is_handler: bool, subject: Node, arms: &[Node]) -> Node {
        let (subject, [first, raised]) = (self.lower(subject), split_arms(self, arms));
        let mut arms = List::from_elem(self.one_arm(first, is_handler), 1);
        if is_handler {
            let arms = arms.into_iter().map(|it| self.add(it)).collect();
            return self.add(Handle { body: subject, arms });
        } else if !raised.is_empty() {
            let arm = self.one_arm(raised, true);
            arms.push(Arm { pattern: self.add(Raised { pattern: arm.pattern }), ..arm });
        }
        let arms = arms.into_iter().map(|it| self.add(it)).collect();
        self.add(Match { subject, arms })
    }

    fn one_arm(&mut self, arms: Vec<Arm>, is_handler: bool) -> Arm {
        let name = self.fresh("subject");
        let value = self.variable(name);
        let mut rest = if is_handler { self.add(Raise { value }) } else { self.match_failure() };
        for Arm { pattern, guard, body } in arms.into_iter().rev() {
            self.origin = self.span(pattern);
            let (label, mut around) = (self.fresh("next"), Around::default());
            self.pattern(pattern, name, &Renaming::default(), &mut around, label);
            guard.into_iter().for_each(|guard| around.test(self.lower(guard), true, Some(label)));
            let body = self.lower(body);
            let scope = around.close(self, body);
            rest = self.add(Join { scope, label, parameters: List::new(), body: rest });
        }
        Arm { pattern: self.add(Bind { name }), guard: None, body: rest }
    }

    fn pattern(
        &mut self,
        node: Node,
        value: Name,
        renaming: &Renaming,
        around: &mut Around,
        failure: Name,
    ) {
        let (catalogue, renamed) = (self.catalogue, |name| *renaming.get(&name).unwrap_or(&name));
        let mut parts = Vec::new();
        if let Some(Viewed { name, argument }) = self.get(node) {
            let outputs = self.invoke(
                name,
                catalogue.views[&name].backwards(),
                &[value],
                around,
                Some(failure),
            );
            parts.extend(outputs.iter().copied().zip(spread(self, outputs.len(), argument)));
        } else if self.is::<Embedded>(node) {
            let plan = &catalogue.plans[&node];
            let found = self.run(plan, &[(0, value)], around, Some(failure));
            plan.unknowns
                .iter()
                .for_each(|&(name, slot)| around.define(renamed(name), self.variable(found[slot])));
        } else if let Some(Either { left, right }) =
            self.get(node).filter(|_| has_views(self, node))
        {
            let (found, other, mut names) =
                (self.fresh("found"), self.fresh("other"), self.exports(left));
            names.retain(|it| self.text(*it) != "_");
            let sides = [(left, other), (right, failure)].map(|(side, failure)| {
                let (own, mut around) = (self.exports(side), Around::default());
                let inner: Renaming = own.iter().map(|&it| (it, self.fresh_like(it))).collect();
                deep(|| self.pattern(side, value, &inner, &mut around, failure));
                let namesake = |&name: &Name| {
                    own.iter()
                        .find(|&&it| self.spelling(it) == self.spelling(name))
                        .map(|it| inner[it])
                };
                let arguments: Vec<Name> = names.iter().filter_map(namesake).collect();
                let onwards = self.goto(found, &arguments);
                around.close(self, onwards)
            });
            around.rejoin(sides, other, found, names.into_iter().map(renamed).collect());
        } else {
            let pattern = outline(self, node, &mut parts);
            for part in self.descendants(pattern).collect::<Vec<_>>() {
                if let Some(Bind { name }) = self.get(part) {
                    self.overwrite(part, Bind { name: renamed(name) });
                } else if let Some(Alias { pattern, name }) = self.get(part) {
                    self.overwrite(part, Alias { pattern, name: renamed(name) });
                }
            }
            around.destructure(value, pattern, Some(failure));
        }
        parts.into_iter().for_each(|(value, part)| {
            deep(|| self.pattern(part, value, renaming, around, failure))
        });
    }
}
