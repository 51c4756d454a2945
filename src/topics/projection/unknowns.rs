//! The matrix with four unknown entries: find them by hand, and then by algebra.

use glam::{DMat4, DVec3};

use crate::derivation::algebra::template::template;
use crate::derivation::algebra::working::{Line, Mark, Working};
use crate::derivation::workings::unknowns::{Aim, Puzzle, Unknowns};
use crate::geometry::hull::{Hull, SQUARE};
use crate::geometry::{divide, inverse};
use crate::notation::Math;
use crate::render::pane::{Draw, Keep};
use crate::report::working::on_one_line;
use crate::scene::Scene;
use crate::scene::layout::Card;
use crate::scene::observer::{Observer, Snap};
use crate::text::{Named, join, round_to, short, typeset};
use crate::topics::camera_controls;
use crate::topics::card_ui::{CardUi, Navigation, UiState};
use crate::topics::cards::empty_image;
use crate::topics::cards::volume_diagram::{NO_VOLUME, VolumeDiagram, object_corners};
use crate::topics::cards::{camera_image, timeline, working};
use crate::topics::contents::Contents;
use crate::topics::page::{Bottom, PageDescription, PageLayout, Reasoning, Timeline};
use crate::ui::block::Block;
use crate::ui::controls::{Control, Controls};
use crate::ui::diagram::{Diagram, Pen};
use crate::ui::slider::Scale;

pub const PAGE: PageDescription = PageDescription {
    title: "Solve for the matrix",
    summary: "Find the four unknown entries, by hand or by algebra.",
    cards: &[
        (Card::Picture, "The frustum, from the side", frustum),
        (Card::Detail, "Where the matrix takes it", image),
        (Card::Camera, "Camera image", camera),
        (Card::Matrix, "The matrix with its unknowns", matrix),
        (Card::Timeline, "Timeline", timeline::show),
    ],
    layout: |_| {
        PageLayout::rows(
            &[(Card::Picture, 1.0), (Card::Detail, 1.0)],
            &[(Card::Camera, 1.0), (Card::Matrix, 1.0)],
        )
        .with_timeline()
        .with_working()
        .with_bottom(Bottom::LowRow)
    },
    controls,
    presenting: |scene| ["γ", "δ", "α", "β", "Solve"][usize::from(scene.is_flat())..].into(),
    timeline: Some(Timeline {
        stops: |scene| working::stops(reasoning(scene), scene),
        position: |scene| working::position(reasoning(scene), scene),
        seek: working::seek,
        still_cards: &[Card::Camera, Card::Matrix, Card::Probe],
    }),
    working: Some(reasoning),
    camera_draws: draws,
};

fn puzzle(scene: &Scene) -> Result<(Puzzle, Unknowns), String> {
    camera_controls::require_bounds(scene)?;
    let puzzle = Puzzle { view: scene.view(), aim: scene.projection.aim };
    let mut guess = scene.projection.unknowns.unwrap_or_else(|| puzzle.first_guess());
    if scene.is_flat() {
        guess[0] = puzzle.solution()[0];
    }
    Ok((puzzle, guess))
}

fn reasoning(scene: &Scene) -> Reasoning {
    let (puzzle, guess) = puzzle(scene)?;
    Ok(puzzle.working(scene.symbols(), guess).in_the_plane(scene.is_flat()))
}

const UNKNOWNS: [(&str, &str); 4] = [
    ("γ", "The entry that scales x. Move it until the right edge of the view lands on its goal."),
    ("δ", "The entry that scales y. Move it until the top of the view lands on its goal."),
    ("α", "The entry that scales z. It moves both the near and the far plane."),
    ("β", "The entry that is added to z. After the divide, it moves the near plane more than the far one."),
];

