//! The node that runs all three stages.

mod calls;
mod frames;
mod job;
mod node;
mod pace;
mod search;
mod stages;

pub use node::UndercroftGenerator;
pub use pace::Pace;
pub use stages::{Stages, children};
