//! How well a profile is learnt from its own layouts.

use undercroft::encounter::{Example, Learnt, learn_profile};
use undercroft::evolve::{Encounter, Method, Pattern, Profile};
use undercroft::space::{Kit, Template};

use super::generated::large_room;
use super::plain::{self, Layout};
use super::rooms::{intent, profile};

pub fn layout(room: &Template, profile: &Profile, method: Method, seed: i64) -> Layout {
    let intent = intent(profile);
    let evolved = Encounter::new(room, &intent).unwrap().evolve(method, seed);
    plain::layout(&evolved.unwrap().spawns)
}

/// The starter rooms, and twelve generated ones with galleries.
pub fn rooms(kit: &Kit) -> [Vec<Template>; 2] {
    let starter = kit.templates().iter().map(|room| (**room).clone());
    let generated = (0..12).map(|seed| large_room(seed, 3));
    [starter.collect(), generated.collect()]
}

/// The rooms of 12 cells or more in which a profile's heaviest pattern can score.
pub fn suited<'a>(rooms: &'a [Template], profile: &Profile) -> Vec<&'a Template> {
    let intent = intent(profile);
    let is_suited = |room: &&Template| {
        let score = Encounter::new(room, &intent).unwrap().score(&[]).unwrap();
        let mut parts = score.patterns.iter();
        room.floor().cells().len() >= 12
            && parts.any(|part| part.full > 0.0 && profile.weight(part.pattern) == 1.0)
    };
    rooms.iter().filter(is_suited).collect()
}

/// Learns from six layouts in half of `rooms`, which `trial` chooses. Returns what was learnt, and
/// the share of the hidden profile's score that it reaches in the other half.
pub fn trial(rooms: &[&Template], hidden: &Profile, trial: usize) -> (Learnt, f64) {
    let mut rooms = rooms.to_vec();
    rooms.sort_by_cached_key(|room| {
        xxhash_rust::xxh64::xxh64(room.spec().name.as_bytes(), trial as u64)
    });
    let (seen, unseen) = rooms.split_at(rooms.len().div_ceil(2).min(6));
    let seeds = seen.iter().cycle().zip(6 * trial as i64..).take(6);
    let example = |(&room, seed)| Example::new(room, layout(room, hidden, Method::Tuned, seed));
    let learnt = learn_profile(&seeds.map(example).collect::<Vec<_>>()).unwrap();
    let intent = intent(hidden);
    let total = |profile: &Profile| {
        let mut total = 0.0;
        for room in unseen {
            let judge = Encounter::new(room, &intent).unwrap();
            let layouts = (1000..1010).map(|seed| layout(room, profile, Method::Tuned, seed));
            total += layouts.map(|l| judge.score(&l).unwrap().total).sum::<f64>();
        }
        total
    };
    let share = total(&learnt.profile) / total(hidden);
    (learnt, share)
}

/// Whether six random layouts, in rooms that `round` chooses, get a warning and no heavy weight.
pub fn is_chance_doubted(rooms: &[Template], round: usize) -> bool {
    let any = profile(&[(Pattern::Patrol, 1.0)], 3, 5);
    let rooms = suited(rooms, &any);
    let seeds = rooms.iter().cycle().skip(round).zip(6 * round as i64..);
    let example = |(&room, seed)| Example::new(room, layout(room, &any, Method::Random, seed));
    let learnt = learn_profile(&seeds.take(6).map(example).collect::<Vec<_>>()).unwrap();
    let is_light = |&pattern: &Pattern| learnt.profile.weight(pattern).abs() <= 0.2;
    Pattern::ALL.iter().all(is_light) && learnt.warnings.concat().contains("no clear pattern")
}
