//! The grammar of types, variables and parameters.

use super::Parser;
use super::tree::{Argument, Expression, Node, Start, TypeName, Variable};
use crate::explain::code::names::{Type, is_any, may_make_a_matrix};

/// The words that may stand before a type or a definition, and change nothing that is followed.
pub const QUALIFIERS: &str = "const constexpr static inline extern final readonly public private protected internal \
    volatile mutable register struct mut pub export default async virtual override friend explicit typename highp \
    mediump lowp in";

impl<'a> Parser<'a, '_> {
    pub(super) fn type_name(&mut self) -> Option<TypeName<'a>> {
        let mut name = TypeName::default();
        while let Some(word) = self.take(QUALIFIERS).or_else(|| self.take("& ref")) {
            name.is_static |= word == "static";
            name.is_constant |= is_any("const &", word);
            name.is_a_reference |= is_any("& ref", word);
        }
        if self.peek(0) == "out" && self.is_a_name(1) && self.is_a_name(2) {
            (self.at, name.is_a_reference) = (self.at + 1, true);
        }
        if is_any("[ (", self.peek(0)) {
            self.skip();
            return Some(TypeName { is_an_array: true, ..name });
        }
        if is_any("unsigned signed long", self.peek(0)) && is_any("int char short long double", self.peek(1))
        {
            self.at += 1;
        }
        loop {
            name.path.push(self.name()?);
            self.attempt(Self::generics);
            if self.take(":: .").is_none() {
                break;
            }
        }
        self.take("const");
        while self.peek(0) == "[" && is_any("] ,", self.peek(1)) {
            self.skip();
            name.is_an_array = true;
        }
        while self.take("& * && **").is_some() {
            name.is_a_reference = true;
            self.take("const");
        }
        name.is_an_array |= is_any("array vector Array Vec List", name.name());
        name.path.retain(|word| !is_any("auto var", word));
        Some(name)
    }

    /// Parses a name, or names in brackets that each take a part of a value.
    fn one_pattern(&mut self) -> Option<Expression<'a>> {
        let start = self.at;
        self.take("mut & ...");
        let node = match self.take("( [ {") {
            None => Node::Name(self.name()?),
            Some("{") => {
                let mut items = self.arguments("}")?;
                items.iter_mut().for_each(|item| item.name = item.name.or(Some(item.value.name())));
                Node::List(items)
            }
            Some(open) => Node::List(self.arguments(if open == "(" { ")" } else { "]" })?),
        };
        Some(Expression { node, place: self.since(start) })
    }

    /// Parses the variable of a loop, which in Python may be several with no brackets.
    pub(super) fn pattern(&mut self) -> Option<Expression<'a>> {
        let start = self.at;
        let mut items = vec![Argument { name: None, value: self.one_pattern()? }];
        while self.take(",").is_some() {
            items.push(Argument { name: None, value: self.one_pattern()? });
        }
        match items.len() {
            1 => items.pop().map(|item| item.value),
            _ => Some(Expression { node: Node::List(items), place: self.since(start) }),
        }
    }

    /// Parses a variable whose type, if it stands first, has been read.
    fn variable(&mut self, mut of_type: TypeName<'a>) -> Option<Variable<'a>> {
        of_type.is_a_reference |= self.take("*").is_some();
        let pattern = self.one_pattern()?;
        let mut sizes = Vec::new();
        while self.take("[").is_some() {
            of_type.is_an_array = true;
            sizes.extend(self.arguments("]")?.into_iter().map(|size| size.value));
        }
        self.take("?");
        // A property of C#'s is a field.
        if self.peek(0) == "{" && is_any("get set", self.peek(1)) {
            self.skip();
        }
        if of_type.path.is_empty() && self.take(":").is_some() {
            of_type = self.type_name()?;
        }
        let start = if self.take("=").is_some() {
            let value = self.expression()?;
            self.name_function(&value, &pattern);
            Start::Value(value)
        } else if !of_type.path.is_empty()
            && let Some(open) = self.take("( {")
        {
            Start::Arguments(self.arguments(if open == "(" { ")" } else { "}" })?)
        } else {
            Start::Unset
        };
        Some(Variable { pattern, of_type, sizes, start })
    }

    /// Parses a type that stands before a name, as in C.
    fn leading_type(&mut self) -> Option<TypeName<'a>> {
        let is_a_type = |own: &Self, name: &TypeName| {
            own.is_a_name(0)
                && !name.path.iter().any(|word| is_any("return new else let var", word))
                && (!own.is_at_a_break() || Type::named(name.name()).is_some())
        };
        self.attempt(|own| own.type_name().filter(|name| is_a_type(own, name)))
    }

    /// Parses a parameter, or a field of Rust's.
    pub(super) fn parameter(&mut self) -> Option<Variable<'a>> {
        let of_type = self.leading_type().unwrap_or_default();
        while self.take("pub & mut public private readonly").is_some() {}
        self.variable(of_type)
    }

    pub(super) fn declaration(&mut self) -> Option<Vec<Variable<'a>>> {
        let leading = self.leading_type();
        let has_a_keyword = leading.is_none();
        if has_a_keyword {
            while self.take("pub export public private readonly").is_some() {}
            let is_annotated = self.peek(1) == ":"
                && self.is_a_name(2)
                && (self.peek(3) == "=" || self.peek(4) == "]" && self.peek(5) == "=");
            (self.take("let var const static auto").is_some() || is_annotated).then_some(())?;
        }
        let of_type = leading.unwrap_or_default();
        let mut variables = vec![self.variable(of_type.clone())?];
        while self.take(",").is_some() {
            variables.push(self.variable(of_type.clone())?);
        }
        // Any two words would pass for a declaration, and so would a word before a call, or a product.
        let is_sure = |own: &Variable| match own.start {
            Start::Value(_) => true,
            _ if has_a_keyword => true,
            Start::Unset => {
                self.peek(0) == ";" && (!of_type.is_a_reference || Type::named(of_type.name()).is_some())
            }
            Start::Arguments(_) => {
                let is_a_matrix = of_type.name().to_lowercase().contains("mat");
                !of_type.is_a_reference
                    && (is_a_matrix || self.peek(0) == ";" && !may_make_a_matrix(own.pattern.name()))
            }
        };
        variables.iter().any(is_sure).then_some(variables)
    }
}
