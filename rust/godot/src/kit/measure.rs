//! From the scans of room scenes to rooms that can be joined.
//!
//! Rooms are read from their collision. A painted room for which that fails is read from the roles
//! of its items instead, with a warning, so that a kit which builds by roles always builds.

use std::sync::Arc;

use godot::prelude::*;
use undercroft::room::geometry::{Body, read_kit};
use undercroft::room::{KitError, Template};

use super::room::KitRoom;
use super::room_set::RoomSet;
use crate::read::{ReadFrom, RoomGridMaps, RoomScan};

/// What a kit's collision gave for each room.
pub type Measurements = Vec<Result<Template, KitError>>;

/// A kit whose rooms are about to be measured, on any thread.
pub struct UnmeasuredKit {
    scans: Vec<Arc<RoomScan>>,
    grid_maps_of_rooms: Vec<RoomGridMaps>,
    /// The `bottom` and `ground` of the grid, if the rooms are to join a set that has one.
    pub heights: Option<[f32; 2]>,
}

/// The cell size of the first room that has one.
pub fn cell_size(scans: &[Arc<RoomScan>]) -> Option<Vector3> {
    let painted_first = scans.iter().filter(|scan| scan.is_painted()).chain(scans);
    painted_first.into_iter().find_map(|scan| scan.cell_size)
}

/// The hash of what physics has of a room. Its meshes may have been read as solids too.
fn collision_digest(scan: &RoomScan) -> u64 {
    let (spec, mut scene, _) = scan.describe(ReadFrom::Collision, Vector3::ONE);
    let mut layers = scan.nodes.iter().map(|node| node.style.collision_layer);
    scene.nodes.retain(|_| layers.next() != Some(0));
    scene.digest(&spec.tiles)
}

/// `is_passable` is what its collision showed. `doubts` say why that collision is not used.
fn by_roles(
    scan: &RoomScan,
    is_passable: bool,
    doubts: &[String],
) -> Result<(Template, RoomGridMaps), KitError> {
    let (spec, _, grid_maps) = scan.describe(ReadFrom::Roles, Vector3::ONE);
    let template = Template::new(spec)?.standing_in(collision_digest(scan), is_passable, doubts);
    Ok((template, grid_maps))
}

/// The rooms on one grid, whose heights are by default those of the first painted room.
fn rooms(
    scans: &[Arc<RoomScan>],
    read: Vec<(Template, RoomGridMaps)>,
    heights: Option<[f32; 2]>,
) -> Vec<KitRoom> {
    let own = read.iter().find_map(|(template, grid_maps)| {
        let grid = grid_maps.grid?;
        let ground = template
            .geometry()
            .map_or(grid.ground, |it| it.origin()[1] - grid.pivot.y);
        Some([grid.bottom.min(ground), ground])
    });
    let room = |(scan, (template, grid_maps))| {
        KitRoom::new(
            Arc::clone(scan),
            template,
            grid_maps,
            heights.or(own).unwrap_or_default(),
        )
    };
    scans.iter().zip(read).map(room).collect()
}

/// The kit as read from the roles of its items. Levels that were saved with such rooms need it.
pub fn set_by_roles(
    scans: &[Arc<RoomScan>],
    warnings: Vec<String>,
) -> Result<RoomSet, Vec<String>> {
    set_in_place_of(scans, &vec![true; scans.len()], warnings)
}

fn set_in_place_of(
    scans: &[Arc<RoomScan>],
    are_passable: &[bool],
    warnings: Vec<String>,
) -> Result<RoomSet, Vec<String>> {
    let read = |(scan, &is_passable): (&Arc<RoomScan>, _)| by_roles(scan, is_passable, &[]);
    let read: Result<Vec<_>, _> = scans.iter().zip(are_passable).map(read).collect();
    let read = read.map_err(|error| error.messages().to_vec())?;
    RoomSet::new(rooms(scans, read, None), warnings)
}

/// Turns an error in a room's collision into a warning, for a room that is read from roles instead.
fn as_warning(error: &String) -> String {
    format!(
        "{error} Until you fix this, the room is built from the roles of its items, and a player \
         may get stuck or walk round a lock."
    )
}

impl UnmeasuredKit {
    /// Also returns the work to be done. Rooms with no grid of their own get `cell_size`.
    pub fn new(
        scans: Vec<Arc<RoomScan>>,
        body: Body,
        cell_size: Vector3,
    ) -> (Self, impl FnOnce() -> Measurements + Send + 'static) {
        let (mut described, mut grid_maps_of_rooms) = (Vec::new(), Vec::new());
        for scan in &scans {
            let (mut spec, scene, grid_maps) = scan.describe(scan.reading, cell_size);
            if scan.reading == ReadFrom::Meshes {
                spec.doubt(
                    "its floor has no collision, so it was read from its meshes, and a body will \
                     fall through it. Add static bodies, or turn on use_collision for CSG",
                );
            }
            described.push((spec, scene));
            grid_maps_of_rooms.push(grid_maps);
        }
        (
            Self {
                scans,
                grid_maps_of_rooms,
                heights: None,
            },
            move || read_kit(described, body),
        )
    }

    /// The rooms with their warnings, or the errors of all of them.
    pub fn rooms(self, measured: Measurements) -> Result<(Vec<KitRoom>, Vec<String>), Vec<String>> {
        let (mut read, mut warnings, mut errors) = (Vec::new(), Vec::new(), Vec::new());
        for ((scan, grid_maps), template) in
            self.scans.iter().zip(self.grid_maps_of_rooms).zip(measured)
        {
            warnings.extend(scan.warnings.iter().cloned());
            let error = match template {
                Ok(mut template) => {
                    if scan.reading == ReadFrom::Meshes {
                        template = template.standing_in(collision_digest(scan), true, &[]);
                    }
                    let geometry = template.geometry().into_iter();
                    warnings.extend(geometry.flat_map(|it| it.warnings()).cloned());
                    read.push((template, grid_maps));
                    continue;
                }
                Err(error) => error,
            };
            // With no collision, there is nothing that the roles could disagree with.
            let has_collision = scan.reading == ReadFrom::Collision;
            let causes = error.messages().iter().filter(|_| has_collision);
            let doubts = Vec::from_iter(causes.map(as_warning));
            match by_roles(scan, !(has_collision && error.stops_the_agent()), &doubts) {
                Ok(room) => {
                    warnings.extend(doubts);
                    read.push(room);
                }
                Err(of_roles) if scan.is_painted() && !has_collision => {
                    errors.extend_from_slice(of_roles.messages());
                }
                Err(_) => errors.extend_from_slice(error.messages()),
            }
        }
        if errors.is_empty() {
            Ok((rooms(&self.scans, read, self.heights), warnings))
        } else {
            Err(errors)
        }
    }

    pub fn set(self, measured: Measurements) -> Result<RoomSet, Vec<String>> {
        let scans = self.scans.clone();
        let (rooms, warnings) = self.rooms(measured)?;
        let are_passable = Vec::from_iter(rooms.iter().map(|it| it.template.is_passable()));
        RoomSet::new(rooms, warnings).or_else(|errors| {
            let has_collision = scans.iter().any(|scan| scan.reading == ReadFrom::Collision);
            let as_warnings = errors
                .iter()
                .filter(|_| has_collision)
                .map(as_warning)
                .collect();
            set_in_place_of(&scans, &are_passable, as_warnings).map_err(|_| errors)
        })
    }
}
