//! Roots in closed form: by square roots, by the formulas of Cardano and Descartes, and for polynomials that divide a
//! binomial, are reciprocal or decompose.
//!
//! The formulas give distinct candidates that include every root, and each certified box then takes the one candidate
//! that lies in it. Decomposition is Kozen and Landau's, by the root of a power series.

use super::cosines::folded;
use super::enclosure::enclosure_of_root;
use super::exact::Exact;
use super::roots::{rational, squarefree_norm};
use super::{Algebraic, enclosure_of_tree, ratio, square_roots, until_precise};
use crate::poly::dense::{dilate, monomial, stride};
use crate::poly::multimodular::PRIME_BITS;
use crate::ring::{Tree, WordField};
use crate::{Context, ErrorKind, NumberField, Poly, Rational, Rationals, Result, Ring, Root, effort, legibility};

type Polynomial = Poly<Rationals>;

/// An exact formula for a number: with radicals, `cos` and `sin`, and for an integral also `pi`, `log` and `atan`.
///
/// ```
/// use scinde::{Context, Poly};
///
/// let cx = &Context::new();
/// let f: Poly<_> = "x^3 + 3x - 2".parse()?;
/// let forms = f.closed_forms(&f.complex_roots(10, cx)?, cx)?;
/// assert_eq!(forms[0].as_ref().unwrap().to_string(), "(1 + sqrt(2))^(1/3) - (sqrt(2) - 1)^(1/3)");
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ClosedForm {
    pub(crate) tree: Tree,
    /// For a root, its real part and the square of its modulus.
    pub(super) quadratic: Option<[Tree; 2]>,
}

impl ClosedForm {
    pub(crate) fn new(tree: Tree) -> Self {
        Self { tree, quadratic: None }
    }

    /// The formula.
    #[doc(hidden)]
    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    /// The number itself.
    ///
    /// # Errors
    /// If the formula has `pi`, a logarithm or an arctangent.
    pub fn to_algebraic(&self, cx: &Context) -> Result<Algebraic> {
        Algebraic::from_tree(&self.tree, cx)
    }

    /// For each root, the candidate that it is.
    pub(super) fn choose(candidates: &[Form], roots: &[&Root], cx: &Context) -> Result<Vec<Self>> {
        let trees = Vec::from_iter(candidates.iter().map(|form| form.value.tree()));
        until_precise(0, cx, |precision| {
            let values = trees.iter().map(|tree| enclosure_of_tree(tree, precision, cx));
            let Some(values) = values.collect::<Result<Option<Vec<_>>>>()? else { return Ok(None) };
            let form = |root: &&Root| {
                let own = enclosure_of_root(root, precision, cx)?;
                let mut meeting = (0..values.len()).filter(|&k| values[k].meets(&own));
                let k = meeting.next().ok_or_else(|| crate::Error::domain("no closed form fits a root"))?;
                let quadratic = Some([candidates[k].re.tree(), candidates[k].norm.tree()]);
                Ok(meeting.next().is_none().then(|| Self { tree: trees[k].clone(), quadratic }))
            };
            roots.iter().map(form).collect()
        })
    }
}

impl Poly<Rationals> {
    /// The closed form of each of these roots of this polynomial, where one is found. Every root of an irreducible factor
    /// has one if that has degree at most 4, divides a binomial, or reduces to those by decomposition or by `x + 1/x`.
    ///
    /// # Errors
    /// If one of them is no root of the polynomial.
    pub fn closed_forms(&self, roots: &[Root], cx: &Context) -> Result<Vec<Option<ClosedForm>>> {
        super::closed_forms(&lifted(self), roots, cx)
    }
}

/// A root, with what its real quadratic factor and its logarithm need.
#[derive(Clone)]
pub(super) struct Form {
    value: Exact,
    re: Exact,
    im: Exact,
    norm: Exact,
}

impl Form {
    fn is_real(&self) -> bool {
        self.im.is_zero()
    }

    fn real(value: Exact) -> Self {
        Self { norm: value.square(), re: value.clone(), im: Exact::rational(0), value }
    }

    fn pair(re: Exact, im: Exact, cx: &Context) -> Result<Self> {
        Ok(Self { value: re.add(&im.times_i(), cx)?, norm: re.square().add(&im.square(), cx)?, re, im })
    }

