//! Undo and redo. A scene is a plain value, so the history is a list of copies.

use std::collections::VecDeque;

use super::Scene;

const DEPTH: usize = 200;

pub struct History {
    past: VecDeque<Scene>,
    present: Scene,
    future: Vec<Scene>,
}

impl History {
    pub fn new(scene: &Scene) -> Self {
        Self { past: VecDeque::new(), present: scene.clone(), future: Vec::new() }
    }

    /// Call when the scene is at rest, so that a whole drag is undone at once.
    pub fn record(&mut self, scene: &Scene) {
        if *scene != self.present {
            if self.past.len() == DEPTH {
                self.past.pop_front();
            }
            self.past.push_back(std::mem::replace(&mut self.present, scene.clone()));
            self.future.clear();
        }
    }

    pub fn undo(&mut self, scene: &mut Scene) {
        self.record(scene);
        if let Some(earlier) = self.past.pop_back() {
            self.future.push(std::mem::replace(&mut self.present, earlier));
            scene.clone_from(&self.present);
        }
    }

    pub fn redo(&mut self, scene: &mut Scene) {
        self.record(scene);
        if let Some(later) = self.future.pop() {
            self.past.push_back(std::mem::replace(&mut self.present, later));
            scene.clone_from(&self.present);
        }
    }
}
