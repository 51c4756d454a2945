//! The steps of a stack in symbols, and why their inverses are what they are.

use glam::{DMat4, DVec3};

use super::algebra::formula::Symbols;
use super::algebra::symbolic::Symbolic;
use super::algebra::working::{Line, Working};
use super::transform::{Operation, SHEAR_ENTRIES, Transform};
use super::{Error, to_rows};
use crate::text::{Named, join};

impl Transform {
    pub fn letter(&self) -> &'static str {
        match self.operation {
            Operation::Translate(_) => "T",
            Operation::Rotate { .. } => "R",
            Operation::Scale(_) => "S",
            Operation::Shear(_) => "H",
            Operation::Reflect(_) => "Z",
            Operation::Free(_) => "A",
        }
    }

    /// The whole step, as if it were not inverted. A free matrix has no symbols.
    fn forwards(&self, flat: bool) -> Option<Symbolic> {
        let mut symbols = Symbols::default();
        Some(match self.operation {
            Operation::Translate(offset) => {
                symbols.define("t_x t_y t_z", offset.to_array());
                Symbolic::translation(["t_x", "t_y", if flat { "0" } else { "t_z" }], &symbols)
            }
            Operation::Scale(factors) => {
                symbols.define("s_x s_y s_z", factors.to_array());
                Symbolic::scale(["s_x", "s_y", if flat { "1" } else { "s_z" }], &symbols)
            }
            Operation::Shear(factors) => shear(factors, flat),
            Operation::Rotate { angle_deg, axis } => {
                rotation(angle_deg, if flat { DVec3::Z } else { axis.try_normalize()? })
            }
            Operation::Reflect(normal) => {
                let normal = if flat { normal.with_z(0.0) } else { normal };
                symbols.define("n_x n_y n_z", normal.try_normalize()?.to_array());
                let name = |axis: usize| if flat && axis == 2 { "0" } else { ["n_x", "n_y", "n_z"][axis] };
                let entry = |i: usize, j: usize| {
                    format!("{} - 2 {} {}", u8::from(i == j), name(i.min(j)), name(i.max(j)))
                };
                linear(entry, &symbols).orthogonal()
            }
            Operation::Free(_) => return None,
        })
    }

    pub fn symbolic(&self, flat: bool) -> Option<Symbolic> {
        let forwards = self.forwards(flat)?;
        if self.inverted { forwards.inverse() } else { Some(forwards) }
    }

    /// What its letters are, where no slider is named for them.
    pub fn legend(&self, flat: bool) -> Option<&'static str> {
        let letters = self.forwards(flat)?.letters();
        match self.operation {
            Operation::Rotate { .. } if letters.contains(&"θ") => Some("θ is the angle"),
            Operation::Rotate { .. } => Some("u, v, n are the x, y and z axes, turned"),
            Operation::Shear(_) => Some("each h is a shear factor: hxy is x by y"),
            Operation::Reflect(_) => Some("n is the mirror's unit normal"),
            _ => None,
        }
    }

    /// How its kind of step is undone.
    pub fn working(&self, flat: bool) -> Result<Working, Error> {
        let back = Self { inverted: true, ..*self }.matrix(1.0, flat)?;
        let Some((there, back)) =
            self.forwards(flat).and_then(|there| Some((there.clone(), there.inverse()?)))
        else {
            return Ok(free_inverse(Self { inverted: false, ..*self }.matrix(1.0, flat)?, back, flat));
        };
        let (why, is_linear) = match self.operation {
            Operation::Translate(_) => ("T(t)⁻¹ = T(−t): moving back undoes it", false),
            Operation::Scale(_) => ("S(s)⁻¹ = S(1/s): dividing undoes it", true),
            Operation::Rotate { .. } => {
                ("RᵀR = I, since the columns are unit vectors at right angles. So R⁻¹ = Rᵀ", true)
            }
            Operation::Reflect(_) => {
                ("a reflection in the plane with unit normal n is its own inverse", true)
            }
            _ if there.letters().len() > 1 => {
                ("with several factors at once, negating them is not enough: this is Cramer's rule", true)
            }
            _ => ("shearing back by the same factor undoes it", true),
        };
        let shown: Vec<usize> =
            [0, 1].into_iter().chain((!flat).then_some(2)).chain((flat || !is_linear).then_some(3)).collect();
        let identity = matrix_text(&shown, |row, column| u8::from(row == column).to_string());
        let [left, right] =
            [&back, &there].map(|it| matrix_text(&shown, |row, column| it.rows[row][column].source()));
        let why =
            if is_linear && !flat { format!("{why} (the upper left 3×3 is shown)") } else { why.into() };
        let mut lines = vec![Line::fact(why, format!("{left} {right} = {identity}"))];
        if there.letters().contains(&"θ") {
            lines.insert(0, Line::fact("each column has length 1", "cos(θ) cos(θ) + sin(θ) sin(θ) = 1"));
            lines.insert(1, Line::fact("and their dot product is 0", "-cos(θ) sin(θ) + sin(θ) cos(θ) = 0"));
        }
        Ok(Working::new(format!("{}, undone", self.parts().0.label()), lines, there.symbols))
    }
}

