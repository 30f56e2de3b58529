//! The resource that describes the player.

use godot::prelude::*;
use undercroft::side_view;

use crate::side_view::convert::{to_point, to_vector};

/// What the player of a side-view level can do, in tiles.
///
/// [PlatformGrower] and [ChunkExtender] return only levels that this body can finish. It steers in
/// the air, and stops rising when the jump key is released. [method get_run_speed] and
/// [method get_jump_speed] give the speeds that make a [CharacterBody2D] match it.
#[derive(GodotClass)]
#[class(tool, init, base = Resource)]
pub struct JumpModel {
    /// The body's width and height, each from 1 to 16. Make the collision shape a little smaller.
    #[export]
    #[init(val = to_vector(side_view::JumpModel::default().body))]
    body_size: Vector2i,
    /// The widest gap that a jump crosses, even while it climbs one less than [member jump_height].
    #[export(range = (1.0, 16.0))]
    #[init(val = side_view::JumpModel::default().length)]
    jump_length: i32,
    /// The highest ledge that a jump reaches.
    #[export(range = (1.0, 16.0))]
    #[init(val = side_view::JumpModel::default().height)]
    jump_height: i32,
    /// Whether the player can drop through a one-way platform. If off, no level relies on it.
    #[export]
    drop_through: bool,
    /// The physics layers that stop the player: its body's `collision_mask`. With none set, that is
    /// taken to be layer 1, and tiles on other layers get a warning.
    #[export(flags_2d_physics)]
    collision_mask: u32,
    base: Base<Resource>,
}

#[godot_api]
impl JumpModel {
    /// The sideways speed that the jumps need, in pixels a second. `gravity` is in pixels a second
    /// squared, and `tile_size` in pixels.
    #[func]
    fn get_run_speed(&self, gravity: f64, tile_size: Vector2i) -> f64 {
        let tile = tile_size.to_vector2();
        self.to_core().run_speed(gravity / f64::from(tile.y)) * f64::from(tile.x)
    }

    /// The upward speed at take-off, in pixels a second. The jump peaks half a tile above
    /// [member jump_height].
    #[func]
    fn get_jump_speed(&self, gravity: f64, tile_size: Vector2i) -> f64 {
        let tile = f64::from(tile_size.y);
        self.to_core().jump_speed(gravity / tile) * tile
    }
}

impl JumpModel {
    pub fn mask_of(model: Option<&Gd<Self>>) -> u32 {
        model.map_or(0, |model| model.bind().collision_mask)
    }

    pub fn to_core(&self) -> side_view::JumpModel {
        side_view::JumpModel {
            body: to_point(self.body_size),
            length: self.jump_length,
            height: self.jump_height,
            drop_through: self.drop_through,
        }
    }

    pub fn from_core(model: side_view::JumpModel) -> Gd<Self> {
        Gd::from_init_fn(|base| Self {
            body_size: to_vector(model.body),
            jump_length: model.length,
            jump_height: model.height,
            drop_through: model.drop_through,
            collision_mask: 0,
            base,
        })
    }
}
