//! What the options make of a formula: the ranges of its parameters, and the values of its constants.

use implicitize_algebra::{RationalFunction, RationalMap};
use implicitize_model::Parameterization;
use itertools::Itertools;

use crate::shape::{Range, fixed};
use crate::{Error, Options};

/// Each period of an angle's range repeats every answer.
const MOST_PERIODS: f64 = 1000.0;

pub(crate) fn ranges(
    parameterization: &Parameterization,
    options: &Options,
) -> Result<Vec<Range>, Error> {
    let parameters = parameterization.parameters();
    if !options.domain.is_empty() && options.domain.len() != parameters.len() {
        let names = parameters.iter().map(|parameter| &parameter.name).join(", ");
        return Err(Error::Invalid(format!(
            "the domain needs one range for each parameter ({names}), not {}",
            options.domain.len()
        )));
    }
    let intervals = options.domain.iter().map(Option::as_ref).chain(std::iter::repeat(None));
    let ranges = parameters
        .iter()
        .zip(intervals)
        .map(|(p, interval)| Range::new(p.chart.clone(), interval))
        .collect_vec();
    let periods = ranges
        .iter()
        .filter_map(|range| Some((range.window()[1] - range.window()[0]) / range.chart.period()?));
    if periods.map(f64::ceil).product::<f64>() > MOST_PERIODS {
        let message = format!(
            "the domain repeats the object more than {MOST_PERIODS} times; give an angle a shorter range"
        );
        return Err(implicitize_algebra::Stop::TooLarge(message).into());
    }
    Ok(ranges)
}

/// The map with the given constants set and the others as further coordinates, and the names of those.
pub(crate) fn with_constants(
    parameterization: &Parameterization,
    options: &Options,
) -> Result<(RationalMap, Vec<String>), Error> {
    let (mut coordinates, mut names) =
        (parameterization.map().coordinates().to_vec(), parameterization.constants().to_vec());
    let first = parameterization.parameters().len();
    for (name, value) in &options.constants {
        let Some(index) = names.iter().position(|known| known == name) else {
            let left = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
            return Err(Error::Invalid(format!(
                "{name} is not a constant that needs a value; the formula has {left}"
            )));
        };
        names.remove(index);
        let set = coordinates
            .iter()
            .map(|function| fixed(function, first + index, value))
            .collect::<Option<_>>();
        coordinates = set
            .ok_or_else(|| Error::Invalid(format!("{name} = {value} makes a denominator zero")))?;
    }
    let count = first + names.len();
    coordinates.extend((first..count).map(|index| RationalFunction::variable(count, index)));
    Ok((RationalMap::new(count, coordinates), names))
}
