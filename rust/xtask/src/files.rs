//! Where things are, and how they are copied.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};
use walkdir::WalkDir;

/// The addon's place in any Godot project.
pub const ADDON: &str = "addons/undercroft";

/// The repository.
pub fn root() -> PathBuf {
    // The value at run time stays right when a built checkout is moved.
    let manifest = env::var_os("CARGO_MANIFEST_DIR");
    let mut path = PathBuf::from(manifest.unwrap_or_else(|| env!("CARGO_MANIFEST_DIR").into()));
    path.pop();
    path.pop();
    path
}

/// Cargo's build folder, which also holds everything that these commands make for themselves.
pub fn target() -> PathBuf {
    root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into()))
}

/// The files below `folder`, sorted, relative and with forward slashes.
///
/// Godot's cache and the built libraries are left out, and a missing folder has no files.
pub fn list(folder: &Path) -> Result<Vec<String>> {
    let mut names = Vec::new();
    if !folder.exists() {
        return Ok(names);
    }
    let walk = WalkDir::new(folder).min_depth(1).sort_by_file_name();
    let is_source = |path: &Path| !path.ends_with(".godot") && !path.ends_with("undercroft/bin");
    for entry in walk.into_iter().filter_entry(|it| is_source(it.path())) {
        let entry = entry?;
        if entry.file_type().is_file() {
            let name = entry.path().strip_prefix(folder)?.to_string_lossy();
            names.push(name.replace('\\', "/"));
        }
    }
    Ok(names)
}

/// Copies a file unless the copy is already the same, so that Godot need not import it again.
pub fn copy(from: &Path, to: &Path) -> Result<()> {
    let bytes = fs::read(from).with_context(|| format!("cannot read {}", from.display()))?;
    if fs::read(to).is_ok_and(|old| old == bytes) {
        return Ok(());
    }
    write(to, bytes)
}

/// Writes a file, making its folder.
pub fn write(path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }
    // Writing into a library that a running editor has loaded would crash that editor.
    if path.exists() {
        fs::remove_file(path).with_context(|| format!("cannot replace {}", path.display()))?;
    }
    fs::write(path, bytes).with_context(|| format!("cannot write {}", path.display()))
}

/// Makes `folder` exist and hold nothing.
pub fn empty(folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    Ok(fs::create_dir_all(folder)?)
}

/// The file that a `.uid` or `.import` file describes.
pub fn described_by(name: &str) -> Option<&str> {
    name.strip_suffix(".uid")
        .or_else(|| name.strip_suffix(".import"))
}
