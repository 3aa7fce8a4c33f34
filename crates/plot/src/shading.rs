//! A shaded view of a scene: a ray for each pixel, more along edges, and one towards the light.

use implicitize_algebra::Control;
use implicitize_algebra::float::vector::{dot, unit};
use itertools::Itertools;
use rayon::prelude::*;

use crate::beam::Beam;
use crate::layout::{Colour, dot_radius};
use crate::{Camera, Error, Frame, Options, Picture, Scene, Vector};

/// Colours are in linear light.
const BACKGROUND: Vector = [1.0; 3];
const LIT: Vector = [0.24, 0.52, 0.88];
const SHADE: Vector = [0.012, 0.035, 0.12];

/// Towards the main light and a weak one opposite, in the camera's coordinates.
const KEY: Vector = [-0.42, 0.57, 0.706];
const FILL: Vector = [0.75, -0.2, 0.63];

/// The share of the picture's width or height that the scene fills.
const FILLED: f64 = 0.9;

/// A pixel that differs from a neighbour by this much of the range is sampled again, at these offsets.
const EDGE: f64 = 0.03;
const OFFSETS: [[f64; 2]; 6] =
    [[-0.42, -0.08], [-0.25, 0.42], [-0.08, -0.42], [0.08, 0.25], [0.25, -0.25], [0.42, 0.08]];

/// The opacity of a dot behind the surface.
const HIDDEN: f64 = 0.18;

/// The least cosine of a line of sight with the normal by which a dot's depth is judged; grazing ones would hide nothing.
const GRAZING: f64 = 0.2;

/// Rows between two reports of progress.
const BAND: usize = 32;

struct View<'a> {
    /// Along the line of sight, and towards the main light.
    beams: [Beam<'a>; 2],
    camera: Camera,
    /// In the camera's coordinates: the top left corner of the picture, in front of the scene.
    corner: Vector,
    /// The width of a pixel in the scene.
    pitch: f64,
}

impl<'a> View<'a> {
    fn new(scene: &'a Scene, camera: Camera, size: [usize; 2]) -> Self {
        let seen = Frame::around(
            &scene.outline.iter().map(|point| camera.see(point).to_vec()).collect_vec(),
        );
        let needed =
            |axis: usize| (seen.0[axis][1] - seen.0[axis][0]) / (FILLED * size[axis] as f64);
        let (pitch, centre) = (needed(0).max(needed(1)), seen.centre());
        let [half_width, half_height] = size.map(|pixels| pitch * pixels as f64 / 2.0);
        let corner =
            [centre[0] - half_width, centre[1] + half_height, centre[2] + scene.frame.diagonal()];
        let beams = Beam::pair(scene, [[0.0, 0.0, -1.0], KEY].map(|to| camera.place(to)), pitch);
        Self { beams, camera, corner, pitch }
    }

    /// The colour at a position in pixels.
    fn colour(&self, x: f64, y: f64) -> Vector {
        let start =
            [self.corner[0] + x * self.pitch, self.corner[1] - y * self.pitch, self.corner[2]];
        let Some((depth, normal)) = self.beams[0].hit(self.camera.place(start)) else {
            return BACKGROUND;
        };
        let seen = self.camera.see(&normal);
        let normal = seen.map(|component| component * seen[2].signum());
        // The ray to the light starts just above the surface.
        let above = [0, 1, 2]
            .map(|k| start[k] + 0.3 * self.pitch * normal[k] - if k == 2 { depth } else { 0.0 });
        let facing = dot(normal, KEY).max(0.0);
        let is_lit = facing > 0.0 && self.beams[1].hit(self.camera.place(above)).is_none();
        let halfway = unit([KEY[0], KEY[1], KEY[2] + 1.0]);
        let light = if is_lit { 0.8 } else { 0.38 } * facing
            + 0.14 * dot(normal, FILL).max(0.0)
            + 0.08 * normal[2];
        let gleam = if is_lit { 0.35 * dot(normal, halfway).max(0.0).powi(70) } else { 0.0 };
        [0, 1, 2].map(|k| SHADE[k] + light * (LIT[k] - SHADE[k]) + gleam)
    }

