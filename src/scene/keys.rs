//! The one table of settings. Each entry is a key in scene files and lesson steps, and a flag.

use std::sync::LazyLock;

use toml::Value;

use super::Scene;
use super::field::{Distances, Field, read_numbers, write_numbers};
use super::layout::Page::{self, *};
use super::layout::Topic;
use super::objects::Source;
use super::uses::Drawn::*;
use super::uses::Proviso::*;
use super::uses::Report::{self, Clip, Code, Depth, Matrix, Trace};
use super::uses::{EVERY_REPORT, Uses, drawn, on, worked_on};
use crate::geometry::book::Book;
use crate::geometry::camera::{Camera, Form, Lens};
use crate::geometry::pinhole::Intrinsics;
use crate::geometry::view_reference::ViewReference;
use crate::geometry::volume::{Bounds, FieldOfView};
use crate::text::named;

named! {
    /// The groups into which the keys are sorted.
    pub enum Group {
        Volume = "volume", "View volume";
        Pose = "pose", "Camera position";
        Reference = "reference", "View-reference camera";
        Convention = "convention", "Convention";
        Contents = "contents", "Contents";
        Derivation = "derivation", "Derivation";
        Depth = "depth", "Depth tab";
        Clipping = "clipping", "Clipping tab";
        Transforms = "transforms", "Transforms tab";
        Projectors = "projectors", "Projectors tab";
        Screen = "screen", "Screen";
    }
}

/// One thing in a scene that a user can set, with the functions that read and change it.
pub struct Key {
    pub name: &'static str,
    pub group: Group,
    /// The placeholder for the value in help text, such as `X,Y,Z`. It is empty for a switch.
    pub shape: &'static str,
    pub help: &'static str,
    pub choices: Vec<&'static str>,
    pub uses: Uses,
    /// Reads the key's value from a scene. It returns `None` when the key does not apply to that scene.
    pub get: fn(&Scene) -> Option<Value>,
    pub set: fn(&mut Scene, &Value) -> Result<(), String>,
}

impl Key {
    /// Whether the key is applied before the others, because it says what their numbers mean or what a camera is
    /// fitted to.
    pub fn comes_first(&self) -> bool {
        self.group == Group::Convention || self.name == "model-transforms"
    }
}

pub fn find(name: &str) -> Option<&'static Key> {
    KEYS.iter().find(|key| key.name.eq_ignore_ascii_case(name))
}

fn choices_of<T: Field>(_: fn(&Scene) -> &T) -> Vec<&'static str> {
    T::choices()
}

