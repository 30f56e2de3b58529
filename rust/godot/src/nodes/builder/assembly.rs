//! Replacing the level in the scene with a new one, at once or in small steps.
//!
//! Adding or removing a node runs a game's scripts, which may call or free anything. So nothing
//! stays bound at those times, and every node is looked up again at each step.

use std::collections::VecDeque;
use std::sync::Arc;

use godot::prelude::*;
use undercroft::layout::RoomId;
use undercroft::level::{NavigationMesh, Navigator};

use super::node::SpaceBuilder;
use crate::build::{CellBatches, DetachedLevel, DoorScenes, LevelNodes, RegionBuilder};
use crate::common::discard::discard;
use crate::common::handle::Handle;
use crate::common::report::warn;
use crate::kit::{CellWrite, RoomSet, body_limit};
use crate::nodes::level::{
    GeneratedLevel, LevelSpace, Spawner, StreamedRooms, add_door, add_navigation, add_room, paint,
};
use crate::nodes::streamer::RoomStreamer;
use crate::runtime::workers::in_parallel;

const SPAWNS_PER_STEP: usize = 16;

enum AssemblyStep {
    /// Takes one node of the old level away.
    Free(Handle<Node>),
    Erase(Vec<CellWrite>),
    /// Takes away what is left of the old level, and starts the new.
    Swap,
    Paint(Vec<CellWrite>),
    ListSpawns,
    Publish,
    /// Builds the navigation region. `None` means that the mesh has not been made yet.
    Navigate(Arc<Navigator>, Option<RegionBuilder>),
    /// Adds a room, without the listed parts.
    Room(RoomId, Vec<usize>),
    Door(usize),
    Spawn(usize),
    /// Builds one of the first rooms of a streamed level.
    Load(RoomId),
}

/// What a step did. Changed cells cost the engine more time at the end of the frame.
pub enum StepCost {
    Cells(usize),
    Nodes,
}

pub struct Assembly {
    builder: Handle<SpaceBuilder>,
    spawner: Option<Spawner>,
    level: Gd<GeneratedLevel>,
    set: Arc<RoomSet>,
    door_scenes: DoorScenes,
    streamer: Option<Handle<RoomStreamer>>,
    detached: Option<DetachedLevel>,
    old: LevelNodes,
    steps: VecDeque<AssemblyStep>,
    step_count: usize,
    _claim: Arc<()>,
}

impl Assembly {
    /// Nothing changes until the first step.
    pub fn new(
        builder: &Gd<SpaceBuilder>,
        spawner: Option<Spawner>,
        level: Gd<GeneratedLevel>,
    ) -> Result<Self, String> {
        let claim = builder.clone().bind_mut().claim()?;
        let set = Arc::clone(&level.bind().set);
        let navigator = builder.bind().navigator(&set)?;
        let door_scenes = builder.bind().door_scenes()?;
        let streamer = RoomStreamer::of(builder);
        let mut steps = VecDeque::from([AssemblyStep::Swap]);
        {
            let core = &level.bind().core;
            let spawns = 0..core.spawns().len();
            steps.extend(
                spawns
                    .clone()
                    .step_by(SPAWNS_PER_STEP)
                    .map(|_| AssemblyStep::ListSpawns),
            );
            steps.push_back(AssemblyStep::Publish);
            steps.extend(navigator.map(|navigator| AssemblyStep::Navigate(navigator, None)));
            if let Some(streamer) = &streamer {
                let first = streamer.bind().first_rooms(core);
                steps.extend(first.into_iter().map(AssemblyStep::Load));
            } else {
                let rooms = core.room_ids().zip(core.layout().shared_parts(core.kit()));
                let with_nodes =
                    rooms.filter(|(id, _)| set.has_nodes(core.layout().room(*id).template));
                steps.extend(with_nodes.map(|(id, left_out)| AssemblyStep::Room(id, left_out)));
                if door_scenes.keys().next().is_some() {
                    steps.extend((0..core.layout().doors().len()).map(AssemblyStep::Door));
                }
                steps.extend(spawns.map(AssemblyStep::Spawn));
            }
        }
        Ok(Self {
            builder: Handle::new(builder),
            spawner,
            level,
            set,
            door_scenes,
            streamer: streamer.as_ref().map(Handle::new),
            detached: None,
            old: LevelNodes::default(),
            step_count: steps.len(),
            steps,
            _claim: claim,
        })
    }

    /// Uses cells that have been written already, if there are some.
    pub fn with_detached(self, detached: Option<DetachedLevel>) -> Self {
        Self { detached, ..self }
    }

    /// Uses a navigation mesh that has been made already, if there is one.
    pub fn with_mesh(mut self, mut mesh: Option<NavigationMesh>) -> Self {
        for step in &mut self.steps {
            if let AssemblyStep::Navigate(_, region) = step {
                *region = mesh.take().map(RegionBuilder::new);
            }
        }
        self
    }

