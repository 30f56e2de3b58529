//! The ways to fill a room.

use rand::Rng as _;

use super::choose_entries::AllowedChanges;
use super::observer::Observer;
use super::{restarts, thesis, tuned};
use crate::encounter::floor::Cuts;
use crate::encounter::pattern::Kind;
use crate::encounter::score::{Board, Object, Scorer};
use crate::random::Rng;

/// How a room's objects are found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Fast, and never breaks a limit.
    #[default]
    Tuned,
    /// The algorithm of Wang's thesis, for comparison. It is slow, and may break the limits.
    Thesis { population: usize },
    /// Any encounter within the limits, whatever the weights: the control in experiments.
    Random,
    /// The best of this many hill climbs from random objects. It exists for the benchmark.
    #[doc(hidden)]
    Restarts { climbs: usize },
}

impl Method {
    /// The objects, in the order of their cells.
    pub(crate) fn run(self, scorer: &Scorer, rng: &mut Rng, observe: Observer) -> Vec<Object> {
        let mut objects = match self {
            _ if scorer.limits.max == 0 => Vec::new(),
            Self::Tuned => tuned::search(scorer, rng, observe),
            Self::Thesis { population } => {
                let objects = thesis::search(scorer, population, rng, observe);
                with_chosen_entries(scorer, rng, without_cuts(scorer, objects))
            }
            Self::Restarts { climbs } => {
                let objects = restarts::search(scorer, climbs, rng);
                with_chosen_entries(scorer, rng, objects)
            }
            Self::Random => {
                let mut board = Board::new(scorer, Kind::ALL);
                let wanted = rng.random_range(scorer.limits.min..=scorer.limits.max);
                board.scatter(rng, Kind::ALL, wanted);
                observe(0, 0, &board.objects);
                board.choose_entries(rng, AllowedChanges::Entries);
                board.objects
            }
        };
        objects.sort_unstable();
        objects
    }
}

/// With a spawn table, gives each object an entry, and leaves out those that cannot have one.
fn with_chosen_entries(scorer: &Scorer, rng: &mut Rng, objects: Vec<Object>) -> Vec<Object> {
    if scorer.room_entries.is_none() {
        return objects;
    }
    let mut board = Board::new(scorer, Kind::ALL);
    for object in objects {
        board.try_put(object.cell, object.kind);
    }
    board.choose_entries(rng, AllowedChanges::Entries);
    board.objects
}

/// Leaves out the treasures that would cut something off, so that the level can still be played.
pub(crate) fn without_cuts(scorer: &Scorer, mut objects: Vec<Object>) -> Vec<Object> {
    let mut cuts = Cuts::default();
    let mut treasures = Vec::new();
    objects.retain(|object| {
        let is_treasure = object.kind == Kind::Treasure;
        if is_treasure
            && !cuts.allows(
                &scorer.cell_values.used_room,
                treasures.iter().copied(),
                object.cell,
            )
        {
            return false;
        }
        treasures.extend(is_treasure.then_some(object.cell));
        true
    });
    objects
}
