//! Hill climbing with restarts. The benchmark compares the genetic algorithm with it.

use rand::Rng as _;

use super::moves::TIE;
use super::tuned::{MAX_WORK, useful_kinds};
use crate::encounter::score::{Board, Object, Scorer};
use crate::random::Rng;

/// The best of `climbs` random encounters, each after the tuned method's own local search.
pub(crate) fn search(scorer: &Scorer, climbs: usize, rng: &mut Rng) -> Vec<Object> {
    let kinds = useful_kinds(scorer);
    let mut board = Board::new(scorer, &kinds);
    let (mut best, mut least_short, mut top) = (Vec::new(), usize::MAX, f64::MIN);
    for _ in 0..climbs {
        board.clear();
        let wanted = rng.random_range(scorer.limits.min..=scorer.limits.max);
        board.scatter(rng, &kinds, wanted);
        board.climb(&kinds, board.work + MAX_WORK);
        let (short, score) = (board.shortfall(), board.score());
        if short < least_short || (short == least_short && score > top + TIE) {
            best.clone_from(&board.objects);
            (least_short, top) = (short, score);
        }
    }
    best
}
