//! Questions about one polynomial over a finite field: its roots, its period, and whether it is primitive.
//!
//! The roots are split out of the gcd with `x^q - x` (Rabin), in O(log q) modular products for each level of splitting.
//! A period is the order of `x` modulo each irreducible factor. For degree `d` that needs the primes of `q^d - 1`, and
//! powers of O(d log q) modular products for each.

use super::classical::berlekamp;
use super::memory::check_modulus;
use super::polynomials::FieldPolynomials;
use super::{
    DistinctDegrees, Short, evaluation, factor_monic, formulas, irreducible, split_equal_degree, squarefree_parts,
    with_polynomials,
};
use crate::explain::taught;
use crate::poly::dense::monic;
use crate::poly::quotient::Residues;
use crate::primes::GroupOrder;
use crate::ring::{GaloisField, Native, with_native_field};
use crate::sorting::Sort;
use crate::{Context, Error, FieldElement, FiniteField, Integer, Matrix, Poly, Result, Ring, SquarefreeMethod, cutoff};

impl Poly<FiniteField> {
    /// The roots in the field with their multiplicities, sorted by their coordinates from the top.
    ///
    /// ```
    /// use scinde::{FiniteField, Poly, Ring};
    ///
    /// let field = FiniteField::prime(7)?;
    /// let f = Poly::from_integers(field.clone(), [-2, 0, 1]);
    /// assert_eq!(f.roots()?, [(field.element(3), 1), (field.element(4), 1)]);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0, or its degree is above the default limit.
    pub fn roots(&self) -> Result<Vec<(FieldElement, usize)>> {
        self.roots_with(&Context::new())
    }

    /// As [`Poly::roots`], under a context.
    ///
    /// ```
    /// use scinde::{Context, FiniteField, Poly, Ring};
    ///
    /// let field = FiniteField::prime(5)?;
    /// let f = Poly::from_integers(field.clone(), [1, -2, 1]);
    /// assert_eq!(f.roots_with(&Context::new())?, [(field.one(), 2)]);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn roots_with(&self, cx: &Context) -> Result<Vec<(FieldElement, usize)>> {
        self.checked_degree("every element is a root of zero", cx)?;
        let (field, f) = (self.ring(), self.coefficients());
        let (mut found, mut short) = (with_native_field!(field, |field| roots_by_formula(field, f, cx))?, None);
        if let (None, Native::Word(field)) = (&found, &*field.0) {
            short = Short::over(field, f.len());
            if taught::allows_shortcuts(cx) {
                let roots = evaluation::roots(field, &field.decode_all(f), cx)?;
                found = roots.map(|roots| roots.iter().map(|(root, count)| (field.encode(root), *count)).collect());
            }
        }
        let mut roots = match (found, &short) {
            (Some(roots), _) => roots,
            (None, Some(ring)) => roots(ring, &ring.decode_monic(f), cx)?,
            (None, None) => with_polynomials!(field, |ring| roots(ring, &ring.decode_monic(f), cx))?,
        };
        roots.order_by(Ord::cmp);
        Ok(roots)
    }

    /// For each degree that occurs, rising, the product of the distinct monic irreducible factors of that degree, and
    /// the degree.
    ///
    /// ```
    /// use scinde::{Context, FiniteField, Poly};
    ///
    /// let cx = Context::new();
    /// let f = Poly::parse_with(FiniteField::prime(2)?, "x^4 + x", &cx)?;
    /// let parts = f.distinct_degree_parts(&cx)?;
    /// assert_eq!((parts[0].0.to_string(), parts[0].1), ("x^2 + x".into(), 1));
    /// assert_eq!((parts[1].0.to_string(), parts[1].1), ("x^2 + x + 1".into(), 2));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0.
    pub fn distinct_degree_parts(&self, cx: &Context) -> Result<Vec<(Self, usize)>> {
        if self.checked_degree("zero has no factorisation", cx)? == 0 {
            return Ok(Vec::new());
        }
        with_polynomials!(self.ring(), |ring| {
            let parts = squarefree_parts(ring, &ring.decode_monic(self.coefficients()), SquarefreeMethod::Yun, cx)?;
            let radical = parts.iter().fold(ring.monomial(0), |product, (part, _)| ring.mul(&product, part));
            let (mut products, mut parts) = (DistinctDegrees::new(ring, &radical, cx)?, Vec::new());
            while let Some((product, degree)) = products.next(cx)? {
                parts.push((self.sibling(ring.encode(&product)), degree));
            }
            Ok(parts)
        })
    }

    /// Berlekamp's matrix `Q`, whose row `i` holds the coefficients of `x^(q i)` modulo the polynomial, constant term
    /// first. `Q - I` has one dimension in its kernel for each distinct irreducible factor.
    ///
    /// ```
    /// use scinde::{Context, FiniteField, Matrix, Poly};
    ///
    /// let cx = Context::new();
    /// let f = Poly::parse_with(FiniteField::prime(2)?, "x^2 + x + 1", &cx)?;
    /// assert_eq!(f.berlekamp_matrix(&cx)?, Matrix::from_integers(f.ring().clone(), [[1, 0], [1, 1]])?);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is constant.
    pub fn berlekamp_matrix(&self, cx: &Context) -> Result<Matrix<FiniteField>> {
        const CONSTANT: &str = "a constant has no Berlekamp matrix";
        let n @ 1.. = self.checked_degree(CONSTANT, cx)? else { return Err(Error::domain(CONSTANT)) };
        with_polynomials!(self.ring(), |ring| {
            let matrix = berlekamp::matrix(ring, &ring.decode_monic(self.coefficients()), cx)?;
            Matrix::new(self.ring().clone(), matrix.chunks(n).map(|row| ring.field().encode_all(row)))
        })
    }

    /// Whether the polynomial is irreducible and its roots generate the units of the field that they lie in.
    ///
    /// ```
    /// use scinde::{Context, FiniteField, Poly};
    ///
    /// let cx = Context::new();
    /// let f = Poly::parse_with(FiniteField::prime(2)?, "x^4 + x + 1", &cx)?;
    /// assert!(f.is_primitive(&cx)?);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the answer needs factors of `q^n - 1` that are out of reach.
    pub fn is_primitive(&self, cx: &Context) -> Result<bool> {
        if self.is_zero() || self.checked_degree("", cx)? == 0 {
            return Ok(false);
        }
        let f = self.coefficients();
        with_polynomials!(self.ring(), |ring| is_primitive(ring, &ring.decode_monic(f), &mut None, cx))
    }

    /// The period, or order: the least `e > 0` such that the polynomial divides `x^e - 1`.
    ///
    /// ```
    /// use scinde::{Context, FiniteField, Integer, Poly};
    ///
    /// let cx = Context::new();
    /// let f = Poly::parse_with(FiniteField::prime(2)?, "x^4 + x^3 + x^2 + x + 1", &cx)?;
    /// assert_eq!(f.period(&cx)?, Integer::from(5));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the constant term is 0, or the answer needs factors of some `q^d - 1` that are out of reach.
    pub fn period(&self, cx: &Context) -> Result<Integer> {
        const UNDEFINED: &str = "a polynomial whose constant term is 0 has no period";
        self.checked_degree(UNDEFINED, cx)?;
        if self.ring().is_zero(&self.coefficients()[0]) {
            return Err(Error::domain(UNDEFINED));
        }
        with_polynomials!(self.ring(), |ring| period(ring, &ring.decode_monic(self.coefficients()), cx))
    }
}

