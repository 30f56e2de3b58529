//! Undercroft's Godot classes. They read scenes into plain data, pass it to the core crate, and
//! build cells and nodes from the result.
//!
//! Each folder imports only those above it in this list.
//!
//! - `common`: small helpers.
//! - `runtime`: threads, and the time budget of a frame.
//! - `authoring`: the classes with which a designer describes rooms and encounters.
//! - `read`: from a scene or a grammar file to plain data.
//! - `style`: rooms that are made from the pieces of an art pack.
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
mod style;

use godot::prelude::*;
use godot::sys;

struct Undercroft;

/// The library's entry point.
///
/// # Safety
///
/// Godot alone calls it.
#[unsafe(no_mangle)]
unsafe extern "C" fn gdext_rust_init(
    get_proc_address: sys::GDExtensionInterfaceGetProcAddress,
    library: sys::GDExtensionClassLibraryPtr,
    initialization: *mut sys::GDExtensionInitialization,
) -> sys::GDExtensionBool {
    let get_proc_address = common::arguments::guarded(get_proc_address);
    // SAFETY: these are Godot's arguments, or behave as they do.
    unsafe { undercroft_init(get_proc_address, library, initialization) }
}

// SAFETY: only the entry point calls it.
#[gdextension(entry_symbol = undercroft_init)]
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
