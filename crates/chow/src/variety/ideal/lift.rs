//! From generators modulo the guide prime to checked ones over the rationals, or under a modulus.

use implicitize_algebra::modular::{
    Candidate, Field, Image, Lifting, Problem, WideField, primes_at_once,
};
use implicitize_algebra::{
    Control, Fingerprint, Integer, Monomial, Polynomial, Rational, RationalFunction, RationalMap,
    Stop,
};
use implicitize_ideal::{Modulus, Powers, Sparse};
use itertools::Itertools;
use rayon::prelude::*;

use super::blocks::{self, Block};
use super::map::{ModularMap, degree, total_degree};
use super::ring::Ring;
use super::staircase::reverse_lexicographic;
use crate::variety::{Generator, Variety, relations};

/// A residue up to this is taken for the coefficient itself, until the check says otherwise.
const SMALL: u32 = 1 << 10;
/// Fewer generators than this are handled sooner than a thread wakes.
const PARALLEL_COUNT: usize = 128;

/// Random points of the image, at all of which a false equation of this degree vanishes with probability under 2^-100.
fn witnesses(map: &RationalMap, degree: u32, control: &Control) -> Vec<(WideField, Vec<u64>)> {
    /// No coefficient has more bits than all the primes of the lifting together.
    const MAX_BITS: f64 = 1e7;
    let parts = map.coordinates().iter().flat_map(|c| [c.numerator(), c.denominator()]);
    let size: f64 = parts.map(|p| f64::from(p.degree() + p.norm().significant_bits())).sum();
    let mut random = control.random_for(Fingerprint::new("witnesses").with(map));
    let draw = || {
        let field = WideField::random(&mut random);
        let parameters = field.random_point(map.parameters(), &mut random);
        let value = |c: &RationalFunction| {
            let [top, bottom] =
                [c.numerator(), c.denominator()].map(|p| field.evaluate(p, &parameters));
            (bottom != 0)
                .then(|| if bottom == 1 { top } else { field.mul(top, field.inverse(bottom)) })
        };
        Some((field, map.coordinates().iter().map(value).collect::<Option<_>>()?))
    };
    std::iter::repeat_with(draw)
        .flatten()
        .take(WideField::trials(f64::from(degree) * size + MAX_BITS))
        .collect()
}

/// The conversion of forms modulo one prime into generators.
pub(super) struct Lift<'a> {
    variety: &'a Variety,
    ring: &'a Ring,
    map: &'a ModularMap,
    /// Random points of the image, each modulo its own prime.
    points: Vec<(WideField, Vec<u64>)>,
}

impl<'a> Lift<'a> {
    /// For forms of this degree.
    pub(super) fn new(
        variety: &'a Variety,
        ring: &'a Ring,
        map: &'a ModularMap,
        degree: u32,
    ) -> Self {
        let is_lifted = variety.options.modulus.is_none() && variety.values.is_empty();
        let points = if is_lifted {
            witnesses(&variety.family, degree, variety.control())
        } else {
            Vec::new()
        };
        Self { variety, ring, map, points }
    }

    /// The checked generator of each form; `None` if the prime or the points were unlucky.
    pub(super) fn run(
        &self,
        forms: &[Sparse],
        control: &Control,
    ) -> Result<Option<Vec<Generator>>, Stop> {
        let each = forms.par_iter().with_min_len(PARALLEL_COUNT);
        if self.variety.options.modulus.is_some() {
            let vanish = blocks::vanish(self.map, forms, control);
            return Ok(vanish.then(|| each.map(|form| self.monic(form)).collect()));
        }
        if !self.variety.values.is_empty() {
            return forms.iter().map(|form| self.over_constants(form, control)).collect();
        }
        let mut found: Vec<_> = each.map(|form| self.small(form)).collect();
        let open = found.iter().positions(Option::is_none).collect_vec();
        if !open.is_empty() {
            let problem = Relations::new(self, open.iter().map(|&k| &forms[k]).collect(), control);
            let input = Fingerprint::new("generators").with(&self.variety.family);
            let lifting =
                Lifting::new("lifting", input, control).with_first_primes(vec![self.field()]);
            let Some(lifted) = lifting.run(&problem)? else { return Ok(None) };
            problem
                .members
                .iter()
                .flatten()
                .zip(lifted)
                .for_each(|(&k, g)| found[open[k]] = Some(g));
        }
        Ok(found.into_iter().collect())
    }

