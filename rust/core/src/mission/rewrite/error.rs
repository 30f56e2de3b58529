//! Why a grammar gave no mission.

use crate::mission::graph::{MAX_NODES, MissionError};

/// What ended one attempt at a derivation.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum DeriveObstacle {
    #[error(
        "no rule could rewrite the non-terminal \"{0}\". Add a rule for it on its own, or raise \
         the max, weight or register of one that it has"
    )]
    Stuck(String),
    #[error(
        "rule \"{rule}\" found too few matches to reach its min of {min}. Lower the min, or have \
         other rules make its left side"
    )]
    MinUnmet { rule: String, min: usize },
    #[error(
        "the mission grew past the limit of {MAX_NODES} nodes, mostly by rule \"{rule}\"{waiting}. \
         Give that rule a max, or less weight than the rules that end the growth"
    )]
    Endless { rule: String, waiting: String },
    #[error(
        "rule \"{rule}\" rewrites the same nodes without end{waiting}. Give it a max, or add a \
         rule that ends the rewriting"
    )]
    Circling { rule: String, waiting: String },
    #[error(
        "the mission grew past the {high} nodes that \"size\" allows, mostly by rule \"{rule}\". \
         Widen \"size\", or lower that rule's weight or max"
    )]
    TooLarge { high: usize, rule: String },
    #[error(
        "the mission had fewer than the {0} nodes that \"size\" asks for. Widen \"size\", or raise \
         the weight or min of a rule that adds nodes"
    )]
    TooSmall(usize),
    #[error(
        "the left side of rule \"{0}\" can be laid on the mission in too many ways to search. \
         Name symbols in place of its \"?\" nodes, or split the rule"
    )]
    Matching(String),
    #[error(
        "the mission cannot be won: \"{lock}\" needs \"{item}\", which cannot be reached before \
         it. Put a key before the lock, or add a way from the key to the lock"
    )]
    KeyOutOfReach { lock: String, item: String },
    #[error(
        "the mission cannot be won in full: no \"{item}\" is left to spend on \"{lock}\". Give \
         each lock that spends a key of its own, ahead of it"
    )]
    TooFewKeys { lock: String, item: String },
    #[error("the mission cannot be won by a player who {moves}. {remedy}")]
    Strands {
        moves: String,
        /// The last move, with no node's number.
        ending: String,
        remedy: &'static str,
        /// The names of the drawn rooms and doors among the moves.
        drawn: Vec<String>,
    },
    #[error(
        "no walk leads to \"{0}\". Check which way the doors around it lead, and their \
         \"reversed\""
    )]
    CutOff(String),
    #[error(
        "the goal cannot be reached without finding a secret door, such as \"{0}\". Add a way \
         round it, or make it a two_way door"
    )]
    SecretNeeded(String),
    #[error("{0}")]
    Unchecked(String),
    #[error("{0}. {remedy}", remedy = remedy(.0))]
    Invalid(#[from] MissionError),
    #[error(
        "a deferred node became the door \"{0}\", but its way in is built already. Make it a \
         room, and put the door after it"
    )]
    DeferredDoor(String),
    #[error("the drawing has more nodes than the {0} that \"size\" allows. Raise or remove that")]
    DrawnTooLarge(usize),
    #[error("node {0} is not a deferred node of this mission")]
    NotDeferred(usize),
    #[error(
        "\"{0}\" is not a deferred symbol of this grammar. Resolve it with the grammar that made \
         the mission"
    )]
    Foreign(String),
}

fn remedy(error: &MissionError) -> &'static str {
    match error {
        MissionError::MisplacedDoor(_) => {
            "Give it one tight parent and one tight child, neither of them a door, and keep rules \
             with \"?\" from changing that"
        }
        _ => "Make the missions smaller",
    }
}

impl DeriveObstacle {
    /// The same obstacle, without what differs from one attempt to the next.
    fn in_general(&self) -> Self {
        let mut general = self.clone();
        if let Self::Strands { moves, ending, .. } = &mut general {
            moves.clone_from(ending);
        }
        general
    }

    pub fn drawn(&self) -> &[String] {
        match self {
            Self::Strands { drawn, .. } => drawn,
            Self::KeyOutOfReach { lock: name, .. }
            | Self::CutOff(name)
            | Self::SecretNeeded(name) => std::slice::from_ref(name),
            _ => &[],
        }
    }

    pub fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Strands { ending, .. }, Self::Strands { ending: other, .. }) => ending == other,
            _ => self == other,
        }
    }
}

/// A derivation that failed, with the obstacle that it met most often.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct DeriveError {
    obstacle: DeriveObstacle,
    side: usize,
    times: usize,
    attempts: usize,
}

impl DeriveError {
    pub(super) fn new(obstacle: DeriveObstacle) -> Self {
        Self::most_often(vec![(obstacle, 1)], 0)
    }

    /// Takes each obstacle that was met, of which there is at least one, with its count.
    pub(super) fn most_often(mut tally: Vec<(DeriveObstacle, usize)>, side: usize) -> Self {
        let attempts = tally.iter().map(|&(_, times)| times).sum();
        tally.sort_by_key(|&(_, times)| std::cmp::Reverse(times));
        let (obstacle, times) = tally.swap_remove(0);
        Self {
            obstacle,
            side,
            times,
            attempts,
        }
    }

    /// The message without its counts, which is the same for all seeds that fail alike.
    pub fn cause(&self) -> String {
        self.sentence(&self.obstacle.in_general())
    }

    /// The rooms and doors of a drawn map that cause the error. For an order of play that loses,
    /// they are in that order.
    #[doc(hidden)]
    pub fn drawn(&self) -> &[String] {
        self.obstacle.drawn()
    }

    fn sentence(&self, obstacle: &DeriveObstacle) -> String {
        match self.side {
            0 => obstacle.to_string(),
            side => format!("side mission {side}: {obstacle}"),
        }
    }
}

impl std::fmt::Display for DeriveError {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.sentence(&self.obstacle))?;
        if self.attempts > 1 {
            write!(
                formatter,
                " (this happened in {} of {} attempts)",
                self.times, self.attempts
            )?;
        }
        Ok(())
    }
}
