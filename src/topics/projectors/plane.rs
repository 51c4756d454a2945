//! Projection from any viewpoint v onto any plane π, by the matrix M = vπᵀ − (π·v)I. The timeline moves the viewpoint
//! off to infinity, where the projection becomes parallel.

use glam::{DMat4, DVec3, DVec4};

use crate::derivation::workings;
use crate::geometry::hull::SQUARE;
use crate::geometry::{Error, divide, projector};
use crate::model::shapes;
use crate::render::pane::Keep;
use crate::scene::Scene;
use crate::scene::layout::Card;
use crate::scene::objects::{Object, SPIRE, YELLOW};
use crate::scene::observer::Observer;
use crate::text::{short, typeset};
use crate::topics::card_ui::{CardUi, Navigation, UiState};
use crate::topics::cards::camera_image;
use crate::topics::cards::probe;
use crate::topics::contents::Contents;
use crate::topics::page::{Bottom, PageDescription, PageLayout, Reasoning, Timeline};
use crate::ui::block::Block;
use crate::ui::controls::{Control, Controls};
use crate::ui::diagram::{Diagram, Pen};
use crate::ui::handle::{Freedom, Handle};
use crate::ui::slider::Scale;
use crate::ui::theme::with_alpha;
use crate::ui::viewport::Viewport;

pub const PAGE: PageDescription = PageDescription {
    title: "Onto any plane",
    summary: "One formula projects from any viewpoint onto any plane.",
    cards: &[(Card::Picture, "The viewpoint and the plane", picture), (Card::Matrix, "Matrix", matrix)],
    layout: |_| {
        PageLayout::rows(&[(Card::Picture, 1.0)], &[(Card::Matrix, 1.0)])
            .with_bottom(Bottom::Column(0.3))
            .with_shapes(&[(Card::Picture, 1.5)])
    },
    controls,
    presenting: |_| vec!["to ∞", "λ"],
    timeline: Some(RECEDING),
    working: Some(reasoning),
    camera_draws: camera_image::objects,
};

const RECEDING: Timeline = Timeline {
    stops: |_| vec!["At home".into(), "At infinity".into()],
    position: |scene| scene.projectors.recede,
    seek: |scene, position| scene.projectors.recede = position,
    still_cards: &[],
};

struct Preset {
    viewpoint: [f64; 4],
    plane: [f64; 4],
    object_at: [f64; 3],
    lambda: f64,
}

#[rustfmt::skip]
const PRESETS: [(&str, Preset); 6] = [
    ("Onto a wall, ending oblique", Preset { viewpoint: [-4.0, 0.5, 0.5, 1.0], plane: [1.0, 0.0, 0.0, -3.0], object_at: [-0.5, 0.0, 0.0], lambda: 1.0 }),
    ("Onto a wall, ending orthographic", Preset { viewpoint: [-4.0, 0.0, 0.0, 1.0], plane: [1.0, 0.0, 0.0, -3.0], object_at: [-0.5, 0.0, 0.0], lambda: 1.0 }),
    ("Centre (0, 0, −d), plane z = 0", Preset { viewpoint: [0.0, 0.0, -4.0, 1.0], plane: [0.0, 0.0, 1.0, 0.0], object_at: [0.3, 0.3, 3.0], lambda: 0.25 }),
    ("Centre (0, 0, 0), plane z = d", Preset { viewpoint: [0.0, 0.0, 0.0, 1.0], plane: [0.0, 0.0, 1.0, -4.0], object_at: [0.3, 0.3, 7.0], lambda: 0.25 }),
    ("A shadow on the floor", Preset { viewpoint: [-2.0, 4.5, 1.0, 1.0], plane: [0.0, 1.0, 0.0, 1.0], object_at: [0.0, 0.4, 0.0], lambda: 1.0 }),
    ("A slanted plane", Preset { viewpoint: [2.0, -1.0, 1.0, 1.0], plane: [-1.0, 3.0, 2.0, -4.0], object_at: [0.5, 3.0, 2.5], lambda: 1.0 }),
];