    /// Splits the large steps, given the cells of the old level and of the new. The builder has no
    /// level from here until the new one's cells are in.
    pub fn spread(&mut self, old: CellBatches, new: Option<CellBatches>) {
        // A streamer may have come or gone since the search began.
        let all = || CellBatches::new(&self.level.bind().core, &self.set.palette, body_limit());
        let new = match self.streamer {
            Some(_) => CellBatches::default(),
            None => new.unwrap_or_else(all),
        };
        if let Some(mut builder) = self.builder.get() {
            let current = builder.bind().level();
            self.old = current.map_or_else(LevelNodes::default, |old| old.bind().nodes.clone());
            builder.bind_mut().set_level(None);
        }
        let spawned = self.spawner.iter().flat_map(Spawner::nodes);
        let nodes = spawned.chain(self.old.folder_contents());
        let rest = self.steps.split_off(1);
        self.detached = Some(DetachedLevel::empty(&self.set).with_bodies(&self.set, new.bodies));
        self.steps = nodes
            .map(|node| AssemblyStep::Free(Handle::new(&node)))
            .chain(old.batches.into_iter().map(AssemblyStep::Erase))
            .chain([AssemblyStep::Swap])
            .chain(new.batches.into_iter().map(AssemblyStep::Paint))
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
            AssemblyStep::Free(node) => node.get(),
            _ => None,
        });
        old.for_each(discard);
        self.take_down();
    }

    fn take_down(&self) {
        self.spawner
            .iter()
            .flat_map(Spawner::nodes)
            .for_each(discard);
        if let Some(builder) = self.builder.get() {
            SpaceBuilder::take_down(builder);
        }
    }

    /// Takes the next step, if there is one and the builder is still there.
    pub fn step(&mut self) -> Option<StepCost> {
        let mut builder = self.builder.get()?;
        match self.steps.pop_front()? {
            AssemblyStep::Free(node) => node.get().map_or((), Gd::free),
            AssemblyStep::Erase(writes) => {
                self.old.paint(writes.iter().map(|it| it.erased()));
                return Some(StepCost::Cells(writes.len()));
            }
            AssemblyStep::Swap => self.swap(),
            AssemblyStep::Paint(writes) => {
                paint(&self.level, &writes);
                return Some(StepCost::Cells(writes.len()));
            }
            AssemblyStep::ListSpawns => self.level.bind_mut().list_spawns(SPAWNS_PER_STEP),
            AssemblyStep::Publish => builder.bind_mut().set_level(Some(self.level.clone())),
            AssemblyStep::Navigate(navigator, region) => {
                let layout = Arc::clone(self.level.bind().core.layout());
                let mesh = || in_parallel(|| navigator.mesh(&layout));
                let mut region = region.unwrap_or_else(|| RegionBuilder::new(mesh()));
                match region.step() {
                    true => self
                        .steps
                        .push_front(AssemblyStep::Navigate(navigator, Some(region))),
                    false => add_navigation(&mut self.level, &self.set, region),
                }
            }
            AssemblyStep::Room(id, left_out) => add_room(&self.level, id, &left_out),
            AssemblyStep::Door(id) => add_door(&self.level, &self.door_scenes, id),
            AssemblyStep::Spawn(index) => self.add_spawn(index),
            AssemblyStep::Load(room) => {
                let cells = GeneratedLevel::load_room(&self.level, room);
                if let Some(streamer) = self.streamer.and_then(Handle::get) {
                    RoomStreamer::announce(streamer, &self.level, room);
                }
                return Some(StepCost::Cells(cells));
            }
        }
        Some(StepCost::Nodes)
    }

    fn swap(&mut self) {
        self.take_down();
        let Some(builder) = self.builder.get().map(Gd::upcast::<Node3D>) else {
            return;
        };
        let place = LevelSpace::of(&builder);
        let painted =
            || DetachedLevel::empty(&self.set).painted(&self.set, &self.level.bind().core);
        let detached = match self.streamer {
            Some(_) => DetachedLevel::bare(),
            None => self.detached.take().unwrap_or_else(painted),
        };
        let spawns = self.level.bind().core.spawns().len();
        detached.bodies().warning(spawns).into_iter().for_each(warn);
        let nodes = detached.add_to(builder);
        let mut level = self.level.bind_mut();
        let streamed =
            |_| StreamedRooms::new(&level.core, self.door_scenes.clone(), self.spawner.clone());
        level.streamed = self.streamer.map(streamed);
        (level.place, level.nodes) = (place, nodes);
    }

    fn add_spawn(&mut self, index: usize) {
        let spawn = self.level.bind().spawns.get(index).cloned();
        if let Some((spawner, spawn)) = self.spawner.as_ref().zip(spawn) {
            spawner.instantiate(&spawn);
        }
    }
}
