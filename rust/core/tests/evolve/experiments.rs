//! Tables, heat maps and pictures.

use undercroft::evolve::{Encounter, Kind, Method, Pattern};

use crate::at;
use crate::support::gallery;
use crate::support::rooms::{intent, profile, room};

const HALL: &str = ".X. ... ... .E.";

fn tables(name: &str, method: Method, runs: usize) -> [Vec<Vec<String>>; 2] {
    let weights = [(Pattern::Block, 1.0), (Pattern::Patrol, 0.5)];
    let (room, intent) = (room(name, HALL), intent(&profile(&weights, 1, 3)));
    let (mut scores, mut positions) = (Vec::new(), Vec::new());
    let encounter = Encounter::new(&room, &intent).unwrap();
    encounter
        .write_tables(method, runs, 7, [&mut scores, &mut positions])
        .unwrap();
    [scores, positions].map(|bytes| {
        let reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .from_reader(&bytes[..]);
        reader.into_deserialize().map(Result::unwrap).collect()
    })
}

#[test]
fn the_thesis_s_tables_hold_every_individual_of_every_generation() {
    let [scores, positions] = tables("hall", Method::Thesis { population: 10 }, 2);
    assert_eq!(
        scores[0],
        [
            "room",
            "run",
            "generation",
            "individual",
            "pattern",
            "score"
        ]
    );
    assert_eq!(
        positions[0],
        ["room", "run", "generation", "individual", "cell", "kind"]
    );
    assert_eq!(scores.len(), 1 + 2 * 101 * 10 * 3);
    assert_eq!(
        scores[scores.len() - 1][..5],
        ["hall", "1", "100", "9", "total"]
    );
    // All genes start empty.
    assert!(positions.len() > 1000 && positions.iter().all(|row| row[2] != "0"));
}

#[test]
fn the_scores_are_those_of_the_positions() {
    let [scores, positions] = tables("hall", Method::Tuned, 3);
    assert!(
        scores.iter().any(|row| row[2] == "1"),
        "the search bred no generation"
    );
    for row in scores.iter().filter(|row| row[4] == "block") {
        let is_blocking = |other: &&Vec<String>| {
            other[..4] == row[..4] && other[4].starts_with("(1, 0, ") && other[5] == "enemy"
        };
        let share = positions.iter().filter(is_blocking).count() as f64 / 2.0;
        assert_eq!(row[5].parse::<f64>().unwrap(), share.sqrt());
    }
}

#[test]
fn a_room_s_name_stays_text() {
    let name_in = |name| tables(name, Method::Random, 1)[0][1][0].clone();
    assert_eq!(name_in("地下, \"crypt\"\n2"), "地下, \"crypt\"\n2");
    assert_eq!(name_in("=1+1"), "'=1+1");
}

#[test]
fn a_full_disk_and_endless_runs_are_errors() {
    let (room, intent) = (
        room("hall", HALL),
        intent(&profile(&[(Pattern::Block, 1.0)], 1, 3)),
    );
    let encounter = Encounter::new(&room, &intent).unwrap();
    let (mut full, mut sink) = (&mut [0_u8; 10][..], std::io::sink());
    let error = encounter
        .write_tables(Method::Tuned, 1, 0, [&mut full, &mut sink])
        .unwrap_err();
    assert!(error.to_string().contains("could not be written"));
    for runs in [0, usize::MAX] {
        let error = encounter.heat_map(Method::Tuned, runs, 0).unwrap_err();
        assert!(error.to_string().contains("from 1 to 100000"));
    }
}

#[test]
fn a_heat_map_counts_the_runs_that_evolve_gives() {
    let (room, intent) = (
        room("hall", HALL),
        intent(&profile(&[(Pattern::Block, 1.0)], 3, 3)),
    );
    let encounter = Encounter::new(&room, &intent).unwrap();
    let heat = encounter.heat_map(Method::Tuned, 40, 5).unwrap();
    let runs = (5..45).flat_map(|seed| encounter.evolve(Method::Tuned, seed).unwrap().spawns);
    let cells: Vec<_> = runs.map(|spawn| spawn.cell).collect();
    for (cell, share) in heat.shares(Kind::Enemy) {
        assert_eq!(
            share,
            cells.iter().filter(|&&c| c == cell).count() as f64 / 40.0
        );
        assert_eq!(share == 1.0, [at(1, 1), at(1, 2)].contains(&cell));
    }
    assert!(heat.shares(Kind::Trap).all(|(_, share)| share == 0.0));
}

#[test]
fn the_pictures_in_the_docs_are_what_the_product_draws() {
    for (path, picture) in gallery::pictures() {
        let stored = std::fs::read_to_string(&path)
            .unwrap_or_default()
            .replace("\r\n", "\n");
        assert!(
            stored == picture,
            "run `cargo run -p undercroft --example draw_patterns`"
        );
    }
}