/// The viewpoint, the plane and the matrix, with z left out in 2D.
pub fn setting(scene: &Scene) -> Result<(DVec4, DVec4, DMat4), Error> {
    let keep = DVec4::new(1.0, 1.0, if scene.transforms.flat { 0.0 } else { 1.0 }, 1.0);
    let viewpoint = projector::receded(scene.projectors.viewpoint, scene.projectors.recede) * keep;
    let plane = scene.projectors.plane * keep;
    projector::check(viewpoint, plane, scene.projectors.lambda)?;
    Ok((viewpoint, plane, projector::onto_plane(viewpoint, plane) * scene.projectors.lambda))
}

/// The point whose projection is worked out. It is the probe, if the user has moved that from its default place on the
/// village's spire, and otherwise the tip of the house's gable.
fn point(scene: &Scene, plane: DVec4) -> DVec3 {
    let own =
        scene.probe.filter(|&probe| probe != SPIRE.extend(1.0)).and(scene.probe_in_world()).and_then(divide);
    let tip = shapes::GABLE.into_iter().max_by(|a, b| a.y.total_cmp(&b.y)).unwrap_or_default();
    let point = own.unwrap_or_else(|| world_from_house(scene, plane).transform_point3(tip.extend(1.0)));
    if scene.transforms.flat { point.with_z(0.0) } else { point }
}

fn reasoning(scene: &Scene) -> Reasoning {
    let (viewpoint, plane, _) = setting(scene).map_err(|error| error.to_string())?;
    probe::require_a_point(scene)?;
    let never = "The projector of p is parallel to the plane, and never meets it.";
    workings::projector::working(point(scene, plane), viewpoint, plane, scene.transforms.flat)
        .ok_or(never.into())
}

/// The house turns its gable to the plane, so that its image is a house too.
fn world_from_house(scene: &Scene, plane: DVec4) -> DMat4 {
    let (at, flat) = (scene.projectors.object_at, scene.transforms.flat);
    let is_turned = plane.truncate().normalize().x.abs() > 0.9 && !flat;
    DMat4::from_translation(if flat { at.with_z(0.0) } else { at })
        * DMat4::from_rotation_y(if is_turned { -90f64.to_radians() } else { 0.0 })
        * DMat4::from_scale(DVec3::new(1.2, 1.2, if flat { 1e-3 } else { 1.2 }))
        * DMat4::from_translation(DVec3::splat(-0.5))
}

fn controls(controls: &mut Controls, scene: &mut Scene, _: &mut UiState) {
    scene.transforms.flat = controls
        .segmented(
            Control::new("dimension", "Projects onto a plane in space, or onto a line in a plane.")
                .listed_as("The choice of 3D or 2D"),
            &[(false, "Space"), (true, "Point and line")],
            Some(scene.transforms.flat),
            2,
        )
        .unwrap_or(scene.transforms.flat);
    if let Some(preset) = controls
        .menu(("Examples", "Sets the viewpoint and the plane to a case that textbooks use."), &PRESETS)
    {
        scene.projectors.viewpoint = preset.viewpoint.into();
        scene.projectors.plane = preset.plane.into();
        scene.projectors.object_at = preset.object_at.into();
        scene.projectors.lambda = preset.lambda;
        scene.projectors.recede = 0.0;
        scene.screen.picture_view = None;
        scene.transforms.flat &= scene.projectors.plane.z == 0.0;
    }
    controls.slider(
        Control::new(
            "to ∞",
            "Takes the viewpoint away. At 1 it is infinitely far, and the projectors are parallel.",
        )
        .listed_as("The viewpoint, to infinity"),
        &mut scene.projectors.recede,
        Scale::linear(0.0, 1.0),
    );
    controls.slider(
        Control::new(
            "λ",
            "Multiplies the whole matrix by a number. The divide cancels it, so the image stays the same.",
        )
        .listed_as("λ, a factor on the matrix"),
        &mut scene.projectors.lambda,
        Scale::symmetric(3.0),
    );
    controls.separator();
    let shown = if scene.transforms.flat { 2 } else { 3 };
    for (label, value) in
        ["v x", "v y", "v z"].into_iter().zip(scene.projectors.viewpoint.as_mut()).take(shown)
    {
        controls.slider((label, "Moves the viewpoint v along one axis."), value, Scale::symmetric(8.0));
    }
    controls.numbers(
        ("v w", "The viewpoint's last coordinate. At 0 the viewpoint is a direction."),
        &mut scene.projectors.viewpoint.as_mut()[3..],
        controls.colours.ink,
    );
    controls.separator();
    let colour = controls.colours.other;
    for (label, value) in ["π a", "π b", "π c"].into_iter().zip(scene.projectors.plane.as_mut()).take(shown)
    {
        let does = "Turns the plane. It is ax + by + cz + d = 0, so (a, b, c) is its normal.";
        controls.slider((label, does), value, Scale::symmetric(3.0).coloured(colour));
    }
    controls.slider(
        ("π d", "Moves the plane along its normal. The plane is ax + by + cz + d = 0."),
        &mut scene.projectors.plane.w,
        Scale::symmetric(8.0).coloured(colour),
    );
    controls.separator();
    controls.numbers(
        ("house", "Where the house stands."),
        &mut scene.projectors.object_at.as_mut()[..shown],
        controls.colours.ink,
    );
}

