//! Parallel rays at a scene: the nearest hit within its frame, and the normal there.

use implicitize_algebra::Polynomial;
use implicitize_algebra::float::vector::{add, scaled, unit};
use implicitize_algebra::roots::approximate_roots;
use implicitize_solid::Assembly;

use crate::scene::Surface;
use crate::screen::Screen;
use crate::{Frame, Scene, Vector};

enum Target<'a> {
    Patches(Screen<'a>),
    Faces(&'a Assembly),
    Equation(&'a Polynomial<f64>, &'a [Polynomial<f64>; 3]),
}

pub(crate) struct Beam<'a> {
    frame: &'a Frame,
    /// A unit vector.
    direction: Vector,
    target: Target<'a>,
}

impl<'a> Beam<'a> {
    /// A beam in each direction, for pixels of width `pitch`.
    pub(crate) fn pair(scene: &'a Scene, directions: [Vector; 2], pitch: f64) -> [Self; 2] {
        let (frame, directions) = (&scene.frame, directions.map(unit));
        let [first, second] = match &scene.surface {
            Surface::Patches(nets) => {
                Screen::pair(nets, frame, directions, pitch).map(Target::Patches)
            }
            Surface::Faces(faces) => [(); 2].map(|()| Target::Faces(faces)),
            Surface::Equation(value, slopes) => [(); 2].map(|()| Target::Equation(value, slopes)),
        };
        [(first, directions[0]), (second, directions[1])].map(|(target, direction)| Self {
            frame,
            direction,
            target,
        })
    }

    /// The distance from `origin` to the surface, with the unit normal there.
    pub(crate) fn hit(&self, origin: Vector) -> Option<(f64, Vector)> {
        let (frame, direction) = (self.frame, self.direction);
        let [enter, leave] = frame.chord(&origin, &direction);
        let range = Some(enter.max(0.0)..=leave).filter(|range| !range.is_empty())?;
        match &self.target {
            Target::Patches(screen) => screen.hit(origin, range),
            Target::Faces(faces) => {
                let start = add(origin, scaled(direction, *range.start()));
                let (t, normal) = faces.sight(start, direction)?;
                Some((range.start() + t, normal)).filter(|(t, _)| range.contains(t))
            }
            Target::Equation(polynomial, gradient) => {
                let (centre, size) = (frame.centre(), frame.diagonal());
                let local =
                    |t: f64| [0, 1, 2].map(|k| (origin[k] - centre[k] + t * direction[k]) / size);
                let roots = approximate_roots(polynomial.degree() as usize, range, 0.0, |t| {
                    polynomial.evaluate(&local(t))
                })?;
                let &(t, _) = roots.first()?;
                Some((t, unit(gradient.each_ref().map(|slope| slope.evaluate(&local(t))))))
            }
        }
    }
}
