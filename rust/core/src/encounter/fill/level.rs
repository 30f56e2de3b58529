//! Fills the rooms of a level, in parallel.

use std::cmp::Reverse;
use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::evolver::Evolver;
use super::room::fill;
use crate::encounter::budget::{Allowance, Ground, Stock, Taker, allowance};
use crate::encounter::floor::{Site, Tables, Usage};
use crate::encounter::limits::Limits;
use crate::encounter::pattern::Pattern;
use crate::encounter::profile::Profile;
use crate::encounter::report;
use crate::encounter::report::check;
use crate::encounter::score::Scorer;
use crate::encounter::spawn::{Evolved, Spawn, to_level};
use crate::encounter::spawns::{Errands, spawn_ids};
use crate::layout::{Kit, Layout, RoomId, TemplateId};

pub(crate) struct Filling<'a> {
    evolver: &'a Evolver,
    kit: &'a Kit,
    layout: &'a Layout,
    errands: Errands<'a>,
    factors: Vec<f64>,
    /// For each scene, the patterns that it cannot score on even with all its doors in use.
    barren: Vec<OnceLock<Vec<Pattern>>>,
}

/// Rooms of one scene and one set of doors, which share their tables.
struct Group<'a> {
    template: TemplateId,
    usage: Usage<'a>,
    rooms: Vec<RoomId>,
    shared: OnceLock<Option<(Tables<'a>, Option<Ground<'a>>)>>,
}

impl<'a> Filling<'a> {
    pub fn new(evolver: &'a Evolver, kit: &'a Kit, layout: &'a Layout) -> Self {
        Self {
            evolver,
            kit,
            layout,
            errands: Errands::new(layout),
            factors: evolver.factors(layout),
            barren: vec![OnceLock::new(); kit.templates().len()],
        }
    }

    /// The spawns of `rooms`, in that order. The `standing` spawns of other rooms stay.
    pub fn run(&self, rooms: &[RoomId], standing: &[Spawn], seed: i64) -> Evolved {
        let mut is_refilled = vec![false; self.layout.rooms().len()];
        rooms.iter().for_each(|room| is_refilled[room.0] = true);
        let table = self.evolver.table.as_ref();
        let mut entries = table.iter().flat_map(|table| table.entries());
        // A room's ration depends on which other rooms could use the entry.
        let is_rationed = entries.any(|entry| entry.max_count > 0);
        let groups = self.groups(|room| is_rationed || is_refilled[room.0]);

        let mut allowances = Vec::new();
        if let Some(table) = table {
            let placed = self.layout.rooms().iter();
            let profiles: Vec<_> = placed.map(|room| self.profile(room.template)).collect();
            allowances = allowance::of_level(table, self.layout, &profiles);
            if is_rationed {
                let takers = groups.par_iter().flat_map_iter(|group| self.takers(group));
                let (layout, takers) = (self.layout, takers.collect::<Vec<_>>());
                allowance::ration(
                    table,
                    layout,
                    &takers,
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

    /// The dearest first, so that threads that take one at a time finish together.
    fn groups(&self, is_wanted: impl Fn(RoomId) -> bool) -> Vec<Group<'a>> {
        let mut alike = FxHashMap::<_, Vec<_>>::default();
        let ids = (0..self.layout.rooms().len()).map(RoomId);
        for id in ids.filter(|&id| is_wanted(id)) {
            let key = (self.layout.room(id).template, self.errands.usage(id));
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

    fn tables(&self, template: TemplateId, usage: &Usage) -> Tables<'a> {
        let reserved = &self.evolver.intent(template).reserved;
        let site = Site::new(self.kit.template(template), reserved, usage);
        Tables::new(site, self.profile(template).unwrap_or(&Profile::NOTHING))
    }

    /// A room with neither a profile nor a mission spawn inside needs nothing.
    fn shared<'g>(&self, group: &'g Group<'a>) -> Option<&'g (Tables<'a>, Option<Ground<'a>>)> {
        let has_profile = self.profile(group.template).is_some();
        let make = || {
            let tables = self.tables(group.template, &group.usage);
            let table = self.evolver.table.as_ref().filter(|_| has_profile);
            let ground = table.map(|table| Ground::new(&tables, table));
            (tables, ground)
        };
        let is_needed = has_profile || !group.usage.spots.is_empty();
        group.shared.get_or_init(|| is_needed.then(make)).as_ref()
    }

    fn takers<'g>(&self, group: &'g Group<'a>) -> Vec<Taker<'g>> {
        let Some((tables, Some(ground))) = self.shared(group) else {
            return Vec::new();
        };
        let taker = |&room| Taker {
            room,
            profile: tables.profile,
            ground,
        };
        group.rooms.iter().map(taker).collect()
    }

    /// What is wrong with a group's scene. A pattern that fails only because this level leaves
    /// some doors unused is no mistake of the designer's.
    fn warnings(&self, group: &Group<'a>) -> Vec<String> {
        let template = self.kit.template(group.template);
        let mut warnings = check::stray_reservations(template, self.evolver.intent(group.template));
        let barren = |tables: &Tables| {
            report::barren(&Scorer::new(tables, Limits::scaled(tables.profile, 1.0)))
        };
        if let Some((tables, _)) = self.shared(group)
            && !barren(tables).is_empty()
        {
            let whole = || barren(&self.tables(group.template, &Usage::whole(template)));
            let always = self.barren[group.template.0].get_or_init(whole);
            warnings.extend(report::of_barren(tables, always));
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
            spawns: self.errands.in_doorways(id, template),
            warnings: Vec::new(),
        };
        if let Some((tables, ground)) = self.shared(group) {
            let inside = self.errands.inside(id, &group.usage, &tables.site);
            evolved.spawns.extend(inside);
            if let Some(profile) = self.profile(group.template) {
                let supply = ground.as_ref().zip(allowance);
                let stock = supply.map(|(ground, allowed)| Stock::new(ground, allowed, profile));
                let limits = Limits::scaled(profile, self.factors[id.0]);
                let method = self.evolver.method;
                evolved.append(fill(tables, stock.as_ref(), limits, method, seed, id));
            }
        }
        for spawn in &mut evolved.spawns {
            to_level(self.layout.room(id), spawn);
        }
        evolved
    }
}
