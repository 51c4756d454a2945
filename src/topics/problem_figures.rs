//! The pictures beside a problem to practise. Until an answer has been checked, they show only what the question gives.

use egui::{Color32, Rect, Ui};
use glam::{DMat4, DVec2, DVec3};

use super::card_ui::{CardUi, Navigation, UiState};
use super::cards::volume_diagram::{NO_VOLUME, VolumeDiagram};
use super::cards::{camera_image, volumes};
use crate::geometry::Volume;
use crate::geometry::camera::{Camera, View};
use crate::geometry::hull::SQUARE;
use crate::geometry::volume::Bounds;
use crate::practice::marking::Marking;
use crate::practice::problem::{Figure, Mark, Problem};
use crate::render::pane::Pane;
use crate::scene::Scene;
use crate::scene::layout::Card;
use crate::scene::objects::Source;
use crate::text::typeset;
use crate::ui::block::Block;
use crate::ui::diagram::{Diagram, Pen};
use crate::ui::theme::{Palette, TEXT};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Panel {
    Volume,
    Plane,
    /// The outline of the camera's image, with the places in it.
    Places,
    RightImage,
    YourImage,
}

impl Panel {
    /// The card that stands for the panel when it is enlarged.
    pub fn card(self) -> Card {
        match self {
            Self::Volume => Card::Frustum,
            Self::Plane => Card::Picture,
            Self::Places | Self::YourImage => Card::Camera,
            Self::RightImage => Card::Detail,
        }
    }
}

/// A problem's panels, in rows. The first is the one to print.
pub fn panels(problem: &Problem) -> &'static [&'static [Panel]] {
    use Panel::{Places, Plane, RightImage, Volume, YourImage};
    match (problem.figure, (problem.locate)(&problem.right_values()).first()) {
        (Figure::None, _) => &[],
        (Figure::Plane, _) => &[&[Plane]],
        (Figure::Image, _) => &[&[RightImage, YourImage], &[Volume]],
        (Figure::Volume, Some(Mark::InImage(_))) => &[&[Volume], &[Places]],
        (Figure::Volume, Some(Mark::Projection(_))) => &[&[Volume], &[RightImage, YourImage]],
        (Figure::Volume, _) => &[&[Volume]],
    }
}

/// What is drawn for a problem, and for the answer that was last checked.
pub struct Figures<'a> {
    problem: &'a Problem,
    /// The marks of the right answer, and of a wrong one.
    right: Vec<Mark>,
    wrong: Vec<Mark>,
    is_checked: bool,
    has_tools: bool,
}

impl<'a> Figures<'a> {
    pub fn of(problem: &'a Problem, marking: Option<&Marking>) -> Self {
        // A number that is far too large would only shrink all the rest to nothing.
        let is_drawn =
            |marking: &&Marking| !marking.is_right() && marking.values.iter().all(|value| value.abs() < 1e6);
        let right = marking.map(|_| (problem.locate)(&problem.right_values())).unwrap_or_default();
        let wrong =
            marking.filter(is_drawn).map(|marking| (problem.locate)(&marking.values)).unwrap_or_default();
        Self { problem, right, wrong, is_checked: marking.is_some(), has_tools: true }
    }

    pub fn to_print(problem: &'a Problem) -> Self {
        Self { has_tools: false, ..Self::of(problem, None) }
    }

    /// Fills `rect` with a panel. `scene` is the problem's, as the student has turned or changed it.
    pub fn paint(
        &self,
        ui: &mut Ui,
        (panel, rect): (Panel, Rect),
        scene: &mut Scene,
        state: &mut UiState,
        panes: &mut Vec<Pane>,
    ) {
        let before = scene.clone();
        let card = &mut CardUi {
            kind: panel.card(),
            rect,
            page: super::description(scene.page),
            colours: Palette::current(ui),
            tools: self.has_tools,
            ui,
            scene,
            state,
            panes,
            keys: false,
            handles: Vec::new(),
            type_size: TEXT,
            fits: None,
        };
        match panel {
            Panel::Volume if self.problem.figure == Figure::Image => volumes::frustum(card),
            Panel::Volume => self.volume(card),
            Panel::Plane => self.plane(card),
            Panel::Places => self.places(card),
            Panel::RightImage | Panel::YourImage => self.image(card, panel),
        }
        card.state.take_back_if_invalid(card.scene, before);
    }

    fn given(&self) -> impl Iterator<Item = &Mark> {
        self.problem.marks.iter().chain(self.problem.later_marks.iter().filter(|_| self.is_checked))
    }

