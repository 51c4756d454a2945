//! Which flags each command has a use for, so that none is ignored in silence. A test tries them all.

use super::args::Capture;
use crate::app::frame::CaptureView;
use crate::geometry::camera::Lens;
use crate::scene::Scene;
use crate::scene::keys::{Group, Key};
use crate::scene::layout::Page;
use crate::text::{Named, join};

/// A command, in one of its forms.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Job {
    Matrix,
    /// `matrix --format`.
    Code,
    Trace,
    Depth,
    Fight,
    Clip,
    Capture(CaptureView),
    Bench,
}

/// What a key has an effect on.
#[derive(Clone, Copy)]
struct Users {
    /// Whatever the page is.
    reports: &'static [Job],
    /// The pages whose own matrix or working, as `matrix` and `trace` print them, depends on it.
    worked: &'static [Page],
    drawn: Drawn,
}

#[derive(Clone, Copy, PartialEq)]
enum Drawn {
    Everywhere,
    /// By every page that has a camera.
    WithTheCamera,
    /// By the cards about the camera, but never in its bare image.
    InCards,
    OnPages(&'static [Page]),
}

const WITHOUT_A_CAMERA: [Page; 6] =
    [Page::Stack, Page::Homogeneous, Page::Sums, Page::Normals, Page::Plane, Page::Vanishing];

#[rustfmt::skip]
fn users(key: &Key) -> Users {
    use Job::{Clip, Code, Depth, Matrix, Trace};
    use Page::*;
    use Drawn::{Everywhere, InCards, OnPages, WithTheCamera};
    const ALL: &[Job] = &[Matrix, Code, Trace, Depth, Job::Fight, Clip];
    let (reports, worked, drawn): (&[Job], &[Page], _) = match (key.name, key.group) {
        ("book" | "left-handed-world", _) => (ALL, &[], Everywhere),
        ("row-vectors", _) => (&[Matrix, Code, Trace], &[], Everywhere),
        ("left-handed", _) => (&[Matrix, Code, Trace, Depth, Job::Fight], &[], WithTheCamera),
        ("signed", _) => (&[Matrix, Trace], &[], InCards),
        ("origin" | "viewport", _) => (&[Trace], &[], InCards),
        ("model" | "model-camera", _) | (_, Group::Volume | Group::Reference | Group::Convention) => (ALL, &[], WithTheCamera),
        (_, Group::Pose) => (&[Matrix, Trace, Clip], &[], WithTheCamera),
        ("model-transforms", _) => (&[Matrix, Trace], &[], WithTheCamera),
        ("objects", _) => (&[], &[], WithTheCamera),
        ("point", _) => (&[Trace], &[SimilarTriangles, Dolly, Plane], InCards),

        ("derivation", _) => (&[Matrix, Trace], &[], InCards),
        ("world-steps" | "viewport-step", _) => (&[Matrix], &[], InCards),
        ("inverse", _) => (&[Matrix, Code], &[], InCards),
        ("unknowns" | "aim", _) => (&[], &[Unknowns], OnPages(&[Unknowns])),
        ("dolly" | "dolly-change", _) => (&[], &[Dolly], OnPages(&[Dolly])),
        (_, Group::Derivation) => (&[], &[], InCards),

        ("depth-format", _) => (&[Depth, Job::Fight], &[], Everywhere),
        ("at", _) => (&[Depth], &[], OnPages(&[Curves])),
        ("compare-near", _) => (&[], &[], OnPages(&[Curves])),
        ("linear-depth", _) => (&[], &[], InCards),
        ("fight", _) => (&[Job::Fight], &[], OnPages(&[Page::Fight])),
        ("tilt" | "strips" | "share", _) => (&[], &[Interpolation], OnPages(&[Interpolation])),
        (_, Group::Depth) => (&[], &[], OnPages(&[Buffer])),

        ("segment", _) => (&[Clip], &[Segment], OnPages(&[Segment])),
        ("triangle", _) => (&[Clip], &[Triangle], OnPages(&[Triangle])),
        ("older-road", _) => (&[Clip], &[], OnPages(&[Segment, Triangle])),
        ("negate", _) => (&[Clip], &[Segment, Triangle], OnPages(&[Segment, Triangle])),
        ("cuts", _) => (&[], &[Segment, Triangle], OnPages(&[Segment, Triangle])),
        ("cull" | "cull-test", _) => (&[], &[], OnPages(&[Culling])),
        (_, Group::Clipping) => (&[], &[], OnPages(&[Segment, Triangle])),

        ("transforms", _) => (&[], &[Stack, Sums], OnPages(&[Stack, Homogeneous, Sums, Normals])),
        ("flat", _) => (&[], &[SimilarTriangles, Unknowns, Stack, Plane], OnPages(&[Volumes, SimilarTriangles, Unknowns, Dolly, Stack, Homogeneous, Normals, Plane])),
        ("progress", _) => (&[], &[Stack], OnPages(&[Stack])),
        ("opposite-order", _) => (&[], &[], OnPages(&[Stack])),
        ("homogeneous", _) => (&[], &[], OnPages(&[Homogeneous])),
        ("corners" | "weights", _) => (&[], &[Sums], OnPages(&[Sums])),
        (_, Group::Transforms) => (&[], &[], OnPages(&[Instances])),

        ("turn", _) => (&[], &[], OnPages(&[Vanishing])),
        ("ray", _) => (&[], &[], OnPages(&[Rays])),
        (_, Group::Projectors) => (&[], &[Plane], OnPages(&[Plane])),

        ("topic" | "page", _) => (&[Matrix, Trace, Clip], &[], Everywhere),
        _ => (&[], &[], Everywhere),
    };
    Users { reports, worked, drawn }
}

impl Job {
    fn name(self) -> String {
        match self {
            Self::Matrix => "`matrix`".into(),
            Self::Code => "`matrix --format`".into(),
            Self::Trace => "`trace`".into(),
            Self::Depth => "`depth`".into(),
            Self::Fight => "`depth --fight`".into(),
            Self::Clip => "`clip`".into(),
            Self::Capture(CaptureView::Screen) => "`capture` of this page".into(),
            Self::Capture(view) => format!("`capture --view {}`", view.name()),
            Self::Bench => "`bench`".into(),
        }
    }

