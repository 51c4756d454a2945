//! The grammar of functions and classes.

use super::declarations::QUALIFIERS;
use super::tree::{Argument, Block, Class, Expression, Function, Kind, Node, Statement, Variable};
use super::{Context, Parser};
use crate::explain::code::names::is_any;

const KEYWORDS: &str = "if elif else for foreach while switch match catch return new with using not and or";

impl<'a> Parser<'a, '_> {
    /// Parses a function's definition, and returns its index in the tree.
    pub(super) fn function(&mut self) -> Option<usize> {
        let start = self.at;
        let (name, owner) = self.function_name()?;
        // Most calls end here, before their arguments are parsed as parameters.
        let after = self.tokens.get(self.closers[self.at]? + 1)?;
        (is_any("{ : -> =>", after.text) || is_any("const noexcept override throws", after.text))
            .then_some(())?;
        let is_a_def = self.tokens[start..self.at].iter().any(|token| token.text == "def");
        let parameters = self.parameters()?;
        while self.take("const noexcept override").is_some() {}
        if self.take("-> throws").is_some() {
            self.type_name()?;
        }
        let mut body = Vec::new();
        if !is_a_def && self.take(":").is_some() {
            body = self.attempt(Self::initialisers).or_else(|| self.type_name().map(|_| Vec::new()))?;
        }
        let heading = self.since(start);
        (is_a_def || is_any("{ =>", self.peek(0))).then_some(())?;
        body.extend(self.function_body(start)?);
        let place = self.since(start);
        self.tree.functions.push(Function { name, owner, parameters, body, heading, place });
        Some(self.tree.functions.len() - 1)
    }

    /// Parses all that stands before a function's parameters, and returns its name and its owner.
    fn function_name(&mut self) -> Option<(&'a str, Option<&'a str>)> {
        let (mut name, mut owner) = (None, self.context.owner);
        for _ in 0..24 {
            match self.peek(0) {
                "(" if name == Some("pub") => self.skip(),
                "(" => return Some((name?, owner)),
                "<" => _ = self.generics()?,
                "operator" => {
                    name = Some(self.peek(1));
                    self.at += if is_any("( [", self.peek(1)) { 3 } else { 2 };
                }
                "::" => (owner, self.at) = (name, self.at + 1),
                "*" | "&" | "." | "[" | "]" | "~" | "," => self.at += 1,
                word if is_any(KEYWORDS, word) && !(word == "new" && name == Some("fn")) => return None,
                _ => {
                    if self.tokens.get(self.at.wrapping_sub(1)).is_none_or(|last| last.text != "::") {
                        owner = self.context.owner;
                    }
                    name = Some(self.name()?);
                }
            }
        }
        None
    }

    fn parameters(&mut self) -> Option<Vec<Variable<'a>>> {
        self.take("(")?;
        let mut parameters = self.fields_until(")")?;
        parameters.retain(|own| !is_any("self cls void", own.pattern.name()));
        Some(parameters)
    }

    fn fields_until(&mut self, closer: &str) -> Option<Vec<Variable<'a>>> {
        self.in_brackets(|own| {
            let mut fields = Vec::new();
            while own.take(closer).is_none() {
                fields.push(own.parameter()?);
                (own.take(",").is_some() || own.peek(0) == closer).then_some(())?;
            }
            Some(fields)
        })
    }

    /// Parses the `x(a), y(b)` of a C++ constructor, as assignments to members.
    fn initialisers(&mut self) -> Option<Block<'a>> {
        let mut assignments = Vec::new();
        loop {
            let start = self.at;
            let name = self.name()?;
            let closer = if self.take("( {")? == "(" { ")" } else { "}" };
            let mut values: Vec<Argument> = self.arguments(closer)?;
            let made = |node| Expression { node, place: self.since(start) };
            let value = if values.len() == 1 { values.remove(0).value } else { made(Node::List(values)) };
            let member = made(Node::Member(made(Node::Name("this")).into(), name));
            let kind = Kind::Expression(made(Node::Assign(member.into(), "", value.into())));
            assignments.push(Statement { kind, place: self.since(start) });
            if self.take(",").is_none() {
                return Some(assignments).filter(|_| self.peek(0) == "{");
            }
        }
    }

    /// Parses a block or `=> value`. `start` is the heading's first token.
    fn function_body(&mut self, start: usize) -> Option<Block<'a>> {
        if self.take("=>").is_some() && self.peek(0) != "{" {
            let value = self.expression()?;
            return Some(vec![Statement { place: value.place.clone(), kind: Kind::Return(Some(value)) }]);
        }
        let mut body = self.within(Context { owner: None, ..self.context }, |own| own.body(start))?;
        // In Rust, a last expression with no semicolon is the result.
        let is_rust = self.tokens[start..self.at].iter().take(6).any(|token| token.text == "fn");
        if is_rust
            && self.tokens[self.at - 2].text != ";"
            && let Some(last) = body.pop()
        {
            let kind =
                if let Kind::Expression(value) = last.kind { Kind::Return(Some(value)) } else { last.kind };
            body.push(Statement { kind, ..last });
        }
        Some(body)
    }

    /// Parses a function that is an expression: JavaScript's `function (a) {…}` or `(a) => …`.
    pub(super) fn function_in_place(&mut self) -> Option<usize> {
        let start = self.at;
        self.take("async");
        let after_brackets = self.closers.get(self.at)?.and_then(|end| self.tokens.get(end + 1));
        let parameters = if self.take("function").is_some() {
            self.name();
            self.parameters()?
        } else if self.peek(0) == "(" && after_brackets.is_some_and(|next| is_any("=> :", next.text)) {
            let parameters = self.parameters()?;
            if self.take(":").is_some() {
                self.type_name()?;
            }
            Some(parameters).filter(|_| self.peek(0) == "=>")?
        } else if self.peek(1) == "=>" {
            vec![self.parameter()?]
        } else {
            return None;
        };
        let heading = self.since(start);
        let body = self.function_body(start)?;
        let place = self.since(start);
        self.tree.functions.push(Function { name: "", owner: None, parameters, body, heading, place });
        Some(self.tree.functions.len() - 1)
    }

    /// Gives a function that is written in place, or each in an object, the name of what it is assigned to.
    pub(super) fn name_function(&mut self, value: &Expression<'a>, target: &Expression<'a>) {
        match &value.node {
            Node::Function(index) => {
                let path = target.path().unwrap_or_default();
                let function = &mut self.tree.functions[*index];
                function.name = target.name();
                function.owner = path.into_iter().rev().skip(1).find(|name| *name != "prototype");
            }
            Node::List(items) => {
                for item in items {
                    if let Node::Function(index) = item.value.node {
                        self.tree.functions[index].owner = Some(target.name());
                    }
                }
            }
            _ => {}
        }
    }

    /// Parses a class, a structure, a namespace or Rust's `impl`. Returns the statements that are to be followed.
    pub(super) fn class(&mut self) -> Option<Block<'a>> {
        let start = self.at;
        while self.peek(0) != "struct"
            && self.take(QUALIFIERS).or_else(|| self.take("typedef abstract")).is_some()
        {}
        let keyword = self.take("class struct union impl namespace mod object")?;
        self.attempt(Self::generics);
        let mut name = self.name().unwrap_or_default();
        // A heading has only base classes left. Anything else is the declaration of a variable.
        (!self.is_a_name(0) || is_any("extends implements for final", self.peek(0))).then_some(())?;
        while self.peek(0) != "{" && !(self.is_python && self.peek(0) == ":") {
            (!is_any("; = *", self.peek(0)) && self.at < (start + 40).min(self.tokens.len())).then_some(())?;
            name = if self.peek(0) == "for" { self.peek(1) } else { name };
            self.skip();
        }
        let alias = self.closers[self.at].and_then(|end| self.tokens.get(end + 1));
        let alias = alias.filter(|_| self.tokens[start].text == "typedef").map(|token| token.text);
        let name = alias.unwrap_or(name);
        let rusts = self.attempt(|own| own.take("{").and_then(|_| own.fields_until("}")));
        let (mut fields, mut rest) = (Vec::new(), Vec::new());
        match rusts {
            Some(own) => fields = own,
            None => {
                for member in
                    self.within(Context { owner: Some(name), ..self.context }, |own| own.body(start))?
                {
                    match member.kind {
                        Kind::Declare(own)
                            if is_any("class struct union", keyword) && !own[0].of_type.is_static =>
                        {
                            fields.extend(own);
                        }
                        _ => rest.push(member),
                    }
                }
            }
        }
        self.at += usize::from(alias.is_some());
        if !is_any("namespace mod", keyword) && !name.is_empty() {
            match self.tree.classes.iter_mut().find(|own| own.name == name) {
                Some(known) => known.fields.extend(fields),
                None => self.tree.classes.push(Class { name, fields }),
            }
        }
        Some(rest)
    }
}
