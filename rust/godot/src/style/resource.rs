//! The `RoomStyle` class.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use godot::classes::Json;
use godot::prelude::*;
use undercroft::style::pieces::Role;
use undercroft::style::plan::Plan;

use super::folder;
use super::measured::{MeasuredPieces, Slot, read_correction};
use super::pack::Pack;
use crate::authoring::{EncounterProfile, RoomVolume};
use crate::common::convert::{SceneList, to_strings};
use crate::common::handle::share;

/// The pieces of an art pack, and how to make rooms from them.
///
/// Use the models as they were downloaded. They need no collision, and may have any origin, axis
/// and size. Only [member floors] and [member walls] are needed. The first of each list is the plain
/// piece, and the others are mixed in.
///
/// Add the style to [member SpaceBuilder.styles], and it makes every room that a level needs.
/// [method from_folder] fills the lists for you.
#[derive(GodotClass)]
#[class(tool, init, base = Resource)]
pub struct RoomStyle {
    /// The shape grammar that grows the rooms. If it is empty, the style uses
    /// `addons/undercroft/shapes/halls.json`.
    #[export]
    pub shapes: Option<Gd<Json>>,
    /// The symbols of the grammar that the style makes rooms for. Empty means every symbol.
    #[export]
    pub symbols: PackedStringArray,
    /// The style is used only where the grammar's `theme` is one of these. If this is empty, it is
    /// used in every theme.
    #[export]
    pub themes: PackedStringArray,
    /// How likely the style is to be chosen, compared with the rooms and styles that also fit. With
    /// 0, it makes only what they cannot.
    #[export(range = (0.0, 10.0, 0.01, or_greater))]
    #[init(val = 1.0)]
    pub weight: f64,
    /// Each room gets the profile that suits its shape. Empty means the ready-made profiles.
    #[export]
    pub profiles: Array<Option<Gd<EncounterProfile>>>,
    /// Square floor tiles.
    #[export_group(name = "Pieces")]
    #[export]
    floors: SceneList,
    /// Straight walls. Their length is the pack's module.
    #[export]
    walls: SceneList,
    /// Arches, or walls with an opening. A door that is a mesh of its own is taken out, and used for
    /// the doors that open and shut. With none, an opening is cut into the wall.
    #[export]
    doorways: SceneList,
    /// Posts for the corners of a room. Of a corner with arms, the elbow is used. Walls also meet
    /// cleanly with none.
    #[export]
    corners: SceneList,
    /// Straight stairs. They are stretched to climb one cell, and collide as a ramp. With none, steps
    /// are made of the floor and the wall.
    #[export]
    stairs: SceneList,
    /// Free-standing pillars.
    #[export]
    pillars: SceneList,
    /// Railings for ledges and pits. With none, ledges are open and a pit gets a low wall.
    #[export]
    railings: SceneList,
    /// Ceiling tiles. With none, rooms are open to the sky, and nothing is placed above them.
    #[export]
    ceilings: SceneList,
    /// The grid of the rooms. Pieces are repeated and stretched to fill it. Its height is what one
    /// flight of stairs climbs. If it is zero, it is that of the builder's other rooms, or else it is
    /// measured from the pieces.
    #[export]
    cell_size: Vector3,
    /// Scales every piece, for a pack that was made for a much smaller or larger player.
    #[export(range = (0.1, 10.0, 0.05, or_greater, or_less))]
    #[init(val = 1.0)]
    piece_scale: f32,
    /// What the inspector's buttons have changed about the pieces. Each key is a piece's
    /// [PackedScene]. Its value may have `turns` and `tips`, which are quarter turns about Y and X,
    /// `flips`, and `offset`, a [Vector3] that moves its look.
    #[var(get = corrections, set = correct, usage_flags = [STORAGE])]
    _corrections: PhantomVar<VarDictionary>,
    corrections: VarDictionary,
    #[var(get = measures_to_keep, set = keep_measures, usage_flags = [STORAGE])]
    _measures: PhantomVar<VarArray>,
    kept_measures: VarArray,
    cache: Mutex<Cache>,
    base: Base<Resource>,
}

type PackOrError = Result<Arc<Pack>, String>;

#[derive(Default)]
struct Cache {
    measured: Option<Arc<MeasuredPieces>>,
    /// For each cell size that was asked for.
    packs: Vec<(Option<Vector3>, PackOrError)>,
}

#[godot_api]
impl RoomStyle {
    /// Sorts the models in a folder and its subfolders into a new style, by their shapes and names.
    /// It leaves out props and whole rooms.
    ///
    /// Returns `null` and logs an error if the folder has no models, or more than 1,000.
    #[func]
    fn from_folder(path: GString) -> Option<Gd<Self>> {
        let lists = folder::sorted(path.to_string().trim());
        let lists = lists
            .inspect_err(|it| godot_error!("The folder \"{path}\": {it}."))
            .ok()?;
        let mut style = Self::new_gd();
        for (role, scenes) in Role::ALL.into_iter().zip(lists) {
            if scenes.is_empty() && matches!(role, Role::Floor | Role::Wall) {
                let list = role.list();
                godot_error!(
                    "The folder \"{path}\": no model has the shape for {list}. Add one to the style's list \"{list}\" yourself."
                );
            }
            let mut list = style.bind().lists()[role as usize].clone();
            scenes.iter().for_each(|scene| list.push(Some(scene)));
        }
        style.set_name(&path.trim_suffix("/").get_file());
        Some(style)
    }

