//! C's preprocessor. A macro is substituted as text: if `ASPECT` is `W/H`, then `(float)ASPECT` casts only `W`.

use std::collections::HashMap;
use std::ops::Range;

use super::tokens::{Token, closers};

/// Macros that are defined by each other can double a text's length at each step.
const MOST_TOKENS: usize = 200_000;
const MOST_NESTED: usize = 16;

/// A line that begins with `#`.
pub struct Directive<'a> {
    pub place: Range<usize>,
    /// The name of the macro that it defines, if it defines one.
    pub defines: Option<&'a str>,
    /// Whether its macro is used anywhere.
    pub is_used: bool,
    /// Whether it is a condition, whose value may really be set elsewhere.
    pub is_a_condition: bool,
}

struct Macro<'a> {
    parameters: Option<Vec<&'a str>>,
    body: Vec<Token<'a>>,
    directive: usize,
}

#[derive(Default)]
struct Preprocessor<'a> {
    macros: HashMap<&'a str, Macro<'a>>,
    directives: Vec<Directive<'a>>,
    /// For each open `#if`, whether its current branch is the one that counts.
    branches: Vec<bool>,
    /// How many tokens have been looked at.
    count: usize,
}

/// Takes the directives out of `tokens` and expands the macros. Returns `None` if the result is too long.
pub fn expand<'a>(tokens: &[Token<'a>]) -> Option<(Vec<Token<'a>>, Vec<Directive<'a>>)> {
    let (mut own, mut expanded) = (Preprocessor::default(), Vec::new());
    let is_a_hash = |token: &Token| token.text == "#" && token.indent.is_some();
    let mut rest = tokens;
    while let Some(first) = rest.first() {
        let ends = |token: &Token| if is_a_hash(first) { token.indent.is_some() } else { is_a_hash(token) };
        let (part, after) = rest.split_at(1 + rest[1..].iter().take_while(|token| !ends(token)).count());
        if is_a_hash(first) {
            own.directive(part);
        } else if !own.branches.contains(&false) {
            expanded.extend(own.expanded(part, &mut Vec::new())?);
        }
        rest = after;
    }
    Some((expanded, own.directives))
}

impl<'a> Preprocessor<'a> {
    fn directive(&mut self, line: &[Token<'a>]) {
        let word = |index: usize| line.get(index).map_or("", |token| token.text);
        let is_defined = self.macros.contains_key(word(2));
        let mut defines = None;
        match word(1) {
            "define" if line.len() > 2 && !self.branches.contains(&false) => {
                let has_parameters = word(3) == "(" && line[3].place.start == line[2].place.end;
                let end =
                    line.iter().position(|token| token.text == ")").filter(|&end| has_parameters && end > 3);
                let parameters = end.map(|end| line[4..end].iter().step_by(2).map(|own| own.text).collect());
                let body = line[end.unwrap_or(2) + 1..].to_vec();
                self.macros.insert(word(2), Macro { parameters, body, directive: self.directives.len() });
                defines = Some(word(2));
            }
            "undef" => _ = self.macros.remove(word(2)),
            "ifdef" => self.branches.push(is_defined),
            "ifndef" => self.branches.push(!is_defined),
            "if" => self.branches.push(word(2) != "0"),
            "else" | "elif" => self.branches.last_mut().into_iter().for_each(|counts| *counts = !*counts),
            "endif" => _ = self.branches.pop(),
            _ => {}
        }
        self.directives.push(Directive {
            place: line[0].place.start..line[line.len() - 1].place.end,
            defines,
            is_used: false,
            is_a_condition: ["if", "ifdef", "else", "elif"].contains(&word(1)),
        });
    }

    /// `open` holds the macros that are being expanded, which are not expanded again inside themselves.
    fn expanded(&mut self, tokens: &[Token<'a>], open: &mut Vec<&'a str>) -> Option<Vec<Token<'a>>> {
        self.count += tokens.len();
        if self.count > MOST_TOKENS || open.len() > MOST_NESTED {
            return None;
        }
        let closers = closers(tokens);
        let (mut all, mut at) = (Vec::new(), 0);
        while let Some(token) = tokens.get(at) {
            let call_end = closers.get(at + 1).copied().flatten().filter(|_| tokens[at + 1].text == "(");
            let known = self.macros.get(token.text).filter(|_| !open.contains(&token.text));
            let Some(known) = known.filter(|own| own.parameters.is_none() || call_end.is_some()) else {
                all.push(token.clone());
                at += 1;
                continue;
            };
            self.directives[known.directive].is_used = true;
            let end = call_end.filter(|_| known.parameters.is_some()).unwrap_or(at);
            let arguments = arguments(tokens, &closers, (at + 2).min(end)..end);
            let mut body = Vec::new();
            for own in &known.body {
                let index = known.parameters.iter().flatten().position(|name| *name == own.text);
                let part = index.and_then(|index| arguments.get(index).copied());
                body.extend_from_slice(part.unwrap_or(std::slice::from_ref(own)));
                if body.len() > MOST_TOKENS {
                    return None;
                }
            }
            open.push(token.text);
            let body = self.expanded(&body, open)?;
            open.pop();
            let (place, mut indent) = (token.place.start..tokens[end].place.end, token.indent);
            all.extend(body.into_iter().map(|own| Token {
                place: place.clone(),
                indent: indent.take(),
                ..own
            }));
            at = end + 1;
        }
        Some(all)
    }
}

/// Splits the tokens `within` a macro's brackets at the commas that are in no further brackets.
fn arguments<'t, 'a>(
    tokens: &'t [Token<'a>],
    closers: &[Option<usize>],
    within: Range<usize>,
) -> Vec<&'t [Token<'a>]> {
    let (mut all, mut start, mut at) = (Vec::new(), within.start, within.start);
    while at < within.end {
        if tokens[at].text == "," {
            all.push(&tokens[start..at]);
            start = at + 1;
        }
        at = closers[at].unwrap_or(at) + 1;
    }
    all.push(&tokens[start..within.end]);
    all
}
