//! The search for evidence, after the answer is known. Whatever it finds goes through the checker.

mod answers;
mod lattice;
mod multivariate;
mod primes;
mod rational;
mod roots;

pub use primes::{certify_prime_powers, certify_verdict};
use rand::RngExt;

use super::Certificate;
use super::check::polynomials::Checkable;
use super::check::verify;
use super::format::{Claim, Document, Extension, Factor, FieldDefinition, FieldRoot, Number, Proof, VERSION};
use crate::context::Rng;
use crate::factor::FactorialDomain;
use crate::notation::Written;
use crate::poly::Coefficients;
use crate::poly::integral::primitive_part;
use crate::ring::{GaloisField, with_native_field};
use crate::{Context, Error, FieldElement, FiniteField, Integer, MPoly, NumberField, Rational, Rationals, Result};

impl Certificate {
    /// `primes` are those that the claim relies on, beside the field's characteristic.
    fn new(
        input: String,
        field: Option<FieldDefinition>,
        claim: Claim,
        primes: &[Integer],
        cx: &Context,
    ) -> Result<Self> {
        let primes = primes::table(primes.iter().chain(field.as_ref().map(|field| &field.characteristic.0)), cx)?;
        let json = Document { version: VERSION, input, field, claim, primes }.to_json();
        cx.report("checking the certificate", 0, 0)?;
        Ok(Self { verdict: verify(json.as_bytes(), cx)?, json })
    }
}

/// A field in which irreducibility can be proven.
pub trait Provable: Checkable + FactorialDomain {
    /// How the file names it.
    fn definition_in(&self, generator: &str) -> Result<Option<FieldDefinition>>;

    /// For an irreducible polynomial of degree 2 or more.
    fn proof(&self, f: &[Self::Elem], cx: &Context) -> Result<Proof>;

    /// A random element, which is small in the early attempts.
    fn sample(&self, attempt: usize, rng: &mut Rng) -> Self::Elem;
}

impl Provable for Rationals {
    fn definition_in(&self, _: &str) -> Result<Option<FieldDefinition>> {
        Ok(None)
    }

    fn proof(&self, f: &[Rational], cx: &Context) -> Result<Proof> {
        rational::prove(&primitive_part(Self::clear_denominators(f).0), cx)
    }

    fn sample(&self, attempt: usize, rng: &mut Rng) -> Rational {
        let reach = 2 + (attempt * attempt) as i64;
        rng.random_range(-reach..=reach).into()
    }
}

impl Provable for FiniteField {
    fn definition_in(&self, generator: &str) -> Result<Option<FieldDefinition>> {
        let modulus = || text(&MPoly::from_poly(self.defining_polynomial(), generator), generator);
        let extension = (self.degree() > 1).then(|| Extension { generator: generator.to_owned(), modulus: modulus() });
        Ok(Some(FieldDefinition { characteristic: Number(crate::Ring::characteristic(self)), extension }))
    }

    fn proof(&self, _: &[FieldElement], _: &Context) -> Result<Proof> {
        Ok(Proof::Rabin)
    }

    fn sample(&self, _: usize, rng: &mut Rng) -> FieldElement {
        with_native_field!(self, |field| field.encode(&field.random(rng)))
    }
}

fn unprovable() -> Error {
    Error::domain("there are no certificates over a number field")
}

impl Provable for NumberField {
    fn definition_in(&self, _: &str) -> Result<Option<FieldDefinition>> {
        Err(unprovable())
    }

    fn proof(&self, _: &[Self::Elem], _: &Context) -> Result<Proof> {
        Err(unprovable())
    }

    fn sample(&self, attempt: usize, rng: &mut Rng) -> Self::Elem {
        Rationals.sample(attempt, rng).into()
    }
}

