//! Finding printed matrices among the labels, brackets, markup and log prefixes that programs print around them.
//!
//! `pieces.rs` cuts the text into pieces, and tells the numbers that may be entries from everything else. This file
//! groups those entries into matrices, and lists the text that is left over.

mod pieces;

use super::evidence::{Entry, Evidence, Order, Paste};
use crate::text::quoted;
pub use pieces::number_at;
use pieces::{Kind, Piece};

/// Text that shows that a matrix was printed column by column, as GLM, glam and three.js print theirs.
const BY_COLUMNS: [&str; 3] = ["mat4x4((", "x_axis", "elements"];

/// A sequence of entries, as indices into the list of pieces.
type Run = Vec<usize>;

/// Finds the printed matrices in `text`. If there are none, the error says what was found instead.
pub fn read(text: &str) -> Result<Paste, String> {
    let text = decimal_commas_as_points(&without_latex_numbers(&without_aliases(text)));
    let pieces = pieces::scan(&text);
    let matrices = find(&pieces);
    if matrices.is_empty() {
        return Err(problem(&text, &pieces));
    }
    let mut paste = Paste::default();
    let mut start = 0;
    for run in &matrices {
        let end = pieces[run[run.len() - 1]].place.end;
        let compact: String = text[start.min(end)..end].split_whitespace().collect();
        let order = BY_COLUMNS.iter().any(|mark| compact.contains(mark)).then_some(Order::Columns);
        let entries: Vec<Entry> = run.iter().filter_map(|&index| entry(&pieces[index])).collect();
        paste.matrices.push(Evidence::listed(&entries, order, pieces[run[0]].place.start));
        start = end;
    }
    account(&text, &pieces, &matrices.concat(), &mut paste);
    Ok(paste)
}

fn entry(piece: &Piece) -> Option<Entry> {
    if let Kind::Entry(entry) = piece.kind { Some(entry) } else { None }
}

/// Groups the entries in `among` into runs of neighbours, which have no other piece between them.
fn runs(pieces: &[Piece], among: impl Iterator<Item = usize>, across_lines: bool) -> Vec<Run> {
    let entries: Run = among.filter(|&index| entry(&pieces[index]).is_some()).collect();
    let joined = |a: &usize, b: &usize| a + 1 == *b && (across_lines || pieces[*a].line == pieces[*b].line);
    entries.chunk_by(joined).map(<[usize]>::to_vec).collect()
}

/// Finds the entries of each matrix. The plainest forms are tried first, and each takes from the entries still
/// left.
fn find(pieces: &[Piece]) -> Vec<Run> {
    let line_count = |run: &Run| run.chunk_by(|a, b| pieces[*a].line == pieces[*b].line).count();
    let mut found: Vec<Run> = Vec::new();
    let mut is_taken = vec![false; pieces.len()];
    for form in [Form::Unbroken, Form::Lines(4), Form::Lines(3), Form::Lines(1), Form::Small] {
        let left = (0..pieces.len()).filter(|&index| !is_taken[index]);
        let new: Vec<Run> = match form {
            Form::Unbroken => runs(pieces, left, true)
                .iter()
                .filter(|run| run.len() == 16 || run.len() % 16 == 0 && line_count(run) != 4)
                .flat_map(|run| run.chunks(16).map(<[usize]>::to_vec))
                .collect(),
            Form::Lines(width) => by_lines(pieces, &runs(pieces, left, false), width),
            Form::Small => runs(pieces, left, true)
                .into_iter()
                .filter(|run| [9, 12].contains(&run.len()) && [1, run.len()].contains(&line_count(run)))
                .collect(),
        };
        for &index in new.iter().flatten() {
            is_taken[index] = true;
        }
        found.extend(new);
    }
    // A formula or an oddly signed number on the same lines may be a missing entry, so a small matrix there is
    // dropped.
    let is_beside_a_fault = |run: &Run| {
        let lines = pieces[run[0]].line..=pieces[run[run.len() - 1]].line;
        let is_fault = |piece: &Piece| matches!(piece.kind, Kind::Operand | Kind::OddSign(_));
        run.len() < 16 && pieces.iter().any(|piece| is_fault(piece) && lines.contains(&piece.line))
    };
    found.truncate(8);
    found.retain(|run| !is_beside_a_fault(run));
    found.sort();
    found
}

