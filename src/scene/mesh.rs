//! Triangles, lines and points, ready for the GPU.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use glam::{DMat4, DVec3, Vec3};

use crate::geometry::ray::Ray;
use crate::geometry::{LARGEST, extent};

/// Gamma-encoded RGBA.
pub type Colour = [u8; 4];

/// There are no normals: the shader finds each face's own from how the position changes on screen.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
pub struct Vertex {
    pub position: [f32; 3],
    pub colour: Colour,
}

#[derive(Debug)]
pub struct Mesh {
    /// Names the mesh's buffers on the GPU.
    pub id: u64,
    /// Kept within [−1, 1]³, so that `f32` serves a model of any size at any distance from the origin.
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[u32; 3]>,
    /// A point is a line from a vertex to itself.
    pub lines: Vec<[u32; 2]>,
    pub model_from_mesh: DMat4,
    /// In the model's own coordinates.
    pub bounds: (DVec3, DVec3),
    cell_bounds: OnceLock<Vec<(DVec3, DVec3)>>,
    run_bounds: OnceLock<Vec<Vec<(DVec3, DVec3)>>>,
    coarse: OnceLock<Arc<Mesh>>,
    /// For an eye in each of the 3 × 3 × 3 regions in and around its box.
    front_first: [OnceLock<Arc<Mesh>>; 27],
}

impl PartialEq for Mesh {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

/// Rays skip whole runs of this many triangles by their bounding box, and runs of runs likewise.
const RUN: usize = 16;

/// A software adapter draws about this many triangles at an interactive rate.
const COARSE_LIMIT: usize = 20_000;

impl Mesh {
    fn new(
        vertices: Vec<Vertex>,
        triangles: Vec<[u32; 3]>,
        lines: Vec<[u32; 2]>,
        model_from_mesh: DMat4,
        bounds: (DVec3, DVec3),
    ) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let id = NEXT_ID.fetch_add(1, Ordering::Relaxed);
        Self {
            id,
            vertices,
            triangles,
            lines,
            model_from_mesh,
            bounds,
            cell_bounds: OnceLock::new(),
            run_bounds: OnceLock::new(),
            coarse: OnceLock::new(),
            front_first: Default::default(),
        }
    }

    /// With the faces that turn to an eye before those that turn away, which for a convex shape is
    /// near to far. A large mesh stays as it is.
    pub fn front_first(self: &Arc<Self>, eye_in_model: DVec3) -> Arc<Self> {
        if self.triangles.len() > COARSE_LIMIT {
            return self.clone();
        }
        let (min, max) = self.bounds;
        let region = DVec3::from(eye_in_model.cmpgt(max)) - DVec3::from(eye_in_model.cmplt(min));
        let sort = || {
            let eye = region.as_vec3() * 4.0;
            let rank = |triangle: &[u32; 3]| {
                let [a, b, c] = triangle.map(|index| Vec3::from(self.vertices[index as usize].position));
                let normal = (b - a).cross(c - a).normalize_or_zero();
                let outwards = normal * normal.dot(a).signum();
                // What stands out from a wall, as a door does, comes before the wall.
                (outwards.dot(eye - a) <= 0.0, (-1e4 * outwards.dot(a)) as i32)
            };
            let mut triangles = self.triangles.clone();
            triangles.sort_by_cached_key(rank);
            Arc::new(Self::new(
                self.vertices.clone(),
                triangles,
                self.lines.clone(),
                self.model_from_mesh,
                self.bounds,
            ))
        };
        self.front_first[(region + 1.0).dot(DVec3::new(1.0, 3.0, 9.0)) as usize].get_or_init(sort).clone()
    }

    /// In model coordinates, without the strays that no face uses.
    pub fn positions(&self) -> impl Iterator<Item = DVec3> {
        let positions = self.vertices.iter().map(|vertex| Vec3::from(vertex.position).as_dvec3());
        positions
            .filter(|at| at.abs().cmple(DVec3::splat(1.001)).all())
            .map(|at| self.model_from_mesh.transform_point3(at))
    }

