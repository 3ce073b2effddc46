//! Discrete logarithms, in finite fields and modulo any integer.
//!
//! Pohlig and Hellman's reduction leaves one logarithm for each prime `q` of the base's order. It takes O(sqrt q)
//! products: by Shanks's baby and giant steps, or by Pollard's rho method with Teske's walks and the distinguished
//! points of van Oorschot and Wiener. Modulo `p^e`, the units that are 1 modulo `p` show their logarithms digit by digit.
//! Where a prime is out of reach, baby and giant steps still find a logarithm that is small.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};

use rand::RngExt;
use smallvec::SmallVec;

use crate::effort::{self, Effort};
use crate::integer::Divisor;
use crate::primes::GroupOrder;
use crate::ring::{GaloisField, with_native_field};
use crate::{Context, Error, ErrorKind, FieldElement, FiniteField, Integer, Result, Ring};

impl Integer {
    /// The least `k >= 0` with `base^k = self` modulo the modulus, which is factored. Neither need be a unit.
    ///
    /// ```
    /// use scinde::{Context, Integer};
    ///
    /// assert_eq!(Integer::from(5).discrete_log(&3.into(), &7.into(), &Context::new())?, 5.into());
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the modulus is not positive, there is no such `k`, or it is large and the order of the base has a prime factor
    /// that is out of reach.
    pub fn discrete_log(&self, base: &Self, modulus: &Self, cx: &Context) -> Result<Self> {
        modulus.check_modulus()?;
        let cx = &cx.quiet();
        let missing = || {
            let [a, base, modulus] = [self, base, modulus].map(Self::brief);
            Error::domain(format!("there is no logarithm: {a} is not a power of {base} modulo {modulus}"))
        };
        // Each of the first powers takes more of the primes that the base shares with the modulus.
        let mut rest = modulus.clone();
        let mut start = 0usize;
        let mut power = Self::ONE;
        loop {
            cx.check()?;
            if (&power - self).modulo(modulus).is_zero() {
                return Ok(start.into());
            }
            match rest.gcd(base) {
                shared if shared.is_one() => break,
                shared => rest = rest.exact_quotient(&shared),
            }
            power = (power * base).modulo(modulus);
            start += 1;
        }
        if !self.modulo(&modulus.exact_quotient(&rest)).is_zero() || !self.gcd(&rest).is_one() {
            return Err(missing());
        }
        let a = (self * power.inverse_mod(&rest)?).modulo(&rest);
        let group = Residues { modulus: Divisor::new(rest.clone()), cx };
        let base = base.modulo(&rest);
        // A long modulus may never be factored.
        if let Some(small) = search(&group, [&a, &base], if rest.bits() > 128 { 1 << 10 } else { 1 }, cx)? {
            return Ok(small + Self::from(start));
        }
        let powers = rest.positive_powers("a logarithm", cx)?;
        let fields = powers.iter().map(|(p, _)| FiniteField::prime_with(p.clone(), cx)).collect::<Result<Vec<_>>>()?;
        let mut known = Vec::new();
        for (p, exponent) in powers.iter().filter(|(_, exponent)| *exponent > 1) {
            known.push(near_one(p, *exponent, [&a, &base], cx)?.ok_or_else(missing)?);
        }
        let images = fields.iter().map(|field| (field, [&a, &base].map(|unit| field.element(unit.clone()).0)));
        let found = solve(&group, [&a, &base], &Vec::from_iter(images), &known, cx)?;
        Ok(found.ok_or_else(missing)? + Self::from(start))
    }
}

