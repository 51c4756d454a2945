//! The matrix card: the whole projection, or in mid-morph the current step and the product so far.

use glam::DMat4;

use crate::geometry::derivation::product;
use crate::geometry::formula::Symbolic;
use crate::geometry::{Convention, closed_form, inverse};
use crate::scene::Scene;
use crate::scene::pasted::snippet::{self, Language};
use crate::text::Named;
use crate::topics::camera_controls::lit_symbols;
use crate::topics::card_ui::CardUi;
use crate::ui::matrix::MatrixStyle;
use crate::ui::typeset::Block;

pub fn show(card: &mut CardUi) {
    let scene = &*card.scene;
    let colours = card.colours;
    let view = scene.view();
    let pipeline = scene.pipeline();
    let position = pipeline.position(scene.projection.morph);
    let lit = &lit_symbols(card.state, &scene.camera.lens);
    let style = MatrixStyle { lit, row_height: 2.55, ..MatrixStyle::new(colours, false) };

    let (title, shown, block);
    if pipeline.morph(position) == 1.0 && !scene.projection.show_step {
        let symbolic = closed_form::projection(&scene.camera, &view, &scene.symbols());
        let equation = Block::row(
            0.6,
            equation(
                MatrixStyle { decimals: 3, ..style },
                view.clip_from_eye,
                symbolic.as_ref(),
                scene.projection.show_inverse,
            ),
        );
        let call = snippet::opengl_call(&scene.camera, &view, 4).map(|call| {
            // In another convention the call gives the same volume, but not the same matrix.
            let lead =
                (view.convention != Convention::OPENGL).then(|| Block::text("the volume of", colours.soft));
            Block::row(0.5, lead.into_iter().chain([Block::digits(&call, colours.soft)]))
        });
        title = "Projection matrix".into();
        shown = view.clip_from_eye;
        block = Block::column(0.4, [equation].into_iter().chain(call));
    } else {
        // Before the first step there is nothing to show but what comes next.
        let done = position.ceil() as usize;
        let index = done.max(1) - 1;
        let step = &pipeline.steps[index];
        let first = if index < pipeline.before { 0 } else { pipeline.before };
        let so_far = product(&pipeline.steps[first..done.max(first)]);
        let parts = equation(style, step.matrix, step.symbolic.as_ref(), scene.projection.show_inverse);
        let so_far = [
            Block::column(0.0, ["product", "so far"].map(|word| Block::text(word, colours.soft))),
            style.numbers(so_far, None),
        ];
        let says = Block::paragraph(&step.says, colours.ink);
        block = if card.rect.aspect_ratio() < 1.8 {
            Block::column(0.7, [Block::row(0.45, parts), says, Block::row(0.45, so_far)])
        } else {
            Block::column(0.4, [Block::row(0.45, parts.into_iter().chain(so_far)), says])
        };
        title = format!("{}: {}", if done == 0 { "Next".into() } else { format!("Step {done}") }, step.name);
        shown = step.matrix;
    }
    let at_the_end = pipeline.morph(position) == 1.0;
    let body = card.body((title.as_str(), ""), |ui, scene| {
        ui.menu_button("Copy ▾", |ui| copy_menu(ui, scene, shown));
        ui.toggle_value(&mut scene.projection.show_inverse, "Inverse");
        if at_the_end {
            ui.toggle_value(&mut scene.projection.show_step, "Last step");
        }
    });
    block.fit(card.ui, body);
}

/// Symbols, an equals sign, and numbers.
pub fn equation(
    style: MatrixStyle,
    matrix: DMat4,
    symbolic: Option<&Symbolic>,
    inverted: bool,
) -> Vec<Block> {
    let left = symbolic.map(|symbolic| style.symbols(symbolic));
    if !inverted {
        return left
            .into_iter()
            .flat_map(|left| [left, style.sign("=")])
            .chain([style.numbers(matrix, symbolic)])
            .collect();
    }
    let power = Block::Script(style.sign("−1").into(), -2.2 * style.row_height);
    let left = Block::row(0.15, [left.unwrap_or(style.numbers(matrix, None)), power]);
    match inverse(matrix) {
        Some(inverse) => vec![left, style.sign("="), style.numbers(inverse, None)],
        None => vec![left, Block::text("does not exist", style.colours.bad)],
    }
}

fn copy_menu(ui: &mut egui::Ui, scene: &Scene, shown: DMat4) {
    let shown = if scene.projection.show_inverse { inverse(shown).unwrap_or(shown) } else { shown };
    let view = scene.view();
    let matrices = Language::ALL.iter().map(|&language| {
        (format!("This matrix for {}", language.label()), Some(snippet::matrix(shown, language)))
    });
    let calls = Language::ALL.iter().map(|&language| {
        (format!("The call for {}", language.label()), snippet::call(&scene.camera, &view, language))
    });
    let classic = ("The call for OpenGL".to_string(), snippet::opengl_call(&scene.camera, &view, 9));
    for (name, text) in matrices.chain(calls).chain([classic]) {
        if let Some(text) = text
            && ui.button(name).clicked()
        {
            ui.ctx().copy_text(text);
        }
    }
}
