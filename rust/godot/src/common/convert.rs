//! Between Godot's values and the core crate's.

use godot::classes::{ClassDb, Curve, ResourceLoader, ResourceUid};
use godot::prelude::*;
use godot::register::info::PropertyUsageFlags;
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

/// The names of the properties that a scene stores for an object.
pub fn stored_properties(object: &Gd<Node>) -> Vec<StringName> {
    let is_stored = |property: &VarDictionary| {
        property
            .at("usage")
            .to::<PropertyUsageFlags>()
            .is_set(PropertyUsageFlags::STORAGE)
    };
    let list = object.get_property_list();
    let stored = list.iter_shared().filter(is_stored);
    stored
        .map(|property| StringName::from(&property.at("name").stringify()))
        .collect()
}

/// A node of the same class, name and settings, with no children and no script.
pub fn plain_copy(node: &Gd<Node>) -> Option<Gd<Node>> {
    let class = StringName::from(&node.get_class());
    let mut copy: Gd<Node> = ClassDb::singleton().instantiate(&class).try_to().ok()?;
    copy.set_name(&GString::from(&node.get_name()));
    for name in stored_properties(node)
        .iter()
        .filter(|name| **name != "script")
    {
        copy.set(name, &node.get(name));
    }
    Some(copy)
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
    (texts.into_iter())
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
            Ok(curve) => (sample_curve(&curve).into_iter())
                .map(|factor| factor.max(0.0))
                .collect(),
            Err(_) => to_number(&value).into_iter().collect(),
        };
        (registers.set(&tag, factors)).map_err(|error| format!("The {error}."))?;
    }
    Ok(registers)
}

/// A node's global transform, also while it is outside the scene tree.
pub fn world_transform(node: &Gd<Node3D>) -> Transform3D {
    if node.is_inside_tree() {
        return node.get_global_transform();
    }
    let parent = node.get_parent().and_then(|parent| parent.try_cast().ok());
    match parent.filter(|_| !node.is_set_as_top_level()) {
        Some(parent) => world_transform(&parent) * node.get_transform(),
        None => node.get_transform(),
    }
}

/// An entry of a dictionary, or the default if it is missing or of another type.
pub fn field<T: FromGodot + Default>(dictionary: &VarDictionary, key: &str) -> T {
    let value = dictionary.get(key).and_then(|value| value.try_to().ok());
    value.unwrap_or_default()
}

/// The UID of the resource at `path`, as text. Empty if it has none.
pub fn uid_of(path: &str) -> String {
    let is_file = path.starts_with("res://") && godot::classes::FileAccess::file_exists(path);
    let is_remapped = || godot::classes::FileAccess::file_exists(&format!("{path}.remap"));
    let id = (is_file || is_remapped()).then(|| ResourceLoader::singleton().get_resource_uid(path));
    let text = id
        .filter(|&id| id >= 0)
        .map(|id| ResourceUid::singleton().id_to_text(id));
    text.unwrap_or_default().to_string()
}
