//! The doorways that still need a room behind them, and which of them comes next.

use crate::layout::kit::Socket;
use crate::layout::parts::RoomId;
use crate::layout::plan::{Job, JobKind};
use crate::region::Region;

#[derive(Clone, Copy, Debug)]
pub(super) struct Task {
    pub job: Job,
    pub doorway: (RoomId, usize),
    pub socket: Socket,
    /// Kept clear until the task's turn comes.
    pub lane: Region,
    /// The number of the move that made this task.
    pub origin: usize,
}

/// The position of the task to do next.
///
/// The smallest branch goes first, so few tasks wait at any time and the large ones, which wait
/// longest, hold the longest lanes.
pub(super) fn next(tasks: &[Task]) -> Option<usize> {
    let urgency = |task: &Task| {
        (
            task.job.kind != JobKind::Reserve,
            task.job.branch_size.rooms,
        )
    };
    (0..tasks.len())
        .rev()
        .min_by_key(|&index| urgency(&tasks[index]))
}

/// The length of lane that gives a branch of `size` rooms a way out past smaller ones.
pub(super) fn lane_length(span: i32, size: u32) -> i32 {
    (f64::from(span) * f64::from(size).sqrt()) as i32 + 1
}
