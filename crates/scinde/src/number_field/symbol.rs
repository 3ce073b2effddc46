//! What the generators of a tower stand for, and its elements as formulas in them.

use std::sync::Arc;

use super::subfield::Inclusion;
use super::{Element, NumberField};
use crate::ring::Tree;
use crate::sorting::Sort;
use crate::{Integer, Rational};

/// The number that an extension adjoins. A root is the principal one.
#[derive(Clone, PartialEq)]
pub(crate) enum Symbol {
    /// No particular root of the relation.
    Name,
    /// A root of an integer, which is given by its sign and powers of coprime numbers.
    Surd {
        is_negative: bool,
        powers: Vec<(Integer, usize)>,
        index: usize,
    },
    /// A root of an irrational element of the field below.
    Radical {
        radicand: Element,
        index: usize,
    },
    /// The cosine of this multiple of pi.
    Cosine(Rational),
    Sine(Rational),
    /// A root of an irreducible polynomial, by its place in the list of them.
    Root {
        polynomial: Vec<Integer>,
        rank: usize,
    },
    /// An element of another field. Nothing is adjoined above it.
    Within(Arc<Inclusion>),
}

/// The integer under a [`Symbol::Surd`].
pub(crate) fn surd_radicand(is_negative: bool, powers: &[(Integer, usize)]) -> Integer {
    let sign = Integer::from(if is_negative { -1 } else { 1 });
    powers.iter().fold(sign, |product, (base, count)| product * base.raised(*count))
}

/// A rational times roots of integers, a power of -1 and other factors.
struct Monomial {
    coefficient: Rational,
    /// Coprime bases above 1, with positive exponents.
    surds: Vec<(Integer, Rational)>,
    /// The exponent of -1.
    turn: Rational,
    others: Vec<Tree>,
}

fn ratio(above: usize, below: usize) -> Rational {
    Rational::reduced(above.into(), &below.into())
}

/// The whole and the fractional part of a number that is not negative.
fn parted(exponent: &Rational) -> (usize, Rational) {
    let (whole, rest) = exponent.numerator().euclidean_division(exponent.denominator());
    (usize::try_from(&whole).unwrap_or(0), Rational::reduced(rest, exponent.denominator()))
}

impl Monomial {
    fn include(&mut self, base: Integer, exponent: Rational) {
        if base.is_one() {
            return;
        }
        let Some(index) = self.surds.iter().position(|(known, _)| !known.gcd(&base).is_one()) else {
            return self.surds.push((base, exponent));
        };
        let (known, own) = self.surds.swap_remove(index);
        let common = known.gcd(&base);
        self.include(known.exact_quotient(&common), own.clone());
        self.include(base.exact_quotient(&common), exponent.clone());
        self.include(common, own + exponent);
    }

    /// Whether it has the factor `I`, its coefficient, and its other factors.
    fn finished(mut self) -> (bool, Rational, Vec<Tree>) {
        let mut roots: Vec<(Integer, Rational)> = Vec::new();
        for (base, exponent) in self.surds {
            let (whole, exponent) = parted(&exponent);
            self.coefficient = self.coefficient * Rational::from(base.raised(whole));
            match roots.iter_mut().find(|(_, known)| *known == exponent) {
                Some((product, _)) => *product *= base,
                None => roots.extend((!exponent.is_zero()).then_some((base, exponent))),
            }
        }
        roots.order_by(Ord::cmp);
        let (half_turns, turn) = parted(&self.turn);
        let is_imaginary = turn == ratio(1, 2);
        roots.extend((!is_imaginary && !turn.is_zero()).then(|| (-Integer::ONE, turn)));
        let roots = roots.into_iter().map(|(base, exponent)| Tree::Number(base.into()).raised(exponent));
        let coefficient = if half_turns % 2 == 1 { -self.coefficient } else { self.coefficient };
        (is_imaginary, coefficient, roots.chain(self.others).collect())
    }
}

