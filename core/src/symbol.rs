//! Interned text.

use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::fmt;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

/// A piece of text that is stored once and compared as a number.
///
/// Symbols have no order on purpose: their numbers depend on what else the process has read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(pub(crate) u32);

#[derive(Default)]
struct Interner {
    texts: Vec<&'static str>,
    symbols: FxHashMap<&'static str, Symbol>,
}

thread_local! {
    /// The texts that this thread has seen, which it can read without a lock.
    static TEXTS: RefCell<Vec<&'static str>> = const { RefCell::new(Vec::new()) };
}

fn interner() -> MutexGuard<'static, Interner> {
    static INTERNER: LazyLock<Mutex<Interner>> = LazyLock::new(Mutex::default);
    INTERNER.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Symbol {
    /// The text, which lives as long as the process.
    pub fn as_str(self) -> &'static str {
        TEXTS.with_borrow_mut(|texts| {
            if texts.len() <= self.0 as usize {
                texts.extend_from_slice(&interner().texts[texts.len()..]);
            }
            texts[self.0 as usize]
        })
    }
}

impl From<&str> for Symbol {
    fn from(text: &str) -> Symbol {
        let mut interner = interner();
        if let Some(&symbol) = interner.symbols.get(text) {
            return symbol;
        }
        let symbol = Symbol(interner.texts.len() as u32);
        let text: &'static str = String::leak(text.to_owned());
        interner.texts.push(text);
        interner.symbols.insert(text, symbol);
        symbol
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.as_str())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), formatter)
    }
}
