//! The rooms of the kit that each mission node can use.

use std::collections::BTreeMap;

use super::min_count;
use crate::layout::error::{SpaceError, SpaceErrorKind};
use crate::layout::kit::{Entry, Kit, ThemeId};
use crate::layout::parts::TemplateId;
use crate::layout::placed::Layout;
use crate::layout::settings::Settings;
use crate::mission::{EdgeKind, Mission, Node, NodeId};
use crate::random::Rng;

/// A weight factor so small that the room is chosen only if no other fits, however often the others
/// have been used.
const LAST_RESORT: f64 = 1e-90;

/// What the kit has for one node.
#[derive(Clone, Copy, Default)]
pub(super) struct RoomOptions<'a> {
    /// Empty for a node that needs no new room.
    pub rooms: &'a [TemplateId],
    /// The most doorways that one of the rooms has, and how many of them are not the way in.
    pub most_doorways: usize,
    pub most_exits: usize,
    /// The classes of doorway from which one of the rooms can be entered.
    pub accepts: u64,
    is_unlimited: bool,
    /// Whether the node is deferred and its room is already placed.
    pub is_placed: bool,
}

pub(super) struct CandidateRooms<'a> {
    pub kit: &'a Kit,
    options_by_node: Vec<RoomOptions<'a>>,
    /// Each node's theme, and the junctions of each of those.
    themes: Vec<ThemeId>,
    junctions: BTreeMap<ThemeId, RoomOptions<'a>>,
    /// The templates that some symbol cannot do without.
    is_scarce: Vec<bool>,
}

impl<'a> CandidateRooms<'a> {
    /// No rooms and no junctions, for nodes that have these themes.
    pub fn none(kit: &'a Kit, themes: &[Option<&str>]) -> Self {
        let themes: Vec<ThemeId> = themes.iter().map(|&name| kit.themes.id(name)).collect();
        Self {
            kit,
            options_by_node: vec![RoomOptions::default(); themes.len()],
            junctions: themes
                .iter()
                .map(|&it| (it, RoomOptions::default()))
                .collect(),
            themes,
            is_scarce: vec![false; kit.templates().len()],
        }
    }

    /// `pinned` has the nodes whose rooms the designer has chosen.
    pub fn new(
        (kit, settings): (&'a Kit, &Settings),
        mission: &Mission,
        earlier: Option<&Layout>,
        pinned: &[(NodeId, TemplateId)],
        rng: &mut Rng,
    ) -> Result<Self, SpaceError> {
        let names = mission.themes();
        let mut candidate_rooms = Self::none(kit, &names);
        for (&theme, junctions) in &mut candidate_rooms.junctions {
            *junctions = options(kit, &kit.themes.get(theme).junctions);
        }
        let mut uses = vec![0; kit.templates().len()];
        let placed = earlier
            .iter()
            .flat_map(|it| it.rooms())
            .map(|it| it.template);
        placed
            .chain(pinned.iter().map(|it| it.1))
            .for_each(|it| uses[it.0] += 1);
        for &(node, template) in pinned {
            candidate_rooms.set(mission, node, options(kit, kit.only(template)))?;
        }
        for (node, rooms) in &kit.made_for {
            if candidate_rooms.of(*node).rooms.is_empty() {
                candidate_rooms.set(mission, *node, options(kit, rooms))?;
            }
        }
        let by_symbol = candidate_rooms.sort_nodes(mission, earlier, settings);
        kit.check_symbols(by_symbol.keys().map(|&(symbol, _)| symbol))
            .map_err(|error| {
                let mut missing = by_symbol.iter().filter(|(key, _)| !kit.has_room_for(key.0));
                match missing.next() {
                    Some((_, nodes)) => error.with_node(nodes[0]),
                    None => error,
                }
            })?;
        let mut lists = vec![&[][..]; names.len()];
        for ((symbol, theme), nodes) in by_symbol {
            let options = options(kit, kit.themes.get(theme).rooms_for(symbol));
            if options.rooms.is_empty() {
                return Err(out_of_theme(mission, nodes[0], names[nodes[0].0]));
            } else if !options.is_unlimited {
                check_count(kit, symbol, options.rooms, nodes.len())?;
                options
                    .rooms
                    .iter()
                    .for_each(|it| candidate_rooms.is_scarce[it.0] = true);
            }
            for node in nodes {
                lists[node.0] = options.rooms;
                candidate_rooms.set(mission, node, options)?;
            }
        }
        if kit.templates().iter().any(|it| it.spec().min_count > 0) {
            let owners = min_count::assign(kit, mission, &lists, &uses, rng)?;
            for (node, template) in (0..).map(NodeId).zip(owners) {
                let Some(template) = template else { continue };
                candidate_rooms.is_scarce[template.0] |=
                    kit.template(template).spec().max_count > 0;
                candidate_rooms.set(mission, node, options(kit, kit.only(template)))?;
            }
        }
        Ok(candidate_rooms)
    }

    /// Sets the options of the nodes that need no room of their own symbol. Returns the other nodes
    /// that have no options yet, grouped by symbol and theme.
    fn sort_nodes<'m>(
        &mut self,
        mission: &'m Mission,
        earlier: Option<&Layout>,
        settings: &Settings,
    ) -> BTreeMap<(&'m str, ThemeId), Vec<NodeId>> {
        let is_placed = |id: NodeId| {
            earlier.is_some_and(|layout| {
                id.0 < layout.mission().nodes().len() && layout.room_of(id).is_some()
            })
        };
        let mut by_symbol = BTreeMap::<_, Vec<NodeId>>::new();
        for (id, node) in (0..).map(NodeId).zip(mission.nodes()) {
            let has_no_room = node.deferred && !self.kit.has_room_for(node.room_symbol());
            // A door needs a doorway on both of its sides.
            let mut parents = mission.parents(id);
            let is_behind_door = parents.any(|(parent, _)| mission.node(parent).door.is_some());
            let is_alone = mission.children(id).len() == 0 && !is_behind_door;
            if node.door.is_some() || !self.of(id).rooms.is_empty() {
                continue;
            } else if is_placed(id) {
                self.options_by_node[id.0] = RoomOptions {
                    most_exits: 1,
                    is_placed: true,
                    ..RoomOptions::default()
                };
            } else if has_no_room && is_alone && id != mission.root() {
                self.options_by_node[id.0].accepts = u64::MAX;
            } else if has_no_room && self.has_junctions(id) {
                self.options_by_node[id.0] = *self.junction(id);
            } else {
                let theme = self.theme(id);
                let key = (self.kit.symbol_in(theme, node, settings), theme);
                by_symbol.entry(key).or_default().push(id);
            }
        }
        by_symbol
    }

