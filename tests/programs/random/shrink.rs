//! Makes a failing program small. Each expression, from the outermost on, gives way to the simplest
//! of its type or to one of its own parts, for as long as the program still fails.

use super::generate::Tree;

fn parts(tree: &Tree) -> &[Tree] {
    if let Tree::Typed(_, parts) | Tree::Program(parts) = tree { parts } else { &[] }
}

fn at<'a>(tree: &'a mut Tree, path: &[usize]) -> &'a mut Tree {
    path.iter().fold(tree, |tree, &index| match tree {
        Tree::Typed(_, parts) | Tree::Program(parts) => &mut parts[index],
        Tree::Text(_) => unreachable!(),
    })
}

/// The outermost expressions of a type within a tree.
fn within(tree: &Tree, kind: char) -> Vec<Tree> {
    let search = |part: &Tree| match part {
        Tree::Typed(own, _) if *own == kind => vec![part.clone()],
        _ => within(part, kind),
    };
    parts(tree).iter().flat_map(search).collect()
}

fn shrink_at(whole: &mut Tree, path: &[usize], fails: &dyn Fn(&str) -> bool) {
    while let old @ Tree::Typed(kind, _) = at(whole, path).clone() {
        let candidates = [Tree::simplest(kind)].into_iter().chain(within(&old, kind));
        let mut smaller = candidates.filter(|it| it.to_string().len() < old.to_string().len());
        if !smaller.any(|candidate| {
            *at(whole, path) = candidate;
            fails(&whole.to_string())
        }) {
            *at(whole, path) = old;
            break;
        }
    }
    // The last parts go first, since they use what the first define.
    for index in (0..parts(at(whole, path)).len()).rev() {
        shrink_at(whole, &[path, &[index]].concat(), fails);
    }
}

/// A part may lose its variables on the way out, so `fails` is false of a program that is ill-formed.
pub fn shrink(mut program: Tree, fails: &dyn Fn(&str) -> bool) -> String {
    loop {
        let before = program.to_string();
        shrink_at(&mut program, &[], fails);
        if program.to_string() == before {
            return before;
        }
    }
}