impl FiniteField {
    /// The least `k >= 0` with `base^k = a`.
    ///
    /// ```
    /// use scinde::{Context, FiniteField};
    ///
    /// let field = FiniteField::prime_power(2, 4)?;
    /// let a = field.from_coordinates([1, 1]);
    /// assert_eq!(field.discrete_log(&a, &field.generator(), &Context::new())?, 4.into());
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such `k`, or it is large and the order of the base has a prime factor that is out of reach.
    pub fn discrete_log(&self, a: &FieldElement, base: &FieldElement, cx: &Context) -> Result<Integer> {
        let cx = &cx.quiet();
        let [a, base] = [a, base].map(|element| self.adopt(element.clone()).0);
        if self.has_zero_divisors() {
            return a.discrete_log(&base, &self.characteristic(), cx);
        }
        let found = match [a.is_zero(), base.is_zero()] {
            _ if a.is_one() => Some(Integer::ZERO),
            [true, true] => Some(Integer::ONE),
            [false, false] => {
                solve(&Units { field: self, cx }, [&a, &base], &[(self, [a.clone(), base.clone()])], &[], cx)?
            }
            _ => None,
        };
        found.ok_or_else(|| Error::domain("there is no logarithm: the element is not a power of the base"))
    }
}

/// A finite group, whose elements have integers for their codes. That of the identity is 1.
trait Group {
    fn mul(&self, a: &Integer, b: &Integer) -> Integer;

    /// The exponent may be negative.
    fn pow(&self, a: &Integer, exponent: &Integer) -> Result<Integer>;
}

struct Residues<'a> {
    modulus: Divisor,
    cx: &'a Context,
}

impl Group for Residues<'_> {
    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        self.modulus.reduce(a * b)
    }

    fn pow(&self, a: &Integer, exponent: &Integer) -> Result<Integer> {
        a.pow_mod(exponent, self.modulus.value(), self.cx)
    }
}

#[derive(Clone, Copy)]
struct Units<'a> {
    field: &'a FiniteField,
    cx: &'a Context,
}

impl Group for Units<'_> {
    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        self.field.mul(&FieldElement(a.clone()), &FieldElement(b.clone())).0
    }

    fn pow(&self, a: &Integer, exponent: &Integer) -> Result<Integer> {
        match self.field.degree() {
            1 => a.pow_mod(exponent, &self.field.characteristic(), self.cx),
            _ => Ok(self.field.pow(&FieldElement(a.clone()), exponent, self.cx)?.0),
        }
    }
}

/// A residue of the logarithm, and its modulus.
type Congruence = (Integer, Integer);

/// The least logarithm of `a` to a base, from their images in some fields and from the congruences for the rest.
fn solve(
    group: &dyn Group,
    [a, base]: [&Integer; 2],
    images: &[(&FiniteField, [Integer; 2])],
    known: &[Congruence],
    cx: &Context,
) -> Result<Option<Integer>> {
    let mut obstacle = Integer::ONE;
    for effort in [Effort::FACTOR_PROOF, Effort::BRIEF] {
        let mut orders = Vec::new();
        for (field, [a, base]) in images {
            let units = Units { field, cx };
            let annihilates = |exponent: &Integer| Ok(units.pow(base, exponent)?.is_one());
            let order = GroupOrder::new(&field.characteristic(), field.degree(), cx)?.partial_order(
                &annihilates,
                effort,
                true,
                cx,
            )?;
            if !units.pow(a, &order.multiple)?.is_one() {
                return Ok(None);
            }
            orders.push(order);
        }
        let mut congruences = known.to_vec();
        let mut is_factored = true;
        obstacle = Integer::ONE;
        for ((field, pair), order) in images.iter().zip(&orders) {
            let units = Units { field, cx };
            for equal in order.primes.chunk_by(Integer::eq) {
                let q = &equal[0];
                let cofactor = order.multiple.exact_quotient(&q.raised(equal.len()));
                let [a, base] = [units.pow(&pair[0], &cofactor)?, units.pow(&pair[1], &cofactor)?];
                if q.bits() > effort::LOGARITHM_PRIME_BITS && !a.is_one() {
                    obstacle = obstacle.max(q.clone());
                    continue;
                }
                let mut count = 0;
                let mut power = base.clone();
                while !power.is_one() {
                    power = units.pow(&power, q)?;
                    count += 1;
                }
                // In a cyclic group, the powers of the base are all the elements that its order annihilates.
                if !units.pow(&a, &q.raised(count))?.is_one() {
                    return Ok(None);
                }
                congruences.push((units.in_prime_power([a, base], q, count)?, q.raised(count)));
            }
            is_factored &= order.unsplit.is_one();
            obstacle = obstacle.max(order.unsplit.clone());
        }
        let (residue, period) = match Integer::chinese_remainder(&congruences, cx) {
            Err(error) if error.kind() == ErrorKind::Domain => return Ok(None),
            merged => merged?,
        };
        if obstacle.is_one() {
            return Ok(Some(residue));
        }
        let rest = group.mul(a, &group.pow(base, &-&residue)?);
        if let Some(steps) = search(group, [&rest, &group.pow(base, &period)?], effort::BABY_STEPS, cx)? {
            return Ok(Some(residue + steps * period));
        } else if is_factored {
            break;
        }
    }
    let (bits, most) = (obstacle.bits(), effort::LOGARITHM_PRIME_BITS);
    Err(Error::limit(format!(
        "the logarithm is out of reach: it is not below 2^{}, and the order of the base has a factor of {bits} bits \
         that does not split into primes within the limit of {most} bits",
        2 * effort::BABY_STEPS.ilog2()
    )))
}

