//! Rooms and reference calculations, shared by the tests, the benchmark and the pictures.

pub mod exhaustive;
pub mod gallery;
pub mod generated;
pub mod learning;
pub mod plain;
pub mod rooms;
pub mod shipped;
pub mod tables;
