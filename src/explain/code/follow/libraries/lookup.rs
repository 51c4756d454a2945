//! Matching a call to a function of a known library, and its arguments to that function's parameters.

use std::collections::HashMap;

use super::table::{Function, LIBRARIES, Library, Makes, UNKNOWN};
use crate::explain::code::follow::number::Number;
use crate::explain::code::names::{is_any, may_make_a_matrix, plain_name};
use crate::explain::code::syntax::language::Language;
use crate::geometry::convention::Api;
use crate::text::quoted;

/// An argument, as far as it matters for choosing among functions.
#[derive(Clone, Debug)]
pub enum Operand {
    /// A number. An unknown value of any type is also held here.
    Number(Number),
    /// The value that a parameter has when it is left out.
    Default(f64),
    Flag(bool),
    /// A vector or an array, with all its numbers.
    List(Vec<Number>),
    Nothing,
    Other,
}

/// A call as the code wrote it, with its arguments evaluated.
pub struct Call<'c> {
    pub path: &'c [&'c str],
    pub is_a_method: bool,
    /// The library of the matrix that the method is called on.
    pub receiver: Option<&'static Library>,
    /// Each argument's name, if it was given with one, as in `fovy=60`.
    pub names: Vec<Option<&'c str>>,
    pub values: Vec<Operand>,
}

/// What a function's name says of its convention.
#[derive(Clone, Copy, Default)]
pub struct Suffix {
    pub left_handed: Option<bool>,
    pub depth: Option<Api>,
}

/// The library function that a call was matched to, with the value of each of its parameters.
#[derive(Clone)]
pub struct Found {
    pub library: &'static Library,
    /// Whether the text leaves no doubt that the function is this library's.
    pub is_certain: bool,
    /// Another library that fits the call equally well, but would read it differently.
    pub rival: Option<&'static Library>,
    /// Whether the function is a method, called on a variable to which the paste gives no value.
    pub is_a_method: bool,
    pub makes: Makes,
    pub parameters: &'static str,
    pub suffix: Suffix,
    pub values: HashMap<&'static str, Operand>,
    /// The index of the argument that receives the result, if one does.
    pub out: Option<usize>,
}

/// Whether a name that stands before a function's is that of a library, and so not of anything in the paste.
pub fn is_a_namespace(name: &str) -> bool {
    let is_a_librarys = |library: &Library| library.owners.contains(&name) && !name.starts_with("Mat");
    is_any("std Math MathF Mathf math np numpy linalg torch gl vec3 vec4", name)
        || LIBRARIES.iter().any(is_a_librarys)
}

/// All the numbers in some operands, or `None` if one is neither a number nor a list.
fn flattened(operands: &[Operand]) -> Option<Operand> {
    let numbers = operands.iter().map(|operand| match operand {
        Operand::Number(number) => Some(vec![*number]),
        Operand::List(numbers) => Some(numbers.clone()),
        _ => None,
    });
    numbers.collect::<Option<Vec<_>>>().map(|all| Operand::List(all.concat()))
}

/// Splits a plain name such as `perspectivelhzo` into its stem and what its ending says of the convention.
fn split_suffix(name: &str) -> (&str, Suffix) {
    let depths = [("zo", Api::Wgpu), ("no", Api::OpenGl), ("gl", Api::OpenGl)];
    let (name, depth) = depths
        .iter()
        .find_map(|(end, api)| Some((name.strip_suffix(end)?, Some(*api))))
        .unwrap_or((name, None));
    let hands = [("lh", true), ("lefthanded", true), ("rh", false)];
    let (name, left_handed) = hands
        .iter()
        .find_map(|(end, is_left)| Some((name.strip_suffix(end)?, Some(*is_left))))
        .unwrap_or((name, None));
    (name, Suffix { left_handed, depth })
}

/// If `name` is one of a `Function`'s `names`, returns what its ending says of the convention.
fn matches(names: &str, name: &str) -> Option<Suffix> {
    let (stem, suffix) = split_suffix(name);
    names.split(' ').find_map(|own| match own.strip_suffix(['*', '+']) {
        Some(own_stem) => {
            (own_stem == stem && (own.ends_with('*') || suffix.left_handed.is_some())).then_some(suffix)
        }
        None => (own == name).then_some(Suffix::default()),
    })
}

