//! Short polynomials over a small prime field, held in vector registers, as a ring to factor in.
//!
//! A coefficient is a double, the residue nearest 0. With `p < 2^23`, a sum of 17 products stays below 2^49. So it is
//! exact, and its quotient by an odd `p` is rounded to the right integer.
//!
//! All methods are the schoolbook ones, with a row for a coefficient: for degree `n`, a product, a division, a gcd or a
//! composition takes O(n) operations on rows.

use scinde_kernels::vectorised;

use super::polynomials::FieldPolynomials;
use crate::context::Rng;
use crate::poly::quotient::Residues;
use crate::ring::{GaloisField, WordField};
use crate::{Context, Result, Ring};

/// The most coefficients.
const LEN: usize = 16;

type Row = [f64; LEN];

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct ShortPoly {
    /// From the constant term, and then zeros.
    row: Row,
    len: usize,
}

impl ShortPoly {
    #[inline(always)]
    fn new(row: Row) -> Self {
        let used = (0..LEN).fold(0u32, |used, i| used | u32::from(row[i] != 0.0) << i);
        Self { row, len: (u32::BITS - used.leading_zeros()) as usize }
    }

    fn coefficients(&self) -> &[f64] {
        &self.row[..self.len]
    }

    /// Between rows of zeros, so that its product with a power of `x` is a slice.
    #[inline(always)]
    fn padded(&self) -> [Row; 3] {
        [[0.0; LEN], self.row, [0.0; LEN]]
    }
}

/// The coefficients of `x^shift f` from `first` on, for a padded `f`.
#[inline(always)]
fn shifted(padded: &[Row; 3], shift: usize, first: usize) -> &Row {
    padded.as_flattened()[LEN + first - shift..].first_chunk().expect("the shift is below the length")
}

#[inline(always)]
fn add_multiple(sum: &mut Row, factor: f64, row: &Row) {
    for i in 0..LEN {
        sum[i] += factor * row[i];
    }
}

/// Polynomials of degree below 16. The operations of factoring give only divisors and residues of their input.
#[derive(Clone, Copy)]
pub(crate) struct Short<'a> {
    field: &'a WordField,
    p: f64,
    inverse: f64,
}

impl<'a> Short<'a> {
    /// If the field is small enough, and a polynomial of this length short enough.
    pub(crate) fn over(field: &'a WordField, len: usize) -> Option<Self> {
        let p = field.modulus().value();
        (len <= LEN && (3..1 << 23).contains(&p)).then(|| Self { field, p: p as f64, inverse: 1.0 / p as f64 })
    }

    #[inline(always)]
    fn residue(&self, value: f64) -> f64 {
        const ROUNDER: f64 = (3u64 << 51) as f64;
        value - (value * self.inverse + ROUNDER - ROUNDER) * self.p
    }

    #[inline(always)]
    fn reduced(&self, mut row: Row) -> Row {
        for value in &mut row {
            *value = self.residue(*value);
        }
        row
    }

    fn word(&self, residue: f64) -> u64 {
        (if residue < 0.0 { residue + self.p } else { residue }) as u64
    }

    fn leading_inverse(&self, f: &ShortPoly) -> f64 {
        let inverse = self.field.inverse(&self.word(f.row[f.len - 1])).expect("the leading coefficient is not 0");
        self.residue(inverse as f64)
    }

    /// `start + sum_i factors[i] rows[i]`.
    #[inline(always)]
    fn combination(&self, mut start: Row, factors: &[f64], rows: &[Row]) -> Row {
        for (&factor, row) in factors.iter().zip(rows) {
            add_multiple(&mut start, factor, row);
        }
        self.reduced(start)
    }

    /// The low and the high coefficients of a product.
    #[inline(always)]
    fn product(&self, f: &ShortPoly, g: &ShortPoly) -> [Row; 2] {
        let (padded, [mut low, mut high]) = (g.padded(), [[0.0; LEN]; 2]);
        for (shift, &factor) in f.coefficients().iter().enumerate() {
            add_multiple(&mut low, factor, shifted(&padded, shift, 0));
            add_multiple(&mut high, factor, shifted(&padded, shift, LEN));
        }
        [self.reduced(low), self.reduced(high)]
    }

    fn div_rem(&self, f: &ShortPoly, g: &ShortPoly) -> [ShortPoly; 2] {
        let inverse = self.leading_inverse(g);
        vectorised!(self.field.path(), {
            let (padded, mut quotient, mut rest) = (g.padded(), [0.0; LEN], f.row);
            for shift in (0..(f.len + 1).saturating_sub(g.len)).rev() {
                let lead = self.residue(rest[shift + g.len - 1]);
                quotient[shift] = if inverse == 1.0 { lead } else { self.residue(lead * inverse) };
                add_multiple(&mut rest, -quotient[shift], shifted(&padded, shift, 0));
            }
            [ShortPoly::new(quotient), ShortPoly::new(self.reduced(rest))]
        })
    }

