//! Decoding of errors and erasures in a code whose words vanish at a run of powers: the syndromes, Berlekamp and
//! Massey's locator, a search for its roots, and Forney's formula.
//!
//! For length `n` and `r` zeros, the syndromes and the search are one product of polynomials each, of length O(n), by
//! Bluestein's identity. The locator and the values of the errors take O(r^2) operations in the field.

use std::collections::HashMap;
use std::fmt::Debug;
use std::sync::Arc;

use super::powers::in_powers;
use crate::explain::{Value, element, indexed, list};
use crate::poly::dense;
use crate::poly::massey::Massey;
use crate::ring::{GaloisField, with_native_field};
use crate::{Context, Error, FieldElement, FiniteField, Integer, Poly, Result, Ring, step};

/// The field of the symbols within the field of the zeros.
#[derive(Debug)]
pub(super) struct Embedding {
    small: FiniteField,
    large: FiniteField,
    /// The images of the elements, and the reverse, unless each element is its own image.
    maps: Option<[HashMap<FieldElement, FieldElement>; 2]>,
}

impl Embedding {
    /// Into the extension of this degree. The generator goes to the least root of its polynomial.
    pub(super) fn new(small: &FiniteField, degree: usize, cx: &Context) -> Result<Self> {
        const MAX_ORDER: u32 = 1 << 16;
        if degree == 1 {
            return Ok(Self { small: small.clone(), large: small.clone(), maps: None });
        }
        let large = FiniteField::prime_power_with(small.characteristic(), small.degree().saturating_mul(degree), cx)?;
        if small.degree() == 1 {
            return Ok(Self { small: small.clone(), large, maps: None });
        }
        let Ok(order @ ..=MAX_ORDER) = u32::try_from(&small.order()) else {
            let message = format!("over an extension of more than {MAX_ORDER} elements, the length must divide q - 1");
            return Err(Error::limit(message));
        };
        let root =
            Poly::new(large.clone(), small.defining_polynomial().into_coefficients()).roots_with(cx)?.swap_remove(0).0;
        let (mut up, mut down) = (HashMap::new(), HashMap::new());
        for a in small.from_symbols(&Vec::from_iter(0..order))? {
            let coordinates: Vec<_> = small.coordinates(&a).into_iter().map(FieldElement).collect();
            let image = dense::evaluate(&large, &coordinates, &root);
            up.insert(a.clone(), image.clone());
            down.insert(image, a);
        }
        Ok(Self { small: small.clone(), large, maps: Some([up, down]) })
    }

    pub(super) fn large(&self) -> &FiniteField {
        &self.large
    }

    fn image<'a>(&'a self, a: &'a FieldElement) -> &'a FieldElement {
        self.maps.as_ref().map_or(a, |[up, _]| &up[a])
    }

    /// The elements that have these images, if all have one.
    pub(super) fn restrict(&self, images: Vec<FieldElement>) -> Option<Vec<FieldElement>> {
        let source = |a: FieldElement| match &self.maps {
            Some([_, down]) => down.get(&a).cloned(),
            None => Some(self.small.adopt(a.clone())).filter(|own| *own == a),
        };
        images.into_iter().map(source).collect()
    }
}

/// The words vanish at `root^first` and the next powers, `count` in all. No two positions have the same power of it.
#[derive(Debug)]
pub(super) struct Zeros {
    pub embedding: Embedding,
    pub root: FieldElement,
    pub first: usize,
    pub count: usize,
}

pub(super) trait Decoder: Debug + Send + Sync {
    /// Makes a codeword of a word with `e` errors beside `f` distinct erasures, where `2 e + f` is at most the number of
    /// zeros. It says whether it did, and otherwise changes nothing. A short word is one of a shortened code.
    fn correct(&self, word: &mut [FieldElement], erased: &[usize], cx: &Context) -> Result<bool>;
}

