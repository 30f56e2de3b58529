//! Working on a single room: trying its profile, scoring an encounter, and running experiments.

use godot::prelude::*;
use undercroft::Cell;
use undercroft::encounter::{Encounter, Kind, Method, Spawn};

use super::export;
use super::node::RoomEvolver;
use crate::authoring::RoomVolume;
use crate::common::convert::{side_basis, to_cell, to_packed, to_text, to_vector};
use crate::common::report::{report, warn};
use crate::kit::KitRoom;
use crate::nodes::builder::read_beside;
use crate::nodes::level::{LevelSpace, RoomSpawn};
use crate::runtime::workers::in_parallel;

type Volume = Option<Gd<RoomVolume>>;
type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

#[godot_api(secondary)]
impl RoomEvolver {
    /// Fills one room and returns its spawns. The room is read as it is now, even if it is not
    /// saved. Every marker except the entrance counts as an exit. For the [member table] and its
    /// curves, the room's progress is 0.5.
    ///
    /// The spawns use the room's own cells, and no nodes are made. On failure, it returns an empty
    /// array, and the reason is in [member last_error].
    #[func]
    fn evolve_room(&mut self, room: Volume, seed: i64) -> Array<Gd<RoomSpawn>> {
        let setting_warnings = self.setting_warnings();
        self.attempt(room, |room, encounter, method| {
            let evolved = encounter.evolve(method, seed)?;
            for warning in evolved.warnings.iter().chain(&setting_warnings) {
                warn(warning);
            }
            let spawns = evolved.spawns.into_iter();
            Ok(spawns.map(|spawn| in_room(room, spawn)).collect())
        })
    }

    /// Returns the errors and warnings that [method evolve_room] would give for `room`. Nothing is
    /// logged.
    #[func]
    fn validate_room(&self, room: Volume) -> PackedStringArray {
        let warnings = self.examine(room, |_, encounter, method| {
            Ok([
                encounter.evolve(method, 0)?.warnings,
                self.setting_warnings(),
            ]
            .concat())
        });
        warnings.map_or_else(|errors| to_packed(errors.lines()), to_packed)
    }

    /// Returns the cells of the room's main path, starting with those nearest to the entrance. The
    /// main path is made of the shortest walks from the entrance to each of the other markers.
    #[func]
    fn get_main_path(&mut self, room: Volume) -> Array<Vector3i> {
        self.attempt(room, |_, encounter, _| {
            Ok(encounter.main_path().into_iter().map(to_vector).collect())
        })
    }

    // For the editor, which asks again at every edit and so must log nothing. Returns the room's
    // "path", its "spawns" and the "problems" with them. A key is left out if an error prevents it.
    #[func(rename = _preview_room)]
    fn preview_room(&self, room: Volume, seed: i64) -> VarDictionary {
        let mut preview = VarDictionary::new();
        let problems = self.examine(room, |room, encounter, method| {
            let path: Array<_> = encounter.main_path().into_iter().map(to_vector).collect();
            preview.set("path", &path.to_variant());
            let evolved = encounter.evolve(method, seed)?;
            let spawns = evolved.spawns.into_iter().map(|spawn| in_room(room, spawn));
            preview.set("spawns", &spawns.collect::<Array<_>>().to_variant());
            Ok(evolved.warnings.join("\n"))
        });
        preview.set("problems", problems.unwrap_or_else(|error| error).as_str());
        preview
    }

    /// Scores an encounter with the room's profile. `layout` says where the encounter's objects
    /// are. Pass the result of [method evolve_room], or a dictionary that maps the room's cells to
    /// `"enemy"`, `"treasure"` or `"trap"`.
    ///
    /// The result has the whole score under `"total"`. It also has an entry for each pattern that
    /// has a weight, with that pattern's part of the score.
    #[func]
    fn score_room(&mut self, room: Volume, layout: Variant) -> VarDictionary {
        self.attempt(room, |_, encounter, _| {
            let score = encounter.score(&read_layout(&layout)?)?;
            let parts = score
                .patterns
                .iter()
                .map(|part| (part.pattern.name(), part.score));
            let entries = [("total", score.total)].into_iter().chain(parts);
            Ok(entries
                .map(|(name, value)| (name.to_variant(), value.to_variant()))
                .collect())
        })
    }

