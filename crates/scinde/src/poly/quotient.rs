//! Arithmetic modulo a prepared monic polynomial.
//!
//! For a low degree `n`, a table of powers of `x` reduces in `n^2` operations. Otherwise a reciprocal gives the
//! quotient (Barrett), in two products. With transforms, and Shoup's prepared multiplier, a whole modular product costs
//! as much as six transforms of length `n`.

use std::borrow::Cow;
use std::ops::Range;

use scinde_kernels::{Plan, Product, Spectrum};

use super::composition::{Composer, composition_cost};
use super::dense::{self, monomial, trimmed};
use super::division::{reciprocal, remainder, top_product};
use crate::ring::{Transforms, cheaper_transform, fold, sum_of_products, zeros};
use crate::{Context, Integer, Result, Ring, cutoff};

/// Polynomials modulo `f`, in any representation. Its operands are reduced.
pub(crate) trait Residues: Send + Sync {
    type Poly: Clone + Send + Sync;
    /// A residue prepared for many products.
    type Multiplier: Send + Sync;
    /// A residue prepared for many compositions.
    type Composer: Send + Sync;

    fn degree(&self) -> usize;

    fn reduce(&self, a: Self::Poly) -> Self::Poly;

    /// `x^degree`, for a degree below twice that of `f`.
    fn monomial(&self, degree: usize) -> Self::Poly;

    /// `x a`.
    fn shift(&self, a: Self::Poly) -> Self::Poly;

    fn mul(&self, a: &Self::Poly, b: &Self::Poly) -> Self::Poly;

    fn square(&self, a: &Self::Poly) -> Self::Poly {
        self.mul(a, a)
    }

    fn multiplier(&self, b: &Self::Poly) -> Self::Multiplier;

    fn mul_prepared(&self, a: &Self::Poly, b: &Self::Multiplier) -> Self::Poly;

    /// `a (b - c)`.
    fn mul_difference(&self, a: &Self::Poly, b: &Self::Multiplier, c: &Self::Multiplier) -> Self::Poly;

    /// The cycles that a prepared product takes, roughly.
    fn product_cost(&self) -> usize;

    /// The bytes in a residue and its multiplier, roughly.
    fn multiplier_bytes(&self) -> usize;

    fn composer(&self, h: &Self::Poly, uses: usize, cx: &Context) -> Result<Self::Composer>;

    /// `g(h)`.
    fn compose(&self, g: &Self::Poly, h: &Self::Composer, cx: &Context) -> Result<Self::Poly>;

    /// Whether `uses` compositions with one residue cost less than as many powers with an exponent of `bits` bits.
    fn composing_is_cheaper(&self, uses: usize, bits: f64) -> bool;

    /// Does [`Context::check`] at one step of a power. Reading the clock would take a good part of a short step.
    fn check_at(&self, bit: usize, cx: &Context) -> Result<()> {
        if bit % 64 == 63 || self.product_cost() > 10_000 { cx.check() } else { Ok(()) }
    }

    /// `base^exponent`, for a positive exponent.
    fn pow(&self, base: &Self::Poly, exponent: &Integer, cx: &Context) -> Result<Self::Poly> {
        let mut multiplier = None;
        self.power_by(base.clone(), exponent, cx, &mut |power, is_last| match is_last && multiplier.is_none() {
            true => self.mul(&power, base),
            false => self.mul_prepared(&power, multiplier.get_or_insert_with(|| self.multiplier(base))),
        })
    }

    /// As [`Residues::pow`], given the product with the base, which is told if it is the last step.
    fn power_by(
        &self,
        mut power: Self::Poly,
        exponent: &Integer,
        cx: &Context,
        times_base: &mut dyn FnMut(Self::Poly, bool) -> Self::Poly,
    ) -> Result<Self::Poly> {
        for bit in (0..exponent.bits() - 1).rev() {
            self.check_at(bit, cx)?;
            power = self.square(&power);
            if exponent.bit(bit) {
                power = times_base(power, bit == 0);
            }
        }
        Ok(power)
    }

