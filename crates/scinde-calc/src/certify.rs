//! From an answer to its certificate.

use scinde::internal::certificate::{Certificate, Prover, certify_prime_powers, certify_verdict};
use scinde::{Context, Error, MPoly, Rationals, Result};

use crate::{Claim, Domain, Scalars, Value};

fn misfit() -> Error {
    Error::domain("this answer has no certificate")
}

fn polynomial<R: Scalars>(ring: &R, value: &Value) -> Result<MPoly<R>> {
    Ok(ring.lift(value)?.ok_or_else(misfit)?.into_owned())
}

fn prove<R: Scalars>(
    ring: &R,
    input: &Value,
    domain: &Domain,
    cx: &Context,
    prove: &dyn Fn(&Prover<R>) -> Result<Certificate>,
) -> Result<Certificate> {
    prove(&Prover { input: &polynomial(ring, input)?, generator: domain.style(false).generator, cx })
}

/// The proof of what a function answered about its first argument.
pub(crate) fn certify(input: &Value, answer: &Value, domain: &Domain, cx: &Context) -> Result<Certificate> {
    if let Some(error) = answer.stopped_by() {
        return Err(error.clone());
    }
    let claim = answer.as_answer().and_then(|answer| answer.claim()).ok_or_else(misfit)?;
    let unexpanded = |error: Error| error.reworded(format!("a certificate needs the product multiplied out: {error}"));
    let input = &*input.expanded(cx).map_err(unexpanded)?;
    let integer = || input.as_integer().ok_or_else(misfit);
    match claim {
        Claim::Primality(verdict) => certify_verdict(integer()?, verdict, cx),
        Claim::PrimeFactors(powers) => certify_prime_powers(integer()?, &powers, cx),
        Claim::FieldRoots(roots) => match domain {
            Domain::Finite(named) => prove(&named.field, input, domain, cx, &|prover| prover.field_roots(roots)),
            Domain::Rationals | Domain::Number(_) | Domain::Residues(_) | Domain::PAdic(_) => Err(misfit()),
        },
        Claim::Roots { roots, only_real } => match domain {
            Domain::Rationals => prove(&Rationals, input, domain, cx, &|prover| prover.roots(roots, only_real)),
            Domain::Finite(_) | Domain::Number(_) | Domain::Residues(_) | Domain::PAdic(_) => Err(misfit()),
        },
        claim => match domain {
            Domain::Rationals => prove(&Rationals, input, domain, cx, &|prover| about_factors(prover, &claim)),
            Domain::Finite(named) => prove(&named.field, input, domain, cx, &|prover| about_factors(prover, &claim)),
            Domain::Number(_) => Err(Error::domain("there are no certificates over a number field")),
            Domain::Residues(_) | Domain::PAdic(_) => Err(misfit()),
        },
    }
}

fn about_factors<R: Scalars>(prover: &Prover<R>, claim: &Claim) -> Result<Certificate> {
    let ring = prover.input.ring();
    match claim {
        Claim::Factors(factors) => {
            let factors = factors.iter().map(|(g, count)| Ok((polynomial(ring, g)?, *count)));
            prover.factorization(&factors.collect::<Result<Vec<_>>>()?)
        }
        Claim::Factor(g) => prover.reducible(&polynomial(ring, g)?),
        Claim::Irreducible => prover.irreducible(),
        Claim::Constant => prover.constant(),
        _ => Err(misfit()),
    }
}
