//! Putting a level in the scene in place of the last, at once or in small steps.
//!
//! Adding or removing a node runs a game's scripts, which may call or free anything. So nothing
//! stays bound meanwhile, and every node is looked up again at each step.

use std::collections::VecDeque;
use std::sync::Arc;

use godot::prelude::*;
use undercroft::level::Level;
use undercroft::space::{Layout, NavigationMesh, Navigator, RoomId};

use super::navigation::{RegionDraft, add_door_links};
use super::streamed::Streamed;
use super::{Frame, GeneratedLevel};
use crate::build::{
    Bodies, DoorScenes, Draft, Folder, Palette, RoomState, Stroke, Structure, body_limit,
};
use crate::discard::{add_by_name, discard};
use crate::evolve::{RoomEvolver, RoomSpawn, SpawnScenes};
use crate::handle::Handle;
use crate::report::warn;
use crate::space::{RoomSet, SpaceBuilder};
use crate::stream::RoomStreamer;
use crate::workers::in_parallel;

const CELLS_PER_STEP: usize = 32;
/// A GridMap visits all its octants in each frame in which it changes. Once that alone fills the
/// budget, small steps would take a time that grows with the square of the level.
const MOST_CELL_STEPS: usize = 200;
const SPAWNS_PER_STEP: usize = 16;

/// Who makes the nodes of a level's spawns, and from what.
#[derive(Clone)]
pub struct Populace {
    evolver: Handle<RoomEvolver>,
    scenes: SpawnScenes,
}

impl Populace {
    pub fn of(evolver: &Gd<RoomEvolver>) -> Result<Self, String> {
        Ok(Self {
            evolver: Handle::new(evolver),
            scenes: evolver.bind().scenes()?,
        })
    }

    pub(super) fn instantiate(&self, spawn: &Gd<RoomSpawn>) {
        if let Some(evolver) = self.evolver.get() {
            RoomEvolver::instantiate(&evolver, &self.scenes, spawn);
        }
    }

    /// Hands over the nodes made so far.
    pub fn take_nodes(&self) -> Vec<Gd<Node>> {
        let nodes = self
            .evolver
            .get()
            .map(|evolver| evolver.bind().take_nodes());
        nodes.unwrap_or_default()
    }
}

/// A level's cells in small batches. Plain data, for a worker to prepare.
#[derive(Default)]
pub struct Batches(Vec<Vec<Stroke>>, Bodies);

impl Batches {
    /// `body_limit` is the physics engine's, if it has one.
    pub fn new(level: &Level, palette: &Palette, body_limit: Option<usize>) -> Self {
        let mut strokes = palette.strokes(level);
        let bodies = palette.bodies(level, &strokes, body_limit);
        // A GridMap rebuilds a whole octant for any change, so each should be touched in few frames.
        // It also visits all its other octants, so a frame should touch few GridMaps.
        strokes.sort_by_key(|stroke| (stroke.layer, stroke.cell.to_array().map(|it| it >> 3)));
        Self(
            strokes
                .chunks(CELLS_PER_STEP.max(strokes.len() / MOST_CELL_STEPS))
                .map(<[_]>::to_vec)
                .collect(),
            bodies,
        )
    }
}

enum Step {
    /// Takes one node of the old level away.
    Free(Handle<Node>),
    Erase(Vec<Stroke>),
    /// Takes away what is left of the old level, and starts the new.
    Swap,
    Paint(Vec<Stroke>),
    ListSpawns,
    Publish,
    /// With no draft, the mesh is yet to be made.
    Navigate(Arc<Navigator>, Option<RegionDraft>),
    /// With the parts that it leaves out.
    Room(RoomId, Vec<usize>),
    Door(usize),
    Spawn(usize),
    /// Builds one of the first rooms of a streamed level.
    Load(RoomId),
}

/// What a step did. Cells cost the engine more at the end of the frame.
pub enum Work {
    Cells(usize),
    Nodes,
}

