//! The starter kit and the block-wall test kit, as Godot reads them from their scenes.

use std::sync::Arc;

use undercroft::space::{Kit, KitError, RoomSpec, Template};

/// The rooms of `starter` or `block`.
pub fn specs(name: &str) -> Vec<RoomSpec> {
    let path = format!("{}/tests/kits/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

pub fn checked(specs: Vec<RoomSpec>) -> Result<Kit, KitError> {
    let templates = specs
        .into_iter()
        .map(|spec| Template::new(spec).map(Arc::new));
    Kit::new(templates.collect::<Result<_, _>>()?)
}

pub fn named(name: &str) -> Kit {
    checked(specs(name)).unwrap_or_else(|error| panic!("{error}"))
}
