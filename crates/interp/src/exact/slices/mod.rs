//! A hypersurface from its slices x = c.
//!
//! The equation of one random slice is cheap, and its support is exactly the projection of the
//! true support along x. Such *probes* show whether the prediction is tight, and trim it if not:
//! trigonometric input and base points make it far too large.

mod layers;
mod sample;

use std::collections::HashSet;

use implicitize_algebra::{Monomial, Polynomial, RationalMap, Stop};
use itertools::Itertools;

pub(super) use self::layers::Layers;
use self::sample::{Sampler, easiest_parameter};
use super::kernel::first_relation;
use super::region::{Region, Search};
use super::solver::{Solver, Start, Trial, twice};
use crate::Method;

/// A prediction is used untrimmed if a probe fills this share of its projection.
const TIGHT: f64 = 0.8;
/// The bytes for one monomial of the support, with its point and its share of the layers.
const MONOMIAL_BYTES: f64 = 400.0;

/// The support of a slice across `axis`.
struct Probe {
    axis: usize,
    support: HashSet<Monomial>,
}

impl Probe {
    fn degree_in(&self, variable: usize) -> u32 {
        self.support.iter().map(|monomial| monomial[variable]).max().unwrap_or(0)
    }
}

/// The cheapest layers for `support` across one of `axes`.
pub(super) fn cheapest(
    map: &RationalMap,
    support: &[Monomial],
    axes: impl Iterator<Item = usize>,
) -> Option<Layers> {
    let all = axes.filter_map(|axis| Layers::new(map, support, axis));
    let work = |layers: &Layers| layers.cost().work * setback(map, layers.axis());
    all.min_by(|a, b| work(a).total_cmp(&work(b)))
}

/// Roughly how much longer slices across `axis` take than their cost says. A coordinate of degree
/// d in a single parameter has slices of d components. Past d = 2 most lack points over the prime
/// field, so that many solutions are carried from slice to slice.
fn setback(map: &RationalMap, axis: usize) -> f64 {
    let degrees = (0..map.parameters()).map(|j| map.coordinates()[axis].degree_in(j));
    match degrees.filter(|&degree| degree > 0).exactly_one() {
        Ok(degree) if degree > 2 => degree.into(),
        _ => 1.0,
    }
}

/// `predicted` are the cheapest layers on the whole prediction, if it is listed.
pub(super) fn start(
    trial: &mut Trial,
    region: &Region,
    predicted: Option<Layers>,
) -> Result<Option<Start>, Stop> {
    let first_axis = predicted.as_ref().map(Layers::axis);
    let axes = (0..trial.map.coordinates().len())
        .filter(|&axis| easiest_parameter(trial.map, axis).is_some());
    let searches = axes.map(|axis| (axis, region.search(Some(axis), trial.control)));
    let searches = searches
        .sorted_by_key(|(axis, search)| (Some(*axis) != first_axis, search.candidates.len()));
    let (mut predicted, mut probes) = (predicted, Vec::new());
    for (axis, search) in searches {
        let Some(found) = probe(trial, axis, &search)? else {
            match search.refusal {
                Some(refusal) if probes.is_empty() => return Err(refusal),
                _ => continue,
            }
        };
        let tight = search.refusal.is_none()
            && found.support.len() as f64 >= TIGHT * search.candidates.len() as f64;
        if let Some(layers) = predicted.take().filter(|layers| tight && layers.axis() == axis)
            && let Some(start) = solve(trial, region, &layers)?
        {
            return Ok(Some(start));
        }
        probes.push(found);
    }
    let probes = whole_slices(probes, trial.map.coordinates().len());
    let support = trim(region, &probes, trial)?;
    let layers = cheapest(trial.map, &support, probes.iter().map(|probe| probe.axis));
    layers.map_or(Ok(None), |layers| solve(trial, region, &layers))
}

fn probe(trial: &mut Trial, axis: usize, search: &Search) -> Result<Option<Probe>, Stop> {
    trial.control.report("measuring a slice", axis as u64, None)?;
    let Some(sampler) = Sampler::new(trial, axis) else { return Ok(None) };
    let level = trial.sample(1)[axis][0];
    let on_slice = |trial: &mut Trial, count| sampler.points(trial, &[(level, count)])?.pop();
    Ok(first_relation(trial, &search.candidates, on_slice)?.map(|(support, coefficients)| {
        let relation =
            Polynomial::from_terms(support[0].len(), support.into_iter().zip(coefficients));
        Probe { axis, support: relation.without_monomial_content().support().cloned().collect() }
    }))
}

/// Drops probes that another outdoes in some degree. Their slices are reducible, as those across
/// the axis of a surface of revolution are, and only some components have points over the prime field.
fn whole_slices(mut probes: Vec<Probe>, variables: usize) -> Vec<Probe> {
    let degrees: Vec<_> =
        (0..variables).map(|i| probes.iter().map(|probe| probe.degree_in(i)).max()).collect();
    probes.retain(|probe| {
        (0..variables).all(|i| i == probe.axis || Some(probe.degree_in(i)) == degrees[i])
    });
    probes
}

/// The monomials below the prediction that project into every probe.
///
/// If a multiple of the equation lies on them, so does the equation itself, and it has the least leading monomial.
fn trim(region: &Region, probes: &[Probe], trial: &Trial) -> Result<Vec<Monomial>, Stop> {
    let Some((first, others)) = probes.split_first() else { return Ok(Vec::new()) };
    let highest = others.first().map_or(u32::MAX, |other| other.degree_in(first.axis));
    let mut support = Vec::new();
    for base in first.support.iter().sorted() {
        trial.control.reserve(MONOMIAL_BYTES * support.len() as f64, "the support")?;
        let above = (0..=highest).map(|power| base.with_exponent(first.axis, power));
        support.extend(above.take_while(|monomial| region.admits(monomial)).filter(|monomial| {
            others
                .iter()
                .all(|probe| probe.support.contains(&monomial.with_exponent(probe.axis, 0)))
        }));
    }
    Ok(support)
}

fn solve(trial: &mut Trial, region: &Region, layers: &Layers) -> Result<Option<Start>, Stop> {
    region.size.reserve_work(layers.cost())?;
    trial.control.reserve(layers.cost().bytes, "the matrix of a slice")?;
    let Some(image) = twice(|| layers.image(trial))? else { return Ok(None) };
    let found = Polynomial::from_terms(
        trial.map.coordinates().len(),
        layers.support().iter().cloned().zip(image),
    );
    Ok(resume(trial.map, &found, [layers.axis()].into_iter()))
}

/// Fits layers for the later primes to the terms `found` at the first.
pub(super) fn resume(
    map: &RationalMap,
    found: &Polynomial<f64>,
    axes: impl Iterator<Item = usize>,
) -> Option<Start> {
    let layers = cheapest(map, &found.support().cloned().collect_vec(), axes)?;
    let image = layers.support().iter().map(|monomial| found.coefficient(monomial)).collect();
    Some(Start { method: Method::Slices, solver: Box::new(layers), image })
}
