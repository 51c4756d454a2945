//! Sixteen numbers, from among the labels, brackets and markup that libraries print around them.

use glam::DMat4;

use super::diagnosis::{Evidence, Order};
use crate::text::quoted;

/// Marks of printers and constructors that always go column by column.
const BY_COLUMNS: [&str; 5] = ["mat4x4((", "x_axis", "elements", "from_cols", "glm::mat4("];

#[derive(Clone, Copy)]
struct Number {
    value: f64,
    /// The power of ten of the last digit printed.
    last_place: i32,
    significant_digits: i32,
    is_whole: bool,
    /// It is followed by a colon or stands like an index, so it may be a label.
    may_be_label: bool,
    /// As a spreadsheet may write a negative: `(1.5)` or `1.5-`.
    has_odd_sign: bool,
}

pub fn read(text: &str) -> Result<Evidence, String> {
    let text = text.replace("\\times 10^{", "e").replace("\\times10^{", "e");
    let text = ["\\frac{", "\\dfrac{", "\\tfrac{"]
        .iter()
        .fold(text, |text, mark| text.replace(mark, ""))
        .replace("}{", "/");
    // With decimal commas, digits on both sides of a comma belong together.
    let with_points = decimal_commas_as_points(&text);
    let attempts = [scan(&text), scan(&with_points)];
    let without_labels =
        |found: &Vec<Number>| found.iter().copied().filter(|number| !number.may_be_label).collect();
    let by_rows = [rows_of_four(&text), rows_of_four(&with_points)];
    let candidates = attempts.iter().flat_map(|found| [without_labels(found), found.clone()]).chain(by_rows);
    let Some(found) = candidates.into_iter().find(|found| found.len() == 16) else {
        return Err(match attempts[0].len() {
            0 if text.trim().is_empty() => "found no text; expected a 4×4 matrix, or a call such as glFrustum(…)".into(),
            0 => format!("found no numbers in {}; expected a 4×4 matrix, or a call such as glFrustum(…)", quoted(text.trim())),
            9 => "found 9 numbers, which may be a 3×3 matrix; a projection has 16 (for a calibration, use --intrinsics)".into(),
            count @ 1..=6 if text.contains('(') => format!("found {count} numbers, and no call that is known: those are OpenGL's and GLM's. Paste the matrix itself"),
            32 => "found 32 numbers; paste one 4×4 matrix at a time".into(),
            count => format!("found {count} number{}, but a 4×4 matrix has 16", if count == 1 { "" } else { "s" }),
        });
    };
    if let Some(Number { value, .. }) = found.iter().find(|number| number.has_odd_sign) {
        return Err(format!(
            "found {value} in brackets or with a minus after it; if it is negative, write -{value}"
        ));
    }
    let grid = |values: Vec<f64>| DMat4::from_cols_slice(&values).transpose();
    let compact: String = text.split_whitespace().collect();
    Ok(Evidence {
        matrix: grid(found.iter().map(|number| number.value).collect()),
        doubt: grid(found.iter().map(|number| doubt(number, &found)).collect()),
        order: BY_COLUMNS.iter().any(|mark| compact.contains(mark)).then_some(Order::Columns),
        made_for: None,
        warnings: Vec::new(),
    })
}

/// Half a unit in the last place. Many printers drop trailing zeros, so `-1.5` beside `1.7320508`
/// is known as well as that is: to as many decimals, or to as many digits, whichever says less.
fn doubt(number: &Number, all: &[Number]) -> f64 {
    let fractions = || all.iter().filter(|number| number.value.is_finite() && number.value.fract() != 0.0);
    let Some(finest) = fractions().map(|number| number.last_place).min() else { return 0.0 };
    let most_digits = fractions().map(|number| number.significant_digits).max().unwrap_or(1);
    let by_digits = if number.value.is_normal() {
        number.value.abs().log10().floor() as i32 + 1 - most_digits
    } else {
        finest
    };
    let place = if number.value == 0.0 && number.last_place >= -1 {
        finest.min(-12)
    } else {
        number.last_place.min(finest.max(by_digits))
    };
    // Whatever the digits say, the matrix was most likely an f32.
    (0.5 * 10f64.powi(place)).max(if number.value.fract() == 0.0 { 0.0 } else { number.value.abs() * 6e-8 })
}

fn decimal_commas_as_points(text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    let is_digit = |index: usize| characters.get(index).is_some_and(char::is_ascii_digit);
    let convert = |(i, &c): (usize, &char)| {
        if c == ',' && i > 0 && is_digit(i - 1) && is_digit(i + 1) { '.' } else { c }
    };
    if text.contains('.') { text.into() } else { characters.iter().enumerate().map(convert).collect() }
}

