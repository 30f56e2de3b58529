//! Weights from choices, by conditional logistic regression (McFadden).
//!
//! An object is taken to choose a cell with odds of `exp(weights · gains)`. Patterns join the model
//! one at a time, for as long as one more makes the examples clearly likelier.
//!
//! `libm` gives the same bits on every platform, so the same examples give the same profile.

use super::choices::Choice;
use crate::encounter::pattern::{Pattern, PerPattern};

/// The gain in log-likelihood that a pattern must bring to join the model. Designers ask for at
/// least one pattern. They rarely avoid one, and what they avoid most is the main path.
const FIRST_PRICE: f64 = 0.5;
const FURTHER_PRICE: f64 = 2.75;
const AVOIDED_PRICE: f64 = 5.0;
const AVOIDED_BLOCK_PRICE: f64 = 1.25;
/// Pulls weights toward 0. Without it, a pattern that fully explains the examples would get an
/// infinite weight.
const RIDGE: f64 = 2e-3;
const ITERATIONS: usize = 30;

#[derive(Clone, Copy, Debug)]
pub(super) struct Model {
    pub weights: PerPattern<f64>,
    /// The log-likelihood, less the price of the patterns in use.
    pub merit: f64,
    /// The log-likelihood above that of chance, less that price.
    pub gain: f64,
    /// From 0 to 1: how highly the weights rank the chosen cells among the others.
    pub explained: f64,
}

/// The best set of patterns that adding, removing or replacing one at a time finds, with their
/// weights.
pub(super) fn select(choices: &[Choice]) -> Model {
    let chance = Likelihood::at(choices, &[], [0.0; _]).value;
    let (mut active, mut weights, mut merit) = (Vec::new(), [0.0; _], chance);
    loop {
        let change = |(old, new): (Option<usize>, Option<usize>)| {
            let kept = active
                .iter()
                .copied()
                .filter(|&pattern| Some(pattern) != old);
            let other: Vec<usize> = kept.chain(new).collect();
            let start = std::array::from_fn(|at| if Some(at) == old { 0.0 } else { weights[at] });
            let (weights, value) = maximise(choices, &other, start);
            (value - price(&weights), weights, other)
        };
        let olds = active.iter().copied().map(Some).chain([None]);
        let news = (0..weights.len()).filter(|pattern| !active.contains(pattern));
        let news = news.map(Some).chain([None]);
        let changes = olds.flat_map(|old| news.clone().map(move |new| (old, new)));
        let tried = changes.map(change);
        match tried.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some(best) if best.0 > merit + 1e-3 => (merit, weights, active) = best,
            _ => break,
        }
    }
    Model {
        weights,
        merit,
        gain: merit - chance,
        explained: explained(choices, &weights),
    }
}

/// The gain in log-likelihood that a set of weights must bring.
fn price(weights: &PerPattern<f64>) -> f64 {
    let each = Pattern::ALL.iter().zip(weights).map(|pair| match pair {
        (_, 0.0) => 0.0,
        (_, 0.0..) => FURTHER_PRICE,
        (Pattern::Block, _) => AVOIDED_BLOCK_PRICE,
        _ => AVOIDED_PRICE,
    });
    let first = match weights.iter().any(|&weight| weight > 0.0) {
        true => FIRST_PRICE - FURTHER_PRICE,
        false if weights.iter().any(|&weight| weight < 0.0) => AVOIDED_PRICE,
        false => 0.0,
    };
    first + each.sum::<f64>()
}

