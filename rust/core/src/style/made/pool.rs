//! The plans that one search may choose from.

use std::sync::Arc;

use rand::seq::SliceRandom;
use rustc_hash::FxHashSet;

use super::{Maker, Style, corridors, kit_of};
use crate::layout::{Kit, Layout, Settings, SpaceError, TemplateId};
use crate::mission::{EdgeKind, Mission, NodeId};
use crate::random::{Rng, roulette, stream};
use crate::room::{RoomRole, RoomSpec, Template};
use crate::style::plan::Plan;
use crate::style::shapes::{Encounter, Grown, Request};

/// The most corridors that each style grows for one search, besides its plain ones.
const MOST_CORRIDORS: usize = 12;
const MOST_FILLERS: usize = 200;
const CAPS: usize = 4;
/// How many plans each node gets after a search has failed.
const WIDE_CHOICE: usize = 3;

pub(super) struct Candidate {
    pub style: usize,
    pub role: RoomRole,
    pub grown: Grown,
}

pub(super) struct Pool<'a> {
    pub maker: &'a Maker,
    pub authored: &'a Kit,
    /// Their templates follow those of the kit.
    pub candidates: Vec<Candidate>,
    templates: Vec<Arc<Template>>,
    made_for: Vec<(NodeId, Vec<TemplateId>)>,
    pub settings: &'a Settings,
    outlines: FxHashSet<u64>,
    rng: Rng,
}

impl<'a> Pool<'a> {
    pub fn new(
        maker: &'a Maker,
        authored: &'a Kit,
        (mission, earlier): (&Mission, Option<&Layout>),
        settings: &'a Settings,
        (seed, is_wide): (i64, bool),
    ) -> Self {
        let made = authored.templates().iter().flat_map(|it| &it.spec().made);
        let mut pool = Self {
            maker,
            authored,
            candidates: Vec::new(),
            templates: authored.templates().to_vec(),
            made_for: Vec::new(),
            outlines: made.map(|it| it.plan.outline()).collect(),
            rng: stream(seed, "shapes", is_wide.into()),
            settings,
        };
        let mut nodes: Vec<NodeId> = (0..mission.nodes().len()).map(NodeId).collect();
        nodes.retain(|&id| {
            let old = earlier.filter(|it| id.0 < it.mission().nodes().len());
            mission.node(id).door.is_none() && old.is_none_or(|it| it.room_of(id).is_none())
        });
        // Scarce authored rooms go to the nodes that come first.
        nodes.shuffle(&mut pool.rng);
        let mut uses = vec![0; authored.templates().len()];
        match earlier {
            Some(layout) => layout
                .rooms()
                .iter()
                .for_each(|it| uses[it.template.0] += 1),
            None => (settings.pins.iter())
                .for_each(|pin| uses.get_mut(pin.template.0).map_or((), |count| *count += 1)),
        }
        let themes = mission.themes();
        for &node in &nodes {
            if let Some(style) = pool.choose(mission, node, themes[node.0], &mut uses) {
                pool.add_rooms(style, mission, node, if is_wide { WIDE_CHOICE } else { 1 });
            }
        }
        for style in 0..maker.styles.len() {
            pool.add_joining_rooms(style, nodes.len(), is_wide);
        }
        pool
    }

    pub fn kit(&self) -> Result<Kit, SpaceError> {
        let mut kit = kit_of(self.templates.clone())?;
        kit.made_for = self.made_for.clone();
        Ok(kit)
    }

    /// The style that makes a node's room, or `None` if it is left to the authored rooms. `uses`
    /// counts how many nodes have been left to each of those.
    fn choose(
        &mut self,
        mission: &Mission,
        node: NodeId,
        theme: Option<&str>,
        uses: &mut [u32],
    ) -> Option<usize> {
        let (own, styles) = (mission.node(node), &self.maker.styles);
        let is_made = styles.iter().any(|it| it.makes(own.room_symbol()));
        let fallback = own.fallback.as_deref();
        let symbol = match fallback.filter(|_| !is_made) {
            Some(other) if self.authored.rooms_in(theme, own.room_symbol()).is_empty() => other,
            _ => own.room_symbol(),
        };
        let is_named = |style: &Style| !own.deferred || !style.symbols.is_empty();
        let makes = |style: &Style| style.makes(symbol) && is_named(style);
        let mut rooms = self.authored.rooms_in(theme, symbol).to_vec();
        let spec = |id: TemplateId| self.authored.template(id).spec();
        // As among authored rooms: where no theme is named, themed ones do only what others cannot.
        let has_plain = styles.iter().any(|it| makes(it) && it.themes.is_empty())
            || rooms.iter().any(|&id| spec(id).themes.is_empty());
        let belongs = |themes: &[String]| match theme {
            Some(theme) => themes.is_empty() || themes.iter().any(|own| own == theme),
            None => themes.is_empty() || !has_plain,
        };
        let (doorways, leads_on) = needs(mission, node);
        rooms.retain(|&id| {
            let room = self.authored.template(id);
            let is_trusted =
                room.is_passable() && (!self.settings.strict || room.doubts().is_empty());
            let has_uses = spec(id).max_count == 0 || uses[id.0] < spec(id).max_count;
            let least = doorways
                .min(2)
                .max(1 + usize::from(leads_on && node != mission.root()));
            (is_trusted || uses[id.0] < spec(id).min_count)
                && has_uses
                && belongs(&spec(id).themes)
                && room.inner_count() >= least
        });
        let serves = |style: &Style| makes(style) && belongs(&style.themes);
        let factor = |id| (self.settings.registers).factor(&spec(id).tags, mission.progress(node));
        let of_rooms = rooms.iter().map(|&id| spec(id).weight * factor(id));
        let of_styles = styles.iter().map(|it| f64::from(serves(it)) * it.weight);
        let short = rooms.iter().position(|&id| uses[id.0] < spec(id).min_count);
        let chosen = short
            .or_else(|| roulette(&mut self.rng, of_rooms.chain(of_styles)))
            .or((!rooms.is_empty()).then_some(0))
            .or_else(|| roulette(&mut self.rng, styles.iter().map(|it| f64::from(serves(it)))))?;
        match rooms.get(chosen) {
            Some(room) => uses[room.0] += 1,
            None => return Some(chosen - rooms.len()),
        }
        None
    }

