//! Coppersmith's method for the small roots of a polynomial modulo `N`, or modulo an unknown divisor `b >= N^beta`.
//!
//! The lattice is Howgrave-Graham's and May's: the `x^j f^i N^(m - i)`, which all vanish modulo `b^m` at a root. A
//! combination that stays below `N^(beta m)` on an interval has those roots over Z. That inequality is checked for each
//! interval, so the answer is complete however well the reduction went.
//!
//! For degree `d`, `n` rows reach `N^(beta^2 / d - O(1 / n))`. A wider range is cut into intervals, and the plan that is
//! estimated to be cheapest is taken.

use crate::factor::extract_roots;
use crate::lattice::{nearly_reduced, nearly_reduced_span};
use crate::poly::Divisibility;
use crate::poly::dense::{self, derivative, evaluate, trimmed};
use crate::poly::integral::primitive_part;
use crate::ring::IntegersMod;
use crate::{
    Context, Error, Integer, Integers, LllOptions, Matrix, Poly, Rational, Result, Ring, effort, margin, refuse,
    refuse_if,
};

impl Poly<Integers> {
    /// Every integer `x` with `|x| <= bound` for which `gcd(f(x), modulus) >= modulus^beta`, rising. With `beta = 1`
    /// these are the roots modulo the modulus, which is never factored.
    ///
    /// ```
    /// use scinde::{Context, Integer, Integers, Poly};
    ///
    /// // The cube of 10^9 + x is known modulo a product of two primes.
    /// let modulus = Integer::from(1_000_000_007u64 * 1_000_000_009);
    /// let value = Integer::from(1_000_012_345).pow_mod(&3.into(), &modulus, &Context::new())?;
    /// let cube = Poly::from_integers(Integers, [10i128.pow(27), 3 * 10i128.pow(18), 3 * 10i128.pow(9), 1]);
    /// let f = cube.checked_sub(&Poly::new(Integers, [value]))?;
    /// assert_eq!(f.small_roots(&modulus, &20_000.into(), &1.into(), &Context::new())?, [12_345.into()]);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the modulus is below 2, the bound is negative, `beta` is not in `(0, 1]`, or the polynomial is constant modulo
    /// the modulus. If the bound is out of reach, the error names one that is within it. Beyond a bound that can be
    /// searched one by one, the leading coefficient must be a unit.
    pub fn small_roots(
        &self,
        modulus: &Integer,
        bound: &Integer,
        beta: &Rational,
        cx: &Context,
    ) -> Result<Vec<Integer>> {
        refuse_if!(*modulus < 2.into(), "the modulus must be at least 2, not {}", modulus.brief());
        refuse_if!(bound.is_negative(), "the bound must not be negative, as {} is", bound.brief());
        refuse_if!(*beta <= Rational::ZERO || *beta > 1.into(), "beta must be above 0 and at most 1, but it is {beta}");
        let cx = &cx.quiet();
        let ring = IntegersMod::new(modulus.clone());
        let f = ring.image(self.coefficients());
        let [_, .., lead] = &f[..] else { refuse!("the polynomial is constant modulo {}", modulus.brief()) };
        let shared = lead.gcd(modulus);
        let f = if shared.is_one() { dense::monic(&ring, f) } else { f };
        let share = (beta.numerator().log2() - beta.denominator().log2()).exp2();
        let problem = Problem { f, ring, beta, divisor_bits: share * modulus.log2(), cx };
        let plans = problem.plans(shared.is_one());
        let width = (bound + Integer::ONE).log2();
        let plan =
            plans.iter().min_by(|a, b| a.cost(width).total_cmp(&b.cost(width))).expect("one plan has no lattice");
        if plan.cost(width) > effort::SMALL_ROOTS_CYCLES.log2() {
            refuse_if!(!shared.is_one(), "the leading coefficient has the factor {} of the modulus", shared.brief());
            return Err(problem.out_of_reach(width, &plans));
        }
        let count = (width - plan.reach).exp2().ceil().max(1.0) as usize;
        // Intervals of `2 radius + 1` integers, from `-bound` on.
        let radius = bound.euclidean_division(&count.into()).0 + Integer::from(u8::from(count > 1));
        let mut roots = Vec::new();
        for first in (0..count).step_by(256) {
            let search = |index: usize| {
                cx.report("searching for small roots", index, count)?;
                let centre = (radius.shifted_left(1) + Integer::ONE) * Integer::from(index) + &radius - bound;
                problem.roots(plan, &centre, &radius)
            };
            let found = cx.map(plan.cost(width).exp2() as usize, first..count.min(first + 256), search)?;
            roots.extend(found.into_iter().flatten().filter(|root| root.abs() <= *bound));
            cx.limits().check_expansion_bytes(roots.len() as u128 * (bound.bits() / 8 + 128) as u128)?;
        }
        Ok(roots)
    }
}