fn picture(card: &mut CardUi) {
    let scene = card.scene.clone();
    let colours = card.colours;
    let flat = card.scene.transforms.flat;
    let (viewpoint, plane, matrix) = match setting(&scene) {
        Ok(setting) => setting,
        Err(error) => return card.error("Projectors", error),
    };
    let normal = plane.truncate().normalize();
    let place = world_from_house(&scene, plane);
    let at = place.transform_point3(DVec3::splat(0.5));
    let house =
        Object { mesh: shapes::HOUSE.clone(), world_from_model: place, tint: YELLOW, is_y_down: false };
    let edges = shapes::prism_edges(&shapes::GABLE).into_iter().filter(|[a, b]| !flat || a.z + b.z == 2.0);
    let edges: Vec<[DVec3; 2]> = edges.map(|edge| edge.map(|end| place.transform_point3(end))).collect();
    let corners = shapes::GABLE.map(|corner| place.transform_point3(corner.extend(1.0)));

    let mut diagram = Diagram::default();
    diagram.is_left_handed = scene.convention.left_handed_world && !flat;
    let draw = diagram.object(&house, Keep::All);
    if flat {
        draw.light = None;
    }
    for edge in edges.iter() {
        diagram.outline(edge, Pen::new(colours.ink, 1.6));
    }
    // The diagram is framed for the viewpoint's starting position, so that it holds still as the viewpoint recedes.
    let home = divide(scene.projectors.viewpoint * DVec4::new(1.0, 1.0, if flat { 0.0 } else { 1.0 }, 1.0));
    diagram.frame(house.corners().into_iter().chain(home).chain([projector::foot(at, plane)]));

    // The image is the same mesh under M. M and −M are one map, but the GPU keeps only w > 0, so both are drawn.
    for signed in [matrix, -matrix] {
        diagram.space(signed / signed.abs().to_cols_array().into_iter().fold(0.0, f64::max));
        diagram.silhouette(&house, with_alpha(colours.good.lerp_to_gamma(colours.card, 0.6), 1.0));
        for edge in edges.iter() {
            diagram.outline(edge, Pen::new(colours.good, if flat { 7.0 } else { 2.6 }));
        }
    }
    diagram.space(DMat4::IDENTITY);
    let images: Vec<DVec3> =
        edges.iter().flatten().filter_map(|end| divide(matrix * end.extend(1.0))).collect();
    for corner in corners {
        let pen = Pen::new(colours.probe, 1.6).faded(0.75);
        diagram.line(viewpoint * viewpoint.w.signum(), corner, pen);
        if let Some(image) = divide(matrix * corner.extend(1.0)) {
            diagram.line(corner, image, pen);
        }
    }

    let (min, max) = diagram.extent();
    let reach = min.distance(max);
    let centre = projector::foot(
        divide(matrix * at.extend(1.0)).map_or(at, |image| at + (image - at).clamp_length_max(2.0 * reach)),
        plane,
    );
    let half = images.iter().map(|image| image.distance(centre)).fold(2.0, f64::max).min(1.5 * reach);
    let across = if normal.y.abs() > 0.9 && !flat {
        DVec3::X
    } else {
        if flat { DVec3::Z } else { DVec3::Y }.cross(normal)
    };
    let across = across.reject_from(normal).normalize_or(DVec3::X);
    let patch = SQUARE.map(|corner| {
        centre + (across * corner.x + normal.cross(across) * if flat { 0.0 } else { corner.y }) * half
    });
    diagram.face(&patch, colours.other, 0.08);
    diagram.outline(&patch, Pen::new(colours.other, 2.4));
    diagram.frame(patch);
    diagram
        .label(&[patch[2], patch[3], patch[1]], if flat { "line π" } else { "plane π" }, colours.other)
        .bold();
    if let Some(place) = divide(viewpoint) {
        diagram.named_dot(place, "v", colours.probe).bold().side(-1.0, 0.5);
    }

    let p = point(&scene, plane);
    diagram.frame_within(1.0, [p]);
    diagram.named_dot(p, "p", colours.probe).bold();
    if let Some(image) = divide(matrix * p.extend(1.0)) {
        let pen = Pen::new(
            colours.probe,
            if card.state.speaks_of(workings::projector::PROJECTOR) { 5.5 } else { 3.2 },
        );
        diagram.line(viewpoint * viewpoint.w.signum(), p, pen);
        diagram.line(p, image, pen);
        let t = typeset(&short(projector::parameter(p, viewpoint, plane)));
        diagram.named_dot(image, scene.notation.words(&format!("Mp, at t = {t}")), colours.probe).bold();
        diagram.frame_within(0.8, [image]);
    }
    for (axis, name) in DVec3::AXES.into_iter().zip(["x", "y", "z"]).take(if flat { 2 } else { 3 }) {
        diagram.named_arrow(DVec3::ZERO, axis * 0.25 * reach, name, Pen::new(colours.faint, 1.6)).optional();
        diagram.frame_within(1.0, [axis * 0.25 * reach]);
    }

    let navigation = match normal.abs().max_position() {
        _ if flat => Navigation::Flat,
        0 => Navigation::Orbit(Observer::at(-32.0, 14.0)),
        1 => Navigation::Orbit(Observer::at(25.0, 28.0)),
        _ => Navigation::Orbit(Observer::at(-122.0, 14.0)),
    };
    let shown = card.diagram(("Projectors", projector::kind(viewpoint, plane)), diagram, navigation);
    handles(card, shown.viewport, viewpoint, plane, &patch);
}

