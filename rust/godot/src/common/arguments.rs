//! Guarding against two faults in how gdext 0.5 takes a script's arguments. Each guard replaces
//! one of the engine's functions, for this library only.
//!
//! - gdext aborts the process when it words an error about a typed Dictionary. That happens if one
//!   is given for a Dictionary, or by mistake for any other type. So gdext is told that every
//!   dictionary is untyped, and the library must never write to one that a script gave it, nor
//!   call its `keys_array` or `values_array`.
//! - gdext takes a packed array for a typed Array, and panics when it reads an element. So it is
//!   told that only an Array converts to an Array.

use std::ffi::{CStr, c_char, c_int};
use std::mem::transmute;
use std::sync::OnceLock;

use godot::sys;

type Function = sys::GDExtensionInterfaceFunctionPtr;
type GetMethod = sys::GDExtensionInterfaceVariantGetPtrBuiltinMethod;
type CanConvert = sys::GDExtensionInterfaceVariantCanConvertStrict;

const CAN_CONVERT: &CStr = c"variant_can_convert_strict";
const GET_METHOD: &CStr = c"variant_get_ptr_builtin_method";
const REPLACED: [&CStr; 2] = [c"get_typed_key_builtin", c"get_typed_value_builtin"];

static ENGINE: OnceLock<sys::GDExtensionInterfaceGetProcAddress> = OnceLock::new();

/// What to give gdext in place of the engine's `get_proc_address`.
pub fn guarded(
    engine: sys::GDExtensionInterfaceGetProcAddress,
) -> sys::GDExtensionInterfaceGetProcAddress {
    ENGINE.get_or_init(|| engine);
    Some(get_proc_address)
}

fn of_engine(name: &CStr) -> Function {
    // SAFETY: it is the engine's function, and it takes any C string.
    unsafe { (*ENGINE.get()?)?(name.as_ptr()) }
}

unsafe extern "C" fn get_proc_address(name: *const c_char) -> Function {
    // SAFETY: gdext passes a C string, and casts the result back to its own type.
    unsafe {
        match CStr::from_ptr(name) {
            name if name == GET_METHOD => transmute::<GetMethod, Function>(get_method),
            name if name == CAN_CONVERT => transmute::<CanConvert, Function>(can_convert),
            name => of_engine(name),
        }
    }
}

unsafe extern "C" fn can_convert(
    from: sys::GDExtensionVariantType,
    to: sys::GDExtensionVariantType,
) -> sys::GDExtensionBool {
    match to == sys::GDEXTENSION_VARIANT_TYPE_ARRAY {
        true => (from == to).into(),
        // SAFETY: this is the type of the function with that name.
        false => unsafe { transmute::<Function, CanConvert>(of_engine(CAN_CONVERT))(from, to) },
    }
}

unsafe extern "C" fn get_method(
    owner: sys::GDExtensionVariantType,
    name: sys::GDExtensionConstStringNamePtr,
    hash: sys::GDExtensionInt,
) -> sys::GDExtensionPtrBuiltInMethod {
    type NewName = sys::GDExtensionInterfaceStringNameNewWithUtf8Chars;
    type GetDestructor = sys::GDExtensionInterfaceVariantGetPtrDestructor;
    // SAFETY: these are the types of the functions with these names. A StringName is one pointer,
    // which is the same for equal names. gdext's own StringName is not ready yet.
    unsafe {
        if owner == sys::GDEXTENSION_VARIANT_TYPE_DICTIONARY {
            let new = transmute::<Function, NewName>(of_engine(c"string_name_new_with_utf8_chars"));
            let get =
                transmute::<Function, GetDestructor>(of_engine(c"variant_get_ptr_destructor"));
            let destroy = get(sys::GDEXTENSION_VARIANT_TYPE_STRING_NAME)?;
            for text in REPLACED {
                let mut replaced = 0_usize;
                new((&raw mut replaced).cast(), text.as_ptr());
                let is_it = replaced == *name.cast::<usize>();
                destroy((&raw mut replaced).cast());
                if is_it {
                    return Some(no_type);
                }
            }
        }
        transmute::<Function, GetMethod>(of_engine(GET_METHOD))(owner, name, hash)
    }
}

unsafe extern "C" fn no_type(
    _dictionary: sys::GDExtensionTypePtr,
    _arguments: *const sys::GDExtensionConstTypePtr,
    result: sys::GDExtensionTypePtr,
    _count: c_int,
) {
    // SAFETY: the functions that this replaces return an int.
    unsafe { result.cast::<i64>().write(0) }
}