    /// Paints a dot, faintly if it is more than `slack` behind the surface.
    fn dot(
        &self,
        point: &[f64],
        colour: Colour,
        radius: f64,
        slack: f64,
        size: [usize; 2],
        pixels: &mut [[u8; 3]],
    ) {
        let (seen, sight) = (self.camera.see(point), self.camera.place([0.0, 0.0, -1.0]));
        let hit = self.beams[0].hit(self.camera.place([seen[0], seen[1], self.corner[2]]));
        let is_hidden = hit.is_some_and(|(depth, normal)| {
            (self.corner[2] - seen[2] - depth) * dot(normal, sight).abs().max(GRAZING)
                > slack + self.pitch
        });
        let centre = [seen[0] - self.corner[0], self.corner[1] - seen[1]].map(|x| x / self.pitch);
        let span = |k: usize| {
            (centre[k] - radius - 1.0) as usize..size[k].min((centre[k] + radius + 1.0) as usize)
        };
        for (x, y) in span(0).cartesian_product(span(1)) {
            let inside =
                radius + 0.5 - (x as f64 + 0.5 - centre[0]).hypot(y as f64 + 0.5 - centre[1]);
            let opacity = inside.clamp(0.0, 1.0) * if is_hidden { HIDDEN } else { 1.0 };
            for (old, new) in pixels[y * size[0] + x].iter_mut().zip(colour) {
                *old = (f64::from(*old) * (1.0 - opacity) + f64::from(new) * opacity).round() as u8;
            }
        }
    }

    fn smoothed(&self, x: f64, y: f64) -> Vector {
        let samples = OFFSETS.map(|[right, down]| self.colour(x + right, y + down));
        [0, 1, 2]
            .map(|k| samples.iter().map(|colour| colour[k]).sum::<f64>() / samples.len() as f64)
    }
}

fn encoded(colour: Vector) -> [u8; 3] {
    let byte = |light: f64| (255.0 * (light as f32).powf(1.0 / 2.2) + 0.5) as u8;
    colour.map(|light| if light < 1.0 { byte(light) } else { u8::MAX })
}

/// The pixels, row by row, that `pixel` gives from a column and a row.
fn paint(
    [width, height]: [usize; 2],
    stage: &'static str,
    control: &Control,
    pixel: impl Fn(usize, usize) -> [u8; 3] + Sync,
) -> Result<Vec<[u8; 3]>, Error> {
    let mut pixels = Vec::with_capacity(width * height);
    for top in (0..height).step_by(BAND) {
        control.report(stage, top as u64, Some(height as u64))?;
        let band = top * width..height.min(top + BAND) * width;
        pixels.par_extend(band.into_par_iter().map(|index| pixel(index % width, index / width)));
    }
    Ok(pixels)
}

impl Scene {
    pub(crate) fn picture(&self, options: &Options) -> Result<Picture, Error> {
        self.picture_with(&[], 0.0, options)
    }

    /// The picture with groups of dots, each in its colour. The surface hides none that is within `slack` of it.
    pub(crate) fn picture_with(
        &self,
        dots: &[(&[Vec<f64>], Colour)],
        slack: f64,
        options: &Options,
    ) -> Result<Picture, Error> {
        let (size, control) = (options.size.0, &options.control);
        let (view, [width, height]) = (View::new(self, options.view, size), size);
        let middle = |index: usize| index as f64 + 0.5;
        let rough =
            paint(size, "rays", control, |x, y| encoded(view.colour(middle(x), middle(y))))?;
        let mut pixels = paint(size, "edges", control, |x, y| {
            let own = rough[y * width + x];
            let around = [
                (x.saturating_sub(1), y),
                ((x + 1).min(width - 1), y),
                (x, y.saturating_sub(1)),
                (x, (y + 1).min(height - 1)),
            ];
            let is_edge = around
                .iter()
                .any(|(x, y)| f64::from(rough[y * width + x][1].abs_diff(own[1])) > 255.0 * EDGE);
            if is_edge { encoded(view.smoothed(middle(x), middle(y))) } else { own }
        })?;
        let radius = dot_radius(dots.iter().map(|(points, _)| points.len()).sum());
        for &(points, colour) in dots.iter().rev() {
            points
                .iter()
                .for_each(|point| view.dot(point, colour, radius, slack, size, &mut pixels));
        }
        Picture::png(size, &pixels)
    }
}
