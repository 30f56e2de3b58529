//! The body for which a room is measured.

/// An upright cylinder that walks and may jump, in metres and degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Body {
    pub radius: f32,
    pub height: f32,
    pub max_climb: f32,
    pub max_slope: f32,
    /// How high its feet rise in a jump. With 0 it cannot jump.
    pub jump_height: f32,
    /// How far a running jump carries it on level ground.
    pub jump_distance: f32,
}

impl Default for Body {
    fn default() -> Self {
        Self {
            radius: 0.4,
            height: 1.5,
            max_climb: 0.3,
            max_slope: 45.0,
            jump_height: 0.0,
            jump_distance: 0.0,
        }
    }
}

impl Body {
    /// The highest step. It stays below half the height, so that a step has one landing.
    pub(crate) fn climb(self) -> f32 {
        self.max_climb.min(0.48 * self.height)
    }

    pub(crate) fn jumps(self) -> bool {
        self.jump_height > 0.0
    }

    /// How far above its feet an edge may be that it still gets onto in a jump: it steps up, or its
    /// round end slides up.
    pub(crate) fn lift(self) -> f32 {
        self.max_climb.max(0.3 * self.radius)
    }

    /// The rise for each metre of the steepest slope, with a degree to spare for rounded corners.
    pub(crate) fn gradient(self) -> f32 {
        // Rounded, since the last bits of `tan` differ between platforms.
        let exact = f64::from((self.max_slope + 1.0).min(86.0))
            .to_radians()
            .tan();
        ((exact * 256.0).round() / 256.0) as f32
    }

    /// The cosine of the steepest slope.
    pub(crate) fn least_flatness(self) -> f32 {
        1.0 / (1.0 + self.gradient() * self.gradient()).sqrt()
    }

    /// Bodies that can pass more than this one. Each comes with the advice to give if only it gets
    /// through.
    pub(super) fn more_agile(self) -> [(Self, String); 5] {
        let Self {
            radius,
            height,
            max_climb,
            max_slope,
            ..
        } = self;
        let changed = |change: &dyn Fn(&mut Self)| {
            let mut body = self;
            change(&mut body);
            body
        };
        let higher = (2.0 * max_climb).max(0.6);
        let all = Self {
            radius: (radius / 2.0).min(0.2),
            height: (0.6 * height).min(0.9),
            max_climb: higher,
            max_slope: max_slope.max(70.0),
            ..self
        };
        [
            (
                changed(&|body| body.height = all.height),
                format!("it is too low. Lower agent_height ({height} m), or give it more headroom"),
            ),
            (
                changed(&|body| body.radius = all.radius),
                format!("it is too narrow. Lower agent_radius ({radius} m), or widen the way"),
            ),
            (
                changed(&|body| body.max_climb = all.max_climb),
                format!("a step is too high. Raise agent_max_climb ({max_climb} m), or add a ramp"),
            ),
            (
                changed(&|body| body.max_slope = all.max_slope),
                format!(
                    "it is too steep. Raise agent_max_slope ({max_slope} degrees), or flatten it"
                ),
            ),
            (
                all,
                format!(
                    "it is too tight. Lower agent_radius ({radius} m) and agent_height ({height} \
                     m), or raise agent_max_climb ({max_climb} m) and agent_max_slope"
                ),
            ),
        ]
    }
}
