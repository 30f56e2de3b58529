//! Undercroft's Godot classes: scenes in, plain data to the core crate, cells and nodes out.

mod build;
mod convert;
mod discard;
mod editor;
mod evolve;
mod generator;
mod handle;
mod level;
mod mission;
mod names;
mod read;
mod report;
mod scene_stamp;
mod side_view;
mod space;
mod starter;
mod stream;
mod survey;
mod workers;

use godot::prelude::*;

struct Undercroft;

// SAFETY: this is the library's only entry point, and Godot alone calls it.
#[gdextension]
unsafe impl ExtensionLibrary for Undercroft {
    fn on_stage_init(stage: InitStage) {
        if stage == InitStage::Scene {
            mission::register_loader();
        }
    }

    fn on_stage_deinit(stage: InitStage) {
        if stage == InitStage::Scene {
            workers::join_all();
            mission::unregister_loader();
        }
    }
}
