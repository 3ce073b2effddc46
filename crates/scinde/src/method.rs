//! The algorithms that can be asked for by name.

use std::fmt;

use crate::{Error, ErrorKind, Result};

macro_rules! methods {
    ($(#[$meta:meta])* $type:ident { $($(#[$doc:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $type {
            $($(#[$doc])* $variant,)*
        }

        impl $type {
            /// Every method.
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self {
                    $(Self::$variant => $name,)*
                })
            }
        }

        /// Reads the name that `Display` writes.
        impl std::str::FromStr for $type {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self> {
                Self::ALL.iter().copied().find(|method| method.to_string().eq_ignore_ascii_case(text)).ok_or_else(|| {
                    let names = list(Self::ALL.iter());
                    Error::new(ErrorKind::Syntax, format!("there is no method `{text}`; choose from {names}"))
                })
            }
        }
    };
}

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
        /// Over Z and Q: Hensel lifting and van Hoeij's knapsack lattice. Over a number field: Belabas's form of it.
        VanHoeij = "van-hoeij",
        /// Over Z and Q, in several variables: Hensel lifting with the leading coefficients predetermined.
        Wang = "wang",
        /// Over a number field: the factors over Q of a square-free norm, and a gcd with each.
        Trager = "trager",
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

methods! {
    /// An algorithm for [`Poly::real_roots_by`](crate::Poly::real_roots_by). Each gives the same roots.
    ///
    /// ```
    /// use scinde::{Context, IsolationMethod, Poly};
    ///
    /// let f: Poly<_> = "x^5 - x - 1".parse()?;
    /// for &method in IsolationMethod::ALL {
    ///     assert_eq!(f.real_roots_by(method, 5, &Context::new())?[0].to_string(), "1.1673");
    /// }
    /// # Ok::<(), scinde::Error>(())
    /// ```
    IsolationMethod {
        /// Descartes' rule on local approximations, with adaptive precision and Newton's steps into clusters. This is
        /// the default.
        Descartes = "descartes",
        /// Bisection with Sturm's sequence.
        Sturm = "sturm",
        /// Continued fractions.
        Vincent = "vincent",
        /// Bisection with Descartes' rule in exact arithmetic.
        Uspensky = "uspensky",
    }
}

methods! {
    /// A test for [`Integer::primality_by`](crate::Integer::primality_by). Its bases depend on the number alone.
    ///
    /// ```
    /// use scinde::{Context, Integer, PrimalityMethod};
    ///
    /// for &method in PrimalityMethod::ALL {
    ///     assert!(!Integer::from(561).primality_by(method, &Context::new())?.is_prime());
    /// }
    /// # Ok::<(), scinde::Error>(())
    /// ```
    PrimalityMethod {
        /// Strong tests to the first twelve primes, which decide below 2^64, and above that to 32 random bases more.
        MillerRabin = "miller-rabin",
        /// Euler's criterion against the Jacobi symbol, for the first twelve primes and 64 random bases.
        SolovayStrassen = "solovay-strassen",
        /// The strong test to base 2 and a strong Lucas test. Together they decide below 2^64.
        Bpsw = "bpsw",
    }
}

methods! {
    /// An algorithm for [`Integer::factor_by`](crate::Integer::factor_by). Each is given odd composites that are not perfect powers.
    ///
    /// ```
    /// use scinde::{Context, Integer, IntegerFactorMethod};
    ///
    /// let method: IntegerFactorMethod = "rho".parse()?;
    /// assert_eq!(Integer::from(8051).factor_by(method, &Context::new())?.to_string(), "83*97");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    IntegerFactorMethod {
        /// Division by 3 and the numbers `6k ± 1`.
        Trial = "trial",
        /// A search for `n = a^2 - b^2`, which is short if two factors are close.
        Fermat = "fermat",
        /// Trial division to the cube root, then short searches for `4 k n = a^2 - b^2`.
        Lehman = "lehman",
        /// Pollard's rho method, with Brent's search for a cycle.
        Rho = "rho",
        /// Lenstra's elliptic curves, with a second stage. Primes below 256 are divided out first.
        Ecm = "ecm",
        /// The self-initialising quadratic sieve.
        Siqs = "siqs",
        /// Pollard's method for a prime `p` with only small primes in `p - 1`, with a second stage and rising bounds.
        PMinusOne = "p-1",
    }
}

/// The rings that have the same methods of factoring.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum MethodRing {
    FiniteField,
    Rationals,
    NumberField,
}

impl FactorMethod {
    pub(crate) fn serves(self, ring: MethodRing) -> bool {
        match self {
            Self::Berlekamp | Self::CantorZassenhaus | Self::McEliece | Self::KaltofenShoup => {
                ring == MethodRing::FiniteField
            }
            Self::Kronecker | Self::BigPrime | Self::Zassenhaus | Self::Lll | Self::Wang => {
                ring == MethodRing::Rationals
            }
            Self::VanHoeij => ring != MethodRing::FiniteField,
            Self::Trager => ring == MethodRing::NumberField,
        }
    }

    pub(crate) fn check_ring(self, ring: MethodRing) -> Result<()> {
        if self.serves(ring) { Ok(()) } else { Err(self.misfit(ring)) }
    }

    /// The error for this method over a ring that it does not serve.
    pub(crate) fn misfit(self, ring: MethodRing) -> Error {
        let fitting = Self::ALL.iter().filter(|other| other.serves(ring));
        let ring = match ring {
            MethodRing::FiniteField => "a finite field",
            MethodRing::Rationals => "Z or Q",
            MethodRing::NumberField => "a number field",
        };
        Error::domain(format!("the method {self} does not work over {ring}; choose from {}", list(fitting)))
    }

    /// The error for an input on which this method would not finish.
    pub(crate) fn hopeless(self, reason: impl fmt::Display) -> Error {
        Error::limit(format!("the method {self} would take too long: {reason}; use the default method"))
    }
}

fn list(methods: impl Iterator<Item = impl ToString>) -> String {
    methods.map(|method| method.to_string()).collect::<Vec<_>>().join(", ")
}
