//! One point's way through the pipeline, as a worked solution to hold beside one's homework.

use glam::{DMat4, DVec4};

use super::matrices::{MatrixFormat, SPACE};
use super::table::{self, number, point};
use crate::geometry::algebra::symbolic::Symbolic;
use crate::geometry::camera::{Lens, View};
use crate::geometry::closed_form;
use crate::geometry::convention::Plane;
use crate::geometry::derivation::product;
use crate::geometry::trace::Trace;
use crate::notation::{Math, Style, latex_text};
use crate::scene::Scene;
use crate::text::{Named, join};

#[derive(Clone, Debug)]
pub enum Paragraph {
    Heading(String),
    Prose(String),
    Maths(Math),
}

/// Each part is written at once for the terminal and for the typesetter.
#[derive(Clone, Debug, Default)]
pub struct Solution {
    pub text: String,
    pub paragraphs: Vec<Paragraph>,
}

const EQUALS: Math = Math::Operator('=');

fn value(value: f64) -> Math {
    Math::Number(number(value))
}

fn tuple(values: &[f64]) -> Math {
    Math::joined(values.iter().copied().map(value), ',').in_parentheses()
}

fn format() -> MatrixFormat<'static> {
    MatrixFormat::new(SPACE, 4)
}

impl Solution {
    pub fn of(scene: &Scene, trace: &Trace) -> Self {
        let view = scene.view();
        let mut this = Self { text: format!("world  {}\n", point(trace.world.as_ref())), ..Self::default() };
        this.maths([Math::symbol("p_world"), EQUALS, tuple(trace.world.as_ref())]);
        this.given(scene);
        this.axes(scene);

        this.heading("2. The view matrix".into());
        let symbolic = closed_form::view(view.convention, &scene.symbols());
        this.text += &(table::matrix(view.eye_from_world, Some(&symbolic)) + "\n");
        this.maths([Math::symbol("V"), EQUALS, format().symbols(&symbolic)]);
        this.multiply("eye", view.eye_from_world, Some(&symbolic), trace.world, trace.eye);

        this.heading(format!("3. The projection matrix ({})", view.convention.describe()));
        let symbolic = closed_form::projection(&scene.camera, &view, &scene.symbols());
        this.text += &(table::matrix(view.clip_from_eye, symbolic.as_ref()) + "\n");
        if let Some(symbolic) = &symbolic {
            this.maths([Math::symbol("P"), EQUALS, format().symbols(symbolic)]);
        }
        this.multiply("clip", view.clip_from_eye, symbolic.as_ref(), trace.eye, trace.clip);
        this.step_by_step(scene, trace);
        this.clip_tests(&view, trace);
        this.divide_and_viewport(scene, trace);
        this
    }

    /// For a document that uses amsmath.
    pub fn latex(&self) -> String {
        let paragraph = |paragraph: &Paragraph| match paragraph {
            Paragraph::Heading(text) => format!("\n\\paragraph{{{}}}", latex_text(text)),
            Paragraph::Prose(text) => latex_text(text),
            Paragraph::Maths(math) => format!("\\[ {} \\]", math.latex()),
        };
        join(self.paragraphs.iter().map(paragraph), "\n")
    }

    fn heading(&mut self, heading: String) {
        self.text += &format!("\n{heading}\n");
        self.paragraphs.push(Paragraph::Heading(heading));
    }

    fn prose(&mut self, sentence: String) {
        self.text += &format!("  {sentence}\n");
        self.paragraphs.push(Paragraph::Prose(sentence));
    }

    fn maths(&mut self, parts: impl IntoIterator<Item = Math>) {
        self.paragraphs.push(Paragraph::Maths(Math::row(parts)));
    }

    /// All that is needed to do it again by hand.
    fn given(&mut self, scene: &Scene) {
        let place = match scene.camera.lens {
            Lens::Reference(it) => vec![("VRP", it.vrp), ("VPN", it.vpn), ("VUP", it.vup), ("PRP", it.prp)],
            _ => vec![
                ("eye", scene.camera.pose.eye),
                ("target", scene.camera.pose.target),
                ("up", scene.camera.pose.up),
            ],
        };
        self.prose(join(place.iter().map(|(name, at)| format!("{name} = {}", point(at.as_ref()))), ", "));
        let bounds = "lrbtnf".chars().zip(scene.view().volume.bounds.to_array());
        let bounds = bounds.map(|(letter, value)| format!("{letter} = {}", number(value)));
        match scene.camera.lens {
            Lens::Matrix(_) => {}
            Lens::Perspective(it) => self.prose(format!(
                "fovy = {}°, aspect = {}, {}",
                number(it.fovy_deg),
                number(it.aspect),
                join(bounds.skip(4), ", ")
            )),
            _ => self.prose(join(bounds, ", ")),
        }
    }

    fn axes(&mut self, scene: &Scene) {
        let (frame, back) = match scene.camera.lens {
            Lens::Reference(reference) => (reference.frame(), Math::symbol("VPN")),
            _ => (scene.camera.pose, Math::joined(["eye", "target"].map(Math::symbol), '−')),
        };
        let axes = frame.axes();
        let [u, v, n] = axes.map(|axis| point(axis.as_ref()));
        self.heading("1. The camera's axes".into());
        self.text += &format!("  n = {n}, backwards\n  u = unit(up × n) = {u}\n  v = n × u = {v}\n");
        // Upright, to tell the axis n from the near distance.
        let cross = |a, b| Math::joined([a, b].map(Math::text), '×');
        let unit = |of: Math| Math::row([Math::symbol("unit"), of.in_parentheses()]);
        let line = |name, how, axis: usize| {
            [Math::text(name), Math::row([EQUALS, how, EQUALS, tuple(axes[axis].as_ref())])]
        };
        self.maths([Math::Aligned(vec![
            line("n", unit(back), 2),
            line("u", unit(cross("up", "n")), 0),
            line("v", cross("n", "u"), 1),
        ])]);
    }

