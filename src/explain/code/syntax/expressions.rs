//! The grammar of expressions.

use super::tokens::Kind;
use super::tree::{Argument, Call, Expression, Node};
use super::{Context, Parser};
use crate::explain::code::names::{Type, is_any};

/// The binary operators, the loosest first.
const LEVELS: [&str; 7] =
    ["|| or", "&& and", "== != === !== is", "< > <= >=", "<< | & ^", "+ -", "* / // % @"];

impl<'a> Parser<'a, '_> {
    fn made(&self, start: usize, node: Node<'a>) -> Expression<'a> {
        Expression { node, place: self.since(start) }
    }

    /// Parses expressions with commas between them, which mean one of several things.
    pub(super) fn sequence(&mut self) -> Option<Expression<'a>> {
        let start = self.at;
        let mut items = vec![self.expression()?];
        while self.take(",").is_some() && self.peek(0) != ")" {
            items.push(self.expression()?);
        }
        let list = |mut items: Vec<Expression<'a>>| match items.len() {
            1 => items.remove(0),
            _ => Expression {
                place: items[0].place.start..items[items.len() - 1].place.end.max(items[0].place.start),
                node: Node::List(items.into_iter().map(|value| Argument { name: None, value }).collect()),
            },
        };
        let changes = |item: &Expression| matches!(item.node, Node::Assign(..) | Node::Increment { .. });
        let changing: Vec<usize> = (0..items.len()).filter(|&index| changes(&items[index])).collect();
        let is_a_fill = matches!(items[0].node, Node::Binary(_, "<<", _));
        let split = match changing[..] {
            _ if items.len() == 1 => return items.pop(),
            [] if is_a_fill => 0,
            [] => return Some(list(items)),
            [only] if matches!(items[only].node, Node::Assign(_, "", _)) => only,
            _ => return Some(self.made(start, Node::Sequence(items))),
        };
        // The operator of `a, b = 1, 2` or `m << 1, 2` has been parsed as if it joined only its neighbours.
        let mut values = items.split_off(split);
        let (Node::Assign(target, _, first) | Node::Binary(target, _, first)) = values.remove(0).node else {
            return None;
        };
        values.insert(0, *first);
        items.push(*target);
        let target = list(items).into();
        let node = if is_a_fill {
            Node::Fill(target, values)
        } else {
            Node::Assign(target, "", list(values).into())
        };
        Some(self.made(start, node))
    }

    pub(super) fn expression(&mut self) -> Option<Expression<'a>> {
        self.attempt(|own| {
            let start = own.at;
            if let Some(function) = own.attempt(Self::function_in_place) {
                return Some(own.made(start, Node::Function(function)));
            }
            let left = own.choice()?;
            let Some(operator) = own.take("= := += -= *= /= @=") else { return Some(left) };
            let right = own.expression()?;
            own.name_function(&right, &left);
            let operator = operator.trim_matches([':', '=']);
            Some(own.made(start, Node::Assign(left.into(), operator, right.into())))
        })
    }

    fn choice(&mut self) -> Option<Expression<'a>> {
        let start = self.at;
        let first = self.binary(0)?.into();
        let node = if self.take("?").is_some() {
            let then = self.expression()?.into();
            self.take(":")?;
            Node::Choice { condition: first, then, otherwise: self.expression()?.into() }
        } else if self.is_python && !self.is_at_a_break() && self.take("if").is_some() {
            let condition = self.binary(0)?.into();
            self.take("else")?;
            Node::Choice { condition, then: first, otherwise: self.expression()?.into() }
        } else if self.take("..").is_some() {
            Node::Range(Some(first), Some(self.binary(0)?.into()))
        } else {
            return Some(*first);
        };
        Some(self.made(start, node))
    }

    /// Parses operands that are joined by the operators of `least` in `LEVELS`, or by tighter ones.
    fn binary(&mut self, least: usize) -> Option<Expression<'a>> {
        let (start, depth) = (self.at, self.context.depth);
        let mut left = self.unary()?;
        while let Some(level) = (least..LEVELS.len()).find(|&level| is_any(LEVELS[level], self.peek(0))) {
            if self.is_python && self.is_at_a_break() {
                break;
            }
            self.descend()?;
            let mut operator = self.take(LEVELS[level])?;
            if operator == "is" && self.take("not").is_some() {
                operator = "!=";
            }
            let right = self.binary(level + 1)?;
            left = self.made(start, Node::Binary(left.into(), operator, right.into()));
        }
        self.context.depth = depth;
        Some(left)
    }

    fn unary(&mut self) -> Option<Expression<'a>> {
        self.attempt(|own| {
            let start = own.at;
            let node = if let Some(operator) = own.take("- + ! not & * ... ref") {
                own.take("mut");
                Node::Unary(if operator == "ref" { "&" } else { operator }, own.unary()?.into())
            } else if own.peek(0) == "sizeof" {
                own.at += 1;
                own.unary().map(|_| Node::Name("sizeof"))?
            } else if own.peek(0) == "out" && own.is_a_name(1) {
                own.at += 1 + usize::from(own.is_a_name(2));
                Node::Unary("&", own.unary()?.into())
            } else if let Some(operator) = own.take("++ --") {
                Node::Increment {
                    target: own.unary()?.into(),
                    operator: &operator[1..],
                    gives_the_old: false,
                }
            } else if let Some(cast) = own.attempt(Self::cast) {
                cast
            } else {
                let base = own.postfix()?;
                match own.take("**") {
                    Some(operator) => Node::Binary(base.into(), operator, own.unary()?.into()),
                    None => base.node,
                }
            };
            let mut value = own.made(start, node);
            while own.take("as").is_some() {
                own.descend()?;
                let to = own.type_name()?.name();
                value = own.made(start, Node::Cast(to, value.into()));
            }
            Some(value)
        })
    }

    /// Parses C's `(float)x` or `(vec3){1, 2, 3}`.
    fn cast(&mut self) -> Option<Node<'a>> {
        let start = self.at;
        self.take("(")?;
        let to = self.type_name()?;
        self.take(")")?;
        if self.peek(0) == "{" && !self.context.is_before_a_block {
            let callee = self.made(start, Node::Name(to.name())).into();
            self.at += 1;
            return Some(Node::Call(Call { callee, generics: Vec::new(), arguments: self.arguments("}")? }));
        }
        let is_a_type = Type::named(to.name()).is_some() || to.is_a_reference;
        is_a_type
            .then(|| Some(Node::Cast(if to.is_a_reference { "" } else { to.name() }, self.unary()?.into())))?
    }

    /// Parses the words between angle brackets, as in `<float, 4>`.
    pub(super) fn generics(&mut self) -> Option<Vec<&'a str>> {
        self.take("::");
        self.take("<")?;
        let mut words = Vec::new();
        while self.take(">").is_none() {
            let token = self.tokens.get(self.at)?;
            if token.text == "<" {
                words.extend(self.attempt(Self::generics)?);
                continue;
            }
            let is_a_word = [Kind::Name, Kind::Number].contains(&token.kind);
            (is_a_word || is_any(", :: * . [ ]", token.text)).then_some(())?;
            words.extend(is_a_word.then_some(token.text));
            self.at += 1;
            (words.len() < 12).then_some(())?;
        }
        Some(words)
    }

    /// Parses a value and the calls, indices and member names that follow it.
    pub(super) fn postfix(&mut self) -> Option<Expression<'a>> {
        let start = self.at;
        let mut value = self.primary()?;
        loop {
            let is_a_path = matches!(value.node, Node::Name(_) | Node::Member(..));
            let generics =
                self.attempt(|own| own.generics().filter(|_| is_a_path && is_any("( :: {", own.peek(0))));
            let generics = generics.unwrap_or_default();
            // A bracket on a new line begins another statement, unless it is a lone one, as some people lay out calls.
            let is_alone = self.tokens.get(self.at + 1).is_some_and(|next| next.indent.is_some());
            let node = if is_any(". :: ->", self.peek(0)) && self.is_a_name(1) {
                self.at += 1;
                self.take("template");
                Node::Member(value.into(), self.name()?)
            } else if self.is_at_a_break() && !(is_a_path && is_alone && is_any("( {", self.peek(0))) {
                return Some(value);
            } else if self.peek(0) == "!" && is_any("( [ {", self.peek(1)) {
                // A macro of Rust's is read as a call, or as the list in its square brackets.
                self.at += 1;
                if self.peek(0) == "[" { self.primary()?.node } else { continue }
            } else if self.peek(0) == "(" && value.name().ends_with("_cast") {
                Node::Cast(generics.last().copied().unwrap_or_default(), self.primary()?.into())
            } else if let Some(open) =
                self.take(if is_a_path && !self.context.is_before_a_block { "( {" } else { "(" })
            {
                let arguments = self.arguments(if open == "(" { ")" } else { "}" })?;
                Node::Call(Call { callee: value.into(), generics, arguments })
            } else if self.take("[").is_some() {
                Node::Index(value.into(), self.in_brackets(Self::indices)?)
            } else if let Some(operator) = self.take("++ --") {
                Node::Increment { target: value.into(), operator: &operator[1..], gives_the_old: true }
            } else {
                return Some(value);
            };
            self.descend()?;
            value = self.made(start, node);
        }
    }

    /// Parses what stands between square brackets, after the first of them.
    fn indices(&mut self) -> Option<Vec<Expression<'a>>> {
        let mut indices = Vec::new();
        loop {
            let start = self.at;
            let from = if self.peek(0) == ":" { None } else { Some(self.expression()?) };
            if self.take(":").is_some() {
                let to = if is_any(", ]", self.peek(0)) { None } else { Some(self.expression()?.into()) };
                indices.push(self.made(start, Node::Range(from.map(Box::new), to)));
            } else {
                indices.extend(from);
            }
            if self.take(", ]")? == "]" {
                return Some(indices);
            }
        }
    }

    /// Parses arguments or the items of a list, up to and including `closer`.
    pub(super) fn arguments(&mut self, closer: &str) -> Option<Vec<Argument<'a>>> {
        self.in_brackets(|own| {
            let mut arguments = Vec::new();
            while own.take(closer).is_none() {
                arguments.push(own.argument(closer == "}")?);
                if own.peek(0) != closer {
                    own.take(",")?;
                }
            }
            Some(arguments)
        })
    }

    fn argument(&mut self, is_in_braces: bool) -> Option<Argument<'a>> {
        let start = self.at;
        if is_in_braces && let Some(method) = self.attempt(Self::function) {
            let name = Some(self.tree.functions[method].name);
            return Some(Argument { name, value: self.made(start, Node::Function(method)) });
        }
        // C writes `.x = 1`.
        self.at += usize::from(self.peek(0) == "." && self.peek(2) == "=");
        let name = Some(self.peek(0).trim_matches(['"', '\''])).filter(|_| is_any("= :", self.peek(1)));
        self.at += 2 * usize::from(name.is_some());
        let value = self.expression()?;
        if let (Some(name), Node::Function(function)) = (name, &value.node) {
            self.tree.functions[*function].name = name;
        }
        Some(Argument { name, value })
    }

    /// Parses a list in square brackets, after the first of them.
    fn list(&mut self) -> Option<Node<'a>> {
        if self.take("]").is_some() {
            return Some(Node::List(Vec::new()));
        }
        let item = self.expression()?;
        let node = match self.take("; for , ]")? {
            ";" => Node::Repeat { item: item.into(), count: self.expression()?.into() },
            "for" => {
                let variable = self.pattern()?.into();
                self.take("in")?;
                Node::Comprehension { item: item.into(), variable, over: self.expression()?.into() }
            }
            after => {
                let mut items = if after == "," { self.arguments("]")? } else { Vec::new() };
                items.insert(0, Argument { name: None, value: item });
                return Some(Node::List(items));
            }
        };
        self.take("]").map(|_| node)
    }

    /// Parses `new float[16]` or `new float[] {1, 2}`, after the `new`.
    fn new_array(&mut self) -> Option<Node<'a>> {
        self.name();
        let mut sizes = Vec::new();
        self.take("[")?;
        loop {
            while self.take("]").is_none() {
                sizes.extend(self.attempt(Self::expression));
                (self.take(",").is_some() || self.peek(0) == "]").then_some(())?;
            }
            if self.take("[").is_none() {
                break;
            }
        }
        Some(if self.take("{").is_some() { Node::List(self.arguments("}")?) } else { Node::NewArray(sizes) })
    }

    /// Parses Rust's `if a { b } else { c }`, after the `if`.
    fn choice_in_braces(&mut self) -> Option<Node<'a>> {
        let context = Context { is_before_a_block: true, ..self.context };
        let condition = self.within(context, Self::expression)?.into();
        self.take("{")?;
        let then = self.arguments("}")?.pop()?.value.into();
        self.take("else")?;
        self.take("{")?;
        Some(Node::Choice { condition, then, otherwise: self.arguments("}")?.pop()?.value.into() })
    }

    fn primary(&mut self) -> Option<Expression<'a>> {
        let start = self.at;
        let token = self.tokens.get(start)?;
        self.at += 1;
        let node = match (token.kind, token.text) {
            (Kind::Number, text) => Node::Number(text),
            (Kind::Name, "new") if self.is_a_name(0) || self.peek(0) == "[" => {
                self.attempt(Self::new_array).or_else(|| self.name().map(Node::Name))?
            }
            (Kind::Name, "if") => self.choice_in_braces()?,
            (Kind::Name, name) => Node::Name(name),
            (Kind::Quoted, text) => {
                // C joins strings that follow each other.
                while self.tokens.get(self.at).is_some_and(|next| next.kind == Kind::Quoted)
                    && !self.is_python
                {
                    self.at += 1;
                }
                Node::Quoted(text.trim_matches(['"', '\'']))
            }
            (_, "(") => {
                let inner = self.in_brackets(Self::sequence)?;
                self.take(")")?;
                inner.node
            }
            (_, "[") => self.in_brackets(Self::list)?,
            (_, "{") => Node::List(self.arguments("}")?),
            _ => return None,
        };
        Some(self.made(start, node))
    }
}