    /// Boxes that hold every vertex between them: far tighter than `bounds`, and never more than 512.
    pub fn cell_bounds(&self) -> &[(DVec3, DVec3)] {
        self.cell_bounds.get_or_init(|| {
            let mut cells = vec![(DVec3::MAX, DVec3::MIN); 512];
            let min = self.bounds.0;
            let size = self.bounds.1 - self.bounds.0;
            for at in self.positions() {
                let [x, y, z] = ((at - min) / size * 8.0).to_array().map(|cell| (cell as usize).min(7));
                let cell = &mut cells[x * 64 + y * 8 + z];
                *cell = (cell.0.min(at), cell.1.max(at));
            }
            cells.retain(|(min, max)| min.x <= max.x);
            cells
        })
    }

    fn corners(&self, triangle: &[u32; 3]) -> [DVec3; 3] {
        triangle.map(|index| Vec3::from(self.vertices[index as usize].position).as_dvec3())
    }

    fn run_bounds(&self) -> &[Vec<(DVec3, DVec3)>] {
        self.run_bounds.get_or_init(|| {
            let lowest: Vec<_> = self
                .triangles
                .chunks(RUN)
                .map(|run| extent(run.iter().flat_map(|triangle| self.corners(triangle))))
                .collect();
            let around = |run: &[(DVec3, DVec3)]| extent(run.iter().flat_map(|&(min, max)| [min, max]));
            std::iter::successors(Some(lowest), |level| {
                (level.len() > RUN).then(|| level.chunks(RUN).map(around).collect())
            })
            .collect()
        })
    }

    /// Works out now what would otherwise hold up some later frame.
    pub fn prepare_for_interaction(self: &Arc<Self>) {
        self.coarse();
        self.cell_bounds();
        self.run_bounds();
    }

    /// The first t at which a ray in model coordinates meets a triangle, and that triangle.
    pub fn hit(&self, ray: &Ray) -> Option<(f64, [DVec3; 3])> {
        let ray = ray.transformed(self.model_from_mesh.inverse());
        // From the top level down, keep the runs whose boxes the ray meets.
        let mut candidates = vec![0];
        let children = |runs: Vec<usize>, count: usize| {
            runs.into_iter().flat_map(move |run| run * RUN..count.min((run + 1) * RUN))
        };
        for level in self.run_bounds().iter().rev() {
            candidates =
                children(candidates, level.len()).filter(|&run| ray.may_meet_box(level[run])).collect();
        }
        let hits = children(candidates, self.triangles.len()).map(|index| &self.triangles[index]).filter_map(
            |triangle| {
                let corners = self.corners(triangle);
                Some((ray.meets_triangle(corners)?, corners))
            },
        );
        let (t, corners) = hits.min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some((t, corners.map(|corner| self.model_from_mesh.transform_point3(corner))))
    }

    /// A stand-in for a large mesh, to draw in mid-drag on a software adapter.
    pub fn coarse(self: &Arc<Self>) -> &Arc<Self> {
        if self.triangles.len() + self.lines.len() <= COARSE_LIMIT {
            return self;
        }
        self.coarse.get_or_init(|| {
            let mut cells = 64.0;
            let mut mesh = self.clustered(cells);
            while mesh.triangles.len() + mesh.lines.len() > COARSE_LIMIT && cells > 2.0 {
                cells *= 0.8;
                mesh = mesh.clustered(cells);
            }
            Arc::new(mesh)
        })
    }

    /// Vertex clustering (Rossignac and Borrel): merges all the vertices in each cell of a grid.
    fn clustered(&self, cells_a_side: f32) -> Self {
        let mut vertices = Vec::new();
        let mut cells = HashMap::new();
        let mut merge = |vertex: &Vertex| {
            *cells.entry(vertex.position.map(|x| (x * cells_a_side / 2.0).floor() as i8)).or_insert_with(
                || {
                    vertices.push(*vertex);
                    vertices.len() as u32 - 1
                },
            )
        };
        let merged: Vec<u32> = self.vertices.iter().map(&mut merge).collect();
        let triangles = self.triangles.iter().map(|triangle| triangle.map(|index| merged[index as usize]));
        let mut triangles: Vec<_> = triangles.filter(|[a, b, c]| a != b && b != c && c != a).collect();
        let mut lines: Vec<_> =
            self.lines.iter().map(|line| line.map(|index| merged[index as usize])).collect();
        triangles.sort_unstable();
        triangles.dedup();
        lines.sort_unstable();
        lines.dedup();
        Self::new(vertices, triangles, lines, self.model_from_mesh, self.bounds)
    }
}

