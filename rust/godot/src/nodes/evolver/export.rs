//! Writing a set of files so that a failure leaves the existing files unchanged.

use std::error::Error;
use std::fs::{self, File};
use std::io::Write;
use std::path::PathBuf;

use godot::classes::ProjectSettings;
use godot::prelude::*;

/// Lets `write` fill one temporary file for each name. The files get their real names only when all
/// are complete.
pub(super) fn write_all<const N: usize>(
    folder: &GString,
    names: [&str; N],
    write: impl FnOnce([&mut dyn Write; N]) -> Result<(), Box<dyn Error>>,
) -> Result<(), Box<dyn Error>> {
    if !folder.is_absolute_path() {
        return Err(
            format!("\"{folder}\" is not a whole path. Use one such as user://runs.").into(),
        );
    }
    let root = PathBuf::from(
        ProjectSettings::singleton()
            .globalize_path(folder)
            .to_string(),
    );
    let refuse = |error| format!("Cannot write to \"{folder}\": {error}. Choose another folder.");
    let temporaries = names.map(|name| root.join(format!("{name}.part")));
    let attempt = || {
        fs::create_dir_all(&root).map_err(refuse)?;

        let mut files = temporaries
            .iter()
            .map(File::create)
            .collect::<Result<Vec<_>, _>>()
            .map_err(refuse)?;
        let writers: Vec<&mut dyn Write> = files.iter_mut().map(|file| file as _).collect();
        write(writers.try_into().map_err(|_| "A file is missing.")?)?;
        drop(files);
        let mut pairs = temporaries.iter().zip(names);
        Ok(pairs
            .try_for_each(|(temporary, name)| fs::rename(temporary, root.join(name)))
            .map_err(refuse)?)
    };
    // Only the first error is reported. Removing a file that was never made fails, which is
    // ignored.
    attempt().inspect_err(|_| {
        temporaries
            .iter()
            .for_each(|temporary| drop(fs::remove_file(temporary)))
    })
}
