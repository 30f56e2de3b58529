//! Spawn tables made from a seed, and their rules, worked out in the plainest way.

use std::collections::BTreeMap;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use undercroft::Cell;
use undercroft::encounter::{SpawnEntry, SpawnTable, progress};
use undercroft::evolve::{Encounter, Intent, Kind, Method, Pattern, Profile, Spawn};
use undercroft::space::{Layout as Rooms, Template};

use super::exhaustive::optimum_among;
use super::plain::{self, Layout};
use super::rooms::intent;
use super::shipped;

pub fn entry(id: &str, kind: Kind, cost: f64) -> SpawnEntry {
    let mut entry = SpawnEntry::new(id, kind);
    entry.cost = cost;
    entry
}

/// Entries, and the threat and the reward curve, each of two points.
pub struct Rules {
    pub entries: Vec<SpawnEntry>,
    pub curves: [Vec<f64>; 2],
}

impl Rules {
    pub fn starter() -> Self {
        Self {
            entries: shipped::entries(),
            curves: ["threat", "reward"].map(shipped::curve),
        }
    }

    pub fn table(&self) -> SpawnTable {
        let [threat, reward] = self.curves.clone();
        SpawnTable::new(self.entries.clone(), threat, reward).unwrap()
    }

    pub fn budgets(&self, progress: f64) -> [f64; 2] {
        let curves = self.curves.each_ref();
        curves.map(|curve| curve[0] + (curve[1] - curve[0]) * progress)
    }

    /// Three to eight entries, with every setting in use.
    pub fn any(seed: u64, profile: &Profile) -> Self {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let mut weighted = Pattern::ALL.to_vec();
        weighted.retain(|&pattern| profile.weight(pattern) > 0.0 && pattern != Pattern::Trap);
        let count = rng.random_range(3..=8);
        let mut make = |number: usize| {
            let kind = Kind::ALL[if number < 3 { number } else { number % 2 * 2 }];
            let cost = f64::from(rng.random_range(1..=8)) / 2.0;
            let mut entry = entry(&format!("entry {number}"), kind, cost);
            entry.weight = rng.random_range(0.2..3.0);
            if kind != Kind::Treasure {
                entry.radius = [0.0, 0.0, 0.4, 0.7][rng.random_range(0..4)];
            }
            if kind == Kind::Enemy && !weighted.is_empty() && rng.random_bool(0.5) {
                entry.patterns = vec![weighted[rng.random_range(0..weighted.len())]];
            }
            entry.max_count = [0, 0, 1, 2][rng.random_range(0..4)];
            entry
        };
        let entries = (0..count).map(&mut make).collect();
        let curves = [10, 6].map(|most| vec![f64::from(rng.random_range(2..=most)); 2]);
        Self { entries, curves }
    }

    /// A game's worth of entries: twenty enemies, five traps and five treasures, most of them
    /// with some condition. The first of each kind is cheap and has none.
    pub fn bestiary(seed: u64) -> Self {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let make = |number: usize| {
            let kind = Kind::ALL[[0, 1, 2, 0, 0, 0][number % 6]];
            let mut entry = entry(&format!("entry {number}"), kind, 1.0);
            if number < 3 {
                return entry;
            }
            (entry.cost, entry.weight) = (rng.random_range(0.5..5.0), rng.random_range(0.2..3.0));
            entry.cost = (entry.cost * 4.0).round() / 4.0;
            entry.radius = [0.0, 0.4, 0.5, 0.8, 1.6][rng.random_range(0..5)];
            if kind == Kind::Enemy && rng.random_bool(0.6) {
                entry.patterns = [(); 2]
                    .map(|()| Pattern::ALL[rng.random_range(0..7)])
                    .into();
            }
            entry.min_progress = [0.0, 0.0, 0.25, 0.5][rng.random_range(0..4)];
            entry.max_progress = [0.6, 1.0, 1.0][rng.random_range(0..3)];
            entry.max_count = [0, 0, 0, 1, 5][rng.random_range(0..5)];
            entry
        };
        Self {
            entries: (0..30).map(make).collect(),
            curves: [vec![3.0, 12.0], vec![2.0, 6.0]],
        }
    }

    pub fn entry_of(&self, spawn: &Spawn) -> &SpawnEntry {
        let mut entries = self.entries.iter();
        let found = entries.find(|entry| Some(&entry.id) == spawn.variant.as_ref());
        found.unwrap_or_else(|| panic!("{spawn:?} is not from the table"))
    }