    /// Makes an ordinary room, with collision and markers, that can be saved and edited. You own the
    /// node.
    ///
    /// The rows of [param plan] run from north to south. `.` is floor, `D` is floor with a doorway on
    /// its outer side, `o` is floor with a pillar, and a space is outside. The manual has the letters
    /// for heights, stairs and pits.
    ///
    /// Returns `null` and logs an error if the plan or the style is wrong.
    #[func]
    fn make_room(&self, plan: PackedStringArray) -> Option<Gd<RoomVolume>> {
        let made = self.pack(None).and_then(|pack| {
            let plan =
                Plan::parse(&to_strings(&plan)).map_err(|it| format!("{}: {it}", self.name()))?;
            Ok(pack.volume(&plan, 0))
        });
        let mut room = made.inspect_err(|error| godot_error!("{error}")).ok()?;
        room.set("symbols", &self.symbols.to_variant());
        room.set("themes", &self.themes.to_variant());
        Some(room)
    }

    /// For the inspector: `pieces`, and either `error` or `cell_size`, `opening` and `warnings`.
    #[func]
    fn _describe(&self) -> VarDictionary {
        let pieces = self.measured(&mut self.cache()).describe();
        let mut described = vdict! { "pieces" => &pieces };
        match self.pack(None) {
            Ok(pack) => {
                described.set("cell_size", pack.cell_size());
                described.set("opening", Vector2::from_array(pack.tileset.doors.opening));
                described.set("warnings", pack.warnings().join("\n"));
            }
            Err(error) => described.set("error", error),
        }
        described
    }

    #[func(rename = _get_corrections)]
    fn corrections(&self) -> VarDictionary {
        self.corrections.clone()
    }

    #[func(rename = _correct)]
    fn correct(&mut self, corrections: VarDictionary) {
        self.corrections = corrections;
    }

    /// Measures are saved with the style, since a dedicated server has no meshes to measure.
    #[func(rename = _measures_to_keep)]
    fn measures_to_keep(&self) -> VarArray {
        self.measured(&mut self.cache()).to_keep()
    }

    #[func(rename = _keep_measures)]
    fn keep_measures(&mut self, measures: VarArray) {
        self.kept_measures = measures;
    }
}

impl RoomStyle {
    /// What messages call it.
    pub fn name(&self) -> String {
        let base = self.base();
        let mut names = [base.get_path(), base.get_name()].into_iter();
        match names.find(|it| !it.is_empty() && !it.contains("::")) {
            Some(name) => format!("RoomStyle \"{name}\""),
            None => "RoomStyle".to_owned(),
        }
    }

    /// The pieces as they are now, fitted to the style's own cell size, or else to `cell_size`, or
    /// else to the one that suits them. It is the same `Arc` until something changes.
    pub fn pack(&self, cell_size: Option<Vector3>) -> Result<Arc<Pack>, String> {
        if !(1e-4..=1e4).contains(&self.piece_scale) {
            return Err(format!(
                "{}: its piece_scale is {}. Set it to a value above 0.",
                self.name(),
                self.piece_scale
            ));
        }
        let cell_size = Some(self.cell_size)
            .filter(|&it| it != Vector3::ZERO)
            .or(cell_size);
        let mut cache = self.cache();
        let measured = self.measured(&mut cache);
        let is_it = |(asked, pack): &&(_, Result<Arc<Pack>, _>)| {
            *asked == cell_size
                || pack
                    .as_ref()
                    .is_ok_and(|it| Some(it.cell_size()) == cell_size)
        };
        if let Some((_, pack)) = cache.packs.iter().find(is_it) {
            return pack.clone();
        }
        let pack = Pack::new(self.name(), measured, cell_size).map(share);
        // Dragging cell_size in the inspector asks for many.
        cache.packs.truncate(3);
        cache.packs.insert(0, (cell_size, pack.clone()));
        pack
    }

    /// In the order of [`Role::ALL`].
    fn lists(&self) -> [&SceneList; 8] {
        [
            &self.floors,
            &self.walls,
            &self.doorways,
            &self.corners,
            &self.stairs,
            &self.pillars,
            &self.railings,
            &self.ceilings,
        ]
    }

    fn cache(&self) -> MutexGuard<'_, Cache> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn measured(&self, cache: &mut Cache) -> Arc<MeasuredPieces> {
        let mut slots = Vec::new();
        for (role, list) in Role::ALL.into_iter().zip(self.lists()) {
            for (index, scene) in list.iter_shared().enumerate() {
                let correction = self
                    .corrections
                    .get(&scene.to_variant())
                    .and_then(|it| it.try_to().ok());
                slots.push(Slot {
                    correction: correction.as_ref().map(read_correction).unwrap_or_default(),
                    scale: self.piece_scale,
                    role,
                    index,
                    scene,
                });
            }
        }
        if let Some(known) = cache.measured.as_ref().filter(|it| it.is_current(&slots)) {
            return Arc::clone(known);
        }
        cache.packs.clear();
        Arc::clone(
            cache
                .measured
                .insert(share(MeasuredPieces::new(slots, &self.kept_measures))),
        )
    }
}