    /// Adds the right answer where it is not given already, and then the wrong one.
    fn answers(&self, diagram: &mut Diagram, colours: &Palette) {
        let is_given = |mark: &Mark| matches!(mark, Mark::Point(name, _) if self.given().any(|own| matches!(own, Mark::Point(other, _) if other == name)));
        for mark in self.right.iter().filter(|mark| !is_given(mark)) {
            draw(diagram, mark, Pen::new(colours.good, 5.0), None);
            diagram.frame(points(mark));
        }
        for (index, mark) in self.wrong.iter().enumerate() {
            draw(
                diagram,
                mark,
                Pen::new(colours.bad, 3.2).dashed(),
                (index + 1 == self.wrong.len()).then_some("yours"),
            );
            diagram.frame_within(0.8, points(mark));
        }
    }

    fn volume(&self, card: &mut CardUi) {
        let title = if card.scene.view().volume.is_perspective() { "View frustum" } else { "View volume" };
        let subject: Vec<DVec3> = self.given().flat_map(points).collect();
        let Some(mut volume) = VolumeDiagram::at_rest(card, &subject) else {
            return card.error(title, NO_VOLUME);
        };
        volume.labels(false);
        volume.axes(0.0);
        volume.diagram.space(volume.shown_from_world());
        volume.diagram.frame(subject);
        for mark in self.given() {
            draw(&mut volume.diagram, mark, Pen::new(card.colours.probe, 2.2), None);
        }
        self.answers(&mut volume.diagram, card.colours);
        let is_from_above = card.scene.screen.frustum_view.pitch_deg == 90.0;
        let note = format!("{}{}", volume.space_name(), if is_from_above { ", from above" } else { "" });
        volume.show(card, (title, note.as_str()));
    }

    fn plane(&self, card: &mut CardUi) {
        let (colours, mut diagram) = (card.colours, Diagram::default());
        diagram.has_narrow_margins = true;
        diagram.frame([DVec3::new(-2.0, -2.0, 0.0), DVec3::new(2.0, 2.0, 0.0)]);
        for (mark, (name, colour)) in self.given().zip([("before", colours.soft), ("after", colours.probe)]) {
            draw(&mut diagram, mark, Pen::new(colour, 3.2), Some(name));
            diagram.frame(points(mark));
        }
        self.answers(&mut diagram, colours);
        grid(&mut diagram, colours);
        card.diagram(("The plane", "a square of the grid is one unit"), diagram, Navigation::Fixed);
    }

    fn places(&self, card: &mut CardUi) {
        let (colours, mut diagram) = (card.colours, Diagram::default());
        let aspect = card.scene.view().volume.aspect();
        diagram.space(DMat4::from_scale(DVec3::new(aspect, card.scene.convention.up(), 1.0)));
        let corners = SQUARE.map(|corner| corner.extend(0.0));
        diagram.face(&corners, colours.sky, 1.0);
        diagram.outline(&corners, Pen::new(colours.near, 3.0));
        diagram.frame(corners);
        let place = |marks: &[Mark]| {
            marks
                .iter()
                .find_map(|mark| if let Mark::InImage(at) = mark { Some(at.extend(0.0)) } else { None })
        };
        let (right, wrong) = (place(&self.right), place(&self.wrong));
        let differs = right.zip(wrong).is_some_and(|(right, wrong)| right.distance(wrong) > 0.01);
        if let Some(right) = right {
            diagram.named_dot(right, "P", colours.probe).bold();
            diagram.frame([right]);
        }
        if let Some((right, wrong)) = right.zip(wrong).filter(|_| differs) {
            let shown = right + (wrong - right).clamp_length_max(3.0);
            diagram.line(right, shown, Pen::new(colours.bad, 2.2).dashed());
            diagram
                .named_dot(
                    shown,
                    if shown == wrong || right.distance(wrong) < 3.0 {
                        "yours"
                    } else {
                        "yours, and farther"
                    },
                    colours.bad,
                )
                .bold();
            diagram.frame([shown]);
        }
        for axis in [DVec3::X, DVec3::Y] {
            diagram.line(-axis, axis, Pen::new(colours.faint, 1.2).faded(0.45));
            for (end, text) in [(axis, "1"), (-axis, "−1")] {
                diagram.label(&[end], text, colours.soft).side(end.x as f32, end.y as f32).optional();
            }
        }
        let note = match wrong {
            _ if !self.is_checked => "will show where your answer puts P",
            Some(wrong) if right.is_some_and(|right| right.distance(wrong) < 1e-3) => {
                "your P is here too, but at another depth"
            }
            Some(_) if !differs => "your P is too near to this one to be seen apart",
            _ => "in NDC",
        };
        card.diagram(("Camera image", note), diagram, Navigation::Fixed);
    }

