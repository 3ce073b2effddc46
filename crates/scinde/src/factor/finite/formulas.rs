//! The roots of the shortest polynomials, found without arithmetic on polynomials.
//!
//! A tiny field is searched. A quadratic takes a square root. A cubic takes Cardano's formula, with the cube root in a
//! group of norm 1 and so by a Lucas sequence: two products a bit of `q`, where `x^q` modulo the cubic takes about
//! twenty.

use super::powers::lucas;
use super::square_roots::{binary_root, is_square, square_root};
use crate::poly::dense::evaluate;
use crate::ring::GaloisField;
use crate::{Context, Integer, Result, cutoff};

/// Roots, each as often as it divides, and the monic cofactor, which has none.
pub(super) struct Roots<Elem> {
    pub roots: Vec<Elem>,
    pub rest: Vec<Elem>,
}

impl<Elem: Clone + PartialEq> Roots<Elem> {
    /// The distinct roots with their multiplicities.
    pub(super) fn counted(&self) -> impl Iterator<Item = (&Elem, usize)> {
        self.roots.chunk_by(Elem::eq).map(|run| (&run[0], run.len()))
    }

    /// Divides by `x - root` if that leaves no remainder, and says so.
    fn take<F: GaloisField<Elem = Elem>>(&mut self, field: &F, root: &Elem) -> bool {
        if !field.is_zero(&evaluate(field, &self.rest, root)) {
            return false;
        }
        self.rest.remove(0);
        for i in (1..self.rest.len()).rev() {
            self.rest[i - 1] = field.add(&self.rest[i - 1], &field.mul(&self.rest[i], root));
        }
        self.roots.push(root.clone());
        true
    }
}

/// Whether [`roots`] is worth a try.
pub(super) fn may_serve<F: GaloisField>(field: &F, degree: usize) -> bool {
    degree <= 3 || field.order() <= (cutoff::searched_values(degree) / degree).into()
}

/// The roots of a monic polynomial, if a formula or a search finds them. `splits` tells that they are as many as the
/// degree.
pub(super) fn roots<F: GaloisField>(
    field: &F,
    f: Vec<F::Elem>,
    splits: bool,
    cx: &Context,
) -> Result<Option<Roots<F::Elem>>> {
    let degree = f.len() - 1;
    let mut found = Roots { roots: Vec::new(), rest: f };
    if let Some(elements) = field.elements(cutoff::searched_values(degree) / degree.max(1)) {
        elements.iter().for_each(|element| while found.take(field, element) {});
        return Ok(Some(found));
    }
    if degree == 3 {
        match cubic_root(field, &found.rest, splits, cx)? {
            Cubic::Undecided => return Ok(None),
            Cubic::Irreducible => return Ok(Some(found)),
            Cubic::Candidate { root, is_alone } if !found.take(field, &root) || is_alone => return Ok(Some(found)),
            Cubic::Candidate { .. } => {}
        }
    }
    let roots = match &found.rest[..] {
        [_] => None,
        [c, _] => Some(vec![field.neg(c)]),
        [c, b, _] => quadratic_root(field, b, c, cx)?.map(|root| vec![field.neg(&field.add(b, &root)), root]),
        _ => return Ok(None),
    };
    if let Some(roots) = roots {
        found.roots.extend(roots);
        found.rest.drain(..found.rest.len() - 1);
    }
    Ok(Some(found))
}

/// A root of `x^2 + b x + c`, if it has one.
fn quadratic_root<F: GaloisField>(field: &F, b: &F::Elem, c: &F::Elem, cx: &Context) -> Result<Option<F::Elem>> {
    let p = field.characteristic();
    if p.bit(0) {
        let minus_half = field.mul(b, &field.element(p.shifted_right(1)));
        let root = square_root(field, &field.sub(&field.mul(&minus_half, &minus_half), c), cx)?;
        return Ok(root.map(|root| field.add(&root, &minus_half)));
    }
    Ok(match field.quotient(c, &field.mul(b, b)) {
        Some(a) => binary_root(field, &a, cx)?.map(|y| field.mul(&y, b)),
        None => field.conjugates(std::slice::from_ref(c), field.degree() - 1).pop(),
    })
}

enum Cubic<Elem> {
    /// The formula does not apply, or another way is faster.
    Undecided,
    Irreducible,
    /// The cubic is square-free, and irreducible unless this is a root.
    Candidate {
        root: Elem,
        is_alone: bool,
    },
}

/// The roots of `y^3 - 3 a y + b` are the `u + v` with `u v = a` and `u^3 + v^3 = -b`. So `w = u / v` is a cube root of
/// a `z` with `z + 1 / z = b^2 / a^3 - 2`, and `y^2 = a (w + 1 / w + 2)`. The group of `z` has order `q - 1` or
/// `q + 1`, and 3 divides that exactly when the discriminant is a square, which is when the roots are none or three.
fn cubic_root<F: GaloisField>(field: &F, f: &[F::Elem], splits: bool, cx: &Context) -> Result<Cubic<F::Elem>> {
    let (order, [one, two, three]) = (field.order(), [1, 2, 3].map(|n| field.element(n)));
    if field.is_zero(&field.mul(&two, &three)) || field.degree() > cutoff::cardano_degree(splits) {
        return Ok(Cubic::Undecided);
    }
    let (p, triple) = (field.characteristic(), |c: &F::Elem| field.mul(c, &three));
    let (thirds, excess) = p.euclidean_division(&3.into());
    let minus_third = field.element(if excess.is_one() { thirds } else { &p - thirds - Integer::ONE });
    let centre = field.mul(&f[2], &minus_third);
    let a = field.add(&field.mul(&centre, &centre), &field.mul(&f[1], &minus_third));
    let b = evaluate(field, f, &centre);
    let Some(ratio) = field.quotient(&field.mul(&b, &b), &field.mul(&a, &field.mul(&a, &a))) else {
        return Ok(Cubic::Undecided);
    };
    let trace = field.sub(&ratio, &two);
    // The discriminant is `27 a^3 (4 - ratio)`.
    let class = field.mul(&triple(&a), &field.sub(&two, &trace));
    if field.is_zero(&class) {
        return Ok(Cubic::Undecided);
    }
    let is_alone = !splits && !is_square(field, &class, cx)?;
    if field.is_zero(&b) {
        return Ok(Cubic::Candidate { root: centre, is_alone });
    }
    let thirded = |n: &Integer| {
        let (third, rest) = n.euclidean_division(&3.into());
        (third, rest.limbs().first().copied().unwrap_or(0))
    };
    let (third, rest) = thirded(&order);
    let mut group = if rest == 1 { &order + Integer::ONE } else { &order - Integer::ONE };
    if !is_alone {
        // The cubes.
        group = if rest == 1 { third } else { third + Integer::ONE };
    }
    // Up to its sign, the exponent that undoes a cube is the group's order over 3, rounded.
    let exponent = match thirded(&group) {
        (_, 0) if splits || lucas(field, &trace, &group, cx)? == two => return Ok(Cubic::Undecided),
        (_, 0) => return Ok(Cubic::Irreducible),
        (third, rest) => third + Integer::from(rest - 1),
    };
    // y = b / (3 a - y^2).
    let denominator = field.mul(&a, &field.sub(&one, &lucas(field, &trace, &exponent, cx)?));
    let candidate = |y: F::Elem| Cubic::Candidate { root: field.add(&y, &centre), is_alone };
    Ok(field.quotient(&b, &denominator).map_or(Cubic::Irreducible, candidate))
}
