//! Mathematics as it is written: a tree that the screen typesets, and that is copied as LaTeX.

mod latex;
pub mod prose;

use crate::text::join;

#[derive(Clone, Debug, PartialEq)]
pub enum Math {
    Row(Vec<Math>),
    /// A single letter is set in italics, and a word upright.
    Symbol(String),
    /// As code writes it, such as `-1.5e-7`.
    Number(String),
    Operator(char),
    Text(String),
    /// Upright, with no room around it: a bracket, a bar, or a letter of `\mathrm`.
    Sign(char),
    /// In ems.
    Space(f32),
    Fraction(Box<Math>, Box<Math>),
    Subscript(Box<Math>, Box<Math>),
    Superscript(Box<Math>, Box<Math>),
    /// What is under the sign, and the index, which may be an empty row.
    Root(Box<Math>, Box<Math>),
    /// Under a hat, a bar, a dot, a tilde or an arrow.
    Accent(Box<Math>, char),
    /// Between two delimiters as tall as itself. A space stands for none.
    Fenced([char; 2], Box<Math>),
    /// In square brackets.
    Matrix(Vec<Vec<Math>>),
    /// A matrix without them.
    Grid(Vec<Vec<Math>>),
    /// Equations, one under another. Each has what stands before its relation, and then the rest.
    Aligned(Vec<[Math; 2]>),
    Styled(Style, Box<Math>),
}

/// What only the screen shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    /// A zero that is there by construction.
    Faint,
    /// On a highlight.
    Lit,
    /// Without the colours that some letters have.
    Plain,
    Good,
    Bad,
    /// In the colour of the point P.
    Probe,
    Bold,
}

impl Math {
    pub fn row(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::Row(parts.into_iter().collect())
    }

    /// `_` starts a subscript.
    pub fn symbol(name: &str) -> Self {
        match name.split_once('_') {
            Some((base, index)) => {
                Self::Subscript(Self::Symbol(base.into()).into(), Self::symbol(index).into())
            }
            None if name.starts_with(|first: char| first.is_ascii_digit()) => Self::Number(name.into()),
            None => Self::Symbol(name.into()),
        }
    }

    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    pub fn over(self, below: Self) -> Self {
        Self::Fraction(self.into(), below.into())
    }

    pub fn power(self, power: Self) -> Self {
        Self::Superscript(self.into(), power.into())
    }

    pub fn in_parentheses(self) -> Self {
        Self::Fenced(['(', ')'], self.into())
    }

    pub fn styled(self, style: Style) -> Self {
        Self::Styled(style, self.into())
    }

    pub fn joined(parts: impl IntoIterator<Item = Self>, operator: char) -> Self {
        let mut row = Vec::new();
        for part in parts {
            if !row.is_empty() {
                row.push(Self::Operator(operator));
            }
            row.push(part);
        }
        Self::Row(row)
    }

    /// It needs the amsmath package.
    pub fn latex(&self) -> String {
        match self {
            Self::Row(parts) => join(parts.iter().map(Self::latex), " "),
            Self::Symbol(name) if is_word(name) => format!("\\mathrm{{{}}}", latex_signs(name)),
            Self::Symbol(name) => latex_signs(name).trim_end().into(),
            Self::Number(digits) => match digits.split_once('e') {
                Some((mantissa, power)) => format!("{mantissa} \\times 10^{{{power}}}"),
                None => digits.replace("inf", "\\infty").replace('°', "^\\circ"),
            },
            Self::Operator(sign) => latex_signs(&sign.to_string()).trim_end().into(),
            Self::Text(text) => format!("\\text{{{}}}", latex_text(text)),
            Self::Fraction(above, below) => format!("\\frac{{{}}}{{{}}}", above.latex(), below.latex()),
            Self::Subscript(base, index) => format!("{}_{{{}}}", base.latex(), index.latex()),
            Self::Superscript(base, power) => format!("{}^{{{}}}", base.latex(), power.latex()),
            Self::Sign(sign) => latex_signs(&sign.to_string()),
            Self::Space(ems) => format!("\\hspace{{{ems}em}}"),
            Self::Root(inner, index) => format!("\\sqrt[{}]{{{}}}", index.latex(), inner.latex()),
            Self::Accent(base, mark) => {
                format!("\\overset{{{}}}{{{}}}", latex_signs(&mark.to_string()), base.latex())
            }
            Self::Fenced([open, close], inner) => format!("\\left{open}{}\\right{close}", inner.latex()),
            Self::Matrix(rows) | Self::Grid(rows) => {
                let kind = if matches!(self, Self::Grid(_)) { "matrix" } else { "bmatrix" };
                let rows = rows.iter().map(|row| join(row.iter().map(Self::latex), " & "));
                format!("\\begin{{{kind}}} {} \\end{{{kind}}}", join(rows, " \\\\ "))
            }
            Self::Aligned(rows) => {
                let rows = rows.iter().map(|[left, right]| format!("{} &{}", left.latex(), right.latex()));
                format!("\\begin{{aligned}} {} \\end{{aligned}}", join(rows, " \\\\ "))
            }
            Self::Styled(_, inner) => inner.latex(),
        }
    }
}

/// Such as `fovy` or `PRP`, but not `Δu` or `y′`.
pub fn is_word(name: &str) -> bool {
    name.chars().filter(char::is_ascii_alphabetic).count() > 1
}

#[rustfmt::skip]
const LATEX_SIGNS: [(char, &str); 29] = [
    ('−', "-"), ('·', "\\cdot "), ('×', "\\times "), ('≤', "\\le "), ('≈', "\\approx "), ('∼', "\\sim "),
    ('→', "\\to "), ('∞', "\\infty "), ('′', "'"), ('°', "^\\circ "), ('½', "\\tfrac12 "), ('±', "\\pm "),
    ('α', "\\alpha "), ('β', "\\beta "), ('γ', "\\gamma "), ('δ', "\\delta "), ('θ', "\\theta "), ('λ', "\\lambda "),
    ('π', "\\pi "), ('Δ', "\\Delta "), ('✓', "\\checkmark "), ('…', "\\dots "), ('≠', "\\ne "), ('Σ', "\\Sigma "),
    ('″', "''"), ('ᵀ', "^T"), ('⁻', "^-"), ('¹', "{}^1"),
    ('₀', "_0"),
];

fn latex_sign(sign: char) -> Option<&'static str> {
    LATEX_SIGNS.iter().find(|(own, _)| *own == sign).map(|(_, command)| *command)
}

fn latex_signs(text: &str) -> String {
    text.chars().map(|sign| latex_sign(sign).map_or(sign.to_string(), String::from)).collect()
}

/// Prose, with the signs of mathematics in it.
pub fn latex_text(text: &str) -> String {
    let escape = |sign: char| match latex_sign(sign) {
        Some(command) => format!("${}$", command.trim_end()),
        None if "<>".contains(sign) => format!("${sign}$"),
        None if "&%$#_{}".contains(sign) => format!("\\{sign}"),
        None => sign.to_string(),
    };
    text.chars().map(escape).collect::<String>().replace("$$", "")
}