type Element<P> = <<P as FieldPolynomials>::Field as Ring>::Elem;
type Roots = Vec<(FieldElement, usize)>;

fn roots_by_formula<F: GaloisField>(field: &F, f: &[FieldElement], cx: &Context) -> Result<Option<Roots>> {
    if !taught::allows_shortcuts(cx) || !formulas::may_serve(field, f.len() - 1) {
        return Ok(None);
    }
    let found = formulas::roots(field, monic(field, field.decode_all(f)), false, cx)?;
    Ok(found.map(|found| found.counted().map(|(root, multiplicity)| (field.encode(root), multiplicity)).collect()))
}

fn roots<P: FieldPolynomials>(ring: &P, f: &P::Poly, cx: &Context) -> Result<Roots> {
    let (field, x) = (ring.field(), ring.monomial(1));
    // Products of distinct linear factors, with their multiplicities; and how often each root has left `rest`.
    let (mut products, mut rest, mut peeled) = (Vec::new(), f.clone(), 0);
    if let Some(order) =
        usize::try_from(&ring.order()).ok().filter(|&order| order < ring.degree(f) && taught::allows_shortcuts(cx))
    {
        // Remainders by `x^q - x` and its divisors cost far less than the gcd with the derivative.
        let every = ring.sub(&ring.monomial(order), &x);
        let mut present = ring.gcd(&every, &ring.rem(f, &every), cx)?;
        while ring.degree(&present) > 0 && peeled < cutoff::peeled_multiplicity() {
            rest = ring.div(&rest, &present);
            peeled += 1;
            let repeated = ring.gcd(&present, &ring.rem(&rest, &present), cx)?;
            products.push((ring.div(&present, &repeated), peeled));
            present = repeated;
        }
        if ring.degree(&present) == 0 {
            rest = present;
        }
    }
    for (part, multiplicity) in squarefree_parts(ring, &rest, SquarefreeMethod::Yun, cx)? {
        check_modulus(ring, ring.degree(&part), cx)?;
        products.extend(linear_parts(ring, part, cx)?.into_iter().map(|product| (product, peeled + multiplicity)));
    }
    let mut roots = Vec::new();
    for (product, multiplicity) in products {
        roots.extend(split_roots(ring, product, cx)?.iter().map(|root| (field.encode(root), multiplicity)));
    }
    Ok(roots)
}

