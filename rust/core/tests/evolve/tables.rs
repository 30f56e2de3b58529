//! One room with a spawn table, and the entrance's clearance.

use undercroft::encounter::{SpawnEntry, SpawnTable};
use undercroft::evolve::Kind::{Enemy, Trap, Treasure};
use undercroft::evolve::{Encounter, Evolved, Method, Pattern, Profile, Spawn};
use undercroft::space::Template;

use crate::support::generated::small_room;
use crate::support::plain;
use crate::support::rooms::{hall, intent, profile, room};
use crate::support::shipped;
use crate::support::tables::{Rules, entry};
use crate::{at, evolve, kits};

const METHODS: [Method; 3] = [
    Method::Tuned,
    Method::Random,
    Method::Thesis { population: 4 },
];

fn table(entries: &[SpawnEntry], threat: f64) -> SpawnTable {
    SpawnTable::new(entries.to_vec(), vec![threat], Vec::new()).unwrap()
}

fn runs(room: &Template, profile: &Profile, table: &SpawnTable, count: i64) -> Vec<Evolved> {
    let intent = intent(profile);
    let encounter = Encounter::new(room, &intent).unwrap().with_table(table);
    let run = |seed| encounter.evolve(Method::Tuned, seed).unwrap();
    (0..count).map(run).collect()
}

fn of_variant<'a>(runs: &'a [Evolved], id: &str) -> Vec<&'a Spawn> {
    let spawns = runs.iter().flat_map(|run| &run.spawns);
    spawns
        .filter(|s| s.variant.as_deref() == Some(id))
        .collect()
}

fn patrol(min: i32, max: i32) -> Profile {
    profile(&[(Pattern::Patrol, 1.0)], min, max)
}

#[test]
fn without_variety_the_search_finds_the_optimum_that_the_table_allows() {
    let mut tried = 0;
    for seed in 0..36 {
        let (room, mut profile) = small_room(seed, seed % 2 == 1);
        (profile.variety, profile.max_objects) = (0.0, profile.max_objects.min(4));
        profile.min_objects = profile.min_objects.min(2);
        if let Some(hits) = Rules::any(seed, &profile).optimal_runs(&room, &profile, 20) {
            assert!(hits >= 19, "room {seed}: {hits}");
            tried += 1;
        }
    }
    assert!(tried >= 25, "{tried}");
}

#[test]
fn no_method_breaks_a_budget_a_count_or_the_room() {
    for seed in 0..300 {
        let (room, mut profile) = small_room(seed, seed % 2 == 1);
        profile.entrance_clearance = (seed % 4) as f64;
        let rules = Rules::any(seed, &profile);
        let (table, intent) = (rules.table(), intent(&profile));
        let encounter = Encounter::new(&room, &intent).unwrap().with_table(&table);
        for method in METHODS {
            let evolved = encounter.evolve(method, seed as i64).unwrap();
            let (spawns, mut left) = (&evolved.spawns, rules.budgets(0.5));
            for spawn in spawns {
                let entry = rules.entry_of(spawn);
                left[usize::from(entry.kind == Treasure)] -= entry.cost;
                let alike = spawns.iter().filter(|s| s.variant == spawn.variant);
                assert!(entry.max_count == 0 || alike.count() <= entry.max_count);
                for other in spawns.iter().filter(|other| other.cell != spawn.cell) {
                    let reach = entry.radius + rules.entry_of(other).radius;
                    assert!(plain::straight(spawn.cell, other.cell) >= reach, "{seed}");
                }
            }
            let layout = plain::layout(spawns);
            assert!(left[0] >= 0.0 && left[1] >= 0.0, "{seed}: {left:?}");
            assert!(plain::is_open(&room, &layout), "{seed}");
            let is_told = !evolved.warnings.is_empty() || method == METHODS[2];
            assert!(encounter.allows(&layout) || is_told, "{seed}: {layout:?}");
        }
    }
}

#[test]
fn archers_take_the_gallery_and_nothing_else() {
    let room = room("gallery", "11111 ^...^ ..... X.... ..E..");
    let profile = profile(&[(Pattern::HighGround, 1.0), (Pattern::Block, 1.0)], 0, 4);
    let mut archer = entry("archer", Enemy, 1.0);
    archer.patterns = vec![Pattern::HighGround];
    let table = table(&[archer, entry("guard", Enemy, 1.0)], 4.0);
    let runs = runs(&room, &profile, &table, 100);
    let (archers, guards) = (of_variant(&runs, "archer"), of_variant(&runs, "guard"));
    let is_posted = |s: &&Spawn| s.cell.y == 1 && s.pattern == Some(Pattern::HighGround);
    assert!(archers.iter().all(is_posted));
    assert!(archers.len() > 2 * guards.iter().filter(|s| s.cell.y == 1).count());
    assert!(guards.iter().filter(|s| s.cell.y == 0).count() >= 100);
}

