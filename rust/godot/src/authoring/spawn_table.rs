//! The resources in which a game lists what may be spawned.

use godot::classes::Curve;
use godot::prelude::*;
use undercroft::encounter;
use undercroft::encounter::{Kind, Pattern};

use crate::common::convert::to_strings;

/// A budget curve is read at one more than this many points, so that a steep step stays steep.
const CURVE_STEPS: u16 = 1024;

/// One enemy, treasure or trap in a [SpawnTable].
///
/// You only need to set [member id] and [member kind].
#[derive(GodotClass)]
#[class(tool, init, base = Resource)]
pub struct SpawnEntry {
    /// The entry's name, which must be unique in its table. Spawns of this entry have it as their
    /// [member RoomSpawn.variant].
    #[export]
    #[var(set)]
    id: GString,
    /// The kind of spawn: `enemy`, `treasure` or `trap`.
    #[export]
    #[var(hint = ENUM, hint_string = "enemy,treasure,trap")]
    #[init(val = GString::from("enemy"))]
    kind: GString,
    /// The scene to instantiate. It must face -Z and have its feet at the origin. If this is empty,
    /// the scene comes from [member RoomEvolver.spawn_scenes].
    #[export]
    scene: Option<Gd<PackedScene>>,
    /// How much of a room's budget one spawn uses. Enemies and traps use
    /// [member RoomEvolver.threat], and treasures use [member RoomEvolver.reward].
    #[export(range = (0.0, 20.0, 0.01, or_greater))]
    #[init(val = 1.0)]
    cost: f64,
    /// How likely the entry is to be chosen, compared with the other entries that fit. At 0, it is
    /// never chosen.
    #[export(range = (0.0, 10.0, 0.01, or_greater))]
    #[init(val = 1.0)]
    weight: f64,
    /// The free space that the spawn needs between its centre and any wall or other object, in
    /// metres. It can be at most 16.
    #[export(range = (0.0, 16.0, 0.01, suffix = "m"))]
    radius: f64,
    /// The names of [EncounterProfile] patterns, such as `high_ground`. The entry is placed only
    /// where it serves one of them, and it is preferred there. If this is empty, the entry can be
    /// placed anywhere.
    #[export]
    #[var(
        hint = TYPE_STRING,
        hint_string = pattern_hint().as_str()
    )]
    patterns: PackedStringArray,
    /// The lowest [member GeneratedRoom.progress] at which the entry appears.
    #[export(range = (0.0, 1.0, 0.01))]
    min_progress: f64,
    /// The highest [member GeneratedRoom.progress] at which the entry appears.
    #[export(range = (0.0, 1.0, 0.01))]
    #[init(val = 1.0)]
    max_progress: f64,
    /// The maximum number of spawns of this entry in one level. 0 means no limit.
    #[export(range = (0.0, 10.0, or_greater))]
    max_count: i64,
    base: Base<Resource>,
}

/// Makes the inspector offer the patterns' names. 4 is the type String, and 2 the hint for a list.
fn pattern_hint() -> String {
    let names: Vec<&str> = Pattern::ALL.iter().map(|it| it.name()).collect();
    format!("4/2:{}", names.join(","))
}

#[godot_api]
impl SpawnEntry {
    /// The entry's key in `spawn_scenes`.
    fn key(&self) -> String {
        format!(
            "{}/{}",
            self.kind.to_string().trim(),
            self.id.to_string().trim()
        )
    }

    // The inspector lists entries by their resource names.
    #[func]
    fn set_id(&mut self, id: GString) {
        let name = self.base().get_name();
        let follows = name.is_empty() || name == self.id;
        self.id = id.clone();
        if follows {
            self.base_mut().set_name(&id);
        }
    }
}

