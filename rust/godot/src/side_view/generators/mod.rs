//! PlatformGrower and ChunkExtender. `api` declares the methods that both have, and `shared` does
//! their work.

mod api;
mod extender;
mod grower;
mod name_warnings;
mod shared;
