//! Registers (Dormans): factors on the weight of every rule and room that carries a tag.

use std::collections::BTreeMap;

const MAX_FACTOR: f64 = 1e6;

/// A factor for each tag, constant or changing over the level's progress.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Registers {
    curves: BTreeMap<String, Vec<f64>>,
}

/// A register that cannot multiply a weight.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("register \"{tag}\" must be a number from 0 to {MAX_FACTOR}, or a curve within that range")]
pub struct RegisterError {
    tag: String,
}

impl Registers {
    /// Sets a tag's factors, evenly spaced from the level's start to its end. One is a constant.
    pub fn set(&mut self, tag: &str, factors: Vec<f64>) -> Result<(), RegisterError> {
        let tag = tag.trim().to_owned();
        if factors.is_empty() || factors.iter().any(|f| !(0.0..=MAX_FACTOR).contains(f)) {
            return Err(RegisterError { tag });
        }
        self.curves.insert(tag, factors);
        Ok(())
    }

    /// The product of the tags' factors at `progress`, from 0 (the start) to 1 (the end).
    pub(crate) fn factor(&self, tags: &[String], progress: f64) -> f64 {
        tags.iter()
            .filter_map(|tag| self.curves.get(tag))
            .fold(1.0, |product, curve| {
                // The cap keeps any number of tags, times a weight, finite.
                (product * sample(curve, progress)).min(1e100)
            })
    }

    /// Whether one of the tags has a factor of zero from start to end.
    pub(crate) fn is_always_zero(&self, tags: &[String]) -> bool {
        let mut curves = tags.iter().filter_map(|tag| self.curves.get(tag));
        curves.any(|curve| curve.iter().all(|&factor| factor == 0.0))
    }
}

/// The value at `progress` (0 to 1) of the line through evenly spaced `points`, which has some.
pub(crate) fn sample(points: &[f64], progress: f64) -> f64 {
    let last = points.len() - 1;
    let position = progress.clamp(0.0, 1.0) * last as f64;
    let below = position as usize;
    let above = (below + 1).min(last);
    points[below] + (points[above] - points[below]) * (position - below as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn factors_multiply_and_follow_their_curves() {
        let mut registers = Registers::default();
        registers.set("fight", vec![0.5]).unwrap();
        registers.set("hard", vec![0.0, 4.0]).unwrap();
        let tags = ["fight", "hard", "unset"].map(String::from);
        assert_eq!(registers.factor(&tags, 0.25), 0.5);
        assert_eq!(registers.factor(&tags, 1.0), 2.0);
        assert!(registers.set("hard", vec![f64::NAN]).is_err());
        assert!(registers.set("hard", vec![-1.0]).is_err());
    }
}
