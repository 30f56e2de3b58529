//! The resource that describes the player.

use godot::prelude::*;
use undercroft::side_view;

use crate::side_view::convert::{to_point, to_vector};

/// Describes the size and the jump of the player in a side-view level, in tiles.
///
/// [PlatformGrower] and [ChunkExtender] return only levels that this player can finish. They assume
/// that the player can steer in the air, and stops rising when the jump key is released.
/// [method get_run_speed] and [method get_jump_speed] give the speeds that make a [CharacterBody2D]
/// match this model.
#[derive(GodotClass)]
#[class(tool, init, base = Resource)]
pub struct JumpModel {
    /// The player's width and height in tiles, each from 1 to 16. Make the player's collision shape
    /// a little smaller than this.
    #[export]
    #[init(val = to_vector(side_view::JumpModel::default().body))]
    body_size: Vector2i,
    /// The widest gap that the player can jump across, in tiles. The player must be able to cross
    /// it even when landing up to [member jump_height] minus 1 tiles higher.
    #[export(range = (1.0, 16.0))]
    #[init(val = side_view::JumpModel::default().length)]
    jump_length: i32,
    /// The height of the highest ledge that the player can jump onto, in tiles.
    #[export(range = (1.0, 16.0))]
    #[init(val = side_view::JumpModel::default().height)]
    jump_height: i32,
    /// If `true`, the player can drop through one-way platforms. If `false`, no level needs that
    /// move.
    #[export]
    drop_through: bool,
    /// The physics layers that stop the player. Set it to the `collision_mask` of the player's
    /// body. If no layer is set, layer 1 is assumed, and tiles on other layers get a warning.
    #[export(flags_2d_physics)]
    collision_mask: u32,
    base: Base<Resource>,
}

#[godot_api]
impl JumpModel {
    /// Returns the horizontal speed that the jumps need, in pixels per second. `gravity` is in
    /// pixels per second squared, and `tile_size` is in pixels.
    #[func]
    fn get_run_speed(&self, gravity: f64, tile_size: Vector2i) -> f64 {
        let tile = tile_size.to_vector2();
        self.to_core().run_speed(gravity / f64::from(tile.y)) * f64::from(tile.x)
    }

    /// Returns the upward speed at the start of a jump, in pixels per second. The top of the jump
    /// is half a tile above [member jump_height]. The arguments are the same as for
    /// [method get_run_speed].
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
