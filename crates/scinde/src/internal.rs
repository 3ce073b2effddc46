//! What the calculator and the front ends use beyond the public interface. They pin this crate's exact version, and
//! any release may change all of it.

pub use crate::codes::code_bytes;
pub use crate::error::{Cause, Limit};
pub use crate::fraction::{factor_powers, in_variable};
pub use crate::matrix::{check_row_length, check_square};
pub use crate::primes::try_curves;
pub use crate::roots::{bound_texts, drawing, gaussian_real_roots, hurwitz_determinants, sturm_sequence};
pub use crate::{phrase, step};

macro_rules! folders {
    ($($folder:ident),*) => {$(
        pub mod $folder {
            pub use crate::$folder::*;
        }
    )*};
}

folders!(algebraic, certificate, explain, mpoly, notation, parameters, textbook);
