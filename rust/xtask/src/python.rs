//! Tools that come from Python's packages. They are installed under `target/`.

use std::env;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use crate::{files, process};

pub fn python() -> Command {
    let usual = if cfg!(windows) { "python" } else { "python3" };
    Command::new(env::var_os("PYTHON").unwrap_or_else(|| usual.into()))
}

/// The folder that holds this version of a package.
pub fn install(package: &str, version: &str) -> Result<PathBuf> {
    let folder = files::target().join(format!("{package}-{version}"));
    if !folder.exists() {
        let mut pip = python();
        pip.args(["-m", "pip", "install", "--quiet", "--target"]);
        process::run(pip.arg(&folder).arg(format!("{package}=={version}")))
            .with_context(|| format!("{package} needs Python 3 with pip"))?;
    }
    Ok(folder)
}