    /// `x^exponent`.
    fn power_of_x(&self, exponent: &Integer, cx: &Context) -> Result<Self::Poly> {
        // The top bits give a monomial.
        let (mut bits, mut start) = (exponent.bits(), 0);
        while bits > 0 && start < self.degree() {
            bits -= 1;
            start = 2 * start + usize::from(exponent.bit(bits));
        }
        let mut power = self.monomial(start);
        for bit in (0..bits).rev() {
            self.check_at(bit, cx)?;
            power = self.square(&power);
            if exponent.bit(bit) {
                power = self.shift(power);
            }
        }
        Ok(power)
    }
}

/// `R[x] / (f)` for a monic `f` of degree `n >= 1`. Its residues are polynomials of lower degree.
pub(crate) struct Quotient<R: Ring> {
    ring: R,
    modulus: Vec<R::Elem>,
    reduction: Reduction<R::Elem>,
}

enum Reduction<Elem> {
    /// The rows `x^(n + i) mod f`, for `i < n`.
    Table(Vec<Elem>),
    /// The quotient of `x^(2n - 1)` by `f`.
    Newton(Vec<Elem>),
    /// The spectra of that quotient, at a length of at least `2n`, and of `f`, at half that length.
    Transform { reciprocal: Spectrum, modulus: Spectrum },
}

/// A residue `b` prepared for many products.
pub(crate) enum Multiplier<Elem> {
    Plain(Vec<Elem>),
    /// Shoup's trick: the long spectrum of the quotient of `b x^n` by `f`, and the short one of `b`.
    Transform {
        quotient: Spectrum,
        value: Spectrum,
    },
}

/// Residues prepared for sums of products with them.
pub(crate) enum Multipliers<Elem> {
    Plain(Vec<Vec<Elem>>),
    /// The plan allows for sums of `batch` products.
    Transform {
        spectra: Vec<Spectrum>,
        batch: usize,
    },
}

impl<R: Ring> Quotient<R> {
    pub(crate) fn new(ring: &R, modulus: Vec<R::Elem>) -> Self {
        let n = modulus.len() - 1;
        let transform =
            cheaper_transform(ring, n, 2 * n, cutoff::modular_product_transforms(), n.saturating_mul(2 * n));
        let reduction = match transform.and_then(|(transforms, plan)| Some((transforms, plan, plan.doubled()?))) {
            Some((transforms, short, long)) => Reduction::Transform {
                reciprocal: transforms.forward(long, &reciprocal(ring, &modulus, n)),
                modulus: transforms.forward(short, &fold(ring, &modulus, short.len())),
            },
            None if n <= cutoff::reduction_table() => Reduction::Table(power_table(ring, &modulus)),
            None => Reduction::Newton(reciprocal(ring, &modulus, n)),
        };
        Self { ring: ring.clone(), modulus, reduction }
    }

    pub(crate) fn ring(&self) -> &R {
        &self.ring
    }

    pub(crate) fn modulus(&self) -> &[R::Elem] {
        &self.modulus
    }

    /// The bytes in a residue, roughly. A spectrum of long elements is about four times their size.
    pub(crate) fn residue_bytes(&self) -> usize {
        let inline = self.degree() * size_of::<R::Elem>();
        match &self.reduction {
            Reduction::Transform { modulus, .. } if size_of::<R::Elem>() > 8 => inline.max(modulus.plan().bytes() / 4),
            _ => inline,
        }
    }

    fn transforms(&self) -> &dyn Transforms<R::Elem> {
        self.ring.transforms().expect("the spectra came from this ring")
    }

    pub(crate) fn mul(&self, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
        let Reduction::Table(_) = self.reduction else { return self.reduce(dense::mul(&self.ring, a, b)) };
        let mut product = zeros(&self.ring, (a.len() + b.len()).saturating_sub(1));
        self.ring.add_convolution(&mut product, a, b, 0);
        self.reduce(product)
    }

    pub(crate) fn multiplier(&self, b: &[R::Elem]) -> Multiplier<R::Elem> {
        let Reduction::Transform { reciprocal, modulus } = &self.reduction else {
            return Multiplier::Plain(b.to_vec());
        };
        let (transforms, n) = (self.transforms(), self.degree());
        let spectrum = transforms.forward(reciprocal.plan(), b);
        let quotient = transforms.backward(Product::new(&spectrum, reciprocal), n - 1..2 * n - 1);
        Multiplier::Transform {
            quotient: transforms.forward(reciprocal.plan(), &quotient),
            value: transforms.forward(modulus.plan(), b),
        }
    }

