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
use crate::build::{DetachedLevel, DoorScenes, LevelCells, RegionBuilder};
use crate::common::discard::discard_all;
use crate::common::handle::Handle;
use crate::common::report::warn;
use crate::kit::body_limit;
use crate::nodes::level::{
    GeneratedLevel, LevelSpace, LoadedRooms, RoomPart, Spawner, add_navigation,
};
use crate::nodes::streamer::RoomStreamer;
use crate::runtime::workers::in_parallel;

const SPAWNS_PER_STEP: usize = 16;
/// A GridMap visits all its octants in each frame in which it changes. Once that alone fills the
/// budget, small steps would take a time that grows with the square of the level.
const MOST_CELL_STEPS: usize = 200;

enum AssemblyStep {
    /// Takes one node of the old level away.
    Free(Handle<Node>),
    Erase(Gd<GeneratedLevel>, Vec<RoomId>),
    /// Takes away what is left of the old level, and starts the new.
    Swap(DetachedLevel),
    Load(RoomPart, Vec<RoomId>),
    ListSpawns,
    Publish,
    /// Builds the navigation region. `None` means that the mesh has not been made yet.
    Navigate(Arc<Navigator>, Option<RegionBuilder>),
}

/// What has been made for a level ahead of time.
#[derive(Default)]
pub struct Prepared {
    pub detached: Option<DetachedLevel>,
    pub mesh: Option<NavigationMesh>,
}