    pub fn uses(self, key: &Key, scene: &Scene) -> bool {
        let Users { reports, worked, drawn } = users(key);
        let is_worked = matches!(self, Self::Matrix | Self::Trace) && worked.contains(&scene.page);
        match (self, key.name) {
            (_, "horizontal-fov") if !matches!(scene.camera.lens, Lens::Perspective(_)) => false,
            (_, "left-handed") if matches!(scene.camera.lens, Lens::Matrix(_)) => true,
            (Self::Bench, name) => !["page", "topic"].contains(&name),
            (Self::Capture(view), _) => is_drawn(key, drawn, view, scene),
            (Self::Matrix, "origin" | "viewport") => scene.projection.viewport_step,
            (Self::Matrix, "flat") => scene.page.topic() == Page::Volumes.topic() || is_worked,
            // A camera that is fitted to a model has its lens from where it stands.
            _ if key.group == Group::Pose || key.name == "model-transforms" => {
                reports.contains(&self) || scene.objects.model().is_some()
            }
            _ => reports.contains(&self) || is_worked,
        }
    }

    pub fn warning(self, key: &Key) -> String {
        let Users { reports, worked, drawn } = users(key);
        let pages =
            |pages: &[Page]| join(pages.iter().map(|page| format!("`--page {}`", page.name())), " or ");
        let mut others: Vec<String> =
            reports.iter().filter(|&&job| job != self).map(|job| job.name()).collect();
        if matches!(key.name, "origin" | "viewport") {
            others.push("`matrix --viewport-step`".into());
        } else if !worked.is_empty() {
            let commands = if reports.contains(&Self::Trace) { "`matrix`" } else { "`matrix` and `trace`" };
            others.push(format!("{commands} with {}", pages(worked)));
        }
        others.push(match (drawn, self) {
            (Drawn::OnPages(own), _) if own == worked => "the window and `capture` on that page".into(),
            (Drawn::OnPages(own), _) => format!("the window and `capture` with {}", pages(own)),
            (_, Self::Capture(CaptureView::Screen)) => {
                "the pages that have a camera, such as `--page volumes`".into()
            }
            (_, Self::Capture(_)) => "the window and `capture --view screen`".into(),
            _ => "the window and `capture`".into(),
        });
        match key.name {
            "horizontal-fov" => "--horizontal-fov has no effect here; it is used by `--perspective`".into(),
            name => {
                format!("--{name} has no effect on {}; it is used by {}", self.name(), join(others, "; "))
            }
        }
    }
}

fn is_drawn(key: &Key, drawn: Drawn, view: CaptureView, scene: &Scene) -> bool {
    let is_bare = matches!(view, CaptureView::Camera | CaptureView::Depth);
    let picks_cards =
        view != CaptureView::Screen || !scene.screen.panes.is_empty() || scene.screen.enlarged.is_some();
    let has_camera = picks_cards || !WITHOUT_A_CAMERA.contains(&scene.page);
    match drawn {
        Drawn::Everywhere if key.group == Group::Screen => match key.name {
            "topic" | "page" | "theme" => true,
            "sliders" => view == CaptureView::Screen,
            "panes" | "enlarge" | "working" | "lines" | "picture-view" => {
                matches!(view, CaptureView::Screen | CaptureView::Card)
            }
            _ => !is_bare && has_camera,
        },
        Drawn::Everywhere => true,
        // The top bar names the convention on every page.
        Drawn::WithTheCamera => has_camera || key.group == Group::Convention,
        Drawn::InCards if key.name == "point" => {
            scene.page == Page::Dolly || !is_bare && (has_camera || scene.page == Page::Plane)
        }
        Drawn::InCards => !is_bare && has_camera,
        Drawn::OnPages(pages) => pages.contains(&scene.page),
    }
}

/// Warnings about the options of `capture` itself.
pub fn of_capture(options: &Capture) -> Vec<String> {
    let is_bare = matches!(options.view, CaptureView::Camera | CaptureView::Depth);
    let flags = [
        ("present", options.look.present && options.view != CaptureView::Screen),
        ("text-size", options.look.text_size != 1.0 && is_bare),
        ("transparent", options.transparent && options.view == CaptureView::Depth),
    ];
    let job = Job::Capture(options.view).name();
    let warning =
        |(name, _)| format!("--{name} has no effect on {job}; it is used by `capture --view screen`");
    flags.into_iter().filter(|(_, is_unused)| *is_unused).map(warning).collect()
}
