//! Where each field lies in its record.

use crate::prelude::*;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The fields of a record type in order, each with whether it is mutable.
pub type Layout = Arc<[(Name, bool)]>;

/// The fact of what is known of each field.
#[derive(Clone, Default)]
pub struct Fields {
    by_name: FxHashMap<Name, FieldInfo>,
    /// The first record with these spellings, that is as mutable and as flat.
    by_layout: FxHashMap<(Vec<(Symbol, bool)>, bool), Layout>,
}

/// What is known of one field.
#[derive(Clone)]
#[non_exhaustive]
pub struct FieldInfo {
    /// Its position.
    pub index: usize,
    /// All the fields of its record, each with whether it is mutable.
    pub all: Layout,
    /// Whether they are all floats, so that the record is a flat array of them.
    pub is_flat: bool,
    /// The one that stands for all those that look the same, in patterns and in code.
    pub representative: Name,
}

impl FieldInfo {
    pub(crate) fn is_mutable(&self) -> bool {
        self.all[self.index].1
    }
}

impl Fields {
    /// Declares the fields of one record.
    pub(crate) fn declare(program: &mut Program, all: Layout, is_flat: bool) {
        let spellings = all.iter().map(|&(name, is_mutable)| (program.spelling(name), is_mutable));
        let key = (spellings.collect(), is_flat);
        let Fields { by_name, by_layout } = program.fact_mut();
        let first = by_layout.entry(key).or_insert(all.clone());
        for (index, &(name, _)) in all.iter().enumerate() {
            let representative = first[index].0;
            by_name.insert(name, FieldInfo { index, all: all.clone(), is_flat, representative });
        }
    }

    /// What is known of a field, once types are checked.
    pub fn get(program: &Program, name: Name) -> &FieldInfo {
        let found = program.fact::<Fields>().and_then(|it| it.by_name.get(&program.original(name)));
        found.unwrap_or_else(|| fault("a field was not declared"))
    }
}
