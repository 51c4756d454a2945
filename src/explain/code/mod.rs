//! Following source code, to find the matrices that it makes and what they were meant to be.
//!
//! - `syntax` parses the text, and `follow` works out its values, with those of the known libraries. Nothing is executed.
//! - `results` picks the matrices to diagnose from all that the code has made.
//! - `names.rs` reads the names of types, parameters and matrices, for all of those.

mod follow;
mod names;
mod results;
mod syntax;

use super::evidence::Paste;
use crate::geometry::Convention;
use follow::unknowns::StandIns;
use follow::{Code, Evaluator};
use syntax::language::Language;
use syntax::tokens::{self, Kind};

/// The result of reading a text as code.
pub struct Program {
    pub paste: Paste,
    /// The text, with blanks for all that `paste` accounts for.
    pub unread: String,
    /// Why a call that should have made a matrix did not.
    pub problem: Option<String>,
    /// Why no matrix came of the text, if it is plainly code.
    pub shortfall: Option<String>,
    pub has_functions: bool,
}

/// Reads `text` as code. A function from an unknown library is taken to have the `expected` convention. It is an error
/// if the code cannot be followed to its end.
pub fn run(text: &str, expected: Option<Convention>) -> Result<Program, String> {
    let language = Language::of(text);
    let (comments, tokens): (Vec<_>, Vec<_>) =
        tokens::scan(text, language).into_iter().partition(|token| token.kind == Kind::Comment);
    let (tokens, directives) =
        syntax::macros::expand(&tokens).ok_or("the macros expand to more text than can be followed")?;
    let tree = syntax::parse(&tokens, language);
    let code = Code { text, language, tree: &tree, directives: &directives };
    let mut evaluator = Evaluator::follow(code, expected, StandIns::First);
    let mut program = evaluator.results()?;
    if evaluator.has_used_a_stand_in && !program.paste.matrices.is_empty() {
        let twin = Evaluator::follow(code, expected, StandIns::Second).results()?;
        program.paste.pair_with(twin.paste);
    }
    let mut unread = program.unread.into_bytes();
    for comment in comments {
        if !comment.text.starts_with("```") {
            program.paste.notes.skip(comment.text);
        }
        results::blank(&mut unread, comment.place);
    }
    Ok(Program { unread: String::from_utf8_lossy(&unread).into(), ..program })
}

/// The text without the comment marks at the start of its lines, and without any `*/`.
pub fn uncommented(text: &str) -> String {
    let bare = |line: &'_ str| line.trim_start().trim_start_matches(['/', '*', '#']).replace("*/", "") + "\n";
    text.lines().map(bare).collect()
}
