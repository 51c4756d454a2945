//! Just enough algebra to show its own working. One text gives what is typeset, its value, and the
//! sliders that it depends on, so the three cannot disagree.

pub mod formula;
mod parse;
mod plain;
pub mod symbolic;
pub mod working;
