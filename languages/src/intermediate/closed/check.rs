//! Closures must fit their code. That each code has one closure also tells which calls are direct.

use super::*;
use crate::flow::Callees;
use nanoc_core::count;
use rustc_hash::{FxHashMap, FxHashSet};

/// Checks that each closure fits its code.
#[pass(closed, check, after = "resolve-names", before = "check-flow")]
fn check_closures(program: &mut Program) -> Result<(), Diagnostic> {
    let mut needy: FxHashMap<Name, usize> = FxHashMap::default();
    for node in program.read::<Module>(program.root).codes {
        match program.read(node) {
            Code { name, this: Some(_), captured, .. } => drop(needy.insert(name, captured.len())),
            Code { captured, .. } if captured.is_empty() => {}
            _ => {
                return Err(program
                    .error(node, "code that captures needs a name for its closure before `[`"));
            }
        }
    }
    let mut made = FxHashSet::default();
    for node in program.descendants(program.root) {
        let refuse = |name, problem: &str| {
            Err(program.error(node, format!("`{}` {problem}", program.spelling(name))))
        };
        let mut values = program.uses(node);
        if let Some(Closure { code, captured, .. }) = program.get(node) {
            match needy.get(&code) {
                None => return refuse(code, "is not code that takes a closure"),
                Some(&wanted) if wanted != captured.len() => {
                    return refuse(code, &format!("captures {}", count(wanted, "variable")));
                }
                _ if !made.insert(code) => return refuse(code, "already has a closure"),
                _ => values = captured,
            }
        }
        if let Some(&code) = values.iter().find(|name| needy.contains_key(name)) {
            return refuse(code, "needs a closure before it is a function");
        }
    }
    let callees = Callees(callees(program));
    program.record(callees);
    Ok(())
}

/// For each variable that always holds the same code, that [`Code`].
pub fn callees(program: &Program) -> FxHashMap<Name, Node> {
    let Module { codes, main } = program.read(program.root);
    let mut known: FxHashMap<Name, Node> = FxHashMap::default();
    let mut pending = vec![main];
    for node in codes {
        let Code { name, this, .. } = program.read(node);
        known.extend([name].into_iter().chain(this).map(|name| (name, node)));
        pending.extend(this.is_none().then_some(node));
    }
    while let Some(owner) = pending.pop() {
        for Closures { closures, .. } in program.descendants(owner).filter_map(|it| program.get(it))
        {
            let closures: List<Closure> = closures.iter().map(|&it| program.read(it)).collect();
            for Closure { name, code, .. } in &closures {
                known.insert(*name, known[code]);
            }
            for Closure { code, captured, .. } in closures {
                pending.push(known[&code]);
                for (inside, outside) in
                    program.read::<Code>(known[&code]).captured.into_iter().zip(captured)
                {
                    known.extend(known.get(&outside).map(|&code| (inside, code)));
                }
            }
        }
    }
    known
}
