//! Judges tests from Godot's output. `tests/test_case.gd` and the runner write the `@@` lines.

use std::mem;
use std::time::Instant;

use crate::log::{Complaint, is_progress};

/// Keeps a test that logs in a loop from flooding the terminal.
const MOST_PROBLEMS: usize = 30;

#[derive(Default)]
pub struct Tally {
    pub passed: usize,
    pub failed: usize,
    test: Option<(String, Instant)>,
    expected: Vec<Expected>,
    /// The complaint being read, which may run over several lines.
    open: Option<(Complaint, String)>,
    problems: Vec<String>,
    is_done: bool,
}

struct Expected {
    kind: Complaint,
    part: String,
    is_met: bool,
}

impl Tally {
    /// Takes a line of output, and says whether the run has moved on to another test.
    pub fn read(&mut self, line: &str) -> bool {
        if let Some(message) = line.strip_prefix("@@") {
            self.close_complaint();
            let (word, text) = message.split_once(' ').unwrap_or((message, ""));
            return self.obey(word, text.replace("\\n", "\n"));
        }
        if let Some(kind) = Complaint::of(line) {
            self.close_complaint();
            self.open = Some((kind, line.to_owned()));
            return false;
        }
        match &mut self.open {
            // After the `at:` line, only the indented backtrace belongs to the complaint.
            Some((_, text)) if line.starts_with([' ', '\t']) || !text.contains("  at: ") => {
                text.push('\n');
                text.push_str(line);
            }
            _ if line.is_empty() || is_progress(line) => {}
            _ => println!("{line}"),
        }
        false
    }

    /// Takes the end of the process, with what was wrong about it.
    pub fn finish(&mut self, error: Option<String>) {
        self.close_complaint();
        self.problems.extend(error);
        if !self.is_done {
            let problem = "Godot stopped before the last test had run";
            self.problems.push(problem.to_owned());
        }
        self.judge();
    }

    fn obey(&mut self, word: &str, text: String) -> bool {
        match word {
            "begin" => {
                self.judge();
                self.test = Some((text, Instant::now()));
                return true;
            }
            "end" => self.judge(),
            "done" => self.is_done = true,
            "error" => self.expect(Complaint::Error, text),
            "warning" => self.expect(Complaint::Warning, text),
            _ => self.note(text),
        }
        false
    }

    fn expect(&mut self, kind: Complaint, part: String) {
        self.expected.push(Expected {
            kind,
            part,
            is_met: false,
        });
    }

    fn note(&mut self, problem: String) {
        if self.problems.len() < MOST_PROBLEMS {
            self.problems.push(problem);
        }
    }

    fn close_complaint(&mut self) {
        let Some((kind, text)) = self.open.take() else {
            return;
        };
        // The backtrace names the test, which must not count as part of the message.
        let message = text.split("  at: ").next().unwrap_or_default();
        let mut met: Vec<&str> = Vec::new();
        let mut is_expected = false;
        for expected in &mut self.expected {
            if expected.kind == kind && message.contains(&expected.part) {
                is_expected = true;
                // Expecting the same words twice asks for two messages.
                if !expected.is_met && !met.contains(&expected.part.as_str()) {
                    expected.is_met = true;
                    met.push(&expected.part);
                }
            }
        }
        if !is_expected {
            self.note(text);
        }
    }

    /// Closes the current test, or the stretch of output between two tests.
    fn judge(&mut self) {
        for Expected { kind, part, is_met } in mem::take(&mut self.expected) {
            if !is_met {
                self.note(format!("{kind:?} expected but not logged: {part}"));
            }
        }
        let problems = mem::take(&mut self.problems);
        match self.test.take() {
            Some((name, began)) if problems.is_empty() => {
                self.passed += 1;
                println!("ok     {name} ({:.1} s)", began.elapsed().as_secs_f32());
            }
            None if problems.is_empty() => {}
            test => {
                self.failed += 1;
                let name = test.map_or("outside any test".to_owned(), |(name, _)| name);
                println!("FAILED {name}");
                for line in problems.iter().flat_map(|problem| problem.lines()) {
                    println!("       {line}");
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Tally;

    fn count(output: &str) -> (usize, usize) {
        let mut tally = Tally::default();
        for line in output.lines() {
            tally.read(line);
        }
        tally.finish(None);
        (tally.passed, tally.failed)
    }

    fn passes(body: &str) -> bool {
        count(&format!("@@begin a\n{body}\n@@end\n@@done")) == (1, 0)
    }

    #[test]
    fn only_expected_complaints_pass() {
        assert!(passes("plain output about leaked nodes"));
        assert!(passes("@@error door\nERROR: no door\n   at: f (a.rs:1)"));
        assert!(passes("@@error two\nERROR: one\ntwo\n   at: f (a.rs:1)"));
        assert!(passes("@@warning odd\nWARNING: odd"));
        for body in [
            "@@fail wrong",
            "ERROR: no door",
            "WARNING: odd",
            "@@error door",
            "@@error door\nWARNING: no door",
            "ERROR: no door\n@@error door",
            "@@error door\n@@error door\nERROR: no door",
            "@@error door\nERROR: other\n   at: test_door (a.gd:1)",
            "@@error index\nSCRIPT ERROR: bad index",
            "@@error bound\nERROR: [panic src/a.rs:1] already bound",
        ] {
            assert!(!passes(body), "{body}");
        }
    }

    #[test]
    fn leaks_and_early_exits_fail() {
        let leak = "WARNING: ObjectDB instances leaked at exit";
        assert_eq!(count(&format!("@@begin a\n@@end\n@@done\n{leak}")), (1, 1));
        assert_eq!(count("@@begin a"), (0, 1));
        assert_eq!(count(""), (0, 1));
    }
}
