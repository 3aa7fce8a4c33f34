//! The exact matrix of the syzygies of one degree (Syzygies, section 3).
//!
//! Column j is a syzygy sum h_i(t) x_i written on the monomials m(t), so m(t) M(x(t)) = 0 for all t.

use implicitize_algebra::exact::Echelon;
use implicitize_algebra::{Control, Integer, Monomial, Polynomial, Rational, RationalMap};

use crate::relations::Products;
use crate::{Degree, Error, MuBasis, Options};

/// A matrix M(x) of linear polynomials whose rank drops on a curve or surface.
///
/// A column is a syzygy: a hyperplane that moves with the parameters t and always holds their image x(t).
/// A row is a monomial in t, so the row vector of the monomials at t annihilates M(x(t)).
///
/// Methods that take a point panic unless it has one value for each coordinate.
#[derive(Clone, Debug)]
pub struct SyzygyMatrix {
    map: RationalMap,
    degree: Degree,
    nu: Degree,
    monomials: Vec<Monomial>,
    syzygies: Vec<Vec<Integer>>,
    mu_basis: Option<MuBasis>,
    faithful: bool,
}

impl SyzygyMatrix {
    /// The matrix in the critical degree. Its rank drops exactly on the closure of the image.
    pub fn new(map: &RationalMap) -> Result<Self, Error> {
        Self::with_options(map, &Options::new())
    }

    /// As [`new`](Self::new); but with a chosen [`nu`](Options::nu) the matrix need not be [faithful](Self::is_faithful).
    pub fn with_options(map: &RationalMap, options: &Options) -> Result<Self, Error> {
        let dimension = proper_dimension(map)?;
        let forms = map.homogeneous();
        let kinds = Degree::of_forms(&forms);
        // Base points at infinity depend on the kind of degree, so the other kind may succeed.
        for skipped in 0..kinds.len() {
            let (degree, nu) = options.degrees(&kinds[skipped..], map.parameters())?;
            let mut matrix = Self::of_degree(map, &forms, degree, nu, &options.control)?;
            matrix.faithful = matrix.certify(&forms, dimension, &options.control)?;
            if matrix.faithful || options.nu.is_some() {
                return Ok(matrix);
            }
        }
        Err(Error::BasePoints)
    }

    pub(crate) fn of_degree(
        map: &RationalMap,
        forms: &[Polynomial],
        degree: Degree,
        nu: Degree,
        control: &Control,
    ) -> Result<Self, Error> {
        let products = Products::new(forms, &degree, &nu, control)?;
        let mu_basis = (map.parameters() == 1).then(|| MuBasis::new(map, control)).transpose()?;
        let syzygies = match &mu_basis {
            Some(basis) => basis.multiples(nu.in_parameter(0)),
            None => products.all_syzygies(control)?,
        };
        let monomials = nu.monomials(map.parameters());
        Ok(Self { map: map.clone(), degree, nu, monomials, syzygies, mu_basis, faithful: false })
    }

    /// The parameterization.
    pub fn map(&self) -> &RationalMap {
        &self.map
    }

    /// The degree of the parameterization.
    pub fn degree(&self) -> &Degree {
        &self.degree
    }

    /// The degree of the syzygies.
    pub fn nu(&self) -> &Degree {
        &self.nu
    }

    /// The μ-basis of a curve.
    pub fn mu_basis(&self) -> Option<&MuBasis> {
        self.mu_basis.as_ref()
    }

    /// The degrees of the μ-basis of a curve.
    pub fn mu(&self) -> Option<Vec<u32>> {
        self.mu_basis.as_ref().map(MuBasis::degrees)
    }

    /// Whether the rank is proved to drop only on the object. It always drops there.
    pub fn is_faithful(&self) -> bool {
        self.faithful
    }

    /// The monomial of each row, ascending.
    pub fn monomials(&self) -> &[Monomial] {
        &self.monomials
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.monomials.len()
    }

    /// The number of columns: the dimension of the syzygies of degree [`nu`](Self::nu).
    pub fn columns(&self) -> usize {
        self.syzygies.len()
    }

    pub(crate) fn syzygy(&self, column: usize) -> &[Integer] {
        &self.syzygies[column]
    }

    fn ambient(&self) -> usize {
        self.map.coordinates().len()
    }

    /// The rows of the matrix of `of_plane` at each entry's coefficients, the constant last.
    fn table<T>(&self, of_plane: impl Fn(&[Integer]) -> T) -> Vec<Vec<T>> {
        let width = self.ambient() + 1;
        let row =
            |m: usize| self.syzygies.iter().map(|s| of_plane(&s[m * width..][..width])).collect();
        (0..self.rows()).map(row).collect()
    }

    /// The rows of linear polynomials in the coordinates.
    pub fn entries(&self) -> Vec<Vec<Polynomial>> {
        let n = self.ambient();
        let basis: Vec<_> =
            (0..n).map(|i| Monomial::variable(n, i)).chain([Monomial::one(n)]).collect();
        self.table(|plane| {
            Polynomial::from_terms(n, basis.iter().cloned().zip(plane.iter().cloned()))
        })
    }

    /// The matrices M_1, ..., M_n, M_0 of the pencil M(x) = x_1 M_1 + ... + x_n M_n + M_0, each by rows.
    pub fn pencil(&self) -> Vec<Vec<Vec<Integer>>> {
        (0..=self.ambient()).map(|i| self.table(|plane| plane[i].clone())).collect()
    }

    /// The rows of M(`point`).
    pub fn evaluate(&self, point: &[Rational]) -> Vec<Vec<Rational>> {
        assert_eq!(point.len(), self.ambient(), "the point has the wrong number of coordinates");
        self.table(|plane| {
            let terms = point.iter().zip(plane).map(|(x, a)| Rational::from(x * a));
            terms.sum::<Rational>() + &plane[point.len()]
        })
    }

    /// A basis of the row vectors that annihilate M(`point`). It spans the monomials at each preimage.
    pub fn left_kernel(&self, point: &[Rational]) -> Vec<Vec<Rational>> {
        let rows = self.evaluate(point);
        let column = |j: usize| rows.iter().map(|row| row[j].clone()).collect();
        Echelon::new((0..self.columns()).map(column).collect(), self.rows()).kernel()
    }

    /// Whether the rank drops at `point`.
    pub fn contains(&self, point: &[Rational]) -> bool {
        !self.left_kernel(point).is_empty()
    }

    /// The parameters of `point`, read from the kernel, if it has exactly one preimage and that is finite.
    ///
    /// [`nu`](Self::nu) must be positive: see [`Options::inversion`]. For several preimages use
    /// [`MuBasis::fibre`] or [`FloatMatrix::parameters`](crate::FloatMatrix::parameters).
    pub fn parameters(&self, point: &[Rational]) -> Option<Vec<Rational>> {
        let [vector] = &self.left_kernel(point)[..] else { return None };
        let count = self.map.parameters();
        let value = |j| {
            let row = self.monomials.binary_search(&Monomial::variable(count, j)).ok()?;
            (vector[0] != 0).then(|| Rational::from(&vector[row] / &vector[0]))
        };
        let values: Vec<Rational> = (0..count).map(value).collect::<Option<_>>()?;
        (self.map.evaluate(&values)? == point).then_some(values)
    }
}

/// The dimension of the image, which must not fill its space.
pub(crate) fn proper_dimension(map: &RationalMap) -> Result<usize, Error> {
    let (dimension, ambient) = (map.dimension(), map.coordinates().len());
    if dimension == ambient { Err(Error::FillsSpace { ambient }) } else { Ok(dimension) }
}
