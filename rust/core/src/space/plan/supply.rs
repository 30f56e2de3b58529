//! The rooms that a kit has for each node of a mission.

use std::collections::BTreeMap;

use crate::mission::{EdgeKind, Mission, Node, NodeId};
use crate::space::shape::Entry;
use crate::space::{Kit, Layout, SpaceError, TemplateId};

/// So small that a room is drawn only when no other will do, however stale the others are.
const LAST_RESORT: f64 = 1e-90;

/// What the kit has for one node.
#[derive(Clone, Copy, Default)]
pub(super) struct Offer<'a> {
    /// Empty for a node that needs no new room.
    pub rooms: &'a [TemplateId],
    /// The most doorways that one of the rooms has, and how many of them are not the way in.
    pub most_doorways: usize,
    pub most_exits: usize,
    /// The classes of doorway from which one of the rooms can be entered.
    pub accepts: u64,
    is_unlimited: bool,
    /// The node's room is already placed: an undecided room.
    pub is_placed: bool,
}

pub(super) struct Supply<'a> {
    pub kit: &'a Kit,
    offers: Vec<Offer<'a>>,
    pub junction: Offer<'a>,
    /// The templates that some symbol cannot do without.
    is_scarce: Vec<bool>,
}

impl<'a> Supply<'a> {
    pub fn new(
        kit: &'a Kit,
        mission: &Mission,
        earlier: Option<&Layout>,
    ) -> Result<Self, SpaceError> {
        let is_placed = |id: NodeId| {
            earlier.is_some_and(|layout| {
                id.0 < layout.mission().nodes().len() && layout.room_of(id).is_some()
            })
        };
        let mut offers = vec![Offer::default(); mission.nodes().len()];
        let mut by_symbol = BTreeMap::<&str, Vec<NodeId>>::new();
        for (id, node) in (0..).map(NodeId).zip(mission.nodes()) {
            let has_no_room = node.deferred && kit.rooms_for(node.room_symbol()).is_empty();
            // A door needs a doorway on both of its sides.
            let mut parents = mission.parents(id);
            let is_behind_door = parents.any(|(parent, _)| mission.node(parent).door.is_some());
            let is_alone = mission.children(id).len() == 0 && !is_behind_door;
            if node.door.is_some() {
                continue;
            } else if is_placed(id) {
                offers[id.0] = Offer {
                    most_exits: 1,
                    is_placed: true,
                    ..Offer::default()
                };
            } else if has_no_room && is_alone && id != mission.root() {
                offers[id.0].accepts = u64::MAX;
            } else if has_no_room && !kit.junctions.is_empty() {
                offers[id.0] = offer(kit, &kit.junctions);
            } else {
                by_symbol.entry(node.room_symbol()).or_default().push(id);
            }
        }
        kit.check_symbols(by_symbol.keys().copied())?;

        let mut is_scarce = vec![false; kit.templates().len()];
        for (symbol, nodes) in by_symbol {
            let offer = offer(kit, kit.rooms_for(symbol));
            if !offer.is_unlimited {
                check_count(kit, symbol, nodes.len())?;
                offer.rooms.iter().for_each(|room| is_scarce[room.0] = true);
            }
            for node in nodes {
                offers[node.0] = offer;
                offers[node.0].most_exits += usize::from(node == mission.root());
                let Node { gate, grants, .. } = mission.node(node);
                let mut children = mission.children(node);
                let leads_on = children
                    .any(|(_, kind)| kind == EdgeKind::Tight || (*gate && grants.is_none()));
                if leads_on && offers[node.0].most_exits == 0 && (*gate || kit.junctions.is_empty())
                {
                    return Err(dead_end(kit, mission, node));
                }
            }
        }
        Ok(Self {
            kit,
            offers,
            junction: offer(kit, &kit.junctions),
            is_scarce,
        })
    }

    pub fn of(&self, node: NodeId) -> &Offer<'a> {
        &self.offers[node.0]
    }

    pub fn availability(&self, template: TemplateId, node: Option<NodeId>) -> f64 {
        let has_others = node.is_none_or(|node| self.of(node).is_unlimited);
        if has_others && self.is_scarce[template.0] {
            LAST_RESORT
        } else {
            1.0
        }
    }
}

fn offer<'a>(kit: &Kit, rooms: &'a [TemplateId]) -> Offer<'a> {
    let mut offer = Offer {
        rooms,
        ..Offer::default()
    };
    for &id in rooms {
        let template = kit.template(id);
        offer.most_doorways = offer.most_doorways.max(template.doorways().len());
        offer.most_exits = offer.most_doorways - 1;
        offer.is_unlimited |= template.spec().max_count == 0;
        for doorway in template.ways_in() {
            offer.accepts |= kit
                .joins
                .class_of(Entry {
                    template: id,
                    doorway,
                })
                .bit();
        }
    }
    offer.accepts = kit.joins.leading_to(offer.accepts);
    offer
}

fn names(kit: &Kit, symbol: &str) -> String {
    let name = |&room: &TemplateId| format!("\"{}\"", kit.template(room).spec().name);
    kit.rooms_for(symbol)
        .iter()
        .map(name)
        .collect::<Vec<_>>()
        .join(", ")
}

fn check_count(kit: &Kit, symbol: &str, wanted: usize) -> Result<(), SpaceError> {
    let count = |&room: &TemplateId| kit.template(room).spec().max_count as usize;
    let most: usize = kit.rooms_for(symbol).iter().map(count).sum();
    if wanted <= most {
        return Ok(());
    }
    let message = format!(
        "The mission has {wanted} \"{symbol}\" nodes, but the max_count of {} allows only {most}. \
         Raise it, or add another room for that symbol.",
        names(kit, symbol)
    );
    Err(SpaceError::new("max_count reached", message))
}

fn dead_end(kit: &Kit, mission: &Mission, node: NodeId) -> SpaceError {
    let message = format!(
        "The mission goes on behind {}, but its rooms ({}) have only one doorway. Add a second \
         marker, or another room for that symbol.",
        mission.describe(node),
        names(kit, mission.node(node).room_symbol())
    );
    SpaceError::new("too few doorways", message)
}
