//! The parts of the screen that a scene can name: tabs, their pages, cards and guides.

use crate::text::{Named, named};

named! {
    pub enum Topic {
        Projection = "projection", "Projection";
        Depth = "depth", "Depth";
        Clipping = "clipping", "Clipping";
        Transforms = "transforms", "Transforms";
        Projectors = "projectors", "Projectors";
    }
}

named! {
    /// A tab has a page for each point that it makes.
    pub enum Page {
        Volumes = "volumes", "Volumes";
        Curves = "curves", "Curves";
        Buffer = "buffer", "Buffer";
        Fight = "fight", "Z-fighting";
        Mappings = "mappings", "Mappings";
        Segment = "segment", "Segment";
        Triangle = "triangle", "Triangle";
        Culling = "culling", "Culling";
        Stack = "stack", "Stack";
        Homogeneous = "homogeneous", "Points and w";
        Normals = "normals", "Normals";
        Instances = "instances", "Instances";
        Plane = "plane", "Onto a plane";
        Vanishing = "vanishing", "Vanishing";
        Pinhole = "pinhole", "Pinhole";
        Rays = "rays", "Rays";
    }
}

impl Page {
    pub fn topic(self) -> Topic {
        match self {
            Self::Volumes => Topic::Projection,
            Self::Curves | Self::Buffer | Self::Fight | Self::Mappings => Topic::Depth,
            Self::Segment | Self::Triangle | Self::Culling => Topic::Clipping,
            Self::Stack | Self::Homogeneous | Self::Normals | Self::Instances => Topic::Transforms,
            Self::Plane | Self::Vanishing | Self::Pinhole | Self::Rays => Topic::Projectors,
        }
    }
}

impl Topic {
    pub fn pages(self) -> Vec<Page> {
        Page::ALL.iter().copied().filter(|page| page.topic() == self).collect()
    }
}

named! {
    /// One panel of a page. What `frustum`, `camera` and `numbers` hold depends on the page.
    pub enum Card {
        Frustum = "frustum", "View frustum";
        Cvv = "cvv", "Canonical view volume";
        Camera = "camera", "Camera image";
        Depth = "depth", "Depth buffer";
        Picture = "picture", "The page's own picture";
        Detail = "detail", "The page's second picture";
        Timeline = "timeline", "Timeline";
        Matrix = "matrix", "Matrix";
        Probe = "probe", "Point P";
        Numbers = "numbers", "The page's own numbers";
    }
}

named! {
    pub enum Guide {
        Axes = "axes", "Axes";
        Labels = "labels", "Labels";
        Clipped = "clipped", "What is clipped";
        Projectors = "projectors", "Projectors";
        Slices = "slices", "Depth slices";
        Corners = "corners", "Corner coordinates";
    }
}

named! {
    pub enum Theme {
        Light = "light", "Light";
        Dark = "dark", "Dark";
    }
}

named! {
    pub enum Axis {
        X = "x", "x";
        Y = "y", "y";
        Z = "z", "z";
    }
}
