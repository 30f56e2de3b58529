//! Between Godot's values and the core crate's.

use godot::classes::Curve;
use godot::prelude::*;
use undercroft::room::geometry::{Bounds, Placement};
use undercroft::{Cell, Registers, Side, Turns};

/// A curve is read at this many evenly spaced points.
const CURVE_POINTS: u8 = 65;

pub fn to_cell(cell: Vector3i) -> Cell {
    Cell::new(cell.x, cell.y, cell.z)
}

pub fn to_vector(cell: Cell) -> Vector3i {
    Vector3i::new(cell.x, cell.y, cell.z)
}

pub fn to_bounds(aabb: Aabb) -> Bounds {
    Bounds::around(&[aabb.position.to_array(), aabb.end().to_array()])
}

pub fn to_placement(transform: Transform3D) -> Placement {
    Placement {
        axes: transform.basis.to_cols().map(|axis| axis.to_array()),
        origin: transform.origin.to_array(),
    }
}

/// The rotation of `turns`. Built from whole numbers, so it has no rounding error.
pub fn turns_basis(turns: Turns) -> Basis {
    let axis = |x, z| to_vector(Cell::new(x, 0, z).turned(turns)).to_vector3();
    Basis::from_cols(axis(1, 0), Vector3::UP, axis(0, 1))
}

/// The rotation whose -Z points to `side`.
pub fn side_basis(side: Side) -> Basis {
    turns_basis(Side::North.turns_to(side))
}

pub fn to_strings(texts: &PackedStringArray) -> Vec<String> {
    texts.as_slice().iter().map(GString::to_string).collect()
}

pub fn to_packed(texts: impl IntoIterator<Item = impl AsRef<str>>) -> PackedStringArray {
    texts
        .into_iter()
        .map(|text| GString::from(text.as_ref()))
        .collect()
}

/// The text of a `String` or `StringName`.
pub fn to_text(value: &Variant) -> Option<String> {
    let kind = value.get_type();
    (kind == VariantType::STRING || kind == VariantType::STRING_NAME).then(|| value.to_string())
}

/// The value of an `int` or a `float`.
pub fn to_number(value: &Variant) -> Option<f64> {
    let whole = || value.try_to::<i64>().ok().map(|whole| whole as f64);
    value.try_to().ok().or_else(whole)
}

/// A curve's values at evenly spaced points of its domain.
pub fn sample_curve(curve: &Gd<Curve>) -> Vec<f64> {
    let (start, range) = (curve.get_min_domain(), curve.get_domain_range());
    (0..CURVE_POINTS)
        .map(|point| curve.sample(start + range * f32::from(point) / f32::from(CURVE_POINTS - 1)))
        // The engine's last bits may differ between platforms, and must not decide a level.
        .map(|value| (f64::from(value) * 1024.0).round() / 1024.0)
        .collect()
}

/// Reads a `registers` property: each tag to a number or a `Curve`.
pub fn to_registers(dictionary: &VarDictionary) -> Result<Registers, String> {
    let mut registers = Registers::default();
    for (key, value) in dictionary.iter_shared() {
        let tag = to_text(&key).ok_or_else(|| {
            format!("registers has the key {key}, which is not text. Use a rule's or room's tag.")
        })?;
        let factors = match value.try_to::<Gd<Curve>>() {
            // A curve through points at 0 may dip below it on the way.
            Ok(curve) => sample_curve(&curve)
                .into_iter()
                .map(|factor| factor.max(0.0))
                .collect(),
            Err(_) => to_number(&value).into_iter().collect(),
        };
        registers
            .set(&tag, factors)
            .map_err(|error| format!("The {error}."))?;
    }
    Ok(registers)
}

/// An entry of a dictionary, or the default if it is missing or of another type.
pub fn field<T: FromGodot + Default>(dictionary: &VarDictionary, key: &str) -> T {
    let value = dictionary.get(key).and_then(|value| value.try_to().ok());
    value.unwrap_or_default()
}

/// An exported array of scenes. A slot may be empty.
pub type SceneList = Array<Option<Gd<PackedScene>>>;
