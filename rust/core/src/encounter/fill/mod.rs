mod evolver;
mod level;

pub(crate) use evolver::to_level;
pub use evolver::{Evolved, Evolver};
