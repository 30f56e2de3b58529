//! Which of the chunks that fit is taken.

use crate::random::{Rng, power, roulette};

/// What a chunk that needs precise play keeps of its weight.
const PRECISE: f64 = 0.2;

pub(super) fn base_weight(frequency: f64, precise: bool) -> f64 {
    frequency * if precise { PRECISE } else { 1.0 }
}

/// The weights of candidates, each given as its base weight and its uses so far.
///
/// Only ratios matter, so uses count from the least used: a long level would otherwise take
/// every weight down to 0.
pub(super) fn weights(
    candidates: impl Iterator<Item = (f64, u32)> + Clone,
    boredom: f64,
) -> impl Iterator<Item = f64> + Clone {
    let least = candidates.clone().map(|(_, uses)| uses).min().unwrap_or(0);
    candidates.map(move |(base, uses)| base * power(boredom, uses - least))
}

pub(super) fn select(
    rng: &mut Rng,
    candidates: impl Iterator<Item = (f64, u32)> + Clone,
    boredom: f64,
) -> Option<usize> {
    roulette(rng, weights(candidates, boredom))
}