    /// Both images have the right camera's shape, so that they can be compared place by place.
    fn image(&self, card: &mut CardUi, panel: Panel) {
        let is_a_match = self.problem.figure == Figure::Image;
        let mut scene = Scene { screen: card.scene.screen.clone(), ..self.problem.scene.clone() };
        let clip_from_eye = match (panel, self.wrong.first()) {
            _ if is_a_match && panel == Panel::YourImage => Some(card.scene.view().clip_from_eye),
            (Panel::YourImage, Some(Mark::Projection(matrix))) => Some(*matrix),
            (Panel::YourImage, _) if !self.is_checked => None,
            _ => Some(scene.view().clip_from_eye),
        };
        let eye_from_village = if is_a_match { DMat4::IDENTITY } else { fill_with_the_village(&mut scene) };
        let title = match (panel, is_a_match) {
            (Panel::RightImage, true) => "The image to match",
            (Panel::RightImage, false) => "What the camera sees",
            (_, true) => "Your image",
            (_, false) => "With your matrix",
        };
        let own = std::mem::replace(card.scene, scene);
        let viewport = match clip_from_eye {
            Some(matrix) => camera_image::through(card, (title, ""), matrix * eye_from_village),
            None => {
                let viewport = camera_image::of_draws(card, (title, ""), Vec::new()).0;
                Block::paragraph("Check an answer to see it.", card.colours.soft).fit(
                    card.ui,
                    TEXT,
                    viewport.rect.shrink(8.0),
                );
                viewport
            }
        };
        for mark in &self.problem.marks {
            if let Mark::InImage(ndc) = mark {
                card.ui.painter().circle_stroke(
                    viewport.at_ndc(*ndc * glam::DVec2::new(1.0, card.scene.convention.up())),
                    11.0,
                    (3.0, card.colours.probe),
                );
            }
        }
        *card.scene = Scene { screen: card.scene.screen.clone(), ..own };
    }
}

/// Puts the village into a scene, and returns the matrix that stretches it to fill the scene's volume.
fn fill_with_the_village(scene: &mut Scene) -> DMat4 {
    let View { volume, convention, clip_from_eye, .. } = scene.view();
    let top = if volume.is_perspective() { 0.5 } else { 1.6 };
    let right = top * volume.aspect();
    let bounds = Bounds { left: -right, right, bottom: -top, top, near: 1.3, far: 7.0 };
    scene.objects.source = Source::default();
    scene.camera.pose = Camera::default().pose;
    clip_from_eye.inverse() * Volume { bounds, ..volume }.clip_from_eye(convention)
}

/// The points of the world that a mark has.
fn points(mark: &Mark) -> Vec<DVec3> {
    match mark {
        Mark::Point(_, at) => vec![*at],
        Mark::Outline(corners) => corners.clone(),
        Mark::Arrow(ends) => ends.to_vec(),
        Mark::InImage(_) | Mark::Projection(_) => Vec::new(),
    }
}

/// `name` takes the place of the mark's own, if it has one.
fn draw(diagram: &mut Diagram, mark: &Mark, pen: Pen, name: Option<&str>) {
    let mut anchors = points(mark);
    anchors.reverse();
    match mark {
        Mark::Point(own, at) => {
            diagram.named_dot(*at, name.unwrap_or(own), pen.colour).bold();
            return;
        }
        Mark::Outline(corners) => diagram.outline(corners, pen),
        Mark::Arrow([from, to]) => diagram.arrow(*from, *to, pen),
        Mark::InImage(_) | Mark::Projection(_) => return,
    }
    if let Some(name) = name {
        diagram.label(&anchors, name, pen.colour).bold();
    }
}

/// Rules a line at each whole number round all that has been framed, and numbers the axes.
fn grid(diagram: &mut Diagram, colours: &Palette) {
    let (min, max) = diagram.extent();
    let [min, max] = [min.truncate().floor() - DVec2::ONE, max.truncate().ceil() + DVec2::ONE]
        .map(|corner| corner.extend(0.0));
    diagram.frame([min, max]);
    let pen = |colour: Color32, alpha| Pen::new(colour, 1.3).faded(alpha);
    for (axis, along, across, name) in [(0, DVec3::X, DVec3::Y, "x"), (1, DVec3::Y, DVec3::X, "y")] {
        diagram
            .named_arrow(min * along, max * along, name, pen(colours.soft, 1.0))
            .italic()
            .side(along.x as f32, along.y as f32);
        for whole in (min[axis] as i32 + 1..max[axis] as i32).filter(|&whole| whole != 0) {
            let at = along * f64::from(whole);
            diagram.line(at + min * across, at + max * across, pen(colours.faint, 0.25));
            if whole % 2 == 0 {
                diagram
                    .label(&[at], typeset(&whole.to_string()), colours.soft)
                    .side(-across.x as f32, -across.y as f32)
                    .optional();
            }
        }
    }
}
