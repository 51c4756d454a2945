//! The product in a vertex shader. A shader is often pasted as a string, so it is found in the text, and not in the tree.

/// The line `gl_Position = projection * view * model * position`.
pub struct Product<'a> {
    /// The names of the matrices, from left to right.
    pub names: Vec<&'a str>,
    /// Whether the position stands to their left, as a row vector.
    pub has_row_vectors: bool,
    /// The byte at which the line begins.
    pub place: usize,
}

/// Finds the product, if the text has just one, and it is a plain one.
pub fn product(text: &str) -> Option<Product<'_>> {
    let [(place, name)] = text.match_indices("gl_Position").collect::<Vec<_>>()[..] else { return None };
    let value = text[place + name.len()..].trim_start().strip_prefix('=')?.split(';').next()?;
    let is_a_name =
        |word: &str| !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "_.".contains(c));
    let is_the_position = |word: &str| {
        word.starts_with("vec4(") || ["pos", "vert"].iter().any(|part| word.to_lowercase().contains(part))
    };
    let mut names: Vec<&str> = value.split('*').map(str::trim).collect();
    let has_row_vectors = !is_the_position(names.last()?);
    let position = if has_row_vectors { names.remove(0) } else { names.pop()? };
    let is_plain = is_the_position(position)
        && !position.contains(['+', '-', '/'])
        && names.iter().all(|name| is_a_name(name));
    (is_plain && !names.is_empty()).then_some(Product { names, has_row_vectors, place })
}

/// Whether the HLSL in the text needs a matrix for row vectors to be transposed, if it has a plain `mul` of a position.
pub fn wants_a_transpose(text: &str) -> Option<bool> {
    let arguments =
        text.split("mul(").nth(1).filter(|_| text.contains("cbuffer"))?.split(';').next()?.to_lowercase();
    let is_a_position = |part: &str| ["float4", "pos"].iter().any(|mark| part.contains(mark));
    let (first, rest) = arguments.split_once(',')?;
    (is_a_position(first) || is_a_position(rest)).then(|| is_a_position(first) != text.contains("row_major"))
}