/// The least logarithm below `steps^2`, by baby and giant steps.
fn search(group: &dyn Group, [a, base]: [&Integer; 2], steps: usize, cx: &Context) -> Result<Option<Integer>> {
    if a.is_one() || base.is_one() {
        return Ok(a.is_one().then_some(Integer::ZERO));
    }
    let mut babies = HashMap::with_capacity(steps);
    let mut power = Integer::ONE;
    for j in 0..steps {
        cx.check()?;
        if power == *a {
            return Ok(Some(j.into()));
        }
        babies.entry(fingerprint(&power.limbs())).or_insert_with(SmallVec::<[usize; 1]>::new).push(j);
        power = group.mul(&power, base);
        if power.is_one() {
            return Ok(None);
        }
    }
    let stride = group.pow(&power, &-Integer::ONE)?;
    let mut giant = a.clone();
    for i in 1..steps {
        cx.check()?;
        giant = group.mul(&giant, &stride);
        for &j in babies.get(&fingerprint(&giant.limbs())).into_iter().flatten() {
            if group.pow(base, &j.into())? == giant {
                return Ok(Some(Integer::from(i) * Integer::from(steps) + Integer::from(j)));
            }
        }
    }
    Ok(None)
}

/// What the parts of two units that are 1 modulo `p` say of the logarithm modulo `p^exponent`.
fn near_one(p: &Integer, exponent: usize, pair: [&Integer; 2], cx: &Context) -> Result<Option<Congruence>> {
    let group = Residues { modulus: Divisor::new(p.raised(exponent)), cx };
    let [mut a, mut base] = [group.pow(pair[0], &(p - Integer::ONE))?, group.pow(pair[1], &(p - Integer::ONE))?];
    let mut residue = Integer::ZERO;
    let mut period = Integer::ONE;
    while !base.is_one() {
        // `(1 + u p^v)^k` is `1 + k u p^v` modulo `p^(v + 1)`.
        let (unit, valuation) = (&base - Integer::ONE).without_factor(p, cx)?;
        let (multiple, rest) = (&a - Integer::ONE).euclidean_division(&p.raised(valuation));
        if !rest.is_zero() {
            return Ok(None);
        }
        let digit = (-multiple * unit.inverse_mod(p)?).modulo(p);
        a = group.mul(&a, &group.pow(&base, &digit)?);
        residue -= digit * &period;
        period *= p;
        base = group.pow(&base, p)?;
    }
    Ok(a.is_one().then_some((residue, period)))
}

/// One of Teske's walks. It stands at `base^along a^across`.
struct Walk {
    point: FieldElement,
    along: u128,
    across: u128,
}

/// A distinguished point by its fingerprint, the walk that met it, and how far along that was.
type Landmark = (u64, usize, u128);

/// The walks that one thread takes side by side, so that their products overlap.
const WALKS: usize = 4;

/// How many steps a walk chooses from.
const STRIDES: usize = 32;

