//! The grammar of statements and blocks.

use super::tree::{Block, Expression, Kind, Statement};
use super::{Context, Parser};
use crate::explain::code::names::{is_any, may_make_a_matrix};

/// The first words of statements that change no matrix. Those of a shader's inputs are among them.
const HARMLESS: &str = "import using use from package typedef enum assert pass global raise throw delete \
    uniform layout attribute varying precision";

impl<'a> Parser<'a, '_> {
    pub(super) fn statements_until(&mut self, end: usize) -> Block<'a> {
        let mut block = Vec::new();
        while self.at < end {
            block.extend(self.statement());
        }
        block
    }

    /// Parses the body of a function, a condition or a loop. `heading` is the index of the heading's first token.
    pub(super) fn body(&mut self, heading: usize) -> Option<Block<'a>> {
        let context = Context { is_in_brackets: false, is_before_a_block: false, ..self.context };
        self.within(context, |own| {
            if own.take("{").is_some() {
                // An excerpt may stop before its last brace.
                let end = own.closers[own.at - 1].unwrap_or(own.tokens.len());
                let block = own.statements_until(end);
                own.at = own.at.max(end + 1).min(own.tokens.len());
                return Some(block);
            } else if own.take(":").is_none() {
                return Some(own.statement().into_iter().collect());
            }
            let indent = own.tokens[..=heading].iter().rev().find_map(|token| token.indent);
            let mut block = Vec::new();
            while own.tokens.get(own.at).is_some_and(|next| next.indent.is_none() || next.indent > indent) {
                block.extend(own.statement());
            }
            Some(block)
        })
    }

    /// Parses a statement, or returns `None` for mere punctuation. It always moves on.
    fn statement(&mut self) -> Option<Statement<'a>> {
        let start = self.at;
        self.tokens.get(start)?;
        if self.take("; } ...").is_some() {
            return None;
        } else if is_any("public private protected", self.peek(0)) && self.peek(1) == ":" {
            self.at += 2;
            return None;
        } else if let Some(statement) = self.attempt(Self::compound) {
            return Some(statement);
        }
        let ended =
            |own: &mut Self, kind| Some(kind).filter(|_| own.is_at_a_break() || is_any("; }", own.peek(0)));
        let may_declare = !is_any(HARMLESS, self.peek(0)) && !is_any("in out", self.peek(0));
        let kind = self
            .attempt(|own| {
                may_declare.then(|| own.declaration())?.and_then(|all| ended(own, Kind::Declare(all)))
            })
            .or_else(|| self.attempt(|own| own.simple().and_then(|kind| ended(own, kind))))
            .unwrap_or_else(|| self.unread());
        let place = self.since(start);
        self.take(";");
        Some(Statement { kind, place })
    }

    /// Parses a statement that has no block and declares nothing.
    fn simple(&mut self) -> Option<Kind<'a>> {
        let is_printing = (0..3).any(|ahead| is_any("cout cerr", self.peek(ahead)));
        let is_a_keyword = is_any(HARMLESS, self.peek(0)) && !is_any("= . [ ,", self.peek(1));
        let is_a_shaders =
            is_any("in out", self.peek(0)) && self.peek(3) == ";" || self.peek(0) == "gl_Position";
        let is_a_tuple_struct =
            (0..2).any(|ahead| self.peek(ahead) == "struct" && self.peek(ahead + 2) == "(");
        if is_printing || is_a_keyword || is_a_shaders || is_a_tuple_struct || self.peek(0) == "@" {
            self.skip_statement();
            return Some(Kind::Harmless);
        }
        match self.take("return break continue") {
            Some("break") => Some(Kind::Break),
            Some("continue") => Some(Kind::Continue),
            Some(_) if is_any("; }", self.peek(0)) || self.is_python && self.is_at_a_break() => {
                Some(Kind::Return(None))
            }
            Some(_) => Some(Kind::Return(Some(self.sequence()?))),
            None => self.sequence().map(Kind::Expression),
        }
    }

    /// Moves on to the end of the statement, going only by its punctuation.
    fn skip_statement(&mut self) {
        loop {
            let goes_on = is_any("= , + - * / <<", self.peek(0)) && self.peek(1) != "import";
            let goes_on = goes_on && self.tokens[self.at.saturating_sub(1)].text != "import";
            self.skip();
            let has_ended = self.is_at_a_break() && !goes_on && !is_any(". << ?", self.peek(0));
            if self.at >= self.tokens.len() || has_ended || is_any("; }", self.peek(0)) {
                return;
            }
        }
    }

    /// Skips what cannot be parsed, and looks in it for calls that make a matrix, as in a sentence that quotes one.
    fn unread(&mut self) -> Kind<'a> {
        let start = self.at;
        self.skip_statement();
        let end = self.at;
        // This is a function's prototype.
        let is_typed = self.tokens[start..end].windows(3).any(|three| {
            is_any("( ,", three[0].text)
                && is_any("const float double int", three[1].text)
                && !is_any("( )", three[2].text)
        });
        if is_typed && self.peek(0) == ";" && !self.tokens[start..end].iter().any(|token| token.text == "=") {
            return Kind::Harmless;
        }
        let mut calls = Vec::new();
        self.at = start;
        while self.at < end && calls.len() < 8 {
            let name = self.at;
            if self.is_a_name(0) && self.peek(1) == "(" && may_make_a_matrix(self.peek(0)) {
                while self.at >= start + 2 && is_any(". ::", self.tokens[self.at - 1].text) {
                    self.at -= 2;
                }
                calls.extend(self.attempt(Self::postfix));
            }
            self.at = self.at.max(name + 1);
        }
        self.at = end;
        Kind::Unread(calls)
    }

    /// Parses a statement that has a block.
    fn compound(&mut self) -> Option<Statement<'a>> {
        let start = self.at;
        let mut heading = self.tokens[start].place.clone();
        if self.take("template").is_some() {
            self.generics()?;
        }
        let kind = match self.peek(0) {
            "if" | "elif" => {
                let condition = self.condition()?;
                heading = self.since(start);
                let then = self.body(start)?;
                // In Python, an `else` that is indented less belongs to an outer `if`.
                let is_own = !self.is_python
                    || self.tokens.get(self.at).and_then(|next| next.indent) >= self.tokens[start].indent;
                let otherwise = match self.peek(0) {
                    "elif" if is_own => vec![self.attempt(Self::compound)?],
                    "else" if is_own => self.take("else").and_then(|_| self.body(start))?,
                    _ => Vec::new(),
                };
                Kind::If { condition, then, otherwise }
            }
            "while" | "loop" => {
                let condition = if self.take("loop").is_some() { None } else { Some(self.condition()?) };
                heading = self.since(start);
                Kind::Loop { start: Vec::new(), condition, step: None, body: self.body(start)? }
            }
            "do" => {
                self.at += 1;
                let body = self.body(start)?;
                let condition = (self.peek(0) == "while").then(|| self.condition())?;
                Kind::Loop { start: Vec::new(), condition, step: None, body }
            }
            "for" | "foreach" => {
                self.at += 1;
                let mut kind = self.attempt(Self::counting).or_else(|| self.attempt(Self::each))?;
                heading = self.since(start);
                if let Kind::Loop { body, .. } | Kind::Each { body, .. } = &mut kind {
                    *body = self.body(start)?;
                }
                kind
            }
            "try" | "unsafe" | "with" | "catch" | "except" => {
                let is_followed = !is_any("catch except", self.peek(0));
                while !is_any("{ :", self.peek(0)) {
                    self.skip();
                    (!self.is_at_a_break() || self.peek(0) == "{").then_some(())?;
                }
                let body = self.body(start)?;
                if is_followed { Kind::Block(body) } else { Kind::Harmless }
            }
            // A list in braces has no semicolon.
            "{" if self.tokens[start..self.closers[start]?].iter().any(|token| token.text == ";") => {
                Kind::Block(self.body(start)?)
            }
            _ => match self.attempt(Self::class) {
                Some(rest) => Kind::Block(rest),
                None => self.function().map(|_| Kind::Definition)?,
            },
        };
        Some(Statement { kind, place: heading })
    }

    /// Parses a keyword and the condition after it.
    fn condition(&mut self) -> Option<Expression<'a>> {
        self.at += 1;
        self.take("constexpr");
        let context = Context { is_before_a_block: true, ..self.context };
        let before_a_block = |own: &mut Self| own.expression().filter(|_| is_any("{ :", own.peek(0)));
        self.within(context, before_a_block).or_else(|| {
            self.take("(")?;
            self.arguments(")")?.pop().map(|only| only.value)
        })
    }

    /// Parses the heading of C's `for`, and leaves the body empty.
    fn counting(&mut self) -> Option<Kind<'a>> {
        self.take("(")?;
        self.in_brackets(|own| {
            let first = own.at;
            let kind = own.attempt(Self::declaration).map(Kind::Declare);
            let kind = kind.or_else(|| own.attempt(Self::sequence).map(Kind::Expression));
            let start = kind.map(|kind| Statement { kind, place: own.since(first) }).into_iter().collect();
            own.take(";")?;
            let condition = own.attempt(Self::expression);
            own.take(";")?;
            let step = own.attempt(Self::sequence);
            own.take(")").map(|_| Kind::Loop { start, condition, step, body: Vec::new() })
        })
    }

    /// Parses the heading of a loop over a list or a range, and leaves the body empty.
    fn each(&mut self) -> Option<Kind<'a>> {
        let is_followed_by_in =
            self.closers.get(self.at)?.is_some_and(|end| self.peek(end + 1 - self.at) == "in");
        let has_brackets = !is_followed_by_in && self.take("(").is_some();
        if has_brackets {
            // The variable's type or keyword comes first.
            while !is_any("of in :", self.peek(1)) && self.peek(0) != "[" {
                (self.is_a_name(0) || is_any("& :: *", self.peek(0))).then_some(())?;
                self.at += 1;
            }
        }
        let variable = self.pattern()?;
        self.take("in of :")?;
        let over = self.within(Context { is_before_a_block: true, ..self.context }, Self::expression)?;
        (!has_brackets || self.take(")").is_some()).then_some(Kind::Each { variable, over, body: Vec::new() })
    }
}
