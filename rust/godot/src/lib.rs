//! Undercroft's Godot classes: scenes in, plain data to the core crate, cells and nodes out.

mod convert;
mod discard;
mod evolve;
mod mission;
mod report;
mod space;
mod starter;

use godot::prelude::*;

struct Undercroft;

// SAFETY: this is the library's only entry point, and Godot alone calls it.
#[gdextension]
unsafe impl ExtensionLibrary for Undercroft {}
