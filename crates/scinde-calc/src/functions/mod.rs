//! The functions, a file for each area. They convert arguments and call the library, which has the mathematics.

mod absolute;
mod algebraic;
mod arithmetic;
mod codes;
mod constructions;
mod curves;
mod embedded;
mod factoring;
mod finite_fields;
mod fractions;
mod integers;
mod lattices;
mod matrices;
mod p_adic;
mod parameters;
mod polynomials;
mod products;
mod residues;
pub(crate) mod roots;

use scinde::{Context, Error, ErrorKind, Integer, Result};

use crate::{Area, Function, Scalars, Value};

pub(crate) static AREAS: &[Area] = &[
    factoring::AREA,
    polynomials::AREA,
    arithmetic::AREA,
    constructions::AREA,
    finite_fields::AREA,
    algebraic::AREA,
    roots::AREA,
    curves::AREA,
    fractions::AREA,
    matrices::AREA,
    lattices::AREA,
    integers::AREA,
    codes::AREA,
];

/// Every function, area by area.
pub fn functions() -> impl Iterator<Item = &'static Function> {
    AREAS.iter().flat_map(|area| area.functions)
}

/// A bit for each length of a name, by its last byte. Most variables are told from every function by this alone.
static NAME_LENGTHS: [u64; 256] = {
    let mut lengths = [0; 256];
    let mut areas = AREAS;
    while let [area, later_areas @ ..] = areas {
        let mut functions = area.functions;
        while let [function, later @ ..] = functions {
            let name = function.name().as_bytes();
            lengths[name[name.len() - 1] as usize] |= 1 << name.len();
            functions = later;
        }
        areas = later_areas;
    }
    lengths
};

pub(crate) fn lookup(name: &str) -> Option<&'static Function> {
    let may_be_known = NAME_LENGTHS[usize::from(name.bytes().last()?)] >> name.len().min(63) & 1 == 1;
    may_be_known.then(|| functions().find(|function| function.name() == name))?
}

/// The function of this name. If there is none, the error suggests the nearest.
pub fn find(name: &str) -> Result<&'static Function> {
    lookup(name).ok_or_else(|| {
        let typed: String = name.chars().take(40).flat_map(char::to_lowercase).collect();
        let distance = |known: &str| match strsim::osa_distance(&typed, known) {
            edits if 3 * edits <= known.len().max(typed.len()) => Some(edits),
            edits => (typed.len() >= 4 && known.starts_with(&typed) || typed.starts_with(known)).then_some(edits),
        };
        let nearest = functions().filter_map(|function| Some((distance(function.name())?, function.name()))).min();
        let advice = nearest.map_or(String::new(), |(_, known)| format!("; did you mean `{known}`?"));
        Error::new(ErrorKind::Syntax, format!("unknown function `{name}`{advice}"))
    })
}

type Binary<T, Output = T> = fn(&T, &T, &Context) -> Result<Output>;

fn elements<R: Scalars>(ring: &R, list: Vec<R::Elem>) -> Value {
    list.into_iter().map(|a| Value::element(ring, a)).collect()
}

/// The elements as integers, if they are in Q and none is a fraction.
fn integers<R: Scalars>(ring: &R, elements: &[R::Elem]) -> Option<Vec<Integer>> {
    let mut integers = Vec::with_capacity(elements.len());
    for c in elements {
        integers.push(ring.to_number(c).filter(|c| c.is_integer())?.numerator().clone());
    }
    Some(integers)
}
