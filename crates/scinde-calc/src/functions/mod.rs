//! The functions, a file for each area. They convert arguments and call the library, which has the mathematics.

mod factoring;
mod polynomials;

use crate::Area;

pub(crate) static AREAS: &[Area] = &[factoring::AREA, polynomials::AREA];
