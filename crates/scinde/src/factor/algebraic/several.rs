//! Several variables over a number field.

use crate::context::Rng;
use crate::factor::multivariate::{Decomposable, Frame, Split, Splittable};
use crate::{Context, MPoly, NumberField, Result, refuse};

impl Decomposable for NumberField {}

impl Splittable for NumberField {
    fn irreducibles(_: MPoly<Self>, _: &Context) -> Result<Vec<(MPoly<Self>, usize)>> {
        refuse!("factoring over a number field takes one variable")
    }

    fn split(_: &MPoly<Self>, _: &Frame, _: usize, _: &mut Rng, _: &Context) -> Result<Split<Self>> {
        refuse!("factoring over a number field takes one variable")
    }
}
