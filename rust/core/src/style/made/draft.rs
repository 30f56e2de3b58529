//! What a search has placed, with each made room cut down to what the level uses of it.

use std::sync::Arc;

use rand::Rng as _;

use super::pool::{Candidate, Pool};
use super::{MadeRoom, Maker, kit_of, profile};
use crate::layout::{Door, DoorNode, Kit, Layout, Reserved, Room, RoomId, SpaceError, TemplateId};
use crate::mission::Mission;
use crate::random::stream;
use crate::room::{RoomRole, RoomSpec};
use crate::style::plan::{Letter, Plan};
use crate::{Cell, Side, Turns};

/// The most cells of one corridor. A longer one is several rooms, which a streamer loads in turn.
const LONGEST_CORRIDOR: usize = 24;

/// A layout whose made rooms have no pieces yet.
#[derive(Clone, Debug)]
pub struct Draft {
    /// Their templates are to follow those of the kit that was searched with.
    pub made: Vec<Arc<MadeRoom>>,
    /// The layouts that the verifier rejected on the way.
    pub(crate) rejections: usize,
    parts: Parts,
}

#[derive(Clone, Debug)]
enum Parts {
    /// No room was made, so the search's layout stands.
    Verified(Layout),
    Loose {
        mission: Mission,
        rooms: Vec<Room>,
        doors: (Vec<Door>, Vec<DoorNode>),
        reserved: Vec<Reserved>,
        is_strict: bool,
    },
}

/// A doorway's cell and way out, in the level.
type Place = (Cell, Side);

/// The rooms of the search that become one room of the level.
struct Group {
    members: Vec<RoomId>,
    /// The cells of a flat corridor, in the level. Only such rooms are joined.
    cells: Option<Vec<Cell>>,
}

struct Placed<'a> {
    pool: &'a Pool<'a>,
    layout: &'a Layout,
}

