//! What can be found out about a room without knowing the rest of its kit.

use super::body::Body;
use super::bounds::{Bounds, X, Y, Z};
use super::opening::{Opening, open_all, seal};
use super::piece::{Piece, pieces};
use super::scene::RoomScene;
use crate::room::checks::{check_properties, check_tiles};
use crate::room::error::{MAX_EXTENT, Position, RoomError};
use crate::room::spec::RoomSpec;

/// A room whose markers each stand at a doorway that can be opened and sealed.
pub(super) struct MeasuredRoom {
    pub spec: RoomSpec,
    pub scene: RoomScene,
    pub pieces: Vec<Piece>,
    pub openings: Vec<Opening>,
    pub warnings: Vec<String>,
}

impl MeasuredRoom {
    pub fn new(
        mut spec: RoomSpec,
        mut scene: RoomScene,
        body: Body,
    ) -> Result<Self, Vec<RoomError>> {
        spec.trim();
        let checked =
            solid_pieces(&spec, &mut scene).and_then(|it| check_properties(&spec).and(Ok(it)));
        let mut pieces = checked.map_err(|error| vec![error])?;
        let (mut openings, mut errors, mut warnings) = (Vec::new(), Vec::new(), Vec::new());
        for opening in open_all(&spec, &scene, body, &mut pieces) {
            match opening {
                Ok(opening) => openings.push(opening),
                Err(error) => errors.push(error),
            }
        }
        let is_open = errors.is_empty();
        for doorway in openings.iter().enumerate().filter(|_| is_open) {
            match seal(&spec, &scene, body, doorway, &mut pieces) {
                Ok(warning) => warnings.extend(warning.filter(|_| spec.may_have_spare_doorway())),
                Err(error) => errors.push(error),
            }
        }
        match errors.is_empty() {
            true => Ok(Self {
                spec,
                scene,
                pieces,
                openings,
                warnings,
            }),
            false => Err(errors),
        }
    }
}

/// A room's pieces, if it is within the limits.
pub(super) fn solid_pieces(
    spec: &RoomSpec,
    scene: &mut RoomScene,
) -> Result<Vec<Piece>, RoomError> {
    check_tiles(spec)?;
    let pieces = pieces(spec, scene)?;
    let solid = pieces.iter().filter(|piece| !piece.triangles.is_empty());
    let bounds = solid
        .clone()
        .fold(Bounds::EMPTY, |all, piece| all.merged(piece.bounds));
    let fits = |axis: usize| {
        let farthest = bounds.min[axis].abs().max(bounds.max[axis].abs());
        // Painted pieces may reach out of the outermost cells.
        bounds.size()[axis] <= (MAX_EXTENT + 4) as f32 * spec.cell_size[axis]
            && farthest <= (32_000.0 * spec.cell_size[axis]).min(1e5)
    };
    let Some(axis) = [X, Y, Z].into_iter().find(|&axis| !fits(axis)) else {
        return Ok(pieces);
    };
    let home = scene.markers.first().map_or(0.0, |it| it.point[axis]);
    let off = |piece: &Piece| (piece.bounds.max[axis] - home).max(home - piece.bounds.min[axis]);
    let farthest = solid.max_by(|a, b| off(a).total_cmp(&off(b)));
    Err(RoomError::TooLarge(
        Position(bounds.min),
        Position(bounds.max),
        farthest.map(|it| it.name(spec, scene)).unwrap_or_default(),
    ))
}