    /// A matrix times a vector, and then one row's sum to a line. `space` is where the result is.
    fn multiply(
        &mut self,
        space: &str,
        matrix: DMat4,
        symbolic: Option<&Symbolic>,
        vector: DVec4,
        result: DVec4,
    ) {
        let name = Math::symbol(&format!("p_{space}"));
        let format = format();
        self.maths([
            name,
            EQUALS,
            format.numbers(matrix, symbolic),
            format.vector(vector),
            EQUALS,
            format.vector(result),
        ]);
        let mut lines = Vec::new();
        for (row, name) in ["x", "y", "z", "w"].into_iter().enumerate() {
            let pairs = matrix.row(row).to_array().into_iter().zip(vector.to_array());
            let pairs: Vec<(f64, f64)> = pairs.filter(|(entry, _)| entry.abs() > 1e-14).collect();
            let factor = |value: f64| match number(value) {
                digits if digits.starts_with('-') => format!("({digits})"),
                digits => digits,
            };
            let sum = join(pairs.iter().map(|&(a, b)| format!("{} × {}", factor(a), factor(b))), " + ");
            self.text += &format!(
                "  {name} = {} = {}\n",
                if sum.is_empty() { "0" } else { &sum },
                number(result[row])
            );

            let factor =
                |number: f64| if number < 0.0 { value(number).in_parentheses() } else { value(number) };
            let sum = Math::joined(pairs.iter().map(|&(a, b)| Math::joined([a, b].map(factor), '·')), '+');
            let sum = if pairs.is_empty() { value(0.0) } else { sum };
            lines.push([Math::symbol(name), Math::row([EQUALS, sum, EQUALS, value(result[row])])]);
        }
        self.maths([Math::Aligned(lines)]);
        let shown = if space == "window" { 3 } else { 4 };
        self.text += &format!("\n{space:<6} {}\n", point(&result.as_ref()[..shown]));
    }

    fn step_by_step(&mut self, scene: &Scene, trace: &Trace) {
        self.text += "\n";
        self.prose(format!(
            "Or step by step, by the {} derivation, up to a positive factor:",
            scene.derivation().name()
        ));
        let pipeline = scene.pipeline();
        let mut lines = Vec::new();
        for (index, step) in pipeline.projection().iter().enumerate() {
            let so_far = product(&pipeline.projection()[..=index]) * trace.eye;
            self.text += &format!("  {:<22} {}\n", step.name, point(so_far.as_ref()));
            lines.push([Math::text(format!("{}:", step.name)), tuple(so_far.as_ref())]);
        }
        self.maths([Math::Aligned(lines)]);
    }

    fn clip_tests(&mut self, view: &View, trace: &Trace) {
        self.heading("4. The clip tests, before the divide".into());
        self.text += &(table::clip_tests(trace.clip, view.convention) + "\n");
        let line = |&plane: &Plane| {
            let inequality = view.convention.inequality(plane);
            let coordinate = |side: &str| match side.trim_start_matches('−') {
                "0" => (value(0.0), value(0.0)),
                name => {
                    let own = trace.clip["xyzw".find(name).unwrap_or(3)];
                    match name == side {
                        true => (Math::symbol(name), value(own)),
                        false => (Math::row([Math::Operator('−'), Math::symbol(name)]), value(-own)),
                    }
                }
            };
            let (symbols, numbers): (Vec<_>, Vec<_>) = inequality.split(" ≤ ").map(coordinate).unzip();
            let verdict = match trace.outside.contains(&plane) {
                true => Math::text(" fails").styled(Style::Bad),
                false => Math::text(" holds").styled(Style::Good),
            };
            let test = Math::row([
                Math::joined(symbols, '≤'),
                Math::Operator(':'),
                Math::joined(numbers, '≤'),
                verdict,
            ]);
            [Math::text(format!("{},", plane.name())), test]
        };
        self.maths([Math::Aligned(Plane::ALL.iter().map(line).collect())]);
        self.prose(format!("The point is {}.", trace.verdict()));
    }

    fn divide_and_viewport(&mut self, scene: &Scene, trace: &Trace) {
        self.heading(format!("5. The divide by w = {}", number(trace.clip.w)));
        if let Some(caveat) = trace.caveat() {
            self.prose(caveat.into());
        }
        let Some((ndc, window)) = trace.ndc.zip(trace.window) else { return };
        self.text += &format!("\nNDC    {}\n", point(ndc.as_ref()));
        let quotients = (0..3).map(|axis| value(trace.clip[axis]).over(value(trace.clip.w)));
        self.maths([
            Math::symbol("p_NDC"),
            EQUALS,
            Math::joined(quotients, ',').in_parentheses(),
            EQUALS,
            tuple(ndc.as_ref()),
        ]);

        let size = scene.viewport_px();
        self.heading(format!("6. The viewport, {} × {} from the top left", size.x, size.y));
        self.multiply(
            "window",
            scene.convention.window_from_ndc(size),
            None,
            ndc.extend(1.0),
            window.extend(1.0),
        );
        if let Lens::Pinhole(intrinsics) = scene.camera.lens
            && let Some(pixel) = intrinsics.pixel(scene.convention.z_mirror() * trace.eye)
        {
            let sentence = format!("{}, as OpenCV counts: centres at whole numbers", point(pixel.as_ref()));
            self.text += &format!("pixel  {sentence}\n");
            self.paragraphs.push(Paragraph::Prose(format!("The pixel is {sentence}.")));
        }
    }
}
