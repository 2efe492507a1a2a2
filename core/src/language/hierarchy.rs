//! Which classes are below which. A route makes dozens of languages, so each has this as one block of
//! bits, which starts as a copy of the registry's.

use super::Class;

const BITS: usize = u64::BITS as usize;

/// A row for each class, with a bit for itself and for each of its superclasses.
#[derive(Clone, Default)]
pub(crate) struct Hierarchy {
    words: Vec<u64>,
    width: usize,
}

impl Hierarchy {
    /// As the classes are declared. The first is above all.
    pub fn new(classes: &[&Class]) -> Hierarchy {
        let width = classes.len().div_ceil(BITS);
        let mut hierarchy = Hierarchy { words: vec![0; width * classes.len()], width };
        for class in 0..classes.len() {
            let mut pending = vec![class, 0];
            while let Some(next) = pending.pop() {
                if !hierarchy.has(class, next) {
                    hierarchy.words[class * width + next / BITS] |= 1 << (next % BITS);
                    pending.extend(classes[next].parents.iter().map(|parent| parent().id()));
                }
            }
        }
        hierarchy
    }

    /// Gives a class, and all that are below it, a further superclass.
    pub fn extend(&mut self, class: usize, superclass: usize) {
        let gained = self.words[superclass * self.width..][..self.width].to_vec();
        for row in self.words.chunks_mut(self.width) {
            if row[class / BITS] >> (class % BITS) & 1 == 1 {
                row.iter_mut().zip(&gained).for_each(|(word, more)| *word |= more);
            }
        }
    }

    #[inline]
    pub fn has(&self, class: usize, ancestor: usize) -> bool {
        self.words[class * self.width + ancestor / BITS] >> (ancestor % BITS) & 1 == 1
    }

    /// A class and its superclasses.
    pub fn above(&self, class: usize) -> impl Iterator<Item = usize> {
        let row = self.words[class * self.width..][..self.width].iter().enumerate();
        row.flat_map(|(position, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            let rests = rests.take_while(|&rest| rest != 0);
            rests.map(move |rest| position * BITS + rest.trailing_zeros() as usize)
        })
    }
}
