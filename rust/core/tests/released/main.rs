//! A program written against release 0.1.0. If it stops compiling, so does someone else's.
//!
//! Each module states every public item of the crate's module of that name. Add to them at a
//! release. Never change or remove a line.

#![allow(clippy::type_complexity, reason = "signatures are spelled out")]

/// The type has these traits, and can be shared between threads.
macro_rules! implements {
    ($type:ty $(: $($bound:path),+)?) => {
        const _: () = {
            const fn check<T: Send + Sync $($(+ $bound)+)?>() {}
            check::<$type>()
        };
    };
}

/// The struct has these public fields, and may gain more.
macro_rules! fields {
    ($name:ident { $($field:ident: $type:ty,)* }) => {
        $(const _: fn(&mut $name) -> *mut $type = |it| &raw mut it.$field;)*
    };
}

/// The struct has just these fields, so a literal can make one.
macro_rules! closed {
    ($name:ident { $($field:ident: $type:ty,)* }) => {
        fields! { $name { $($field: $type,)* } }
        const _: fn($($type),*) -> $name = |$($field),*| $name { $($field),* };
    };
}

mod evolve;
mod level;
mod mission;
mod program;
mod root;
mod side_view;
mod space;
mod survey;
