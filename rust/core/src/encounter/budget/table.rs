//! What a game may spawn, and what a room may spend on it.

use rustc_hash::FxHashSet;

use crate::encounter::error::{EvolveError, EvolveErrorKind};
use crate::encounter::pattern::{Kind, Pattern};
use crate::registers::sample;

const MAX_ENTRIES: usize = 1000;
/// The highest cost, weight and budget.
const MAX_VALUE: f64 = 1e6;
const MAX_RADIUS: f64 = 16.0;

/// A cost in ten-thousandths, so that sums are exact: three of 0.1 fit a budget of 0.3.
pub(crate) type Cost = i64;
const COST_UNITS: f64 = 1e4;
/// The budget where there is no curve. No room can spend it.
pub(crate) const UNLIMITED: Cost = Cost::MAX / 1024;

/// What an object is paid from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Budget {
    Threat,
    Reward,
}

/// A value for each budget, at `budget as usize`.
pub(crate) type PerBudget<T> = [T; 2];

impl Budget {
    pub const ALL: [Self; 2] = [Self::Threat, Self::Reward];

    pub fn of(kind: Kind) -> Self {
        match kind {
            Kind::Treasure => Self::Reward,
            Kind::Enemy | Kind::Trap => Self::Threat,
        }
    }

    pub fn kinds(self) -> &'static [Kind] {
        match self {
            Self::Threat => &[Kind::Enemy, Kind::Trap],
            Self::Reward => &[Kind::Treasure],
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Threat => "threat",
            Self::Reward => "reward",
        }
    }
}

/// One creature, treasure or trap.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SpawnEntry {
    /// Its spawns have this as their `variant`.
    pub id: String,
    pub kind: Kind,
    pub cost: f64,
    /// How often it is chosen, against the others that would do. At 0 it is never chosen.
    pub weight: f64,
    /// The metres that it needs between its middle and any wall or other object.
    pub radius: f64,
    /// It stands only where it serves one of these. With none, it stands anywhere.
    pub patterns: Vec<Pattern>,
    pub min_progress: f64,
    pub max_progress: f64,
    /// The most in one level, or 0 for any number.
    pub max_count: usize,
}

impl SpawnEntry {
    /// An entry of cost 1 and weight 1 that may stand anywhere.
    pub fn new(id: &str, kind: Kind) -> Self {
        Self {
            id: id.to_owned(),
            kind,
            cost: 1.0,
            weight: 1.0,
            radius: 0.0,
            patterns: Vec::new(),
            min_progress: 0.0,
            max_progress: 1.0,
            max_count: 0,
        }
    }

    pub(crate) fn price(&self) -> Cost {
        (self.cost * COST_UNITS).round() as Cost
    }

    pub(crate) fn is_used_at(&self, progress: f64) -> bool {
        self.weight > 0.0 && (self.min_progress..=self.max_progress).contains(&progress)
    }

    fn errors(&self) -> Vec<String> {
        let ranges = [
            ("cost", self.cost, MAX_VALUE),
            ("weight", self.weight, MAX_VALUE),
            ("radius", self.radius, MAX_RADIUS),
            ("min_progress", self.min_progress, 1.0),
            ("max_progress", self.max_progress, 1.0),
        ];
        let mut errors: Vec<String> = ranges
            .into_iter()
            .filter(|&(_, value, most)| !(0.0..=most).contains(&value))
            .map(|(name, value, most)| format!("its {name} is {value}. Set it from 0 to {most}"))
            .collect();
        if errors.is_empty() && self.min_progress > self.max_progress {
            errors.push(format!(
                "its min_progress ({}) is above its max_progress ({}). Lower the one or raise the \
                 other",
                self.min_progress, self.max_progress
            ));
        }
        errors.iter().map(|error| self.about(error)).collect()
    }

    pub(crate) fn about(&self, text: &str) -> String {
        format!("Spawn entry \"{}\": {text}.", self.id)
    }
}

/// Checked entries, and the curves that limit what each room spends on them.
///
/// ```
/// use undercroft::encounter::{Evolver, Kind, Method, SpawnEntry, SpawnTable};
///
/// let mut ogre = SpawnEntry::new("ogre", Kind::Enemy);
/// (ogre.cost, ogre.radius, ogre.min_progress) = (5.0, 1.5, 0.5);
/// let entries = vec![SpawnEntry::new("rat", Kind::Enemy), ogre];
/// let table = SpawnTable::new(entries, vec![3.0, 10.0], Vec::new())?;
/// # let intents = Vec::new();
/// let evolver = Evolver::new(intents, Method::Tuned, Vec::new()).with_table(table);
/// # Ok::<(), undercroft::encounter::EvolveError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct SpawnTable {
    entries: Vec<SpawnEntry>,
    curves: PerBudget<Vec<f64>>,
}

impl SpawnTable {
    /// `threat` is what one room may spend on enemies and traps, and `reward` on treasures. Each
    /// holds values that are evenly spaced from progress 0 to 1. An empty one sets no limit.
    pub fn new(
        mut entries: Vec<SpawnEntry>,
        threat: Vec<f64>,
        reward: Vec<f64>,
    ) -> Result<Self, EvolveError> {
        let invalid = |message| EvolveError::new(EvolveErrorKind::InvalidTable, message);
        if entries.len() > MAX_ENTRIES {
            return Err(invalid(format!(
                "The spawn table has {} entries, and may have {MAX_ENTRIES}. Remove some.",
                entries.len()
            )));
        }
        for entry in &mut entries {
            entry.id = entry.id.trim().to_owned();
        }
        let (mut errors, mut ids) = (Vec::new(), FxHashSet::default());
        for (index, entry) in entries.iter().enumerate() {
            if entry.id.is_empty() {
                errors.push(format!(
                    "Entry {index} of the spawn table has no id. Give it one, such as \"archer\"."
                ));
                continue;
            }
            if !ids.insert(&entry.id) {
                errors.push(entry.about("its id is repeated. Give each entry an id of its own"));
            }
            errors.extend(entry.errors());
        }
        let curves = [threat, reward];
        for (budget, curve) in Budget::ALL.into_iter().zip(&curves) {
            if let Some(value) = curve.iter().find(|v| !(0.0..=MAX_VALUE).contains(*v)) {
                errors.push(format!(
                    "The {} curve reaches {value}: keep it from 0 to {MAX_VALUE}.",
                    budget.name()
                ));
            }
        }
        EvolveError::unless_empty(errors.into_iter().map(invalid))?;
        Ok(Self { entries, curves })
    }

    pub fn entries(&self) -> &[SpawnEntry] {
        &self.entries
    }

    /// The curve's value at `progress`.
    pub(crate) fn budget(&self, budget: Budget, progress: f64) -> Cost {
        match &self.curves[budget as usize][..] {
            [] => UNLIMITED,
            // Rounded down, but not by the error of a product such as 0.57 * 10000.
            curve => (sample(curve, progress) * COST_UNITS + 1e-3) as Cost,
        }
    }

    /// The most that a room may spend while an entry is in use.
    pub(crate) fn highest_budget(&self, entry: &SpawnEntry) -> Cost {
        let budget = Budget::of(entry.kind);
        let steps = self.curves[budget as usize].len().max(2) - 1;
        let points = (0..=steps).map(|step| step as f64 / steps as f64);
        let within = points.map(|at| at.clamp(entry.min_progress, entry.max_progress));
        within.map(|at| self.budget(budget, at)).max().unwrap_or(0)
    }
}
