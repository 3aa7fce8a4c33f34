//! Which symbols are parameters, where nothing says so.
//!
//! An equation is left exactly when the Jacobian matrix in the parameters has a lower rank than
//! there are coordinates. A guess is reported, so a rank in floating point is good enough.

use itertools::Itertools;

use super::parser::Parser;
use super::tree::{Id, Operation};
use super::words::{stem, usual_rank};
use crate::Error;

/// The usual parameters in the order of trust, for when all of them are too many.
const PREFERRED: [&str; 7] = ["theta", "phi", "u", "v", "t", "s", "w"];
/// Letters that textbooks take for a parameter when the usual ones are absent.
const RARER: [&[&str]; 3] = [&["tau", "psi", "lambda", "mu"], &["p", "q", "m"], &["alpha", "beta"]];
/// What is left of a dependent row after elimination, relative to its size: rounding, amplified.
const ROUNDING: f64 = 1e-9;
/// A map with this many coordinates is a model from statistics or the like, whose names follow no custom.
const MANY: usize = 8;

pub(super) struct Guess<'a> {
    pub(super) parser: &'a Parser<'a>,
    pub(super) coordinates: &'a [Id],
    pub(super) conditions: &'a [Id],
    /// The symbols that have a range with two ends.
    pub(super) ranged: Vec<&'a str>,
}

impl Guess<'_> {
    /// The symbols of `roots`, in byte order.
    pub(super) fn symbols(&self, roots: &[Id]) -> Vec<&str> {
        self.parser.tree.symbols(roots).unique().map(|s| self.parser.symbols[s]).sorted().collect()
    }

    /// The parameters, in their order.
    pub(super) fn parameters(&self) -> Result<Vec<String>, Error> {
        let mut chosen = self.choose()?;
        chosen.sort_by_key(|&name| (usual_rank(name).is_none(), usual_rank(name), name));
        Ok(chosen.into_iter().map(str::to_owned).collect())
    }

    fn choose(&self) -> Result<Vec<&str>, Error> {
        let vocabulary = self.parser.vocabulary;
        let mut all = self.symbols(&[self.coordinates, self.conditions].concat());
        all.retain(|name| !vocabulary.is_declared(name));
        let room = self.coordinates.len() + self.conditions.len() - 1;
        if !vocabulary.constants.is_empty() || all.len() <= room {
            return Ok(all);
        }
        let those = |wanted: &dyn Fn(&str) -> bool| {
            all.iter().copied().filter(|name| wanted(name)).collect_vec()
        };
        let is_coordinate = |name: &str| vocabulary.statements.contains_key(name);
        let usual = those(&|name| is_coordinate(name) || usual_rank(name).is_some());
        let ranged = those(&|name| usual.contains(&name) || self.ranged.contains(&name));
        if !self.conditions.is_empty() {
            return self.with_conditions(all.clone(), ranged, room);
        } else if self.coordinates.len() >= MANY
            && self.ranged.is_empty()
            && self.leaves_equation(&all)
        {
            return Ok(all);
        } else if !ranged.is_empty() && self.leaves_equation(&ranged) {
            return Ok(ranged);
        } else if !usual.is_empty() {
            let is_settled =
                all.len() == room + 1 && usual.len() == all.len() || self.leaves_equation(&usual);
            return Ok(if is_settled || room == 0 { usual } else { self.fewer(usual, room) });
        } else if room == 0 {
            return Ok(usual);
        } else if self.leaves_equation(&all) {
            return Ok(all);
        }
        let angles = self.angles();
        let mut tiers = vec![ranged, those(&|name| angles.contains(&name))];
        tiers.extend(RARER.map(|letters| those(&|name| letters.contains(&name))));
        let tier = tiers.into_iter().find(|tier| !tier.is_empty());
        tier.filter(|tier| tier.len() <= room).ok_or_else(|| unclear(&all))
    }

    /// As many of `usual` as leave an equation. A `t` in every coordinate is time, and alone.
    fn fewer<'s>(&self, mut usual: Vec<&'s str>, room: usize) -> Vec<&'s str> {
        let is_timed = |&root: &Id| {
            let symbols = self.symbols(&[root]);
            symbols.contains(&"t") || !symbols.iter().any(|symbol| usual.contains(symbol))
        };
        let is_time = self.coordinates.iter().all(is_timed);
        let is_coordinate = |name: &str| self.parser.vocabulary.statements.contains_key(name);
        let stated =
            usual.iter().copied().filter(|name| is_coordinate(name) || self.ranged.contains(name));
        let stated = stated.collect_vec();
        if (1..=room).contains(&stated.len()) {
            return stated;
        } else if is_time {
            return vec!["t"];
        }
        let trust = |name: &str| PREFERRED.iter().position(|&usual| usual == stem(name).0);
        usual.sort_by_key(|&name| (room > 1 || name != "t", trust(name)));
        usual.truncate(room);
        usual
    }

    /// The `usual` symbols, and as many more of those in the conditions as there is `room` for.
    fn with_conditions<'s>(
        &self,
        all: Vec<&'s str>,
        mut usual: Vec<&'s str>,
        room: usize,
    ) -> Result<Vec<&'s str>, Error> {
        let (tied, shown) = (self.symbols(self.conditions), self.symbols(self.coordinates));
        let is_met = |usual: &[&str]| {
            let has_parameter =
                |&root: &Id| self.symbols(&[root]).iter().any(|s| usual.contains(s));
            usual.len() > self.conditions.len() && self.conditions.iter().all(has_parameter)
        };
        if !is_met(&usual) {
            usual.extend(all.iter().filter(|name| tied.contains(name) && shown.contains(name)));
            usual = usual.into_iter().unique().collect();
        }
        if is_met(&usual) && usual.len() <= room { Ok(usual) } else { Err(unclear(&all)) }
    }

    /// The symbols inside circular and hyperbolic functions.
    fn angles(&self) -> Vec<&str> {
        let arguments = self.parser.tree.nodes.iter().filter_map(|node| match node.operation {
            Operation::Call(f, argument) if f.is_circular() || f.is_exponential() => Some(argument),
            _ => None,
        });
        self.symbols(&arguments.collect_vec())
    }

    fn leaves_equation(&self, parameters: &[&str]) -> bool {
        let (tree, symbols) = (&self.parser.tree, &self.parser.symbols);
        let column = |values: &[f64], symbol: usize| {
            let slopes = tree.slopes(values, symbol);
            self.coordinates.iter().map(|&root| slopes[root]).collect()
        };
        parameters.len() < self.coordinates.len() || {
            let values = tree.values(&(0..symbols.len()).map(generic_value).collect_vec());
            let chosen = symbols.iter().positions(|symbol| parameters.contains(symbol));
            rank(chosen.map(|symbol| column(&values, symbol)).collect())
                .is_some_and(|rank| rank < self.coordinates.len())
        }
    }
}

