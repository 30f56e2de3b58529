//! Assigns mission nodes to the rooms that have a `min_count`, before any room is placed.

use rand::seq::SliceRandom;

use crate::layout::error::{SpaceError, SpaceErrorKind};
use crate::layout::kit::Kit;
use crate::layout::parts::TemplateId;
use crate::mission::{EdgeKind, Mission, NodeId};
use crate::random::Rng;
use crate::room::RoomRole;

/// A matching of nodes to rooms. A room may take a node from another that can find a new one.
struct Matching {
    /// For each template, the nodes that it can stand for, in the order in which it tries them.
    choices: Vec<Vec<NodeId>>,
    owners: Vec<Option<TemplateId>>,
}

/// For each node, the room that it must have, if any. `options_by_node` has the rooms that can
/// stand for each node, and `uses` counts those that are in the level already.
pub(super) fn assign(
    kit: &Kit,
    mission: &Mission,
    options_by_node: &[&[TemplateId]],
    uses: &[u32],
    rng: &mut Rng,
) -> Result<Vec<Option<TemplateId>>, SpaceError> {
    let lack = |id: TemplateId| kit.template(id).spec().min_count.saturating_sub(uses[id.0]);
    let ids = || (0..kit.templates().len()).map(TemplateId);
    let choices = |id: TemplateId| {
        let nodes = (0..options_by_node.len())
            .filter(|&it| lack(id) > 0 && options_by_node[it].contains(&id));
        let mut nodes: Vec<NodeId> = nodes.map(NodeId).collect();
        nodes.shuffle(rng);
        nodes.sort_by_cached_key(|&node| {
            let on = mission.children(node).filter(|it| it.1 == EdgeKind::Tight);
            let ways = on.count() + mission.parents_by(node, EdgeKind::Tight).count().max(1);
            ways.saturating_sub(kit.template(id).inner_count())
        });
        nodes
    };
    let mut matching = Matching {
        choices: ids().map(choices).collect(),
        owners: vec![None; options_by_node.len()],
    };
    let may_grow = mission.nodes().iter().any(|node| node.deferred);
    // Rooms that can make up their count in another role choose last.
    let mut order: Vec<TemplateId> = ids().collect();
    order.sort_by_key(|&id| kit.template(id).spec().role != RoomRole::Room);
    for id in order {
        let found = (0..lack(id)).take_while(|_| matching.give(id, &mut Vec::new()));
        let (found, spec) = (found.count() as u32, kit.template(id).spec());
        if found < lack(id) && spec.role == RoomRole::Room && !may_grow {
            let message = format!(
                "Room \"{}\" has a min_count of {}, but the mission has only {} nodes left for it. \
                 Lower that, or give the rules that make its symbols (\"{}\") a min. A room whose \
                 weight is 0, or whose themes differ, gets no node.",
                spec.name,
                spec.min_count,
                found + uses[id.0],
                spec.symbols.join("\", \"")
            );
            return Err(
                SpaceError::new(SpaceErrorKind::MinCount, "min_count not met", message)
                    .with_template(id),
            );
        }
    }
    Ok(matching.owners)
}

impl Matching {
    fn give(&mut self, id: TemplateId, asked: &mut Vec<TemplateId>) -> bool {
        asked.push(id);
        let mut found = self.choices[id.0]
            .iter()
            .copied()
            .find(|it| self.owners[it.0].is_none());
        for index in 0..self.choices[id.0].len() {
            if found.is_some() {
                break;
            }
            let node = self.choices[id.0][index];
            let owner = self.owners[node.0].filter(|owner| !asked.contains(owner));
            found = owner.is_some_and(|it| self.give(it, asked)).then_some(node);
        }
        found
            .inspect(|node| self.owners[node.0] = Some(id))
            .is_some()
    }
}
