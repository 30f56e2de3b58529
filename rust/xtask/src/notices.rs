//! The licences of the crates that are linked into the library, which must travel with it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::process::{answer, cargo, output};

const INTRODUCTION: &str = "\
The Undercroft library holds the Rust standard library (MIT OR Apache-2.0) and the crates below.
Ship this file and LICENSE with any game that holds the library.
";
const MPL: &str = "\
This Source Code Form is subject to the terms of the Mozilla Public License, v. 2.0. You can obtain
a copy of it at https://mozilla.org/MPL/2.0/. The source code is at the address above, unchanged.
";

/// Each licence text once, under the crates that it belongs to.
pub fn text() -> Result<String> {
    let tree = "tree -p undercroft-godot -e normal,no-proc-macro --prefix none --format {p}";
    let tree = output(&mut cargo(&Vec::from_iter(tree.split(' '))));
    let tree = tree.context("`cargo tree` failed")?;
    let name_and_version = |line: &str| Vec::from_iter(line.split(' ').take(2)).join(" ");
    let linked: BTreeSet<String> = tree.lines().map(name_and_version).collect();
    let host = answer(std::process::Command::new("rustc").args(["--print", "host-tuple"]));
    let host = host.context("`rustc` failed")?;
    let metadata = [
        "metadata",
        "--format-version",
        "1",
        "--filter-platform",
        host.trim(),
    ];
    let metadata = answer(&mut cargo(&metadata)).context("`cargo metadata` failed")?;
    let metadata: Value = serde_json::from_str(&metadata)?;

    let mut by_text = BTreeMap::<String, Vec<String>>::new();
    for package in metadata["packages"].as_array().into_iter().flatten() {
        let field = |name: &str| package[name].as_str().unwrap_or_default();
        let name = format!("{} v{}", field("name"), field("version"));
        if !linked.contains(&name) || package["source"].is_null() {
            continue;
        }
        let mut texts = licence_files(Path::new(field("manifest_path")))?;
        texts.extend(field("license").contains("MPL-2.0").then(|| MPL.to_owned()));
        ensure!(!texts.is_empty(), "{name} has no licence text to ship");
        let title = format!("{name} ({}), {}", field("license"), field("repository"));
        for text in texts {
            by_text.entry(text).or_default().push(title.clone());
        }
    }
    let rule = "=".repeat(100);
    let section = |(text, crates): (String, Vec<String>)| {
        format!("\n{rule}\n{}\n\n{text}", crates.join("\n"))
    };
    Ok(INTRODUCTION.to_owned() + &by_text.into_iter().map(section).collect::<String>())
}

fn licence_files(manifest: &Path) -> Result<Vec<String>> {
    let mut texts = Vec::new();
    for entry in fs::read_dir(manifest.with_file_name(""))? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let starts = ["LICENSE", "LICENCE", "COPYING", "COPYRIGHT", "NOTICE"];
        if path.is_file() && starts.iter().any(|it| name.to_uppercase().starts_with(it)) {
            texts.push(fs::read_to_string(&path)?.replace("\r\n", "\n"));
        }
    }
    Ok(texts)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_notices_name_what_is_linked_and_hold_its_licences() {
        let text = super::text().unwrap();
        for part in [
            "godot-core v",
            "Mozilla Public",
            "rayon v",
            "Permission is hereby granted",
        ] {
            assert!(text.contains(part), "{part}");
        }
        assert!(!text.contains("proptest v") && !text.contains("undercroft v"));
    }
}
