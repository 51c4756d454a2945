//! A window's surface and the device that can present to it, with all their quirks.

use std::sync::Arc;

use wgpu::CurrentSurfaceTexture;
use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

use crate::failure::{Failure, Outcome};
use crate::render::adapters;
use crate::render::gpu::{self, Gpu};

pub struct Surface {
    pub gpu: Gpu,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
}

/// The adapters that have been given up on, and how the last of them failed.
#[derive(Default)]
pub struct Rejects {
    names: Vec<String>,
    last: Option<Failure>,
}

impl Rejects {
    pub fn add(&mut self, adapter: &wgpu::AdapterInfo, failure: Failure) {
        adapters::warn(&failure);
        self.names.push(gpu::describe(adapter));
        self.last = Some(failure);
    }
}

impl Surface {
    /// Tries every adapter in turn, real GPUs first, until one can present to the window.
    pub fn open(
        window: &Arc<Window>,
        display: &OwnedDisplayHandle,
        software_only: bool,
        rejects: &mut Rejects,
    ) -> Outcome<Self> {
        let mut in_software = Vec::new();
        for backends in adapters::back_ends() {
            let descriptor = wgpu::InstanceDescriptor::new_with_display_handle(Box::new(display.clone()));
            let instance = adapters::instance(backends, descriptor);
            for adapter in adapters::of(&instance, software_only) {
                if adapter.get_info().device_type == wgpu::DeviceType::Cpu && !software_only {
                    in_software.push((instance.clone(), adapter));
                } else if let Some(surface) = Self::on(&instance, adapter, window, rejects) {
                    return Ok(surface);
                }
            }
        }
        for (instance, adapter) in in_software {
            if let Some(surface) = Self::on(&instance, adapter, window, rejects) {
                return Ok(surface);
            }
        }
        let failure = adapters::none_left(software_only, rejects.last.as_ref());
        Err(Failure::Unavailable(format!("for this window {failure}")))
    }

    /// That an adapter cannot present here is ordinary, as with a laptop's second GPU, and goes unsaid.
    fn on(
        instance: &wgpu::Instance,
        adapter: wgpu::Adapter,
        window: &Arc<Window>,
        rejects: &mut Rejects,
    ) -> Option<Self> {
        let info = adapter.get_info();
        if rejects.names.contains(&gpu::describe(&info)) {
            return None;
        }
        let surface = instance.create_surface(window.clone()).ok()?;
        let mut config = surface.get_default_config(&adapter, 1, 1)?;
        // egui wants a target that does not encode gamma a second time.
        let plain = [wgpu::TextureFormat::Bgra8Unorm, wgpu::TextureFormat::Rgba8Unorm];
        config.format =
            surface.get_capabilities(&adapter).formats.into_iter().find(|format| plain.contains(format))?;
        config.present_mode = wgpu::PresentMode::AutoVsync;
        let configured = Gpu::open(&adapter).and_then(|gpu| {
            let mut this = Self { gpu, surface, config };
            this.configure(window.inner_size().into());
            this.gpu.health().map(|()| this)
        });
        configured.map_err(|failure| rejects.add(&info, failure)).ok()
    }

    pub fn format(&self) -> wgpu::TextureFormat {
        self.config.format
    }

    fn configure(&mut self, size_px: [u32; 2]) {
        [self.config.width, self.config.height] = self.clamped(size_px);
        self.surface.configure(&self.gpu.device, &self.config);
    }

    fn clamped(&self, size_px: [u32; 2]) -> [u32; 2] {
        size_px.map(|side| side.clamp(1, self.gpu.max_side_px()))
    }

    /// The texture for this frame; `None` to skip the frame; an error if the surface must be made anew.
    pub fn acquire(&mut self, size_px: [u32; 2]) -> Outcome<Option<wgpu::SurfaceTexture>> {
        self.gpu.health()?;
        if self.clamped(size_px) != [self.config.width, self.config.height] {
            self.configure(size_px);
        }
        match self.surface.get_current_texture() {
            CurrentSurfaceTexture::Success(texture) | CurrentSurfaceTexture::Suboptimal(texture) => {
                Ok(Some(texture))
            }
            CurrentSurfaceTexture::Timeout | CurrentSurfaceTexture::Occluded => Ok(None),
            CurrentSurfaceTexture::Outdated => {
                self.configure(size_px);
                Ok(None)
            }
            CurrentSurfaceTexture::Lost | CurrentSurfaceTexture::Validation => {
                Err(gpu::failure(&self.gpu.info, "its surface was lost"))
            }
        }
    }
}
