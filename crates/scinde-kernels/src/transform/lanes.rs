//! Vector arithmetic modulo a transform prime, and its portable forms.

use super::primes::Prime;
use crate::Modulus;
use crate::buffer::Plain;

/// Lanes of lazily reduced residues modulo a prime `q`.
///
/// A residue is *tight* or *loose*: in `0..2q` or `0..4q` as an integer, and at most `3q/4` or `3q/2` in magnitude as
/// a double. Tight residues are loose too.
pub(super) trait Lanes: Copy {
    const WIDTH: usize;
    const ENCODING: Encoding;
    /// Whether sums may grow to `8q` and the operand of [`Lanes::rotate`] to `4q`. From `b q` that gives
    /// `(1/2 + b/8) q`, and [`Lanes::tighten`] always gives about `q/2`.
    const ROOMY: bool = false;
    type Vector: Plain;
    /// Constants prepared for multiplication.
    type Twiddle: Copy;

    /// # Safety
    /// The processor must have the instructions of this implementation.
    unsafe fn new(prime: &Prime) -> Self;

    /// `N` entries of the table from `index`, repeated to fill the lanes; `N` is a power of two up to `WIDTH`.
    fn twiddle<const N: usize>(self, table: &Table, index: usize) -> Self::Twiddle;

    /// A residue in `0..q`, in every lane, tight.
    fn splat(self, residue: u64) -> Self::Vector;

    /// From plain integers below `2^50 + 2^40` (below `q` if narrow), to loose.
    fn import(self, integers: Self::Vector) -> Self::Vector;

    /// From tight to plain integers in `0..q`.
    fn export(self, a: Self::Vector) -> Self::Vector;

    /// Loose to tight.
    fn tighten(self, a: Self::Vector) -> Self::Vector;

    /// Tight to loose.
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Tight to loose.
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Loose to tight.
    fn rotate(self, a: Self::Vector, twiddle: Self::Twiddle) -> Self::Vector;

    /// `a b` over the encoding's radix, tight to tight.
    fn product(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// `a0 b0 a1 b1 ...`, as two vectors.
    fn zip(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);

    /// The inverse of [`Lanes::zip`].
    fn unzip(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);
}

/// How an implementation stores its constants.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
pub(super) enum Encoding {
    /// Half words, each with Shoup's quotient `floor(w 2^32 / q)`.
    Shoup32,
    /// `w 2^52 mod q`.
    Montgomery52,
    /// `w 2^64 mod q`.
    Montgomery64,
    /// The bits of the double nearest 0 that is congruent to `w`.
    Double,
}

impl Encoding {
    pub const COUNT: usize = 4;

    /// A pointwise product divides by 2 to this power.
    pub fn radix_bits(self) -> u32 {
        [32, 52, 64, 0][self as usize]
    }
}

#[derive(Default)]
pub(super) struct Table {
    pub words: Vec<u64>,
    pub halves: Vec<u32>,
    pub quotients: Vec<u32>,
}

impl Table {
    pub fn new(encoding: Encoding, modulus: &Modulus, mut words: Vec<u64>) -> Self {
        let q = modulus.value();
        match encoding {
            Encoding::Shoup32 => {
                let quotients = words.iter().map(|&w| ((w << 32) / q) as u32).collect();
                return Self { halves: words.iter().map(|&w| w as u32).collect(), quotients, words: Vec::new() };
            }
            Encoding::Double => words.iter_mut().for_each(|w| *w = centred(*w, q).to_bits()),
            Encoding::Montgomery52 | Encoding::Montgomery64 => {
                let radix = modulus.reduce_wide(1 << encoding.radix_bits());
                words.iter_mut().for_each(|w| *w = modulus.mul(*w, radix));
            }
        }
        Self { words, ..Self::default() }
    }
}

#[inline(always)]
pub(super) fn centred(residue: u64, q: u64) -> f64 {
    (residue as i64 - if residue > q / 2 { q as i64 } else { 0 }) as f64
}

/// One lane of `u32` for the narrow prime, or of `u64` for a wide one.
#[derive(Clone, Copy)]
pub(super) struct Scalar<T> {
    q: T,
    inverse: T,
}

macro_rules! scalar_lanes {
    ($word:ty, $double:ty, $encoding:ident, |$lanes:ident, $table:ident, $index:ident| $twiddle:expr,
     |$a:ident, $w:ident, $companion:ident| $rotate:expr) => {
        impl Scalar<$word> {
            #[inline(always)]
            fn high(a: $word, b: $word) -> $word {
                ((<$double>::from(a) * <$double>::from(b)) >> <$word>::BITS) as $word
            }
        }

        impl Lanes for Scalar<$word> {
            const WIDTH: usize = 1;
            const ENCODING: Encoding = Encoding::$encoding;
            type Vector = $word;
            type Twiddle = ($word, $word);

            #[inline(always)]
            unsafe fn new(prime: &Prime) -> Self {
                Self { q: prime.modulus.value() as $word, inverse: prime.inverse as $word }
            }

            #[inline(always)]
            fn twiddle<const N: usize>(self, $table: &Table, $index: usize) -> Self::Twiddle {
                let $lanes = self;
                $twiddle
            }

            #[inline(always)]
            fn splat(self, residue: u64) -> $word {
                residue as $word
            }

            #[inline(always)]
            fn import(self, integer: $word) -> $word {
                integer
            }

            #[inline(always)]
            fn export(self, a: $word) -> $word {
                a.min(a.wrapping_sub(self.q))
            }

            #[inline(always)]
            fn tighten(self, a: $word) -> $word {
                a.min(a.wrapping_sub(2 * self.q))
            }

            #[inline(always)]
            fn add(self, a: $word, b: $word) -> $word {
                a + b
            }

            #[inline(always)]
            fn sub(self, a: $word, b: $word) -> $word {
                a + 2 * self.q - b
            }

            #[inline(always)]
            fn rotate(self, $a: $word, ($w, $companion): Self::Twiddle) -> $word {
                let $lanes = self;
                $rotate
            }

            #[inline(always)]
            fn product(self, a: $word, b: $word) -> $word {
                Self::high(a, b) + self.q - Self::high(a.wrapping_mul(b).wrapping_mul(self.inverse), self.q)
            }

            #[inline(always)]
            fn zip(self, a: $word, b: $word) -> ($word, $word) {
                (a, b)
            }

            #[inline(always)]
            fn unzip(self, a: $word, b: $word) -> ($word, $word) {
                (a, b)
            }
        }
    };
}

scalar_lanes!(
    u32,
    u64,
    Shoup32,
    |_lanes, table, index| (table.halves[index], table.quotients[index]),
    |a, w, quotient| a.wrapping_mul(w).wrapping_sub(Self::high(a, quotient).wrapping_mul(_lanes.q))
);

scalar_lanes!(
    u64,
    u128,
    Montgomery64,
    |lanes, table, index| (table.words[index], table.words[index].wrapping_mul(lanes.inverse)),
    |a, w, companion| Self::high(a, w) + lanes.q - Self::high(a.wrapping_mul(companion), lanes.q)
);