fn handles(card: &mut CardUi, viewport: Viewport, viewpoint: DVec4, plane: DVec4, patch: &[DVec3; 4]) {
    let colours = card.colours;
    let freedom = if card.scene.transforms.flat { Freedom::Across(DVec3::Z) } else { Freedom::Free };
    // In 2D, z is out of sight and stays as it is.
    let in_sight = if card.scene.transforms.flat { DVec3::new(1.0, 1.0, 0.0) } else { DVec3::ONE };
    if let Some(place) = divide(viewpoint)
        && let Some(drag) = card.drag(
            viewport,
            Handle::new("viewpoint", place, freedom, colours.probe).lighting(&["v x", "v y", "v z"]),
        )
    {
        let own = &mut card.scene.projectors.viewpoint;
        let moved = own.truncate() * (1.0 - in_sight) + drag.rounded() * in_sight * viewpoint.w;
        *own = moved.extend(own.w);
    }
    let handle = Handle::new("the point p", point(card.scene, plane), freedom, colours.probe);
    if let Some(drag) = card.drag(viewport, handle) {
        card.scene.move_probe(drag.rounded().extend(1.0));
    }
    let at = card.scene.projectors.object_at;
    if let Some(drag) = card
        .drag(viewport, Handle::new("the house", at * in_sight, freedom, colours.ink).lighting(&["house"]))
    {
        card.scene.projectors.object_at = at * (1.0 - in_sight) + drag.rounded() * in_sight;
    }
    let normal = plane.truncate();
    let handle = Handle::new("the plane", patch[0].midpoint(patch[2]), Freedom::Along(normal), colours.other);
    if let Some(drag) = card.drag(viewport, handle.with_outline(patch).lighting(&["π d"])) {
        card.scene.projectors.plane.w = drag.round(-normal.dot(drag.to));
    }
}