    fn conjugates(re: &Exact, im: &Exact, cx: &Context) -> Result<Vec<Self>> {
        [im.neg(), im.clone()].into_iter().map(|im| Self::pair(re.clone(), im, cx)).collect()
    }

    fn complex(value: Exact, cx: &Context) -> Result<Self> {
        let conjugate = value.conjugate(cx)?;
        let re = value.add(&conjugate, cx)?.scaled(1, 2);
        let im = conjugate.sub(&value, cx)?.scaled(1, 2).times_i();
        Ok(Self { norm: value.mul(&conjugate, cx)?, value, re, im })
    }

    /// With an offset added, which is real if so said.
    fn shifted(self, offset: &Exact, is_real: bool, cx: &Context) -> Result<Self> {
        if offset.is_zero() {
            return Ok(self);
        } else if !is_real {
            return Self::complex(offset.add(&self.value, cx)?, cx);
        }
        let re = offset.add(&self.re, cx)?;
        let is_split = self.value.tree() == self.re.add(&self.im.times_i(), cx)?.tree();
        let value = if is_split { re.add(&self.im.times_i(), cx)? } else { offset.add(&self.value, cx)? };
        let norm = offset.square().add(&offset.mul(&self.re, cx)?.scaled(2, 1), cx)?.add(&self.norm, cx)?;
        Ok(Self { value, re, im: self.im, norm })
    }

    /// Every root of this index of a number other than 0.
    fn roots(&self, index: usize, cx: &Context) -> Result<Vec<Self>> {
        let turn = |k: usize| ratio(k, index);
        if self.is_real() {
            let is_negative = self.re.sign(cx)?.is_lt();
            let size = if is_negative { self.re.neg() } else { self.re.clone() };
            let modulus = size.principal_root(index, cx)?;
            let root = |k: usize| {
                cx.check()?;
                let [cosine, sine] = Exact::cosine_and_sine(&turn(2 * k + usize::from(is_negative)), cx)?;
                let [re, im] = [modulus.mul(&cosine, cx)?, modulus.mul(&sine, cx)?];
                Ok(Self { value: re.add(&im.times_i(), cx)?, norm: modulus.square(), re, im })
            };
            return (0..index).map(root).collect();
        }
        let root = self.value.some_root(index, cx)?;
        let norm = self.norm.principal_root(index, cx)?;
        (0..index)
            .map(|k| Ok(Self { norm: norm.clone(), ..Self::complex(root.turned(&turn(2 * k), cx)?, cx)? }))
            .collect()
    }
}

/// The formulas up to degree 4, for a square-free polynomial whose coefficients are real if so said. A coefficient that
/// is 0 is known to be.
struct Formulas<'a> {
    is_real: bool,
    cx: &'a Context,
}

