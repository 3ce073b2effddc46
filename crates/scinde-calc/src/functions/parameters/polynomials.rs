//! Polynomials in a main variable, with the conditions that each answer needs.

use scinde::internal::parameters::polynomial_tree;
use scinde::internal::{hurwitz_determinants, sturm_sequence, textbook};
use scinde::{Context, Poly, Result, Ring};

use super::formulas::Formula;
use super::{Element, Letters, Outcome, Polynomial, any_leaf, has_letters, is_unreal, names};
use crate::{Argument, Call, Value};

impl Letters<'_> {
    /// A polynomial of the answer, which prints by the powers of the main variable.
    pub(super) fn formula(&mut self, f: &Polynomial) -> Result<Formula> {
        self.conditions.keep_defined(f.coefficients());
        let value = self.plain(&self.field.joined(f, &self.variable)?)?;
        Ok(Formula { tree: polynomial_tree(f, &self.variable), value })
    }

    fn with_polynomial(mut self, f: &Polynomial) -> Outcome {
        let value = Value::answer(self.formula(f)?);
        self.finish(value)
    }

    fn with_polynomials(mut self, all: &[Polynomial]) -> Outcome {
        let value = all.iter().map(|f| self.formula(f).map(Value::answer)).collect::<Result<_>>()?;
        self.finish(value)
    }

    fn with_elements(mut self, all: &[Element]) -> Outcome {
        let value = Value::List(self.values(all)?);
        self.finish(value)
    }

    /// A sequence of remainders has the same members as long as it has the same degrees.
    fn with_remainders(mut self, all: &[Polynomial]) -> Outcome {
        all.iter().try_for_each(|f| self.conditions.keep_degree(f))?;
        self.with_polynomials(all)
    }

    /// A point or a value, which is free of the main variable.
    fn constant(&mut self, argument: Argument) -> Result<Element> {
        if argument.value.variables().position(&self.variable).is_some() {
            return Err(argument.error(format_args!("must be free of the variable {}; name another", self.variable)));
        }
        let a = self.element(argument)?;
        self.conditions.keep_defined(std::slice::from_ref(&a));
        Ok(a)
    }

    fn keep_apart<'e>(&mut self, points: impl Iterator<Item = &'e Element> + Clone) -> Result<()> {
        for (index, a) in points.clone().enumerate() {
            for b in points.clone().take(index) {
                self.conditions.keep_nonzero(&self.field.sub(a, b))?;
            }
        }
        Ok(())
    }
}

/// Works on the first arguments as polynomials, if they have parameters. The argument at the index may name the variable.
fn on<const N: usize>(call: &Call, index: usize, work: &dyn Fn(Letters, [Polynomial; N]) -> Outcome) -> Outcome {
    let Some(mut letters) = Letters::of_polynomials(call, N, Some(index))? else { return Ok(None) };
    let all = call.arguments().take(N).map(|argument| letters.polynomial(argument)).collect::<Result<Vec<_>>>()?;
    work(letters, std::array::from_fn(|k| all[k].clone()))
}

/// The same, for an answer that depends on their degrees.
fn on_degrees<const N: usize>(
    call: &Call,
    index: usize,
    work: &dyn Fn(Letters, [Polynomial; N]) -> Outcome,
) -> Outcome {
    on(call, index, &|mut letters, all: [Polynomial; N]| {
        all.iter().try_for_each(|f| letters.conditions.keep_degree(f))?;
        work(letters, all)
    })
}

/// The identity holds wherever it is defined, and the remainder has only to stay below the divisor.
pub(crate) fn divide(call: &Call) -> Outcome {
    on(call, 2, &|mut letters, [f, g]| {
        let (quotient, remainder) = f.div_rem(&g, call.cx)?;
        let parts = [quotient, remainder];
        parts.iter().for_each(|part| letters.conditions.keep_defined(part.coefficients()));
        letters.conditions.keep_degree_from(&g, parts[1].coefficients().len())?;
        letters.with_polynomials(&parts)
    })
}

pub(crate) fn pseudo_divide(call: &Call) -> Outcome {
    on(call, 2, &|mut letters, [f, g]| {
        let (quotient, remainder) = f.pseudo_div_rem(&g, call.cx)?;
        if quotient.is_zero() {
            letters.conditions.keep_degree_from(&g, f.coefficients().len())?;
        } else {
            letters.conditions.keep_degree(&g)?;
            // The degree of the dividend only decides the power of the divisor's leading coefficient.
            if g.coefficients().last() != Some(&letters.field.one()) {
                letters.conditions.keep_degree(&f)?;
            }
        }
        letters.with_polynomials(&[quotient, remainder])
    })
}

pub(crate) fn xgcd(call: &Call) -> Outcome {
    on(call, 2, &|mut letters, [f, g]| {
        let parts = textbook::extended_gcd(&f, &g, call.cx)?;
        letters.conditions.keep_least_cofactors([&f, &g], &parts)?;
        letters.with_polynomials(&parts)
    })
}

