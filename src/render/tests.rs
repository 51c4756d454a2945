//! The GPU's pixels against the CPU's predictions, on each software back end.

use std::sync::{LazyLock, Mutex, MutexGuard};

use fastrand::Rng;
use glam::{DMat4, DVec2, DVec3, DVec4};

use super::adapters::{self, Fallback};
use super::compositor::{Compositor, Finish};
use super::gpu::Gpu;
use super::pane::{Draw, Keep, Pane, Shading};
use super::picture::Picture;
use super::renderer::{Pass, Quality, Renderer};
use super::target::{FORMAT, Target};
use super::widgets::{Destination, Widgets};
use crate::geometry::camera::View;
use crate::geometry::clipping::in_clip_space;
use crate::geometry::depth::DepthFormat;
use crate::geometry::tests::{camera, conventions, vector, view};
use crate::geometry::{Convention, Volume};
use crate::model::mesh::{Detail, MeshBuilder};
use crate::model::texture::{Image, Material, Texture};

/// On Linux these are Vulkan's and then GL's software adapter. A missing one fails the test.
static ADAPTERS: LazyLock<Vec<wgpu::Adapter>> = LazyLock::new(|| {
    let first = |backends, software_only| {
        let found = adapters::headless(backends, software_only).into_iter().next();
        found.unwrap_or_else(|| panic!("no adapter for {backends:?}"))
    };
    if cfg!(target_os = "linux") {
        vec![first(wgpu::Backends::VULKAN, true), first(wgpu::Backends::GL, true)]
    } else {
        vec![first(wgpu::Backends::PRIMARY, false)]
    }
});

/// Their devices, for one test at a time: some drivers crash when used from several.
pub fn gpus() -> MutexGuard<'static, Vec<Gpu>> {
    static GPUS: LazyLock<Mutex<Vec<Gpu>>> =
        LazyLock::new(|| Mutex::new(ADAPTERS.iter().map(|it| Gpu::open(it).unwrap()).collect()));
    GPUS.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}

/// A device of its own, for a test that holds [`gpus`] to destroy.
pub fn spare() -> Gpu {
    Gpu::open(&ADAPTERS[0]).unwrap()
}

/// The same device, taken for a real GPU.
pub fn as_hardware(gpu: &Gpu) -> Gpu {
    let mut gpu = gpu.clone();
    gpu.info.device_type = wgpu::DeviceType::DiscreteGpu;
    gpu
}

const SIZE: [u32; 2] = [133, 97];
const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];

fn draw(
    renderer: &mut Renderer,
    view: &View,
    triangles: &[([DVec3; 3], [u8; 4])],
    depth_format: DepthFormat,
) -> Picture {
    let triangle = |(corners, colour): &([DVec3; 3], _)| {
        Draw::triangle(corners.map(|c| c.extend(1.0)), view.gpu_from_world(), *colour)
    };
    let pane = Pane {
        is_on_top: false,
        rect_px: [0, 0, SIZE[0], SIZE[1]],
        crop: glam::DMat4::IDENTITY,
        backdrop: None,
        reversed_z: view.convention.reversed_z,
        draws: triangles.iter().map(triangle).collect(),
    };
    let target = Target::offscreen(&renderer.gpu, SIZE, FORMAT);
    renderer.draw(
        &target,
        &Pass { panes: vec![pane], clear: [0; 4], depth_format, px_per_point: 1.0 },
        Quality::Exact,
    );
    target.read(&renderer.gpu).unwrap()
}

/// Checks every pixel that is more than half a pixel from an edge of the CPU's clipped polygon.
/// Returns how many are covered.
fn assert_coverage(renderer: &mut Renderer, view: &View, triangle: [DVec3; 3]) -> usize {
    let picture = draw(renderer, view, &[(triangle, RED)], DepthFormat::Fixed24);
    let window = |clip: &DVec4| {
        crate::geometry::tests::window(SIZE.map(f64::from).into())
            .window_from_ndc(view.convention)
            .transform_point3(clip.truncate() / clip.w)
            .truncate()
    };
    let clipped =
        in_clip_space(&triangle.map(|corner| corner.extend(1.0)), view.clip_from_world(), view.clip_space())
            .remove(5)
            .shape;
    let polygon: Vec<DVec2> = clipped.iter().map(window).collect();
    let mut covered = 0;
    for (x, y) in (0..SIZE[0]).flat_map(|x| (0..SIZE[1]).map(move |y| (x, y))) {
        let centre = DVec2::new(x.into(), y.into()) + 0.5;
        let edges =
            polygon.iter().zip(polygon.iter().cycle().skip(1)).filter(|(a, b)| a.distance(**b) > 1e-6);
        let sides: Vec<f64> = edges.map(|(a, b)| (*b - *a).normalize().perp_dot(centre - *a)).collect();
        let within = |margin: f64| {
            !sides.is_empty()
                && (sides.iter().all(|&side| side > margin) || sides.iter().all(|&side| -side > margin))
        };
        let is_drawn = picture.pixel(x, y) == RED;
        assert!(
            if is_drawn { within(-0.5) } else { !within(0.5) },
            "pixel {x}, {y} of {triangle:?} on {}",
            renderer.gpu.describe()
        );
        covered += usize::from(is_drawn);
    }
    covered
}