impl Zeros {
    fn explain_field(&self, cx: &Context) {
        let field = &self.embedding.large;
        if field.degree() == 1 {
            step!(cx, "bch.prime", p = field.order(), root = element(field, &self.root));
        } else if cx.is_observed() {
            let [root, generator] = [&self.root, &field.generator()].map(|a| element(field, a));
            let modulus = field.defining_polynomial();
            step!(cx, "bch.field", q = field.order(), p = field.characteristic(), modulus, root, generator);
        }
    }

    pub(super) fn decoder(self, length: usize, cx: &Context) -> Result<Arc<dyn Decoder>> {
        cx.limits()
            .check_expansion_bytes(6 * length as u128 * (8 + self.embedding.large.order().bits() as u128 / 8))?;
        let large = self.embedding.large.clone();
        with_native_field!(large, |field| Ok(Arc::new(Tables::new(field, self, length, cx)?)))
    }
}

/// With `T(i) = i (i - 1) / 2`, the identity `i j = T(i + j) - T(i) - T(j)` makes the values of a polynomial at the
/// powers of the root `a` one product of polynomials (Bluestein).
#[derive(Debug)]
struct Tables<F: Ring> {
    field: F,
    zeros: Zeros,
    /// `a^T(i)`.
    chirp: Vec<F::Elem>,
    /// `a^-T(i)`.
    inverse_chirp: Vec<F::Elem>,
    /// `a^(first i - T(i))`.
    twisted_chirp: Vec<F::Elem>,
}

impl<F: GaloisField> Tables<F> {
    fn new(field: &F, zeros: Zeros, length: usize, cx: &Context) -> Result<Self> {
        let root = field.decode(&zeros.root);
        let inverse = field.inverse(&root).expect("a root of unity is not 0");
        let chirp = |mut step: F::Elem, ratio: &F::Elem, len: usize| {
            let mut terms = vec![field.one()];
            for i in 1..len {
                cx.check()?;
                terms.push(field.mul(&terms[i - 1], &step));
                step = field.mul(&step, ratio);
            }
            Ok(terms)
        };
        Ok(Self {
            chirp: chirp(field.one(), &root, length + zeros.count + 1)?,
            inverse_chirp: chirp(field.one(), &inverse, length + 1)?,
            twisted_chirp: chirp(field.pow(&root, &zeros.first.into()), &inverse, length)?,
            field: field.clone(),
            zeros,
        })
    }

    /// `a^T(j) f(c a^j)` for each `j` below the count, where `scales[i] = c^i a^-T(i)` and `f` starts at its top.
    fn scaled_values(&self, f: &[F::Elem], scales: &[F::Elem], count: usize) -> Vec<F::Elem> {
        let scaled: Vec<_> = f.iter().zip(scales[..f.len()].iter().rev()).map(|(a, b)| self.field.mul(a, b)).collect();
        let window = f.len() - 1..f.len() - 1 + count;
        self.field.convolution(&scaled, &self.chirp[..window.end], window)
    }

    fn shown(&self, f: &[F::Elem]) -> Value {
        in_powers(&self.field, &self.field.decode(&self.zeros.root), f)
    }

    fn shown_element(&self, a: &F::Elem) -> Value {
        self.shown(std::slice::from_ref(a))
    }

    /// `a^i` and its inverse.
    fn power(&self, i: usize) -> [F::Elem; 2] {
        [(i + 1, i), (i, i + 1)].map(|(up, down)| self.field.mul(&self.chirp[up], &self.inverse_chirp[down]))
    }

    /// The shortest recurrence of the syndromes that has the erasures among its roots, as `prod (1 - X x)` over the
    /// powers `X` of the faulty positions. Its top coefficients may be 0.
    fn locator(&self, syndromes: &[F::Elem], erased: &[usize], cx: &Context) -> Result<Vec<F::Elem>> {
        let (field, count, one) = (&self.field, syndromes.len(), self.field.one());
        let factors: Vec<_> = erased.iter().map(|&i| [one.clone(), field.neg(&self.power(i)[0])]).collect();
        let reversed = Vec::from_iter(syndromes.iter().rev().cloned());
        let mut state = Massey::new(field, dense::product(field, &factors));
        for step in erased.len()..count {
            cx.check()?;
            let discrepancy = state.discrepancy(field, &reversed[count - 1 - step..]);
            let j = step + self.zeros.first;
            let locator = &state.connection;
            step!(cx, "bch.locator", j, locator = self.shown(locator), discrepancy = self.shown_element(&discrepancy));
            state.correct(field, discrepancy);
        }
        Ok(state.connection)
    }
}

