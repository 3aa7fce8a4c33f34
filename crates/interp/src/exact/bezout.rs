//! Conics and cubics, such as the segments of a path, as Bézout's determinant over the integers.
//!
//! Let P_i be the coefficient of t^i in the forms, and [ij] the line through P_i and P_j. The matrix
//! with the sum of [k, i + j + 1 - k] over k ≤ min(i, j) in place (i, j) has for its determinant the equation
//! to the power of the map's degree. As 2 and 3 are prime, that power is 1 unless the image is a line.

use implicitize_algebra::{Integer, Monomial, Polynomial, RationalMap};

/// A form of degree up to 3, with the coefficient of x^i y^j in place (i, j).
type Form = [[Integer; 4]; 4];
/// The coefficients of x, y and 1.
type Line = [Integer; 3];

/// The equation of a plane curve; `None` unless it is a conic or a cubic of that degree in its parameter.
pub(super) fn equation(map: &RationalMap) -> Option<Polynomial> {
    let is_low = map.coordinates().iter().all(|coordinate| coordinate.degree() <= 3);
    let forms: [Polynomial; 3] = is_low.then(|| map.homogeneous())?.try_into().ok()?;
    let degree =
        forms.iter().map(Polynomial::degree).max().filter(|d| (2..=3).contains(d))? as usize;
    let point = |i| forms.each_ref().map(|form| form.coefficient(&Monomial::new(&[i])));
    let points = [0, 1, 2, 3].map(point);
    let entry = |i: usize, j: usize| {
        let mut line = Line::default();
        for k in (0..=i.min(j)).filter(|k| i + j + 1 - k <= degree) {
            let (p, q) = (&points[k], &points[i + j + 1 - k]);
            for (axis, sum) in line.iter_mut().enumerate() {
                *sum += &p[(axis + 1) % 3] * &q[(axis + 2) % 3];
                *sum -= &p[(axis + 2) % 3] * &q[(axis + 1) % 3];
            }
        }
        line
    };
    let matrix: Vec<Line> = (0..degree * degree).map(|k| entry(k / degree, k % degree)).collect();
    let is_on =
        |line: &Line, point: &Line| Integer::from(Integer::dot(line.iter().zip(point))) == 0;
    let first = matrix.iter().find(|line| line.iter().any(|value| *value != 0))?;
    if points.iter().all(|point| is_on(first, point)) {
        return None;
    }
    let form = minor(&matrix, degree, &[0, 1, 2][..degree]);
    let row = |(i, row): (u32, [Integer; 4])| (0..).map(move |j| Monomial::new(&[i, j])).zip(row);
    let terms = (0..).zip(form).flat_map(row).filter(|(_, value)| *value != 0);
    Some(Polynomial::from_terms(2, terms).normalized())
}

/// The determinant in these columns and the last rows, by Laplace's expansion.
fn minor(matrix: &[Line], size: usize, columns: &[usize]) -> Form {
    let (row, mut sum) = (&matrix[(size - columns.len()) * size..], Form::default());
    if let &[column] = columns {
        [sum[1][0], sum[0][1], sum[0][0]] = row[column].clone();
        return sum;
    }
    for (place, &column) in columns.iter().enumerate() {
        let others = minor(matrix, size, &[&columns[..place], &columns[place + 1..]].concat());
        for (factor, [x, y]) in row[column].iter().zip([[1, 0], [0, 1], [0, 0]]) {
            for (i, j) in (0..3).flat_map(|i| (0..3 - i).map(move |j| (i, j))) {
                match place % 2 {
                    _ if *factor == 0 || others[i][j] == 0 => {}
                    0 => sum[i + x][j + y] += factor * &others[i][j],
                    _ => sum[i + x][j + y] -= factor * &others[i][j],
                }
            }
        }
    }
    sum
}
