//! Repairs a saved layout after its room scenes have changed, with as little change as possible.
//!
//! A repair is the main search, on a plan that is made from the saved rooms and doors.
//!
//! 1. `old_layout` finds the rooms that no longer fit.
//! 2. `lifted` takes them out. If the search cannot place them again, it takes out more.
//! 3. `renumber` gives each room and door of the result the number that it had.
//! 4. `unkept` tells which of the designer's wishes the result does not meet.

mod lifted;
mod old_layout;
mod renumber;
mod unkept;

use super::placed::Layout;
use super::settings::Settings;

pub(super) use lifted::Lifted;
pub(crate) use old_layout::{Change, OldLayout};

/// For each try: how many doors behind a misfit the rooms are lifted too, and whether a room may
/// get another scene though its own is there.
const SCOPES: [(usize, bool); 6] = [
    (0, false),
    (1, false),
    (3, false),
    (usize::MAX, false),
    (0, true),
    (usize::MAX, true),
];

/// A repair may add this many corridor pieces, and so many for each lifted room. If it adds more, a
/// wider one is tried too.
const DETOUR: (usize, usize) = (6, 1);

impl OldLayout<'_> {
    /// A valid layout in which every room and door keeps its number. It keeps those of the
    /// `settings` that the saved layout kept. If `keeps_themes`, no room gets a scene of another
    /// theme.
    pub fn refit(&self, settings: &Settings, keeps_themes: bool, seed: i64) -> Option<Layout> {
        let depths = self.depths()?;
        let (misfits, settings) = (self.misfits(), self.kept_settings(settings));
        let (mut tried, mut best) = (Vec::new(), None::<Layout>);
        for (depth, may_swap) in SCOPES {
            let lifted = Lifted {
                old: self,
                is_standing: self.standing(&misfits, depth, &settings.pins),
                depths: &depths,
                may_swap,
                keeps_themes,
            };
            if may_swap && best.is_some() {
                break;
            } else if tried.contains(&(lifted.is_standing.clone(), may_swap)) {
                continue;
            }
            let found = self.kit.repair(&lifted, &settings, seed).ok();
            best = best
                .into_iter()
                .chain(found)
                .min_by_key(|it| it.rooms().len());
            let count = lifted.is_standing.iter().filter(|&&is| !is).count();
            let most = self.rooms.len() + DETOUR.0 + DETOUR.1 * count;
            if best.as_ref().is_some_and(|it| it.rooms().len() <= most) {
                break;
            }
            tried.push((lifted.is_standing, may_swap));
        }
        best
    }
}
