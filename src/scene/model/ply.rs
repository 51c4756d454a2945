//! Stanford PLY, text and binary, through `ply-rs-bw`.

use ply_rs_bw::parser::{Parser, Reader};
use ply_rs_bw::ply::{Encoding, Property, PropertyAccess, PropertyAccessResult};

use super::{Draft, ModelError, PLAIN, check_size, colour};
use crate::scene::encoding;
use crate::scene::mesh::Vertex;
use crate::scene::numbers;
use crate::text::quoted;

/// Any row of any element: a vertex, a face, a strip or an edge.
#[derive(Default)]
struct Row {
    position: [f64; 3],
    colour: Option<[f64; 3]>,
    indices: Vec<f64>,
}

impl PropertyAccess for Row {
    fn new() -> Self {
        Self::default()
    }

    fn set_property(&mut self, name: &str, property: Property) -> PropertyAccessResult {
        fn list<T: Into<f64>>(values: Vec<T>) -> Vec<f64> {
            values.into_iter().map(Into::into).collect()
        }
        // With each number, the value that means full brightness if it is a colour.
        let (value, full): (f64, f64) = match property {
            Property::Char(x) => (x.into(), 127.0),
            Property::UChar(x) => (x.into(), 255.0),
            Property::Short(x) => (x.into(), 255.0),
            Property::UShort(x) => (x.into(), 65_535.0),
            Property::Int(x) => (x.into(), 255.0),
            Property::UInt(x) => (x.into(), 255.0),
            Property::Float(x) => (x.into(), 1.0),
            Property::Double(x) => (x, 1.0),
            _ if !name.starts_with("vertex_ind") => return PropertyAccessResult::Ignored,
            indices => {
                self.indices = match indices {
                    Property::ListChar(values) => list(values),
                    Property::ListUChar(values) => list(values),
                    Property::ListShort(values) => list(values),
                    Property::ListUShort(values) => list(values),
                    Property::ListInt(values) => list(values),
                    Property::ListUInt(values) => list(values),
                    Property::ListFloat(values) => list(values),
                    Property::ListDouble(values) => values,
                    _ => Vec::new(),
                };
                return PropertyAccessResult::Set;
            }
        };
        let name = name.trim_start_matches("diffuse_");
        if let Some(axis) = ["x", "y", "z"].iter().position(|&axis| axis == name) {
            self.position[axis] = value;
        } else if let Some(channel) = ["red", "green", "blue"].iter().position(|&channel| channel == name) {
            self.colour.get_or_insert_default()[channel] = value / full;
        } else if name == "vertex1" || name == "vertex2" {
            self.indices.push(value);
        }
        PropertyAccessResult::Set
    }
}

pub fn read(bytes: &[u8], draft: &mut Draft) -> Result<(), ModelError> {
    let is_text = encoding::decode(&bytes[..bytes.len().min(4096)]).contains("format ascii");
    let text = if is_text { encoding::decode(bytes) } else { "".into() };
    let bytes = if is_text { text.as_bytes() } else { bytes };

    let end = bytes
        .windows(10)
        .position(|window| window == b"end_header")
        .ok_or("it is not a PLY file: no `end_header`")?;
    let body_start =
        bytes[end..].iter().position(|&byte| byte == b'\n').map_or(bytes.len(), |at| end + at + 1);
    let header_text = encoding::decode(&bytes[..body_start]);
    let mut body = &bytes[body_start..];
    // Exporters write all sorts of lines into the header; each becomes a comment, to keep the count.
    let tidy = |line: &str| match line.split_whitespace().next().map(str::to_lowercase).as_deref() {
        Some("ply") => "ply\n".into(),
        Some("format" | "element" | "property" | "end_header") => format!("{}\n", line.trim()),
        _ => "comment x\n".to_string(),
    };
    let parser = Parser::<Row>::new();
    let header = parser
        .read_header(&mut Reader::new(header_text.lines().map(tidy).collect::<String>().as_bytes()))
        .map_err(|error| ModelError {
            line: error.line(),
            problem: format!("bad header: {}", first_line(&error)),
        })?;

    let count = |name: &str| header.elements.get(name).map_or(0, |element| element.count);
    check_size(count("face"), count("vertex"))?;
    let total = body.len();
    let mut lines =
        (header_text.lines().count() + 1..).zip(text.get(body_start..).unwrap_or_default().lines());
    let mut read_bytes = 0;
    let mut has_faces = false;
    for (name, element) in header.elements.iter().filter(|(_, element)| !element.properties.is_empty()) {
        for done in 0..element.count {
            let truncated = || {
                format!(
                    "it is truncated: the header claims {} of {}, but it holds {done}",
                    element.count,
                    quoted(name)
                )
            };
            let mut line = None;
            let mut row_text = "";
            let row = match header.encoding {
                Encoding::Ascii => {
                    let (number, row) =
                        lines.find(|(_, row)| !row.trim().is_empty()).ok_or_else(truncated)?;
                    line = Some(number);
                    row_text = row.trim();
                    read_bytes = read_bytes + row.len() + 1;
                    parser.read_ascii_element(row_text, element)
                }
                Encoding::BinaryBigEndian => parser.read_big_endian_element(&mut body, element),
                Encoding::BinaryLittleEndian => parser.read_little_endian_element(&mut body, element),
            };
            let row = row.map_err(|error| match line {
                None if body.is_empty() => truncated(),
                None => first_line(&error),
                Some(_) if row_text.contains(',') => {
                    format!("{}: {}", quoted(row_text), numbers::DECIMAL_COMMA)
                }
                Some(_) => format!("{} is not a row of {}", quoted(row_text), quoted(name)),
            });
            has_faces |= name != "vertex" && row.as_ref().is_ok_and(|row| !row.indices.is_empty());
            row.and_then(|row| add(name, &row, count("vertex"), draft))
                .map_err(|problem| ModelError { line, problem })?;
            check_size(draft.mesh.triangles.len() + draft.mesh.lines.len(), 0)?;
            draft.progress.set(read_bytes + total - body.len(), total);
        }
    }
    if !has_faces {
        check_size(draft.mesh.vertices.len(), 0)?;
        for point in 0..draft.mesh.vertices.len() as u32 {
            draft.mesh.face(&[point]);
        }
    }
    Ok(())
}

fn first_line(error: &impl ToString) -> String {
    error.to_string().lines().next().unwrap_or_default().into()
}

fn add(element: &str, row: &Row, vertices: usize, draft: &mut Draft) -> Result<(), String> {
    let available = vertices.min(draft.mesh.vertices.len());
    let checked = |indices: &[f64]| -> Result<Vec<u32>, String> {
        let check = |&index: &f64| {
            let in_range = index >= 0.0 && index < available as f64;
            in_range
                .then_some(index as u32)
                .ok_or_else(|| format!("the index {index} is out of range: there are {available} vertices"))
        };
        indices.iter().map(check).collect()
    };
    match element {
        "vertex" => _ = draft.mesh.vertex(row.position.into(), row.colour.map_or(PLAIN, colour)),
        "face" | "edge" => {
            let mut indices = checked(&row.indices)?;
            if let Some(own) = row.colour {
                for index in &mut indices {
                    let position = draft.mesh.vertices[*index as usize].position;
                    *index = draft.mesh.vertices.len() as u32;
                    draft.mesh.vertices.push(Vertex { position, colour: colour(own) });
                }
            }
            draft.mesh.face(&indices);
        }
        "tristrips" => {
            for strip in row.indices.split(|&index| index == -1.0) {
                draft.mesh.strip(&checked(strip)?);
            }
        }
        _ => {}
    }
    Ok(())
}
