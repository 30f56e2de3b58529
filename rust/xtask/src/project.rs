//! Godot projects that are ready to run: libraries in place and assets imported.

use std::collections::BTreeMap;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::engine::Engine;
use crate::library::Libraries;
use crate::{files, log};

/// A folder with a `project.godot`.
pub struct Project {
    pub folder: PathBuf,
}

impl Project {
    /// `godot_project/` itself.
    pub fn in_place(libraries: &Libraries) -> Result<Self> {
        let folder = files::root().join("godot_project");
        let project = Self { folder };
        project.install(libraries)?;
        project.import_if_changed(&sources(&[("godot_project", "")])?)?;
        Ok(project)
    }

    /// A copy of `godot_project/` with `tests/` inside, so that no test can touch the checkout.
    pub fn with_tests(name: &str, libraries: &Libraries) -> Result<Self> {
        let folders = [("godot_project", ""), ("tests", "tests/")];
        Self::assemble(name, &folders, libraries)
    }

    /// A project under `target/`, made of folders of the repository, each below its prefix.
    pub fn assemble(name: &str, folders: &[(&str, &str)], libraries: &Libraries) -> Result<Self> {
        let project = Self::named(name);
        let sources = sources(folders)?;
        for name in files::list(&project.folder)? {
            if !sources.contains_key(files::described_by(&name).unwrap_or(&name)) {
                fs::remove_file(project.folder.join(name))?;
            }
        }
        for (name, source) in &sources {
            files::copy(source, &project.folder.join(name))?;
        }
        project.install(libraries)?;
        project.import_if_changed(&sources)?;
        Ok(project)
    }

    /// The project of that name under `target/`, as it stands.
    pub fn named(name: &str) -> Self {
        let folder = files::target().join("projects").join(name);
        Self { folder }
    }

    /// Godot on this project.
    pub fn godot(&self) -> Result<Command> {
        let mut command = Command::new(&Engine::get()?.editor);
        command.arg("--path").arg(&self.folder);
        // Some tests run the examples in the manual.
        command.env("UNDERCROFT_DOCS", files::root().join("docs"));
        isolate(&mut command);
        Ok(command)
    }

    /// Godot on this project, with no window.
    pub fn headless(&self, arguments: &[&str]) -> Result<Command> {
        let mut command = self.godot()?;
        command.args(["--headless", "--no-header"]).args(arguments);
        Ok(command)
    }

    /// Godot on this project, drawing in a window. With no display, `xvfb-run` lends it one.
    pub fn windowed(&self, arguments: &[&str]) -> Result<Command> {
        let mut command = self.godot()?;
        let displays = ["DISPLAY", "WAYLAND_DISPLAY"].map(std::env::var_os);
        if cfg!(target_os = "linux") && displays.iter().all(Option::is_none) {
            let mut wrapped = Command::new("xvfb-run");
            wrapped
                .arg("-a")
                .arg(command.get_program())
                .args(command.get_args());
            wrapped.envs(
                command
                    .get_envs()
                    .filter_map(|(name, value)| Some((name, value?))),
            );
            command = wrapped;
        }
        command.args(["--no-header", "--audio-driver", "Dummy", "--disable-vsync"]);
        command
            .args(["--rendering-method", "gl_compatibility"])
            .args(arguments);
        Ok(command)
    }

    /// Does what the editor does on first opening the project.
    pub fn import(&self) -> Result<()> {
        self.import_with_addon_in(files::ADDON)
    }

    pub fn import_with_addon_in(&self, folder: &str) -> Result<()> {
        // Without this list, Godot loads the extension half way through and aborts on exit.
        let list = format!("res://{folder}/undercroft.gdextension\n");
        files::write(&self.folder.join(".godot/extension_list.cfg"), list)?;
        log::run_clean(self.headless(&["--import"])?, &[])
            .map(drop)
            .context("Godot could not import the project")
    }

    fn install(&self, libraries: &Libraries) -> Result<()> {
        for library in &libraries.0 {
            files::copy(&library.path, &self.folder.join(library.place()))?;
        }
        Ok(())
    }

    /// An import starts the whole editor, which takes longer than most tests.
    fn import_if_changed(&self, sources: &BTreeMap<String, PathBuf>) -> Result<()> {
        let mut hasher = DefaultHasher::new();
        Engine::get()?.editor.hash(&mut hasher);
        for (name, source) in sources {
            let seen = seen_by_import(name, source)?;
            if !seen.is_empty() {
                (name, seen).hash(&mut hasher);
            }
        }
        let state = hasher.finish().to_string();
        let stamp = self.folder.join(".godot/xtask_import");
        if fs::read_to_string(&stamp).is_ok_and(|old| old == state) {
            return Ok(());
        }
        self.import()?;
        files::write(&stamp, state)
    }
}

/// Keeps the developer's editor settings and `user://` out of a run, where the system allows it.
pub fn isolate(command: &mut Command) {
    for name in ["XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME"] {
        command.env(name, files::target().join("godot-home"));
    }
    // CI often runs as root, and the warning about that would fail every test.
    command.env("GODOT_SILENCE_ROOT_WARNING", "1");
}

/// Each file's name in the project, with its path in the repository.
fn sources(folders: &[(&str, &str)]) -> Result<BTreeMap<String, PathBuf>> {
    let mut sources = BTreeMap::new();
    for (folder, prefix) in folders {
        let folder = files::root().join(folder);
        for name in files::list(&folder)? {
            sources.insert(format!("{prefix}{name}"), folder.join(name));
        }
    }
    Ok(sources)
}

/// The part of a file that an import records: global class names, ids, and whole assets.
fn seen_by_import(name: &str, source: &Path) -> Result<Vec<u8>> {
    let bytes = fs::read(source)?;
    let text = String::from_utf8_lossy(&bytes);
    let lines_that = |keep: fn(&str) -> bool| -> Vec<u8> {
        let kept = text.lines().filter(|line| keep(line));
        kept.flat_map(str::bytes).collect()
    };
    Ok(match name.rsplit('.').next() {
        Some("gd") => lines_that(|line| line.contains("class_name ")),
        Some("tscn" | "tres") => lines_that(|it| it.starts_with("[gd_") && it.contains("uid=")),
        Some("json" | "txt" | "md") => Vec::new(),
        _ => bytes,
    })
}
