//! Nathan Reed's comparison of depth mappings, for the current near and far.

use egui::{Align2, Rect, pos2, vec2};

use crate::geometry::Convention;
use crate::geometry::depth::{DepthFormat, collisions};
use crate::scene::Scene;
use crate::text::{Named, short};
use crate::topics::desk::{Desk, Slot};
use crate::ui::card::{self, line_of_text};
use crate::ui::controls::Controls;
use crate::ui::theme::{Face, TEXT, TITLE};
use crate::ui::typeset::Block;

const MAPPINGS: [(&str, Convention, DepthFormat); 7] = [
    ("standard", Convention::WGPU, DepthFormat::Fixed16),
    ("standard", Convention::WGPU, DepthFormat::Fixed24),
    ("standard", Convention::WGPU, DepthFormat::Float32),
    ("reversed", Convention::WGPU.with_reversed_z(), DepthFormat::Fixed16),
    ("reversed", Convention::WGPU.with_reversed_z(), DepthFormat::Fixed24),
    ("reversed", Convention::WGPU.with_reversed_z(), DepthFormat::Float32),
    ("reversed via −1…1", Convention::OPENGL.with_reversed_z(), DepthFormat::Float32),
];

pub fn controls(controls: &mut Controls, scene: &mut Scene) {
    controls.note("10,001 evenly spaced distances go through each mapping in f32, as in Nathan Reed's “Depth Precision Visualized”.");
    if controls.button("Use his 0.1 to 10,000") {
        super::set_planes(scene, 0.1, 1e4);
    }
}

pub fn chart(desk: &mut Desk, slot: Slot) {
    const BINS: usize = 100;
    let (volume, colours) = (desk.scene.rig().volume, desk.colours);
    let mut body = desk.body(
        slot,
        ("Depth mappings", "how often neighbouring distances get the same stored depth"),
        |_, _| (),
    );
    let axis = card::take_bottom(&mut body, 30.0);
    let strip_x = body.left() + (body.width() * 0.3).min(400.0)..=body.right() - 130.0;
    let mut all_clear = true;
    for (index, (name, convention, format)) in MAPPINGS.into_iter().enumerate() {
        let height = body.height() / MAPPINGS.len() as f32;
        let row = card::inset(
            Rect::from_min_size(body.min + vec2(0.0, height * index as f32), vec2(body.width(), height)),
            vec2(0.0, height * 0.2),
        );
        let strip = Rect::from_x_y_ranges(strip_x.clone(), row.y_range());
        line_of_text(
            desk.ui,
            row.with_max_x(strip.left() - 16.0),
            &format!("{name}, {}", format.label()),
            Face::Regular,
            TITLE,
            colours.ink,
        );

        let ties = collisions(&volume, convention, format);
        let share = |ties: &[bool]| ties.iter().filter(|&&tie| tie).count() as f32 / ties.len() as f32;
        let mut bars = egui::Mesh::default();
        for (bin, ties) in ties.chunks(ties.len() / BINS).enumerate() {
            let x = |bin: usize| egui::lerp(strip_x.clone(), bin as f32 / BINS as f32);
            bars.add_colored_rect(
                Rect::from_x_y_ranges(
                    x(bin)..=x(bin + 1),
                    strip.bottom() - strip.height() * share(ties)..=strip.bottom(),
                ),
                colours.bad,
            );
        }
        let painter = desk.ui.painter();
        painter.add(bars);
        painter.rect_stroke(strip, 0.0, (1.0, colours.track), egui::StrokeKind::Outside);
        let total = share(&ties);
        all_clear &= total == 0.0;
        let colour = if total > 0.0 { colours.bad } else { colours.good };
        painter.text(
            row.right_center(),
            Align2::RIGHT_CENTER,
            format!("{:.1}%", total * 100.0),
            Face::Bold.font(TITLE + 2.0),
            colour,
        );
    }
    let ends = [
        (*strip_x.start(), Align2::LEFT_CENTER, "near", volume.bounds.near, colours.near),
        (*strip_x.end(), Align2::RIGHT_CENTER, "out to", volume.finite_far(), colours.far),
    ];
    for (x, anchor, name, distance, colour) in ends {
        desk.ui.painter().text(
            pos2(x, axis.center().y),
            anchor,
            format!("{name} {}", short(distance)),
            Face::Bold.font(TEXT),
            colour,
        );
    }
    let hint = if all_clear { "no ties: try a wider range" } else { "distance" };
    Block::text(hint, colours.soft)
        .fit(desk.ui, card::inset(Rect::from_x_y_ranges(strip_x, axis.y_range()), vec2(170.0, 0.0)));
}
