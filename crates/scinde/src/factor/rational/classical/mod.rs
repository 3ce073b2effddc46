//! The classical methods over Z, each as in the books and with no short cut through structure.

mod big_prime;
mod kronecker;
mod lll;
mod zassenhaus;

use super::image::{Image, next_good_prime};
use super::{recombine, van_hoeij};
use crate::explain::{Show, indexed, list};
use crate::integer::word_primes_from;
use crate::ring::WordField;
use crate::{Context, FactorMethod, Integer, Result, phrase, step};

/// The irreducible factors of a primitive square-free `f` with a positive leading term and a constant term.
pub(super) fn factor_squarefree(f: Vec<Integer>, method: FactorMethod, cx: &Context) -> Result<Vec<Vec<Integer>>> {
    step!(cx, if f.len() == 2 { "factor.linear".into() } else { format!("method.{method}") }, f);
    match method {
        _ if f.len() == 2 => Ok(vec![f]),
        FactorMethod::Kronecker => kronecker::factor(f, cx),
        FactorMethod::BigPrime => big_prime::factor(f, cx),
        FactorMethod::Zassenhaus => zassenhaus::factor(f, cx),
        FactorMethod::Lll => lll::factor(f, cx),
        // In one variable, nothing is left of Wang's method but its first step.
        FactorMethod::VanHoeij | FactorMethod::Wang => {
            let (field, modular) = modular_factors(&f, cx)?;
            recombine(f, field, modular, 1, cx, |lifting| van_hoeij::recombine(lifting, cx))
        }
        _ => Err(method.misfit(crate::method::MethodRing::Rationals)),
    }
}

/// The monic factors, by rising degree, modulo the first prime that is found to keep `f` square-free.
fn modular_factors(f: &[Integer], cx: &Context) -> Result<(WordField, Vec<Vec<u64>>)> {
    step!(cx, "prime.start");
    let (field, image) = next_good_prime(f, 2, word_primes_from, cx)?;
    let factors = Image::new(field, &image, cx)?.split(cx)?;
    show_modular_factors(&field.modulus().value().into(), &field.image(f), &factors, cx);
    Ok((field, factors))
}

fn show_modular_factors(p: &Integer, image: &impl Show, factors: &[impl Show], cx: &Context) {
    if factors.len() == 1 {
        return step!(cx, "prime.irreducible", p, image);
    }
    let named = |(i, u)| phrase!("named", name = indexed('u', i + 1), value = u);
    step!(cx, "prime.chosen", p, image, count = factors.len(), factors = list(factors.iter().enumerate().map(named)));
}
