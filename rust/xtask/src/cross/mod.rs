//! Building for other platforms, from Linux.

pub mod audit;
mod macos;
pub mod platform;
pub mod toolchain;

use anyhow::Result;

use crate::library::{Flavour, Library};
use crate::{files, process};
use platform::Platform;
use toolchain::Toolchain;

/// The checked libraries of one platform.
pub fn build(platform: &Platform, toolchain: &Toolchain) -> Result<Vec<Library>> {
    let build = |&flavour: &Flavour| {
        let mut cargo = toolchain.cargo("build");
        process::run(
            cargo
                .args(["--release", "-p", "undercroft-godot"])
                .args(flavour.flags()),
        )?;
        let built = toolchain.output().join("release").join(platform.built);
        let library = Library::keep(&built, platform.file.replace('*', flavour.name()))?;
        audit::check(&library.path)?;
        Ok(library)
    };
    platform.flavours.iter().map(build).collect()
}

/// Cargo's folder for these builds. Their compiler may not be the usual one.
fn folder() -> std::path::PathBuf {
    files::target().join("cross")
}