impl SpawnEntry {
    fn to_core(&self) -> Result<encounter::SpawnEntry, String> {
        let id = self.id.to_string();
        let refuse = |text: String| format!("Spawn entry \"{}\": {text}.", id.trim());
        let kind = Kind::named(self.kind.to_string().trim()).ok_or_else(|| {
            let kind = &self.kind;
            refuse(format!(
                "its kind is \"{kind}\". Use enemy, treasure or trap"
            ))
        })?;
        let pattern = |name: &String| {
            Pattern::named(name.trim()).ok_or_else(|| {
                let known: Vec<&str> = Pattern::ALL.iter().map(|known| known.name()).collect();
                let known = known.join(", ");
                refuse(format!("\"{name}\" is not a pattern. Use one of {known}"))
            })
        };
        let mut entry = encounter::SpawnEntry::new(&id, kind);
        // The inspector adds an empty name before the designer chooses one.
        let mut names = to_strings(&self.patterns);
        names.retain(|name| !name.trim().is_empty());
        entry.patterns = names.iter().map(pattern).collect::<Result<_, _>>()?;
        entry.max_count = usize::try_from(self.max_count).map_err(|_| {
            let count = self.max_count;
            refuse(format!(
                "its max_count is {count}. Set it to 0 for any number, or to a limit"
            ))
        })?;
        (entry.cost, entry.weight, entry.radius) = (self.cost, self.weight, self.radius);
        (entry.min_progress, entry.max_progress) = (self.min_progress, self.max_progress);
        Ok(entry)
    }
}

/// The list of enemies, treasures and traps that a [RoomEvolver] may place.
///
/// A room's [EncounterProfile] decides where objects are placed, and the table decides what they
/// are. [member RoomEvolver.threat] and [member RoomEvolver.reward] limit what they may cost.
#[derive(GodotClass)]
#[class(tool, init, base = Resource)]
pub struct SpawnTable {
    /// The entries of the table, up to 1000. If a kind has no entry, no spawn of that kind is
    /// placed.
    #[export]
    entries: Array<Option<Gd<SpawnEntry>>>,
}

impl SpawnTable {
    /// The table as it stands now, with its budgets.
    pub fn to_core(
        &self,
        [threat, reward]: [Option<&Gd<Curve>>; 2],
    ) -> Result<encounter::SpawnTable, String> {
        let (mut entries, mut errors) = (Vec::new(), Vec::new());
        for entry in self.entries.iter_shared().flatten() {
            match entry.bind().to_core() {
                Ok(entry) => entries.push(entry),
                Err(error) => errors.push(error),
            }
        }
        let [threat, reward] = [threat, reward].map(|curve| curve.map(budgets).unwrap_or_default());
        match encounter::SpawnTable::new(entries, threat, reward) {
            Ok(table) if errors.is_empty() => return Ok(table),
            Ok(_) => {}
            Err(error) => errors.extend_from_slice(error.faults()),
        }
        Err(errors.join("\n"))
    }

    pub fn empty_slots(&self) -> Vec<usize> {
        let slots = self.entries.iter_shared().enumerate();
        slots
            .filter(|slot| slot.1.is_none())
            .map(|slot| slot.0)
            .collect()
    }

    pub fn keys(&self) -> Vec<String> {
        let entries = self.entries.iter_shared().flatten();
        entries.map(|entry| entry.bind().key()).collect()
    }

    /// The scene of each entry that has one, under the key `kind/id`.
    pub fn scenes(&self) -> Result<Vec<(String, Gd<PackedScene>)>, String> {
        let keyed = |entry: Gd<SpawnEntry>| {
            let entry = entry.bind();
            let (scene, id) = (entry.scene.clone()?, entry.id.to_string());
            Some(match scene.can_instantiate() {
                true => Ok((entry.key(), scene)),
                false => Err(format!(
                    "Spawn entry \"{id}\": its scene cannot be instantiated. Set it to a saved \
                     PackedScene, or clear it."
                )),
            })
        };
        self.entries
            .iter_shared()
            .flatten()
            .filter_map(keyed)
            .collect()
    }
}

/// A curve's values at evenly spaced points of its domain.
fn budgets(curve: &Gd<Curve>) -> Vec<f64> {
    let (start, range) = (curve.get_min_domain(), curve.get_domain_range());
    (0..=CURVE_STEPS)
        .map(|step| curve.sample(start + range * f32::from(step) / f32::from(CURVE_STEPS)))
        // Rounded in decimals, as costs are written. That also hides the engine's last bits.
        .map(|value| (f64::from(value) * 1e4).round() / 1e4)
        // A curve through points at 0 may dip below it on the way.
        .map(|value| if value < 0.0 { 0.0 } else { value })
        .collect()
}