/// A sum over one denominator, with its positive terms first.
fn over_one_denominator(mut terms: Vec<(Rational, Vec<Tree>)>) -> Tree {
    let denominator = terms.iter().fold(Integer::ONE, |common, (c, _)| common.lcm(c.denominator()));
    let scale = Rational::from(denominator.clone());
    terms.order_by_key(|(c, _)| c.numerator().is_negative());
    let terms =
        terms.into_iter().map(|(c, factors)| Tree::product([Tree::Number(c * &scale)].into_iter().chain(factors)));
    Tree::product([Tree::sum(terms), Tree::Number(Rational::in_lowest_terms(Integer::ONE, denominator))])
}

/// From coordinates on the powers of `cos t` to those on the `cos(k t)`, for a generator above a field of this degree.
fn linearise(coordinates: &mut [Rational], width: usize, step: usize) {
    for (block, offset) in (0..coordinates.len() / (width * step)).flat_map(|block| (0..width).map(move |i| (block, i)))
    {
        let place = |k: usize| (block * step + k) * width + offset;
        let mut sum: Vec<Rational> = Vec::new();
        // Horner's rule, with `2 cos t cos(k t) = cos((k + 1) t) + cos((k - 1) t)`.
        for c in (0..step).rev().map(|k| &coordinates[place(k)]).skip_while(|c| c.is_zero()) {
            let mut next = vec![Rational::ZERO; sum.len() + 1];
            for (k, half) in sum.iter().map(|c| c * ratio(1, 2)).enumerate() {
                [k + 1, k.abs_diff(1)].into_iter().for_each(|j| next[j] = &next[j] + &half);
            }
            next[0] = &next[0] + c;
            sum = next;
        }
        sum.into_iter().enumerate().for_each(|(k, c)| coordinates[place(k)] = c);
    }
}

impl NumberField {
    /// An element of an embedded field, with the roots of integers in each term gathered as people write them.
    pub(crate) fn formula(&self, a: &Element) -> Tree {
        if let Some(inclusion) = self.inclusion() {
            return inclusion.ambient.formula(&inclusion.up(a));
        }
        let mut extensions = Vec::from_iter(self.extensions());
        extensions.reverse();
        let mut parts = [Vec::new(), Vec::new()];
        let mut coordinates = self.coordinates(a);
        for top in extensions.iter().filter(|top| matches!(top.symbol, Symbol::Cosine(_))) {
            linearise(&mut coordinates, top.below.degree(), top.step());
        }
        for (position, coefficient) in coordinates.into_iter().enumerate().filter(|(_, c)| !c.is_zero()) {
            let mut term = Monomial { coefficient, surds: Vec::new(), turn: Rational::ZERO, others: Vec::new() };
            for top in &extensions {
                let exponent = position / top.below.degree() % top.step();
                match &top.symbol {
                    _ if exponent == 0 => {}
                    Symbol::Surd { is_negative, powers, index } => {
                        powers.iter().for_each(|(base, k)| term.include(base.clone(), ratio(k * exponent, *index)));
                        term.turn = term.turn + ratio(usize::from(*is_negative) * exponent, *index);
                    }
                    Symbol::Radical { radicand, index } => {
                        term.others.push(top.below.formula(radicand).raised(ratio(exponent, *index)));
                    }
                    Symbol::Cosine(q) => {
                        let turn = (q.numerator() * Integer::from(exponent))
                            .symmetric_modulo(&q.denominator().shifted_left(1));
                        term.others.push(Tree::call(
                            "cos",
                            Tree::multiple_of_pi(&Rational::reduced(turn.abs(), q.denominator())),
                        ));
                    }
                    Symbol::Sine(q) => {
                        term.others.push(Tree::call("sin", Tree::multiple_of_pi(q)).raised(exponent.into()))
                    }
                    Symbol::Root { polynomial, rank } => {
                        term.others.push(Tree::root(polynomial, *rank).raised(exponent.into()))
                    }
                    Symbol::Name | Symbol::Within(_) => unreachable!("such an extension stands alone"),
                }
            }
            let (is_imaginary, coefficient, factors) = term.finished();
            parts[usize::from(is_imaginary)].push((coefficient, factors));
        }
        let [real, imaginary] = parts.map(over_one_denominator);
        Tree::sum([real, Tree::product([imaginary, Tree::Node("I", Vec::new())])])
    }
}
