//! Building a level room by room around its players, and hiding what no camera sees.

mod culling;
mod follower;
mod lights;
mod looks;
mod streamer;

pub use streamer::RoomStreamer;
