//! Stage 3: RoomEvolver.
//!
//! `calls` fills a whole level. `tuning` and `learning` work on single rooms.

mod calls;
mod export;
mod learning;
mod node;
mod tuning;

pub use node::RoomEvolver;