impl Placed<'_> {
    fn candidate(&self, room: RoomId) -> Option<&Candidate> {
        let known = self.pool.authored.templates().len();
        (self.pool.candidates).get(self.layout.room(room).template.0.checked_sub(known)?)
    }

    /// For a made room.
    fn place(&self, id: RoomId, doorway: usize) -> Option<Place> {
        let (cell, side) = self.candidate(id)?.grown.plan.doorways()[doorway];
        let room = self.layout.room(id);
        Some((room.to_level(cell), side.turned(room.turns)))
    }

    fn corridor_cells(&self, id: RoomId) -> Option<Vec<Cell>> {
        let (Candidate { role, grown, .. }, room) = (self.candidate(id)?, self.layout.room(id));
        let is_plain = *role == RoomRole::Corridor
            && room.node.is_none()
            && grown.plan.is_flat()
            && self.layout.reserved().iter().all(|it| it.room != id);
        is_plain.then(|| {
            grown
                .plan
                .squares()
                .map(|it| room.to_level(it.cell))
                .collect()
        })
    }

    /// Each room's group, by the group's first room. Two corridors are joined if they touch only at
    /// their door, since a plan has no walls inside it.
    fn groups(&self) -> (Vec<usize>, Vec<Group>) {
        let count = self.layout.rooms().len();
        let alone = |id| Group {
            members: vec![RoomId(id)],
            cells: self.corridor_cells(RoomId(id)),
        };
        let (mut first, mut groups) = (
            Vec::from_iter(0..count),
            Vec::from_iter((0..count).map(alone)),
        );
        for (number, door) in self.layout.doors().iter().enumerate() {
            let [a, b] = door.rooms.map(|room| first[room.0]);
            let (a, b) = (a.min(b), a.max(b));
            let (Some(own), Some(other)) = (&groups[a].cells, &groups[b].cells) else {
                continue;
            };
            let [style, other_style] = door.rooms.map(|it| self.candidate(it).map(|it| it.style));
            let ends = [0, 1].map(|end| self.place(door.rooms[end], door.doorways[end]));
            let is_end = |cell: Cell| ends.iter().flatten().any(|it| it.0 == cell);
            let pairs = own
                .iter()
                .flat_map(|&own| other.iter().map(move |&it| (own, it)));
            let touches = |(own, other): (Cell, Cell)| match [
                (own.x - other.x).abs(),
                (own.z - other.z).abs(),
            ] {
                [1, 1] => !is_end(own) && !is_end(other),
                [x, z] => x + z <= 1 && !(is_end(own) && is_end(other)),
            };
            let is_apart = own.len() + other.len() > LONGEST_CORRIDOR || pairs.clone().any(touches);
            if a == b
                || style != other_style
                || is_apart
                || self.layout.node_of_door(number).is_some()
            {
                continue;
            }
            let cells = [&own[..], other].concat();
            let members = [&groups[a].members[..], &groups[b].members].concat();
            let joined = Group {
                members,
                cells: Some(cells),
            };
            let is_inner = |door: &Door| door.rooms.iter().all(|it| joined.members.contains(it));
            let inner_doors = self.layout.doors().iter().filter(|it| is_inner(it)).count();
            if inner_doors < joined.members.len() && self.cut(&joined).is_some() {
                std::mem::take(&mut groups[b].members)
                    .iter()
                    .for_each(|it| first[it.0] = a);
                groups[a] = joined;
            }
        }
        (first, groups)
    }

    /// A made group's plan with the doorways that it uses, and where that plan stands.
    fn cut(&self, group: &Group) -> Option<(Plan, Room)> {
        let id = *group.members.iter().min()?;
        let mut room = *self.layout.room(id);
        let mut plan = self.candidate(id)?.grown.plan.clone();
        if let (Some(cells), 2..) = (&group.cells, group.members.len()) {
            let corner;
            (plan, corner) =
                Plan::of_letters(cells.iter().map(|&it| (it, Letter::Floor(0)))).ok()?;
            (room.cell, room.turns) = (corner, Turns::default());
        }
        let mut used = Vec::new();
        for &member in &group.members {
            let reserved = self.layout.reserved().iter().filter(|it| it.room == member);
            let open = reserved.fold(self.layout.open_doorways(member), |all, it| {
                all | 1 << it.doorway
            });
            let doorways = (0..64).filter(|doorway| open >> doorway & 1 == 1);
            used.extend(doorways.filter_map(|doorway| self.place(member, doorway)));
        }
        let mut used: Vec<Place> = used.into_iter().map(|it| own_place(&room, it)).collect();
        used.retain(|&(cell, side)| plan.square(cell + side.step()).is_none());
        // A level of one room uses no doorway, but a room must have one.
        used.extend(plan.doorways().first().filter(|_| used.is_empty()));
        Some((plan.with_doorways(&used)?, room))
    }
}

fn own_place(room: &Room, (cell, side): Place) -> Place {
    (room.to_own(cell), side.turned(room.turns.reversed()))
}

impl Draft {
    pub(super) fn of((layout, rejections): (Layout, usize)) -> Self {
        Self {
            made: Vec::new(),
            parts: Parts::Verified(layout),
            rejections,
        }
    }

