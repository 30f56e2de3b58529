//! The addon's profiles and starter table, read from its own files.

use undercroft::encounter::SpawnEntry;
use undercroft::evolve::{Intent, Kind, Pattern, Profile};
use undercroft::space::Kit;

pub const PROFILES: [&str; 8] = [
    "profiles/ambush",
    "profiles/archers",
    "profiles/narrow",
    "profiles/trapped_corridor",
    "profiles/treasure",
    "profiles/trunk",
    "starter/lurkers",
    "starter/skirmish",
];
const ADDON: &str = "res://addons/undercroft/";

fn read(path: &str) -> String {
    let (root, path) = (env!("CARGO_MANIFEST_DIR"), path.trim_start_matches(ADDON));
    std::fs::read_to_string(format!(
        "{root}/../../godot_project/addons/undercroft/{path}"
    ))
    .unwrap()
}

fn properties(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.lines().filter_map(|line| line.split_once(" = "))
}

fn quoted(text: &str) -> impl Iterator<Item = &str> {
    text.split('"').skip(1).step_by(2)
}

/// One of [`PROFILES`].
pub fn profile(name: &str) -> Profile {
    let mut profile = Profile::default();
    for (property, value) in properties(&read(&format!("{name}.tres"))) {
        let value: f64 = value.parse().unwrap();
        match property {
            "min_objects" => profile.min_objects = value as i32,
            "max_objects" => profile.max_objects = value as i32,
            "min_enemies" => profile.set_limits(Kind::Enemy, value as i32, None),
            "max_enemies" => profile.set_limits(Kind::Enemy, 0, Some(value as i32)),
            "entrance_clearance" => profile.entrance_clearance = value,
            pattern => profile.set_weight(Pattern::named(pattern).unwrap(), value),
        }
    }
    profile
}

/// The profile that each starter room's scene names.
pub fn intents(kit: &Kit) -> Vec<Intent> {
    let of_scene = |scene: String| {
        let line = scene
            .lines()
            .find(|line| line.contains("EncounterProfile"))?;
        let path = quoted(line).find(|text| text.starts_with(ADDON))?;
        Some(profile(path.trim_end_matches(".tres")))
    };
    let scenes = kit.templates().iter().map(|room| read(&room.spec().name));
    scenes
        .map(|scene| Intent::new(of_scene(scene), Vec::new()))
        .collect()
}

/// The two ends of the straight `threat` or `reward` curve.
pub fn curve(name: &str) -> Vec<f64> {
    let text = read(&format!("starter/{name}.tres"));
    let points = text.split("Vector2(").skip(1);
    let height = |point: &str| point.split([',', ')']).nth(1).unwrap().trim().parse();
    points.map(|point| height(point).unwrap()).collect()
}

pub fn entries() -> Vec<SpawnEntry> {
    let entry = |text: &str| {
        let mut entry = SpawnEntry::new("", Kind::Enemy);
        for (property, value) in properties(text) {
            let number = || value.parse::<f64>().unwrap();
            match property {
                "id" => entry.id = quoted(value).collect(),
                "kind" => entry.kind = quoted(value).find_map(Kind::named).unwrap(),
                "patterns" => entry.patterns = quoted(value).filter_map(Pattern::named).collect(),
                "cost" => entry.cost = number(),
                "weight" => entry.weight = number(),
                "radius" => entry.radius = number(),
                "min_progress" => entry.min_progress = number(),
                "max_progress" => entry.max_progress = number(),
                "max_count" => entry.max_count = number() as usize,
                _ => {}
            }
        }
        entry
    };
    let text = read("starter/spawn_table.tres");
    text.split("[sub_resource").skip(1).map(entry).collect()
}
