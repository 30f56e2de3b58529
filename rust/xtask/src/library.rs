//! Building the extension's libraries, under the names that `undercroft.gdextension` lists.

use std::env::consts::{ARCH, DLL_EXTENSION, DLL_PREFIX, OS};
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::{files, process};

/// The library that the editor loads, and the one that an export carries.
pub struct Libraries {
    editor: PathBuf,
    game: PathBuf,
}

impl Libraries {
    /// One quick build in both places.
    pub fn debug() -> Result<Self> {
        build("debug", &[]).map(Self::same)
    }

    /// One optimised build in both places.
    pub fn optimised() -> Result<Self> {
        build("release", &["--release"]).map(Self::same)
    }

    /// What users get. Only the editor's library holds the help pages.
    pub fn release() -> Result<Self> {
        // Both builds write the same file, so each is put aside.
        let put_aside = |name: &str, flags: &[&str]| -> Result<PathBuf> {
            let kept = files::target().join("libraries").join(file_name(name));
            files::copy(&build("release", flags)?, &kept)?;
            Ok(kept)
        };
        Ok(Self {
            game: put_aside("game", &["--release", "--no-default-features"])?,
            editor: put_aside("editor", &["--release"])?,
        })
    }

    fn same(path: PathBuf) -> Self {
        Self {
            editor: path.clone(),
            game: path,
        }
    }

    /// Each library's place in a project, with the built file.
    pub fn entries(&self) -> [(String, &Path); 2] {
        [("editor", &self.editor), ("game", &self.game)]
            .map(|(name, path)| (format!("{}/bin/{}", files::ADDON, file_name(name)), &**path))
    }
}

fn build(folder: &str, flags: &[&str]) -> Result<PathBuf> {
    process::run(process::cargo(&["build", "-p", "undercroft-godot"]).args(flags))?;
    let name = format!("{DLL_PREFIX}undercroft_godot.{DLL_EXTENSION}");
    Ok(files::target().join(folder).join(name))
}

fn file_name(name: &str) -> String {
    let processor = match (OS, ARCH) {
        // A release holds one library for both of Apple's processors.
        ("macos", _) => String::new(),
        (_, "aarch64") => ".arm64".to_owned(),
        _ => format!(".{ARCH}"),
    };
    format!("undercroft.{name}.{OS}{processor}.{DLL_EXTENSION}")
}
