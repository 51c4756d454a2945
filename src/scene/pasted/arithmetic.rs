//! The arguments of a pasted call, worked out as C++ would, integer division and all.

use crate::text::{quoted, short};

#[derive(Clone, Copy, Debug)]
pub struct Value {
    pub number: f64,
    is_integer: bool,
    /// It went through `radians(…)`, or involves π.
    pub in_radians: bool,
}

impl Value {
    fn real(number: f64) -> Self {
        Self { number, is_integer: false, in_radians: false }
    }
}

pub struct Reader<'a> {
    pub rest: &'a str,
    pub warnings: Vec<String>,
    depth: usize,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, warnings: Vec::new(), depth: 0 }
    }

    fn take(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    /// Reads `(a, b, …)`.
    pub fn arguments(&mut self) -> Result<Vec<Value>, String> {
        let mut values = Vec::new();
        self.take("(");
        while !self.take(")") {
            if !values.is_empty() && !self.take(",") {
                return Err(format!("expected `,` or `)` before {}", quoted(self.rest.trim())));
            }
            values.push(self.sum()?);
        }
        Ok(values)
    }

    fn sum(&mut self) -> Result<Value, String> {
        let mut left = self.product()?;
        while let Some(operator) = ["+", "-"].into_iter().find(|operator| self.take(operator)) {
            let right = self.product()?;
            left = self.combine(left, operator, right);
        }
        Ok(left)
    }

    fn product(&mut self) -> Result<Value, String> {
        let mut left = self.factor()?;
        while let Some(operator) = ["*", "/"].into_iter().find(|operator| self.take(operator)) {
            let right = self.factor()?;
            left = self.combine(left, operator, right);
        }
        Ok(left)
    }

    fn combine(&mut self, left: Value, operator: &str, right: Value) -> Value {
        let a = left.number;
        let b = right.number;
        let is_integer = left.is_integer && right.is_integer;
        let exact = match operator {
            "+" => a + b,
            "-" => a - b,
            "*" => a * b,
            _ => a / b,
        };
        if is_integer && exact.is_finite() && exact.fract() != 0.0 {
            self.warnings.push(format!(
                "{a}/{b} is an integer division, so it is {}, not {}. Write {a}.0/{b}.0.",
                exact.trunc(),
                short(exact)
            ));
        }
        Value {
            number: if is_integer { exact.trunc() } else { exact },
            is_integer,
            in_radians: left.in_radians || right.in_radians,
        }
    }

    fn factor(&mut self) -> Result<Value, String> {
        self.depth += 1;
        let value = if self.depth > 50 {
            Err("the brackets nest too deeply".into())
        } else {
            self.unguarded_factor()
        };
        self.depth -= 1;
        value
    }

    fn unguarded_factor(&mut self) -> Result<Value, String> {
        if self.take("-") {
            return self.factor().map(|value| Value { number: -value.number, ..value });
        } else if self.take("+") {
            return self.factor();
        } else if ["(float)", "(double)", "(GLfloat)", "(GLdouble)"].iter().any(|cast| self.take(cast)) {
            return self.factor().map(|value| Value { is_integer: false, ..value });
        }
        self.rest = self.rest.trim_start();
        let is_number = self.rest.starts_with(|c: char| c.is_ascii_digit() || c == '.');
        let mut previous = ' ';
        let end = self.rest.find(|c: char| {
            let in_exponent =
                is_number && "+-".contains(c) && "eE".contains(std::mem::replace(&mut previous, c));
            previous = c;
            !(c.is_alphanumeric() || "_.:<>".contains(c) || in_exponent)
        });
        let (word, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest;
        if is_number {
            let number = word
                .trim_end_matches(['f', 'F'])
                .parse()
                .map_err(|_| format!("{} is not a number", quoted(word)))?;
            return Ok(Value { is_integer: word.chars().all(|c| c.is_ascii_digit()), ..Value::real(number) });
        }
        let has_brackets = self.rest.trim_start().starts_with('(');
        let arguments = if has_brackets { self.arguments()? } else { Vec::new() };
        let name = word.split('<').next().unwrap_or_default().rsplit([':', '.']).next().unwrap_or_default();
        let angle = |number| Ok(Value { in_radians: true, ..Value::real(number) });
        match (name.to_lowercase().replace('_', "").as_str(), &arguments[..]) {
            ("", [value]) => Ok(*value),
            ("float" | "double" | "glfloat" | "gldouble" | "staticcast", [value]) => {
                Ok(Value { is_integer: false, ..*value })
            }
            ("radians" | "toradians" | "degtorad", [value]) => angle(value.number.to_radians()),
            ("mpi" | "pi", []) => angle(std::f64::consts::PI),
            ("mpi2" | "halfpi", []) => angle(std::f64::consts::FRAC_PI_2),
            ("mpi4" | "quarterpi", []) => angle(std::f64::consts::FRAC_PI_4),
            ("inf" | "infinity", []) => Ok(Value::real(f64::INFINITY)),
            ("", _) => Err(format!("expected a number before {}", quoted(self.rest.trim()))),
            _ => Err(format!("the value of {} is not known; put a number in its place", quoted(word))),
        }
    }
}
