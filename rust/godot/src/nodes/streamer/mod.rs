//! RoomStreamer, which keeps only the rooms near the players in the scene.
//!
//! `load_planner` decides which rooms to load. `culling`, `looks` and `lights` hide what no camera
//! sees. The code that runs them in each frame is in `generator/streaming.rs`.

mod contents;
mod culling;
mod lights;
mod load_planner;
mod looks;
mod node;
mod opacity;

pub use load_planner::RoomChange;
pub use node::RoomStreamer;
