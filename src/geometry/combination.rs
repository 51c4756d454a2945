//! Sums of points with weights: when they are a point, when a vector, and which maps keep them.

use glam::{DMat4, DVec2, DVec3, DVec4};

use super::algebra::formula::Symbols;
use super::algebra::working::{Line, Mark, Working};
use super::divide;

pub const SUM: Mark = Mark::Own("sum");
pub const IMAGES: Mark = Mark::Own("images");

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Combination {
    pub points: [DVec2; 3],
    pub weights: DVec3,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Point,
    Vector,
    /// It stands for a point, but only after a divide.
    NoSum,
}

impl Combination {
    pub fn corners(&self) -> [DVec4; 3] {
        self.points.map(|point| point.extend(0.0).extend(1.0))
    }

    pub fn kind(&self) -> Kind {
        match self.weights.element_sum() {
            w if w.abs() < 1e-9 => Kind::Vector,
            w if (w - 1.0).abs() < 1e-9 => Kind::Point,
            _ => Kind::NoSum,
        }
    }

    pub fn sum(&self) -> DVec4 {
        let sum: DVec4 = self
            .corners()
            .into_iter()
            .zip(self.weights.to_array())
            .map(|(point, weight)| point * weight)
            .sum();
        if self.kind() == Kind::Vector { sum.with_w(0.0) } else { sum }
    }

    /// The same weights on the points' images. `None` if one is at infinity.
    pub fn mapped(&self, matrix: DMat4) -> Option<Self> {
        let [a, b, c] = self.corners().map(|corner| divide(matrix * corner).map(DVec3::truncate));
        Some(Self { points: [a?, b?, c?], ..*self })
    }

    pub fn working(&self, matrix: DMat4) -> Working {
        let mut symbols = Symbols::default();
        let flat = |it: &Self| it.points.map(|point| point.to_array()).concat();
        symbols.define("a b c", self.weights.to_array());
        symbols.define("A_x A_y B_x B_y C_x C_y", flat(self));
        symbols.define("Q_x Q_y w", [self.sum().x, self.sum().y, self.sum().w]);
        let verdict = match self.kind() {
            Kind::Point => "the weights add up to 1, so Q is a point",
            Kind::Vector => "the weights add up to 0, so Q is a vector",
            Kind::NoSum => "w is neither 1 nor 0, so this is no sum of points: it must be divided by w",
        };
        let sum = "[Q_x ; Q_y ; w] = [A_x | B_x | C_x ; A_y | B_y | C_y ; 1 | 1 | 1] [a ; b ; c]";
        let mut lines = vec![
            Line::result("Q = aA + bB + cC, where each point has w = 1", sum).marking(&[SUM]),
            Line::result(verdict, "w = a + b + c").marking(&[SUM]),
        ];
        let image = matrix * self.sum();
        let is_vector = self.kind() == Kind::Vector;
        let image = if is_vector {
            (image.w.abs() < 1e-9).then(|| image.truncate() / matrix.w_axis.w)
        } else {
            divide(image)
        };
        if let Some((mapped, image)) = self.mapped(matrix).zip(image) {
            symbols.define("A′_x A′_y B′_x B′_y C′_x C′_y", flat(&mapped));
            symbols.define("Q′_x Q′_y", image.to_array());
            for (axis, reason) in
                [("x", "M keeps the sum if Q's image Q′ is the same sum of the images"), ("y", "and for y")]
            {
                let w = if self.kind() == Kind::NoSum { "w" } else { "1" };
                let condition = format!("(a A′_{axis} + b B′_{axis} + c C′_{axis}) / {w} = Q′_{axis}");
                lines.push(Line::condition(reason, condition).marking(&[IMAGES]));
            }
        }
        Working::new("", lines, symbols)
    }
}