fn matrix(card: &mut CardUi) {
    let scene = &*card.scene;
    let colours = card.colours;
    let title = if scene.notation.row_vectors {
        "M = λ (πᵀ v − (π · v) I)"
    } else {
        "M = λ (v πᵀ − (π · v) I)"
    };
    let Ok((viewpoint, plane, matrix)) = setting(scene) else {
        return card.error(title, "There is no projection.");
    };
    let style = card.style(scene.transforms.flat);
    let lambda = typeset(&format!("λ = {}", short(scene.projectors.lambda)));
    let product = typeset(&format!("π · v = {}", short(plane.dot(viewpoint))));
    let given = [(style.vector(viewpoint, colours.probe), "v"), (style.vector(plane, colours.other), "π")];
    let middle = Block::column(0.5, [lambda, product].map(|line| Block::text(line, colours.ink)));
    let p = point(scene, plane).extend(1.0);
    let textbook = workings::projector::textbook(viewpoint, plane);
    let image = [
        (style.vector(p, colours.probe), "p"),
        (style.sign("→"), ""),
        (style.vector(matrix * p, colours.ink), "Mp"),
    ];
    let divided = divide(matrix * p)
        .map(|image| [(style.sign("∼"), ""), (style.vector(image.extend(1.0), colours.probe), "divided")]);
    let in_symbols =
        textbook.as_ref().map(|it| [(style.sign("∼"), ""), (style.block(style.format.symbols(it)), "")]);
    let parts = [
        Block::row(1.2, [style.equation(given), middle]),
        style.equation(
            [(style.changed_numbers(matrix, card.changed(|scene| Some(setting(scene).ok()?.2))), "M")]
                .into_iter()
                .chain(in_symbols.into_iter().flatten()),
        ),
        style.equation(image.into_iter().chain(divided.into_iter().flatten())),
    ];
    // The abridged shapes, for a card with little height, leave out v and π, which the sliders show anyway.
    let block = if scene.notation.row_vectors {
        let rows = [
            (viewpoint, "v", colours.probe),
            (plane, "π", colours.other),
            (p, "p", colours.probe),
            (matrix * p, "pM", colours.ink),
        ];
        let divided = divide(matrix * p).map(|image| (image.extend(1.0), "divided", colours.probe));
        let row = |(vector, name, colour): (DVec4, &str, _)| {
            vec![Block::text(name, colours.soft), style.vector(vector, colour)]
        };
        let [_, own, _] = parts;
        let both = [own, Block::table(rows.into_iter().chain(divided).map(row))];
        Contents::row_or_column(1.5, &both)
    } else {
        Contents::row_or_column(1.5, &parts)
            .or_abridged([Block::row(1.5, parts[1..].to_vec()), Block::column(0.6, parts[1..].to_vec())])
    };
    let note = match textbook {
        Some(it) => {
            let what = if plane.w == 0.0 { "the centre is at z = −d" } else { "the plane is z = d" };
            format!("{what}, with d = {}", typeset(&short(it.symbols.value("d"))))
        }
        None if viewpoint.w != 0.0 => "λ changes M, and not the image".into(),
        None => "v has w = 0: no divide by depth".into(),
    };
    card.text((title, note.as_str()), block);
}
