//! Fills the rooms of a level, in parallel.

use std::cmp::Reverse;
use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::evolver::Evolver;
use super::room::fill;
use crate::encounter::budget::{Allowance, CandidateRoom, EntryPlaces, RoomEntries, allowance};
use crate::encounter::floor::{CellValues, RoomUse, UsedRoom};
use crate::encounter::limits::Limits;
use crate::encounter::pattern::Pattern;
use crate::encounter::profile::Profile;
use crate::encounter::report;
use crate::encounter::report::check;
use crate::encounter::score::Scorer;
use crate::encounter::spawn::{Evolved, Spawn, to_level};
use crate::encounter::spawns::{MissionSpawns, spawn_ids};
use crate::layout::{Kit, Layout, RoomId, TemplateId};

pub(crate) struct LevelFill<'a> {
    evolver: &'a Evolver,
    kit: &'a Kit,
    layout: &'a Layout,
    mission_spawns: MissionSpawns<'a>,
    factors: Vec<f64>,
    /// For each scene, the patterns that it cannot score on even with all its doors in use.
    unscorable: Vec<OnceLock<Vec<Pattern>>>,
}

/// Rooms of one scene and one set of doors, which share their cell values.
struct Group<'a> {
    template: TemplateId,
    usage: RoomUse<'a>,
    rooms: Vec<RoomId>,
    shared: OnceLock<Option<(CellValues<'a>, Option<EntryPlaces<'a>>)>>,
}

impl<'a> LevelFill<'a> {
    pub fn new(evolver: &'a Evolver, kit: &'a Kit, layout: &'a Layout) -> Self {
        Self {
            evolver,
            kit,
            layout,
            mission_spawns: MissionSpawns::new(layout),
            factors: evolver.factors(layout),
            unscorable: vec![OnceLock::new(); kit.templates().len()],
        }
    }

