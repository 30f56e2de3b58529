//! `cargo xtask package`.

use std::fs;
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use anyhow::{Error, Result, ensure};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::cross::platform::PLATFORMS;
use crate::cross::toolchain::Toolchain;
use crate::files::{self, ADDON};
use crate::library::Libraries;
use crate::{cross, notices};

/// The zip that users get.
pub fn path() -> PathBuf {
    files::root().join("dist/undercroft.zip")
}

pub fn this_platform() -> Result<()> {
    publish(&Libraries::release()?)
}

pub fn all_platforms() -> Result<()> {
    // All tools are looked for first, so that nobody waits an hour to learn that one is missing.
    let (mut ready, mut libraries, mut left_out) = (Vec::new(), Vec::new(), Vec::new());
    let mut leave_out = |name: &str, error: Error| {
        let line = format!("Left out {name}: {error:#}");
        println!("{line}");
        left_out.push(line);
    };
    for platform in &PLATFORMS {
        match Toolchain::find(platform.target) {
            Ok(toolchain) => ready.push((platform, toolchain)),
            Err(error) => leave_out(platform.name, error),
        }
    }
    for (platform, toolchain) in ready {
        println!("== {}", platform.name);
        match cross::build(platform, &toolchain) {
            Err(error) if platform.is_experimental => leave_out(platform.name, error),
            built => libraries.extend(built?),
        }
    }
    ensure!(!libraries.is_empty(), "no platform can be built here");
    publish(&Libraries(libraries))?;
    left_out.iter().for_each(|line| println!("{line}"));
    Ok(())
}

fn publish(libraries: &Libraries) -> Result<()> {
    write(&path(), libraries)?;
    println!("Wrote {}", path().display());
    Ok(())
}

/// Zips the addon, its licences and manual, and `libraries`. The same files give the same bytes.
pub fn write(path: &Path, libraries: &Libraries) -> Result<()> {
    let addon = files::root().join("godot_project").join(ADDON);
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: String, bytes: Vec<u8>| -> Result<()> {
        zip.start_file(name, SimpleFileOptions::default())?;
        Ok(zip.write_all(&bytes)?)
    };
    for name in files::list(&addon)? {
        let mut bytes = fs::read(addon.join(&name))?;
        if [".tscn", ".tres", ".gdextension"]
            .iter()
            .any(|it| name.ends_with(it))
        {
            bytes = with_relative_paths(&name, &String::from_utf8(bytes)?).into_bytes();
        }
        add(format!("{ADDON}/{name}"), bytes)?;
    }
    let pages = files::list(&files::root().join("docs"))?;
    let pages = pages.iter().map(|page| format!("docs/{page}"));
    for name in pages.chain(["LICENSE", "README.md"].map(String::from)) {
        add(
            format!("{ADDON}/{name}"),
            fs::read(files::root().join(name))?,
        )?;
    }
    for library in &libraries.0 {
        add(library.place(), fs::read(&library.path)?)?;
    }
    add(
        format!("{ADDON}/NOTICES.txt"),
        notices::text()?.into_bytes(),
    )?;
    files::write(path, zip.finish()?.into_inner())
}

/// The addon must work from any folder. Godot reads relative paths but saves absolute ones, so they
/// are made relative here and not in the repository.
fn with_relative_paths(name: &str, text: &str) -> String {
    let up = "../".repeat(name.matches('/').count());
    text.replace(&format!("\"res://{ADDON}/"), &format!("\"{up}"))
}
