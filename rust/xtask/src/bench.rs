//! `cargo xtask bench`.

use anyhow::{Result, ensure};

use crate::library::Libraries;
use crate::project::Project;
use crate::{files, log, process};

const JOLT: &str = "[physics]\n3d/physics_engine=\"Jolt Physics\"\n";

/// Runs the benchmarks whose path, such as `core/space` or `godot/level`, holds `filter`.
pub fn run(filter: &str) -> Result<()> {
    let core = names("rust/core/benches", ".rs", "core", filter)?;
    let godot = names("tests/bench", "_bench.gd", "godot", filter)?;
    ensure!(
        !core.is_empty() || !godot.is_empty(),
        "no benchmark's name holds `{filter}`"
    );
    for name in core {
        println!("\n# core/{name}\n");
        let mut cargo = process::cargo(&["bench", "--quiet", "-p", "undercroft", "--bench"]);
        process::run(cargo.arg(name))?;
    }
    if godot.is_empty() {
        return Ok(());
    }
    let project = Project::with_tests("bench", &Libraries::optimised()?)?;
    for name in godot {
        println!("\n# godot/{name}\n");
        let script = format!("res://tests/bench/{name}_bench.gd");
        let engine = if name == "streaming" { JOLT } else { "" };
        files::write(&project.folder.join("override.cfg"), engine)?;
        let command = match name.as_str() {
            "drawing" => project.windowed(&["--script", &script])?,
            _ => project.headless(&["--script", &script])?,
        };
        print!("{}", log::run_clean(command, &[])?);
    }
    Ok(())
}

fn names(folder: &str, suffix: &str, group: &str, filter: &str) -> Result<Vec<String>> {
    let all = files::list(&files::root().join(folder))?;
    let stems = all.iter().filter_map(|name| name.strip_suffix(suffix));
    Ok(stems
        .filter(|stem| !stem.contains('/') && format!("{group}/{stem}").contains(filter))
        .map(str::to_owned)
        .collect())
}