#[test]
fn an_ogre_stands_only_where_it_fits_and_takes_the_place_of_rats() {
    let room = room(
        "yard",
        "--X---- --.---- --.---- --..... --..... --..... --E----",
    );
    let mut ogre = entry("ogre", Enemy, 4.0);
    ogre.radius = 1.4;
    let table = table(&[entry("rat", Enemy, 1.0), ogre], 6.0);
    let runs = runs(&room, &patrol(0, 6), &table, 100);
    let ogres = of_variant(&runs, "ogre");
    assert!((30..100).contains(&ogres.len()), "{}", ogres.len());
    assert!(
        ogres
            .iter()
            .all(|s| s.cell.z == 4 && (3..=5).contains(&s.cell.x))
    );
    assert_eq!(of_variant(&runs, "rat").len() + 4 * ogres.len(), 600);
}

#[test]
fn entries_are_chosen_in_proportion_to_their_weights() {
    let mut entries = ["often", "seldom", "never"].map(|id| entry(id, Enemy, 1.0));
    (entries[0].weight, entries[2].weight) = (3.0, 0.0);
    for threat in [vec![], vec![4.0]] {
        let table = SpawnTable::new(entries.to_vec(), threat, Vec::new()).unwrap();
        let runs = runs(&hall(7, 7), &patrol(0, 4), &table, 250);
        let counts = entries.each_ref().map(|e| of_variant(&runs, &e.id).len());
        assert!(counts[0].abs_diff(750) < 50, "{counts:?}");
        assert_eq!((counts[0] + counts[1], counts[2]), (1000, 0));
    }
}

#[test]
fn fractions_add_up_exactly_and_free_entries_stop_at_the_maximum() {
    for (cost, threat, count) in [(0.1, 0.3, 3), (0.19, 0.57, 3), (0.0, 0.0, 9), (0.0, 5.0, 9)] {
        let table = table(&[entry("rat", Enemy, cost)], threat);
        let runs = runs(&hall(7, 7), &patrol(0, 9), &table, 1);
        assert_eq!(runs[0].spawns.len(), count, "{cost} of {threat}");
    }
}

#[track_caller]
fn assert_warns(profile: &Profile, table: &SpawnTable, spawns: usize, parts: &[&str]) {
    let evolved = runs(&hall(5, 5), profile, table, 1).remove(0);
    assert_eq!(evolved.spawns.len(), spawns, "{evolved:?}");
    assert_eq!(evolved.warnings.len(), parts.len(), "{evolved:?}");
    for (warning, part) in evolved.warnings.iter().zip(parts) {
        assert!(warning.contains(part), "{warning}");
    }
}

#[test]
fn a_minimum_gives_way_to_the_budget_and_is_not_met_with_chests() {
    let entries = [entry("orc", Enemy, 2.0), entry("chest", Treasure, 1.0)];
    let short = "Room \"hall\": it gets fewer objects than its profile's minimum, as its budget";
    assert_warns(&patrol(4, 5), &table(&entries, 5.0), 2, &[short]);
    let mut by_kind = patrol(0, 5);
    by_kind.set_limits(Enemy, 4, None);
    assert_warns(&by_kind, &table(&entries, 5.0), 2, &[short]);
}

#[test]
fn a_table_that_cannot_fill_a_room_says_why() {
    let orc = || entry("orc", Enemy, 2.0);
    let poor = [
        "cheapest enemy, \"orc\" at 2",
        "\"orc\": its cost, 2, is above",
    ];
    assert_warns(&patrol(0, 5), &table(&[orc()], 1.0), 0, &poor);
    assert_warns(&patrol(0, 1), &table(&[orc()], 9.0), 1, &["max_objects"]);
    let spikes = table(&[entry("spikes", Trap, 1.0)], 4.0);
    assert_warns(&patrol(0, 5), &spikes, 0, &["asks for enemies"]);
    assert_warns(
        &patrol(0, 5),
        &table(&[], 4.0),
        0,
        &["has none", "no entries"],
    );
    let [mut giant, mut late, mut odd] = [(); 3].map(|()| orc());
    (giant.radius, late.min_progress, odd.patterns) = (9.0, 0.9, vec![Pattern::Trap]);
    assert_warns(&patrol(0, 5), &table(&[giant], 4.0), 0, &["smaller radius"]);
    assert_warns(&patrol(1, 5), &table(&[late], 4.0), 0, &["min_progress"]);
    let unsuited = [
        "can stand in it",
        "\"orc\": no enemy can serve the pattern trap",
    ];
    assert_warns(&patrol(0, 5), &table(&[odd], 4.0), 0, &unsuited);
}

