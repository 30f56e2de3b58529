//! The ways in which the searches change a board. None of them breaks a limit.

use rand::Rng as _;
use rand::seq::SliceRandom;

use crate::encounter::limits::plus_one;
use crate::encounter::pattern::Kind;
use crate::encounter::score::{BARRED, Board, Object};
use crate::random::Rng;

/// Scores closer than this are equal. It lies above the rounding of the tables.
pub(crate) const TIE: f64 = 1e-7;

impl Board<'_> {
    /// Adds objects at random, until the board meets its minimums and holds `wanted`, or no more
    /// will fit.
    pub fn scatter(&mut self, rng: &mut Rng, kinds: &[Kind], wanted: usize) {
        let limits = self.scorer.limits;
        // Treasures come first, as fewer cells can take them.
        for kind in [Kind::Treasure, Kind::Enemy, Kind::Trap] {
            while self.counts[kind as usize] < limits.kind_min[kind as usize]
                && self.drop_anywhere(rng, kind)
            {}
        }
        while self.objects.len() < wanted.max(limits.min) && !kinds.is_empty() {
            let first = rng.random_range(0..kinds.len());
            let mut in_turn = kinds[first..].iter().chain(&kinds[..first]);
            if !in_turn.any(|&kind| self.drop_anywhere(rng, kind)) {
                break;
            }
        }
    }

    /// Puts an object in any cell that can take it, if the limits have room for it.
    pub fn drop_anywhere(&mut self, rng: &mut Rng, kind: Kind) -> bool {
        if !self.has_room_for(kind) {
            return false;
        }
        let free_cells = &self.scorer.cell_values.used_room.free_cells;
        let cell = free_cells[rng.random_range(0..free_cells.len())];
        if self.try_put(cell, kind) {
            return true;
        }
        self.scan(kind);
        if kind == Kind::Treasure {
            self.bar_cuts();
        }
        let chosen = self.choose_cell(rng, f64::MIN).map(|(cell, _)| cell);
        chosen.map(|cell| self.place(cell, kind)).is_some()
    }

    /// One of the cells that the last scan scored at least `floor`, and their number.
    pub fn choose_cell(&self, rng: &mut Rng, floor: f64) -> Option<(usize, usize)> {
        let mut cells = (0..self.scores.len()).filter(|&cell| self.scores[cell] >= floor);
        let count = cells.clone().count();
        let chosen = (count > 0).then(|| rng.random_range(0..count))?;
        Some((cells.nth(chosen)?, count))
    }

    /// Moves each object of one kind to its best cell. No object is removed or changes its kind,
    /// and the other kinds stay. This gives a fair try to a cell or a mix of kinds that only scores
    /// well with the right neighbours.
    pub fn arrange(&mut self, kind: Kind) {
        for _ in 0..self.counts[kind as usize] {
            let oldest = self.objects.iter().position(|object| object.kind == kind);
            let old = self.take(oldest.unwrap_or(0));
            let (cell, _) = self.best_cell(kind, Some(old), BARRED);
            self.put(self.with_cheapest_entry(cell, kind).unwrap_or(old));
        }
    }

    /// Adds the best object again and again, for as long as one is worth adding.
    pub fn grow(&mut self, kinds: &[Kind]) {
        while let Some(object) = self.best_addition(kinds, None) {
            self.put(object);
        }
    }

    /// Moves, changes, removes and adds single objects for as long as that raises the score, or
    /// until `work` reaches `deadline`. The objects that were put down last are tried last.
    pub fn climb(&mut self, kinds: &[Kind], deadline: usize) {
        let mut settled = 0;
        while self.work < deadline {
            let old = (settled < self.objects.len()).then(|| self.take(0));
            let new = self.best_addition(kinds, old);
            new.inspect(|&object| self.put(object));
            settled = match (old, new) {
                (None, None) => return,
                _ if old == new => settled + 1,
                _ => new.is_some().into(),
            };
        }
        self.prune();
    }

    /// The object that does most for the minimums, and then for the score. Where it makes no
    /// difference, that is none, or else the first of `kinds`, in the cell that `old` had.
    fn best_addition(&mut self, kinds: &[Kind], old: Option<Object>) -> Option<Object> {
        let (mut best, mut least_short, mut top) = (None, self.shortfall(), self.score());
        for &kind in kinds {
            let short = self.scorer.limits.shortfall(plus_one(self.counts, kind));
            if short > least_short || !self.has_room_for(kind) {
                continue;
            }
            let to_beat = if short < least_short {
                BARRED
            } else {
                top + TIE
            };
            let (cell, score) = self.best_cell(kind, old, to_beat);
            if score > to_beat {
                (best, least_short, top) = (self.with_cheapest_entry(cell, kind), short, score);
            }
        }
        best
    }

    /// The best cell for one more object, and the score with it. A cell that scores no more than
    /// `to_beat` may be one that cannot take it.
    pub fn best_cell(&mut self, kind: Kind, old: Option<Object>, to_beat: f64) -> (usize, f64) {
        self.scan(kind);
        let may_stay = |old: &Object| kind != Kind::Treasure || old.kind == kind;
        let home = old.filter(may_stay).map(|old| old.cell);
        let choose = |board: &Self| {
            let peak = board.peak();
            let first = || board.scores.iter().position(|&score| score == peak);
            let cell = home
                .filter(|&cell| board.scores[cell] + TIE >= peak)
                .or_else(first);
            cell.map_or((0, BARRED), |cell| (cell, board.scores[cell]))
        };
        let (mut cell, mut score) = choose(self);
        let is_new_treasure = kind == Kind::Treasure && Some(cell) != home;
        if is_new_treasure && score > to_beat && !self.has_way_round(cell) {
            self.bar_cuts();
            (cell, score) = choose(self);
        }
        (cell, score)
    }

    /// Removes each object that neither raises the score nor is needed for a minimum.
    pub fn prune(&mut self) {
        let mut kept = 0;
        while kept < self.objects.len() {
            let (short, score) = (self.shortfall(), self.score());
            let object = self.take(0);
            if self.shortfall() > short || score > self.score() + TIE {
                self.put(object);
                kept += 1;
            } else {
                kept = 0;
            }
        }
    }

    /// Replaces each object in turn by one that is chosen at random, among all that keep the score
    /// at or above `floor`. An object that has its entry from a table only moves, and still serves
    /// the same pattern.
    pub fn vary(&mut self, rng: &mut Rng, kinds: &[Kind], floor: f64, deadline: usize) {
        self.objects.shuffle(rng);
        for _ in 0..self.objects.len() {
            if self.work >= deadline {
                return;
            }
            let (short, score) = (self.shortfall(), self.score());
            let old = self.take(0);
            let without = self.score();
            let was_rewarded = score > without + TIE;
            let mut chosen = Some(old);
            let mut choices = 0;
            let may_change = self.spending.is_none();
            self.keep_entry(Some(old));
            if may_change && without >= floor && self.shortfall() <= short {
                (chosen, choices) = (None, 1);
            }
            // An object that serves a pattern may not become one that serves none.
            let floor = floor.max(if was_rewarded {
                without + 2.0 * TIE
            } else {
                floor
            });
            let own = [old.kind];
            let kinds = if may_change && was_rewarded {
                kinds
            } else {
                &own
            };
            for &kind in kinds {
                let counts = plus_one(self.counts, kind);
                if !self.has_room_for(kind) || self.scorer.limits.shortfall(counts) > short {
                    continue;
                }
                self.scan(kind);
                if kind == Kind::Treasure && self.peak() >= floor {
                    self.bar_cuts();
                }
                if !may_change {
                    self.bar_other_roles(old, floor);
                }
                if let Some((cell, count)) = self.choose_cell(rng, floor) {
                    choices += count;
                    if rng.random_range(0..choices) < count {
                        chosen = Some(Object { cell, kind, ..old });
                    }
                }
            }
            self.keep_entry(None);
            chosen.inspect(|&object| self.put(object));
        }
    }
}
