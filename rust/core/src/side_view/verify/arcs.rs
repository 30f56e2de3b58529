//! Every jump of a model, as masks of the heights that it sweeps in each column.
//!
//! A window is 64 heights of one column, relative to the take-off: bit 0 is [`ABOVE`] tiles up,
//! and each further bit is one tile lower.

use crate::side_view::jump::{FOOTHOLD, JumpModel, LAG};

pub(super) const ABOVE: i32 = JumpModel::MAX + 2;
const BELOW: i32 = ABOVE - 63;
/// A jump that is cut short ends between these heights above its lift.
const CUT: (f64, f64) = (0.25, 0.9);
/// Absorbs rounding where a height is a whole number by construction.
const HAIR: f64 = 1e-6;

/// The window of the heights `low..=high`.
pub(super) fn heights(low: i32, high: i32) -> u64 {
    if low > high || high < BELOW {
        return 0;
    }
    (u64::MAX << (ABOVE - high.min(ABOVE))) & (u64::MAX >> (low.max(BELOW) - BELOW))
}

/// The jumps of one model, gentlest first.
#[derive(Clone, Debug)]
pub(in crate::side_view) struct Arcs {
    pub model: JumpModel,
    pub(super) all: Vec<Arc>,
}

#[derive(Clone, Debug)]
pub(super) struct Arc {
    pub lift: u8,
    pub steer_at: u8,
    /// From the take-off column outwards.
    pub columns: Vec<Sweep>,
}

/// What an arc does in one column.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sweep {
    /// The heights that must be clear to fly on.
    pub through: u64,
    /// The heights at which a floor would catch the falling body.
    pub catches: u64,
    /// The heights that must be clear before the body falls, if it stops here.
    pub entry: u64,
    /// The heights at which it might land, and those at which it surely does.
    pub might_land: u64,
    pub lands: u64,
}

/// The height of the feet over time, for a jump that stops rising at `top`.
struct Flight {
    peak: f64,
    top: f64,
}

impl Flight {
    fn time_to(&self, height: f64) -> f64 {
        self.peak.sqrt() - (self.peak - height).sqrt()
    }

    fn turn(&self) -> f64 {
        self.time_to(self.top)
    }

    fn height(&self, time: f64) -> f64 {
        let (from, since) = if time < self.turn() {
            (self.peak, self.peak.sqrt() - time)
        } else {
            (self.top, time - self.turn())
        };
        from - since * since
    }

    fn highest(&self, from: f64, until: f64) -> f64 {
        self.height(self.turn().clamp(from, until))
    }
}

impl Arcs {
    pub fn new(model: JumpModel) -> Self {
        let jumps = (1..=model.height).flat_map(|lift| (0..=lift).map(move |at| (lift, at)));
        let all = jumps.map(|(lift, at)| Arc::new(&model, lift, at)).collect();
        Self { model, all }
    }
}

impl Arc {
    fn new(model: &JumpModel, lift: i32, steer_at: i32) -> Self {
        let peak = model.peak();
        let [low, high] = [CUT.0, CUT.1].map(|cut| Flight {
            peak,
            top: if lift == model.height {
                peak
            } else {
                f64::from(lift) + cut
            },
        });
        let at = |across: f64| low.time_to(steer_at.into()) + across / model.pace();
        let down = |height: f64| (height + HAIR).floor() as i32;
        let up = |height: f64| height.ceil() as i32;
        let sweep = |column: i32| {
            let across = f64::from(column);
            let enters = if column == 0 { 0.0 } else { at(across - 1.0) };
            let leaves = at(across + 1.0) + LAG;
            let secure = at(across - 1.0 + FOOTHOLD) + LAG;
            let (first, last) = (low.height(enters), low.height(leaves));
            let highest = high.highest(enters, leaves);
            let top = high.highest(enters, f64::MAX);
            let falls = leaves > low.turn();
            let rises = enters < high.turn();
            Sweep {
                through: heights(down(first.min(last)), up(highest)),
                catches: if falls {
                    heights(up(last), down(highest))
                } else {
                    0
                },
                entry: heights(if rises { down(first) } else { up(top) }, up(top)),
                might_land: heights(BELOW, down(top)),
                lands: heights(BELOW, down(low.highest(secure, f64::MAX) - 0.05)),
            }
        };
        let in_window = |&column: &i32| low.height(at(f64::from(column + 1)) + LAG) > BELOW.into();
        Self {
            lift: lift as u8,
            steer_at: steer_at as u8,
            columns: (0..=model.length + 1)
                .take_while(in_window)
                .map(sweep)
                .collect(),
        }
    }
}
