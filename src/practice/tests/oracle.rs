//! A problem's camera, built by glam from the keys that the problem gives. Nothing here uses the program's geometry.

use glam::dcamera::{lh, rh};
use glam::{DMat4, DVec2, DVec3};

use crate::geometry::book::Book;
use crate::practice::problem::Problem;

pub fn given(problem: &Problem, key: &str) -> Option<Vec<f64>> {
    let (_, value) = problem.given().into_iter().find(|(name, _)| *name == key)?;
    let number =
        |value: &toml::Value| value.as_float().or(value.as_integer().map(|whole| whole as f64)).unwrap();
    Some(value.as_array().map_or_else(|| vec![number(&value)], |items| items.iter().map(number).collect()))
}

pub fn points(problem: &Problem, key: &str) -> Vec<DVec3> {
    given(problem, key).unwrap().chunks_exact(3).map(DVec3::from_slice).collect()
}

/// Between OpenGL's axes and OpenCV's.
pub const HALF_TURN: DMat4 = DMat4::from_diagonal(glam::DVec4::new(1.0, -1.0, -1.0, 1.0));

#[derive(Clone, Copy)]
pub struct Oracle {
    pub book: Book,
    /// Left, right, bottom, top, and the distances of near and far.
    pub bounds: [f64; 6],
    pub is_a_box: bool,
    /// The field of view in degrees, and the aspect, if the camera was given so.
    pub field: Option<(f64, f64)>,
    pub view: DMat4,
    pub size: DVec2,
}

impl Oracle {
    pub fn of(problem: &Problem) -> Self {
        let book = problem.name.book;
        let look_at = if book == Book::Direct3d { lh::view::look_at_mat4 } else { rh::view::look_at_mat4 };
        let view = given(problem, "eye").map(|_| ["eye", "target", "up"].map(|key| points(problem, key)[0]));
        let size =
            given(problem, "viewport").map_or(DVec2::ONE, |own| DVec2::from_slice(&own[own.len() - 2..]));
        let (ortho, field) = (given(problem, "ortho"), given(problem, "perspective"));
        let numbers = ortho
            .clone()
            .or(given(problem, "frustum"))
            .or(field.as_ref().map(|own| vec![0.0, 0.0, 0.0, 0.0, own[2], own[3]]));
        let mut bounds: [f64; 6] = numbers.map_or([0.0; 6], |own| own.try_into().unwrap());
        assert!(bounds[4] == 0.0 || (bounds[4] < 0.0) == (book == Book::Shirley));
        (bounds[4], bounds[5]) = (bounds[4].abs(), bounds[5].abs());
        let turn = if book == Book::OpenCv { HALF_TURN } else { DMat4::IDENTITY };
        let view = view.map_or(DMat4::IDENTITY, |[eye, target, up]| turn * look_at(eye, target, up));
        let oracle = Self {
            book,
            bounds,
            is_a_box: ortho.is_some(),
            field: field.map(|own| (own[0], own[1])),
            view,
            size,
        };
        oracle
            .field
            .map_or(oracle, |(fovy, aspect)| oracle.with_window((fovy / 2.0).to_radians().tan(), aspect))
    }

    pub fn with_window(self, tangent: f64, aspect: f64) -> Self {
        let [.., near, far] = self.bounds;
        let top = near * tangent;
        Self { bounds: [-top * aspect, top * aspect, -top, top, near, far], ..self }
    }

    pub fn projection(&self) -> DMat4 {
        let [l, r, b, t, n, f] = self.bounds;
        let flip = DMat4::from_scale(DVec3::new(1.0, 1.0, -1.0));
        match (self.book, self.is_a_box) {
            (Book::OpenGl, false) => rh::proj::opengl::frustum(l, r, b, t, n, f),
            (Book::OpenGl, true) => rh::proj::opengl::orthographic(l, r, b, t, n, f),
            (Book::Direct3d, false) => rh::proj::directx::frustum(l, r, b, t, n, f) * flip,
            (Book::Direct3d, true) => lh::proj::directx::orthographic(l, r, b, t, n, f),
            (Book::Shirley, false) => -(flip * rh::proj::opengl::frustum(l, r, b, t, n, f)),
            (Book::Shirley, true) => flip * rh::proj::opengl::orthographic(l, r, b, t, n, f),
            (Book::OpenCv, false) => {
                DMat4::from_scale(DVec3::new(1.0, -1.0, 1.0))
                    * rh::proj::directx::frustum(l, r, b, t, n, f)
                    * HALF_TURN
            }
            (Book::OpenCv, true) => {
                DMat4::from_scale(DVec3::new(1.0, -1.0, 1.0))
                    * rh::proj::directx::orthographic(l, r, b, t, n, f)
                    * HALF_TURN
            }
            (Book::Foley, false) => flip * rh::proj::directx::frustum(l, r, b, t, n, f),
            (Book::Foley, true) => flip * rh::proj::directx::orthographic(l, r, b, t, n, f),
        }
    }

    /// The NDC z of near and of far.
    pub fn depths(&self) -> (f64, f64) {
        match self.book {
            Book::OpenGl => (-1.0, 1.0),
            Book::Direct3d | Book::OpenCv => (0.0, 1.0),
            Book::Shirley => (1.0, -1.0),
            Book::Foley => (0.0, -1.0),
        }
    }

    /// The sign of z in front of the eye.
    pub fn forward(&self) -> f64 {
        if matches!(self.book, Book::Direct3d | Book::OpenCv) { 1.0 } else { -1.0 }
    }

    pub fn ndc(&self, world: DVec3) -> DVec3 {
        (self.projection() * self.view).project_point3(world)
    }

    pub fn window(&self, ndc: DVec3) -> DVec3 {
        let (near, far) = self.depths();
        let y = if self.book == Book::Direct3d { -ndc.y } else { ndc.y };
        ((DVec2::new(ndc.x, y) + 1.0) * self.size / 2.0).extend((ndc.z - near) / (far - near))
    }

    /// How far inside each of the six planes a point of eye space is, by the shape of the frustum alone.
    pub fn margins(&self, point: DVec3) -> [f64; 6] {
        let ([l, r, b, t, n, f], d) = (self.bounds, point.z * self.forward());
        let point = if self.book == Book::OpenCv { point.with_y(-point.y) } else { point };
        // Behind the eye, clip z is still linear in the distance, and so its two tests are those of the two planes.
        [point.x - l * d / n, r * d / n - point.x, point.y - b * d / n, t * d / n - point.y, d - n, f - d]
    }
}
