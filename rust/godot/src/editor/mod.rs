//! What the editor's tools need from Rust. The tools are GDScript, in the addon's `editor/`.

mod overlays;
mod plugin;