    /// Fills a room `runs` times, with seeds that count up from `seed`, and returns how often each
    /// cell was used. The result has the keys `"enemy"`, `"treasure"` and `"trap"`. Each maps every
    /// walkable cell to the fraction of runs that put that kind of object there.
    #[func]
    fn get_heat_map(&mut self, room: Volume, runs: i64, seed: i64) -> VarDictionary {
        self.attempt(room, |_, encounter, method| {
            let heat = in_parallel(|| encounter.heat_map(method, count(runs), seed))?;
            let of_kind = |&kind: &Kind| {
                let entry =
                    |(cell, share): (Cell, f64)| (to_vector(cell).to_variant(), share.to_variant());
                let shares: VarDictionary = heat.shares(kind).map(entry).collect();
                (kind.name().to_variant(), shares.to_variant())
            };
            Ok(Kind::ALL.iter().map(of_kind).collect())
        })
    }

    /// Fills a room `runs` times, with seeds that count up from `seed`, and writes four files into
    /// `folder`. `scores.csv` and `positions.csv` list every encounter of every generation.
    /// `heat_map.svg` shows how often each cell was used, and `layout.svg` shows the first run. On
    /// failure, it returns `false`, and the reason is in [member last_error].
    ///
    /// Use a folder under `user://`, because the editor imports any CSV file in the project as a
    /// translation.
    #[func]
    fn export_experiment(&mut self, room: Volume, runs: i64, seed: i64, folder: GString) -> bool {
        self.attempt(room, |_, encounter, method| {
            let names = ["scores.csv", "positions.csv", "heat_map.svg", "layout.svg"];
            export::write_all(&folder, names, |[scores, positions, heat_map, layout]| {
                encounter.write_tables(method, count(runs), seed, [scores, positions])?;
                let heat = in_parallel(|| encounter.heat_map(method, count(runs), seed))?;
                heat_map.write_all(encounter.draw_heat(&heat).as_bytes())?;
                let first = encounter.evolve(method, seed)?;
                Ok(layout.write_all(encounter.draw(&first.spawns).as_bytes())?)
            })?;
            Ok(true)
        })
    }
}

impl RoomEvolver {
    fn examine<T>(
        &self,
        volume: Volume,
        work: impl FnOnce(&KitRoom, &Encounter, Method) -> Outcome<T>,
    ) -> Result<T, String> {
        let volume = volume.ok_or(
            "The room is null. Pass the RoomVolume at the root of a room scene, as \
             PackedScene.instantiate() gives it.",
        )?;
        let (room, method) = (read_beside(&self.base(), &volume)?, self.core_method()?);
        let (intent, table) = (room.intent(), self.core_table()?);
        let encounter =
            Encounter::new(&room.template, &intent).map_err(|error| error.to_string())?;
        let encounter = table.iter().fold(encounter, Encounter::with_table);
        work(&room, &encounter, method).map_err(|error| error.to_string())
    }

    /// What `work` gives for a room, or an empty value and an error.
    fn attempt<T: Default>(
        &mut self,
        volume: Volume,
        work: impl FnOnce(&KitRoom, &Encounter, Method) -> Outcome<T>,
    ) -> T {
        let result = self.examine(volume, work);
        report(&mut self.last_error, result).unwrap_or_default()
    }
}

/// A negative count becomes 0, which the core refuses with the range that it takes.
fn count(runs: i64) -> usize {
    usize::try_from(runs).unwrap_or(0)
}

fn in_room(room: &KitRoom, spawn: Spawn) -> Gd<RoomSpawn> {
    let transform = Transform3D::new(side_basis(spawn.facing), room.stand(spawn.cell));
    let points = spawn
        .waypoints
        .iter()
        .map(|&cell| room.stand(cell))
        .collect();
    RoomSpawn::create(spawn, LevelSpace::default(), transform, points)
}

pub(super) fn read_layout(layout: &Variant) -> Result<Vec<(Cell, Kind)>, String> {
    let refuse = |what: String| {
        format!(
            "The layout to score {what}. Pass an array of RoomSpawn, or a dictionary from Vector3i \
             to \"enemy\", \"treasure\" or \"trap\"."
        )
    };
    if let Ok(entries) = layout.try_to::<AnyDictionary>() {
        let read = |(cell, kind): (Variant, Variant)| {
            let named = to_text(&kind).and_then(|name| Kind::named(name.trim()));
            let object = cell.try_to().ok().map(to_cell).zip(named);
            object.ok_or_else(|| refuse(format!("has the entry {cell}: {kind}")))
        };
        return entries.iter_shared().map(read).collect();
    }
    let spawns = layout
        .try_to::<AnyArray>()
        .map_err(|_| refuse(format!("is {layout}")))?;
    let mut objects = Vec::new();
    for entry in spawns.iter_shared() {
        let spawn = entry
            .try_to::<Gd<RoomSpawn>>()
            .map_err(|_| refuse(format!("holds {entry}")))?;
        let spawn = spawn.bind();
        objects.extend(Kind::named(&spawn.spawn().kind).map(|kind| (spawn.spawn().cell, kind)));
    }
    Ok(objects)
}