/// Newton's method on the `active` weights. Returns them, and their log-likelihood.
fn maximise(
    choices: &[Choice],
    active: &[usize],
    mut weights: PerPattern<f64>,
) -> (PerPattern<f64>, f64) {
    let mut here = Likelihood::at(choices, active, weights);
    for _ in 0..ITERATIONS {
        let direction = here.newton_step(active.len());
        let try_length = |length: f64| {
            let mut next = weights;
            for (&pattern, change) in active.iter().zip(direction) {
                next[pattern] += length * change;
            }
            let there = Likelihood::at(choices, active, next);
            (there.value > here.value - 1e-9).then_some((next, there))
        };
        let mut lengths = (0..12).map(|halvings| 1.0 / f64::from(1 << halvings));
        let Some((next, there)) = lengths.find_map(try_length) else {
            break;
        };
        let gain = there.value - here.value;
        (weights, here) = (next, there);
        if gain < 1e-4 {
            break;
        }
    }
    (weights, here.value)
}

/// The log-likelihood of some weights, with its derivatives by the active ones, in their order.
struct Likelihood {
    value: f64,
    slope: PerPattern<f64>,
    /// The second derivatives, negated.
    curvature: PerPattern<PerPattern<f64>>,
}

impl Likelihood {
    fn at(choices: &[Choice], active: &[usize], weights: PerPattern<f64>) -> Self {
        let mut all = Self {
            value: -RIDGE * dot(&weights, &weights) / 2.0,
            slope: [0.0; _],
            curvature: [[0.0; _]; _],
        };
        for (row, &pattern) in active.iter().enumerate() {
            all.slope[row] = -RIDGE * weights[pattern];
            all.curvature[row][row] = RIDGE;
        }
        for choice in choices {
            all.add(choice, active, &weights);
        }
        all
    }

    fn add(&mut self, choice: &Choice, active: &[usize], weights: &PerPattern<f64>) {
        let scores = choice.gains.iter().map(|gains| dot(weights, gains));
        let top = scores.clone().fold(0.0, f64::max);
        // The chosen cell has gains of 0, so it adds to the total alone.
        let mut total = libm::exp(-top);
        let mut sums: PerPattern<f64> = [0.0; _];
        let mut products: PerPattern<PerPattern<f64>> = [[0.0; _]; _];
        for (gains, score) in choice.gains.iter().zip(scores) {
            let odds = choice.stride * libm::exp(score - top);
            total += odds;
            for (row, &pattern) in active.iter().enumerate() {
                sums[row] += odds * gains[pattern];
                for (product, &other) in products[row].iter_mut().zip(active) {
                    *product += odds * gains[pattern] * gains[other];
                }
            }
        }
        self.value -= top + libm::log(total);
        for row in 0..active.len() {
            self.slope[row] -= sums[row] / total;
            for column in 0..active.len() {
                let joint = products[row][column] - sums[row] * sums[column] / total;
                self.curvature[row][column] += joint / total;
            }
        }
    }

    /// Solves `curvature · step = slope`. The matrix is positive definite, so no pivot is 0.
    fn newton_step(&self, size: usize) -> PerPattern<f64> {
        let (mut matrix, mut step) = (self.curvature, self.slope);
        for pivot in 0..size {
            let (own, value) = (matrix[pivot], step[pivot]);
            for row in (0..size).filter(|&row| row != pivot) {
                let factor = matrix[row][pivot] / own[pivot];
                matrix[row] = std::array::from_fn(|at| matrix[row][at] - factor * own[at]);
                step[row] -= factor * value;
            }
        }
        std::array::from_fn(|row| {
            if row < size {
                step[row] / matrix[row][row]
            } else {
                0.0
            }
        })
    }
}

/// The other cells that score below a chosen one, less those that score above it, as a share of
/// both (Goodman and Kruskal's gamma).
fn explained(choices: &[Choice], weights: &PerPattern<f64>) -> f64 {
    let (mut worse, mut better) = (0.0, 0.0);
    for choice in choices {
        let share = 1.0 / choice.gains.len() as f64;
        for score in choice.gains.iter().map(|gains| dot(weights, gains)) {
            worse += share * f64::from(score < -1e-4);
            better += share * f64::from(score > 1e-4);
        }
    }
    ((worse - better) / (worse + better)).max(0.0)
}

fn dot(a: &PerPattern<f64>, b: &PerPattern<f64>) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
