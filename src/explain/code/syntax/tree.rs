//! The syntax tree: one form for what C, C++, Rust, JavaScript, C#, Java and Python have in common.

use std::ops::Range;

#[derive(Debug)]
pub struct Expression<'a> {
    pub node: Node<'a>,
    pub place: Range<usize>,
}

type Inner<'a> = Box<Expression<'a>>;

#[derive(Debug)]
pub enum Node<'a> {
    Number(&'a str),
    Quoted(&'a str),
    Name(&'a str),
    /// An expression and the name that follows it after `.`, `::` or `->`.
    Member(Inner<'a>, &'a str),
    Index(Inner<'a>, Vec<Expression<'a>>),
    /// Python's `a:b` or Rust's `a..b`.
    Range(Option<Inner<'a>>, Option<Inner<'a>>),
    Call(Call<'a>),
    /// An array or a tuple. If its items have names, it is an object.
    List(Vec<Argument<'a>>),
    /// Rust's `[item; count]`.
    Repeat {
        item: Inner<'a>,
        count: Inner<'a>,
    },
    /// Python's `[item for variable in over]`.
    Comprehension {
        item: Inner<'a>,
        variable: Inner<'a>,
        over: Inner<'a>,
    },
    /// `new float[4][4]`, with its sizes.
    NewArray(Vec<Expression<'a>>),
    Unary(&'a str, Inner<'a>),
    Cast(&'a str, Inner<'a>),
    Binary(Inner<'a>, &'a str, Inner<'a>),
    Choice {
        condition: Inner<'a>,
        then: Inner<'a>,
        otherwise: Inner<'a>,
    },
    /// The operator is empty for a plain `=`, and `+` for `+=`.
    Assign(Inner<'a>, &'a str, Inner<'a>),
    Increment {
        target: Inner<'a>,
        operator: &'a str,
        gives_the_old: bool,
    },
    /// Eigen's `m << 1, 2, 3`.
    Fill(Inner<'a>, Vec<Expression<'a>>),
    /// Expressions with commas between them, as in `i++, j++`.
    Sequence(Vec<Expression<'a>>),
    /// A function that is written in place, as an index into [`Tree::functions`].
    Function(usize),
}

/// A call, or a type with its initialiser in braces.
#[derive(Debug)]
pub struct Call<'a> {
    pub callee: Inner<'a>,
    /// The words between angle brackets, as in `block<3, 1>`.
    pub generics: Vec<&'a str>,
    pub arguments: Vec<Argument<'a>>,
}

#[derive(Debug)]
pub struct Argument<'a> {
    pub name: Option<&'a str>,
    pub value: Expression<'a>,
}

impl<'a> Expression<'a> {
    /// The names in an expression such as `a::b.c`.
    pub fn path(&self) -> Option<Vec<&'a str>> {
        match &self.node {
            Node::Name(name) => Some(vec![name]),
            Node::Member(owner, name) => Some([owner.path()?, vec![name]].concat()),
            _ => None,
        }
    }

    /// The last name of a variable or a member, or an empty string for any other expression.
    pub fn name(&self) -> &'a str {
        match &self.node {
            Node::Name(name) | Node::Member(_, name) => name,
            Node::Unary("&" | "*", inner) => inner.name(),
            _ => "",
        }
    }
}

#[derive(Debug)]
pub struct Statement<'a> {
    pub kind: Kind<'a>,
    /// For a statement with a block, this is only its heading.
    pub place: Range<usize>,
}

pub type Block<'a> = Vec<Statement<'a>>;

#[derive(Debug)]
pub enum Kind<'a> {
    Expression(Expression<'a>),
    Declare(Vec<Variable<'a>>),
    If {
        condition: Expression<'a>,
        then: Block<'a>,
        otherwise: Block<'a>,
    },
    /// A `while` or a `for` of C. With no condition it is endless.
    Loop {
        start: Block<'a>,
        condition: Option<Expression<'a>>,
        step: Option<Expression<'a>>,
        body: Block<'a>,
    },
    Each {
        variable: Expression<'a>,
        over: Expression<'a>,
        body: Block<'a>,
    },
    Block(Block<'a>),
    Return(Option<Expression<'a>>),
    Break,
    Continue,
    /// A function or a class, which is kept in the [`Tree`].
    Definition,
    /// A statement that cannot change a matrix, such as an import.
    Harmless,
    /// Text that is not code, with any calls in it that may make a matrix.
    Unread(Vec<Expression<'a>>),
}

/// A variable, a parameter or a field, as it is declared.
#[derive(Debug)]
pub struct Variable<'a> {
    /// A name, or a list of names.
    pub pattern: Expression<'a>,
    pub of_type: TypeName<'a>,
    /// The size in each pair of square brackets, where one is given.
    pub sizes: Vec<Expression<'a>>,
    pub start: Start<'a>,
}

/// How a variable gets its first value.
#[derive(Debug)]
pub enum Start<'a> {
    Unset,
    Value(Expression<'a>),
    /// The arguments of its type's constructor, as in `vec3 eye(0, 0, 5)`.
    Arguments(Vec<Argument<'a>>),
}

#[derive(Clone, Debug, Default)]
pub struct TypeName<'a> {
    /// The type's namespaces and name, such as `glm` and `mat4`. It is empty after `auto` or `let`.
    pub path: Vec<&'a str>,
    pub is_an_array: bool,
    /// Whether it is a reference or a pointer, and so stands for another variable.
    pub is_a_reference: bool,
    pub is_static: bool,
    pub is_constant: bool,
}

impl<'a> TypeName<'a> {
    pub fn name(&self) -> &'a str {
        self.path.last().copied().unwrap_or_default()
    }
}

#[derive(Debug)]
pub struct Function<'a> {
    /// The name is empty for a function that has none. That of `operator*` is `*`.
    pub name: &'a str,
    /// The class, namespace or object that it belongs to.
    pub owner: Option<&'a str>,
    pub parameters: Vec<Variable<'a>>,
    pub body: Block<'a>,
    pub heading: Range<usize>,
    pub place: Range<usize>,
}

#[derive(Debug)]
pub struct Class<'a> {
    pub name: &'a str,
    pub fields: Vec<Variable<'a>>,
}

/// A whole paste.
#[derive(Debug, Default)]
pub struct Tree<'a> {
    pub statements: Block<'a>,
    pub functions: Vec<Function<'a>>,
    pub classes: Vec<Class<'a>>,
}
