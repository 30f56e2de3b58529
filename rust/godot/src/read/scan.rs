//! All that is needed of a room scene, so that it need not be instantiated to be read again.

use std::sync::Arc;

use godot::prelude::*;
use undercroft::room::geometry::{
    Collider, Link, MarkerPlace, NodeSolid, Obstacle, Presence, RoomScene,
};
use undercroft::room::{MarkerSpec, RoomSpec, Tile};
use undercroft::{Cell, Side};

use super::conditions::Conditions;
use super::grid::Grid;
use super::grid_map::{GridMapCells, ReadFrom, stays};
use super::library::Libraries;
use super::obstacles;
use super::props::Props;
use super::room_grid_maps::RoomGridMaps;
use super::scene_nodes::{SceneNode, SceneNodes};
use super::solids::{SceneSolids, SolidNode, read_at_rest};
use crate::authoring::{ConnectionMarker, EncounterProfile, RoomVolume};
use crate::common::convert::to_vector;

/// A marker may stand this far outside the collision of its floor.
const FLOOR_MARGIN: f32 = 1.6;

pub struct ScannedMarker {
    pub path: NodePath,
    pub seal_scene: Option<Gd<PackedScene>>,
    spec: MarkerSpec,
    place: MarkerPlace,
}

/// A `ReservedCells` node.
pub struct ReservedBox {
    pub point: Vector3,
    pub facing: Side,
    pub size: [i32; 3],
    pub spawn_kind: String,
}

pub struct RoomScan {
    /// The room's own properties, with no cells or markers.
    pub spec: RoomSpec,
    /// That of its GridMaps, or else of its root, if it is set.
    pub cell_size: Option<Vector3>,
    /// How the room is read, unless that fails.
    pub reading: ReadFrom,
    pub doorways: Vec<ScannedMarker>,
    pub reserved_boxes: Vec<ReservedBox>,
    /// The nodes that markers list, by their paths from the root.
    pub conditions: Vec<(NodePath, Presence)>,
    /// The GridMaps whose cells go into the level's.
    pub merged_layers: Vec<NodePath>,
    pub solids: Vec<NodeSolid>,
    /// One for each of the solids.
    pub nodes: Vec<SolidNode>,
    pub profile: Option<Gd<EncounterProfile>>,
    pub props: Option<Props>,
    pub warnings: Vec<String>,
    sources: Vec<GridMapCells>,
    links: Vec<Link>,
    obstacles: Vec<Obstacle>,
    tops: Vec<f32>,
}

impl RoomScan {
    /// Reads a room and leaves it as it is.
    pub fn read(
        volume: &Gd<RoomVolume>,
        parts: &SceneNodes,
        name: &str,
        libraries: &mut Libraries,
    ) -> Result<Self, Vec<String>> {
        Self::try_read(volume, parts, name, libraries)
            .map_err(|error| vec![format!("Room \"{name}\": {error}.")])
    }