pub struct Assembly {
    builder: Handle<SpaceBuilder>,
    populace: Option<Populace>,
    level: Gd<GeneratedLevel>,
    set: Arc<RoomSet>,
    door_scenes: DoorScenes,
    streamer: Option<Handle<RoomStreamer>>,
    draft: Option<Draft>,
    old: Structure,
    steps: VecDeque<Step>,
    step_count: usize,
    _claim: Arc<()>,
}

impl Assembly {
    /// Nothing changes until the first step.
    pub fn new(
        builder: &Gd<SpaceBuilder>,
        populace: Option<Populace>,
        level: Gd<GeneratedLevel>,
    ) -> Result<Self, String> {
        let claim = builder.clone().bind_mut().claim()?;
        let set = Arc::clone(&level.bind().set);
        let navigator = builder.bind().navigator(&set)?;
        let door_scenes = builder.bind().door_scenes()?;
        let streamer = RoomStreamer::of(builder);
        let mut steps = VecDeque::from([Step::Swap]);
        {
            let core = &level.bind().core;
            let spawns = 0..core.spawns().len();
            steps.extend(
                spawns
                    .clone()
                    .step_by(SPAWNS_PER_STEP)
                    .map(|_| Step::ListSpawns),
            );
            steps.push_back(Step::Publish);
            steps.extend(navigator.map(|navigator| Step::Navigate(navigator, None)));
            if let Some(streamer) = &streamer {
                let first = streamer.bind().first_rooms(core);
                steps.extend(first.into_iter().map(Step::Load));
            } else {
                let rooms = core.room_ids().zip(core.layout().shared_parts(core.kit()));
                let furnished =
                    rooms.filter(|(id, _)| set.has_nodes(core.layout().room(*id).template));
                steps.extend(furnished.map(|(id, left_out)| Step::Room(id, left_out)));
                if door_scenes.keys().next().is_some() {
                    steps.extend((0..core.layout().doors().len()).map(Step::Door));
                }
                steps.extend(spawns.map(Step::Spawn));
            }
        }
        Ok(Self {
            builder: Handle::new(builder),
            populace,
            level,
            set,
            door_scenes,
            streamer: streamer.as_ref().map(Handle::new),
            draft: None,
            old: Structure::default(),
            step_count: steps.len(),
            steps,
            _claim: claim,
        })
    }

    /// Uses cells that have been written already, if there are some.
    pub fn with_draft(self, draft: Option<Draft>) -> Self {
        Self { draft, ..self }
    }

    /// Uses a navigation mesh that has been made already, if there is one.
    pub fn with_mesh(mut self, mut mesh: Option<NavigationMesh>) -> Self {
        for step in &mut self.steps {
            if let Step::Navigate(_, draft) = step {
                *draft = mesh.take().map(RegionDraft::new);
            }
        }
        self
    }

    /// Splits the large steps, given the cells of the old level and of the new. The builder has no
    /// level from here until the new one's cells are in.
    pub fn spread(&mut self, old: Batches, new: Option<Batches>) {
        // A streamer may have come or gone since the search began.
        let all = || Batches::new(&self.level.bind().core, &self.set.palette, body_limit());
        let new = match self.streamer {
            Some(_) => Batches::default(),
            None => new.unwrap_or_else(all),
        };
        if let Some(mut builder) = self.builder.get() {
            let standing = builder.bind().level();
            self.old = standing.map_or_else(Structure::default, |old| old.bind().structure.clone());
            builder.bind_mut().set_level(None);
        }
        let spawned = self.populace.iter().flat_map(Populace::take_nodes);
        let nodes = spawned.chain(self.old.nodes());
        let rest = self.steps.split_off(1);
        self.draft = Some(Draft::empty(&self.set).with_bodies(&self.set, new.1));
        self.steps = (nodes.map(|node| Step::Free(Handle::new(&node))))
            .chain(old.0.into_iter().map(Step::Erase))
            .chain([Step::Swap])
            .chain(new.0.into_iter().map(Step::Paint))
            .chain(rest)
            .collect();
        self.step_count = self.steps.len();
    }

