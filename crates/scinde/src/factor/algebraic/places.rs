//! Prime ideals of degree one, and the choice of one at which a polynomial has few factors.
//!
//! A simple root modulo `p` of each relation in turn maps the scaled basis to `F_p`, and lifts to `Z_p`, whether or not
//! `p` divides the index elsewhere. In degree `n`, one prime in `n` or more has such roots (Chebotarev), and most others
//! fail at a low level of the tower. The degrees of the factors at a few places may prove irreducibility (Musser).

use crate::explain::list;
use crate::factor::rational::image::{Image, PossibleDegrees, roots_modulo, squarefree_image};
use crate::integer::word_primes_from;
use crate::number_field::Element;
use crate::poly::dense::{derivative, evaluate};
use crate::ring::{IntegersMod, WordField};
use crate::{Context, Integer, Integers, NumberField, Poly, Result, Ring, cutoff, effort, step};

/// The relations of the tower, from the lowest: monic, with integer coordinates in the field below.
pub(super) type Relations = [Vec<Vec<Integer>>];

/// A prime ideal of degree one.
pub(super) struct Place {
    pub field: WordField,
    /// The image of each scaled generator.
    roots: Vec<u64>,
}

/// Each image of the basis below, times each power of the root below this step.
fn extended_basis<R: Ring>(ring: &R, mut basis: Vec<R::Elem>, root: &R::Elem, step: usize) -> Vec<R::Elem> {
    for index in 0..basis.len() * (step - 1) {
        basis.push(ring.mul(&basis[index], root));
    }
    basis
}

fn word_image(field: &WordField, basis: &[u64], coordinates: &[Integer]) -> u64 {
    let residues = field.image(coordinates);
    field.dot(&residues, &basis[..residues.len()])
}

/// The image of integer coordinates, given that of the basis.
pub(super) fn lifted_image(ring: &IntegersMod, basis: &[Integer], coordinates: &[Integer]) -> Integer {
    ring.element(Integers.dot(coordinates, &basis[..coordinates.len()]))
}

/// The least simple root of a monic polynomial.
fn simple_root(field: &WordField, f: &[u64], cx: &Context) -> Result<Option<u64>> {
    let p = field.modulus().value();
    let is_simple = |root: &u64| evaluate(field, &derivative(field, f), root) != 0;
    if p.saturating_mul(f.len() as u64) <= effort::ROOT_SEARCH_PRODUCTS {
        return Ok((0..p).filter(|root| evaluate(field, f, root) == 0).find(is_simple));
    }
    if let [c, b, _] = f
        && field.modulus().pow(field.sub(&field.mul(b, b), &field.mul(c, &4)), p / 2) != 1
    {
        return Ok(None);
    }
    Ok(roots_modulo(field, f, cx)?.into_iter().filter(is_simple).min())
}

impl Place {
    /// A place above `p`, with the images of the basis there, if the least roots lead to one.
    fn above(p: u64, relations: &Relations, cx: &Context) -> Result<Option<(Self, Vec<u64>)>> {
        let field = WordField::new(p);
        let mut basis = vec![1];
        let mut roots = Vec::new();
        for relation in relations {
            let image = Vec::from_iter(relation.iter().map(|c| word_image(&field, &basis, c)));
            let Some(root) = simple_root(&field, &image, cx)? else { return Ok(None) };
            basis = extended_basis(&field, basis, &root, relation.len() - 1);
            roots.push(root);
        }
        Ok(Some((Self { field, roots }, basis)))
    }

    /// The images of the basis modulo `p^exponent`, which is the modulus of the ring.
    pub fn lifted(
        &self,
        relations: &Relations,
        ring: &IntegersMod,
        exponent: usize,
        cx: &Context,
    ) -> Result<Vec<Integer>> {
        let mut basis = vec![Integer::ONE];
        for (relation, &root) in relations.iter().zip(&self.roots) {
            let image = Poly::new(Integers, relation.iter().map(|c| lifted_image(ring, &basis, c)));
            let root = image.lift_root(&root.into(), &self.field.characteristic(), exponent, cx)?;
            basis = extended_basis(ring, basis, &root, relation.len() - 1);
        }
        Ok(basis)
    }
}

pub(super) enum Survey {
    /// The primes whose places prove it, each with the degrees of the factors there.
    Irreducible(Vec<(u64, Vec<usize>)>),
    /// The place with the fewest factors. It keeps both ends of the polynomial, and keeps it square-free.
    Best(Box<Place>, Box<Image>),
}

/// For a square-free `f` with integer coordinates and a constant term, the degree of each of whose factors is a multiple
/// of `granularity`. Unless it is patient, the search ends once it has cost a share of the lattices that it may save.
pub(super) fn survey(
    numbers: &NumberField,
    f: &[Element],
    granularity: usize,
    is_patient: bool,
    cx: &Context,
) -> Result<Survey> {
    let (degree, relations) = (f.len() - 1, numbers.relations());
    let bits = f.iter().flat_map(Element::numerators).map(Integer::bits).max().unwrap_or(0);
    let root_cost = relations.first().map_or(0.0, |relation| cutoff::distinct_degree_cost(relation.len(), 0) / 4.0);
    let mut possible = PossibleDegrees::new(degree, granularity);
    let mut patterns = Vec::new();
    let mut best: Option<(Place, Image)> = None;
    let mut start = cutoff::first_prime(degree);
    let mut spent = 0.0;
    let (mut failures, mut idle) = (0, 0);
    step!(cx, "belabas.places");
    loop {
        cx.check()?;
        let p = word_primes_from(start).next().expect("no number in memory is divisible by all the primes of a word");
        start = p + 1;
        spent += root_cost;
        let Some((place, basis)) = Place::above(p, &relations, cx)? else { continue };
        let image = Vec::from_iter(f.iter().map(|c| word_image(&place.field, &basis, c.numerators()).into()));
        let Some(image) = squarefree_image(&place.field, &image, cx)? else {
            // Small primes fail in runs where there are many factors.
            start += if p >> 40 == 0 { p * failures.min(4) / 8 } else { 0 };
            failures += 1;
            continue;
        };
        let image = Image::new(place.field, &image, cx)?;
        let count = image.degrees().count();
        step!(cx, "primes.pattern", p, count, degrees = list(image.degrees()));
        (failures, idle) = (0, idle + 1);
        if possible.restrict(&image) {
            patterns.retain(|_| count > 1);
            patterns.push((p, image.degrees().collect()));
            idle = 0;
        }
        if possible.is_empty() {
            step!(cx, "primes.irreducible");
            return Ok(Survey::Irreducible(patterns));
        }
        spent += cutoff::distinct_degree_cost(degree, image.degrees().max().unwrap_or(0).min(degree / 3));
        let (place, image) = best.filter(|(_, best)| best.degrees().count() <= count).unwrap_or((place, image));
        let saved = cutoff::recombination_cost(degree, image.degrees().count()) + cutoff::ideal_cost(basis.len(), bits);
        if idle >= effort::idle_places(basis.len()) || !is_patient && spent > cutoff::prime_search_share() * saved {
            return Ok(Survey::Best(Box::new(place), Box::new(image)));
        }
        best = Some((place, image));
    }
}
