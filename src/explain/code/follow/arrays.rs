//! Arrays and blank matrices: those of the languages themselves, of NumPy and PyTorch, and of types that the paste
//! does not show.

use super::Evaluator;
use super::calls::{Invocation, Passed};
use super::declarations::Blank;
use super::memory::{Id, Shape, Value, transposed};
use super::number::Number;
use super::places::{Access, digits_in};
use crate::explain::code::follow::libraries::table::Library;
use crate::explain::code::names::{Type, is_any, matrix_size};

/// The functions that give the same numbers in the same order.
const PASSING_ON: &str = "into astype valueptr data ptr asptr asref asslice tohomogeneous asmatrix intoinner tomatrix \
    tocolsarray tocolsarray2d toarray tolist get eval finished cast float double cuda cpu to numpy contiguous detach \
    matrix flatten ravel flat tobytes xmloadfloat4x4 xmloadfloat3 makevec3 castslice";
const COPYING: &str = "clone copy slice deepcopy";
const MAKING_AN_ARRAY: &str = "array asarray ascontiguousarray tensor floattensor astensor float32array float64array float32 float64 from";

impl<'a> Evaluator<'a> {
    pub fn identity(&mut self, size: usize, library: Option<&'static Library>) -> Value<'a> {
        let entries = self.all_computed((0..size * size).map(|at| f64::from(at % (size + 1) == 0)), &[]);
        let id = self.memory.list(Shape::Matrix, entries.into_iter().map(Value::Number));
        self.memory[id].library = library;
        Value::Object(id)
    }

    /// An array with these rows.
    pub(super) fn nested(&mut self, rows: Vec<Vec<Number>>) -> Value<'a> {
        let rows: Vec<Value> = rows.into_iter().map(|row| self.memory.vector(row)).collect();
        Value::Object(self.memory.list(Shape::Array, rows))
    }

    /// The rows of a value. A vector is one row.
    pub(super) fn table(&self, value: Value) -> Option<Vec<Vec<Number>>> {
        let rows = self
            .memory
            .rows(value.object()?)
            .map(|rows| rows.iter().map(|row| self.memory.read(row)).collect());
        rows.or_else(|| Some(vec![self.memory.numbers(value).filter(|own| !own.is_empty())?]))
    }

