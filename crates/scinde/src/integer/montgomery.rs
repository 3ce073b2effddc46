//! Powers and Lucas sequences modulo an integer, in the kernels' [`Montgomery`] form where that is the faster.
//!
//! A bit of the exponent takes a square and a share of a product, and a bit of the index two products.

use scinde_kernels::{Montgomery, Path};

use super::{Divisor, Integer};
use crate::{Context, Result, cutoff};

/// The kernel for polynomials of this degree modulo an odd number above 1.
pub(crate) fn prepared(path: Path, modulus: &Integer, degree: usize) -> Option<Montgomery> {
    let power_of_two = |bits| Integer::ONE.shifted_left(bits).modulo(modulus).limbs().to_vec();
    modulus.bit(0).then(|| Montgomery::new(path, modulus.limbs(), degree, &power_of_two)).flatten()
}

/// The answer of a kernel, which stops only when the context tells it to.
pub(crate) fn finished(answer: Option<Vec<u64>>, cx: &Context) -> Result<Vec<u64>> {
    answer.ok_or_else(|| cx.check().expect_err("an interruption lasts"))
}

impl Divisor {
    /// The kernel, if it pays for this exponent.
    pub(super) fn kernel(&self, exponent: &Integer) -> Option<Montgomery> {
        let pays = exponent.bits() >= cutoff::montgomery_exponent_bits()
            && (2..=cutoff::montgomery_limbs()).contains(&self.value().limbs().len());
        pays.then(|| prepared(Path::current(), self.value(), 1)).flatten()
    }

    /// `z^index + z^-index` modulo this, given `trace = z + 1 / z`: Lucas's sequence `V` with `Q = 1`.
    pub(crate) fn lucas(&self, trace: &Integer, index: &Integer, cx: &Context) -> Result<Integer> {
        let (trace, two) = (self.reduce(trace.clone()), Integer::from(2));
        if let Some(kernel) = self.kernel(index) {
            let (negative, minus_two) = (self.reduce(-&trace), self.reduce(-two));
            let constants = [&trace, &negative, &minus_two].map(Integer::limbs);
            let term = finished(kernel.lucas(constants, index.limbs(), &|| cx.check().is_ok()), cx)?;
            return Ok(self.reduce(Integer::from_limbs(false, &term)));
        }
        let (mut v, mut next) = (self.reduce(two.clone()), trace.clone());
        for bit in (0..index.bits()).rev() {
            cx.check()?;
            let (middle, doubled) = (self.reduce(&v * &next - &trace), |v: &Integer| self.reduce(v * v - &two));
            (v, next) = if index.bit(bit) { (middle, doubled(&next)) } else { (doubled(&v), middle) };
        }
        Ok(v)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{integer, rng};

    #[test]
    fn an_odd_modulus_agrees_with_its_double() {
        let (rng, cx) = (&mut rng(1), &Context::new());
        for bits in [40, 65, 128, 300, 1000] {
            let odd = integer(rng, bits).abs().shifted_left(1) + Integer::ONE;
            let [n, double] = [odd.clone(), odd.shifted_left(1)].map(Divisor::new);
            for (a, index) in [(integer(rng, 2 * bits), integer(rng, 70).abs()), (odd, u32::MAX.into())] {
                for run in [Divisor::power, Divisor::lucas] {
                    assert_eq!(run(&n, &a, &index, cx), run(&double, &a, &index, cx).map(|value| n.reduce(value)));
                }
            }
        }
    }
}