#[derive(Default)]
pub struct MeshBuilder {
    /// Positions are relative to the first, which keeps their digits when they are far from the origin.
    origin: Option<DVec3>,
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[u32; 3]>,
    pub lines: Vec<[u32; 2]>,
}

impl MeshBuilder {
    /// A position that is not finite, or is out of all range, is kept as NaN for [`Self::drop_unusable`].
    pub fn vertex(&mut self, position: DVec3, colour: Colour) -> u32 {
        let usable = position.is_finite() && position.abs().max_element() <= LARGEST / 100.0;
        let relative = if usable { position - *self.origin.get_or_insert(position) } else { DVec3::NAN };
        self.vertices.push(Vertex { position: relative.as_vec3().into(), colour });
        self.vertices.len() as u32 - 1
    }

    /// A point, a line, or a polygon that may be concave. The indices must be in range.
    pub fn face(&mut self, indices: &[u32]) {
        match *indices {
            [] => {}
            [a] => self.lines.push([a, a]),
            [a, b] => self.lines.push([a, b]),
            [a, b, c] => self.triangles.push([a, b, c]),
            _ => {
                let points: Vec<[f32; 3]> =
                    indices.iter().map(|&index| self.vertices[index as usize].position).collect();
                let mut flat = Vec::new();
                let mut order = Vec::<u32>::new();
                if points.iter().flatten().all(|x| x.is_finite())
                    && !is_convex(&points)
                    && earcut::utils3d::project3d_to_2d(&points, points.len(), &mut flat)
                {
                    earcut::Earcut::new().earcut(flat, &[], &mut order);
                }
                if order.is_empty() {
                    order = (2..indices.len() as u32).flat_map(|i| [0, i - 1, i]).collect();
                }
                self.triangles.extend(
                    order.chunks_exact(3).map(|corners| [0, 1, 2].map(|i| indices[corners[i] as usize])),
                );
            }
        }
    }

    /// Every other triangle of a strip is turned over, so that all wind the same way.
    pub fn strip(&mut self, indices: &[u32]) {
        let triangle = |(i, three): (usize, &[u32])| [three[i % 2], three[1 - i % 2], three[2]];
        self.triangles.extend(indices.windows(3).enumerate().map(triangle));
    }

    pub fn polygon(&mut self, corners: &[DVec3], colour: Colour) {
        let indices: Vec<u32> = corners.iter().map(|&corner| self.vertex(corner, colour)).collect();
        self.face(&indices);
    }

    /// Removes the faces that use an unusable vertex, and returns how many there were.
    pub fn drop_unusable(&mut self) -> usize {
        let before = self.triangles.len() + self.lines.len();
        if self.vertices.iter().any(|vertex| vertex.position[0].is_nan()) {
            let usable = |index: &u32| !self.vertices[*index as usize].position[0].is_nan();
            self.triangles.retain(|triangle| triangle.iter().all(usable));
            self.lines.retain(|line| line.iter().all(usable));
        }
        before - self.triangles.len() - self.lines.len()
    }

    pub fn finish(mut self) -> Arc<Mesh> {
        let used = self.triangles.iter().flatten().chain(self.lines.iter().flatten());
        let (min, max) =
            extent(used.map(|&index| Vec3::from(self.vertices[index as usize].position).as_dvec3()));
        let (centre, half) = (min.midpoint(max), ((max - min).max_element() / 2.0).max(1e-9));
        for vertex in &mut self.vertices {
            vertex.position = ((Vec3::from(vertex.position).as_dvec3() - centre) / half).as_vec3().into();
        }
        let origin = self.origin.unwrap_or_default();
        let model_from_mesh =
            DMat4::from_translation(origin + centre) * DMat4::from_scale(DVec3::splat(half));
        Arc::new(Mesh::new(
            self.vertices,
            self.triangles,
            self.lines,
            model_from_mesh,
            (origin + min, origin + max),
        ))
    }
}

fn is_convex(points: &[[f32; 3]]) -> bool {
    let point = |i: usize| Vec3::from(points[i % points.len()]);
    let turn = |i: usize| (point(i + 1) - point(i)).cross(point(i + 2) - point(i + 1));
    (1..points.len()).all(|i| turn(i).dot(turn(0)) > 0.0)
}
