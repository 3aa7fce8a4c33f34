//! Square matrices whose determinant is a power of the implicit equation (Syzygies, sections 3.1 and 3.4).

use implicitize_algebra::modular::{Field, Matrix, normalized_determinant};
use implicitize_algebra::{Control, Fingerprint, Integer, Monomial, Polynomial, RationalMap};
use itertools::Itertools;

use crate::relations::Products;
use crate::{Degree, Error, Options, SyzygyMatrix};

/// Random primes tried before a singular matrix is believed. Each errs about once in a million times.
const TRIALS: usize = 3;

/// A square matrix whose determinant is a power of the equation of a plane curve or a surface.
///
/// For a curve of degree d the columns are d moving lines. For a triangular surface of degree d they
/// are d moving planes and (d^2 - d) / 2 moving quadrics, all of degree d - 1; each base point turns
/// a quadric into a plane. In bidegree (a, b) they have degree (a - 1, b - 1).
#[derive(Clone, Debug)]
pub struct SquareMatrix {
    linear: SyzygyMatrix,
    entries: Vec<Vec<Polynomial>>,
}

impl SquareMatrix {
    /// The matrix of a plane curve or of a surface in 3-space.
    pub fn new(map: &RationalMap, control: &Control) -> Result<Self, Error> {
        let (parameters, ambient) = (map.parameters(), map.coordinates().len());
        if parameters > 2 || ambient != parameters + 1 || map.dimension() != parameters {
            return Err(Error::Unsupported(
                "a square matrix and its determinant need a plane curve or a surface in 3-space"
                    .into(),
            ));
        }
        let options = Options::new().with_control(control.clone());
        let critical = SyzygyMatrix::with_options(map, &options)?;
        if parameters == 1 {
            return Ok(Self { entries: critical.entries(), linear: critical });
        }
        let nu = critical.degree().map(|_, d| d.saturating_sub(1));
        let linear = SyzygyMatrix::of_degree(
            map,
            &map.homogeneous(),
            critical.degree().clone(),
            nu,
            control,
        )?;
        let (planes, size) = (linear.columns(), linear.rows());
        let quadrics = if planes < size { moving_quadrics(&linear, control)? } else { Vec::new() };
        let error = Error::NotSquare { planes, quadrics: quadrics.len(), size };
        // The determinant has no extraneous factor if it has the degree that the base points leave.
        let flat =
            || planes == size && linear.is_linear(&map.homogeneous(), 2, control) == Ok(true);
        if planes + quadrics.len() != size
            || (size + quadrics.len() != free_intersections(&critical) && !flat())
        {
            return Err(error);
        }
        let mut entries = linear.entries();
        for quadric in quadrics {
            entries.iter_mut().zip(quadric).for_each(|(row, entry)| row.push(entry));
        }
        let fields = control.random_fields(Fingerprint::new("regularity").with(map));
        let regular = fields.take(TRIALS).any(|field| is_regular(&entries, field, control));
        if regular { Ok(Self { linear, entries }) } else { Err(error) }
    }

    /// The columns of moving lines or planes, which come first, with their degree and the rows' monomials.
    pub fn linear_part(&self) -> &SyzygyMatrix {
        &self.linear
    }

    /// The rows of polynomials in the coordinates.
    pub fn entries(&self) -> &[Vec<Polynomial>] {
        &self.entries
    }

    /// The normalised implicit equation, which passes [`RationalMap::satisfies`].
    ///
    /// For a curve the determinant is the resultant of the μ-basis.
    pub fn equation(&self, control: &Control) -> Result<Polynomial, Error> {
        let determinant = normalized_determinant(&self.entries, control)?;
        let equation = determinant.squarefree_part();
        let power = determinant.degree().checked_div(equation.degree());
        if power.is_some_and(|power| equation.pow(power) == determinant)
            && self.linear.map().satisfies(&equation, control)
        {
            return Ok(equation);
        }
        Err(Error::Unsupported("the determinant has an extraneous factor".into()))
    }
}

/// The number of parameter values on a general line: the intersections of two forms, less the base points.
fn free_intersections(critical: &SyzygyMatrix) -> usize {
    let degree = critical.degree();
    let sides = (degree.in_parameter(0) * degree.in_parameter(1)) as usize;
    let all = if matches!(degree, Degree::Total(_)) { sides } else { 2 * sides };
    all.saturating_sub(critical.base_points())
}

/// The columns of moving quadrics that are independent of each other and of the moving planes' multiples.
fn moving_quadrics(
    planes: &SyzygyMatrix,
    control: &Control,
) -> Result<Vec<Vec<Polynomial>>, Error> {
    let forms = planes.map().homogeneous();
    let pairs: Vec<Vec<usize>> = (0..4).combinations_with_replacement(2).collect();
    let products: Vec<_> = pairs.iter().map(|pair| &forms[pair[0]] * &forms[pair[1]]).collect();
    let degree = planes.degree().plus(planes.degree());
    let quadrics =
        Products::new(&products, &degree, planes.nu(), control)?.all_syzygies(control)?;
    let mut fields = control.random_fields(Fingerprint::new("quadrics").with(&forms));
    let field = fields.next().expect("the fields never end");
    let multiples = 4 * planes.columns();
    let entry = |row: usize, column: usize| {
        if column >= multiples {
            return field.integer(&quadrics[column - multiples][row]);
        }
        let (plane, factor, pair) =
            (planes.syzygy(column / 4), column % 4, &pairs[row % pairs.len()]);
        let other = pair.iter().position(|&i| i == factor).map(|place| pair[1 - place]);
        other.map_or(0.0, |i| field.integer(&plane[row / pairs.len() * 4 + i]))
    };
    let matrix = Matrix::from_fn(planes.rows() * pairs.len(), multiples + quadrics.len(), entry);
    let monomial = |pair: &Vec<usize>| {
        (0..3).map(|i| pair.iter().filter(|&&j| j == i).count() as u32).collect()
    };
    let monomials: Vec<Monomial> = pairs.iter().map(monomial).collect();
    let quadric =
        |part: &[Integer]| Polynomial::from_terms(3, monomials.iter().cloned().zip(part.to_vec()));
    let echelon = matrix.echelon_with(field, control)?;
    let essential = echelon.pivots().iter().filter_map(|column| column.checked_sub(multiples));
    Ok(essential.map(|j| quadrics[j].chunks(pairs.len()).map(quadric).collect()).collect())
}

/// Whether the determinant is nonzero at a random point.
fn is_regular(entries: &[Vec<Polynomial>], field: Field, control: &Control) -> bool {
    let mut random = control.random(field.prime().into());
    let point: Vec<_> = (0..3).map(|_| field.random_vector(1, &mut random)).collect();
    let value = |i: usize, j: usize| field.polynomial(&entries[i][j]).evaluate(&point)[0];
    Matrix::from_fn(entries.len(), entries.len(), value).echelon(field).determinant() != 0.0
}
