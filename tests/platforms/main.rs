//! The other systems, as far as Linux can stand in for them, and other people's libraries.
//! `scripts/test-platforms` runs these.
//! Each picture is held against the one that the Linux build captures.

#[path = "../common/mod.rs"]
mod common;
mod functions;
mod libraries;
mod shares;
mod wayland;
mod windows;
