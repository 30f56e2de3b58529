//! The platformer generators: from scenes to TileMapLayers and spawns.
//!
//! Each part imports only those before it in this order: `convert`, `authoring`, `read`, `level`,
//! `build`, `generators`, `editor`.

mod authoring;
mod build;
mod convert;
mod editor;
mod generators;
mod level;
mod read;
