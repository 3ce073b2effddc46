//! A short generator for the field of some numbers.
//!
//! Each number gives an order of algebraic integers (Dedekind). The indices of different numbers' orders have little in
//! common, so their sum is near the ring of integers, and no discriminant is factored. Its basis is reduced by the size
//! of the conjugates (Cohen and Diaz y Diaz), and trial division removes what small primes remain. In degree `s` the work
//! is two lattices of that dimension and O(s) minimal polynomials. Rounding only affects how short the answer is.

use crate::interval::{Dyadic, Point, Rounding};
use crate::number_field::Element;
use crate::poly::dense::{derivative, dilate, padded, reflected};
use crate::poly::integral::{content, height_bits, primitive_part};
use crate::primes::primes_in;
use crate::sorting::Sort;
use crate::{Context, Integer, Integers, LllOptions, MPoly, Matrix, NumberField, Poly, Rational, Result, Ring, effort};

/// The field of a root of an irreducible polynomial.
pub(super) fn field_of(f: &[Integer], cx: &Context) -> Result<NumberField> {
    NumberField::of_irreducible(&Vec::from_iter(f.iter().cloned().map(Rational::from)), cx)
}

/// Divides the roots of an irreducible polynomial by the largest integer that evidently keeps its leading coefficient,
/// and gives that integer.
fn shrink(f: &mut [Integer], cx: &Context) -> Result<Integer> {
    let degree = f.len() - 1;
    let mut rest = content(&f[..degree]).abs();
    let mut bases = Vec::new();
    if !rest.is_one() {
        for p in primes_in(2..effort::GENERATOR_PRIMES.min(1 << rest.bits().div_ceil(2).min(32))).map(Integer::from) {
            if rest.modulo(&p).is_zero() {
                rest = rest.without_factor(&p, cx)?.0;
                bases.push(p);
            }
        }
    }
    if !rest.is_one() {
        bases.push(rest.perfect_power(cx)?.0);
    }
    let mut scale = Integer::ONE;
    for base in bases {
        let mut exponent = usize::MAX;
        for (power, c) in f[..degree].iter().enumerate().filter(|(_, c)| !c.is_zero()) {
            exponent = exponent.min(c.abs().without_factor(&base, cx)?.1 / (degree - power));
        }
        scale *= base.raised(exponent);
    }
    for (power, c) in f.iter_mut().enumerate().filter(|(_, c)| !c.is_zero() && !scale.is_one()) {
        *c = c.exact_quotient(&scale.raised(degree - power));
    }
    Ok(scale)
}

/// Shortens an irreducible polynomial by a change of scale, and gives the ratio of its old roots to its new ones.
pub(super) fn remove_scale(f: &mut [Integer], cx: &Context) -> Result<Rational> {
    let above = shrink(f, cx)?;
    f.reverse();
    let below = shrink(f, cx)?;
    f.reverse();
    Ok(Rational::reduced(above, &below))
}

/// An algebraic integer that generates the field, and its monic minimal polynomial.
#[derive(Clone)]
struct Generator {
    element: Element,
    polynomial: Vec<Integer>,
}

/// About the bits in which the integers are written.
fn length(integers: &[Integer]) -> f64 {
    integers.iter().map(|c| (c.abs() + Integer::ONE).log2()).sum()
}

fn element_length(c: &Element) -> f64 {
    length(c.numerators()) + c.denominator().log2()
}

impl Generator {
    /// The least evident part of `slope x + offset` that is an algebraic integer.
    fn moved(&self, field: &NumberField, slope: usize, offset: &Integer, cx: &Context) -> Result<Self> {
        let mut polynomial = self.polynomial.clone();
        dilate(&Integers, polynomial.iter_mut().rev(), &slope.into());
        let mut polynomial = Poly::from_elements(Integers, polynomial).shift(&-offset, cx)?.into_coefficients();
        let scale = Rational::in_lowest_terms(Integer::ONE, shrink(&mut polynomial, cx)?);
        let element = field.add(&self.element.scaled(&slope.into()), &field.element(offset.clone())).scaled(&scale);
        Ok(Self { element, polynomial })
    }

