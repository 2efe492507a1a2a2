//! Everything that follows from the binding structure that classes declare, written once for all
//! layers.

mod free;
mod identifier;
mod lookup;
mod resolve;
mod scope;
mod spelling;
mod verify;

pub use free::FreeVariables;
pub use identifier::{Identifier, Namespace, Path};
pub use resolve::{RESOLVE, Resolver, resolve};
pub use scope::{Directory, Members, Namesakes, Scope};
pub use spelling::Spellings;
pub(crate) use verify::{Problem, Violation, verify};

use crate::language::Element;
use crate::{List, Name, Node, Tree, deep};

/// The spelling of a binder that nothing can refer to.
const WILDCARD: &str = "_";

impl Tree {
    /// The variables that a node offers to its parent, such as those of a pattern.
    pub fn exports(&self, node: Node) -> List<Name> {
        let mut names = List::new();
        self.collect_exports(node, &mut names);
        names
    }

    /// The variables that `node` brings into scope for one of its fields.
    fn scope_of(&self, node: Node, field: usize) -> List<Name> {
        let mut names = List::new();
        for &source in self.class(node).fields[field].scopes {
            self.collect_binders(node, source, &mut names);
        }
        names
    }

    fn collect_exports(&self, node: Node, names: &mut List<Name>) {
        for (index, _) in self.class(node).fields.iter().enumerate().filter(|(_, it)| it.export) {
            self.collect_binders(node, index, names);
        }
    }

    fn collect_binders(&self, node: Node, field: usize, names: &mut List<Name>) {
        for &word in &self.words[self.elements(node, field)] {
            match self.class(node).fields[field].element {
                Element::Binder => names.push(Name(word)),
                Element::Child(_) => deep(|| self.collect_exports(Node(word), names)),
                _ => {}
            }
        }
    }
}
