//! A shape file gives an error or a shape grammar, and that one grows rooms.
#![no_main]

use undercroft::decode_text;
use undercroft::style::shapes::{Pieces, Shapes};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode_text(bytes) else { return };
    let pieces = Pieces {
        has_stairs: true,
        has_railings: true,
    };
    if let Ok(shapes) = Shapes::parse(&text) {
        shapes.sample("normal", pieces, 0);
    }
});
