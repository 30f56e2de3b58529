//! The node that grows a level of rooms.

use std::sync::Arc;

use godot::prelude::*;
use undercroft::side_view::{Difficulty, Grower, Kit, Level, Method, Openings, Rect};

use super::api::generator_api;
use super::shared;
use super::shared::{GeneratorState, SideGenerator};
use crate::common::convert::{SceneList, to_number, to_text};
use crate::common::report::message;
use crate::side_view::authoring::JumpModel;
use crate::side_view::convert::{to_point, to_vector};
use crate::side_view::level::SideLevel;

/// Grows a side-view level of rooms outwards from a start, and fills them with platforms, enemies
/// and traps.
///
/// With no [member templates] it uses the starter rooms, so a bare node makes a level. Every room
/// and every exit can be reached. The level's [TileMapLayer]s and spawns are its children.
#[derive(GodotClass)]
#[class(tool, init, base = Node2D)]
pub struct PlatformGrower {
    /// The seed of [member generate_on_ready] and of the inspector's buttons.
    #[export]
    seed: i64,
    /// Generates [member seed] in a running game, in time for the parent's `_ready`.
    #[export]
    #[init(val = true)]
    generate_on_ready: bool,
    /// Scenes whose root is a [PlatformRoom]: at least one for each of the 15 sets of openings
    /// that fits the board.
    #[export]
    templates: Array<Option<Gd<PackedScene>>>,
    /// A scene for each kind of spawn: `start`, `exit`, `enemy`, `trap`, `collectible`,
    /// `moving_platform`, your own, or `kind/variant`. Scenes have their feet at the origin. With
    /// the starter rooms, the starter's scenes stand in for the kinds that you leave out.
    #[export]
    spawn_scenes: VarDictionary,
    /// What the player can do. If empty, a body of 1 x 4 tiles that jumps 4 across and 5 up.
    #[export]
    jump_model: Option<Gd<JumpModel>>,

    /// How many times the newest rooms get neighbours. The board reaches this many rooms from
    /// (0, 0) in each direction. With the starter rooms and no [member bounds], the most is 30.
    #[export_group(name = "Board")]
    #[export(range = (0.0, 20.0, or_greater))]
    #[init(val = Grower::default().iterations)]
    iterations: i32,
    /// Cuts the board down, in rooms. With a size of zero it does not.
    #[export]
    bounds: Rect2i,
    /// Cells of the board that get no room.
    #[export]
    holes: Array<Vector2i>,
    /// The cell of the first room. One outside the board or in a hole moves, with a warning.
    #[export]
    start: Vector2i,
    /// The first room's type. One that does not fit is corrected, with a warning.
    #[export(flags = (Up = 1, Down = 2, Left = 4, Right = 8))]
    #[init(val = 15)]
    start_openings: u32,
    /// The weight of each room type that is not to be 1, such as `{"left, right": 3}`.
    #[export]
    type_weights: VarDictionary,
    /// The share of the last iteration's rooms that get an exit. One always does.
    #[export(range = (0.0, 1.0, 0.01))]
    #[init(val = Grower::default().exit_share)]
    exit_share: f64,

    /// The row of the table to use wherever no sequence below is set.
    #[export_group(name = "Difficulty")]
    #[export(range = (0.0, 4.0, or_greater))]
    #[init(val = 2)]
    difficulty: i32,
    /// Rows of the table for the gaps between platforms, spread from the first room to the last
    /// iteration: 0, 1, 2, 3, 4 gets harder, and 0, 1, 2, 1, 0 peaks halfway.
    #[export]
    platform_difficulty: PackedInt32Array,
    /// As [member platform_difficulty], for the number of enemies.
    #[export]
    enemy_difficulty: PackedInt32Array,
    /// As [member platform_difficulty], for the number of traps.
    #[export]
    trap_difficulty: PackedInt32Array,
    /// For each row of the table, the weight of a gap of 0 tiles, of 1 tile and so on.
    #[export]
    #[init(val = column(|row| PackedFloat64Array::from(&row.gaps[..])))]
    gap_weights: Array<PackedFloat64Array>,
    /// For each row of the table, the fewest and the most enemies in a room.
    #[export]
    #[init(val = column(|row| Vector2i::from_array(row.enemies)))]
    enemy_counts: Array<Vector2i>,
    /// For each row of the table, the fewest and the most traps in a room.
    #[export]
    #[init(val = column(|row| Vector2i::from_array(row.traps)))]
    trap_counts: Array<Vector2i>,
    /// The tiles that an enemy takes up.
    #[export]
    #[init(val = to_vector(Grower::default().enemy_size))]
    enemy_size: Vector2i,
    /// The tiles that a trap takes up.
    #[export]
    #[init(val = to_vector(Grower::default().trap_size))]
    trap_size: Vector2i,