impl Units<'_> {
    /// The logarithm of a power of a base whose order is `q^count`, by halves of its digits.
    fn in_prime_power(self, [a, base]: [Integer; 2], q: &Integer, count: usize) -> Result<Integer> {
        if a.is_one() {
            return Ok(Integer::ZERO);
        } else if count == 1 && q.bits() <= 20 {
            let steps = q.to_f64().sqrt() as usize + 1;
            return Ok(search(&self, [&a, &base], steps, self.cx)?.expect("it is a power of the base"));
        } else if count == 1 {
            return self.rho([&a, &base], q);
        }
        let [lower, upper] = [count / 2, count - count / 2].map(|digits| q.raised(digits));
        let low = self.in_prime_power([self.pow(&a, &upper)?, self.pow(&base, &upper)?], q, count / 2)?;
        let rest = self.mul(&a, &self.pow(&base, &-&low)?);
        Ok(low + self.in_prime_power([rest, self.pow(&base, &lower)?], q, count - count / 2)? * lower)
    }

    /// The logarithm of a power of a base whose order is the prime `q`. Two walks that meet go on together, so both
    /// reach the next distinguished point.
    fn rho(self, [a, base]: [&Integer; 2], q: &Integer) -> Result<Integer> {
        let Self { field, cx } = self;
        let order = u128::try_from(q)?;
        let expected = 1.25 * q.to_f64().sqrt();
        let threads = cx.shares(expected as usize / 4);
        let spacing = (expected as u64 / (1024 * threads as u64)).max(2).next_power_of_two() / 2;
        let rng = &mut cx.rng();
        let mut fresh = |is_stride: bool| -> Result<Walk> {
            let along = rng.random_range(1..order);
            let across = if is_stride { 0 } else { rng.random_range(1..order) };
            let point = self.mul(&self.pow(base, &along.into())?, &self.pow(a, &across.into())?);
            Ok(Walk { point: FieldElement(point), along, across })
        };
        let strides = (0..STRIDES).map(|_| fresh(true)).collect::<Result<Vec<_>>>()?;
        let mut walks = (0..WALKS * threads).map(|_| fresh(false)).collect::<Result<Vec<_>>>()?;
        let mut seen = HashMap::new();
        loop {
            cx.report("Pollard's rho method for a logarithm", seen.len(), 0)?;
            let advance =
                |walks: &mut [Walk]| with_native_field!(field, |native| advance(native, walks, &strides, spacing, cx));
            let found = cx.map(usize::MAX, walks.chunks_mut(WALKS), advance)?;
            for (walks, landmarks) in walks.chunks_mut(WALKS).zip(found) {
                // A walk that meets no landmark, or one of its own, has fallen into a cycle.
                let mut is_lost = [true; WALKS];
                for (mark, index, along) in landmarks {
                    let across = walks[index].across;
                    let earlier = seen.insert(mark, (along, across));
                    is_lost[index] = earlier.is_some();
                    let Some((other_along, other_across)) = earlier.filter(|earlier| earlier.1 != across) else {
                        continue;
                    };
                    let gap = Integer::from(across) - Integer::from(other_across);
                    let logarithm =
                        ((Integer::from(other_along) - Integer::from(along)) * gap.inverse_mod(q)?).modulo(q);
                    if self.pow(base, &logarithm)? == *a {
                        return Ok(logarithm);
                    }
                }
                for (walk, _) in walks.iter_mut().zip(is_lost).filter(|&(_, is_lost)| is_lost) {
                    *walk = fresh(false)?;
                }
            }
        }
    }
}

/// Takes each walk past some sixteen distinguished points, which are one in `spacing`, a power of two.
fn advance<F: GaloisField>(
    field: &F,
    walks: &mut [Walk],
    strides: &[Walk],
    spacing: u64,
    cx: &Context,
) -> Result<Vec<Landmark>> {
    let factors: Vec<F::Elem> = strides.iter().map(|stride| field.decode(&stride.point)).collect();
    let mut points: Vec<F::Elem> = walks.iter().map(|walk| field.decode(&walk.point)).collect();
    let mut landmarks = Vec::new();
    for step in 0..16 * spacing {
        if step.is_multiple_of(1024) {
            cx.check()?;
        }
        for (index, (point, walk)) in points.iter_mut().zip(&mut *walks).enumerate() {
            let mark = fingerprint(point);
            if (mark >> 24) & (spacing - 1) == 0 {
                landmarks.push((mark, index, walk.along));
            }
            let choice = (mark >> (64 - STRIDES.ilog2())) as usize;
            *point = field.mul(point, &factors[choice]);
            // The order is short enough that this cannot overflow in any feasible number of steps.
            walk.along += strides[choice].along;
        }
    }
    walks.iter_mut().zip(&points).for_each(|(walk, point)| walk.point = field.encode(point));
    Ok(landmarks)
}

