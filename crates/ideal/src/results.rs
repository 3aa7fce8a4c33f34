//! What is read off a basis. Before it is complete, these describe the part found so far.

use implicitize_algebra::{Control, Monomial, Polynomial, Stop};

use crate::matrix::{Halt, Limits, Matrix};
use crate::packed::{Packed, degree};
use crate::reduce::Reduction;
use crate::{Basis, HilbertSeries, Powers, Sparse, pairs, sparse};

impl Basis {
    fn variables(&self) -> usize {
        self.elements.layout.order.variables()
    }

    /// The elements of the minimal basis, by ascending leading monomial.
    fn sorted(&self) -> Vec<u32> {
        let (elements, mut sorted) = (&self.elements, self.elements.minimal.clone());
        sorted.sort_by(|&a, &b| elements.layout.compare(elements.lead(a), elements.lead(b)));
        sorted
    }

    /// The minimal generators of the ideal of leading monomials, ascending.
    pub fn leading_monomials(&self) -> Vec<Monomial> {
        self.leading_powers().iter().map(|lead| sparse::monomial(lead, self.variables())).collect()
    }

    /// The same as [`leading_monomials`](Self::leading_monomials), in sparse form.
    pub fn leading_powers(&self) -> Vec<Powers> {
        let powers = |index| self.elements.layout.powers(self.elements.lead(index));
        self.sorted().into_iter().map(powers).collect()
    }

    /// The leading monomials that [`advance`](Self::advance) would give a homogeneous ideal.
    ///
    /// It forms no pairs past `degree`, which can be most of the work, and leaves this basis as it is.
    pub fn leading_powers_at(&self, degree: u32, control: &Control) -> Result<Vec<Powers>, Stop> {
        let mut copy = self.clone();
        (copy.ceiling, copy.series) = (degree, None);
        copy.advance(degree, control)?;
        Ok(copy.leading_powers())
    }

    /// Whether 1 is in the ideal.
    pub fn is_unit(&self) -> bool {
        self.elements.minimal.last().is_some_and(|&index| degree(self.elements.lead(index)) == 0)
    }

    /// The positions of the polynomials added that did not reduce to zero, ascending.
    ///
    /// If all are homogeneous and were added before any work was done, these are minimal generators:
    /// each is outside the ideal of those of lower degree and the earlier ones of its own.
    pub fn essential(&self) -> Vec<usize> {
        let mut positions = self.essential.clone();
        positions.sort_unstable();
        positions
    }

    /// The Hilbert series of the ideal of leading monomials: the ideal's own, if that is homogeneous.
    pub fn hilbert_series(&self) -> HilbertSeries {
        self.series_within(u64::MAX).expect("the work has no limit")
    }

    fn series_within(&self, mut work: u64) -> Option<HilbertSeries> {
        if self.series.is_some() {
            return self.series.clone();
        }
        let (elements, layout) = (&self.elements, &self.elements.layout);
        let mut series = HilbertSeries::of_ring(layout.order.weights.clone());
        for (count, &index) in elements.minimal.iter().enumerate() {
            let colon = pairs::colon(elements, &elements.minimal[..count], elements.lead(index));
            let colon = colon.iter().map(|quotient| layout.powers(&quotient.monomial));
            series =
                series.with_monomial(degree(elements.lead(index)), colon.collect(), &mut work)?;
        }
        Some(series)
    }

    /// [`hilbert_series`](Self::hilbert_series), unless it takes more than about `work`.
    ///
    /// It is then kept up to date while that is cheap, which speeds up later calls.
    pub fn track_hilbert_series(&mut self, work: u64) -> Option<HilbertSeries> {
        self.series = self.series_within(work);
        self.series.clone()
    }

    /// The reduced basis: monic, by ascending leading monomial.
    pub fn polynomials(&self, control: &Control) -> Result<Vec<Polynomial>, Stop> {
        let reduced = self.reduced(self.sorted(), control)?;
        Ok(reduced.iter().map(|element| element.polynomial(self.variables())).collect())
    }

