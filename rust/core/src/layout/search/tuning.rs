//! The numbers that were found by trial. `cargo xtask bench core/space` shows what they give.

/// The most rounds of attempts. Each round after the first has one attempt.
pub(super) const MOST_ATTEMPTS: u64 = 200;
/// A mission of more nodes gets fewer candidates, in proportion. Luck evens out over its rooms, so
/// its candidates differ little.
pub(super) const FULL_CHOICE: u64 = 45;
/// The steps that one attempt may take: a base, and so many for each node. Each of the first
/// three restarts adds as many again.
pub(super) const ATTEMPT_STEPS: (usize, usize) = (100_000, 600);
/// The same on one storey, where a new plan helps more than backtracking does. Every eighth restart
/// adds as many again.
pub(super) const FLAT_STEPS: (usize, usize) = (20_000, 600);
/// The same for a repair. Restarts add none.
pub(super) const REPAIR_STEPS: (usize, usize) = (20_000, 300);
/// The steps that all attempts together may take.
pub(super) const ALL_STEPS: (usize, usize) = (3_000_000, 3_000);
/// The rounds of attempts at one repair, after which more rooms are lifted.
pub(super) const REPAIR_ATTEMPTS: u64 = 5;
/// The search gives up after the verifier has rejected about this many finished layouts.
pub(super) const MOST_REJECTIONS: usize = 48;
/// After this many attempts, or half of all steps, tight edges may share a doorway.
pub(super) const STRICT_ATTEMPTS: u64 = 32;
/// The factor on the space that a branch is taken to need, for each restart in turn. A flat kit
/// needs more, and tight bounds need less.
pub(super) const SPREADS: [f64; 6] = [1.0, 1.5, 2.25, 0.5, 3.4, 5.0];
/// The cells kept free in front of each doorway that a later chain needs, for each restart in turn.
/// With 0 there need only be space for a small room. Chains that cross need space for stairs.
pub(super) const ESCAPES: [i32; 4] = [0, 8, 5, 8];
/// The largest side branch that restarts on one storey place before its cluster's cycles close.
pub(super) const EARLY_ROOMS: usize = 8;
/// Failures that are at most this many moves apart count as one stuck point.
pub(super) const SAME_STUCK_POINT: usize = 4;

/// The factor on a room that needs a junction behind it, or a junction with doorways to spare.
pub(super) const POOR_FIT: f64 = 0.3;
/// The factor on a room that should be chosen only if no other fits.
pub(super) const UNWANTED: f64 = 1e-9;
/// The factor on a room that the agent cannot pass. It is far below `UNWANTED`.
pub(super) const IMPASSABLE: f64 = 1e-30;
/// A branch of this many rooms keeps a lane out of the level.
pub(super) const LARGE: u32 = 16;
/// A branch of this many rooms would be walled in sooner or later, unless its way out always leads
/// into the open. It then has to be turned back, so that it winds around the level.
pub(super) const HUGE: u32 = 64;
/// Below this slack, a cluster on one storey must leave a huge branch a lane out of the level.
pub(super) const OPEN_WAY_SLACK: usize = 4;
/// The share of its rating that such a way out loses if it faces away from the level's middle.
pub(super) const INWARD: f64 = 0.6;
/// The factor on the space of a large branch whose lane does not lead out of the level.
pub(super) const ENCLOSED: f64 = 0.6;

/// The effort of each try at a chain, beyond what earlier failures have added.
pub(super) const CHAIN_TRIES: [usize; 5] = [0, 1, 1, 2, 2];
/// By half the effort: how many corridors are tried in front of each doorway.
pub(super) const CORRIDORS_TRIED: [usize; 5] = [0, 3, 8, 24, 48];
/// How many of the best places for a room, or ways to close a chain, are tested for fit.
pub(super) const PLACES_TRIED: usize = 12;

/// A cluster of more rooms gets no sketch, whose time grows with the square of their number.
pub(super) const MOST_SKETCHED: usize = 200;
/// The distance between neighbours in a sketch, in rooms' mean widths, by the number of restarts.
/// Cycles that cross each other need space for corridors between their rooms.
pub(super) const SKETCH_SCALES: [f64; 3] = [1.25, 1.25, 2.0];
/// From this effort on, a chain that rooms do not close gets a corridor of any length.
pub(super) const ANY_LENGTH: usize = 5;
/// The corridor pieces that may close a chain at the least effort.
pub(super) const CLOSING_PIECES: usize = 3;
/// How many of each end's best ways on are paired with the other's, at the least effort.
pub(super) const HALVES_PAIRED: usize = 24;

// The costs of one way to extend a chain, in cells of walking. The first is for each corridor
// piece.
pub(super) const PIECE_COST: i32 = 12;
/// For each time that a room's weight is halved, compared with the greatest weight. The sum is at
/// most `UNWANTED_COST`.
pub(super) const HALVING_COST: i32 = 4;
/// For a room that should be avoided, such as a copy of its neighbour.
pub(super) const UNWANTED_COST: i32 = 40;
/// For each cell by which a chain's two ends are too far apart, too close, or at unlike heights.
pub(super) const TOO_FAR_COST: i32 = 3;
pub(super) const TOO_CLOSE_COST: i32 = 2;
pub(super) const HEIGHT_COST: i32 = 15;

// The penalties of a finished layout. One corridor piece has a penalty of 1.
/// For each room's width that is walked in corridors.
pub(super) const EMPTY_WALK: f64 = 1.0;
/// For each room's width in the sum of the level's width, depth and height.
pub(super) const SPRAWL: f64 = 0.3;
/// For each door between two copies of one room.
pub(super) const REPEATED_ROOM: f64 = 2.0;
