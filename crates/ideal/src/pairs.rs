//! Which S-pairs need reducing (Gebauer and Möller, *On an installation of Buchberger's algorithm*).
//!
//! A new leading monomial m pairs with one earlier element for each minimal generator of the colon
//! ideal (earlier leading monomials) : m.

use crate::elements::Elements;
use crate::packed::degree;

/// A minimal generator of a colon ideal.
pub(crate) struct Quotient {
    pub(crate) monomial: Vec<u64>,
    /// The element that gives it; `None` if Buchberger's product criterion spares the pair.
    pub(crate) partner: Option<u32>,
}

/// The minimal generators of (the leading monomials of `earlier`) : `lead`, which is no multiple of them.
pub(crate) fn colon(elements: &Elements, earlier: &[u32], lead: &[u64]) -> Vec<Quotient> {
    let (layout, words) = (&elements.layout, lead.len());
    // Most generators are variables, and they divide most other quotients.
    let mut lanes = vec![0; words];
    let (mut kept, mut quotient) = (Vec::new(), vec![0; words]);
    for &index in earlier {
        let other = elements.lead(index);
        let (mut met, mut used, mut last) = (0, 0, 0);
        for k in 1..words {
            quotient[k] = layout.excess(other[k], lead[k]);
            met |= quotient[k] & lanes[k];
            used += usize::from(quotient[k] != 0);
            last = if quotient[k] != 0 { k } else { last };
        }
        if met != 0 {
            continue;
        }
        let lane = layout.lone_variable(quotient[last]).filter(|_| used == 1);
        lanes[last] |= lane.unwrap_or(0);
        kept.push((index, lane.is_some()));
    }
    let (mut variables, mut others) = (Vec::new(), Vec::new());
    for (index, is_variable) in kept {
        let other = elements.lead(index);
        (1..words).for_each(|k| quotient[k] = layout.excess(other[k], lead[k]));
        if is_variable || (1..words).all(|k| quotient[k] & lanes[k] == 0) {
            layout.weigh(&mut quotient);
            let partner = (quotient != other).then_some(index);
            let list = if is_variable { &mut variables } else { &mut others };
            list.push(Quotient { monomial: quotient.clone(), partner });
        }
    }
    others.sort_by_key(|q| (degree(&q.monomial), q.partner.map(|index| elements.length(index))));
    let first = variables.len();
    for candidate in others {
        if !variables[first..].iter().any(|q| layout.divides(&q.monomial, &candidate.monomial)) {
            variables.push(candidate);
        }
    }
    variables
}

/// Buchberger's chain criterion: whether a later element splits the pair into two with smaller multiples.
pub(crate) fn is_chained(elements: &Elements, [first, second]: [u32; 2], lcm: &[u64]) -> bool {
    let reaches = |a, b| elements.layout.is_lcm(elements.lead(a), elements.lead(b), lcm);
    elements.any_divisor(lcm, |k| k > second && !reaches(first, k) && !reaches(second, k))
}