impl Formulas<'_> {
    fn form(&self, value: Exact) -> Result<Form> {
        if self.is_real { Ok(Form::real(value)) } else { Form::complex(value, self.cx) }
    }

    /// For the lower coefficients of a monic polynomial.
    fn roots(&self, lower: &[Exact]) -> Result<Vec<Form>> {
        let cx = self.cx;
        let degree = lower.len();
        let offset = lower[degree - 1].scaled(-1, degree);
        let mut f = [lower, &[Exact::rational(1)]].concat();
        for done in 0..degree {
            for k in (done..degree).rev() {
                f[k] = f[k].add(&f[k + 1].mul(&offset, cx)?, cx)?;
            }
        }
        let centred = match &f[..degree - 1] {
            [] => return Ok(vec![self.form(offset)?]),
            [constant, rest @ ..] if rest.iter().all(Exact::is_zero) => self.form(constant.neg())?.roots(degree, cx)?,
            [q, p] => self.cubic(p, q)?,
            [r, q, p] if q.is_zero() => {
                let squares = self.roots(&[r.clone(), p.clone()])?;
                squares.iter().map(|square| square.roots(2, cx)).collect::<Result<Vec<_>>>()?.concat()
            }
            [r, q, p] => self.quartic(p, q, r)?,
            _ => unreachable!("the degree is at most 4"),
        };
        centred.into_iter().map(|form| form.shifted(&offset, self.is_real, cx)).collect()
    }

    /// Cardano's: the roots of `x^3 + p x + q` are `u + v`, where `u^3 + v^3 = -q` and `3 u v = -p`.
    fn cubic(&self, p: &Exact, q: &Exact) -> Result<Vec<Form>> {
        let cx = self.cx;
        let half = q.scaled(-1, 2);
        let discriminant = half.square().add(&p.square().mul(p, cx)?.scaled(1, 27), cx)?;
        let three = Exact::rational(3).principal_root(2, cx)?;
        if self.is_real && discriminant.sign(cx)?.is_gt() {
            let root = discriminant.principal_root(2, cx)?;
            let [u, v] = [half.add(&root, cx)?.real_root(3, cx)?, half.sub(&root, cx)?.real_root(3, cx)?];
            let sum = u.add(&v, cx)?;
            let norm = sum.square().add(p, cx)?;
            let pair = Form::conjugates(&sum.scaled(-1, 2), &three.mul(&u.sub(&v, cx)?, cx)?.scaled(1, 2), cx)?;
            let pair = pair.into_iter().map(|form| Form { norm: norm.clone(), ..form });
            return Ok([Form::real(sum)].into_iter().chain(pair).collect());
        }
        let [u, v] = if self.is_real {
            let root = discriminant.neg().principal_root(2, cx)?.times_i();
            [half.add(&root, cx)?.principal_root(3, cx)?, half.sub(&root, cx)?.principal_root(3, cx)?]
        } else {
            let u = half.add(&discriminant.some_root(2, cx)?, cx)?.some_root(3, cx)?;
            let v = p.mul(&u.inverse(cx)?, cx)?.scaled(-1, 3);
            [u, v]
        };
        let root = |k: i64| self.form(u.turned(&ratio(2 * k, 3), cx)?.add(&v.turned(&ratio(-2 * k, 3), cx)?, cx)?);
        (0..3).map(root).collect()
    }

    /// Descartes': `x^4 + p x^2 + q x + r` has the factors `x^2 + s x + (p + s^2 - q/s)/2` for the two square roots `s` of
    /// a root of the resolvent. With real coefficients and `q` other than 0, some root is positive.
    fn quartic(&self, p: &Exact, q: &Exact, r: &Exact) -> Result<Vec<Form>> {
        let cx = self.cx;
        let resolvent = [q.square().neg(), p.square().sub(&r.scaled(4, 1), cx)?, p.scaled(2, 1)];
        let mut chosen = None;
        for form in self.roots(&resolvent)? {
            if chosen.is_none() && (!self.is_real || form.is_real() && form.value.sign(cx)?.is_gt()) {
                chosen = Some(form.value);
            }
        }
        let square = chosen.expect("the resolvent is negative at 0");
        let s = square.some_root(2, cx)?;
        let correction = q.mul(&s.inverse(cx)?, cx)?.scaled(2, 1);
        let mut roots = Vec::new();
        for sign in [1, -1] {
            let centre = s.scaled(-sign, 2);
            let discriminant = correction.scaled(sign, 1).sub(&square, cx)?.sub(&p.scaled(2, 1), cx)?;
            if self.is_real && discriminant.sign(cx)?.is_lt() {
                let norm = p.add(&square, cx)?.sub(&correction.scaled(sign, 2), cx)?.scaled(1, 2);
                let pair = Form::conjugates(&centre, &discriminant.neg().principal_root(2, cx)?.scaled(1, 2), cx)?;
                roots.extend(pair.into_iter().map(|form| Form { norm: norm.clone(), ..form }));
            } else {
                let root = discriminant.some_root(2, cx)?.scaled(1, 2);
                roots.extend([self.form(centre.sub(&root, cx)?)?, self.form(centre.add(&root, cx)?)?]);
            }
        }
        Ok(roots)
    }
}

fn lifted(f: &Polynomial) -> Poly<NumberField> {
    Poly::new(NumberField::RATIONALS, f.coefficients().iter().cloned().map(Into::into))
}

/// All but the leading one, and whether they are real.
fn lower_coefficients(f: &Poly<NumberField>, cx: &Context) -> Result<(Vec<Algebraic>, bool)> {
    let degree = f.coefficients().len() - 1;
    let lower = f.coefficients()[..degree].iter().map(|c| Algebraic::new(f.ring(), c)).collect::<Result<Vec<_>>>()?;
    let is_real = lower.iter().try_fold(true, |so_far, c| Result::Ok(so_far && c.is_real(cx)?))?;
    Ok((lower, is_real))
}

