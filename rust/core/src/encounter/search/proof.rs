//! Proves that an encounter is the best, where that is cheap, so that the search can stop.

use super::moves::TIE;
use crate::encounter::pattern::{Kind, Pattern};
use crate::encounter::score::Board;

impl Board<'_> {
    /// Whether no encounter scores more. `false` only means that this could not be shown.
    ///
    /// Where objects do not score in pairs, the score is a concave function of sums over cells, and
    /// so lies below its tangent. An encounter that holds the best cells by the tangent is the
    /// best.
    pub fn is_proven_best(&self) -> bool {
        let (scorer, cell_values) = (self.scorer, self.scorer.cell_values);
        let mut slopes = Vec::new();
        for scored in &scorer.scored_patterns {
            let raw = self.raw(scored);
            let is_paired = matches!(scored.pattern, Pattern::Guard | Pattern::Support);
            match (scored.weight > 0.0, raw > 0.0) {
                // An avoided pattern that costs nothing here can only lower another encounter's
                // score.
                (false, false) => {}
                (true, true) if !is_paired => {
                    slopes.push((
                        scored,
                        scorer.worth(scored, raw) / (cell_values.profile.root * raw),
                    ));
                }
                _ => return false,
            }
        }
        let value = |cell: usize, kind: Kind| {
            let own = slopes.iter().filter(|it| it.0.pattern.subject() == kind);
            own.map(|(scored, slope)| slope * scored.term[cell])
                .sum::<f64>()
        };
        let mut best: Vec<f64> = Vec::new();
        for kind in [Kind::Enemy, Kind::Trap] {
            let mut values: Vec<f64> = cell_values
                .cells_for(kind)
                .map(|at| value(at, kind))
                .collect();
            values.sort_unstable_by(|a, b| b.total_cmp(a));
            best.extend(values.iter().take(scorer.limits.most(kind)));
        }
        best.sort_unstable_by(|a, b| b.total_cmp(a));
        let bound: f64 = best.iter().take(scorer.limits.max).sum();
        let reached: f64 = self.objects.iter().map(|o| value(o.cell, o.kind)).sum();
        self.shortfall() == 0 && reached >= bound - TIE
    }
}