    /// A gcd of operands other than 0, by Euclid's algorithm without inversions, two coefficients at a step. Each step
    /// waits for the last, so it is done in words, whose products by Montgomery's method take a third of the time.
    fn some_gcd(&self, f: &ShortPoly, g: &ShortPoly) -> ShortPoly {
        let p = self.field.modulus().value() as i64;
        let inverse = scinde_kernels::word_inverse(p as u64) as i32;
        // Below `p / 2 + 2^-32 |sum|` in magnitude, and so below `p`.
        let reduced = |sum: i64| (sum - i64::from((sum as i32).wrapping_mul(inverse)) * p) >> 32;
        // From the leading coefficient, and then zeros.
        let mut rows = [[0; LEN + 2]; 2];
        for (row, f) in rows.iter_mut().zip([f, g]) {
            row.iter_mut().zip(f.coefficients().iter().rev()).for_each(|(word, &c)| *word = i64::from(c as i32));
        }
        let [first, second] = &mut rows;
        let (mut a, mut b) = ((first, f.len), (second, g.len));
        loop {
            if a.1 < b.1 {
                (a, b) = (b, a);
            }
            if b.1 <= 1 {
                break;
            }
            let ((long, len), short) = (&mut a, &*b.0);
            if *len > b.1 {
                let (scale, high) = (reduced(short[0] * short[0]), reduced(long[0] * short[0]));
                let low = reduced(short[0] * long[1] - long[0] * short[1]);
                (2..(*len).min(LEN))
                    .for_each(|i| long[i - 2] = reduced(scale * long[i] - high * short[i] - low * short[i - 1]));
                (long[*len - 2], long[*len - 1]) = (0, 0);
                *len -= 2;
            } else {
                let (scale, factor) = (short[0], long[0]);
                (1..(*len).min(LEN)).for_each(|i| long[i - 1] = reduced(scale * long[i] - factor * short[i]));
                long[*len - 1] = 0;
                *len -= 1;
            }
            while *len > 0 && long[0] == 0 {
                long.copy_within(1.., 0);
                *len -= 1;
            }
        }
        let (words, len) = if b.1 == 0 { a } else { b };
        let mut row = [0.0; LEN];
        row.iter_mut().zip(words[..len].iter().rev()).for_each(|(c, &word)| *c = word as f64);
        ShortPoly { row, len }
    }
}

impl<'a> FieldPolynomials for Short<'a> {
    type Field = WordField;
    type Poly = ShortPoly;
    type Residues = ShortResidues<'a>;

    fn field(&self) -> &WordField {
        self.field
    }

    fn polynomial(&self, coefficients: Vec<u64>) -> ShortPoly {
        let mut row = [0.0; LEN];
        row.iter_mut().zip(coefficients).for_each(|(value, c)| *value = self.residue(c as f64));
        ShortPoly::new(row)
    }

    fn coefficients(&self, f: &ShortPoly) -> Vec<u64> {
        f.coefficients().iter().map(|&c| self.word(c)).collect()
    }

    fn degree(&self, f: &ShortPoly) -> usize {
        f.len.saturating_sub(1)
    }

    fn is_zero(&self, f: &ShortPoly) -> bool {
        f.len == 0
    }

    fn monomial(&self, degree: usize) -> ShortPoly {
        let mut row = [0.0; LEN];
        row[degree] = 1.0;
        ShortPoly { row, len: degree + 1 }
    }

    fn random(&self, len: usize, rng: &mut Rng) -> ShortPoly {
        self.polynomial((0..len).map(|_| self.field.random(rng)).collect())
    }

    fn add(&self, f: &ShortPoly, g: &ShortPoly) -> ShortPoly {
        vectorised!(self.field.path(), ShortPoly::new(self.combination(f.row, &[1.0], &[g.row])))
    }

    fn sub(&self, f: &ShortPoly, g: &ShortPoly) -> ShortPoly {
        vectorised!(self.field.path(), ShortPoly::new(self.combination(f.row, &[-1.0], &[g.row])))
    }

    fn mul(&self, f: &ShortPoly, g: &ShortPoly) -> ShortPoly {
        debug_assert!(f.len + g.len <= LEN + 1);
        ShortPoly::new(self.product(f, g)[0])
    }

    fn div(&self, f: &ShortPoly, g: &ShortPoly) -> ShortPoly {
        self.div_rem(f, g)[0]
    }

    fn rem(&self, f: &ShortPoly, g: &ShortPoly) -> ShortPoly {
        self.div_rem(f, g)[1]
    }

    fn gcd(&self, f: &ShortPoly, g: &ShortPoly, _: &Context) -> Result<ShortPoly> {
        let common = match (f.len, g.len) {
            (0, _) => *g,
            (_, 0) => *f,
            _ => self.some_gcd(f, g),
        };
        Ok(match common.len {
            0 => common,
            1 => FieldPolynomials::monomial(self, 0),
            len => {
                let inverse = self.leading_inverse(&common);
                ShortPoly {
                    row: vectorised!(self.field.path(), self.combination([0.0; LEN], &[inverse], &[common.row])),
                    len,
                }
            }
        })
    }