    /// `a b`, at half the cost of [`Quotient::mul`] where transforms are used.
    pub(crate) fn mul_prepared(&self, a: &[R::Elem], b: &Multiplier<R::Elem>) -> Vec<R::Elem> {
        match b {
            Multiplier::Transform { quotient, value } => {
                self.shoup_product(a, quotient.plan(), |a| [quotient, value].map(|b| Product::new(a, b)))
            }
            Multiplier::Plain(b) => self.mul(a, b),
        }
    }

    /// Takes the products of the long spectrum of `a` with both parts of a multiplier.
    fn shoup_product(&self, a: &[R::Elem], long: Plan, times: impl Fn(&Spectrum) -> [Product; 2]) -> Vec<R::Elem> {
        let Reduction::Transform { modulus, .. } = &self.reduction else {
            unreachable!("the multiplier was prepared for this modulus")
        };
        let (transforms, n) = (self.transforms(), self.degree());
        let [quotient, mut difference] = times(&transforms.forward(long, a));
        let quotient = transforms.backward(quotient, n..2 * n - 1);
        difference.subtract(&transforms.forward(modulus.plan(), &quotient), modulus);
        trimmed(&self.ring, transforms.backward(difference, 0..n))
    }

    pub(crate) fn multipliers(&self, residues: Vec<Vec<R::Elem>>, cx: &Context) -> Result<Multipliers<R::Elem>> {
        let Reduction::Transform { .. } = self.reduction else { return Ok(Multipliers::Plain(residues)) };
        let (transforms, n, count) = (self.transforms(), self.degree(), residues.len());
        // Shorter sums may need a prime fewer, but each takes its own transform back.
        let plans = (1..=count).rev().filter_map(|batch| Some((transforms.plan(2 * n, n * batch)?, batch)));
        let cheapest = plans.min_by_key(|&(plan, batch)| (count + count.div_ceil(batch)) * transforms.cost(plan));
        let Some((plan, batch)) = cheapest else { return Ok(Multipliers::Plain(residues)) };
        let cycles = count * transforms.cost(plan);
        Ok(Multipliers::Transform { spectra: cx.map(cycles, residues, |b| Ok(transforms.forward(plan, &b)))?, batch })
    }

    /// The cycles that a term of [`Quotient::sum_of_products`] takes, roughly. Its multiplier is seldom in the cache.
    pub(crate) fn term_cost(&self, b: &Multipliers<R::Elem>) -> usize {
        match b {
            Multipliers::Transform { spectra, .. } => 2 * self.transforms().cost(spectra[0].plan()),
            Multipliers::Plain(_) => self.product_cost() / 3,
        }
    }

    /// The sum of each untrimmed row of `n` coefficients times the multiplier with its index, unreduced and untrimmed.
    pub(crate) fn sum_of_products<'a>(
        &self,
        rows: &mut dyn Iterator<Item = (usize, Cow<'a, [R::Elem]>)>,
        b: &Multipliers<R::Elem>,
    ) -> Vec<R::Elem> {
        let (ring, len) = (&self.ring, 2 * self.degree() - 1);
        match b {
            Multipliers::Transform { spectra, batch } => {
                let transforms = self.transforms();
                let mut terms = rows.map(|(j, a)| (transforms.forward(spectra[j].plan(), &a), &spectra[j]));
                let sums = std::iter::repeat_with(|| sum_of_products(transforms, terms.by_ref().take(*batch), len));
                sums.take_while(|sum| !sum.is_empty()).reduce(|a, b| dense::sum_of_rows(ring, a, b)).unwrap_or_default()
            }
            Multipliers::Plain(b) => rows.fold(zeros(ring, len), |mut sum, (j, a)| {
                match self.reduction {
                    Reduction::Table(_) => ring.add_convolution(&mut sum, &a, &b[j], 0),
                    _ => ring.add_slice(&mut sum, &dense::mul(ring, &a, &b[j])),
                }
                sum
            }),
        }
    }

