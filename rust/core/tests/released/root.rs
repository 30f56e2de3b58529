//! The released items of `undercroft`.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{Add, Mul, Sub};

use serde::Serialize;
use serde::de::DeserializeOwned;
use undercroft::{Cell, RegisterError, Registers, Side, TextError, Turns, Unreadable, decode_text};

implements!(Cell: Add<Output = Cell>, Copy, Debug, Default, DeserializeOwned, Display, From<[i32; 3]>, Hash, Mul<i32, Output = Cell>, Ord, Serialize, Sub<Output = Cell>);
closed! {
    Cell {
        x: i32,
        y: i32,
        z: i32,
    }
}
const _: Cell = Cell::UP;
const fn _cell_new(x: i32, y: i32, z: i32) -> Cell {
    Cell::new(x, y, z)
}
const fn _cell_turned(this: Cell, turns: Turns) -> Cell {
    Cell::turned(this, turns)
}
implements!([i32; 3]: From<Cell>);

implements!(RegisterError: Clone, Eq, Error);

implements!(Registers: Clone, Debug, Default, PartialEq);
const _: fn(&mut Registers, &str, Vec<f64>) -> Result<(), RegisterError> = Registers::set;

implements!(Side: Copy, Debug, DeserializeOwned, Hash, Ord, Serialize);
const _: fn(Side) = |it| match it {
    Side::North | Side::West | Side::South | Side::East => {}
};
const _: [Side; 4] = Side::ALL;
const fn _side_step(this: Side) -> Cell {
    Side::step(this)
}
const _: fn(Cell) -> Option<Side> = Side::of_step;
const fn _side_turned(this: Side, turns: Turns) -> Side {
    Side::turned(this, turns)
}
const fn _side_opposite(this: Side) -> Side {
    Side::opposite(this)
}
const fn _side_right(this: Side) -> Side {
    Side::right(this)
}
const fn _side_turns_to(this: Side, other: Side) -> Turns {
    Side::turns_to(this, other)
}

implements!(TextError: Clone, Eq, Error);

implements!(Turns: Copy, Debug, Default, DeserializeOwned, Eq, Hash, Serialize, TryFrom<u8, Error = String>);
const _: [Turns; 4] = Turns::ALL;
const fn _turns_count(this: Turns) -> u8 {
    Turns::count(this)
}
const fn _turns_reversed(this: Turns) -> Turns {
    Turns::reversed(this)
}
implements!(u8: From<Turns>);

implements!(Unreadable: Clone, Eq, Error);
const _: fn(String) -> Unreadable = Unreadable::Damaged;
const _: fn(u64, u64) -> Unreadable = |found, known| Unreadable::Newer { found, known };
const _: &[Unreadable] = &[Unreadable::Empty, Unreadable::Path, Unreadable::Encoding];

const _: fn(&[u8]) -> Result<String, TextError> = decode_text;