/// A way in which a matrix may be laid out in text.
#[derive(Clone, Copy)]
enum Form {
    /// Sixteen entries, however they are wrapped.
    Unbroken,
    /// This many entries on each line, perhaps after a prefix such as a row number.
    Lines(usize),
    /// Nine or twelve entries, either all on one line or each on its own.
    Small,
}

/// Finds the matrices that are printed as a block of lines with `width` entries on each.
fn by_lines(pieces: &[Piece], runs: &[Run], width: usize) -> Vec<Run> {
    let line_of = |run: &Run| pieces[run[0]].line;
    let value = |index: usize| entry(&pieces[index]).map_or(0.0, |entry| entry.0);
    let longest = |line: &[Run]| line.iter().max_by_key(|run| run.len()).cloned().unwrap_or_default();
    let lines: Vec<Run> = runs.chunk_by(|a, b| line_of(a) == line_of(b)).map(longest).collect();
    let mut found = Vec::new();
    for block in lines.chunk_by(|a, b| a.len() == b.len() && line_of(b) - line_of(a) <= 2) {
        let extra = block[0].len().saturating_sub(width);
        // Extra numbers at the left are a prefix if they never decrease, as with row numbers or a log's clock.
        let is_prefix = |column: usize| block.is_sorted_by(|a, b| value(a[column]) <= value(b[column]));
        let has_prefix = width == 4 && block.len() % 4 == 0 && extra < 4 && (0..extra).all(is_prefix);
        if block[0].len() != width && !(extra > 0 && has_prefix) {
            continue;
        }
        let entries = |rows: &[Run]| rows.iter().flat_map(|row| row[extra..].to_vec()).collect::<Run>();
        let is_heading = block[0].windows(2).all(|pair| value(pair[1]) == value(pair[0]) + 1.0);
        let is_alone = !lines.iter().any(|other| {
            // Another list with a label of its own, such as a lens's distortion, is no part of the block.
            let is_labelled = other.first().and_then(|first| first.checked_sub(1)).is_some_and(|before| {
                matches!(pieces[before].kind, Kind::Foreign) && pieces[before].line == line_of(other)
            });
            other.len() > 1
                && !(is_labelled && other.len() != block[0].len())
                && [line_of(&block[0]).wrapping_sub(1), line_of(&block[block.len() - 1]) + 1]
                    .contains(&line_of(other))
        });
        match (width, block.len()) {
            (4, 5) if is_heading => found.push(entries(&block[1..])),
            (4, count) if count % 4 == 0 => found.extend(block.chunks(4).map(entries)),
            (1, count) if count % 16 == 0 => found.extend(block.chunks(16).map(entries)),
            (3 | 4, 3 | 6) if is_alone => found.extend(block.chunks(3).map(entries)),
            (3, 4) if is_alone => found.push(entries(block)),
            _ => {}
        }
    }
    found
}

/// Lists as ignored the pieces that no matrix used. Line prefixes, titles and column headings are harmless, and
/// anything else counts as not understood.
fn account(text: &str, pieces: &[Piece], used: &[usize], paste: &mut Paste) {
    let unused: Vec<usize> = (0..pieces.len()).filter(|index| !used.contains(index)).collect();
    for stretch in unused.chunk_by(|a, b| a + 1 == *b && pieces[*a].line == pieces[*b].line) {
        let [first, last] = [stretch[0], stretch[stretch.len() - 1]];
        let line_start = text[..pieces[first].place.start].rfind('\n').map_or(0, |at| at + 1);
        let begins_line = first == 0 || pieces[first - 1].line != pieces[first].line;
        let after = &text[pieces[last].place.end..];
        let closers = after.len() - after.trim_start_matches([']', ')', ':', '.', '?', '"']).len();
        let start = if begins_line { line_start } else { pieces[first].place.start };
        let words = &text[start..pieces[last].place.end + closers];
        let next = pieces.get(last + 1).filter(|_| used.contains(&(last + 1)));
        let is_prefix = next.is_some_and(|next| next.line == pieces[last].line) && begins_line;
        let has_numbers = stretch.iter().any(|&index| !matches!(pieces[index].kind, Kind::Foreign));
        let is_title = next.is_some() && !has_numbers && (stretch.len() <= 3 || words.ends_with(':'));
        let counts = |index: &usize| {
            entry(&pieces[*index])
                .is_some_and(|entry| entry.0 - (index - first) as f64 <= 1.0 && entry.0.fract() == 0.0)
        };
        let is_heading = next.is_none_or(|next| next.line != pieces[last].line)
            && stretch.len() == 4
            && stretch.iter().all(counts);
        if is_prefix || is_title || is_heading { paste.notes.skip(words) } else { paste.notes.miss(words) }
    }
}

