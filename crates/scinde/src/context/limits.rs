//! Bounds on the size of inputs, checked before memory is taken.

use crate::error::{Cause, Limit};
use crate::{Error, Result};

/// How large a problem may be. The defaults lie well above real use.
///
/// ```
/// use scinde::{Context, Limits};
///
/// let mut limits = Limits::default();
/// limits.degree = 1000;
/// assert_eq!(Context::new().with_limits(limits).limits().degree, 1000);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The highest degree of a dense polynomial.
    pub degree: usize,
    /// The most bits in one number.
    pub coefficient_bits: u64,
    /// The most bytes that one expanded value may take.
    pub expansion_bytes: u64,
    /// The deepest nesting of brackets, powers and calls in a text.
    pub nesting: usize,
    /// The highest degree of a number field.
    pub field_degree: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            degree: 1 << 24,
            coefficient_bits: 1 << 28,
            expansion_bytes: 1 << 30,
            nesting: 10_000,
            field_degree: 2048,
        }
    }
}

/// Each check takes a wide, possibly saturated, estimate.
#[doc(hidden)]
impl Limits {
    pub fn check_degree(&self, degree: u128) -> Result<()> {
        check(degree, self.degree as u128, Limit::Degree)
    }

    pub fn check_field_degree(&self, degree: u128) -> Result<()> {
        check(degree, self.field_degree as u128, Limit::FieldDegree)
    }

    pub fn check_coefficient_bits(&self, bits: u128) -> Result<()> {
        check(bits, self.coefficient_bits.into(), Limit::CoefficientBits)
    }

    pub fn check_expansion_bytes(&self, bytes: u128) -> Result<()> {
        check(bytes, self.expansion_bytes.into(), Limit::ExpansionBytes)
    }

    /// What an algorithm holds at once may be twice what one value may take.
    pub fn check_working_bytes(&self, bytes: u128) -> Result<()> {
        let most = 2 * u128::from(self.expansion_bytes);
        if bytes <= most {
            return Ok(());
        }
        let message = format!(
            "the working memory limit is {most} bytes, twice the expansion limit, and this needs about {bytes}"
        );
        Err(Error::limit(message).because(Cause::Passed(Limit::ExpansionBytes)))
    }

    pub(crate) fn check_nesting(&self, depth: usize) -> Result<()> {
        check(depth as u128, self.nesting as u128, Limit::Nesting)
    }
}

#[inline]
fn check(needed: u128, most: u128, limit: Limit) -> Result<()> {
    if needed <= most { Ok(()) } else { Err(refusal(needed, most, limit)) }
}

#[cold]
fn refusal(needed: u128, most: u128, limit: Limit) -> Error {
    let (name, unit) = match limit {
        Limit::Degree => ("degree", ""),
        Limit::CoefficientBits => ("coefficient size", " bits"),
        Limit::ExpansionBytes => ("expansion", " bytes"),
        Limit::FieldDegree => ("field degree", ""),
        Limit::Nesting => ("nesting", " levels"),
    };
    let needed = if needed > u128::from(u64::MAX) { "more than 2^64".to_owned() } else { needed.to_string() };
    let message = format!("the {name} limit is {most}{unit}, and this needs {needed}{unit}");
    Error::limit(message).because(Cause::Passed(limit))
}
