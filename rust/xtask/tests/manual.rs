//! The manual's links lead somewhere, and the messages that it quotes exist.

use std::fs;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let all = WalkDir::new(root().join(folder)).into_iter();
    let all = all.map(|entry| entry.unwrap().into_path());
    all.filter(|path| path.extension().is_some_and(|it| it == extension))
        .collect()
}

/// A page without its blocks of code.
fn prose(page: &Path) -> String {
    fs::read_to_string(page)
        .unwrap()
        .split("```")
        .step_by(2)
        .collect()
}

fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase();
    let kept = words
        .chars()
        .filter(|&it| it.is_alphanumeric() || "_- ".contains(it));
    kept.collect::<String>().replace(' ', "-")
}

#[test]
fn each_link_leads_to_a_file_and_a_heading() {
    let mut broken = Vec::new();
    for page in files("docs", "md")
        .into_iter()
        .chain([root().join("README.md")])
    {
        for rest in prose(&page).split("](").skip(1) {
            let link = rest.split(')').next().unwrap();
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = match file {
                "" => page.clone(),
                file => page.parent().unwrap().join(file),
            };
            let is_heading = |line: &str| line.starts_with('#') && anchor(line) == heading;
            let exists =
                target.exists() && (heading.is_empty() || prose(&target).lines().any(is_heading));
            if !exists && !link.starts_with("http") {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert_eq!(broken, [""; 0]);
}

#[test]
fn each_message_in_troubleshooting_is_in_the_source() {
    let sources = [
        files("rust/core/src", "rs"),
        files("rust/godot/src", "rs"),
        files("godot_project", "gd"),
    ];
    let text: String = sources
        .concat()
        .iter()
        .map(|it| fs::read_to_string(it).unwrap())
        .collect();
    // A long string goes on after a backslash, and quotes inside it have one too.
    let text =
        Vec::from_iter(text.replace('\\', "").split_whitespace().map(str::to_owned)).join(" ");
    let page = prose(&root().join("docs/guides/troubleshooting.md"));
    let quoted = page
        .lines()
        .filter_map(|line| line.strip_prefix("### `")?.strip_suffix('`'));
    let (found, missing): (Vec<_>, Vec<_>) = quoted.partition(|message| text.contains(message));
    assert_eq!(missing, [""; 0]);
    assert!(!found.is_empty());
}
