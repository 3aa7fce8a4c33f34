//! Pictures: drawings of curves in SVG, and shaded views of surfaces in PNG.

mod camera;
mod drawing;
mod frame;
mod mesh;
mod scene;
mod shading;
mod svg;
mod sweep;

pub(crate) use camera::Camera;
pub(crate) use drawing::Drawing;
pub(crate) use frame::Frame;
pub(crate) use scene::Scene;
pub(crate) use svg::inner_size;
pub(crate) use sweep::Sweep;

type Vector = [f64; 3];
