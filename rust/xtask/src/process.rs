//! Running other programs.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, io, thread};

use anyhow::{Context, Result, bail, ensure};
use wait_timeout::ChildExt;

use crate::files;

/// How long a watched program may go without progress. Generous, for busy CI machines.
const PATIENCE_SECONDS: u64 = 300;

/// Cargo, in the repository.
pub fn cargo(arguments: &[&str]) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.current_dir(files::root()).args(arguments);
    command
}

/// Runs a program to its end, with its output on the terminal.
pub fn run(command: &mut Command) -> Result<()> {
    let name = command.get_program().display().to_string();
    let status = command
        .status()
        .with_context(|| format!("cannot start {name}"))?;
    ensure!(status.success(), "{name} ended with {status}");
    Ok(())
}

/// Whether a program is on `PATH`.
pub fn is_installed(program: &str) -> bool {
    let folders = env::var_os("PATH").unwrap_or_default();
    env::split_paths(&folders).any(|folder| folder.join(program).is_file())
}

/// All that a program prints, if it runs and succeeds.
pub fn output(command: &mut Command) -> Option<String> {
    let output = command.stderr(Stdio::inherit()).output().ok()?;
    let text = String::from_utf8_lossy(&output.stdout);
    output.status.success().then(|| text.into_owned())
}

/// The first line of that.
pub fn answer(command: &mut Command) -> Option<String> {
    Some(output(command)?.lines().next()?.trim().to_owned())
}

/// Runs a program and hands each line of both its streams, in order, to `on_line`.
///
/// `on_line` says whether the line shows progress. A program that makes none for too long is
/// killed, even if it keeps printing.
pub fn watch(mut command: Command, mut on_line: impl FnMut(&str) -> bool) -> Result<()> {
    let patience = patience()?;
    let name = command.get_program().display().to_string();
    let (reader, writer) = io::pipe()?;
    command.stdin(Stdio::null());
    command.stdout(writer.try_clone()?).stderr(writer);
    let mut child = command
        .spawn()
        .with_context(|| format!("cannot start {name}"))?;
    // The command holds the pipe's writing end, and would keep it open for ever.
    drop(command);

    let (sender, lines) = mpsc::sync_channel(1024);
    thread::spawn(move || {
        let mut read = BufReader::new(reader).split(b'\n').map_while(Result::ok);
        read.try_for_each(|line| sender.send(line))
    });
    let mut deadline = Instant::now() + patience;
    while let Some(left) = deadline.checked_duration_since(Instant::now()) {
        match lines.recv_timeout(left) {
            Ok(line) if on_line(String::from_utf8_lossy(&line).trim_end()) => {
                deadline = Instant::now() + patience;
            }
            Ok(_) | Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => match child.wait_timeout(left)? {
                Some(status) if status.success() => return Ok(()),
                Some(status) => bail!("{name} ended with {status}"),
                None => break,
            },
        }
    }
    child.kill()?;
    child.wait()?;
    bail!(
        "{name} made no progress for {} s and was stopped (UNDERCROFT_TIMEOUT sets the seconds)",
        patience.as_secs()
    )
}

fn patience() -> Result<Duration> {
    let seconds = match env::var("UNDERCROFT_TIMEOUT") {
        Ok(text) => text
            .parse::<u32>()
            .context("UNDERCROFT_TIMEOUT must be a whole number of seconds")?
            .into(),
        Err(_) => PATIENCE_SECONDS,
    };
    Ok(Duration::from_secs(seconds))
}
