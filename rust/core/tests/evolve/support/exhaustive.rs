//! The best score of a room, by trying every layout. It shares no code with the search.

use undercroft::Cell;
use undercroft::evolve::{Encounter, Kind, Pattern, PatternScore, Profile};
use undercroft::space::Template;

use super::plain::{self, Layout};
use super::rooms::intent;

/// The best score of any layout that keeps the limits and leaves the room open.
pub fn optimum(room: &Template, profile: &Profile) -> f64 {
    optimum_among(room, profile, &|_| true).unwrap()
}

/// As [`optimum`], of the layouts that `accepts` takes. It must take every part of one that it takes.
pub fn optimum_among(
    room: &Template,
    profile: &Profile,
    accepts: &dyn Fn(&Layout) -> bool,
) -> Option<f64> {
    let intent = intent(profile);
    let encounter = Encounter::new(room, &intent).unwrap();
    let cells = encounter.free_cells();
    let alone = |cell: Cell, kind: Kind| {
        let mut raw = [0.0; Pattern::ALL.len()];
        for part in encounter.score(&[(cell, kind)]).unwrap().patterns {
            raw[part.pattern as usize] = part.raw;
        }
        raw
    };
    let closeness = |a, b| 1.0 / plain::distance(room, profile, a, b).max(1.0);
    let mut goals = encounter.score(&[]).unwrap().patterns;
    goals.retain(|goal| goal.full > 0.0);
    let mut search = Search {
        room,
        profile,
        accepts,
        goals,
        alone: cells
            .iter()
            .map(|&cell| [0, 1, 2].map(|k| alone(cell, Kind::ALL[k])))
            .collect(),
        closeness: cells
            .iter()
            .map(|&a| cells.iter().map(|&b| closeness(a, b)).collect())
            .collect(),
        cells,
        chosen: Vec::new(),
        best: (f64::NEG_INFINITY, Vec::new()),
    };
    search.visit(0, &Sums::default());
    let (best, layout) = search.best;
    if best == f64::NEG_INFINITY {
        return None;
    }
    assert!(encounter.allows(&layout), "{layout:?}");
    let scored = encounter.score(&layout).unwrap().total;
    assert!((scored - best).abs() < 1e-6, "{scored} is not {best}");
    Some(scored)
}

#[derive(Clone, Copy, Default)]
struct Sums {
    raw: [f64; Pattern::ALL.len()],
    enemy_pairs: f64,
    enemies: f64,
}

struct Search<'a> {
    room: &'a Template,
    profile: &'a Profile,
    accepts: &'a dyn Fn(&Layout) -> bool,
    goals: Vec<PatternScore>,
    cells: Vec<Cell>,
    alone: Vec<[[f64; Pattern::ALL.len()]; 3]>,
    closeness: Vec<Vec<f64>>,
    chosen: Vec<(usize, Kind)>,
    best: (f64, Layout),
}

impl Search<'_> {
    fn visit(&mut self, first: usize, sums: &Sums) {
        if self.chosen.len() as i32 >= self.profile.min_objects {
            self.judge(sums);
        }
        if self.chosen.len() as i32 == self.profile.max_objects || !(self.accepts)(&self.layout()) {
            return;
        }
        for cell in first..self.cells.len() {
            for &kind in Kind::ALL {
                let mut next = *sums;
                for (sum, own) in next.raw.iter_mut().zip(self.alone[cell][kind as usize]) {
                    *sum += own;
                }
                next.enemies += f64::from(kind == Kind::Enemy);
                for &(other, other_kind) in &self.chosen {
                    let closeness = self.closeness[cell][other];
                    match (kind, other_kind) {
                        (Kind::Enemy, Kind::Enemy) => next.enemy_pairs += 2.0 * closeness,
                        (Kind::Enemy, Kind::Treasure) | (Kind::Treasure, Kind::Enemy) => {
                            next.raw[Pattern::Guard as usize] += closeness;
                        }
                        _ => {}
                    }
                }
                self.chosen.push((cell, kind));
                self.visit(cell + 1, &next);
                self.chosen.pop();
            }
        }
    }

    fn judge(&mut self, sums: &Sums) {
        let worth = |goal: &PatternScore| {
            let mut raw = sums.raw[goal.pattern as usize];
            if goal.pattern == Pattern::Support && sums.enemies > 0.0 {
                raw = (sums.enemy_pairs / sums.enemies + raw) / sums.enemies;
            }
            self.profile.weight(goal.pattern) * (raw / goal.full).sqrt()
        };
        let score: f64 = self.goals.iter().map(worth).sum();
        if score > self.best.0 {
            let layout = self.layout();
            if plain::keeps_limits(self.profile, &layout)
                && (self.accepts)(&layout)
                && plain::is_open(self.room, &layout)
            {
                self.best = (score, layout);
            }
        }
    }

    fn layout(&self) -> Layout {
        let chosen = self.chosen.iter();
        chosen
            .map(|&(cell, kind)| (self.cells[cell], kind))
            .collect()
    }
}
