//! Finding Godot.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use anyhow::{Context, Result, bail, ensure};

use crate::{files, process};

const OLDEST: (u32, u32) = (4, 4);
const HOW_TO_GET: &str = "Download Godot 4.4 or later from godotengine.org, then put it on PATH \
    as `godot` or set GODOT4_BIN to its path";

/// A Godot editor.
pub struct Engine {
    pub editor: PathBuf,
    /// Whether `get-godot` supplied it.
    unpacked: bool,
}

impl Engine {
    /// `GODOT4_BIN`, else a recent enough Godot on `PATH`, else the one that Debian packages.
    pub fn get() -> Result<&'static Self> {
        static FOUND: OnceLock<Engine> = OnceLock::new();
        if let Some(engine) = FOUND.get() {
            return Ok(engine);
        }
        let engine = Self::find()?;
        Ok(FOUND.get_or_init(|| engine))
    }

    fn find() -> Result<Self> {
        let installed = |editor| Self {
            editor,
            unpacked: false,
        };
        if let Some(editor) = env::var_os("GODOT4_BIN").filter(|path| !path.is_empty()) {
            ensure!(
                is_usable(editor.as_ref()),
                "GODOT4_BIN is {}, which does not run as Godot 4.4 or later. {HOW_TO_GET}",
                editor.display()
            );
            return Ok(installed(editor.into()));
        }
        let mut names = ["godot4", "godot", "Godot"].into_iter().map(PathBuf::from);
        if let Some(editor) = names.find(|name| is_usable(name)) {
            return Ok(installed(editor));
        }
        if !Path::new("/etc/debian_version").exists() {
            bail!("Godot was not found. {HOW_TO_GET}");
        }
        let editor = get_godot("editor")
            .with_context(|| format!("Godot could not be unpacked. {HOW_TO_GET}"))?;
        Ok(Self {
            editor,
            unpacked: true,
        })
    }

    /// The release export template that goes with this editor, if one is known.
    pub fn template(&self) -> Option<PathBuf> {
        let given = env::var_os("GODOT4_TEMPLATE").map(PathBuf::from);
        given.or_else(|| self.unpacked.then(|| get_godot("template"))?)
    }
}

/// Whether a window can be opened.
pub fn has_display() -> bool {
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    !cfg!(target_os = "linux") || is_set("DISPLAY") || is_set("WAYLAND_DISPLAY")
}

fn get_godot(what: &str) -> Option<PathBuf> {
    let script = files::root().join("rust/xtask/get-godot");
    process::answer(Command::new("bash").arg(script).arg(what)).map(PathBuf::from)
}

fn is_usable(editor: &Path) -> bool {
    process::answer(Command::new(editor).arg("--version")).is_some_and(|it| is_recent(&it))
}

fn is_recent(version: &str) -> bool {
    let mut numbers = version.split('.').map_while(|part| part.parse().ok());
    numbers
        .next()
        .zip(numbers.next())
        .is_some_and(|found| found >= OLDEST)
}

#[cfg(test)]
mod tests {
    use super::is_recent;

    #[test]
    fn versions_compare_as_numbers() {
        for version in ["4.4.stable.official", "4.6.3.stable.debian", "4.10.dev1"] {
            assert!(is_recent(version), "{version}");
        }
        for version in ["3.5.2.stable", "4.3.stable", "4", "", "not found"] {
            assert!(!is_recent(version), "{version}");
        }
    }
}