    /// Shows `b^e` for each exponent in turn, given `b` also as a multiplier.
    pub(crate) fn visit_powers(
        &self,
        (b, multiplier): (&[R::Elem], &Multiplier<R::Elem>),
        exponents: Range<usize>,
        visit: &mut dyn FnMut(&[R::Elem]) -> Result<()>,
    ) -> Result<()> {
        let mut power = Vec::new();
        for e in exponents.clone() {
            power = match e {
                0 => vec![self.ring.one()],
                1 => b.to_vec(),
                _ if e > exponents.start => self.mul_prepared(&power, multiplier),
                _ => (0..e.ilog2()).rev().fold(b.to_vec(), |power, bit| {
                    let square = self.mul(&power, &power);
                    if e >> bit & 1 == 1 { self.mul_prepared(&square, multiplier) } else { square }
                }),
            };
            visit(&power)?;
        }
        Ok(())
    }
}

impl<R: Ring> Residues for Quotient<R> {
    type Poly = Vec<R::Elem>;
    type Multiplier = Multiplier<R::Elem>;
    type Composer = Composer<R::Elem>;

    fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The residue of any polynomial, trimmed or not.
    fn reduce(&self, mut a: Self::Poly) -> Self::Poly {
        let (ring, n) = (&self.ring, self.degree());
        while a.len() > n {
            let start = a.len().saturating_sub(2 * n);
            let window = &mut a[start..];
            let count = window.len() - n;
            match &self.reduction {
                Reduction::Table(table) => {
                    let (low, high) = window.split_at_mut(n);
                    ring.add_matrix_product(low, high, &table[..count * n], n);
                }
                Reduction::Newton(reciprocal) => {
                    let low = remainder(ring, window, &top_product(ring, &window[n..], reciprocal), &self.modulus);
                    window[..n].clone_from_slice(&low);
                }
                Reduction::Transform { reciprocal, modulus } => {
                    let transforms = self.transforms();
                    let top = transforms.forward(reciprocal.plan(), &window[n..]);
                    let quotient = transforms.backward(Product::new(&top, reciprocal), n - 1..n - 1 + count);
                    let multiple = Product::new(&transforms.forward(modulus.plan(), &quotient), modulus);
                    let (low, wrapped) = window.split_at_mut(modulus.plan().len().min(n + count));
                    ring.add_slice(low, wrapped);
                    ring.sub_slice(low, &transforms.backward(multiple, 0..n));
                }
            }
            a.truncate(start + n);
        }
        trimmed(ring, a)
    }

    fn monomial(&self, degree: usize) -> Self::Poly {
        self.reduce(monomial(&self.ring, degree))
    }

    fn shift(&self, mut a: Self::Poly) -> Self::Poly {
        let ring = &self.ring;
        a.insert(0, ring.zero());
        if let Some(lead) = (a.len() == self.modulus.len()).then(|| a.pop()).flatten() {
            ring.combine(&mut a, &ring.one(), [(&ring.neg(&lead), &self.modulus)]);
        }
        trimmed(ring, a)
    }

    fn mul(&self, a: &Self::Poly, b: &Self::Poly) -> Self::Poly {
        Quotient::mul(self, a, b)
    }

    fn multiplier(&self, b: &Self::Poly) -> Self::Multiplier {
        Quotient::multiplier(self, b)
    }

    fn mul_prepared(&self, a: &Self::Poly, b: &Self::Multiplier) -> Self::Poly {
        Quotient::mul_prepared(self, a, b)
    }

    /// Preparing is linear, and the integer differences are no larger than residues.
    fn mul_difference(&self, a: &Self::Poly, b: &Self::Multiplier, c: &Self::Multiplier) -> Self::Poly {
        match (b, c) {
            (Multiplier::Plain(b), Multiplier::Plain(c)) => self.mul(a, &dense::sub(&self.ring, b, c)),
            (
                Multiplier::Transform { quotient, value },
                Multiplier::Transform { quotient: other, value: subtrahend },
            ) => self.shoup_product(a, quotient.plan(), |a| {
                [(quotient, other), (value, subtrahend)].map(|(b, c)| Product::with_difference(a, b, c))
            }),
            _ => unreachable!("the multipliers were prepared for this modulus"),
        }
    }

    fn product_cost(&self) -> usize {
        match &self.reduction {
            Reduction::Transform { modulus, .. } => 6 * self.transforms().cost(modulus.plan()),
            _ => self.degree() * (self.degree() + 16) * self.ring.sum_cost() / 8 + 200,
        }
    }

