//! Division, gcds and resultants of polynomials over a number field.

use super::NumberField;
use crate::poly::Divisibility;

impl Divisibility for NumberField {}
