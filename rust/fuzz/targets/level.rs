//! A saved level gives an error, or a level that can be asked things and saved again.
#![no_main]

use std::sync::{Arc, LazyLock};

use undercroft::layout::Kit;
use undercroft::level::Level;
use undercroft::room::{RoomSpec, Template};

static KIT: LazyLock<Arc<Kit>> = LazyLock::new(|| {
    let text = include_str!("../../core/tests/level/v1_rooms.json");
    let specs: Vec<RoomSpec> = serde_json::from_str(text).unwrap();
    let templates = specs
        .into_iter()
        .map(|spec| Arc::new(Template::new(spec).unwrap()));
    Arc::new(Kit::new(templates.collect()).unwrap())
});

libfuzzer_sys::fuzz_target!(|text: &str| {
    // Without its hash, a save with a changed scene is repaired, and not refused as damaged.
    for text in [text, &text.replace("\"hash\"", "\"gone\"")] {
        if let Ok(loaded) = Level::from_json(text, Arc::clone(&KIT)) {
            loaded.level.solution_route();
            let text = loaded.level.to_json_with(loaded.play);
            let again = Level::from_json(&text, Arc::clone(&KIT)).unwrap();
            assert_eq!(again.level.hash(), loaded.level.hash());
        }
    }
});