    fn multiplier_bytes(&self) -> usize {
        self.residue_bytes()
            + match &self.reduction {
                Reduction::Transform { modulus, .. } => 3 * modulus.plan().bytes(),
                _ => self.residue_bytes(),
            }
    }

    fn composer(&self, h: &Self::Poly, uses: usize, cx: &Context) -> Result<Self::Composer> {
        Composer::new(self, h, uses, cx)
    }

    fn compose(&self, g: &Self::Poly, h: &Self::Composer, cx: &Context) -> Result<Self::Poly> {
        h.compose(self, g, cx)
    }

    fn composing_is_cheaper(&self, uses: usize, bits: f64) -> bool {
        // A bit of the exponent costs a square and perhaps a product: about two prepared products.
        composition_cost(self, uses) < 2.0 * bits * uses as f64 * self.product_cost() as f64
    }
}

/// The rows `x^(n + i) mod f`, for `i < n`.
fn power_table<R: Ring>(ring: &R, modulus: &[R::Elem]) -> Vec<R::Elem> {
    let (n, one) = (modulus.len() - 1, ring.one());
    let mut table = Vec::with_capacity(n * n);
    table.extend(modulus[..n].iter().map(|c| ring.neg(c)));
    for start in (n..n * n).step_by(n) {
        table.push(ring.zero());
        table.extend_from_within(start - n..start - 1);
        let (earlier, row) = table.split_at_mut(start);
        ring.combine(row, &one, [(&earlier[start - 1], earlier)]);
    }
    table
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Rationals;
    use crate::poly::dense::{mul, sub};
    use crate::poly::division::rem;
    use crate::testing::{random_elements, random_monic, rng, word_fields};

    fn check<R: Ring>(ring: &R, f: &[R::Elem], [a, b, c]: [Vec<R::Elem>; 3]) {
        let quotient = Quotient::new(ring, f.to_vec());
        let (product, first, second) = (mul(ring, &a, &b), quotient.multiplier(&b), quotient.multiplier(&c));
        assert_eq!(quotient.mul(&a, &b), rem(ring, &product, f));
        assert_eq!(quotient.mul_prepared(&a, &first), rem(ring, &product, f));
        assert_eq!(quotient.mul_difference(&a, &first, &second), rem(ring, &mul(ring, &a, &sub(ring, &b, &c)), f));
        assert_eq!(quotient.shift(a.clone()), rem(ring, &mul(ring, &a, &monomial(ring, 1)), f));
        assert!(quotient.mul(&a, &[]).is_empty() && quotient.mul_prepared(&[], &first).is_empty());
        let long = mul(ring, &product, &product);
        assert_eq!(quotient.reduce(long.clone()), rem(ring, &long, f));
    }

    #[test]
    fn products_agree_with_plain_division() {
        let rng = &mut rng(1);
        for field in word_fields() {
            for n in [1, 2, 12, 63, 128, 129, 192, 300, 512] {
                let residues = [(); 3].map(|()| trimmed(&field, random_elements(&field, n, rng)));
                check(&field, &random_monic(&field, n, rng), residues);
            }
        }
    }

    #[test]
    fn sums_of_the_largest_products_do_not_overflow_their_batches() {
        // Such sums of one, two and four products are the longest that one prime of a transform holds.
        for p in [655_373, 524_287, 331_999] {
            let (field, n, count) = (crate::ring::WordField::new(p), 512, 11);
            let (quotient, largest) = (Quotient::new(&field, random_monic(&field, n, &mut rng(1))), vec![p - 1; n]);
            let multipliers = quotient.multipliers(vec![largest.clone(); count], &Context::new()).unwrap();
            let sum = quotient.sum_of_products(&mut (0..count).map(|j| (j, Cow::from(&largest))), &multipliers);
            assert_eq!(sum, mul(&field, &mul(&field, &largest, &largest), &[count as u64]));
        }
    }

    #[test]
    fn rings_without_transforms_reduce_by_the_reciprocal() {
        let n = cutoff::reduction_table() + 1;
        let sample = |step: usize| (0..n).map(|i| Rationals.element(1 + i * step % 3)).collect();
        let f = dense::add(&Rationals, &monomial(&Rationals, n), &[2, -1, 3].map(|c| Rationals.element(c)));
        check(&Rationals, &f, [1, 2, 3].map(sample));
    }
}
