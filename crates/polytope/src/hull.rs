//! The convex hull of a set known only through an oracle that minimises linear forms over it.
//!
//! After the affine hull is found, the polytope is approached from inside: the oracle either
//! confirms a facet of the hull so far, or gives a point beyond it. In high dimensions those hulls
//! can have thousands of facets where the final one has twenty. So it is also approached from
//! outside, by confirming or cutting off vertices, and whichever side has done less work goes next.

use crate::Result;
use crate::cone::Cone;
use crate::int::{Int, add_multiple, difference, dot, negated, primitive, unit};
use crate::lattice::DualBasis;
use implicitize_algebra::Control;
use itertools::Itertools;
use std::collections::{BTreeMap, HashMap};

/// The approach from outside starts at this dimension.
const HIGH_DIMENSION: usize = 5;
/// The most steps that either side may take: some minutes.
pub(crate) const MAX_WORK: u64 = 50_000_000_000;

/// The inequality `normal . x >= level`, with a primitive normal.
#[derive(Clone, Debug)]
pub(crate) struct Face {
    pub(crate) normal: Vec<Int>,
    pub(crate) level: Int,
    /// The points where it is tight, in increasing order.
    pub(crate) points: Vec<usize>,
}

impl Face {
    #[inline]
    pub(crate) fn slack(&self, point: &[Int]) -> Int {
        &dot(&self.normal, point) - &self.level
    }
}

/// Both descriptions of a polytope.
#[derive(Clone, Debug)]
pub(crate) struct Hull {
    /// In lexicographic order.
    pub(crate) vertices: Vec<Vec<Int>>,
    /// Their normals involve only the first coordinates that are independent on the polytope.
    pub(crate) facets: Vec<Face>,
    /// A basis of the forms that are constant on the polytope.
    pub(crate) constant_forms: Vec<Vec<Int>>,
}

impl Hull {
    /// `oracle(w)` is a point of the set at which `w` is least; it need not be a vertex.
    pub(crate) fn from_oracle(
        ambient: usize,
        max_work: u64,
        control: &Control,
        oracle: impl FnMut(&[Int]) -> Result<Vec<Int>>,
    ) -> Result<Hull> {
        let mut set = Set::new(ambient, oracle)?;
        if set.axes.is_empty() {
            let vertices = set.found.into_values().collect();
            return Ok(Hull { vertices, facets: Vec::new(), constant_forms: set.constant_forms });
        }
        let cone = |generators| Cone::new(generators, max_work, control);
        let mut inner = cone(set.simplex.clone());
        let mut outer =
            (set.axes.len() >= HIGH_DIMENSION).then(|| set.enclosure()).transpose()?.map(cone);
        for step in 1u64.. {
            control.checkpoint()?;
            if step.is_multiple_of(crate::POLL as _) {
                control.report("finding vertices", set.found.len() as u64, None)?;
            }
            if let Some(outer) = outer.as_mut().filter(|outer| outer.work < inner.work) {
                if !set.shrink(outer)? {
                    let rays = outer.extreme_rays();
                    return Ok(set.hull(
                        rays.flat_map(|(form, tight)| tight.into_iter().map(move |p| (p, form))),
                    ));
                }
            } else if !set.grow(&mut inner)? {
                break;
            }
        }
        let rays = inner.extreme_rays();
        Ok(set
            .hull(rays.flat_map(|(point, forms)| forms.into_iter().map(move |form| (point, form)))))
    }

    /// The hull of at least one point.
    pub(crate) fn from_points(points: &[Vec<Int>], control: &Control) -> Result<Hull> {
        Hull::from_oracle(points[0].len(), MAX_WORK, control, |form| {
            Ok(lowest(points, form).to_vec())
        })
    }
}

/// The lexicographically first of the points at which a form is least, which is a vertex.
pub(crate) fn lowest<'a>(points: &'a [Vec<Int>], form: &[Int]) -> &'a [Int] {
    points.iter().min_by_key(|point| (dot(form, point), *point)).map_or(&[], Vec::as_slice)
}

/// The set in homogeneous coordinates on its affine hull: those along `axes`, and then 1.
struct Set<Oracle> {
    oracle: Oracle,
    ambient: usize,
    axes: Vec<usize>,
    constant_forms: Vec<Vec<Int>>,
    /// Points that span the affine hull.
    simplex: Vec<Vec<Int>>,
    /// The full coordinates of the points met.
    found: HashMap<Vec<Int>, Vec<Int>>,
}

impl<Oracle: FnMut(&[Int]) -> Result<Vec<Int>>> Set<Oracle> {
    fn new(ambient: usize, mut oracle: Oracle) -> Result<Self> {
        let apex = oracle(&vec![Int::ZERO; ambient])?;
        let mut points = vec![apex.clone()];
        let mut basis = DualBasis::identity(ambient);
        let (mut axes, mut constant_forms) = (Vec::new(), Vec::new());
        for axis in 0..ambient {
            // This form is constant on the points so far.
            let form = primitive(basis.column(axis).to_vec());
            let mut point = oracle(&negated(&form))?;
            if dot(&form, &point) == dot(&form, &apex) {
                point = oracle(&form)?;
            }
            if dot(&form, &point) == dot(&form, &apex) {
                constant_forms.push(form);
            } else {
                basis.exchange(axis, &basis.coordinates(&difference(&point, &apex)));
                axes.push(axis);
                points.push(point);
            }
        }
        let (simplex, found) = (Vec::new(), HashMap::new());
        let mut set = Set { oracle, ambient, axes, constant_forms, simplex, found };
        set.simplex = points.into_iter().map(|point| set.record(point)).collect();
        Ok(set)
    }