#[test]
fn a_bad_entry_or_curve_is_refused_by_name() {
    let refusal = |change: &dyn Fn(&mut SpawnEntry)| {
        let mut entries = vec![entry("rat", Enemy, 1.0), entry("orc", Enemy, 1.0)];
        change(&mut entries[1]);
        let error = SpawnTable::new(entries, Vec::new(), Vec::new()).unwrap_err();
        error.to_string()
    };
    for bad in [-1.0, f64::NAN, f64::INFINITY, 2e6] {
        let named = |setting| format!("Spawn entry \"orc\": its {setting} is {bad}.");
        assert!(refusal(&|e| e.cost = bad).starts_with(&named("cost")));
        assert!(refusal(&|e| e.weight = bad).starts_with(&named("weight")));
        assert!(refusal(&|e| e.radius = bad).starts_with(&named("radius")));
        assert!(refusal(&|e| e.max_progress = bad).starts_with(&named("max_progress")));
        let error = SpawnTable::new(Vec::new(), Vec::new(), vec![1.0, bad]).unwrap_err();
        assert!(error.to_string().starts_with("The reward curve reaches"));
    }
    assert!(refusal(&|e| e.id = " rat ".into()).contains("\"rat\": its id is repeated"));
    assert!(refusal(&|e| e.id = " ".into()).contains("Entry 1 of the spawn table has no id"));
    let crossed = refusal(&|e| (e.min_progress, e.max_progress) = (0.6, 0.4));
    assert!(crossed.contains("min_progress (0.6) is above"));
}

#[test]
fn no_enemy_stands_or_patrols_within_the_entrance_clearance() {
    let (hall, door) = (hall(9, 9), at(4, 8));
    let mut profile = profile(&[(Pattern::Patrol, 1.0), (Pattern::Trap, 1.0)], 12, 12);
    profile.entrance_clearance = 4.0;
    let intent = intent(&profile);
    let encounter = Encounter::new(&hall, &intent).unwrap();
    let (mut nearest, mut nearest_trap) = (f64::MAX, f64::MAX);
    for (method, seed) in METHODS.into_iter().cycle().zip(0..60) {
        for spawn in encounter.evolve(method, seed).unwrap().spawns {
            let cells = spawn.waypoints.iter().chain([&spawn.cell]);
            let own = cells.fold(f64::MAX, |least, &c| least.min(plain::straight(c, door)));
            match &spawn.kind[..] {
                "enemy" => nearest = nearest.min(own),
                _ => nearest_trap = nearest_trap.min(own),
            }
        }
    }
    assert_eq!((nearest, nearest_trap), (4.0, 1.0));
    assert!(!encounter.allows(&[(at(4, 5), Enemy)]));
}

#[test]
fn a_clearance_that_covers_the_room_is_named() {
    let mut profile = profile(&[(Pattern::Support, 1.0)], 2, 4);
    profile.entrance_clearance = 50.0;
    let orcs = table(&[entry("orc", Enemy, 1.0)], 4.0);
    assert_warns(&profile, &orcs, 0, &["entrance_clearance of 50 m"]);
}

#[test]
fn the_starter_profiles_leave_room_to_step_in() {
    let kit = kits::named("starter");
    for (room, intent) in kit.templates().iter().zip(shipped::intents(&kit)) {
        let Some(profile) = &intent.profile else {
            continue;
        };
        let (name, door) = (&room.spec().name, room.entrance().unwrap_or(0));
        let least = if name.contains("colonnade") { 2.0 } else { 1.0 };
        let spawns = (0..30).flat_map(|seed| evolve(room, profile, seed));
        let enemies: Vec<Spawn> = spawns.filter(|spawn| spawn.kind == "enemy").collect();
        let away = |spawn: &Spawn| plain::straight(spawn.cell, room.doorways()[door].cell);
        assert!(
            !enemies.is_empty() && enemies.iter().all(|s| away(s) > least),
            "{name}"
        );
        let evolved = Encounter::new(room, &intent)
            .unwrap()
            .evolve(Method::Tuned, 0);
        assert_eq!(evolved.unwrap().warnings, [""; 0]);
    }
}

#[test]
fn an_ambush_with_almost_no_cover_is_named() {
    let room = room(
        "ledge",
        "###E### #.....# #--.--# #--.--# #--.--# #--...X #######",
    );
    let mut spec = room.spec().clone();
    spec.cell_size = [2.0; 3];
    let room = Template::new(spec).unwrap();
    let intent = intent(&shipped::profile("profiles/ambush"));
    let evolved = Encounter::new(&room, &intent)
        .unwrap()
        .evolve(Method::Tuned, 0);
    let warnings = evolved.unwrap().warnings.concat();
    assert!(warnings.contains("ambush scores in only") && warnings.contains("more cover"));
}

#[test]
fn a_great_hall_takes_a_crowd_of_large_creatures() {
    let mut ogre = entry("ogre", Enemy, 1.0);
    ogre.radius = 0.9;
    let spawns = runs(&hall(48, 48), &patrol(0, 1000), &table(&[ogre], 150.0), 1)
        .remove(0)
        .spawns;
    assert!((135..=150).contains(&spawns.len()), "{}", spawns.len());
    for (index, spawn) in spawns.iter().enumerate() {
        assert!(
            spawns[..index]
                .iter()
                .all(|s| plain::straight(s.cell, spawn.cell) >= 1.8)
        );
    }
}
