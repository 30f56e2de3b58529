//! The node that grows a level of rooms.

use std::sync::Arc;

use godot::prelude::*;
use undercroft::side_view::{Difficulty, Grower, Kit, Level, Method, Openings, Rect};

use super::api::generator_api;
use super::shared;
use super::shared::{GeneratorState, SideGenerator};
use crate::common::convert::{SceneList, to_number, to_text};
use crate::common::hints;
use crate::common::report::message;
use crate::side_view::authoring::JumpModel;
use crate::side_view::convert::{to_point, to_vector};
use crate::side_view::level::SideLevel;

/// Generates a side-view level by growing rooms outwards from a start. It fills them with
/// platforms, enemies and traps.
///
/// If [member templates] is empty, it uses the starter rooms, so this node alone can generate a
/// level. The player can reach every room and every exit. The level's [TileMapLayer]s and spawns
/// are added under this node.
#[derive(GodotClass)]
#[class(tool, init, base = Node2D)]
pub struct PlatformGrower {
    /// The seed that [member generate_on_ready] and the inspector's buttons use.
    #[export]
    seed: i64,
    /// If `true`, the level of [member seed] is generated when this node is ready in a running
    /// game. The level already exists when the parent's `_ready` runs.
    #[export]
    #[init(val = true)]
    generate_on_ready: bool,
    /// The room scenes to build from. The root of each scene must be a [PlatformRoom]. There are 15
    /// combinations of [member PlatformRoom.openings], and each one that fits the board needs at
    /// least one scene.
    #[export]
    templates: Array<Option<Gd<PackedScene>>>,
    /// Maps a kind of spawn to its scene. The key is `start`, `exit`, `enemy`, `trap`,
    /// `collectible`, `moving_platform`, a kind of your own, or `kind/variant`. Each scene must
    /// have its feet at the origin. With the starter rooms, the starter's scenes are used for the
    /// kinds that you leave out.
    #[export]
    #[var(hint = TYPE_STRING, hint_string = hints::TEXT_TO_SCENE)]
    spawn_scenes: VarDictionary,
    /// Describes the player's size and jump. If this is empty, the player is 1 tile wide and 4
    /// tall, and jumps 4 tiles across and 5 up.
    #[export]
    jump_model: Option<Gd<JumpModel>>,

    /// The number of times that the newest rooms get neighbours. Rooms are placed on a grid called
    /// the board, which reaches this many rooms from (0, 0) in each direction. With the starter
    /// rooms and no [member bounds], the maximum is 30.
    #[export_group(name = "Board")]
    #[export(range = (0.0, 20.0, or_greater))]
    #[init(val = Grower::default().iterations)]
    iterations: i32,
    /// Limits the board to this rectangle, measured in rooms. A size of zero means no limit.
    #[export]
    bounds: Rect2i,
    /// The cells of the board that get no room.
    #[export]
    holes: Array<Vector2i>,
    /// The cell of the board where the first room is. If it is outside the board or in a hole, it
    /// is moved, with a warning.
    #[export]
    start: Vector2i,
    /// The open sides of the first room. If they do not fit the board, they are corrected, with a
    /// warning.
    #[export(flags = (Up = 1, Down = 2, Left = 4, Right = 8))]
    #[init(val = 15)]
    start_openings: u32,
    /// Maps a room type to its weight, such as `{"left, right": 3}`. A room's type is the list of
    /// its open sides. Types that are not listed have a weight of 1.
    #[export]
    #[var(hint = TYPE_STRING, hint_string = hints::TEXT_TO_FLOAT)]
    type_weights: VarDictionary,
    /// The fraction of the last iteration's rooms that get an exit. At least one room always gets
    /// one.
    #[export(range = (0.0, 1.0, 0.01))]
    #[init(val = Grower::default().exit_share)]
    exit_share: f64,

    /// The row of the difficulty table to use. The table is made of [member gap_weights],
    /// [member enemy_counts] and [member trap_counts]. [member platform_difficulty],
    /// [member enemy_difficulty] and [member trap_difficulty] override this value when they are not
    /// empty.
    #[export_group(name = "Difficulty")]
    #[export(range = (0.0, 4.0, or_greater))]
    #[init(val = 2)]
    difficulty: i32,
    /// A sequence of rows of the difficulty table, for the gaps between platforms. It is spread
    /// from the first room to the last iteration. For example, 0, 1, 2, 3, 4 gets steadily harder,
    /// and 0, 1, 2, 1, 0 is hardest halfway.
    #[export]
    platform_difficulty: PackedInt32Array,
    /// Works like [member platform_difficulty], for the number of enemies.
    #[export]
    enemy_difficulty: PackedInt32Array,
    /// Works like [member platform_difficulty], for the number of traps.
    #[export]
    trap_difficulty: PackedInt32Array,
    /// The weights of the gaps between platforms, for each row of the difficulty table. A row lists
    /// the weight of a gap of 0 tiles, then of 1 tile, and so on.
    #[export]
    #[init(val = column(|row| PackedFloat64Array::from(&row.gaps[..])))]
    gap_weights: Array<PackedFloat64Array>,
    /// The minimum (x) and maximum (y) number of enemies in a room, for each row of the difficulty
    /// table.
    #[export]
    #[init(val = column(|row| Vector2i::from_array(row.enemies)))]
    enemy_counts: Array<Vector2i>,
    /// The minimum (x) and maximum (y) number of traps in a room, for each row of the difficulty
    /// table.
    #[export]
    #[init(val = column(|row| Vector2i::from_array(row.traps)))]
    trap_counts: Array<Vector2i>,
    /// The width and height of an enemy, in tiles.
    #[export]
    #[init(val = to_vector(Grower::default().enemy_size))]
    enemy_size: Vector2i,
    /// The width and height of a trap, in tiles.
    #[export]
    #[init(val = to_vector(Grower::default().trap_size))]
    trap_size: Vector2i,

    /// The level that is in the scene now, or `null` if there is none.
    #[var(get, no_set)]
    level: PhantomVar<Option<Gd<SideLevel>>>,
    /// The error message of the last call. It is empty if that call succeeded.
    #[var(get, no_set)]
    last_error: PhantomVar<GString>,
    /// The warnings of the last call, including anything that it repaired.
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
