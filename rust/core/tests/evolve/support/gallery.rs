//! The pictures of docs/reference/patterns.md.

use std::path::{Path, PathBuf};

use undercroft::evolve::{Encounter, Method, Pattern};

use super::rooms::{intent, profile, room};

/// An alcove by the entrance, an open hall, a gallery, and a narrow way out.
const ROOM: &str = "11111--X- 11111--.- ^....--.- ......... ......... ......... -..#..... \
                    ...#..--- ..-#..--- ----E----";

/// Each picture's file and what it should hold: the best layout, and a heat map of 200 runs.
pub fn pictures() -> Vec<(PathBuf, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/images/patterns");
    let room = room("gallery", ROOM);
    let draw = |&pattern: &Pattern| {
        let most = if pattern == Pattern::Patrol { 1 } else { 4 };
        let mut profile = profile(&[(pattern, 1.0)], most, most);
        let varied = intent(&profile);
        profile.variety = 0.0;
        let exact = intent(&profile);
        let [encounter, best] =
            [&varied, &exact].map(|intent| Encounter::new(&room, intent).unwrap());
        let spawns = best.evolve(Method::Tuned, 1).unwrap().spawns;
        let heat = encounter.heat_map(Method::Tuned, 200, 0).unwrap();
        let file = |ending| folder.join(format!("{}{ending}.svg", pattern.name()));
        [
            (file(""), encounter.draw(&spawns)),
            (file("_heat"), encounter.draw_heat(&heat)),
        ]
    };
    Pattern::ALL.iter().flat_map(draw).collect()
}
