//! Floating-point loops for root finding, on eight points at a time.
//!
//! Every path gives the same bits: lanes never mix, and a multiply-add is fused only where it is exact.

mod bernstein;
mod expansion;
mod horner;
mod poles;

use std::ops::{Add, Div, Mul, Sub};

pub use bernstein::{bernstein_form, halve, left_half};
pub use expansion::Expansion;
pub use horner::{Binary, DigitPoly};
pub use poles::{DifferenceProduct, Node, Pole, PoleSums, difference_products, pole_sums};

/// The number of points that a kernel takes at once.
pub const LANES: usize = 8;

#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Lanes([f64; LANES]);

impl Lanes {
    const ZERO: Self = Self([0.0; LANES]);

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    fn from_fn(lane: impl Fn(usize) -> f64) -> Self {
        let mut lanes = Self::ZERO;
        for i in 0..LANES {
            lanes.0[i] = lane(i);
        }
        lanes
    }

    #[inline(always)]
    fn flatten(rows: &[Self]) -> &[f64] {
        // SAFETY: a `Lanes` is exactly `LANES` doubles.
        unsafe { std::slice::from_raw_parts(rows.as_ptr().cast(), rows.len() * LANES) }
    }

    /// `self + a b`, where the product and the sum are exact or only the sum rounds.
    #[inline(always)]
    fn add_product<const FUSED: bool>(self, a: Self, b: Self) -> Self {
        if FUSED { Self::from_fn(|i| a.0[i].mul_add(b.0[i], self.0[i])) } else { self + a * b }
    }
}

macro_rules! operator {
    ($($trait:ident $method:ident),*) => {$(
        impl $trait for Lanes {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self::from_fn(|i| self.0[i].$method(other.0[i]))
            }
        }
    )*};
}

operator!(Add add, Sub sub, Mul mul, Div div);
