//! The floating matrix of the syzygies of one degree, by interpolation at Chebyshev nodes.
//!
//! A syzygy Σ h_i f_i = 0 is a kernel vector of the matrix H whose rows are the products of the forms f_i
//! with a basis, at each node (Emiris, Gavriil and Konaxis, "Interpolation of syzygies", sections 4 and 5).
//! The rank of the syzygies' matrix drops on the object (section 3.5).

use std::ops::RangeInclusive;

use implicitize_algebra::float::{Matrix, chebyshev, normalize};
use implicitize_algebra::{Coefficient, Control, Monomial, Polynomial, Rational, RationalMap};
use itertools::Itertools;

use super::chart::{Chart, basis_values, frame_of};
use super::preimages;
use super::tolerance::ROUNDING;
use crate::matrix::proper_dimension;
use crate::relations::reserve;
use crate::{Degree, Error, Options, SyzygyMatrix};

/// Nodes on each axis at which the object is located.
const SURVEY: usize = 6;

/// A [`SyzygyMatrix`] in floating point, well conditioned over a box of parameters.
///
/// Row m stands for the product of the Chebyshev polynomials T_(m_j) of the parameters, with the box seen
/// as [-1, 1] on each axis. The syzygies are orthonormal in *local* coordinates (x - center) / scale.
/// Extraneous planes from base points are not ruled out; the exact matrix tells whether there are any.
///
/// Methods that take a point panic unless it has one value for each coordinate.
#[derive(Clone, Debug)]
pub struct FloatMatrix {
    chart: Chart,
    degree: Degree,
    nu: Degree,
    monomials: Vec<Monomial>,
    pencil: Vec<Matrix>,
}

impl FloatMatrix {
    /// The matrix of a map over a box, in a degree from which [`parameters`](Self::parameters) can be read.
    pub fn new(map: &RationalMap, domain: &[RangeInclusive<f64>]) -> Result<Self, Error> {
        Self::with_options(map, domain, &Options::new().with_inversion())
    }

    /// The matrix of a map over a box, which has a finite interval for each parameter.
    pub fn with_options(
        map: &RationalMap,
        domain: &[RangeInclusive<f64>],
        options: &Options,
    ) -> Result<Self, Error> {
        if map.parameters() >= map.coordinates().len() {
            proper_dimension(map)?;
        }
        let forms = map.homogeneous();
        let (degree, nu) = options.degrees(&Degree::of_forms(&forms), map.parameters())?;
        Self::of_forms(&forms, domain, degree, nu, &options.control)
    }

    /// The matrix over a box in the degrees of an exact one, so faithful if that is.
    pub fn like(exact: &SyzygyMatrix, domain: &[RangeInclusive<f64>]) -> Result<Self, Error> {
        let (degree, nu) = (exact.degree().clone(), exact.nu().clone());
        Self::of_forms(&exact.map().homogeneous(), domain, degree, nu, &Control::new())
    }

    fn of_forms(
        forms: &[Polynomial],
        domain: &[RangeInclusive<f64>],
        degree: Degree,
        nu: Degree,
        control: &Control,
    ) -> Result<Self, Error> {
        let parameters = forms[0].variables();
        if domain.is_empty()
            || domain.len() != parameters
            || !frame_of(domain).radius.iter().all(|&radius| radius.is_normal() && radius > 0.0)
        {
            return Err(Error::Invalid(format!(
                "the domain needs a finite interval, low to high, for each parameter ({parameters})"
            )));
        }
        reserve(forms.len(), parameters, &degree, &nu, control)?;
        let (chart, forms) = localize(forms, domain)?;
        let value = |unit: &[f64]| forms.iter().map(|form| form.evaluate(unit)).collect();
        Self::interpolate(chart, value, degree, nu, ROUNDING)
    }

    /// The syzygies of the forms that `value` evaluates, in local coordinates and unit parameters.
    pub(super) fn interpolate(
        chart: Chart,
        value: impl Fn(&[f64]) -> Vec<f64>,
        degree: Degree,
        nu: Degree,
        tolerance: f64,
    ) -> Result<Self, Error> {
        let (parameters, width) = (chart.domain.len(), chart.space.centre.len() + 1);
        let (monomials, products) = (nu.monomials(parameters), degree.plus(&nu));
        let nodes = grid((0..parameters).map(|j| products.in_parameter(j) as usize + 1));
        let mut transposed = Matrix::zeros(monomials.len() * width, nodes.len());
        for (k, node) in nodes.iter().enumerate() {
            let (basis, point) = (basis_values(&monomials, node), value(node));
            let row = point.iter().flat_map(|x| basis.iter().map(move |b| x * b));
            transposed.column_mut(k).iter_mut().zip(row).for_each(|(place, h)| *place = h);
        }
        if !transposed.is_finite() {
            return Err(Error::Numerical);
        }
        let qr = transposed.pivoted_qr();
        let kernel = qr.q(qr.rank(tolerance).min(products.count(parameters)));
        let rows = monomials.len();
        let pencil = (0..width)
            .map(|i| kernel.block(i * rows..(i + 1) * rows, 0..kernel.columns()))
            .collect();
        Ok(Self { chart, degree, nu, monomials, pencil })
    }

    /// The degree of the parameterization.
    pub fn degree(&self) -> &Degree {
        &self.degree
    }

    /// The degree of the syzygies.
    pub fn nu(&self) -> &Degree {
        &self.nu
    }

    /// The box of parameters.
    pub fn domain(&self) -> &[RangeInclusive<f64>] {
        &self.chart.domain
    }

    /// The origin of the local coordinates.
    pub fn center(&self) -> &[f64] {
        &self.chart.space.centre
    }