    fn add_rooms(&mut self, style: usize, mission: &Mission, node: NodeId, count: usize) {
        let own = mission.node(node);
        // A symbol that the shapes do not know is taken for what it does.
        let likenesses = [
            Some(own.room_symbol()),
            own.spawn.as_deref(),
            own.needs.as_ref().map(|_| "lock"),
            own.grants.as_ref().map(|_| "key"),
            (node == mission.root()).then_some("entrance"),
            (node == mission.goal()).then_some("goal"),
        ];
        let (doorways, leads_on) = needs(mission, node);
        let request = Request {
            symbols: &Vec::from_iter(likenesses.into_iter().flatten()),
            doorways: doorways + usize::from(leads_on && doorways < 2),
            may_be_dead_end: !leads_on && node != mission.root(),
            progress: mission.progress(node),
            ..self.request(style, RoomRole::Room)
        };
        let rooms = Vec::from_iter((0..count).filter_map(|_| self.grow(style, request, 1.0, 0)));
        self.made_for.push((node, rooms));
    }

    /// Corridors, fillers and caps, for a level with so many new mission `rooms`.
    fn add_joining_rooms(&mut self, style: usize, rooms: usize, is_wide: bool) {
        let (own, settings, authored) = (&self.maker.styles[style], self.settings, self.authored);
        let is_wanted = |role| {
            let mut authored = authored.templates().iter();
            own.weight > 0.0 || is_wide || !authored.any(|it| it.serves_as(role))
        };
        let weight = if own.weight > 0.0 { own.weight } else { 1e-6 };
        let share = |share: f64| (share * rooms as f64).ceil() as usize;
        let corridors = share(settings.corridor_chance * 1.2);
        let has_corridors = own.shapes.has_role(RoomRole::Corridor);
        let grown = [
            (
                RoomRole::Corridor,
                corridors * usize::from(has_corridors),
                MOST_CORRIDORS,
            ),
            (
                RoomRole::Filler,
                share(settings.filler_share * 1.5),
                MOST_FILLERS,
            ),
            (RoomRole::Cap, share(settings.cap_chance * 1e3), CAPS),
        ];
        for (role, count, most) in grown.into_iter().filter(|it| is_wanted(it.0)) {
            let request = self.request(style, role);
            for _ in 0..count.min(most) {
                self.grow(
                    style,
                    request,
                    weight,
                    u32::from(count <= most && role != RoomRole::Cap),
                );
            }
        }
        let role = RoomRole::Corridor;
        for (name, share, plan) in corridors::of(own.pieces).filter(|_| is_wanted(role)) {
            let grown = Grown {
                plan,
                name: name.to_owned(),
                tags: Vec::new(),
                encounter: Encounter::None,
            };
            self.add(Candidate { style, role, grown }, weight * share, 0);
        }
    }

    fn request(&self, style: usize, role: RoomRole) -> Request<'a> {
        Request {
            symbols: &[],
            role,
            doorways: 1 + usize::from(role == RoomRole::Corridor),
            may_be_dead_end: true,
            pieces: self.maker.styles[style].pieces,
            registers: &self.settings.registers,
            progress: 0.5,
        }
    }

    fn grow(
        &mut self,
        style: usize,
        request: Request,
        weight: f64,
        max_count: u32,
    ) -> Option<TemplateId> {
        let shapes = &self.maker.styles[style].shapes;
        let is_new = |plan: &Plan| !self.outlines.contains(&plan.outline());
        let grown = shapes.grow(request, &mut self.rng, is_new)?;
        self.outlines.insert(grown.plan.outline());
        let role = request.role;
        Some(self.add(Candidate { style, role, grown }, weight, max_count))
    }

    fn add(&mut self, candidate: Candidate, weight: f64, max_count: u32) -> TemplateId {
        let (style, grown) = (&self.maker.styles[candidate.style], &candidate.grown);
        let mut spec = RoomSpec::new(format!("{}/{}", style.name, grown.name));
        (spec.role, spec.weight, spec.max_count) = (candidate.role, weight, max_count);
        // No mission has this symbol, so only the node that the room was made for can get it.
        spec.symbols
            .extend((spec.role == RoomRole::Room).then(String::new));
        spec.has_encounter = grown.encounter != Encounter::None;
        self.templates
            .push(Arc::new(style.template(spec, &grown.plan)));
        self.candidates.push(candidate);
        TemplateId(self.templates.len() - 1)
    }
}

/// The doorways that a node's tight edges need, and whether the mission goes on behind it.
fn needs(mission: &Mission, node: NodeId) -> (usize, bool) {
    let is_tight = |(_, kind): &(NodeId, EdgeKind)| *kind == EdgeKind::Tight;
    let ways_in = mission.parents(node).filter(is_tight).count();
    let ways_out = mission.children(node).filter(is_tight).count();
    let own = mission.node(node);
    let is_in_the_way = own.gate && own.grants.is_none() && mission.children(node).len() > 0;
    (
        ways_in.max(1) + ways_out,
        ways_out > 0 || is_in_the_way || own.deferred,
    )
}
