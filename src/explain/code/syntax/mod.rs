//! Parsing a paste into a syntax tree. One grammar serves all the languages, and a statement that it cannot parse is
//! kept as unread, since a paste is often an excerpt, with sentences among the code.
//!
//! - `language.rs` guesses the language, `tokens.rs` cuts the text up, and `macros.rs` expands `#define`.
//! - `tree.rs` is the result. `expressions.rs`, `declarations.rs`, `definitions.rs` and `statements.rs` each add their
//!   part of the grammar to the `Parser` of this file.

mod declarations;
mod definitions;
mod expressions;
pub mod language;
pub mod macros;
mod statements;
pub mod tokens;
pub mod tree;

use std::ops::Range;

use super::names::is_any;
use language::Language;
use tokens::{Kind, Token};
use tree::Tree;

/// How deeply expressions and blocks may nest. Each link of a chain such as `a + b + c` counts too.
const MOST_NESTED: usize = 80;
/// How many expressions may be tried, so that no text makes the parser go back and forth for long.
const MOST_TRIES: usize = 400_000;

/// A recursive-descent parser. A method that returns `None` may leave it anywhere, so `attempt` goes back.
struct Parser<'a, 't> {
    tokens: &'t [Token<'a>],
    closers: Vec<Option<usize>>,
    is_python: bool,
    at: usize,
    context: Context<'a>,
    tries: usize,
    tree: Tree<'a>,
}

/// What the parser is inside of.
#[derive(Clone, Copy, Default)]
struct Context<'a> {
    depth: usize,
    /// In brackets, the end of a line ends nothing.
    is_in_brackets: bool,
    /// In a condition with no brackets, a brace opens the block, and not an initialiser.
    is_before_a_block: bool,
    /// The class or namespace whose members are being read.
    owner: Option<&'a str>,
}

pub fn parse<'a>(tokens: &[Token<'a>], language: Option<Language>) -> Tree<'a> {
    let mut parser = Parser {
        tokens,
        closers: tokens::closers(tokens),
        is_python: language == Some(Language::Python),
        at: 0,
        context: Context::default(),
        tries: 0,
        tree: Tree::default(),
    };
    let statements = parser.statements_until(tokens.len());
    Tree { statements, ..parser.tree }
}

impl<'a> Parser<'a, '_> {
    /// The text of the token `ahead` places on, or an empty string past the end.
    fn peek(&self, ahead: usize) -> &'a str {
        self.tokens.get(self.at + ahead).map_or("", |token| token.text)
    }

    fn is_a_name(&self, ahead: usize) -> bool {
        self.tokens.get(self.at + ahead).is_some_and(|token| token.kind == Kind::Name)
    }

    /// Takes the next token if it is one of the space-separated `words`.
    fn take(&mut self, words: &str) -> Option<&'a str> {
        let text = Some(self.peek(0)).filter(|text| is_any(words, text))?;
        self.at += 1;
        Some(text)
    }

    fn name(&mut self) -> Option<&'a str> {
        let text = Some(self.peek(0)).filter(|_| self.is_a_name(0))?;
        self.at += 1;
        Some(text)
    }

    /// Whether the next token is on a new line, and outside all brackets.
    fn is_at_a_break(&self) -> bool {
        self.tokens.get(self.at).is_none_or(|token| token.indent.is_some() && !self.context.is_in_brackets)
    }

    /// The text that the tokens span, from `start` to the last one taken.
    fn since(&self, start: usize) -> Range<usize> {
        let last = self.tokens.len() - 1;
        let begin = self.tokens[start.min(last)].place.start;
        begin..self.tokens[self.at.saturating_sub(1).min(last)].place.end.max(begin)
    }

    /// Goes one level deeper, unless a limit has been reached.
    fn descend(&mut self) -> Option<()> {
        self.context.depth += 1;
        self.tries += 1;
        (self.context.depth < MOST_NESTED && self.tries < MOST_TRIES).then_some(())
    }

    /// Parses one level deeper, in `context`. If that fails, the parser is as it was.
    fn within<T>(&mut self, context: Context<'a>, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let (at, functions, classes) = (self.at, self.tree.functions.len(), self.tree.classes.len());
        let outer = std::mem::replace(&mut self.context, context);
        let parsed = self.descend().and_then(|()| parse(self));
        self.context = outer;
        if parsed.is_none() {
            self.at = at;
            self.tree.functions.truncate(functions);
            self.tree.classes.truncate(classes);
        }
        parsed
    }

    fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.within(self.context, parse)
    }

    fn in_brackets<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.within(Context { is_in_brackets: true, is_before_a_block: false, ..self.context }, parse)
    }

    /// Skips one token, or a pair of brackets with all that is in them.
    fn skip(&mut self) {
        self.at = self.closers.get(self.at).copied().flatten().unwrap_or(self.at) + 1;
    }
}