    /// Itself, its multiple of trace 0, and the neighbours of that, such as `(1 + sqrt(5)) / 2`.
    fn variants(&self, field: &NumberField, cx: &Context) -> Result<[Self; 3]> {
        let degree = field.degree();
        let centred = self.moved(field, degree, &self.polynomial[degree - 1], cx)?;
        let neighbour = centred.moved(field, 1, &Integer::ONE, cx)?;
        Ok([centred, self.moved(field, 1, &Integer::ZERO, cx)?, neighbour])
    }
}

/// Whether a better generator is worth its search.
pub(super) fn is_affordable(field: &NumberField) -> bool {
    (field.degree() as f64).powi(4) * height_bits(&field.modulus()) as f64 <= effort::GENERATOR_WORK
}

/// The shortest irrational ones of some numbers, without repeats.
fn shortest<'a>(numbers: &[&'a Element], count: usize) -> Vec<&'a Element> {
    let irrational = numbers.iter().filter(|c| c.numerators().len() > 1);
    let mut sorted = Vec::from_iter(irrational.map(|&c| (element_length(c), c)));
    sorted.order_by(|a, b| a.0.total_cmp(&b.0).then_with(|| a.1.cmp(b.1)));
    sorted.dedup();
    sorted.into_iter().take(count).map(|(_, c)| c).collect()
}

/// The value of a polynomial, to this precision.
fn value(f: &[Integer], point: &Point, precision: usize) -> Point {
    f.iter().rfold(Point::default(), |value, c| {
        let value = value.mul(point).add(&Dyadic::new(c.clone(), 0).into());
        let unit = value.top().max(-(1 << 40)) - precision as i64;
        value.rounded_at(unit)
    })
}

/// A basis of the span of some algebraic integers, which is of full rank, whose conjugates are small.
fn reduced_basis(field: &NumberField, integers: &[Element], cx: &Context) -> Result<Vec<Element>> {
    let (degree, modulus) = (field.degree(), field.modulus());
    // Times this, every algebraic integer has integer coordinates (Euler).
    let different = Element::new(derivative(&Integers, &modulus), Integer::ONE);
    let rows = integers.iter().map(|c| padded(&Integers, field.mul(c, &different).numerators(), degree));
    let mut options = LllOptions::default();
    let basis = Matrix::new(Integers, rows)?.lll(&options, cx)?.basis().clone();
    let unit = 2 * (height_bits(&modulus) + degree) + 32;
    let precision = 2 * unit + height_bits(basis.entries());
    let mut rows = vec![Vec::new(); degree];
    for root in Poly::from_elements(Integers, modulus).complex_roots(precision / 3, cx)? {
        let point = root.enclosure().midpoint();
        let slope = value(different.numerators(), &point, precision);
        let conjugate = Point { re: slope.re.clone(), im: -&slope.im };
        let norm = slope.mul(&conjugate).re.max(Dyadic::power(-(precision as i64)));
        for (row, coordinates) in rows.iter_mut().zip(basis.rows()) {
            cx.check()?;
            // With the conjugate root's `re - im`, the squares add up to those of the two moduli.
            let Point { re, im } = value(coordinates, &point, precision).mul(&conjugate);
            let entry = (&re + &im).quotient(&norm, precision, Rounding::Nearest);
            row.push(entry.multiple(-(unit as i64), Rounding::Nearest));
        }
    }
    options.transform = true;
    let reduced = Matrix::new(Integers, rows)?.lll(&options, cx)?;
    let basis = reduced.transform().expect("it was asked for").mul(&basis, cx)?;
    let inverse = field.reciprocal(&different, cx)?;
    Ok(basis.rows().map(|row| field.mul(&Element::new(row.to_vec(), Integer::ONE), &inverse)).collect())
}