    pub(super) fn of_arrays(&mut self, call: &Invocation<'a>) -> Option<Value<'a>> {
        let (name, values) = (call.name.as_str(), call.values());
        // Python's `map(np.asarray, …)` changes no number.
        if let ("map", [function, lists]) = (name, &call.arguments[..])
            && is_any(MAKING_AN_ARRAY, function.expression.name())
        {
            let arrays: Vec<Value> = self
                .memory
                .items(lists.value.object()?)
                .into_iter()
                .map(|own| self.as_an_array(call, own))
                .collect();
            return Some(Value::Object(self.memory.list(Shape::List, arrays)));
        }
        if let Some(value) = self.blank_matrix(call).or_else(|| self.of_an_array(call, *values.first()?)) {
            return Some(value);
        }
        let count = |number: &Number| {
            number.known().filter(|count| (1.0..=64.0).contains(count)).map(|count| count as usize)
        };
        let numbers: Vec<Number> =
            values.iter().map_while(|value| self.memory.numbers(*value)).flatten().collect();
        let sizes: Vec<usize> = numbers.iter().map_while(count).collect();
        let fill = if name == "ones" { 1.0 } else { 0.0 };
        match (name, &sizes[..]) {
            ("eye" | "identity", &[size, ..]) if size <= 4 => {
                let entries =
                    self.all_computed((0..size * size).map(|at| f64::from(at % (size + 1) == 0)), &[]);
                Some(self.nested(entries.chunks(size).map(<[Number]>::to_vec).collect()))
            }
            ("zeros" | "ones" | "empty", &[rows, columns]) => {
                let row = self.all_computed(vec![fill; columns], &[]);
                Some(self.nested(vec![row; rows]))
            }
            (
                "zeros" | "ones" | "empty" | "float32array" | "float64array" | "array" | "createfloatbuffer",
                &[length],
            ) => {
                let entries = self.all_computed(vec![fill; length], &[]).into_iter().map(Value::Number);
                Some(Value::Object(
                    self.memory.list(if self.is_python() { Shape::Array } else { Shape::List }, entries),
                ))
            }
            _ => self.own_type(call),
        }
    }

    /// Follows a function that makes the identity or the zero matrix, whoever's it is.
    fn blank_matrix(&mut self, call: &Invocation<'a>) -> Option<Value<'a>> {
        let is_the_identity = call.name.contains("identity") && !call.name.starts_with("is");
        (is_the_identity || call.name.ends_with("zero")).then_some(())?;
        let size = matrix_size(call.owner());
        let out = call
            .operands()
            .into_iter()
            .next()
            .filter(|own| own.value.number().is_none_or(|own| !own.is_known));
        let this = self.this().filter(|_| call.is_discarded && call.path.len() == 1).map(Value::Object);
        let old = out.map(|own| own.value).or(this).and_then(|value| self.memory.matrix(value));
        // Such a function of NumPy's takes a size, and one that is called for nothing fills a member.
        (old.is_some()
            || size.is_some()
            || !self.is_python() && is_the_identity && (out.is_some() || !call.is_discarded))
            .then_some(())?;
        let library =
            old.map_or(self.library_of_type(&call.path[..call.path.len() - 1]), |id| self.memory[id].library);
        let mut blank = self.identity(size.unwrap_or(4), library);
        if !is_the_identity {
            blank = self.map(blank, |own, _| Some(own.computed(0.0, &[])))?;
        }
        match (out, old) {
            (_, Some(id)) => {
                self.fill(id, blank, self.sources.statement);
                Some(Value::Object(id))
            }
            (Some(out), _) => Some(self.deliver(out, blank)),
            _ => Some(blank),
        }
    }

    /// Follows a function whose first operand is an array or a matrix.
    fn of_an_array(&mut self, call: &Invocation<'a>, first: Value<'a>) -> Option<Value<'a>> {
        let (id, name, values) = (first.object()?, call.name.as_str(), call.values());
        let rest = self.memory.all_numbers(values[1..].iter().copied());
        if let (Some(_), Some(matrix), Some(numbers)) = (call.receiver, self.memory.matrix(first), &rest)
            && let Some(value) = self.entry_method(matrix, call.function(), numbers)
        {
            return Some(value);
        }
        let is_reordered = call.labelled("order").is_some()
            || name == "flatten" && (call.receiver.is_none() || values.len() > 1);
        match (name, &values[1..]) {
            ("len" | "size", []) => Some(Value::Number(self.integer(self.memory[id].items.len()))),
            ("push" | "append" | "pushback", added) if call.receiver.is_some() => {
                let slots: Vec<_> = added.iter().map(|&value| self.memory.slot("", value)).collect();
                self.memory[id].items.extend(slots);
                Some(Value::Nothing)
            }
            ("fill" | "set", &[value]) if call.receiver.is_some() => {
                Some(self.deliver(call.operands()[0], value))
            }
            ("set", _) if call.receiver.is_some() && rest.as_ref().is_some_and(|own| own.len() == 16) => {
                let numbers = self.memory.vector(rest?);
                self.memory[id].hides_its_order |= self.memory[id].library.is_none();
                Some(self.deliver(call.operands()[0], numbers))
            }
            ("map" | "foreach", &[Value::Function(function)]) => self.fold(id, function, None),
            ("reduce", &[Value::Function(function), start]) => self.fold(id, function, Some(start)),
            ("memset", &[zero, ..]) => Some(self.deliver(call.operands()[0], zero)),
            ("memcpy" | "xmstorefloat4x4" | "xmstorefloat3", &[source @ Value::Object(_), ..]) => {
                Some(self.deliver(call.operands()[0], source))
            }
            ("get" | "store" | "toarray", [_]) if call.is_discarded => {
                Some(self.deliver(call.operands()[1], first))
            }
            ("reshape" | "view", _)
                if rest.as_ref().is_some_and(|sizes| sizes.len() == 2) && !is_reordered =>
            {
                let width = rest?[1].known().filter(|width| *width >= 1.0)? as usize;
                let numbers = self.memory.numbers(first).filter(|own| own.len() % width == 0)?;
                Some(self.nested(numbers.chunks(width).map(<[Number]>::to_vec).collect()))
            }
            (
                "stack" | "vstack" | "columnstack" | "hstack" | "concatenate" | "append" | "diag"
                | "asdiagonal",
                _,
            ) => self.joined(call, id),
            _ if is_any(MAKING_AN_ARRAY, name) || name == "matrix" && call.owner() == "np" => {
                Some(self.as_an_array(call, first))
            }
            _ if is_any(COPYING, name) && values.len() == 1 => Some(self.copy(first)),
            _ if is_any(PASSING_ON, name)
                && (call.receiver.is_some() || matrix_size(call.function()).is_none()) =>
            {
                self.memory[id].hides_its_order |= is_reordered;
                Some(first)
            }
            _ => None,
        }
    }

    /// Follows JavaScript's `map`, or its `reduce` if there is a value to start from.
    fn fold(&mut self, list: Id, function: usize, mut so_far: Option<Value<'a>>) -> Option<Value<'a>> {
        let mut results = Vec::new();
        for (index, item) in self.memory.items(list).into_iter().enumerate() {
            let values = so_far.into_iter().chain([item, Value::Number(self.integer(index))]);
            let result = self.enter(
                function,
                self.this(),
                values.map(|value| Passed { value, slot: None }).collect(),
                false,
            );
            so_far = so_far.map(|_| result);
            results.push(result);
        }
        so_far.or_else(|| Some(Value::Object(self.memory.list(Shape::List, results))))
    }

    /// Copies a list into one of NumPy's or JavaScript's arrays.
    fn as_an_array(&mut self, call: &Invocation<'a>, list: Value<'a>) -> Value<'a> {
        let copy = self.copy(list);
        let Some(id) =
            copy.object().filter(|_| self.is_python() || !call.owner().is_empty() && call.name != "from")
        else {
            return copy;
        };
        for inner in self.memory.items(id).into_iter().filter_map(Value::object).chain([id]) {
            if self.memory[inner].shape == Shape::List {
                self.memory[inner].shape = Shape::Array;
            }
        }
        self.memory[id].class = if call.name == "matrix" { "matrix" } else { "" };
        // NumPy makes an array of integers from a list of them, and rounds whatever is put into it later.
        let slots = self.memory.number_slots(id).unwrap_or_default();
        let are_integers = self.memory.read(&slots).iter().all(|own| own.of_type == Type::Integer);
        if are_integers && call.arguments.len() == 1 && is_any("array tensor", &call.name) {
            slots.into_iter().for_each(|slot| self.memory[slot].of_type = Type::Integer);
        }
        copy
    }

    /// Follows NumPy's functions that put arrays together.
    fn joined(&mut self, call: &Invocation<'a>, list: Id) -> Option<Value<'a>> {
        let parts = if call.name == "append" { call.values() } else { self.memory.items(list) };
        let axis = call.labelled("axis").or(call.labelled("dim")).or(call
            .values()
            .get(1)
            .copied()
            .filter(|_| call.name != "append"));
        let is_across = axis.and_then(Value::number).is_some_and(|axis| axis.value != 0.0);
        let are_flat = parts.iter().all(|part| part.object().is_none_or(|id| self.memory.rows(id).is_none()));
        let rows = |own: &Self| {
            parts.iter().map(|part| own.table(*part)).collect::<Option<Vec<_>>>().map(|all| all.concat())
        };
        let rows = match call.name.as_str() {
            "diag" | "asdiagonal" => {
                let (diagonal, zero) = (
                    self.memory.all_numbers(parts.clone()).filter(|own| own.len() <= 4)?,
                    self.computed(0.0, &[]),
                );
                let row = |at: usize| {
                    (0..diagonal.len()).map(|other| if other == at { diagonal[at] } else { zero }).collect()
                };
                (0..diagonal.len()).map(row).collect()
            }
            "append" | "hstack" | "concatenate" if are_flat => {
                return Some(self.memory.vector(self.memory.all_numbers(parts)?));
            }
            "stack" | "columnstack" if are_flat => rows(self)?,
            "vstack" => rows(self)?,
            "hstack" | "columnstack" | "concatenate" if is_across || call.name != "concatenate" => {
                let columns = |part: &Value| {
                    Some(if self.memory.rows(part.object()?).is_some() {
                        transposed(&self.table(*part)?)
                    } else {
                        self.table(*part)?
                    })
                };
                let columns = parts.iter().map(columns).collect::<Option<Vec<_>>>()?.concat();
                return columns
                    .iter()
                    .all(|own| own.len() == columns[0].len())
                    .then(|| self.nested(transposed(&columns)));
            }
            _ => return None,
        };
        rows.iter().all(|row| row.len() == rows[0].len()).then_some(())?;
        Some(self.nested(if is_across || call.name == "columnstack" { transposed(&rows) } else { rows }))
    }

    /// Follows the constructor of a type that the paste does not show.
    fn own_type(&mut self, call: &Invocation<'a>) -> Option<Value<'a>> {
        let values: Vec<Value> = call.arguments.iter().map(|input| input.value).collect();
        let count = self.memory.all_numbers(values.clone()).map_or(0, |numbers| numbers.len());
        let is_a_maker = matrix_size(call.owner()).is_some() && is_any("create default", &call.name);
        let size = matrix_size(call.function()).or(matrix_size(call.owner()).filter(|_| is_a_maker));
        let size =
            size.filter(|_| call.receiver.is_none()).or((count == 16 && !call.is_discarded).then_some(4))?;
        if call.arguments.iter().any(|input| digits_in(input.label.unwrap_or_default()).is_some()) {
            return self.with_named_entries(call);
        } else if let [only] = values[..]
            && self.memory.matrix(only).is_some()
            && size == 4
        {
            return Some(self.copy(only));
        }
        let id = self.unset_matrix("", if count == 9 { 3 } else { size }, Blank::NotShown);
        (self.memory[id].library, self.memory[id].class) =
            (self.library_of_type(&call.path), call.function());
        self.memory[id].hides_its_order = self.memory[id].library.is_none()
            && values.len() > 1
            && !call.written.contains('{')
            && call.written.contains('(');
        self.fill_new(id, &values);
        Some(Value::Object(id))
    }

    /// Follows an initialiser such as `Matrix4x4 { M11 = x }`, which leaves the other entries zero.
    fn with_named_entries(&mut self, call: &Invocation<'a>) -> Option<Value<'a>> {
        let zero = Value::Number(self.computed(0.0, &[]));
        let id = self.memory.list(Shape::Matrix, [zero; 16]);
        self.memory[id].library = self.library_of_type(&call.path);
        for input in &call.arguments {
            let slot = self.member(id, input.label?, Access::WRITE)?;
            self.store(slot, input.value, input.expression.place.start);
        }
        Some(Value::Object(id))
    }

    /// Gives a new matrix or vector the values that its type was called with.
    pub(super) fn fill_new(&mut self, id: Id, values: &[Value<'a>]) {
        let slots = self.memory[id].items.clone();
        let size = if slots.len() == 9 { 3 } else { 4 };
        let numbers = self.memory.all_numbers(values.iter().copied()).unwrap_or_default();
        let zero = self.computed(0.0, &[]);
        let entry = |at: usize| match numbers.len() {
            count if count == slots.len() => Some(numbers[at]),
            // One number goes on a matrix's diagonal, and into every coordinate of a vector.
            1 => Some(if slots.len() <= 4 || at.is_multiple_of(size + 1) { numbers[0] } else { zero }),
            16 if size == 3 => Some(numbers[at / 3 * 4 + at % 3]),
            9 if slots.len() == 16 && at < 15 => {
                Some(if at < 12 && at % 4 < 3 { numbers[at / 4 * 3 + at % 4] } else { zero })
            }
            9 if slots.len() == 16 => Some(Number { value: 1.0, ..zero }),
            _ => None,
        };
        for (at, &slot) in slots.iter().enumerate() {
            if let Some(number) = entry(at) {
                self.memory[slot].value = Value::Number(number);
            }
        }
        // Two numbers are the size of a general matrix.
        if entry(0).is_none() && ![0, 2].contains(&numbers.len()) {
            self.distrust(Value::Object(id), self.memory[id].class);
        }
    }
}
