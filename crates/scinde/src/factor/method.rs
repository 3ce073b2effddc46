//! The classical algorithms, by name.

use std::fmt;

use crate::method::{list, methods};
use crate::{Error, ErrorKind};

methods! {
    /// An algorithm for [`Poly::factor_by`](crate::Poly::factor_by).
    FactorMethod {
        /// Over a finite field: the kernel of Berlekamp's matrix.
        Berlekamp = "berlekamp",
        /// Over a finite field: distinct degrees by powering, then random splitting.
        CantorZassenhaus = "cantor-zassenhaus",
        /// Over a finite field: the traces of the powers of x.
        McEliece = "mceliece",
        /// Over a finite field: distinct degrees by baby and giant steps. This is the default.
        KaltofenShoup = "kaltofen-shoup",
        /// Over Z and Q: interpolation through the divisors of a few values.
        Kronecker = "kronecker",
        /// Over Z and Q: the factors modulo one prime above the coefficient bound.
        BigPrime = "big-prime",
        /// Over Z and Q: Hensel lifting and a search through subsets.
        Zassenhaus = "zassenhaus",
        /// Over Z and Q: Lenstra, Lenstra and Lovász's lattice of multiples of one lifted factor.
        Lll = "lll",
        /// Over Z and Q: Hensel lifting and van Hoeij's knapsack lattice.
        VanHoeij = "van-hoeij",
        /// Over Z and Q, in several variables: Hensel lifting with the leading coefficients predetermined.
        Wang = "wang",
    }
}

methods! {
    /// An algorithm for [`Poly::squarefree_by`](crate::Poly::squarefree_by). Each works over every ring.
    SquarefreeMethod {
        /// One large gcd, then gcds of square-free size with a weighted derivative. This is the default.
        Yun = "yun",
        /// One large gcd, then gcds of it with the square-free part.
        Musser = "musser",
        /// The chain of gcds of each polynomial with its derivative.
        TobeyHorowitz = "tobey-horowitz",
    }
}

impl FactorMethod {
    /// Whether the method is for finite fields, rather than for Z and Q.
    pub(crate) fn is_for_finite_fields(self) -> bool {
        matches!(self, Self::Berlekamp | Self::CantorZassenhaus | Self::McEliece | Self::KaltofenShoup)
    }

    /// The error for this method over the other kind of ring.
    pub(crate) fn misfit(self) -> Error {
        let ring = if self.is_for_finite_fields() { "Z or Q" } else { "a finite field" };
        let fitting = Self::ALL.iter().filter(|other| other.is_for_finite_fields() != self.is_for_finite_fields());
        Error::domain(format!("the method {self} does not work over {ring}; choose from {}", list(fitting)))
    }

    /// The error for an input on which this method would not finish.
    pub(crate) fn hopeless(self, reason: impl fmt::Display) -> Error {
        Error::new(ErrorKind::Limit, format!("the method {self} would take too long: {reason}; use the default method"))
    }
}