/// Generators from the field's own, from the numbers, and up to so many from the reduced basis; the shortest first.
fn generators(field: &NumberField, numbers: &[&Element], wanted: usize, cx: &Context) -> Result<Vec<Generator>> {
    let degree = field.degree();
    let (mut integers, mut found) = (vec![field.one()], Vec::new());
    for &number in [&field.last_generator()].iter().chain(numbers) {
        let f = field.integral_minimal_polynomial(number, cx)?;
        let mut power = Element::ZERO;
        for c in f[2..].iter().rev() {
            power = field.mul(&field.add(&power, &field.element(c.clone())), number);
            integers.push(power.clone());
        }
        if f.len() > degree {
            let mut polynomial = f.clone();
            dilate(&Integers, polynomial.iter_mut().rev(), &f[degree]);
            found.push(Generator {
                element: number.scaled(&f[degree].clone().into()),
                polynomial: primitive_part(polynomial),
            });
        }
    }
    let basis = reduced_basis(field, &integers, cx)?;
    let pairs = (1..basis.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
    let sums = pairs.flat_map(|(i, j)| [field.add(&basis[i], &basis[j]), field.sub(&basis[i], &basis[j])]);
    // Where short vectors lie in subfields, it takes many of them to leave all those.
    let partial = (3..=basis.len()).map(|len| basis[..len].iter().fold(Element::ZERO, |sum, c| field.add(&sum, c)));
    let known = found.len();
    for element in basis.iter().cloned().chain(sums.take(2 * wanted + degree)).chain(partial) {
        let polynomial = field.integral_minimal_polynomial(&element, cx)?;
        found.extend((polynomial.len() > degree).then_some(Generator { element, polynomial }));
        if found.len() == known + wanted {
            break;
        }
    }
    let mut all = Vec::new();
    for generator in found {
        all.extend(generator.variants(field, cx)?);
    }
    all.order_by(|a, b| length(&a.polynomial).total_cmp(&length(&b.polynomial)));
    all.dedup_by(|a, b| a.element == b.element);
    Ok(all)
}

/// An isomorphic field with a short polynomial, from some of its elements.
pub(super) fn smaller_field(field: &NumberField, numbers: &[&Element], cx: &Context) -> Result<NumberField> {
    field_of(&generators(field, &shortest(numbers, 2), 1, cx)?[0].polynomial, cx)
}

/// A polynomial whose coefficients generate its field, under the generator that makes it and the field shortest.
pub(super) fn simplified(f: &MPoly<NumberField>, cx: &Context) -> Result<MPoly<NumberField>> {
    let field = f.ring();
    if !is_affordable(field) {
        return Ok(f.clone());
    }
    let numbers = Vec::from_iter(f.coefficients());
    let sample = shortest(&numbers, effort::GENERATOR_SAMPLE);
    let candidates = generators(field, &sample, effort::GENERATOR_SAMPLE, cx)?;
    let mut weighed = Vec::new();
    for Generator { element, polynomial } in candidates.iter().take(effort::GENERATOR_SAMPLE) {
        let subfield = field.subfield_of(Element::new(element.numerators().to_vec(), Integer::ONE), cx)?;
        let rewritten = move |c: &Element| {
            let c = subfield.inclusion().and_then(|inclusion| inclusion.down(c)).expect("it is the whole field");
            let mut numerators = c.numerators().to_vec();
            dilate(&Integers, numerators.iter_mut(), element.denominator());
            Element::new(numerators, c.denominator().clone())
        };
        let weight = 2.0 * length(polynomial) + sample.iter().map(|c| element_length(&rewritten(c))).sum::<f64>();
        weighed.push((weight, polynomial, rewritten));
    }
    let (_, polynomial, rewritten) = weighed.iter().min_by(|a, b| a.0.total_cmp(&b.0)).expect("there is a generator");
    let mut coefficients = Vec::new();
    for c in numbers {
        cx.check()?;
        coefficients.push(rewritten(c));
    }
    // The generator takes the sign that gives `a^3 - 2` in an odd degree, and `x - a` in an even one.
    let odd = coefficients.iter().flat_map(|c| c.numerators().iter().skip(1).step_by(2).rfind(|n| !n.is_zero())).next();
    let guide = if field.degree() % 2 == 1 { Some(&polynomial[0]) } else { odd };
    if guide.is_none_or(Integer::is_negative) {
        return Ok(f.with_coefficients(&field_of(polynomial, cx)?, coefficients));
    }
    let turned = |c: &Element| Element::new(reflected(&Integers, c.numerators()), c.denominator().clone());
    Ok(f.with_coefficients(
        &field_of(&reflected(&Integers, polynomial), cx)?,
        coefficients.iter().map(turned).collect(),
    ))
}
