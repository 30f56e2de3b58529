//! One run of `generate_async`, a frame at a time.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, TryRecvError};

use godot::prelude::*;
use undercroft::level::Level;
use undercroft::style::made::Draft;

use super::stages::{Stages, with_rooms};
use crate::build::{DetachedLevel, LevelCells};
use crate::common::handle::Handle;

use crate::kit::{Making, RoomSet, Styles, body_limit};
use crate::nodes::builder::{Assembly, Prepared, SpaceBuilder};
use crate::nodes::level::{GeneratedLevel, Spawner};
use crate::nodes::streamer::RoomStreamer;
use crate::runtime::frame_budget::TimeSlice;
use crate::runtime::level_search::{FoundLevel, LevelSearch};
use crate::runtime::workers::in_background;

/// The part of the progress that the search counts for.
const SEARCH_SHARE: f64 = 0.1;

const BUILDER_GONE: &str = "The SpaceBuilder was freed during generate_async. Call cancel() first.";

/// Tells the worker thread to stop when this is dropped.
struct CancelOnDrop(Arc<AtomicBool>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.store(false, Ordering::Relaxed);
    }
}

type Found = (FoundLevel, LevelCells);

/// What a worker thread has got to.
enum Answer {
    /// Some rooms must get their pieces before the search can go on.
    Drafted(Box<(LevelSearch, Draft)>),
    Found(Box<Found>),
}

/// The builder that gets the level, and the spawner that makes its spawns.
#[derive(Clone)]
struct Destination {
    builder: Handle<SpaceBuilder>,
    spawner: Spawner,
}

enum Phase {
    /// Reading room scenes, from this slot on.
    Reading(usize),
    Searching {
        answer: Receiver<Result<Answer, String>>,
        rooms: Arc<RoomSet>,
        styles: Option<Styles>,
        destination: Destination,
        _cancel: CancelOnDrop,
    },
    Making {
        making: Box<Making>,
        drafted: Option<Box<(LevelSearch, Draft)>>,
        destination: Destination,
    },
    Building {
        assembly: Box<Assembly>,
        destination: Destination,
        previous: Option<Gd<GeneratedLevel>>,
    },
    /// The job failed in the call that began it. The failure is reported a frame later, so that
    /// `await` can receive it.
    Failed(String),
}

pub struct Job {
    seed: i64,
    phase: Phase,
}