    /// The spawns of `rooms`, in that order. The `standing` spawns of other rooms stay.
    pub fn run(&self, rooms: &[RoomId], standing: &[Spawn], seed: i64) -> Evolved {
        let mut is_refilled = vec![false; self.layout.rooms().len()];
        rooms.iter().for_each(|room| is_refilled[room.0] = true);
        let table = self.evolver.table.as_ref();
        let mut entries = table.iter().flat_map(|table| table.entries());
        // A room's share depends on which other rooms could use the entry.
        let has_max_counts = entries.any(|entry| entry.max_count > 0);
        let groups = self.groups(|room| has_max_counts || is_refilled[room.0]);

        let mut allowances = Vec::new();
        if let Some(table) = table {
            let placed = self.layout.rooms().iter();
            let profiles: Vec<_> = placed.map(|room| self.profile(room.template)).collect();
            allowances = allowance::of_level(table, self.layout, &profiles);
            if has_max_counts {
                let candidates = groups
                    .par_iter()
                    .flat_map_iter(|group| self.candidates(group));
                let (layout, candidates) = (self.layout, candidates.collect::<Vec<_>>());
                allowance::share_out(
                    table,
                    layout,
                    &candidates,
                    standing,
                    &is_refilled,
                    &mut allowances,
                );
            }
        }
        let fill_group = |group: Group<'a>| {
            let wanted = group.rooms.iter().filter(|room| is_refilled[room.0]);
            let wanted: Vec<RoomId> = wanted.copied().collect();
            let warnings = match wanted.is_empty() {
                true => Vec::new(),
                false => self.warnings(&group),
            };
            let fill_room = |&id: &RoomId| {
                let mut evolved = self.fill_room(&group, id, allowances.get(id.0), seed);
                evolved.warnings.extend_from_slice(&warnings);
                // These ask for changes to a scene, and a made room has none.
                if self.kit.template(group.template).spec().made.is_some() {
                    evolved.warnings.clear();
                }
                (id, evolved)
            };
            wanted.par_iter().map(fill_room).collect::<Vec<_>>()
        };
        let jobs = groups.into_iter().par_bridge();
        let filled: FxHashMap<RoomId, Evolved> = jobs.flat_map_iter(fill_group).collect();
        let mut level = Evolved {
            spawns: Vec::new(),
            warnings: table.map(report::of_table).unwrap_or_default(),
        };
        for room in rooms {
            level.append(filled[room].clone());
        }
        let staying = standing.iter().filter(|spawn| !is_refilled[spawn.room.0]);
        spawn_ids::assign(&mut level.spawns, staying);
        level
    }

    fn profile(&self, template: TemplateId) -> Option<&'a Profile> {
        self.evolver.intent(template).profile.as_ref()
    }

    /// The most expensive first, so that threads that take one at a time finish together.
    fn groups(&self, is_wanted: impl Fn(RoomId) -> bool) -> Vec<Group<'a>> {
        let mut alike = FxHashMap::<_, Vec<_>>::default();
        let ids = (0..self.layout.rooms().len()).map(RoomId);
        for id in ids.filter(|&id| is_wanted(id)) {
            let key = (self.layout.room(id).template, self.mission_spawns.usage(id));
            alike.entry(key).or_default().push(id);
        }
        let group = |((template, usage), rooms)| Group {
            template,
            usage,
            rooms,
            shared: OnceLock::new(),
        };
        let mut groups: Vec<Group> = alike.into_iter().map(group).collect();
        groups.sort_by_cached_key(|group| {
            let cells = self.kit.template(group.template).floor().cells().len();
            let has_profile = self.profile(group.template).is_some();
            Reverse((has_profile, group.rooms.len() * cells))
        });
        groups
    }

    fn cell_values(&self, template: TemplateId, usage: &RoomUse) -> CellValues<'a> {
        let reserved = &self.evolver.intent(template).reserved;
        let used_room = UsedRoom::new(self.kit.template(template), reserved, usage);
        CellValues::new(
            used_room,
            self.profile(template).unwrap_or(&Profile::NOTHING),
        )
    }

    /// A room with neither a profile nor a mission spawn inside needs nothing.
    fn shared<'g>(
        &self,
        group: &'g Group<'a>,
    ) -> Option<&'g (CellValues<'a>, Option<EntryPlaces<'a>>)> {
        let has_profile = self.profile(group.template).is_some();
        let make = || {
            let cell_values = self.cell_values(group.template, &group.usage);
            let table = self.evolver.table.as_ref().filter(|_| has_profile);
            let entry_places = table.map(|table| EntryPlaces::new(&cell_values, table));
            (cell_values, entry_places)
        };
        let is_needed = has_profile || !group.usage.spots.is_empty();
        group.shared.get_or_init(|| is_needed.then(make)).as_ref()
    }

    fn candidates<'g>(&self, group: &'g Group<'a>) -> Vec<CandidateRoom<'g>> {
        let Some((cell_values, Some(entry_places))) = self.shared(group) else {
            return Vec::new();
        };
        let candidate = |&room| CandidateRoom {
            room,
            profile: cell_values.profile,
            entry_places,
        };
        group.rooms.iter().map(candidate).collect()
    }

    /// What is wrong with a group's scene. A pattern that fails only because this level leaves
    /// some doors unused is no mistake of the designer's.
    fn warnings(&self, group: &Group<'a>) -> Vec<String> {
        let template = self.kit.template(group.template);
        let mut warnings = check::stray_reservations(template, self.evolver.intent(group.template));
        let unscorable = |cell_values: &CellValues| {
            report::unscorable(&Scorer::new(
                cell_values,
                Limits::scaled(cell_values.profile, 1.0),
            ))
        };
        if let Some((cell_values, _)) = self.shared(group)
            && !unscorable(cell_values).is_empty()
        {
            let whole = || unscorable(&self.cell_values(group.template, &RoomUse::whole(template)));
            let always = self.unscorable[group.template.0].get_or_init(whole);
            warnings.extend(report::of_unscorable(cell_values, always));
        }
        warnings
    }

    fn fill_room(
        &self,
        group: &Group<'a>,
        id: RoomId,
        allowance: Option<&Allowance>,
        seed: i64,
    ) -> Evolved {
        let template = self.kit.template(group.template);
        let mut evolved = Evolved {
            spawns: self.mission_spawns.in_doorways(id, template),
            warnings: Vec::new(),
        };
        if let Some((cell_values, entry_places)) = self.shared(group) {
            let inside = self
                .mission_spawns
                .inside(id, &group.usage, &cell_values.used_room);
            evolved.spawns.extend(inside);
            if let Some(profile) = self.profile(group.template) {
                let spawn_table = entry_places.as_ref().zip(allowance);
                let room_entries = spawn_table.map(|(entry_places, allowed)| {
                    RoomEntries::new(entry_places, allowed, profile)
                });
                let limits = Limits::scaled(profile, self.factors[id.0]);
                let method = self.evolver.method;
                evolved.append(fill(
                    cell_values,
                    room_entries.as_ref(),
                    limits,
                    method,
                    seed,
                    id,
                ));
            }
        }
        for spawn in &mut evolved.spawns {
            to_level(self.layout.room(id), spawn);
        }
        evolved
    }
}
