//! Checking a SpaceBuilder's agent, and turning it into the body that rooms are read for.

use undercroft::room::geometry::Body;

use super::node::SpaceBuilder;

impl SpaceBuilder {
    pub(super) fn body(&self) -> Result<Body, String> {
        let within = |name: &str, value: f32, most: f32| match (0.0..=most).contains(&value) {
            true => Ok(value),
            false => Err(format!(
                "SpaceBuilder.{name} is {value}. Set it to a number from 0 to {most}."
            )),
        };
        // Navigation refuses an invalid size. Without navigation, the default size is used instead.
        let size = |value: f32, usual: f32| {
            if value > 0.0 && value <= 100.0 {
                value
            } else {
                usual
            }
        };
        Ok(Body {
            radius: size(self.agent_radius, Body::default().radius),
            height: size(self.agent_height, Body::default().height),
            max_climb: within("agent_max_climb", self.agent_max_climb, 100.0)?,
            max_slope: within("agent_max_slope", self.agent_max_slope, 90.0)?,
        })
    }
}
