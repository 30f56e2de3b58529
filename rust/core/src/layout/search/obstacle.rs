//! Counts the reasons why moves failed, so that the error can name the most frequent one.

use std::collections::BTreeMap;

use super::board::{Board, Refusal};
use super::state::SearchState;
use crate::layout::error::{Progress, SpaceError, SpaceErrorKind};
use crate::layout::kit::Kit;
use crate::layout::parts::{RoomId, TemplateId};
use crate::mission::{Mission, NodeId};

/// The rooms from which a move started, each with its doorway if that was chosen.
pub(super) type StuckRooms = Vec<(RoomId, Option<usize>)>;
/// A template and one of its doorways.
pub(super) type TemplateDoorway = (TemplateId, usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reason {
    NoSpace(TemplateId, Refusal),
    WrongType(TemplateId),
    NoWayIn,
    TooFewDoorways,
    UsedUp,
    OpenLoop([NodeId; 2], TemplateDoorway, Refusal),
}

impl Reason {
    pub fn of(state: &SearchState, template: TemplateId, exit_problem: ExitProblem) -> Self {
        match exit_problem {
            ExitProblem::Blocked => Self::NoSpace(template, state.main_refusal()),
            ExitProblem::WrongType => Self::WrongType(template),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Obstacle {
    pub node: NodeId,
    pub reason: Reason,
    /// The doorway that the work started from.
    pub behind: Option<TemplateDoorway>,
}

#[derive(Default)]
pub(super) struct Obstacles {
    counts: BTreeMap<Obstacle, usize>,
    /// The failure at which the most moves had been made, with their number.
    furthest: Option<(usize, Obstacle, Progress)>,
}

impl Obstacles {
    pub fn count(&mut self, obstacle: Obstacle) {
        *self.counts.entry(obstacle).or_default() += 1;
    }

    /// Remembers the rooms as they stand, if the search has not got as far before.
    pub fn note_progress(&mut self, obstacle: Obstacle, board: &Board, stuck: StuckRooms) {
        if self
            .furthest
            .as_ref()
            .is_none_or(|it| it.0 < board.move_number)
        {
            let progress = Progress {
                rooms: board.rooms.clone(),
                stuck,
                message: String::new(),
            };
            self.furthest = Some((board.move_number, obstacle, progress));
        }
    }

    pub fn add(&mut self, other: Self) {
        for (obstacle, count) in other.counts {
            *self.counts.entry(obstacle).or_default() += count;
        }
        let both = self.furthest.take().into_iter().chain(other.furthest);
        self.furthest = both.max_by_key(|it| it.0);
    }

    /// Names the most frequent cause, and the most frequent obstacle with that cause.
    pub fn error(&self, kit: &Kit, mission: &Mission) -> SpaceError {
        let mut causes = BTreeMap::<&str, usize>::new();
        for (obstacle, count) in &self.counts {
            *causes.entry(obstacle.cause().1).or_default() += count;
        }
        let rank = |&(obstacle, &count): &(&Obstacle, &usize)| (causes[obstacle.cause().1], count);
        let Some((obstacle, _)) = self.counts.iter().max_by_key(rank) else {
            let message =
                "The search ran out of steps. Add corridors and junctions, or shrink the mission.";
            return SpaceError::new(
                SpaceErrorKind::OutOfSteps,
                "out of steps",
                message.to_owned(),
            );
        };
        let message = format!(
            "The level could not be built. Most often, {}.",
            obstacle.describe(kit, mission)
        );
        let progress = self.furthest.clone().map(|(_, obstacle, progress)| {
            let placed = progress.rooms.iter().filter(|it| it.node.is_some()).count();
            let all = mission
                .nodes()
                .iter()
                .filter(|it| it.door.is_none())
                .count();
            let problem = obstacle.describe(kit, mission);
            let message = format!("The best try placed {placed} of {all} rooms. Then {problem}.");
            Progress {
                message,
                ..progress
            }
        });
        let (kind, cause) = obstacle.cause();
        let error = SpaceError::new(kind, cause, message)
            .with_node(obstacle.node)
            .with_progress(progress);
        match obstacle.reason {
            Reason::NoSpace(template, _) | Reason::WrongType(template) => {
                error.with_template(template)
            }
            _ => error,
        }
    }
}

impl Obstacle {
    fn cause(&self) -> (SpaceErrorKind, &'static str) {
        match self.reason {
            Reason::NoSpace(_, Refusal::Bounds) | Reason::OpenLoop(_, _, Refusal::Bounds) => {
                (SpaceErrorKind::Bounds, "bounds too small")
            }
            Reason::NoSpace(_, Refusal::Storeys) | Reason::OpenLoop(_, _, Refusal::Storeys) => {
                (SpaceErrorKind::Storeys, "too few storeys")
            }
            Reason::NoSpace(_, Refusal::Turn) | Reason::OpenLoop(_, _, Refusal::Turn) => {
                (SpaceErrorKind::CannotTurn, "rooms cannot turn")
            }
            Reason::NoSpace(..) => (SpaceErrorKind::NoSpace, "no space"),
            Reason::WrongType(_) | Reason::NoWayIn => {
                (SpaceErrorKind::MarkerMismatch, "marker types")
            }
            Reason::TooFewDoorways => (SpaceErrorKind::TooFewDoorways, "too few doorways"),
            Reason::UsedUp => (SpaceErrorKind::MaxCount, "max_count reached"),
            Reason::OpenLoop(..) => (SpaceErrorKind::CycleNotClosed, "loop not closed"),
        }
    }

    fn describe(&self, kit: &Kit, mission: &Mission) -> String {
        let room = |template| format!("room \"{}\"", kit.template(template).spec().name);
        let marker = |(template, doorway): TemplateDoorway| {
            let marker = &kit.template(template).spec().markers[doorway];
            format!("marker \"{}\" of {}", marker.name, room(template))
        };
        let remedy = |refusal| match refusal {
            Refusal::Bounds => "The bounds are too small: enlarge them, or shrink the mission",
            Refusal::Storeys => {
                "The storey limit was in the way: raise max_storeys, or add rooms whose doorways are level"
            }
            Refusal::Turn => {
                "Rooms faced the wrong way: turn can_turn on for some, or add corridors for every direction"
            }
            Refusal::Rooms => {
                "Add small straight and turning corridors of that marker's type, and stairs so that they can cross"
            }
        };
        let node = mission.describe(self.node);
        let behind = self
            .behind
            .map(|from| format!(" behind {}", marker(from)))
            .unwrap_or_default();
        match self.reason {
            Reason::NoSpace(template, refusal) => format!(
                "there was no space for {}, on the way to {node}{behind}. {}",
                room(template),
                remedy(refusal)
            ),
            Reason::WrongType(template) => format!(
                "{}, at {node}, had no doorway whose type and size lead on to the next room. Give \
                 their markers the same, or add a corridor with both",
                room(template)
            ),
            Reason::NoWayIn => format!(
                "no room for {node} had an entrance whose type and size can be reached{behind}. \
                 Give the markers the same, or add a corridor with both"
            ),
            Reason::TooFewDoorways => format!(
                "no room had enough doorways for the branches at {node}. Add markers to its room, \
                 or add a T or + junction with the corridor role"
            ),
            Reason::UsedUp => format!(
                "every room for {node}, or every corridor to it, had reached its max_count. Raise \
                 max_count, or add rooms"
            ),
            Reason::OpenLoop([from, to], other, refusal) => format!(
                "no corridors closed the loop from {} to {}, between {} and {}. {}",
                mission.describe(from),
                mission.describe(to),
                self.behind.map(marker).unwrap_or_default(),
                marker(other),
                remedy(refusal)
            ),
        }
    }
}

/// Why a room that fits is of no use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ExitProblem {
    /// Its doorways are blocked.
    Blocked,
    /// It has no doorway of a type from which a branch could go on.
    WrongType,
}
