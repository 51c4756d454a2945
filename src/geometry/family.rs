//! The classical names of projections. Each says how the projectors and the view plane stand to the axes of a box-like
//! object, which here are the world's axes.

use glam::{DVec2, DVec3};

use super::camera::{Camera, Form, Lens, View};
use super::view_reference::ViewReference;
use super::{Convention, Pose, rounded};
use crate::text::{named, round_to};

named! {
    /// A leaf of the family tree.
    pub enum Kind {
        Front = "front", "Front";
        Top = "top", "Top";
        Side = "side", "Side";
        Isometric = "isometric", "Isometric";
        Dimetric = "dimetric", "Dimetric";
        Trimetric = "trimetric", "Trimetric";
        Cavalier = "cavalier", "Cavalier";
        Cabinet = "cabinet", "Cabinet";
        OnePoint = "one-point", "One-point";
        TwoPoint = "two-point", "Two-point";
        ThreePoint = "three-point", "Three-point";
    }
}

named! {
    /// A fork of the family tree.
    pub enum Branch {
        Parallel = "parallel", "Parallel";
        Orthographic = "orthographic", "Orthographic";
        Multiview = "multiview", "Multiview";
        Axonometric = "axonometric", "Axonometric";
        Oblique = "oblique", "Oblique";
        Perspective = "perspective", "Perspective";
    }
}

impl Branch {
    pub fn parent(self) -> Option<Self> {
        match self {
            Self::Parallel | Self::Perspective => None,
            Self::Orthographic | Self::Oblique => Some(Self::Parallel),
            Self::Multiview | Self::Axonometric => Some(Self::Orthographic),
        }
    }

    /// The branches from the root of the tree to this one.
    pub fn path(self) -> Vec<Self> {
        let mut path = self.parent().map(Self::path).unwrap_or_default();
        path.push(self);
        path
    }
}

/// Lengths and directions that differ by less than this count as equal, so that a camera may be typed in a few digits.
const TOLERANCE: f64 = 2e-3;

/// How long a unit of x, y and z is drawn by a parallel projection, in units of the view plane.
pub fn foreshortening(view: &View) -> [f64; 3] {
    DVec3::AXES.map(|axis| {
        let seen = (view.convention.eye_mirror() * view.eye_from_world).transform_vector3(axis);
        (seen.truncate() - view.volume.slope() * seen.z).length()
    })
}

/// Which of x, y and z have a vanishing point in perspective: those that are not parallel to the view plane.
pub fn vanishing_axes(view: &View) -> [bool; 3] {
    view.eye_from_world.row(2).truncate().to_array().map(|along_view| along_view.abs() > TOLERANCE)
}

/// A camera's place in the tree. An oblique projection has a name of its own only at two slopes, and only
/// if its view plane is parallel to a face.
pub fn classify(view: &View) -> (Branch, Option<Kind>) {
    let is_about = |a: f64, b: f64| (a - b).abs() < TOLERANCE;
    let (slope, [x, y, z]) = (view.volume.slope().length(), foreshortening(view));
    let axes_cut = vanishing_axes(view).into_iter().filter(|&is_cut| is_cut).count();
    let kind = if view.volume.is_perspective() {
        match axes_cut {
            ..=1 => Kind::OnePoint,
            2 => Kind::TwoPoint,
            _ => Kind::ThreePoint,
        }
    } else if is_about(slope, 1.0) && axes_cut == 1 {
        Kind::Cavalier
    } else if is_about(slope, 0.5) && axes_cut == 1 {
        Kind::Cabinet
    } else if !is_about(slope, 0.0) {
        return (Branch::Oblique, None);
    } else if let Some(end_on) = [x, y, z].into_iter().position(|length| is_about(length, 0.0)) {
        [Kind::Side, Kind::Top, Kind::Front][end_on]
    } else if is_about(x, y) && is_about(y, z) {
        Kind::Isometric
    } else if is_about(x, y) || is_about(y, z) || is_about(z, x) {
        Kind::Dimetric
    } else {
        Kind::Trimetric
    };
    (kind.branch(), Some(kind))
}

impl Kind {
    pub fn branch(self) -> Branch {
        match self {
            Self::Front | Self::Top | Self::Side => Branch::Multiview,
            Self::Isometric | Self::Dimetric | Self::Trimetric => Branch::Axonometric,
            Self::Cavalier | Self::Cabinet => Branch::Oblique,
            Self::OnePoint | Self::TwoPoint | Self::ThreePoint => Branch::Perspective,
        }
    }

    /// A camera of this kind that shows a cube with this centre and side.
    pub fn camera(self, centre: DVec3, side: f64, convention: Convention) -> Camera {
        let side = round_to(side, 2);
        let tidy = |point: DVec3| rounded(point, side, 5);
        let slant = |depth: f64| (DVec2::splat(depth / 2f64.sqrt()).extend(1.0), DVec3::Z);
        // The eye in the view plane's frame, in units of `side`, and the normal of that plane.
        let (prp, vpn) = match self {
            Self::Front => (DVec3::Z, DVec3::Z),
            Self::Top => (DVec3::Z, DVec3::Y),
            Self::Side => (DVec3::Z, DVec3::X),
            Self::Isometric => (DVec3::Z, DVec3::ONE),
            Self::Dimetric => (DVec3::Z, DVec3::new(1.0, 0.4, 1.0)),
            Self::Trimetric => (DVec3::Z, DVec3::new(0.5, 0.75, 1.0)),
            Self::Cavalier => slant(1.0),
            Self::Cabinet => slant(0.5),
            Self::OnePoint => (DVec3::new(1.4, 1.0, 2.4), DVec3::Z),
            Self::TwoPoint => (DVec3::Z * 2.0, DVec3::new(1.0, 0.0, 1.0)),
            Self::ThreePoint => (DVec3::Z * 2.0, DVec3::new(1.0, 0.9, 1.2)),
        };
        let reference = ViewReference {
            vrp: tidy(centre),
            vpn,
            vup: if self == Self::Top { DVec3::NEG_Z } else { DVec3::Y },
            prp: tidy(prp * side),
            window: [-1.25, 1.25, -1.0, 1.0].map(|edge| round_to(edge * side, 4)),
            front: side,
            back: -side,
            parallel: self.branch() != Branch::Perspective,
        };
        let camera = Camera { lens: Lens::Reference(reference), ..Camera::default() };
        // Only an oblique camera needs to stay in this form. The others get the more familiar eye and target.
        let form = match self.branch() {
            Branch::Oblique => return camera,
            Branch::Perspective => Form::Frustum,
            _ => Form::Ortho,
        };
        let Camera { lens, pose } = camera.converted(form, convention);
        if let Lens::Ortho(mut bounds) = lens {
            (bounds.near, bounds.far) = (side, 3.0 * side);
            let eye = tidy(centre + vpn.normalize() * 2.0 * side);
            return Camera {
                lens: Lens::Ortho(bounds),
                pose: Pose { eye, target: tidy(centre), up: reference.vup },
            };
        }
        Camera { lens, pose: Pose { eye: tidy(pose.eye), target: tidy(pose.target), up: reference.vup } }
    }
}