fn unclear(symbols: &[&str]) -> Error {
    Error::UnclearParameters { symbols: symbols.iter().map(|&name| name.to_owned()).collect() }
}

/// Numbers between 1/2 and 1 with no simple relation, where the usual functions are real.
pub(crate) fn generic_value(index: usize) -> f64 {
    0.5 + (997.0 * (index as f64 + 1.3).ln()).fract() / 2.0
}

/// The rank of a matrix, by elimination; `None` if an entry is not finite.
pub(super) fn rank(mut rows: Vec<Vec<f64>>) -> Option<usize> {
    if rows.iter().flatten().any(|entry| !entry.is_finite()) {
        return None;
    }
    // Coordinates may be in any units.
    for column in 0..rows.first().map_or(0, Vec::len) {
        let size = rows.iter().map(|row| row[column].abs()).fold(f64::MIN_POSITIVE, f64::max);
        rows.iter_mut().for_each(|row| row[column] /= size);
    }
    let largest = |row: &[f64]| row.iter().map(|entry| entry.abs()).position_max_by(f64::total_cmp);
    let mut pivots: Vec<(usize, Vec<f64>)> = Vec::new();
    for mut row in rows {
        let size = row[largest(&row)?].abs();
        for (column, pivot) in &pivots {
            let factor = row[*column] / pivot[*column];
            row.iter_mut().zip(pivot).for_each(|(entry, other)| *entry -= factor * other);
        }
        let column = largest(&row)?;
        if row[column].abs() > ROUNDING * size {
            pivots.push((column, row));
        }
    }
    Some(pivots.len())
}