fn controls(controls: &mut Controls, scene: &mut Scene, state: &mut UiState) {
    let aim = scene.projection.aim;
    controls.choice(
        Control::new("aim", "Chooses the shape that the matrix is to turn the frustum into.")
            .listed_as("The shape to aim at"),
        &mut scene.projection.aim,
        Aim::ALL,
        2,
    );
    let starts_again = scene.projection.aim != aim;
    if let Ok((puzzle, mut guess)) = puzzle(scene) {
        let solution = puzzle.solution();
        for (index, control) in UNKNOWNS.into_iter().enumerate().skip(scene.is_flat().into()) {
            // The slider's range is narrow enough for a mouse to hit the answer, and the answer is not in its middle.
            let [a, b] = if solution[index] == 0.0 {
                [-0.6, 1.0]
            } else {
                [0.3, 1.4].map(|share| round_to(share * solution[index], 2))
            };
            if controls.slider(control, &mut guess[index], Scale::linear(a.min(b), a.max(b)).fine()) {
                scene.projection.unknowns = Some(guess);
            }
        }
        if controls.button(("Solve", "Moves the unknowns to their right values, and shows the algebra."))
            && let Ok(working) = reasoning(scene)
        {
            scene.projection.unknowns = Some(guess);
            scene.screen.lines = Some(working::lines_shown(&working, scene) as f64);
            let solved = state.glide_to.insert(scene.clone());
            solved.projection.unknowns = Some(solution);
            solved.screen.lines = Some(working.lines.len() as f64);
        }
    }
    if controls.button(("Start again", "Puts wrong values back into the unknowns, and hides the solution."))
        || starts_again
    {
        (scene.projection.unknowns, scene.screen.lines) = (None, None);
    }
    controls.separator();
    camera_controls::near_and_far(controls, scene);
    camera_controls::dimension(controls, scene);
    camera_controls::folded(controls, scene, state);
}

fn navigation(scene: &Scene) -> Navigation {
    if scene.is_flat() { Navigation::Side } else { Navigation::Orbit(Observer::snapped(Snap::Side)) }
}

/// Writes coordinates as a tuple. x is left out when the view is from the side, where it cannot be seen.
fn coordinates(scene: &Scene, xyz: [String; 3]) -> String {
    let side = Observer::snapped(Snap::Side);
    let is_from_the_side = scene.screen.picture_view.is_none_or(|view| view.rotation() == side.rotation());
    format!("({})", join(&xyz[usize::from(scene.is_flat() || is_from_the_side)..], ", "))
}

fn frustum(card: &mut CardUi) {
    let Some(mut volume) = VolumeDiagram::at_rest(card, &object_corners(card.scene)) else {
        return card.error("View frustum", NO_VOLUME);
    };
    volume.objects(false);
    let is_signed = card.scene.symbols().signed || card.scene.convention.looks_along_z();
    let minus = if is_signed { "" } else { "−" };
    let view = volume.view;
    let scale = if view.volume.is_perspective() { "f/n" } else { "" };
    let near = coordinates(card.scene, ["r".into(), "t".into(), format!("{minus}n")]);
    volume.diagram.named_dot(volume.hull.near[2], near, card.colours.near).italic().side(-0.3, 1.0);
    let far = coordinates(card.scene, [format!("r{scale}"), format!("t{scale}"), format!("{minus}f")]);
    let corner = volume.hull.far[2];
    if volume.hull.distances(&view)[1] > 0.999 * view.volume.bounds.far {
        volume.diagram.named_dot(corner, far, card.colours.far).italic().side(-1.0, 0.6);
    } else {
        let beyond =
            if view.volume.bounds.far.is_finite() { format!("on to {far}") } else { "on to ∞".into() };
        volume
            .diagram
            .label(&[corner, volume.hull.point(glam::DVec2::ZERO, 1.0)], beyond, card.colours.far)
            .italic();
    }
    volume.diagram.has_narrow_margins = true;
    volume.navigation = navigation(card.scene);
    let note = coordinates(card.scene, ["x", "y", "z"].map(String::from));
    volume.show(card, ("Frustum", note.as_str())).camera_handles(card);
}