/// The polynomial in the certificate's notation, in which a generator is written like a variable.
fn text<R: Coefficients>(f: &MPoly<R>, generator: &str) -> String {
    let mut text = String::new();
    for (c, powers) in f.terms() {
        let powers: Vec<(&str, u64)> = powers.collect();
        let coordinates = match f.ring().written(c) {
            Written::Integer(c) => vec![c.clone().into()],
            Written::Fraction(c) => vec![c.clone()],
            Written::Coordinates(all) => all,
            Written::Formula(_) => Vec::new(),
        };
        for (index, c) in coordinates.iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
            let powers = [(generator, index as u64)].into_iter().chain(powers.iter().copied()).filter(|&(_, e)| e > 0);
            let mut pieces: Vec<_> =
                powers.map(|(x, e)| if e == 1 { x.to_owned() } else { format!("{x}^{e}") }).collect();
            let number = c.to_string();
            let size = number.trim_start_matches('-');
            if size != "1" || pieces.is_empty() {
                pieces.insert(0, size.to_owned());
            }
            text += [[" + ", " - "], ["", "-"]][usize::from(text.is_empty())][usize::from(size != number)];
            text += &pieces.join("*");
        }
    }
    if text.is_empty() { "0".to_owned() } else { text }
}

/// Certifies answers about one polynomial. Each method fails if the answer is wrong, or the context stops the work.
pub struct Prover<'a, R: Provable> {
    /// The problem.
    pub input: &'a MPoly<R>,
    /// The name of the generator, if the field is an extension.
    pub generator: &'a str,
    /// The context of the search and of the check.
    pub cx: &'a Context,
}

impl<R: Provable> Prover<'_, R> {
    fn certify(&self, claim: Claim) -> Result<Certificate> {
        let field = self.input.ring().definition_in(self.generator)?;
        Certificate::new(text(self.input, self.generator), field, claim, &[], self.cx)
    }

    fn element(&self, c: &R::Elem) -> String {
        text(&MPoly::constant(self.input.ring(), &Default::default(), c.clone()), self.generator)
    }

    fn proof(&self, f: &MPoly<R>) -> Result<Proof> {
        self.cx.report("looking for a proof of irreducibility", 0, 0)?;
        match f.occurring_variables().len() {
            _ if f.total_degree() == Some(1) => Ok(Proof::Linear),
            1 => f.ring().proof(f.to_poly(self.cx)?.coefficients(), self.cx),
            _ => self.multivariate_proof(f),
        }
    }

    /// The input is a constant times these powers of distinct irreducible polynomials.
    pub fn factorization(&self, factors: &[(MPoly<R>, usize)]) -> Result<Certificate> {
        let (ring, lead) = (self.input.ring(), |f: &MPoly<R>| f.coefficients().first().cloned());
        let leads = factors.iter().filter_map(|(g, count)| Some(ring.pow(&lead(g)?, &(*count).into())));
        let divisor = leads.fold(ring.one(), |product, c| ring.mul(&product, &c));
        let unit = lead(self.input).and_then(|c| ring.quotient(&c, &divisor)).unwrap_or_else(|| ring.zero());
        let factor = |(g, count): &(MPoly<R>, usize)| {
            Ok(Factor { factor: text(g, self.generator), multiplicity: *count as u64, proof: self.proof(g)? })
        };
        let factors = factors.iter().map(factor).collect::<Result<_>>()?;
        self.certify(Claim::Factorization { unit: self.element(&unit), factors })
    }

    /// The input is irreducible.
    pub fn irreducible(&self) -> Result<Certificate> {
        self.certify(Claim::Irreducible(self.proof(self.input)?))
    }

    /// The input has this proper factor.
    pub fn reducible(&self, factor: &MPoly<R>) -> Result<Certificate> {
        let cofactor = self.input.exact_quotient(factor, self.cx)?;
        let cofactor = cofactor.ok_or_else(|| Error::domain("the factor does not divide the input"))?;
        let [factor, cofactor] = [factor, &cofactor].map(|g| text(g, self.generator));
        self.certify(Claim::Reducible { factor, cofactor })
    }

    /// The input is a constant.
    pub fn constant(&self) -> Result<Certificate> {
        self.certify(Claim::Constant)
    }
}

impl Prover<'_, FiniteField> {
    /// These are all the roots in the field.
    pub fn field_roots(&self, roots: &[(FieldElement, usize)]) -> Result<Certificate> {
        let roots =
            roots.iter().map(|(root, count)| FieldRoot { value: self.element(root), multiplicity: *count as u64 });
        self.certify(Claim::FieldRoots(roots.collect()))
    }
}