    fn derivative(&self, f: &ShortPoly) -> ShortPoly {
        ShortPoly::new(self.reduced(std::array::from_fn(|i| f.row.get(i + 1).map_or(0.0, |c| c * (i + 1) as f64))))
    }

    fn pth_root(&self, f: &ShortPoly) -> ShortPoly {
        self.polynomial(self.coefficients(f).into_iter().step_by(self.p as usize).collect())
    }

    fn residues(&self, modulus: &ShortPoly) -> ShortResidues<'a> {
        let mut residues = ShortResidues { ring: *self, modulus: *modulus, overflow: Vec::new() };
        residues.overflow = residues.multiples(modulus.row.map(|c| -c));
        residues
    }
}

pub(crate) struct ShortResidues<'a> {
    ring: Short<'a>,
    modulus: ShortPoly,
    /// `(x^(n + i) mod f) - x^(n + i)`, as far as a row reaches, for `i < n`.
    overflow: Vec<Row>,
}

impl ShortResidues<'_> {
    /// `x a`, less the multiple of `f` that cancels its term of degree `n`.
    #[inline(always)]
    fn times_x(&self, row: Row) -> Row {
        let raised = *shifted(&ShortPoly { row, len: LEN }.padded(), 1, 0);
        self.ring.combination(raised, &[-row[self.degree() - 1]], &[self.modulus.row])
    }

    /// The row and its next `n - 1` images under [`Self::times_x`].
    fn multiples(&self, mut row: Row) -> Vec<Row> {
        let mut rows = Vec::with_capacity(self.degree());
        vectorised!(self.ring.field.path(), {
            for _ in 0..self.degree() {
                rows.push(row);
                row = self.times_x(row);
            }
        });
        rows
    }

    /// The residue of a polynomial of degree below `2n`.
    #[inline(always)]
    fn folded(&self, halves: [Row; 2]) -> ShortPoly {
        ShortPoly::new(self.ring.combination(halves[0], &halves.as_flattened()[self.degree()..], &self.overflow))
    }
}

impl Residues for ShortResidues<'_> {
    type Poly = ShortPoly;
    type Multiplier = ShortPoly;
    /// The powers of the residue.
    type Composer = Vec<Row>;

    #[inline(always)]
    fn degree(&self) -> usize {
        self.modulus.len - 1
    }

    fn reduce(&self, a: ShortPoly) -> ShortPoly {
        if a.len < self.modulus.len { a } else { self.ring.rem(&a, &self.modulus) }
    }

    fn monomial(&self, degree: usize) -> ShortPoly {
        if degree < self.degree() {
            return self.ring.monomial(degree);
        }
        let mut row = self.overflow[degree - self.degree()];
        row[self.degree()..].fill(0.0);
        ShortPoly::new(row)
    }

    fn shift(&self, a: ShortPoly) -> ShortPoly {
        vectorised!(self.ring.field.path(), ShortPoly::new(self.times_x(a.row)))
    }

    fn mul(&self, a: &ShortPoly, b: &ShortPoly) -> ShortPoly {
        vectorised!(self.ring.field.path(), self.folded(self.ring.product(a, b)))
    }

    fn multiplier(&self, b: &ShortPoly) -> ShortPoly {
        *b
    }

    fn mul_prepared(&self, a: &ShortPoly, b: &ShortPoly) -> ShortPoly {
        self.mul(a, b)
    }

    fn mul_difference(&self, a: &ShortPoly, b: &ShortPoly, c: &ShortPoly) -> ShortPoly {
        self.mul(a, &self.ring.sub(b, c))
    }

    fn product_cost(&self) -> usize {
        60 + 10 * self.degree()
    }

    fn multiplier_bytes(&self) -> usize {
        2 * size_of::<ShortPoly>()
    }

    fn composer(&self, h: &ShortPoly, _: usize, _: &Context) -> Result<Vec<Row>> {
        let (times_h, mut powers) = (self.multiples(h.row), Vec::with_capacity(self.degree()));
        powers.push(self.ring.monomial(0).row);
        vectorised!(self.ring.field.path(), {
            for last in 0..self.degree() - 1 {
                powers.push(self.ring.combination([0.0; LEN], &powers[last], &times_h));
            }
        });
        Ok(powers)
    }

    fn compose(&self, g: &ShortPoly, powers: &Vec<Row>, _: &Context) -> Result<ShortPoly> {
        Ok(vectorised!(self.ring.field.path(), ShortPoly::new(self.ring.combination([0.0; LEN], &g.row, powers))))
    }

    fn composing_is_cheaper(&self, uses: usize, bits: f64) -> bool {
        // In products: a row of the table costs two thirds, a composition a half, and a bit of the exponent one and a
        // half.
        (4 * self.degree() + 3 * uses) as f64 <= 9.0 * bits * uses as f64
    }
}