fn matrix_text(shown: &[usize], entry: impl Fn(usize, usize) -> String) -> String {
    format!(
        "[{}]",
        join(shown.iter().map(|&row| join(shown.iter().map(|&column| entry(row, column)), " | ")), " ; ")
    )
}

fn free_inverse(there: DMat4, back: DMat4, flat: bool) -> Working {
    let shown: &[usize] = if flat { &[0, 1, 3] } else { &[0, 1, 2, 3] };
    let [left, right, identity] = [back, there, DMat4::IDENTITY]
        .map(|matrix| matrix_text(shown, |row, column| (to_rows(matrix)[row][column] + 0.0).to_string()));
    let line = Line::fact(
        "a free matrix has no short cut, and is inverted in numbers",
        format!("{left} {right} = {identity}"),
    );
    Working::new("Free matrix, undone", vec![line], Symbols::default())
}

/// A matrix with these entries in its upper 3×3.
fn linear(entry: impl Fn(usize, usize) -> String, symbols: &Symbols) -> Symbolic {
    let [x, y, z] = [0, 1, 2].map(|row| join((0..3).map(|column| entry(row, column)), " | ") + " | 0");
    Symbolic::parse([&x, &y, &z, "0 | 0 | 0 | 1"], symbols)
}

/// Only the factors that are in use get a letter.
fn shear(factors: [f64; 6], flat: bool) -> Symbolic {
    const NAMES: &str = "h_xy h_xz h_yz h_yx h_zx h_zy";
    let mut symbols = Symbols::default();
    symbols.define(NAMES, factors);
    let entry = |row: usize, column: usize| {
        let mut all = SHEAR_ENTRIES.into_iter().zip(factors).zip(NAMES.split(' '));
        match all.find(|((place, _), _)| *place == (row, column)) {
            None => "1".into(),
            Some(((_, factor), _)) if factor == 0.0 || flat && row.max(column) == 2 => "0".into(),
            Some((_, name)) => name.into(),
        }
    };
    linear(entry, &symbols)
}

fn rotation(angle_deg: f64, axis: DVec3) -> Symbolic {
    let mut symbols = Symbols::default();
    let along = axis.abs().max_position();
    if axis[along].abs() < 1.0 - 1e-12 {
        // Rodrigues' formula is too wide to read, so a slanted axis gets the turned axes as columns.
        let columns = glam::DMat3::from_axis_angle(axis, angle_deg.to_radians()).to_cols_array();
        symbols.define("u_x u_y u_z v_x v_y v_z n_x n_y n_z", columns);
        return linear(
            |row, column| format!("{}_{}", ["u", "v", "n"][column], ["x", "y", "z"][row]),
            &symbols,
        )
        .orthogonal();
    }
    symbols.define("θ", [angle_deg]);
    let entry = |row: usize, column: usize| match (row == column, row == along || column == along) {
        (true, true) => "1".into(),
        (false, true) => "0".into(),
        (true, false) => "cos(θ)".into(),
        (false, false) => {
            format!("{} sin(θ)", axis[along].signum() * if row == (column + 1) % 3 { 1.0 } else { -1.0 })
        }
    };
    linear(entry, &symbols).orthogonal()
}
