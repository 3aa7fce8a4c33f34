//! One of the user's parameters: its chart, and the range it runs over.

use std::cmp::Ordering;

use implicitize_algebra::{Polynomial, Rational};
use implicitize_model::{Chart, Interval};

use super::end::End;
use crate::tolerance::{CHART_ROUNDING, POLE};

/// The binary places of a cut at an irrational end: enough for its image to round as the end's does.
const CUT_BITS: u32 = 72;

#[derive(Clone, Debug)]
pub(crate) struct Range {
    pub(crate) chart: Chart,
    /// The ends in the user's terms; either may be infinite.
    pub(crate) ends: [f64; 2],
    /// The chart's variable at the ends that are fractions or rational multiples of pi.
    exact: [Option<End>; 2],
}

impl Range {
    pub(crate) fn new(chart: Chart, interval: Option<&Interval>) -> Self {
        let ends = interval.map_or([f64::NEG_INFINITY, f64::INFINITY], Interval::bounds);
        let exact = [0, 1].map(|side| match interval?.exact_bounds()[side] {
            Some(fraction) => End::new(&chart, fraction, false),
            None => End::new(&chart, interval?.pi_multiples()[side]?, true),
        });
        Self { chart, ends, exact }
    }

    /// A plain parameter between two doubles.
    pub(crate) fn plain(ends: [f64; 2]) -> Self {
        Self {
            chart: Chart::Plain,
            ends,
            exact: ends.map(|end| Rational::from_f64(end).map(End::Fraction)),
        }
    }

    /// The same range with other ends in place of the infinite ones.
    pub(crate) fn closed(&self, ends: [f64; 2]) -> Self {
        let mut closed = Self { ends, ..self.clone() };
        for side in
            (0..2).filter(|&side| self.chart == Chart::Plain && self.ends[side].is_infinite())
        {
            closed.exact[side] = Rational::from_f64(ends[side]).map(End::Fraction);
        }
        closed
    }

    /// The ends of a plain parameter, if both are fractions.
    pub(crate) fn fractions(&self) -> Option<[&Rational; 2]> {
        match (&self.chart, &self.exact) {
            (Chart::Plain, [Some(End::Fraction(low)), Some(End::Fraction(high))]) => {
                Some([low, high])
            }
            _ => None,
        }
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
            self.chart.period().is_some() && (rounded - rounded.round()).abs() < CHART_ROUNDING;
        match is_whole {
            true if rounded.abs() > POLE => None,
            true => Rational::from_f64(rounded.round()),
            false => Rational::from_f64(rounded),
        }
    }

    /// A value of the chart's variable at, or for an infinite one very near, the user's value.
    pub(crate) fn near(&self, value: f64) -> Rational {
        self.to_chart(value).unwrap_or_else(|| Rational::from(1) << 60u32)
    }

    /// The chart's variable at an end of the window, or just within an irrational one; `None` if it is infinite.
    pub(crate) fn cut(&self, side: usize) -> Option<Rational> {
        match &self.exact[side] {
            Some(end) => end.bracket(CUT_BITS)?.into_iter().nth(1 - side),
            None => self.to_chart(self.window()[side]),
        }
    }

    /// The finite values of the chart's variable at which the range begins or ends, in increasing order.
    pub(crate) fn cuts(&self) -> Vec<Rational> {
        let sides =
            (0..2).filter(|&side| self.ends[side].is_finite() || self.exact[side].is_some());
        let mut cuts: Vec<_> = sides.filter_map(|side| self.cut(side)).collect();
        if matches!(self.chart, Chart::Exponential(_)) {
            cuts.push(Rational::new());
        }
        cuts.sort();
        cuts.dedup();
        cuts
    }

    /// The user's values in range, infinite ones included, at which the chart's variable is `value`.
    ///
    /// Values up to `slack` outside are moved to the end. Without slack, `sign` settles close calls:
    /// it gives the sign of a polynomial at the exact value.
    pub(crate) fn admit(
        &self,
        value: f64,
        slack: f64,
        mut sign: impl FnMut(&Polynomial) -> Ordering,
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
        let unit = match &self.chart {
            Chart::Angle(rate) | Chart::Exponential(rate) => rate.value().recip(),
            _ => 1.0,
        };
        let mut holds = |t: f64| {
            [(low, Ordering::Less), (high, Ordering::Greater)].into_iter().zip(&self.exact).all(
                |((end, outside), exact)| {
                    let is_relative = exact.is_some() && self.chart == Chart::Plain;
                    let scale = if is_relative { end.abs() } else { end.abs().max(unit) };
                    let is_close =
                        end.is_finite() && (t - end).abs() <= slack + CHART_ROUNDING * scale;
                    match exact {
                        Some(exact) if is_close && slack == 0.0 => {
                            exact.place(value, &mut sign) != outside
                        }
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

    /// Whether the cuts are the window's ends exactly.
    pub(crate) fn has_rational_cuts(&self) -> bool {
        let is_free = |side: usize| {
            self.ends[side].is_infinite()
                && (self.chart.period().is_none() || !self.is_restricted())
        };
        (0..2).all(|side| {
            is_free(side) || matches!(self.exact[side], Some(End::Fraction(_) | End::Pole))
        })
    }

    /// Whether this value of the chart's variable is in range.
    pub(crate) fn holds(&self, value: &Rational) -> bool {
        let sign = |p: &Polynomial| p.evaluate_rational(std::slice::from_ref(value)).cmp0();
        !self.admit(value.to_f64(), 0.0, sign).is_empty()
    }

    /// Whether the chart's variable may be infinite.
    pub(crate) fn reaches_infinity(&self) -> bool {
        !self.admit(f64::INFINITY, 0.0, |_| Ordering::Greater).is_empty()
    }
}
