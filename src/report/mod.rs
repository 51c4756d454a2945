//! Results in words and symbols, the same for the terminal, the screen and LaTeX.

pub mod matrices;
pub mod solution;
pub mod table;
