//! Undercroft's Godot classes. They read scenes into plain data, pass it to the core crate, and
//! build cells and nodes from the result.
//!
//! Each folder imports only those above it in this list.
//!
//! - `common`: small helpers.
//! - `runtime`: threads, and the time budget of a frame.
//! - `authoring`: the classes with which a designer describes rooms and encounters.
//! - `read`: from a scene or a grammar file to plain data.
//! - `kit`: the rooms that were read, checked and cached.
//! - `build`: from plain data to GridMaps and nodes.
//! - `nodes`: the classes that generate a level, and the level that a game gets.
//! - `editor`: what the editor's tools ask for.
//! - `side_view`: the platformer generators, in the same steps.

mod authoring;
mod build;
mod common;
mod editor;
mod kit;
mod nodes;
mod read;
mod runtime;
mod side_view;

use godot::prelude::*;

struct Undercroft;

// SAFETY: this is the library's only entry point, and Godot alone calls it.
#[gdextension]
unsafe impl ExtensionLibrary for Undercroft {
    fn on_stage_init(stage: InitStage) {
        if stage == InitStage::Scene {
            read::register_loader();
        }
    }

    fn on_stage_deinit(stage: InitStage) {
        if stage == InitStage::Scene {
            runtime::workers::join_all();
            read::unregister_loader();
        }
    }
}
