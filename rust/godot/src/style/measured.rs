//! A style's pieces, measured, and the record of that which a dedicated server reads.

use godot::prelude::*;
use undercroft::style::pieces::{Correction, Measure, Piece, Role, measure};

use super::model::{Materials, Model, name_of};
use crate::common::convert::field;
use crate::common::scene_stamp::SceneStamp;

/// One slot of one of a style's lists, with all that decides how it is measured.
#[derive(Clone, PartialEq)]
pub struct Slot {
    pub role: Role,
    pub index: usize,
    pub scene: Option<Gd<PackedScene>>,
    pub correction: Correction,
    pub scale: f32,
}

/// One value of `RoomStyle.corrections`.
pub fn read_correction(value: &VarDictionary) -> Correction {
    let quarters = |key| field::<i64>(value, key).rem_euclid(4) as u8;
    let offset: Vector3 = field(value, "offset");
    Correction {
        tips: quarters("tips"),
        turns: quarters("turns"),
        is_flipped: quarters("flips") != 0,
        offset: if offset.is_finite() {
            offset.to_array()
        } else {
            [0.0; 3]
        },
    }
}

impl Slot {
    /// What a kept measure must have been made with.
    fn key(&self) -> GString {
        let Correction {
            tips,
            turns,
            is_flipped,
            ..
        } = self.correction;
        GString::from(&format!(
            "{} {tips} {turns} {is_flipped} {}",
            self.role.list(),
            self.scale
        ))
    }

    /// `kept` has a scene, a key and a measure as JSON for each piece.
    fn kept(&self, kept: &VarArray) -> Option<Measure> {
        let wanted = [self.scene.to_variant(), self.key().to_variant()];
        let entries = Vec::from_iter(kept.iter_shared());
        let [.., text] = entries
            .as_chunks::<3>()
            .0
            .iter()
            .find(|it| it[..2] == wanted)?;
        serde_json::from_str(&text.to_string()).ok()
    }

    /// `number` is the piece's among all those of its style.
    fn read(
        &self,
        number: usize,
        kept: &VarArray,
        materials: &mut Materials,
    ) -> Result<Piece, String> {
        let place = format!("{}[{}]", self.role.list(), self.index);
        let Some(scene) = &self.scene else {
            return Err(format!(
                "{place} is empty. Put a model there, or remove the entry"
            ));
        };
        let name = name_of(scene);
        let unfit = |fault| {
            format!(
                "{place}, \"{name}\", {fault}. Use another model, or turn it in the style's inspector"
            )
        };
        let mut model = Model::read(scene, self.scale, materials).map_err(unfit)?;
        let measure = match model.is_stripped {
            false => measure(&model.parts, self.role, self.correction).map_err(unfit)?,
            true => self.kept(kept).ok_or_else(|| {
                format!(
                    "{place}, \"{name}\", has no mesh in this export, and its measurements were \
                     not kept. Save the style as a resource in the editor, and export again"
                )
            })?,
        };
        if model.is_stripped {
            model.parts.clear();
        }
        Ok(Piece {
            role: self.role,
            parts: model.parts,
            offset: self.correction.offset,
            anchor: model.has_nodes.then_some(number),
            is_scripted: model.is_scripted,
            name,
            measure,
        })
    }
}

pub struct MeasuredPieces {
    pub slots: Vec<Slot>,
    /// One for each slot.
    pub pieces: Vec<Result<Piece, String>>,
    pub materials: Materials,
    stamps: Vec<SceneStamp>,
}

impl MeasuredPieces {
    pub fn new(slots: Vec<Slot>, kept: &VarArray) -> Self {
        let mut materials = Materials::default();
        let read = |(number, slot): (usize, &Slot)| slot.read(number, kept, &mut materials);
        let scenes = slots.iter().filter_map(|slot| slot.scene.as_ref());
        Self {
            pieces: slots.iter().enumerate().map(read).collect(),
            stamps: scenes.map(SceneStamp::of).collect(),
            materials,
            slots,
        }
    }

    pub fn is_current(&self, slots: &[Slot]) -> bool {
        self.slots == slots && self.stamps.iter().all(SceneStamp::is_current)
    }

    /// What [`Self::new`] needs where there are no meshes.
    pub fn to_keep(&self) -> VarArray {
        let entry = |(slot, piece): (&Slot, &Result<Piece, String>)| {
            let text = serde_json::to_string(&piece.as_ref().ok()?.measure).ok()?;
            Some([
                slot.scene.to_variant(),
                slot.key().to_variant(),
                text.to_variant(),
            ])
        };
        let entries = self.slots.iter().zip(&self.pieces).filter_map(entry);
        entries.flatten().collect()
    }

    /// How each piece was understood, for the inspector.
    pub fn describe(&self) -> Array<VarDictionary> {
        let describe = |(slot, piece): (&Slot, &Result<Piece, String>)| {
            let mut entry =
                vdict! { "list" => slot.role.list(), "scene" => &slot.scene.to_variant() };
            match piece {
                Err(error) => entry.set("error", error.as_str()),
                Ok(piece) => {
                    let it = &piece.measure;
                    let [low, high] =
                        [0, 1].map(|end| Vector3::from_array(it.body.map(|span| span[end])));
                    entry.set("name", piece.name.as_str());
                    entry.set("box", Aabb::new(low, high - low));
                    entry.set(
                        "mesh",
                        &self.materials.build(&piece.mesh(false)).to_variant(),
                    );
                    entry.set("has_back", it.has_back);
                    entry.set("has_leaf", !it.leaves.is_empty());
                    if let Some(opening) = it.opening.filter(|_| slot.role == Role::Doorway) {
                        let [left, right] = opening.across;
                        entry.set("opening", Vector2::new(right - left, opening.top - low.y));
                    }
                }
            }
            entry
        };
        self.slots.iter().zip(&self.pieces).map(describe).collect()
    }
}
