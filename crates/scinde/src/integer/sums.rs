//! Signed sums of products of integers, in which a factor that recurs is transformed only once.
//!
//! A sum of `t` long products then takes one backward transform and O(t) pointwise passes, and a short one allocates
//! only its result.

use scinde_kernels::{Lazy, Path, Plan, Product, Spectrum, limbs};

use super::Integer;

/// A factor in several of the sums of one [`Sums`].
pub(crate) struct Shared<'a> {
    value: &'a Integer,
    spectrum: Lazy<Spectrum>,
}

impl<'a> From<&'a Integer> for Shared<'a> {
    fn from(value: &'a Integer) -> Self {
        Self { value, spectrum: Lazy::new() }
    }
}

/// Two factors, and whether their product is subtracted.
pub(crate) type Term<'a> = (&'a Shared<'a>, &'a Shared<'a>, bool);

/// Sums modulo `2^(64 width)`.
pub(crate) struct Sums {
    path: Path,
    width: usize,
    plan: Option<Plan>,
}

impl Sums {
    /// For sums of so many terms, whose factors have at most these limbs. Spectra must fit in `bytes` each.
    pub(crate) fn new(width: usize, terms: usize, [left, right]: [usize; 2], bytes: u64) -> Self {
        let (path, short) = (Path::current(), left.min(right));
        let pays = Self::are_long(left, right) && terms * short <= limbs::MOST_TERMS;
        Self {
            path,
            width,
            plan: pays.then(|| limbs::plan(path, left + right)).filter(|plan| plan.bytes() as u64 <= bytes),
        }
    }

    /// Sharing saves about half of the transforms.
    pub(crate) fn are_long(left: usize, right: usize) -> bool {
        limbs::is_transformed(Path::current(), 2 * left.min(right), 2 * left.max(right))
    }

    /// The residue that is least in magnitude, over `2^shift`, which divides it.
    pub(crate) fn sum(&self, terms: &[Term], shift: usize) -> Integer {
        limbs::with_scratch(2 * self.width, |scratch| {
            let (total, part) = scratch.split_at_mut(self.width);
            let (mut long, mut is_empty, mut is_flipped) = (None::<(Product, bool)>, true, false);
            // The total is kept with the sign of its first part.
            let mut include = |is_negative: bool, set: &mut dyn FnMut(&mut [u64])| {
                if std::mem::take(&mut is_empty) {
                    is_flipped = is_negative;
                    return set(total);
                }
                set(part);
                if is_negative == is_flipped {
                    limbs::add(total, part)
                } else {
                    limbs::subtract(total, part)
                };
            };
            for &(a, b, is_subtracted) in terms {
                let is_negative = is_subtracted ^ a.value.is_negative() ^ b.value.is_negative();
                let (left, right) = (a.value.limbs(), b.value.limbs());
                let len = left.len() + right.len();
                match self.plan {
                    Some(plan) if 4 * len > plan.len() && Self::are_long(left.len(), right.len()) => {
                        let [a, b] = [a, b].map(|x| x.spectrum.get_or_init(|| limbs::forward(plan, x.value.limbs())));
                        match &mut long {
                            Some((sum, sign)) if *sign == is_negative => sum.add(a, b),
                            Some((sum, _)) => sum.subtract(a, b),
                            None => long = Some((Product::new(a, b), is_negative)),
                        }
                    }
                    _ => include(is_negative, &mut |out| {
                        let (low, high) = out.split_at_mut(len.min(self.width));
                        limbs::multiply(self.path, low, left, right);
                        high.iter_mut().for_each(|limb| *limb = 0);
                    }),
                }
            }
            if let Some((sum, is_negative)) = long {
                let mut sum = Some(sum);
                include(is_negative, &mut |out| sum.take().into_iter().for_each(|sum| limbs::backward(sum, out)));
            }
            if is_empty {
                return Integer::ZERO;
            }
            let is_complement = total[self.width - 1] >> 63 == 1;
            if is_complement {
                total.iter_mut().for_each(|limb| *limb = !*limb);
                limbs::add(total, &[1]);
            }
            let total = &mut total[(shift / 64).min(self.width)..];
            limbs::shift_right(total, (shift % 64) as u32);
            Integer::from_limbs(is_flipped != is_complement, total)
        })
    }
}

impl Integer {
    /// An inverse of an odd number modulo `2^(64 len)`, of at most so many limbs, by Newton's iteration.
    pub(crate) fn low_inverse(&self, len: usize) -> Self {
        if self.bits() == 1 {
            return self.clone();
        }
        let (path, mut inverse) = (Path::current(), vec![0; len]);
        inverse[0] = scinde_kernels::word_inverse(self.limbs()[0]);
        limbs::with_scratch(len, |error| {
            for level in (0..len.next_power_of_two().ilog2()).rev() {
                // The known limbs times the number are `1 + 2^(64 known) e`, and the next are `-e` times them.
                let (known, next) = (len.div_ceil(2 << level), len.div_ceil(1 << level));
                let (low, high) = inverse[..next].split_at_mut(known);
                let (product, above) = error[..next].split_at_mut(next.min(known + self.limbs().len()));
                limbs::multiply(path, product, low, self.limbs());
                above.fill(0);
                limbs::multiply(path, high, low, &error[known..next]);
                high.iter_mut().for_each(|limb| *limb = !*limb);
                limbs::add(high, &[1]);
            }
        });
        Self::from_limbs(self.is_negative(), &inverse)
    }
}
