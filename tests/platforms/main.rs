//! The other systems, as far as Linux can stand in for them. `scripts/test-platforms` runs these.
//! Each picture is held against the one that the Linux build captures.

#[path = "../common/mod.rs"]
mod common;
mod shares;
mod wayland;
mod windows;
