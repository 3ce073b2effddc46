//! One step in a tower of residue fields: `K[y] / (g)`, as a finite field with a single generator over its prime field.
//!
//! Where `K` is not prime, the powers of a random element are tried as a basis. For degree `d` over the prime field
//! that takes O(d^3) operations, and each change of basis O(d^2).

use crate::poly::dense::{padded, trimmed};
use crate::ring::{Definition, GaloisField, with_native_field};
use crate::{Context, ErrorKind, FieldElement, FiniteField, Matrix, Poly, Result, Ring};

pub(super) struct Storey {
    base: FiniteField,
    pub field: FiniteField,
    /// The dimension over the base.
    pub degree: usize,
    /// The class of `y`.
    pub root: FieldElement,
    bases: Option<Bases>,
}

/// Changes of basis over the prime field, for coordinates in a row.
struct Bases {
    to_tower: Matrix<FiniteField>,
    from_tower: Matrix<FiniteField>,
}

fn flattened(field: &FiniteField, elements: &[FieldElement]) -> Vec<FieldElement> {
    elements.iter().flat_map(|c| field.coordinates(c)).map(FieldElement).collect()
}

fn times(row: &[FieldElement], matrix: &Matrix<FiniteField>) -> Vec<FieldElement> {
    let field = matrix.ring();
    let mut product = vec![field.zero(); matrix.column_count()];
    field.add_matrix_product(&mut product, row, &matrix.entries()[..row.len() * row.len()], row.len());
    product
}

fn element(field: &FiniteField, coordinates: &[FieldElement]) -> FieldElement {
    field.from_coordinates(coordinates.iter().map(|c| c.0.clone()))
}

impl Storey {
    /// For a monic irreducible polynomial.
    pub fn new(base: &FiniteField, modulus: &[FieldElement], cx: &Context) -> Result<Self> {
        let degree = modulus.len() - 1;
        let storey = |field, root, bases| Self { base: base.clone(), field, degree, root, bases };
        if degree == 1 {
            return Ok(storey(base.clone(), base.neg(&modulus[0]), None));
        }
        let prime_field = base.prime_field();
        if base.degree() == 1 {
            let field = Definition { prime_field, modulus: modulus.to_vec() }.into_field();
            return Ok(storey(field.clone(), field.generator(), None));
        }
        let dimension = degree * base.degree();
        cx.limits().check_working_bytes(4 * (dimension as u128).pow(2) * size_of::<FieldElement>() as u128)?;
        let modulus = Poly::from_elements(base.clone(), modulus.to_vec());
        let rng = &mut cx.rng();
        loop {
            let random = |_| with_native_field!(base, |native| native.encode(&native.random(rng)));
            let candidate = modulus.sibling((0..degree).map(random).collect());
            let mut power = modulus.sibling(vec![base.one()]);
            let mut rows = Vec::with_capacity(dimension);
            for _ in 0..dimension {
                rows.push(flattened(base, &padded(base, power.coefficients(), degree)));
                power = power.checked_mul(&candidate)?.div_rem(&modulus, cx)?.1;
            }
            let to_tower = Matrix::from_rows(prime_field.clone(), dimension, rows.iter().map(Vec::as_slice));
            let from_tower = match to_tower.inverse(cx) {
                Err(error) if error.kind() == ErrorKind::Domain => continue,
                inverse => inverse?,
            };
            let relation = times(&flattened(base, &padded(base, power.coefficients(), degree)), &from_tower);
            let minimal = relation.iter().map(|c| prime_field.neg(c)).chain([prime_field.one()]).collect();
            let field = Definition { prime_field, modulus: minimal }.into_field();
            let root = element(&field, from_tower.row(base.degree()));
            return Ok(storey(field, root, Some(Bases { to_tower, from_tower })));
        }
    }

    /// `sum c[t] y^t`, for as many coefficients as the degree.
    pub fn join(&self, mut coefficients: Vec<FieldElement>) -> FieldElement {
        match &self.bases {
            Some(bases) => element(&self.field, &times(&flattened(&self.base, &coefficients), &bases.from_tower)),
            None if self.degree == 1 => coefficients.swap_remove(0),
            None => element(&self.field, &coefficients),
        }
    }

    /// The inverse of [`Storey::join`], trimmed.
    pub fn split(&self, a: FieldElement) -> Vec<FieldElement> {
        let coordinates = || flattened(&self.field, std::slice::from_ref(&a));
        let coefficients = match &self.bases {
            Some(bases) => {
                let tower = times(&coordinates(), &bases.to_tower);
                tower.chunks(self.base.degree()).map(|c| element(&self.base, c)).collect()
            }
            None if self.degree == 1 => vec![a],
            None => coordinates(),
        };
        trimmed(&self.base, coefficients)
    }
}
