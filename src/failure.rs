//! The ways in which a run can fail, and their exit codes.

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Failure {
    /// A capture differs from its reference, or the reference is missing.
    #[error("{0}")]
    Differs(String),
    /// Bad input or a failed write.
    #[error("{0}")]
    Input(String),
    /// No adapter or no display.
    #[error("{0}")]
    Unavailable(String),
}

impl Failure {
    pub fn exit_code(&self) -> u8 {
        match self {
            Self::Differs(_) => 1,
            Self::Input(_) => 2,
            Self::Unavailable(_) => 3,
        }
    }

    /// Bad input at some place: a flag, a file, or a line of a file.
    pub fn at(place: impl std::fmt::Display, problem: impl std::fmt::Display) -> Self {
        Self::Input(format!("{place}: {problem}"))
    }
}

pub type Outcome<T = ()> = Result<T, Failure>;