/// How sure it is that the call is to this library: 0 for not at all, and 4 for certain. `is_named` says whether
/// the paste mentions the library.
fn claim(library: &'static Library, is_named: bool, language: Option<Language>, call: &Call) -> u8 {
    if language.is_some_and(|language| !library.fits(language)) && !library.owners.is_empty() {
        return 0;
    }
    let (name, owner) = (call.path[call.path.len() - 1], call.path.iter().rev().nth(1).copied());
    let is_own_name = library.own_names.iter().any(|start| name.starts_with(start));
    let is_a_variable = call.is_a_method || owner.is_some_and(|owner| owner.starts_with(char::is_lowercase));
    let bonus = u8::from(is_named);
    match call.receiver {
        Some(own) => u8::from(own.name == library.name && library.has_methods) * (3 + bonus),
        None if is_own_name && library.owners.is_empty() => 4,
        None if owner.is_some_and(|owner| library.owners.contains(&owner)) => 3 + bonus,
        None if is_own_name && (owner.is_none() || is_named || library.has_methods) => 3 + bonus,
        None if is_a_variable => bonus * u8::from(library.has_methods),
        None => bonus * u8::from(owner.is_none()),
    }
}

/// The library that a type or a function plainly belongs to, whatever its arguments.
pub fn library_of(path: &[&str], language: Option<Language>, named: &[bool]) -> Option<&'static Library> {
    let call = Call { path, is_a_method: false, receiver: None, names: Vec::new(), values: Vec::new() };
    let (_, owners) = path.split_last()?;
    let is_plain = |(library, is_named): &(&'static Library, &bool)| {
        let has_owner = owners.last().is_some_and(|owner| library.owners.contains(owner));
        claim(library, **is_named, language, &call) >= if has_owner { 3 } else { 4 }
    };
    let plain = LIBRARIES.iter().zip(named).filter(is_plain);
    plain
        .rev()
        .max_by_key(|(library, is_named)| (**is_named, Some(library.language) == language))
        .map(|(library, _)| library)
}

/// Finds the library function that best fits a call, or `None` if the call makes no known matrix. It is an error if
/// the name is like that of a projection or a look-at, but the arguments fit no known function.
pub fn find(call: &Call, language: Option<Language>, named: &[bool]) -> Result<Option<Found>, String> {
    let written = call.path[call.path.len() - 1];
    let name = plain_name(written);
    let mut fits: Vec<(u8, Found)> = Vec::new();
    for (library, &is_named) in LIBRARIES.iter().zip(named) {
        let claim = claim(library, is_named, language, call);
        let fit = |function: &Function| bind(library, function, matches(function.0, &name)?, call);
        if let Some(found) = library.functions.iter().filter(|_| claim > 0).find_map(fit) {
            let is_a_method = library.has_methods
                && !call.is_a_method
                && call.path.len() > 1
                && !library.owners.contains(&call.path[call.path.len() - 2]);
            fits.push((claim, Found { is_certain: claim >= 4, is_a_method, ..found }));
        }
    }
    let best = fits.iter().map(|(claim, _)| *claim).max();
    let mut best = fits.into_iter().filter(|(claim, _)| Some(*claim) == best).map(|(_, found)| found);
    if let Some(found) = best.next() {
        let rival = best.find(|other| (other.makes, other.parameters) != (found.makes, found.parameters));
        return Ok(Some(Found { rival: rival.map(|other| other.library), ..found }));
    }
    let (stem, suffix) = split_suffix(&name);
    let is_like = |function: &&Function| function.0.split(' ').any(|part| stem.contains(part));
    let mut alike = UNKNOWN.functions.iter().filter(is_like).peekable();
    let Some(&&(.., wanted)) = alike.peek() else { return Ok(None) };
    let found = alike.find_map(|function| bind(&UNKNOWN, function, suffix, call));
    if found.is_some() || !may_make_a_matrix(written) {
        return Ok(found);
    }
    Err(format!(
        "found a call to {}, but its {} arguments are not those of any that is known, such as ({})",
        quoted(written),
        call.values.len(),
        wanted.replace(" out?", "").replace(' ', ", ")
    ))
}

