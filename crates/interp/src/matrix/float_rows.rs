//! The rows of a floating matrix, scaled and factorised: the overconstrained M of Kalinka, section 2.2.

use implicitize_algebra::float::{Complex, Frame, Matrix, RunningQr, norm, normalize};
use implicitize_algebra::{Control, Monomial};
use itertools::Itertools;

use super::shape::Jet;
use super::{
    Basis, Conditioning, Factorization, InterpolationError, MatrixOptions, Shape, support,
};
use crate::float::Expansion;
use crate::float::columns::Columns;
use crate::float::tolerance::ROW_ROUNDING;

/// Rows for each column: the excess keeps a polynomial that is small at the points small between them.
const OVERSAMPLING: usize = 3;
/// Further rows, so that a low degree sees all of a winding object.
const EXTRA_ROWS: usize = 240;
/// Rows folded between two reports of progress.
const REPORTED_ROWS: usize = 256;

#[derive(Clone, Debug)]
pub(crate) struct FloatRows {
    pub(crate) columns: Columns,
    /// The box of the points.
    pub(crate) frame: Frame,
    pub(super) points: usize,
    pub(super) matrix: Matrix,
    /// The triangular factor of `matrix`.
    pub(crate) triangle: Matrix,
    /// What each column was divided by.
    scales: Vec<f64>,
    /// The share of the largest singular value that rounding of the points can reach.
    pub(super) tolerance: f64,
}

/// The support that `basis` needs, and the basis that `Auto` stands for.
pub(super) fn layout(
    support: Vec<Monomial>,
    basis: Basis,
) -> Result<(Vec<Monomial>, Basis), InterpolationError> {
    Ok(match basis {
        Basis::Chebyshev => (support::with_divisors(&support)?, basis),
        Basis::Auto if support::with_divisors(&support).is_ok_and(|closed| closed == support) => {
            (support, Basis::Chebyshev)
        }
        Basis::Auto => (support, Basis::Scaled),
        _ => (support, basis),
    })
}

impl FloatRows {
    pub(crate) fn sample(
        shape: &Shape<'_>,
        options: &MatrixOptions,
    ) -> Result<Self, InterpolationError> {
        let (sampling, domain, map) = (options.sampling, shape.domain(options)?, shape.map());
        if map.is_none() && !sampling.is_in_domain() {
            return Err(InterpolationError::NotRational {
                purpose: format!("the sampling {sampling}"),
            });
        }
        let basis = if sampling.is_complex() && options.basis == Basis::Auto {
            Basis::Scaled
        } else {
            options.basis
        };
        let layout =
            layout(support::choose(shape.variables().len(), map.as_ref(), options)?, basis)?;
        let jet = |node: Vec<Complex>| {
            let complex = |vector: Vec<f64>| vector.into_iter().map(Complex::from).collect_vec();
            let (point, tangents) = match sampling.is_in_domain() {
                true => shape
                    .at(&domain, &node.iter().map(|z| z.re).collect_vec())
                    .map(|(p, t)| (complex(p), t.into_iter().map(complex).collect()))?,
                false => shape.at_complex(&node)?,
            };
            Some((point, if options.normals { tangents } else { Vec::new() }))
        };
        let wanted = (OVERSAMPLING * layout.0.len() + EXTRA_ROWS)
            / if options.normals { domain.len() + 1 } else { 1 };
        let jets = |count| {
            sampling
                .nodes(count, domain.len(), &options.control)
                .into_iter()
                .filter_map(jet)
                .collect_vec()
        };
        // Where the formula has no real value, more nodes are drawn until three quarters of the rows are there.
        let enough = [1, 2, 4, 16]
            .into_iter()
            .map(|times| jets(times * wanted))
            .find(|jets| 4 * jets.len() >= 3 * wanted);
        Self::new(
            &enough.ok_or(InterpolationError::Undefined)?,
            layout,
            sampling.is_complex(),
            &options.control,
        )
    }

    pub(super) fn new(
        jets: &[Jet<Complex>],
        (support, basis): (Vec<Monomial>, Basis),
        is_complex: bool,
        control: &Control,
    ) -> Result<Self, InterpolationError> {
        let parts: &[fn(&Complex) -> f64] =
            if is_complex { &[|z| z.re, |z| z.im] } else { &[|z| z.re] };
        let most = parts.len() * jets.iter().map(|(_, tangents)| 1 + tangents.len()).sum::<usize>();
        control.reserve(
            8.0 * support.len() as f64 * (3 * most + 8 * support.len()) as f64,
            "the floating matrix",
        )?;
        let real_points = parts
            .iter()
            .flat_map(|part| jets.iter().map(move |(point, _)| point.iter().map(part).collect()));
        let frame = Frame::of_bulk(&real_points.collect_vec());
        let local = match basis {
            Basis::Monomial => Frame::unit(frame.centre.len()),
            Basis::Scaled => frame.about_origin(),
            _ => frame.clone(),
        };
        let columns = Columns::new(support, local, basis == Basis::Chebyshev);
        let rows = jets.iter().flat_map(|jet| jet_rows(&columns, jet, basis));
        let rows = rows
            .flat_map(|row| parts.iter().map(move |part| row.iter().map(part).collect_vec()))
            .collect_vec();
        let mut matrix = Matrix::from_rows(&rows, columns.len());
        let count = rows.len();
        drop(rows);
        if count == 0 || !matrix.is_finite() {
            return Err(InterpolationError::Overflow);
        }
        let scale = |j| {
            if basis == Basis::Scaled {
                Some(normalize(matrix.column_mut(j))).filter(|&length| length > 0.0).unwrap_or(1.0)
            } else {
                1.0
            }
        };
        let scales = (0..columns.len()).map(scale).collect();
        let mut running = RunningQr::new(columns.len());
        for start in (0..count).step_by(REPORTED_ROWS) {
            control.report("factorising", start as u64, Some(count as u64))?;
            running
                .push_all(&matrix.block(start..count.min(start + REPORTED_ROWS), 0..columns.len()));
        }
        let degree = columns.support.last().map_or(0, Monomial::degree);
        let offset = columns
            .frame
            .centre
            .iter()
            .zip(&columns.frame.radius)
            .map(|(c, r)| c.abs() / r)
            .fold(1.0, f64::max);
        let tolerance = ROW_ROUNDING * f64::from(degree + 1) * offset;
        Ok(Self {
            columns,
            frame,
            points: jets.len(),
            matrix,
            triangle: running.finish(),
            scales,
            tolerance,
        })
    }

