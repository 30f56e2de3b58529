//! Checking a SpaceBuilder's agent, and turning it into the body that rooms are read for.

use undercroft::room::geometry::Body;

use super::node::SpaceBuilder;

/// The limits in metres. A larger number was most likely typed in centimetres.
const MOST_SIZE: f32 = 100.0;
const MOST_JUMP_HEIGHT: f32 = 20.0;
const MOST_JUMP_DISTANCE: f32 = 50.0;

fn refusal(name: &str, value: f32, range: String) -> String {
    format!("SpaceBuilder.agent_{name} is {value}. Set it to {range}.")
}

fn size(name: &str, value: f32) -> Result<f32, String> {
    let range = || format!("more than 0 and at most {MOST_SIZE} m");
    let is_valid = value > 0.0 && value <= MOST_SIZE;
    (is_valid.then_some(value)).ok_or_else(|| refusal(name, value, range()))
}

fn up_to(name: &str, value: f32, most: f32, unit: &str) -> Result<f32, String> {
    let range = || format!("a number from 0 to {most} {unit}");
    let is_valid = (0.0..=most).contains(&value);
    (is_valid.then_some(value)).ok_or_else(|| refusal(name, value, range()))
}

impl SpaceBuilder {
    pub(super) fn body(&self) -> Result<Body, String> {
        let height = size("height", self.agent_height)?;
        let (up, across) = (self.agent_jump_height, self.agent_jump_distance);
        // However small the agent is, the default climb is no mistake of the designer's.
        let most_climb = height.max(Body::default().max_climb);
        Ok(Body {
            radius: size("radius", self.agent_radius)?,
            height,
            max_climb: up_to("max_climb", self.agent_max_climb, most_climb, "m")?,
            max_slope: up_to("max_slope", self.agent_max_slope, 90.0, "degrees")?,
            jump_height: up_to("jump_height", up, MOST_JUMP_HEIGHT, "m")?,
            jump_distance: up_to("jump_distance", across, MOST_JUMP_DISTANCE, "m")?,
        })
    }

    /// A jump of which only one measure is set.
    pub(super) fn agent_warning(&self) -> Option<String> {
        let warning = match (self.agent_jump_height > 0.0, self.agent_jump_distance > 0.0) {
            (false, true) => {
                "agent_jump_distance has no effect while agent_jump_height is 0. Set \
                 agent_jump_height to how high the player's feet rise."
            }
            (true, false) => {
                "agent_jump_distance is 0, so only jumps onto what is right beside the agent are \
                 checked. Set it to how far a running jump carries the player."
            }
            _ => return None,
        };
        Some(warning.to_owned())
    }
}
