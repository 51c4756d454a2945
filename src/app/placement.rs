//! Where the window opens, and how large.

use winit::dpi::{LogicalSize, PhysicalPosition};
use winit::event_loop::ActiveEventLoop;
use winit::monitor::MonitorHandle;
use winit::window::{Window, WindowAttributes};

use crate::failure::{Failure, Outcome};
use crate::text::join;

/// The monitor of `--monitor`, counted from 1.
pub fn monitor(event_loop: &ActiveEventLoop, number: Option<usize>) -> Outcome<Option<MonitorHandle>> {
    let Some(number) = number else { return Ok(None) };
    let monitors: Vec<_> = event_loop.available_monitors().collect();
    let names = (1..)
        .zip(&monitors)
        .map(|(number, monitor)| format!("{number} is {}", monitor.name().unwrap_or_default()));
    let missing = Failure::at("--monitor", format!("there is no monitor {number}; {}", join(names, ", ")));
    monitors.get(number.wrapping_sub(1)).cloned().map(Some).ok_or(missing)
}

/// Nine tenths of the primary monitor, in its middle. Wayland has no primary monitor and places windows
/// itself, so there the window must fit the smallest.
pub fn attributes(event_loop: &ActiveEventLoop) -> WindowAttributes {
    let attributes = named(Window::default_attributes().with_title("frustum-lab"));
    let height = |monitor: &MonitorHandle| logical_size(monitor).height;
    let smallest = || event_loop.available_monitors().min_by(|a, b| height(a).total_cmp(&height(b)));
    let Some(monitor) = event_loop.primary_monitor().or_else(smallest).filter(|it| height(it) > 0.0) else {
        return attributes.with_inner_size(LogicalSize::new(1152, 648));
    };
    // Logical, because on Wayland a new window takes its scale for 1 until it is shown.
    let room = logical_size(&monitor);
    let size = LogicalSize::new(0.9 * room.width.min(room.height * 16.0 / 9.0), 0.9 * room.height);
    // The title bar takes some of the room above.
    let margin = [(room.width - size.width) / 2.0, (room.height - size.height) / 4.0];
    let [left, top] = margin.map(|margin| (margin * monitor.scale_factor()) as i32);
    let corner = monitor.position();
    attributes.with_inner_size(size).with_position(PhysicalPosition::new(corner.x + left, corner.y + top))
}

fn logical_size(monitor: &MonitorHandle) -> LogicalSize<f64> {
    monitor.size().to_logical(monitor.scale_factor())
}

/// Wayland's docks and task switchers list a window under this name.
#[cfg(target_os = "linux")]
fn named(attributes: WindowAttributes) -> WindowAttributes {
    winit::platform::wayland::WindowAttributesExtWayland::with_name(attributes, "frustum-lab", "frustum-lab")
}

#[cfg(not(target_os = "linux"))]
fn named(attributes: WindowAttributes) -> WindowAttributes {
    attributes
}
