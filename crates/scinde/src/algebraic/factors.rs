//! Factors over R and C: exact where the roots have closed forms, and otherwise with proven digits.

use super::closed_forms;
use super::enclosure::enclosure_of_root;
use super::{Algebraic, until_precise};
use crate::interval::{Interval, Rectangle, decimal_bits, leading_place};
use crate::poly::dense::monic;
use crate::ring::Tree;
use crate::{Context, Error, NumberField, Poly, Rational, Result, Root, refuse_if};

/// A unit times powers of monic linear polynomials, and over R of quadratic ones, from [`Poly::real_factors`] or
/// [`Poly::complex_factors`].
///
/// A factor is exact where its root has a [closed form](Poly::closed_forms). Otherwise each coefficient is correctly
/// rounded, to digits that are counted from the size of the root or of its square.
///
/// ```
/// use scinde::{Context, MPoly};
///
/// let cx = &Context::new();
/// let f = MPoly::parse_algebraic("x^4 + 1", cx)?.to_poly(cx)?;
/// let product = f.real_factors(15, cx)?;
/// assert_eq!(product.to_string(), "(x^2 + sqrt(2)*x + 1)*(x^2 - sqrt(2)*x + 1)");
/// assert!(product.is_exact() && f.complex_factors(15, cx)?.roots().count() == 4);
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SplitFactorization {
    unit: Algebraic,
    pub(crate) factors: Vec<SplitFactor>,
}

/// One factor, for the front ends.
#[derive(Clone, Debug)]
pub struct SplitFactor {
    /// A polynomial in `x`.
    pub formula: Tree,
    /// For a quadratic, the one above the real axis.
    pub root: Root,
    /// If there are decimals, for each coefficient the bounds on its real and on its imaginary part.
    pub boxes: Option<Vec<[[String; 2]; 2]>>,
}

impl SplitFactorization {
    /// The leading coefficient.
    pub fn unit(&self) -> &Algebraic {
        &self.unit
    }

    /// A root of each factor, with the factor's multiplicity. For a quadratic it is the one above the real axis.
    pub fn roots(&self) -> impl Iterator<Item = &Root> {
        self.factors.iter().map(|factor| &factor.root)
    }

    /// Whether there is no decimal in it.
    pub fn is_exact(&self) -> bool {
        self.factors.iter().all(|factor| factor.boxes.is_none())
    }

    #[doc(hidden)]
    pub fn split_factors(&self) -> &[SplitFactor] {
        &self.factors
    }
}

impl Poly<NumberField> {
    /// The factors over R, which are linear or quadratic. Decimals have this many digits.
    ///
    /// # Errors
    /// If the polynomial is 0, or is not a multiple of one with real coefficients.
    pub fn real_factors(&self, digits: usize, cx: &Context) -> Result<SplitFactorization> {
        for c in monic(self.ring(), self.coefficients().to_vec()) {
            refuse_if!(!Algebraic::new(self.ring(), &c)?.is_real(cx)?, "factors over R need real coefficients");
        }
        self.split(true, digits.max(1), cx)
    }

    /// The factors over C, which are linear. Decimals have this many digits.
    ///
    /// # Errors
    /// If the polynomial is 0.
    pub fn complex_factors(&self, digits: usize, cx: &Context) -> Result<SplitFactorization> {
        self.split(false, digits.max(1), cx)
    }

    fn split(&self, is_real: bool, digits: usize, cx: &Context) -> Result<SplitFactorization> {
        let lead = self.coefficients().last().ok_or_else(|| Error::domain("zero has no factorisation"))?;
        let mut roots = self.embedded_roots(digits, &cx.quiet())?;
        roots.retain(|root| !is_real || root.is_real() || root.enclosure().im.low.is_positive());
        let forms = closed_forms(self, &roots, cx)?;
        let mut factors = Vec::with_capacity(roots.len());
        for (root, form) in roots.into_iter().zip(forms) {
            let is_quadratic = is_real && !root.is_real();
            let Some(form) = form else {
                factors.push(rounded(root, is_quadratic, digits, cx)?);
                continue;
            };
            let lower = match form.quadratic.filter(|_| is_quadratic) {
                Some([re, norm]) => vec![norm, re.scaled(&(-2).into())],
                None => vec![form.tree.scaled(&-Rational::ONE)],
            };
            factors.push(SplitFactor { formula: monic_formula(lower), root, boxes: None });
        }
        Ok(SplitFactorization { unit: Algebraic::new(self.ring(), lead)?, factors })
    }
}

fn monic_formula(lower: Vec<Tree>) -> Tree {
    Tree::polynomial("x", lower.into_iter().chain([Tree::Number(Rational::ONE)]))
}

/// The factor of a root in decimals, with as many digits as tell the root from the others.
fn rounded(root: Root, is_quadratic: bool, digits: usize, cx: &Context) -> Result<SplitFactor> {
    let digits = digits.max(root.digits());
    let (z, precision) =
        until_precise(decimal_bits(digits + 4), cx, |bits| Ok(Some((enclosure_of_root(&root, bits, cx)?, bits))))?;
    let size = z.least_part();
    let lower = match is_quadratic {
        true => vec![(z.square_modulus(precision).into(), &size * &size), (z.re.neg().scaled(1).into(), size)],
        false => vec![(Rectangle { re: z.re.neg(), im: z.im.neg() }, size)],
    };
    let mut boxes = Vec::new();
    let mut coefficients = Vec::new();
    for (c, size) in lower {
        let place = leading_place(&size.max(c.least_part())) + 1 - digits as i64;
        let decimal = |side: &Interval| {
            let rounded = side.correct_digits(place);
            match rounded.to_rational() {
                zero if zero.is_zero() => Tree::Number(zero),
                number => Tree::Decimal(number, rounded.to_string()),
            }
        };
        coefficients.push(Tree::sum([decimal(&c.re), Tree::product([decimal(&c.im), Tree::Node("I", Vec::new())])]));
        boxes.push([&c.re, &c.im].map(|side| side.decimal_ends(place - 2).map(|end| end.shortest())));
    }
    boxes.push(["1", "0"].map(|end| [end, end].map(str::to_owned)));
    Ok(SplitFactor { formula: monic_formula(coefficients), root, boxes: Some(boxes) })
}