fn monic_of(f: &Polynomial) -> Polynomial {
    f.sibling(crate::poly::dense::monic(&Rationals, f.coefficients().to_vec()))
}

/// Candidates for the roots of a polynomial that is irreducible over its field. Those of a `whole` that it divides serve
/// where it has no structure of its own.
pub(super) fn candidates_over(
    f: &Poly<NumberField>,
    whole: Option<&Polynomial>,
    cx: &Context,
) -> Result<Option<Vec<Form>>> {
    if let Some(g) = rational(f).filter(|_| f.ring().degree() == 1) {
        return match (candidates(&g, cx)?, whole) {
            (None, Some(whole)) => by_decomposition(&lifted(&monic_of(whole)), cx),
            (found, _) => Ok(found),
        };
    }
    let degree = f.coefficients().len() - 1;
    let (lower, is_real) = lower_coefficients(f, cx)?;
    let formulas = Formulas { is_real, cx };
    if degree <= 4 {
        return formulas.roots(&Vec::from_iter(lower.into_iter().map(Exact::from))).map(Some);
    } else if lower[1..].iter().all(Algebraic::is_zero) {
        return formulas.form((-&lower[0]).into())?.roots(degree, cx).map(Some);
    }
    let norm = Poly::from_integers(Rationals, squarefree_norm(f.ring(), f.coefficients(), cx)?);
    candidates(&norm, cx)?.map_or_else(|| by_decomposition(f, cx), |forms| Ok(Some(forms)))
}

/// Candidates for the roots of an irreducible polynomial.
fn candidates(f: &Polynomial, cx: &Context) -> Result<Option<Vec<Form>>> {
    let f = &monic_of(f);
    let degree = f.coefficients().len() - 1;
    if let Some(roots) = square_roots::upper_roots(f, cx)? {
        let forms = roots.into_iter().map(|[re, im]| match im.is_zero() {
            true => Ok(vec![Form::real(re.into())]),
            false => Form::conjugates(&re.into(), &im.into(), cx),
        });
        return Ok(Some(forms.collect::<Result<Vec<_>>>()?.concat()));
    } else if let Some((index, radicand)) = binomial_multiple(f, cx)? {
        return Form::real(Exact::rational(radicand)).roots(index, cx).map(Some);
    } else if let Some(forms) = by_cosines(f, cx)? {
        return Ok(Some(forms));
    } else if let Some(forms) = by_decomposition(&lifted(f), cx)? {
        return Ok(Some(forms));
    } else if degree <= 4 {
        let lower = Vec::from_iter(f.coefficients()[..degree].iter().cloned().map(Exact::rational));
        return Formulas { is_real: true, cx }.roots(&lower).map(Some);
    }
    let sign = &f.coefficients()[0];
    if degree % 2 == 1 || *sign != Rational::ONE || !f.coefficients().iter().eq(f.coefficients().iter().rev()) {
        return Ok(None);
    }
    let sums = candidates_of_factors(&f.sibling(folded(&Rationals, f.coefficients(), cx)?), cx)?;
    let solve = |sum: &Form| Formulas { is_real: sum.is_real(), cx }.roots(&[Exact::rational(1), sum.value.neg()]);
    sums.map(|sums| Ok(sums.iter().map(solve).collect::<Result<Vec<_>>>()?.concat())).transpose()
}

/// The irrational roots of a square-free polynomial, and no other candidates.
fn candidates_of_factors(f: &Polynomial, cx: &Context) -> Result<Option<Vec<Form>>> {
    let mut forms = Vec::new();
    for (g, _) in f.factor_with(cx)?.factors() {
        let Some(all) = candidates(g, cx)? else { return Ok(None) };
        let roots = g.complex_roots(1, cx)?;
        let chosen = ClosedForm::choose(&all, &Vec::from_iter(&roots), cx)?;
        forms.extend(all.into_iter().filter(|form| chosen.iter().any(|own| own.tree == form.value.tree())));
    }
    Ok(Some(forms))
}

