//! Writing a set of files so that a failure spoils none that were there.

use std::error::Error;
use std::fs::{self, File};
use std::io::Write;
use std::path::PathBuf;

use godot::classes::ProjectSettings;
use godot::prelude::*;

/// Lets `write` fill one file for each name. They take their names only once all are whole.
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
    let drafts = names.map(|name| root.join(format!("{name}.part")));
    let attempt = || {
        fs::create_dir_all(&root).map_err(refuse)?;

        let mut files = drafts
            .iter()
            .map(File::create)
            .collect::<Result<Vec<_>, _>>()
            .map_err(refuse)?;
        let writers: Vec<&mut dyn Write> = files.iter_mut().map(|file| file as _).collect();
        write(writers.try_into().map_err(|_| "A file is missing.")?)?;
        drop(files);
        let mut pairs = drafts.iter().zip(names);
        Ok(pairs
            .try_for_each(|(draft, name)| fs::rename(draft, root.join(name)))
            .map_err(refuse)?)
    };
    // The first error is the one to tell. A draft that was never made cannot be removed.
    attempt().inspect_err(|_| drafts.iter().for_each(|draft| drop(fs::remove_file(draft))))
}
