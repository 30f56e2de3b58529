//! Reading Godot's output, because its exit code ignores errors and leaks.

use std::process::Command;

use anyhow::{Result, bail};

use crate::process;

/// A virtual display says this whatever is asked of it.
const NO_VSYNC: &str = "Could not set V-Sync mode";

/// What a line of output begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Complaint {
    Error,
    Warning,
    /// A script error, panic, crash or leak, which no test may expect.
    Fault,
}

impl Complaint {
    pub fn of(line: &str) -> Option<Self> {
        const FAULTS: [&str; 7] = [
            "SCRIPT ERROR:",
            "SHADER ERROR:",
            "[panic",
            "panicked",
            "Program crashed",
            "leaked",
            "still in use at exit",
        ];
        let start = line.trim_start_matches("USER ");
        // A test's own messages may speak of leaks; only the engine's and Rust's count.
        let is_logged = [
            "ERROR:",
            "WARNING:",
            "SCRIPT ",
            "SHADER ",
            "thread '",
            "handle_crash",
            "[",
        ]
        .iter()
        .any(|prefix| start.starts_with(prefix));
        if is_logged && FAULTS.iter().any(|fault| line.contains(fault)) {
            Some(Self::Fault)
        } else if start.starts_with("ERROR:") {
            Some(Self::Error)
        } else if start.starts_with("WARNING:") && !line.contains(NO_VSYNC) {
            Some(Self::Warning)
        } else {
            None
        }
    }
}

/// Runs Godot and returns its output. Any complaint that holds none of `allowed` is an error.
pub fn run_clean(command: Command, allowed: &[&str]) -> Result<String> {
    let mut output = String::new();
    let mut complaints = 0;
    let ended = process::watch(command, |line| {
        let line = without_colour(line);
        let is_allowed = allowed.iter().any(|part| line.contains(part));
        let complains = Complaint::of(&line).is_some() && !is_allowed;
        complaints += usize::from(complains);
        if complaints < 100 && !is_progress(&line) {
            output.push_str(&line);
            output.push('\n');
        }
        complaints == 0
    });
    if let Err(error) = ended {
        bail!("{error}, after:\n{output}");
    }
    if complaints > 0 {
        bail!("Godot logged {complaints} errors or warnings:\n{output}");
    }
    Ok(output)
}

/// The editor reports each step of an import or a save, as in `[  16% ] reimport`.
pub fn is_progress(line: &str) -> bool {
    line.starts_with("[ ")
}

/// Some builds of Godot colour their output even in a pipe.
pub fn without_colour(line: &str) -> String {
    let mut parts = line.split('\u{1b}');
    let first = parts.next().unwrap_or_default();
    let rest = parts.map(|part| part.split_once('m').map_or(part, |(_, text)| text));
    std::iter::once(first).chain(rest).collect()
}