/// For tables and logs: the last four numbers of each line that has four or more, less any heading.
fn rows_of_four(text: &str) -> Vec<Number> {
    let mut rows: Vec<Vec<Number>> = text.lines().map(scan).filter(|row| row.len() >= 4).collect();
    if rows.len() == 5
        && rows[0].windows(2).all(|pair| pair[0].is_whole && pair[1].value == pair[0].value + 1.0)
    {
        rows.remove(0);
    }
    let label_count = rows.first().map_or(0, |row| row.len() - 4);
    let only_labels_before = |row: &Vec<Number>| {
        row.len() == label_count + 4 && row[..label_count].iter().all(|n| n.is_whole || label_count > 1)
    };
    if label_count == 4 || !rows.iter().all(only_labels_before) {
        return Vec::new();
    }
    rows.iter().flat_map(|row| row[label_count..].to_vec()).collect()
}

/// Every number that is not part of a name such as `Vec4`, `m[2]` or `4x4`.
fn scan(text: &str) -> Vec<Number> {
    let mut found = Vec::new();
    let mut rest = text;
    let is_name = |c: char| c.is_alphanumeric() || c == '_';
    while let Some(first) = rest.chars().next() {
        // Only the last few characters can make a number part of a label.
        let at = text.len() - rest.len();
        let before = &text[text.floor_char_boundary(at.saturating_sub(24))..at];
        if let Some((mut number, mut after)) = number_at(rest) {
            // A quotient is exact.
            if let Some((below, tail)) = after.strip_prefix('/').and_then(number_at) {
                number = Number {
                    value: number.value / below.value,
                    last_place: -15,
                    significant_digits: 15,
                    is_whole: false,
                    ..number
                };
                after = tail;
            }
            let after = after
                .strip_prefix(['f', 'F', 'd'])
                .filter(|tail| !tail.starts_with(is_name))
                .unwrap_or(after);
            let after = ["_f32", "_f64", "f32", "f64"]
                .iter()
                .find_map(|suffix| after.strip_prefix(suffix))
                .unwrap_or(after);
            let in_a_name = after.starts_with(|c| is_name(c) || c == '×') || before.ends_with('×');
            let is_index = after.starts_with(']') && before.ends_with('[')
                || after.starts_with(",]") && before.ends_with('[')
                || after.starts_with(']') && before.ends_with("[,");
            let in_a_type = before.rfind('<') > before.rfind('>') && after.chars().take(24).any(|c| c == '>');
            let is_size = before.ends_with('(') && after.starts_with(')')
                || before
                    .trim_end_matches(|c: char| c.is_ascii_digit() || ", ".contains(c))
                    .ends_with("shape=(");
            number.may_be_label = number.is_whole
                && (after.trim_start_matches(' ').starts_with([':', '='])
                    || is_index
                    || in_a_type
                    || is_size)
                || before.ends_with("cuda:");
            number.has_odd_sign = is_size && number.value > 0.0
                || after
                    .strip_prefix('-')
                    .is_some_and(|tail| !tail.starts_with(|c: char| c.is_ascii_digit() || ".->".contains(c)));
            if !in_a_name {
                found.push(number);
            }
            rest = if in_a_name { after.trim_start_matches(is_name) } else { after };
        } else if is_name(first) {
            rest = rest.trim_start_matches(is_name);
        } else {
            rest = &rest[first.len_utf8()..];
        }
    }
    found
}

/// The number that `text` begins with, and the text after it.
fn number_at(text: &str) -> Option<(Number, &str)> {
    let body = text.strip_prefix(['-', '+']).unwrap_or(text);
    let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
    let specials = [
        ("nan(ind)", f64::NAN),
        ("#div/0!", f64::NAN),
        ("#num!", f64::NAN),
        ("1.#ind", f64::NAN),
        ("1.#qnan", f64::NAN),
        ("1.#inf", f64::INFINITY),
        ("nan", f64::NAN),
        ("infinity", f64::INFINITY),
        ("inf", f64::INFINITY),
        ("∞", f64::INFINITY),
    ];
    for (word, value) in specials {
        if body.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word)) {
            let number = Number {
                value: sign * value,
                last_place: 0,
                significant_digits: 0,
                is_whole: false,
                may_be_label: false,
                has_odd_sign: false,
            };
            return Some((number, body[word.len()..].trim_start_matches('0')));
        }
    }
    let digits = |text: &str| text.len() - text.trim_start_matches(|c: char| c.is_ascii_digit()).len();
    let whole = digits(body);
    let decimals = body[whole..].strip_prefix('.').map(digits);
    let mantissa = &body[..whole + decimals.map_or(0, |count| count + 1)];
    let exponent_text = body[mantissa.len()..].strip_prefix(['e', 'E']).and_then(|tail| {
        let signed = usize::from(tail.starts_with(['-', '+']));
        (digits(&tail[signed..]) > 0).then(|| &tail[..signed + digits(&tail[signed..])])
    });
    let length = mantissa.len() + exponent_text.map_or(0, |exponent| exponent.len() + 1);
    let exponent = exponent_text.and_then(|text| text.parse::<i16>().ok()).unwrap_or(0);
    let number = Number {
        value: sign * body[..length].parse::<f64>().ok()?,
        last_place: i32::from(exponent) - decimals.unwrap_or(0) as i32,
        significant_digits: mantissa.replace('.', "").trim_start_matches('0').len() as i32,
        is_whole: length == whole,
        may_be_label: false,
        has_odd_sign: false,
    };
    Some((number, &body[length..]))
}
