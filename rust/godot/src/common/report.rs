//! Reporting the errors and warnings of a call.

use std::cell::RefCell;
use std::sync::{Mutex, PoisonError};

use godot::prelude::*;
use rustc_hash::FxHashSet;

thread_local! {
    /// The warnings of each call that is being recorded, the innermost last.
    static RECORDS: RefCell<Vec<Vec<String>>> = const { RefCell::new(Vec::new()) };
}

/// Logs a warning, and adds it to the `last_warnings` of the running call.
pub fn warn(warning: impl AsRef<str>) {
    godot_warn!("{}", warning.as_ref());
    note(warning);
}

/// As [`warn`], for a warning that has been logged before.
fn note(warning: impl AsRef<str>) {
    RECORDS.with_borrow_mut(|records| {
        let warning = warning.as_ref().to_owned();
        if let Some(record) = records.last_mut().filter(|it| !it.contains(&warning)) {
            record.push(warning);
        }
    });
}

/// The result of `work`, and the warnings that it gave on this thread.
pub fn record<T>(work: impl FnOnce() -> T) -> (T, Vec<String>) {
    RECORDS.with_borrow_mut(|records| records.push(Vec::new()));
    let result = work();
    (
        result,
        RECORDS.with_borrow_mut(Vec::pop).unwrap_or_default(),
    )
}

/// Passes a result on. A failure is pushed to Godot's log and kept in `last_error`, which a
/// success empties.
pub fn report<T>(last_error: &mut GString, result: Result<T, String>) -> Option<T> {
    match result {
        Ok(value) => {
            *last_error = GString::new();
            Some(value)
        }
        Err(message) => {
            godot_error!("{message}");
            *last_error = GString::from(&message);
            None
        }
    }
}

/// The warnings about settings that a node has already logged, so that they are not repeated for
/// every level.
#[derive(Default)]
pub struct LoggedWarnings(Mutex<FxHashSet<String>>);

impl LoggedWarnings {
    /// Keeps these out of the log. They still reach `last_warnings`.
    pub fn hush(&self, warnings: Vec<String>) {
        let mut logged = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        logged.extend(warnings);
    }

    /// Logs those that are new. All of them are among the `last_warnings`.
    pub fn warn_once(&self, warnings: impl IntoIterator<Item = impl AsRef<str>>) {
        for warning in warnings {
            let mut logged = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            let is_new = logged.insert(warning.as_ref().to_owned());
            drop(logged);
            if is_new { warn(warning) } else { note(warning) }
        }
    }
}

/// The text of an error, for `map_err`.
pub fn message(error: impl ToString) -> String {
    error.to_string()
}
