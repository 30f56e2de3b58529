//! What is wrong with a grammar.

use std::fmt::Display;

use crate::names::nearest;

/// Past this many, more errors help nobody, and looking for the nearest name would be slow.
const MAX_ERRORS: usize = 200;

/// One error in a grammar, and where it is.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Fault {
    /// If the error is in a rule, that rule's position in `rules`.
    pub rule: Option<usize>,
    /// If the error is in a drawn map, the name of the room or the position in `doors` of the door.
    pub room: Option<String>,
    pub door: Option<usize>,
    /// Names the cause and the remedy.
    pub message: String,
}

/// A grammar that cannot be used. Its message has one line for each error.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .errors.iter().map(|error| &*error.message).collect::<Vec<_>>().join("\n"))]
pub struct GrammarError {
    errors: Vec<Fault>,
}

impl GrammarError {
    pub(super) fn new(message: impl Display) -> Self {
        let message = message.to_string();
        Self {
            errors: vec![Fault {
                rule: None,
                room: None,
                door: None,
                message,
            }],
        }
    }

    pub fn faults(&self) -> &[Fault] {
        &self.errors
    }
}

/// Gathers errors, each under the name of the part being read.
#[derive(Default)]
pub(crate) struct ErrorList {
    errors: Vec<Fault>,
    count: usize,
    subject: String,
    rule: Option<usize>,
    room: Option<String>,
    door: Option<usize>,
}

impl ErrorList {
    pub fn about(&mut self, subject: String) {
        (self.subject, self.rule, self.room, self.door) = (subject, None, None, None);
    }

    pub fn about_grammar(&mut self) {
        self.about(String::new());
    }

    pub fn about_symbol(&mut self, name: &str) {
        self.about(format!("symbol \"{name}\": "));
    }

    pub fn about_rule(&mut self, position: usize, name: &str) {
        self.about(format!("rule \"{name}\": "));
        self.rule = Some(position);
    }

    pub fn about_room(&mut self, name: &str) {
        self.about(format!("room \"{name}\": "));
        self.room = Some(name.to_owned());
    }

    pub fn about_door(&mut self, position: usize) {
        self.about(format!("door {}: ", position + 1));
        self.door = Some(position);
    }

    pub fn add(&mut self, problem: impl Display) {
        self.count += 1;
        if self.count <= MAX_ERRORS {
            self.errors.push(Fault {
                rule: self.rule,
                room: self.room.clone(),
                door: self.door,
                message: format!("{}{problem}", self.subject),
            });
        }
    }

    /// Reports a name that is not among `known`, with the nearest that is, or else `remedy`.
    pub fn add_unknown<'a>(
        &mut self,
        problem: impl Display,
        name: &str,
        known: impl Iterator<Item = &'a str>,
        remedy: impl Display,
    ) {
        match (self.count < MAX_ERRORS)
            .then(|| nearest(name, known))
            .flatten()
        {
            // Otherwise the message would offer a name that looks just like the one it refuses.
            Some(nearest) if has_loose_accent(name) != has_loose_accent(nearest) => {
                self.add(format_args!(
                    "{problem}. It is like \"{nearest}\", but one of them stores an accent as a \
                     character of its own. Copy the one over the other"
                ));
            }
            Some(nearest) => self.add(format_args!("{problem}. Did you mean \"{nearest}\"?")),
            None => self.add(format_args!("{problem}. {remedy}")),
        }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn finish(mut self) -> Result<(), GrammarError> {
        if self.count > MAX_ERRORS {
            self.errors.push(Fault {
                room: None,
                door: None,
                rule: None,
                message: format!("and {} more errors", self.count - MAX_ERRORS),
            });
        }
        let Self { errors, count, .. } = self;
        if count == 0 {
            Ok(())
        } else {
            Err(GrammarError { errors })
        }
    }
}

/// Whether a name has a combining accent or kana voicing mark, as text from macOS often does.
fn has_loose_accent(name: &str) -> bool {
    name.contains(|letter| matches!(letter, '\u{300}'..='\u{36f}' | '\u{3099}' | '\u{309a}'))
}
