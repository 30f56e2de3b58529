//! `cargo xtask test`.

mod in_godot;
mod lint;
mod platforms;
mod shipping;
mod tally;

use std::time::Instant;

use anyhow::{Result, bail, ensure};

use crate::process::{cargo, run};

/// A step takes the filter, which only those that run named tests look at.
type Step = fn(&str) -> Result<()>;

const STEPS: [(&str, Step); 8] = [
    ("format", |_| run(&mut cargo(&["fmt", "--all", "--check"]))),
    ("clippy", |_| lint::clippy()),
    ("gdlint", |_| lint::gdlint()),
    ("types", |_| lint::types()),
    ("rust", rust),
    ("godot", in_godot::game),
    ("editor", in_godot::editor),
    ("package", |_| shipping::debug()),
];

/// These need a display, other tools or more builds of the bindings, so `all` leaves them out.
const EXTRA_STEPS: [(&str, Step); 5] = [
    ("pictures", in_godot::pictures),
    ("release", |_| shipping::release()),
    ("zip", |_| shipping::zip()),
    ("unthreaded", |_| shipping::unthreaded()),
    ("platforms", platforms::run),
];

/// Runs every step, even after one has failed, so that one run shows all there is to mend.
pub fn all() -> Result<()> {
    let mut summary = String::new();
    let mut failed = Vec::new();
    for (name, step) in STEPS {
        println!("\n== {name}");
        let began = Instant::now();
        let verdict = match step("") {
            Ok(()) => "ok",
            Err(error) => {
                eprintln!("error: {error:#}");
                failed.push(name);
                "FAILED"
            }
        };
        let seconds = began.elapsed().as_secs();
        summary += &format!("{name:8} {verdict:6} {seconds:4} s\n");
    }
    print!("\n{summary}");
    ensure!(failed.is_empty(), "failed: {}", failed.join(", "));
    Ok(())
}

pub fn one(name: &str, filter: &str) -> Result<()> {
    match STEPS
        .iter()
        .chain(&EXTRA_STEPS)
        .find(|(known, _)| *known == name)
    {
        Some((_, step)) => step(filter),
        None => bail!("`{name}` is not a step; `cargo xtask help` lists them"),
    }
}

/// One package at a time: `--workspace` would merge features and build the Godot bindings again.
fn rust(filter: &str) -> Result<()> {
    for package in ["undercroft", "xtask"] {
        let mut command = cargo(&["test", "--quiet", "--no-fail-fast", "-p", package]);
        run(command.args((!filter.is_empty()).then_some(filter)))?;
    }
    Ok(())
}