    fn try_read(
        volume: &Gd<RoomVolume>,
        parts: &SceneNodes,
        name: &str,
        libraries: &mut Libraries,
    ) -> Result<Self, String> {
        let root = volume.clone().upcast::<Node>();
        let mut spec = volume.bind().spec(name)?;
        for (marker, bit) in parts.markers.iter().zip(0..u64::BITS) {
            spec.leads_outside |= u64::from(marker.node.bind().leads_outside) << bit;
        }
        let conditions = Conditions::read(&root, parts)?;
        let (mut sources, mut merged_layers) = (Vec::new(), Vec::new());
        for part in &parts.layers {
            let node = part.node.clone().upcast();
            let presence = conditions.of(&node);
            let stays = stays(part, presence, parts.references.needs(&root, &node));
            merged_layers.extend((!stays).then(|| part.path.clone()));
            if let Some(cells) = GridMapCells::read(part, presence, stays, libraries)? {
                cells.doubts().for_each(|clause| spec.doubt(clause));
                if (part.state.is_moving || parts.references.drives(&node)) && cells.has_collision()
                {
                    spec.doubt(read_at_rest(&format!("GridMap \"{}\"", part.path)));
                }
                sources.push(cells);
            }
        }
        let solid_layers = libraries.solid_layers;
        let doorways: Vec<ScannedMarker> = parts
            .markers
            .iter()
            .map(|part| ScannedMarker::read(part, solid_layers, &mut spec))
            .collect::<Result<_, _>>()?;
        let mut reserved_boxes = Vec::new();
        for part in &parts.reserved {
            let ((point, facing), (size, spawn_kind)) =
                (part.locate()?, part.node.bind().settings());
            reserved_boxes.push(ReservedBox {
                point,
                facing,
                size,
                spawn_kind,
            });
        }

        let mut solids = SceneSolids::read(&root, parts, &conditions, solid_layers, false);
        let has_floor_under =
            |doorway: &ScannedMarker| solids.solids.iter().any(|solid| doorway.is_over(solid));
        let has_floor = sources.iter().any(GridMapCells::has_solid_ground)
            || (!solids.solids.is_empty()
                && (doorways.is_empty() || doorways.iter().any(has_floor_under)));
        if !has_floor {
            solids = SceneSolids::read(&root, parts, &conditions, solid_layers, true);
        }
        solids.doubts.iter().for_each(|clause| spec.doubt(clause));
        let read_obstacle = |part: &SceneNode<Node3D>| {
            obstacles::read(part, conditions.of(&part.node.clone().upcast()))
        };
        let visible = parts.meshes.iter().filter(|mesh| mesh.state.is_visible);
        let tops = visible.filter_map(|it| {
            Some(
                (it.state.transform * it.node.get_mesh()?.get_aabb())
                    .end()
                    .y,
            )
        });
        let mut scan = Self {
            cell_size: volume.bind().own_cell_size()?,
            reading: if has_floor {
                ReadFrom::Collision
            } else {
                ReadFrom::Meshes
            },
            conditions: conditions.under(&root),
            solids: solids.solids,
            nodes: solids.nodes,
            profile: volume.bind().profile(),
            props: None,
            warnings: Vec::from_iter(root_warning(volume, name)),
            obstacles: parts.obstacles.iter().flat_map(read_obstacle).collect(),
            links: parts.links.iter().filter_map(read_link).collect(),
            tops: tops.collect(),
            spec,
            doorways,
            reserved_boxes,
            merged_layers,
            sources,
        };
        if !has_floor && solid_layers != u32::MAX {
            let doubt = "it has no floor on any of SpaceBuilder.solid_layers. Turn on the floor's \
                         layer there, or change the floor's collision_layer";
            scan.spec.doubt(doubt);
            scan.warnings.push(format!("Room \"{name}\": {doubt}."));
        }
        if let Some(grid) = scan.painted_grid()? {
            if let Some(own) = scan.cell_size.filter(|&own| own != grid.size) {
                scan.warnings.push(format!(
                    "Room \"{name}\": its cell_size {own} has no effect, since its GridMaps have \
                     the cell size {}. Set cell_size to zero.",
                    grid.size
                ));
            }
            scan.cell_size = Some(grid.size);
        } else if !has_floor && !scan.solids.is_empty() {
            scan.warnings.push(format!(
                "Room \"{name}\": its floor has no collision, so it was read from its meshes, \
                 and a body will fall through it. Add static bodies, or turn on use_collision for \
                 CSG."
            ));
        }
        Ok(scan)
    }

    /// What reading would give if this room had only these cells and markers, in GridMaps like its
    /// first. The tiles' items are positions in that GridMap's library.
    pub fn repainted(
        &self,
        name: &str,
        (layers, tiles): (&[String], &[Tile]),
        markers: &[(String, Vector3, Side)],
    ) -> Self {
        let (map, marker) = (&self.sources[0], &self.doorways[0]);
        let source = |(number, name): (usize, &String)| {
            let own = tiles.iter().filter(|tile| tile.layer == number);
            let mut layer = map.layer.clone();
            layer.name.clone_from(name);
            GridMapCells {
                path: name.into(),
                library: Arc::clone(&map.library),
                cells: own.map(|it| (it.cell, it.item, it.orientation)).collect(),
                layer,
                ..*map
            }
        };
        let doorway = |(name, point, side): &(String, Vector3, Side)| ScannedMarker {
            path: name.into(),
            seal_scene: None,
            spec: MarkerSpec {
                name: name.clone(),
                side: *side,
                ..marker.spec.clone()
            },
            place: MarkerPlace {
                point: point.to_array(),
                seal_scene: None,
            },
        };
        let mut spec = RoomSpec::new(name);
        spec.open_sky = self.spec.open_sky;
        Self {
            cell_size: self.cell_size,
            reading: self.reading,
            doorways: markers.iter().map(doorway).collect(),
            merged_layers: layers.iter().map(NodePath::from).collect(),
            sources: layers.iter().enumerate().map(source).collect(),
            reserved_boxes: Vec::new(),
            conditions: Vec::new(),
            solids: Vec::new(),
            nodes: Vec::new(),
            profile: None,
            props: None,
            warnings: Vec::new(),
            links: Vec::new(),
            obstacles: Vec::new(),
            tops: Vec::new(),
            spec,
        }
    }

    pub fn is_painted(&self) -> bool {
        !self.sources.is_empty()
    }

    /// The grid of the GridMap that holds the floor, if the room has any.
    pub fn painted_grid(&self) -> Result<Option<Grid>, String> {
        let (mut spec, mut scene) = (RoomSpec::new(""), RoomScene::default());
        Ok(RoomGridMaps::new(&self.sources, self.reading, &mut spec, &mut scene)?.grid)
    }

