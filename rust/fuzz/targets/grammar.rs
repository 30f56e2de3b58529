//! A grammar file gives an error or a grammar, and that one gives an error or a mission.
#![no_main]

use undercroft::decode_text;
use undercroft::mission::Grammar;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode_text(bytes) else { return };
    Grammar::needs_its_text(&text);
    // A large mission is slow to derive, and tries no more of the reader.
    let is_small = !text.contains("extra_passes") && !text.contains("size");
    if let Some(grammar) = Grammar::parse(&text).ok().filter(|_| is_small) {
        _ = grammar.derive(0);
    }
});
