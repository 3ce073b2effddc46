//! Factors over the algebraic closure.

use scinde::{Error, Result};

use crate::{Call, Value};

pub(super) fn factor(_: &Call) -> Result<Value> {
    Err(Error::domain("absolute factoring is not available"))
}

pub(super) fn irreducible(call: &Call) -> Result<Value> {
    factor(call)
}
