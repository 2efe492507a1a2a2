//! A line on the terminal that says what a slow command is doing.

use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// How long the terminal must have been quiet before the line appears.
const DELAY: Duration = Duration::from_millis(1500);
const ERASE: &str = "\r\x1b[K";

struct State {
    activity: Option<&'static str>,
    started: Instant,
    quiet_since: Instant,
    is_shown: bool,
}

/// Without a terminal it does nothing.
#[derive(Default)]
pub struct Progress(Option<Arc<Mutex<State>>>);

fn lock(state: &Mutex<State>) -> MutexGuard<'_, State> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Progress {
    pub fn on_terminal() -> Progress {
        if !io::stderr().is_terminal() || std::env::var_os("TERM").is_some_and(|it| it == "dumb") {
            return Progress::default();
        }
        // The allocator would set aside 64 MiB of addresses for the thread.
        if crate::memory::address_space().is_some_and(|bytes| bytes < 1 << 30) {
            return Progress::default();
        }
        let now = Instant::now();
        let state = Arc::new(Mutex::new(State {
            activity: None,
            started: now,
            quiet_since: now,
            is_shown: false,
        }));
        let watched = Arc::downgrade(&state);
        _ = std::thread::Builder::new().spawn(move || {
            while let Some(state) = watched.upgrade() {
                std::thread::sleep(Duration::from_millis(200));
                lock(&state).draw();
            }
        });
        Progress(Some(state))
    }

    pub fn begin(&self, activity: &'static str) {
        self.0.iter().for_each(|it| lock(it).activity = Some(activity));
    }

    /// Makes way for other output.
    pub fn erase(&self) {
        for mut state in self.0.iter().map(|it| lock(it)) {
            if std::mem::take(&mut state.is_shown) {
                _ = write!(io::stderr(), "{ERASE}");
            }
            state.quiet_since = Instant::now();
        }
    }

    /// Keeps the line away until the next activity.
    pub fn end(&self) {
        self.0.iter().for_each(|it| lock(it).activity = None);
        self.erase();
    }
}

impl State {
    fn draw(&mut self) {
        if let Some(activity) = self.activity.filter(|_| self.quiet_since.elapsed() >= DELAY) {
            let line = format!("{ERASE}nanoc: {activity} ({} s)", self.started.elapsed().as_secs());
            self.is_shown = io::stderr().write_all(line.as_bytes()).is_ok();
        }
    }
}
