//! The score of a layout, on a scale that is fixed for its room.

use crate::encounter::budget::Stock;
use crate::encounter::floor::Tables;
use crate::encounter::limits::{Counts, Limits};
use crate::encounter::pattern::{Kind, Pattern, PerPattern};

/// A gene that is not empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Object {
    pub cell: usize,
    pub kind: Kind,
    /// Its position in the spawn table, or 0 where there is no table.
    pub entry: u16,
}

impl Object {
    pub fn new(cell: usize, kind: Kind) -> Self {
        Self {
            cell,
            kind,
            entry: 0,
        }
    }

    pub fn entry(self) -> usize {
        self.entry.into()
    }

    pub fn cast_as(self, entry: usize) -> Self {
        let entry = entry as u16;
        Self { entry, ..self }
    }
}

pub(crate) fn count(objects: &[Object]) -> Counts {
    let mut counts = [0; _];
    for object in objects {
        counts[object.kind as usize] += 1;
    }
    counts
}

pub(crate) fn cells_of(objects: &[Object], kind: Kind) -> impl Iterator<Item = usize> + Clone {
    let of_kind = objects.iter().filter(move |object| object.kind == kind);
    of_kind.map(|object| object.cell)
}

/// A layout's score, pattern by pattern.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Score {
    pub total: f64,
    /// One for each pattern whose weight is not 0.
    pub patterns: Vec<PatternScore>,
}

/// What one pattern adds to a [`Score`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PatternScore {
    pub pattern: Pattern,
    /// The value of the pattern's formula.
    pub raw: f64,
    /// The raw value that counts as full marks in this room. At 0 the pattern cannot score.
    pub full: f64,
    /// `weight * (raw / full) ^ (1 / root)`.
    pub score: f64,
}

/// A pattern that can change the score.
#[derive(Clone, Copy)]
pub(crate) struct Goal<'a> {
    pub pattern: Pattern,
    pub weight: f64,
    pub full: f64,
    pub term: &'a [f64],
}

/// A room's tables under one set of limits.
pub(crate) struct Scorer<'a> {
    pub tables: &'a Tables<'a>,
    pub limits: Limits,
    pub goals: Vec<Goal<'a>>,
    /// What the room may take from the spawn table, if there is one.
    pub stock: Option<&'a Stock<'a>>,
}

impl<'a> Scorer<'a> {
    pub fn new(tables: &'a Tables<'a>, limits: Limits) -> Self {
        let limits = limits.within(tables.site.genes.len());
        let goals = (tables.profile.weighted())
            .filter(|&pattern| !tables.terms[pattern as usize].is_empty())
            .map(|pattern| Goal {
                pattern,
                weight: tables.profile.weight(pattern),
                full: full_marks(tables, &limits, pattern),
                term: &tables.terms[pattern as usize],
            })
            .filter(|goal| goal.full > 0.0)
            .collect();
        Self {
            tables,
            limits,
            goals,
            stock: None,
        }
    }

    /// A stock narrows the limits. It leaves the scale of the score as it is.
    pub fn with_stock(self, stock: Option<&'a Stock<'a>>) -> Self {
        Self {
            limits: stock.map_or(self.limits, |stock| stock.limits(self.limits)),
            stock,
            ..self
        }
    }

    pub fn weight(&self, pattern: Pattern) -> f64 {
        let goal = self.goals.iter().find(|goal| goal.pattern == pattern);
        goal.map_or(0.0, |goal| goal.weight)
    }

    /// What `object`, one of `objects`, adds to each raw value. Pairs count for their enemy.
    pub fn contribution(&self, object: Object, objects: &[Object]) -> PerPattern<f64> {
        let mut parts = [0.0; _];
        let near = |kind| {
            let closeness = self.tables.closeness(object.cell);
            let others = cells_of(objects, kind).filter(|&cell| cell != object.cell);
            others.map(|cell| f64::from(closeness[cell])).sum::<f64>()
        };
        for (&pattern, term) in Pattern::ALL.iter().zip(&self.tables.terms) {
            let Some(&alone) = term.get(object.cell) else {
                continue;
            };
            parts[pattern as usize] = match pattern {
                _ if pattern.subject() != object.kind => 0.0,
                Pattern::Guard => alone + near(Kind::Treasure),
                Pattern::Support => {
                    let enemies = cells_of(objects, Kind::Enemy).count() as f64;
                    (near(Kind::Enemy) / enemies + alone) / enemies
                }
                _ => alone,
            };
        }
        parts
    }

    pub fn raw(&self, objects: &[Object]) -> PerPattern<f64> {
        let mut raw = [0.0; _];
        for &object in objects {
            for (sum, part) in raw.iter_mut().zip(self.contribution(object, objects)) {
                *sum += part;
            }
        }
        raw
    }

    /// What a raw value adds to the score.
    pub fn worth(&self, goal: &Goal, raw: f64) -> f64 {
        goal.weight * root(raw / goal.full, self.tables.profile.root)
    }