/// The error message for a text in which no matrix was found.
fn problem(text: &str, pieces: &[Piece]) -> String {
    let expected = "expected a 4×4 matrix, or a call such as glFrustum(…)";
    let count = pieces.iter().filter_map(entry).count();
    let is_fault = |piece: &&Piece| count >= 6 && matches!(piece.kind, Kind::Operand | Kind::OddSign(_));
    if let Some(piece) = pieces.iter().find(is_fault) {
        let is_gap = |c: char| c.is_whitespace() || ",[]".contains(c);
        let start = text[..piece.place.start].trim_end_matches(|c| !is_gap(c)).len();
        let word = text[start..].split(is_gap).next().unwrap_or_default();
        match piece.kind {
            Kind::OddSign(value) => {
                return format!(
                    "found {value} in brackets or with a minus after it; if it is negative, write -{value}"
                );
            }
            _ => {
                return format!("found the formula {} among the numbers; put its value there", quoted(word));
            }
        }
    }
    match count {
        0 if text.trim().is_empty() => format!("found no text; {expected}"),
        0 => format!("found no numbers in {}; {expected}", quoted(text.trim())),
        1..=8 if text.contains('(') => {
            format!("found {count} numbers, and no call that is known. Paste the matrix itself")
        }
        9 | 12 | 16 => {
            format!("found {count} numbers, but not in rows of one length with nothing between them")
        }
        _ => format!("found {count} number{}, but a 4×4 matrix has 16", if count == 1 { "" } else { "s" }),
    }
}

/// Keeps only the first name in `{x = 1, r = 1, s = 1}`. A debugger prints each entry of a GLM matrix like that,
/// under all three of its names.
fn without_aliases(text: &str) -> String {
    let first_name = |part: &'_ str| match part.split_once('}') {
        Some((names, after))
            if names.matches(" = ").count() == 3
                && [", r = ", ", g = ", ", b = ", ", a = "].iter().any(|name| names.contains(name)) =>
        {
            format!("{}}}{after}", names.split(',').next().unwrap_or_default())
        }
        _ => part.to_string(),
    };
    text.split_inclusive('{').map(first_name).collect()
}

/// Rewrites LaTeX's fractions and powers of ten in the forms `1/2` and `1e-3`.
fn without_latex_numbers(text: &str) -> String {
    let text = text.replace(" \\times", "\\times").replace("\\times 10^{", "e").replace("\\times10^{", "e");
    let text = ["\\frac{", "\\dfrac{", "\\tfrac{"].iter().fold(text, |text, mark| text.replace(mark, ""));
    text.replace("{array}{", " ").replace("}{", "/")
}

/// Turns decimal commas into points, but only if no number has a point and no comma can be separating entries. So
/// `1,5 0,0` is converted, and `1,0,0` is not.
fn decimal_commas_as_points(text: &str) -> String {
    let words: Vec<&str> =
        text.split_inclusive(|c: char| !c.is_ascii_digit() && !",.:".contains(c)).collect();
    let inner = |word: &str, mark: u8| {
        let is_inner =
            |three: &&[u8]| three[1] == mark && three[0].is_ascii_digit() && three[2].is_ascii_digit();
        if word.matches(':').count() > 1 { 0 } else { word.as_bytes().windows(3).filter(is_inner).count() }
    };
    let is_decimal = words.iter().all(|word| inner(word, b'.') == 0 && inner(word, b',') <= 1);
    let convert = |word: &&str| {
        if is_decimal && inner(word, b',') == 1 { word.replacen(',', ".", 1) } else { word.to_string() }
    };
    words.iter().map(convert).collect()
}
