//! Threads and frames.
//!
//! `workers` owns the threads. `deriver` and `level_search` are the plain data that those threads
//! work on. `frame_budget` decides how much work the main thread does in one frame.

pub mod deriver;
pub mod frame_budget;
pub mod level_search;
pub mod workers;
