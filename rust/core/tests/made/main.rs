//! Plans, the shape grammar, and levels of made rooms.

mod fuzz;
#[allow(dead_code)]
#[path = "../support/grammars.rs"]
mod grammars;
#[allow(dead_code)]
#[path = "../support/kits.rs"]
mod kits;
mod levels;
mod plans;
mod shapes;

use undercroft::style::shapes::Pieces;

const SHIPPED: [&str; 3] = ["halls", "caves", "cells"];
const ALL_PIECES: Pieces = Pieces {
    has_stairs: true,
    has_railings: true,
};

fn shipped(name: &str) -> String {
    let folder = "../../godot_project/addons/undercroft/shapes";
    let path = format!("{}/{folder}/{name}.json", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(path).unwrap()
}

/// `UNDERCROFT_FUZZ_CASES` makes a test longer.
fn cases(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("UNDERCROFT_FUZZ_CASES").map_or(usual, |cases| cases.parse().unwrap())
}