struct Problem<'a> {
    /// Monic, if any plan has a lattice.
    f: Vec<Integer>,
    ring: IntegersMod,
    beta: &'a Rational,
    /// `log2 N^beta`.
    divisor_bits: f64,
    cx: &'a Context,
}

/// How one interval is searched. With no rows its integers are tried in turn.
struct Plan {
    rows: usize,
    multiplicity: usize,
    /// `log2` of the radius that it is expected to cover.
    reach: f64,
    cycles: f64,
}

impl Plan {
    /// `log2` of the cycles for a radius of so many bits.
    fn cost(&self, width: f64) -> f64 {
        let excess = (width - self.reach).max(0.0);
        self.cycles.log2() + if excess < 32.0 { excess.exp2().ceil().log2() } else { excess }
    }
}

impl Problem<'_> {
    fn plans(&self, is_monic: bool) -> Vec<Plan> {
        let degree = self.f.len() - 1;
        let bits = self.ring.modulus().log2();
        let trial = (degree + 4) as f64 * (200.0 + bits);
        let mut plans = vec![Plan { rows: 0, multiplicity: 0, reach: 4.0, cycles: 32.0 * trial }];
        for rows in (degree + 1..=effort::SMALL_ROOTS_ROWS).filter(|_| is_monic) {
            let n = rows as f64;
            // The determinant is `N^(d m (m + 1) / 2) X^(n (n - 1) / 2)`, and a reduced row is a little above its root.
            let reach = |multiplicity: usize| {
                let m = multiplicity as f64;
                let loss = n.log2() / 2.0 + 0.06 * n + 1.0;
                2.0 * (m * self.divisor_bits - degree as f64 * m * (m + 1.0) / (2.0 * n) * bits - loss) / (n - 1.0)
            };
            let multiplicity = (1..=rows / degree).max_by(|&a, &b| reach(a).total_cmp(&reach(b))).unwrap_or(1);
            let entry_bits = multiplicity as f64 * bits;
            if reach(multiplicity) > 2.0 && n * n * entry_bits <= self.cx.limits().expansion_bytes as f64 {
                let cycles = effort::small_roots_cycles(n, entry_bits, bits);
                plans.push(Plan { rows, multiplicity, reach: reach(multiplicity), cycles });
            }
        }
        plans
    }

    fn out_of_reach(&self, width: f64, plans: &[Plan]) -> Error {
        let most = effort::SMALL_ROOTS_CYCLES;
        let widest = |plan: &Plan| plan.reach + (most / plan.cycles).floor().log2();
        let within = (plans.iter().map(widest).fold(0.0, f64::max) - 0.01).floor().max(0.0);
        let degree = self.f.len() - 1;
        let theory = self.divisor_bits.powi(2) / self.ring.modulus().log2() / degree as f64;
        let reason = if width > theory { "no lattice reaches past" } else { "the lattice grows without end towards" };
        Error::limit(format!(
            "the bound 2^{width:.1} is out of reach: for degree {degree}, {reason} N^(beta^2/{degree}) = 2^{theory:.1}; \
             a bound of up to 2^{within} is within reach"
        ))
    }

    /// The roots within the radius of the centre, rising.
    fn roots(&self, plan: &Plan, centre: &Integer, radius: &Integer) -> Result<Vec<Integer>> {
        let candidates = match i8::try_from(radius).ok().filter(|&radius| plan.rows == 0 || radius < 4) {
            Some(radius) => (-radius..=radius).map(Integer::from).collect(),
            None => match self.vanishing(plan, centre, radius)? {
                Some(h) => integer_roots(h, self.cx)?,
                None => {
                    // Two halves, which may share the centre.
                    let half = (radius + Integer::ONE).shifted_right(1);
                    let mut roots = self.roots(plan, &(centre - &half), &half)?;
                    roots.extend(self.roots(plan, &(centre + &half), &half)?);
                    roots.dedup();
                    roots.retain(|root| (root - centre).abs() <= *radius);
                    return Ok(roots);
                }
            },
        };
        let mut roots = Vec::new();
        for offset in candidates.iter().filter(|offset| offset.abs() <= *radius) {
            let x = centre + offset;
            if self.is_root(&x)? {
                roots.push(x);
            }
        }
        Ok(roots)
    }

    fn is_root(&self, x: &Integer) -> Result<bool> {
        self.cx.check()?;
        let modulus = self.ring.modulus();
        let value = evaluate(&self.ring, &self.f, &self.ring.element(x.clone()));
        if value.is_zero() || self.beta.is_integer() {
            return Ok(value.is_zero());
        }
        let divisor = value.gcd(modulus);
        if (divisor.log2() - self.divisor_bits).abs() > 1e-6 * self.divisor_bits || divisor.is_one() {
            return Ok(divisor.log2() > self.divisor_bits);
        }
        Ok(divisor.pow(self.beta.denominator(), self.cx)? >= modulus.pow(self.beta.numerator(), self.cx)?)
    }

    /// The lattice for a multiplicity, or as a rule all of it, nearly reduced. Its columns have these scales.
    ///
    /// Products of short polynomials for half the multiplicity are nearly short. So where the diagonal falls by several
    /// times the modulus, a few more of them than the dimension are far quicker to reduce than the triangle.
    fn by_products(&self, f: &[Integer], multiplicity: usize, scales: &[Integer]) -> Result<Matrix<Integers>> {
        let degree = f.len() - 1;
        let len = scales.len();
        let fall = multiplicity as f64 * (1.0 - degree as f64 * scales[1].log2() / self.ring.modulus().log2());
        if fall <= margin::SMALL_ROOTS_FALL || len <= degree * multiplicity {
            return self.by_triangle(f, multiplicity, scales);
        }
        let halves = [multiplicity / 2, multiplicity.div_ceil(2)];
        let short = degree * halves[0] + 1 + (len - 1 - degree * multiplicity) * halves[0] / multiplicity;
        let left = self.by_products(f, halves[0], &scales[..short])?;
        let right = match len + 1 - short {
            long if long == short && halves[0] == halves[1] => left.clone(),
            long => self.by_products(f, halves[1], &scales[..long])?,
        };
        let pair =
            |k: usize| [left.row((k + k / right.row_count()) % left.row_count()), right.row(k % right.row_count())];
        let products = (0..len + margin::SPARE_PRODUCTS).map(pair).map(|[a, b]| Integers.convolution(a, b, 0..len));
        nearly_reduced_span(products.collect(), self.cx)
    }

    /// The same from its triangular basis, which is certain to span it.
    fn by_triangle(&self, f: &[Integer], multiplicity: usize, scales: &[Integer]) -> Result<Matrix<Integers>> {
        let degree = f.len() - 1;
        let len = scales.len();
        let mut power = vec![Integer::ONE];
        let mut rows = Vec::with_capacity(len);
        for i in 0..=multiplicity {
            let multiple = dense::scaled(&Integers, power.clone(), &self.ring.modulus().raised(multiplicity - i));
            for shift in 0..if i < multiplicity { degree } else { len - rows.len() } {
                self.cx.check()?;
                let mut row = vec![Integer::ZERO; len];
                (shift..).zip(&multiple).for_each(|(j, c)| row[j] = c * &scales[j]);
                rows.push(row);
            }
            if i < multiplicity {
                power = dense::mul(&Integers, &power, f);
            }
        }
        nearly_reduced(&rows, self.cx)
    }

    /// A polynomial other than 0 that vanishes at each `t` within the radius for which `centre + t` is a root.
    fn vanishing(&self, plan: &Plan, centre: &Integer, radius: &Integer) -> Result<Option<Vec<Integer>>> {
        let moved = Poly::from_elements(Integers, self.f.clone()).shift(centre, self.cx)?;
        let scales: Vec<Integer> = (0..plan.rows).map(|j| radius.raised(j)).collect();
        let f = self.ring.image(moved.coefficients());
        let mut basis = self.by_products(&f, plan.multiplicity, &scales)?;
        // The margin covers the rounding of the logarithms.
        let allowed = plan.multiplicity as f64 * self.divisor_bits * (1.0 - 1e-9) - 1e-3;
        let is_short = |row: &&[Integer]| row.iter().fold(Integer::ZERO, |sum, c| sum + c.abs()).log2() < allowed;
        if !basis.rows().any(|row| is_short(&row)) {
            basis =
                self.by_triangle(&f, plan.multiplicity, &scales)?.lll(&LllOptions::default(), self.cx)?.basis().clone();
        }
        let unscaled = |row: &[Integer]| row.iter().zip(&scales).map(|(c, scale)| c.exact_quotient(scale)).collect();
        Ok(basis.rows().find(is_short).map(|row| trimmed(&Integers, unscaled(row))))
    }
}