    pub fn level(&self) -> &Gd<GeneratedLevel> {
        &self.level
    }

    /// The share of the steps that is done.
    pub fn progress(&self) -> f64 {
        1.0 - self.steps.len() as f64 / self.step_count as f64
    }

    pub fn is_done(&self) -> bool {
        self.steps.is_empty()
    }

    pub fn finish(mut self) -> Gd<GeneratedLevel> {
        while self.step().is_some() {}
        self.level
    }

    /// Stops, and removes both levels.
    pub fn abandon(self) {
        let old = self.steps.iter().filter_map(|step| match step {
            Step::Free(node) => node.get(),
            _ => None,
        });
        old.for_each(discard);
        self.take_down();
    }

    fn take_down(&self) {
        (self.populace.iter().flat_map(Populace::take_nodes)).for_each(discard);
        if let Some(builder) = self.builder.get() {
            SpaceBuilder::take_down(builder);
        }
    }

    /// Takes the next step, if there is one and the builder is still there.
    pub fn step(&mut self) -> Option<Work> {
        let mut builder = self.builder.get()?;
        match self.steps.pop_front()? {
            Step::Free(node) => node.get().map_or((), Gd::free),
            Step::Erase(strokes) => {
                self.old.paint(strokes.iter().map(|it| it.erased()));
                return Some(Work::Cells(strokes.len()));
            }
            Step::Swap => self.swap(),
            Step::Paint(strokes) => {
                paint(&self.level, &strokes);
                return Some(Work::Cells(strokes.len()));
            }
            Step::ListSpawns => self.level.bind_mut().list_spawns(SPAWNS_PER_STEP),
            Step::Publish => builder.bind_mut().set_level(Some(self.level.clone())),
            Step::Navigate(navigator, draft) => {
                let layout = Arc::clone(self.level.bind().core.layout());
                let mesh = || in_parallel(|| navigator.mesh(&layout));
                let mut draft = draft.unwrap_or_else(|| RegionDraft::new(mesh()));
                match draft.step() {
                    true => self
                        .steps
                        .push_front(Step::Navigate(navigator, Some(draft))),
                    false => add_navigation(&mut self.level, &self.set, draft),
                }
            }
            Step::Room(id, left_out) => add_room(&self.level, id, &left_out),
            Step::Door(id) => add_door(&self.level, &self.door_scenes, id),
            Step::Spawn(index) => self.add_spawn(index),
            Step::Load(room) => {
                let cells = GeneratedLevel::load_room(&self.level, room);
                if let Some(streamer) = self.streamer.and_then(Handle::get) {
                    RoomStreamer::announce(streamer, &self.level, room);
                }
                return Some(Work::Cells(cells));
            }
        }
        Some(Work::Nodes)
    }

    fn swap(&mut self) {
        self.take_down();
        let Some(builder) = self.builder.get().map(Gd::upcast::<Node3D>) else {
            return;
        };
        let place = Frame::of(&builder);
        let painted = || Draft::empty(&self.set).painted(&self.set, &self.level.bind().core);
        let draft = match self.streamer {
            Some(_) => Draft::bare(),
            None => self.draft.take().unwrap_or_else(painted),
        };
        let spawns = self.level.bind().core.spawns().len();
        draft.bodies().warning(spawns).into_iter().for_each(warn);
        let structure = draft.add_to(builder);
        let mut level = self.level.bind_mut();
        let streamed =
            |_| Streamed::new(&level.core, self.door_scenes.clone(), self.populace.clone());
        level.streamed = self.streamer.map(streamed);
        (level.place, level.structure) = (place, structure);
    }

