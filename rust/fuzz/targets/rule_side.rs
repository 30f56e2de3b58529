//! One side of a rule gives an error, or a pattern whose edges join its own nodes.
#![no_main]

use undercroft::mission::Pattern;

libfuzzer_sys::fuzz_target!(|text: &str| {
    match Pattern::parse(text) {
        Ok(side) => {
            let count = side.nodes.len();
            assert!(side.edges.iter().all(|edge| edge.0.max(edge.1) < count));
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
