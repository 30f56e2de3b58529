//! How every node tells of a call that failed.

use godot::prelude::*;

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