    pub fn score(&self, objects: &[Object]) -> Score {
        let raw = self.raw(objects);
        let patterns: Vec<PatternScore> = (self.tables.profile.weighted())
            .map(|pattern| {
                let goal = self.goals.iter().find(|goal| goal.pattern == pattern);
                let raw = raw[pattern as usize];
                PatternScore {
                    pattern,
                    raw,
                    full: goal.map_or(0.0, |goal| goal.full),
                    // Adding 0 turns the -0 of an avoided pattern into a plain 0.
                    score: goal.map_or(0.0, |goal| self.worth(goal, raw)) + 0.0,
                }
            })
            .collect();
        Score {
            total: patterns.iter().fold(0.0, |sum, part| sum + part.score),
            patterns,
        }
    }
}

/// The most that a pattern could reach if it had the limits to itself: its best cells, with the
/// objects that count in pairs packed as closely as on an open floor.
fn full_marks(tables: &Tables, limits: &Limits, pattern: Pattern) -> f64 {
    let term = &tables.terms[pattern as usize];
    let most = limits.most(pattern.subject());
    let mut best = Vec::with_capacity(tables.site.genes.len());
    best.extend(tables.cells_for(pattern.subject()).map(|cell| term[cell]));
    let falling = |a: &f64, b: &f64| b.total_cmp(a);
    if most < best.len() {
        best.select_nth_unstable_by(most, falling);
        best.truncate(most);
    }
    best.sort_unstable_by(falling);
    let packed = || packed(limits.max, tables.profile.walking_distance);
    match pattern {
        Pattern::Guard => {
            let (packed, mut exits) = (packed(), 0.0);
            let splits = (1..).zip(&best).map(|(enemies, value)| {
                exits += value;
                let left = limits.max - limits.kind_min[Kind::Trap as usize] - enemies;
                let treasures = left.min(limits.most(Kind::Treasure));
                exits + (enemies as f64 * packed[treasures]).min(treasures as f64 * packed[enemies])
            });
            splits.fold(0.0, f64::max)
        }
        Pattern::Support => {
            let packed = packed();
            let groups = (1..=best.len()).map(|size| packed[size - 1] / size as f64 + best[0]);
            groups.fold(0.0, f64::max)
        }
        _ => best.iter().sum(),
    }
}

/// For each count up to `most`, the sum of `1 / d` over that many nearest cells of an open floor.
fn packed(most: usize, walking: bool) -> Vec<f64> {
    // One quadrant, whose cells each stand for four. It is wide enough to hold the nearest.
    let reach = most.isqrt() as i32 + 1;
    let quadrant = (1..=reach).flat_map(|x| (0..=reach).map(move |z| (x, z)));
    let mut squares: Vec<i32> = quadrant
        .map(|(x, z)| x * x + z * z + if walking { 2 * x * z } else { 0 })
        .collect();
    squares.sort_unstable();
    let mut sums = vec![0.0];
    for nearest in 0..most {
        sums.push(sums[nearest] + 1.0 / f64::from(squares[nearest / 4]).sqrt());
    }
    sums
}

/// `share ^ (1 / degree)` for a degree from 1 up, by square roots alone: unlike `pow`, they give
/// the same bits on every platform.
pub(crate) fn root(share: f64, degree: f64) -> f64 {
    if degree == 2.0 {
        return share.max(0.0).sqrt();
    }
    roots([share], degree)[0]
}

/// The [`root`] of several shares. Side by side, their chains of square roots overlap in time.
pub(crate) fn roots<const N: usize>(shares: [f64; N], degree: f64) -> [f64; N] {
    let mut factors = shares.map(|share| share.max(0.0));
    let (mut exponent, mut products) = (1.0 / degree, [1.0; N]);
    for _ in 0..32 {
        if exponent >= 1.0 {
            products = std::array::from_fn(|lane| products[lane] * factors[lane]);
            exponent -= 1.0;
        }
        if exponent == 0.0 {
            break;
        }
        factors = factors.map(f64::sqrt);
        exponent *= 2.0;
    }
    products
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_small_shares_beat_one_large_one_as_in_the_thesis() {
        assert!((root(0.2, 2.0) + root(0.4, 2.0) - 1.0797).abs() < 5e-5);
        assert!((root(0.0, 2.0) + root(0.7, 2.0) - 0.8367).abs() < 5e-5);
    }

    #[test]
    fn any_root_agrees_with_pow() {
        for degree in [1.0, 1.5, 3.0, 4.0, 7.9] {
            for share in [0.0, 0.001, 0.3, 1.0, 1.2_f64] {
                assert!((root(share, degree) - share.powf(1.0 / degree)).abs() < 1e-8);
            }
        }
    }

    #[test]
    fn an_open_floor_has_four_cells_at_one_step_and_eight_at_two() {
        assert_eq!(packed(13, true)[12..], [8.0, 8.0 + 1.0 / 3.0]);
        assert_eq!(packed(5, false)[5], 4.0 + 1.0 / 2.0_f64.sqrt());
    }
}
