//! Judging the way from the matrices to the vertex shader: the order of their product, and each upload.

use glam::DMat4;

use super::{Sighting, Stages};
use crate::derivation::mistakes::Mistake;
use crate::explain::code::follow::Evaluator;
use crate::explain::code::follow::factors::Factor;
use crate::explain::code::follow::memory::Value;
use crate::explain::code::names::Stage;
use crate::explain::code::results::shader;
use crate::explain::evidence::Topic;
use crate::text::join;

impl<'a> Evaluator<'a> {
    /// Warns of each matrix that reaches the shader the wrong way round.
    pub(super) fn judge_uploads(&mut self, sightings: &[Sighting<'a>], stages: &mut Stages<'a>) {
        let shader = shader::product(self.text);
        let has_row_vectors = shader.as_ref().is_some_and(|own| own.has_row_vectors);
        for sighting in sightings {
            let upload = self.libraries.opengl.uploads.iter().find(|own| own.slot == sighting.slot);
            let Some((Some(transposes), statement)) = upload.map(|own| (own.transposes, own.statement))
            else {
                continue;
            };
            let (Some(was_turned), Value::Object(id)) =
                (sighting.was_turned, self.memory[sighting.slot].value)
            else {
                continue;
            };
            let (object, line) = (&self.memory[id], self.line_of(statement));
            if object.hides_its_order {
                self.notes.guess(format!("The matrix that line {line} uploads is stored as that call needs it. The paste does not show how."));
                continue;
            }
            let is_by_rows = was_turned != object.library.is_none();
            let text = match (is_by_rows, transposes, object.library) {
                (true, true, Some(_)) if !has_row_vectors => {
                    self.notes.fact(format!(
                        "It is stored transposed, and line {line} uploads it transposed. The two cancel."
                    ));
                    continue;
                }
                _ if is_by_rows == (transposes != has_row_vectors) => continue,
                _ if has_row_vectors => format!(
                    "The shader has the position to the left of the matrix that line {line} uploads, which uses it transposed. Put the position last."
                ),
                (false, _, Some(library)) if !was_turned => format!(
                    "It is uploaded transposed, but {} already stores it as OpenGL wants it. Pass false on line {line}.",
                    library.name
                ),
                (false, ..) => format!(
                    "It is stored by columns, as OpenGL wants it, but line {line} uploads it transposed. Pass false."
                ),
                (true, ..)
                    if self.text[statement..].starts_with("gl.")
                        || self.text[statement..].contains("Matrixf(") =>
                {
                    format!(
                        "It is stored by rows, but line {line} uploads it as columns, so it is used transposed. Store it by columns."
                    )
                }
                (true, ..) => format!(
                    "It is stored by rows, but line {line} uploads it as columns, so the shader gets it transposed. Pass GL_TRUE, or store it by columns."
                ),
            };
            self.notes.warn(Topic::Other.of(Mistake::Transposed), text);
            if shader.is_none() {
                self.notes.assume("The shader has the position to the right of the matrix, as is usual.");
            }
            self.notes.fact("What follows describes the matrix the right way round.");
            stages.is_transposed = true;
        }
    }

    /// Warns if a product of DirectXMath's is the wrong way round for the HLSL in the paste.
    pub(super) fn judge_constant_buffer(&mut self, product: &Sighting<'a>, stages: &mut Stages<'a>) {
        let library =
            self.memory.matrix(self.memory[product.slot].value).and_then(|id| self.memory[id].library);
        let text = match shader::wants_a_transpose(self.text)
            .filter(|_| library.is_some_and(|own| own.row_vectors))
        {
            Some(true) if !self.text.to_lowercase().contains("transpose") => {
                "The shader gets the matrix transposed, since HLSL reads a constant buffer by columns and the library stores rows. Transpose the product before it is uploaded."
            }
            Some(false) if product.was_turned == Some(true) => {
                "The product is transposed before it is uploaded, and this shader's `mul` needs it as it was. Leave the transpose out."
            }
            _ => return,
        };
        self.notes.warn(Topic::Other.of(Mistake::Transposed), text);
        stages.is_transposed = true;
    }

    /// The factors of the product in the vertex shader, if the code gives a value to each.
    pub(super) fn in_the_shader(&mut self, sightings: &[Sighting<'a>]) -> Option<Vec<Factor<'a>>> {
        let mut shader = shader::product(self.text)?;
        if shader.has_row_vectors {
            shader.names.reverse();
        }
        let mut factors = Vec::new();
        for name in shader.names {
            let is_its_upload = |slot| {
                self.libraries.opengl.uploads.iter().any(|own| own.slot == slot && own.uniform == Some(name))
            };
            let stage = Stage::named(name);
            let sighting = sightings
                .iter()
                .rfind(|own| is_its_upload(own.slot))
                .or(sightings.iter().rfind(|own| stage.is_some() && self.stage(&own.whole) == stage))?;
            let is_one = sighting.factors.len() == 1;
            factors.extend(sighting.factors.iter().map(|own| Factor {
                stage: own.stage.filter(|own| *own != Stage::Motion || !is_one).or(stage),
                ..own.clone()
            }));
        }
        if let Some((_, record)) = self.records.range_mut(..=shader.place).next_back() {
            record.always_counts |= record.place.contains(&shader.place);
        }
        Some(factors).filter(|factors| self.is_a_pipeline(factors))
    }

    pub(super) fn judge_order(&mut self, product: &[Factor<'a>]) {
        let order = [Stage::Projection, Stage::View, Stage::Model];
        // The identity is in order wherever it stands.
        let real = product.iter().filter(|own| own.is_missing || own.matrix() != DMat4::IDENTITY);
        let mut ranks: Vec<usize> =
            real.filter_map(|own| order.iter().position(|stage| self.stage(own) == Some(*stage))).collect();
        ranks.dedup();
        if ranks.is_sorted() {
            return;
        }
        let names = |ranks: &[usize]| {
            join(ranks.iter().map(|&rank| ["projection", "view", "model"][rank]), ", then the ")
        };
        let mut acting: Vec<usize> = ranks.iter().rev().copied().collect();
        let is = names(&acting);
        acting.sort_unstable_by(|a, b| b.cmp(a));
        acting.dedup();
        let how = if self.text.to_lowercase().matches("transpose").count() > 1 {
            "Transposing each factor reverses a product: multiply first, and transpose the result."
        } else {
            "With column vectors it is projection * view * model, and with row vectors model * view * projection."
        };
        let text = format!(
            "The product is in the wrong order: a point meets the {is}. It must meet the {}. {how}",
            names(&acting)
        );
        self.notes.warn(Topic::Pose.of(Mistake::WrongOrder), text);
        self.notes.fact("What follows describes the factors, and their product in the right order.");
    }
}