    fn set(
        &mut self,
        mission: &Mission,
        node: NodeId,
        options: RoomOptions<'a>,
    ) -> Result<(), SpaceError> {
        let most_exits = options.most_exits + usize::from(node == mission.root());
        self.options_by_node[node.0] = RoomOptions {
            most_exits,
            ..options
        };
        let Node { gate, grants, .. } = mission.node(node);
        let mut children = mission.children(node);
        let leads_on =
            children.any(|(_, kind)| kind == EdgeKind::Tight || (*gate && grants.is_none()));
        let is_dead_end = most_exits == 0 && (*gate || !self.has_junctions(node));
        if (leads_on && is_dead_end) || (options.most_doorways == 0 && mission.nodes().len() > 1) {
            return Err(dead_end(self.kit, mission, node, options.rooms));
        }
        Ok(())
    }

    pub fn theme(&self, node: NodeId) -> ThemeId {
        self.themes[node.0]
    }

    /// The junctions of a node's theme.
    pub fn junction(&self, node: NodeId) -> &RoomOptions<'a> {
        &self.junctions[&self.theme(node)]
    }

    pub fn has_junctions(&self, node: NodeId) -> bool {
        !self.junction(node).rooms.is_empty()
    }

    pub fn of(&self, node: NodeId) -> &RoomOptions<'a> {
        &self.options_by_node[node.0]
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

pub(super) fn options<'a>(kit: &Kit, rooms: &'a [TemplateId]) -> RoomOptions<'a> {
    let mut options = RoomOptions {
        rooms,
        ..RoomOptions::default()
    };
    for &id in rooms {
        let template = kit.template(id);
        options.most_doorways = options.most_doorways.max(template.inner_count());
        options.most_exits = options.most_doorways.saturating_sub(1);
        options.is_unlimited |= template.spec().max_count == 0;
        for doorway in template.ways_in() {
            options.accepts |= kit
                .joins
                .class_of(Entry {
                    template: id,
                    doorway,
                })
                .bit();
        }
    }
    options.accepts = kit.joins.leading_to(options.accepts);
    options
}

fn names(kit: &Kit, rooms: &[TemplateId]) -> String {
    let name = |&room: &TemplateId| format!("\"{}\"", kit.template(room).spec().name);
    rooms.iter().map(name).collect::<Vec<_>>().join(", ")
}

fn check_count(
    kit: &Kit,
    symbol: &str,
    rooms: &[TemplateId],
    wanted: usize,
) -> Result<(), SpaceError> {
    let count = |&room: &TemplateId| kit.template(room).spec().max_count as usize;
    let most: usize = rooms.iter().map(count).sum();
    if wanted <= most {
        return Ok(());
    }
    let message = format!(
        "The mission has {wanted} \"{symbol}\" nodes, but the max_count of {} allows only {most}. \
         Raise it, or add another room for that symbol.",
        names(kit, rooms)
    );
    Err(
        SpaceError::new(SpaceErrorKind::MaxCount, "max_count reached", message)
            .with_template(rooms[0]),
    )
}

fn out_of_theme(mission: &Mission, node: NodeId, theme: Option<&str>) -> SpaceError {
    let (theme, symbol) = (theme.unwrap_or_default(), mission.node(node).room_symbol());
    let message = format!(
        "No room for {} belongs to its theme, \"{theme}\". Add that to the themes of a room for \
         \"{symbol}\", or clear the themes of one.",
        mission.describe(node)
    );
    SpaceError::new(
        SpaceErrorKind::MissingRoom,
        format!("no room for \"{symbol}\" in \"{theme}\""),
        message,
    )
    .with_node(node)
}

fn dead_end(kit: &Kit, mission: &Mission, node: NodeId, rooms: &[TemplateId]) -> SpaceError {
    let message = format!(
        "The mission goes on behind {}, but its rooms ({}) have only one doorway, or none that \
         leads inside. Add a marker, or another room for that symbol.",
        mission.describe(node),
        names(kit, rooms)
    );
    SpaceError::new(SpaceErrorKind::TooFewDoorways, "too few doorways", message).with_node(node)
}
