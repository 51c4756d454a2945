//! `capture`, as a course's CI would use it.

mod common;

use common::{Folder, decode_png};

/// macOS has no software adapter.
const SMALL: &str = if cfg!(target_os = "macos") { "--size 333x217" } else { "--size 333x217 --software" };

#[test]
fn every_view_is_captured_at_an_odd_size_on_both_back_ends() {
    let folder = Folder::new();
    let back_ends: &[_] =
        if cfg!(target_os = "linux") { &["vulkan", "gl"] } else { &["vulkan,metal,dx12,gl"] };
    for (back_end, view) in back_ends
        .iter()
        .flat_map(|it| ["screen", "volumes", "frustum", "cvv", "camera", "depth"].map(|view| (it, view)))
    {
        let output = folder
            .command(&format!("capture -o - --size 333x217 --view {view}"))
            .env("WGPU_BACKEND", back_end)
            .output()
            .unwrap();
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{view} on {back_end}: {:?}",
            String::from_utf8_lossy(&output.stderr)
        );
        let (info, pixels) = decode_png(&output.stdout);
        assert_eq!(
            (info.width, info.height, info.bit_depth == png::BitDepth::Sixteen),
            (333, 217, view == "depth")
        );
        let spire = pixels.chunks(4).filter(|pixel| {
            view != "depth" && pixel[2] > pixel[0].saturating_add(20) && pixel[0] > pixel[1].saturating_add(6)
        });
        assert!(
            if view == "depth" { pixels.iter().any(|&byte| byte < 128) } else { spire.count() > 20 },
            "{view}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_reference_from_a_real_gpu_is_matched_in_software() {
    let folder = Folder::new();
    folder.write_model("torus.obj");
    let figures = "capture default torus.obj house-two-point --size 1280x720";
    let mut on_gpu = folder.command(&format!("{figures} -o laptop"));
    assert!(on_gpu.env("WGPU_BACKEND", "gl").env("force_gl_renderer", "MockGPU").status().unwrap().success());
    folder.run(&format!("{figures} --software -o ci --reference laptop"));
}

#[test]
fn transparent_is_clear_where_nothing_is_drawn_and_the_camera_is_letterboxed() {
    let folder = Folder::new();
    for view in ["camera", "volumes", "screen"] {
        let (_, pixels) =
            decode_png(&folder.run(&format!("capture -o - {SMALL} --view {view} --transparent")));
        let with_alpha = |alpha| pixels.chunks(4).filter(|pixel| pixel[3] == alpha).count();
        assert!(with_alpha(0) > 333 * 217 / 2 && with_alpha(255) > 300, "{view}");
    }
    // The image is 4:3, so 50 columns on either side are bars.
    let (_, pixels) = decode_png(&folder.run("capture -o - --size 500x300 --view camera"));
    let is_bar = |x: usize| pixels[4 * x..4 * x + 4] == [255; 4];
    assert!((0..500).all(|x| is_bar(x) != (50..450).contains(&x)));
}

#[test]
fn the_same_input_gives_the_same_bytes_alone_in_a_batch_and_from_its_own_figure() {
    let folder = Folder::new();
    folder.write("model.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    folder.run(&format!("capture depth-precision z-fighting model.obj house-cabinet -o all {SMALL}"));
    for (file, name) in
        [("z-fighting", "z-fighting"), ("model.obj", "model"), ("house-cabinet", "house-cabinet")]
    {
        let alone = folder.run(&format!("capture {file} -o - {SMALL}"));
        assert!(alone == folder.read(&format!("all/{name}.png")), "{name}");
        assert!(alone == folder.run(&format!("capture all/{name}.png -o - {SMALL}")), "{name}");
    }
}

#[test]
fn a_models_lines_and_points_are_drawn_even_if_white() {
    let folder = Folder::new();
    for elements in ["", "l 1 2"] {
        folder.write("wire.obj", &format!("v 0 0 0 1 1 1\nv 1 1 0 1 1 1\n{elements}"));
        let (_, pixels) = decode_png(&folder.run("capture wire.obj --view camera --size 800x600 -o -"));
        assert!(pixels.chunks(4).filter(|pixel| pixel[2] < 200).count() > 30, "{elements}");
    }
}

#[test]
fn one_bad_file_does_not_stop_the_rest_and_names_stay_in_the_folder() {
    let folder = Folder::new();
    folder.write("bad.toml", "nonsense");
    folder.write("week.toml", "[[step]]\ntitle = '../../Über: ALL/..'\n[[step]]\n");
    std::fs::create_dir(folder.path("other")).unwrap();
    folder.write("other/Default.toml", "version = 1");
    folder.fails(
        &format!("capture default bad.toml week.toml other/Default.toml -o out {SMALL}"),
        2,
        "bad.toml, line 1",
    );
    assert_eq!(folder.list("out"), ["Default-2.png", "default.png", "week-01-über-all.png", "week-02.png"]);
}

#[test]
fn a_mistyped_slider_is_warned_of_for_its_own_step_only() {
    let folder = Folder::new();
    folder.write("week.toml", "[[step]]\nsliders = ['neer']\n[[step]]\nsliders = []");
    let output = folder.command(&format!("capture week.toml -o out {SMALL}")).output().unwrap();
    let told = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success() && told.lines().count() == 1 && told.contains("`neer`"), "{told}");
}

#[test]
fn a_reference_is_matched_or_a_difference_is_written() {
    let folder = Folder::new();
    folder.run(&format!("capture default off-axis -o good {SMALL}"));
    folder.run(&format!("capture default off-axis -o new --reference good {SMALL}"));
    let changed = format!("capture -o a.png --morph 0.5 --reference good/default.png {SMALL}");
    folder.fails(&changed, 1, "pixels differ");
    assert!(decode_png(&folder.read("a.diff.png")).1.chunks(4).any(|pixel| pixel == [220, 0, 0, 255]));
    folder.run(&format!("{changed} --max-differing 50000"));
    folder.run(&format!("{changed} --tolerance 255"));
    assert!(!folder.path("a.diff.png").exists());
    folder.fails(
        &format!("capture default orthographic -o new --reference good {SMALL}"),
        1,
        "orthographic.png is missing",
    );
    folder.fails("capture -o a.png --size 9x9 --reference good/default.png", 1, "is 333x217");
    folder.fails(&format!("capture -o a.png --reference a.png {SMALL}"), 2, "its own reference");
}

#[test]
fn an_animation_is_a_looping_gif_that_ends_on_the_still_or_numbered_frames() {
    let folder = Folder::new();
    let animate = format!("capture --animate --frames 3 --view cvv {SMALL}");
    let bytes = folder.run(&format!("{animate} -o -"));
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let mut decoder = options.read_info(&bytes[..]).unwrap();
    let mut canvas = vec![0; 333 * 217 * 4];
    let mut frames = 0;
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        for (old, new) in canvas.chunks_mut(4).zip(frame.buffer.chunks(4)).filter(|(_, new)| new[3] > 0) {
            old.copy_from_slice(new);
        }
        frames += 1;
    }
    assert_eq!((frames, decoder.repeat()), (1 + 3 * 3, gif::Repeat::Infinite));
    let still = decode_png(&folder.run(&format!("capture --view cvv -o - {SMALL}"))).1;
    assert!(canvas.iter().zip(&still).filter(|(a, b)| a.abs_diff(**b) > 24).count() < 100);

    folder.run(&format!("{animate} -o frames"));
    let names = folder.list("frames");
    assert!(
        names[0] == "default-00001.png"
            && decode_png(&folder.read(&format!("frames/{}", names[names.len() - 1]))).1 == still
    );
}