    /// The level that stands, or null.
    #[var(get, no_set)]
    level: PhantomVar<Option<Gd<SideLevel>>>,
    /// Why the last call failed, or empty if it did not.
    #[var(get, no_set)]
    last_error: PhantomVar<GString>,
    /// What the last call repaired or doubted.
    #[var(get, no_set)]
    last_warnings: PhantomVar<PackedStringArray>,

    state: GeneratorState,
    base: Base<Node2D>,
}

generator_api!(PlatformGrower);

/// One column of the published table.
fn column<T: godot::meta::Element>(cell: impl Fn(&Difficulty) -> T) -> Array<T> {
    Difficulty::published().iter().map(cell).collect()
}

impl PlatformGrower {
    fn checked(&self, kit: &Kit) -> Result<Grower, String> {
        let grower = self.to_core()?;
        grower.check_buildable(kit).map_err(message)?;
        Ok(grower)
    }

    fn to_core(&self) -> Result<Grower, String> {
        let mut grower = Grower::default();
        if let Some(model) = &self.jump_model {
            grower.jump = model.bind().to_core();
        }
        grower.iterations = self.iterations;
        grower.bounds = (self.bounds.size != Vector2i::ZERO).then(|| Rect {
            cell: to_point(self.bounds.position),
            size: to_point(self.bounds.size),
        });
        grower.holes = self.holes.iter_shared().map(to_point).collect();
        grower.start = to_point(self.start);
        grower.start_openings = Openings::from_bits(self.start_openings as u8);
        for (key, value) in self.type_weights.iter_shared() {
            let openings = to_text(&key).and_then(|text| Openings::parse(&text));
            let (openings, weight) = openings.zip(to_number(&value)).ok_or_else(|| {
                format!(
                    "`type_weights` has the entry {key}: {value}. Name sides and give a number, \
                     as in \"up, left\": 2."
                )
            })?;
            grower.type_weights[usize::from(openings.bits())] = weight;
        }
        grower.exit_share = self.exit_share;
        grower.table = self.table()?;
        let sequence = |own: &PackedInt32Array| match own.as_slice() {
            [] => vec![self.difficulty],
            rows => rows.to_vec(),
        };
        grower.platform_difficulty = sequence(&self.platform_difficulty);
        grower.enemy_difficulty = sequence(&self.enemy_difficulty);
        grower.trap_difficulty = sequence(&self.trap_difficulty);
        grower.enemy_size = to_point(self.enemy_size);
        grower.trap_size = to_point(self.trap_size);
        Ok(grower)
    }

    fn table(&self) -> Result<Vec<Difficulty>, String> {
        let (gaps, enemies, traps) = (&self.gap_weights, &self.enemy_counts, &self.trap_counts);
        let lengths = [gaps.len(), enemies.len(), traps.len()];
        if lengths != [gaps.len(); 3] {
            return Err(format!(
                "`gap_weights`, `enemy_counts` and `trap_counts` have {lengths:?} rows. Give all \
                 three the same number."
            ));
        }
        let row = |i| {
            Difficulty::new(
                gaps.at(i).to_vec(),
                enemies.at(i).to_array(),
                traps.at(i).to_array(),
            )
        };
        Ok((0..gaps.len()).map(row).collect())
    }
}

impl SideGenerator for PlatformGrower {
    const SCENES: &str = "templates";
    const METHOD: Method = Method::PlatformGrower;

    fn state(&mut self) -> &mut GeneratorState {
        &mut self.state
    }

    fn content(&self) -> (SceneList, VarDictionary, u32) {
        let mask = JumpModel::mask_of(self.jump_model.as_ref());
        (self.templates.clone(), self.spawn_scenes.clone(), mask)
    }

    fn run(&self, kit: &Arc<Kit>, seed: i64) -> Result<Level, String> {
        self.checked(kit)?.generate(kit, seed).map_err(message)
    }

    fn check(&self, kit: &Kit) -> Result<Vec<String>, String> {
        self.checked(kit)?.validate(kit).map_err(message)
    }
}
