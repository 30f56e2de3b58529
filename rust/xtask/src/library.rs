//! Building the extension's libraries, under the names that `undercroft.gdextension` lists.

use std::env::consts::{ARCH, DLL_EXTENSION, DLL_PREFIX, OS};
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::{files, process};

/// A set of the bindings' features.
#[derive(Clone, Copy)]
pub enum Flavour {
    /// Only this one holds the help pages.
    Editor,
    Game,
    Unthreaded,
    WebThreads,
    WebUnthreaded,
}

impl Flavour {
    pub fn name(self) -> &'static str {
        match self {
            Self::Editor => "editor",
            _ => "game",
        }
    }

    pub fn flags(self) -> [&'static str; 2] {
        let features = match self {
            Self::Editor => "--features=editor-help,threads",
            Self::Game => "--features=threads",
            Self::Unthreaded => "--features=",
            Self::WebThreads => "--features=web,threads",
            Self::WebUnthreaded => "--features=web-unthreaded",
        };
        ["--no-default-features", features]
    }
}

pub struct Library {
    /// Its name in the addon.
    name: String,
    pub path: PathBuf,
}

impl Library {
    /// Puts a built file aside, since the next flavour's build writes the same file.
    pub fn keep(built: &Path, name: String) -> Result<Self> {
        let path = built.with_file_name("kept").join(&name);
        files::copy(built, &path)?;
        Ok(Self { name, path })
    }

    /// Its place in a project.
    pub fn place(&self) -> String {
        format!("{}/bin/{}", files::ADDON, self.name)
    }
}

/// The libraries that the editor loads, and those that an export carries.
pub struct Libraries(pub Vec<Library>);

impl Libraries {
    /// One quick build for both the editor and games.
    pub fn debug() -> Result<Self> {
        build("debug", &[]).map(Self::same)
    }

    /// One optimised build for both.
    pub fn optimised() -> Result<Self> {
        build("release", &["--release"]).map(Self::same)
    }

    /// What users get.
    pub fn release() -> Result<Self> {
        let library = |flavour| keep("release", &["--release"], flavour);
        Ok(Self(vec![
            library(Flavour::Game)?,
            library(Flavour::Editor)?,
        ]))
    }

    /// Quick builds, of which the one for games has no threads.
    pub fn unthreaded() -> Result<Self> {
        let library = |flavour| keep("debug", &[], flavour);
        Ok(Self(vec![
            library(Flavour::Unthreaded)?,
            library(Flavour::Editor)?,
        ]))
    }

    fn same(path: PathBuf) -> Self {
        let library = |flavour| Library {
            name: file_name(flavour),
            path: path.clone(),
        };
        Self([Flavour::Editor, Flavour::Game].map(library).into())
    }
}

fn keep(folder: &str, flags: &[&str], flavour: Flavour) -> Result<Library> {
    let built = build(folder, &[flags, &flavour.flags()].concat())?;
    Library::keep(&built, file_name(flavour))
}

fn build(folder: &str, flags: &[&str]) -> Result<PathBuf> {
    process::run(process::cargo(&["build", "-p", "undercroft-godot"]).args(flags))?;
    let name = format!("{DLL_PREFIX}undercroft_godot.{DLL_EXTENSION}");
    Ok(files::target().join(folder).join(name))
}

fn file_name(flavour: Flavour) -> String {
    let processor = match (OS, ARCH) {
        // A release holds one library for both of Apple's processors.
        ("macos", _) => String::new(),
        (_, "aarch64") => ".arm64".to_owned(),
        _ => format!(".{ARCH}"),
    };
    format!(
        "undercroft.{}.{OS}{processor}.{DLL_EXTENSION}",
        flavour.name()
    )
}
