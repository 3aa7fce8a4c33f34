//! One of the user's parameters: its chart, and the range it runs over.

use std::cmp::Ordering;

use implicitize_algebra::Rational;
use implicitize_model::{Chart, Interval};

/// The rounding in an angle or a logarithm, relative to the larger of it and 1.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

#[derive(Clone, Debug)]
pub(crate) struct Range {
    pub(crate) chart: Chart,
    /// The ends in the user's terms; either may be infinite.
    pub(crate) ends: [f64; 2],
    /// The ends of a plain parameter, where they are rational.
    pub(crate) exact: [Option<Rational>; 2],
}

impl Range {
    pub(crate) fn new(chart: Chart, interval: Option<&Interval>) -> Self {
        let ends = interval.map_or([f64::NEG_INFINITY, f64::INFINITY], Interval::bounds);
        let exact = interval
            .filter(|_| chart == Chart::Plain)
            .map(|i| i.exact_bounds().map(|end| end.cloned()));
        Self { chart, ends, exact: exact.unwrap_or_default() }
    }

    /// A plain parameter between two doubles.
    pub(crate) fn plain(ends: [f64; 2]) -> Self {
        Self { chart: Chart::Plain, ends, exact: ends.map(Rational::from_f64) }
    }

    pub(crate) fn is_restricted(&self) -> bool {
        self.ends.iter().any(|end| end.is_finite())
    }

    /// The values that are reported: the range, cut to one period for an angle without both ends.
    pub(crate) fn window(&self) -> [f64; 2] {
        match (self.chart.period(), self.ends.map(f64::is_finite)) {
            (Some(period), [false, false]) => [-period / 2.0, period / 2.0],
            (Some(period), [true, false]) => [self.ends[0], self.ends[0] + period],
            (Some(period), [false, true]) => [self.ends[1] - period, self.ends[1]],
            _ => self.ends,
        }
    }

    /// The chart's variable at the user's value; `None` where it is infinite.
    pub(crate) fn to_chart(&self, value: f64) -> Option<Rational> {
        let rounded = self.chart.to_chart(value);
        // The tangent of a multiple of a quarter turn is meant to be 0, ±1 or infinite.
        let is_whole =
            self.chart.period().is_some() && (rounded - rounded.round()).abs() < ROUNDING;
        match is_whole {
            true if rounded.abs() > 1e14 => None,
            true => Rational::from_f64(rounded.round()),
            false => Rational::from_f64(rounded),
        }
    }

    /// A value of the chart's variable at, or for an infinite one very near, the user's value.
    pub(crate) fn near(&self, value: f64) -> Rational {
        self.to_chart(value).unwrap_or_else(|| Rational::from(1) << 60u32)
    }

    /// The finite values of the chart's variable at which the range begins or ends, in increasing order.
    pub(crate) fn cuts(&self) -> Vec<Rational> {
        let ends = self.ends.iter().zip(&self.exact);
        let mut cuts: Vec<_> =
            ends.filter_map(|(&end, exact)| exact.clone().or_else(|| self.to_chart(end))).collect();
        if matches!(self.chart, Chart::Exponential(_)) {
            cuts.push(Rational::new());
        }
        cuts.sort();
        cuts.dedup();
        cuts
    }

    /// The user's values in range, infinite ones included, at which the chart's variable is `value`.
    ///
    /// Values up to `slack` outside are moved to the end. Without slack, `compare` settles close calls:
    /// it places the exact value relative to a fraction.
    pub(crate) fn admit(
        &self,
        value: f64,
        slack: f64,
        mut compare: impl FnMut(&Rational) -> Ordering,
    ) -> Vec<f64> {
        let [low, high] = self.window();
        let Some(first) = self.chart.to_user(value) else {
            let limit = match self.chart {
                Chart::Exponential(_) if value == 0.0 => Some(low),
                Chart::Exponential(_) => (value > 0.0).then_some(high),
                _ => Some(if high.is_infinite() { high } else { low }),
            };
            return limit.into_iter().filter(|end| end.is_infinite()).collect();
        };
        let mut holds = |t: f64| {
            [(low, Ordering::Less), (high, Ordering::Greater)].into_iter().zip(&self.exact).all(
                |((end, outside), exact)| {
                    let scale = if exact.is_some() { end.abs() } else { end.abs().max(1.0) };
                    let is_close = end.is_finite() && (t - end).abs() <= slack + ROUNDING * scale;
                    match exact {
                        Some(exact) if is_close && slack == 0.0 => compare(exact) != outside,
                        _ => is_close || t.total_cmp(&end) != outside,
                    }
                },
            )
        };
        let copies = match self.chart.period().filter(|_| self.is_restricted()) {
            None => vec![first],
            Some(period) => {
                let turns = ((low - first) / period).floor() as i64
                    ..=((high - first) / period).ceil() as i64;
                turns.map(|turn| first + turn as f64 * period).collect()
            }
        };
        copies.into_iter().filter(|&t| holds(t)).map(|t| t.clamp(low, high) + 0.0).collect()
    }

    /// Whether the chart's variable may be infinite.
    pub(crate) fn reaches_infinity(&self) -> bool {
        !self.admit(f64::INFINITY, 0.0, |_| Ordering::Greater).is_empty()
    }
}
