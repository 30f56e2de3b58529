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

/// The debug library holds the help pages, which an exported game warns about.
const HELP_WARNING: &[&str] = &["register-docs", "documentation"];
/// No thread can start with a stack as large as this.
const HUGE_STACK: (&str, &str) = ("RUST_MIN_STACK", "1125899906842624");

/// Checks a zip that holds the debug library.
pub fn debug() -> Result<()> {
    let zip = files::target().join("undercroft-debug.zip");
    package::write(&zip, &Libraries::debug()?)?;
    check(&zip, HELP_WARNING)
}

pub fn release() -> Result<()> {
    package::this_platform()?;
    zip()
}

/// Checks `dist/undercroft.zip` as it is.
pub fn zip() -> Result<()> {
    let zip = package::path();
    ensure!(zip.exists(), "run `cargo xtask package` first");
    check(&zip, &[])
}

/// A game whose library has no threads must make the levels of an editor whose library has.
pub fn unthreaded() -> Result<()> {
    ensure!(Engine::get()?.template().is_some(), "set GODOT4_TEMPLATE");
    let zip = files::target().join("undercroft-unthreaded.zip");
    package::write(&zip, &Libraries::unthreaded()?)?;
    exported(&zip, &[], &[HUGE_STACK])
}

fn check(zip: &Path, allowed: &[&str]) -> Result<()> {
    in_empty_project(zip)?;
    in_another_folder(zip, allowed)?;
    exported(zip, allowed, &[])
}

fn in_empty_project(zip: &Path) -> Result<()> {
    let project = start("empty", &format!("{EMPTY_PROJECT}{}", autoload("bake")))?;
    ZipArchive::new(File::open(zip)?)?.extract(&project.folder)?;
    project.import()?;
    let bare = project.headless(&["--script", "res://shipping/bare_nodes.gd"])?;
    let made = log::run_clean(bare, &[])?;
    print!("{made}");
    let mut alone = project.headless(&["--script", "res://shipping/bare_nodes.gd"])?;
    alone.envs([HUGE_STACK]);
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

/// The addon must work outside `addons/`, and in an export of one scene that uses none of its files.
fn in_another_folder(zip: &Path, allowed: &[&str]) -> Result<()> {
    const FOLDER: &str = "third party/подземелье";
    const SCENE: &str = "res://shipping/moved.tscn";
    let settings = format!("{EMPTY_PROJECT}[application]\nrun/main_scene=\"{SCENE}\"\n");
    let project = start("moved", &settings)?;
    ZipArchive::new(File::open(zip)?)?.extract(&project.folder)?;
    let (old, new) = (
        project.folder.join(files::ADDON),
        project.folder.join(FOLDER),
    );
    fs::create_dir_all(new.with_file_name(""))?;
    fs::rename(old, new)?;
    project.import_with_addon_in(FOLDER)?;
    let mut load_all = project.headless(&["--script", "res://shipping/load_all.gd", "--"])?;
    load_all.arg(format!("res://{FOLDER}"));
    print!("{}", log::run_clean(load_all, &[])?);
    let in_project = lines_with("level of ", project.headless(&[])?, &[])?;
    let Some(template) = Engine::get()?.template() else {
        return Ok(());
    };
    let filter = format!("\"scenes\"\nexport_files=PackedStringArray(\"{SCENE}\")");
    let game = export(&project, &preset(&template, &filter))?;
    let in_game = lines_with("level of ", game, allowed)?;
    compare(
        "in another folder",
        &in_project,
        "in an export of one scene",
        &in_game,
    )
}

/// The demo must make the same levels in an exported game as in the editor.
fn exported(zip: &Path, allowed: &[&str], variables: &[(&str, &str)]) -> Result<()> {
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
    project.import()?;
    let editor = project.headless(&["--editor", "--", "--probe"])?;
    let in_editor = lines_with("hash of ", editor, &[])?;
    let mut game = export(&project, &preset(&template, "\"all_resources\""))?;
    game.args(["--", "--probe"]).envs(variables.iter().copied());
    let in_game = lines_with("hash of ", game, allowed)?;
    compare("in the editor", &in_editor, "exported", &in_game)
}

/// Exports the project, and returns the command that runs the game.
fn export(project: &Project, preset: &str) -> Result<Command> {
    files::write(&project.folder.join("export_presets.cfg"), preset)?;
    let folder = files::target().join("exported");
    files::empty(&folder)?;
    let program = folder.join(format!("demo{EXE_SUFFIX}"));
    let mut export = project.headless(&["--export-release", "Desktop"])?;
    export.arg(&program);
    log::run_clean(export, &[])?;
    let mut game = Command::new(program);
    isolate(&mut game);
    game.current_dir(folder).arg("--headless");
    Ok(game)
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

/// What the export dialog starts with, but for the choice of resources.
fn preset(template: &Path, filter: &str) -> String {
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
export_filter={filter}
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
