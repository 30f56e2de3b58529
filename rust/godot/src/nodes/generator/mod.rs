//! UndercroftGenerator, which runs all three stages.
//!
//! `stages` finds them. `calls` has the methods that finish at once. `frames` and `job` spread the
//! same work over many frames, and `streaming` runs a RoomStreamer.

mod calls;
mod frames;
mod job;
mod load;
mod node;
mod replication;
mod stages;
mod streaming;

pub use node::UndercroftGenerator;
pub use stages::Stages;
