//! What a user does with the zip: unpack it into an empty project, bake a level, export a game.

use std::env::consts::{ARCH, EXE_SUFFIX};
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use zip::ZipArchive;

use crate::engine::Engine;
use crate::library::Libraries;
use crate::project::{Project, isolate};
use crate::{files, log, package};

const EMPTY_PROJECT: &str = "config_version=5\n";

/// Checks a zip that holds the debug library.
pub fn debug() -> Result<()> {
    let zip = files::target().join("undercroft-debug.zip");
    package::write(&zip, &Libraries::debug()?)?;
    in_empty_project(&zip)?;
    // That one library also holds the help pages, which an exported game warns about.
    exported(&zip, &["register-docs", "documentation"])
}

/// Checks `dist/undercroft.zip`.
pub fn release() -> Result<()> {
    let zip = package::release()?;
    in_empty_project(&zip)?;
    exported(&zip, &[])
}

fn in_empty_project(zip: &Path) -> Result<()> {
    let project = start("empty", &format!("{EMPTY_PROJECT}{}", autoload("bake")))?;
    ZipArchive::new(File::open(zip)?)?.extract(&project.folder)?;
    project.import()?;
    let bare = project.headless(&["--script", "res://shipping/bare_nodes.gd"])?;
    let made = log::run_clean(bare, &[])?;
    print!("{made}");
    // No thread can start with a stack as large as this.
    let mut alone = project.headless(&["--script", "res://shipping/bare_nodes.gd"])?;
    alone.env("RUST_MIN_STACK", (1_u64 << 50).to_string());
    ensure!(
        log::run_clean(alone, &[])? == made,
        "the levels differ where no thread can start"
    );

    let editor = project.headless(&["--editor", "--", "--bake"])?;
    let previews = lines_with("contents of ", editor, &[])?;
    let plain = start("plain", EMPTY_PROJECT)?;
    for name in files::list(&project.folder)? {
        if name.ends_with(".tscn") && !name.contains('/') {
            files::copy(&project.folder.join(&name), &plain.folder.join(&name))?;
        }
    }
    let game = plain.headless(&["--script", "res://shipping/baked.gd"])?;
    let baked = lines_with("contents of ", game, &[])?;
    compare("as previews", &previews, "baked, without the addon", &baked)
}

/// The demo must make the same levels in an exported game as in the editor.
fn exported(zip: &Path, allowed: &[&str]) -> Result<()> {
    let Some(template) = Engine::get()?.template() else {
        println!("SKIPPED the export: set GODOT4_TEMPLATE to a Linux or Windows release template");
        return Ok(());
    };
    let source = files::root().join("godot_project");
    let settings = fs::read_to_string(source.join("project.godot"))?;
    let project = start("export", &(settings + &autoload("probe")))?;
    for name in files::list(&source)? {
        if !name.starts_with("addons/") && name != "project.godot" {
            files::copy(&source.join(&name), &project.folder.join(&name))?;
        }
    }
    ZipArchive::new(File::open(zip)?)?.extract(&project.folder)?;
    let presets = project.folder.join("export_presets.cfg");
    files::write(&presets, default_preset(&template))?;
    project.import()?;
    let editor = project.headless(&["--editor", "--", "--probe"])?;
    let in_editor = lines_with("hash of ", editor, &[])?;

    let folder = files::target().join("exported");
    files::empty(&folder)?;
    let program = folder.join(format!("demo{EXE_SUFFIX}"));
    let mut export = project.headless(&["--export-release", "Desktop"])?;
    export.arg(&program);
    log::run_clean(export, &[])?;
    let mut game = Command::new(program);
    isolate(&mut game);
    game.current_dir(folder)
        .args(["--headless", "--", "--probe"]);
    let in_game = lines_with("hash of ", game, allowed)?;
    compare("in the editor", &in_editor, "exported", &in_game)
}

/// A new project that holds the scripts of `tests/shipping/`.
fn start(name: &str, settings: &str) -> Result<Project> {
    let project = Project::named(name);
    files::empty(&project.folder)?;
    files::write(&project.folder.join("project.godot"), settings)?;
    let (from, to) = (
        files::root().join("tests/shipping"),
        project.folder.join("shipping"),
    );
    for name in files::list(&from)? {
        files::copy(&from.join(&name), &to.join(&name))?;
    }
    Ok(project)
}

fn autoload(script: &str) -> String {
    format!("\n[autoload]\nShipping=\"*res://shipping/{script}.gd\"\n")
}

/// What the export dialog starts with: all resources, and no filters.
fn default_preset(template: &Path) -> String {
    let platform = if cfg!(windows) {
        "Windows Desktop"
    } else {
        "Linux"
    };
    let processor = ARCH.replace("aarch64", "arm64");
    let template = template.to_string_lossy().replace('\\', "/");
    format!(
        r#"[preset.0]
name="Desktop"
platform="{platform}"
runnable=true
export_filter="all_resources"
include_filter=""
exclude_filter=""

[preset.0.options]
custom_template/release="{template}"
binary_format/architecture="{processor}"
"#
    )
}

fn lines_with(prefix: &str, command: Command, allowed: &[&str]) -> Result<Vec<String>> {
    let output = log::run_clean(command, allowed)?;
    let lines = output.lines().filter(|line| line.starts_with(prefix));
    let lines: Vec<String> = lines.map(str::to_owned).collect();
    ensure!(!lines.is_empty(), "no `{prefix}` line in:\n{output}");
    Ok(lines)
}

fn compare(title: &str, lines: &[String], other_title: &str, other: &[String]) -> Result<()> {
    ensure!(
        lines == other,
        "the levels differ.\n{title}:\n{}\n{other_title}:\n{}",
        lines.join("\n"),
        other.join("\n")
    );
    println!(
        "{} levels are the same {title} and {other_title}",
        lines.len()
    );
    Ok(())
}