/// The least `n`, with its `q`, for which a monic irreducible `f` divides `x^n - q`.
fn binomial_multiple(f: &Polynomial, cx: &Context) -> Result<Option<(usize, Rational)>> {
    let degree = f.coefficients().len() - 1;
    let whole = Rationals::clear_denominators(f.coefficients()).0;
    let fields = crate::integer::word_primes_from(1 << PRIME_BITS).map(WordField::new);
    let (field, image) = fields
        .map(|field| (field.image(&whole), field))
        .find_map(|(image, field)| (image.len() == whole.len()).then_some((field, image)))
        .expect("finitely many primes divide the leading coefficient");
    let image = crate::poly::dense::monic(&field, image);
    let mut power = monomial(&field, degree - 1);
    for index in degree..=effort::BINOMIAL_MULTIPLE * degree {
        cx.check()?;
        power.insert(0, 0);
        let top = field.neg(&power.swap_remove(degree));
        field.combine(&mut power, &1, [(&top, &image)]);
        if power[1..].iter().all(|&c| c == 0) {
            let remainder = f.sibling(monomial(&Rationals, index)).div_rem(f, cx)?.1;
            return Ok(<[_; 1]>::try_from(remainder.into_coefficients()).ok().map(|[q]| (index, q)));
        }
    }
    Ok(None)
}

/// For a polynomial whose roots are the cosines of rational multiples of pi, or twice those.
fn by_cosines(f: &Polynomial, cx: &Context) -> Result<Option<Vec<Form>>> {
    for scale in [2, 1] {
        let mut g = f.coefficients().to_vec();
        dilate(&Rationals, g.iter_mut().rev(), &ratio(2, scale));
        // The roots of `g` would be algebraic integers of at most 2 in magnitude.
        let degree = g.len() - 1;
        if !g.iter().all(|c| c.is_integer() && c.numerator().bits() <= 2 * degree + 1) {
            continue;
        }
        let lift = Poly::from_integers(Rationals, [1, 0, 1]);
        let mut unfolded = f.sibling(Vec::new());
        for (k, c) in g.into_iter().rev().enumerate() {
            cx.check()?;
            unfolded = &unfolded * &lift + f.sibling(monomial(&Rationals, k)).scaled(&c);
        }
        if let Some((index, q)) =
            binomial_multiple(&unfolded, cx)?.filter(|(_, q)| q.is_integer() && q.numerator().bits() == 1)
        {
            let turns = (usize::from(q.numerator().is_negative())..=index).step_by(2).map(|k| ratio(k, index));
            let form = |turn| Ok(Form::real(Exact::cosine_and_sine(&turn, cx)?[0].scaled(scale as i64, 1)));
            return turns.map(form).collect::<Result<_>>().map(Some);
        }
    }
    Ok(None)
}

/// For a monic `f = g(h)`, where `h` is a shifted power or has degree at most 4. It is square-free, and irreducible over
/// its field unless it is rational.
fn by_decomposition(f: &Poly<NumberField>, cx: &Context) -> Result<Option<Vec<Form>>> {
    let field = f.ring();
    let degree = f.coefficients().len() - 1;
    let outer_roots = |outer: &Poly<NumberField>| match rational(outer) {
        Some(outer) => candidates_of_factors(&outer, cx),
        None => candidates_over(outer, None, cx),
    };
    let offset = field.mul(&f.coefficients()[degree - 1], &ratio(-1, degree).into());
    let centred = match rational(f).zip(offset.to_rational()) {
        Some((g, offset)) => lifted(&g.shift(&offset, cx)?),
        None => f.shift(&offset, cx)?,
    };
    let index = stride(centred.coefficients().iter().enumerate().filter(|(_, c)| !c.is_zero()).map(|(k, _)| k));
    if index > 1 {
        let outer = f.sibling(centred.coefficients().iter().step_by(index).cloned().collect());
        let Some(powers) = outer_roots(&outer)? else { return Ok(None) };
        let roots = powers.iter().map(|power| power.roots(index, cx)).collect::<Result<Vec<_>>>()?.concat();
        let offset = Algebraic::new(field, &offset)?;
        let is_real = offset.is_real(cx)?;
        let offset = Exact::from(offset);
        return roots.into_iter().map(|root| root.shifted(&offset, is_real, cx)).collect::<Result<_>>().map(Some);
    }
    for inner in [3, 4].into_iter().filter(|inner| degree.is_multiple_of(*inner) && degree > *inner) {
        let Some([outer, h]) = decomposition(f, inner, cx)? else { continue };
        let Some(values) = outer_roots(&outer)? else { continue };
        let (lower, is_real) = lower_coefficients(&h, cx)?;
        let solve = |value: &Form| {
            let mut lower = Vec::from_iter(lower.iter().cloned().map(Exact::from));
            lower[0] = value.value.neg();
            Formulas { is_real: is_real && value.is_real(), cx }.roots(&lower)
        };
        return Ok(Some(values.iter().map(solve).collect::<Result<Vec<_>>>()?.concat()));
    }
    Ok(None)
}