/// The parameter that a named argument is for.
fn parameter_named(name: &str) -> Option<&'static str> {
    let name = plain_name(name);
    let parts =
        ["fov", "aspect", "near", "far", "left", "right", "bottom", "top", "eye", "target", "center", "up"];
    parts.into_iter().find(|part| name.contains(part)).map(|part| match part {
        "fov" => "fovy",
        "center" => "target",
        other => other,
    })
}

/// Whether `value` has the right type for the parameter of this name.
fn accepts(parameter: &str, value: &Operand) -> bool {
    let is_unknown = matches!(value, Operand::Number(number) if number.known().is_none());
    match parameter {
        // A list of three numbers is a vector, and has no room for a matrix.
        "out" if let Operand::List(entries) = value => ![3, 4].contains(&entries.len()),
        "out" => is_unknown,
        "other" => true,
        "offset" => matches!(value, Operand::Number(number) if number.known() == Some(0.0)),
        "zero-to-one" | "reversed" => matches!(value, Operand::Flag(_)),
        "eye" | "target" | "direction" | "up" => {
            is_unknown || matches!(value, Operand::List(entries) if [3, 4].contains(&entries.len()))
        }
        _ => matches!(value, Operand::Number(_)),
    }
}

/// Assigns the call's arguments to a function's parameters, or returns `None` if they do not fit.
fn bind(
    library: &'static Library,
    &(_, makes, parameters): &Function,
    suffix: Suffix,
    call: &Call,
) -> Option<Found> {
    let values = HashMap::new();
    let mut found = Found {
        library,
        is_certain: false,
        rival: None,
        is_a_method: false,
        makes,
        parameters,
        suffix,
        values,
        out: None,
    };
    if let Makes::Entries(_) = makes {
        found.out = (parameters == "out").then_some(0);
        let given = call.values.get(usize::from(parameters == "out")..)?;
        let entries = flattened(given)?;
        let fits = match &entries {
            _ if call.names.iter().any(Option::is_some) => false,
            Operand::List(entries) if entries.len() == 16 => parameters != "vectors" || given.len() == 4,
            Operand::List(entries) => {
                parameters == "diagonal?" && entries.len() < 2 && entries.iter().all(|own| own.is_known)
            }
            _ => false,
        };
        found.values.insert("entries", entries);
        return fits.then_some(found);
    }
    let mut arguments: Vec<(usize, Operand)> = Vec::new();
    for (index, (name, value)) in call.names.iter().zip(&call.values).enumerate() {
        match name {
            Some(name) => _ = found.values.insert(parameter_named(name)?, value.clone()),
            None => arguments.push((index, value.clone())),
        }
    }
    // Three vectors may be given as nine numbers.
    if parameters.contains("eye") && arguments.len() >= 9 {
        let start = if parameters.starts_with("out") { arguments.len() - 9 } else { 0 };
        let vectors: Option<Vec<_>> =
            call.values[start..start + 9].chunks(3).map(|three| Some((start, flattened(three)?))).collect();
        arguments.splice(start..start + 9, vectors?);
    }
    let mut arguments = arguments.into_iter().peekable();
    for parameter in parameters.split_whitespace() {
        let (name, default) = parameter.split_once('=').unwrap_or((parameter.trim_end_matches('?'), ""));
        // In JavaScript, either word in the place of far asks for an infinite one.
        let is_left_out =
            arguments.next_if(|(_, value)| default == "inf" && matches!(value, Operand::Nothing)).is_some();
        if let Some(value) = found.values.get(name) {
            accepts(name, value).then_some(())?;
        } else if let Some((index, value)) =
            arguments.next_if(|(_, value)| !is_left_out && accepts(name, value))
        {
            found.out = if name == "out" { Some(index) } else { found.out };
            found.values.insert(name, value);
        } else if let Ok(default) = default.parse() {
            found.values.insert(name, Operand::Default(default));
        } else if !parameter.ends_with('?') {
            return None;
        }
    }
    arguments.next().is_none().then_some(found)
}