fn key(
    (group, name, shape, help): (Group, &'static str, &'static str, &'static str),
    uses: Uses,
    get: fn(&Scene) -> Option<Value>,
    set: fn(&mut Scene, &Value) -> Result<(), String>,
) -> Key {
    Key { name, group, shape, help, choices: Vec::new(), uses, get, set }
}

/// The uses of a key that changes the projection matrix.
const LENS: Uses = drawn(WithTheCamera).reported(EVERY_REPORT);
/// The top bar names the convention on every page, even on those without a camera.
const CONVENTION: Uses = drawn(Everywhere).reported(EVERY_REPORT);

/// A key that is simply a field of the scene: its group, name, shape, field, uses and help.
macro_rules! field {
    ($group:ident, $name:literal, $shape:literal, $($field:ident).+, $uses:expr, $help:literal) => {
        Key {
            choices: choices_of(|scene| &scene.$($field).+),
            ..key(
                (Group::$group, $name, $shape, $help),
                $uses,
                |scene| Some(scene.$($field).+.write()),
                |scene, value| Field::read(value).map(|read| scene.$($field).+ = read),
            )
        }
    };
}

/// A key that gives the whole lens as `$count` numbers, of which the last two are n and f.
macro_rules! lens {
    ($name:literal, $shape:literal, $variant:ident, $count:literal, $from:expr, $to:expr, $help:literal) => {
        key(
            (Group::Volume, $name, $shape, $help),
            LENS,
            |scene| {
                if let Lens::$variant(lens) = scene.camera.lens {
                    Some(write_numbers(&with_planes($to(lens), scene)))
                } else {
                    None
                }
            },
            |scene, value| {
                let values = read_numbers(value, &[$count])?;
                let values = with_planes(std::array::from_fn::<f64, $count, _>(|i| values[i]), scene);
                posed(scene).lens = Lens::$variant($from(values));
                Ok(())
            },
        )
    };
}

/// Converts the last two values from distances to n and f as the user types them, or the other way.
fn with_planes<const N: usize>(mut values: [f64; N], scene: &Scene) -> [f64; N] {
    for plane in &mut values[N - 2..] {
        *plane = *plane * scene.plane_sign() + 0.0;
    }
    values
}

fn perspective(scene: &Scene) -> Option<Value> {
    let Lens::Perspective(field) = scene.camera.lens else { return None };
    let angle = if scene.notation.horizontal_fov { field.typed_fovx_deg() } else { field.fovy_deg };
    Some(write_numbers(&with_planes([angle, field.aspect, field.near, field.far], scene)))
}

fn set_perspective(scene: &mut Scene, value: &Value) -> Result<(), String> {
    let values = read_numbers(value, &[4])?;
    let [angle, aspect, near, far] = with_planes(std::array::from_fn(|i| values[i]), scene);
    let mut field = FieldOfView { fovy_deg: angle, aspect, near, far };
    if scene.notation.horizontal_fov && aspect > 0.0 && aspect.is_finite() {
        if !(angle > 0.0 && angle < 180.0) {
            return Err(format!("fovx ({angle}) must lie between 0 and 180 degrees"));
        }
        field = field.with_fovx(angle);
    }
    posed(scene).lens = Lens::Perspective(field);
    Ok(())
}

macro_rules! pose {
    ($name:literal, $field:ident, $help:literal) => {
        key(
            (Group::Pose, $name, "X,Y,Z", $help),
            drawn(WithTheCamera).reported(&[Matrix, Trace, Clip]).but(FitsTheCamera),
            |scene| reference(scene).is_none().then(|| scene.camera.pose.$field.write()),
            |scene, value| Field::read(value).map(|read| posed(scene).pose.$field = read),
        )
    };
}

macro_rules! reference {
    ($name:literal, $shape:literal, $field:ident, $help:literal) => {
        reference!($name, $shape, $field, $help, Field::read)
    };
    ($name:literal, $shape:literal, $field:ident, $help:literal, $read:expr) => {
        key(
            (Group::Reference, $name, $shape, $help),
            LENS,
            |scene| reference(scene).map(|reference| reference.$field.write()),
            |scene, value| {
                let edited = ViewReference { $field: $read(value)?, ..reference(scene).unwrap_or_default() };
                scene.camera = Camera { lens: Lens::Reference(edited), ..Camera::default() };
                Ok(())
            },
        )
    };
}

fn reference(scene: &Scene) -> Option<ViewReference> {
    if let Lens::Reference(reference) = scene.camera.lens { Some(reference) } else { None }
}

/// Returns the camera for editing. A view-reference camera has no separate pose, so it is first converted to a
/// frustum or an orthographic box, which has one.
fn posed(scene: &mut Scene) -> &mut Camera {
    if let Some(reference) = reference(scene) {
        let form = if reference.parallel { Form::Ortho } else { Form::Frustum };
        scene.camera = scene.camera.converted(form, scene.convention);
    }
    &mut scene.camera
}

/// Every key. Settings are applied in the order of this table, whatever order they were given in, except that the
/// keys for which [`Key::comes_first`] holds go before the rest.
#[rustfmt::skip]
pub static KEYS: LazyLock<Vec<Key>> = LazyLock::new(|| vec![
    lens!("frustum", "L,R,B,T,N,F", Frustum, 6, Bounds::from_array, Bounds::to_array,
        "A perspective volume, as glFrustum takes it; F may be inf"),
    key((Group::Volume, "perspective", "FOVY,ASPECT,N,F", "A perspective volume, as gluPerspective takes it; F may be inf"),
        LENS,
        perspective, set_perspective),
    lens!("ortho", "L,R,B,T,N,F", Ortho, 6, Bounds::from_array, Bounds::to_array,
        "An orthographic volume, as glOrtho takes it"),
    lens!("intrinsics", "FX,FY,CX,CY,W,H,N,F", Pinhole, 8, Intrinsics::from_array, Intrinsics::to_array,
        "A pinhole camera, as OpenCV calibrates it"),
    key((Group::Volume, "matrix", "16 NUMBERS", "A projection matrix of your own, row by row, used as it is"),
        LENS,
        |scene| if let Lens::Matrix(matrix) = scene.camera.lens { Some(matrix.write()) } else { None },
        |scene, value| Field::read(value).map(|matrix| posed(scene).lens = Lens::Matrix(matrix))),

    pose!("eye", eye, "Where the camera is"),
    pose!("target", target, "The point that it looks at"),
    pose!("up", up, "The direction that is up in the image"),

    reference!("vrp", "X,Y,Z", vrp, "View reference point"),
    reference!("vpn", "X,Y,Z", vpn, "View plane normal"),
    reference!("vup", "X,Y,Z", vup, "View up vector"),
    reference!("prp", "U,V,N", prp, "Projection reference point"),
    reference!("window", "UMIN,UMAX,VMIN,VMAX", window, "The window on the view plane"),
    reference!("front", "F", front, "The front plane's n"),
    reference!("back", "B", back, "The back plane's n; may be -inf in perspective",
        |value| read_numbers(value, &[1]).map(|values| values[0])),
    reference!("parallel", "", parallel, "Project in parallel, along PRP minus the window's centre"),

    Key { choices: Book::choices(), ..key((Group::Convention, "book", "NAME", "The conventions of a textbook, all at once; single keys override it"),
        CONVENTION,
        |_| None,
        |scene, value| read_book(value).map(|book| {
            book.apply(&mut scene.convention, &mut scene.notation);
            scene.turn_world_to_suit();
        })) },
    field!(Convention, "convention", "NAME", convention.api, CONVENTION,
        "The shape of clip space"),
    field!(Convention, "reversed-z", "", convention.reversed_z, CONVENTION,
        "Swap the depths of near and far"),
    field!(Convention, "left-handed", "", convention.left_handed, drawn(Everywhere).reported(&[Matrix, Code, Trace, Depth, Report::Fight]).but(ReadsAnOwnMatrix),
        "The eye looks down +z"),
    field!(Convention, "left-handed-world", "", convention.left_handed_world, CONVENTION,
        "World and eye are both left-handed, as in Direct3D's look-at"),
    field!(Convention, "y-down", "", convention.y_down, drawn(Everywhere).reported(&[Matrix, Code, Trace, Depth, Report::Fight]),
        "Eye space has OpenCV's axes: y points down, and the eye looks down +z"),
    field!(Convention, "signed", "", notation.signed, drawn(InCardsAndTheTopBar).reported(&[Matrix, Trace]),
        "Write n and f in formulas as the planes' z values"),
    field!(Convention, "z-planes", "", notation.z_planes, CONVENTION,
        "Type n, f and --at as z values too, which are negative before a right-handed eye"),
    field!(Convention, "row-vectors", "", notation.row_vectors, drawn(Everywhere).reported(&[Matrix, Code, Trace]),
        "Show matrices transposed, and products in reverse order"),
    field!(Convention, "horizontal-fov", "", notation.horizontal_fov, CONVENTION.but(NeedsAFieldOfView),
        "The angle of --perspective is the horizontal one"),
    field!(Convention, "origin", "NAME", notation.origin, drawn(InCardsAndTheTopBar).reported(&[Trace]).but(InTheViewportStep),
        "The corner from which window coordinates count"),

    Key {
        choices: <super::objects::Set as Field>::choices(),
        ..key((Group::Contents, "objects", "NAME", "A built-in set of objects"),
            drawn(WithTheCamera),
            |scene| if let Source::Set(set) = scene.objects.source { Some(set.write()) } else { None },
            |scene, value| Field::read(value).map(|set| scene.objects.source = Source::Set(set)))
    },
    // This key's `set` does nothing: `Scene::patched` loads the model itself, since that means reading a file.
    key((Group::Contents, "model", "FILE", "An OBJ, glTF, GLB, STL or PLY file, in place of the objects"),
        LENS,
        |scene| scene.objects.model().map(|model| model.path.to_string_lossy().as_ref().into()),
        |_, _| Ok(())),
    key((Group::Contents, "model-camera", "NUMBER", "Use one of the model's own cameras, counted from 1"),
        LENS,
        |_| None, use_model_camera),
    field!(Contents, "model-transforms", "STEPS", objects.steps, drawn(WithTheCamera).reported(&[Matrix, Trace]).but(FitsTheCamera),
        "A model matrix for the objects and P, such as \"scale 2; rotate y 45; translate 2,0,0\""),
    field!(Contents, "point", "X,Y,Z[,W]", probe, drawn(AsThePoint).reported(&[Trace]).worked(&[SimilarTriangles, Dolly, Plane]),
        "The probe P, or none; in world space, or with --model-transforms in model space"),
    field!(Contents, "viewport", "[X,Y,]W,H", viewport, drawn(InCards).reported(&[Trace]).but(InTheViewportStep),
        "The pixels that window coordinates refer to; by default 1080 high"),

    field!(Derivation, "derivation", "NAME", projection.derivation, drawn(InCards).reported(&[Matrix, Trace]),
        "The way to the matrix; by default box, or foley for a view-reference camera"),
    field!(Derivation, "morph", "T", projection.morph, drawn(InCards),
        "0 is eye space and 1 the CVV; with the steps below, -1 is the world and 2 the window"),
    field!(Derivation, "world-steps", "", projection.world_steps, drawn(InCards).reported(&[Matrix]),
        "Begin with the steps from the world to the eye"),
    field!(Derivation, "viewport-step", "", projection.viewport_step, drawn(InCards).reported(&[Matrix]),
        "End with the viewport step"),
    field!(Derivation, "show-matrix", "NAME", projection.matrix, drawn(InCards),
        "What the matrix card shows"),
    field!(Derivation, "show-step", "", projection.show_step, drawn(InCards),
        "Show the last step, not the whole matrix, when the morph is at 1"),
    field!(Derivation, "inverse", "", projection.show_inverse, drawn(InCards).reported(&[Matrix, Code]),
        "Show the inverse of the matrix"),
    field!(Derivation, "show", "NAMES", projection.guides, drawn(InCards),
        "Guides: axes, labels, clipped, dimensions, projectors, slices, corners; or none"),
    field!(Derivation, "view-plane", "DISTANCE", projection.view_plane, drawn(InCards),
        "Show a view plane with the camera image on it"),
    field!(Derivation, "unknowns", "γ,δ,α,β", projection.unknowns, worked_on(&[Unknowns]),
        "The entries being tried on the unknowns page"),
    field!(Derivation, "aim", "NAME", projection.aim, worked_on(&[Unknowns]),
        "What they are to turn the frustum into"),
    field!(Derivation, "dolly", "FACTOR", projection.dolly, worked_on(&[Dolly]),
        "On the dolly page, how far the camera goes back or zooms in, from 0.5 to 8"),
    field!(Derivation, "dolly-change", "NAME", projection.dolly_change, worked_on(&[Dolly]),
        "Which of the two it does"),
    field!(Derivation, "mistake", "NAME", projection.mistake, on(&[Page::Mistakes]),
        "The mistake that the mistakes page makes"),

    field!(Depth, "depth-format", "BITS", depth.format, drawn(Everywhere).reported(&[Depth, Report::Fight]),
        "The depth buffer's format"),
    key((Group::Depth, "at", "D,D,…", "The distances of the depth table; by default evenly spaced"),
        on(&[Curves]).reported(&[Depth]),
        |scene| Some(scene.depth.distances.as_ref().map(|at| at.times(scene.plane_sign())).write()),
        |scene, value| Option::<Distances>::read(value).map(|at| scene.depth.distances = at.map(|at| at.times(scene.plane_sign())))),
    field!(Depth, "compare-near", "N", depth.compare_near, on(&[Curves]),
        "A second near distance for the plots"),
    field!(Depth, "linear-depth", "", depth.linear, drawn(InCards),
        "Show the depth buffer as distance"),
    field!(Depth, "singular", "", depth.singular, on(&[Buffer]),
        "On the buffer page, use the classical projection, which loses depth"),
    field!(Depth, "draw-order", "NAME", depth.draw_order, on(&[Buffer]),
        "Which objects the classical projection draws first, and so shows"),
    field!(Depth, "fight", "DISTANCE,GAP", depth.fight, on(&[Page::Fight]).reported(&[Report::Fight]),
        "Two sheets that z-fight"),
    field!(Depth, "tilt", "FRACTION", depth.tilt, worked_on(&[Interpolation]),
        "How far the interpolation page's quad leans away, from 0 to 1"),
    field!(Depth, "strips", "COUNT", depth.strips, worked_on(&[Interpolation]),
        "How many strips it is cut into each way, from 1 to 32"),
    field!(Depth, "share", "FRACTION", depth.share, worked_on(&[Interpolation]),
        "How far up its image its point is"),

    field!(Clipping, "segment", "X,Y,Z,X,Y,Z", clipping.segment, worked_on(&[Segment]).reported(&[Clip]),
        "The segment to clip, in world space"),
    field!(Clipping, "triangle", "9 NUMBERS", clipping.triangle, worked_on(&[Triangle]).reported(&[Clip]),
        "The triangle to clip, in world space"),
    field!(Clipping, "cuts", "COUNT", clipping.cuts.position, worked_on(&[Segment, Triangle]),
        "How many of the six planes have cut so far"),
    field!(Clipping, "clip-axis", "AXIS", clipping.axis, on(&[Segment, Triangle]),
        "The coordinate that is plotted against w"),
    field!(Clipping, "older-road", "", clipping.near_and_far_first, on(&[Segment, Triangle]).reported(&[Clip]),
        "Cut at near and far in 3D, then at the window in 2D"),
    field!(Clipping, "divide-first", "", clipping.divide_first, on(&[Segment, Triangle]),
        "Divide before clipping, which is wrong"),
    field!(Clipping, "negate", "", clipping.negate, worked_on(&[Segment, Triangle]).reported(&[Clip]),
        "Use the negated matrix"),
    field!(Clipping, "cull-test", "NAME", clipping.cull_test, on(&[Culling]),
        "The bounds by which objects are culled"),
    field!(Clipping, "cull", "", clipping.cull, on(&[Culling]),
        "Leave discarded objects out of the camera image"),
    field!(Clipping, "face", "NUMBER", clipping.face, on(&[Faces]),
        "The triangle that the faces page follows, from 1 to 22"),
    field!(Clipping, "face-test", "NAME", clipping.face_test, on(&[Faces]),
        "How the CPU decides that a triangle faces the eye"),
    field!(Clipping, "house", "SHIFT,TURN", clipping.house, on(&[Faces]),
        "How far that page's house is moved aside, in radii of the scene, and turned, in degrees"),
    field!(Clipping, "mirror", "", clipping.mirror, on(&[Faces]),
        "Put a mirror into its model matrix"),
    field!(Clipping, "swap-winding", "", clipping.swap_winding, on(&[Faces]),
        "Take the other winding for the front"),

    field!(Transforms, "transforms", "STEPS", transforms.steps, on(&[Stack, Homogeneous, Sums, Normals]).worked(&[Stack, Sums]),
        "Steps in the order applied, such as \"rotate 45; translate 2,0,0\""),
    field!(Transforms, "progress", "T", transforms.progress, worked_on(&[Stack]),
        "How much of the stack is applied, from 0 to 1"),
    field!(Transforms, "flat", "", transforms.flat, on(&[Volumes, SimilarTriangles, Unknowns, Dolly, Spaces, Page::Mistakes, Stack, Homogeneous, Normals, Plane]).worked(&[SimilarTriangles, Unknowns, Stack, Plane]).but(InTheProjectionTab),
        "Work in 2D with 3x3 matrices, here and in the Projection and Projectors tabs"),
    field!(Transforms, "opposite-order", "", transforms.opposite_order, on(&[Stack]),
        "Show a ghost for the opposite order"),
    field!(Transforms, "homogeneous", "X,Y,W", transforms.homogeneous, on(&[Homogeneous]),
        "A point of the plane, in homogeneous coordinates"),
    field!(Transforms, "corners", "X,Y,X,Y,X,Y", transforms.points, worked_on(&[Sums]),
        "The points A, B and C of the sums page"),
    field!(Transforms, "weights", "A,B,C", transforms.weights, worked_on(&[Sums]),
        "Their weights"),
    field!(Transforms, "instances", "12 NUMBERS", transforms.instances, on(&[Instances]),
        "X, Z, turn and size for each of three instances"),
    field!(Transforms, "instance", "NUMBER", transforms.instance, on(&[Instances]),
        "The instance whose matrices are shown, from 1 to 3"),

    field!(Projectors, "viewpoint", "X,Y,Z[,W]", projectors.viewpoint, worked_on(&[Plane]),
        "The centre of projection; W = 0 is a direction"),
    key((Group::Projectors, "plane", "A,B,C,D", "The plane Ax + By + Cz + D = 0"),
        worked_on(&[Plane]),
        |scene| Some(scene.projectors.plane.write()),
        |scene, value| <[f64; 4]>::read(value).map(|plane| scene.projectors.plane = plane.into())),
    field!(Projectors, "object-at", "X,Y,Z", projectors.object_at, worked_on(&[Plane]),
        "Where the projected house stands"),
    field!(Projectors, "lambda", "FACTOR", projectors.lambda, worked_on(&[Plane]),
        "A factor on the whole matrix"),
    field!(Projectors, "recede", "T", projectors.recede, worked_on(&[Plane]),
        "Takes the viewpoint away: 0 leaves it, 1 is infinity"),
    field!(Projectors, "turn", "YAW,PITCH", projectors.turn_deg, on(&[Vanishing]),
        "How the box on the vanishing page is turned"),
    field!(Projectors, "ray", "X,Y", projectors.ray, on(&[Rays]),
        "The ray's pixel, as fractions of the image from its top left"),

    Key {
        choices: Topic::choices(),
        ..key((Group::Screen, "topic", "NAME", "The tab"),
            drawn(AsThePage).reported(&[Matrix, Trace, Clip]),
            |scene| Some(scene.page.topic().write()),
            |scene, value| Topic::read(value).map(|topic| scene.page = topic.pages()[0]))
    },
    field!(Screen, "page", "NAME", page, drawn(AsThePage).reported(&[Matrix, Trace, Clip]),
        "The page within a tab"),
    field!(Screen, "theme", "NAME", screen.theme, drawn(Everywhere),
        "The colours"),
    field!(Screen, "panes", "NAMES", screen.panes, drawn(InTheLayout),
        "Only these cards: frustum, cvv, camera, depth, picture, detail, timeline, matrix, probe, numbers, working"),
    field!(Screen, "enlarge", "NAME", screen.enlarged, drawn(InTheLayout),
        "One card that fills the window"),
    field!(Screen, "sliders", "NAMES", screen.sliders, drawn(InTheControls),
        "The controls that stay when presenting, by name"),
    field!(Screen, "working", "", screen.working, drawn(InTheLayout),
        "Open the working card, on the pages that have one"),
    field!(Screen, "lines", "COUNT", screen.lines, drawn(InTheLayout),
        "How many lines of the working show; by default all but a puzzle's answer"),
    field!(Screen, "world-space", "", screen.world_space, drawn(InCards),
        "Show the frustum in world space, with the camera as an object"),
    field!(Screen, "whole-volume", "", screen.whole_volume, drawn(InCards),
        "Draw a long volume whole and to scale, not broken off beyond the objects"),
    field!(Screen, "frustum-view", "VIEW", screen.frustum_view, drawn(InCards),
        "3d, side, top, front, or YAW,PITCH[,ZOOM[,PANX,PANY]]"),
    field!(Screen, "cvv-view", "VIEW", screen.cvv_view, drawn(InCards),
        "The same for the CVV pane"),
    field!(Screen, "picture-view", "VIEW", screen.picture_view, drawn(InTheLayout),
        "The same for the page's own picture"),
]);

/// Students know some books by another name.
pub fn read_book(value: &Value) -> Result<Book, String> {
    match value.as_str().map(str::to_lowercase).as_deref() {
        Some("games101" | "marschner") => Ok(Book::Shirley),
        Some("luna" | "d3d" | "directx") => Ok(Book::Direct3d),
        _ => Book::read(value),
    }
}

fn use_model_camera(scene: &mut Scene, value: &Value) -> Result<(), String> {
    let number = f64::read(value)?;
    if scene.objects.model().is_some_and(|model| model.is_missing) {
        return Ok(());
    }
    let cameras = scene.objects.model().map_or(&[][..], |model| &model.cameras);
    let found = (1..).zip(cameras).find(|(index, _)| f64::from(*index) == number);
    scene.camera = found.ok_or(format!("there is no camera {number}: the model has {}", cameras.len()))?.1.1;
    Ok(())
}
