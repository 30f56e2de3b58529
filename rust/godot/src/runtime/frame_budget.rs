//! Deciding how much work fits in a frame.
//!
//! A GridMap builds the meshes and collision of changed cells later in the frame, at several times
//! the cost of setting them. That time counts too, so it is measured and reserved in advance. The
//! time is checked between steps, so one step can go over the budget.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use godot::prelude::*;

/// The engine's time for one cell, until it has been measured. It is high on purpose.
const FIRST_GUESS: Duration = Duration::from_micros(25);

/// Gives out the time of each frame. It remembers what the engine has recently spent on one changed
/// cell.
#[derive(Clone)]
pub struct FrameBudget(Arc<Mutex<Duration>>);

impl Default for FrameBudget {
    fn default() -> Self {
        Self(Arc::new(Mutex::new(FIRST_GUESS)))
    }
}

/// The time that one frame may use.
pub struct TimeSlice {
    frame_budget: FrameBudget,
    deadline: Instant,
    per_cell: Duration,
    cells: u32,
    engine_began: Arc<Mutex<Instant>>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn defer(mut work: impl FnMut() + 'static) {
    Callable::from_fn("pace", move |_| work()).call_deferred(&[]);
}

impl FrameBudget {
    pub fn slice(&self, budget: Duration) -> TimeSlice {
        let engine_began = Arc::new(Mutex::new(Instant::now()));
        let began = Arc::clone(&engine_began);
        // Deferred calls run in order, so the GridMaps' own fall between this and the one in `end`.
        defer(move || *lock(&began) = Instant::now());
        TimeSlice {
            frame_budget: self.clone(),
            deadline: Instant::now() + budget,
            per_cell: *lock(&self.0),
            cells: 0,
            engine_began,
        }
    }
}

impl TimeSlice {
    pub fn charge(&mut self, cells: usize) {
        self.cells += cells as u32;
    }

    pub fn has_time(&self) -> bool {
        Instant::now() + self.per_cell * self.cells < self.deadline
    }

    pub fn end(self) {
        if self.cells > 0 {
            defer(move || {
                let measured = lock(&self.engine_began).elapsed() / self.cells;
                // Quick to slow down and slow to speed up, since layers differ in cost.
                let mut cost = lock(&self.frame_budget.0);
                *cost = measured.min(*cost * 3).max((*cost * 7 + measured) / 8);
            });
        }
    }
}