    pub(super) fn new(pool: &Pool, (layout, rejections): (Layout, usize), seed: i64) -> Self {
        let placed = Placed {
            pool,
            layout: &layout,
        };
        let (first, groups) = placed.groups();
        let (mut made, mut rooms) = (Vec::new(), Vec::new());
        // By a group's first room: its new id, and its plan if it is made.
        let mut kept: Vec<(RoomId, Option<Plan>)> = Vec::new();
        for (id, group) in (0..).map(RoomId).zip(&groups) {
            let new_id = RoomId(rooms.len());
            let Some(candidate) = placed.candidate(id).filter(|_| !group.members.is_empty()) else {
                rooms.extend(group.members.first().map(|_| *layout.room(id)));
                kept.push((new_id, None));
                continue;
            };
            let whole = || (candidate.grown.plan.clone(), *layout.room(id));
            let (plan, mut room) = placed.cut(group).unwrap_or_else(whole);
            room.template = TemplateId(pool.authored.templates().len() + made.len());
            let rng = &mut stream(seed, "made", new_id.0 as u64);
            let style = &pool.maker.styles[candidate.style];
            let holds_reserve = layout.reserved().iter().any(|it| it.room == id);
            let symbol = room.node.map(|it| layout.mission().node(it).room_symbol());
            let shape = match group.members.len() {
                1 => &candidate.grown.name,
                _ => "corridor",
            };
            made.push(Arc::new(MadeRoom {
                style: candidate.style,
                style_name: style.name.clone(),
                name: format!("{}/{} {}", style.name, shape.replace('/', " "), new_id.0),
                seed: rng.random(),
                role: candidate.role,
                // A corridor with a symbol may have a sealed doorway.
                symbol: symbol.or(holds_reserve.then_some("")).map(str::to_owned),
                tags: candidate.grown.tags.clone(),
                profile: profile::choose(style, &plan, candidate.grown.encounter, rng),
                plan: plan.clone(),
                is_spare: false,
            }));
            rooms.push(room);
            kept.push((new_id, Some(plan)));
        }

        let stands = rooms.clone();
        let renumber = |old: RoomId, doorway: usize| {
            let (id, plan) = &kept[first[old.0]];
            let place = placed
                .place(old, doorway)
                .map(|it| own_place(&stands[id.0], it));
            let find = |plan: &Plan| plan.doorways().iter().position(|it| Some(*it) == place);
            (*id, plan.as_ref().map_or(Some(doorway), find))
        };
        for (old, room) in (0..).map(RoomId).zip(layout.rooms()) {
            let (id, entrance) = renumber(old, room.entrance.unwrap_or(0));
            if room.entrance.is_some() && entrance.is_some() {
                rooms[id.0].entrance = entrance;
            }
        }
        let (mut doors, mut door_nodes) = (Vec::new(), Vec::new());
        for (number, door) in layout.doors().iter().enumerate() {
            let ends = [0, 1].map(|end| renumber(door.rooms[end], door.doorways[end]));
            if let [(a, Some(from)), (b, Some(to))] = ends {
                let node = layout.node_of_door(number);
                door_nodes.extend(node.map(|node| DoorNode::new(node, doors.len())));
                doors.push(Door {
                    rooms: [a, b],
                    doorways: [from, to],
                });
            }
        }
        let reserved = layout.reserved().iter().filter_map(|old| {
            let (room, doorway) = renumber(old.room, old.doorway);
            Some(Reserved {
                room,
                doorway: doorway?,
                ..*old
            })
        });
        let parts = Parts::Loose {
            reserved: reserved.collect(),
            mission: layout.mission().clone(),
            doors: (doors, door_nodes),
            is_strict: pool.settings.strict,
            rooms,
        };
        Self {
            made,
            rejections,
            parts,
        }
    }

    /// `kit` has the templates that were searched with, and then one for each of [`Self::made`].
    pub fn verify(self, kit: &Kit) -> Result<Layout, SpaceError> {
        match self.parts {
            Parts::Verified(layout) => Ok(layout),
            Parts::Loose {
                mission,
                rooms,
                doors,
                reserved,
                is_strict,
            } => {
                let layout = Layout::with_door_nodes(kit, mission, rooms, doors, reserved)?;
                if is_strict {
                    layout.check_strictly(kit)?;
                }
                Ok(layout)
            }
        }
    }

    /// `kit` with the made rooms as their plans alone, for a caller that has no pieces. They have
    /// the doubts of their style.
    pub fn planned_kit(&self, kit: &Arc<Kit>, maker: &Maker) -> Result<Arc<Kit>, SpaceError> {
        if self.made.is_empty() {
            return Ok(Arc::clone(kit));
        }
        let template = |made: &Arc<MadeRoom>| {
            let (style, mut spec) = (&maker.styles[made.style], RoomSpec::new(&made.name));
            made.describe(&mut spec);
            Arc::new(
                style
                    .template(spec, &made.plan)
                    .standing_in(0, true, &style.doubts),
            )
        };
        let templates = kit.templates().iter().cloned();
        kit_of(templates.chain(self.made.iter().map(template)).collect()).map(Arc::new)
    }
}