/// A quick hash, whose high bits are well mixed.
#[inline]
fn fingerprint(value: &impl Hash) -> u64 {
    struct Mixer(u64);
    impl Hasher for Mixer {
        #[inline]
        fn write_u64(&mut self, word: u64) {
            self.0 = (self.0.rotate_left(32) ^ word ^ word >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        }

        #[inline]
        fn write(&mut self, bytes: &[u8]) {
            let (words, rest) = bytes.as_chunks();
            words.iter().for_each(|word| self.write_u64(u64::from_le_bytes(*word)));
            rest.iter().for_each(|&byte| self.write_u64(byte.into()));
        }

        fn finish(&self) -> u64 {
            self.0
        }
    }
    let mut mixer = Mixer(0);
    value.hash(&mut mixer);
    mixer.finish()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{integer, rng};

    #[test]
    fn small_moduli_agree_with_stepping() {
        let cx = &Context::new();
        for n in (1..19u64).chain([24, 27, 32, 45]) {
            for (base, a) in (0..n).flat_map(|base| (0..n).map(move |a| (base, a))) {
                let powers = std::iter::successors(Some(1 % n), |power| Some(power * base % n));
                let expected = powers.take(n as usize + 1).position(|power| power == a).map(Integer::from);
                let found = Integer::from(a).discrete_log(&base.into(), &n.into(), cx);
                assert_eq!(found.map_err(|error| error.kind()), expected.ok_or(ErrorKind::Domain), "{a} {base} {n}");
            }
        }
    }

    #[test]
    fn planted_logarithms_come_back_in_each_representation() {
        let (rng, cx) = (&mut rng(1), &Context::new());
        let smooth = |bits: usize| {
            let part = Integer::from(4_194_319).shifted_left(bits);
            (1..).map(|k| &part * Integer::from(k) + Integer::ONE).find(Integer::is_probable_prime).unwrap()
        };
        for (p, k) in
            [(smooth(3), 1), (smooth(100), 1), (smooth(240), 1), (2.into(), 31), (3.into(), 13), (2.into(), 72)]
        {
            let field = FiniteField::prime_power(p, k).unwrap();
            let base = field.primitive_element(cx).unwrap();
            let exponent = integer(rng, 300).modulo(&(field.order() - Integer::ONE));
            assert_eq!(field.discrete_log(&field.pow(&base, &exponent, cx).unwrap(), &base, cx), Ok(exponent));
        }
    }

    #[test]
    fn a_large_prime_bars_only_large_logarithms() {
        let cx = &Context::new();
        let mut q = Integer::ONE.shifted_left(80);
        let p = loop {
            q = q.next_prime(cx).unwrap();
            if let Some(p) = Some(q.shifted_left(1) + Integer::ONE).filter(Integer::is_probable_prime) {
                break p;
            }
        };
        let log = |k: &Integer, base: Integer, n: &Integer| base.pow_mod(k, n, cx)?.discrete_log(&base, n, cx);
        assert_eq!(log(&1_234_567.into(), 4.into(), &p), Ok(1_234_567.into()));
        assert_eq!(log(&q.shifted_right(1), 4.into(), &p).unwrap_err().kind(), ErrorKind::Limit);
        assert_eq!(Integer::from(-4).discrete_log(&4.into(), &p, cx).unwrap_err().kind(), ErrorKind::Domain);
        assert_eq!(log(&q, &p + Integer::ONE, &p.raised(2)), Ok(q));
    }
}
