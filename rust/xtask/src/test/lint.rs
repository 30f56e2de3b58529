//! Checks that read the code without running it.

use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::library::Libraries;
use crate::process::{answer, cargo, run};
use crate::project::Project;
use crate::{files, log, python};

const GDTOOLKIT: &str = "4.5.0";

/// Godot 4.6 replaced `exclude_addons` with `directory_rules`.
const STRICT_TYPES: &str = r#"[debug]
gdscript/warnings/untyped_declaration=2
gdscript/warnings/exclude_addons=false
gdscript/warnings/directory_rules={"res://addons": 1, "res://tests": 0}
"#;

pub fn clippy() -> Result<()> {
    let mut command = cargo(&["clippy", "--workspace", "--all-targets"]);
    run(command.args(["--", "-D", "warnings"]))
}

pub fn gdlint() -> Result<()> {
    let mut command = gdlint_command()?;
    command.current_dir(files::root());
    run(command.args(["godot_project", "tests"]))
}

/// The pinned gdlint: the one on `PATH`, or else a private copy under `target/`.
fn gdlint_command() -> Result<Command> {
    let version = answer(Command::new("gdlint").arg("--version"));
    if version.is_some_and(|version| version.ends_with(GDTOOLKIT)) {
        return Ok(Command::new("gdlint"));
    }
    let mut command = python::python();
    command.env("PYTHONPATH", python::install("gdtoolkit", GDTOOLKIT)?);
    command.args(["-m", "gdtoolkit.linter"]);
    Ok(command)
}

/// Compiles the addon's and the demo's scripts with untyped declarations as errors.
pub fn types() -> Result<()> {
    let project = Project::with_tests("test", &Libraries::debug()?)?;
    let mut command = project.headless(&["--script", "res://tests/harness/compile.gd", "--"])?;
    let sources = files::list(&files::root().join("godot_project"))?;
    let scripts = sources.iter().filter(|name| name.ends_with(".gd"));
    command.args(scripts.map(|name| format!("res://{name}")));

    let settings = project.folder.join("override.cfg");
    files::write(&settings, STRICT_TYPES)?;
    let output = log::run_clean(command, &[]);
    fs::remove_file(settings)?;
    print!("{}", output?);
    ids_are_committed(&sources)
}

/// Without these files, each user's editor would invent its own ids, and dirty a clean clone.
fn ids_are_committed(sources: &[String]) -> Result<()> {
    let missing: Vec<String> = sources
        .iter()
        .filter_map(|name| match name.rsplit('.').next()? {
            "gd" | "gdshader" | "gdextension" => Some(format!("{name}.uid")),
            "svg" | "png" | "wav" | "ogg" | "glb" | "obj" => Some(format!("{name}.import")),
            _ => None,
        })
        .filter(|name| !sources.contains(name))
        .collect();
    ensure!(
        missing.is_empty(),
        "these files are missing. Make them with `cargo xtask godot --in-place --headless \
         --import` and commit them:\n{}",
        missing.join("\n")
    );
    Ok(())
}
