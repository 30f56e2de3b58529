//! What a designer asks of a room.

use super::pattern::{Kind, Pattern, PerKind, PerPattern};
use crate::{Cell, Side};

const MAX_PATROL_RADIUS: i32 = 32;
const MAX_ROOT: f64 = 8.0;

/// Weights on the patterns, and limits on the objects. It is checked when a room uses it, so that
/// the error can name the room.
#[derive(Clone, Debug, PartialEq)]
pub struct Profile {
    weights: PerPattern<f64>,
    kinds: PerKind<(i32, Option<i32>)>,
    pub min_objects: i32,
    pub max_objects: i32,
    /// How far a patroller goes, in cells.
    pub patrol_radius: i32,
    /// Measure by the walk between cells, not by the straight line.
    pub walking_distance: bool,
    /// The share of the best score that may be given up for a different encounter.
    pub variety: f64,
    /// Each pattern's share of full marks is taken to this root. A higher root favours a little of
    /// every pattern over a lot of one.
    pub root: f64,
    /// The metres from the entrance in which no enemy stands.
    pub entrance_clearance: f64,
}

impl Default for Profile {
    fn default() -> Self {
        Self {
            max_objects: 5,
            ..Self::NOTHING
        }
    }
}

impl Profile {
    /// The most objects in one room.
    pub(crate) const MAX_OBJECTS: i32 = 1000;
    pub(crate) const MAX_CLEARANCE: f64 = 1000.0;

    /// What a room without a profile asks for.
    pub(crate) const NOTHING: Self = Self {
        weights: [0.0; _],
        kinds: [(0, None); _],
        min_objects: 0,
        max_objects: 0,
        patrol_radius: 3,
        walking_distance: true,
        variety: 0.1,
        root: 2.0,
        entrance_clearance: 0.0,
    };

    pub fn weight(&self, pattern: Pattern) -> f64 {
        self.weights[pattern as usize]
    }

    /// Sets a weight, from -1 (avoid the pattern) to 1.
    pub fn set_weight(&mut self, pattern: Pattern, weight: f64) {
        self.weights[pattern as usize] = weight;
    }

    /// The fewest and the most objects of one kind. With no most, only the total limits it.
    pub fn limits(&self, kind: Kind) -> (i32, Option<i32>) {
        self.kinds[kind as usize]
    }

    pub fn set_limits(&mut self, kind: Kind, min: i32, max: Option<i32>) {
        self.kinds[kind as usize] = (min, max);
    }

    /// The patterns whose weight is not 0.
    pub(crate) fn weighted(&self) -> impl Iterator<Item = Pattern> + '_ {
        let patterns = Pattern::ALL.iter().copied();
        patterns.filter(|&pattern| self.weight(pattern) != 0.0)
    }

    /// Everything that makes the profile unusable, each with its remedy.
    pub(super) fn errors(&self) -> Vec<String> {
        let mut errors = Vec::new();
        let mut within = |name: &str, value: f64, low: f64, high: f64| {
            if !(low..=high).contains(&value) {
                errors.push(format!("{name} is {value}: set it from {low} to {high}"));
            }
        };
        for &pattern in Pattern::ALL {
            within(pattern.name(), self.weight(pattern), -1.0, 1.0);
        }
        within("variety", self.variety, 0.0, 1.0);
        within("root", self.root, 1.0, MAX_ROOT);
        let clearance = self.entrance_clearance;
        within("entrance_clearance", clearance, 0.0, Self::MAX_CLEARANCE);
        let radius = self.patrol_radius.into();
        within("patrol_radius", radius, 1.0, MAX_PATROL_RADIUS.into());
        let most = Self::MAX_OBJECTS;
        for (name, min, max) in self.ranges() {
            for (end, count) in [("min", Some(min)), ("max", max)] {
                if let Some(count) = count.filter(|count| !(0..=most).contains(count)) {
                    errors.push(format!("{end}_{name} is {count}: set it from 0 to {most}"));
                }
            }
            if let Some(max) = max.filter(|&max| (0..min).contains(&max)) {
                errors.push(format!(
                    "min_{name} ({min}) is above max_{name} ({max}): lower the one or raise the other"
                ));
            }
        }
        if errors.is_empty() {
            errors.extend(self.contradiction());
        }
        errors
    }

    fn ranges(&self) -> impl Iterator<Item = (&'static str, i32, Option<i32>)> + '_ {
        let kinds = Kind::ALL.iter().zip(self.kinds);
        std::iter::once(("objects", self.min_objects, Some(self.max_objects)))
            .chain(kinds.map(|(kind, (min, max))| (kind.plural(), min, max)))
    }

    /// Ranges that are each valid, but that no encounter can meet together.
    fn contradiction(&self) -> Option<String> {
        let fewest: i32 = self.kinds.iter().map(|&(min, _)| min).sum();
        let most: Option<i32> = self.kinds.iter().map(|&(_, max)| max).sum();
        if fewest > self.max_objects {
            return Some(format!(
                "min_enemies, min_treasures and min_traps add up to {fewest}, above max_objects \
                 ({}): lower them or raise it",
                self.max_objects
            ));
        }
        most.filter(|&most| most < self.min_objects).map(|most| {
            format!(
                "max_enemies, max_treasures and max_traps add up to {most}, below min_objects \
                 ({}): raise them or lower it",
                self.min_objects
            )
        })
    }
}

/// A box of cells that evolution leaves empty, in the room's own cells.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reservation {
    /// The middle of the box's bottom. An even size has its extra cell to the right or in front.
    pub cell: Cell,
    pub facing: Side,
    /// Width, height and depth, for someone who looks along `facing`.
    pub size: [i32; 3],
    /// The kind of mission spawn that stands in `cell`, or empty.
    pub spawn_kind: String,
}

impl Reservation {
    pub fn new(cell: Cell, facing: Side, size: [i32; 3], spawn_kind: &str) -> Self {
        Self {
            cell,
            facing,
            size,
            spawn_kind: spawn_kind.trim().to_owned(),
        }
    }

    pub(super) fn covers(&self, cell: Cell) -> bool {
        let offset = (cell - self.cell).turned(self.facing.turns_to(Side::North));
        let [width, height, depth] = self.size.map(|length| length.max(1));
        let spans = |length: i32, at: i32| (-((length - 1) / 2)..=length / 2).contains(&at);
        spans(width, offset.x) && (0..height).contains(&offset.y) && spans(depth, -offset.z)
    }
}

/// The profile and the reserved cells of one room of the kit.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Intent {
    /// A room without one gets only the mission's spawns.
    pub profile: Option<Profile>,
    pub reserved: Vec<Reservation>,
}

impl Intent {
    pub fn new(profile: Option<Profile>, reserved: Vec<Reservation>) -> Self {
        Self { profile, reserved }
    }
}