    /// The room as the core crate takes it. One with no grid of its own gets `cell_size`.
    pub fn describe(
        &self,
        reading: ReadFrom,
        cell_size: Vector3,
    ) -> (RoomSpec, RoomScene, RoomGridMaps) {
        let mut spec = self.spec.clone();
        spec.cell_size = self.cell_size.unwrap_or(cell_size).to_array();
        let mut scene = RoomScene {
            nodes: self.solids.clone(),
            markers: self.doorways.iter().map(|it| it.place.clone()).collect(),
            links: self.links.clone(),
            obstacles: self.obstacles.clone(),
            tops: self.tops.clone(),
            ..RoomScene::default()
        };
        // Its layers were found to share a grid when it was read.
        let grid_maps =
            RoomGridMaps::new(&self.sources, reading, &mut spec, &mut scene).unwrap_or_default();
        let marker = |doorway: &ScannedMarker| {
            let forward = to_vector(doorway.spec.side.step()).to_vector3();
            let cell = grid_maps
                .grid
                .map(|grid| grid.marker_cell(Vector3::from_array(doorway.place.point), forward));
            MarkerSpec {
                cell: cell.unwrap_or_default(),
                ..doorway.spec.clone()
            }
        };
        spec.markers = self.doorways.iter().map(marker).collect();
        (spec, scene, grid_maps)
    }
}

impl ScannedMarker {
    fn read(
        part: &SceneNode<ConnectionMarker>,
        solid_layers: u32,
        room: &mut RoomSpec,
    ) -> Result<Self, String> {
        let ((point, side), marker) = (part.locate()?, part.node.bind());
        let seal = |scene: &Gd<PackedScene>| {
            let (collider, doubts) = seal_collider(scene, solid_layers).ok_or_else(|| {
                format!(
                    "marker \"{}\" has a seal_scene that cannot be instantiated, or whose root \
                     is not a Node3D. Use a saved 3D scene, or clear seal_scene",
                    part.path
                )
            })?;
            for clause in doubts {
                room.doubt(format!(
                    "in the seal_scene of marker \"{}\", {clause}",
                    part.path
                ));
            }
            Ok::<_, String>(Arc::new(collider))
        };
        Ok(Self {
            spec: marker.spec(part.path.to_string(), Cell::default(), side),
            place: MarkerPlace {
                point: point.to_array(),
                seal_scene: marker.seal_scene.as_ref().map(seal).transpose()?,
            },
            path: part.path.clone(),
            seal_scene: marker.seal_scene.clone(),
        })
    }

    pub fn side(&self) -> Side {
        self.spec.side
    }

    /// Whether a solid could be the floor under this marker.
    fn is_over(&self, solid: &NodeSolid) -> bool {
        let (bounds, at) = (solid.collider.bounds(), self.place.point);
        let is_around = |axis: usize| {
            (bounds.min[axis] - FLOOR_MARGIN..bounds.max[axis] + FLOOR_MARGIN).contains(&at[axis])
        };
        is_around(0) && is_around(2) && bounds.min[1] <= at[1] + 0.3
    }
}

/// A level sets the transform of a room's root. To lose its position or its turn changes nothing.
fn root_warning(volume: &Gd<RoomVolume>, name: &str) -> Option<String> {
    let [x, y, z] = volume.get_basis().to_cols();
    let is_plain = y.distance_to(Vector3::UP) < 1e-3
        && x.cross(y).distance_to(z) < 1e-3
        && (x.length() - 1.0).abs() < 1e-3;
    (!is_plain).then(|| {
        format!(
            "Room \"{name}\": the scale and tilt of its root have no effect in a level. Reset the \
             root's transform, and change the nodes under it instead."
        )
    })
}

/// Also returns the doubts about it.
fn seal_collider(scene: &Gd<PackedScene>, solid_layers: u32) -> Option<(Collider, Vec<String>)> {
    let root = scene.can_instantiate().then(|| scene.instantiate())??;
    let solids = root
        .is_class("Node3D")
        .then(|| SceneSolids::of_piece(&root, solid_layers));
    root.free();
    let SceneSolids { solids, doubts, .. } = solids?;
    let triangles = solids
        .into_iter()
        .flat_map(|solid| solid.collider.triangles)
        .collect();
    Some((Collider { triangles }, doubts))
}

fn read_link(part: &SceneNode<Node3D>) -> Option<Link> {
    let end = |name: &str| {
        Some((part.state.transform * part.node.get(name).try_to::<Vector3>().ok()?).to_array())
    };
    part.node.get("enabled").booleanize().then_some(Link {
        path: part.path.to_string(),
        ends: [end("start_position")?, end("end_position")?],
        is_two_way: part.node.get("bidirectional").booleanize(),
    })
}
