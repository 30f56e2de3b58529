//! One run of `generate_async`, a frame at a time.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, TryRecvError};

use godot::prelude::*;
use undercroft::level::Level;

use super::pace::Slice;
use super::search::{Found, Search};
use super::stages::Stages;
use crate::build::body_limit;
use crate::handle::Handle;
use crate::level::{Assembly, Batches, GeneratedLevel, Populace, Work};
use crate::space::{RoomSet, SpaceBuilder};
use crate::stream::RoomStreamer;
use crate::workers::in_background;

/// The share of the progress that the search stands for.
const SEARCH_SHARE: f64 = 0.1;

const BUILDER_GONE: &str = "The SpaceBuilder was freed during generate_async. Call cancel() first.";

/// Tells the worker to stop when nobody waits for it any more.
struct Interest(Arc<AtomicBool>);

impl Drop for Interest {
    fn drop(&mut self) {
        self.0.store(false, Ordering::Relaxed);
    }
}

/// The new level, the old level's cells, and the new one's unless it is streamed.
type Answer = Result<(Found, Batches, Option<Batches>), String>;

/// Where the level is to go.
#[derive(Clone)]
struct Site {
    builder: Handle<SpaceBuilder>,
    populace: Populace,
}

enum Phase {
    /// Reading room scenes, from this slot on.
    Reading(usize),
    Searching {
        answer: Receiver<Answer>,
        rooms: Arc<RoomSet>,
        site: Site,
        _interest: Interest,
    },
    Building {
        assembly: Box<Assembly>,
        site: Site,
        previous: Option<Gd<GeneratedLevel>>,
    },
    /// It failed in the call that began it. That is told a frame later, when `await` can hear it.
    Failed(String),
}

pub struct Job {
    seed: i64,
    phase: Phase,
}

impl Job {
    /// Starts the search at once if the rooms can be read within `slice`.
    pub fn begin(generator: &Gd<Node>, seed: i64, slice: &Slice) -> Self {
        let phase = read(generator, seed, 0, slice).unwrap_or_else(Phase::Failed);
        Self { seed, phase }
    }

    pub fn progress(&self) -> f64 {
        match &self.phase {
            Phase::Building { assembly, .. } => {
                SEARCH_SHARE + (1.0 - SEARCH_SHARE) * assembly.progress()
            }
            _ => 0.0,
        }
    }

    /// Works while `slice` lasts, and for one step at least. Returns the level once it is whole.
    pub fn advance(
        &mut self,
        generator: &Gd<Node>,
        slice: &mut Slice,
    ) -> Result<Option<Gd<GeneratedLevel>>, String> {
        match &mut self.phase {
            Phase::Failed(message) => return Err(std::mem::take(message)),
            Phase::Reading(next) => self.phase = read(generator, self.seed, *next, slice)?,
            Phase::Searching {
                answer,
                rooms,
                site,
                ..
            } => match answer.try_recv() {
                Ok(answer) => self.phase = build(answer, Arc::clone(rooms), site.clone())?,
                Err(TryRecvError::Empty) => {}
                Err(TryRecvError::Disconnected) => {
                    return Err("The search's thread stopped early. Try generate().".to_owned());
                }
            },
            Phase::Building { assembly, site, .. } => loop {
                match assembly.step() {
                    Some(Work::Cells(count)) => slice.charge(count),
                    Some(Work::Nodes) => {}
                    None if site.builder.get().is_none() => return Err(BUILDER_GONE.to_owned()),
                    None => return Ok(Some(assembly.level().clone())),
                }
                // The end has a frame of its own: it frees the old level's data, and runs handlers.
                if !slice.has_time() || assembly.is_done() {
                    break;
                }
            },
        }
        Ok(None)
    }

    /// Stops. If the previous level has begun to come down, it goes up again if `restores`.
    pub fn stop(self, restores: bool) {
        let Phase::Building {
            assembly,
            site,
            previous,
        } = self.phase
        else {
            return;
        };
        assembly.abandon();
        if let (Some(builder), Some(level), true) = (site.builder.get(), previous, restores)
            && let Ok(assembly) = Assembly::new(&builder, Some(site.populace), level)
        {
            assembly.finish();
        }
    }
}

fn read(generator: &Gd<Node>, seed: i64, next: usize, slice: &Slice) -> Result<Phase, String> {
    let stages = Stages::of(generator)?;
    let unread = stages.builder.bind().read_ahead(next, || slice.has_time());
    if let Some(next) = unread {
        return Ok(Phase::Reading(next));
    }
    let (search, rooms) = Search::gather(&stages, None)?;
    let site = Site {
        builder: Handle::new(&stages.builder),
        populace: Populace::of(&stages.evolver)?,
    };
    let (is_whole, limit) = (RoomStreamer::of(&stages.builder).is_none(), body_limit());
    let standing = stages.builder.bind().level();
    let standing = standing.filter(|it| !it.bind().is_streamed()).map(|level| {
        let level = level.bind();
        (level.core().clone(), Arc::clone(&level.room_set().palette))
    });
    let palette = Arc::clone(&rooms.palette);
    let is_wanted = Arc::new(AtomicBool::new(true));
    let interest = Interest(Arc::clone(&is_wanted));
    let answer = in_background(move || {
        let level = search.lay_out(seed, || !is_wanted.load(Ordering::Relaxed))?;
        let prepare = |level: &Level| {
            // The first query builds the level's indexes, which would be too slow for a frame.
            level.neighbours(level.start());
            is_whole.then(|| Batches::new(level, &palette, limit))
        };
        let (found, new) = search.furnish(level, prepare)?;
        let old = standing.map(|(level, palette)| Batches::new(&level, &palette, None));
        Ok((found, old.unwrap_or_default(), new))
    });
    Ok(Phase::Searching {
        answer,
        rooms,
        site,
        _interest: interest,
    })
}

fn build(answer: Answer, rooms: Arc<RoomSet>, site: Site) -> Result<Phase, String> {
    let (found, old, new) = answer?;
    let builder = site.builder.get().ok_or(BUILDER_GONE)?;
    let previous = builder.bind().level();
    let (level, mesh) = found.accept();
    let level = GeneratedLevel::create(level, rooms);
    let mut assembly = Assembly::new(&builder, Some(site.populace.clone()), level)?.with_mesh(mesh);
    assembly.spread(old, new);
    Ok(Phase::Building {
        assembly: Box::new(assembly),
        site,
        previous,
    })
}
