//! The plan of a repair. Each room of the save is a vertex, and each of its doors is a passage.
//! The rooms that still stand count as pinned, with the doors between them already laid.

use super::candidate_rooms::options;
use super::graph::{Graph, VertexKind};
use crate::Cell;
use crate::layout::kit::{Kit, ThemeId};
use crate::layout::parts::{RoomId, TemplateId};
use crate::layout::refit::{Change, Lifted};
use crate::layout::settings::Settings;
use crate::mission::NodeId;
use crate::room::RoomRole;

/// A room of the save, as a vertex.
pub(super) struct SavedRoom {
    pub id: RoomId,
    /// The scenes that it may have, and the classes of doorway from which they can be entered.
    pub templates: Vec<TemplateId>,
    pub accepts: u64,
    /// Where its middle was, in half cells.
    pub place: Cell,
    /// The passage by which it is entered.
    pub entrance: Option<usize>,
}

pub(super) struct SavedPlan {
    pub graph: Graph,
    /// By vertex.
    pub rooms: Vec<Option<SavedRoom>>,
}

impl SavedPlan {
    pub fn new((kit, settings): (&Kit, &Settings), lifted: &Lifted) -> Self {
        let (old, mut graph) = (lifted.old, Graph::default());
        let (mission, nodes) = (old.mission, old.nearest_nodes());
        for node in (0..mission.nodes().len()).map(NodeId) {
            graph.add_vertex(VertexKind::Room, node);
        }
        let mut vertices = Vec::new();
        for (room, &node) in old.rooms.iter().zip(&nodes) {
            vertices.push(
                room.node
                    .map_or_else(|| graph.add_vertex(VertexKind::Plain, node), |it| it.0),
            );
        }
        let mut entrances = vec![None; old.rooms.len()];
        for (id, door) in old.doors.iter().enumerate() {
            let (mut ends, node) = (door.rooms, old.node_of(id));
            let is_backward = lifted.depths[ends[0].0] > lifted.depths[ends[1].0];
            if node.map_or(is_backward, |it| mission.node(it).reversed) {
                ends.reverse();
            }
            let passage = graph.join(ends.map(|room| vertices[room.0]), true);
            (passage.door, passage.is_laid) = (node, lifted.is_laid(door));
            for end in (0..2).filter(|&end| old.is_entrance(door, end)) {
                entrances[door.rooms[end].0] = Some(id);
            }
        }
        for kept in old.reserved.iter().filter(|it| !lifted.keeps(it)) {
            let reserve = graph.add_vertex(VertexKind::Reserve, kept.node);
            graph.join([vertices[kept.room.0], reserve], false);
        }
        let standing = vertices.iter().zip(&lifted.is_standing).filter(|it| *it.1);
        graph.pinned = standing.map(|it| *it.0).collect();
        graph.roots = vec![mission.root().0];
        graph.find_cycles();

        let themes = mission.themes();
        let mut rooms = Vec::from_iter(graph.vertices.iter().map(|_| None));
        for (id, vertex) in (0..).map(RoomId).zip(vertices) {
            let theme = themes[nodes[id.0].0].filter(|_| lifted.keeps_themes);
            let needs = (kit.themes.id(theme), graph.around[vertex].len());
            let templates = templates((kit, settings), lifted, id, needs);
            let middle = old
                .pose(id)
                .map(|pose| pose.bounds().min + pose.bounds().max);
            rooms[vertex] = Some(SavedRoom {
                id,
                accepts: options(kit, &templates).accepts,
                templates,
                place: middle.unwrap_or(old.rooms[id.0].cell * 2),
                entrance: entrances[id.0],
            });
        }
        Self { graph, rooms }
    }
}

/// The scenes that a room may have: its own, if that still has enough `doorways`, or else others
/// that do its job.
fn templates(
    (kit, settings): (&Kit, &Settings),
    lifted: &Lifted,
    id: RoomId,
    (theme, doorways): (ThemeId, usize),
) -> Vec<TemplateId> {
    let (old, room) = (lifted.old, &lifted.old.rooms[id.0]);
    let has_doorways = |it: &TemplateId| kit.template(*it).inner_count() >= doorways;
    let is_there = old.changes[id.0] != Change::Gone;
    let own =
        Some(room.template).filter(|it| is_there && (lifted.is_standing[id.0] || has_doorways(it)));
    if let Some(own) = own.filter(|_| !lifted.may_swap || lifted.is_standing[id.0]) {
        return vec![own];
    }
    let rooms = kit.themes.get(theme);
    let mut others = match room.node.map(|node| old.mission.node(node)) {
        Some(node) if !node.deferred || kit.has_room_for(node.room_symbol()) => rooms
            .rooms_for(kit.symbol_in(theme, node, settings))
            .to_vec(),
        _ => {
            let roles = [RoomRole::Corridor, RoomRole::Filler, RoomRole::Cap];
            let serves = |&it: &TemplateId| {
                rooms.admits(it) && roles.iter().any(|&role| kit.template(it).serves_as(role))
            };
            (0..kit.templates().len())
                .map(TemplateId)
                .filter(serves)
                .collect()
        }
    };
    others.retain(|it| has_doorways(it) && Some(*it) != own);
    own.into_iter().chain(others).collect()
}