impl<F: GaloisField> Decoder for Tables<F> {
    fn correct(&self, word: &mut [FieldElement], erased: &[usize], cx: &Context) -> Result<bool> {
        let (field, Zeros { embedding, count, .. }, last) = (&self.field, &self.zeros, word.len() - 1);
        if erased.len() > *count {
            return Ok(false);
        } else if *count == 0 {
            step!(cx, "decode.clean");
            return Ok(true);
        }
        let received: Vec<_> = word.iter().map(|a| field.decode(embedding.image(a))).collect();
        let mut syndromes = self.scaled_values(&received, &self.twisted_chirp, *count);
        let first = self.zeros.first;
        self.zeros.explain_field(cx);
        let polynomial = || self.shown(&Vec::from_iter(received.iter().rev().cloned()));
        step!(cx, "bch.start", first, last = first + count - 1, word = polynomial());
        if syndromes.iter().all(|a| field.is_zero(a)) {
            step!(cx, "decode.clean");
            return Ok(true);
        }
        syndromes.iter_mut().zip(&self.inverse_chirp).for_each(|(a, scale)| *a = field.mul(a, scale));
        let names = || list((first..first + count).map(|j| indexed('S', j)));
        step!(cx, "bch.syndromes", names = names(), values = list(syndromes.iter().map(|a| self.shown_element(a))));
        if !erased.is_empty() {
            step!(cx, "bch.erased", positions = list(erased));
        }
        let locator = self.locator(&syndromes, &Vec::from_iter(erased.iter().map(|position| last - position)), cx)?;
        let faults = locator.len() - 1;
        step!(cx, "bch.found", locator = self.shown(&locator), faults);
        if 2 * faults > count + erased.len() {
            step!(cx, "bch.beyond");
            return Ok(false);
        }
        // A recurrence with as many distinct roots as its length makes the syndromes those of errors at these roots.
        let values = self.scaled_values(&locator, &self.inverse_chirp, word.len());
        let roots: Vec<usize> = (0..word.len()).filter(|&i| field.is_zero(&values[i])).collect();
        if roots.len() != faults {
            step!(cx, "bch.beyond");
            return Ok(false);
        }
        let (evaluator, slope) =
            (field.convolution(&syndromes[..faults], &locator, 0..faults), dense::derivative(field, &locator));
        step!(cx, "bch.forney", evaluator = self.shown(&evaluator), exponent = Integer::ONE - Integer::from(first));
        let mut corrected = Vec::with_capacity(faults);
        for &i in &roots {
            cx.check()?;
            // The error is -X^(1 - first) evaluator(1 / X) / locator'(1 / X).
            let ([power, inverse], twist) = (self.power(i), field.mul(&self.twisted_chirp[i], &self.chirp[i]));
            let powers: Vec<_> =
                std::iter::successors(Some(field.one()), |x| Some(field.mul(x, &inverse))).take(faults).collect();
            let [above, below] = [&evaluator, &slope].map(|f| field.dot(f, &powers[..f.len()]));
            let reciprocal = field.inverse(&field.mul(&below, &twist)).expect("the roots are simple");
            let change = field.mul(&field.mul(&above, &power), &reciprocal);
            let error = || self.shown_element(&field.neg(&change));
            step!(cx, "bch.error", i, position = last - i, locator = self.shown_element(&power), error = error());
            corrected.push(field.encode(&field.add(&received[last - i], &change)));
        }
        // A word over the small field that vanishes at the zeros vanishes at their conjugates too.
        let Some(corrected) = embedding.restrict(corrected) else { return Ok(false) };
        roots.iter().zip(corrected).for_each(|(i, symbol)| word[last - i] = symbol);
        Ok(true)
    }
}