/// Draws the frustum transformed by the guessed matrix, together with the goal: the box that it should become.
fn image(card: &mut CardUi) {
    let (puzzle, guess) = match puzzle(card.scene) {
        Ok(both) => both,
        Err(why) => return card.error("Its image", why),
    };
    let (view, colours) = (puzzle.view, card.colours);
    let Some(hull) = Hull::of(&view, 1e9) else { return card.error("Its image", NO_VOLUME) };
    let goal = puzzle.goal();
    // Scale the axes so that near is in front, up is up, and the goal is drawn as a cube however long it is.
    let axes = DVec3::new(1.0 / goal[0].y.abs(), 1.0 / goal[0].y, 2.0 / (goal[0].z - goal[1].z));
    let shown_from_image = DMat4::from_scale(axes) * DMat4::from_translation(DVec3::NEG_Z * goal[0].z);
    let image_from_eye = puzzle.matrix(guess) * puzzle.centred_from_eye() * view.clip_space().w_sign;

    let mut diagram = Diagram::default();
    diagram.has_narrow_margins = true;
    diagram.space(shown_from_image);
    let faces = goal.map(|corner| SQUARE.map(|at| corner * at.extend(1.0)));
    let middle = DVec3::Z * goal[0].z.midpoint(goal[1].z);
    diagram.frame(faces.as_flattened().iter().map(|&corner| middle.lerp(corner, 1.12)));
    let dashed = Pen::new(colours.soft, 1.8).dashed();
    for (near, far) in faces[0].into_iter().zip(faces[1]) {
        diagram.line(near, far, dashed);
    }
    let planes = [(hull.near, colours.near, Mark::Near), (hull.far, colours.far, Mark::Far)];
    for (end, (face, colour, _)) in planes.into_iter().enumerate() {
        diagram.outline(&faces[end], dashed);
        let text = coordinates(card.scene, goal[end].to_array().map(|value| typeset(&short(value))));
        diagram.label(&[goal[end]], text, colour).side(0.0, 1.0);
        if let Some(landed) = divide(image_from_eye * face[2].extend(1.0)) {
            diagram.dot(landed, colour);
            diagram.arrow(landed, landed.lerp(goal[end], 0.94), Pen::new(colour, 2.4));
        }
    }

    diagram.space(shown_from_image * image_from_eye);
    let width = |marks: &[Mark]| if marks.iter().any(|&mark| card.state.speaks_of(mark)) { 7.0 } else { 3.2 };
    for (near, far) in hull.near.into_iter().zip(hull.far) {
        diagram.line(near, far, Pen::new(colours.ink, width(&[Mark::Width, Mark::Height]) - 0.6));
    }
    for (face, colour, mark) in planes {
        diagram.outline(&face, Pen::new(colour, width(&[mark])));
    }
    diagram.space(shown_from_image * image_from_eye * view.eye_from_world);
    for object in card.scene.objects.list() {
        diagram.object(&object, Keep::Inside(view.gpu_from_world()));
    }
    card.diagram(("Its image", "dashed: the goal"), diagram, navigation(card.scene));
}

/// The draws for the camera image. The guess takes the solution's place in the real matrix, so the GPU clips whatever
/// misses the goal.
fn draws(scene: &Scene) -> Vec<Draw> {
    let Ok((puzzle, guess)) = puzzle(scene) else { return camera_image::objects(scene) };
    let image_from_eye = |unknowns| puzzle.matrix(unknowns) * puzzle.centred_from_eye();
    let Some(eye_from_goal) = inverse(image_from_eye(puzzle.solution())) else { return Vec::new() };
    let gpu_from_world =
        puzzle.view.gpu_from_eye() * eye_from_goal * image_from_eye(guess) * puzzle.view.eye_from_world;
    scene.objects.list().iter().map(|object| Draw::object(object, gpu_from_world, Keep::All)).collect()
}

fn camera(card: &mut CardUi) {
    let (viewport, _) = camera_image::shaded(card, "");
    empty_image::explain(card, viewport.rect);
}

fn matrix(card: &mut CardUi) {
    let title = "The matrix, with unknowns";
    let (puzzle, guess) = match puzzle(card.scene) {
        Ok(both) => both,
        Err(why) => return card.error(title, why),
    };
    let mut symbols = puzzle.working(card.scene.symbols(), guess).symbols;
    symbols.define("x y z depth", [0.0; 4]);
    let row = puzzle.view.clip_from_eye.row(3);
    let product = match card.scene.is_flat() {
        true => "[δ | 0 | 0 ; 0 | α | β ; 0 | {by_z} | {by_one}] [y ; z ; 1] = [δ y ; α z + β ; {w}]",
        false => {
            "[γ | 0 | 0 | 0 ; 0 | δ | 0 | 0 ; 0 | 0 | α | β ; 0 | 0 | {by_z} | {by_one}] [x ; y ; z ; 1] = \
             [γ x ; δ y ; α z + β ; {w}]"
        }
    };
    let (by_z, by_one) = (row.z, row.w);
    let w = template!("{by_z} z + {by_one}", by_z, by_one);
    let lines =
        [product, "depth = (α z + β) / {w}"].map(|text| Line::fact("", template!(text, by_z, by_one, w)));
    let both = Working::new("", lines.into(), symbols).in_notation(card.scene.notation);
    let [product, depth] = [0, 1].map(|line| on_one_line(&both.lines[line].equation(&both.symbols)));
    let note = if puzzle.is_centred() { "" } else { "once the window is centred" };
    let one_line =
        Block::Maths(Math::row([product.clone(), Math::text("  →  "), depth.clone()]), card.colours.ink);
    let [product, depth] = [product, depth].map(|math| Block::Maths(math, card.colours.ink));
    card.text(
        (title, note),
        Contents::any_of([one_line, Block::column(0.2, [product.clone(), depth])]).or_abridged([product]),
    );
}