impl Job {
    /// Starts the search at once if the rooms can be read within `slice`.
    pub fn begin(generator: &Gd<Node>, seed: i64, slice: &TimeSlice) -> Self {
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

    /// Works until `slice` is used up, and always takes at least one step. Returns the level once
    /// it is complete.
    pub fn advance(
        &mut self,
        generator: &Gd<Node>,
        slice: &mut TimeSlice,
    ) -> Result<Option<Gd<GeneratedLevel>>, String> {
        match &mut self.phase {
            Phase::Failed(message) => return Err(std::mem::take(message)),
            Phase::Reading(next) => self.phase = read(generator, self.seed, *next, slice)?,
            Phase::Searching {
                answer,
                rooms,
                styles,
                destination,
                ..
            } => match answer.try_recv() {
                Ok(answer) => {
                    let (rooms, destination) = (Arc::clone(rooms), destination.clone());
                    self.phase = match answer? {
                        Answer::Found(found) => build(*found, rooms, destination)?,
                        Answer::Drafted(drafted) => Phase::Making {
                            making: Box::new(Making::new(
                                styles.take().unwrap_or_default(),
                                rooms,
                                &drafted.1.made,
                            )),
                            drafted: Some(drafted),
                            destination,
                        },
                    };
                }
                Err(TryRecvError::Empty) => {}
                Err(TryRecvError::Disconnected) => {
                    return Err(
                        "The thread of generate_async stopped before it found a level. Call \
                         generate() instead."
                            .to_owned(),
                    );
                }
            },
            Phase::Making {
                making,
                drafted,
                destination,
            } => {
                if let Some(rooms) = making.advance(|| slice.has_time())?
                    && let Some(drafted) = drafted.take()
                {
                    let (search, draft) = (with_rooms(drafted.0, &rooms)?, Some(drafted.1));
                    self.phase =
                        search_on(search, draft, self.seed, (rooms, None), destination.clone())?;
                }
            }
            Phase::Building {
                assembly,
                destination,
                ..
            } => loop {
                match assembly.step() {
                    Some(cells) => slice.charge(cells),
                    None if destination.builder.get().is_none() => {
                        return Err(BUILDER_GONE.to_owned());
                    }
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

    /// Stops the job. With `restores`, a previous level that was partly removed is built again.
    pub fn stop(self, restores: bool) {
        let Phase::Building {
            assembly,
            destination,
            previous,
        } = self.phase
        else {
            return;
        };
        assembly.abandon();
        if let (Some(builder), Some(level), true) = (destination.builder.get(), previous, restores)
            && let Ok(assembly) = Assembly::new(
                &builder,
                Some(destination.spawner),
                level,
                Prepared::default(),
            )
        {
            assembly.finish();
        }
    }
}

fn read(generator: &Gd<Node>, seed: i64, next: usize, slice: &TimeSlice) -> Result<Phase, String> {
    let stages = Stages::of(generator)?;
    let unread = stages.builder.bind().read_ahead(next, || slice.has_time());
    if let Some(next) = unread {
        return Ok(Phase::Reading(next));
    }
    let (search, rooms, styles) = stages.search(None)?;
    let destination = Destination {
        builder: Handle::new(&stages.builder),
        spawner: stages.evolver.bind().spawner()?,
    };
    search_on(search, None, seed, (rooms, Some(styles)), destination)
}

/// Starts a worker thread. With a `draft`, whose made rooms are among `rooms`, it only fills it.
fn search_on(
    search: LevelSearch,
    draft: Option<Draft>,
    seed: i64,
    (rooms, styles): (Arc<RoomSet>, Option<Styles>),
    destination: Destination,
) -> Result<Phase, String> {
    let builder = destination.builder.get().ok_or(BUILDER_GONE)?;
    let (is_streamed, limit) = (RoomStreamer::of(&builder).is_some(), body_limit());
    let palette = Arc::clone(&rooms.palette);
    let is_wanted = Arc::new(AtomicBool::new(true));
    let cancel = CancelOnDrop(Arc::clone(&is_wanted));
    let answer = in_background(move || {
        let draft = match draft {
            Some(draft) => draft,
            None => match search.lay_out(seed, || !is_wanted.load(Ordering::Relaxed))? {
                draft if draft.made.is_empty() => draft,
                draft => return Ok(Answer::Drafted(Box::new((search, draft)))),
            },
        };
        let prepare = |level: &Level| {
            // The first query builds the level's indexes, which would be too slow for a frame.
            level.neighbours(level.start());
            LevelCells::new(level, &palette, is_streamed, limit)
        };
        let found = search.fill_rooms(search.level(draft, seed)?, prepare)?;
        Ok(Answer::Found(Box::new(found)))
    });
    Ok(Phase::Searching {
        answer,
        rooms,
        styles,
        destination,
        _cancel: cancel,
    })
}

fn build(
    (found, cells): Found,
    rooms: Arc<RoomSet>,
    destination: Destination,
) -> Result<Phase, String> {
    let builder = destination.builder.get().ok_or(BUILDER_GONE)?;
    let previous = builder.bind().level();
    let (level, mesh) = found.accept();
    let detached = Some(DetachedLevel::new(&rooms, cells));
    let (level, spawner) = (
        GeneratedLevel::create(level, rooms),
        destination.spawner.clone(),
    );
    let mut assembly = Assembly::new(&builder, Some(spawner), level, Prepared { detached, mesh })?;
    assembly.spread();
    Ok(Phase::Building {
        assembly: Box::new(assembly),
        destination,
        previous,
    })
}
