//! A window's surface and the device that can present to it, with all their quirks.

use std::sync::Arc;

use wgpu::CurrentSurfaceTexture;
use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

use crate::failure::{Failure, Outcome};
use crate::render::gpu::{self, Gpu};

pub struct Surface {
    pub gpu: Gpu,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
}

impl Surface {
    /// Tries every adapter in turn, real GPUs first, until one can present to the window. Those
    /// described in `failed` have been given up on.
    pub fn open(
        window: &Arc<Window>,
        display: &OwnedDisplayHandle,
        software_only: bool,
        failed: &[String],
    ) -> Outcome<Self> {
        let mut in_software = Vec::new();
        for backends in gpu::back_ends() {
            let instance = gpu::instance(
                backends,
                wgpu::InstanceDescriptor::new_with_display_handle(Box::new(display.clone())),
            );
            for adapter in gpu::adapters(&instance, software_only) {
                if adapter.get_info().device_type == wgpu::DeviceType::Cpu && !software_only {
                    in_software.push((instance.clone(), adapter));
                } else if let Some(surface) = Self::on(&instance, adapter, window, failed) {
                    return Ok(surface);
                }
            }
        }
        let found = in_software
            .into_iter()
            .find_map(|(instance, adapter)| Self::on(&instance, adapter, window, failed));
        found.ok_or_else(|| {
            Failure::Unavailable(format!("for this window {}", gpu::no_adapter(software_only)))
        })
    }

    fn on(
        instance: &wgpu::Instance,
        adapter: wgpu::Adapter,
        window: &Arc<Window>,
        failed: &[String],
    ) -> Option<Self> {
        let surface = instance.create_surface(window.clone()).ok()?;
        let mut config = surface.get_default_config(&adapter, 1, 1)?;
        // egui wants a target that does not encode gamma a second time.
        let plain = [wgpu::TextureFormat::Bgra8Unorm, wgpu::TextureFormat::Rgba8Unorm];
        config.format =
            surface.get_capabilities(&adapter).formats.into_iter().find(|format| plain.contains(format))?;
        config.present_mode = wgpu::PresentMode::AutoVsync;
        let gpu = Gpu::open(adapter).filter(|gpu| !failed.contains(&gpu.describe()))?;
        let mut this = Self { gpu, surface, config };
        this.configure(window.inner_size().into());
        this.gpu.health().is_ok().then_some(this)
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
                Err(Failure::Unavailable("the surface was lost".into()))
            }
        }
    }
}
