//! Two surfaces in space.
//!
//! One's equation on the other's parameterization is the equation of their common curve. It is
//! traced over the smaller surface, the *host*, and clipped to the other.

use implicitize_algebra::{Control, Polynomial};
use itertools::Itertools;

use super::Part;
use super::trigonometric::in_own_parameters;
use crate::boxes::Bounds;
use crate::contour::Contour;
use crate::coordinate::{exact, nearest};
use crate::net::vector::{Vector, length, padded, sub};
use crate::shape::{Shape, weight};
use crate::solve::quotient;
use crate::tolerance::{AREA_INSET, CLIPPING, DETOUR, SINGULAR_REACH};
use crate::{Crossing, Error, Intersection, Outline, Overlap, Preimage, Section};

/// Cells of the tracing grid each way.
const CELLS: usize = 96;

/// Halvings that place the end of a branch on the edge of the other surface.
const HALVINGS: usize = 32;

/// Steps each way of the grid on which two patches of one variety are searched for a shared area.
const AREA_SAMPLES: u32 = 24;

type Point = [f64; 2];

/// The common curve in the chart variables of one surface.
struct Trace {
    /// Squarefree; zero if the surfaces share their variety.
    equation: Polynomial,
    /// Whether the curve includes the line where each variable, an angle's, is infinite.
    has_seam: [bool; 2],
}

impl Trace {
    fn new(shape: &Shape, other: Part) -> Result<Self, Error> {
        let [polynomial] = &other.equations()?.polynomials[..] else {
            return Err(Error::Inapplicable(
                "one of the surfaces has collapsed to a curve or a point".into(),
            ));
        };
        let whole = polynomial.homogenize(polynomial.degree()).compose(&shape.forms);
        let has_seam = [0, 1].map(|k| {
            let degree = weight(&shape.forms).degree_in(k);
            let is_finite = shape.ranges[k].chart.period().is_some()
                && shape.forms.iter().all(|p| p.degree_in(k) <= degree);
            is_finite && !whole.is_zero() && whole.degree_in(k) < degree * polynomial.degree()
        });
        if whole.is_zero() {
            return Ok(Self { equation: whole, has_seam });
        }
        let simple = whole.squarefree_part();
        Ok(Self { equation: quotient(&simple, &simple.gcd(weight(&shape.forms))), has_seam })
    }
}

/// Points of the parameter rectangle on a square grid, with the outer ones `inset` from its border.
fn grid([across, down]: [[f64; 2]; 2], steps: u32, inset: f64) -> impl Iterator<Item = Point> {
    let spread = move |[low, high]: [f64; 2]| {
        (0..=steps).map(move |step| {
            low + (high - low) * (f64::from(step) / f64::from(steps)).clamp(inset, 1.0 - inset)
        })
    };
    spread(across).cartesian_product(spread(down)).map(Point::from)
}

fn image(shape: &Shape, parameters: Point) -> Option<Vector> {
    Some(padded(nearest(&shape.point(&parameters)?)))
}

impl Part<'_> {
    /// A rough size; infinite without bounds on the parameters.
    fn extent(self) -> f64 {
        let Some(shape) = self.shape() else { return f64::INFINITY };
        match [0, 1].map(|k| shape.ranges[k].window()) {
            window if window.as_flattened().iter().any(|end| end.is_infinite()) => f64::MAX,
            window => Bounds::around(grid(window, 5, 0.0).filter_map(|point| image(shape, point)))
                .diagonal(),
        }
    }

    /// Whether the image of the host at these parameters, a point of this part's variety, lies on the part.
    fn holds(self, host: &Shape, parameters: Point) -> Result<bool, Error> {
        let Some(point) = host.point(&parameters) else { return Ok(false) };
        let (object, shape) = (self.object, self.shape());
        let Some(shape) = shape.filter(|_| !object.options.whole_variety) else { return Ok(true) };
        match object.passes(self.patch, &point, CLIPPING * object.size() + 2.0 * object.rounding())
        {
            Some(passes) => Ok(!passes.is_empty()),
            None => Ok(!shape.fibre_of_double(&point, &object.options.control)?.is_empty()),
        }
    }

    /// Whether the image of the host at these parameters is known to be well away from this part.
    fn avoids(self, host: &Shape, parameters: Point) -> bool {
        let point = Some(parameters).filter(|p| p[0].is_finite()).and_then(|p| host.point(&p));
        let reach = SINGULAR_REACH * self.object.size();
        let passes = point.and_then(|point| self.object.passes(self.patch, &point, reach));
        !self.object.options.whole_variety && passes.is_some_and(|passes| passes.is_empty())
    }

    /// The runs of a polyline in the host's parameters that lie on this part.
    fn clip(
        self,
        host: &Shape,
        contour: &Contour,
        polyline: &[Point],
    ) -> Result<Vec<Vec<Point>>, Error> {
        let verdicts: Vec<bool> =
            polyline.iter().map(|&point| self.holds(host, point)).try_collect()?;
        let mut runs = vec![Vec::new()];
        for (index, &point) in polyline.iter().enumerate() {
            if index > 0 && verdicts[index - 1] != verdicts[index] {
                let (mut inner, mut outer) = if verdicts[index] {
                    (point, polyline[index - 1])
                } else {
                    (polyline[index - 1], point)
                };
                for _ in 0..HALVINGS {
                    let middle = contour.midway(inner, outer);
                    *(if self.holds(host, middle)? { &mut inner } else { &mut outer }) = middle;
                }
                if verdicts[index] {
                    runs.push(Vec::new());
                }
                runs.last_mut().into_iter().for_each(|run| run.push(inner));
            }
            runs.last_mut().filter(|_| verdicts[index]).into_iter().for_each(|run| run.push(point));
        }
        runs.retain(|run| !run.is_empty());
        Ok(runs)
    }
}

