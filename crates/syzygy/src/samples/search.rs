//! The degree of a parameterization from the ranks of its interpolation matrix (Syzygies, sections 4 and 5).
//!
//! For a curve of degree d the rank in degree ν is ν + 1 plus the sum of min(μ_i, ν + 1), and the μ_i sum to d.
//! For a triangular surface with b base points it ends as the parabola C(ν + d + 2, 2) - b.

use implicitize_algebra::Stop;

use super::ranks::Ranks;

/// The degree of a curve, if it is at most `limit`, by doubling and bisection.
///
/// The rank is under 2(ν + 1) exactly when ν >= d. The test for equality at ν = d - 1 would fail for a line.
pub(super) fn doubling(ranks: &mut Ranks, limit: u32) -> Result<Option<u32>, Stop> {
    let mut reaches = |nu: u32| Ok::<_, Stop>(ranks.at(nu)? < 2 * (nu as usize + 1));
    let (mut low, mut high) = (0, limit.min(1));
    while !reaches(high)? {
        if high == limit {
            return Ok(None);
        }
        (low, high) = (high + 1, limit.min(2 * high));
    }
    while low < high {
        let middle = u32::midpoint(low, high);
        (low, high) = if reaches(middle)? { (low, middle) } else { (middle + 1, high) };
    }
    Ok(Some(high))
}

/// The degree of a curve, if it is at most `limit`, from slopes.
///
/// Once ν passes every μ_i the rank is ν + 1 + d, and only then does it grow by 1.
pub(super) fn slopes(ranks: &mut Ranks, limit: u32) -> Result<Option<u32>, Stop> {
    let mut nu = 0;
    loop {
        let last = nu == limit || ranks.is_saturated(nu)?;
        while nu > 0 && ranks.is_saturated(nu)? {
            nu -= 1;
        }
        let rank = ranks.at(nu)?;
        let before = if nu == 0 { 0 } else { ranks.at(nu - 1)? };
        if rank == before + 1 {
            return Ok((rank as u32).checked_sub(nu + 1).filter(|&degree| degree <= limit));
        }
        if last {
            return Ok(None);
        }
        nu = limit.min((2 * nu).max(1));
    }
}

/// The degree of the parabola of a triangular surface through the ranks at ν, ν + 1 and ν + 2, if one passes there.
pub(super) fn three_values(ranks: &mut Ranks, nu: u32) -> Result<Option<u32>, Stop> {
    let (first, second, third) = (ranks.at(nu)?, ranks.at(nu + 1)?, ranks.at(nu + 2)?);
    let on_parabola = third + first == 2 * second + 1;
    Ok(((second - first) as u32).checked_sub(nu + 2).filter(|_| on_parabola))
}
