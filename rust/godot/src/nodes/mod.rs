//! The classes that generate a level, and the level that a game gets.
//!
//! Each folder imports only those before it in this order: `mission`, `level`, `streamer`,
//! `builder`, `evolver`, `generator`. In a folder, `node.rs` declares the class with its properties
//! and signals, and `calls.rs` has its main methods.

pub mod builder;
mod evolver;
mod find;
mod generator;
pub mod level;
pub mod mission;
mod name_warnings;
mod streamer;
mod survey;
