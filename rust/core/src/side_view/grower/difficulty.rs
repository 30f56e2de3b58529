//! The difficulty table.

use crate::side_view::error::{SideError, WEIGHTS, is_weight};
use crate::side_view::jump::JumpModel;

const MAX_COUNT: i32 = 1000;

/// One row of the table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Difficulty {
    /// The weight of each width of gap between platforms, from 0.
    pub gaps: Vec<f64>,
    /// The fewest and the most in a room.
    pub enemies: [i32; 2],
    pub traps: [i32; 2],
}

impl Difficulty {
    pub fn new(gaps: Vec<f64>, enemies: [i32; 2], traps: [i32; 2]) -> Self {
        Self {
            gaps,
            enemies,
            traps,
        }
    }

    /// Her's five rows.
    pub fn published() -> Vec<Self> {
        vec![
            Self::new(vec![1.0], [0, 2], [0, 1]),
            Self::new(vec![0.5, 0.5], [2, 4], [2, 3]),
            Self::new(vec![0.25, 0.25, 0.5], [4, 6], [4, 5]),
            Self::new(vec![0.125, 0.125, 0.25, 0.5], [6, 8], [6, 7]),
            Self::new(vec![0.0625, 0.0625, 0.125, 0.25, 0.5], [8, 10], [8, 9]),
        ]
    }

    pub(super) fn check_gaps(&self, row: i32, jump: &JumpModel) -> Result<(), SideError> {
        let refuse = |allowed: String| {
            let (name, gaps) = (format!("gap_weights[{row}]"), format!("{:?}", self.gaps));
            Err(SideError::setting(&name, gaps, allowed))
        };
        let widest = self.gaps.iter().rposition(|&weight| weight > 0.0);
        match widest.filter(|_| self.gaps.iter().copied().all(is_weight)) {
            None => refuse(format!("weights {WEIGHTS}, not all of them 0")),
            Some(gap) if gap > jump.length as usize => refuse(format!(
                "free of gaps that cannot be jumped: it has one of {gap} and `jump_length` is {}",
                jump.length
            )),
            Some(_) => Ok(()),
        }
    }

    pub(super) fn check_counts(&self, row: usize) -> Result<(), SideError> {
        for (name, [low, high]) in [("enemy_counts", self.enemies), ("trap_counts", self.traps)] {
            if low < 0 || low > high || high > MAX_COUNT {
                return Err(SideError::setting(
                    &format!("{name}[{row}]"),
                    format!("({low}, {high})"),
                    format!("the fewest and then the most, from 0 to {MAX_COUNT}"),
                ));
            }
        }
        Ok(())
    }
}