/// Those of a polynomial other than 0, rising.
fn integer_roots(h: Vec<Integer>, cx: &Context) -> Result<Vec<Integer>> {
    if h.len() == 1 {
        return Ok(Vec::new());
    }
    let h = primitive_part(h);
    let [_, mut simple, _] = Integers.cofactors(&h, &derivative(&Integers, &h), cx)?;
    let roots = extract_roots(&mut simple, cx)?;
    Ok(roots.into_iter().filter(Rational::is_integer).map(Rational::into_numerator).collect())
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::ErrorKind;
    use crate::testing::{integer, rng};

    #[test]
    fn every_root_of_a_small_problem_is_found() {
        let (rng, cx) = (&mut rng(1), &Context::new());
        for round in 0..24 {
            let n: i128 = [1 << 40, 3i128.pow(12) * 1_000_003, 1009 * 1009 * 1013 * 1013, 720][round % 4];
            let zeros: Vec<i128> = (0..=round % 3).map(|_| rng.random_range(-1500..1500)).collect();
            let factors: Vec<_> = zeros.iter().map(|&zero| [Integer::from(-zero), Integer::ONE]).collect();
            let f = Poly::from_elements(Integers, dense::product(&Integers, &factors));
            let power = 1 + round as u32 / 12;
            let is_root = |x: &i128| {
                let value = Integer::from(zeros.iter().map(|zero| x - zero).product::<i128>());
                value.gcd(&n.into()).raised(power as usize) >= n.into()
            };
            let expected: Vec<_> = (-1200..=1200).filter(is_root).map(Integer::from).collect();
            assert_eq!(f.small_roots(&n.into(), &1200.into(), &Rational::new(1, power).unwrap(), cx), Ok(expected));
        }
    }

    #[test]
    fn roots_far_within_reach_are_found() {
        let (rng, cx) = (&mut rng(3), &Context::new());
        let [p, q] = [1u64 << 41, 1 << 40].map(|n| Integer::from(n).next_prime(cx).unwrap());
        for round in 0..120 {
            let (degree, modulus, beta) = if round % 2 == 0 { (2, &p * &q, 1) } else { (1, p.clone(), 2) };
            let bound = 1i64 << rng.random_range(6..20);
            let root = Integer::from(rng.random_range(-bound..=bound));
            let mut f: Vec<_> = (0..degree).map(|_| integer(rng, 80)).chain([Integer::ONE]).collect();
            f[0] = &f[0] - evaluate(&Integers, &f, &root).modulo(&modulus);
            let beta = Rational::new(1, beta).unwrap();
            let found = Poly::from_elements(Integers, f).small_roots(&(&p * &q), &bound.into(), &beta, cx);
            assert!(found.unwrap().contains(&root), "{round}");
        }
    }

    #[test]
    fn planted_roots_at_the_bound_are_found() {
        let (rng, cx) = (&mut rng(2), &Context::new());
        let [p, q] =
            [(); 2].map(|()| (integer(rng, 98).abs() + Integer::ONE.shifted_left(100)).next_prime(cx).unwrap());
        let n = &p * &q;
        for (modulus, degree, bits, beta) in [(&n, 3, 52, 100), (&n, 2, 85, 100), (&p, 1, 40, 49)] {
            let bound = Integer::ONE.shifted_left(bits);
            let mut f: Vec<_> = (0..=degree).map(|_| integer(rng, 200)).collect();
            f[0] = &f[0] - evaluate(&Integers, &f, &-&bound).modulo(modulus);
            let f = Poly::from_elements(Integers, f);
            let beta = Rational::new(beta, 100).unwrap();
            assert_eq!(f.small_roots(&n, &bound, &beta, cx), Ok(vec![-&bound]));
            assert_eq!(f.small_roots(&n, &(&bound - Integer::ONE), &beta, cx), Ok(vec![]));
            assert_eq!(f.small_roots(&n, &n, &beta, cx).unwrap_err().kind(), ErrorKind::Limit);
        }
    }
}