/// `[g, h]` with a monic `f = g(h)`, where `h` is monic, has this degree and vanishes at 0.
fn decomposition(f: &Poly<NumberField>, inner: usize, cx: &Context) -> Result<Option<[Poly<NumberField>; 2]>> {
    let field = f.ring();
    let top = Vec::from_iter(f.coefficients().iter().rev().take(inner));
    let exponent = ratio(inner, f.coefficients().len() - 1);
    // The top of `h` is that of `f^exponent`, whose series satisfies `f h' = exponent f' h`.
    let mut h = vec![field.one()];
    for k in 1..inner {
        let weight = |j: usize| (&exponent * Rational::from(j) - Rational::from(k - j)) * ratio(1, k);
        let term = |j: usize| field.mul(&field.mul(top[j], &h[k - j]), &weight(j).into());
        h.push((1..=k).map(term).fold(field.zero(), |sum, term| field.add(&sum, &term)));
    }
    let h = f.sibling([field.zero()].into_iter().chain(h.into_iter().rev()).collect());
    let mut outer = Vec::new();
    let mut rest = f.clone();
    while !rest.is_zero() {
        let digit;
        (rest, digit) = rest.div_rem(&h, cx)?;
        if digit.degree() > Some(0) {
            return Ok(None);
        }
        outer.push(digit.into_coefficients().pop().unwrap_or_else(|| field.zero()));
    }
    Ok(Some([f.sibling(outer), h]))
}

/// Which closed forms the poles of a fraction may have. Each includes those before it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reach {
    #[default]
    SquareRoots,
    /// Roots of any index of rational numbers. Cardano's nested ones are harder to read than a sum over the roots.
    RealRadicals,
    Cosines,
    Any,
}

/// The real and imaginary parts of the roots of an irreducible polynomial, each in one small field, but for those below
/// the real axis.
pub(crate) fn upper_roots(f: &Polynomial, reach: Reach, cx: &Context) -> Result<Option<Vec<[Algebraic; 2]>>> {
    let most = if reach > Reach::RealRadicals { legibility::EXACT_DEGREE } else { legibility::REAL_RADICAL_DEGREE };
    let found = square_roots::upper_roots(f, cx)?;
    if found.is_some() || reach == Reach::SquareRoots || f.coefficients().len() > most + 1 {
        return Ok(found);
    }
    let Some(forms) = candidates_of_factors(f, cx)? else { return Ok(None) };
    if forms.iter().any(|form| needed_reach(&form.re.tree()) > reach || needed_reach(&form.im.tree()) > reach) {
        return Ok(None);
    }
    let mut limits = *cx.limits();
    limits.field_degree = limits.field_degree.min(most);
    let cx = &cx.clone().with_limits(limits);
    let mut roots = Vec::new();
    for form in &forms {
        let parts = || {
            let re = Algebraic::from_tree(&form.re.tree(), cx)?;
            Result::Ok([re.clone(), Algebraic::from_tree(&form.im.tree(), cx)?.over(&re.field, cx)?])
        };
        match (form.is_real() || form.im.sign(cx)?.is_gt()).then(parts) {
            Some(Err(error)) if error.kind() == ErrorKind::Limit => return Ok(None),
            parts => roots.extend(parts.transpose()?),
        }
    }
    Ok(Some(roots))
}

fn needed_reach(tree: &Tree) -> Reach {
    match tree {
        Tree::Node("cos" | "sin", _) => Reach::Cosines,
        Tree::Node("I", _) => Reach::Any,
        Tree::Node("power", operands)
            if operands[0].size() > 1 && !matches!(&operands[1], Tree::Number(k) if k.is_integer()) =>
        {
            Reach::Any
        }
        Tree::Node(_, operands) => operands.iter().map(needed_reach).max().unwrap_or(Reach::RealRadicals),
        Tree::Number(_) | Tree::Decimal(..) | Tree::Name(_) => Reach::RealRadicals,
    }
}