#[test]
fn a_triangle_through_each_plane_and_through_the_eye_plane_is_cut_where_predicted() {
    let strays = [
        [-9.0, 0.0, -3.0],
        [9.0, 0.2, -3.0],
        [0.0, -9.0, -3.0],
        [0.0, 9.0, -3.0],
        [0.0, -0.3, -0.5],
        [0.0, -4.0, -20.0],
        [0.3, -2.0, 3.0],
    ];
    for gpu in gpus().iter() {
        let mut renderer = Renderer::new(gpu);
        for (convention, stray) in
            conventions().flat_map(|convention| strays.map(|stray| (convention, stray)))
        {
            let mut view = view(Volume::perspective(80.0, 1.3, 1.0, 6.0).unwrap(), convention);
            let triangle = [DVec3::new(-1.0, 0.2, -3.0), DVec3::new(1.0, 1.0, -3.0), stray.into()];
            assert!(assert_coverage(&mut renderer, &view, triangle) > 100);
            view.clip_from_eye = -view.clip_from_eye;
            assert_eq!(assert_coverage(&mut renderer, &view, triangle), 0);
        }
    }
}

#[test]
fn random_triangles_differ_from_the_prediction_only_on_edge_pixels() {
    for gpu in gpus().iter() {
        let mut renderer = Renderer::new(gpu);
        let mut rng = Rng::with_seed(50);
        let mut seen_through_w_0 = 0;
        for convention in conventions().cycle().take(250) {
            let view = camera(&mut rng).view(convention);
            let triangle = [(); 3].map(|()| {
                view.world_from_eye().transform_point3(view.ahead(3.0).truncate() + vector(&mut rng, 7.0))
            });
            let is_behind =
                triangle.iter().any(|corner| (view.clip_from_world() * corner.extend(1.0)).w < 0.0);
            seen_through_w_0 += usize::from(assert_coverage(&mut renderer, &view, triangle) > 0 && is_behind);
        }
        assert!(seen_through_w_0 > 20);
    }
}

#[test]
fn the_nearer_surface_wins_in_either_order() {
    let at = |z: f64| [DVec3::new(-1.0, -1.0, z), DVec3::new(1.0, -1.0, z), DVec3::new(0.0, 1.0, z)];
    for gpu in gpus().iter() {
        let mut renderer = Renderer::new(gpu);
        for (convention, format) in conventions().zip(DepthFormat::BY_SIZE.into_iter().cycle()) {
            let view = view(Volume::perspective(60.0, 1.0, 1.0, 9.0).unwrap(), convention);
            for order in [[(at(-3.0), RED), (at(-4.0), BLUE)], [(at(-4.0), BLUE), (at(-3.0), RED)]] {
                assert_eq!(draw(&mut renderer, &view, &order, format).pixel(66, 48), RED);
            }
        }
    }
}

#[test]
fn every_shader_passes_naga() {
    use wgpu::naga::valid::{Capabilities, ValidationFlags, Validator};
    for source in [super::pipelines::MESH_SHADER, super::pipelines::LINE_SHADER, super::widgets::SHADER] {
        let module = wgpu::naga::front::wgsl::parse_str(source).unwrap();
        Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module).unwrap();
    }
}

/// A slanting edge that only `discard` makes: half of the pixels along it are partly covered.
#[test]
fn an_edge_that_the_shader_cuts_is_smooth_on_a_real_gpu() {
    for gpu in gpus().iter() {
        let slant = DMat4::from_translation(DVec3::new(1.0, 0.0, 0.5))
            * DMat4::from_rotation_z(0.3)
            * DMat4::from_scale(DVec3::splat(0.5));
        let cut = Draw {
            shading: Shading::Colour,
            keep: Keep::Inside(slant),
            ..Draw::square(DMat4::from_translation(DVec3::Z * 0.5), RED)
        };
        let pane = Pane { rect_px: [0, 0, SIZE[0], SIZE[1]], draws: vec![cut], ..Pane::default() };
        let pass = Pass { panes: vec![pane], clear: BLUE, px_per_point: 1.0, ..Pass::default() };
        let target = Target::offscreen(gpu, SIZE, FORMAT);
        let mut compositor = Compositor::new(&as_hardware(gpu), FORMAT, Destination::Window);
        compositor.compose(&target, &pass, Finish::Quick, Vec::new(), Default::default());
        let picture = target.read(gpu).unwrap();
        let partly_red = picture.bytes.chunks(4).filter(|pixel| (40..215).contains(&pixel[0])).count();
        assert!((SIZE[1] as usize / 3..SIZE[1] as usize * 2).contains(&partly_red), "{partly_red}");
    }
}