    fn record(&mut self, point: Vec<Int>) -> Vec<Int> {
        let own = self.axes.iter().map(|&axis| point[axis].clone()).chain([Int::ONE]).collect_vec();
        self.found.insert(own.clone(), point);
        own
    }

    /// The linear part of a form, in the full coordinates.
    fn normal(&self, form: &[Int]) -> Vec<Int> {
        let mut normal = vec![Int::ZERO; self.ambient];
        self.axes.iter().zip(form).for_each(|(&axis, entry)| normal[axis] = entry.clone());
        normal
    }

    fn lowest(&mut self, form: &[Int]) -> Result<Vec<Int>> {
        let normal = self.normal(form);
        let point = (self.oracle)(&normal)?;
        Ok(self.record(point))
    }

    /// Examines one facet of a cone of points of the set; false if all are confirmed.
    fn grow(&mut self, inner: &mut Cone) -> Result<bool> {
        let Some(index) = inner.next_facet() else { return Ok(false) };
        let point = self.lowest(&inner.facet(index).form)?;
        if dot(&inner.facet(index).form, &point).sign().is_lt() {
            inner.insert(point, index)?;
        }
        Ok(true)
    }

    /// The inequalities of a simplex around the set. The facets of their cone are its vertices.
    fn enclosure(&mut self) -> Result<Vec<Vec<Int>>> {
        let last = self.axes.len();
        let mut forms = (0..last).map(|axis| unit(last + 1, axis)).collect_vec();
        forms.push(vec![Int::from(-1); last + 1]);
        for form in &mut forms {
            form[last] = &form[last] - &dot(form, &self.lowest(form)?);
        }
        Ok(forms)
    }

    /// Examines one vertex of an enclosure; false if all are confirmed.
    fn shrink(&mut self, outer: &mut Cone) -> Result<bool> {
        let Some(index) = outer.next_facet() else { return Ok(false) };
        let vertex = outer.facet(index);
        // The sum of the vertex's inequalities is zero only there.
        let mut sum = vec![Int::ZERO; vertex.form.len()];
        vertex.points.iter().for_each(|&i| add_multiple(&mut sum, &Int::ONE, &outer.generators[i]));
        if !self.found.contains_key(&vertex.form) && self.lowest(&sum)? != vertex.form {
            let facet = self.facet_towards(&vertex.form)?;
            outer.insert(facet, index)?;
        }
        Ok(true)
    }

    /// The facet through which a ray leaves the set on its way to an outside point.
    ///
    /// The ray starts at `p_0 + ε p_1 + ε^2 p_2 + ...` in the first simplex, so that it meets no
    /// ridge, and passes from one simplex of points of the set to the next.
    fn facet_towards(&mut self, target: &[Int]) -> Result<Vec<Int>> {
        let mut basis = DualBasis::of(&self.simplex);
        loop {
            let rates = basis.coordinates(target);
            let earlier = |&a: &usize, &b: &usize| {
                let mut orders = self.simplex.iter().map(|start| {
                    let [x, y] = [a, b].map(|slot| dot(basis.column(slot), start));
                    Int::cross(&y, &rates[a], &x, &rates[b]).sign()
                });
                orders.find(|order| order.is_ne()).unwrap_or(a.cmp(&b))
            };
            let exits = rates.iter().positions(|rate| rate.sign().is_lt());
            let exit = exits.min_by(earlier).expect("the target is outside every such simplex");
            let form = primitive(basis.column(exit).to_vec());
            let point = self.lowest(&form)?;
            if dot(&form, &point).is_zero() {
                return Ok(form);
            }
            basis.exchange(exit, &basis.coordinates(&point));
        }
    }

    /// The hull with these pairs of a vertex and the form of a facet through it.
    fn hull<'a>(&self, incidences: impl Iterator<Item = (&'a [Int], &'a [Int])>) -> Hull {
        let stars = incidences.into_group_map().into_iter().sorted();
        let (mut vertices, mut facets) = (Vec::new(), BTreeMap::<_, Vec<usize>>::new());
        for (vertex, forms) in stars {
            forms.into_iter().for_each(|form| facets.entry(form).or_default().push(vertices.len()));
            vertices.push(self.found[vertex].clone());
        }
        let face = |(form, points): (&[Int], _)| Face {
            normal: self.normal(form),
            level: -&form[self.axes.len()],
            points,
        };
        let facets = facets.into_iter().rev().map(face).collect();
        Hull { vertices, facets, constant_forms: self.constant_forms.clone() }
    }
}
