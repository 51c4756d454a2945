//! The window: winit's events in, frames out, and nothing at all while idle.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::monitor::MonitorHandle;
use winit::window::{Fullscreen, Window, WindowId};

use super::capture::Studio;
use super::commands::Command;
use super::frame::{Frame, Framing};
use super::jobs::{Done, Purpose};
use super::surface::{Rejects, Surface};
use super::{App, Request};
use crate::failure::{Failure, Outcome};
use crate::render::compositor::Finish;
use crate::render::target::Target;
use crate::scene::files;
use crate::scene::patch::Setting;
use crate::text::join;

/// How long the panes must be still before a software adapter redraws them smoothly.
const REST: Duration = Duration::from_millis(250);
/// A file that loads this quickly is loaded before the window opens, so that its errors are the command's.
const PATIENCE: Duration = Duration::from_millis(700);
/// An adapter that fails this often in a row is given up on.
const STRIKES: u32 = 3;

pub struct Options {
    pub software: bool,
    /// Counted from 1.
    pub monitor: Option<usize>,
}

pub fn run(mut app: App, file: Option<PathBuf>, flags: Vec<Setting>, options: Options) -> Outcome {
    app.jobs.load(file, flags);
    let event_loop = EventLoop::with_user_event().build();
    if let Some(Done::Loaded(loaded)) =
        app.jobs.wait(if event_loop.is_ok() { PATIENCE } else { Duration::from_secs(3600) })
    {
        app.adopt(*loaded)?;
    }
    let event_loop = event_loop.map_err(|_| {
        Failure::Unavailable(
            "no display was found, or its libraries are missing (on Debian and Ubuntu: libx11-xcb1, libxcursor1, libxi6, \
             libxkbcommon-x11-0). Without a display, `frustum-lab capture -o figure.png` draws the same picture to a file"
                .into(),
        )
    })?;
    let proxy = event_loop.create_proxy();
    app.jobs.wake_with(move || _ = proxy.send_event(()));
    let mut host = Host {
        app,
        options,
        window: None,
        graphics: None,
        due: None,
        hidden: false,
        is_full_screen: false,
        title: String::new(),
        strikes: 0,
        rejects: Rejects::default(),
        outcome: Ok(()),
    };
    let ended = event_loop
        .run_app(&mut host)
        .map_err(|error| Failure::Unavailable(format!("the display was lost: {error}")));
    rescue(&mut host.app);
    host.outcome.and(ended)
}

/// Keeps an unsaved lesson if the window ended without the chance to ask.
fn rescue(app: &mut App) {
    let path = std::env::temp_dir().join(format!("frustum-lab-lesson-{}.toml", std::process::id()));
    if app.has_unsaved_lesson() && app.save(Purpose::SaveLesson, &path).is_ok() {
        files::tell(format!("the unsaved lesson is in {}", path.display()));
    }
}

/// All that is made anew when the device is lost. The [`App`] is not part of it.
struct Graphics {
    frame: Frame,
    input: egui_winit::State,
    surface: Surface,
}

struct Host {
    app: App,
    options: Options,
    graphics: Option<Graphics>,
    window: Option<Arc<Window>>,
    /// When the next frame is due, and whether it is the one at rest.
    due: Option<(Instant, bool)>,
    hidden: bool,
    is_full_screen: bool,
    title: String,
    strikes: u32,
    rejects: Rejects,
    outcome: Outcome,
}

impl Host {
    fn monitor(&self, event_loop: &ActiveEventLoop) -> Outcome<Option<MonitorHandle>> {
        let Some(number) = self.options.monitor else { return Ok(None) };
        let monitors: Vec<_> = event_loop.available_monitors().collect();
        let names = (1..)
            .zip(&monitors)
            .map(|(number, monitor)| format!("{number} is {}", monitor.name().unwrap_or_default()));
        let missing =
            Failure::at("--monitor", format!("there is no monitor {number}; {}", join(names, ", ")));
        monitors.get(number.wrapping_sub(1)).cloned().map(Some).ok_or(missing)
    }

    fn open_window(&mut self, event_loop: &ActiveEventLoop) -> Outcome {
        let monitor = self
            .monitor(event_loop)?
            .or(event_loop.primary_monitor())
            .or(event_loop.available_monitors().next());
        let room = monitor
            .map(|monitor| monitor.size())
            .filter(|size| size.height > 0)
            .unwrap_or([1600, 900].into());
        let size = winit::dpi::PhysicalSize::new(
            room.width.min(room.height * 16 / 9) * 9 / 10,
            room.height * 9 / 10,
        );
        let attributes = Window::default_attributes().with_title("frustum-lab").with_inner_size(size);
        let window = event_loop
            .create_window(attributes)
            .map_err(|error| Failure::Unavailable(format!("no window could be opened: {error}")))?;
        self.window.insert(Arc::new(window)).request_redraw();
        Ok(())
    }

