//! What a user does with the zip: unpack it into an empty project, and export a game.

use std::fs::File;
use std::path::Path;

use anyhow::Result;
use zip::ZipArchive;

use crate::library::Libraries;
use crate::project::Project;
use crate::{files, log, package};

/// Checks a zip that holds the debug library.
pub fn debug() -> Result<()> {
    let zip = files::target().join("undercroft-debug.zip");
    package::write(&zip, &Libraries::debug()?)?;
    bare_nodes(&zip)
}

/// Checks `dist/undercroft.zip`.
pub fn release() -> Result<()> {
    bare_nodes(&package::release()?)
}

fn unpack(zip: &Path, name: &str) -> Result<Project> {
    let project = Project::named(name);
    files::empty(&project.folder)?;
    ZipArchive::new(File::open(zip)?)?.extract(&project.folder)?;
    Ok(project)
}

fn bare_nodes(zip: &Path) -> Result<()> {
    let project = unpack(zip, "empty")?;
    files::write(&project.folder.join("project.godot"), "config_version=5\n")?;
    project.import()?;
    let script = files::root().join("tests/shipping/bare_nodes.gd");
    files::copy(&script, &project.folder.join("bare_nodes.gd"))?;
    let command = project.headless(&["--script", "res://bare_nodes.gd"])?;
    print!("{}", log::run_clean(command, &[])?);
    Ok(())
}