/// The distinct roots of a monic polynomial of positive degree.
pub(crate) fn distinct_roots<P: FieldPolynomials>(ring: &P, f: P::Poly, cx: &Context) -> Result<Vec<Element<P>>> {
    let mut roots = Vec::new();
    for product in linear_parts(ring, f, cx)? {
        roots.extend(split_roots(ring, product, cx)?);
    }
    Ok(roots)
}

/// The roots of a product of distinct monic linear factors.
fn split_roots<P: FieldPolynomials>(ring: &P, product: P::Poly, cx: &Context) -> Result<Vec<Element<P>>> {
    if ring.degree(&product) == 0 {
        return Ok(Vec::new());
    }
    let factors = split_equal_degree(ring, product, 1, &ring.monomial(1), cx)?;
    Ok(factors.iter().map(|factor| ring.field().neg(&ring.coefficients(factor)[0])).collect())
}

/// The product of the distinct linear factors of a polynomial, in pieces. In an odd prime field, `x^q` comes from a
/// power that also tells the squares from the others.
fn linear_parts<P: FieldPolynomials>(ring: &P, f: P::Poly, cx: &Context) -> Result<Vec<P::Poly>> {
    if ring.degree(&f) == 1 {
        return Ok(vec![f]);
    }
    let (residues, order, x) = (ring.residues(&f), ring.order(), ring.monomial(1));
    if ring.field().degree() > 1 || !order.bit(0) {
        return Ok(vec![ring.gcd(&f, &ring.sub(&ring.frobenius_image(&residues, cx)?, &x), cx)?]);
    }
    let character = ring.power(&residues, &x, &order.shifted_right(1), cx)?;
    let product = ring.gcd(&f, &ring.sub(&residues.shift(residues.square(&character)), &x), cx)?;
    if ring.degree(&product) < 2 {
        return Ok(vec![product]);
    }
    let squares = ring.gcd(&product, &ring.sub(&character, &ring.monomial(0)), cx)?;
    Ok(vec![ring.div(&product, &squares), squares])
}

/// The units of the extension of this degree.
fn units(field: &impl GaloisField, degree: usize, cx: &Context) -> Result<GroupOrder> {
    GroupOrder::new(&field.characteristic(), field.degree() * degree, cx)
}

/// For a monic polynomial of positive degree. `group` keeps what is learnt of `q^n - 1` for the next of that degree.
pub(super) fn is_primitive<P: FieldPolynomials>(
    ring: &P,
    f: &P::Poly,
    group: &mut Option<GroupOrder>,
    cx: &Context,
) -> Result<bool> {
    if *f == ring.monomial(1) || irreducible::reason(ring, f, cx)?.is_none() {
        return Ok(false);
    }
    let (residues, known) =
        (ring.residues(f), group.take().map_or_else(|| units(ring.field(), ring.degree(f), cx), Ok)?);
    group.insert(known).is_generator(&|e| Ok(residues.power_of_x(e, cx)? == ring.monomial(0)), cx)
}

/// The lcm of the periods of the irreducible factors, times the least power of `p` that reaches every multiplicity.
fn period<P: FieldPolynomials>(ring: &P, f: &P::Poly, cx: &Context) -> Result<Integer> {
    let (mut factors, mut period, mut power) = (factor_monic(ring, f, cx)?, Integer::ONE, Integer::ONE);
    factors.order_by_key(|(factor, _)| ring.degree(factor));
    for equal in factors.chunk_by(|(f, _), (g, _)| ring.degree(f) == ring.degree(g)) {
        let residues = ring.residues(&equal.iter().fold(ring.monomial(0), |product, (g, _)| ring.mul(&product, g)));
        let group = units(ring.field(), ring.degree(&equal[0].0), cx)?;
        period = period.lcm(&group.element_order(&|e| Ok(residues.power_of_x(e, cx)? == ring.monomial(0)), cx)?);
    }
    while factors.iter().any(|&(_, multiplicity)| power < multiplicity.into()) {
        power *= ring.field().characteristic();
    }
    Ok(period * power)
}
