//! Finding an adapter and opening a device on it.

use std::sync::{Arc, Mutex};

use wgpu::{Backends, DeviceType};

use crate::failure::{Failure, Outcome};

#[derive(Clone)]
pub struct Gpu {
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub info: wgpu::AdapterInfo,
    /// The first thing that went wrong. wgpu would panic; this lets the caller report or recover.
    trouble: Arc<Mutex<Option<String>>>,
}

/// The back ends to try, in turn. GL comes last and alone, because merely loading it takes time.
/// `WGPU_BACKEND` narrows the choice.
pub fn back_ends() -> impl Iterator<Item = Backends> {
    let allowed = Backends::from_env().unwrap_or(Backends::all());
    [Backends::PRIMARY, Backends::GL].into_iter().map(move |set| set & allowed).filter(|set| !set.is_empty())
}

/// An instance's adapters, best first.
pub fn adapters(instance: &wgpu::Instance, software_only: bool) -> Vec<wgpu::Adapter> {
    let mut adapters = hushed(|| pollster::block_on(instance.enumerate_adapters(Backends::all())));
    adapters.retain(|adapter| !software_only || adapter.get_info().device_type == DeviceType::Cpu);
    let order = [
        DeviceType::DiscreteGpu,
        DeviceType::IntegratedGpu,
        DeviceType::VirtualGpu,
        DeviceType::Other,
        DeviceType::Cpu,
    ];
    adapters.sort_by_key(|adapter| order.iter().position(|&kind| kind == adapter.get_info().device_type));
    adapters
}

pub fn instance(backends: Backends, descriptor: wgpu::InstanceDescriptor) -> wgpu::Instance {
    hushed(|| {
        wgpu::Instance::new(wgpu::InstanceDescriptor {
            backends,
            flags: wgpu::InstanceFlags::empty().with_env(),
            ..descriptor
        })
    })
}

/// Drivers print to standard error while they look for displays that are not there.
fn hushed<T>(work: impl FnOnce() -> T) -> T {
    let _silence = gag::Gag::stderr();
    work()
}

pub fn no_adapter(software_only: bool) -> Failure {
    Failure::Unavailable(format!(
        "no {} adapter was found. On Debian or Ubuntu, `apt install mesa-vulkan-drivers` provides a software one. \
         The commands matrix, trace, depth, clip and explain need none",
        if software_only { "software" } else { "graphics" }
    ))
}

impl Gpu {
    /// A device that needs no display.
    pub fn headless(software_only: bool) -> Outcome<Self> {
        back_ends()
            .find_map(|backends| Self::headless_on(backends, software_only))
            .ok_or_else(|| no_adapter(software_only))
    }

    pub fn headless_on(backends: Backends, software_only: bool) -> Option<Self> {
        let instance = instance(backends, wgpu::InstanceDescriptor::new_without_display_handle());
        adapters(&instance, software_only).into_iter().find_map(Self::open)
    }

    pub fn open(adapter: wgpu::Adapter) -> Option<Self> {
        let descriptor = wgpu::DeviceDescriptor {
            // The adapter's own limits, since the defaults would cap the size of captures and models.
            required_limits: adapter.limits(),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).ok()?;
        let trouble = Arc::new(Mutex::new(None));
        let reporter = || {
            let trouble = trouble.clone();
            move |message: String| _ = trouble.lock().map(|mut first| _ = first.get_or_insert(message))
        };
        let (on_error, on_loss) = (reporter(), reporter());
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| on_error(error.to_string())));
        device.set_device_lost_callback(move |reason, message| {
            on_loss(format!("the device was lost ({reason:?}) {message}"))
        });
        Some(Self { info: adapter.get_info(), adapter, device, queue, trouble })
    }

    pub fn is_software(&self) -> bool {
        self.info.device_type == DeviceType::Cpu
    }

    /// That back end passes depth through −1 to 1, whatever the convention.
    pub fn is_gl(&self) -> bool {
        self.info.backend == wgpu::Backend::Gl
    }

    pub fn describe(&self) -> String {
        format!("{} ({:?})", self.info.name, self.info.backend)
    }

    pub fn max_side_px(&self) -> u32 {
        self.device.limits().max_texture_dimension_2d
    }

    /// Fails from the first error on, for the device cannot be trusted after that.
    pub fn health(&self) -> Outcome {
        self.device.poll(wgpu::PollType::Poll).ok();
        match self.trouble.lock().ok().and_then(|first| first.clone()) {
            Some(trouble) => Err(Failure::Unavailable(format!("{} failed: {trouble}", self.describe()))),
            None => Ok(()),
        }
    }

    /// Blocks until all submitted work is done.
    pub fn wait(&self) -> Outcome {
        self.device.poll(wgpu::PollType::wait_indefinitely()).ok();
        self.health()
    }

    pub(super) fn shader(&self, wgsl: &'static str) -> wgpu::ShaderModule {
        self.device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: None,
            source: wgpu::ShaderSource::Wgsl(wgsl.into()),
        })
    }

    pub(super) fn upload(&self, usage: wgpu::BufferUsages, bytes: &[u8]) -> wgpu::Buffer {
        let (size, usage) = (bytes.len().max(4) as u64, usage | wgpu::BufferUsages::COPY_DST);
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size,
            usage,
            mapped_at_creation: false,
        });
        self.queue.write_buffer(&buffer, 0, bytes);
        buffer
    }

    /// Replaces a buffer's contents, and the buffer too if it is too small.
    pub(super) fn rewrite(&self, buffer: &mut wgpu::Buffer, bytes: &[u8]) {
        if bytes.len() as u64 > buffer.size() {
            *buffer = self.upload(buffer.usage(), bytes);
        } else {
            self.queue.write_buffer(buffer, 0, bytes);
        }
    }

    pub fn submit(&self, record: impl FnOnce(&mut wgpu::CommandEncoder)) {
        let mut encoder = self.device.create_command_encoder(&Default::default());
        record(&mut encoder);
        self.queue.submit([encoder.finish()]);
    }
}
