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
    /// The first record with these spellings, that is as mutable and is stored alike.
    by_layout: FxHashMap<(Vec<(Symbol, bool)>, Storage), Layout>,
}

/// How a record holds its fields.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Storage {
    /// In a block.
    Boxed,
    /// In a flat array of floats.
    Flat,
    /// In the block of an exception, after its identity.
    AfterIdentity,
    /// The record is its one field.
    Unboxed,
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
    /// How its record holds it.
    pub storage: Storage,
    /// The one that stands for all those that look the same, in patterns and in code.
    pub representative: Name,
}

impl FieldInfo {
    /// Its position in the block of its record.
    pub fn position(&self) -> usize {
        self.index + usize::from(self.storage == Storage::AfterIdentity)
    }

    pub(crate) fn is_mutable(&self) -> bool {
        self.all[self.index].1
    }
}

impl Fields {
    /// Declares the fields of one record.
    pub(crate) fn declare(program: &mut Program, all: Layout, storage: Storage) {
        let key = (spellings(program, &all), storage);
        let Fields { by_name, by_layout } = program.fact_mut();
        let (first, is_flat) =
            (by_layout.entry(key).or_insert(all.clone()), storage == Storage::Flat);
        for (index, &(name, _)) in all.iter().enumerate() {
            let (all, representative) = (all.clone(), first[index].0);
            by_name.insert(name, FieldInfo { index, all, is_flat, storage, representative });
        }
    }

    /// Changes the storage of the record that was declared last, which has this field.
    pub(crate) fn store(program: &mut Program, field: Name, new: Storage) {
        let FieldInfo { all, storage, .. } = Fields::get(program, field).clone();
        let key = (spellings(program, &all), storage);
        let by_layout = &mut program.fact_mut::<Fields>().by_layout;
        if by_layout.get(&key) == Some(&all) {
            by_layout.remove(&key);
        }
        Fields::declare(program, all, new);
    }

    /// What is known of a field, once types are checked.
    pub fn get(program: &Program, name: Name) -> &FieldInfo {
        let found = program.fact::<Fields>().and_then(|it| it.by_name.get(&program.original(name)));
        found.unwrap_or_else(|| fault("a field was not declared"))
    }
}

fn spellings(program: &Program, all: &Layout) -> Vec<(Symbol, bool)> {
    all.iter().map(|&(name, is_mutable)| (program.spelling(name), is_mutable)).collect()
}
