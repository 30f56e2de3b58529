//! Small helpers that every other folder uses: converting values, adding and removing nodes safely,
//! reporting errors, and loading the starter content.

pub mod arguments;
pub mod convert;
pub mod discard;
pub mod handle;
pub mod hints;
pub mod objects;
pub mod report;
pub mod resource_stamp;
pub mod scene_stamp;
pub mod starter;
