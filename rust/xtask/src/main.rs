//! The project's commands. `docs/internals/contributing.md` describes them.

mod bench;
mod cross;
mod demo;
mod engine;
mod files;
mod library;
mod log;
mod notices;
mod package;
mod process;
mod project;
mod python;
mod test;

use std::process::ExitCode;

use anyhow::{Result, bail};

use crate::library::Libraries;
use crate::project::Project;

const USAGE: &str = "\
cargo xtask demo                     open the demo; with no display, draw a level's map
cargo xtask test [STEP [FILTER]]     all checks, or one of: format, clippy, gdlint, types,
                                     rust, godot, editor, package, pictures, release,
                                     zip, unthreaded, platforms
cargo xtask bench [FILTER]           the benchmarks
cargo xtask package                  write dist/undercroft.zip for this platform
cargo xtask package --all            the same, for every platform that can be built here
cargo xtask godot [--in-place] ARGS  run Godot on a copy of the project that holds res://tests/,
                                     or on godot_project/ itself";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    match dispatch(&arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn dispatch(arguments: &[&str]) -> Result<()> {
    match *arguments {
        ["demo"] => demo::run(),
        ["test"] => test::all(),
        ["test", step] => test::one(step, ""),
        ["test", step, filter] => test::one(step, filter),
        ["bench"] => bench::run(""),
        ["bench", filter] => bench::run(filter),
        ["package"] => package::this_platform(),
        ["package", "--all"] => package::all_platforms(),
        ["godot", "--in-place", ref rest @ ..] => {
            let project = Project::in_place(&Libraries::debug()?)?;
            process::run(project.godot()?.args(rest))
        }
        ["godot", ref rest @ ..] => {
            let project = Project::with_tests("test", &Libraries::debug()?)?;
            process::run(project.godot()?.args(rest))
        }
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("`{}` is not a command. Use:\n{USAGE}", arguments.join(" ")),
    }
}
