//! Choosing the degree of noisy points: the lowest that no higher one beats by more than noise would.
//!
//! Below the true degree the distance measures the misfit, and at it the noise. Above it, it falls
//! only slowly, and multiples of the equation make the best polynomial one of many.
//!
//! With few points that plateau cannot be seen, and the degree is the one that chance explains worst. A zero set
//! of degree d has up to d sheets across an object of size L, so a random point is within its noise σ about
//! 4 d σ / L of the time. The *evidence* for a degree is minus the logarithm of that, for each spare point.

use implicitize_algebra::Monomial;

use super::folded::Folded;
use crate::Expansion;
use crate::float::columns::Columns;
use crate::float::taubin::Taubin;

/// A higher degree must be this much nearer to count as better.
const BETTER: f64 = 1.3;
/// At k times the degree, k sheets can run through the noise, and are nearer by up to about k to this power.
pub(super) const SHEETS: f64 = 1.3;
/// The best polynomial stands out if every independent one is this much further away.
const CLEAR: f64 = 3.0;
/// The same ratio, where no higher degree is consulted.
const OBVIOUS: f64 = 100.0;
/// The same ratio, for calling the best polynomial unique; the multiples of a lower equation stay under it.
const UNIQUE: f64 = 2.0;
/// With k spare rows, chance shrinks the distance by the k-th root of this about once in as many times.
const ODDS: f64 = 12.0;
/// Fitting points one by one shrinks the distance by the ratio of the spare rows to about this power.
const CROWDING: f64 = 0.75;
/// Normal noise spreads points like a band that is √(2πe) deviations wide.
const BAND: f64 = 4.13;
/// This much evidence, odds of a thousand to one, outweighs an equation that so few points had to have.
const DECISIVE: f64 = 7.0;

/// The distances of the best two polynomials of one degree.
#[derive(Clone, Copy, Debug)]
pub(super) struct Level {
    pub(super) degree: u32,
    pub(super) best: f64,
    pub(super) second: f64,
    /// The rows beyond those that some polynomial of this degree must fit.
    pub(super) spare: f64,
    rows: f64,
}

/// What is known of the points' errors before fitting.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    /// Distances under this are rounding in doubles.
    pub(super) floor: f64,
    /// The last decimal place of the coordinates.
    pub(super) unit: f64,
}

impl Level {
    /// Solves `problem` at this degree, and measures the answer on `records`, which gave so many `rows`.
    pub(super) fn fit(
        problem: &Taubin<'_>,
        columns: &Columns,
        degree: u32,
        records: &[Vec<f64>],
        rows: usize,
    ) -> (Expansion, Self) {
        /// The standard deviation of a normal distribution over its median magnitude.
        const MEDIAN_TO_MEAN: f64 = 1.48;
        let count = columns.count_up_to(degree);
        let found = problem.best(count);
        let (second, spare) = (problem.runner_up(&found), rows as f64 + 1.0 - count as f64);
        let expansion = Expansion::new(columns, found.coefficients, columns.frame.size());
        // Taubin's mean weighs points by the gradient, so a high degree can cheat by being steep at a few.
        let best = found.distance.max(MEDIAN_TO_MEAN * expansion.usual_distance(records, 0.5));
        (expansion, Self { degree, best, second, spare, rows: rows as f64 })
    }

    /// How far chance can shrink the distance, with so few spare rows.
    fn luck(&self) -> f64 {
        ODDS.powf(self.spare.max(1.0).recip())
    }

    fn stands_out(&self, ratio: f64, floor: f64) -> bool {
        self.second > ratio * self.best.max(floor)
    }

    /// Whether the points single out one polynomial.
    pub(super) fn is_unique(&self, floor: f64) -> bool {
        let luck = if self.best <= floor { 1.0 } else { self.luck().sqrt() };
        self.spare >= 0.0 && self.stands_out(UNIQUE * luck, floor)
    }
}

/// The fits of degree 1, 2, and so on.
pub(super) struct Degrees {
    pub(super) levels: Vec<Level>,
    precision: Precision,
    variables: usize,
    size: f64,
}

impl Degrees {
    /// Fits each degree up to that of the columns, or to the first that fits to rounding.
    pub(super) fn climb(
        folded: &Folded<'_>,
        records: &[Vec<f64>],
        rows: usize,
        precision: Precision,
    ) -> Self {
        let (problem, columns, mut levels) = (folded.problem(), folded.columns, Vec::new());
        for degree in 1..=columns.support.last().map_or(0, Monomial::degree) {
            let (_, level) = Level::fit(&problem, columns, degree, records, rows);
            levels.push(level);
            if level.best <= precision.floor || level.spare < 0.0 {
                break;
            }
        }
        Self { levels, precision, variables: columns.dimension(), size: columns.frame.size() }
    }

    /// The lowest level that the points clearly support.
    pub(super) fn confident(&self) -> Option<&Level> {
        let Precision { floor, unit } = self.precision;
        self.tested().find(|level| {
            let explained = level.best <= unit / 2.0 && level.stands_out(OBVIOUS, floor);
            level.best <= floor
                || explained
                || (self.is_plateau(level)
                    && level.stands_out(CLEAR, floor)
                    && self.likeliest().degree <= level.degree)
        })
    }

    /// The lowest level with the most evidence.
    pub(super) fn likeliest(&self) -> &Level {
        let better =
            |best, level| if self.evidence(level) > self.evidence(best) { level } else { best };
        self.tested().fold(&self.levels[0], better)
    }

    /// That level, if chance cannot explain it.
    pub(super) fn decisive(&self) -> Option<&Level> {
        Some(self.likeliest()).filter(|level| self.evidence(level) >= DECISIVE)
    }

    fn evidence(&self, level: &Level) -> f64 {
        let Precision { floor, unit } = self.precision;
        let noise =
            (level.best * (level.rows / level.spare).sqrt()).max(unit / 12f64.sqrt()).max(floor);
        let share = BAND * f64::from(level.degree).powf(SHEETS) * noise / self.size;
        level.spare * (-share.ln()).max(0.0)
    }

    fn tested(&self) -> impl Iterator<Item = &Level> {
        self.levels.iter().filter(|level| level.spare > 0.0)
    }

    fn is_plateau(&self, level: &Level) -> bool {
        let noise = level.best / level.spare.sqrt();
        let mut higher = self.tested().filter(|other| other.degree > level.degree).peekable();
        higher.peek().is_some()
            && higher.all(|other| {
                // The least singular value of a random r x m matrix is about √r - √(m - 1); here the m multiples compete.
                let multiples =
                    Monomial::count_up_to_degree(self.variables, other.degree - level.degree);
                let expected = (other.spare + multiples - 1.0).sqrt() - (multiples - 1.0).sqrt();
                let sheets = f64::from(other.degree / level.degree).powf(SHEETS);
                // With nearly as many columns as rows, the points are also fitted one by one.
                let crowding = (level.spare / other.spare).powf(CROWDING);
                // Rounding to a unit leaves errors of unit / √12, which no honest fit removes.
                let reached = other.best.max(self.precision.unit / 12f64.sqrt());
                noise * expected <= BETTER * sheets * other.luck() * crowding * reached
            })
    }
}
