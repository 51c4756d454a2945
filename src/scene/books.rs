//! Showing a scene in another book's conventions, so that it still makes the same point.

use glam::DVec3;

use super::Scene;
use super::objects::{Set, Source};
use crate::derivation::workings::unknowns::Puzzle;
use crate::geometry::book::{Book, Conventions};
use crate::geometry::camera::Camera;
use crate::geometry::{Convention, Pose};
use crate::text::round_to;

impl Scene {
    pub fn conventions(&self) -> Conventions {
        Conventions { convention: self.convention, notation: self.notation }
    }

    /// Whether somebody has chosen conventions for the scene, in place of the default ones.
    pub fn has_own_conventions(&self) -> bool {
        self.conventions() != Conventions::default()
    }

    /// Adopts a textbook's conventions, and turns off the options that no book uses, such as reversed z.
    pub fn follow(&mut self, book: Book) {
        (self.convention, self.notation.signed) = (Convention::OPENGL, false);
        book.apply(&mut self.convention, &mut self.notation);
    }

    /// Computer vision takes the camera's axes for the world's, so under OpenCV's the default camera looks down +z
    /// with y down. If the camera and the objects are the default ones, this turns them, and the probe, to suit the
    /// convention. Any other scene stays as it is.
    pub fn turn_world_to_suit(&mut self) {
        let turned = |vector: DVec3| vector * DVec3::new(1.0, -1.0, -1.0) + 0.0;
        let usual = Camera::default().pose;
        let mut worlds = [
            (usual, Set::Village),
            (Pose { target: turned(usual.target), up: turned(usual.up), ..usual }, Set::VillageYDown),
        ];
        if !self.convention.y_down {
            worlds.reverse();
        }
        let [(old_pose, old_set), (pose, set)] = worlds;
        if self.camera.pose == old_pose
            && self.objects.source == Source::Set(old_set)
            && self.objects.steps.is_empty()
        {
            (self.camera.pose, self.objects.source) = (pose, Source::Set(set));
            self.probe = self.probe.map(|probe| turned(probe.truncate()).extend(probe.w));
            self.clipping.segment = self.clipping.segment.map(|ends| ends.map(turned));
            self.clipping.triangle = self.clipping.triangle.map(|corners| corners.map(turned));
        }
    }

    /// The textbook whose conventions match the scene's exactly, if there is one.
    pub fn book(&self) -> Option<Book> {
        self.conventions().book()
    }

    /// The same scene in other conventions. Two things that depend on them are carried over: the step that the
    /// derivation has reached, and how far each unknown is from its solution. A scene that would break a rule there
    /// stays as it is.
    pub fn translated(&self, to: Conventions) -> Self {
        let mut scene = Self { convention: to.convention, notation: to.notation, ..self.clone() };
        if to == self.conventions() {
            return scene;
        }
        let tab = &self.projection;
        // A derivation begins with the same steps in every book, and some books add steps of their own at its end.
        if tab.morph > 0.0 && tab.morph < 1.0 || tab.morph == 1.0 && tab.show_step {
            let [before, after] = [self, &scene].map(|own| own.pipeline().projection().len() as f64);
            // A book whose eye space is not the derivation's begins with one step more, which leaves it.
            let [had, has] =
                [self, &scene].map(|own| f64::from(own.pipeline().projection()[0].letter == "Z"));
            scene.projection.morph = ((tab.morph * before + has - had) / after).clamp(0.0, 1.0);
        }
        if let Some(unknowns) = tab.unknowns {
            let [before, after] =
                [self, &scene].map(|own| Puzzle { view: own.view(), aim: tab.aim }.solution());
            scene.projection.unknowns = Some(std::array::from_fn(|index| {
                let share = if before[index] == 0.0 { 1.0 } else { unknowns[index] / before[index] };
                // A solved entry stays exact, and a guess stays a round number.
                if (share - 1.0).abs() < 1e-9 {
                    after[index]
                } else {
                    round_to(share * after[index], 3) + 0.0
                }
            }));
        }
        if scene.check().is_ok() { scene } else { self.clone() }
    }
}