/// Whether a point is as near to one of the polylines as the curve between two vertices may be.
fn passes_by(polylines: &[Vec<Vector>], point: Vector) -> bool {
    polylines.iter().flat_map(|polyline| polyline.windows(2)).any(|ends| {
        let [a, b, direct] =
            [sub(point, ends[0]), sub(point, ends[1]), sub(ends[1], ends[0])].map(length);
        a + b <= DETOUR * direct
    })
}

/// Drops the branches that retrace longer ones because the host's parameters cover it more than once.
fn without_repeats(
    mut polylines: Vec<Vec<Vector>>,
    host: &Shape,
    control: &Control,
) -> Result<Vec<Vec<Vector>>, Error> {
    polylines.sort_by_key(|polyline| std::cmp::Reverse(polyline.len()));
    let mut kept = Vec::new();
    for polyline in polylines {
        let is_repeat = polyline.iter().all(|&vertex| passes_by(&kept, vertex))
            && host.fibre_of_double(&exact(&polyline[polyline.len() / 3])?, control)?.len() > 1;
        if !is_repeat {
            kept.push(polyline);
        }
    }
    Ok(kept)
}

/// The second surface must have parameters.
pub(super) fn meet(first: Part, second: Part) -> Result<Intersection, Error> {
    let control = &first.object.options.control;
    let is_on_first = first.extent() < second.extent();
    let (host, guest) = if is_on_first { (first, second) } else { (second, first) };
    let shape = host.shape().expect("a part of finite extent has parameters");
    let trace = Trace::new(shape, guest)?;
    let patches = [first.patch, second.patch];
    let mut meeting = Intersection::default().resting_on(guest.equations()?.certainty);
    let Some(Outline { polylines: branches, points: touches, is_complete }) =
        common_part(shape, &trace, guest, control)?
    else {
        meeting.overlaps.push(Overlap { patches, range: None });
        return Ok(meeting);
    };
    meeting.is_complete = is_complete;
    let (polylines, specks): (Vec<Vec<Vector>>, Vec<_>) = branches
        .iter()
        .map(|branch| branch.iter().filter_map(|&point| image(shape, point)).dedup().collect_vec())
        .partition(|polyline| polyline.len() > 1);
    let polylines = without_repeats(polylines, shape, control)?;
    let specks = specks.into_iter().flatten().map(|point| (point, Vec::new()));
    let on_host = |point: Point| vec![Preimage::new(point.to_vec(), false).on(host.patch)];
    for (point, own) in touches
        .into_iter()
        .filter_map(|point| Some((image(shape, point)?, on_host(point))))
        .chain(specks)
    {
        let preimages = if is_on_first { [own, Vec::new()] } else { [Vec::new(), own] };
        if !passes_by(&polylines, point) {
            meeting.points.push(Crossing { point: point.to_vec(), preimages });
        }
    }
    if !polylines.is_empty() || first.object.patches() * second.object.patches() == 1 {
        let shape = second.shape().expect("the second surface has parameters");
        let trace = if is_on_first { Trace::new(shape, first)? } else { trace };
        let names =
            [0, 1].map(|k| (&shape.ranges[k].chart, second.object.parameters()[k].as_str()));
        let degrees = [0, 1].map(|k| trace.equation.degree_in(k) + u32::from(trace.has_seam[k]));
        let (equation, variables) = in_own_parameters(&trace.equation, names, degrees);
        meeting = meeting.resting_on(first.equations()?.certainty);
        meeting.sections.push(Section { patches, equation, variables, polylines });
    }
    Ok(meeting)
}

/// The branches and the isolated points, in the host's parameters; `None` if the two share an area.
fn common_part(
    host: &Shape,
    trace: &Trace,
    guest: Part,
    control: &Control,
) -> Result<Option<Outline>, Error> {
    let ranges = [0, 1].map(|k| host.ranges[k].clone());
    let is_shared = trace.equation.is_zero();
    let contour = Contour::new(
        &if is_shared { Polynomial::one(2) } else { trace.equation.clone() },
        ranges,
        control,
    )?;
    let (mut outline, window) = (contour.trace(CELLS), contour.window());
    if is_shared
        && grid(window, AREA_SAMPLES, AREA_INSET)
            .map(|point| guest.holds(host, point))
            .process_results(|mut all| all.any(|is_on| is_on))?
    {
        return Ok(None);
    }
    // Patches of one variety that share no area can only meet along their edges.
    for (k, range) in host.ranges.iter().enumerate() {
        let seams = if trace.has_seam[k] {
            range.admit(f64::INFINITY, 0.0, |_| std::cmp::Ordering::Equal)
        } else {
            Vec::new()
        };
        for value in seams.into_iter().chain(window[k].into_iter().filter(|_| is_shared)) {
            outline.polylines.push(contour.straight(k, value, CELLS));
        }
    }
    let branches = outline
        .polylines
        .iter()
        .map(|polyline| guest.clip(host, &contour, polyline))
        .flatten_ok()
        .try_collect()?;
    let touches = outline
        .points
        .iter()
        .map(|&point| guest.clip(host, &contour, &[point]))
        .flatten_ok()
        .flatten_ok()
        .try_collect()?;
    let is_complete = contour.doubts().iter().all(|&doubt| guest.avoids(host, doubt));
    Ok(Some(Outline { polylines: branches, points: touches, is_complete }))
}