    /// Their unit of length: about the object's radius.
    pub fn scale(&self) -> f64 {
        self.chart.scale()
    }

    /// The indices of each row's Chebyshev polynomials, ascending.
    pub fn monomials(&self) -> &[Monomial] {
        &self.monomials
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.monomials.len()
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.pencil[0].columns()
    }

    fn combine(&self, weights: &[f64]) -> Matrix {
        let mut sum = Matrix::zeros(self.rows(), self.columns());
        weights.iter().zip(&self.pencil).for_each(|(&weight, part)| sum.add_multiple(weight, part));
        sum
    }

    /// M(`point`).
    pub fn evaluate(&self, point: &[f64]) -> Matrix {
        self.combine(&[self.chart.space.local(point), vec![1.0]].concat())
    }

    /// The matrix D with M(x + t `direction`) = M(x) + t D.
    pub fn along(&self, direction: &[f64]) -> Matrix {
        assert_eq!(direction.len(), self.center().len(), "the direction has the wrong length");
        self.combine(&direction.iter().map(|x| x / self.scale()).collect_vec())
    }

    /// The rows of linear polynomials in the user's coordinates.
    pub fn entries(&self) -> Vec<Vec<Polynomial<f64>>> {
        let n = self.center().len();
        let constant = self.evaluate(&vec![0.0; n]);
        let entry = |place: (usize, usize)| {
            let linear =
                (0..n).map(|i| (Monomial::variable(n, i), self.pencil[i][place] / self.scale()));
            Polynomial::from_terms(n, linear.chain([(Monomial::one(n), constant[place])]))
        };
        (0..self.rows()).map(|i| (0..self.columns()).map(|j| entry((i, j))).collect()).collect()
    }

    /// The transpose of M(`point`), scaled so that no singular value passes 1.
    fn scaled_transpose(&self, point: &[f64]) -> Matrix {
        let mut weights = [self.chart.space.local(point), vec![1.0]].concat();
        normalize(&mut weights);
        self.combine(&weights).transpose()
    }

    /// The least singular value of M(`point`), scaled to at most 1; NaN if the point is not finite.
    ///
    /// Near the object it is at most the distance over [`scale`](Self::scale), and may be far less.
    pub fn residual(&self, point: &[f64]) -> f64 {
        let values = self.scaled_transpose(point).singular_values();
        values.and_then(|values| values.last().copied()).unwrap_or(f64::NAN)
    }

    /// An orthonormal basis, as columns, of the vectors that annihilate M(`point`) from the left.
    ///
    /// Singular values up to `tolerance` count as zero, on the scale of [`residual`](Self::residual).
    pub fn left_kernel(&self, point: &[f64], tolerance: f64) -> Matrix {
        let Some(svd) = self.scaled_transpose(point).svd() else {
            return Matrix::zeros(self.rows(), 0);
        };
        svd.kernel(svd.values().iter().take_while(|&&value| value > tolerance).count())
    }

    /// The real, finite parameter values that give `point`, in or out of the box, read from the left kernel.
    ///
    /// `None` if the kernel is too large to separate them, as when a whole edge collapses to the point.
    pub fn parameters(&self, point: &[f64], tolerance: f64) -> Option<Vec<Vec<f64>>> {
        let kernel = self.left_kernel(point, tolerance);
        let found = preimages::read(&kernel, &self.monomials, tolerance.max(ROUNDING))?;
        Some(found.iter().map(|unit| self.chart.parameters.global(unit)).collect())
    }
}

/// The tensor grid with these numbers of Chebyshev nodes.
fn grid(counts: impl Iterator<Item = usize>) -> Vec<Vec<f64>> {
    counts.map(chebyshev::nodes).multi_cartesian_product().collect()
}

/// The chart of the object and its forms there. Both shifts are exact, so a distant object loses no digits.
fn localize(
    forms: &[Polynomial],
    domain: &[RangeInclusive<f64>],
) -> Result<(Chart, Vec<Polynomial<f64>>), Error> {
    let exact = |value: f64| Rational::from_f64(value).ok_or(Error::Numerical);
    let count = domain.len();
    let mut axes = Vec::new();
    for (j, (middle, radius)) in frame_of(domain).sides().enumerate() {
        let terms = [
            (Monomial::one(count), exact(middle)?),
            (Monomial::variable(count, j), exact(radius)?),
        ];
        axes.push(Polynomial::from_terms(count, terms));
    }
    let mut forms: Vec<_> = forms.iter().map(|form| form.to_rational().compose(&axes)).collect();
    let denominator = forms.pop().expect("the denominator is last");
    let largest = denominator.terms().iter().map(|(_, c)| c.clone().abs()).max();
    let unit = largest.expect("a denominator is not zero").recip();
    let rounded = |form: &Polynomial<Rational>| {
        form.map_coefficients(|c| Coefficient::to_f64(&Rational::from(c * &unit)))
    };
    let (tops, bottom) = (forms.iter().map(rounded).collect_vec(), rounded(&denominator));
    let point = |node: &Vec<f64>| {
        tops.iter().map(|top| top.evaluate(node) / bottom.evaluate(node)).collect()
    };
    let points = grid((0..count).map(|_| SURVEY)).iter().map(point).collect_vec();
    let chart = Chart::around(domain.to_vec(), &points)?;
    let mut local = Vec::new();
    for (form, &center) in forms.into_iter().zip(&chart.space.centre) {
        local.push(
            rounded(&(form - denominator.scale(&exact(center)?))).scale(&chart.scale().recip()),
        );
    }
    local.push(bottom);
    Ok((chart, local))
}