    fn field(&self) -> Field {
        Field::new(self.map.modulus.prime()).expect("a guide is the prime of a field")
    }

    /// The coordinates in `form`, and its monomials in those alone with these coefficients.
    fn local(
        &self,
        form: &Sparse,
        coefficients: impl Iterator<Item = Integer>,
    ) -> (Vec<usize>, Polynomial) {
        let all = form.terms.iter().flat_map(|term| &term.0).map(|power| power.0 as usize);
        let indices =
            all.filter(|&j| j < self.ring.coordinates).sorted_unstable().dedup().collect_vec();
        let monomial = |(powers, _): &(Powers, u32)| {
            let mut monomial = Monomial::one(indices.len());
            for &(j, exponent) in powers {
                indices
                    .binary_search(&(j as usize))
                    .into_iter()
                    .for_each(|k| monomial[k] = exponent);
            }
            monomial
        };
        let polynomial = Polynomial::from_terms(
            indices.len(),
            form.terms.iter().map(monomial).zip(coefficients),
        );
        (indices, polynomial)
    }

    fn monic(&self, form: &Sparse) -> Generator {
        let (modulus, (indices, local)) =
            (self.map.modulus, self.local(form, form.terms.iter().map(|t| t.1.into())));
        let inverse = modulus.inverse(modulus.integer(&local.leading_coefficient()));
        let local = local.map_coefficients(|c| modulus.mul(modulus.integer(c), inverse).into());
        Generator::new(self.ring.coordinates, indices, local, total_degree(form))
    }

    /// The generator whose coefficients for the scaled coordinates are these, if it vanishes.
    fn checked(&self, form: &Sparse, coefficients: Vec<Integer>) -> Option<Generator> {
        // With the guide's leading monomial, it is the guide's relation.
        (self.map.modulus.integer(&coefficients[0]) != 0).then_some(())?;
        let (indices, mut local) = self.local(form, coefficients.into_iter());
        let scales = indices.iter().map(|&j| &self.ring.map.scales[j]).collect_vec();
        if scales.iter().any(|&scale| *scale != 1) {
            let unscaled = local.terms().iter().map(|(monomial, coefficient)| {
                let factors = scales
                    .iter()
                    .zip(monomial.iter())
                    .flat_map(|(&s, &e)| std::iter::repeat_n(s, e as usize));
                (monomial.clone(), Rational::from(coefficient) / factors.product::<Rational>())
            });
            local = Polynomial::from_terms(indices.len(), unscaled).clear_denominators().0;
        }
        let local = local.normalized();
        let vanishes = |(field, point): &(WideField, Vec<u64>)| {
            field.evaluate(&local, &indices.iter().map(|&j| point[j]).collect_vec()) == 0
        };
        let vanishes = self.points.iter().all(vanishes);
        vanishes.then(|| Generator::new(self.ring.coordinates, indices, local, total_degree(form)))
    }

    fn small(&self, form: &Sparse) -> Option<Generator> {
        let integer = |&(_, residue): &(Powers, u32)| match self.map.modulus.negate(residue) {
            _ if residue <= SMALL => Some(Integer::from(residue)),
            negative => (negative <= SMALL).then(|| -Integer::from(negative)),
        };
        self.checked(form, form.terms.iter().map(integer).collect::<Option<_>>()?)
    }

    /// The relation on the form's monomials whose coefficients are polynomials in the constants.
    fn over_constants(&self, form: &Sparse, control: &Control) -> Result<Option<Generator>, Stop> {
        let (variety, field, count) = (self.variety, self.field(), self.ring.coordinates);
        let affine = super::elimination::dehomogenized(form.clone(), count).polynomial(count);
        let support = affine.support().cloned().sorted_by(reverse_lexicographic).collect_vec();
        let lifted = relations::lift_over_constants(&variety.family, &support, field, control)?;
        let keeps_lead = |p: &Polynomial| {
            field.integer(&variety.specialize(p).coefficient(&support[support.len() - 1])) != 0.0
        };
        Ok(lifted.filter(keeps_lead).map(|p| Generator::dense(p, total_degree(form))))
    }
}

