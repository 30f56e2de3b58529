//! The ways in which a kit's rooms can be joined. They are worked out once for each kit.

use std::sync::{Arc, OnceLock};

use super::gaps::Gaps;
use super::shape::{ClassId, Entry, Pose, Shape, Socket};
use crate::layout::parts::TemplateId;
use crate::region::Region;
use crate::room::{MAX_CLASSES, MarkerSpec, RoomError, RoomRole, Template};
use crate::{Cell, Side, Turns};

/// A way through one corridor: in by its entry and out by `exit`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WayThrough {
    pub entry: Entry,
    pub exit: usize,
}

/// One step of a corridor search. All its ways take up the same space and end at the same doorway,
/// so one test of fit is enough for all of them.
#[derive(Clone, Debug)]
pub(crate) struct CorridorStep {
    pub equivalents: Vec<WayThrough>,
    pub cost: i32,
}

/// What can be joined to a doorway of one type and size.
#[derive(Clone, Debug)]
pub(crate) struct DoorwayClass {
    /// Every way into a room of any role.
    pub entries: Vec<Entry>,
    pub steps: Vec<CorridorStep>,
    /// The classes that corridors lead to from here, this one included.
    pub leads_to: u64,
    /// The cross-section of the narrowest corridor or room that can be attached, one cell deep. It
    /// lies in front of a socket at the origin that faces north.
    pub lane: Region,
    gaps: OnceLock<Gaps>,
}

#[derive(Clone, Debug)]
pub(crate) struct Joins {
    shapes: Vec<[Shape; 4]>,
    classes: Vec<DoorwayClass>,
    /// The mean width of a room, in cells: the search's unit of distance.
    pub span: i32,
    /// Corridors change height by multiples of this, which is 0 if none climbs.
    climb: i32,
}

impl Joins {
    pub fn new(templates: &[Arc<Template>]) -> Result<Self, Vec<(TemplateId, RoomError)>> {
        let mut kinds: Vec<(&MarkerSpec, i32)> = Vec::new();
        let mut shapes = Vec::new();
        for (id, template) in numbered(templates) {
            let mut classes = Vec::new();
            for (marker, doorway) in template.spec().markers.iter().zip(template.doorways()) {
                let is_like = |&(kind, width): &(&MarkerSpec, i32)| {
                    kind.kind == marker.kind && kind.size == marker.size && width == doorway.width
                };
                let class = kinds.iter().position(is_like).unwrap_or(kinds.len());
                if class == MAX_CLASSES {
                    return Err(vec![(id, RoomError::TooManyClasses(marker.name.clone()))]);
                } else if class == kinds.len() {
                    kinds.push((marker, doorway.width));
                }
                classes.push(ClassId(class as u8));
            }
            shapes.push(Turns::ALL.map(|turns| Shape::new(id, template, &classes, turns)));
        }
        let mut joins = Self {
            shapes,
            classes: Vec::new(),
            span: 1,
            climb: 0,
        };
        joins.span = joins.mean_span(templates);
        joins.classes = kinds
            .iter()
            .zip(0..)
            .map(|(&(_, width), class)| joins.describe(templates, width, ClassId(class)))
            .collect();
        joins.link_classes();
        let errors = joins.unjoinable_doorways(templates);
        if errors.is_empty() {
            Ok(joins)
        } else {
            Err(errors)
        }
    }

    pub fn class(&self, id: ClassId) -> &DoorwayClass {
        &self.classes[usize::from(id.0)]
    }

    /// Where short corridors lead from doorways like this one.
    pub fn gaps(&self, from: Socket) -> &Gaps {
        let exits = |socket: Socket| {
            self.class(socket.class).steps.iter().map(move |step| {
                let way = step.equivalents[0];
                self.attach(socket, way.entry).socket(way.exit)
            })
        };
        self.class(from.class)
            .gaps
            .get_or_init(|| Gaps::new(from, exits))
    }