    /// The row of a real point, with the columns scaled as in the matrix.
    pub(super) fn row(&self, point: &[f64]) -> Vec<f64> {
        self.columns
            .values(point)
            .iter()
            .zip(&self.scales)
            .map(|(value, scale)| value / scale)
            .collect()
    }

    pub(crate) fn conditioning(&self, values: &[f64]) -> Conditioning {
        let rank = values.iter().take_while(|&&value| value > self.tolerance * values[0]).count();
        let kept = rank.min(values.len() - 1);
        let at = |k: usize| values[k].max(f64::EPSILON * values[0]).max(f64::MIN_POSITIVE);
        let last = at(kept.saturating_sub(1));
        Conditioning { condition: at(0) / last, gap: last / at(kept), corank: values.len() - rank }
    }

    /// The fewest leading columns that are dependent to rounding, beside the `largest` singular value.
    ///
    /// The columns ascend in a monomial order, so these hold one multiple of the equation, by a monomial.
    pub(super) fn first_dependency(&self, largest: f64) -> usize {
        let is_independent = |&count: &usize| {
            let values = self.triangle.block(0..count, 0..count).singular_values();
            values.expect("the whole was finite")[count - 1] > self.tolerance * largest
        };
        1 + (1..self.columns.len()).collect_vec().partition_point(is_independent)
    }

    /// The combination of the first `count` columns that is nearest to zero.
    pub(crate) fn kernel_vector(
        &self,
        count: usize,
        factorization: Factorization,
    ) -> Result<Vec<f64>, InterpolationError> {
        let transposed = || Matrix::from_fn(count, self.matrix.rows(), |j, i| self.matrix[(i, j)]);
        let vector = match factorization {
            Factorization::Svd => {
                let svd = self
                    .triangle
                    .block(0..count, 0..count)
                    .svd()
                    .ok_or(InterpolationError::Overflow)?;
                svd.right().column(count - 1).to_vec()
            }
            Factorization::Qr => transposed().pivoted_qr().q(count - 1).column(0).to_vec(),
            Factorization::Plu => {
                let chosen =
                    transposed().pivoted_qr().order().iter().copied().take(count - 1).collect_vec();
                Matrix::from_fn(count, chosen.len(), |j, i| self.matrix[(chosen[i], j)])
                    .plu()
                    .last_row()
            }
        };
        Some(vector).filter(|vector| norm(vector).is_normal()).ok_or(InterpolationError::Overflow)
    }

    /// The polynomial of a combination of the leading columns.
    pub(crate) fn expansion(&self, vector: Vec<f64>) -> Expansion {
        let coefficients =
            vector.into_iter().zip(&self.scales).map(|(entry, scale)| entry / scale).collect();
        Expansion::new(&self.columns, coefficients, self.frame.size())
    }
}

/// The row of values and the rows of slopes, each scaled so that no point dominates.
fn jet_rows(
    columns: &Columns,
    (point, tangents): &Jet<Complex>,
    basis: Basis,
) -> Vec<Vec<Complex>> {
    let slopes = tangents.iter().filter_map(|tangent| {
        let length = norm(
            &tangent
                .iter()
                .zip(&columns.frame.radius)
                .map(|(step, radius)| step.norm() / radius)
                .collect_vec(),
        );
        length
            .is_normal()
            .then(|| columns.slopes(point, &tangent.iter().map(|step| step / length).collect_vec()))
    });
    let balanced = |mut row: Vec<Complex>| {
        let largest = row.iter().map(Complex::l1_norm).fold(0.0, f64::max);
        let divisor = match basis {
            Basis::Chebyshev => largest.max(1.0),
            Basis::Scaled if largest > 0.0 => largest,
            _ => 1.0,
        };
        row.iter_mut().for_each(|entry| *entry /= divisor);
        row
    };
    let rows = [columns.values(point)].into_iter().chain(slopes).map(balanced);
    // A point next to a pole may overflow; the papers' plain monomials are left to do so.
    rows.filter(|row| basis == Basis::Monomial || row.iter().all(|entry| entry.is_finite()))
        .collect()
}
