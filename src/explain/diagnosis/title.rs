//! What a matrix is called in the first line of its diagnosis.

use super::Kind;
use crate::text::Named;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Title {
    /// Nothing more is known of the matrix than its kind.
    Plain(Kind),
    BrokenView,
    Central,
    ObliqueParallel,
    DepthRangeStep,
    InversePerspective,
    TooManyUnknowns,
    PinholeWithoutDepth,
    PinholeWithDepth,
    Placement,
    View,
}

impl std::fmt::Display for Title {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::Plain(kind) => kind.label(),
            Self::BrokenView => "a broken view matrix",
            Self::Central => "a perspective onto the plane z = 0, with no near or far plane",
            Self::ObliqueParallel => "an oblique parallel projection",
            Self::DepthRangeStep => "the step from OpenGL's depth range to 0 to 1, which also reads as a box",
            Self::InversePerspective => {
                "the inverse of a perspective projection, from clip space back to the eye"
            }
            Self::TooManyUnknowns => "a matrix with too many unknown entries to say what it is",
            Self::PinholeWithoutDepth => {
                "a pinhole camera's matrix, which leads to pixels and has no near or far plane"
            }
            Self::PinholeWithDepth => "a pinhole camera's matrix, which leads to pixels and not to NDC",
            Self::Placement => "a camera's place in the world",
            Self::View => "a view matrix, not a projection",
        })
    }
}
