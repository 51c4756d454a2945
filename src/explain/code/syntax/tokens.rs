//! Cutting source text into tokens.

use std::ops::Range;

use super::language::Language;
use crate::explain::code::names::is_any;
use crate::explain::printed::number_at;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Name,
    Number,
    Sign,
    Quoted,
    Comment,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub place: Range<usize>,
    /// How far the token is indented, if it is the first on its line.
    pub indent: Option<usize>,
}

/// The operators of more than one character, the longest first.
const SIGNS: &str = "=== !== ... ..= :: -> ** // *= /= += -= @= := == != <= >= => << ++ -- && || ..";
const DIRECTIVES: &str = "define include if ifdef ifndef elif else endif pragma undef version";

fn is_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The length of the comment that `rest` begins with, if it begins with one. A Markdown code fence counts as a
/// comment.
fn comment_length(before: &str, rest: &str, language: Option<Language>) -> Option<usize> {
    let line = || rest.find('\n').unwrap_or(rest.len());
    let begins_line = || before.trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|c| c == '\n');
    if let Some(after) = rest.strip_prefix('#') {
        let is_directive = is_any(DIRECTIVES, after.split(|c| !is_name(c)).next().unwrap_or_default())
            && language != Some(Language::Python);
        let is_a_number = number_at(rest).is_some() || before.ends_with('.');
        (!is_directive
            && !is_a_number
            && (begins_line() || after.starts_with(' ') || language == Some(Language::Python)))
        .then(line)
    } else if rest.starts_with("//") {
        (!before.ends_with(':') && (language != Some(Language::Python) || begins_line())).then(line)
    } else if let Some(after) = rest.strip_prefix("/*") {
        Some(after.find("*/").map_or(rest.len(), |end| end + 4))
    } else {
        rest.strip_prefix("```").map(|after| {
            3 + after
                .lines()
                .next()
                .filter(|word| word.chars().all(|c| is_name(c) || c == '+'))
                .map_or(0, str::len)
        })
    }
}

fn number_length(rest: &str) -> usize {
    let mut length = 0;
    // Digits may be grouped by underscores.
    while let Some((_, after)) = number_at(&rest[length..]) {
        length = rest.len() - after.len();
        if !after.strip_prefix('_').is_some_and(|tail| tail.starts_with(|c: char| c.is_ascii_digit())) {
            break;
        }
        length += 1;
    }
    let suffix = rest[length..].len() - rest[length..].trim_start_matches(is_name).len();
    // The point in `45.to_radians()` belongs to the method call, and that in `0..4` to the range.
    let is_followed = suffix > 3 || rest[length..].starts_with('.');
    if rest[..length].ends_with('.') && is_followed { length - 1 } else { (length + suffix).max(1) }
}

/// The length of the string that `rest` begins with, if it begins with one.
fn string_length(before: &str, rest: &str) -> Option<usize> {
    // Elsewhere a backtick is Markdown's.
    let may_be_a_template = || before.trim_end_matches(' ').ends_with(['=', '(', ',']);
    let long = [("\"\"\"", "\"\"\""), ("'''", "'''"), ("R\"(", ")\""), ("r#\"", "\"#"), ("`", "`")];
    for (open, close) in long {
        if let Some(inside) = rest.strip_prefix(open).filter(|_| open != "`" || may_be_a_template()) {
            return inside.find(close).map(|end| open.len() + end + close.len());
        }
    }
    // An apostrophe after a letter is part of a sentence.
    let quote = rest.chars().next().filter(|&c| c == '"' || c == '\'' && !before.ends_with(is_name))?;
    let end = rest[1..].find([quote, '\n'])?;
    rest[1 + end..].starts_with(quote).then_some(end + 2)
}

pub fn scan(text: &str, language: Option<Language>) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let (mut at, mut indent) = (0, Some(0));
    while let Some(first) = text[at..].chars().next() {
        let (before, rest) = text.split_at(at);
        let (kind, length) = if let Some(length) = comment_length(before, rest, language) {
            (Some(Kind::Comment), length)
        } else if rest.starts_with("\\\n") {
            (None, 2)
        } else if let Some(length) = string_length(before, rest) {
            (Some(Kind::Quoted), length)
        } else if first.is_whitespace() || first == '`' {
            let width = if first == '\t' { 4 } else { 1 };
            indent = if first == '\n' { Some(0) } else { indent.map(|so_far| so_far + width) };
            (None, first.len_utf8())
        } else if rest.strip_prefix('.').unwrap_or(rest).starts_with(|c: char| c.is_ascii_digit()) {
            (Some(Kind::Number), number_length(rest))
        } else if is_name(first) {
            (Some(Kind::Name), rest.len() - rest.trim_start_matches(is_name).len())
        } else {
            let sign = SIGNS.split(' ').find(|sign| rest.starts_with(sign));
            (Some(Kind::Sign), sign.map_or(first.len_utf8(), str::len))
        };
        if let Some(kind) = kind {
            let indent = if kind == Kind::Comment { indent } else { indent.take() };
            tokens.push(Token { kind, text: &rest[..length], place: at..at + length, indent });
        }
        at += length;
    }
    tokens
}

/// For each token that opens a bracket, the index of the token that closes it.
pub fn closers(tokens: &[Token]) -> Vec<Option<usize>> {
    let mut closers = vec![None; tokens.len()];
    let mut open: Vec<(usize, &str)> = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match token.text {
            "(" => open.push((index, ")")),
            "[" => open.push((index, "]")),
            "{" => open.push((index, "}")),
            text => {
                if let Some((opener, _)) = open.pop_if(|(_, closer)| *closer == text) {
                    closers[opener] = Some(index);
                }
            }
        }
    }
    closers
}
