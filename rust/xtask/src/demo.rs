//! `cargo xtask demo`.

use std::fs;

use anyhow::{Result, ensure};

use crate::library::Libraries;
use crate::project::Project;
use crate::{engine, files, log, process};

pub fn run() -> Result<()> {
    let project = Project::assemble("demo", &[("godot_project", "")], &Libraries::debug()?)?;
    if engine::has_display() {
        return process::run(&mut project.godot()?);
    }
    println!("There is no display, so the demo makes one level and draws its map.");
    let picture = files::target().join("demo-map.png");
    if picture.exists() {
        fs::remove_file(&picture)?;
    }
    let mut command = project.headless(&["--script", "res://demo/headless.gd", "--"])?;
    command.arg(&picture);
    print!("{}", log::run_clean(command, &[])?);
    ensure!(picture.exists(), "the demo wrote no {}", picture.display());
    Ok(())
}
