//! Inspector hints for dictionary properties, so that the inspector offers the right key and value.
//!
//! Only the editor reads these hints. The properties themselves must stay untyped, because
//! existing scenes and scripts hold untyped dictionaries. So the hint is `TYPE_STRING`, which does
//! not change the type in GDScript.
//!
//! The form is `key;value`, and each half is `Variant.Type/PropertyHint:hint_string`.

pub const TEXT_TO_SCENE: &str = "4:;24/17:PackedScene";
pub const TEXT_TO_INT: &str = "4:;2:";
pub const TEXT_TO_FLOAT: &str = "4:;3:";
pub const TEXT_TO_ANY: &str = "4:;0:";
pub const TEXT_TO_ITEM_ROLE: &str = "4:;4/2:floor,stairs,wall,block,pillar,door,decor";