/// Forms to be lifted, in blocks whose columns are just the monomials that they use.
struct Relations<'a> {
    lift: &'a Lift<'a>,
    control: &'a Control,
    forms: Vec<&'a Sparse>,
    blocks: Vec<Block>,
    /// The forms of each block, by ascending leading monomial.
    members: Vec<Vec<usize>>,
}

/// The reverse lexicographic order of monomials of one degree.
fn ascending(a: &Powers, b: &Powers) -> std::cmp::Ordering {
    b.iter().rev().cmp(a.iter().rev())
}

impl<'a> Relations<'a> {
    fn new(lift: &'a Lift<'a>, forms: Vec<&'a Sparse>, control: &'a Control) -> Self {
        let lead = |k: usize| &forms[k].terms[0].0;
        let place = |k: usize| (degree(lead(k)), lift.ring.key(lead(k)));
        let order = (0..forms.len())
            .sorted_by(|&a, &b| place(a).cmp(&place(b)).then(ascending(lead(a), lead(b))))
            .collect_vec();
        let members =
            order.chunk_by(|&a, &b| place(a) == place(b)).map(<[_]>::to_vec).collect_vec();
        let block = |members: &Vec<usize>| {
            let monomials = members.iter().flat_map(|&k| &forms[k].terms).map(|term| &term.0);
            monomials.unique().cloned().sorted_by(ascending).collect()
        };
        Self { lift, control, blocks: members.iter().map(block).collect(), forms, members }
    }

    fn in_order(&self) -> impl Iterator<Item = &'a Sparse> {
        self.members.iter().flatten().map(|&k| self.forms[k])
    }
}

impl Problem for Relations<'_> {
    type Plan = ();
    type Answer = Vec<Generator>;
    type Error = Stop;

    fn plan(&self, field: Field) -> Result<Option<((), Image)>, Stop> {
        if field != self.lift.field() {
            return Ok(self.image(&(), field)?.map(|image| ((), image)));
        }
        let residues =
            |form: &Sparse| form.terms.iter().map(|term| field.reduce(term.1.into())).collect();
        Ok(Some(((), self.in_order().map(residues).collect())))
    }

    fn image(&self, (): &(), field: Field) -> Result<Option<Image>, Stop> {
        let Ok(map) = self.lift.ring.map.reduce(Modulus::from(field)) else { return Ok(None) };
        let mut image = Vec::new();
        for (k, kernel) in
            blocks::kernels(&map, 0, &self.blocks, self.control)?.into_iter().enumerate()
        {
            if kernel.len() != self.members[k].len() {
                return Ok(None);
            }
            for (relation, &member) in kernel.into_iter().zip(&self.members[k]) {
                let mut entries = relation.into_iter().peekable();
                let residues = self.forms[member].terms.iter().map(|(monomial, _)| {
                    let entry =
                        entries.next_if(|entry| self.blocks[k][entry.0 as usize] == *monomial);
                    entry.map_or(0.0, |entry| field.reduce(entry.1.into()))
                });
                image.push(residues.collect_vec());
                if entries.next().is_some() || image[image.len() - 1][0] == 0.0 {
                    return Ok(None);
                }
            }
        }
        Ok(Some(image))
    }

    fn check(&self, (): &(), candidate: Candidate) -> Result<Option<Vec<Generator>>, Stop> {
        let each = self
            .in_order()
            .zip(candidate.vectors)
            .collect_vec()
            .into_par_iter()
            .with_min_len(PARALLEL_COUNT);
        Ok(each.map(|(form, vector)| self.lift.checked(form, vector)).collect())
    }

    fn batch(&self, (): &(), used: usize) -> usize {
        /// Multiplications in a nanosecond of a block's work.
        const RATE: f64 = 25.0;
        let work: f64 = self.blocks.iter().map(|block| blocks::work(block.len())).sum();
        let bytes = blocks::bytes(self.blocks.iter().map(Vec::len).fold(1, usize::max));
        primes_at_once(RATE * work, bytes, self.control).min(used)
    }
}
