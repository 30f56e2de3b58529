//! The tests under `tests/`, which run in a real Godot.

use anyhow::{Result, ensure};

use super::tally::Tally;
use crate::library::Libraries;
use crate::project::Project;
use crate::{files, log, process};

/// Frames follow each other without waiting, so a minute of physics takes far less than a minute.
const GAME: &[&str] = &[
    "--fixed-fps",
    "60",
    "--script",
    "res://tests/harness/game.gd",
];
const EDITOR: &[&str] = &["--editor", "res://tests/harness/editor.tscn"];

/// The tests in this folder look at what is drawn, so they need a window.
const PICTURES: &str = "pictures/";

pub fn game(filter: &str) -> Result<()> {
    let others = |script: &str| !script.starts_with("editor/") && !script.starts_with(PICTURES);
    run(GAME, filter, others)
}

pub fn pictures(filter: &str) -> Result<()> {
    run(GAME, filter, |script| script.starts_with(PICTURES))
}

pub fn editor(filter: &str) -> Result<()> {
    run(EDITOR, filter, |script| script.starts_with("editor/"))
}

/// Runs the tests whose name, such as `space/doors_test.gd:test_seal`, holds `filter`.
fn run(mode: &[&str], filter: &str, belongs: fn(&str) -> bool) -> Result<()> {
    let project = Project::with_tests("test", &Libraries::debug()?)?;
    // Otherwise the editor would reopen the scenes of the last run.
    files::empty(&project.folder.join(".godot/editor"))?;
    let folder = files::root().join("tests");
    let mut scripts = Vec::new();
    for script in files::list(&folder)? {
        if script.ends_with("_test.gd") && belongs(&script) {
            let source = std::fs::read_to_string(folder.join(&script))?;
            if may_match(&script, &source, filter) {
                scripts.push(script);
            }
        }
    }
    ensure!(!scripts.is_empty(), "no test's name holds `{filter}`");

    let (mut passed, mut failed) = (0, 0);
    // Each folder gets its own Godot, so that a crash or a leak at exit points to it.
    for area in scripts.chunk_by(|a, b| a.split('/').next() == b.split('/').next()) {
        let mut command = match area[0].starts_with(PICTURES) {
            true => project.windowed(mode)?,
            false => project.headless(mode)?,
        };
        command.args(["--", "--run-tests", &format!("--filter={filter}")]);
        command.args(area);
        let mut tally = Tally::default();
        let ended = process::watch(command, |line| tally.read(&log::without_colour(line)));
        tally.finish(ended.err().map(|error| error.to_string()));
        passed += tally.passed;
        failed += tally.failed;
    }
    println!("{passed} passed, {failed} failed");
    ensure!(failed == 0, "tests failed in Godot");
    Ok(())
}

/// A script whose path matches is always loaded, so that one without tests is reported.
fn may_match(script: &str, source: &str, filter: &str) -> bool {
    let mut tests = source
        .lines()
        .filter_map(|line| line.strip_prefix("func test_")?.split('(').next());
    script.contains(filter) || tests.any(|name| format!("{script}:test_{name}").contains(filter))
}
