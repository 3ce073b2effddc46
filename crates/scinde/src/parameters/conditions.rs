//! What must not vanish for a generic answer to hold.
//!
//! The conditions come from what characterises each answer, and not from the divisions that happened to find it. Where
//! it is enough that one of several polynomials stays nonzero, their common factors are needed, and the rest only if
//! nothing shows that they have no common zero.

use rand::{RngExt, SeedableRng};

use super::matrices::{Pivots, Triangle, variables};
use super::sparse::{PI, Prime, Sparse};
use super::{Element, FunctionField, FunctionFieldElement};
use crate::context::Rng;
use crate::matrix::MatrixRing;
use crate::sorting::Sort;
use crate::{Matrix, Poly, Result, Ring, effort};

type Polynomial = Poly<FunctionField>;

/// Irreducible polynomials in the parameters. An answer over a [`FunctionField`] specialises to the numeric one wherever
/// none vanishes.
///
/// Each method adds what one kind of answer needs. An inverse, a determinant or a product needs only that its entries
/// and those given are [defined](Conditions::keep_defined).
#[derive(Clone, Debug)]
pub struct Conditions {
    pub(super) field: FunctionField,
    nonzero: Vec<Prime>,
    /// The polynomials that must be positive for a formula to be real.
    pub(super) positive: Vec<Element>,
}

impl Conditions {
    /// None yet.
    pub fn new(field: &FunctionField) -> Self {
        Self { field: field.clone(), nonzero: Vec::new(), positive: Vec::new() }
    }

    /// The polynomials, from the shortest. In characteristic 0, one in `pi` alone is left out, since it is not 0.
    ///
    /// # Errors
    /// If an operation of the field has failed.
    pub fn nonzero(&self) -> Result<Vec<FunctionFieldElement>> {
        self.field.check()?;
        let mut primes = self.nonzero.clone();
        primes.retain(|prime| prime.occurring_variables() != [PI] || !self.field.characteristic().is_zero());
        primes.order_by(Ord::cmp);
        primes.iter().map(|prime| self.field.whole(Sparse::clone(prime))).collect()
    }

    /// The polynomials that must be positive for an antiderivative to be real.
    pub fn positive(&self) -> &[FunctionFieldElement] {
        &self.positive
    }

    pub(super) fn include(&mut self, prime: &Prime) {
        if !self.nonzero.contains(prime) {
            self.nonzero.push(prime.clone());
        }
    }

    /// Adds the factors of the denominators.
    pub fn keep_defined(&mut self, elements: &[FunctionFieldElement]) {
        elements.iter().flat_map(|a| &a.0.denominator).for_each(|(prime, _)| self.include(prime));
    }

    /// Adds the factors of an element's numerator and denominator. It does nothing for 0.
    ///
    /// Sturm's sequence and the subresultants need this of each leading coefficient.
    pub fn keep_nonzero(&mut self, a: &FunctionFieldElement) -> Result<()> {
        self.keep_one(std::slice::from_ref(a))
    }

    /// Without the factors that are already known not to vanish.
    fn stripped(&self, mut f: Sparse) -> Result<Sparse> {
        for prime in &self.nonzero {
            if let Some((quotient, _)) = f.without(prime, i64::MAX, self.field.cx())? {
                f = quotient;
            }
        }
        Ok(f)
    }

    fn include_factors(&mut self, f: &Sparse) -> Result<()> {
        f.factor(self.field.cx())?.1.iter().for_each(|(prime, _)| self.include(prime));
        Ok(())
    }