    fn add_spawn(&mut self, index: usize) {
        let spawn = self.level.bind().spawns.get(index).cloned();
        if let Some((populace, spawn)) = self.populace.as_ref().zip(spawn) {
            populace.instantiate(&spawn);
        }
    }
}

pub(super) fn paint(level: &Gd<GeneratedLevel>, strokes: &[Stroke]) {
    let layers = || strokes.iter().map(|stroke| stroke.layer);
    if !layers().all(|layer| level.bind().structure.has_map(layer)) {
        let (mut structure, set) = (level.bind().structure.clone(), level.bind().set.clone());
        structure.add_maps(&set, layers());
        level.clone().bind_mut().structure = structure;
    }
    level.bind().structure.paint(strokes.iter().copied());
}

/// Puts a navigation region in the level, in place of any that it has.
pub(super) fn add_navigation(level: &mut Gd<GeneratedLevel>, set: &RoomSet, draft: RegionDraft) {
    if let Some((region, polygons)) = draft.finish(set) {
        add_door_links(&region, &level.bind());
        polygons.fill(&region, &level.bind());
        level.bind_mut().polygons = Some(polygons);
        let [old, parent] = level.bind_mut().structure.adopt_navigation(&region);
        old.into_iter().map(Gd::upcast).for_each(discard);
        match parent.filter(Gd::is_instance_valid) {
            Some(mut parent) => parent.add_child(&region),
            None => region.free(),
        }
    }
}

pub(super) fn add_node(level: &Gd<GeneratedLevel>, folder: Folder, number: usize, node: Gd<Node>) {
    let adopt = || {
        level
            .clone()
            .bind_mut()
            .structure
            .adopt(folder, number, &node)
    };
    let parent = adopt().or_else(|| {
        let mut structure = level.bind().structure.clone();
        structure.add_folder(folder);
        level.clone().bind_mut().structure = structure;
        adopt()
    });
    match parent {
        Some(parent) => add_by_name(&parent.upcast(), &node),
        None => node.free(),
    }
}

/// Puts a room's own node, or the one that holds its fittings, where the room stands.
pub(super) fn add_room_node(
    level: &Gd<GeneratedLevel>,
    folder: Folder,
    id: RoomId,
    node: Option<Gd<Node3D>>,
) {
    let Some(mut node) = node else { return };
    let (placement, holder) = {
        let level = level.bind();
        (
            level.set.placement(level.core.layout().room(id)),
            level.holder(id),
        )
    };
    node.set_meta("room_id", &(id.0 as i64).to_variant());
    node.set_transform(placement);
    let mut node = node.upcast::<Node>();
    let Some(holder) = holder else {
        node.set_name(&format!("Room{}", id.0));
        return add_node(level, folder, id.0, node);
    };
    node.set_name(match folder {
        Folder::Rooms => "Nodes",
        _ => "Fittings",
    });
    level
        .clone()
        .bind_mut()
        .structure
        .adopt(folder, id.0, &node);
    add_by_name(&holder.upcast(), &node);
}

pub(super) fn add_room(level: &Gd<GeneratedLevel>, id: RoomId, left_out: &[usize]) {
    let (set, layout) = plain_parts(level);
    let state = RoomState {
        room: set.room(layout.room(id).template),
        open: layout.open_doorways(id),
        left_out,
    };
    let [own, fittings] = state.instantiate();
    add_room_node(level, Folder::Fittings, id, fittings);
    add_room_node(level, Folder::Rooms, id, own);
}

pub(super) fn add_door(level: &Gd<GeneratedLevel>, scenes: &DoorScenes, id: usize) {
    let (set, layout) = plain_parts(level);
    if let Some(node) = scenes.instantiate(&set, &layout, id) {
        add_node(level, Folder::Doors, id, node);
    }
}

fn plain_parts(level: &Gd<GeneratedLevel>) -> (Arc<RoomSet>, Arc<Layout>) {
    let level = level.bind();
    (Arc::clone(&level.set), Arc::clone(level.core.layout()))
}