#[test]
fn work_goes_on_to_the_next_adapter_when_one_opens_and_then_fails() {
    let _one_at_a_time = gpus();
    let mut fallback = Fallback::over(vec![ADAPTERS[0].clone(); 3].into_iter(), false);
    let mut tries = 0;
    let mut fail_until = |good_try: u32| {
        fallback.attempt(|gpu| {
            tries += 1;
            if tries < good_try {
                gpu.shader("not a shader");
            }
            gpu.wait().map(|()| tries)
        })
    };
    assert_eq!(fail_until(2), Ok(2));
    assert_eq!(fail_until(0), Ok(3));
    let failure = fail_until(99).unwrap_err();
    assert!(
        failure.exit_code() == 3 && failure.to_string().contains("no graphics adapter works"),
        "{failure}"
    );
    assert_eq!(tries, 5);
}

#[test]
fn egui_wgpu_draws_the_window_of_a_real_gpu_and_nothing_else() {
    let gpus = gpus();
    let software = gpus[0].clone();
    let hardware = as_hardware(&software);
    let uses_egui_wgpu =
        |gpu, destination| matches!(Widgets::new(gpu, FORMAT, destination), Widgets::EguiWgpu(_));
    assert!(uses_egui_wgpu(&hardware, Destination::Window));
    assert!(!uses_egui_wgpu(&hardware, Destination::Capture));
    assert!(!uses_egui_wgpu(&software, Destination::Window));
}

#[test]
fn a_software_renderer_is_known_by_its_name_where_wgpu_takes_it_for_a_gpu() {
    let mut gpu = as_hardware(&gpus()[0]);
    for (name, is_software) in [
        (
            "ANGLE (Microsoft, Microsoft Basic Render Driver (0x0000008C) Direct3D11 vs_5_0 ps_5_0, D3D11)",
            true,
        ),
        ("Apple Software Renderer", true),
        ("ANGLE (NVIDIA, NVIDIA GeForce RTX 3060 Direct3D11 vs_5_0 ps_5_0, D3D11)", false),
        ("D3D12 (Microsoft Corporation Qualcomm Adreno)", false),
    ] {
        gpu.info.name = name.into();
        assert_eq!(gpu.is_software(), is_software, "{name}");
    }
}

/// At 900 of 1000, the two sheets' reversed depths differ by 6e-9. On its way through −1 to 1 that would be lost.
#[test]
fn a_reversed_float_buffer_parts_distant_surfaces_of_every_kind_on_every_back_end() {
    let convention = Convention { reversed_z: true, ..Convention::OPENGL };
    let view = view(Volume::perspective(60.0, 1.3, 0.1, 1000.0).unwrap(), convention);
    let white = Image { size_px: [1, 1], texels: vec![[255; 4]] };
    let material = Material { texture: Texture::new(white), sampling: Default::default(), cutoff: 0.5 };
    let sheet = |detail: Option<Detail>| {
        let mut builder = MeshBuilder::default();
        builder.material(material.clone());
        for [x, y] in [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]] {
            builder.vertex(DVec3::new(x, y, 0.001 * x), [255; 4]);
            detail.inspect(|&detail| builder.detail(detail));
        }
        builder.face(&[0, 1, 2, 3]);
        builder.finish()
    };
    let with_material = |material| Some(Detail::new(DVec2::ZERO, DVec3::Z, material));
    for gpu in gpus().iter() {
        let mut renderer = Renderer::new(gpu);
        for mesh in [None, with_material(Detail::UNTEXTURED), with_material(0)].map(sheet) {
            let at = |distance: f64, tint| {
                let place =
                    DMat4::from_translation(DVec3::NEG_Z * distance) * DMat4::from_scale(DVec3::splat(800.0));
                Draw::mesh(&mesh, view.gpu_from_eye() * place, tint)
            };
            let draws = vec![at(900.05, BLUE), at(900.0, RED)];
            let pane = Pane { rect_px: [0, 0, SIZE[0], SIZE[1]], reversed_z: true, draws, ..Pane::default() };
            let pass = Pass {
                panes: vec![pane],
                clear: BLUE,
                depth_format: DepthFormat::Float32,
                px_per_point: 1.0,
            };
            let target = Target::offscreen(gpu, SIZE, FORMAT);
            renderer.draw(&target, &pass, Quality::Exact);
            let wrong = target.read(gpu).unwrap().bytes.chunks(4).filter(|&pixel| pixel != RED).count();
            assert_eq!(wrong, 0, "on {}", gpu.describe());
        }
    }
}