pub struct Assembly {
    builder: Handle<SpaceBuilder>,
    spawner: Option<Spawner>,
    level: Gd<GeneratedLevel>,
    door_scenes: DoorScenes,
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
        Prepared { detached, mesh }: Prepared,
    ) -> Result<Self, String> {
        let claim = builder.clone().bind_mut().claim()?;
        let (set, core) = (Arc::clone(&level.bind().set), level.bind().core.clone());
        let navigator = builder.bind().navigator(&set)?;
        let door_scenes = builder.bind().door_scenes()?;
        set.warn_once(&core.doubts());
        let streamer = RoomStreamer::of(builder);
        // A streamer may have come or gone since the search began.
        let detached = detached.filter(|it| it.cells.is_streamed() == streamer.is_some());
        let detached = detached.unwrap_or_else(|| {
            let cells = LevelCells::new(&core, &set.palette, streamer.is_some(), body_limit());
            DetachedLevel::new(&set, cells)
        });
        let rooms = match streamer {
            Some(streamer) => streamer.bind().first_rooms(&core),
            None => core.room_ids().collect(),
        };
        let unpainted = if detached.is_painted { &[] } else { &rooms[..] };
        let mut steps = VecDeque::from([AssemblyStep::Swap(detached)]);
        steps.extend(loads(RoomPart::Cells, unpainted));
        let lists = core.spawns().chunks(SPAWNS_PER_STEP);
        steps.extend(lists.map(|_| AssemblyStep::ListSpawns));
        steps.push_back(AssemblyStep::Publish);
        steps.extend(navigator.map(|it| AssemblyStep::Navigate(it, mesh.map(RegionBuilder::new))));
        steps.extend(loads(RoomPart::Nodes, &rooms).chain(loads(RoomPart::Contents, &rooms)));
        Ok(Self {
            builder: Handle::new(builder),
            spawner,
            level,
            door_scenes,
            step_count: steps.len(),
            steps,
            _claim: claim,
        })
    }

    /// Takes the old level down in small steps too. The builder has no level from here until the
    /// new one's cells are in.
    pub fn spread(&mut self) {
        let Some(mut builder) = self.builder.get() else {
            return;
        };
        let old = builder.bind().level();
        builder.bind_mut().set_level(None);
        let mut nodes: Vec<_> = self.spawner.iter().flat_map(Spawner::nodes).collect();
        let mut erasures = Vec::new();
        if let Some(old) = old {
            nodes.extend(old.bind().nodes.folder_contents());
            if !old.bind().is_streamed() {
                let rooms: Vec<_> = old.bind().loaded_rooms().collect();
                erasures.extend(cell_steps(&rooms).map(|it| AssemblyStep::Erase(old.clone(), it)));
            }
        }
        let frees = nodes.iter().map(|it| AssemblyStep::Free(Handle::new(it)));
        self.steps = frees.chain(erasures).chain(self.steps.drain(..)).collect();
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
        discard_all(old);
        self.take_down();
    }

    fn take_down(&self) {
        discard_all(self.spawner.iter().flat_map(Spawner::nodes));
        if let Some(builder) = self.builder.get() {
            SpaceBuilder::take_down(builder);
        }
    }

    /// Takes the next step, if there is one and the builder is still there. Returns the number of
    /// cells that it changed, which cost the engine more time at the end of the frame.
    pub fn step(&mut self) -> Option<usize> {
        let mut builder = self.builder.get()?;
        if self.steps.is_empty() && RoomStreamer::of(&builder).is_none() {
            // Its streamer may have been freed on the way.
            let rooms = self.level.bind().unloaded_rooms();
            self.steps.extend(
                RoomPart::ALL
                    .into_iter()
                    .flat_map(|part| loads(part, &rooms)),
            );
        }
        match self.steps.pop_front()? {
            AssemblyStep::Free(node) => node.get().map_or((), Gd::free),
            AssemblyStep::Erase(old, rooms) => {
                let erase = |room| GeneratedLevel::erase_cells(&old, room);
                return Some(rooms.into_iter().map(erase).sum());
            }
            AssemblyStep::Swap(detached) => self.swap(detached),
            AssemblyStep::Load(part, rooms) => {
                let load = |room| self.load(part, room);
                return Some(rooms.into_iter().map(load).sum());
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
                    false => {
                        let set = Arc::clone(&self.level.bind().set);
                        add_navigation(&mut self.level, &set, region);
                    }
                }
            }
        }
        Some(0)
    }

    fn load(&self, part: RoomPart, room: RoomId) -> usize {
        let cells = GeneratedLevel::load_part(&self.level, room, part);
        let is_told = part == RoomPart::Contents && self.level.bind().is_streamed();
        let builder = self.builder.get().filter(|_| is_told);
        if let Some(streamer) = builder.and_then(|it| RoomStreamer::of(&it)) {
            RoomStreamer::announce(streamer, &self.level, room);
        }
        cells
    }

    fn swap(&mut self, detached: DetachedLevel) {
        self.take_down();
        let Some(builder) = self.builder.get().map(Gd::upcast::<Node3D>) else {
            return;
        };
        let (place, cells) = (LevelSpace::of(&builder), Arc::clone(&detached.cells));
        let spawns = self.level.bind().core.spawns().len();
        cells.bodies.warning(spawns).into_iter().for_each(warn);
        let nodes = detached.add_to(builder);
        let (doors, spawner) = (self.door_scenes.clone(), self.spawner.clone());
        let mut level = self.level.bind_mut();
        level.loaded = LoadedRooms::new(&level.core, cells, doors, spawner);
        (level.place, level.nodes) = (place, nodes);
    }
}

fn cell_steps(rooms: &[RoomId]) -> impl Iterator<Item = Vec<RoomId>> {
    rooms
        .chunks(1 + rooms.len() / MOST_CELL_STEPS)
        .map(<[_]>::to_vec)
}

fn loads(part: RoomPart, rooms: &[RoomId]) -> impl Iterator<Item = AssemblyStep> + use<> {
    let steps: Vec<_> = match part {
        RoomPart::Cells => cell_steps(rooms).collect(),
        _ => rooms.iter().map(|&room| vec![room]).collect(),
    };
    steps
        .into_iter()
        .map(move |it| AssemblyStep::Load(part, it))
}