    pub fn pose(&self, template: TemplateId, cell: Cell, turns: Turns) -> Pose<'_> {
        let shape = &self.shapes[template.0][usize::from(turns.count())];
        Pose { shape, cell }
    }

    pub fn unturned(&self, template: TemplateId) -> Pose<'_> {
        self.pose(template, Cell::default(), Turns::default())
    }

    pub fn class_of(&self, entry: Entry) -> ClassId {
        self.unturned(entry.template).socket(entry.doorway).class
    }

    /// Where a room stands once its entry is joined to `socket`.
    pub fn attach(&self, socket: Socket, entry: Entry) -> Pose<'_> {
        let wanted = socket.facing();
        let own = self.unturned(entry.template).socket(entry.doorway);
        let turns = own.side.turns_to(wanted.side);
        self.pose(entry.template, wanted.cell - own.cell.turned(turns), turns)
    }

    /// The classes from which corridors lead to any of `wanted`.
    pub fn leading_to(&self, wanted: u64) -> u64 {
        let leads =
            |(class, bit): (&DoorwayClass, u32)| u64::from(class.leads_to & wanted != 0) << bit;
        self.classes.iter().zip(0..).map(leads).sum()
    }

    /// How many ways into rooms these classes have between them.
    pub fn ways_in(&self, classes: u64) -> usize {
        let chosen = self
            .classes
            .iter()
            .zip(0..)
            .filter(|&(_, bit)| classes >> bit & 1 == 1);
        chosen.map(|(class, _)| class.entries.len()).sum()
    }

    /// Whether corridors could make up this difference in height.
    pub fn can_climb(&self, rise: i32) -> bool {
        rise.checked_rem(self.climb).unwrap_or(rise) == 0
    }

    pub fn has_stairs(&self) -> bool {
        self.climb != 0
    }

    fn mean_span(&self, templates: &[Arc<Template>]) -> i32 {
        let sizes: Vec<i32> = numbered(templates)
            .filter(|(_, template)| !template.spec().symbols.is_empty())
            .map(|(id, _)| self.unturned(id).bounds().size())
            .map(|size| (size.x + size.z) / 2)
            .collect();
        (sizes.iter().sum::<i32>() / (sizes.len() as i32).max(1)).max(2)
    }

    fn describe(&self, templates: &[Arc<Template>], width: i32, class: ClassId) -> DoorwayClass {
        let origin = Socket {
            cell: Cell::default(),
            side: Side::North,
            width: width as u8,
            class,
        };
        let entries: Vec<Entry> = numbered(templates)
            .flat_map(|(id, template)| {
                template.ways_in().map(move |doorway| Entry {
                    template: id,
                    doorway,
                })
            })
            .filter(|&entry| self.class_of(entry) == class)
            .collect();
        let corridors = || {
            entries
                .iter()
                .copied()
                .filter(|entry| templates[entry.template.0].serves_as(RoomRole::Corridor))
        };

        let front = origin.facing().cell;
        let slice = |entry: Entry| {
            let bounds = self.attach(origin, entry).extent();
            Region::between(
                Cell {
                    z: -1,
                    ..bounds.min
                },
                Cell {
                    z: -1,
                    ..bounds.max
                },
            )
        };
        let area = |slice: &Region| slice.size().x * slice.size().y;
        let lane = corridors()
            .map(slice)
            .min_by_key(area)
            .or_else(|| entries.iter().copied().map(slice).min_by_key(area))
            .unwrap_or(Region::between(front, front));
        DoorwayClass {
            steps: self.steps(origin, corridors()),
            entries,
            leads_to: class.bit(),
            lane,
            gaps: OnceLock::new(),
        }
    }

    fn steps(&self, origin: Socket, corridors: impl Iterator<Item = Entry>) -> Vec<CorridorStep> {
        let mut steps: Vec<(_, CorridorStep)> = Vec::new();
        for entry in corridors {
            let pose = self.attach(origin, entry);
            let mut regions: Vec<_> = pose.regions().map(|r| (r.min, r.max)).collect();
            let mut edges: Vec<_> = pose.open_edges().collect();
            regions.sort_unstable();
            edges.sort_unstable();
            for exit in pose.spare(1 << entry.doorway) {
                let to = pose.socket(exit);
                let spare = pose.spare(0).count() as i32 - 2;
                let key = (to, spare, regions.clone(), edges.clone());
                let way = WayThrough { entry, exit };
                if let Some((_, step)) = steps.iter_mut().find(|(known, _)| *known == key) {
                    step.equivalents.push(way);
                    continue;
                }
                // A turn costs a little, so that routes run straight. A junction or stairs that
                // serve as plain corridor cost more.
                let length = distance(origin.cell, to.cell).max(1);
                let turn = i32::from(to.side != origin.side);
                let cost = length + turn + spare * (length + 2) + to.cell.y.abs();
                let equivalents = vec![way];
                steps.push((key, CorridorStep { equivalents, cost }));
            }
        }
        steps.sort_by_key(|(_, step)| step.cost);
        steps.into_iter().map(|(_, step)| step).collect()
    }

    fn link_classes(&mut self) {
        for index in 0..self.classes.len() {
            let ways: Vec<WayThrough> = self.classes[index]
                .steps
                .iter()
                .map(|step| step.equivalents[0])
                .collect();
            for WayThrough { entry, exit } in ways {
                let pose = self.unturned(entry.template);
                let (from, to) = (pose.socket(entry.doorway), pose.socket(exit));
                self.classes[index].leads_to |= to.class.bit();
                self.climb = greatest_common_divisor(self.climb, (to.cell.y - from.cell.y).abs());
            }
        }
        for via in 0..self.classes.len() {
            let onward = self.classes[via].leads_to;
            for class in self
                .classes
                .iter_mut()
                .filter(|class| class.leads_to >> via & 1 == 1)
            {
                class.leads_to |= onward;
            }
        }
    }

    fn unjoinable_doorways(&self, templates: &[Arc<Template>]) -> Vec<(TemplateId, RoomError)> {
        let all: Vec<Entry> = numbered(templates)
            .flat_map(|(template, own)| {
                own.inner_doorways()
                    .map(move |doorway| Entry { template, doorway })
            })
            .collect();
        let error = |&own: &Entry| {
            let pose = self.unturned(own.template);
            let socket = pose.socket(own.doorway);
            let marker = &templates[own.template.0].spec().markers[own.doorway];
            let mut partners = all
                .iter()
                .copied()
                .filter(|&other| other != own && self.class_of(other) == socket.class)
                .peekable();
            let name = marker.name.clone();
            if partners.peek().is_none() {
                Some((
                    own.template,
                    RoomError::NoPartner(name, marker.kind.clone(), marker.size.into()),
                ))
            } else if partners
                .clone()
                .all(|other| self.attach(socket, other).clashes(pose))
            {
                let cause = partners.find_map(|other| self.cause_of_clash(templates, own, other));
                cause.or(Some((own.template, RoomError::NoRoomToJoin(name))))
            } else {
                None
            }
        };
        let mut errors = Vec::new();
        for error in all.iter().filter_map(error) {
            if !errors.contains(&error) {
                errors.push(error);
            }
        }
        errors
    }

    /// The room, and the solid or the leak in it, that keeps two doorways from joining.
    fn cause_of_clash(
        &self,
        templates: &[Arc<Template>],
        own: Entry,
        other: Entry,
    ) -> Option<(TemplateId, RoomError)> {
        let here = self.unturned(own.template);
        let there = self.attach(here.socket(own.doorway), other);
        let overlaps = here.regions().any(|region| there.meets(region));
        let faults = |it: Entry| Some(&templates[it.template.0].geometry()?.join_faults);
        let in_front = |it: Entry| Some((it.template, faults(it)?.in_front[it.doorway].clone()?));
        let leak = |it: Entry| Some((it.template, faults(it)?.leak.clone()?));
        let mut rooms = [own, other];
        if there.falls_into(here) && !here.falls_into(there) {
            rooms.reverse();
        }
        // A leak may cause an overlap too, since the top of a wall that is walked on takes up cells.
        let solid = rooms.into_iter().filter(|_| overlaps).find_map(in_front);
        solid.or_else(|| rooms.into_iter().find_map(leak))
    }
}

fn numbered(templates: &[Arc<Template>]) -> impl Iterator<Item = (TemplateId, &Template)> {
    templates
        .iter()
        .enumerate()
        .map(|(index, template)| (TemplateId(index), &**template))
}

/// The steps between two cells along the axes.
pub(crate) fn distance(a: Cell, b: Cell) -> i32 {
    let apart = a - b;
    apart.x.abs() + apart.y.abs() + apart.z.abs()
}

fn greatest_common_divisor(a: i32, b: i32) -> i32 {
    if b == 0 {
        a
    } else {
        greatest_common_divisor(b, a % b)
    }
}
