//! Joining the points where a curve crosses a grid into polylines.

use itertools::Itertools;

use super::{Point, distance};

/// The arcs of one cell, given where the curve crosses its sides.
pub(super) fn join(crossings: &[Point], centre: Point, landmarks: &[Point]) -> Vec<Vec<Point>> {
    let angle = |p: &Point| (p[1] - centre[1]).atan2(p[0] - centre[0]);
    let mut around = crossings
        .iter()
        .copied()
        .sorted_by(|a, b| angle(a).total_cmp(&angle(b)))
        .dedup()
        .collect_vec();
    if let [through] = landmarks
        && around.len() % 2 == 0
    {
        let (one, opposite) = around.split_at(around.len() / 2);
        return one
            .iter()
            .zip(opposite)
            .map(|(a, b)| [*a, *through, *b].into_iter().dedup().collect())
            .collect();
    }
    // Arcs that do not cross join neighbours, in one of two ways.
    let total = |points: &[Point]| {
        points.chunks_exact(2).map(|pair| distance(pair[0], pair[1])).sum::<f64>()
    };
    let mut turned = around.clone();
    turned.rotate_left(1);
    if total(&turned) < total(&around) {
        around = turned;
    }
    around.chunks(2).map(<[Point]>::to_vec).collect()
}

/// Joins arcs that share an end.
pub(super) fn chain(mut arcs: Vec<Vec<Point>>) -> Vec<Vec<Point>> {
    let key = |point: &Point| point.map(f64::to_bits);
    let ends = arcs
        .iter()
        .enumerate()
        .flat_map(|(index, arc)| [(key(&arc[0]), index), (key(&arc[arc.len() - 1]), index)]);
    let meeting = ends.into_group_map();
    let mut polylines = Vec::new();
    for index in 0..arcs.len() {
        let mut polyline = std::mem::take(&mut arcs[index]);
        for _ in 0..2 {
            while let Some(end) = polyline.last().copied()
                && let Some(&next) = meeting[&key(&end)].iter().find(|&&arc| !arcs[arc].is_empty())
            {
                let mut arc = std::mem::take(&mut arcs[next]);
                if arc[0] != end {
                    arc.reverse();
                }
                polyline.extend(&arc[1..]);
            }
            polyline.reverse();
        }
        polylines.extend(Some(polyline).filter(|polyline| !polyline.is_empty()));
    }
    polylines
}
