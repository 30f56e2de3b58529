//! What every pattern would score if one object of an example stood elsewhere.

use super::example::Example;
use crate::encounter::error::EvolveError;
use crate::encounter::pattern::{Kind, Pattern, PerPattern};
use crate::encounter::profile::{Intent, Profile};
use crate::encounter::score::{BARRED, Board, Object, ScoredPattern, Scorer};
use crate::encounter::single_room::Encounter;

/// More objects than this are thinned out, and so are more cells for one object.
const MAX_CHOICES: usize = 160;
const MAX_CELLS: usize = 128;

/// One object, against the other cells that it could have taken.
pub(super) struct Choice {
    /// For each of those cells, what each pattern would gain at weight 1.
    pub gains: Vec<PerPattern<f64>>,
    /// How many cells each of `gains` stands for.
    pub stride: f64,
}

/// The choices in `examples`, under the limits and the clearance of `profile`.
pub(super) fn of(examples: &[Example], mut profile: Profile) -> Result<Vec<Choice>, EvolveError> {
    for &pattern in Pattern::ALL {
        profile.set_weight(pattern, 1.0);
    }
    let total: usize = examples.iter().map(|example| example.layout.len()).sum();
    let (stride, mut passed, mut choices) = (total.div_ceil(MAX_CHOICES), 0, Vec::new());
    for example in examples {
        let numbers = 0..example.layout.len();
        let chosen: Vec<usize> = numbers.filter(|n| (passed + n) % stride == 0).collect();
        passed += example.layout.len();
        if !chosen.is_empty() {
            let intent = Intent::new(Some(profile.clone()), example.reserved.clone());
            let encounter = Encounter::new(example.room, &intent)?;
            let objects = encounter.objects(&example.layout)?;
            choices.extend(in_room(&encounter.scorer(), &objects, &chosen));
        }
    }
    Ok(choices)
}

fn in_room(scorer: &Scorer, objects: &[Object], chosen: &[usize]) -> Vec<Choice> {
    // A board for each pattern alone, after one with none, which tells the cells that are open.
    let scored_patterns = scorer
        .scored_patterns
        .chunks(1)
        .map(<[ScoredPattern]>::to_vec);
    let scorers: Vec<Scorer> = std::iter::once(Vec::new())
        .chain(scored_patterns)
        .map(|scored_patterns| Scorer {
            scored_patterns,
            ..*scorer
        })
        .collect();
    let mut boards: Vec<Board> = scorers.iter().map(|s| Board::new(s, Kind::ALL)).collect();
    for board in &mut boards {
        objects.iter().for_each(|&object| board.put(object));
    }
    let choice = |&number: &usize| {
        let object = objects[number];
        for board in &mut boards {
            let at = board.objects.iter().position(|&other| other == object);
            board.take(at.unwrap_or(0));
            board.scan(object.kind);
            if object.kind == Kind::Treasure && board.scorer.scored_patterns.is_empty() {
                board.bar_cuts();
            }
            board.put(object);
        }
        let is_open = |&cell: &usize| cell != object.cell && boards[0].scores[cell] != BARRED;
        let cells: Vec<usize> = (0..boards[0].scores.len()).filter(is_open).collect();
        let gains_at = |&cell: &usize| {
            let mut gains = [0.0; _];
            for (board, scored) in boards[1..].iter().zip(&scorer.scored_patterns) {
                gains[scored.pattern as usize] = board.scores[cell] - board.score();
            }
            gains
        };
        let stride = cells.len().div_ceil(MAX_CELLS).max(1);
        let kept = cells.iter().skip(number % stride).step_by(stride);
        Choice {
            gains: kept.map(gains_at).collect(),
            stride: stride as f64,
        }
    };
    chosen.iter().map(choice).collect()
}
