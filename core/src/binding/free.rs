//! Free variables, of all functions in one traversal.

use crate::{Construct, Diagnostic, Name, Node, Program, deep};
use rustc_hash::{FxHashMap, FxHashSet};

/// The free variables of every node of some class.
///
/// Time and memory are linear in the size of the tree plus the size of the result.
#[derive(Debug, Default)]
pub struct FreeVariables {
    free: FxHashMap<Node, Vec<Name>>,
    /// How many functions enclose the scope of each variable.
    depths: Vec<u32>,
}

impl FreeVariables {
    /// Analyses the nodes of class `C` in `root`. What a node exports counts as bound outside it,
    /// so a recursive function is free in itself.
    ///
    /// Nested functions can have quadratically many, so it refuses more in all than a million and
    /// one for each node.
    pub fn of<C: Construct>(program: &Program, root: Node) -> Result<FreeVariables, Diagnostic> {
        let mut found = FreeVariables::default();
        let refusal = |node| {
            let error = program
                .error(node, "the functions around this capture over a million variables in all");
            error.help("pass many values as one record or array")
        };
        found
            .walk::<C>(program, root, 1_000_000 + program.node_count())
            .map_err(refusal)
            .and(Ok(found))
    }

    /// Adds the nodes of class `C` in `root`, unless `root` is one that is already known.
    pub fn analyse<C: Construct>(&mut self, program: &Program, root: Node) {
        if !self.free.contains_key(&root) {
            _ = self.walk::<C>(program, root, usize::MAX);
        }
    }

    /// An error is the use at which there was no more room.
    fn walk<C: Construct>(
        &mut self,
        program: &Program,
        root: Node,
        room: usize,
    ) -> Result<(), Node> {
        let is_function = |program: &Program, node| program.is::<C>(node);
        self.depths.resize(program.name_count(), 0);
        Walk { program, is_function, enclosing: Vec::new(), room, found: self }.visit(root)
    }

    /// The free variables of `node`, in the order in which they first occur.
    pub fn get(&self, node: Node) -> &[Name] {
        self.free.get(&node).map_or(&[], Vec::as_slice)
    }
}

struct Walk<'a> {
    program: &'a Program,
    is_function: fn(&Program, Node) -> bool,
    enclosing: Vec<(Vec<Name>, FxHashSet<Name>)>,
    room: usize,
    found: &'a mut FreeVariables,
}

impl Walk<'_> {
    fn visit(&mut self, node: Node) -> Result<(), Node> {
        let program = self.program;
        let is_function = (self.is_function)(program, node);
        if is_function {
            self.enclosing.push(Default::default());
        }
        for (field, _) in
            program.class(node).fields.iter().enumerate().filter(|it| !it.1.scopes.is_empty())
        {
            program
                .scope_of(node, field)
                .into_iter()
                .for_each(|name| self.found.depths[name.index()] = self.enclosing.len() as u32);
        }
        for name in program.uses(node) {
            let depth = self.found.depths[name.index()] as usize;
            for (names, seen) in self.enclosing[depth..].iter_mut().rev() {
                if !seen.insert(name) {
                    break;
                }
                names.push(name);
                self.room = self.room.checked_sub(1).ok_or(node)?;
            }
        }
        program.children(node).into_iter().try_for_each(|child| deep(|| self.visit(child)))?;
        if is_function && let Some((names, _)) = self.enclosing.pop() {
            self.found.free.insert(node, names);
        }
        Ok(())
    }
}
