//! `cargo xtask package`.

use std::fs;
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::files::{self, ADDON};
use crate::library::Libraries;
use crate::notices;

/// Writes the zip that users get, and returns its path.
pub fn release() -> Result<PathBuf> {
    let path = files::root().join("dist/undercroft.zip");
    write(&path, &Libraries::release()?)?;
    println!("Wrote {}", path.display());
    Ok(path)
}

/// Zips the addon, its licences and manual, and `libraries`. The same files give the same bytes.
pub fn write(path: &Path, libraries: &Libraries) -> Result<()> {
    let addon = files::root().join("godot_project").join(ADDON);
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: String, source: &Path| -> Result<()> {
        zip.start_file(name, SimpleFileOptions::default())?;
        Ok(zip.write_all(&fs::read(source)?)?)
    };
    for name in files::list(&addon)? {
        add(format!("{ADDON}/{name}"), &addon.join(&name))?;
    }
    let pages = files::list(&files::root().join("docs"))?;
    let pages = pages.iter().map(|page| format!("docs/{page}"));
    for name in pages.chain(["LICENSE", "README.md"].map(String::from)) {
        add(format!("{ADDON}/{name}"), &files::root().join(name))?;
    }
    for (name, built) in libraries.entries() {
        add(name, built)?;
    }
    zip.start_file(format!("{ADDON}/NOTICES.txt"), SimpleFileOptions::default())?;
    zip.write_all(notices::text()?.as_bytes())?;
    files::write(path, zip.finish()?.into_inner())
}
