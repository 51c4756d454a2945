//! The worked solution that follows a point from the model to the window.

use super::{EQUALS, Paragraph, Solution, tuple, value};
use crate::derivation::closed_form;
use crate::derivation::steps::product;
use crate::geometry::camera::{Lens, View};
use crate::geometry::convention::{Inequality, Plane, Term};
use crate::geometry::trace::Trace;
use crate::geometry::transform::{Operation, Transform};
use crate::notation::{Math, Style};
use crate::report::matrices::{MODEL, PROJECTION, VIEW};
use crate::report::table::{self, number, point};
use crate::scene::Scene;
use crate::text::Named;

impl Solution {
    /// The solution for the point that `trace` follows.
    pub fn of(scene: &Scene, trace: &Trace) -> Self {
        let view = scene.view();
        let mut this = Self::new("P, on its way to the window", scene.notation);
        match scene.probe.filter(|_| !scene.objects.steps.is_empty()) {
            Some(model) => {
                this.state("model", model.as_ref());
                this.given(scene);
                this.heading("The model matrix");
                this.model_steps(scene);
                this.multiply("world", scene.objects.world_from_model(), None, model, trace.world);
            }
            None => {
                this.state("world", trace.world.as_ref());
                this.given(scene);
            }
        }
        this.axes(scene);

        this.heading("The view matrix");
        let symbolic = closed_form::view(view.convention, &scene.symbols());
        this.matrix(Math::symbol(VIEW), view.eye_from_world, Some(&symbolic));
        this.multiply("eye", view.eye_from_world, Some(&symbolic), trace.world, trace.eye);
        if let Some((distance, image)) =
            trace.distance.zip(trace.on_near_plane(&view)).filter(|_| trace.is_ahead)
        {
            this.prose(format!(
                "Its distance along the axis is {}, and its projector meets the near plane at (x, y) = {}.",
                number(distance),
                point(image.as_ref())
            ));
        }

        this.heading(&format!("The projection matrix ({})", view.convention.describe()));
        let symbolic = closed_form::projection(&scene.camera, &view, &scene.symbols());
        this.matrix(Math::symbol(PROJECTION), view.clip_from_eye, symbolic.as_ref());
        this.multiply("clip", view.clip_from_eye, symbolic.as_ref(), trace.eye, trace.clip);
        this.step_by_step(scene, trace);
        this.clip_tests(&view, trace);
        this.divide_and_viewport(scene, trace);
        this
    }

    fn model_steps(&mut self, scene: &Scene) {
        let steps = &scene.objects.steps;
        for (index, step) in steps.iter().enumerate() {
            let by = match step.operation {
                Operation::Rotate { angle_deg, axis } => {
                    format!("{}° about {}", number(angle_deg), point(axis.as_ref()))
                }
                _ => point(&step.parts().1),
            };
            self.prose(format!(
                "{}, {}: {} {by}",
                if index == 0 { "First" } else { "Then" },
                step.letter(),
                step.name()
            ));
            let matrix = step.matrix(1.0, false).unwrap_or_default();
            self.text += &table::matrix(matrix, None, self.notation);
            self.maths([Math::symbol(step.letter()), EQUALS, self.format().numbers(matrix, None)]);
        }
        let letters = self.notation.in_order(steps.iter().rev().map(Transform::letter));
        self.prose(format!("The model matrix is {}.", letters.join(" · ")));
        self.matrix(Math::symbol(MODEL), scene.objects.world_from_model(), None);
    }

    fn axes(&mut self, scene: &Scene) {
        let is_forwards = scene.convention.left_handed_world;
        let difference = |ends: [&str; 2]| Math::joined(ends.map(Math::symbol), '−');
        let (frame, along) = match scene.camera.lens {
            Lens::Reference(reference) if is_forwards => {
                (reference.frame(), Math::row([Math::Operator('−'), Math::symbol("VPN")]))
            }
            Lens::Reference(reference) => (reference.frame(), Math::symbol("VPN")),
            _ if is_forwards => (scene.camera.pose, difference(["target", "eye"])),
            _ => (scene.camera.pose, difference(["eye", "target"])),
        };
        let axes = frame.axes_in(scene.convention);
        let way = if is_forwards { "forwards" } else { "backwards" };
        let [u, v, third] = axes.map(|axis| point(axis.as_ref()));
        let n = scene.camera.third_axis(scene.convention);
        let other = if n == "n" { "near" } else { "the fourth coordinate" };
        self.heading(&format!("The camera's axes (this {n} is an axis, and not {other})"));
        self.text += &format!("  {n} = {third}, {way}\n  u = unit(up × {n}) = {u}\n  v = {n} × u = {v}\n");
        // The axes' names are set upright, to tell them from the near distance n and the coordinate w.
        let cross = |a, b| Math::joined([a, b].map(Math::text), '×');
        let unit = |of: Math| Math::row([Math::symbol("unit"), of.in_parentheses()]);
        let line = |name, how, axis: usize| {
            [Math::text(name), Math::row([EQUALS, how, EQUALS, tuple(axes[axis].as_ref())])]
        };
        self.maths([Math::Aligned(vec![
            line(n, unit(along), 2),
            line("u", unit(cross("up", n)), 0),
            line("v", cross(n, "u"), 1),
        ])]);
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
        self.heading("The clip tests, before the divide");
        if view.clip_space().w_sign < 0.0 {
            self.prose(table::TURNED_ROUND.into());
        }
        self.text += &(table::clip_tests(trace.clip, view.clip_space()) + "\n");
        let line = |&plane: &Plane| {
            let Inequality { lesser, greater } = view.clip_space().inequality(plane);
            let symbols = [lesser, greater].map(|term| match term {
                Term::Zero => value(0.0),
                Term::MinusW => Math::row([Math::Operator('−'), Math::symbol("w")]),
                coordinate => Math::symbol(coordinate.symbol()),
            });
            let numbers = [lesser, greater].map(|term| value(term.at(trace.clip)));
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
        self.heading(&format!("The divide by w = {}", number(trace.clip.w)));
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

        self.heading(&format!("The viewport, {}", scene.window().describe()));
        self.multiply(
            "window",
            scene.window().window_from_ndc(scene.convention),
            None,
            ndc.extend(1.0),
            window.extend(1.0),
        );
        if let Lens::Pinhole(intrinsics) = scene.camera.lens
            && let Some(pixel) = intrinsics.pixel(scene.convention.eye_mirror() * trace.eye)
        {
            let sentence = format!("{}, as OpenCV counts: centres at whole numbers", point(pixel.as_ref()));
            self.text += &format!("pixel  {sentence}\n");
            self.paragraphs.push(Paragraph::Prose(format!("The pixel is {sentence}.")));
        }
    }
}