    /// Keeps at least one of the elements from vanishing, unless all are 0.
    fn keep_one(&mut self, elements: &[Element]) -> Result<()> {
        let field = self.field.clone();
        let cx = field.cx();
        field.check()?;
        self.keep_defined(elements);
        let mut candidates =
            Vec::from_iter(elements.iter().filter(|a| !field.is_zero(a)).map(|a| a.0.numerator.clone()));
        loop {
            candidates = candidates.into_iter().map(|f| self.stripped(f)).collect::<Result<_>>()?;
            candidates.order_by_key(|f| (f.total_degree(), f.len()));
            let Some((first, others)) = candidates.split_first().filter(|(first, _)| !first.is_constant()) else {
                return Ok(());
            };
            let common = others.iter().try_fold(first.clone(), |common, f| common.gcd(f, cx))?;
            if !common.is_constant() {
                self.include_factors(&common)?;
                if others.is_empty() {
                    return Ok(());
                }
            } else if self.are_never_all_zero(&candidates)? {
                return Ok(());
            } else {
                return self.include_factors(first);
            }
        }
    }

    /// Whether a combination of the polynomials is seen not to vanish: the gcd of those in one variable, or a difference.
    fn are_never_all_zero(&self, all: &[Sparse]) -> Result<bool> {
        let cx = self.field.cx();
        // Where some variables are 0, so is a polynomial that has one of them in each term.
        let alone = all.iter().filter(|f| f.len() == 1).map(|f| f.powers(0)).filter(|powers| powers.len() == 1);
        let alone = Vec::from_iter(alone.map(|powers| powers[0].0));
        let is_covered =
            |f: &Prime| (0..f.len()).all(|term| f.powers(term).iter().any(|(name, _)| alone.contains(name)));
        if self.nonzero.iter().any(is_covered) {
            return Ok(true);
        }
        for (index, f) in all.iter().enumerate().take(effort::COMPARED_CONDITIONS) {
            let names = f.occurring_variables();
            let mut common = f.clone();
            for (count, g) in all[index + 1..].iter().enumerate() {
                if names.len() == 1 && g.occurring_variables() == names {
                    common = common.gcd(g, cx)?;
                } else if count < effort::COMPARED_CONDITIONS {
                    let [a, b] = [f.leading_coefficient().negated(), g.leading_coefficient()];
                    let difference = self.field.unit().sum_of_products(&[[f, &b], [g, &a]], cx)?;
                    if !difference.is_zero() && self.stripped(difference)?.is_constant() {
                        return Ok(true);
                    }
                }
            }
            if common.is_constant() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Adds what keeps the rank of a matrix.
    pub fn keep_rank(&mut self, a: &Matrix<FunctionField>) -> Result<()> {
        let field = self.field.clone();
        let cx = field.cx();
        self.keep_defined(a.entries());
        let [height, width] = [a.row_count(), a.column_count()];
        if height == width {
            let determinant = a.determinant(cx)?;
            if !field.is_zero(&determinant) {
                return self.keep_nonzero(&determinant);
            }
        }
        let triangle = Triangle::new(a, Pivots::Within(width), false, cx)?;
        let rank = triangle.pivots.len();
        let mut minors = vec![triangle.minor()?];
        if self.stripped(minors[0].0.numerator.clone())?.is_constant() {
            return Ok(());
        }
        let [rows, columns] = [height, width].map(|count| subsets(count, rank));
        if rows.len() * columns.len() <= effort::LISTED_MINORS {
            for (rows, columns) in rows.iter().flat_map(|rows| columns.iter().map(move |columns| (rows, columns))) {
                minors.push(a.select(rows, columns).determinant(cx)?);
            }
        } else if variables(a.entries()).len() == 1 {
            // By Cauchy and Binet these are combinations of all the minors, so a few of them have the gcd of all.
            let mut rng = Rng::seed_from_u64(0);
            let mut random = |rows: usize, columns: usize| {
                let entry = |_| field.element(rng.random_range(-99..100i64));
                let entries = Vec::from_iter((0..rows * columns).map(entry));
                Matrix::from_rows(field.clone(), columns, entries.chunks(columns))
            };
            for _ in 0..3 {
                minors.push(random(rank, height).mul(a, cx)?.mul(&random(width, rank), cx)?.determinant(cx)?);
            }
        }
        self.keep_one(&minors)
    }

    /// Adds what keeps the pivots of the echelon form. That form, the kernel, the image and the solutions of a system then
    /// specialise.
    ///
    /// ```
    /// use scinde::{Conditions, Context, FunctionField, Matrix, Rationals, Ring};
    ///
    /// let field = FunctionField::new(&Rationals, ["t"], &Context::new())?;
    /// let a = Matrix::new(field.clone(), [[field.embed(&"t".parse()?)?, field.one()]])?;
    /// let mut conditions = Conditions::new(&field);
    /// conditions.keep_rank(&a)?;
    /// assert!(conditions.nonzero()?.is_empty());
    /// conditions.keep_pivots(&a)?;
    /// assert_eq!(conditions.nonzero()?[0].to_string(), "t");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn keep_pivots(&mut self, a: &Matrix<FunctionField>) -> Result<()> {
        self.keep_defined(a.entries());
        if a.row_count() <= a.column_count() {
            let first = Vec::from_iter(0..a.row_count());
            let determinant = a.select(&first, &first).determinant(self.field.cx())?;
            if !self.field.is_zero(&determinant) {
                return self.keep_nonzero(&determinant);
            }
        }
        let pivots = FunctionField::pivots(a, self.field.cx())?;
        self.keep_rank(&a.select(&Vec::from_iter(0..a.row_count()), &pivots))
    }

    /// Keeps a polynomial's degree at least this, which it is in general.
    #[doc(hidden)]
    pub fn keep_degree_from(&mut self, f: &Polynomial, least: usize) -> Result<()> {
        self.keep_defined(f.coefficients());
        self.keep_one(f.coefficients().get(least..).unwrap_or_default())
    }

    #[doc(hidden)]
    pub fn keep_degree(&mut self, f: &Polynomial) -> Result<()> {
        self.keep_degree_from(f, f.degree().unwrap_or(0))
    }

    /// Wherever `d = s f + t g` is defined, `d` is the gcd. The cofactors are the least if `s` stays below `g / d`, which
    /// follows if `t` is not 0 and stays below `f / d`.
    #[doc(hidden)]
    pub fn keep_least_cofactors(&mut self, [f, g]: [&Polynomial; 2], [d, s, t]: &[Polynomial; 3]) -> Result<()> {
        [d, s, t].iter().for_each(|part| self.keep_defined(part.coefficients()));
        let above = |f: &Polynomial, cofactor: &Polynomial| {
            f.coefficients().get(d.degree().unwrap_or(0) + cofactor.coefficients().len()..).unwrap_or_default().to_vec()
        };
        self.keep_one(&[above(g, s), if t.is_zero() { Vec::new() } else { above(f, t) }].concat())
    }

    /// A solution of congruences stays one while the moduli keep their degrees. It stays the least while that of their
    /// common multiple exceeds its own, and Bezout's identity keeps the degree of each gcd.
    #[doc(hidden)]
    pub fn keep_least_solution(&mut self, solution: &Polynomial, moduli: &[&Polynomial]) -> Result<()> {
        let field = self.field.clone();
        let cx = field.cx();
        let mut moduli = moduli.to_vec();
        moduli.order_by_key(|modulus| std::cmp::Reverse(modulus.degree()));
        moduli.iter().try_for_each(|modulus| self.keep_degree(modulus))?;
        let mut multiple = moduli[0].clone();
        for modulus in &moduli[1..] {
            if multiple.degree() > solution.degree() {
                break;
            }
            let parts = multiple.extended_gcd(modulus, cx)?;
            parts.iter().for_each(|part| self.keep_defined(part.coefficients()));
            multiple = multiple.limited_mul(&modulus.div_rem(&parts[0], cx)?.0, cx)?;
        }
        Ok(())
    }
}

/// The subsets of this size, or more of them than are ever listed.
fn subsets(count: usize, size: usize) -> Vec<Vec<usize>> {
    let mut all = vec![Vec::from_iter(0..size)];
    while all.len() <= effort::LISTED_MINORS {
        let mut next = all[all.len() - 1].clone();
        let Some(place) = (0..size).rfind(|&place| next[place] + size < count + place) else { break };
        let start = next[place] + 1;
        next[place..].iter_mut().zip(start..).for_each(|(member, new)| *member = new);
        all.push(next);
    }
    all
}
