//! From the scans of room scenes to rooms that can be joined.
//!
//! Rooms are read from their collision. A painted room for which that fails is read from the roles
//! of its items instead, with a warning, so that a kit which builds by roles always builds.

use std::sync::Arc;

use godot::prelude::*;
use undercroft::room::geometry::{Body, read_kit};
use undercroft::space::{KitError, Template};

use super::{Room, RoomSet};
use crate::read::{Painting, Reading, Scan};

/// What a kit's collision gave for each room.
pub type Measurements = Vec<Result<Template, KitError>>;

/// A kit whose rooms are about to be measured, on any thread.
pub struct Unmeasured {
    scans: Vec<Arc<Scan>>,
    paintings: Vec<Painting>,
}

/// The cell size of the first room that has one.
pub fn cell_size(scans: &[Arc<Scan>]) -> Option<Vector3> {
    let painted_first = scans.iter().filter(|scan| scan.is_painted()).chain(scans);
    painted_first.into_iter().find_map(|scan| scan.cell_size)
}

fn by_roles(scan: &Scan) -> Result<(Template, Painting), KitError> {
    let (spec, _, painting) = scan.describe(Reading::Roles, Vector3::ONE);
    Ok((Template::new(spec)?, painting))
}

/// The rooms on one grid, whose heights are those of the first painted room.
fn rooms(scans: &[Arc<Scan>], read: Vec<(Template, Painting)>) -> Vec<Room> {
    let heights = read.iter().find_map(|(template, painting)| {
        let grid = painting.grid?;
        let ground = template
            .geometry()
            .map_or(grid.ground, |it| it.origin()[1] - grid.pivot.y);
        Some([grid.bottom.min(ground), ground])
    });
    let room = |(scan, (template, painting))| {
        Room::new(
            Arc::clone(scan),
            template,
            painting,
            heights.unwrap_or_default(),
        )
    };
    scans.iter().zip(read).map(room).collect()
}

/// The kit as the roles of its items have it. Levels that were saved with such rooms need it.
pub fn set_by_roles(scans: &[Arc<Scan>], warnings: Vec<String>) -> Result<RoomSet, Vec<String>> {
    let read: Result<Vec<_>, _> = scans.iter().map(|scan| by_roles(scan)).collect();
    RoomSet::new(
        rooms(scans, read.map_err(|error| error.messages().to_vec())?),
        warnings,
    )
}

/// A fault in the collision of rooms that will be built all the same.
fn excuse(fault: &String) -> String {
    format!(
        "{fault} Until then it is built from the roles of its items, and a player may get stuck \
         or walk round a lock."
    )
}

impl Unmeasured {
    /// Also returns the work to be done. Rooms with no grid of their own get `cell_size`.
    pub fn new(
        scans: Vec<Arc<Scan>>,
        body: Body,
        cell_size: Vector3,
    ) -> (Self, impl FnOnce() -> Measurements + Send + 'static) {
        let (mut described, mut paintings) = (Vec::new(), Vec::new());
        for scan in &scans {
            let (spec, scene, painting) = scan.describe(scan.reading, cell_size);
            described.push((spec, scene));
            paintings.push(painting);
        }
        (Self { scans, paintings }, move || read_kit(described, body))
    }

    /// The rooms with their warnings, or the faults of all of them.
    pub fn rooms(self, measured: Measurements) -> Result<(Vec<Room>, Vec<String>), Vec<String>> {
        let (mut read, mut warnings, mut faults) = (Vec::new(), Vec::new(), Vec::new());
        for ((scan, painting), template) in self.scans.iter().zip(self.paintings).zip(measured) {
            warnings.extend(scan.warnings.iter().cloned());
            match template.map_err(|error| (by_roles(scan), error)) {
                Ok(template) => {
                    warnings.extend(
                        template
                            .geometry()
                            .iter()
                            .flat_map(|it| it.warnings())
                            .cloned(),
                    );
                    read.push((template, painting));
                }
                Err((Ok(room), error)) => {
                    // With no collision, there is nothing that the roles could disagree with.
                    let excuses = error.messages().iter().map(excuse);
                    warnings.extend(excuses.filter(|_| scan.reading == Reading::Collision));
                    read.push(room);
                }
                Err((Err(of_roles), error)) => {
                    let is_by_roles = scan.is_painted() && scan.reading == Reading::Meshes;
                    faults
                        .extend_from_slice(if is_by_roles { &of_roles } else { &error }.messages());
                }
            }
        }
        if faults.is_empty() {
            Ok((rooms(&self.scans, read), warnings))
        } else {
            Err(faults)
        }
    }

    pub fn set(self, measured: Measurements) -> Result<RoomSet, Vec<String>> {
        let scans = self.scans.clone();
        let (rooms, warnings) = self.rooms(measured)?;
        RoomSet::new(rooms, warnings).or_else(|faults| {
            let has_collision = scans.iter().any(|scan| scan.reading == Reading::Collision);
            let excuses = faults
                .iter()
                .filter(|_| has_collision)
                .map(excuse)
                .collect();
            set_by_roles(&scans, excuses).map_err(|_| faults)
        })
    }
}
