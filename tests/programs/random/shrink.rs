//! Makes a failing program small. Each item is left out, and each expression, from the outermost
//! on, gives way to the simplest of its type or to one of its own parts, for as long as the
//! program still fails.

use super::generate::simplest;
use super::tree::Tree;
use super::types::Type;

fn at<'a>(tree: &'a mut Tree, path: &[usize]) -> &'a mut Tree {
    path.iter().fold(tree, |tree, &index| match tree {
        Tree::Expression(_, parts) | Tree::Item(parts) | Tree::Program(parts) => &mut parts[index],
        Tree::Text(_) => unreachable!(),
    })
}

/// The outermost expressions of a type within a tree.
fn within(tree: &Tree, wanted: &Type) -> Vec<Tree> {
    let search = |part: &Tree| match part {
        Tree::Expression(own, _) if own == wanted => vec![part.clone()],
        _ => within(part, wanted),
    };
    tree.parts().iter().flat_map(search).collect()
}

fn replacements(tree: &Tree) -> Vec<Tree> {
    let mut candidates = match tree {
        Tree::Item(_) => vec![Tree::Text(String::new())],
        Tree::Expression(own, _) => [vec![simplest(own)], within(tree, own)].concat(),
        Tree::Text(_) | Tree::Program(_) => Vec::new(),
    };
    candidates.retain(|it| it.length() < tree.length());
    candidates
}

fn shrink_at(whole: &mut Tree, path: &[usize], fails: &dyn Fn(&str) -> bool) {
    loop {
        let old = at(whole, path).clone();
        let is_replaced = replacements(&old).into_iter().any(|candidate| {
            *at(whole, path) = candidate;
            fails(&whole.source())
        });
        if !is_replaced {
            *at(whole, path) = old;
            break;
        }
    }
    // The last parts go first, since they use what the first define.
    for index in (0..at(whole, path).parts().len()).rev() {
        shrink_at(whole, &[path, &[index]].concat(), fails);
    }
}

/// A part may lose its variables on the way out, so `fails` is false of an ill-formed program.
pub fn shrink(mut program: Tree, fails: &dyn Fn(&str) -> bool) -> Tree {
    loop {
        let before = program.length();
        shrink_at(&mut program, &[], fails);
        if program.length() == before {
            return program;
        }
    }
}
