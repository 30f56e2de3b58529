//! What the editor's tools and warnings need from Rust. The tools themselves are GDScript, in the
//! addon's `editor/` folder.

mod descriptions;
mod layout_failure;
mod mission_panel;
mod overlays;
mod plugin;
mod room_warnings;
mod shape_preview;
