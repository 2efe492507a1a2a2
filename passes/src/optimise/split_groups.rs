//! A function of a recursive group that needs none of the others gets a group of its own, around
//! theirs. Later passes can then treat it by itself.
//!
//! `let fun f = ... f ... and g = ... f ... in t` becomes `let fun f = ... in let fun g = ... in t`.

use nanoc_languages::cps::{Function, Functions};
use nanoc_languages::prelude::*;
use rustc_hash::FxHashMap;

/// Makes groups of recursive functions as small as it easily can.
#[pass(cps, level = 2, after = "uncurry")]
fn split_groups(program: &mut Program) -> Result<(), Diagnostic> {
    let root = program.root;
    Splitter { program, members: FxHashMap::default(), groups: Vec::new() }.visit(root);
    Ok(())
}

struct Splitter<'a> {
    program: &'a mut Program,
    /// For each function of the groups that are being visited, its group and its position there.
    members: FxHashMap<Name, (usize, usize)>,
    /// For each function of those groups so far, the positions of the others that it mentions.
    groups: Vec<Vec<Vec<usize>>>,
}

holds_program!(mut Splitter<'_>);

impl Splitter<'_> {
    fn visit(&mut self, node: Node) {
        if let Some(&(group, position)) =
            self.get::<Variable>(node).and_then(|it| self.members.get(&it.name))
        {
            let own = self.groups[group].len() - 1;
            self.groups[group][own].extend((position != own).then_some(position));
        } else if let Some(Functions { functions, body }) =
            self.get::<Functions>(node).filter(|it| it.functions.len() > 1)
        {
            let names: List<Name> =
                functions.iter().map(|&it| self.read::<Function>(it).name).collect();
            let group = self.groups.len();
            self.members.extend(
                names.iter().enumerate().map(|(position, &name)| (name, (group, position))),
            );
            self.groups.push(Vec::new());
            for &function in &functions {
                self.groups[group].push(Vec::new());
                deep(|| self.visit(function));
            }
            names.iter().for_each(|name| _ = self.members.remove(name));
            let needs = self.groups.pop().unwrap_or_default();
            self.nest(node, ordered(&functions, &needs), body);
            deep(|| self.visit(body));
        } else {
            self.children(node).into_iter().for_each(|child| deep(|| self.visit(child)));
        }
    }

    fn nest(&mut self, node: Node, groups: Vec<List<Node>>, body: Node) {
        self.origin = self.span(node);
        let whole = groups
            .into_iter()
            .rfold(body, |body, functions| self.add(Functions { functions, body }));
        let outermost: Functions = self.read(whole);
        self.overwrite(node, outermost);
    }
}

/// Single functions, each after those that it needs, and then all that are left.
fn ordered(functions: &[Node], needs: &[Vec<usize>]) -> Vec<List<Node>> {
    let (mut waiting, mut users) =
        (needs.iter().map(Vec::len).collect::<Vec<_>>(), vec![Vec::new(); needs.len()]);
    (0..needs.len())
        .for_each(|user| needs[user].iter().for_each(|&needed| users[needed].push(user)));
    let (mut ready, mut groups): (Vec<usize>, _) =
        ((0..needs.len()).rev().filter(|&it| waiting[it] == 0).collect(), Vec::new());
    while let Some(next) = ready.pop() {
        groups.push(List::from_elem(functions[next], 1));
        for &user in &users[next] {
            waiting[user] -= 1;
            ready.extend((waiting[user] == 0).then_some(user));
        }
    }
    let rest: List<Node> =
        functions.iter().zip(waiting).filter(|it| it.1 > 0).map(|it| *it.0).collect();
    groups.extend((!rest.is_empty()).then_some(rest));
    groups
}