pub(crate) fn crt(call: &Call) -> Outcome {
    let Some(mut letters) = Letters::of_polynomials(call, 2, Some(2))? else { return Ok(None) };
    let congruences = call.paired_entries()?.map(|(a, m)| Ok((letters.polynomial(a)?, letters.polynomial(m)?)));
    let congruences = congruences.collect::<Result<Vec<_>>>()?;
    if congruences.iter().all(|(_, modulus)| modulus.degree() == Some(0)) {
        return Err(call.argument(1).error("must have a polynomial of positive degree, since constants are units"));
    }
    let solution = textbook::chinese_remainder(&congruences, call.cx)?;
    letters.conditions.keep_defined(solution.coefficients());
    letters
        .conditions
        .keep_least_solution(&solution, &Vec::from_iter(congruences.iter().map(|(_, modulus)| modulus)))?;
    letters.with_polynomial(&solution)
}

pub(crate) fn sylvester(call: &Call) -> Outcome {
    on_degrees(call, 2, &|mut letters, [f, g]| {
        call.check_entries((f.coefficients().len() as u128 + g.coefficients().len() as u128).pow(2))?;
        let value = letters.rows(&f.sylvester_matrix(&g, call.cx)?)?;
        letters.finish(value)
    })
}

pub(crate) fn subresultants(call: &Call) -> Outcome {
    on(call, 2, &|letters, [f, g]| letters.with_remainders(&f.subresultants(&g, call.cx)?))
}

fn has_fraction(call: &Call, count: usize) -> bool {
    call.arguments().take(count).any(|argument| any_leaf(argument.value, Value::is_fraction))
}

pub(crate) fn resultant(call: &Call) -> Outcome {
    if !has_fraction(call, 2) {
        return Ok(None);
    }
    on_degrees(call, 2, &|mut letters, [f, g]| {
        let value = letters.value(&f.resultant(&g, call.cx)?)?;
        letters.finish(value)
    })
}

pub(crate) fn discriminant(call: &Call) -> Outcome {
    if !has_fraction(call, 1) {
        return Ok(None);
    }
    on_degrees(call, 1, &|mut letters, [f]| {
        let value = letters.value(&f.discriminant(call.cx)?)?;
        letters.finish(value)
    })
}

pub(crate) fn coefficients(call: &Call) -> Outcome {
    if !has_fraction(call, 1) {
        return Ok(None);
    }
    on(call, 1, &|letters, [f]| letters.with_elements(f.coefficients()))
}

pub(crate) fn sturm(call: &Call) -> Outcome {
    if is_unreal(call) {
        return Ok(None);
    }
    on(call, 1, &|letters, [f]| letters.with_remainders(&sturm_sequence(f, call.cx)?))
}

pub(crate) fn hurwitz(call: &Call) -> Outcome {
    if is_unreal(call) {
        return Ok(None);
    }
    on_degrees(call, 1, &|letters, [f]| letters.with_elements(&hurwitz_determinants(&f, call.cx)?))
}

pub(crate) fn power_sums(call: &Call) -> Outcome {
    on_degrees(call, 2, &|letters, [f]| {
        let count = call.argument(1).size()?;
        call.check_entries(count as u128)?;
        letters.with_elements(&f.power_sums(count, call.cx)?)
    })
}

pub(crate) fn graeffe(call: &Call) -> Outcome {
    on_degrees(call, 1, &|letters, [f]| letters.with_polynomial(&f.graeffe(call.cx)?))
}

fn composed(call: &Call, compose: fn(&Polynomial, &Polynomial, &Context) -> Result<Polynomial>) -> Outcome {
    on_degrees(call, 2, &|letters, [f, g]| letters.with_polynomial(&compose(&f, &g, call.cx)?))
}

pub(crate) fn composed_sum(call: &Call) -> Outcome {
    composed(call, Poly::composed_sum)
}

pub(crate) fn composed_product(call: &Call) -> Outcome {
    composed(call, Poly::composed_product)
}

/// The field of the points and the values, if they have letters.
fn of_samples<'a>(call: &'a Call<'a>) -> Result<Option<Letters<'a>>> {
    let lists = || call.arguments().take(2).map(|argument| argument.value);
    if !lists().any(has_letters) {
        return Ok(None);
    }
    Letters::new(call, call.domain, &names(lists()), Some(call.new_variable(2)?)).map(Some)
}

pub(crate) fn interpolate(call: &Call) -> Outcome {
    let Some(mut letters) = of_samples(call)? else { return Ok(None) };
    let samples = call.paired_entries()?.map(|(point, value)| Ok((letters.constant(point)?, letters.constant(value)?)));
    let samples = samples.collect::<Result<Vec<_>>>()?;
    let f = Poly::interpolate(letters.field.clone(), &samples, call.cx)?;
    letters.keep_apart(samples.iter().map(|(point, _)| point))?;
    letters.with_polynomial(&f)
}

pub(crate) fn hermite_interpolate(call: &Call) -> Outcome {
    let Some(mut letters) = of_samples(call)? else { return Ok(None) };
    let mut samples = Vec::new();
    for (point, jet) in call.paired_entries()? {
        let jet = jet.entries()?.map(|c| letters.constant(c)).collect::<Result<Vec<_>>>()?;
        samples.push((letters.constant(point)?, jet));
    }
    let f = Poly::hermite_interpolate(letters.field.clone(), &samples, call.cx)?;
    letters.keep_apart(samples.iter().map(|(point, _)| point))?;
    letters.with_polynomial(&f)
}