    /// The reduced basis of the ideal left by the elimination, in the other variables alone.
    pub fn eliminated(&self, control: &Control) -> Result<Vec<Polynomial>, Stop> {
        let kept = self.variables() - self.elements.layout.order.eliminated;
        Ok(self
            .eliminated_sparse(control)?
            .iter()
            .map(|element| element.polynomial(kept))
            .collect())
    }

    /// The same as [`eliminated`](Self::eliminated), in sparse form.
    pub fn eliminated_sparse(&self, control: &Control) -> Result<Vec<Sparse>, Stop> {
        let mut free = self.sorted();
        free.retain(|&index| self.elements.lead(index)[0] >> 32 == 0);
        let mut reduced = self.reduced(free, control)?;
        let powers = reduced.iter_mut().flat_map(|p| &mut p.terms).flat_map(|term| &mut term.0);
        powers.for_each(|power| power.0 -= self.elements.layout.order.eliminated as u32);
        Ok(reduced)
    }

    fn reduced(&self, chosen: Vec<u32>, control: &Control) -> Result<Vec<Sparse>, Stop> {
        let terms =
            |index: u32| self.elements.polynomials[index as usize].terms(&self.elements.layout);
        let mut tails: Vec<_> =
            chosen.into_iter().map(|index| Sparse { terms: terms(index) }).collect();
        let leads: Vec<_> = tails.iter_mut().map(|tail| tail.terms.remove(0)).collect();
        let mut reduced = self.sparse_normal_forms(&tails, control)?;
        reduced.iter_mut().zip(leads).for_each(|(tail, lead)| tail.terms.insert(0, lead));
        Ok(reduced)
    }

    /// The remainders on division by the basis: zero exactly for members of the ideal.
    pub fn normal_forms(
        &self,
        polynomials: &[Polynomial],
        control: &Control,
    ) -> Result<Vec<Polynomial>, Stop> {
        let images: Vec<_> = polynomials.iter().map(|p| Sparse::new(p, self.modulus)).collect();
        let forms = self.sparse_normal_forms(&images, control)?;
        Ok(forms.iter().map(|form| form.polynomial(self.variables())).collect())
    }

    /// The same as [`normal_forms`](Self::normal_forms), in sparse form.
    pub fn sparse_normal_forms(
        &self,
        polynomials: &[Sparse],
        control: &Control,
    ) -> Result<Vec<Sparse>, Stop> {
        match self.divide(polynomials, Limits { work: u64::MAX, control }) {
            Ok(forms) => Ok(forms),
            Err(Halt::Stop(stop)) => Err(stop),
            Err(Halt::Overflow | Halt::OutOfWork) => {
                let mut wider = self.clone();
                wider.widen()?;
                wider.sparse_normal_forms(polynomials, control)
            }
        }
    }

    fn divide(&self, polynomials: &[Sparse], limits: Limits<'_>) -> Result<Vec<Sparse>, Halt> {
        let layout = &self.elements.layout;
        let nonzero = polynomials.iter().filter(|p| !p.terms.is_empty());
        let packed: Vec<_> =
            nonzero.map(|p| Packed::new(&p.terms, layout)).collect::<Result<_, _>>()?;
        let mut matrix = Matrix::new(&self.elements);
        packed.iter().try_for_each(|polynomial| matrix.add_polynomial(polynomial))?;
        matrix.close(limits)?;
        let mut remainders = Reduction::new(&matrix, self.modulus).remainders(limits)?.into_iter();
        let form = |polynomial: &Sparse| {
            let remainder = if polynomial.terms.is_empty() { None } else { remainders.next() };
            Sparse { terms: remainder.unwrap_or_default().terms(layout) }
        };
        Ok(polynomials.iter().map(form).collect())
    }
}
