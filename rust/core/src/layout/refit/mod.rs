//! Repairs a saved layout after its room scenes have changed, with as little change as possible.
//!
//! `old_layout` finds the rooms that no longer fit. `search` takes them out and places them again.
//! If that fails, it is run again with more rooms taken out.

mod old_layout;
mod search;

use super::placed::Layout;
use search::{Refit, Scope};

pub(crate) use old_layout::{Change, OldLayout};

impl OldLayout<'_> {
    /// A valid layout in which every room and door keeps its number. It moves the rooms that no
    /// longer fit, then more and more of those behind them, and adds corridors where they help.
    /// Only if that fails does a room get another scene.
    pub fn refit(&self) -> Option<Layout> {
        let misfits = self.misfits();
        let scopes = [
            (0, 0, false),
            (0, 3, false),
            (1, 3, false),
            (3, 3, false),
            (usize::MAX, 3, false),
            (0, 3, true),
            (usize::MAX, 3, true),
        ];
        scopes.into_iter().find_map(|(depth, corridors, may_swap)| {
            Refit::new(
                self,
                &misfits,
                Scope {
                    depth,
                    corridors,
                    may_swap,
                },
            )
            .run()
        })
    }
}