    fn redraw(&mut self, event_loop: &ActiveEventLoop, window: &Arc<Window>) -> Outcome {
        let at_rest = self.due.take().is_some_and(|(when, at_rest)| at_rest && when <= Instant::now());
        let size_px: [u32; 2] = window.inner_size().into();
        if self.hidden || size_px.contains(&0) || window.is_minimized() == Some(true) {
            return Ok(());
        }
        let mut graphics = match self.graphics.take() {
            Some(graphics) => graphics,
            None => {
                let surface = Surface::open(
                    window,
                    &event_loop.owned_display_handle(),
                    self.options.software,
                    &mut self.rejects,
                )?;
                let frame = Frame::new(&surface.gpu, surface.format());
                let input = egui_winit::State::new(
                    frame.context.clone(),
                    egui::ViewportId::ROOT,
                    window,
                    Some(window.scale_factor() as f32),
                    None,
                    None,
                );
                self.app.live.tiles.clear();
                Graphics { frame, input, surface }
            }
        };
        match self.present(&mut graphics, window, size_px, at_rest) {
            Ok(()) => self.graphics = Some(graphics),
            Err(failure) => {
                self.strikes += 1;
                if self.strikes.is_multiple_of(STRIKES) {
                    self.rejects.add(&graphics.surface.gpu.info, failure);
                }
                window.request_redraw();
            }
        }
        self.serve_requests(event_loop, window, size_px);
        Ok(())
    }

    fn present(
        &mut self,
        Graphics { frame, input, surface }: &mut Graphics,
        window: &Window,
        size_px: [u32; 2],
        at_rest: bool,
    ) -> Outcome {
        let Some(texture) = surface.acquire(size_px)? else {
            self.due = Some((Instant::now() + Duration::from_millis(100), false));
            return Ok(());
        };
        let target = Target::of(&texture.texture);
        let finish =
            if at_rest && !input.is_any_pointer_button_down() { Finish::Smooth } else { Finish::Quick };
        let drawn = frame.draw(
            &mut self.app,
            input.take_egui_input(window),
            Framing::screen(target.size_px),
            &target,
            finish,
        )?;
        window.pre_present_notify();
        surface.gpu.queue.present(texture);
        self.strikes = 0;
        input.handle_platform_output(window, drawn.platform);
        let wants_rest = !drawn.is_final && !input.is_any_pointer_button_down();
        self.due = match Instant::now().checked_add(drawn.repaint_after) {
            Some(when) if drawn.repaint_after < REST || !wants_rest => Some((when, false)),
            _ => wants_rest.then(|| (Instant::now() + REST, true)),
        };
        Ok(())
    }

    fn serve_requests(&mut self, event_loop: &ActiveEventLoop, window: &Window, size_px: [u32; 2]) {
        if self.app.presenting != self.is_full_screen {
            self.is_full_screen = self.app.presenting;
            // A projector that has been unplugged since leaves the current monitor.
            let monitor = self.monitor(event_loop).unwrap_or_default();
            window.set_fullscreen(self.app.presenting.then_some(Fullscreen::Borderless(monitor)));
        }
        let title = self.app.window_title();
        if title != self.title {
            window.set_title(&title);
            self.title = title;
        }
        for request in std::mem::take(&mut self.app.requests) {
            match request {
                Request::Quit => {
                    self.app.player = None;
                    event_loop.exit();
                }
                Request::RestartDevice => {
                    self.graphics.iter().for_each(|graphics| graphics.surface.gpu.device.destroy())
                }
                Request::SavePicture(path) => {
                    let saved = self.save_picture(&path, size_px);
                    self.app.tell(saved.map_or_else(
                        |failure| failure.to_string(),
                        |()| format!("Saved {}", path.display()),
                    ));
                }
            }
            window.request_redraw();
        }
    }

    fn save_picture(&self, path: &Path, size_px: [u32; 2]) -> Outcome {
        let graphics = self
            .graphics
            .as_ref()
            .ok_or(Failure::Unavailable("the graphics device is restarting; try again".into()))?;
        let picture = Studio::new(&graphics.surface.gpu, Framing::screen(size_px))?
            .capture(&mut self.app.likeness())?;
        files::write_atomically(path, |file| picture.write_png(file, Some(&self.app.scene.to_toml("", None))))
    }

    fn end_on_failure(&mut self, event_loop: &ActiveEventLoop, outcome: Outcome) {
        if outcome.is_err() {
            self.outcome = outcome;
            event_loop.exit();
        }
    }
}

impl ApplicationHandler for Host {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.window.is_none() {
            let opened = self.open_window(event_loop);
            self.end_on_failure(event_loop, opened);
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, (): ()) {
        self.window.iter().for_each(|window| window.request_redraw());
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(window) = self.window.clone().filter(|_| !event_loop.exiting()) else { return };
        match event {
            // egui-winit would ask for another frame on this very event, and the window would never idle.
            WindowEvent::RedrawRequested => {
                let drawn = self.redraw(event_loop, &window);
                return self.end_on_failure(event_loop, drawn);
            }
            WindowEvent::Destroyed => return event_loop.exit(),
            WindowEvent::CloseRequested if !self.app.has_unsaved_lesson() => event_loop.exit(),
            WindowEvent::CloseRequested => {
                self.app.commands.push(Command::Quit);
                window.set_minimized(false);
            }
            WindowEvent::Occluded(hidden) => self.hidden = hidden,
            _ => {}
        }
        if self
            .graphics
            .as_mut()
            .is_none_or(|graphics| graphics.input.on_window_event(&window, &event).repaint)
        {
            window.request_redraw();
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        event_loop.set_control_flow(match (self.due, &self.window) {
            (Some((when, _)), _) if when > Instant::now() => ControlFlow::WaitUntil(when),
            (Some(_), Some(window)) => {
                window.request_redraw();
                ControlFlow::Wait
            }
            _ => ControlFlow::Wait,
        });
    }

    /// The surface must go before the display does.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        (self.graphics, self.window) = (None, None);
    }
}