    /// Panics at any broken budget, range, count, pattern or maximum. Returns, for threat and for
    /// reward, the share of the curve that each room with such objects has spent.
    pub fn audit(&self, rooms: &Rooms, intents: &[Intent], spawns: &[Spawn]) -> [Vec<f64>; 2] {
        let progress = progress(rooms);
        let mut spent = vec![[0.0; 2]; progress.len()];
        let (mut in_level, mut in_room) = (BTreeMap::new(), vec![0; progress.len()]);
        for spawn in spawns.iter().filter(|spawn| spawn.is_evolved()) {
            let (entry, room) = (self.entry_of(spawn), spawn.room.0);
            assert_eq!(entry.kind.name(), spawn.kind);
            assert!((entry.min_progress..=entry.max_progress).contains(&progress[room]));
            let is_suited = spawn.pattern.is_some_and(|p| entry.patterns.contains(&p));
            assert!(entry.patterns.is_empty() || is_suited, "{spawn:?}");
            spent[room][usize::from(entry.kind == Kind::Treasure)] += entry.cost;
            let count = in_level.entry(&entry.id).or_insert(0);
            *count += 1;
            assert!(
                entry.max_count == 0 || *count <= entry.max_count,
                "{entry:?}"
            );
            in_room[room] += 1;
            let profile = intents[rooms.room(spawn.room).template.0].profile.as_ref();
            assert!(in_room[room] <= profile.unwrap().max_objects);
        }
        [0, 1].map(|budget| {
            let rooms = spent.iter().zip(&progress);
            let shares = rooms.map(|(spent, &at)| spent[budget] / self.budgets(at)[budget]);
            let shares: Vec<f64> = shares.filter(|&share| share > 0.0).collect();
            assert!(shares.iter().all(|&share| share < 1.0 + 1e-6), "{shares:?}");
            shares
        })
    }

    /// How many of `runs` seeds find the optimum. There is no answer where the profile's minimum
    /// gives way to the budget, since the optimum may then meet it with chests.
    pub fn optimal_runs(&self, room: &Template, profile: &Profile, runs: i64) -> Option<usize> {
        let (intent, table) = (intent(profile), self.table());
        let encounter = Encounter::new(room, &intent).unwrap().with_table(&table);
        let evolve = |seed| encounter.evolve(Method::Tuned, seed).unwrap();
        let is_short = |seed| evolve(seed).warnings.concat().contains("minimum");
        if (0..runs).all(is_short) {
            return None;
        }
        let optimum = self.optimum(room, profile)?;
        let score = |seed| encounter.score(&plain::layout(&evolve(seed).spawns));
        let is_best = |&seed: &i64| (score(seed).unwrap().total - optimum).abs() < 1e-6;
        Some((0..runs).filter(is_best).count())
    }

    /// The best score of a room with cells of 1 m, over every layout and every choice of entries.
    /// There is none if the profile's minimum cannot be met.
    fn optimum(&self, room: &Template, profile: &Profile) -> Option<f64> {
        let intent = intent(profile);
        let encounter = Encounter::new(room, &intent).unwrap();
        let free = encounter.free_cells();
        let may_stand = |entry: &SpawnEntry, cell: Cell| {
            let parts = encounter.score(&[(cell, entry.kind)]).unwrap().patterns;
            let scores = |pattern: &Pattern| match pattern {
                Pattern::Guard | Pattern::Support => true,
                _ => parts.iter().any(|p| p.pattern == *pattern && p.raw > 0.0),
            };
            // A radius of 0.7 reaches into the four cells around, and not into the corners.
            let beside = plain::neighbours(room, cell);
            (entry.radius <= 0.5 || beside.iter().filter(|c| free.contains(c)).count() == 4)
                && (entry.patterns.is_empty() || entry.patterns.iter().any(scores))
        };
        let choices = |&cell: &Cell| {
            let entries = self.entries.iter();
            (cell, entries.filter(|e| may_stand(e, cell)).collect())
        };
        let choices = free.iter().map(choices).collect();
        let accepts = |layout: &Layout| self.can_cast(layout, &choices, &mut Vec::new());
        optimum_among(room, profile, &accepts)
    }

    fn can_cast<'a>(
        &self,
        layout: &Layout,
        choices: &BTreeMap<Cell, Vec<&'a SpawnEntry>>,
        cast: &mut Vec<&'a SpawnEntry>,
    ) -> bool {
        let Some(&(cell, kind)) = layout.get(cast.len()) else {
            return true;
        };
        let is_treasure = kind == Kind::Treasure;
        let paid = cast
            .iter()
            .filter(|e| (e.kind == Kind::Treasure) == is_treasure);
        let left = self.budgets(0.5)[usize::from(is_treasure)] - paid.map(|e| e.cost).sum::<f64>();
        choices[&cell].iter().any(|&entry| {
            let used = cast.iter().filter(|other| other.id == entry.id).count();
            let is_apart = |(other, &(at, _)): (&&SpawnEntry, &(Cell, Kind))| {
                plain::straight(Cell::new(at.x, cell.y, at.z), cell) >= entry.radius + other.radius
            };
            if entry.kind != kind
                || entry.cost > left
                || (entry.max_count > 0 && used == entry.max_count)
                || !cast.iter().zip(layout).all(is_apart)
            {
                return false;
            }
            cast.push(entry);
            let is_whole = self.can_cast(layout, choices, cast);
            cast.pop();
            is_whole
        })
    }
}
